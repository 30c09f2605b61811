//! The part of a picture that shows one floor.

use crowdsmith_geometry::{Bounds, Point};
use crowdsmith_scene::Scene;

use super::PictureError;
use super::canvas::Canvas;
use super::colouring::Colouring;
use super::colours::{FAINT_INK, INK};
use super::layout::Layout;
use super::legend::Key;
use super::people::Stamp;
use super::scenery::Scenery;
use super::stage::Medium;
use super::text::Font;

pub(super) struct Panel<'a> {
    /// The floor's place in the scene at time 0.
    pub floor: usize,
    /// Where the floor lies in the picture.
    pub layout: Layout,
    pub stamp: Stamp,
    pub scenery: Scenery<'a>,
    pub keys: Vec<Key>,
    /// Where the names of exits, entrances and areas lie in the picture.
    pub names: Vec<Bounds>,
    /// The map is drawn apart, since its layers reach beyond its edges.
    canvas: Canvas,
}

impl<'a> Panel<'a> {
    pub fn new(
        scene: &'a Scene,
        floor: usize,
        layout: Layout,
        medium: Medium,
        head_count: usize,
    ) -> Result<Self, PictureError> {
        let size = layout.map.size();
        Ok(Self {
            floor,
            layout,
            stamp: Stamp::new(layout, medium, head_count),
            scenery: Scenery::new(scene, floor),
            keys: Vec::new(),
            names: Vec::new(),
            canvas: Canvas::new(size.x as u32, size.y as u32)?,
        })
    }

    /// Brings its part of the backdrop to so many seconds, and says whether that has changed it.
    pub fn show(&mut self, backdrop: &mut Canvas, colouring: &Colouring, seconds: Option<f64>) -> bool {
        let corner = self.layout.map.min;
        let apart = self.layout.with_map(Bounds { min: Point::ZERO, max: self.layout.map.size() });
        let Some((keys, names)) = self.scenery.draw(&mut self.canvas, &apart, colouring, seconds) else {
            return false;
        };
        self.keys = keys;
        self.names =
            names.iter().map(|name| Bounds { min: name.min + corner, max: name.max + corner }).collect();
        backdrop.paste(&self.canvas, corner);
        true
    }

    /// Writes the floor's id and height in the strip above it.
    pub fn draw_heading(&self, backdrop: &mut Canvas, scene: &Scene, strip: f64) {
        let (map, size) = (self.layout.map, 0.52 * strip);
        let at = |x: f64| Point::new(x, map.min.y - strip / 2.0);
        let (font, left) = (Font::bold(size, INK), map.min.x + 0.65 * strip);
        let x = font.draw(backdrop, at(left), &font.fitted(&scene.floors[self.floor].id, map.max.x - left))
            + 0.6 * size;
        let font = Font::regular(size, FAINT_INK);
        let height = format!("{} m", (scene.floor_height(self.floor) * 100.0).round() / 100.0);
        font.draw(backdrop, at(x), &font.fitted(&height, map.max.x - x));
    }
}
