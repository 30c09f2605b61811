//! Repair of polygons, and their unions, differences and intersections.
//!
//! Everything is worked out in whole micrometres, so typed coordinates come back as typed, map-sized ones
//! lose nothing, and every platform gives the same bits.
//!
//! An input stands for its outline minus its holes. Rings may run either way, repeat points and cross or
//! overlap themselves: whatever a ring winds round is inside it. Results are clean: valid by the OGC's rules,
//! with the inside on the left of every edge, and no corner on a straight line except where rings touch.
//! Gaps and pieces only a few micrometres wide are taken for rounding noise, and vanish.

mod grid;
mod offset;
mod thin;
mod weld;

use i_overlay::core::overlay_rule::OverlayRule;

use self::grid::{Grid, Ring};
pub use self::offset::{offset, stroke};
use crate::Polygon;

/// Everything that is inside any of the polygons.
pub fn union<'a>(polygons: impl IntoIterator<Item = &'a Polygon>) -> Vec<Polygon> {
    combine(repaired(polygons), Vec::new(), OverlayRule::Subject)
}

/// Everything that is inside one of `kept` and none of `removed`.
pub fn difference(kept: &[Polygon], removed: &[Polygon]) -> Vec<Polygon> {
    combine(repaired(kept), repaired(removed), OverlayRule::Difference)
}

/// Everything that is inside both one of `some` and one of `others`.
pub fn intersection(some: &[Polygon], others: &[Polygon]) -> Vec<Polygon> {
    combine(repaired(some), repaired(others), OverlayRule::Intersect)
}

/// The union of `walkable` minus `obstacles`.
///
/// Unlike in [`difference`], an obstacle or a hole stays a wall however thin it is: the parts that have
/// next to no width are given 0.2 mm.
pub fn free_space<'a, 'b>(
    walkable: impl IntoIterator<Item = &'a Polygon>,
    obstacles: impl IntoIterator<Item = &'b Polygon>,
) -> Vec<Polygon> {
    let mut grid = Grid::new();
    let (mut ground, mut solid) = (Vec::new(), Vec::new());
    for polygon in walkable {
        let holes = polygon.rings.iter().skip(1);
        let hairs: Vec<_> = holes.flat_map(|hole| thin::hairs(std::slice::from_ref(hole))).collect();
        ground.extend(grid.repair(polygon.rings.iter().chain(&hairs)));
    }
    for polygon in obstacles {
        solid.extend(grid.repair(&polygon.rings));
        for hair in thin::hairs(&polygon.rings) {
            solid.extend(grid.repair([&hair]));
        }
    }
    combine(ground, solid, OverlayRule::Difference)
}

/// Makes polygons that come within `gap` metres of each other touch, while each stays a polygon of its own.
///
/// A corner moves onto a neighbour's corner, or the neighbour's edge bends to meet it. Nothing is repaired.
pub fn close_cracks<'a>(polygons: impl IntoIterator<Item = &'a mut Polygon>, gap: f64) {
    let originals: Vec<_> = polygons.into_iter().flat_map(|polygon| &mut polygon.rings).collect();
    let mut rings: Vec<Ring> = originals.iter().map(|ring| grid::snap(ring)).collect();
    weld::weld(&mut rings, gap.max(0.0) * grid::STEPS_PER_METRE);
    for (original, mut ring) in originals.into_iter().zip(rings) {
        ring.dedup();
        *original = ring.into_iter().map(grid::in_metres).collect();
    }
}

fn repaired<'a>(polygons: impl IntoIterator<Item = &'a Polygon>) -> Vec<Ring> {
    let mut grid = Grid::new();
    polygons.into_iter().flat_map(|polygon| grid.repair(&polygon.rings)).collect()
}

fn combine(mut rings: Vec<Ring>, clip: Vec<Ring>, rule: OverlayRule) -> Vec<Polygon> {
    let subject_count = rings.len();
    rings.extend(clip);
    weld::weld(&mut rings, weld::NOISE);
    let (subject, clip) = rings.split_at(subject_count);
    grid::overlay(subject, clip, rule)
}
