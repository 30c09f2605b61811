//! Exits that nobody can use.

use crowdsmith_navigation::Key;
use crowdsmith_scene::{Exit, Fault, Place};
use rustc_hash::FxHashSet;

use super::starts::Census;
use crate::islands::Islands;
use crate::simulation::Simulation;
use crate::world::{Role, Target};

/// The areas of a floor's mesh that cover one of the triangles for which `counts` holds.
fn areas(simulation: &Simulation, floor: usize, counts: impl Fn(u32) -> bool) -> FxHashSet<Key> {
    let mesh = simulation.world.layers[floor].ground.mesh();
    let triangles = (0..mesh.triangles().len() as u32).filter(|&triangle| counts(triangle));
    triangles.flat_map(|triangle| mesh.cover(triangle)).filter_map(|feature| feature.area()).collect()
}

/// The exits of a floor, each with its place in the scene, its target and its area.
fn exits_on(simulation: &Simulation, floor: usize) -> impl Iterator<Item = (Place, &Exit, Target, Key)> {
    let Simulation { scene, world, .. } = simulation;
    let exits = scene.exits.iter().enumerate();
    let here = exits.filter(move |(_, exit)| scene.floor_index(&exit.floor) == Some(floor));
    here.zip(world.goals(floor as u16, Target::AnyExit, &[]).into_iter().map(|goal| goal.key)).filter_map(
        |((index, exit), key)| {
            Some((
                Place::root().key("exits").index(index),
                exit,
                Target::Exit(world.names.find(&exit.id)?),
                key,
            ))
        },
    )
}

pub(super) fn off_the_ground(simulation: &Simulation) -> Vec<Fault> {
    let mut faults = Vec::new();
    // With people in it, validation says so.
    if simulation.scene.exits.is_empty() && simulation.spawned() + simulation.not_entered() == 0 {
        faults.push(Fault::warning(Place::root(), "the scene has no exit"));
    }
    for floor in 0..simulation.world.layers.len() {
        let on_ground = areas(simulation, floor, |_| true);
        for (place, exit, ..) in exits_on(simulation, floor).filter(|(.., key)| !on_ground.contains(key)) {
            let message = format!("exit {:?} is off the walkable ground, so nobody can take it", exit.id);
            faults.push(Fault::warning(place.key("shape"), message).with_help("make it overlap the ground"));
        }
    }
    faults
}

pub(super) fn out_of_reach(simulation: &Simulation, census: &Census) -> Vec<Fault> {
    let world = &simulation.world;
    let mut faults = Vec::new();
    // Those who are sent to an exit in vain have a doubt of their own.
    let named: FxHashSet<Target> = census.parties.keys().map(|(errand, _)| errand.target).collect();
    for (floor, plan) in world.layers.iter().enumerate() {
        let errands = census.parties.iter().filter(|(_, party)| usize::from(party.floor) == floor);
        let radii = errands.map(|((errand, _), _)| world.kind(errand.mover).profile.radius);
        let Some(slimmest) = radii.reduce(f64::min) else { continue };
        let islands = Islands::new(plan.ground.mesh(), slimmest);
        let mut is_peopled = vec![false; islands.areas.len()];
        for (triangle, _) in (0..).zip(&census.peopled[floor]).filter(|(_, is_peopled)| **is_peopled) {
            is_peopled[islands.of(triangle)] = true;
        }
        let is_portal = |key| {
            world.closures.get(&key).is_some_and(|closure| matches!(closure.role, Role::Mouth | Role::Door))
        };
        let mesh = plan.ground.mesh();
        for triangle in 0..mesh.triangles().len() as u32 {
            is_peopled[islands.of(triangle)] |=
                mesh.cover(triangle).iter().filter_map(|feature| feature.area()).any(is_portal);
        }
        let on_ground = areas(simulation, floor, |_| true);
        let in_reach = areas(simulation, floor, |triangle| is_peopled[islands.of(triangle)]);
        for (place, exit, target, key) in exits_on(simulation, floor) {
            if on_ground.contains(&key) && !in_reach.contains(&key) && !named.contains(&target) {
                let message = format!(
                    "nobody can reach exit {:?}: walls or narrow gaps part it from every crowd and entrance",
                    exit.id
                );
                faults.push(Fault::warning(place, message));
            }
        }
    }
    faults
}
