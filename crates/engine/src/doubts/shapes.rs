//! Floors without ground, and shapes that miss it.

use std::cell::LazyCell;
use std::collections::BTreeMap;

use crowdsmith_geometry::{Polygon, Segment, union};
use crowdsmith_navigation::Ground;
use crowdsmith_scene::{Fault, Floor, Place, Region, Shape};

use crate::simulation::Simulation;
use crate::world::World;

const CHECK_COORDINATES: &str = "check its coordinates and its floor";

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

pub(super) fn stray_obstacles(simulation: &Simulation) -> Vec<Fault> {
    let world = &simulation.world;
    let mut faults = Vec::new();
    for (index, (floor, plan)) in simulation.scene.floors.iter().zip(&world.floors).enumerate() {
        // An obstacle within another touches no ground either, but is harmless.
        let drawn = LazyCell::new(|| {
            let polygons: Vec<Polygon> = floor.walkable.iter().flat_map(|shape| world.local(shape)).collect();
            Ground::new(union(&polygons).into(), BTreeMap::new(), 0.0)
        });
        for (number, obstacle) in floor.obstacles.iter().enumerate() {
            if !touches(world, &plan.ground, obstacle) && !touches(world, &drawn, obstacle) {
                let message = format!(
                    "an obstacle of floor {:?} is wholly off the ground, so it has no effect",
                    floor.id
                );
                let place = place_of_floor(index).key("obstacles").index(number);
                faults.push(Fault::warning(place, message).with_help(CHECK_COORDINATES));
            }
        }
    }
    faults
}

pub(super) fn stray_regions(simulation: &Simulation) -> Vec<Fault> {
    let Simulation { scene, world, .. } = simulation;
    let is_stray = |(_, region): &(usize, &Region)| {
        let floor = scene.floor_index(&region.floor).unwrap_or(0);
        !touches(world, &world.floors[floor].ground, &region.shape)
    };
    let doubt = |(index, region): (usize, &Region)| {
        let message = format!("region {:?} is wholly off the ground, so it has no effect", region.id);
        Fault::warning(Place::root().key("regions").index(index).key("shape"), message)
            .with_help(CHECK_COORDINATES)
    };
    scene.regions.iter().enumerate().filter(is_stray).map(doubt).collect()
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
