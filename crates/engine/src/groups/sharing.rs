//! What companions decide together: their stops, when to go on, and which way to take.

use crate::journeys::Phase;
use crate::knowledge::Beliefs;
use crate::names::Name;
use crate::people::{People, Record};
use crate::simulation::Simulation;
use crate::world::Target;

impl Record {
    /// How many stops someone has yet to finish.
    pub fn stops_left(&self) -> usize {
        let later = self.itinerary.as_ref().map_or(0, |itinerary| itinerary.halts.len());
        later + usize::from(matches!(self.target, Target::Area(_)))
    }
}

impl People {
    /// The queue that a companion took at the stop that someone is about to head for.
    pub fn queue_of_companions(&self, rank: usize) -> Option<Name> {
        let record = self.record(rank);
        let (queues, later) =
            (&self.groups.of(record)?.queues, record.itinerary.as_ref()?.halts.len().checked_sub(1)?);
        queues.iter().find(|&&(after, _)| after == later).map(|&(_, queue)| queue)
    }

    /// Notes the area that someone has just chosen, for their companions.
    pub fn tell_companions_of(&mut self, rank: usize, area: Name) {
        let record = self.record(rank);
        let (Some(group), Some(later)) = (record.group, record.stops_left().checked_sub(1)) else { return };
        let queues = &mut self.groups.list[group.place as usize].queues;
        queues.retain(|&(after, _)| after != later);
        queues.push((later, area));
    }

    /// The companions who are at, or on their way to, the same stop or exit.
    pub fn companions_in_step(&self, rank: usize) -> impl Iterator<Item = usize> + '_ {
        let stage = move |rank: usize| (self.record(rank).target, self.record(rank).stops_left());
        self.companions(rank).filter(move |&other| stage(other) == stage(rank))
    }

    /// The step until which companions stay where someone has just arrived. It is past if they have gone on.
    pub fn stay_of_companions(&self, rank: usize) -> Option<u32> {
        let dwelling = self.companions_in_step(rank).find_map(|other| match self.record(other).phase {
            Phase::Dwelling { until } => Some(until),
            _ => None,
        });
        let has_gone_on = |other: usize| self.record(other).stops_left() < self.record(rank).stops_left();
        dwelling.or_else(|| self.companions(rank).any(has_gone_on).then_some(0))
    }

    /// The companion whom someone keeps beside while they dwell.
    pub fn host(&self, rank: usize) -> Option<usize> {
        let is_dwelling = |&other: &usize| {
            matches!(self.record(other).phase, Phase::Dwelling { .. })
                && self.record(other).target == self.record(rank).target
        };
        self.members(rank).find(is_dwelling).filter(|&host| host != rank)
    }

    /// Whether someone whose stay has been over for so many steps still waits for a companion to arrive.
    pub fn stays_for_companions(&self, rank: usize, overdue: u64) -> bool {
        self.groups
            .of(self.record(rank))
            .is_some_and(|group| group.habits.is_sgn && overdue < group.habits.patience)
            && self.companions_in_step(rank).any(|other| self.record(other).phase == Phase::Travelling)
    }

    /// Has the companions of someone who has changed their way take it too.
    pub fn divert_companions(&mut self, rank: usize) {
        let (plan, guide) = (self.walkers[rank].plan, self.record(rank).guide);
        for other in Vec::from_iter(self.companions_in_step(rank)) {
            if self.record(other).phase == Phase::Travelling && self.record(other).guide == guide {
                self.walkers[other].change_plan(plan);
            }
        }
    }

    /// Gives everyone in a group all that any of them knows.
    pub fn share_news(&mut self, beliefs: &mut Beliefs) {
        for place in 0..self.groups.list.len() {
            let members = &self.groups.list[place].members;
            let mut held = members.iter().map(|member| self.record_in(member.slot).belief);
            let Some(first) = held.next().filter(|&first| held.clone().any(|belief| belief != first)) else {
                continue;
            };
            let shared = held.fold(first, |shared, belief| {
                let news = beliefs.facts(belief).to_vec();
                beliefs.with(shared, &news)
            });
            for index in 0..members.len() {
                let record = self.record_in_mut(self.groups.list[place].members[index].slot);
                if record.belief != shared {
                    (record.belief, record.settled) = (shared, 0);
                }
            }
        }
    }
}

impl Simulation {
    /// Starts someone who has just appeared on the journey of their group.
    pub(crate) fn fall_in(&mut self, rank: usize, senior: usize) {
        let Record { target, exit, itinerary, belief, .. } = self.people.record(senior).clone();
        let record = self.people.record_mut(rank);
        (record.target, record.exit, record.itinerary, record.belief) = (target, exit, itinerary, belief);
        if let Target::Area(area) = target {
            *self.loads.entry(area).or_default() += 1;
        }
        self.set_off(rank);
        // A larger body may have changed the way for those who came before.
        for other in Vec::from_iter(self.people.companions(rank)) {
            let (errand, held) = (self.people.errand(other, &self.world), self.people.walkers[other].plan);
            if self.routes.plan(held).is_some_and(|plan| plan.errand != errand) {
                self.people.walkers[other].change_plan(self.routes.request(&self.world, errand));
                self.people.record_mut(other).settled = 0;
            }
        }
    }

    /// Sends someone on from an area, with the companions who are there too.
    pub(crate) fn go_on_together(&mut self, rank: usize) {
        let is_there = |&other: &usize| matches!(self.people.record(other).phase, Phase::Dwelling { .. });
        let leaving = Vec::from_iter(self.people.companions_in_step(rank).filter(is_there));
        [rank].into_iter().chain(leaving).for_each(|rank| self.go_on(rank));
    }
}
