//! The profiles that people have or may get.

use std::collections::BTreeMap;

use crowdsmith_avoidance::HASTE;
use crowdsmith_scene::{ResolvedProfile, Scene, WalkingModel};
use serde::{Deserialize, Serialize};

use crate::names::{Name, Names};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Kind {
    #[serde(with = "crate::snapshot::json")]
    pub profile: ResolvedProfile,
    /// The first profile with the same radius, weights and ways between floors. They share their route maps.
    pub mover: Name,
}

/// Nothing is ever dropped and the extremes never shrink, since such people may still be inside.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Kinds {
    kinds: BTreeMap<Name, Kind>,
    /// In metres.
    pub largest_radius: f64,
    /// In m/s.
    pub top_speed: f64,
    pub top_speed_on_stairs: f64,
}

impl Kinds {
    pub fn get(&self, profile: Name) -> &Kind {
        &self.kinds[&profile]
    }

    pub fn find(&self, profile: Name) -> Option<&Kind> {
        self.kinds.get(&profile)
    }

    pub fn iter(&self) -> impl Iterator<Item = (Name, &Kind)> {
        self.kinds.iter().map(|(&name, kind)| (name, kind))
    }

    /// Takes in a profile that no crowd or entrance names. The world must be updated before it is used.
    pub fn adopt(&mut self, profile: ResolvedProfile, names: &mut Names) -> Name {
        self.largest_radius = self.largest_radius.max(profile.radius);
        let quickest_ground = profile.speed_factors.iter().map(|(_, factor)| factor).fold(1.0, f64::max);
        let haste = if profile.model == WalkingModel::Default { 1.0 } else { f64::from(HASTE) };
        self.top_speed = self.top_speed.max(profile.speed.greatest() * quickest_ground * haste);
        self.top_speed_on_stairs =
            self.top_speed_on_stairs.max(profile.stairs_up.greatest()).max(profile.stairs_down.greatest());
        let name = names.intern(&profile.id);
        self.kinds.insert(name, Kind { profile, mover: name });
        name
    }

    pub(super) fn update(&mut self, scene: &Scene, names: &mut Names) {
        let asked = scene
            .crowds
            .iter()
            .map(|crowd| &crowd.profile)
            .chain(scene.entrances.iter().map(|entrance| &entrance.profile));
        let mut ids: Vec<String> =
            asked.flat_map(|profile| scene.population(profile)).map(|(id, _)| id).collect();
        ids.extend(self.kinds.values().map(|kind| kind.profile.id.clone()));
        ids.sort_unstable();
        ids.dedup();
        for profile in ids.iter().filter_map(|id| scene.resolve_profile(id)) {
            self.adopt(profile, names);
        }
        let mut movers: Vec<(Name, &ResolvedProfile)> = Vec::new();
        for (&name, Kind { profile, mover }) in &mut self.kinds {
            let alike = movers.iter().find(|(_, other)| {
                (other.radius, &other.weights, &other.never_uses)
                    == (profile.radius, &profile.weights, &profile.never_uses)
            });
            *mover = alike.map_or(name, |&(first, _)| first);
            if *mover == name {
                movers.push((name, profile));
            }
        }
    }
}
