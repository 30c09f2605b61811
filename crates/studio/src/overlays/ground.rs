//! The walkable ground of the whole floor, as the engine has repaired it.

use crowdsmith_geometry::{Point, Polygon};

use super::rounded;
use crate::protocol::Drawing;
use crate::viewer::Sight;

pub fn draw(sight: &Sight) -> Drawing {
    let ring = |ring: &Vec<Point>| ring.iter().copied().map(rounded).collect();
    let rings = |polygon: &Polygon| polygon.rings.iter().map(ring).collect();
    let ground = sight.simulation.walkable().nth(sight.floor).unwrap_or_default();
    Drawing::Polygons { polygons: ground.iter().map(rings).collect() }
}
