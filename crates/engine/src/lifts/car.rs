//! Where one lift's car goes next: collective control, in which it keeps its direction while there is a reason to.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::people::PersonId;
use crate::units::{STEP, step_at};
use crate::world::Shaft;

/// Someone waiting at a stop, by its number, to go up or down.
#[derive(Clone, Copy, Debug)]
pub(super) struct Call {
    pub stop: usize,
    pub is_up: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum Doors {
    Shut,
    /// Until this step.
    Opening(u64),
    /// So many are inside, and that last changed at this step.
    Open {
        inside: usize,
        since: u64,
    },
    Closing(u64),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Car {
    pub height: f64,
    pub is_going_up: bool,
    pub doors: Doors,
    /// The floor that it is at or bound for.
    pub floor: Option<u16>,
    /// The floor that each rider is going to.
    pub riders: BTreeMap<PersonId, u16>,
    /// Whether it has not moved since it last shut its doors.
    has_served: bool,
}

impl Car {
    pub fn new(height: f64) -> Self {
        Self {
            height,
            is_going_up: true,
            doors: Doors::Shut,
            floor: None,
            riders: BTreeMap::new(),
            has_served: false,
        }
    }

    /// The number of the stop that it is at or bound for.
    pub fn stop(&self, shaft: &Shaft) -> Option<usize> {
        shaft.stop_on(self.floor?)
    }

    /// Moves for one step, and starts to open on arriving.
    pub fn travel(&mut self, shaft: &Shaft, step: u64) {
        if matches!(self.doors, Doors::Closing(until) if step >= until) {
            (self.doors, self.floor, self.has_served) = (Doors::Shut, None, true);
        }
        let Some(stop) = self.stop(shaft).filter(|_| self.doors == Doors::Shut) else { return };
        let (to_go, stride) = (shaft.stops[stop].height - self.height, shaft.speed * f64::from(STEP));
        self.has_served = false;
        if to_go.abs() <= stride * 1.001 {
            self.height = shaft.stops[stop].height;
            self.doors = Doors::Opening(step + step_at(shaft.door_time / 2.0));
        } else {
            self.height += stride.copysign(to_go);
        }
    }

    pub fn close(&mut self, shaft: &Shaft, step: u64) {
        self.doors = Doors::Closing(step + step_at(shaft.door_time / 2.0));
    }

    /// Chooses the next stop, with the doors shut.
    pub fn dispatch(&mut self, shaft: &Shaft, calls: &[Call]) {
        let calls = if self.riders.len() < shaft.capacity { calls } else { &[] };
        let ahead = [self.is_going_up, !self.is_going_up].into_iter().find_map(|is_up| {
            let stop = self.first_stop(shaft, calls, is_up)?;
            Some((is_up, stop))
        });
        self.is_going_up = ahead.map_or(self.is_going_up, |(is_up, _)| is_up);
        self.floor = ahead.map(|(_, stop)| shaft.stops[stop].floor);
    }

    /// At a stop, turns round if nobody wants to go further.
    pub fn settle_direction(&mut self, shaft: &Shaft, here: usize, calls: &[Call]) {
        let is_beyond = |stop: usize| stop != here && (stop > here) == self.is_going_up;
        let is_wanted = self.riders.values().filter_map(|&floor| shaft.stop_on(floor)).any(is_beyond)
            || calls
                .iter()
                .any(|call| is_beyond(call.stop) || (call.stop == here && call.is_up == self.is_going_up));
        self.is_going_up ^= !is_wanted;
    }

    /// The nearest stop in a direction at which someone gets out or goes that way, or else the furthest call.
    fn first_stop(&self, shaft: &Shaft, calls: &[Call], is_up: bool) -> Option<usize> {
        let distance =
            |stop: &usize| (shaft.stops[*stop].height - self.height) * if is_up { 1.0 } else { -1.0 };
        let nearer = |one: &usize, other: &usize| distance(one).total_cmp(&distance(other));
        // Those who missed the doors wait for the next trip, unless the car would leave empty.
        let is_answerable = |stop: &usize| {
            distance(stop) > 0.0 || (distance(stop) == 0.0 && (!self.has_served || self.riders.is_empty()))
        };
        let alighting = self
            .riders
            .values()
            .filter_map(|&floor| shaft.stop_on(floor))
            .filter(|stop| distance(stop) >= 0.0);
        let with_it =
            calls.iter().filter(|call| call.is_up == is_up).map(|call| call.stop).filter(is_answerable);
        let against_it = calls.iter().map(|call| call.stop).filter(|stop| distance(stop) > 0.0);
        alighting.chain(with_it).min_by(nearer).or_else(|| against_it.max_by(nearer))
    }
}
