//! Planned paths on the map.

use std::path::Path;

use crowdsmith_geometry::{Point, Segment};
use crowdsmith_scene::Scene;
use tiny_skia::PathBuilder;

use super::canvas::{Canvas, circle, diamond};
use super::captions::Caption;
use super::colouring::Colouring;
use super::colours::{CATEGORIES, Colour, GROUND, PAPER};
use super::panel::Panel;
use super::stage::{Medium, Stage};
use super::{PictureError, PictureOptions, Rendered, refuse, save};

/// With more paths than this they are drawn thin, and without marks at their ends.
const FEW: usize = 50;

/// Draws paths, whose points have the index of their floor, on the map as it is at so many seconds. If one
/// floor is shown alone, what lies on the others is pale.
pub fn render_paths(
    scene: &Scene,
    seconds: f64,
    paths: &[Vec<(usize, Point)>],
    [headline, detail]: [String; 2],
    out: &Path,
    options: &PictureOptions,
) -> Result<Rendered, PictureError> {
    if Medium::of(out).ok() != Some(Medium::Png) {
        return refuse(format!("the name of a picture of paths ends in .png, unlike {}", out.display()));
    } else if options.trails || options.time.is_some() {
        return refuse("a picture of paths shows the moment for which they were planned, and no other times");
    }
    options.check(Medium::Png)?;
    let stage = Stage::new(scene, Some(seconds), Colouring::of_scene(scene), options, Medium::Png, 0)?;
    let mut canvas = stage.backdrop.clone();
    let is_few = paths.len() <= FEW;
    let panels = (0..scene.floors.len()).filter_map(|floor| stage.panel(floor));
    let passes = panels.flat_map(|panel| [(panel, false), (panel, true)]);
    for (panel, is_here) in passes.filter(|&(_, is_here)| is_here || options.floor.is_some()) {
        for (path, &colour) in paths.iter().zip(CATEGORIES.iter().cycle()) {
            let colour = if is_here { colour } else { colour.mixed(GROUND, 0.6) };
            Pen { panel, colour, is_here, is_few }.draw(&mut canvas, path);
        }
    }
    Caption { headline, detail, progress: None }.draw(&mut canvas, &stage);
    save(out, &stage, &canvas.to_png()?, [seconds; 2], 1)
}

struct Pen<'a> {
    panel: &'a Panel<'a>,
    colour: Colour,
    /// Whether it draws what is on the panel's floor, or what is not.
    is_here: bool,
    is_few: bool,
}

impl Pen<'_> {
    fn draw(&self, canvas: &mut Canvas, path: &[(usize, Point)]) {
        let (layout, is_mine) =
            (&self.panel.layout, |floor: usize| (floor == self.panel.floor) == self.is_here);
        let (mut line, mut pen) = (PathBuilder::new(), None);
        let legs = path.array_windows().filter(|[from, to]| match self.is_here {
            true => is_mine(from.0) || is_mine(to.0),
            false => is_mine(from.0) && is_mine(to.0),
        });
        let legs = legs.map(|[from, to]| Segment::new(layout.pixel(from.1), layout.pixel(to.1)));
        for Segment { from, to } in legs.filter_map(|leg| leg.clipped(layout.map)) {
            if pen.replace(to) != Some(from) {
                line.move_to(from.x as f32, from.y as f32);
            }
            line.line_to(to.x as f32, to.y as f32);
        }
        canvas.stroke(&line.finish(), self.colour, layout.unit * if self.is_few { 2.5 } else { 0.8 });

        let marks = [(path.first(), circle as fn(_, _) -> _, 5.0), (path.last(), diamond, 6.5)];
        for (end, mark, size) in marks.into_iter().filter(|_| self.is_few) {
            let centre = end.filter(|end| is_mine(end.0)).map(|end| layout.pixel(end.1));
            if let Some(centre) = centre.filter(|&centre| layout.map.contains(centre)) {
                canvas.fill(&mark(centre, (size + 1.5) * layout.unit), PAPER, 1.0);
                canvas.fill(&mark(centre, size * layout.unit), self.colour, 1.0);
            }
        }
    }
}
