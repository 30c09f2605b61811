//! Where a search may cross the edges, and the default planner's choice of those places.

use std::ops::Range;

use crowdsmith_geometry::{Point, Segment};

use super::Trip;
use super::ground::{Ground, face_of, previous};

/// Points are at most this share of the trip apart, so that short trips are planned as well as long ones...
const SPACING: f64 = 1.0 / 24.0;
/// ...up to this many on an edge.
const MOST_ON_AN_EDGE: f64 = 24.0;

/// The points within edges. The vertices come before them in the numbering, and then the goal.
pub(super) trait Nodes {
    /// The nodes within an edge, in the direction of its leading half, which must be the one given.
    fn within(&mut self, edge: u32) -> Range<u32>;
    /// Where each point lies, and the leading half of its edge.
    fn places(&self) -> &[(Point, u32)];
    /// Pruning leaves vertices out.
    fn has_vertex(&self, vertex: u32) -> bool;
}

pub(super) fn first_node(ground: &Ground) -> u32 {
    ground.vertices().len() as u32 + 1
}

/// Adds points at shares of an edge. Both sides of a join get theirs at the same places.
pub(super) fn place(
    ground: &Ground,
    edge: u32,
    twin: u32,
    shares: impl Iterator<Item = f64>,
    places: &mut Vec<(Point, u32)>,
) {
    let (segment, known) = (ground.segment(edge.min(twin)), places.len());
    places.extend(shares.map(|share| (segment.at(share), edge)));
    if twin < edge {
        places[known..].reverse();
    }
}

/// The memory of [`Sparse`].
#[derive(Debug, Default)]
pub(super) struct Placed {
    places: Vec<(Point, u32)>,
    /// By leading half. Empty until the search reaches the edge.
    ranges: Vec<Range<u32>>,
}

/// A few evenly spaced points an edge, placed when the search first reaches it.
pub(super) struct Sparse<'a> {
    ground: &'a Ground,
    trip: Segment,
    placed: &'a mut Placed,
}

impl<'a> Sparse<'a> {
    pub fn new(ground: &'a Ground, trip: &Trip, placed: &'a mut Placed) -> Self {
        placed.places.drain(..).for_each(|(_, edge)| placed.ranges[edge as usize] = 0..0);
        placed.ranges.resize(placed.ranges.len().max(ground.edges().len()), 0..0);
        Self { ground, trip: Segment::new(trip.from.point, trip.to.point), placed }
    }

    fn fill(&mut self, edge: u32) {
        // No best path bends in the middle of a wall.
        let Some(twin) = self.ground.twin(edge) else { return };
        let count = self.count(edge.min(twin), edge.max(twin));
        let first = first_node(self.ground) + self.placed.places.len() as u32;
        let shares = (0..count).map(|index| (f64::from(index) + 0.5) / f64::from(count));
        place(self.ground, edge, twin, shares, &mut self.placed.places);
        self.placed.ranges[edge as usize] = first..first + count;
    }

    /// Borders get more points than edges within a region, which paths cross without bending.
    fn count(&self, edge: u32, twin: u32) -> u32 {
        let (ground, segment) = (self.ground, self.ground.segment(edge));
        let doubled_area = |half: u32| ground.segment(half).side(ground.segment(previous(half)).from);
        let slenderness = segment.span().length_squared() / doubled_area(edge).max(doubled_area(twin));
        let is_border =
            ground.inner_twin(edge).is_none() || ground.weight(face_of(edge)) != ground.weight(face_of(twin));
        let least = if is_border { (2.0 * slenderness).clamp(3.0, 8.0) } else { slenderness.clamp(2.0, 4.0) };
        let way = self.trip.length().max(segment.distance(self.trip.from) + segment.distance(self.trip.to));
        (segment.length() / (SPACING * way)).min(MOST_ON_AN_EDGE).max(least) as u32
    }
}

impl Nodes for Sparse<'_> {
    #[inline]
    fn within(&mut self, edge: u32) -> Range<u32> {
        if self.placed.ranges[edge as usize].is_empty() {
            self.fill(edge);
        }
        self.placed.ranges[edge as usize].clone()
    }

    #[inline]
    fn places(&self) -> &[(Point, u32)] {
        &self.placed.places
    }

    #[inline]
    fn has_vertex(&self, _: u32) -> bool {
        true
    }
}
