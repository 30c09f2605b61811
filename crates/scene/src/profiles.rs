//! Kinds of people: those built in, a scene's own, and how one inherits from another.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::fields::setters;
use crate::shares::numbers_by_name;
use crate::{
    Company, Conveyance, Distribution, Follower, Planner, Scene, Shares, Side, WalkingModel, Weights, limits,
};

const ADULT: &str = "adult";
const DESIGN_ADULT: &str = "design_adult";
pub(crate) const IMO_PASSENGERS: &str = "imo_passengers";

const ADULT_RADIUS: f64 = 0.165;
const ADULT_SPEED: Distribution = Distribution::normal(1.34, 0.2);
const ADULT_TIME_GAP: f64 = 1.05;
const DESIGN_RADIUS: f64 = 0.24;
const DESIGN_TIME_GAP: f64 = 1.5;
/// Fruin's 0.57 and 0.77 m/s in plan on a stair of 27°, along the slope, and spread as widely as the level speed.
const ADULT_STAIRS_UP: Distribution = Distribution::normal(0.64, 0.095);
const ADULT_STAIRS_DOWN: Distribution = Distribution::normal(0.86, 0.13);
const LOOK_AHEAD: f64 = 5.0;
const SAMPLING: f64 = 1.0;

/// The passengers of IMO MSC.1/Circ.1533: id, percent, and the ranges of speed in m/s on the level, down and up stairs.
const IMO_GROUPS: [(&str, f64, [[f64; 2]; 3]); 10] = [
    ("imo_women_under_30", 7.0, [[0.93, 1.55], [0.56, 0.94], [0.47, 0.79]]),
    ("imo_women_30_to_50", 7.0, [[0.71, 1.19], [0.49, 0.81], [0.44, 0.74]]),
    ("imo_women_over_50", 16.0, [[0.56, 0.94], [0.45, 0.75], [0.37, 0.61]]),
    ("imo_women_impaired_1", 10.0, [[0.43, 0.71], [0.34, 0.56], [0.28, 0.46]]),
    ("imo_women_impaired_2", 10.0, [[0.37, 0.61], [0.29, 0.49], [0.23, 0.39]]),
    ("imo_men_under_30", 7.0, [[1.11, 1.85], [0.76, 1.26], [0.50, 0.84]]),
    ("imo_men_30_to_50", 7.0, [[0.97, 1.62], [0.64, 1.07], [0.47, 0.79]]),
    ("imo_men_over_50", 16.0, [[0.84, 1.40], [0.50, 0.84], [0.38, 0.64]]),
    ("imo_men_impaired_1", 10.0, [[0.64, 1.06], [0.38, 0.64], [0.29, 0.49]]),
    ("imo_men_impaired_2", 10.0, [[0.55, 0.91], [0.33, 0.55], [0.25, 0.41]]),
];

/// Where a bell of speeds without a `min` ends at the lowest, in m/s, so that nobody takes hours over a room.
const SLOWEST_UNASKED: f64 = 0.1;

