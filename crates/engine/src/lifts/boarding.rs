//! Waiting for a lift, getting in and getting out.

use crowdsmith_geometry::Point;

use super::car::{Call, Car, Doors};
use crate::journeys::Phase;
use crate::people::People;
use crate::site::nearest_footing;
use crate::units::Spot;
use crate::walker::Gait;
use crate::world::{Shaft, Stop, World};

/// The first to wait stops this many metres from the car, which leaves room for those who get out.
const STAND_BACK: f64 = 1.5;

/// The crowd that waits reaches further back by the root of this many square metres a person.
const ROOM_TO_WAIT: f64 = 0.45;

/// Someone who is held up for this many seconds on the way to a lift has come to the end of its queue.
const HELD_UP: f32 = 0.8;

/// The steps for which people wait for others to get out, for which the doors stay open after the last has got in,
/// and after which they shut on someone who does not come.
const ALIGHTING: u64 = 60;
const LINGERING: u64 = 12;
const PATIENCE: u64 = 100;

/// Riders like this many metres between their centres.
const ELBOW_ROOM: f64 = 0.5;

/// Someone whose way ends at a lift's door.
#[derive(Clone, Copy, Debug)]
pub(super) struct Caller {
    pub rank: usize,
    /// The numbers of their stop and of the one that they want.
    pub stop: usize,
    pub to: usize,
    /// The metres to the car, or zero inside it.
    pub distance: f64,
}

/// The people of one lift.
#[derive(Debug, Default)]
pub(super) struct Lobby {
    /// By stop, and the nearest first.
    pub callers: Vec<Caller>,
    /// The ranks of those on its layer.
    pub aboard: Vec<usize>,
}

impl Lobby {
    pub fn serve(&self, car: &mut Car, shaft: &Shaft, step: u64, people: &mut People, world: &World) {
        self.count_riders(car, shaft, people);
        let is_in_service = |caller: &&Caller| {
            world.closures.get(&shaft.stops[caller.stop].key).is_some_and(|door| !door.is_shut)
        };
        let has_come = |caller: &&Caller| {
            people.walkers[caller.rank].gait != Gait::Routed || caller.distance <= STAND_BACK
        };
        let waiting: Vec<&Caller> = self.callers.iter().filter(is_in_service).filter(has_come).collect();
        let calls: Vec<Call> =
            waiting.iter().map(|caller| Call { stop: caller.stop, is_up: caller.to > caller.stop }).collect();
        let mut boarders: Vec<Caller> = Vec::new();
        match (car.doors, car.stop(shaft)) {
            (Doors::Opening(until), Some(here)) if step >= until => {
                self.let_out(car, &shaft.stops[here], people, world);
                car.settle_direction(shaft, here, &calls);
                car.doors = Doors::Open { inside: 0, since: step };
            }
            (Doors::Open { inside, since }, Some(here)) => {
                let is_called = |caller: &&Caller| {
                    let is_near = people.walkers[caller.rank].gait != Gait::Routed
                        || caller.distance
                            <= STAND_BACK + (ROOM_TO_WAIT * shaft.capacity as f64).sqrt() + 1.0;
                    caller.stop == here && (caller.to > here) == car.is_going_up && is_near
                };
                let room = shaft.capacity.saturating_sub(car.riders.len());
                if inside > 0
                    || step >= since + ALIGHTING
                    || !self.is_anyone_leaving(&shaft.stops[here], people, world)
                {
                    let called = self.callers.iter().filter(is_in_service).filter(is_called);
                    boarders = self.in_whole_groups(called, room, shaft.capacity, people);
                    self.let_in(&boarders, car, (shaft, here), step, people, world);
                }
            }
            (Doors::Opening(_) | Doors::Open { .. }, None) => car.doors = Doors::Shut,
            (Doors::Shut, _) => car.dispatch(shaft, &calls),
            _ => {}
        }
        self.hold_back(&boarders, people);
        if matches!(car.doors, Doors::Closing(_)) && !boarders.is_empty() {
            // Those who are left behind move up.
            for caller in
                self.callers.iter().filter(|caller| caller.stop == boarders[0].stop && caller.distance > 0.0)
            {
                let walker = &mut people.walkers[caller.rank];
                walker.follow(walker.plan);
                walker.impatience = 0.0;
            }
        }
    }

