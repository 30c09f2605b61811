//! The decide level: what each person does next, from stop to stop and then to an exit.

mod dwelling;
mod queues;
mod stories;

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::names::Name;
use crate::people::Newcomer;
use crate::routes::Errand;
use crate::simulation::Simulation;
use crate::world::{Target, Venues};
use stories::Halt;
pub(crate) use stories::Stories;

/// What someone is doing about their present target.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) enum Phase {
    /// Has not set off yet.
    Delayed,
    #[default]
    Travelling,
    /// Stays in an area at least until this step.
    Dwelling {
        until: u32,
    },
    /// Is this many metres along a queue's line.
    Queueing {
        progress: f32,
    },
    /// Walks up to a server, and is served at the latest from this step.
    Called {
        server: u16,
        deadline: u32,
    },
    Served {
        server: u16,
    },
    /// Goes where a game sends them.
    Playing,
}

/// The stops of someone who makes any.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Itinerary {
    /// Those that come after the present one, the last first.
    pub halts: Vec<Halt>,
    pub has_storyboard: bool,
}

/// How many people are in, or on their way to, each queue.
pub(crate) type Loads = BTreeMap<Name, u32>;

impl Simulation {
    /// Gives someone who has just appeared their stops, and starts them off or lets them wait.
    pub(crate) fn launch(&mut self, rank: usize, newcomer: &Newcomer) {
        self.hand_out_route(rank);
        match self.people.senior(rank) {
            Some(senior) => self.fall_in(rank, senior),
            None => self.draw_journey(rank, newcomer),
        }
        if newcomer.delay > 0 {
            self.people.record_mut(rank).phase = Phase::Delayed;
            self.people.walkers[rank].stand_until(self.step + newcomer.delay);
        }
    }

    fn draw_journey(&mut self, rank: usize, newcomer: &Newcomer) {
        let story = self.stories.draw(newcomer, self.step);
        let has_storyboard = story.is_some();
        let casual = || {
            stories::casual_visits(
                &self.world,
                newcomer.common,
                self.people.bodies.layer[rank],
                self.people.position(rank),
            )
        };
        let (mut halts, exit) = story.unwrap_or_else(|| (casual(), newcomer.exit));
        halts.reverse();
        let record = self.people.record_mut(rank);
        record.exit = exit;
        record.itinerary =
            (has_storyboard || !halts.is_empty()).then(|| Box::new(Itinerary { halts, has_storyboard }));
        self.go_on(rank);
    }

    /// Sends someone to their next stop that is active, or else to their exit.
    pub(crate) fn go_on(&mut self, rank: usize) {
        let (position, agreed) = (self.people.position(rank), self.people.queue_of_companions(rank));
        let (record, venues, loads) = (self.people.record_mut(rank), &self.world.venues, &mut self.loads);
        // Companions take the same queue. Among equal queues the nearest is taken.
        let burden = |area: &Name| {
            let layout = &venues[area].layout;
            let servers = layout.queue.as_ref().map_or(1, |queue| queue.counters.len());
            (
                Some(*area) != agreed,
                f64::from(loads.get(area).copied().unwrap_or(0)) / servers as f64,
                layout.centre().distance(position),
            )
        };
        let halts = std::iter::from_fn(|| record.itinerary.as_mut()?.halts.pop());
        let least_burdened = |halt: Halt| {
            let active = halt.iter().copied().filter(|area| venues.contains_key(area));
            active.min_by(|one, other| {
                burden(one).partial_cmp(&burden(other)).unwrap_or(std::cmp::Ordering::Equal)
            })
        };
        let area = halts.filter_map(least_burdened).next();
        record.target = area.map_or(record.exit, Target::Area);
        if let Some(area) = area {
            *loads.entry(area).or_default() += 1;
            self.people.tell_companions_of(rank, area);
        }
        self.set_off(rank);
    }

    /// Starts someone on the way to their present target.
    pub(crate) fn set_off(&mut self, rank: usize) {
        let plan = self.routes.request(&self.world, self.people.errand(rank, &self.world));
        let record = self.people.record_mut(rank);
        (record.phase, record.settled) = (Phase::Travelling, 0);
        self.people.walkers[rank].follow(plan);
    }

    /// Starts someone afresh for their present target, after their delay if they have one.
    pub(crate) fn resume(&mut self, rank: usize) {
        self.keeping_delay(rank, Self::set_off);
    }

