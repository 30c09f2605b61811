//! Exits for a plan that has none: at doors and at the ends of streets, or else anywhere on the outline.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use crowdsmith_geometry::{Bounds, Point, Polygon, Segment, intersection, simplify_line};
use crowdsmith_scene::{Exit, Fault, Place, Scene};

use crate::islands::Islands;
use crate::populate::world_for_adults;
use crate::units::Spot;
use crate::world::World;

/// Ground that is smaller than this share of a floor's largest piece gets no exit.
const SIZEABLE: f64 = 0.05;

/// The most exits for one piece of ground.
const MOST_EXITS: usize = 6;

/// Exits are at least this share of their ground's diagonal apart, and the farther the better up to twice that.
const APART: f64 = 0.18;

/// A recess up to this wide, in metres, is a door however shallow it is.
const WIDEST_DOOR: f64 = 3.0;

/// The width of an exit in a plain wall, in metres.
const PLAIN_WIDTH: f64 = 2.0;

/// Merits run from 0 to 1. A place below `CONVINCING` is taken only to give a piece of ground its two exits.
const CONVINCING: f64 = 0.4;
const PLAIN_MERIT: f64 = 0.1;

/// Wiggles of the outline below this many metres are ignored. A second look, for streets with ragged ends, also
/// ignores those below a share of the ground's diagonal.
const WIGGLE: f64 = 0.05;
const COARSE_WIGGLE: f64 = 0.002;

/// The number of places along an outline, and of directions round it, that are looked at.
const SAMPLES: usize = 64;

const COMPASS: [&str; 8] =
    ["east", "north-east", "north", "north-west", "west", "south-west", "south", "south-east"];

/// Gives a scene without exits a few on the outer boundary of each sizeable piece of ground. They are named
/// after the points of the compass. A scene that has an exit is returned as it is.
///
/// # Errors
/// The scene's faults, or one that says that nowhere has room for an exit.
pub fn propose_exits(mut scene: Scene) -> Result<Scene, Vec<Fault>> {
    if !scene.exits.is_empty() {
        return Ok(scene);
    }
    let world = world_for_adults(&scene)?;
    let mut uses = BTreeMap::<String, u32>::new();
    // A building is left by its street floor, which is taken to be the one nearest to height 0.
    let is_joined = |floor: &usize| {
        let mouths = world.connectors.iter().flat_map(|connector| connector.outer.map(|mouth| mouth.layer));
        let doors = world.shafts.iter().flat_map(|shaft| shaft.stops.iter().map(|stop| stop.floor));
        mouths.chain(doors).any(|layer| usize::from(layer) == *floor)
    };
    let nearer =
        |one: &usize, other: &usize| world.heights[*one].abs().total_cmp(&world.heights[*other].abs());
    let street = (0..scene.floors.len()).filter(is_joined).min_by(nearer);
    for (index, floor) in
        scene.floors.iter().enumerate().filter(|(index, _)| street == Some(*index) || !is_joined(index))
    {
        for (direction, shape) in exits_of_floor(&world, index) {
            let is_only_floor = scene.floors.len() == 1;
            let name = if is_only_floor { direction.to_owned() } else { format!("{} {direction}", floor.id) };
            let id = match *uses.entry(name.clone()).and_modify(|count| *count += 1).or_insert(1) {
                1 => name,
                number => format!("{name} {number}"),
            };
            let exit = Exit::new(id, shape);
            scene.exits.push(if is_only_floor { exit } else { exit.with_floor(&floor.id) });
        }
    }
    if scene.exits.is_empty() {
        let message = "the plan has no exit, and nowhere on its outline is there room for one";
        let fault = Fault::error(Place::root().key("floors"), message);
        return Err(vec![fault.with_help("check that the plan is in metres, or add an exit to the scene")]);
    }
    Ok(scene)
}

/// A place where an exit could be, in the scene's coordinates.
#[derive(Clone, Copy)]
struct Opening {
    /// Runs along the outline, with the ground on its left.
    sill: Segment,
    /// How far the outline may stray from the sill, in metres.
    wiggle: f64,
    /// How far it must be free inwards to deserve its merit, in metres.
    approach: f64,
    merit: f64,
}

impl Opening {
    fn inward(&self) -> Point {
        self.sill.span().perp().normalize_or_zero()
    }

    /// Where someone who is leaving by it stands.
    fn doorstep(&self, radius: f64) -> Point {
        self.sill.at(0.5) + self.inward() * (radius + WIGGLE + self.wiggle)
    }

