//! Getting a plan ready to run: proposed exits, scattered people and doubts.

mod doubts;
mod exits;
mod people;

use crowdsmith_engine::{Ending, Simulation};
use crowdsmith_scene::{Floor, Scene, Shape};

fn block(left: f64, bottom: f64, right: f64, top: f64) -> Shape {
    Shape::rectangle([left, bottom], [right, top])
}

fn plan(walkable: impl IntoIterator<Item = Shape>) -> Scene {
    Scene::new().with_floor(walkable.into_iter().fold(Floor::new("ground"), Floor::with_walkable))
}

/// Rooms of 10 by 10 m, from x = 0 and from x = 11, with a door of this width between them at y = 5.
fn two_rooms(door: f64) -> Scene {
    let door = block(10.0, 5.0 - door / 2.0, 11.0, 5.0 + door / 2.0);
    plan([block(0.0, 0.0, 10.0, 10.0), door, block(11.0, 0.0, 21.0, 10.0)])
}

fn everyone_leaves(scene: Scene) -> bool {
    let mut simulation = Simulation::new(scene.with_duration(600.0)).unwrap();
    while simulation.ending().is_none() {
        simulation.step();
    }
    simulation.ending() == Some(Ending::EveryoneLeft)
}
