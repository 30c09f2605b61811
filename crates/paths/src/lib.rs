//! Internal to Crowdsmith: planning and following one person's path.

pub mod following;
mod planners;
mod query;
pub mod shortest;
mod surface;
pub mod weighted;

pub use planners::{Method, Planners, Scratch};
pub use query::{Path, Query, Shut};
pub use surface::{Patch, Stretch, Surface, Walk};
