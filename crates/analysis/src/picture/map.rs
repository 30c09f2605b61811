//! Draws a floor of a scene. Each kind of element is a layer: a method that [`draw`] calls in its turn.

use crowdsmith_geometry::{Bounds, Point, Polygon, difference, free_space, union};
use crowdsmith_scene::{Scene, Shape};
use tiny_skia::Path;

use super::canvas::{Canvas, circle, pill, rings_path};
use super::colouring::Colouring;
use super::colours::{self, Colour, PAPER};
use super::layout::Layout;
use super::legend::{Key, Swatch};
use super::people::Figure;
use super::stage::Stage;
use super::text::Font;

/// With more marks than this in view, their names would hide the map.
const MOST_NAMES: usize = 12;
/// A shape smaller than this many units gets a round mark.
const SMALLEST_MARK: f64 = 9.0;

/// Draws everything that does not move, and returns the keys that explain it.
pub(super) fn draw(
    canvas: &mut Canvas,
    layout: &Layout,
    scene: &Scene,
    floor: usize,
    colouring: &Colouring,
) -> Vec<Key> {
    let mut map = Map { canvas, layout, scene, floor, keys: Vec::new(), marks: Vec::new() };
    let floor = &scene.floors[floor];
    let ground = free_space(polygons(&floor.walkable), polygons(&floor.obstacles));
    map.canvas.clear(colours::GROUND);
    map.regions();
    map.exits_and_entrances(colouring);
    map.solids(&ground);
    map.water(&ground);
    map.walls(&ground);
    map.marks();
    map.names();
    map.keys.sort_by_key(|key| key.swatch == Swatch::Patch);
    map.keys
}

/// Draws where the crowds of a scene that has not been run will stand.
pub(super) fn draw_crowds(canvas: &mut Canvas, stage: &Stage, scene: &Scene) {
    for crowd in scene.crowds.iter().filter(|crowd| scene.floor_index(&crowd.floor) == Some(stage.floor)) {
        let colour = stage.colouring.of_source(&crowd.id).unwrap_or(colours::UNKNOWN);
        if let Some(shape) = &crowd.shape {
            let outline = path(&stage.layout, &union(shape.polygons()));
            let mut tinted = canvas.clone();
            tinted.fill(&outline, colour, 0.2);
            tinted.stroke(&outline, colour, 1.2 * stage.layout.unit);
            let rows = stage.layout.map.min.y as usize * canvas.width()
                ..stage.layout.map.max.y as usize * canvas.width();
            canvas.pixels_mut()[rows.clone()].copy_from_slice(&tinted.pixels()[rows]);
        }
        let profile = scene.population(&crowd.profile).into_iter().next();
        let radius = stage.colouring.radius_of(profile.as_ref().map_or("", |(id, _)| id));
        for &position in &crowd.positions {
            stage.stamp.draw(canvas, &Figure { position, heading: None, radius, colour });
        }
    }
}

struct Map<'a> {
    canvas: &'a mut Canvas,
    layout: &'a Layout,
    scene: &'a Scene,
    floor: usize,
    keys: Vec<Key>,
    marks: Vec<Mark<'a>>,
}

/// Something named that must be seen at any scale.
struct Mark<'a> {
    name: &'a str,
    /// In pixels.
    bounds: Bounds,
    colour: Colour,
    swatch: Swatch,
}

impl<'a> Map<'a> {
    fn is_here(&self, floor: &Option<String>) -> bool {
        self.scene.floor_index(floor) == Some(self.floor)
    }

    fn is_in_view(&self, bounds: Bounds) -> bool {
        !bounds.is_empty() && self.layout.pixels(bounds).intersects(&self.layout.map)
    }

    /// 0 for a city and 1 for a room.
    fn nearness(&self) -> f32 {
        ((self.layout.scale / self.layout.unit / 2.0).log10() as f32).clamp(0.0, 1.0)
    }

    fn explain(&mut self, label: &str, swatch: Swatch, colour: Colour) {
        if !self.keys.iter().any(|key| key.label == label && key.swatch == swatch) {
            self.keys.push(Key { label: label.into(), swatch, colour });
        }
    }

    fn regions(&mut self) {
        let mut unusual_kinds = std::collections::BTreeMap::new();
        for region in &self.scene.regions {
            let tint = colours::customary_tint(&region.kind).unwrap_or_else(|| {
                let next = colours::OTHER_TINTS[unusual_kinds.len() % colours::OTHER_TINTS.len()];
                *unusual_kinds.entry(&region.kind).or_insert(next)
            });
            if self.is_here(&region.floor) && self.is_in_view(region.shape.bounds()) {
                self.canvas.fill(&path(self.layout, &union(region.shape.polygons())), tint, 1.0);
                self.explain(&region.kind, Swatch::Patch, tint);
            }
        }
    }

    fn exits_and_entrances(&mut self, colouring: &Colouring) {
        for exit in &self.scene.exits {
            if self.is_here(&exit.floor) {
                let colour = colouring.of_exit(&exit.id);
                self.place(
                    &exit.id,
                    exit.shape.bounds(),
                    Some(&exit.shape),
                    colour,
                    (Swatch::Disc, "exit", colours::EXIT),
                );
            }
        }
        for entrance in &self.scene.entrances {
            if self.is_here(&entrance.floor) {
                let arrivals = Bounds::around(entrance.arrivals.iter().map(|arrival| arrival.position));
                let (shape, colour) = (entrance.shape.as_ref(), colouring.of_source(&entrance.id));
                let key = (Swatch::Ring, "entrance", colours::ENTRANCE);
                self.place(&entrance.id, shape.map_or(arrivals, Shape::bounds), shape, colour, key);
            }
        }
    }

