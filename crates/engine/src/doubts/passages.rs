//! Connections and lifts that do not meet the ground of their floors.

use crowdsmith_scene::{Fault, Place};

use super::coordinates;
use crate::simulation::Simulation;

/// An end meets its floor if there is ground this many metres before it.
const ONE_STEP: f64 = 0.3;

pub(super) fn loose_ends(simulation: &Simulation) -> Vec<Fault> {
    let Simulation { scene, world, .. } = simulation;
    let floor_id = |floor: u16| &scene.floors[usize::from(floor)].id;
    let mut faults = Vec::new();
    for (index, (connector, connection)) in world.connectors.iter().zip(&scene.connections).enumerate() {
        for mouth in &connector.outer {
            let (mesh, out) = (
                world.layers[usize::from(mouth.layer)].ground.mesh(),
                mouth.segment.span().perp().normalize_or_zero(),
            );
            if mouth.landings().iter().all(|&point| mesh.locate(point + out * ONE_STEP).is_none()) {
                let message = format!(
                    "connection {:?} ends at {}, where floor {:?} has no ground to step onto",
                    connection.id,
                    coordinates(simulation, mouth.segment.at(0.5)),
                    floor_id(mouth.layer),
                );
                let help = r#"its line runs from the floor in "from" to the one in "to", and each end needs ground beyond it"#;
                faults.push(
                    Fault::warning(Place::root().key("connections").index(index).key("line"), message)
                        .with_help(help),
                );
            }
        }
    }
    for (index, (shaft, lift)) in world.shafts.iter().zip(&scene.lifts).enumerate() {
        for stop in shaft.stops.iter().filter(|stop| stop.places.is_empty()) {
            let message = format!(
                "lift {:?} is off the walkable ground of floor {:?}, so nobody can use it there",
                lift.id,
                floor_id(stop.floor)
            );
            let place = Place::root().key("lifts").index(index).key("shape");
            faults.push(
                Fault::warning(place, message).with_help("make the car part of that floor's walkable ground"),
            );
        }
    }
    faults
}
