//! Karamouzas and Overmars, "A velocity-based approach for simulating human collision avoidance" (2010).

use std::f32::consts::{FRAC_PI_2, FRAC_PI_6};

use glam::Vec2;

use crate::collision::{Bundle, LANES, fan, next_lanes};
use crate::parameters::parameters;
use crate::{HASTE, MOST_NEIGHBOURS, Neighbour, STEP, Situation};

/// The seconds to a collision below which any speed will do, above which turns narrow, and beyond which it is ignored.
const IMMINENT: f32 = 2.5;
const DISTANT: f32 = 6.0;
const HORIZON: f32 = 8.0;

/// Walls count only this many seconds ahead. With the full horizon, people would creep wherever a wall is near.
const WALL_HORIZON: f32 = 0.5;

/// The radians between the headings that are tried, and the number of steps between the speeds.
const TURN_SPACING: f32 = 0.078;
const SPEED_STEPS: u8 = 8;

parameters! {
    /// People weigh effort, deviation and risk over a set of velocities that widens as a collision nears.
    Karamouzas {
        /// How far they look, in metres.
        range = 10.0, 1.0..=20.0;
        /// How many of the nearest they heed.
        neighbours = 16.0, 1..=64;
        /// How many of those on a collision course they avoid, the soonest first.
        threats = 5.0, 1..=64;
        /// The metres from their centre that they keep other bodies.
        personal_space = 0.5, 0.0..=3.0;
        /// The seconds that a change of velocity takes. With 0.1 it is made at once.
        relaxation = 0.3, 0.1..=5.0;
        /// The weight of a change of heading.
        turning = 1.0, 0.0..=100.0;
        /// The weight of a change of speed.
        accelerating = 0.05, 0.0..=100.0;
        /// The weight of the difference from the preferred velocity.
        deviating = 1.0, 0.0..=100.0;
        /// The weight of an early collision.
        colliding = 1.0, 0.0..=100.0;
    }
}

/// The widest turn from the preferred heading, given the seconds to the first collision.
fn widest_turn(time: f32) -> f32 {
    match time < IMMINENT {
        true => FRAC_PI_6 + (FRAC_PI_2 - FRAC_PI_6) * libm::expf(-time),
        false => FRAC_PI_6 * ((HORIZON - time) / (HORIZON - DISTANT)).min(1.0),
    }
}

impl Karamouzas {
    /// The radius to keep clear of someone. Against one who is within personal space already, it is the body's.
    fn berth(&self, other: &Neighbour, radius: f32) -> f32 {
        if other.offset.length() > self.personal_space + other.radius {
            self.personal_space.max(radius)
        } else {
            radius
        }
    }

    /// The velocity for the next step.
    pub fn velocity(&self, situation: &Situation) -> Vec2 {
        situation.velocity + (self.desired(situation) - situation.velocity) * (STEP / self.relaxation)
    }

    fn desired(&self, situation: &Situation) -> Vec2 {
        let Situation { preferred, radius, neighbours, .. } = *situation;
        let speed = preferred.length();
        if speed < 1e-3 {
            return Vec2::ZERO;
        }
        let meet_walls = |bundle: &mut Bundle, speed: f32| {
            let horizon = (situation.straight_run / speed).min(WALL_HORIZON);
            situation.walls_in_the_way().for_each(|wall| bundle.meet_wall(wall, radius, horizon));
        };
        let (mut threats, mut count) = ([(0.0, 0.0, Neighbour::default()); MOST_NEIGHBOURS], 0);
        for other in neighbours.iter().take(MOST_NEIGHBOURS) {
            let (mut course, berth) = (Bundle::new([preferred; LANES]), self.berth(other, radius));
            course.meet_person(other, berth);
            threats[count] = (course.time[0], berth, *other);
            count += usize::from(course.time[0] < HORIZON);
        }
        threats[..count].sort_by(|one, other| one.0.total_cmp(&other.0));
        let threats = &threats[..count.min(self.threats as usize)];
        let mut course = Bundle::new([preferred; LANES]);
        meet_walls(&mut course, speed);
        let first = threats.first().map_or(HORIZON, |threat| threat.0).min(course.time[0]);
        if first >= HORIZON {
            return preferred;
        }
        self.cheapest(situation, first, |bundle, speed| {
            threats.iter().for_each(|(_, berth, other)| bundle.meet_person(other, *berth));
            meet_walls(bundle, speed);
        })
    }

    /// Tries the velocities that are admissible `first` seconds before a collision.
    fn cheapest(&self, situation: &Situation, first: f32, meet: impl Fn(&mut Bundle, f32)) -> Vec2 {
        let Situation { preferred, velocity, .. } = *situation;
        let (ahead, top, present) = (preferred.normalize(), HASTE * preferred.length(), velocity.length());
        let slowest = if first < IMMINENT { 0.0 } else { (2.0 - HASTE) * preferred.length() };
        let (mut turns, facing) = (fan(TURN_SPACING, widest_turn(first)), velocity.normalize_or_zero());
        let (mut least, mut best) = (f32::INFINITY, Vec2::ZERO);
        while let Some(turns) = next_lanes(&mut turns) {
            let headings = turns.map(|turn| ahead.rotate(turn));
            for step in 0..=SPEED_STEPS {
                let speed = top + (slowest - top) * f32::from(step) / f32::from(SPEED_STEPS);
                let mut bundle = Bundle::new(headings.map(|heading| heading * speed));
                meet(&mut bundle, speed);
                let costs: [f32; LANES] = std::array::from_fn(|lane| {
                    self.turning * (1.0 - headings[lane].dot(facing)) / 2.0
                        + self.accelerating * (speed - present).abs() / top
                        + self.deviating * bundle.velocity(lane).distance(preferred) / top
                        + self.colliding * (1.0 - bundle.time[lane] / HORIZON).max(0.0)
                });
                for (lane, cost) in costs.into_iter().enumerate() {
                    if cost < least {
                        (least, best) = (cost, bundle.velocity(lane));
                    }
                }
            }
        }
        best
    }
}
