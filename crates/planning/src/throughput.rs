//! How many people a metre of width carries without a queue.

use crowdsmith_scene::ResolvedProfile;

/// What the default walking model leaves beside a body and before it at a standstill, in metres.
const MARGIN: f64 = 0.08;
const STANDSTILL_GAP: f64 = 0.17;

/// The share of their time gap that people keep to someone who is walking on.
const GAP_KEPT: f64 = 0.58;

/// The share of the places in perfect rows that can be filled before queues form. `docs/filling.md` has the runs.
const FILLED: f64 = 0.5;

/// The speeds over which a profile is averaged.
const SPEEDS: u32 = 32;

/// The width that somebody takes up times the time for which they do, in metre-seconds, at `speed` m/s.
///
/// Its inverse is the flow of such people through a metre of width.
pub fn room_needed(profile: &ResolvedProfile, speed: f64) -> f64 {
    let diameter = 2.0 * profile.radius;
    let headway = (diameter + STANDSTILL_GAP) / speed + GAP_KEPT * profile.time_gap;
    (diameter + MARGIN) * headway / FILLED
}

/// Profiles, each with its share of the people. The shares add up to 1.
#[derive(Clone, Debug, Default)]
pub(crate) struct Population(pub Vec<(ResolvedProfile, f64)>);

impl Population {
    pub fn mean(&self, value: impl Fn(&ResolvedProfile) -> f64) -> f64 {
        self.0.iter().map(|(profile, share)| share * value(profile)).sum()
    }

    /// In persons/(m s), where `speed` gives a profile's speed at a quantile.
    pub fn flow_at(&self, speed: impl Fn(&ResolvedProfile, f64) -> f64) -> f64 {
        let quantiles = (0..SPEEDS).map(|index| (f64::from(index) + 0.5) / f64::from(SPEEDS));
        let room = |quantile| self.mean(|profile| room_needed(profile, speed(profile, quantile)));
        f64::from(SPEEDS) / quantiles.map(room).sum::<f64>()
    }

    /// The same on level ground.
    pub fn flow(&self) -> f64 {
        self.flow_at(|profile, quantile| profile.speed.quantile(quantile))
    }
}
