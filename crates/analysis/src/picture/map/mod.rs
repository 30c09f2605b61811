//! Draws a floor of a scene. Each kind of element is a layer: a method that is called in its turn.

mod connections;
mod strokes;

use crowdsmith_geometry::{Bounds, Point, Polygon, difference, free_space, union};
use crowdsmith_scene::{Active, Scene, Shape};
use tiny_skia::Path;

pub(super) use self::strokes::draw_moving;
use super::ColourBy;
use super::canvas::{Canvas, pill, rings_path};
use super::colouring::Colouring;
use super::colours::{self, Colour, PAPER};
use super::layout::Layout;
use super::legend::{Key, Swatch};
use super::text::Font;
use crate::symbols::openings;

/// With more marks than this in view, their names would hide the map.
const MOST_NAMES: usize = 12;
/// The width of a mark, in units. A shape narrower than this gets one.
const MARK_SIZE: f64 = 9.0;

/// What a map shows.
#[derive(Clone, Copy)]
pub(super) struct Moment<'a> {
    pub scene: &'a Scene,
    pub floor: usize,
    /// `None` for a plan, which shows every element whenever it exists.
    pub seconds: Option<f64>,
}

/// The lower layers, which seldom change.
pub(super) struct Ground {
    canvas: Canvas,
    keys: Vec<Key>,
    marks: Vec<Mark>,
}

impl Ground {
    pub fn draw(mut canvas: Canvas, layout: &Layout, moment: Moment, colouring: &Colouring) -> Self {
        let mut map = Map::new(&mut canvas, layout, moment, colouring);
        let floor = &moment.scene.floors[moment.floor];
        let mut ground = free_space(polygons(&floor.walkable), polygons(&floor.obstacles));
        let openings = openings(moment.scene, moment.floor);
        if !openings.is_empty() {
            ground =
                union(ground.iter().chain(openings.iter().flat_map(|opening| opening.flight.footprint())));
        }
        map.canvas.clear(colours::GROUND);
        map.regions();
        map.crowds();
        map.exits();
        map.entrances();
        map.solids(&ground);
        map.water(&ground);
        map.walls(&ground);
        map.connections(&openings);
        let Map { keys, marks, .. } = map;
        Self { canvas, keys, marks }
    }
}

/// Draws the ground and all else that does not move, and returns the keys that explain it and where its names lie.
pub(super) fn draw(
    canvas: &mut Canvas,
    ground: &Ground,
    layout: &Layout,
    moment: Moment,
    colouring: &Colouring,
) -> (Vec<Key>, Vec<Bounds>) {
    canvas.pixels_mut().copy_from_slice(ground.canvas.pixels());
    let mut map = Map { marks: ground.marks.clone(), ..Map::new(canvas, layout, moment, colouring) };
    map.pitches();
    map.lifts();
    map.flow_lines();
    map.routes();
    map.areas();
    map.barriers();
    map.moving_obstacles();
    map.marks();
    if map.marks.len() > MOST_NAMES {
        // Areas give up their names before exits and entrances do.
        map.marks.truncate(ground.marks.len());
    }
    let names = map.names();
    map.keys.extend_from_slice(&ground.keys);
    (map.keys, names)
}

struct Map<'a> {
    canvas: &'a mut Canvas,
    layout: &'a Layout,
    scene: &'a Scene,
    floor: usize,
    seconds: Option<f64>,
    colouring: &'a Colouring,
    keys: Vec<Key>,
    marks: Vec<Mark>,
}

/// Something named that must be seen at any scale.
#[derive(Clone)]
struct Mark {
    name: String,
    /// In pixels.
    bounds: Bounds,
    colour: Colour,
    swatch: Swatch,
}

impl<'a> Map<'a> {
    fn new(canvas: &'a mut Canvas, layout: &'a Layout, moment: Moment<'a>, colouring: &'a Colouring) -> Self {
        let Moment { scene, floor, seconds } = moment;
        Self { canvas, layout, scene, floor, seconds, colouring, keys: Vec::new(), marks: Vec::new() }
    }

