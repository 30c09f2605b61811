//! What a group asks of one of its members.

use glam::Vec2;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Tie {
    /// Zero for none.
    pub group: u32,
    /// Multiplies the preferred speed.
    pub pace: f32,
    /// Added to the preferred velocity, in m/s.
    pub pull: Vec2,
    /// Times the desired velocity, what force models brake by. In 1/s.
    pub braking: f32,
    /// What force models add to the acceleration, in m/s².
    pub attraction: Vec2,
    /// The incentive that the group shares under Stream. It is negative for none.
    pub incentive: f32,
}

impl Tie {
    pub const NONE: Self =
        Self { group: 0, pace: 1.0, pull: Vec2::ZERO, braking: 0.0, attraction: Vec2::ZERO, incentive: -1.0 };
}

impl Default for Tie {
    fn default() -> Self {
        Self::NONE
    }
}
