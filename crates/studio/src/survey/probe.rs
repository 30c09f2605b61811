//! The path between two places that a user drags about.

use crowdsmith_geometry::Spot;
use crowdsmith_planning::{Scratch, Tuning};
use crowdsmith_scene::{Planner, ResolvedProfile, Scene};
use serde::{Deserialize, Serialize};

use super::Survey;
use crate::overlays::rounded;
use crate::protocol::Xy;

/// The largest radius that may be asked for, in metres.
const WIDEST: f64 = 100.0;

/// A point of a floor's plan. It may lie on a connection of that floor.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Place {
    /// The index of the floor.
    pub floor: usize,
    pub at: Xy,
}

/// A path that is asked for.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct ProbeQuery {
    /// Any number. The answer has it too.
    pub number: u32,
    pub from: Place,
    pub to: Place,
    /// The default is `adult`.
    pub profile: Option<String>,
    /// The default is the profile's.
    pub radius: Option<f64>,
    /// The default is the profile's.
    #[cfg_attr(test, ts(optional, type = "Planner"))]
    pub planner: Option<Planner>,
}

/// The answer to a probe. It comes again when the ground changes, and never for a query that was overtaken in waiting.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ProbeAnswer {
    pub number: u32,
    pub path: Option<ProbePath>,
    /// Why there is no path.
    pub fault: Option<String>,
}

impl ProbeAnswer {
    pub fn to(query: &ProbeQuery, outcome: Result<ProbePath, String>) -> Self {
        Self { number: query.number, fault: outcome.as_ref().err().cloned(), path: outcome.ok() }
    }
}

/// A path that was found.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ProbePath {
    /// In the plan.
    pub length: f64,
    /// The length, weighted by the ground.
    pub cost: f64,
    pub legs: Vec<Leg>,
}

/// The part of a path that lies on one floor or connection.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Leg {
    /// The indices of the floors at the ends of its connection, or that of its floor twice.
    pub floors: [usize; 2],
    /// Each is x, y and height.
    pub points: Vec<[f64; 3]>,
}

pub fn path(survey: &Survey, query: &ProbeQuery, scratch: &mut Scratch) -> Result<ProbePath, String> {
    let site = &survey.site;
    let traveller = site.traveller(&profile_of(site.scene(), query)?, Tuning::default());
    let spot = |place: Place, name: &str| {
        site.spot(place.floor, place.at.into()).ok_or_else(|| format!("{name} is not on walkable ground."))
    };
    let found = site.itinerary(&traveller, spot(query.from, "A")?, spot(query.to, "B")?, scratch);
    let itinerary = found.map_err(|cause| format!("The planner gave up: {cause}."))?;
    let itinerary = itinerary.ok_or("No way from A to B is open to this profile and wide enough.")?;
    let spots: Vec<Spot> = itinerary.legs.iter().flat_map(|walk| walk.spots.iter().copied()).collect();
    Ok(ProbePath { length: itinerary.length, cost: itinerary.cost, legs: legs_of(survey, &spots) })
}

fn profile_of(scene: &Scene, query: &ProbeQuery) -> Result<ResolvedProfile, String> {
    let id = query.profile.as_deref().unwrap_or("adult");
    let mut profile = scene.resolve_profile(id).ok_or_else(|| format!("There is no profile “{id}”."))?;
    profile.radius = query.radius.unwrap_or(profile.radius);
    profile.planner = query.planner.clone().unwrap_or(profile.planner);
    match (0.0..=WIDEST).contains(&profile.radius) {
        true => Ok(profile),
        false => Err(format!("The radius must be from 0 to {WIDEST} m.")),
    }
}

/// Each leg ends where the next begins, so one that ends in a lift takes in the ride.
fn legs_of(survey: &Survey, spots: &[Spot]) -> Vec<Leg> {
    let point = |&spot: &Spot| {
        let [x, y] = rounded(spot.point);
        [x, y, survey.site.level(spot).1]
    };
    let mut rest = spots;
    let leg = |run: &[Spot]| {
        rest = &rest[run.len()..];
        Leg {
            floors: survey.floors_of(run[0].layer),
            points: run.iter().chain(rest.first()).map(point).collect(),
        }
    };
    spots.chunk_by(|one, other| one.layer == other.layer).map(leg).collect()
}
