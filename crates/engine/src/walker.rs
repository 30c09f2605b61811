//! The private state of one person that every step reads.

use glam::Vec2;
use serde::{Deserialize, Serialize};

use crate::routes::PlanId;
use crate::units::Spot;

pub(crate) const FULL_PACE: u8 = u8::MAX;

/// What a person's legs are doing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Gait {
    /// Standing until told otherwise.
    #[default]
    Standing,
    /// Following a route map.
    Routed,
    /// Standing because the route map knows no way, and looking again now and then.
    Stranded,
    /// Walking straight to the aim, and standing there.
    Approaching,
    /// The same at leisure.
    Strolling,
}

/// Kept to a cache line, since all of them are copied into a new order at every step.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
#[repr(align(64))]
pub(crate) struct Walker {
    /// Their place in the register of people.
    pub slot: u32,
    pub plan: PlanId,
    /// Where they were last found in the plan's mesh.
    pub triangle: u32,
    /// The point they head for or pass.
    pub aim: Spot,
    /// How far from it they pass: positive with it on their left.
    pub clearance: f32,
    /// In m/s.
    pub free_speed: f32,
    /// One over the time gap that they keep.
    pub urgency: f32,
    /// The headings that they chose lately, averaged.
    pub facing: Vec2,
    /// The seconds for which they have been held up, less those in which they got on.
    pub impatience: f32,
    /// How crowded it has been round them lately, from 0 to 1.
    pub company: f32,
    /// How much of the time lately somebody has been coming the other way, from 0 to 1.
    pub counterflow: f32,
    /// Their lasting place across a passage, from 0 on the left to 255 on the right.
    pub side: u8,
    /// How fast they want to go just now, from 0 to [`FULL_PACE`] for their free speed.
    pub pace: u8,
    /// The step at which the engine is to attend to them, or zero for none.
    pub alarm: u32,
    /// The steps until they look at the route map again.
    pub countdown: u8,
    pub gait: Gait,
    /// Whether they might reach their goal before they look again.
    pub is_near_goal: bool,
    /// Whether they had yet to draw level with their aim when they last looked.
    pub is_closing_in: bool,
    /// Whether no wall was within two strides at their last decision, which spares the next step a search.
    pub is_in_the_open: bool,
    /// Whether they have just walked in, and so need not gather speed.
    pub is_under_way: bool,
}

const _: () = assert!(size_of::<Walker>() == 64);

impl Walker {
    /// Sets off along a plan, from the next step on.
    pub fn follow(&mut self, plan: PlanId) {
        (self.plan, self.alarm) = (plan, 0);
        self.take_up(Gait::Routed);
    }

    /// Takes another plan for the same errand, without changing what they are doing.
    pub fn change_plan(&mut self, plan: PlanId) {
        (self.plan, self.countdown) = (plan, 0);
        if self.gait == Gait::Stranded {
            self.gait = Gait::Routed;
        }
    }

    /// Stands still until a step, or for zero until told otherwise.
    pub fn stand_until(&mut self, step: u64) {
        self.set_alarm(step);
        self.take_up(Gait::Standing);
    }

    /// Heads straight for a spot.
    pub fn approach(&mut self, aim: Spot, gait: Gait) {
        (self.aim, self.clearance) = (aim, 0.0);
        self.take_up(gait);
    }

    pub fn set_alarm(&mut self, step: u64) {
        (self.alarm, self.countdown) = (step.try_into().unwrap_or(u32::MAX), 0);
    }

    fn take_up(&mut self, gait: Gait) {
        (self.gait, self.countdown, self.is_near_goal, self.is_in_the_open) = (gait, 0, false, false);
    }
}
