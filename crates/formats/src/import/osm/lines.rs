//! Streets, barriers, rivers and tracks as lines, carried on to the map's edge where the extract cut them.

use crowdsmith_geometry::{Bounds, Point, Polygon, simplify_line, stroke};

use super::cuts::{Cuts, FARTHEST_AHEAD};
use super::data::{Id, Way};
use super::roles::{self, AreaRole, LineRole};
use super::sheet::Sheet;
use super::tags::Tags;
use super::{Incomplete, border, chains};

/// A line this far outside the frame, in metres, may still be wide enough to reach into it.
const MARGIN: f64 = 50.0;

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
    let ways = sheet.map.ways.iter().filter(|(_, way)| !way.tags.is_empty() && is_line(way));
    let cuts = Cuts::find(sheet);
    let mut lines = Vec::new();
    for (&id, way) in ways {
        let places: Vec<Option<Point>> = way.nodes.iter().map(|&node| sheet.place(node)).collect();
        let known = Bounds::around(places.iter().flatten().copied());
        if !known.intersects(&sheet.frame.grown(FARTHEST_AHEAD)) {
            continue;
        }
        let stretches = cuts.stretches(&way.nodes, &places);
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
