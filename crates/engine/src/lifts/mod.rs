//! Lifts at work.
//!
//! A lift keeps no list of those who wait. Whoever's way ends at its door is a caller, and the nearest go first, so
//! nobody has to squeeze past another, and people can change their minds or be moved at will.

mod boarding;
mod car;
mod queues;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::journeys::Phase;
use crate::names::Name;
use crate::people::People;
use crate::personal::Personal;
use crate::routes::Routes;
use crate::walker::Gait;
use crate::world::{Shaft, World};
use boarding::{Caller, Lobby};
use car::{Car, Doors};
pub(crate) use queues::LiftQueues;

/// The steps between looks at who waits, with all doors shut and with any open.
const PERIOD: [u64; 2] = [4, 2];

/// People join those who wait for a lift at most this many metres from it.
const LONGEST_QUEUE: f64 = 40.0;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Lifts {
    cars: BTreeMap<Name, Car>,
    pub queues: LiftQueues,
}

impl Lifts {
    /// The height of a lift's car.
    pub fn height(&self, shaft: &Shaft) -> f64 {
        self.cars.get(&shaft.name).map_or(shaft.home, |car| car.height)
    }

    pub fn has_open_doors(&self, shaft: &Shaft) -> bool {
        self.cars.get(&shaft.name).is_some_and(|car| car.doors != Doors::Shut)
    }

    /// Whether any car is under way or has its doors open.
    pub fn is_busy(&self) -> bool {
        self.cars.values().any(|car| car.floor.is_some() || !car.riders.is_empty())
    }

    pub fn rename(&mut self, from: Name, to: Name) {
        if let Some(car) = self.cars.remove(&from) {
            self.cars.insert(to, car);
        }
    }

    /// Moves the cars for one step, and lets people wait, board and alight.
    pub fn run(
        &mut self,
        step: u64,
        people: &mut People,
        world: &World,
        (routes, personal): (&Routes, &Personal),
    ) {
        if world.shafts.is_empty() && self.cars.is_empty() {
            return;
        }
        let had_lifts = !self.cars.is_empty();
        self.cars.retain(|name, _| world.shafts.iter().any(|shaft| shaft.name == *name));
        for shaft in &world.shafts {
            self.cars.entry(shaft.name).or_insert_with(|| Car::new(shaft.home)).travel(shaft, step);
        }
        let is_any_open = self.cars.values().any(|car| car.doors != Doors::Shut);
        if step.is_multiple_of(PERIOD[usize::from(is_any_open)]) || had_lifts == self.cars.is_empty() {
            self.queues = LiftQueues::default();
            for (shaft, lobby) in world.shafts.iter().zip(lobbies(people, world, routes, personal)) {
                self.queues.note(shaft, &lobby.callers, people);
                if let Some(car) = self.cars.get_mut(&shaft.name) {
                    lobby.serve(car, shaft, step, people, world);
                }
            }
        }
    }
}

/// Who is in each lift or waits for it. Those who waited and no longer have a reason to are sent on their way.
fn lobbies(people: &mut People, world: &World, routes: &Routes, personal: &Personal) -> Vec<Lobby> {
    let mut lobbies: Vec<Lobby> = world.shafts.iter().map(|_| Lobby::default()).collect();
    let mut doors = vec![Vec::new(); world.layers.len()];
    for (lift, shaft) in world.shafts.iter().enumerate() {
        for (number, stop) in shaft.stops.iter().enumerate() {
            doors[usize::from(stop.floor)]
                .extend(stop.places.first().map(|&centre| (centre, stop.key, lift, number)));
        }
    }
    for rank in 0..people.len() {
        let (layer, position, walker) =
            (people.bodies.layer[rank], people.position(rank), people.walkers[rank]);
        if let Some(lift) = world.shaft_number(layer) {
            lobbies[lift].aboard.push(rank);
            continue;
        }
        let doors = &doors[usize::from(layer)];
        let is_near = doors
            .iter()
            .any(|(centre, ..)| centre.distance_squared(position) < LONGEST_QUEUE * LONGEST_QUEUE);
        let is_walking = matches!(walker.gait, Gait::Routed | Gait::Stranded);
        if ((!is_near || personal.is_touring(walker.slot)) && is_walking)
            || people.record(rank).phase != Phase::Travelling
        {
            continue;
        }
        let caller = || {
            let atlas = routes.atlas(walker.plan)?;
            let section = atlas.section(layer, walker.triangle, position)?;
            let &(_, _, lift, stop) = doors.iter().find(|(_, key, ..)| *key == section.goal)?;
            let to = world.shafts[lift].stop_on(atlas.onward(section.goal)?.layer)?;
            Some((lift, Caller { rank, stop, to, distance: section.way.map_or(0.0, |way| way.length()) }))
        };
        match caller() {
            Some((lift, caller)) => lobbies[lift].callers.push(caller),
            None if !is_walking => people.walkers[rank].follow(walker.plan),
            None => {}
        }
    }
    for lobby in &mut lobbies {
        lobby
            .callers
            .sort_by(|one, other| one.stop.cmp(&other.stop).then(one.distance.total_cmp(&other.distance)));
    }
    lobbies
}
