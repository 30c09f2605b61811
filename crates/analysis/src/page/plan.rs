//! A small picture of the ground, with its exits and people.

use crowdsmith_engine::Simulation;
use crowdsmith_geometry::{Bounds, Point, Polygon, intersection};

use super::{colour, escaped, path, round_step, tick_label};
use crate::symbols::openings;

/// The room for the plan itself, in pixels. A long and thin one takes the whole width of the page.
const ROOM: Point = Point::new(428.0, 250.0);
const WIDE_ROOM: Point = Point::new(892.0, 250.0);
const THIN: f64 = 4.0;

const MARGIN: f64 = 6.0;
const SCALE_BAR_ROOM: f64 = 22.0;

#[derive(Clone, Debug)]
pub(crate) struct Plan {
    caption: String,
    view: Bounds,
    ground: Vec<Polygon>,
    exits: Vec<Polygon>,
    /// Where something is measured.
    gauges: Vec<Bounds>,
    /// Each with a radius and the number of a colour.
    people: Vec<(Point, f64, usize)>,
    /// Thin lines: the treads of stairs, and the ways that people took.
    trails: Vec<Vec<Point>>,
}

impl Plan {
    /// The floors at this moment, but for those that an earlier one would hide. People have the colour of their crowd or entrance.
    pub fn new(simulation: &Simulation, caption: &str) -> Self {
        let scene = simulation.scene();
        let (mut ground, mut floors, mut treads) = (Vec::new(), Vec::new(), Vec::new());
        for (floor, walkable) in simulation.walkable().enumerate() {
            if floors.is_empty()
                || intersection(&ground, walkable).iter().map(Polygon::area).sum::<f64>() < 1.0
            {
                ground.extend_from_slice(walkable);
                floors.push(floor);
            }
        }
        for opening in
            floors.iter().flat_map(|&floor| openings(scene, floor)).filter(|opening| opening.end == 0)
        {
            ground.extend_from_slice(opening.flight.footprint());
            treads.extend(opening.treads(0.0).into_iter().map(|tread| vec![tread.from, tread.to]));
        }
        let crowds = scene.crowds.iter().map(|crowd| &crowd.id);
        let sources: Vec<&String> =
            crowds.chain(scene.entrances.iter().map(|entrance| &entrance.id)).collect();
        let source = |id: &str| sources.iter().position(|source| *source == id).unwrap_or(0);
        let people = simulation.people().filter(|person| floors.contains(&person.floor()));
        let exits = scene
            .exits
            .iter()
            .filter(|exit| scene.floor_index(&exit.floor).is_some_and(|floor| floors.contains(&floor)));
        Self {
            caption: caption.into(),
            view: Bounds::around(ground.iter().flat_map(Polygon::points)),
            exits: exits.flat_map(|exit| exit.shape.polygons()).cloned().collect(),
            people: people
                .map(|person| (person.position(), person.radius(), source(person.source())))
                .collect(),
            ground,
            gauges: Vec::new(),
            trails: treads,
        }
    }

    /// Shows only the part between two values of x.
    pub fn between(mut self, left: f64, right: f64) -> Self {
        (self.view.min.x, self.view.max.x) = (left, right);
        self
    }

    /// Marks areas or lines at which something is measured.
    pub fn with_gauges(mut self, gauges: impl IntoIterator<Item = Bounds>) -> Self {
        self.gauges.extend(gauges);
        self
    }

    pub fn with_trails(mut self, trails: impl IntoIterator<Item = Vec<Point>>) -> Self {
        self.trails.extend(trails);
        self
    }

    /// A `figure` element.
    pub fn to_html(&self) -> String {
        let size = self.view.size().max(Point::splat(1e-3));
        let (room, class) = if size.x > THIN * size.y { (WIDE_ROOM, "plan wide") } else { (ROOM, "plan") };
        let scale = (room / size).min_element();
        let corner = Point::splat(MARGIN);
        let pixel = |point: Point| {
            (corner + Point::new(point.x - self.view.min.x, self.view.max.y - point.y) * scale).to_array()
        };
        let height = size.y * scale + 2.0 * MARGIN + SCALE_BAR_ROOM;
        let bar = round_step(size.x / 10.0);
        format!(
            r#"<figure class="{class}"><figcaption>{caption}</figcaption><svg viewBox="0 0 {} {height:.0}" role="img" aria-label="{caption}">{}<path class="axis" d="M{:.1} {:.1}v4h{:.1}v-4"/><text x="{:.1}" y="{:.1}">{} m</text></svg></figure>"#,
            room.x + 2.0 * MARGIN,
            self.draw(&pixel, scale),
            corner.x,
            height - 12.0,
            bar * scale,
            corner.x + bar * scale + 6.0,
            height - 6.0,
            tick_label(bar, bar),
            caption = escaped(&self.caption),
        )
    }

    fn draw(&self, pixel: &impl Fn(Point) -> [f64; 2], scale: f64) -> String {
        let area = |class: &str, polygons: &[Polygon]| {
            let rings = polygons.iter().flat_map(|polygon| &polygon.rings);
            let data: String = rings.map(|ring| path(ring.iter().copied().map(pixel)) + "Z").collect();
            format!(r#"<path class="{class}" d="{data}"/>"#)
        };
        let mut svg = area("ground", &self.ground) + &area("exit", &self.exits);
        for trail in &self.trails {
            svg += &format!(r#"<path class="trail" d="{}"/>"#, path(trail.iter().copied().map(pixel)));
        }
        // A stroke of no length with round caps is a dot, in a fifth of the text of a circle.
        let mut people: Vec<_> =
            self.people.iter().filter(|person| self.view.grown(1.0).contains(person.0)).collect();
        people.sort_by_key(|person| (person.2, person.1.to_bits()));
        for alike in people.chunk_by(|one, other| (one.1, one.2) == (other.1, other.2)) {
            let data: String = alike.iter().map(|person| path([pixel(person.0)]) + "h0").collect();
            let (width, colour) = ((2.0 * alike[0].1 * scale).max(2.2), colour(alike[0].2));
            svg +=
                &format!(r#"<path class="people" stroke="{colour}" stroke-width="{width:.1}" d="{data}"/>"#);
        }
        for &Bounds { min, max } in &self.gauges {
            svg += &match (max - min).min_element() > 0.0 {
                true => area("gauge", &[Polygon::rectangle(min, max)]),
                false => format!(r#"<path class="gauge" d="{}"/>"#, path([min, max].map(pixel))),
            };
        }
        svg
    }
}
