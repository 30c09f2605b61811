//! What the server tells a page. What a page asks is in [`crate::requests`], and the binary frames are in
//! `frames.rs`. Units are metres and seconds, in the scene's coordinates.

use std::sync::Arc;

use crowdsmith_scene::{ElementKind, Scene};
use serde::{Deserialize, Serialize};

use crate::games::GameView;
use crate::overlays::Overlay;
use crate::requests::Request;
use crate::survey::ProbeAnswer;

/// A point of the plan.
pub type Xy = [f64; 2];

/// A text message from a page.
#[derive(Debug, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ClientMessage {
    /// Any number. If it is given, `done` or `refused` comes back with it, after the states that it changed.
    #[cfg_attr(test, ts(optional))]
    pub ticket: Option<u32>,
    #[serde(flatten)]
    pub request: Request,
}

/// A text message to a page. All but the last four are states: each replaces the one before it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "type", rename_all = "snake_case")]
pub enum ServerMessage {
    Hello(Hello),
    Scene(SceneState),
    Document(DocumentState),
    Clock(Clock),
    Legend(Legend),
    Figures(Figures),
    Overlay(OverlayState),
    Person(PersonState),
    Probe(ProbeAnswer),
    Done(Done),
    Refused(Refused),
    Saved(Saved),
    Notice(Notice),
}

/// The first message on a socket.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Hello {
    /// The release of Crowdsmith.
    pub version: String,
    pub gallery: Vec<Example>,
}

/// A built-in scene.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Example {
    /// What `open` calls it.
    pub name: String,
    /// For its title, its description and a thumbnail.
    #[cfg_attr(test, ts(type = "Scene"))]
    pub scene: Arc<Scene>,
}

/// The scene at the present time of the run.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct SceneState {
    /// Rises when another scene is opened: the time to fit the view and to drop the selection.
    pub opening: u32,
    /// It has no `edits`; see `marks`. Elements outside their `active` windows are in it too.
    #[cfg_attr(test, ts(type = "Scene"))]
    pub scene: Arc<Scene>,
    /// The edits that the run makes on its way, past and to come, in order of time.
    pub marks: Vec<Mark>,
    /// Those of the scene, and the built-in ones.
    pub profiles: Vec<TypicalPerson>,
}

/// The mean values of a profile, with all that it inherits.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct TypicalPerson {
    pub id: String,
    pub radius: f64,
    pub speed: f64,
    pub stairs_up: f64,
    pub stairs_down: f64,
    pub time_gap: f64,
    pub delay: f64,
    /// Those that its walking model takes.
    pub model_parameters: Vec<ModelParameter>,
}

/// A constant of a walking model.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ModelParameter {
    pub name: String,
    pub value: f64,
}

/// A timed edit, or one part of a timed batch.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Mark {
    pub time: f64,
    /// The edit's key, such as `add`, `remove` or `add_shape`.
    pub verb: String,
    /// The kind of the element, if the edit is of one.
    #[cfg_attr(test, ts(type = "string | null"))]
    pub kind: Option<ElementKind>,
    pub id: Option<String>,
}

/// The work in hand and its file.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct DocumentState {
    /// The file that `save` writes, within `folder`. Null until a name has been given.
    pub file: Option<String>,
    /// A name to offer for saving.
    pub suggested_file: String,
    /// The only folder in which files are read and written.
    pub folder: String,
    /// Whether there are changes that no file holds.
    pub unsaved: bool,
    /// Whether those changes came from an autosave. Opening `file` with `discard` drops them.
    pub recovered: bool,
    /// The label of the step that `undo` would take back.
    pub undo: Option<String>,
    /// The label of the step that `redo` would make again.
    pub redo: Option<String>,
    pub background: Option<Background>,
    pub gauges: Vec<Gauge>,
}

/// A picture to trace.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Background {
    /// Where to get it, relative to the page. It changes with the picture.
    pub url: String,
    /// Null until `place_background` has been sent for this picture.
    pub placement: Option<Placement>,
}

