//! The walkable ground of the whole floor, as the engine has repaired it.

use super::rings_of;
use crate::protocol::Drawing;
use crate::viewer::Sight;

pub fn draw(sight: &Sight) -> Drawing {
    let ground = sight.simulation.walkable().nth(sight.floor).unwrap_or_default();
    Drawing::Polygons { polygons: ground.iter().map(rings_of).collect() }
}
