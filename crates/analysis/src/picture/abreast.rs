//! Several runs of one scene side by side, at one scale and one moment.

use std::collections::BTreeSet;
use std::path::PathBuf;

use crowdsmith_formats::SCENE_FILE;
use crowdsmith_geometry::Point;
use crowdsmith_scene::{ElementKind, Scene};

use super::canvas::Canvas;
use super::captions::Caption;
use super::stage::{Medium, Stage};
use super::{Colouring, PictureError, PictureOptions, Recording, chosen_floors, extent, refuse, trails};

/// In pixels: the whole picture's width unless one is asked for, and the gap between columns.
const USUAL_WIDTH: u32 = 1800;
const GUTTER: u32 = 12;
const NARROWEST_CELL: u32 = 240;

/// Refuses now what [`side_by_side`] would refuse after the runs.
pub fn check_side_by_side(scene: &Scene, options: &PictureOptions) -> Result<(), PictureError> {
    options.check(Medium::Png)?;
    chosen_floors(scene, &options.floor).map(drop)
}

/// A PNG of runs, each given by its title and its folder. A run that has ended by then is shown at its end.
pub(crate) fn side_by_side(
    runs: &[(String, PathBuf)],
    options: &PictureOptions,
) -> Result<Vec<u8>, PictureError> {
    let Some((_, first)) = runs.first() else { return refuse("there are no runs to draw") };
    let time = options.time.map_or_else(|| telling_moment(runs), Ok)?;
    let columns = columns(&Scene::load(first.join(SCENE_FILE))?, runs.len(), options) as u32;
    let pitch = (options.width.unwrap_or(USUAL_WIDTH) + GUTTER) / columns;
    let width = pitch.saturating_sub(GUTTER).max(NARROWEST_CELL);
    let options = PictureOptions { width: Some(width), height: None, ..options.clone() };
    let cell = |(run, colouring)| cell(run, colouring, time, &options);
    let cells: Vec<_> = runs.iter().zip(colourings(runs, &options)?).map(cell).collect::<Result<_, _>>()?;

    // One legend, at the foot, serves all.
    let (size, body) = (cells[0].size, cells[0].body);
    let rows = (runs.len() as u32).div_ceil(columns);
    let mut sheet = Canvas::new(columns * (width + GUTTER) - GUTTER, (rows - 1) * body + size)?;
    for (place, cell) in (0..).zip(&cells) {
        let corner = Point::new((place % columns * (width + GUTTER)).into(), (place / columns * body).into());
        let keeps_legend = place == (rows - 1) * columns;
        sheet.paste(&cell.canvas.top(if keeps_legend { size } else { body })?, corner);
    }
    sheet.to_png()
}

/// Each has the keys of all.
fn colourings(runs: &[(String, PathBuf)], options: &PictureOptions) -> Result<Vec<Colouring>, PictureError> {
    let of_run = |(_, folder): &(String, PathBuf)| {
        Colouring::of_run(folder, &Scene::load(folder.join(SCENE_FILE))?, options.colour_by)
    };
    let mut colourings: Vec<_> = runs.iter().map(of_run).collect::<Result<_, _>>()?;
    let (mut seen, keys) = (BTreeSet::new(), colourings.iter().flat_map(|colouring| &colouring.keys));
    let keys: Vec<_> = keys.filter(|key| seen.insert(key.label.clone())).cloned().collect();
    colourings.iter_mut().for_each(|colouring| colouring.keys.clone_from(&keys));
    Ok(colourings)
}

struct Cell {
    canvas: Canvas,
    /// The height in pixels, with the legend and without.
    size: u32,
    body: u32,
}

fn cell(
    (title, folder): &(String, PathBuf),
    colouring: Colouring,
    time: f64,
    options: &PictureOptions,
) -> Result<Cell, PictureError> {
    let mut recording = Recording::open(folder)?;
    let scene = Scene::load(folder.join(SCENE_FILE))?;
    let span = match options.trails {
        true => recording.span(None, None)?,
        false => recording.moment(Some(time.min(recording.duration())))?,
    };
    let (head_count, shown) = (recording.typical_head_count(span, options.view)?, recording.time(span[1]));
    let mut stage = Stage::new(&scene, Some(shown), colouring, options, Medium::Png, head_count)?;
    stage.title.clear();
    let mut canvas = match options.trails {
        true => trails::lay(&stage, &mut recording, span)?,
        false => stage.backdrop.clone(),
    };
    let clock = stage.clock(shown, recording.duration(), true);
    let detail = match stage.draw_frame(&mut canvas, &mut recording, span[1])? {
        0 if options.trails => format!("until {clock}"),
        inside if options.trails => format!("until {clock} · {} still inside", stage.counted(inside)),
        inside => format!("{clock} · {}", stage.counted(inside)),
    };
    Caption { headline: title.clone(), detail, progress: None }.draw(&mut canvas, &stage);
    Ok(Cell { canvas, size: stage.layout.height, body: stage.layout.map.max.y as u32 })
}

/// A third of the way through the shortest run, when streams have met and most people are still inside.
fn telling_moment(runs: &[(String, PathBuf)]) -> Result<f64, PictureError> {
    let shorter = |least: f64, (_, folder): &(String, PathBuf)| {
        Recording::open(folder).map(|recording| least.min(recording.duration()))
    };
    Ok(runs.iter().try_fold(f64::INFINITY, shorter)? / 3.0)
}

/// The number of columns that brings the whole nearest to the shape of a screen, with few empty cells.
fn columns(scene: &Scene, count: usize, options: &PictureOptions) -> usize {
    const SCREEN_SHAPE: f64 = 1.5;
    const MOST_COLUMNS: usize = 4;
    let plan = options.view.unwrap_or_else(|| extent(scene, &scene.ids(ElementKind::Floor))).size();
    // Several floors are themselves set out to suit a screen.
    let has_panels = options.floor.is_none() && scene.floors.len() > 1;
    let height_for_a_width = if has_panels { 0.9 } else { (plan.y / plan.x).clamp(0.15, 2.0) + 0.1 };
    let misfit = |columns: usize| {
        let rows = count.div_ceil(columns);
        let shape = columns as f64 / (rows as f64 * height_for_a_width);
        (shape / SCREEN_SHAPE).ln().abs() + 0.4 * (rows * columns - count) as f64
    };
    (1..=count.min(MOST_COLUMNS)).min_by(|&one, &other| misfit(one).total_cmp(&misfit(other))).unwrap_or(1)
}
