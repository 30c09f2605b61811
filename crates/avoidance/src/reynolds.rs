//! Reynolds, "Steering behaviors for autonomous characters" (1999): a point mass with a limited force, steered by
//! seeking, unaligned collision avoidance, containment and the three rules of flocking.

use glam::Vec2;

use crate::collision::{Bundle, LANES};
use crate::parameters::parameters;
use crate::{Neighbour, STEP, Situation};

/// Seeking asks for the whole change of velocity within this many seconds.
const SEEKING_TIME: f32 = 0.3;

/// The metres between two bodies that count as a near miss.
const MARGIN: f32 = 0.15;

/// Walls are probed for this many seconds ahead.
const PROBE_TIME: f32 = 0.5;

parameters! {
    /// People blend simple urges into one steering force of limited size.
    Reynolds {
        /// How far they look, in metres.
        range = 5.0, 1.0..=20.0;
        /// How many of the nearest they heed.
        neighbours = 10.0, 1..=64;
        /// The most that they accelerate, in m/s².
        max_force = 3.0, 0.1..=50.0;
        /// The seconds for which they foresee collisions.
        time_horizon = 2.0, 0.1..=20.0;
        /// The weight of steering away from the soonest collision.
        avoidance = 0.6, 0.0..=10.0;
        /// The weight of keeping apart.
        separation = 0.5, 0.0..=10.0;
        /// The metres between bodies within which they do.
        separation_range = 0.4, 0.01..=5.0;
        /// The weight of heading for the middle of those who go their way.
        cohesion = 0.0, 0.0..=10.0;
        /// The weight of matching the velocity of those who go their way.
        alignment = 0.0, 0.0..=10.0;
    }
}

impl Reynolds {
    /// The unit direction sideways from where the soonest threat will be at its nearest.
    fn evasion(&self, situation: &Situation) -> Option<Vec2> {
        let approach = |other: &Neighbour| {
            let closing = situation.velocity - other.velocity;
            let time = other.offset.dot(closing) / closing.length_squared();
            let miss = other.offset - closing * time;
            let is_threat = miss.length() < situation.radius + other.radius + MARGIN;
            (time > 0.0 && time < self.time_horizon && is_threat).then_some((time, miss))
        };
        let (_, miss) = situation
            .neighbours
            .iter()
            .filter_map(approach)
            .min_by(|one, other| one.0.total_cmp(&other.0))?;
        let left = situation.preferred.try_normalize()?.perp();
        Some(if miss.dot(left) >= 0.0 { -left } else { left })
    }

    /// The part across their course of the normal of the first wall that a probe ahead meets.
    fn containment(situation: &Situation) -> Option<Vec2> {
        let (mut probe, mut first) = (Bundle::new([situation.velocity; LANES]), None);
        for wall in situation.walls_in_the_way() {
            let before = probe.time[0];
            probe.meet_wall(wall, situation.radius, PROBE_TIME);
            first = if probe.time[0] < before { Some(wall) } else { first };
        }
        let centre = situation.velocity * probe.time[0];
        let normal = (centre - first?.nearest(centre)).normalize_or_zero();
        Some(normal.reject_from_normalized(situation.velocity.normalize_or_zero()))
    }

    /// Separation, cohesion and alignment, weighted.
    fn flocking(&self, situation: &Situation) -> Vec2 {
        let (mut apart, mut middle, mut drift, mut mates) = (Vec2::ZERO, Vec2::ZERO, Vec2::ZERO, 0.0_f32);
        for other in situation.neighbours {
            let squared = other.offset.length_squared().max(1e-6);
            let touching = situation.radius + other.radius;
            if squared.sqrt() < touching + self.separation_range {
                apart -= other.offset * (touching / squared);
            }
            if other.velocity.dot(situation.preferred) > 0.0 {
                (middle, drift, mates) =
                    (middle + other.offset, drift + other.velocity - situation.velocity, mates + 1.0);
            }
        }
        apart * self.separation
            + middle.normalize_or_zero() * self.cohesion
            + drift * (self.alignment / (mates.max(1.0) * situation.free_speed.max(0.1)))
    }

    /// The velocity a step later.
    pub fn velocity(&self, situation: &Situation) -> Vec2 {
        let Situation { preferred, velocity, .. } = *situation;
        let seeking = ((preferred - velocity) / SEEKING_TIME).clamp_length_max(self.max_force);
        let urges = self.evasion(situation).unwrap_or_default() * self.avoidance
            + Self::containment(situation).unwrap_or_default()
            + self.flocking(situation);
        let force = (seeking + urges * self.max_force).clamp_length_max(self.max_force);
        (velocity + force * STEP).clamp_length_max(situation.free_speed.max(preferred.length()))
    }
}
