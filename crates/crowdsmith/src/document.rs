//! A scene together with the file that it came from.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fmt, fs, mem};

use crowdsmith_formats::import::{self, ImportOptions, Imported};
use crowdsmith_formats::write_atomically;
use crowdsmith_scene::{Document as SceneFile, Fault, InvalidScene, Place, Scene};

use crate::diagnostic::{Diagnostic, locate_all};
use crate::harmless::harmless;
use crate::plugins::Plugins;
use crate::{Error, ErrorKind, Simulation};

/// Reads a scene file, or imports a map or a plan. [`Document::open`] also gives the warnings.
pub fn load(path: impl AsRef<Path>) -> Result<Scene, Error> {
    Document::open(path).map(Document::into_scene)
}

/// A scene that remembers its file, so that faults found later can still be shown in their lines.
///
/// ```
/// use crowdsmith::Document;
///
/// let mut document = Document::from_bytes("yard.wkt", "POLYGON ((0 0, 30 0, 30 20, 0 20, 0 0))")?;
/// document.populate(200)?;
/// assert_eq!(document.start()?.people().len(), 200);
/// # Ok::<(), crowdsmith::Error>(())
/// ```
#[derive(Clone)]
pub struct Document {
    scene: Arc<Scene>,
    pub(crate) name: String,
    /// With links resolved, so that the file is known under any name.
    pub(crate) path: Option<PathBuf>,
    /// Kept for its text, while the scene's elements are still those of the text.
    file: Option<SceneFile>,
    warnings: Vec<Diagnostic>,
    notes: Vec<String>,
}

