//! The walls of each layer, for casting rays.

use crowdsmith_geometry::{Bounds, Gap, Layers, Point, Segment, Spot, Wall, WallTree};

/// Keeps a ray that starts on a wall from being stopped by it, in metres.
const STEP_OFF: f64 = 1e-3;

/// The walls of each layer. Joins are open.
#[derive(Debug)]
pub struct Walls(Vec<WallTree>);

impl Walls {
    /// Indexes them.
    pub fn new(layers: &Layers) -> Self {
        let tree = |(polygons, layer): (&std::sync::Arc<[_]>, u32)| {
            let joins = layers.joins.iter().filter(|join| join.layers.contains(&layer));
            let open: Vec<_> = joins.flat_map(|join| [join.segment, join.segment.reversed()]).collect();
            WallTree::new(Wall::enclosing(polygons).filter(|wall| !open.contains(&wall.segment)))
        };
        Self(layers.polygons.iter().zip(0..).map(tree).collect())
    }

    /// The metres from a spot to the first wall along a unit vector, if that is within `range`.
    pub(super) fn reach(&self, from: Spot, way: Point, range: f64) -> Option<f64> {
        let ray = Segment::new(from.point, from.point + way * range);
        let distance = |wall: &Wall| {
            let (span, offset) = (wall.segment.span(), wall.segment.from - from.point);
            let [distance, share] = [span, way].map(|other| offset.perp_dot(other) / way.perp_dot(span));
            ((0.0..=1.0).contains(&share) && (STEP_OFF..=range).contains(&distance)).then_some(distance)
        };
        self.0.get(from.layer as usize)?.within(ray.bounds()).filter_map(distance).min_by(f64::total_cmp)
    }

    /// Whether no wall of either spot's layer stands between them.
    pub(super) fn sees(&self, eye: Spot, target: Spot) -> bool {
        [[eye, target], [target, eye]].into_iter().all(|[from, to]| {
            let (way, distance) = (to.point - from.point).normalize_and_length();
            self.reach(from, way, distance - STEP_OFF).is_none()
        })
    }

    /// The gaps narrower than `widest` near a part of a layer.
    pub(super) fn gaps_near(&self, layer: u32, bounds: Bounds, widest: f64) -> Vec<Gap> {
        let near: Vec<_> =
            self.0.get(layer as usize).iter().flat_map(|tree| tree.within(bounds.grown(widest))).collect();
        near.iter().flat_map(|wall| near.iter().filter_map(|other| wall.gap_to(other, widest))).collect()
    }
}
