//! Pictures of scenes and runs: a moment or trails as PNG, and an animation as GIF.

mod abreast;
mod animation;
mod canvas;
mod captions;
mod colouring;
pub(crate) mod colours;
mod flow;
mod gif_encoder;
mod layout;
mod legend;
mod map;
mod options;
mod panel;
mod paths;
mod people;
mod recording;
mod scenery;
mod stage;
mod text;
mod ties;
mod trails;

use std::path::Path;

pub use abreast::check_side_by_side;
pub(crate) use abreast::side_by_side;
use canvas::Canvas;
use captions::{Caption, counted};
pub(crate) use colouring::Colouring;
use crowdsmith_formats::{FileError, SCENE_FILE, write_atomically};
use crowdsmith_scene::{InvalidScene, Scene};
pub use flow::{FlowLayer, render_flow};
pub(crate) use legend::credit;
pub use options::{ColourBy, PictureOptions};
pub use paths::render_paths;
pub(crate) use recording::Recording;
use stage::{Medium, Stage};
pub(crate) use stage::{chosen_floors, extent};

/// Why there is no picture or export.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum PictureError {
    /// An option does not suit the picture or the run.
    #[error("{0}")]
    Options(String),
    /// The run's `scene.json` is missing or at fault.
    #[error(transparent)]
    Scene(#[from] InvalidScene),
    /// Another of the run's files cannot be read, or the picture cannot be written.
    #[error(transparent)]
    File(#[from] FileError),
    /// The picture could not be encoded.
    #[error("cannot encode the picture: {0}")]
    Encoding(String),
}

impl PictureError {
    /// Whether the fault is in what the user gave, rather than in the machine.
    pub fn is_bad_input(&self) -> bool {
        match self {
            Self::Options(_) | Self::Scene(_) => true,
            Self::File(error) => error.is_bad_input(),
            Self::Encoding(_) => false,
        }
    }

    pub(crate) fn encoding(cause: impl ToString) -> Self {
        Self::Encoding(cause.to_string())
    }
}

pub(crate) fn refuse<T>(cause: impl Into<String>) -> Result<T, PictureError> {
    Err(PictureError::Options(cause.into()))
}

/// What was drawn.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Rendered {
    /// In pixels.
    pub width: u32,
    /// In pixels.
    pub height: u32,
    /// The first and the last time shown, in simulated seconds.
    pub span: [f64; 2],
    /// The number of frames: 1 for a PNG.
    pub frames: usize,
    /// The size of the file.
    pub bytes: usize,
}

/// Draws the run in `folder`. A name ending in `.gif` gives an animation, and `.png` a moment or trails.
pub fn render_run(
    folder: impl AsRef<Path>,
    out: impl AsRef<Path>,
    options: &PictureOptions,
) -> Result<Rendered, PictureError> {
    let (folder, out) = (folder.as_ref(), out.as_ref());
    let medium = Medium::of(out)?;
    options.check(medium)?;
    let mut recording = Recording::open(folder)?;
    let scene = Scene::load(folder.join(SCENE_FILE))?;
    let colouring = Colouring::of_run(folder, &scene, options.colour_by)?;
    let span = match medium == Medium::Gif || options.trails {
        true => recording.span(options.from, options.until)?,
        false => recording.moment(options.time)?,
    };
    let head_count = recording.typical_head_count(span, options.view)?;
    let shown = recording.time(span[usize::from(medium == Medium::Png && options.trails)]);
    let mut stage = Stage::new(&scene, Some(shown), colouring, options, medium, head_count)?;
    let (bytes, frames) = match medium {
        Medium::Gif => animation::animate(&mut stage, &mut recording, span, options.playback_speed)?,
        Medium::Png if options.trails => (trails::draw(&stage, &mut recording, span)?.to_png()?, 1),
        Medium::Png => (moment(&stage, &mut recording, span[0])?.to_png()?, 1),
    };
    save(out, &stage, &bytes, span.map(|index| recording.time(index)), frames)
}

/// Draws a scene that has not been run, with its crowds where they start, as a PNG.
pub fn render_scene(
    scene: &Scene,
    out: impl AsRef<Path>,
    options: &PictureOptions,
) -> Result<Rendered, PictureError> {
    let out = out.as_ref();
    let medium = Medium::of(out)?;
    if medium == Medium::Gif || options.trails || options.time.is_some() {
        return refuse("a scene has no times to show; run it, then draw the run's folder");
    }
    options.check(medium)?;
    let people = scene.crowds.iter().map(|crowd| crowd.size()).sum();
    let stage = Stage::new(scene, None, Colouring::of_scene(scene), options, medium, people)?;
    let mut canvas = stage.backdrop.clone();
    stage.draw_placed_people(&mut canvas, scene);
    let detail = if people == 0 { String::new() } else { format!("{} at the start", counted(people)) };
    Caption { headline: "Plan".into(), detail, progress: None }.draw(&mut canvas, &stage);
    save(out, &stage, &canvas.to_png()?, [0.0; 2], 1)
}

fn moment(stage: &Stage, recording: &mut Recording, index: u32) -> Result<Canvas, PictureError> {
    let mut canvas = stage.backdrop.clone();
    let detail = stage.counted(stage.draw_frame(&mut canvas, recording, index)?);
    let headline = stage.clock(recording.time(index), recording.duration(), true);
    Caption { headline, detail, progress: None }.draw(&mut canvas, stage);
    Ok(canvas)
}

fn save(
    out: &Path,
    stage: &Stage,
    bytes: &[u8],
    span: [f64; 2],
    frames: usize,
) -> Result<Rendered, PictureError> {
    write_atomically(out, |file| file.write_all(bytes))?;
    Ok(Rendered { width: stage.layout.width, height: stage.layout.height, span, frames, bytes: bytes.len() })
}
