//! A scene, or a moment of its run, in formats that other programs open. Each is a module and a row of `FORMATS`.

mod corridors;
mod drawing;
mod features;
mod geojson;
mod ipe;
mod sheet;
mod still;
mod svg;

use std::path::Path;

use crowdsmith_formats::write_atomically;
pub use still::Still;

use crate::PictureError;
use crate::picture::{chosen_floors, refuse};

/// What to export. The format follows from the name of the file.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ExportOptions {
    /// The id of the one floor to export. The default is all of them.
    pub floor: Option<String>,
    /// Adds the medial axis of the ground. A `.json` file holds the corridor map alone, and needs this.
    pub corridor_map: bool,
}

impl ExportOptions {
    /// Sets [`floor`](Self::floor).
    #[must_use]
    pub fn with_floor(self, id: impl Into<String>) -> Self {
        Self { floor: Some(id.into()), ..self }
    }

    /// Sets [`corridor_map`](Self::corridor_map).
    #[must_use]
    pub fn with_corridor_map(self, corridor_map: bool) -> Self {
        Self { corridor_map, ..self }
    }

    /// Refuses a file that cannot be written with these options, before any work is spent on it.
    #[doc(hidden)]
    pub fn check(&self, out: &Path) -> Result<(), PictureError> {
        self.format(out).map(drop)
    }

    fn format(&self, out: &Path) -> Result<Encode, PictureError> {
        let extension = out.extension().unwrap_or_default();
        let Some(&(name, encode)) = FORMATS.iter().find(|(name, _)| extension.eq_ignore_ascii_case(name))
        else {
            let names = FORMATS.map(|(name, _)| format!(".{name}")).join(", ");
            return refuse(format!("the name of an export ends in one of {names}, unlike {}", out.display()));
        };
        match name {
            "json" if !self.corridor_map => refuse(
                "a .json export holds the corridor map, which was not asked for; the plan itself is .geojson",
            ),
            "json" if self.floor.is_some() => refuse(
                "the corridor map is one graph over all floors; a .geojson export can hold one floor's part",
            ),
            _ => Ok(encode),
        }
    }
}

/// What was exported.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Exported {
    /// The simulated seconds of the moment, or `None` for a scene that has not been run.
    pub time: Option<f64>,
    /// How many floors it holds.
    pub floors: usize,
    /// How many people it holds.
    pub people: usize,
    /// The size of the file.
    pub bytes: usize,
}

/// What a format is asked to write.
struct Request<'a> {
    still: &'a Still<'a>,
    /// Places in the scene's list. There is at least one.
    floors: Vec<usize>,
    corridor_map: bool,
}

type Encode = fn(&Request) -> Result<Vec<u8>, PictureError>;

/// Each with the ending of its files' names.
const FORMATS: [(&str, Encode); 4] =
    [("svg", svg::encode), ("ipe", ipe::encode), ("geojson", geojson::encode), ("json", corridors::encode)];

impl Still<'_> {
    /// The content of a file of this name, which is not written.
    pub fn encode(&self, name: impl AsRef<Path>, options: &ExportOptions) -> Result<Vec<u8>, PictureError> {
        let (encode, floors) = (options.format(name.as_ref())?, chosen_floors(&self.scene, &options.floor)?);
        encode(&Request { still: self, floors, corridor_map: options.corridor_map })
    }

    /// Writes the file whole or not at all.
    pub fn export(&self, out: impl AsRef<Path>, options: &ExportOptions) -> Result<Exported, PictureError> {
        let bytes = self.encode(&out, options)?;
        write_atomically(out, |file| file.write_all(&bytes))?;
        let floors = chosen_floors(&self.scene, &options.floor)?;
        let people = self.people.iter().filter(|body| floors.binary_search(&body.floor).is_ok()).count();
        Ok(Exported { time: self.seconds, floors: floors.len(), people, bytes: bytes.len() })
    }
}
