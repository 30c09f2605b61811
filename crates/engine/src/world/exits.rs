//! The exits as areas of the mesh.

use std::sync::Arc;

use crowdsmith_geometry::{Polygon, Segment, free_space, stroke, union};
use crowdsmith_navigation::{Key, Patch};
use crowdsmith_scene::Scene;

use super::closures::{Closure, Closures, Outline, Role};
use super::layers::Walkable;
use super::shapes::{Recipe, Revision, local};
use crate::names::{Name, Names};
use crate::timetable::Clock;

/// The depth in metres that an exit is given if it has none on the ground: a line, or a shape just outside.
const LEAST_DEPTH: f64 = 0.05;

pub(super) fn exits(
    scene: &Scene,
    floors: &[Arc<Walkable>],
    names: &mut Names,
    shapes: &mut Revision,
    clock: &mut Clock,
) -> Closures {
    let mut closures = Closures::new();
    for (rank, exit) in scene.exits.iter().enumerate() {
        let floor = shapes.floor(&exit.floor);
        let key =
            shapes.add(floor, Recipe::new("exit", &exit.id).with_polygons(exit.shape.polygons()), |origin| {
                Patch::open(with_depth(
                    &local(exit.shape.polygons(), origin),
                    &floors[usize::from(floor)].local,
                ))
            });
        let patch = shapes.patch(floor, key);
        let outline = Outline::new(patch, patch.polygons.iter().flat_map(Polygon::edges).collect(), 0.0);
        let is_shut = !clock.is_active(&exit.active);
        let role = Role::Exit { rank, opens_later: is_shut && clock.is_ever_active(&exit.active) };
        closures.insert(key, Closure { name: names.intern(&exit.id), layer: floor, is_shut, outline, role });
    }
    closures
}

/// The exits that someone on a floor heads for who wants the one `named` and takes those in `shut` to be shut.
///
/// People wait at their own exit if it opens later. If it is shut for good they take any open one, and if none
/// is open they wait at one that will be.
pub(super) fn wanted(closures: &Closures, floor: u16, named: Option<Name>, shut: &[Key]) -> Vec<Key> {
    let mut exits: Vec<(usize, Key, &Closure, [bool; 2])> = Vec::new();
    for (&key, closure) in closures {
        if let Role::Exit { rank, opens_later } = closure.role {
            let is_open = shut.binary_search(&key).is_err();
            exits.push((rank, key, closure, [is_open, opens_later || !closure.is_shut]));
        }
    }
    exits.sort_unstable_by_key(|&(rank, ..)| rank);
    if let Some(&(_, key, own, _)) =
        exits.iter().find(|(_, _, exit, states)| Some(exit.name) == named && states.contains(&true))
    {
        return Vec::from_iter((own.layer == floor).then_some(key));
    }
    let in_state = |state: usize| {
        exits
            .iter()
            .filter(move |(_, _, exit, states)| exit.layer == floor && states[state])
            .map(|exit| exit.1)
    };
    in_state(usize::from(exits.iter().all(|(.., states)| !states[0]))).collect()
}

fn with_depth(drawn: &[Polygon], ground: &[Polygon]) -> Vec<Polygon> {
    let clean = union(drawn);
    let is_on_ground = |point| ground.iter().any(|piece| piece.contains(point));
    let just_inside = |edge: Segment| edge.at(0.5) + edge.span().perp().normalize_or_zero() * 1e-4;
    if clean.iter().flat_map(Polygon::edges).map(just_inside).any(is_on_ground)
        || !crowdsmith_geometry::intersection(&clean, ground).is_empty()
    {
        return clean;
    }
    let rim: Vec<Polygon> = drawn
        .iter()
        .flat_map(Polygon::edges)
        .flat_map(|edge| stroke(&[edge.from, edge.to], 2.0 * LEAST_DEPTH))
        .collect();
    free_space(clean.iter().chain(&rim), [])
}
