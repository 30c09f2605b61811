//! Turns maps and plans into scenes. Each format is a module and a row of `FORMATS`.

mod bbox;
mod error;
mod osm;
mod wkt;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crowdsmith_scene::{Scene, decode_text};

pub use self::bbox::{BoundingBox, BoundingBoxError};
pub use self::error::ImportError;
use self::error::Refusal;
pub use self::osm::projection::Projection;

/// Choices about how a file is imported.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ImportOptions {
    /// The part of a map to take. The default is all of it.
    pub bbox: Option<BoundingBox>,
}

impl ImportOptions {
    /// Sets [`bbox`](Self::bbox).
    #[must_use]
    pub fn with_bbox(mut self, bbox: impl Into<Option<BoundingBox>>) -> Self {
        self.bbox = bbox.into();
        self
    }
}

/// A scene made from a map or a plan. It has no people yet.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Imported {
    /// The ground, with regions and exits if the file gives them.
    pub scene: Scene,
    /// What was found, a line for each subject.
    pub notes: Vec<String>,
    /// What was left out or guessed.
    pub warnings: Vec<String>,
}

struct Format {
    /// How its files' names end, in lower case. The longer of two that overlap comes first.
    endings: &'static [&'static str],
    /// The largest file that is read, in bytes.
    size_limit: u64,
    read: fn(&[u8], &ImportOptions) -> Result<Imported, Refusal>,
}

const MEBIBYTE: u64 = 1 << 20;

const FORMATS: &[Format] = &[
    Format { endings: &[".wkt"], size_limit: 256 * MEBIBYTE, read: wkt::read },
    Format { endings: &[".osm", ".osm.xml"], size_limit: 1024 * MEBIBYTE, read: osm::read },
    Format { endings: &[".osm.pbf", ".pbf"], size_limit: 256 * MEBIBYTE, read: osm::read },
];

/// Whether the file's name, in any letter case, is that of a format that can be imported.
pub fn can_import(path: impl AsRef<Path>) -> bool {
    format_of(path.as_ref()).is_ok()
}

/// Imports a file, in the format that its name gives.
pub fn import(path: &Path, options: &ImportOptions) -> Result<Imported, ImportError> {
    let read = || {
        let (format, _) = format_of(path)?;
        let file = File::open(path)?;
        format.check_size(file.metadata()?.len())?;
        // A pipe has no length to check beforehand.
        let mut bytes = Vec::new();
        file.take(format.size_limit + 1).read_to_end(&mut bytes)?;
        convert(path, &bytes, options)
    };
    read().map_err(|refusal| refusal.of(path))
}

/// Imports the contents of a file, in the format that its name gives.
pub fn import_bytes(name: &str, bytes: &[u8], options: &ImportOptions) -> Result<Imported, ImportError> {
    convert(Path::new(name), bytes, options).map_err(|refusal| refusal.of(Path::new(name)))
}

fn convert(path: &Path, bytes: &[u8], options: &ImportOptions) -> Result<Imported, Refusal> {
    let (format, stem) = format_of(path)?;
    format.check_size(bytes.len() as u64)?;
    if bytes.is_empty() {
        return Err(Refusal::new("the file is empty"));
    }
    let mut imported = (format.read)(bytes, options)?;
    imported.scene.name = Some(stem).filter(|stem| !stem.is_empty());
    Ok(imported)
}

/// The format, and the file's name without its ending.
fn format_of(path: &Path) -> Result<(&'static Format, String), Refusal> {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let lower_case = name.to_ascii_lowercase();
    let endings =
        || FORMATS.iter().flat_map(|format| format.endings.iter().map(move |&ending| (format, ending)));
    match endings().find(|(_, ending)| lower_case.ends_with(ending)) {
        Some((format, ending)) => Ok((format, name[..name.len() - ending.len()].to_owned())),
        None => {
            let known = endings().map(|(_, ending)| ending).collect::<Vec<_>>().join(", ");
            Err(Refusal::new(format!(
                "not a format that can be imported; the name must end in one of {known}"
            )))
        }
    }
}

impl Format {
    fn check_size(&self, size: u64) -> Result<(), Refusal> {
        if size > self.size_limit {
            let limit = self.size_limit / MEBIBYTE;
            return Err(Refusal::new(format!(
                "the file is larger than {limit} MiB, the limit for its format"
            )));
        }
        Ok(())
    }
}

/// The text of a file in any common encoding, and a warning if that had to be guessed.
fn text_of(bytes: &[u8]) -> (String, Vec<String>) {
    let decoded = decode_text(bytes);
    (decoded.text, decoded.warning.iter().map(ToString::to_string).collect())
}

/// Such as "1 wall" or "3 walls".
fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
