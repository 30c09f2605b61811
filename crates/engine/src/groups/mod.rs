//! People who walk together, after Social Groups and Navigation (Jaklin, Kremyzas and Geraerts 2015).
//!
//! Members are people like any other, who have been given the same errand and speeds. Before each decision every
//! group writes a [`Tie`] for each of them, which is all that the step knows of groups.

mod figure;
mod forces;
mod formation;
mod gathering;
mod parties;
mod sharing;
mod sociality;
mod ties;

use std::collections::BTreeMap;

use crowdsmith_scene::{Company, GroupMethod, ResolvedProfile, WalkingModel};
use serde::{Deserialize, Serialize};

use crate::names::Name;
use crate::people::{Newcomer, People, Record};
use crate::step::Tie;
use crate::units::step_at;
use crate::world::{Speeds, World};
use gathering::Mode;
pub(crate) use parties::{Party, beside, huddle};
pub use sociality::{GroupMetrics, Sociality};
use sociality::{Tally, Totals};

/// Which group someone is in.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Membership {
    /// From 1, in the order in which groups appear.
    pub number: u32,
    /// In the list of groups, whose places are reused.
    place: u32,
}

/// A profile's `company`, with the defaults filled in.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
struct Habits {
    /// Whether they gather and wait for each other, or only feel the group's forces.
    is_sgn: bool,
    /// In metres.
    spacing: f32,
    /// In steps.
    patience: u64,
    /// In kg/s for each degree, and in newtons.
    gaze: f32,
    attraction: f32,
}

