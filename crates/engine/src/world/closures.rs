//! The things that open and shut, and that people may or may not know about: barriers, exits and the ways
//! to other floors.

use std::collections::BTreeMap;
use std::sync::Arc;

use crowdsmith_geometry::{Bounds, Point, Polygon, Segment, simplify_line, stroke};
use crowdsmith_navigation::{Key, Patch};
use crowdsmith_scene::{ElementKind, Scene};
use serde::{Deserialize, Serialize};

use super::connections::{Connector, under_barrier};
use super::shapes::{Recipe, Revision};
use crate::names::{Name, Names};
use crate::timetable::Clock;

/// A freehand barrier loses the points that are this near its course, in metres.
const SMOOTHING: f64 = 0.005;

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Outline {
    #[serde(with = "crate::snapshot::shared")]
    pub polygons: Arc<[Polygon]>,
    /// A barrier's centre line, or the sides of an exit.
    pub lines: Vec<Segment>,
    /// How far a barrier reaches from its lines, in metres.
    pub half_width: f64,
    pub bounds: Bounds,
}

impl Outline {
    pub fn new(patch: &Patch, lines: Vec<Segment>, half_width: f64) -> Arc<Self> {
        Arc::new(Self { polygons: Arc::clone(&patch.polygons), lines, half_width, bounds: patch.bounds() })
    }

    /// The point of its lines that is nearest to `point`.
    pub fn nearest(&self, point: Point) -> Point {
        let nearest = self.lines.iter().map(|line| line.nearest(point));
        nearest
            .min_by(|one, other| one.distance_squared(point).total_cmp(&other.distance_squared(point)))
            .unwrap_or(point)
    }

    /// Whether a line passes within `margin` metres of it.
    pub fn is_near(&self, line: Segment, margin: f64) -> bool {
        line.bounds().intersects(&self.bounds.grown(margin))
            && self.lines.iter().any(|own| own.distance_to(&line) <= self.half_width + margin)
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Closure {
    pub name: Name,
    pub layer: u16,
    pub is_shut: bool,
    pub outline: Arc<Outline>,
    pub role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Role {
    Barrier(Recipe),
    /// A barrier that has left the scene, but stays in the mesh while somebody may believe in it.
    Memory(Recipe),
    Exit {
        rank: usize,
        opens_later: bool,
    },
    /// An end of a connection.
    Mouth,
    /// A stop of a lift.
    Door,
}

impl Role {
    /// The kind of element that has this role.
    pub fn kind(self) -> ElementKind {
        match self {
            Self::Barrier(_) | Self::Memory(_) => ElementKind::Barrier,
            Self::Exit { .. } => ElementKind::Exit,
            Self::Mouth => ElementKind::Connection,
            Self::Door => ElementKind::Lift,
        }
    }

    pub fn is_barrier(self) -> bool {
        self.kind() == ElementKind::Barrier
    }
}

pub(crate) type Closures = BTreeMap<Key, Closure>;

/// The scene's barriers, and those of `earlier` that people may still remember.
pub(super) fn barriers(
    scene: &Scene,
    (earlier, connectors): (&Closures, &[Connector]),
    names: &mut Names,
    shapes: &mut Revision,
    clock: &mut Clock,
) -> Closures {
    let mut closures = Closures::new();
    for barrier in &scene.barriers {
        let (floor, origin) = (shapes.floor(&barrier.floor), shapes.origin());
        let recipe =
            Recipe::new("barrier", &barrier.id).with_points(&barrier.line).with_numbers([barrier.width]);
        let line =
            || simplify_line(&Vec::from_iter(barrier.line.iter().map(|&point| point - origin)), SMOOTHING);
        let key = shapes.add(floor, recipe, |_| Patch::barrier(stroke(&line(), barrier.width)));
        let outline = earlier.get(&key).map(|closure| Arc::clone(&closure.outline)).unwrap_or_else(|| {
            let line = line();
            let lines = line
                .iter()
                .zip(line.iter().skip(1).chain(line.last().filter(|_| line.len() == 1)))
                .map(|(&from, &to)| Segment::new(from, to));
            Outline::new(shapes.patch(floor, key), lines.collect(), barrier.width / 2.0)
        });
        let (name, is_shut) = (names.intern(&barrier.id), clock.is_active(&barrier.active));
        let closure = Closure { name, layer: floor, is_shut, outline, role: Role::Barrier(recipe) };
        for layer in under_barrier(connectors, floor, &closure.outline, origin) {
            let patch = shapes.patch(floor, key).clone();
            closures.insert(shapes.add(layer, recipe, |_| patch), Closure { layer, ..closure.clone() });
        }
        closures.insert(key, closure);
    }
    for (key, closure) in earlier.iter().filter(|(_, closure)| {
        scene.knowledge.is_some() && usize::from(closure.layer) < scene.floors.len() + connectors.len()
    }) {
        if let (Role::Barrier(recipe) | Role::Memory(recipe), false) =
            (closure.role, closures.contains_key(key))
        {
            shapes.add(closure.layer, recipe, |_| Patch {
                polygons: Arc::clone(&closure.outline.polygons),
                is_barrier: true,
            });
            closures.insert(*key, Closure { is_shut: false, role: Role::Memory(recipe), ..closure.clone() });
        }
    }
    closures
}
