//! Streets, barriers, rivers and tracks as lines, carried on to the map's edge where the extract cut them.

use crowdsmith_geometry::{Bounds, Point, Polygon, simplify_line, stroke};
use rustc_hash::FxHashMap;

use super::chains::{self, OVERSHOOT};
use super::data::{Id, Way};
use super::roles::{self, AreaRole, LineRole};
use super::sheet::Sheet;
use super::tags::Tags;
use super::{Incomplete, border};

/// A line this far outside the frame, in metres, may still be wide enough to reach into it.
const MARGIN: f64 = 50.0;

/// A cut line is carried straight on for at most this many metres.
const FARTHEST_AHEAD: f64 = 200.0;

/// A line that ends this near the edge, in metres, is taken to leave the map whichever way it points.
const NEAR_EDGE: f64 = 15.0;

pub(super) struct Line<'a> {
    pub way: Id,
    pub tags: &'a Tags,
    pub role: LineRole,
    /// In metres.
    pub width: f64,
    /// At least two.
    pub points: Vec<Point>,
    /// The places and widths of the gates on a barrier.
    pub gates: Vec<(Point, f64)>,
}

impl Line<'_> {
    /// The ground that it covers, with each end made longer by `extra` metres.
    pub(super) fn band(&self, extra: f64) -> Vec<Polygon> {
        stroke(&lengthened(simplify_line(&self.points, 0.15), [extra; 2]), self.width)
    }

    pub(super) fn bounds(&self) -> Bounds {
        Bounds::around(self.points.iter().copied()).grown(self.width)
    }

    pub(super) fn is_street(&self) -> bool {
        matches!(self.role, LineRole::Street(_))
    }
}

/// The line with its start and its finish moved outwards by so many metres, unless it is closed.
pub(super) fn lengthened(mut line: Vec<Point>, extra: [f64; 2]) -> Vec<Point> {
    if line.first() != line.last() {
        for extra in extra {
            line.reverse();
            if let [.., before, end] = &mut line[..] {
                *end += (*end - *before).normalize_or_zero() * extra;
            }
        }
    }
    line
}

/// The lines in and just round the frame.
pub(super) fn collect<'a>(sheet: &Sheet<'a>, incomplete: &mut Incomplete) -> Vec<Line<'a>> {
    let is_line = |way: &Way| !roles::line_roles(&way.tags, false, 0.0).is_empty();
    let ways = || sheet.map.ways.iter().filter(|(_, way)| !way.tags.is_empty() && is_line(way));
    let visits = if sheet.is_cropped { visits(sheet) } else { FxHashMap::default() };
    let mut lines = Vec::new();
    for (&id, way) in ways() {
        let places: Vec<Option<Point>> = way.nodes.iter().map(|&node| sheet.place(node)).collect();
        let known = Bounds::around(places.iter().flatten().copied());
        if !known.intersects(&sheet.frame.grown(FARTHEST_AHEAD)) {
            continue;
        }
        let is_loose = |node: Option<&Id>| node.is_some_and(|node| visits.get(node) == Some(&1));
        let stretches =
            stretches(&places, [is_loose(way.nodes.first()), is_loose(way.nodes.last())], sheet.cover);
        let roles = roles_of(way, &stretches);
        if !roles.is_empty() && places.contains(&None) && known.intersects(&sheet.frame) {
            incomplete.count(!stretches.is_empty());
        }
        for points in stretches.iter().flat_map(|stretch| border::clip(sheet.frame.grown(MARGIN), stretch)) {
            lines.extend(roles.iter().map(|&(role, width)| {
                let gates = if role == LineRole::Barrier { gates(way, sheet) } else { Vec::new() };
                Line { way: id, tags: &way.tags, role, width, points: points.clone(), gates }
            }));
        }
    }
    lines
}