    /// Those of the called for whom there is room, nearest first. A group that an empty car would hold boards as
    /// one or not at all.
    fn in_whole_groups<'a>(
        &self,
        called: impl Iterator<Item = &'a Caller>,
        room: usize,
        capacity: usize,
        people: &People,
    ) -> Vec<Caller> {
        let mut boarders: Vec<Caller> = Vec::new();
        for caller in called {
            if boarders.len() == room {
                break;
            }
            let is_left = |other: &&Caller| boarders.iter().all(|boarder| boarder.rank != other.rank);
            let companions = people.companions(caller.rank).filter_map(|rank| {
                self.callers
                    .iter()
                    .find(|other| (other.rank, other.stop, other.to) == (rank, caller.stop, caller.to))
            });
            let mut party = Vec::from_iter([caller].into_iter().chain(companions));
            party.truncate(if party.len() > capacity { 1 } else { capacity });
            party.retain(is_left);
            if boarders.len() + party.len() <= room {
                boarders.extend(party);
            }
        }
        boarders.sort_by(|one, other| one.distance.total_cmp(&other.distance));
        boarders
    }

    /// Forgets riders who have been taken out, and gives one whose floor has gone the nearest.
    fn count_riders(&self, car: &mut Car, shaft: &Shaft, people: &mut People) {
        let nearest = shaft.stops[shaft.stop_near(car.height)].floor;
        let rider = |&rank: &usize| {
            let id = people.record(rank).id;
            (
                id,
                car.riders
                    .get(&id)
                    .copied()
                    .filter(|&floor| shaft.stop_on(floor).is_some())
                    .unwrap_or(nearest),
            )
        };
        car.riders = self.aboard.iter().map(rider).collect();
        self.aboard.iter().for_each(|&rank| people.walkers[rank].stand_until(0));
    }

    fn let_out(&self, car: &mut Car, stop: &Stop, people: &mut People, world: &World) {
        for &rank in &self.aboard {
            let id = people.record(rank).id;
            if car.riders.get(&id) == Some(&stop.floor) {
                car.riders.remove(&id);
                let radius = f64::from(people.bodies.radius(rank));
                if let Some(spot) = nearest_footing(world, stop.floor, people.position(rank), radius) {
                    people.bodies.place(rank, spot, 0);
                }
                people.enter_layer(rank, stop.floor, world);
                let walker = &mut people.walkers[rank];
                walker.follow(walker.plan);
            }
        }
    }

    /// Whether somebody who is not waiting for the lift is still on their way out of its car.
    fn is_anyone_leaving(&self, stop: &Stop, people: &People, world: &World) -> bool {
        let Some(car) = world.closures.get(&stop.key).map(|door| &door.outline) else { return false };
        let doorway = car.bounds.grown(ELBOW_ROOM);
        (0..people.len()).any(|rank| {
            people.bodies.layer[rank] == stop.floor
                && doorway.contains(people.position(rank))
                && people.walkers[rank].gait == Gait::Routed
                && people.record(rank).phase == Phase::Travelling
                && self.callers.iter().all(|caller| caller.rank != rank)
        })
    }

    /// Calls people in and gives them places, and shuts the doors behind them.
    fn let_in(
        &self,
        boarders: &[Caller],
        car: &mut Car,
        (shaft, here): (&Shaft, usize),
        step: u64,
        people: &mut People,
        world: &World,
    ) {
        let Doors::Open { inside: before, since } = car.doors else { return };
        let inside = boarders.partition_point(|caller| caller.distance == 0.0);
        for caller in boarders {
            let walker = people.walkers[caller.rank];
            if caller.distance > 0.0 && walker.gait == Gait::Standing {
                people.walkers[caller.rank].follow(walker.plan);
            } else if caller.distance == 0.0 && walker.gait != Gait::Approaching {
                let place = self.free_place(caller.rank, boarders, &shaft.stops[here], people, world);
                people.walkers[caller.rank].approach(Spot::nearest(place), Gait::Approaching);
            }
        }
        if inside > before {
            car.doors = Doors::Open { inside, since: step };
        } else if step >= since + if inside == boarders.len() { LINGERING } else { PATIENCE } {
            for caller in &boarders[..inside] {
                car.riders.insert(people.record(caller.rank).id, shaft.stops[caller.to].floor);
                people.enter_layer(caller.rank, shaft.layer, world);
                people.walkers[caller.rank].stand_until(0);
            }
            car.close(shaft, step);
        }
    }

    /// The place in the car with elbow room that is furthest in.
    fn free_place(
        &self,
        rank: usize,
        boarders: &[Caller],
        stop: &Stop,
        people: &People,
        world: &World,
    ) -> Point {
        let (position, radius) = (people.position(rank), people.bodies.radius(rank));
        let placed = boarders
            .iter()
            .map(|caller| &people.walkers[caller.rank])
            .filter(|walker| walker.gait == Gait::Approaching);
        let taken: Vec<Point> = placed
            .map(|walker| walker.aim.point())
            .chain(self.aboard.iter().map(|&rank| people.position(rank)))
            .collect();
        let car = world.closures.get(&stop.key).map(|door| &door.outline);
        let is_roomy = |&place: &Point| {
            world.walls[usize::from(stop.floor)].clearance(Spot::nearest(place)) >= radius
                && car.is_none_or(|car| car.nearest(place).distance(place) >= f64::from(radius))
        };
        let merit = |place: &Point| {
            let room = taken.iter().map(|other| other.distance(*place)).fold(ELBOW_ROOM, f64::min);
            100.0 * room + place.distance(position)
        };
        let places = stop.places.iter().copied().filter(is_roomy);
        places
            .max_by(|one, other| merit(one).total_cmp(&merit(other)))
            .or(stop.places.first().copied())
            .unwrap_or(position)
    }

    /// Stops those who have come to the end of the queue.
    fn hold_back(&self, boarders: &[Caller], people: &mut People) {
        for callers in self.callers.chunk_by(|one, other| one.stop == other.stop) {
            for (ahead, caller) in callers.iter().enumerate() {
                let walker = &mut people.walkers[caller.rank];
                let is_at_the_end = caller.distance
                    <= STAND_BACK + (ROOM_TO_WAIT * ahead as f64).sqrt() - 0.3
                    || (ahead > 0
                        && walker.impatience >= HELD_UP
                        && caller.distance <= STAND_BACK + ahead as f64);
                let is_boarding = boarders.iter().any(|boarder| boarder.rank == caller.rank);
                if is_at_the_end && !is_boarding && walker.gait != Gait::Standing {
                    walker.stand_until(0);
                }
            }
        }
    }
}
