//! Kinds of people: those built in, a scene's own, and how one inherits from another.

use std::sync::LazyLock;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::fields::setters;
use crate::{Distribution, Scene, Shares, Weights, limits};

const ADULT: &str = "adult";
const DESIGN_ADULT: &str = "design_adult";
pub(crate) const IMO_PASSENGERS: &str = "imo_passengers";

const ADULT_RADIUS: f64 = 0.165;
const ADULT_SPEED: Distribution = Distribution::normal(1.34, 0.2);
const ADULT_TIME_GAP: f64 = 1.05;
const DESIGN_RADIUS: f64 = 0.24;
const DESIGN_TIME_GAP: f64 = 1.5;

/// The passengers of IMO MSC.1/Circ.1533: id, percent, and the least and greatest speed on the level in m/s.
const IMO_GROUPS: [(&str, f64, f64, f64); 10] = [
    ("imo_women_under_30", 7.0, 0.93, 1.55),
    ("imo_women_30_to_50", 7.0, 0.71, 1.19),
    ("imo_women_over_50", 16.0, 0.56, 0.94),
    ("imo_women_impaired_1", 10.0, 0.43, 0.71),
    ("imo_women_impaired_2", 10.0, 0.37, 0.61),
    ("imo_men_under_30", 7.0, 1.11, 1.85),
    ("imo_men_30_to_50", 7.0, 0.97, 1.62),
    ("imo_men_over_50", 16.0, 0.84, 1.40),
    ("imo_men_impaired_1", 10.0, 0.64, 1.06),
    ("imo_men_impaired_2", 10.0, 0.55, 0.91),
];

/// Where a bell of speeds without a `min` ends at the lowest, in m/s, so that nobody takes hours over a room.
const SLOWEST_UNASKED: f64 = 0.1;

static BUILT_IN: LazyLock<Vec<Profile>> = LazyLock::new(|| {
    let adult = |id, radius, time_gap| {
        let body = Profile::new(id).with_radius(radius).with_speed(ADULT_SPEED).with_time_gap(time_gap);
        body.with_delay(0.0).with_avoids_jams(true)
    };
    let passengers = IMO_GROUPS.map(|(id, _, least, greatest)| {
        Profile::new(id).with_base(DESIGN_ADULT).with_speed(Distribution::uniform(least, greatest))
    });
    [adult(ADULT, ADULT_RADIUS, ADULT_TIME_GAP), adult(DESIGN_ADULT, DESIGN_RADIUS, DESIGN_TIME_GAP)]
        .into_iter()
        .chain(passengers)
        .collect()
});

/// A kind of person. What it leaves out is inherited from its base.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Profile {
    /// Its name, which no other profile of the scene has. The name of a built-in profile overrides that one.
    pub id: String,
    /// The profile it inherits from. The default is the built-in one that it overrides, or else "adult".
    #[serde(skip_serializing_if = "Option::is_none")]
    pub base: Option<String>,
    /// The radius of the body, in metres.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(range(min = *limits::RADIUS.start(), max = *limits::RADIUS.end()))]
    pub radius: Option<f64>,
    /// The free walking speed, in m/s.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub speed: Option<Distribution>,
    /// The seconds kept to the person ahead.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(range(min = *limits::TIME_GAP.start(), max = *limits::TIME_GAP.end()))]
    pub time_gap: Option<f64>,
    /// The seconds waited before setting off: the pre-movement time.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub delay: Option<Distribution>,
    /// Whether they divert from a jammed way to a freer one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub avoids_jams: Option<bool>,
    /// What a metre costs them in each kind of region. A metre anywhere else costs 1.
    #[serde(default, skip_serializing_if = "Weights::is_empty")]
    pub weights: Weights,
}

impl Profile {
    /// A profile that inherits everything.
    pub fn new(id: impl Into<String>) -> Self {
        let (id, weights) = (id.into(), Weights::default());
        Self {
            id,
            base: None,
            radius: None,
            speed: None,
            time_gap: None,
            delay: None,
            avoids_jams: None,
            weights,
        }
    }

    setters! {
        with_base sets base: impl Into<String>,
        with_radius sets radius: f64,
        with_speed sets speed: impl Into<Distribution>,
        with_time_gap sets time_gap: f64,
        with_delay sets delay: impl Into<Distribution>,
        with_avoids_jams sets avoids_jams: bool,
    }

    /// Sets what a metre costs in regions of a kind.
    #[must_use]
    pub fn with_weight(mut self, kind: impl Into<String>, weight: f64) -> Self {
        self.weights.insert(kind, weight);
        self
    }

