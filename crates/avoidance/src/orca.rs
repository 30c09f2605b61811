//! Optimal reciprocal collision avoidance: van den Berg, Guy, Lin and Manocha, "Reciprocal n-body collision
//! avoidance" (2011).

use glam::Vec2;

use crate::half_planes::{CAPACITY, HalfPlane, solve};
use crate::parameters::parameters;
use crate::{MOST_NEIGHBOURS, Neighbour, STEP, Situation, nearest_points};

/// In company people lean a hundredth of a radian to the right, or two who meet exactly head on would stop for good.
const LEAN: Vec2 = Vec2::new(0.999_95, -0.01);

parameters! {
    /// People take the velocity nearest to their preferred one that is sure to be safe if others do their half.
    Orca {
        /// How far they look, in metres.
        range = 5.0, 1.0..=20.0;
        /// How many of the nearest they heed.
        neighbours = 10.0, 1..=64;
        /// The seconds for which a velocity must be free of people.
        time_horizon = 2.0, 0.1..=20.0;
        /// The seconds for which it must be free of walls.
        wall_horizon = 0.5, 0.1..=20.0;
    }
}

impl Orca {
    /// The velocities that do half of what it takes to miss a neighbour.
    #[inline]
    fn permitted(&self, situation: &Situation, other: &Neighbour) -> HalfPlane {
        let (offset, relative) = (other.offset, situation.velocity - other.velocity);
        let (touching, squared) = (situation.radius + other.radius, offset.length_squared());
        let is_apart = squared > touching * touching;
        // The obstacle is a cone with a round tip. Those who overlap have only the tip, and a step to leave it in.
        let rate = if is_apart { 1.0 / self.time_horizon } else { 1.0 / STEP };
        let from_tip = relative - offset * rate;
        let (along, from_tip_squared) = (from_tip.dot(offset), from_tip.length_squared());
        let is_by_tip =
            !is_apart | ((along < 0.0) & (along * along > touching * touching * from_tip_squared));
        // One root and one division serve either case, which spares a branch that cannot be predicted.
        let root = if is_by_tip { from_tip_squared } else { squared - touching * touching }.sqrt();
        let of_side = offset.perp() * root.copysign(offset.perp_dot(from_tip)) - offset * touching;
        let (outward, length) = if is_by_tip { (from_tip, root) } else { (of_side, squared) };
        let normal = outward * (1.0 / length.max(1e-9));
        // The sides touch the tip's circle, so the depth is measured from that in both cases.
        let depth = touching * rate - normal.dot(from_tip);
        HalfPlane { normal, bound: normal.dot(situation.velocity) + 0.5 * depth }
    }

    /// The velocity for the next step.
    pub fn velocity(&self, situation: &Situation) -> Vec2 {
        let Situation { radius, preferred, neighbours, .. } = *situation;
        let speed = situation.free_speed.max(preferred.length());
        let (mut planes, mut firm) = ([HalfPlane::default(); CAPACITY], 0);
        let points = nearest_points(situation.walls, radius + speed * self.wall_horizon);
        for point in points.take(CAPACITY - MOST_NEIGHBOURS) {
            let bound = (radius - point.length()).min(0.0) / self.wall_horizon;
            planes[firm] = HalfPlane { normal: -point.normalize_or_zero(), bound };
            firm += 1;
        }
        for (plane, other) in planes[firm..].iter_mut().zip(neighbours) {
            *plane = self.permitted(situation, other);
        }
        let wanted = if neighbours.is_empty() { preferred } else { preferred.rotate(LEAN) };
        solve(&planes[..(firm + neighbours.len()).min(CAPACITY)], firm, speed, wanted)
    }
}
