//! Internal to Crowdsmith: the Explicit Corridor Map of Geraerts, on layers as van Toll, Cook and Geraerts have it.
//!
//! The map is the medial axis of the ground, with the nearest obstacle points on either side of it. Every wall
//! and every corner that juts into the ground is a *site*, and owns the *cell* of the points nearest to it. The
//! far side of a cell is a run of straight and parabolic *pieces* of the axis, so each piece is held twice, once
//! for the site on either side. A cell is worked out from the sites near it alone. That is what lets the axis
//! run through joins, and lets an update give the same map as a fresh build.

mod axis;
mod boundary;
mod cell;
mod envelope;
mod locate;
mod map;
mod obstacles;
mod portals;
mod quadratic;
mod route;
mod sight;
mod site;
mod slab;
mod tree;
mod visibility;

pub use axis::{Annotation, Axis, AxisEdge, AxisLine, AxisVertex};
pub use locate::Disc;
pub use map::CorridorMap;
pub use obstacles::ObstacleId;
pub use route::{RouteOptions, Side};
pub use visibility::{Visibility, VisiblePart};