    fn keeping_delay(&mut self, rank: usize, start: fn(&mut Self, usize)) {
        let (phase, alarm) = (self.people.record(rank).phase, self.people.walkers[rank].alarm);
        start(self, rank);
        if phase == Phase::Delayed {
            self.people.record_mut(rank).phase = phase;
            self.people.walkers[rank].stand_until(alarm.into());
        }
    }

    /// Someone has reached the area that they were heading for.
    pub(crate) fn arrive(&mut self, rank: usize, area: Name) {
        let Some(venue) = self.world.venues.get(&area) else { return };
        if venue.layout.queue.is_some() {
            self.join_queue(rank);
        } else {
            let own = || (self.step + self.stay(rank, area)) as u32;
            let until = self.people.stay_of_companions(rank).unwrap_or_else(own);
            self.people.record_mut(rank).phase = Phase::Dwelling { until };
            self.dwell(rank, area, true);
        }
    }

    /// Someone's alarm has rung.
    pub(crate) fn wake(&mut self, rank: usize) {
        let record = self.people.record(rank);
        match (record.phase, record.target) {
            (Phase::Delayed, _) => self.set_off(rank),
            (Phase::Dwelling { .. }, Target::Area(area)) => self.dwell(rank, area, false),
            (Phase::Served { .. }, _) => self.go_on(rank),
            (Phase::Travelling, Target::Area(_)) if self.is_cut_off_from_stop_only(rank) => self.go_on(rank),
            _ => {}
        }
    }

    /// Whether someone has no way to their area, but has one to their exit. Those who are sealed in altogether
    /// keep their stops for when a way opens.
    fn is_cut_off_from_stop_only(&mut self, rank: usize) -> bool {
        let to_exit =
            Errand { target: self.people.record(rank).exit, ..self.people.errand(rank, &self.world) };
        let plans = [self.people.walkers[rank].plan, self.routes.request(&self.world, to_exit)];
        let has_way =
            plans.map(|plan| Some(self.people.sections(rank, self.routes.atlas(plan)?).next().is_some()));
        has_way == [Some(false), Some(true)]
    }

    /// Redirects those whose area has gone or moved, and sends more people to areas whose share has risen.
    pub(crate) fn follow_venues(&mut self, earlier: &Venues) {
        let venues = &self.world.venues;
        let is_changed = |name: &Name| {
            venues.get(name).is_none_or(|venue| !Arc::ptr_eq(&venue.layout, &earlier[name].layout))
        };
        let changed: Vec<Name> = earlier.keys().copied().filter(is_changed).collect();
        let shares = venues.iter().map(|(&name, venue)| {
            (name, venue.floor, earlier.get(&name).map_or(0.0, |venue| venue.share)..venue.share)
        });
        let risen: Vec<_> = shares.filter(|(.., shares)| !shares.is_empty()).collect();
        for rank in (0..self.people.len()).filter(|_| !(changed.is_empty() && risen.is_empty())) {
            let (record, floor) = (self.people.record(rank), self.people.bodies.layer[rank]);
            let is_casual = !record.itinerary.as_ref().is_some_and(|itinerary| itinerary.has_storyboard);
            let is_won = |(area, on_floor, shares): &&(Name, u16, std::ops::Range<f64>)| {
                is_casual
                    && (*on_floor == floor || self.world.is_joined())
                    && shares.contains(&stories::reluctance(record.common, self.world.names.text(*area)))
            };
            let mut halts: Vec<Halt> =
                risen.iter().filter(is_won).map(|&(area, ..)| Halt::from([area])).collect();
            let is_interrupted = match record.target {
                Target::Area(area) if changed.contains(&area) => {
                    halts.push([area].into());
                    true
                }
                Target::Area(_) => false,
                _ => !halts.is_empty(),
            };
            self.add_halts(rank, halts, is_interrupted);
        }
    }

    /// Puts stops before someone's others, and with `at_once` starts for the last of them.
    fn add_halts(&mut self, rank: usize, halts: Vec<Halt>, at_once: bool) {
        if !halts.is_empty() {
            let empty = || Box::new(Itinerary { halts: Vec::new(), has_storyboard: false });
            self.people.record_mut(rank).itinerary.get_or_insert_with(empty).halts.extend(halts);
        }
        if at_once {
            self.keeping_delay(rank, Self::go_on);
        }
    }
}
