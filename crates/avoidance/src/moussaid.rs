//! The vision-based model of Moussaïd, Helbing and Theraulaz, "How simple rules determine pedestrian behavior and
//! crowd disasters" (2011), with the cosine cap of Jaklin, "On weighted regions and social crowds" (2016).

use glam::Vec2;

use crate::collision::{Bundle, fan, next_lanes};
use crate::parameters::parameters;
use crate::{STEP, Situation};

/// Contacts are too stiff for a whole step, so it is taken in this many parts.
pub const SUBSTEPS: usize = 5;

/// In seconds.
pub const SUBSTEP: f32 = STEP / SUBSTEPS as f32;

/// Kilograms for each metre of radius.
const MASS_BY_RADIUS: f32 = 320.0;

parameters! {
    /// People take the heading that gets them nearest to their goal before a collision, and push when they touch.
    Moussaid {
        /// How far they look, in metres.
        range = 10.0, 1.0..=20.0;
        /// How many of the nearest they heed.
        neighbours = 24.0, 1..=64;
        /// The width of their view, in degrees.
        field_of_view = 180.0, 20.0..=180.0;
        /// The degrees between the headings that they try.
        ray_spacing = 2.0, 0.5..=30.0;
        /// The seconds that they keep to a collision, and that a change of velocity takes.
        relaxation = 0.5, 0.1..=5.0;
        /// Of a body, in N/m.
        stiffness = 5000.0, 0.0..=20_000.0;
        /// With 1, a heading is followed no further than its nearest approach to the goal.
        cosine_cap = 1.0, 0..=1;
    }
}

/// What moves a soft body through one step.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Drive {
    /// The velocity that they settle at without contacts, in m/s.
    pub settled: Vec2,
    /// The share of the difference from it that is left after a substep.
    decay: f32,
    /// The acceleration for each metre of overlap, in 1/s².
    pub springiness: f32,
}

impl Drive {
    /// The velocity a substep later. `overlap` sums the depths of all contacts, each pointing away from its cause.
    #[inline]
    pub fn advance(&self, velocity: Vec2, overlap: Vec2) -> Vec2 {
        self.settled + (velocity - self.settled) * self.decay + overlap * (self.springiness * SUBSTEP)
    }
}

impl Moussaid {
    /// The squared distance left to the goal after `free` metres on a heading with this cosine to it.
    #[inline]
    pub fn squared_cost(&self, free: f32, cosine: f32) -> f32 {
        let walked = free.min(if self.cosine_cap > 0.0 { self.range * cosine.max(0.0) } else { self.range });
        self.range * self.range + walked * (walked - 2.0 * self.range * cosine)
    }

    /// The velocity that the two heuristics choose.
    pub fn desired(&self, situation: &Situation) -> Vec2 {
        let Situation { preferred, radius, .. } = *situation;
        let speed = preferred.length();
        if speed < 1e-3 {
            return Vec2::ZERO;
        }
        let mut turns = fan(self.ray_spacing.to_radians(), self.field_of_view.to_radians() / 2.0);
        let (mut least, mut desired) = (f32::INFINITY, Vec2::ZERO);
        // Turns only widen, so once even a free run could not be better, none of the rest can.
        while let Some(turns) = next_lanes(&mut turns)
            .filter(|turns| (self.range * turns[0].y) * (self.range * turns[0].y) < least)
        {
            let mut rays = Bundle::new(turns.map(|turn| preferred.rotate(turn)));
            situation.neighbours.iter().for_each(|other| rays.meet_person(other, radius));
            let horizon = situation.straight_run / speed;
            situation.walls_in_the_way().for_each(|wall| rays.meet_wall(wall, radius, horizon));
            for (lane, turn) in turns.iter().enumerate() {
                let cost = self.squared_cost(rays.time[lane] * speed, turn.x);
                if cost < least {
                    (least, desired) =
                        (cost, rays.velocity(lane) * (rays.time[lane] / self.relaxation).min(1.0));
                }
            }
        }
        desired
    }

    /// The desired velocity and the group's forces, ready to be joined by contact forces.
    pub fn drive(&self, situation: &Situation) -> Drive {
        let desired = self.desired(situation);
        let attraction = if desired == Vec2::ZERO { Vec2::ZERO } else { situation.attraction };
        Drive {
            settled: desired + (attraction - desired * situation.braking) * self.relaxation,
            decay: libm::expf(-SUBSTEP / self.relaxation),
            springiness: self.stiffness / (MASS_BY_RADIUS * situation.radius),
        }
    }
}