    /// Lowers the merit of what looks like a street's end but has something right in front of it.
    fn looking_in(self, world: &World, floor: usize) -> Self {
        let mesh = world.layers[floor].ground.mesh();
        let free_share = |across: f64| {
            let start = self.sill.at(across) + self.inward() * 2.0 * self.wiggle - world.origin;
            let ray = Segment::new(start, start + self.inward() * self.approach);
            let wall = mesh.crossings(mesh.locate(start)?, ray).find(|&edge| mesh.twin(edge).is_none());
            Some(wall.and_then(|edge| ray.crossing_share(&mesh.segment(edge))).unwrap_or(1.0))
        };
        let free = [0.25, 0.5, 0.75].into_iter().filter_map(free_share).fold(0.0, f64::max);
        Self { merit: self.merit * free, ..self }
    }

    /// The ground just inside it, leaving most of a small `area` free.
    fn shape(&self, piece: &Polygon, area: f64, radius: f64) -> Option<Polygon> {
        let (Segment { from, to }, width) = (self.sill, self.sill.length());
        let depth =
            (width / 16.0).clamp(0.6, 3.0).min(area / width / 8.0).max(2.0 * radius + WIGGLE + self.wiggle);
        let (inner, outer) = (self.inward() * depth, -self.inward() * width / 4.0);
        let block = Polygon::new(vec![from + outer, to + outer, to + inner, from + inner]);
        let bounds = block.bounds();
        let is_near = |ring: &&Vec<Point>| Bounds::around(ring.iter().copied()).intersects(&bounds);
        let nearby = Polygon { rings: piece.rings.iter().filter(is_near).cloned().collect() };
        intersection(&[block], &[nearby]).into_iter().find(|part| part.contains(self.doorstep(radius)))
    }
}

fn exits_of_floor(world: &World, floor: usize) -> Vec<(&'static str, Polygon)> {
    let (plan, radius) = (&world.layers[floor], world.largest_radius());
    let islands = Islands::new(plan.ground.mesh(), radius);
    let least_area = SIZEABLE * islands.areas.iter().copied().fold(0.0, f64::max);
    let island_of = |opening: &Opening| {
        let doorstep = opening.doorstep(radius) - world.origin;
        let island = islands.of(plan.ground.mesh().locate(doorstep)?);
        let is_roomy = f64::from(world.walls[floor].clearance(Spot::nearest(doorstep))) >= radius + WIGGLE;
        (is_roomy && islands.areas[island] >= least_area).then_some(island)
    };
    let mut exits = Vec::new();
    for piece in plan.walkable.polygons.iter().filter(|piece| piece.area() >= least_area) {
        let (outline, bounds) = (simplified(&piece.rings[0], WIGGLE), piece.bounds());
        let coarse_wiggle = (COARSE_WIGGLE * bounds.size().length()).max(WIGGLE);
        let coarse = simplified(&piece.rings[0], coarse_wiggle);
        let ends = dead_ends(&coarse, coarse_wiggle).chain(dead_ends(&outline, WIGGLE));
        let mut by_island = BTreeMap::<usize, Vec<Opening>>::new();
        for opening in ends.map(|end| end.looking_in(world, floor)).chain(plain_walls(&outline)) {
            island_of(&opening)
                .into_iter()
                .for_each(|island| by_island.entry(island).or_default().push(opening));
        }
        for (island, mut openings) in by_island {
            favour_outermost(&mut openings, &outline);
            exits.extend(well_spread(&openings, bounds.size().length()).iter().filter_map(|opening| {
                let direction = compass_point(opening.sill.at(0.5) - bounds.centre());
                Some((direction, opening.shape(piece, islands.areas[island], radius)?))
            }));
        }
    }
    exits
}

/// The ring without its wiggles. It starts at an outermost corner, which would stay anyway.
fn simplified(ring: &[Point], wiggle: f64) -> Vec<Point> {
    let diagonal = |index: &usize| ring[*index].element_sum();
    let first = (0..ring.len()).min_by(|one, other| diagonal(one).total_cmp(&diagonal(other))).unwrap_or(0);
    let closed: Vec<Point> = ring.iter().cycle().skip(first).take(ring.len() + 1).copied().collect();
    let mut outline: Vec<Point> = Vec::new();
    // Simplifying keeps the corner that is farthest from the start, even if it is only a kink.
    for corner in simplify_line(&closed, wiggle) {
        if matches!(outline[..], [.., before, kink] if Segment::new(before, corner).distance(kink) <= wiggle)
        {
            outline.pop();
        }
        outline.push(corner);
    }
    outline.pop();
    outline
}

