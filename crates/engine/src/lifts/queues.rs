//! How long people must wait at each lift, for weighing it against another way.

use std::collections::BTreeMap;

use crowdsmith_navigation::Key;
use serde::{Deserialize, Serialize};

use super::boarding::Caller;
use crate::people::People;
use crate::world::Shaft;

/// The seconds reckoned for one person to get in and later out.
const TRANSFER_TIME: f64 = 2.0;

/// The queue at one door.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct Queue {
    /// How far each caller is from it, rising.
    distances: Vec<f32>,
    capacity: usize,
    /// What one more round trip is worth, in metres of walking.
    round_trip: f64,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct LiftQueues(BTreeMap<Key, Queue>);

impl LiftQueues {
    /// Whether more wait at any door than one car holds.
    pub fn is_overloaded(&self) -> bool {
        self.0.values().any(|queue| queue.distances.len() > queue.capacity)
    }

    /// What the full cars that leave before their turn cost someone at a distance from a door, in metres of walking.
    pub fn wait(&self, door: Key, distance: f64) -> f64 {
        self.0.get(&door).map_or(0.0, |queue| {
            let ahead = queue.distances.partition_point(|&other| f64::from(other) < distance);
            (ahead / queue.capacity) as f64 * queue.round_trip
        })
    }

    pub(super) fn note(&mut self, shaft: &Shaft, callers: &[Caller], people: &People) {
        let at_stops = || callers.chunk_by(|one, other| one.stop == other.stop);
        let seconds = 2.0 * (shaft.travel_time() + shaft.door_time) + TRANSFER_TIME * shaft.capacity as f64;
        // The floors with more than a car's load take turns.
        let rivals = at_stops().filter(|callers| callers.len() > shaft.capacity).count().max(1);
        for callers in at_stops() {
            let queue = Queue {
                distances: callers.iter().map(|caller| caller.distance as f32).collect(),
                capacity: shaft.capacity,
                round_trip: seconds * rivals as f64 * f64::from(people.record(callers[0].rank).speeds.level),
            };
            self.0.insert(shaft.stops[callers[0].stop].key, queue);
        }
    }
}
