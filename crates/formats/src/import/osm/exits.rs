//! Exits where streets leave the map.

use crowdsmith_geometry::{Bounds, Point, Polygon, Segment, intersection, offset};
use crowdsmith_scene::Exit;

use super::index::Index;
use super::lines::Line;
use super::names::UniqueIds;
use super::obstacles::Obstacles;
use super::roles::{self, LineRole, Surface};
use super::{border, within};

/// How far an exit reaches into the map, in metres.
const DEPTH: f64 = 4.0;

/// The pavements on both sides of a road together, in metres.
const PAVEMENTS: f64 = 4.0;

/// Exits that are nearer to each other than this, in metres, become one.
const MERGED_WITHIN: f64 = 8.0;

/// A part of an exit must have room for a body of this radius, in metres.
const ROOM: f64 = 0.4;

/// The sides of the frame, clockwise, with the directions in which they face.
const SIDES: [(&str, Point); 4] =
    [("north", Point::Y), ("east", Point::X), ("south", Point::NEG_Y), ("west", Point::NEG_X)];

/// Where a street crosses a side, in metres clockwise along that side.
struct Mouth<'a> {
    from: f64,
    to: f64,
    street: &'a Line<'a>,
    surface: Surface,
}

pub(super) fn propose(lines: &[Line], obstacles: &Obstacles, frame: Bounds) -> Vec<Exit> {
    let near_edge = |polygon: &&Polygon| {
        let bounds = polygon.bounds();
        border::depth(frame, bounds.min).min(border::depth(frame, bounds.max)) <= 2.0 * DEPTH
    };
    let solid = Index::of(obstacles.shapes().flatten().filter(near_edge).cloned());
    let (mut exits, mut ids) = (Vec::new(), UniqueIds::default());
    for (side, outward) in SIDES {
        let along = -outward.perp();
        let edge = outward * outward.dot(frame.min).max(outward.dot(frame.max));
        for group in grouped(mouths(lines, frame, outward)) {
            let (from, to) = (group[0].from, group.iter().map(|mouth| mouth.to).fold(f64::MIN, f64::max));
            let block = Polygon::rectangle(edge + along * from, edge + along * to - outward * DEPTH);
            let shape = usable_part(block, &solid, frame);
            if !shape.is_empty() {
                exits.push(Exit::new(ids.claim(&name(&group, side)), within(frame, shape)));
            }
        }
    }
    exits
}

/// The walkable parts of a block that someone can stand in and walk to from outside it.
fn usable_part(block: Polygon, solid: &Index<Polygon>, frame: Bounds) -> Vec<Polygon> {
    let (nearby, close) = (block.bounds().grown(DEPTH), block.bounds().grown(DEPTH / 2.0));
    let mut ground = solid.cut_from(vec![border::outline(nearby.intersection(frame))]);
    ground.retain(|part| close.union(part.bounds()) != close);
    let mut parts = intersection(&ground, &[block]);
    parts.retain(|part| !offset(std::slice::from_ref(part), -ROOM).is_empty());
    parts
}

fn mouths<'a>(lines: &'a [Line], frame: Bounds, outward: Point) -> Vec<Mouth<'a>> {
    let along = -outward.perp();
    let edge = outward.dot(frame.min).max(outward.dot(frame.max));
    let mut mouths = Vec::new();
    for street in lines.iter().filter(|line| !roles::is_motorway(line.tags)) {
        let LineRole::Street(surface) = street.role else { continue };
        let width = street.width.max(3.0) + if surface == Surface::Road { PAVEMENTS } else { 0.0 };
        let crossing = |segment: Segment| {
            let (start, end) = (outward.dot(segment.from) - edge, outward.dot(segment.to) - edge);
            let place = ((start < 0.0) != (end < 0.0)).then(|| segment.at(start / (start - end)))?;
            let half = width / 2.0 / outward.dot(segment.span().normalize_or_zero()).abs().max(0.6);
            let middle = along.dot(place);
            frame.grown(1e-6).contains(place).then_some(Mouth {
                from: middle - half,
                to: middle + half,
                street,
                surface,
            })
        };
        mouths.extend(border::segments(&street.points).filter_map(crossing));
    }
    mouths
}

fn grouped(mut mouths: Vec<Mouth>) -> Vec<Vec<Mouth>> {
    mouths.sort_by(|one, other| one.from.total_cmp(&other.from));
    let (mut groups, mut reached): (Vec<Vec<Mouth>>, f64) = (Vec::new(), f64::MIN);
    for mouth in mouths {
        let is_close = mouth.from - reached < MERGED_WITHIN;
        reached = reached.max(mouth.to);
        match groups.last_mut() {
            Some(group) if is_close => group.push(mouth),
            _ => groups.push(vec![mouth]),
        }
    }
    groups
}

/// The name of the widest street that has one, or else such as "footway north".
fn name(group: &[Mouth], side: &str) -> String {
    let mut by_width: Vec<&Mouth> = group.iter().collect();
    by_width.sort_by(|one, other| other.street.width.total_cmp(&one.street.width));
    let mut names = by_width.iter().flat_map(|mouth| ["name", "ref"].map(|key| mouth.street.tags.get(key)));
    match names.find(|name| name.contains(char::is_alphanumeric)) {
        Some(name) => name.to_owned(),
        None => format!("{} {side}", by_width[0].surface.name()),
    }
}