    fn shows(&self, floor: &Option<String>, active: &Option<Active>) -> bool {
        self.is_here(floor) && self.seconds.is_none_or(|seconds| self.scene.is_active(active, seconds))
    }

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
        let mut tints = colours::Tints::default();
        for region in &self.scene.regions {
            let tint = tints.of(&region.kind);
            if self.shows(&region.floor, &region.active) && self.is_in_view(region.shape.bounds()) {
                self.canvas.fill(&path(self.layout, &union(region.shape.polygons())), tint, 1.0);
                self.explain(&region.kind, Swatch::Patch, tint);
            }
        }
    }

    /// Where crowds will stand, in a scene that has not been run.
    fn crowds(&mut self) {
        for crowd in self.scene.crowds.iter().filter(|_| self.colouring.is_plan) {
            if let Some(shape) = crowd.shape.as_ref().filter(|_| self.is_here(&crowd.floor)) {
                self.tint(shape, self.colouring.of_source(&crowd.id).unwrap_or(colours::UNKNOWN), 0.18);
            }
        }
    }

    fn exits(&mut self) {
        let usual = if self.colouring.by == ColourBy::Exit { colours::FAINT_INK } else { colours::EXIT };
        for exit in &self.scene.exits {
            if self.shows(&exit.floor, &exit.active) && self.is_in_view(exit.shape.bounds()) {
                let colour = self.colouring.of_exit(&exit.id).unwrap_or(usual);
                self.tint(&exit.shape, colour, 0.4);
                self.mark(&exit.id, exit.shape.bounds(), Swatch::Diamond, colour);
                self.explain("exit", Swatch::Diamond, usual);
            }
        }
    }

    fn entrances(&mut self) {
        let usual = if self.colouring.by == ColourBy::Speed { colours::ENTRANCE } else { colours::FAINT_INK };
        for entrance in &self.scene.entrances {
            let amid_arrivals =
                Bounds::around(entrance.arrivals.iter().map(|arrival| arrival.position)).centre();
            let bounds = entrance.shape.as_ref().map_or(Bounds::around([amid_arrivals]), Shape::bounds);
            if self.shows(&entrance.floor, &entrance.active) && self.is_in_view(bounds) {
                let colour = self.colouring.of_source(&entrance.id).unwrap_or(usual);
                entrance.shape.iter().for_each(|shape| self.tint(shape, colour, 0.14));
                self.mark(&entrance.id, bounds, Swatch::Ring, colour);
                self.explain("entrance", Swatch::Ring, usual);
            }
        }
    }

    fn tint(&mut self, shape: &Shape, colour: Colour, opacity: f32) {
        let outline = path(self.layout, &union(shape.polygons()));
        self.canvas.fill(&outline, colour, opacity);
        self.canvas.stroke(&outline, colour, 1.2 * self.layout.unit);
    }

    /// Queues a mark and a name for the top layers.
    fn mark(&mut self, name: &str, bounds: Bounds, swatch: Swatch, colour: Colour) {
        self.marks.push(Mark { name: name.into(), bounds: self.layout.pixels(bounds), colour, swatch });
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
        let regions = self.scene.regions.iter().filter(|region| self.shows(&region.floor, &region.active));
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
        for mark in self.marks.iter().filter(|mark| mark.bounds.size().min_element() < MARK_SIZE * unit) {
            let halo = if mark.swatch == Swatch::Ring { Swatch::Disc } else { mark.swatch };
            halo.draw(self.canvas, mark.bounds.centre(), (MARK_SIZE + 2.6) * unit, PAPER);
            mark.swatch.draw(self.canvas, mark.bounds.centre(), MARK_SIZE * unit, mark.colour);
        }
    }

    /// Each name goes on its shape, or above it if it would hide it, unless another name is there.
    fn names(&mut self) -> Vec<Bounds> {
        if self.marks.len() > MOST_NAMES {
            return Vec::new();
        }
        let (unit, mut taken) = (self.layout.unit, Vec::<Bounds>::new());
        for mark in &self.marks {
            let font = Font::bold(11.0 * unit, PAPER);
            let name = font.fitted(&mark.name, 130.0 * unit);
            let half = Point::new(font.width(&name) / 2.0 + 7.0 * unit, 9.0 * unit);
            let seen = mark.bounds.intersection(self.layout.map);
            let room = self.layout.map.grown(-2.0 * unit);
            let mut centre = seen.centre();
            if seen.size().cmplt(3.0 * half).all() {
                let lift = seen.size().y.max(MARK_SIZE * unit) / 2.0 + half.y + 3.0 * unit;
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
        taken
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
