//! The figures by which runs are compared.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::rounded;

/// How smoothly a run went, from time 0. A mean of nothing is `None`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Metrics {
    /// How often two people who were apart stepped more than 1 cm into each other.
    pub collisions: u64,
    /// The mean seconds from appearing to leaving, of those who left.
    pub travel_time: Option<f64>,
    /// The most seconds that one of them took.
    pub longest_travel_time: Option<f64>,
    /// The mean metres that they went, in plan.
    pub distance: Option<f64>,
    /// The mean rate at which a person's kinetic energy rose or fell, in W/kg. Stopping and starting raises it.
    pub energy: Option<f64>,
    /// When the first deadlock began, in seconds: 30 s in which nobody left, and nobody on their way got 2 m on.
    pub deadlock: Option<f64>,
    /// Of all groups of two or more.
    pub groups: Option<GroupMetrics>,
    /// The same by the number of members.
    pub groups_by_size: BTreeMap<u32, GroupMetrics>,
}

/// How well groups kept together: each figure is the share of a group's time, from 0 to 1, as a mean over groups.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct GroupMetrics {
    /// The number of groups.
    pub count: u64,
    /// The last member was within sight of the leader.
    pub coherence: f64,
    /// Each member was near another, and the two could see each other.
    pub partial_sociality: f64,
    /// Besides, all could see each other.
    pub total_sociality: f64,
}

impl Metrics {
    pub(super) fn rounded(mut self) -> Self {
        let means =
            [&mut self.travel_time, &mut self.longest_travel_time, &mut self.distance, &mut self.energy];
        let groups = self.groups.iter_mut().chain(self.groups_by_size.values_mut());
        let shares =
            groups.flat_map(|of| [&mut of.coherence, &mut of.partial_sociality, &mut of.total_sociality]);
        means.into_iter().flatten().chain(shares).for_each(|value| *value = rounded(*value));
        self
    }
}