    /// The profiles that every scene has.
    pub fn built_in() -> &'static [Self] {
        &BUILT_IN
    }
}

/// A profile with all that it inherits filled in.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ResolvedProfile {
    /// Its name.
    pub id: String,
    /// The radius of the body, in metres.
    pub radius: f64,
    /// The free walking speed, in m/s.
    pub speed: Distribution,
    /// The seconds kept to the person ahead.
    pub time_gap: f64,
    /// The seconds waited before setting off.
    pub delay: Distribution,
    /// Whether they divert from a jammed way to a freer one.
    pub avoids_jams: bool,
    /// What a metre costs them in each kind of region.
    pub weights: Weights,
}

impl Scene {
    /// The scene's own or a built-in profile, with all that it inherits.
    ///
    /// `None` if there is none of that id (a mix is not a profile), or if its bases are at fault.
    pub fn resolve_profile(&self, id: &str) -> Option<ResolvedProfile> {
        let line = lineage(id, |id| self.own_profile(id)).ok()?;
        Some(ResolvedProfile {
            id: id.to_owned(),
            radius: line.iter().find_map(|profile| profile.radius)?,
            speed: walkable_speeds(line.iter().find_map(|profile| profile.speed)?),
            time_gap: line.iter().find_map(|profile| profile.time_gap)?,
            delay: line.iter().find_map(|profile| profile.delay)?,
            avoids_jams: line.iter().find_map(|profile| profile.avoids_jams)?,
            weights: line.iter().rev().flat_map(|profile| profile.weights.iter()).collect(),
        })
    }

    /// The ids of the profiles that a crowd or entrance draws from, each once, with shares that are above 0 and
    /// add up to 1. A mix is replaced by its members.
    pub fn population(&self, profile: &Option<Shares>) -> Vec<(String, f64)> {
        let Some(asked) = profile else { return vec![(ADULT.to_owned(), 1.0)] };
        let total = asked.total();
        let mut members = Vec::new();
        for (id, share) in asked.iter().filter(|&(_, share)| share > 0.0) {
            if id == IMO_PASSENGERS && self.own_profile(id).is_none() {
                members.extend(IMO_GROUPS.map(|(id, percent, ..)| (id, share / total * percent / 100.0)));
            } else {
                members.push((id, share / total));
            }
        }
        Shares::from_iter(members).iter().map(|(id, share)| (id.to_owned(), share)).collect()
    }

    fn own_profile(&self, id: &str) -> Option<&Profile> {
        self.profiles.iter().find(|profile| profile.id == id)
    }
}

/// Ends a wide bell where its unstated ends would be a standstill or faster than anyone may go.
pub(crate) fn walkable_speeds(speed: Distribution) -> Distribution {
    let (Distribution::Normal { mean, min, max, .. } | Distribution::LogNormal { mean, min, max, .. }) =
        speed
    else {
        return speed;
    };
    let ends = (speed.least(), speed.greatest());
    let least = min.unwrap_or(ends.0.max(SLOWEST_UNASKED.min(mean)));
    let greatest = max.unwrap_or(ends.1.min(*limits::SPEED.end()));
    if (least, greatest) == ends { speed } else { speed.between(least, greatest) }
}

/// Why a profile's bases do not lead to a built-in adult.
pub(crate) enum BrokenLineage<'a> {
    Unknown,
    /// The profiles passed, up to the first that comes again.
    Circular(Vec<&'a Profile>),
    TooLong,
}

/// A profile and then those it inherits from, nearest first. `own` finds the scene's profile of an id.
pub(crate) fn lineage<'a>(
    id: &str,
    own: impl Fn(&str) -> Option<&'a Profile>,
) -> Result<Vec<&'a Profile>, BrokenLineage<'a>> {
    let built_in = |id: &str| Profile::built_in().iter().find(|profile| profile.id == id);
    let find = |id: &str| own(id).or_else(|| built_in(id)).ok_or(BrokenLineage::Unknown);
    let mut profile = find(id)?;
    let mut line = vec![profile];
    while line.len() <= limits::INHERITANCE + 1 {
        let base = profile.base.as_deref();
        profile = match built_in(&profile.id).filter(|_| base.is_none_or(|base| base == profile.id)) {
            Some(adult) if std::ptr::eq(adult, profile) => return Ok(line),
            Some(overridden) => overridden,
            None => find(base.unwrap_or(ADULT))?,
        };
        let comes_again = line.iter().any(|&earlier| std::ptr::eq(earlier, profile));
        line.push(profile);
        if comes_again {
            return Err(BrokenLineage::Circular(line));
        }
    }
    Err(BrokenLineage::TooLong)
}
