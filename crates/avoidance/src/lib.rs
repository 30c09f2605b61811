//! Internal to Crowdsmith: published walking models and Stream, as pure functions of one person's situation.
//!
//! Units are metres, seconds and radians, and every position is an offset from the person's centre.

mod collision;
mod half_planes;
mod karamouzas;
mod moussaid;
mod orca;
mod parameters;
mod reynolds;
mod situation;
mod social_force;
pub mod stream;

use glam::Vec2;

pub use karamouzas::Karamouzas;
pub use moussaid::{Drive, Moussaid, SUBSTEP, SUBSTEPS};
pub use orca::Orca;
pub use parameters::{Parameter, Parameters};
pub use reynolds::Reynolds;
pub use situation::{HASTE, MOST_NEIGHBOURS, Neighbour, Perception, STEP, Situation, Wall, nearest_points};
pub use social_force::SocialForce;

/// One of the models, with its parameters.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs, reason = "each variant is the type that it holds")]
pub enum Model {
    SocialForce(SocialForce),
    Moussaid(Moussaid),
    Karamouzas(Karamouzas),
    Orca(Orca),
    Reynolds(Reynolds),
}

/// What a model makes of a situation.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Choice {
    /// The velocity for the next step.
    Velocity(Vec2),
    /// What drives a soft body, whose velocity also depends on its contacts during the step.
    Drive(Drive),
}

impl Model {
    /// Its parameters, by name.
    pub fn parameters(&mut self) -> &mut dyn Parameters {
        match self {
            Self::SocialForce(model) => model,
            Self::Moussaid(model) => model,
            Self::Karamouzas(model) => model,
            Self::Orca(model) => model,
            Self::Reynolds(model) => model,
        }
    }

    /// What it needs to be shown.
    pub fn perception(&self) -> Perception {
        let (range, neighbours, is_forward) = match *self {
            Self::SocialForce(model) => (model.range, model.neighbours, false),
            Self::Moussaid(model) => (model.range, model.neighbours, true),
            Self::Karamouzas(model) => (model.range, model.neighbours, true),
            Self::Orca(model) => (model.range, model.neighbours, false),
            Self::Reynolds(model) => (model.range, model.neighbours, false),
        };
        Perception { range, most: neighbours as usize, is_forward }
    }

    /// How someone goes on.
    pub fn choose(&self, situation: &Situation) -> Choice {
        Choice::Velocity(match self {
            Self::Moussaid(model) => return Choice::Drive(model.drive(situation)),
            Self::SocialForce(model) => model.velocity(situation),
            Self::Karamouzas(model) => model.velocity(situation),
            Self::Orca(model) => model.velocity(situation),
            Self::Reynolds(model) => model.velocity(situation),
        })
    }
}
