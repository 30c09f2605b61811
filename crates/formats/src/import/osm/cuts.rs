//! Finds where an extract cut its lines, and carries them on to the edge.
//!
//! Some tools keep the references to the nodes that they leave out. Others drop those too, so that a cut looks
//! like a dead end.

use crowdsmith_geometry::{Bounds, Point};
use rustc_hash::FxHashMap;

use super::border;
use super::chains::OVERSHOOT;
use super::data::Id;
use super::sheet::Sheet;

/// A cut line is carried straight on for at most this many metres.
pub(super) const FARTHEST_AHEAD: f64 = 200.0;

/// Likewise for what may be only a dead end.
const FARTHEST_IN_DOUBT: f64 = 40.0;

/// A cut this near the edge, in metres, is taken to leave the map whichever way the line points.
const NEAR_EDGE: f64 = 15.0;

/// What meets at the end of a way.
#[derive(Clone, Copy, Default)]
struct End {
    /// The segments whose other node is in the file.
    whole: u32,
    /// Those whose other node is missing.
    cut: u32,
}

pub(super) struct Cuts {
    ends: FxHashMap<Id, End>,
    cover: Bounds,
    /// Whether the file seems to have lost its references along with its nodes.
    is_trimmed: bool,
}

impl Cuts {
    pub(super) fn find(sheet: &Sheet) -> Self {
        let ways = || sheet.map.ways.values().map(|way| &way.nodes);
        let ends = ways().flat_map(|nodes| [nodes.first(), nodes.last()]).flatten();
        let mut ends: FxHashMap<Id, End> = ends.map(|&node| (node, End::default())).collect();
        for &[one, other] in ways().flat_map(|nodes| nodes.array_windows()) {
            for (node, neighbour) in [(one, other), (other, one)] {
                match ends.get_mut(&node) {
                    Some(end) if sheet.map.nodes.contains_key(&neighbour) => end.whole += 1,
                    Some(end) => end.cut += 1,
                    None => {}
                }
            }
        }
        let is_trimmed = sheet.is_cropped && ends.values().all(|end| end.cut == 0);
        Self { ends, cover: sheet.cover, is_trimmed }
    }

    /// The runs of a way's known nodes, given their `places`, each carried on where it seems to have been cut.
    pub(super) fn stretches(&self, nodes: &[Id], places: &[Option<Point>]) -> Vec<Vec<Point>> {
        let runs: Vec<&[Option<Point>]> = places.split(Option::is_none).collect();
        let mut stretches = Vec::new();
        for (index, run) in runs.iter().enumerate() {
            let mut points: Vec<Point> = run.iter().flatten().copied().collect();
            points.dedup();
            for (is_cut, end) in [(index > 0, nodes.first()), (index + 1 < runs.len(), nodes.last())] {
                points.reverse();
                let limit =
                    if is_cut { Some(FARTHEST_AHEAD) } else { end.and_then(|&end| self.limit_at(end)) };
                points.extend(limit.and_then(|limit| self.onward(&points, limit)));
            }
            stretches.extend((points.len() >= 2).then_some(points));
        }
        stretches
    }

    /// How far a way may be carried on from its end, unless another way does that.
    fn limit_at(&self, node: Id) -> Option<f64> {
        let end = self.ends.get(&node).filter(|end| end.whole == 1)?;
        if end.cut > 0 { Some(FARTHEST_AHEAD) } else { self.is_trimmed.then_some(FARTHEST_IN_DOUBT) }
    }

    /// Where a line would cross the edge, if its end is near enough for that to be believed.
    fn onward(&self, points: &[Point], limit: f64) -> Option<Point> {
        let end = *points.last().filter(|&&end| self.cover.contains(end))?;
        let beyond = |direction: Point, limit: f64| {
            let distance = border::reach(self.cover, end, direction);
            (distance <= limit).then(|| end + direction * (distance + OVERSHOOT))
        };
        let ahead =
            points.iter().nth_back(1).and_then(|&before| beyond((end - before).try_normalize()?, limit));
        ahead.or_else(|| beyond(border::outward(self.cover, end), NEAR_EDGE))
    }
}
