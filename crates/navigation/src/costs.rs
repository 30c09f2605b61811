//! What a route map takes into account besides distance.

use std::sync::Arc;

use crowdsmith_geometry::{Edge, Point};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::{Feature, Key};

/// A gap must be this much wider than a body to count as a way, since nobody hits an exact fit.
pub const SQUEEZE_MARGIN: f64 = 0.02;

/// A one-way or two-way pull along a straight strip of ground.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Lane {
    /// A point of its centre line.
    pub start: Point,
    /// Its width in metres.
    pub width: f64,
    /// The unit direction of the strip.
    pub direction: Point,
    /// The cost of a metre in that direction.
    pub along: f64,
    /// The cost of a metre against it. A metre across always costs one.
    pub against: f64,
}

/// Values for areas that may overlap. Where they do, the one given last holds.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Ranked<T>(FxHashMap<Key, (usize, T)>);

impl<T> Default for Ranked<T> {
    fn default() -> Self {
        Self(FxHashMap::default())
    }
}

impl<T> FromIterator<(Key, T)> for Ranked<T> {
    fn from_iter<I: IntoIterator<Item = (Key, T)>>(values: I) -> Self {
        Self(values.into_iter().enumerate().map(|(rank, (key, value))| (key, (rank, value))).collect())
    }
}

impl<T: Copy> Ranked<T> {
    /// The areas with their values, in the order in which they were given.
    pub fn in_order(&self) -> Vec<(Key, T)> {
        let mut entries = Vec::from_iter(&self.0);
        entries.sort_unstable_by_key(|(_, (rank, _))| *rank);
        entries.into_iter().map(|(&key, &(_, value))| (key, value)).collect()
    }

    /// The area that holds among these features, with its value.
    pub fn topmost(&self, features: &[Feature]) -> Option<(Key, T)> {
        let entries = features.iter().filter_map(|feature| self.0.get_key_value(&feature.area()?));
        entries.max_by_key(|(_, (rank, _))| *rank).map(|(&key, &(_, value))| (key, value))
    }
}

/// Everything that decides which way is best. Areas that it does not mention are plain ground.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Costs {
    /// The body's radius in metres. Narrower gaps are shut.
    pub radius: f64,
    /// The barriers that are shut, in rising order.
    pub closed: Vec<Key>,
    /// The cost of a metre in each region.
    pub terrain: Arc<Ranked<f64>>,
    /// The strips that pull people along.
    pub lanes: Arc<Ranked<Lane>>,
    /// Extra cost, in metres, for leaving a triangle by an edge.
    pub tolls: Vec<(Edge, f64)>,
}

impl Costs {
    pub(crate) fn blocks(&self, features: &[Feature]) -> bool {
        let is_closed = |key: &Key| self.closed.binary_search(key).is_ok();
        features.iter().any(|feature| match feature {
            Feature::Area(key) => is_closed(key),
            Feature::Gap(gap) => gap.stops(self.radius) && gap.barriers.iter().flatten().all(is_closed),
        })
    }

    pub(crate) fn zone(&self, features: &[Feature]) -> Zone {
        Zone {
            weight: self.terrain.topmost(features).map_or(1.0, |(_, weight)| weight),
            lane: self.lanes.topmost(features).map(|(_, lane)| lane),
        }
    }
}

/// Ground on which a straight line is the cheapest way between any two points.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Zone {
    pub weight: f64,
    pub lane: Option<Lane>,
}

impl Zone {
    /// The cost of a move. In a lane, equal costs lie on two half ellipses, which keeps the measure convex.
    #[inline]
    pub fn cost(&self, step: Point) -> f64 {
        let Some(lane) = self.lane else { return self.weight * step.length() };
        let forward = lane.direction.dot(step);
        let scaled = forward * if forward > 0.0 { lane.along } else { lane.against };
        self.weight * Point::new(scaled, lane.direction.perp_dot(step)).length()
    }

    /// The least that a metre can cost.
    #[inline]
    pub fn cheapest(&self) -> f64 {
        self.weight * self.lane.map_or(1.0, |lane| lane.along.min(lane.against).min(1.0))
    }
}
