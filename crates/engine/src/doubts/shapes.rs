//! Floors without ground, and shapes that miss it.

use std::cell::LazyCell;
use std::collections::BTreeMap;

use crowdsmith_geometry::{Polygon, Segment, union};
use crowdsmith_navigation::Ground;
use crowdsmith_scene::{Fault, Floor, Place, Shape};

use crate::simulation::Simulation;
use crate::world::World;

fn place_of_floor(index: usize) -> Place {
    Place::root().key("floors").index(index)
}

pub(super) fn bare_floors(simulation: &Simulation) -> Vec<Fault> {
    let floors = simulation.scene.floors.iter().zip(simulation.walkable()).enumerate();
    let doubt = |(index, (floor, _)): (usize, (&Floor, _))| {
        let cause = match union(floor.walkable.iter().flat_map(Shape::polygons)).is_empty() {
            true => "none of its walkable shapes has an area",
            false => "its obstacles cover all that is walkable",
        };
        Fault::warning(place_of_floor(index), format!("floor {:?} has no ground: {cause}", floor.id))
    };
    floors.filter(|(_, (_, ground))| ground.is_empty()).map(doubt).collect()
}

/// Obstacles and regions that are outside all walkable shapes. Maps are full of those that are merely hidden
/// under an obstacle, and they are harmless.
pub(super) fn strays(simulation: &Simulation) -> Vec<Fault> {
    let Simulation { scene, world, .. } = simulation;
    let mut faults = Vec::new();
    for (index, (floor, plan)) in scene.floors.iter().zip(&world.layers).enumerate() {
        let drawn = LazyCell::new(|| {
            let polygons: Vec<Polygon> = floor.walkable.iter().flat_map(|shape| world.local(shape)).collect();
            Ground::new(union(&polygons).into(), BTreeMap::new(), 0.0)
        });
        let is_stray = |shape: &Shape| !touches(world, &plan.ground, shape) && !touches(world, &drawn, shape);
        let mut doubt = |place: Place, name: String| {
            let fault =
                Fault::warning(place, format!("{name} is wholly off the ground, so it has no effect"));
            faults.push(fault.with_help("check its coordinates and its floor"));
        };
        for (number, _) in floor.obstacles.iter().enumerate().filter(|(_, shape)| is_stray(shape)) {
            let place = place_of_floor(index).key("obstacles").index(number);
            doubt(place, format!("an obstacle of floor {:?}", floor.id));
        }
        for (number, region) in scene.regions.iter().enumerate() {
            if scene.floor_index(&region.floor) == Some(index) && is_stray(&region.shape) {
                doubt(
                    Place::root().key("regions").index(number).key("shape"),
                    format!("region {:?}", region.id),
                );
            }
        }
    }
    faults
}

fn touches(world: &World, ground: &Ground, shape: &Shape) -> bool {
    let meets_a_wall = |polygon: &Polygon| {
        let is_crossing = |edge: Segment| {
            ground.walls().within(edge.bounds()).any(|wall| edge.crossing_share(&wall.segment).is_some())
        };
        polygon.edges().any(is_crossing)
            || ground.walls().within(polygon.bounds()).any(|wall| polygon.contains(wall.segment.from))
    };
    shape.points().any(|corner| ground.mesh().locate(corner - world.origin).is_some())
        || world.local(shape).iter().any(meets_a_wall)
}
