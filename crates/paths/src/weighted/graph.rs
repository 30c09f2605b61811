//! Where a search may cross the edges. Links are left for the search to make as it needs them.

use std::ops::Range;

use crowdsmith_geometry::Point;

use super::PlanError;
use super::ground::{Ground, face_of, next, previous};

/// The most nodes of a graph. Each takes about 50 bytes during a search.
pub const MOST_NODES: usize = 1 << 24;

/// The least ε, which gives hundreds of points an edge and tens of thousands of links a triangle.
pub(super) const FINEST_EPSILON: f64 = 0.01;

/// Slivers would get points without end, so corners count as at least this blunt...
const LEAST_SINE: f64 = 0.2;
/// ...and the room round a vertex as at least this share of the edge.
const LEAST_ROOM: f64 = 0.01;

/// The vertices of the ground, and after them the points within its edges.
#[derive(Debug)]
pub(super) struct Graph {
    pub points: Vec<Point>,
    /// The edge that each node lies within, named by its leading half. Means nothing for a vertex.
    pub edges: Vec<u32>,
    /// Where each edge's nodes begin.
    starts: Vec<u32>,
    /// Pruning leaves vertices out.
    pub has_vertex: Vec<bool>,
}

impl Graph {
    /// The points of Aleksandrov, Lanthier, Maheshwari and Sack (1998), on the edges that are kept.
    pub fn steiner(ground: &Ground, epsilon: f64, is_kept: impl Fn(u32) -> bool) -> Result<Self, PlanError> {
        if !(FINEST_EPSILON..=0.5).contains(&epsilon) {
            return Err(PlanError::Epsilon(epsilon));
        }
        Self::new(ground, is_kept, |edge, shares| steiner_shares(ground, edge, epsilon, shares))
    }

    /// A few evenly spaced points an edge: enough to choose a way, whose bends are then refined.
    pub fn coarse(ground: &Ground) -> Result<Self, PlanError> {
        Self::new(
            ground,
            |_| true,
            |edge, shares| {
                let count = coarse_count(ground, edge);
                shares.extend((0..count).map(|index| (f64::from(index) + 0.5) / f64::from(count)));
            },
        )
    }

    fn new(
        ground: &Ground,
        is_kept: impl Fn(u32) -> bool,
        place: impl Fn(u32, &mut Vec<f64>),
    ) -> Result<Self, PlanError> {
        let mut points = ground.vertices().to_vec();
        let (mut edges, mut has_vertex) = (vec![0; points.len()], vec![false; points.len()]);
        let (mut starts, mut shares) = (vec![points.len() as u32], Vec::new());
        for edge in ground.edges() {
            if ground.leading(edge) == edge && is_kept(edge) {
                has_vertex[ground.origin(edge) as usize] = true;
                has_vertex[ground.origin(next(edge)) as usize] = true;
                // No best path bends in the middle of a wall.
                if let Some(twin) = ground.twin(edge) {
                    // The two sides of a join have nodes of their own, at the same places.
                    place(edge.min(twin), &mut shares);
                    if twin < edge {
                        shares.reverse();
                    }
                    let segment = ground.segment(edge.min(twin));
                    points.extend(shares.drain(..).map(|share| segment.at(share)));
                    edges.resize(points.len(), edge);
                }
                if points.len() > MOST_NODES {
                    return Err(PlanError::TooManyNodes);
                }
            }
            starts.push(points.len() as u32);
        }
        Ok(Self { points, edges, starts, has_vertex })
    }

    /// The nodes within an edge, in the direction of its leading half, which must be the one given.
    #[inline]
    pub fn within(&self, edge: u32) -> Range<u32> {
        self.starts[edge as usize]..self.starts[edge as usize + 1]
    }
}

/// Borders get more points than edges within a region, which paths cross without bending.
fn coarse_count(ground: &Ground, edge: u32) -> u32 {
    let twin = ground.twin(edge).unwrap_or(edge);
    let segment = ground.segment(edge);
    let height =
        |half: u32| ground.segment(half).side(ground.segment(previous(half)).from) / segment.length();
    let slenderness = segment.length() / height(edge).max(height(twin));
    let is_border =
        ground.inner_twin(edge).is_none() || ground.weight(face_of(edge)) != ground.weight(face_of(twin));
    if is_border { (2.0 * slenderness).clamp(3.0, 8.0) as u32 } else { slenderness.clamp(2.0, 4.0) as u32 }
}

/// Points spread out geometrically from each end, up to where their spacings match.
fn steiner_shares(ground: &Ground, edge: u32, epsilon: f64, shares: &mut Vec<f64>) {
    let (twin, length) = (ground.twin(edge), ground.segment(edge).length());
    let sine = |corner: u32| {
        let one = ground.segment(corner).span().normalize_or_zero();
        let other = -ground.segment(previous(corner)).span().normalize_or_zero();
        if one.dot(other) > 0.0 { one.perp_dot(other).max(LEAST_SINE) } else { 1.0 }
    };
    let end = |corner: u32, opposite: Option<u32>| {
        let point = ground.segment(corner).from;
        let outline =
            ground.fan(ground.origin(corner)).map(|spoke| ground.segment(next(spoke)).distance(point));
        let room = (outline.fold(length, f64::min) / length).max(LEAST_ROOM);
        (epsilon * room, epsilon * sine(corner).min(opposite.map_or(1.0, sine)))
    };
    let (near, far) = (end(edge, twin.map(next)), end(next(edge), twin));
    let meeting = far.1 / (near.1 + far.1);
    let spread = |(first, growth): (f64, f64), limit: f64| {
        std::iter::successors(Some(first), move |share| Some(share * (1.0 + growth)))
            .take_while(move |&share| share < limit)
    };
    shares.extend(spread(near, meeting));
    let middle = shares.len();
    shares.extend(spread(far, 1.0 - meeting).map(|share| 1.0 - share));
    shares[middle..].reverse();
    if shares.is_empty() {
        shares.push(meeting);
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use crowdsmith_geometry::{Layers, Polygon};

    use super::super::ground::Base;
    use super::*;
    use crate::Surface;

    #[test]
    fn steiner_points_spread_out_from_both_ends() {
        let corners = vec![Point::ZERO, Point::new(10.0, 0.0), Point::new(5.0, 75_f64.sqrt())];
        let surface = Arc::new(Surface::new(&Layers::flat([Polygon::new(corners)]), &[]));
        let ground = Ground::new(Arc::new(Base { surface, join_numbers: Vec::new() }), &[]);
        let mut shares = Vec::new();
        steiner_shares(&ground, 0, 0.1, &mut shares);
        assert_eq!((shares.len(), shares.partition_point(|&share| share < 0.5)), (44, 22));
        for (index, metres) in [0.8660, 0.9410, 1.0225].into_iter().enumerate() {
            assert!((10.0 * shares[index] - metres).abs() < 1e-4);
            assert!((10.0 * (1.0 - shares[43 - index]) - metres).abs() < 1e-4);
        }
    }
}