    /// Tints a shape now and queues its mark. It has the usual colour of its kind unless it has its own.
    fn place(
        &mut self,
        name: &'a str,
        bounds: Bounds,
        shape: Option<&Shape>,
        own_colour: Option<Colour>,
        (swatch, label, usual_colour): (Swatch, &str, Colour),
    ) {
        if !self.is_in_view(bounds) {
            return;
        }
        let colour = own_colour.unwrap_or(usual_colour);
        let mut bounds = self.layout.pixels(bounds);
        if let Some(shape) = shape {
            let outline = path(self.layout, &union(shape.polygons()));
            self.canvas.fill(&outline, colour, if swatch == Swatch::Disc { 0.4 } else { 0.14 });
            self.canvas.stroke(&outline, colour, 1.2 * self.layout.unit);
        } else {
            bounds = Bounds::around([bounds.centre()]);
        }
        self.marks.push(Mark { name, bounds, colour, swatch });
        self.explain(label, swatch, own_colour.map_or(usual_colour, |_| colours::FAINT_INK));
    }

    /// Covers all that is not ground, which also trims the layers below to it.
    fn solids(&mut self, ground: &[Polygon]) {
        let floor = &self.scene.floors[self.floor];
        let outlines =
            polygons(&floor.walkable).filter_map(|polygon| polygon.rings.first().cloned().map(Polygon::new));
        let plan = union(&outlines.collect::<Vec<_>>());
        let solid = colours::FAR_SOLID.mixed(colours::NEAR_SOLID, self.nearness());
        for (kept, colour) in [(ground, solid), (&plan, colours::SURROUND)] {
            self.canvas.fill(&path_around(self.layout, kept), colour, 1.0);
        }
    }

    /// Water is an obstacle like any other, but a map is hard to read unless it is blue.
    fn water(&mut self, ground: &[Polygon]) {
        let regions = self.scene.regions.iter().filter(|region| self.is_here(&region.floor));
        let water =
            regions.filter(|region| region.kind.eq_ignore_ascii_case("water")).map(|region| &region.shape);
        let water = union(polygons(water));
        if !water.is_empty() {
            self.canvas.fill(&path(self.layout, &difference(&water, ground)), colours::WATER, 1.0);
        }
    }

    fn walls(&mut self, ground: &[Polygon]) {
        let nearness = self.nearness();
        let width = (0.5 + 1.1 * f64::from(nearness)) * self.layout.unit;
        self.canvas.stroke(
            &path(self.layout, ground),
            colours::FAR_WALL.mixed(colours::NEAR_WALL, nearness),
            width,
        );
    }

    fn marks(&mut self) {
        let unit = self.layout.unit;
        for mark in
            self.marks.iter().filter(|mark| mark.bounds.size().max_element() < 2.0 * SMALLEST_MARK * unit)
        {
            self.canvas.fill(&circle(mark.bounds.centre(), (SMALLEST_MARK / 2.0 + 1.2) * unit), PAPER, 1.0);
            mark.swatch.draw(self.canvas, mark.bounds.centre(), SMALLEST_MARK * unit, mark.colour);
        }
    }

    /// Each name goes on its shape, or above it if it would hide it, unless another name is there.
    fn names(&mut self) {
        if self.marks.len() > MOST_NAMES {
            return;
        }
        let (unit, mut taken) = (self.layout.unit, Vec::<Bounds>::new());
        for mark in &self.marks {
            let font = Font::bold(11.0 * unit, PAPER);
            let name = font.fitted(mark.name, 130.0 * unit);
            let half = Point::new(font.width(&name) / 2.0 + 7.0 * unit, 9.0 * unit);
            let seen = mark.bounds.intersection(self.layout.map);
            let room = self.layout.map.grown(-2.0 * unit);
            let mut centre = seen.centre();
            if seen.size().cmplt(3.0 * half).all() {
                let lift = seen.size().y.max(SMALLEST_MARK * unit) / 2.0 + half.y + 3.0 * unit;
                centre.y += if centre.y - lift - half.y < room.min.y { lift } else { -lift };
            }
            let centre = centre.max(room.min + half).min(room.max - half);
            let label = Bounds { min: centre - half, max: centre + half };
            if !taken.iter().any(|other| other.intersects(&label)) {
                self.canvas.fill(&pill(label), mark.colour.mixed(colours::INK, 0.15), 1.0);
                font.draw(self.canvas, centre - Point::X * font.width(&name) / 2.0, &name);
                taken.push(label);
            }
        }
    }
}

fn polygons<'a>(shapes: impl IntoIterator<Item = &'a Shape>) -> impl Iterator<Item = &'a Polygon> {
    shapes.into_iter().flat_map(Shape::polygons)
}

fn rings<'a>(layout: &'a Layout, clean: &'a [Polygon]) -> impl Iterator<Item = Vec<Point>> + 'a {
    let rings = clean.iter().flat_map(|polygon| &polygon.rings);
    rings.map(|ring| ring.iter().map(|&point| layout.pixel(point)).collect())
}

/// Far enough out that no stroke along its edge shows.
fn window(layout: &Layout) -> Bounds {
    layout.map.grown(8.0 * layout.unit)
}

/// The inside of clean polygons.
fn path(layout: &Layout, clean: &[Polygon]) -> Option<Path> {
    rings_path(rings(layout, clean), window(layout))
}

/// The outside of clean polygons. The frame runs against them, since pixels turn the plan upside down.
fn path_around(layout: &Layout, clean: &[Polygon]) -> Option<Path> {
    let window = window(layout);
    rings_path(rings(layout, clean).chain(Polygon::rectangle(window.min, window.max).rings), window)
}
