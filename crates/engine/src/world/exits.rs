//! The exits as areas of the mesh.

use std::sync::Arc;

use crowdsmith_geometry::Polygon;
use crowdsmith_navigation::{Key, Patch};
use crowdsmith_planning::with_depth;
use crowdsmith_scene::Scene;

use super::closures::{Closure, Closures, Outline, Role};
use super::layers::Walkable;
use super::shapes::{Recipe, Revision, local};
use crate::names::{Name, Names};
use crate::timetable::Clock;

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
