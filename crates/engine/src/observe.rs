//! Reading the people of a running simulation.

use crowdsmith_geometry::{Edge, Point, Segment};
use crowdsmith_navigation::Way;
use crowdsmith_scene::ElementKind;

use crate::bodies::metres_walked;
use crate::diversions::way_of;
use crate::journeys::Phase;
use crate::people::{PersonId, Record};
use crate::simulation::Simulation;
use crate::units::time_of;
use crate::walker::Gait;
use crate::world::Target;

/// Someone counts as held up after making no headway for this many seconds.
const HELD_UP_AFTER: f32 = 1.0;

/// What a person is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Activity {
    /// Has not set off yet.
    Delayed,
    /// Is on their way.
    Walking,
    /// Is on their way, but others are in it.
    HeldUp,
    /// Stands because they know no way to their goal.
    Stranded,
    /// Stays in an area.
    Dwelling,
    /// Waits in a queue.
    Queueing,
    /// Is at a queue's server, or walks up to one.
    BeingServed,
    /// Waits for a lift, or steps into it.
    AwaitingLift,
    /// Is in a lift.
    InLift,
    /// Waits for their group to gather.
    AwaitingCompanions,
    /// Plays in a game.
    Playing,
}

/// One person inside a simulation, at this moment.
#[derive(Clone, Copy)]
pub struct Person<'a> {
    pub(crate) simulation: &'a Simulation,
    pub(crate) rank: usize,
}

impl<'a> Person<'a> {
    #[inline]
    fn record(&self) -> &'a Record {
        self.simulation.people.record(self.rank)
    }

    /// Their number.
    #[inline]
    pub fn id(&self) -> PersonId {
        self.record().id
    }

    /// The index of their floor in the scene. Between two floors it is the nearer.
    #[inline]
    pub fn floor(&self) -> usize {
        let world = &self.simulation.world;
        usize::from(match (world.connector(self.layer()), self.lift()) {
            (Some(connector), _) => connector.floor_at(self.position()),
            (_, Some(lift)) => world.shafts[lift].stops[world.shafts[lift].stop_near(self.height())].floor,
            _ => self.layer(),
        })
    }

    /// The height of the ground under them, in metres.
    #[inline]
    pub fn height(&self) -> f64 {
        let world = &self.simulation.world;
        match (world.connector(self.layer()), self.lift()) {
            (Some(connector), _) => connector.height_at(self.position()),
            (_, Some(lift)) => self.simulation.lifts.height(&world.shafts[lift]),
            _ => world.heights[usize::from(self.layer())],
        }
    }

    /// The index in the scene of the connection that they are on.
    #[inline]
    pub fn connection(&self) -> Option<usize> {
        let world = &self.simulation.world;
        world.connector(self.layer()).map(|_| usize::from(self.layer()) - world.heights.len())
    }

    /// The index in the scene of the lift that they ride in.
    #[inline]
    pub fn lift(&self) -> Option<usize> {
        self.simulation.world.shaft_number(self.layer())
    }

    #[inline]
    fn layer(&self) -> u16 {
        self.simulation.people.bodies.layer[self.rank]
    }

    /// Where their centre is.
    #[inline]
    pub fn position(&self) -> Point {
        self.simulation.in_scene(self.simulation.people.position(self.rank))
    }

    /// How they moved in the last step, in m/s.
    #[inline]
    pub fn velocity(&self) -> Point {
        self.simulation.people.bodies.velocity(self.rank).as_dvec2()
    }

    /// The unit direction in which they face.
    #[inline]
    pub fn heading(&self) -> Point {
        self.simulation.people.heading(self.rank).as_dvec2()
    }

    /// The radius of their body, in metres.
    #[inline]
    pub fn radius(&self) -> f64 {
        f64::from(self.simulation.people.bodies.radius(self.rank))
    }

    /// The speed at which they walk on plain level ground when nothing is in their way, in m/s.
    pub fn free_speed(&self) -> f64 {
        f64::from(self.record().speeds.level)
    }

    /// The id of the crowd or entrance that they came from.
    #[inline]
    pub fn source(&self) -> &'a str {
        self.simulation.world.names.text(self.record().source)
    }

    /// The id of their profile.
    pub fn profile(&self) -> &'a str {
        self.simulation.world.names.text(self.record().profile)
    }

    /// The id of the exit that they were given, or `None` if they take the quickest.
    pub fn exit(&self) -> Option<&'a str> {
        self.name_of(self.record().exit)
    }

    /// The id of the area or exit that they are at or heading for. For someone who takes the quickest exit, it is
    /// the one at which their way ends, or `None` if they know no way.
    pub fn goal(&self) -> Option<&'a str> {
        let (world, target) = (&self.simulation.world, self.record().target);
        let exit = || {
            let Simulation { people, routes, .. } = self.simulation;
            let last = people.sections(self.rank, routes.atlas(people.walkers[self.rank].plan)?).last()?;
            let exit = world.closures.get(&last.goal).filter(|goal| goal.role.kind() == ElementKind::Exit)?;
            Some(world.names.text(exit.name))
        };
        if matches!(target, Target::Area(_)) { self.name_of(target) } else { exit().or(self.name_of(target)) }
    }

    fn way(&self) -> Option<Way<'a>> {
        let Simulation { people, routes, .. } = self.simulation;
        way_of(people, self.rank, people.walkers[self.rank].plan, routes)
    }

    fn name_of(&self, target: Target) -> Option<&'a str> {
        match target {
            Target::Exit(name) | Target::Area(name) => Some(self.simulation.world.names.text(name)),
            Target::AnyExit => None,
        }
    }

    /// When they appeared, in seconds.
    pub fn start_time(&self) -> f64 {
        time_of(u64::from(self.record().start_step))
    }

    /// How far they have gone since then, in metres in plan.
    pub fn distance(&self) -> f64 {
        metres_walked(self.simulation.people.bodies.walked[self.rank])
    }

    /// What they are doing.
    pub fn activity(&self) -> Activity {
        let walker = &self.simulation.people.walkers[self.rank];
        match self.record().phase {
            Phase::Delayed => Activity::Delayed,
            Phase::Playing => Activity::Playing,
            Phase::Dwelling { .. } => Activity::Dwelling,
            Phase::Queueing { .. } => Activity::Queueing,
            Phase::Called { .. } | Phase::Served { .. } => Activity::BeingServed,
            Phase::Travelling if self.lift().is_some() => Activity::InLift,
            Phase::Travelling if matches!(walker.gait, Gait::Standing | Gait::Approaching) => {
                Activity::AwaitingLift
            }
            Phase::Travelling if walker.gait == Gait::Stranded => Activity::Stranded,
            Phase::Travelling if self.simulation.people.awaits_companions(self.rank) => {
                Activity::AwaitingCompanions
            }
            Phase::Travelling if walker.impatience >= HELD_UP_AFTER => Activity::HeldUp,
            Phase::Travelling => Activity::Walking,
        }
    }

    /// The shortest line along the way that they mean to take, from where they stand until they leave their
    /// floor or connection. Empty if they know none.
    pub fn route(&self) -> Vec<Point> {
        let way = self.way().filter(|_| self.record().phase == Phase::Travelling);
        way.iter().flat_map(|way| way.points()).map(|point| self.simulation.in_scene(point)).collect()
    }
}

