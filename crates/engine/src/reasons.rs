//! Why somebody has not left.

use std::fmt;

use crowdsmith_geometry::Point;
use crowdsmith_navigation::{Costs, Feature, RouteMap};
use rustc_hash::FxHashMap;

use crate::observe::{Activity, Person};
use crate::routes::Errand;
use crate::simulation::Simulation;
use crate::world::{Target, World};

/// Why a person is still inside.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Reason {
    /// They have not set off yet.
    Delayed,
    /// They are on their way.
    Walking,
    /// Others are in their way.
    HeldUp,
    /// Their way is still being worked out.
    Planning,
    /// The scene has no exit.
    NoExit,
    /// Their exit is on another floor, to which nothing leads.
    OtherFloor,
    /// Walls part their ground from their exit.
    WalledIn,
    /// Every way out is too narrow for them.
    TooNarrow {
        /// The first such place on the shortest way.
        at: Point,
        /// Its width in metres.
        width: f64,
    },
}

impl Reason {
    /// A short name that stays the same from release to release.
    pub fn code(&self) -> &'static str {
        match self {
            Self::Delayed => "delayed",
            Self::Walking => "walking",
            Self::HeldUp => "held_up",
            Self::Planning => "planning",
            Self::NoExit => "no_exit",
            Self::OtherFloor => "other_floor",
            Self::WalledIn => "walled_in",
            Self::TooNarrow { .. } => "too_narrow",
        }
    }

    /// Whether they cannot leave however long the run lasts, unless the scene changes.
    pub fn is_trapped(&self) -> bool {
        !matches!(self, Self::Delayed | Self::Walking | Self::HeldUp | Self::Planning)
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Delayed => "has not set off yet",
            Self::Walking => "is still on the way",
            Self::HeldUp => "is held up by other people",
            Self::Planning => "is looking for a way",
            Self::NoExit => "has no exit to go to",
            Self::OtherFloor => "has no way to the floor of the exit",
            Self::WalledIn => "is cut off from the exit by walls",
            Self::TooNarrow { at, width } => {
                return write!(
                    formatter,
                    "is too wide for the {width:.2} m gap at ({:.2}, {:.2})",
                    at.x, at.y
                );
            }
        })
    }
}

/// Gives the reasons of many people at one moment, sharing the work between them.
#[derive(Debug)]
pub struct Reasons<'a> {
    simulation: &'a Simulation,
    /// The ways that a walker with no width would have.
    slim_maps: FxHashMap<Errand, RouteMap>,
}

impl Simulation {
    /// Something to ask why people are still inside.
    pub fn reasons(&self) -> Reasons<'_> {
        Reasons { simulation: self, slim_maps: FxHashMap::default() }
    }
}

impl Reasons<'_> {
    /// Why this person is still inside.
    pub fn of(&mut self, person: &Person) -> Reason {
        let Simulation { people, world, .. } = person.simulation;
        match person.activity() {
            Activity::Delayed => Reason::Delayed,
            Activity::Walking => Reason::Walking,
            Activity::HeldUp => Reason::HeldUp,
            Activity::Stranded => {
                self.for_being_stranded(people.errand(person.rank, world), people.position(person.rank))
            }
        }
    }

    /// Why there is no way from a point in the engine's coordinates.
    pub(crate) fn for_being_stranded(&mut self, errand: Errand, position: Point) -> Reason {
        let world = &self.simulation.world;
        if world.goals(errand.floor, errand.target).is_empty() {
            let is_elsewhere = errand.target != Target::AnyExit || !world.exits.is_empty();
            return if is_elsewhere { Reason::OtherFloor } else { Reason::NoExit };
        }
        let map = self.slim_maps.entry(errand).or_insert_with(|| slim_map(world, errand));
        let Some(triangle) = map.mesh().locate(position).filter(|&triangle| map.reaches_from(triangle))
        else {
            return Reason::WalledIn;
        };
        let radius = world.kind(errand.mover).profile.radius;
        let too_narrow = |portal| {
            map.mesh().seams(portal).iter().find_map(|feature| match feature {
                Feature::Gap(gap) if gap.stops(radius) => Some(Reason::TooNarrow {
                    at: map.mesh().segment(portal).at(0.5) + world.origin,
                    width: gap.width(),
                }),
                _ => None,
            })
        };
        map.way(triangle, position)
            .and_then(|way| way.portals().find_map(too_narrow))
            .unwrap_or(Reason::Planning)
    }
}

fn slim_map(world: &World, errand: Errand) -> RouteMap {
    RouteMap::new(
        world.floors[usize::from(errand.floor)].ground.mesh(),
        &world.goals(errand.floor, errand.target),
        &Costs::default(),
    )
}
