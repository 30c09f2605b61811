//! What every planner is asked, and what it answers.

use crowdsmith_geometry::{Point, Spot};

/// For each join, whether it is shut from its first layer to its second, and whether it is shut the way back.
/// Joins past the end of the list are open.
pub type Shut = [[bool; 2]];

/// A request for a path.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Query<'a> {
    /// Where the path starts.
    pub from: Spot,
    /// Where it ends.
    pub to: Spot,
    /// How far it keeps from walls, in metres.
    pub radius: f64,
    /// The cost of a metre on each kind of ground. Kinds past the end cost 1, and infinity is impassable.
    pub weights: &'a [f64],
    /// The joins that may not be crossed.
    pub shut: &'a Shut,
}

impl Query<'_> {
    /// A query for a point that minds no ground and may cross every join.
    pub fn new(from: Spot, to: Spot) -> Self {
        Self { from, to, radius: 0.0, weights: &[], shut: &[] }
    }

    /// The cost of a metre on this kind of ground.
    #[inline]
    pub fn weight(&self, kind: u32) -> f64 {
        weight(self.weights, kind)
    }
}

#[inline]
pub(crate) fn weight(weights: &[f64], kind: u32) -> f64 {
    weights.get(kind as usize).copied().unwrap_or(1.0)
}

/// A polyline over the layers, with a point on each join that it crosses.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Path {
    /// Its points. The leg that starts at a spot lies on that spot's layer.
    pub spots: Vec<Spot>,
    /// Its length in the plan, in metres.
    pub length: f64,
    /// The sum of length times weight.
    pub cost: f64,
}

impl Path {
    /// Its points in the plan.
    pub fn points(&self) -> impl Iterator<Item = Point> + '_ {
        self.spots.iter().map(|spot| spot.point)
    }
}
