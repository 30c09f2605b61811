//! The points of the Steiner-point method. Links are left for the search to make as it needs them.

use std::ops::Range;

use crowdsmith_geometry::Point;

use super::PlanError;
use super::ground::{Ground, next, previous};
use super::nodes::{Nodes, first_node, place};

/// The most nodes of a graph. Each takes about 50 bytes during a search.
pub const MOST_NODES: usize = 1 << 24;

/// The least ε, which gives hundreds of points an edge and tens of thousands of links a triangle.
pub(super) const FINEST_EPSILON: f64 = 0.01;

/// Slivers would get points without end, so corners count as at least this blunt...
const LEAST_SINE: f64 = 0.2;
/// ...and the room round a vertex as at least this share of the edge.
const LEAST_ROOM: f64 = 0.01;

/// The points of Aleksandrov, Lanthier, Maheshwari and Sack (1998).
#[derive(Debug)]
pub(super) struct Graph {
    places: Vec<(Point, u32)>,
    /// Where each edge's nodes begin.
    starts: Vec<u32>,
    has_vertex: Vec<bool>,
}

impl Graph {
    pub fn steiner(ground: &Ground, epsilon: f64, is_kept: impl Fn(u32) -> bool) -> Result<Self, PlanError> {
        if !(FINEST_EPSILON..=0.5).contains(&epsilon) {
            return Err(PlanError::Epsilon(epsilon));
        }
        let (mut places, mut has_vertex) = (Vec::new(), vec![false; ground.vertices().len()]);
        let (mut starts, mut shares) = (vec![first_node(ground)], Vec::new());
        for edge in ground.edges() {
            if ground.leading(edge) == edge && is_kept(edge) {
                has_vertex[ground.origin(edge) as usize] = true;
                has_vertex[ground.origin(next(edge)) as usize] = true;
                // No best path bends in the middle of a wall.
                if let Some(twin) = ground.twin(edge) {
                    steiner_shares(ground, edge.min(twin), epsilon, &mut shares);
                    place(ground, edge, twin, shares.drain(..), &mut places);
                }
                if places.len() > MOST_NODES {
                    return Err(PlanError::TooManyNodes);
                }
            }
            starts.push(starts[0] + places.len() as u32);
        }
        Ok(Self { places, starts, has_vertex })
    }
}

impl Nodes for &Graph {
    #[inline]
    fn within(&mut self, edge: u32) -> Range<u32> {
        self.starts[edge as usize]..self.starts[edge as usize + 1]
    }

    #[inline]
    fn places(&self) -> &[(Point, u32)] {
        &self.places
    }

    #[inline]
    fn has_vertex(&self, vertex: u32) -> bool {
        self.has_vertex[vertex as usize]
    }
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
