//! Whether a group holds together and its members can talk, now and over its life.

use crowdsmith_scene::limits;
use serde::{Deserialize, Serialize};

use super::figure::{Figure, SIGHT};
use crate::observe::Person;
use crate::simulation::Simulation;

/// People talk across up to this many metres from body to body.
const SOCIAL_DISTANCE: f32 = 1.0;

/// How well a group keeps together at one moment.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Sociality {
    /// Whether the leader is within viewing distance of the last member.
    pub is_coherent: bool,
    /// Whether everyone has a companion within 1 m of their body, whom they see and who sees them.
    pub is_partially_social: bool,
    /// Whether, besides, everyone sees everyone.
    pub is_totally_social: bool,
}

/// How well the groups of one size have kept together. Each figure is the mean, over the groups, of the share
/// from 0 to 1 of their time under way in which the like of [`Sociality`] held.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct GroupMetrics {
    /// The people in each.
    pub size: u32,
    /// How many have been under way.
    pub groups: u64,
    /// The share of the time in which they were coherent.
    pub coherence: f64,
    /// That in which they were partially social.
    pub partial_sociality: f64,
    /// That in which they were totally social.
    pub total_sociality: f64,
}

/// How far the members of a group look out for each other, in metres. A large party needs room to stand in.
pub(super) fn viewing_distance(members: usize) -> f32 {
    SIGHT.max(2.0 * members as f32)
}

pub(super) fn is_coherent(leader: &Figure, last: &Figure, members: usize) -> bool {
    leader.distance(last) <= viewing_distance(members) + leader.radius
}

/// Whether a group is partially social, and whether totally.
#[inline]
pub(super) fn sociability(figures: &[Figure], adjoin: impl Fn(u16, u16) -> bool) -> (bool, bool) {
    const { assert!(limits::GROUP_SIZE <= u128::BITS) };
    let (mut partnered, mut all_see_all) = (0_u128, true);
    for (index, one) in figures.iter().enumerate() {
        for (earlier, other) in figures[..index].iter().enumerate() {
            let offset = other.position - one.position;
            let is_within = |distance: f32| offset.length_squared() <= distance * distance;
            // Any part of a body counts.
            let is_mutual = (offset.dot(one.heading) >= -other.radius)
                & (offset.dot(other.heading) <= one.radius)
                & is_within(SIGHT + one.radius.min(other.radius))
                & adjoin(one.layer, other.layer);
            let are_partners = u128::from(is_mutual & is_within(SOCIAL_DISTANCE + one.radius + other.radius));
            partnered |= are_partners << index | are_partners << earlier;
            all_see_all &= is_mutual;
        }
    }
    let is_partial = partnered.count_ones() as usize == figures.len();
    (is_partial, is_partial && all_see_all)
}

/// The decisions at which one group was under way, and at which each predicate held.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(super) struct Tally {
    looks: u32,
    held: [u32; 3],
    latest: Option<Sociality>,
}

impl Tally {
    /// What follows the loss of a member, as at an exit, is no longer the life of the whole group.
    pub fn note(&mut self, now: Sociality, is_whole: bool) {
        self.latest = Some(now);
        self.looks += u32::from(is_whole);
        let holds = [now.is_coherent, now.is_partially_social, now.is_totally_social];
        self.held.iter_mut().zip(holds).for_each(|(held, holds)| *held += u32::from(holds & is_whole));
    }
}

/// The shares of many groups, summed.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(super) struct Totals {
    groups: u64,
    shares: [f64; 3],
}

impl Totals {
    pub fn add(&mut self, tally: &Tally) {
        if tally.looks > 0 {
            self.groups += 1;
            for (sum, held) in self.shares.iter_mut().zip(tally.held) {
                *sum += f64::from(held) / f64::from(tally.looks);
            }
        }
    }
}

impl Simulation {
    /// How well groups have kept together so far, by rising size. Those still inside count too.
    pub fn group_metrics(&self) -> Vec<GroupMetrics> {
        let groups = &self.people.groups;
        let mut totals = groups.totals.clone();
        for group in groups.list.iter().filter(|group| !group.members.is_empty()) {
            totals.entry(group.size).or_default().add(&group.tally);
        }
        let metrics = |(size, Totals { groups, shares })| {
            let [coherence, partial_sociality, total_sociality] = shares.map(|sum| sum / groups as f64);
            GroupMetrics { size, groups, coherence, partial_sociality, total_sociality }
        };
        totals.into_iter().filter(|(_, totals)| totals.groups > 0).map(metrics).collect()
    }
}

impl Person<'_> {
    /// The number of the group in which they came, or `None` if they came alone. Numbers start at 1 and are never
    /// reused.
    #[inline]
    pub fn group(&self) -> Option<u32> {
        self.simulation.people.record(self.rank).group.map(|group| group.number)
    }

    /// How well their group kept together when it last walked. `None` before that, or without companions.
    pub fn sociality(&self) -> Option<Sociality> {
        let people = &self.simulation.people;
        people.groups.of(people.record(self.rank)).filter(|group| group.members.len() > 1)?.tally.latest
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn of(places: &[(f32, f32)]) -> (bool, bool) {
        sociability(&Vec::from_iter(places.iter().map(|&(x, y)| Figure::at(x, y))), |one, other| one == other)
    }

    #[test]
    fn a_group_is_coherent_while_the_last_could_see_any_of_the_leader() {
        assert!(is_coherent(&Figure::at(10.23, 0.0), &Figure::at(0.0, 0.0), 2));
        assert!(!is_coherent(&Figure::at(10.25, 0.0), &Figure::at(0.0, 0.0), 2));
    }

    #[test]
    fn a_pair_is_social_abreast_and_near_but_never_in_file() {
        assert_eq!(of(&[(0.0, 0.0), (0.0, 1.47)]), (true, true));
        assert_eq!(of(&[(0.0, 0.0), (0.0, 1.49)]), (false, false));
        assert_eq!(of(&[(0.0, 0.0), (1.0, 0.0)]), (false, false));
    }

    #[test]
    fn two_pairs_behind_each_other_are_only_partially_social() {
        assert_eq!(of(&[(0.0, 0.0), (0.0, 0.7), (1.0, 0.0), (1.0, 0.7)]), (true, false));
    }
}
