//! Pictures of scenes and runs.

use std::path::Path;

use crate::{Error, PictureOptions, Rendered, Scene};

/// Draws the run in `folder`. A name ending in `.gif` gives an animation, and `.png` a moment or trails.
pub fn render_run(
    folder: impl AsRef<Path>,
    out: impl AsRef<Path>,
    options: &PictureOptions,
) -> Result<Rendered, Error> {
    Ok(crowdsmith_analysis::render_run(folder, out, options)?)
}

/// Draws a scene that has not been run, with its crowds where they start, as a PNG.
pub fn render_scene(
    scene: &Scene,
    out: impl AsRef<Path>,
    options: &PictureOptions,
) -> Result<Rendered, Error> {
    let errors: Vec<_> = scene.validate().into_iter().filter(|fault| fault.is_error()).collect();
    if !errors.is_empty() {
        return Err(Error::of_faults(errors));
    }
    Ok(crowdsmith_analysis::render_scene(scene, out, options)?)
}