fn roles_of(way: &Way, stretches: &[Vec<Point>]) -> Vec<(LineRole, f64)> {
    let is_area = roles::is_area(&way.tags, chains::is_closed(&way.nodes));
    if matches!(roles::area_role(&way.tags, is_area), Some(AreaRole::Building | AreaRole::Barrier)) {
        return Vec::new();
    }
    let length =
        stretches.iter().flat_map(|stretch| border::segments(stretch)).map(|segment| segment.length());
    roles::line_roles(&way.tags, is_area, length.sum())
}

/// How often ways pass each node. In a cropped map, an end that no other way shares may be a cut.
fn visits(sheet: &Sheet) -> FxHashMap<Id, u8> {
    let ways = || sheet.map.ways.values().map(|way| &way.nodes);
    let ends = ways().flat_map(|nodes| [nodes.first(), nodes.last()]).flatten();
    let mut visits: FxHashMap<Id, u8> = ends.map(|&node| (node, 0)).collect();
    for node in ways().flatten() {
        visits.entry(*node).and_modify(|count| *count = count.saturating_add(1));
    }
    visits
}

/// The runs of known nodes, each carried on to the edge where it seems to have been cut there.
fn stretches(places: &[Option<Point>], loose_ends: [bool; 2], cover: Bounds) -> Vec<Vec<Point>> {
    let runs: Vec<&[Option<Point>]> = places.split(Option::is_none).collect();
    let mut stretches = Vec::new();
    for (index, run) in runs.iter().enumerate() {
        let mut points: Vec<Point> = run.iter().flatten().copied().collect();
        points.dedup();
        for (is_cut, is_loose) in [(index > 0, loose_ends[0]), (index + 1 < runs.len(), loose_ends[1])] {
            points.reverse();
            if is_cut || is_loose {
                points.extend(onward(&points, is_cut, cover));
            }
        }
        stretches.extend((points.len() >= 2).then_some(points));
    }
    stretches
}

/// Where a line would cross the edge, if its end is near enough for that to be believed.
fn onward(points: &[Point], is_cut: bool, cover: Bounds) -> Option<Point> {
    let end = *points.last().filter(|&&end| cover.contains(end))?;
    let beyond = |direction: Point, limit: f64| {
        let distance = border::reach(cover, end, direction);
        (distance <= limit).then(|| end + direction * (distance + OVERSHOOT))
    };
    let ahead = points.len().checked_sub(2).and_then(|before| {
        // An end that is merely loose may be a dead end, unless one more step like its last would leave the map.
        let (direction, step) = (end - points[before]).normalize_and_length();
        beyond(
            direction,
            if is_cut { FARTHEST_AHEAD } else { (2.0 * step).clamp(2.0 * NEAR_EDGE, FARTHEST_AHEAD) },
        )
    });
    ahead.or_else(|| beyond(border::outward(cover, end), NEAR_EDGE))
}

fn gates(way: &Way, sheet: &Sheet) -> Vec<(Point, f64)> {
    let gate = |node: &Id| Some((roles::gate_width(sheet.map.node_tags.get(node)?)?, sheet.place(*node)?));
    way.nodes.iter().filter_map(gate).map(|(width, place)| (place, width)).collect()
}

/// Some points on the streets, which tell land from water when a shore alone does not.
pub(super) struct StreetSample(Vec<Point>);

impl StreetSample {
    const SIZE: usize = 100;

    pub(super) fn of(lines: &[Line], frame: Bounds) -> Self {
        let on_land = lines.iter().filter(|line| line.is_street() && !line.tags.has("bridge"));
        let segments = on_land.flat_map(|line| border::segments(&line.points));
        let points: Vec<Point> =
            segments.map(|segment| segment.at(0.5)).filter(|&point| frame.contains(point)).collect();
        Self(points.iter().step_by(points.len() / Self::SIZE + 1).copied().collect())
    }

    pub(super) fn is_mostly_in(&self, polygons: &[Polygon]) -> bool {
        let inside = self.0.iter().filter(|&&point| polygons.iter().any(|polygon| polygon.contains(point)));
        2 * inside.count() > self.0.len()
    }
}