impl From<Company> for Habits {
    fn from(company: Company) -> Self {
        Self {
            is_sgn: company.method.unwrap_or_default() == GroupMethod::Sgn,
            spacing: company.spacing.unwrap_or(0.95) as f32,
            patience: step_at(company.patience.unwrap_or(60.0)),
            gaze: company.gaze.unwrap_or(1.0) as f32,
            attraction: company.attraction.unwrap_or(3.0) as f32,
        }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Member {
    slot: u32,
    /// Those that they would have alone.
    speeds: Speeds,
    /// Whether their walking model takes forces.
    feels_forces: bool,
    /// The subgroup in which they walk.
    row: u8,
    is_waiting: bool,
    tie: Tie,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Group {
    number: u32,
    /// The source and the number in it of its first member, by which those who come later find it.
    origin: (Name, u64),
    /// In the order in which they appeared. A place that is free has none.
    members: Vec<Member>,
    /// How many have ever been in it.
    size: u32,
    habits: Habits,
    mode: Mode,
    /// The indices of the members with the least and the most way to go, and the step at which that was settled.
    leader: usize,
    last: usize,
    elected_at: Option<u64>,
    /// How much room strangers leave it to walk abreast, from 0 to 1.
    ease: f32,
    /// The queue taken at each stop with a choice of them, by the number of stops after it.
    queues: Vec<(usize, Name)>,
    tally: Tally,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Groups {
    list: Vec<Group>,
    free_places: Vec<u32>,
    /// The places of the groups that have members yet to come, by origin.
    incomplete: BTreeMap<(Name, u64), u32>,
    formed: u32,
    /// By slot. Empty until there is a group.
    pub ties: Vec<Tie>,
    /// Of the groups that are gone, by size.
    totals: BTreeMap<u32, Totals>,
}

impl Groups {
    fn of(&self, record: &Record) -> Option<&Group> {
        self.list.get(record.group?.place as usize)
    }

    /// Starts a group without members, and returns its place.
    fn found(&mut self, origin: (Name, u64), habits: Habits) -> u32 {
        self.formed += 1;
        let group = Group {
            number: self.formed,
            origin,
            members: Vec::new(),
            size: 0,
            habits,
            mode: Mode::Forming,
            leader: 0,
            last: 0,
            elected_at: None,
            ease: 1.0,
            queues: Vec::new(),
            tally: Tally::default(),
        };
        let place = self.free_places.pop().unwrap_or(self.list.len() as u32);
        match self.list.get_mut(place as usize) {
            Some(free) => *free = group,
            None => self.list.push(group),
        }
        self.incomplete.insert(origin, place);
        place
    }
}

impl People {
    /// Puts someone who has just been added into the group of their party.
    pub fn join_party(&mut self, rank: usize, newcomer: &Newcomer, world: &World) {
        let (slot, party, speeds) = (self.walkers[rank].slot, newcomer.party, self.record(rank).speeds);
        let slots = self.slots();
        let groups = &mut self.groups;
        if party.size > 1 || !groups.ties.is_empty() {
            groups.ties.resize(slots, Tie::default());
            groups.ties[slot as usize] = Tie::default();
        }
        if party.size == 1 {
            return;
        }
        let (origin, habits) =
            ((newcomer.source, party.first), world.kind(newcomer.profile).profile.company.into());
        let place = groups.incomplete.get(&origin).copied().unwrap_or_else(|| groups.found(origin, habits));
        let group = &mut groups.list[place as usize];
        let tie = Tie { group: group.number, ..Tie::default() };
        group.members.push(Member { slot, speeds, feels_forces: false, row: 0, is_waiting: false, tie });
        (group.size, group.elected_at, groups.ties[slot as usize]) = (group.size + 1, None, tie);
        if group.size >= party.size {
            groups.incomplete.remove(&origin);
        }
        self.record_mut(rank).group = Some(Membership { number: tie.group, place });
        self.unite(place as usize, world);
    }

    /// Takes someone who is about to be removed out of their group.
    pub fn leave_group(&mut self, rank: usize) {
        let Some(Membership { place, .. }) = self.record(rank).group else { return };
        let (slot, groups) = (self.walkers[rank].slot, &mut self.groups);
        let group = &mut groups.list[place as usize];
        group.members.retain(|member| member.slot != slot);
        (group.leader, group.last, group.elected_at) = (0, 0, None);
        if group.members.is_empty() {
            groups.totals.entry(group.size).or_default().add(&group.tally);
            groups.free_places.push(place);
            if groups.incomplete.get(&group.origin) == Some(&place) {
                groups.incomplete.remove(&group.origin);
            }
        }
        self.share_pace(place as usize);
    }

    /// Gives all groups their pace and way again, after everyone has been fitted with their own.
    pub fn reunite(&mut self, world: &World) {
        for place in 0..self.groups.list.len() {
            for index in 0..self.groups.list[place].members.len() {
                let speeds = self.record_in(self.groups.list[place].members[index].slot).speeds;
                self.groups.list[place].members[index].speeds = speeds;
            }
            self.unite(place, world);
        }
    }

    /// Settles all that follows from the members' profiles.
    fn unite(&mut self, place: usize, world: &World) {
        let slots = Vec::from_iter(self.groups.list[place].members.iter().map(|member| member.slot));
        let names = Vec::from_iter(slots.iter().map(|&slot| self.record_in(slot).profile));
        let profile = |name: Name| &world.kind(name).profile;
        let needs = |&name: &Name| (profile(name).never_uses.len(), profile(name).radius.to_bits());
        let Some(neediest) = names.iter().copied().rev().max_by_key(needs) else { return };
        self.groups.list[place].habits = profile(names[0]).company.into();
        for (index, (slot, name)) in slots.into_iter().zip(names).enumerate() {
            self.groups.list[place].members[index].feels_forces =
                matches!(profile(name).model, WalkingModel::SocialForce | WalkingModel::Moussaid);
            self.record_in_mut(slot).guide =
                if can_follow(profile(name), profile(neediest)) { neediest } else { name };
        }
        self.share_pace(place);
    }

    fn share_pace(&mut self, place: usize) {
        let group = &self.groups.list[place];
        let slower = |one: Speeds, other: Speeds| Speeds {
            level: one.level.min(other.level),
            up: one.up.min(other.up),
            down: one.down.min(other.down),
        };
        let speeds = group.members.iter().map(|member| member.speeds).reduce(slower);
        let Some(speeds) = speeds else { return };
        for index in 0..group.members.len() {
            let rank = self.rank_in(self.groups.list[place].members[index].slot);
            (self.record_mut(rank).speeds, self.walkers[rank].free_speed) = (speeds, speeds.level);
        }
    }

    /// The ranks of the others in someone's group, in the order in which they appeared.
    pub fn companions(&self, rank: usize) -> impl Iterator<Item = usize> + '_ {
        self.members(rank).filter(move |&other| other != rank)
    }

    /// The same with that person among them, unless they are alone.
    fn members(&self, rank: usize) -> impl Iterator<Item = usize> + '_ {
        let members = self.groups.of(self.record(rank)).into_iter().flat_map(|group| &group.members);
        members.map(|member| self.rank_in(member.slot))
    }

    /// The member who decides for someone's group, unless that is they.
    pub fn senior(&self, rank: usize) -> Option<usize> {
        self.members(rank).next().filter(|&first| first != rank)
    }

    /// Whether someone stands and waits for their group to gather.
    pub fn awaits_companions(&self, rank: usize) -> bool {
        self.groups
            .ties
            .get(self.walkers[rank].slot as usize)
            .is_some_and(|tie| tie.pace == 0.0 && tie.pull == glam::Vec2::ZERO)
    }
}

/// Whether every way that is open to the guide is open to this profile too.
fn can_follow(profile: &ResolvedProfile, guide: &ResolvedProfile) -> bool {
    profile.radius <= guide.radius && profile.never_uses.iter().all(|means| guide.never_uses.contains(means))
}
