//! The exits as areas of the mesh.

use std::sync::Arc;

use crowdsmith_geometry::{Polygon, Segment, free_space, stroke, union};
use crowdsmith_navigation::{Key, Patch};
use crowdsmith_scene::Scene;

use super::Target;
use super::floors::Outline;
use super::shapes::{Recipe, Revision, local};
use crate::names::{Name, Names};

/// The depth in metres that an exit is given if it has none on the ground: a line, or a shape just outside.
const LEAST_DEPTH: f64 = 0.05;

#[derive(Clone, Copy, Debug, PartialEq)]
struct ExitArea {
    name: Name,
    floor: u16,
    key: Key,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Exits(Vec<ExitArea>);

impl Exits {
    pub(super) fn new(
        scene: &Scene,
        names: &mut Names,
        shapes: &mut Revision,
        outlines: &[Arc<Outline>],
    ) -> Self {
        let area = |exit: &crowdsmith_scene::Exit| {
            let floor = shapes.floor(&exit.floor);
            let ground = &outlines[usize::from(floor)].local;
            let key = shapes.add(
                floor,
                Recipe::new("exit", &exit.id).with_polygons(exit.shape.polygons()),
                |origin| Patch::open(with_depth(&local(exit.shape.polygons(), origin), ground)),
            );
            ExitArea { name: names.intern(&exit.id), floor, key }
        };
        Self(scene.exits.iter().map(area).collect())
    }

    /// The areas on a floor by which someone with this target may leave.
    pub fn keys(&self, floor: u16, target: Target) -> impl Iterator<Item = Key> + '_ {
        let is_wanted = move |exit: &&ExitArea| {
            exit.floor == floor && (target == Target::AnyExit || target == Target::Exit(exit.name))
        };
        self.0.iter().filter(is_wanted).map(|exit| exit.key)
    }

    pub fn name(&self, key: Key) -> Option<Name> {
        self.0.iter().find(|exit| exit.key == key).map(|exit| exit.name)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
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
