//! Internal to Crowdsmith: the ground as a mesh, and the route maps that people share.
//!
//! Coordinates here are metres about the simulation's own origin, which is near the middle of the scene.

mod atlas;
mod costs;
mod feature;
mod ground;
mod map;

pub use atlas::{Atlas, AtlasBuilder, Onward, Passage, Portal, Section, Sheet};
pub use costs::{Costs, Lane, Ranked, SQUEEZE_MARGIN};
pub use feature::{Feature, Key, Narrows};
pub use ground::{Ground, Patch};
pub use map::{Bearing, Berth, Goal, Leg, MapBuilder, RouteMap, Way, tangent};
