//! The document as a whole.

use schemars::JsonSchema;
use serde::{Deserialize, Deserializer, Serialize};

use crate::fields::{adders, setters, whole};
use crate::{
    Area, Barrier, Connection, Crowd, ElementKind, Entrance, Exit, Floor, FlowLine, FlowPlan, Game,
    Knowledge, Lift, MovingObstacle, Profile, Region, Route, Signal, Storyboard, Time, TimedEdit, Weights,
    limits,
};

/// The version of the scene file that this release writes, and the latest that it reads.
pub const FORMAT: u32 = 1;
/// The metres between floors that state no height.
const STOREY: f64 = 3.0;
const DEFAULT_SEED: u64 = 1;
const DEFAULT_TIME_LIMIT: f64 = 24.0 * 3600.0;

/// Everything that a run depends on. Units are metres and seconds.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(title = "Crowdsmith scene")]
#[non_exhaustive]
pub struct Scene {
    /// Where an editor finds the JSON Schema. It has no effect on a run.
    #[serde(rename = "$schema", skip_serializing_if = "Option::is_none")]
    pub schema: Option<String>,
    /// The version of the file format.
    #[serde(default = "current_format", deserialize_with = "whole")]
    #[schemars(range(min = 1, max = FORMAT))]
    pub format: u32,
    /// A title for pictures and reports.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// What the scene shows, and where its plan came from.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub description: Option<String>,
    /// Fixes every random draw. The default is 1.
    #[serde(default = "default_seed", deserialize_with = "whole", skip_serializing_if = "is_default_seed")]
    pub seed: u64,
    /// The clock at time 0; a number counts seconds from midnight. The default is 00:00.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub start: Option<Time>,
    /// The seconds after which the run ends at the latest. The default is 24 hours.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(range(min = 0, max = *limits::TIME.end()))]
    pub duration: Option<f64>,
    /// Where the point 0, 0 is on Earth.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub origin: Option<Origin>,
    /// How people learn of a change. The default is that everyone knows at once.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub knowledge: Option<Knowledge>,
    /// The ground. Elements that name no floor are on the first.
    #[schemars(length(min = 1))]
    pub floors: Vec<Floor>,
    /// Stairs, ramps, escalators and level passages between floors.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub connections: Vec<Connection>,
    /// Lifts between floors.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub lifts: Vec<Lift>,
    /// Ground of particular kinds.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub regions: Vec<Region>,
    /// Kinds of people, besides those that are built in.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub profiles: Vec<Profile>,
    /// Where people leave.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub exits: Vec<Exit>,
    /// People who are present at time 0.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub crowds: Vec<Crowd>,
    /// Where people come in during the run.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub entrances: Vec<Entrance>,
    /// Fences, which may come and go.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub barriers: Vec<Barrier>,
    /// Lanes that people prefer. Where they overlap, the later one holds.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub flow_lines: Vec<FlowLine>,
    /// Drawn routes, which crowds and entrances may be told to follow.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub routes: Vec<Route>,
    /// Plans that fill the scene to its capacity, for the crowds and entrances that name them.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub flow_plans: Vec<FlowPlan>,
    /// Where people stop on their way.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub areas: Vec<Area>,
    /// What people in areas wait for.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub signals: Vec<Signal>,
    /// Journeys by way of areas.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub storyboards: Vec<Storyboard>,
    /// Vehicles and the like, on timed paths.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub moving_obstacles: Vec<MovingObstacle>,
    /// Games of football between crowds.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub games: Vec<Game>,
    /// Changes that are made during the run, in order of time.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub edits: Vec<TimedEdit>,
}

fn current_format() -> u32 {
    FORMAT
}

fn default_seed() -> u64 {
    DEFAULT_SEED
}

fn is_default_seed(seed: &u64) -> bool {
    *seed == DEFAULT_SEED
}

impl Default for Scene {
    fn default() -> Self {
        Self::new()
    }
}

