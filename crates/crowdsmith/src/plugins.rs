//! Planners, followers and walking models of your own.
//!
//! Put them in [`Plugins`] under names, name them in a profile, and start with [`Simulation::with_plugins`]. All
//! points are in the scene's coordinates.
//!
//! ```
//! use crowdsmith::plugins::{CustomModel, Encounter, Plugins};
//! use crowdsmith::{Crowd, Exit, Floor, Point, Profile, Scene, Shape, Simulation, WalkingModel};
//!
//! struct Heedless;
//!
//! impl CustomModel for Heedless {
//!     fn velocity(&self, encounter: &Encounter<'_>) -> Point {
//!         encounter.preferred_velocity()
//!     }
//! }
//!
//! let scene = Scene::new()
//!     .with_floor(Floor::new("ground").with_walkable(Shape::rectangle([0.0, 0.0], [20.0, 4.0])))
//!     .with_exit(Exit::new("door", Shape::rectangle([19.0, 0.0], [20.0, 4.0])))
//!     .with_profile(Profile::new("adult").with_model(WalkingModel::Plugin("heedless".into())))
//!     .with_crowd(Crowd::new("guests", Shape::rectangle([0.0, 0.0], [5.0, 4.0]), 10));
//! let mut simulation = Simulation::with_plugins(scene, &Plugins::new().with_model("heedless", Heedless))?;
//! simulation.advance(60.0);
//! assert_eq!(simulation.arrived(), 10);
//! # Ok::<(), crowdsmith::Error>(())
//! ```
//!
//! [`Simulation::with_plugins`]: crate::Simulation::with_plugins

pub use crowdsmith_engine::plugins::{
    CustomFollower, CustomModel, CustomPlanner, Encounter, Neighbour, Plugins, RouteProgress, Trip,
};
