//! Internal to Crowdsmith: polygons, their repair and triangulation. Knows nothing of people.

mod boolean;
mod bounds;
mod flight;
mod gap;
mod layers;
mod mesh;
mod obstruction;
mod polygon;
mod polyline;
mod segment;
mod simplify;
mod wkt;

pub use boolean::{close_cracks, difference, free_space, intersection, offset, stroke, union};
pub use bounds::Bounds;
pub use flight::{Flight, joined};
pub use gap::{Gap, Wall, WallTree};
pub use layers::{Join, Layers, Spot};
pub use mesh::{Edge, Figure, Label, Mesh, Triangle, noding};
pub use polygon::Polygon;
pub use polyline::Polyline;
pub use segment::Segment;
pub use simplify::simplify_line;
pub use wkt::{WktError, polygons_from_wkt, polygons_to_wkt};

/// A place or an offset in the plan, in metres. The y axis points up the plan.
pub type Point = glam::DVec2;
