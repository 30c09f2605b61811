//! The models by which people avoid each other.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::fields::as_word_or_plugin;

/// How people choose a velocity among others. One scene may mix models.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[schemars(transform = as_word_or_plugin)]
#[non_exhaustive]
pub enum WalkingModel {
    /// Crowdsmith's own, which is calibrated against measured crowds.
    #[default]
    Default,
    /// The social forces of Helbing and Molnár.
    SocialForce,
    /// The vision-based model of Moussaïd, Helbing and Theraulaz, with its contact forces.
    Moussaid,
    /// The velocity-based model of Karamouzas and Overmars.
    Karamouzas,
    /// Optimal reciprocal collision avoidance, by van den Berg, Guy, Lin and Manocha.
    Orca,
    /// Reynolds's steering behaviours.
    Reynolds,
    /// The model that a program supplies under this name.
    Plugin(String),
}

impl WalkingModel {
    /// The models that are built in.
    pub const ALL: &[Self] =
        &[Self::Default, Self::SocialForce, Self::Moussaid, Self::Karamouzas, Self::Orca, Self::Reynolds];

    /// Its word in a scene file, or the name of the plug-in.
    pub fn name(&self) -> &str {
        match self {
            Self::Default => "default",
            Self::SocialForce => "social_force",
            Self::Moussaid => "moussaid",
            Self::Karamouzas => "karamouzas",
            Self::Orca => "orca",
            Self::Reynolds => "reynolds",
            Self::Plugin(name) => name,
        }
    }
}
