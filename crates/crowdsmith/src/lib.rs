//! A crowd simulator. Units are metres and seconds, and y points up the plan.
//!
//! Build a [`Scene`] or [`load`] one, start a [`Simulation`] of it, and step:
//!
//! ```
//! use crowdsmith::{Crowd, Exit, Floor, Scene, Shape, Simulation};
//!
//! let scene = Scene::new()
//!     .with_floor(Floor::new("ground").with_walkable(Shape::rectangle([0.0, 0.0], [20.0, 10.0])))
//!     .with_exit(Exit::new("door", Shape::rectangle([19.5, 4.0], [20.0, 6.0])))
//!     .with_crowd(Crowd::new("guests", Shape::rectangle([0.0, 0.0], [8.0, 10.0]), 100));
//! let mut simulation = Simulation::new(scene)?;
//! while simulation.ended().is_none() {
//!     simulation.step();
//! }
//! println!("{} people left in {} s", simulation.arrived(), simulation.time());
//! # assert_eq!(simulation.arrived(), 100);
//! # Ok::<(), crowdsmith::Error>(())
//! ```
//!
//! - [`Simulation`] also reads, adds, removes, moves and redirects people between steps.
//! - [`Simulation::apply`] changes the world while the crowd walks, and [`Person::explain`] asks why of anyone.
//! - [`Simulation::run`] writes the files that `crowdsmith run` does, and [`render_run`] draws them.
//! - [`Simulation::save_snapshot`] saves a run at any step, and [`Simulation::load_snapshot`] resumes it.
//! - [`Simulation::export`] writes the present moment as SVG, an Ipe drawing or GeoJSON.
//! - [`Simulation::metrics`] measures a run, and [`Document::compare`] runs a scene under several models.
//! - [`Paths`] plans one person's way between two places, without a run.
//! - [`Flow`] finds a scene's capacity, its bottleneck and where its signs belong.
//! - [`plugins`] has the traits for a planner, a follower or a walking model of your own.
//! - A [`Document`] is a scene that remembers its file, so that an [`Error`] can give the line.

mod compare;
mod diagnostic;
mod document;
mod error;
mod export;
mod flow;
mod harmless;
mod metrics;
mod paths;
mod picture;
pub mod plugins;
mod run;
mod simulation;
mod snapshot;

pub use compare::CompareOptions;
pub use crowdsmith_analysis::{
    ColourBy, ComparedRun, Comparison, ExportOptions, Exported, FlowLayer, PictureOptions, Rendered,
};
pub use crowdsmith_engine::{
    Activity, Departure, Explanation, GameState, LiftCar, Mistake, NewPerson, Outcome, Pass, Person,
    PersonId, Reason, Replayed, STEPS_PER_SECOND, Score, Sociality,
};
pub use crowdsmith_formats::import::{BoundingBox, BoundingBoxError, ImportOptions};
pub use crowdsmith_formats::{
    Ended, ExitUse, GroupMetrics, Metrics, RemainingPerson, Summary, TrajectoryFormat,
};
pub use crowdsmith_geometry::{Bounds, WktError};
pub use crowdsmith_planning::{FlowReport, FlowRoute, Opening, Sign, SignKind, Widening};
pub use crowdsmith_scene::{
    Active, Area, Arrival, Barrier, Branch, Company, Connection, ConnectionKind, Control, Conveyance, Count,
    Crowd, Distribution, Edit, Element, ElementKind, Entrance, Exit, Fault, Floor, FlowLine, FlowPlan,
    Follower, Game, GroupMethod, GroupSizes, InvalidTime, Knowledge, Lift, MovingObstacle, Origin, Part,
    Passing, Place, Planner, Point, Polygon, Pose, Profile, Queue, Rate, Region, ResolvedProfile, Route,
    Scene, Settings, Severity, Shape, Shares, Side, Signal, Stop, Storyboard, Time, TimedEdit, WalkingModel,
    Waypoint, Weights, Window, json_schema,
};
pub use diagnostic::{Diagnostic, Excerpt};
pub use document::{Document, load};
pub use error::{Error, ErrorKind};
pub use export::{export_run, export_scene};
pub use flow::{Flow, FlowOptions};
pub use paths::{PathEnd, PathOptions, Paths, PlannedPath};
pub use picture::{render_run, render_scene};
pub use run::RunOptions;
pub use simulation::Simulation;

/// The manual's examples are compiled with the tests.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/library.md")]
struct Manual;
