//! The scene file: reading it, placing its faults, and writing it.

mod counts;
mod diagnose;
mod locate;
mod malformed;
mod migrate;
mod queries;
mod schema;
mod sheet;
mod syntax;
mod write;

use std::fmt;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use rustc_hash::FxHashSet;

pub use locate::Location;
pub use schema::json_schema;

use crate::{FORMAT, Fault, Place, Scene, decode_text, limits};

/// A valid scene, with the text that it was read from.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Document {
    /// The scene.
    pub scene: Scene,
    /// What messages call the file.
    pub name: String,
    /// The decoded text.
    pub text: String,
    /// Doubts that do not stop a run.
    pub warnings: Vec<Fault>,
}

impl Document {
    /// Reads and validates a scene file in any common encoding, with the files of counts that it names.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, InvalidScene> {
        let name = path.as_ref().display().to_string();
        match read_file(path.as_ref()) {
            Ok(bytes) => Self::read(name, bytes, path.as_ref().parent()),
            Err(error) => {
                let fault = Fault::error(Place::root(), format!("the file cannot be read: {error}"));
                Err(InvalidScene { name, text: String::new(), faults: vec![fault] })
            }
        }
    }

    /// Reads and validates the content of a scene file: a `String`, or bytes in any common encoding.
    /// It has no folder, and so cannot name a file of counts.
    pub fn from_bytes(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Result<Self, InvalidScene> {
        Self::read(name.into(), bytes.into(), None)
    }

    fn read(name: String, bytes: Vec<u8>, folder: Option<&Path>) -> Result<Self, InvalidScene> {
        let decoded = decode_text(bytes);
        let (scene, mut faults) = read_scene(&decoded.text, folder);
        faults.extend(decoded.warning);
        faults.sort_by_key(|fault| fault.severity);
        match scene.filter(|_| !faults.iter().any(Fault::is_error)) {
            Some(scene) => Ok(Self { scene, name, text: decoded.text, warnings: faults }),
            None => Err(InvalidScene { name, text: decoded.text, faults }),
        }
    }

    /// Where a place is in the text, or else the nearest thing that holds it. `None` stands for the whole file.
    ///
    /// Each call scans the text, so ask only for the faults that are shown.
    pub fn locate(&self, place: &Place) -> Option<Location> {
        locate::locate(&self.text, place)
    }
}

impl Scene {
    /// Reads and validates a scene file. [`Document::load`] also gives the warnings.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, InvalidScene> {
        Document::load(path).map(|document| document.scene)
    }

    /// Reads and validates the text of a scene file.
    pub fn from_json(text: &str) -> Result<Self, InvalidScene> {
        Document::from_bytes("scene", text).map(|document| document.scene)
    }
}

fn read_file(path: &Path) -> io::Result<Vec<u8>> {
    let too_large = || io::Error::other(format!("a scene may take at most {} GiB", limits::FILE_SIZE >> 30));
    let file = File::open(path)?;
    let size = file.metadata()?.len();
    if size > limits::FILE_SIZE {
        return Err(too_large());
    }
    // A pipe has no size until it has been read.
    let mut bytes = Vec::with_capacity(size as usize);
    if file.take(limits::FILE_SIZE + 1).read_to_end(&mut bytes)? as u64 > limits::FILE_SIZE {
        return Err(too_large());
    }
    Ok(bytes)
}

/// The scene, if the text has the form of one, and all its faults.
fn read_scene(text: &str, folder: Option<&Path>) -> (Option<Scene>, Vec<Fault>) {
    // Large scenes are written by programs, as plain JSON, and take no more than this one pass.
    if let Some(scene) = parse_current(text) {
        let faults = scene.validate();
        return (Some(scene), faults);
    }
    let mut plain = syntax::plain_json(text);
    let links = folder.map(|_| counts::take_links(&mut plain)).unwrap_or_default();
    let (scene, mut of_files, mut faults) = match parse(&plain) {
        Ok(mut scene) => {
            let of_files =
                folder.map(|folder| counts::inline(&links, folder, &mut scene)).unwrap_or_default();
            let faults = scene.validate();
            (Some(scene), of_files, faults)
        }
        Err(faults) => (None, Vec::new(), faults),
    };
    // An entrance whose file was not read seems to have neither a rate nor counts.
    if scene.is_none() || of_files.iter().any(Fault::is_error) {
        let linked: FxHashSet<_> = links.iter().map(|link| link.entrance().steps).collect();
        faults.retain(|fault| fault.place.span.is_some() || !linked.contains(&fault.place.steps));
    }
    faults.append(&mut of_files);
    (scene, faults)
}

fn parse(plain: &str) -> Result<Scene, Vec<Fault>> {
    match migrate::upgrade(plain).map_err(|fault| vec![fault])? {
        None => parse_current(plain).ok_or_else(|| explain(plain)),
        Some(upgraded) => parse_current(&upgraded).ok_or_else(|| {
            let mut faults = explain(&upgraded);
            // These are offsets into the upgraded text; the paths still serve.
            faults.iter_mut().for_each(|fault| fault.place.span = None);
            faults
        }),
    }
}

fn parse_current(text: &str) -> Option<Scene> {
    // Serde would also read a list as a struct.
    let object = Some(text).filter(|text| text.trim_start().starts_with('{'))?;
    serde_json::from_str(object).ok().filter(|scene: &Scene| scene.format == FORMAT)
}

fn explain(plain: &str) -> Vec<Fault> {
    let mut faults =
        malformed::malformed(plain).map_or_else(|| diagnose::diagnose(plain), |fault| vec![fault]);
    if faults.is_empty() {
        faults.extend(
            serde_json::from_str::<Scene>(plain).err().map(|error| malformed::syntax_fault(plain, &error)),
        );
    }
    faults
}

/// Why a file gives no scene.
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct InvalidScene {
    /// What messages call the file.
    pub name: String,
    /// The decoded text, which is empty if the file could not be read.
    pub text: String,
    /// At least one error, and then any warnings.
    pub faults: Vec<Fault>,
}

impl InvalidScene {
    /// As [`Document::locate`].
    pub fn locate(&self, place: &Place) -> Option<Location> {
        locate::locate(&self.text, place)
    }
}

/// A line for each of the first errors, like `hall.json:12:30: message (help)`.
impl fmt::Display for InvalidScene {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut errors = self.faults.iter().filter(|fault| fault.is_error());
        for (index, fault) in errors.by_ref().take(20).enumerate() {
            write!(out, "{}{}", if index > 0 { "\n" } else { "" }, self.name)?;
            if let Some(Location { line, column, .. }) = self.locate(&fault.place) {
                write!(out, ":{line}:{column}")?;
            }
            write!(out, ": {}", fault.message)?;
            fault.help.iter().try_for_each(|help| write!(out, " ({help})"))?;
        }
        match errors.count() {
            0 => Ok(()),
            more => write!(out, "\n{}: and {more} more", self.name),
        }
    }
}

/// As `Display`, so that `unwrap` and `?` in `main` print the faults and not the whole text.
impl fmt::Debug for InvalidScene {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl std::error::Error for InvalidScene {}
