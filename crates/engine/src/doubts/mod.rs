//! What is allowed in a scene but probably not meant, as far as it shows once the ground is built.

mod exits;
mod overlaps;
mod passages;
mod shapes;
mod starts;
mod ways;

use crowdsmith_geometry::Point;
use crowdsmith_scene::Fault;

use crate::simulation::Simulation;
use starts::Census;

/// Doubts of one kind beyond this many are only counted.
const MOST_OF_A_KIND: usize = 8;

/// Warnings about a simulation that has not been stepped: people with no way out, doors that are too narrow,
/// shapes that miss the ground and the like. Those of [`Scene::validate`](crowdsmith_scene::Scene::validate)
/// are not repeated.
pub fn doubts(simulation: &Simulation) -> Vec<Fault> {
    let census = Census::new(simulation);
    let kinds = [
        shapes::bare_floors(simulation),
        exits::off_the_ground(simulation),
        passages::loose_ends(simulation),
        ways::dead_ends(simulation, &census),
        exits::out_of_reach(simulation, &census),
        ways::detours(simulation, &census),
        ways::already_out(simulation, &census),
        overlaps::in_crowds(simulation, &census),
        shapes::strays(simulation),
    ];
    kinds.into_iter().flat_map(abridged).collect()
}

fn abridged(mut faults: Vec<Fault>) -> Vec<Fault> {
    let more = faults.len().saturating_sub(MOST_OF_A_KIND);
    faults.truncate(MOST_OF_A_KIND);
    if let Some(last) = faults.last_mut().filter(|_| more > 0) {
        last.message += &format!("; the scene has {more} more like this");
    }
    faults
}

/// A point of the engine, as a message gives it.
fn coordinates(simulation: &Simulation, point: Point) -> String {
    let point = simulation.in_scene(point);
    format!("({:.2}, {:.2})", point.x, point.y)
}