impl Scene {
    /// An empty scene, which needs a floor before it can be run.
    ///
    /// ```
    /// # use crowdsmith_scene::*;
    /// let scene = Scene::new()
    ///     .with_floor(Floor::new("ground").with_walkable(Shape::rectangle([0.0, 0.0], [20.0, 10.0])))
    ///     .with_exit(Exit::new("east", Shape::rectangle([19.0, 0.0], [20.0, 10.0])))
    ///     .with_crowd(Crowd::new("hall", Shape::rectangle([0.0, 0.0], [8.0, 10.0]), 100).heading_to("east"));
    /// assert_eq!(scene.validate(), []);
    /// ```
    pub fn new() -> Self {
        Self {
            schema: None,
            format: FORMAT,
            name: None,
            description: None,
            seed: DEFAULT_SEED,
            start: None,
            duration: None,
            origin: None,
            knowledge: None,
            floors: Vec::new(),
            connections: Vec::new(),
            lifts: Vec::new(),
            regions: Vec::new(),
            profiles: Vec::new(),
            exits: Vec::new(),
            crowds: Vec::new(),
            entrances: Vec::new(),
            barriers: Vec::new(),
            flow_lines: Vec::new(),
            routes: Vec::new(),
            flow_plans: Vec::new(),
            areas: Vec::new(),
            signals: Vec::new(),
            storyboards: Vec::new(),
            moving_obstacles: Vec::new(),
            games: Vec::new(),
            edits: Vec::new(),
        }
    }

    /// Sets [`seed`](Self::seed).
    #[must_use]
    pub fn with_seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    setters! {
        with_name sets name: impl Into<String>,
        with_description sets description: impl Into<String>,
        with_duration sets duration: f64,
        with_origin sets origin: Origin,
        with_start sets start: impl Into<Time>,
        with_knowledge sets knowledge: Knowledge,
    }

    adders! {
        with_floor adds floor to floors: Floor,
        with_connection adds connection to connections: Connection,
        with_lift adds lift to lifts: Lift,
        with_region adds region to regions: Region,
        with_profile adds profile to profiles: Profile,
        with_exit adds exit to exits: Exit,
        with_crowd adds crowd to crowds: Crowd,
        with_entrance adds entrance to entrances: Entrance,
        with_barrier adds barrier to barriers: Barrier,
        with_flow_line adds flow_line to flow_lines: FlowLine,
        with_route adds route to routes: Route,
        with_flow_plan adds plan to flow_plans: FlowPlan,
        with_area adds area to areas: Area,
        with_signal adds signal to signals: Signal,
        with_storyboard adds storyboard to storyboards: Storyboard,
        with_moving_obstacle adds obstacle to moving_obstacles: MovingObstacle,
        with_game adds game to games: Game,
        with_edit adds edit to edits: TimedEdit,
    }

    /// The index of the floor that an element names, or of the first if it names none.
    pub fn floor_index(&self, floor: &Option<String>) -> Option<usize> {
        self.floors.iter().position(|candidate| floor.as_ref().is_none_or(|id| *id == candidate.id))
    }

    /// The height of the floor of this index, in metres.
    pub fn floor_height(&self, index: usize) -> f64 {
        self.floors.get(index).and_then(|floor| floor.height).unwrap_or(STOREY * index as f64)
    }

    /// The indices of the floors at which a connection begins and ends, if the scene has both.
    pub fn floors_of(&self, connection: &Connection) -> Option<[usize; 2]> {
        let index = |id: &str| self.index_of(ElementKind::Floor, id);
        Some([index(&connection.from)?, index(&connection.to)?])
    }

    /// The seconds after which a run ends at the latest.
    pub fn time_limit(&self) -> f64 {
        self.duration.unwrap_or(DEFAULT_TIME_LIMIT)
    }
}

/// A place on Earth, in degrees of WGS 84.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(title = r#"a place like { "longitude": 24.94, "latitude": 60.17 }"#)]
#[non_exhaustive]
pub struct Origin {
    /// Degrees east of Greenwich.
    #[schemars(range(min = -180, max = 180))]
    pub longitude: f64,
    /// Degrees north of the equator.
    #[schemars(range(min = -90, max = 90))]
    pub latitude: f64,
}

impl Origin {
    /// The place at these degrees east and north.
    pub fn new(longitude: f64, latitude: f64) -> Self {
        Self { longitude, latitude }
    }
}

/// Not derived, since serde would also take a bare pair of numbers, and people write those in either order.
impl<'de> Deserialize<'de> for Origin {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let named = Weights::deserialize(deserializer)?;
        match (named.get("longitude"), named.get("latitude"), named.iter().len()) {
            (Some(longitude), Some(latitude), 2) => Ok(Self { longitude, latitude }),
            _ => Err(serde::de::Error::custom(r#"an origin has the keys "longitude" and "latitude""#)),
        }
    }
}
