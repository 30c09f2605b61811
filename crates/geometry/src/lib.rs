//! Internal to Crowdsmith: polygons, their repair and triangulation. Knows nothing of people.

mod bounds;
mod polygon;
mod segment;

pub use bounds::Bounds;
pub use polygon::Polygon;
pub use segment::Segment;

/// A place or an offset in the plan, in metres. The y axis points up the plan.
pub type Point = glam::DVec2;
