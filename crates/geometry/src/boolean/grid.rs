//! The grid of one micrometre, and the overlay engine that works on it.

use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay::{IntOverlayOptions, Overlay, ShapeType};
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::core::solver::Solver;
use i_overlay::i_float::int::point::IntPoint;

use super::weld::{NOISE, weld};
use crate::{Point, Polygon};

pub(super) const STEPS_PER_METRE: f64 = 1e6;

/// Coordinates are clamped to this many metres, which keeps them inside the engine's range of 2^62 steps.
const REACH: f64 = 1e12;

pub(super) type GridPoint = IntPoint<i64>;
pub(super) type Ring = Vec<GridPoint>;

/// The nearest grid points, leaving out any point that is not finite.
pub(super) fn snap(ring: &[Point]) -> Ring {
    let steps = |metres: f64| (metres.clamp(-REACH, REACH) * STEPS_PER_METRE).round() as i64;
    let finite = ring.iter().filter(|point| point.is_finite());
    finite.map(|point| GridPoint::new(steps(point.x), steps(point.y))).collect()
}

/// Dividing gives the number nearest to the decimal; multiplying by 1e-6 would not.
pub(super) fn in_metres(point: GridPoint) -> Point {
    Point::new(point.x as f64 / STEPS_PER_METRE, point.y as f64 / STEPS_PER_METRE)
}

/// Applies `rule` to two sets of rings, each of which covers what it winds round anticlockwise.
pub(super) fn overlay(subject: &[Ring], clip: &[Ring], rule: OverlayRule) -> Vec<Polygon> {
    let options = IntOverlayOptions { preserve_output_collinear: true, ..IntOverlayOptions::ogc() };
    let mut engine = Overlay::from_subj_and_clip_custom(subject, clip, options, Solver::AUTO);
    let mut shapes = engine.overlay(rule, FillRule::Positive);
    shapes.retain(|rings| rings.first().is_some_and(has_width));
    shapes.iter_mut().for_each(|rings| rings.retain(has_width));

    // Where another ring touches a straight edge the corner must stay: in floating point, that ring would
    // otherwise poke through the edge or fall short of it.
    let mut points: Vec<GridPoint> = shapes.iter().flatten().flatten().copied().collect();
    points.sort_unstable();
    let shared: Vec<GridPoint> =
        points.array_windows().filter(|[one, other]| one == other).map(|pair| pair[0]).collect();
    let corners = |ring: &Ring| {
        let needed = |&index: &usize| bends_at(ring, index) || shared.binary_search(&ring[index]).is_ok();
        (0..ring.len()).filter(needed).map(|index| in_metres(ring[index])).collect()
    };
    shapes.iter().map(|rings| Polygon { rings: rings.iter().map(corners).collect() }).collect()
}

/// Whether the ring is on average wider than the specks and splinters that rounding leaves.
fn has_width(ring: &Ring) -> bool {
    let about_first =
        |point: &GridPoint| Point::new((point.x - ring[0].x) as f64, (point.y - ring[0].y) as f64);
    let edges = ring.iter().map(about_first).zip(ring.iter().cycle().skip(1).map(about_first));
    let (twice_area, perimeter) = edges.fold((0.0, 0.0), |(area, length), (from, to)| {
        (area + from.perp_dot(to), length + from.distance(to))
    });
    twice_area.abs() > NOISE * perimeter
}

fn bends_at(ring: &Ring, index: usize) -> bool {
    let (before, after) = (ring[(index + ring.len() - 1) % ring.len()], ring[(index + 1) % ring.len()]);
    (ring[index] - before).cross_product(after - ring[index]) != 0
}

/// Puts polygons on the grid one by one, reusing the engine's buffers.
pub(super) struct Grid {
    engine: Overlay<i64>,
}

impl Grid {
    pub(super) fn new() -> Self {
        Self { engine: Overlay::new(0) }
    }

    /// Rings that wind once, anticlockwise, round whatever is inside the first of `rings` and no other.
    pub(super) fn repair<'a>(&mut self, rings: impl IntoIterator<Item = &'a Vec<Point>>) -> Vec<Ring> {
        let mut rings = rings.into_iter();
        let mut untangled = rings.next().map_or_else(Vec::new, |ring| self.untangle(ring));
        let outline_count = untangled.len();
        untangled.extend(rings.flat_map(|ring| self.untangle(ring)));
        if untangled.len() == outline_count {
            return untangled;
        }
        weld(&mut untangled, NOISE);
        let (outline, holes) = untangled.split_at(outline_count);
        self.engine.clear();
        self.engine.add_source(outline, ShapeType::Subject);
        self.engine.add_source(holes, ShapeType::Clip);
        self.engine.overlay(OverlayRule::Difference, FillRule::Positive).into_iter().flatten().collect()
    }

    fn untangle(&mut self, ring: &[Point]) -> Vec<Ring> {
        let mut ring = snap(ring);
        ring.dedup();
        if ring.first() == ring.last() {
            ring.pop();
        }
        if ring.len() < 3 {
            return Vec::new();
        }
        match self.engine.simplify_contour(&ring, FillRule::NonZero) {
            Some(shapes) => shapes.into_iter().flatten().collect(),
            None => vec![ring],
        }
    }
}
