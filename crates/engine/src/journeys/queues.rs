//! Queues for service.
//!
//! A queue keeps no list. Its order is the order in which people stand along its line, so nobody ever has to
//! squeeze past another to reach their place, and people can be moved or removed at will.

use std::collections::BTreeMap;

use super::Phase;
use crate::names::Name;
use crate::simulation::Simulation;
use crate::units::{Spot, step_at};
use crate::walker::Gait;
use crate::world::{QueueLayout, Target};

/// The steps between moves of the queues.
const PERIOD: u64 = 2;

/// From body to body in a queue, in metres.
const SPACE: f64 = 0.3;

/// People follow the line by heading for a point this many metres further along it.
const LEAD: f64 = 0.9;

/// Someone can be called from this many metres before the head, and is served this near to the counter.
const AT_THE_HEAD: f64 = 1.0;
const AT_THE_COUNTER: f64 = 0.4;

/// Service starts anyway this many seconds after someone should have reached the counter.
const GRACE: f64 = 5.0;

/// Who is in one queue.
#[derive(Default)]
struct Roll {
    /// Progress along the line, and rank.
    waiting: Vec<(f64, usize)>,
    busy_servers: Vec<u16>,
}

impl Simulation {
    pub(super) fn join_queue(&mut self, rank: usize) {
        self.people.record_mut(rank).phase = Phase::Queueing { progress: 0.0 };
        let walker = &mut self.people.walkers[rank];
        walker.approach(walker.aim, Gait::Approaching);
    }

    /// Counts each queue's load, calls people to free servers, and moves the others up.
    pub(crate) fn run_queues(&mut self) {
        if !self.step.is_multiple_of(PERIOD)
            || self.world.venues.values().all(|venue| venue.layout.queue.is_none())
        {
            return;
        }
        self.loads.clear();
        let mut rolls = BTreeMap::<Name, Roll>::new();
        for rank in 0..self.people.len() {
            let Target::Area(area) = self.people.record(rank).target else { continue };
            *self.loads.entry(area).or_default() += 1;
            if self.people.record(rank).phase != Phase::Travelling {
                self.take_roll(rank, area, rolls.entry(area).or_default());
            }
        }
        for (area, roll) in rolls {
            let layout = self.world.venues.get(&area).map(|venue| std::sync::Arc::clone(&venue.layout));
            if let Some(queue) = layout.as_ref().and_then(|layout| layout.queue.as_ref()) {
                self.move_up(queue, roll);
            }
        }
    }

    fn take_roll(&mut self, rank: usize, area: Name, roll: &mut Roll) {
        let Some(queue) = self.world.venues.get(&area).and_then(|venue| venue.layout.queue.as_ref()) else {
            return;
        };
        let position = self.people.position(rank);
        match self.people.record(rank).phase {
            Phase::Queueing { progress } => {
                let progress = f64::from(progress);
                roll.waiting.push((queue.line.progress(position, [progress - LEAD, progress + LEAD]), rank));
            }
            Phase::Called { server, deadline } => {
                roll.busy_servers.push(server);
                if queue.counters[usize::from(server)].distance(position) <= AT_THE_COUNTER
                    || self.step >= u64::from(deadline)
                {
                    let end = self.step + self.stay(rank, area).max(1);
                    self.people.record_mut(rank).phase = Phase::Served { server };
                    self.people.walkers[rank].set_alarm(end);
                }
            }
            Phase::Served { server } => roll.busy_servers.push(server),
            _ => {}
        }
    }

    fn move_up(&mut self, queue: &QueueLayout, mut roll: Roll) {
        let people = &mut self.people;
        // Those who have not got onto the line yet are in the order of their distance from it.
        let standing = |&(progress, rank): &(f64, usize)| {
            progress - if progress > 0.0 { 0.0 } else { queue.line.at(0.0).distance(people.position(rank)) }
        };
        roll.waiting.sort_by(|one, other| standing(other).total_cmp(&standing(one)));
        let mut free_servers =
            (0..queue.counters.len() as u16).filter(|server| !roll.busy_servers.contains(server));
        let mut place = queue.line.length();
        for (progress, rank) in roll.waiting {
            let (position, radius) = (people.position(rank), f64::from(people.bodies.radius(rank)));
            let server =
                (progress >= queue.line.length() - AT_THE_HEAD).then(|| free_servers.next()).flatten();
            let (phase, aim) = match server {
                Some(server) => {
                    let counter = queue.counters[usize::from(server)];
                    let walk = counter.distance(position) / f64::from(people.walkers[rank].free_speed);
                    (Phase::Called { server, deadline: (self.step + step_at(walk + GRACE)) as u32 }, counter)
                }
                None => {
                    // Those for whom the line has no room wait where they are.
                    let aim = if place < 0.0 { position } else { queue.line.at(place.min(progress + LEAD)) };
                    place -= 2.0 * radius + SPACE;
                    (Phase::Queueing { progress: progress as f32 }, aim)
                }
            };
            people.record_mut(rank).phase = phase;
            people.walkers[rank].approach(Spot::nearest(aim), Gait::Approaching);
        }
    }
}
