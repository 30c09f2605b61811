//! Helbing and Molnár, "Social force model for pedestrian dynamics" (1995).

use glam::Vec2;

use crate::parameters::parameters;
use crate::{HASTE, Neighbour, STEP, Situation, nearest_points};

/// Walls together hold someone back by at most this share of what drives them. At full strength the posts of a door
/// less than a metre wide would stop a lone walker for good.
const WALL_BRAKING: f32 = 0.5;

/// The potential's ellipse is never taken to be slimmer than this, in metres, since its gradient has no limit there.
const SLIMMEST: f32 = 0.01;

parameters! {
    /// People are drawn to their preferred velocity, and repelled by each other and by walls.
    SocialForce {
        /// How far they look, in metres.
        range = 4.0, 1.0..=20.0;
        /// How many of the nearest they heed.
        neighbours = 16.0, 1..=64;
        /// The seconds that a change of velocity takes.
        relaxation = 0.5, 0.1..=5.0;
        /// Of a person's potential, in m²/s².
        strength = 2.1, 0.0..=100.0;
        /// The metres over which it falls by a factor e.
        falloff = 0.3, 0.05..=5.0;
        /// It is stretched over where the person will walk in this many seconds. With 2, counterflows reel about.
        step_time = 0.5, 0.0..=5.0;
        /// Of a wall's potential, in m²/s².
        wall_strength = 10.0, 0.0..=100.0;
        /// The metres over which that falls by a factor e.
        wall_falloff = 0.2, 0.05..=5.0;
        /// The width of their view, in degrees.
        field_of_view = 200.0, 20.0..=360.0;
        /// The weight of what is outside it.
        unseen_weight = 0.5, 0.0..=1.0;
    }
}

impl SocialForce {
    /// The gradient of a neighbour's elliptical potential, in m/s².
    fn repulsion(&self, other: &Neighbour) -> Vec2 {
        let stride = other.velocity * self.step_time;
        let (from_now, from_next) = (-other.offset, -other.offset - stride);
        let sum = from_now.length() + from_next.length();
        let minor = (0.5 * (sum * sum - stride.length_squared()).max(0.0).sqrt()).max(SLIMMEST);
        let slope = (from_now.normalize_or_zero() + from_next.normalize_or_zero()) * (sum / (4.0 * minor));
        slope * (self.strength / self.falloff * libm::expf(-minor / self.falloff))
    }

    /// The velocity a step later.
    pub fn velocity(&self, situation: &Situation) -> Vec2 {
        let Situation { preferred, velocity, .. } = *situation;
        let (ahead, edge) =
            (preferred.normalize_or_zero(), libm::cosf(self.field_of_view.to_radians() / 2.0));
        let mut force = situation.attraction - preferred * situation.braking;
        for other in situation.neighbours {
            let repulsion = self.repulsion(other);
            let is_seen = ahead.dot(-repulsion) >= repulsion.length() * edge;
            force += repulsion * if is_seen { 1.0 } else { self.unseen_weight };
        }
        let from_wall = |point: Vec2| {
            let size =
                self.wall_strength / self.wall_falloff * libm::expf(-point.length() / self.wall_falloff);
            -point.normalize_or_zero() * size
        };
        let walls: Vec2 = nearest_points(situation.walls, 10.0 * self.wall_falloff).map(from_wall).sum();
        let excess = -walls.dot(ahead) - WALL_BRAKING * preferred.length() / self.relaxation;
        force += walls + ahead * excess.max(0.0);
        (velocity + ((preferred - velocity) / self.relaxation + force) * STEP)
            .clamp_length_max(HASTE * situation.free_speed)
    }
}
