//! Internal to Crowdsmith: one person's way through a scene at one moment, for the planners of the `paths` crate.

mod evacuation;
mod itinerary;
mod lifts;
mod outlines;
mod site;
mod stream;
mod throughput;
mod traveller;

pub use crowdsmith_flow::design::SignKind;
pub use crowdsmith_paths::weighted::PlanError;
pub use crowdsmith_paths::{Method, Scratch};
pub use evacuation::{Assumptions, Evacuation, FlowReport, FlowRoute, FlowViews, Opening, Sign, Widening};
pub use itinerary::{Itinerary, Station};
pub use outlines::with_depth;
pub use site::Site;
pub use stream::{Start, Stream};
pub use throughput::room_needed;
pub use traveller::{Traveller, Tuning, method_of};