static BUILT_IN: LazyLock<Vec<Profile>> = LazyLock::new(|| {
    let adult = |id, radius, time_gap| {
        let body = Profile::new(id).with_radius(radius).with_speed(ADULT_SPEED).with_time_gap(time_gap);
        body.with_stairs_up(ADULT_STAIRS_UP)
            .with_stairs_down(ADULT_STAIRS_DOWN)
            .with_delay(0.0)
            .with_avoids_jams(true)
    };
    let passengers = IMO_GROUPS.map(|(id, _, speeds)| {
        let [level, down, up] = speeds.map(|[least, greatest]| Distribution::uniform(least, greatest));
        Profile::new(id).with_base(DESIGN_ADULT).with_speed(level).with_stairs_down(down).with_stairs_up(up)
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
    /// What a metre costs them in each kind of region, or on "stairs", a "ramp", an "escalator" or a "lift".
    /// A metre anywhere else costs 1.
    #[serde(default, skip_serializing_if = "Weights::is_empty")]
    pub weights: Weights,
    /// What their speed is multiplied by in each kind of region.
    #[serde(default, skip_serializing_if = "Weights::is_empty")]
    pub speed_factors: Weights,
    /// The free speed up stairs, in m/s along the slope.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stairs_up: Option<Distribution>,
    /// The free speed down stairs, in m/s along the slope.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stairs_down: Option<Distribution>,
    /// The means of changing floors that they cannot or will not use.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub never_uses: Option<Vec<Conveyance>>,
    /// How they find their route. The default is "shared".
    #[serde(skip_serializing_if = "Option::is_none")]
    pub planner: Option<Planner>,
    /// The metres that the corridor planner keeps between their body and walls where there is room. The default is 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(range(min = *limits::CLEARANCE.start(), max = *limits::CLEARANCE.end()))]
    pub clearance: Option<f64>,
    /// The side that the corridor planner keeps to. The default is neither.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub side: Option<Side>,
    /// How they follow a planned or drawn route of their own. The default is "disc_miran".
    #[serde(skip_serializing_if = "Option::is_none")]
    pub follower: Option<Follower>,
    /// How many metres of the route MIRAN looks ahead. The default is 5.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(range(min = *limits::LOOK_AHEAD.start(), max = *limits::LOOK_AHEAD.end()))]
    pub look_ahead: Option<f64>,
    /// The metres between the points of the route that MIRAN considers. The default is 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(range(min = *limits::SAMPLING.start(), max = *limits::SAMPLING.end()))]
    pub sampling: Option<f64>,
    /// The weight above which MIRAN takes no shortcut over a region. The default is no limit.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(range(min = *limits::WEIGHT.start(), max = *limits::WEIGHT.end()))]
    pub shortcut_limit: Option<f64>,
    /// How they avoid others. The default is "default".
    #[serde(skip_serializing_if = "Option::is_none")]
    pub model: Option<WalkingModel>,
    /// The constants of that model, by name. They are inherited one by one from bases with the same model.
    #[serde(default, deserialize_with = "numbers_by_name", skip_serializing_if = "BTreeMap::is_empty")]
    pub model_parameters: BTreeMap<String, f64>,
    /// Whether they go with the stream of those ahead where it is dense. The default is only with a motivation.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stream: Option<bool>,
    /// How much they keep to their own way in a stream, from 0 for a stroller, the default, to 1 for a pusher.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub motivation: Option<Distribution>,
    /// How they behave in a group. It is inherited key by key.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub company: Option<Company>,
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
            speed_factors: Weights::default(),
            stairs_up: None,
            stairs_down: None,
            never_uses: None,
            planner: None,
            clearance: None,
            side: None,
            follower: None,
            look_ahead: None,
            sampling: None,
            shortcut_limit: None,
            model: None,
            model_parameters: BTreeMap::new(),
            stream: None,
            motivation: None,
            company: None,
        }
    }

    setters! {
        with_base sets base: impl Into<String>,
        with_radius sets radius: f64,
        with_speed sets speed: impl Into<Distribution>,
        with_time_gap sets time_gap: f64,
        with_delay sets delay: impl Into<Distribution>,
        with_avoids_jams sets avoids_jams: bool,
        with_stairs_up sets stairs_up: impl Into<Distribution>,
        with_stairs_down sets stairs_down: impl Into<Distribution>,
        with_never_uses sets never_uses: impl Into<Vec<Conveyance>>,
        with_planner sets planner: Planner,
        with_clearance sets clearance: f64,
        with_side sets side: Side,
        with_follower sets follower: Follower,
        with_look_ahead sets look_ahead: f64,
        with_sampling sets sampling: f64,
        with_shortcut_limit sets shortcut_limit: f64,
        with_model sets model: WalkingModel,
        with_stream sets stream: bool,
        with_motivation sets motivation: impl Into<Distribution>,
        with_company sets company: Company,
    }

    /// Sets a constant of their walking model.
    #[must_use]
    pub fn with_model_parameter(mut self, name: impl Into<String>, value: f64) -> Self {
        self.model_parameters.insert(name.into(), value);
        self
    }

    /// Sets what a metre costs in regions of a kind.
    #[must_use]
    pub fn with_weight(mut self, kind: impl Into<String>, weight: f64) -> Self {
        self.weights.insert(kind, weight);
        self
    }

    /// Sets what their speed is multiplied by in regions of a kind.
    #[must_use]
    pub fn with_speed_factor(mut self, kind: impl Into<String>, factor: f64) -> Self {
        self.speed_factors.insert(kind, factor);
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
    /// What a metre costs them in each kind of region, and on each means of changing floors.
    pub weights: Weights,
    /// What their speed is multiplied by in each kind of region.
    pub speed_factors: Weights,
    /// The free speed up stairs, in m/s along the slope.
    pub stairs_up: Distribution,
    /// The free speed down stairs, in m/s along the slope.
    pub stairs_down: Distribution,
    /// The means of changing floors that they do not use, each once and in the order of [`Conveyance::ALL`].
    pub never_uses: Vec<Conveyance>,
    /// How they find their route.
    pub planner: Planner,
    /// The metres that the corridor planner keeps between their body and walls where there is room.
    pub clearance: f64,
    /// The side that the corridor planner keeps to.
    pub side: Option<Side>,
    /// How they follow a route of their own. With one, the shared map's way is such a route too.
    pub follower: Option<Follower>,
    /// How many metres of the route MIRAN looks ahead.
    pub look_ahead: f64,
    /// The metres between the points of the route that MIRAN considers.
    pub sampling: f64,
    /// The weight above which MIRAN takes no shortcut over a region.
    pub shortcut_limit: Option<f64>,
    /// How they avoid others.
    pub model: WalkingModel,
    /// The constants of that model that the scene sets.
    pub model_parameters: BTreeMap<String, f64>,
    /// Their motivation in a stream, from 0 to 1, or `None` if they do not go with streams.
    pub motivation: Option<Distribution>,
    /// How they behave in a group. What no profile sets is left out.
    pub company: Company,
}

impl Scene {
    /// The scene's own or a built-in profile, with all that it inherits.
    ///
    /// `None` if there is none of that id (a mix is not a profile), or if its bases are at fault.
    pub fn resolve_profile(&self, id: &str) -> Option<ResolvedProfile> {
        let line = lineage(id, |id| self.own_profile(id)).ok()?;
        let never_uses = line.iter().find_map(|profile| profile.never_uses.as_deref()).unwrap_or_default();
        Some(ResolvedProfile {
            id: id.to_owned(),
            radius: line.iter().find_map(|profile| profile.radius)?,
            speed: walkable_speeds(line.iter().find_map(|profile| profile.speed)?),
            time_gap: line.iter().find_map(|profile| profile.time_gap)?,
            delay: line.iter().find_map(|profile| profile.delay)?,
            avoids_jams: line.iter().find_map(|profile| profile.avoids_jams)?,
            weights: line.iter().rev().flat_map(|profile| profile.weights.iter()).collect(),
            speed_factors: line.iter().rev().flat_map(|profile| profile.speed_factors.iter()).collect(),
            stairs_up: stair_speeds(&line, |profile| profile.stairs_up)?,
            stairs_down: stair_speeds(&line, |profile| profile.stairs_down)?,
            never_uses: Conveyance::ALL.iter().copied().filter(|means| never_uses.contains(means)).collect(),
            planner: line.iter().find_map(|profile| profile.planner.clone()).unwrap_or_default(),
            clearance: line.iter().find_map(|profile| profile.clearance).unwrap_or(0.0),
            side: line.iter().find_map(|profile| profile.side),
            follower: line.iter().find_map(|profile| profile.follower.clone()),
            look_ahead: line.iter().find_map(|profile| profile.look_ahead).unwrap_or(LOOK_AHEAD),
            sampling: line.iter().find_map(|profile| profile.sampling).unwrap_or(SAMPLING),
            shortcut_limit: line.iter().find_map(|profile| profile.shortcut_limit),
            model: model(&line).clone(),
            model_parameters: model_parameters(&line),
            motivation: motivation(&line),
            company: line.iter().filter_map(|profile| profile.company).fold(Company::new(), Company::or),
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

fn model<'a>(line: &[&'a Profile]) -> &'a WalkingModel {
    static DEFAULT: WalkingModel = WalkingModel::Default;
    line.iter().find_map(|profile| profile.model.as_ref()).unwrap_or(&DEFAULT)
}

/// The constants of a base that walks by another model mean nothing to this one.
fn model_parameters(line: &[&Profile]) -> BTreeMap<String, f64> {
    let alike = (0..line.len()).take_while(|&index| model(&line[index..]) == model(line)).count();
    line[..alike].iter().rev().flat_map(|profile| profile.model_parameters.clone()).collect()
}

/// The nearest profile that speaks of streams decides. A bell without ends is kept between 0 and 1.
fn motivation(line: &[&Profile]) -> Option<Distribution> {
    let streams = line.iter().find_map(|profile| profile.stream.or(profile.motivation.map(|_| true)))?;
    let given = line.iter().find_map(|profile| profile.motivation).unwrap_or(0.0.into());
    streams.then(|| if given.greatest() > 1.0 { given.between(given.least(), 1.0) } else { given })
}

/// Those who are slower on the level than the profile they inherit a stair speed from are as much slower on stairs.
fn stair_speeds(line: &[&Profile], given: fn(&Profile) -> Option<Distribution>) -> Option<Distribution> {
    let giver = line.iter().position(|profile| given(profile).is_some())?;
    let level =
        |line: &[&Profile]| Some(walkable_speeds(line.iter().find_map(|profile| profile.speed)?).mean());
    let (speeds, ratio) = (walkable_speeds(given(line[giver])?), level(line)? / level(&line[giver..])?);
    Some(if ratio < 1.0 { speeds.scaled(ratio) } else { speeds })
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
