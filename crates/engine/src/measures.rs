//! Figures by which runs are compared: collisions, travel, energy and deadlock.

use serde::{Deserialize, Serialize};

use crate::GroupMetrics;
use crate::bodies::metres_walked;
use crate::people::{People, PersonId};
use crate::simulation::Simulation;
use crate::step::Tally;
use crate::units::{STEPS_PER_SECOND, Spot, UNIT, time_of};
use crate::walker::Gait;

/// A deadlock is so many steps in which nobody leaves, and nobody on their way gets so many metres from their place.
const DEADLOCK_STEPS: u64 = 300;
const DEADLOCK_RADIUS: f32 = 2.0;

/// The steps between looks for one.
const WATCH_PERIOD: u64 = 50;

/// Places are noted only while the mean headway is below this many m/s, so a flowing crowd takes no memory.
const SLUGGISH: f32 = 0.2;

/// How a run has gone so far.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Measures {
    /// How often two people who were apart stepped more than 1 cm into each other.
    pub collisions: u64,
    /// The mean seconds from appearing to leaving, of those who have left.
    pub travel_time: Option<f64>,
    /// The most seconds that one of them took.
    pub longest_travel_time: Option<f64>,
    /// The mean metres that they went, in plan.
    pub distance: Option<f64>,
    /// The mean rate at which a person's kinetic energy rises or falls, in W/kg.
    pub energy: Option<f64>,
    /// When the first deadlock began, in seconds.
    pub deadlock: Option<f64>,
}

/// The sums behind the [`Measures`].
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Ledger {
    collisions: u64,
    effort: u128,
    person_steps: u64,
    /// Of those who have left.
    travel_steps: u64,
    longest_steps: u64,
    walked: u64,
    last_departure: u64,
    standstill: Option<Standstill>,
    deadlock: Option<u64>,
}

/// Where those on their way were when the crowd was found to be sluggish.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct Standstill {
    since: u64,
    /// In order of id.
    places: Vec<(PersonId, Spot)>,
}

impl Ledger {
    pub fn add_step(&mut self, tally: Tally, people: usize) {
        self.collisions += tally.collisions;
        self.effort += u128::from(tally.effort);
        self.person_steps += people as u64;
    }

    pub fn add_departure(&mut self, start_step: u32, step: u64, walked: i32) {
        let steps = step - u64::from(start_step);
        self.travel_steps += steps;
        self.longest_steps = self.longest_steps.max(steps);
        self.walked += u64::from(walked.cast_unsigned());
        (self.last_departure, self.standstill) = (step, None);
    }

    pub fn watch_for_deadlock(&mut self, step: u64, people: &People) {
        let is_quiet = step >= self.last_departure + WATCH_PERIOD;
        if !(step.is_multiple_of(WATCH_PERIOD) && is_quiet && self.deadlock.is_none()) {
            return;
        }
        let lasting = self.standstill.take().filter(|standstill| standstill.lasts(people));
        match lasting.or_else(|| Standstill::find(step, people)) {
            Some(Standstill { since, .. }) if step >= since + DEADLOCK_STEPS => self.deadlock = Some(since),
            standstill => self.standstill = standstill,
        }
    }
}

fn on_their_way(people: &People) -> impl Iterator<Item = usize> {
    (0..people.len())
        .filter(|&rank| people.walkers[rank].gait == Gait::Routed && !people.awaits_companions(rank))
}

impl Standstill {
    fn find(step: u64, people: &People) -> Option<Self> {
        let headway = |rank| people.bodies.velocity(rank).dot(people.bodies.intent(rank));
        let surplus: f64 = on_their_way(people).map(|rank| f64::from(headway(rank) - SLUGGISH)).sum();
        (surplus < 0.0).then(|| {
            let place = |rank| (people.record(rank).id, people.bodies.spot(rank));
            let mut places: Vec<_> = on_their_way(people).map(place).collect();
            places.sort_unstable_by_key(|&(id, _)| id);
            Self { since: step, places }
        })
    }

    /// Whether some of those noted are still on their way, and none of them has got anywhere.
    fn lasts(&self, people: &People) -> bool {
        let moved = |rank| {
            let place = self.places.binary_search_by_key(&people.record(rank).id, |&(id, _)| id).ok()?;
            Some(self.places[place].1.to(people.bodies.spot(rank)).length())
        };
        on_their_way(people).filter_map(moved).reduce(f32::max).is_some_and(|most| most < DEADLOCK_RADIUS)
    }
}

impl Simulation {
    /// Collisions, travel, energy and deadlock since time 0.
    pub fn measures(&self) -> Measures {
        let (ledger, arrived) = (&self.ledger, self.arrived());
        let mean = |sum: f64, count: u64| (count > 0).then(|| sum / count as f64);
        let (rate, unit) = (f64::from(STEPS_PER_SECOND), f64::from(UNIT));
        let joules_a_kilogram = 0.5 * ledger.effort as f64 * (unit * rate) * (unit * rate);
        Measures {
            collisions: ledger.collisions,
            travel_time: mean(time_of(ledger.travel_steps), arrived),
            longest_travel_time: (arrived > 0).then(|| time_of(ledger.longest_steps)),
            distance: mean(ledger.walked as f64 * metres_walked(1), arrived),
            energy: mean(joules_a_kilogram * rate, ledger.person_steps),
            deadlock: ledger.deadlock.map(time_of),
        }
    }
}

impl GroupMetrics {
    /// Coherence, partial sociality and total sociality, as means over all the groups of some sizes.
    pub fn mean_shares(sizes: &[Self]) -> Option<[f64; 3]> {
        let count: u64 = sizes.iter().map(|size| size.groups).sum();
        let mean = |share: fn(&Self) -> f64| {
            sizes.iter().map(|size| share(size) * size.groups as f64).sum::<f64>() / count as f64
        };
        (count > 0).then(|| {
            [
                mean(|size| size.coherence),
                mean(|size| size.partial_sociality),
                mean(|size| size.total_sociality),
            ]
        })
    }
}