impl std::fmt::Debug for Person<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut fields = formatter.debug_struct("Person");
        fields
            .field("id", &self.id())
            .field("position", &self.position())
            .field("activity", &self.activity())
            .finish_non_exhaustive()
    }
}

/// Someone who has left by an exit.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Departure<'a> {
    /// Their number.
    pub id: PersonId,
    /// The id of the crowd or entrance that they came from.
    pub source: &'a str,
    /// The id of their profile.
    pub profile: &'a str,
    /// The number of the group in which they came.
    pub group: Option<u32>,
    /// When they appeared, in seconds.
    pub start_time: f64,
    /// When they left, in seconds.
    pub end_time: f64,
    /// The id of the exit that they took.
    pub exit: &'a str,
    /// How far they went, in metres in plan.
    pub distance: f64,
}

/// A lift's car at this moment.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct LiftCar {
    /// The height of its floor, in metres.
    pub height: f64,
    /// Whether its doors are open or moving.
    pub is_open: bool,
}

impl Simulation {
    /// The car of each of the scene's lifts, in order.
    pub fn lift_cars(&self) -> impl ExactSizeIterator<Item = LiftCar> {
        let car =
            |shaft| LiftCar { height: self.lifts.height(shaft), is_open: self.lifts.has_open_doors(shaft) };
        self.world.shafts.iter().map(car)
    }

    /// Everyone who is inside. The order is repeatable, but changes from step to step.
    pub fn people(&self) -> impl ExactSizeIterator<Item = Person<'_>> + Clone {
        (0..self.people.len()).map(|rank| Person { simulation: self, rank })
    }

    /// One person, or `None` if they are not inside.
    pub fn person(&self, id: PersonId) -> Option<Person<'_>> {
        self.people.rank(id).map(|rank| Person { simulation: self, rank })
    }

    /// The edges of a floor's mesh, each once, for drawing it.
    pub fn mesh_edges(&self, floor: usize) -> Vec<Segment> {
        let Some(mesh) = self.world.layers.get(floor).map(|floor| floor.ground.mesh()) else {
            return Vec::new();
        };
        let edges = (0..mesh.triangles().len() as u32)
            .flat_map(Edge::all)
            .filter(|&edge| mesh.twin(edge).is_none_or(|twin| edge < twin));
        edges
            .map(|edge| mesh.segment(edge))
            .map(|line| Segment::new(self.in_scene(line.from), self.in_scene(line.to)))
            .collect()
    }

    /// Those who left in the last step, in order of their numbers.
    pub fn departures(&self) -> impl ExactSizeIterator<Item = Departure<'_>> {
        let names = &self.world.names;
        self.departures.iter().map(|(record, exit, walked)| Departure {
            id: record.id,
            source: names.text(record.source),
            profile: names.text(record.profile),
            group: record.group.map(|group| group.number),
            start_time: time_of(u64::from(record.start_step)),
            end_time: self.time(),
            exit: names.text(*exit),
            distance: metres_walked(*walked),
        })
    }
}