/// The sides at which the outline turns back on itself.
fn dead_ends(outline: &[Point], wiggle: f64) -> impl Iterator<Item = Opening> + '_ {
    let count = outline.len();
    let side = move |index: usize| Segment::new(outline[index % count], outline[(index + 1) % count]);
    (0..count).filter_map(move |first| {
        let sides = [0, 1, 2, 3, 4].map(|offset| side(first + offset));
        let [earlier, before, across, after, later] = sides.map(|side| side.span().normalize_or_zero());
        let turns_back =
            before.perp_dot(across) > 0.7 && across.perp_dot(after) > 0.7 && before.dot(after) < -0.7;
        let (width, depth) = (sides[2].length(), sides[1].length().min(sides[3].length()));
        let is_recess = earlier.perp_dot(before) < -0.7 && after.perp_dot(later) < -0.7;
        let merit = if is_recess && width <= WIDEST_DOOR { 1.0 } else { 0.9 * (depth / width).min(1.0) };
        turns_back.then_some(Opening { sill: sides[2], wiggle, approach: width.min(depth), merit })
    })
}

/// Places all along the outline, for ground that has no dead ends.
fn plain_walls(outline: &[Point]) -> Vec<Opening> {
    let sides: Vec<Segment> = Polygon::new(outline.to_vec()).edges().collect();
    let spacing = sides.iter().map(Segment::length).sum::<f64>() / SAMPLES as f64;
    let (mut openings, mut passed) = (Vec::new(), f64::INFINITY);
    for side in sides {
        passed += side.length();
        if passed >= spacing || side.length() >= PLAIN_WIDTH {
            let half = side.span().normalize_or_zero() * PLAIN_WIDTH / 2.0;
            let sill = Segment::new(side.at(0.5) - half, side.at(0.5) + half);
            openings.push(Opening {
                sill,
                wiggle: WIGGLE,
                approach: 0.0,
                merit: PLAIN_MERIT * (side.length() / PLAIN_WIDTH).clamp(0.5, 1.0),
            });
            passed = 0.0;
        }
    }
    openings
}

/// A dead end that faces more of the same ground is more likely a room or a yard than a way out.
fn favour_outermost(openings: &mut [Opening], outline: &[Point]) {
    let farthest = |sample: usize| {
        let (sine, cosine) = libm::sincos(TAU * sample as f64 / SAMPLES as f64);
        let direction = Point::new(cosine, sine);
        outline.iter().copied().max_by(|one, other| one.dot(direction).total_cmp(&other.dot(direction)))
    };
    let hull: Vec<Point> = (0..SAMPLES).filter_map(farthest).collect();
    let diagonal = Bounds::around(hull.iter().copied()).size().length();
    for opening in openings {
        let beyond = hull.iter().map(|&corner| (opening.sill.from - corner).dot(opening.inward()));
        opening.merit *= (1.0 - 2.0 * beyond.fold(0.0, f64::max) / diagonal).max(0.1);
    }
}

fn well_spread(openings: &[Opening], diagonal: f64) -> Vec<Opening> {
    let mut chosen: Vec<Opening> = Vec::new();
    while chosen.len() < MOST_EXITS {
        let least_merit = if chosen.len() < 2 { 0.0 } else { CONVINCING };
        let worth = |opening: &Opening| {
            let distances = chosen.iter().map(|other| other.sill.at(0.5).distance(opening.sill.at(0.5)));
            let apart = distances.fold(diagonal, f64::min) / (APART * diagonal);
            // Among equals, the farthest wins.
            let worth = opening.merit * (apart.min(2.0) + 1e-3 * apart);
            (apart >= 1.0 && opening.merit >= least_merit).then_some((worth, *opening))
        };
        match openings.iter().filter_map(worth).max_by(|one, other| one.0.total_cmp(&other.0)) {
            Some((_, opening)) => chosen.push(opening),
            None => break,
        }
    }
    chosen
}

fn compass_point(direction: Point) -> &'static str {
    let turns = libm::atan2(direction.y, direction.x) / TAU;
    COMPASS[((turns * 8.0).round() as i64).rem_euclid(8) as usize]
}
