//! The figures by which runs are compared.

use crowdsmith_engine::GroupMetrics as OfSize;

use crate::{GroupMetrics, Metrics, Simulation};

impl Simulation {
    /// Collisions, travel, energy, deadlock and the sociality of groups, from time 0 until now.
    pub fn metrics(&self) -> Metrics {
        let (measures, mut metrics) = (self.engine.measures(), Metrics::default());
        (metrics.collisions, metrics.deadlock) = (measures.collisions, measures.deadlock);
        (metrics.travel_time, metrics.longest_travel_time) =
            (measures.travel_time, measures.longest_travel_time);
        (metrics.distance, metrics.energy) = (measures.distance, measures.energy);
        let sizes = self.engine.group_metrics();
        metrics.groups = sociality(&sizes);
        let of_size = |size: &[OfSize]| Some((size[0].size, sociality(size)?));
        metrics.groups_by_size = sizes.chunks(1).filter_map(of_size).collect();
        metrics
    }
}

/// The mean over the groups of some sizes.
fn sociality(sizes: &[OfSize]) -> Option<GroupMetrics> {
    let mut all = GroupMetrics::default();
    all.count = sizes.iter().map(|size| size.groups).sum();
    [all.coherence, all.partial_sociality, all.total_sociality] = OfSize::mean_shares(sizes)?;
    Some(all)
}
