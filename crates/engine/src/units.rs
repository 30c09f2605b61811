//! The step's units of time and length.

use crowdsmith_geometry::Point;
use glam::Vec2;
use serde::{Deserialize, Serialize};

/// Steps in a simulated second.
pub const STEPS_PER_SECOND: u32 = 10;

pub(crate) const STEP: f32 = 1.0 / STEPS_PER_SECOND as f32;

/// Positions are whole multiples of 0.03 mm, so they are as fine 60 km from the origin as beside it.
pub(crate) const UNITS_PER_METRE: f32 = (1 << 15) as f32;

pub(crate) const UNIT: f32 = 1.0 / UNITS_PER_METRE;

/// How far from the origin the ground may reach, in metres, leaving room to look beyond it.
pub(crate) const REACH_OF_POSITIONS: f64 = 65_000.0;

/// The time at which a step starts, in seconds.
pub(crate) fn time_of(step: u64) -> f64 {
    step as f64 / f64::from(STEPS_PER_SECOND)
}

/// The first step that starts at or after a time.
pub(crate) fn step_at(time: f64) -> u64 {
    (time * f64::from(STEPS_PER_SECOND) - 1e-6).ceil() as u64
}

/// A position about the simulation's origin, in whole units.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Spot {
    pub x: i32,
    pub y: i32,
}

impl Spot {
    #[inline]
    pub fn nearest(point: Point) -> Self {
        let whole = |metres: f64| (metres * f64::from(UNITS_PER_METRE) + 0.5_f64.copysign(metres)) as i32;
        Self { x: whole(point.x), y: whole(point.y) }
    }

    #[inline(always)]
    pub fn point(self) -> Point {
        Point::new(f64::from(self.x), f64::from(self.y)) * f64::from(UNIT)
    }

    /// The offset to another spot, in metres.
    #[inline(always)]
    pub fn to(self, other: Self) -> Vec2 {
        Vec2::new(other.x.wrapping_sub(self.x) as f32, other.y.wrapping_sub(self.y) as f32) * UNIT
    }

    /// Moved by an offset of at most 100 metres.
    #[inline(always)]
    pub fn moved(self, offset: Vec2) -> Self {
        // Adding 1.5 × 2²³ leaves the rounded value in the low bits, which is quicker than a checked cast.
        const ROUNDER: f32 = 12_582_912.0;
        let whole = |metres: f32| {
            (metres * UNITS_PER_METRE + ROUNDER).to_bits().wrapping_sub(ROUNDER.to_bits()) as i32
        };
        Self { x: self.x.wrapping_add(whole(offset.x)), y: self.y.wrapping_add(whole(offset.y)) }
    }
}