/// Where a picture lies on the plan.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Placement {
    /// Its lower left corner.
    pub origin: Xy,
    pub metres_per_pixel: f64,
    /// From 0 to 1.
    pub opacity: f64,
}

/// A line over which flow is measured, or an area in which density is. It has no effect on the run.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Gauge {
    /// A name that no other gauge has.
    pub id: String,
    pub kind: GaugeKind,
    /// The index of its floor.
    pub floor: usize,
    /// A polyline for flow, and a ring for density.
    pub points: Vec<Xy>,
}

/// What a gauge measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "snake_case")]
pub enum GaugeKind {
    /// Persons a second who cross, either way, as a mean over the last 5 s or more.
    Flow,
    /// Persons a square metre.
    Density,
}

/// Where the run stands. It comes ten times a second at most, and at once after a request.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Clock {
    pub time: f64,
    /// The latest time that this run has reached, for the length of the timeline.
    pub furthest: f64,
    /// The time at which the run ends at the latest.
    pub limit: f64,
    /// It stays true at the end of a run, so that a drawn entrance or an undo sets things going again.
    pub playing: bool,
    /// The simulated seconds a second that were asked for. Null is as fast as possible.
    pub speed: Option<f64>,
    /// The simulated seconds a second of late.
    pub speed_reached: f64,
    /// The time that the engine is hurrying to, after `seek` or an edit from the start.
    pub seeking: Option<f64>,
    /// Why time stands still. An example on which nothing was drawn plays again by itself.
    pub ended: Option<Ended>,
    pub inside: u32,
    /// Those inside, by the index of their floor. On a connection that is the floor of the nearer end.
    pub on_floors: Vec<u32>,
    pub arrived: u32,
    /// Those who have yet to come in.
    pub to_come: u32,
    /// One for each of the scene's lifts.
    pub lift_cars: Vec<Car>,
    /// One for each of the scene's games.
    pub games: Vec<GameView>,
}

/// A lift's car.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Car {
    pub height: f64,
    pub is_open: bool,
}

/// Why a run is over.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "snake_case")]
pub enum Ended {
    EveryoneLeft,
    NobodyCanLeave,
    TimeLimit,
}

/// What the value of a person in a frame stands for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "snake_case")]
pub enum ColourBy {
    #[default]
    Source,
    Goal,
    Speed,
    Density,
    Knowledge,
    Model,
}

/// How to read the values, from 0 to 31, in the frames that follow.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Legend {
    pub colour_by: ColourBy,
    pub scale: Scale,
}

/// The meaning of values.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Scale {
    /// A value is an index into the names.
    Categories { names: Vec<String> },
    /// 0 is nought, and 31 is `max` or more.
    Range { max: f64, unit: String },
}

/// Time series up to the present, of at most 240 points. They come twice a second at most.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Figures {
    pub times: Vec<f64>,
    pub inside: Vec<u32>,
    pub arrived: Vec<u32>,
    pub gauges: Vec<Readings>,
    pub metrics: Metrics,
}

/// How the run has gone up to the present, as in `summary.json`.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Metrics {
    pub collisions: u32,
    pub travel_time: Option<f64>,
    pub distance: Option<f64>,
    /// In W/kg.
    pub energy: Option<f64>,
    /// When the first began.
    pub deadlock: Option<f64>,
    /// The shares of their time for which groups were coherent, partially social and totally social.
    pub sociality: Option<[f64; 3]>,
}

/// What a gauge has measured.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Readings {
    pub id: String,
    /// One for each of `times`. Null before the gauge was drawn.
    pub values: Vec<Option<f32>>,
    /// The crossings of a line so far, or the people now in an area.
    pub count: u32,
}

/// One of the overlays that the view asks for.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct OverlayState {
    pub overlay: Overlay,
    pub floor: usize,
    pub drawing: Arc<Drawing>,
}

