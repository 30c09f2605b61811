//! Scenes and moments as drawings and as data.

use std::fs;
use std::path::Path;

use crowdsmith_analysis::Still;
use crowdsmith_formats::{SCENE_FILE, SUMMARY_FILE};

use crate::{Error, ErrorKind, ExportOptions, Exported, Scene, Simulation, Time};

/// Writes a scene that has not been run as `.svg`, `.ipe` or `.geojson`, or its corridor map as `.json`.
///
/// ```
/// use crowdsmith::{ExportOptions, Floor, Scene, Shape};
///
/// let scene = Scene::new().with_floor(Floor::new("ground").with_walkable(Shape::rectangle([0.0, 0.0], [10.0, 4.0])));
/// # let folder = tempfile::tempdir().unwrap();
/// # let out = folder.path().join("plan.svg");
/// let exported = crowdsmith::export_scene(&scene, out, &ExportOptions::default().with_corridor_map(true))?;
/// assert_eq!((exported.floors, exported.time), (1, None));
/// # Ok::<(), crowdsmith::Error>(())
/// ```
///
/// # Errors
/// If the scene is not valid, the options do not suit the file, or it cannot be written.
pub fn export_scene(
    scene: &Scene,
    out: impl AsRef<Path>,
    options: &ExportOptions,
) -> Result<Exported, Error> {
    let errors: Vec<_> = scene.validate().into_iter().filter(|fault| fault.is_error()).collect();
    if !errors.is_empty() {
        return Err(Error::of_faults(errors));
    }
    Ok(Still::of_scene(scene).export(out, options)?)
}

/// As [`export_scene`], for the frame of the run in `folder` that is nearest to a time. Without a time it is early
/// in the run, while most people are inside.
pub fn export_run(
    folder: impl AsRef<Path>,
    at: Option<Time>,
    out: impl AsRef<Path>,
    options: &ExportOptions,
) -> Result<Exported, Error> {
    let (folder, out) = (folder.as_ref(), out.as_ref());
    options.check(out)?;
    [SCENE_FILE, SUMMARY_FILE].into_iter().try_for_each(|name| spare(&folder.join(name), out))?;
    Ok(Still::of_run(folder, at)?.export(out, options)?)
}

impl Simulation {
    /// As [`export_scene`], for the present moment with its people.
    pub fn export(&self, out: impl AsRef<Path>, options: &ExportOptions) -> Result<Exported, Error> {
        self.source.iter().try_for_each(|source| spare(source, out.as_ref()))?;
        Ok(Still::of_simulation(&self.engine).export(out, options)?)
    }
}

fn spare(source: &Path, out: &Path) -> Result<(), Error> {
    match (fs::canonicalize(source), fs::canonicalize(out)) {
        (Ok(source), Ok(target)) if source == target => {
            let message = format!(
                "will not write {}: it is part of what is exported; choose another name",
                out.display()
            );
            Err(Error::new(ErrorKind::Argument, message))
        }
        _ => Ok(()),
    }
}
