//! Why somebody has not left.

use std::fmt;

use crowdsmith_geometry::Point;
use crowdsmith_navigation::{Atlas, Costs, Feature, Key, Section, Way};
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
    /// They stay in an area.
    Dwelling,
    /// They wait in a queue or are being served.
    Queueing,
    /// They wait for a lift or ride in one.
    Lift,
    /// They wait for their group to gather.
    Companions,
    /// They play in a game.
    Playing,
    /// Their way is still being worked out.
    Planning,
    /// The scene has no exit.
    NoExit,
    /// Their exit is on another floor, to which nothing leads.
    OtherFloor,
    /// Walls part their ground from their exit.
    WalledIn,
    /// The barrier with this id is in their way, or they believe so, and there is no other.
    Barrier(String),
    /// Their way leads over the connection or by the lift with this id, which is shut, or they believe so, or
    /// which they cannot use.
    Passage(String),
    /// The exit that they would take is shut, or they believe so.
    ExitShut,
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
            Self::Dwelling => "dwelling",
            Self::Queueing => "queueing",
            Self::Barrier(_) => "barrier",
            Self::Lift => "lift",
            Self::Companions => "companions",
            Self::Playing => "playing",
            Self::Passage(_) => "passage",
            Self::ExitShut => "exit_shut",
            Self::Planning => "planning",
            Self::NoExit => "no_exit",
            Self::OtherFloor => "other_floor",
            Self::WalledIn => "walled_in",
            Self::TooNarrow { .. } => "too_narrow",
        }
    }

    /// Whether they cannot leave however long the run lasts, unless the scene changes.
    pub fn is_trapped(&self) -> bool {
        !matches!(
            self,
            Self::Delayed
                | Self::Walking
                | Self::HeldUp
                | Self::Dwelling
                | Self::Queueing
                | Self::Lift
                | Self::Companions
                | Self::Playing
                | Self::Planning
        )
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Delayed => "has not set off yet",
            Self::Walking => "is still on the way",
            Self::HeldUp => "is held up by other people",
            Self::Dwelling => "is staying in an area",
            Self::Queueing => "is queueing",
            Self::Barrier(id) => return write!(formatter, "is cut off by barrier {id:?}"),
            Self::Lift => "is taking a lift",
            Self::Companions => "is waiting for companions",
            Self::Playing => "is playing in a game",
            Self::Passage(id) => {
                return write!(formatter, "cannot change floors by {id:?}, and has no other way");
            }
            Self::ExitShut => "is waiting for an exit to open",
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
    slim_maps: FxHashMap<Target, Atlas>,
    shut: Vec<Key>,
}

impl Simulation {
    /// Something to ask why people are still inside.
    pub fn reasons(&self) -> Reasons<'_> {
        Reasons { simulation: self, slim_maps: FxHashMap::default(), shut: self.world.shut() }
    }
}

impl Reasons<'_> {
    /// Why this person is still inside.
    pub fn of(&mut self, person: &Person) -> Reason {
        let Simulation { people, world, routes, .. } = person.simulation;
        match person.activity() {
            Activity::Delayed => Reason::Delayed,
            Activity::Walking => Reason::Walking,
            Activity::HeldUp => Reason::HeldUp,
            Activity::Dwelling => Reason::Dwelling,
            Activity::Queueing | Activity::BeingServed => Reason::Queueing,
            Activity::AwaitingLift | Activity::InLift => Reason::Lift,
            Activity::AwaitingCompanions => Reason::Companions,
            Activity::Playing => Reason::Playing,
            Activity::Stranded => {
                let heeded =
                    routes.plan(people.walkers[person.rank].plan).and_then(|plan| plan.heeded.as_deref());
                self.for_being_stranded(
                    people.errand(person.rank, world),
                    heeded,
                    (people.bodies.layer[person.rank], people.position(person.rank)),
                )
            }
        }
    }

    /// Why there is no way from a point in the engine's coordinates, if `heeded` or else what really is, is shut.
    pub(crate) fn for_being_stranded(
        &mut self,
        errand: Errand,
        heeded: Option<&[Key]>,
        (layer, position): (u16, Point),
    ) -> Reason {
        let (world, shut) = (&self.simulation.world, heeded.unwrap_or(&self.shut));
        let has_goal = |layer: u16| !world.goals(layer, errand.target, &[]).is_empty();
        if errand.target == Target::AnyExit && !world.layer_numbers().any(has_goal) {
            return Reason::NoExit;
        }
        let slim = || world.atlas(errand.target, |_| Costs::default(), world.passages(None, &[]));
        let atlas = self.slim_maps.entry(errand.target).or_insert_with(slim);
        let sections: Vec<Section> = atlas.sections(layer, u32::MAX, position).collect();
        let Some(last) = sections.last() else {
            return if has_goal(layer) { Reason::WalledIn } else { Reason::OtherFloor };
        };
        let (mesh, profile) =
            (world.layers[usize::from(layer)].ground.mesh(), &world.kind(errand.mover).profile);
        let in_the_way = |section: &Section| {
            section.way.and_then(|way| first_obstruction(world, &way, profile.radius, shut)).or_else(|| {
                let portal = world
                    .closures
                    .get(&section.goal)
                    .filter(|_| !world.admits(section.goal, profile, shut))?;
                Some(Reason::Passage(world.names.text(portal.name).to_owned()))
            })
        };
        let last_resort = || match last.way.and_then(|way| Some(way.mesh().segment(way.portals().last()?))) {
            _ if shut.contains(&last.goal) => Reason::ExitShut,
            // The goal is at the tip of a wedge.
            Some(mouth) if !self.simulation.routes.is_busy() => {
                Reason::TooNarrow { at: mouth.at(0.5) + world.origin, width: mouth.length() }
            }
            _ => Reason::Planning,
        };
        (mesh.locate(position).and_then(|triangle| barrier_among(world, mesh.cover(triangle), shut)))
            .or_else(|| sections.iter().find_map(in_the_way))
            .unwrap_or_else(last_resort)
    }
}

fn barrier_among(world: &World, features: &[Feature], shut: &[Key]) -> Option<Reason> {
    let closures = features
        .iter()
        .flat_map(Feature::keys)
        .filter(|key| shut.contains(key))
        .filter_map(|key| world.closures.get(&key));
    closures
        .filter(|closure| closure.role.is_barrier())
        .map(|barrier| Reason::Barrier(world.names.text(barrier.name).to_owned()))
        .next()
}

fn first_obstruction(world: &World, way: &Way, radius: f64, shut: &[Key]) -> Option<Reason> {
    let mesh = way.mesh();
    way.portals().find_map(|portal| {
        let in_a_gap = mesh.seams(portal).iter().find_map(|feature| match feature {
            Feature::Gap(gap) if gap.stops(radius) && feature.keys().all(|key| shut.contains(&key)) => {
                let too_narrow =
                    Reason::TooNarrow { at: mesh.segment(portal).at(0.5) + world.origin, width: gap.width() };
                Some(barrier_among(world, &[*feature], shut).unwrap_or(too_narrow))
            }
            _ => None,
        });
        in_a_gap.or_else(|| barrier_among(world, mesh.cover(mesh.twin(portal)?.triangle()), shut))
    })
}