/// What an overlay shows.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Drawing {
    /// Each polygon is its outline and then its holes. Rings are not closed.
    Polygons { polygons: Vec<Vec<Vec<Xy>>> },
    /// Polylines.
    Lines { lines: Vec<Vec<Xy>> },
    /// The polylines of a medial axis, and spokes from points on it to the nearest obstacles.
    Axis { lines: Vec<Vec<Xy>>, spokes: Vec<[Xy; 2]> },
    /// The nodes and edges of a Reeb graph.
    Graph { nodes: Vec<Xy>, edges: Vec<[Xy; 2]> },
    /// The routes of a flow.
    Bands { bands: Vec<Band> },
    /// The openings of a minimum cut on one floor, and the whole scene's capacity in metres and persons a second.
    Cut { capacity: f64, rate: f64, openings: Vec<CutOpening>, remarks: Vec<String> },
    /// Where signs belong.
    Signs { signs: Vec<SignMark> },
    /// Square cells, row by row upwards from `origin`. 0 is nought, and 255 is `max` or more.
    Grid { origin: Xy, cell: f64, columns: usize, rows: usize, values: Vec<u8>, max: f64, unit: String },
}

/// A part of a route's centre line.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Band {
    /// The index of the route, from the shortest.
    pub route: usize,
    /// The route's share of the capacity.
    pub width: f64,
    pub points: Vec<Xy>,
}

/// One piece of a minimum cut.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct CutOpening {
    pub points: Vec<Xy>,
    pub middle: Xy,
    pub width: f64,
}

/// A place for a sign, and the unit vector along which it points.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct SignMark {
    pub at: Xy,
    pub towards: Xy,
}

/// The person whom this page has picked.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct PersonState {
    /// Null if nobody is picked, or they have left.
    pub person: Option<PersonReport>,
}

/// What one person does, and why.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct PersonReport {
    /// Its low 18 bits are their tag in frames.
    pub id: u32,
    pub floor: usize,
    pub position: Xy,
    pub radius: f64,
    pub speed: f64,
    pub free_speed: f64,
    pub source: String,
    pub profile: String,
    /// Such as `orca` or `orca+stream`.
    pub model: Option<String>,
    pub group: Option<GroupReport>,
    /// How far they have gone.
    pub distance: f64,
    pub start_time: f64,
    /// The area or exit that they head for.
    pub goal: Option<String>,
    pub later_stops: Vec<String>,
    pub route: Vec<Xy>,
    /// Words that follow their name, such as "is held up by other people".
    pub doing: String,
    /// Sentences on what they have not learned of, and on a jam that they avoid.
    pub remarks: Vec<String>,
    /// Whoever is in their way.
    pub behind: Option<u32>,
}

/// The group that someone came with.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct GroupReport {
    pub number: u32,
    /// The ids of the others who are still inside.
    pub companions: Vec<u32>,
    /// How well it keeps together just now, in words.
    pub state: Option<String>,
}

/// A request with a ticket was carried out.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Done {
    pub ticket: u32,
}

/// A request changed nothing. This is also the body of an HTTP error.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Refused {
    pub ticket: Option<u32>,
    pub cause: Cause,
    /// At least one.
    pub faults: Vec<Fault>,
}

/// Why a request was refused, as far as a page can act on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "snake_case")]
pub enum Cause {
    /// Show the faults.
    Invalid,
    /// Work would be lost. Ask, and send again with `discard`.
    Unsaved,
    /// There is no file yet. Ask for a name, and send again with `file`.
    NoFile,
    /// The file has changed on disk, or another has that name. Ask, and send again with `overwrite`.
    Conflict,
    /// The path leads out of the folder.
    Forbidden,
    /// The fault is the disk's or the engine's.
    Failed,
}

/// Something wrong or doubtful. Its texts may hold users' names.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Fault {
    pub message: String,
    pub help: Option<String>,
    /// A path into the scene, such as `barriers[2].width`.
    pub place: Option<String>,
}

/// The file is written. `crowdsmith run FILE --duration TIME` ends with this hash.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Saved {
    pub file: String,
    pub time: f64,
    pub state_hash: String,
}

/// Something to tell the user in passing.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Notice {
    pub level: Level,
    pub message: String,
}

/// How much a notice matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "snake_case")]
pub enum Level {
    Info,
    Warning,
    Error,
}

#[cfg(test)]
#[path = "typescript.rs"]
mod typescript;
