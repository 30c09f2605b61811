//! Internal to Crowdsmith: people, their routes and the step.

mod arrival;
mod bodies;
mod cells;
mod crowds;
mod direct;
mod diversions;
mod entrances;
mod jams;
mod names;
mod observe;
mod people;
mod random;
mod reasons;
mod routes;
mod scatter;
mod simulation;
mod site;
mod source;
mod step;
mod tolls;
mod units;
mod walker;
mod walls;
mod world;

pub use direct::{NewPerson, PersonError};
pub use observe::{Activity, Departure, Person};
pub use people::PersonId;
pub use reasons::{Reason, Reasons};
pub use simulation::{Ending, Simulation};
pub use step::Model;
pub use units::STEPS_PER_SECOND;
