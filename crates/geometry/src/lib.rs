//! Internal to Crowdsmith: polygons, their repair and triangulation. Knows nothing of people.

mod bounds;
mod polygon;
mod segment;
mod wkt;

pub use bounds::Bounds;
pub use polygon::Polygon;
pub use segment::Segment;
pub use wkt::{WktError, polygons_from_wkt, polygons_to_wkt};

/// A place or an offset in the plan, in metres. The y axis points up the plan.
pub type Point = glam::DVec2;
