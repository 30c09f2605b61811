//! Planners, followers and walking models that a program supplies, for scenes to name.

mod routing;
mod walking;

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use crowdsmith_scene::{Fault, Follower, Place, Planner, Scene};

use crate::conduct::Avoider;
pub use routing::{CustomFollower, CustomPlanner, RouteProgress, Trip};
pub(crate) use walking::perception;
pub use walking::{CustomModel, Encounter, Neighbour};

/// A program's own planners, followers and walking models, by the names that scenes give them.
#[derive(Clone, Default)]
pub struct Plugins {
    pub(crate) planners: BTreeMap<String, Arc<dyn CustomPlanner>>,
    pub(crate) followers: BTreeMap<String, Arc<dyn CustomFollower>>,
    pub(crate) models: BTreeMap<String, Arc<dyn CustomModel>>,
}

impl Plugins {
    /// None yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Supplies `"planner": { "plugin": name }`, in place of any earlier planner of that name.
    #[must_use]
    pub fn with_planner(mut self, name: impl Into<String>, planner: impl CustomPlanner + 'static) -> Self {
        self.planners.insert(name.into(), Arc::new(planner));
        self
    }

    /// Supplies `"follower": { "plugin": name }`, in place of any earlier follower of that name.
    #[must_use]
    pub fn with_follower(mut self, name: impl Into<String>, follower: impl CustomFollower + 'static) -> Self {
        self.followers.insert(name.into(), Arc::new(follower));
        self
    }

    /// Supplies `"model": { "plugin": name }`, in place of any earlier model of that name.
    #[must_use]
    pub fn with_model(mut self, name: impl Into<String>, model: impl CustomModel + 'static) -> Self {
        self.models.insert(name.into(), Arc::new(model));
        self
    }

    /// Refuses profiles that name a missing plug-in, or give their model a parameter that it cannot take.
    pub(crate) fn check(&self, scene: &Scene) -> Result<(), Vec<Fault>> {
        let mut faults = Vec::new();
        for (index, written) in scene.profiles.iter().enumerate() {
            let Some(profile) = scene.resolve_profile(&written.id) else { continue };
            let (id, place) = (&profile.id, &Place::root().key("profiles").index(index));
            if let Planner::Plugin(name) = &profile.planner {
                faults.extend(named(&self.planners, name, (id, place, "planner")).err());
            }
            if let Some(Follower::Plugin(name)) = &profile.follower {
                faults.extend(named(&self.followers, name, (id, place, "follower")).err());
            }
            faults.extend(Avoider::of(&profile, self, place).err());
        }
        if faults.is_empty() { Ok(()) } else { Err(faults) }
    }
}

impl fmt::Debug for Plugins {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Plugins")
            .field("planners", &self.planners.keys())
            .field("followers", &self.followers.keys())
            .field("models", &self.models.keys())
            .finish()
    }
}

/// The plug-in that a key of a profile names.
pub(crate) fn named<'a, T>(
    supplied: &'a BTreeMap<String, T>,
    name: &str,
    (profile, place, key): (&str, &Place, &str),
) -> Result<&'a T, Fault> {
    supplied.get(name).ok_or_else(|| {
        let message = format!(
            "profile {profile:?} needs the plug-in {key} {name:?}, which this program does not supply"
        );
        let help = match Vec::from_iter(supplied.keys().map(|name| format!("{name:?}"))).join(", ") {
            names if names.is_empty() => {
                "a Rust program supplies its own through the library's `Plugins`".to_owned()
            }
            names => format!("it supplies {names}"),
        };
        Fault::error(place.key(key), message).with_help(help)
    })
}
