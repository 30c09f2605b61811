//! Internal to Crowdsmith: one person's way through a scene at one moment, for the planners of the `paths` crate.

mod itinerary;
mod lifts;
mod site;
mod traveller;

pub use crowdsmith_paths::weighted::PlanError;
pub use crowdsmith_paths::{Method, Scratch};
pub use itinerary::{Itinerary, Station};
pub use site::Site;
pub use traveller::{Traveller, Tuning, method_of};
