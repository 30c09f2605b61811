//! A profile's planner and follower.

use crowdsmith_paths::following::{Follower as _, Footprint, Look, Miran, Vicinity};
use crowdsmith_scene::{Follower, Planner, ResolvedProfile};

use super::planners::Chart;
use crate::random::fingerprint;

#[derive(Clone, Debug)]
pub(super) struct Manner {
    pub profile: ResolvedProfile,
    /// Whether they have a route of their own even without a drawn one.
    pub is_personal: bool,
    pub follower: Follower,
    miran: Miran,
    /// Of all that decides which route they plan.
    pub fingerprint: u64,
}

impl Manner {
    pub fn of(profile: &ResolvedProfile) -> Self {
        let ResolvedProfile { ref planner, clearance, side, look_ahead, sampling, .. } = *profile;
        let follower = profile.follower.clone().unwrap_or_default();
        Self {
            is_personal: *planner != Planner::Shared || profile.follower.is_some(),
            profile: profile.clone(),
            follower: follower.clone(),
            miran: Miran {
                look_ahead,
                sampling,
                footprint: if follower == Follower::Miran { Footprint::Point } else { Footprint::Disc },
                shortcut_limit: profile.shortcut_limit.unwrap_or(f64::INFINITY),
            },
            fingerprint: fingerprint(&format!("{planner:?} {clearance} {side:?}")),
        }
    }

    pub fn has_planner(&self) -> bool {
        self.profile.planner != Planner::Shared
    }

    /// Whether the shared map is not enough for it.
    pub fn needs_chart(&self) -> bool {
        self.has_planner() || self.follower == Follower::Irm
    }

    /// How far along the route the follower's attraction point is, or `None` if it has lost the route.
    pub fn attraction(&self, look: &Look, chart: Option<&Chart>, vicinity: &mut Vicinity) -> Option<f64> {
        match self.follower {
            Follower::Irm => chart?.irm()?.attraction(look, vicinity),
            _ => self.miran.attraction(look, vicinity),
        }
    }
}