impl Document {
    /// Imports a map or a plan if the file's name says that it is one, and otherwise reads it as a scene.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::open_with(path, &ImportOptions::default())
    }

    /// As [`open`](Self::open), with choices about the import. A scene file takes none.
    pub fn open_with(path: impl AsRef<Path>, options: &ImportOptions) -> Result<Self, Error> {
        let (path, name) = (path.as_ref(), path.as_ref().to_string_lossy());
        let document = if import::can_import(path) {
            Self::imported(&name, import::import(path, options)?)
        } else if *options == ImportOptions::default() {
            Self::read(SceneFile::load(path).map_err(|invalid| explain(path, invalid))?)
        } else {
            let message = format!("a bounding box cuts a part out of a map, and {name} is not one");
            return Err(Error::new(ErrorKind::Argument, message));
        };
        Ok(Self { path: fs::canonicalize(path).ok(), ..document })
    }

    /// As [`open`](Self::open), for the content of a file of this name: a `String`, or bytes in any common encoding.
    pub fn from_bytes(name: &str, bytes: impl Into<Vec<u8>>) -> Result<Self, Error> {
        Ok(match import::can_import(name) {
            true => {
                Self::imported(name, import::import_bytes(name, &bytes.into(), &ImportOptions::default())?)
            }
            false => Self::read(SceneFile::from_bytes(name, bytes)?),
        })
    }

    fn new(name: &str, scene: Scene) -> Self {
        let (scene, name) = (Arc::new(scene), name.to_owned());
        Self { scene, name, path: None, file: None, warnings: Vec::new(), notes: Vec::new() }
    }

    fn read(mut file: SceneFile) -> Self {
        let (document, warnings) =
            (Self::new(&file.name, mem::take(&mut file.scene)), mem::take(&mut file.warnings));
        let document = Self { file: Some(file), ..document };
        Self { warnings: document.locate(warnings), ..document }
    }

    fn imported(name: &str, imported: Imported) -> Self {
        let document = Self::new(name, imported.scene);
        let warnings = imported.warnings.into_iter().map(|warning| Fault::warning(Place::root(), warning));
        let notes = imported.notes.iter().map(|note| harmless(note)).collect();
        Self { warnings: document.locate(warnings.collect()), notes, ..document }
    }

    /// The scene.
    pub fn scene(&self) -> &Scene {
        &self.scene
    }

    /// The scene, to be changed. A fault is still shown at the line that had its place in the file.
    pub fn scene_mut(&mut self) -> &mut Scene {
        Arc::make_mut(&mut self.scene)
    }

    /// The scene alone.
    pub fn into_scene(self) -> Scene {
        Arc::unwrap_or_clone(self.scene)
    }

    /// What was doubtful in the file, or was skipped or guessed in importing it.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// What an import found, a line for each subject.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Replaces the crowds and entrances with `count` people, scattered over the ground that can reach an exit.
    /// Exits are proposed if there are none, with a [warning](Self::warnings) that says so.
    pub fn populate(&mut self, count: u32) -> Result<(), Error> {
        let had_exits = !self.scene.exits.is_empty();
        let populated = crowdsmith_engine::populate(self.scene().clone(), count);
        self.scene = Arc::new(populated.map_err(|faults| self.refuse(faults))?);
        // The text no longer has the scene's elements, and the people that it had are gone.
        self.file = None;
        self.warnings.retain(|warning| {
            let place = warning.place.to_string();
            !(place.starts_with("crowds") || place.starts_with("entrances"))
        });
        if !had_exits {
            let message = format!("there are no exits, so the outline was given {}", self.scene.exits.len());
            let help = "to choose your own, import the file with its people and edit the scene's \"exits\"";
            self.warnings.extend(self.locate(vec![Fault::warning(Place::root(), message).with_help(help)]));
        }
        Ok(())
    }

    /// As [`Simulation::new`], with the faults in their lines. The document may then be dropped to free its text.
    pub fn start(&self) -> Result<Simulation, Error> {
        self.start_with(&Plugins::new())
    }

    /// As [`Simulation::with_plugins`], with the faults in their lines.
    pub fn start_with(&self, plugins: &Plugins) -> Result<Simulation, Error> {
        Simulation::of_file(Arc::clone(&self.scene), self.path.clone(), plugins)
            .map_err(|faults| self.refuse(faults))
    }

    /// As [`Simulation::doubts`], with the lines, for a simulation that was started from this document.
    pub fn doubts(&self, simulation: &Simulation) -> Vec<Diagnostic> {
        self.locate(simulation.doubts())
    }

    /// Writes the scene as a scene file, whole or not at all.
    ///
    /// It refuses to replace the file that was opened, which would lose that file's comments or its map.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        let refuse = |cause: &str| {
            Err(Error::new(ErrorKind::Argument, format!("will not write {}: {cause}", path.display())))
        };
        if self.path.is_some() && fs::canonicalize(path).ok() == self.path {
            return refuse("it is the file that was read; choose another name");
        } else if import::can_import(path) {
            return refuse("that is the name of a map or a plan; give the scene a name ending in .json");
        }
        Ok(write_atomically(path, |file| file.write_all(self.scene.to_json().as_bytes()))?)
    }

    fn refuse(&self, faults: Vec<Fault>) -> Error {
        Error::input([self.locate(faults), self.warnings.clone()].concat())
    }

    fn locate(&self, faults: Vec<Fault>) -> Vec<Diagnostic> {
        match &self.file {
            Some(file) => locate_all(faults, &self.name, &file.text, |place| file.locate(place)),
            None => faults.into_iter().map(|fault| Diagnostic::from(fault).in_file(&self.name)).collect(),
        }
    }
}

/// Someone who gives a drawing in another format needs the list of formats, and not the faults of its JSON.
fn explain(path: &Path, invalid: InvalidScene) -> Error {
    let is_foreign = |ending: &OsStr| !ending.to_string_lossy().to_ascii_lowercase().starts_with("json");
    let is_like_a_scene = invalid.text.is_empty() || invalid.text.trim_start().starts_with(['{', '/']);
    if path.extension().is_some_and(is_foreign)
        && !is_like_a_scene
        && let Err(mut unknown) = import::import(path, &ImportOptions::default())
    {
        unknown.message.insert_str(0, "not a scene, which is JSON, and ");
        return unknown.into();
    }
    invalid.into()
}

impl fmt::Debug for Document {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Document").field("name", &self.name).finish_non_exhaustive()
    }
}
