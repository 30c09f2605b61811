//! Everyone who is inside.

use std::sync::OnceLock;

use crowdsmith_geometry::Point;
use crowdsmith_navigation::{Atlas, Section};
use glam::Vec2;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::bodies::{Bodies, pack_look, radius_units};
use crate::groups::{Groups, Membership, Party};
use crate::journeys::{Itinerary, Phase};
use crate::knowledge::Belief;
use crate::names::Name;
use crate::random::{Purpose, Random, mix};
use crate::routes::Errand;
use crate::units::Spot;
use crate::walker::Walker;
use crate::world::{Speeds, Target, World};

/// Names one person. Numbers start at 1, in the order in which people appear, and are never reused.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct PersonId(pub u32);

impl std::fmt::Display for PersonId {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.fmt(formatter)
    }
}

/// Someone who is about to appear.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Newcomer {
    pub source: Name,
    pub profile: Name,
    pub exit: Target,
    /// Decides their storyboard, from 0 to 1.
    pub story: f64,
    /// All their own random numbers come from this.
    pub random: Random,
    pub party: Party,
    /// Those that are the same for their whole party come from this.
    pub common: Random,
    /// The steps for which they stand before they set off.
    pub delay: u64,
}

/// What is known of a person but seldom needed.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Record {
    pub id: PersonId,
    pub source: Name,
    pub profile: Name,
    /// The profile by whose route maps they go: their own, or that of the companion with the most needs.
    pub guide: Name,
    pub group: Option<Membership>,
    /// What they head for or are at now, and what they will head for last.
    pub target: Target,
    pub exit: Target,
    pub phase: Phase,
    /// While they dwell, the step until which they keep to their present place.
    pub rests_until: u32,
    pub itinerary: Option<Box<Itinerary>>,
    pub belief: Belief,
    /// The edition of common knowledge with which their plan was last squared, or zero.
    pub settled: u32,
    pub random: Random,
    /// For the draws that are the same for their whole group.
    pub common: Random,
    pub speeds: Speeds,
    pub start_step: u32,
    /// How often they have changed their way because of a jam, and when they last did.
    pub diversions: u8,
    pub diverted_at: u32,
}

/// `bodies` and `walkers` are in the same order, which changes with every step. A place in it is a rank.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct People {
    pub bodies: Bodies,
    pub walkers: Vec<Walker>,
    /// By slot. Slots are reused, so memory follows the number inside and not the number who ever were.
    records: Vec<Record>,
    spare_slots: Vec<u32>,
    /// Made when first asked for after a change of order.
    #[serde(skip)]
    ranks: OnceLock<FxHashMap<PersonId, u32>>,
    /// The same by slot.
    #[serde(skip)]
    slot_ranks: OnceLock<Vec<u32>>,
    pub groups: Groups,
    pub spawned: u32,
}

impl People {
    pub fn len(&self) -> usize {
        self.walkers.len()
    }

    #[inline]
    pub fn record(&self, rank: usize) -> &Record {
        &self.records[self.walkers[rank].slot as usize]
    }

    /// The records by slot, among them those of slots that are now spare.
    pub fn by_slot(&self) -> &[Record] {
        &self.records
    }

    pub fn record_mut(&mut self, rank: usize) -> &mut Record {
        &mut self.records[self.walkers[rank].slot as usize]
    }

    pub fn record_in(&self, slot: u32) -> &Record {
        &self.records[slot as usize]
    }

    pub fn record_in_mut(&mut self, slot: u32) -> &mut Record {
        &mut self.records[slot as usize]
    }

    /// How many slots there are, in use or not.
    pub fn slots(&self) -> usize {
        self.records.len()
    }

    pub fn ranks_by_slot(&self) -> &[u32] {
        self.slot_ranks.get_or_init(|| {
            let mut ranks = vec![0; self.records.len()];
            self.walkers.iter().zip(0..).for_each(|(walker, rank)| ranks[walker.slot as usize] = rank);
            ranks
        })
    }

    /// The rank of whoever is in a slot that is in use.
    pub fn rank_in(&self, slot: u32) -> usize {
        self.ranks_by_slot()[slot as usize] as usize
    }

    fn note_slot_of(&mut self, rank: usize) {
        if let Some((ranks, walker)) = self.slot_ranks.get_mut().zip(self.walkers.get(rank)) {
            ranks.resize(self.records.len(), 0);
            ranks[walker.slot as usize] = rank as u32;
        }
    }

    pub fn rank(&self, id: PersonId) -> Option<usize> {
        let ranks = self
            .ranks
            .get_or_init(|| (0..self.len()).map(|rank| (self.record(rank).id, rank as u32)).collect());
        ranks.get(&id).map(|&rank| rank as usize)
    }

    /// The arrays, for a pass that leaves them in a new order.
    pub fn for_sorting(&mut self) -> (&mut Bodies, &mut Vec<Walker>) {
        self.ranks.take();
        self.slot_ranks.take();
        (&mut self.bodies, &mut self.walkers)
    }

    /// The arrays and the records by slot, for a pass that changes only the walkers.
    pub fn for_walkers(&mut self) -> (&Bodies, &mut [Walker], &[Record]) {
        (&self.bodies, &mut self.walkers, &self.records)
    }

    pub fn reserve(&mut self, more: usize) {
        self.walkers.reserve_exact(more);
        self.records.reserve_exact(more);
    }

    /// The records of everyone inside, in no particular order.
    pub fn records_mut(&mut self) -> impl Iterator<Item = &mut Record> {
        let mut is_used = vec![true; self.records.len()];
        self.spare_slots.iter().for_each(|&slot| is_used[slot as usize] = false);
        self.records.iter_mut().zip(is_used).filter_map(|(record, is_used)| is_used.then_some(record))
    }

    /// Adds someone who stands still, and returns their rank.
    pub fn add(
        &mut self,
        newcomer: &Newcomer,
        (floor, spot): (u16, Spot),
        step: u64,
        world: &World,
    ) -> usize {
        let Newcomer { source, profile, exit, random, common, .. } = *newcomer;
        self.spawned += 1;
        let id = PersonId(self.spawned);
        let record = Record {
            id,
            source,
            profile,
            guide: profile,
            group: None,
            target: exit,
            exit,
            phase: Phase::Delayed,
            rests_until: 0,
            itinerary: None,
            belief: Belief::default(),
            settled: 0,
            random,
            common,
            speeds: Speeds::default(),
            start_step: step as u32,
            diversions: 0,
            diverted_at: 0,
        };
        let (rank, slot) = (self.len(), self.spare_slots.pop().unwrap_or(self.records.len() as u32));
        match self.records.get_mut(slot as usize) {
            Some(spare) => *spare = record,
            None => self.records.push(record),
        }
        self.bodies.push(floor, spot, 0.0);
        self.walkers.push(Walker {
            slot,
            side: (common.for_purpose(Purpose::Side).share() * 256.0) as u8,
            ..Walker::default()
        });
        self.fit(rank, world);
        self.note_slot_of(rank);
        self.join_party(rank, newcomer, world);
        if let Some(ranks) = self.ranks.get_mut() {
            ranks.insert(id, rank as u32);
        }
        rank
    }

    /// Gives someone the body and the pace of their profile.
    pub fn fit(&mut self, rank: usize, world: &World) {
        let Record { profile, random, .. } = *self.record(rank);
        self.record_mut(rank).guide = profile;
        let profile = &world.kind(profile).profile;
        let speeds = Speeds::of(profile, random.for_purpose(Purpose::Speed).share());
        self.record_mut(rank).speeds = speeds;
        let walker = &mut self.walkers[rank];
        walker.free_speed = speeds.level;
        walker.urgency = (1.0 / profile.time_gap) as f32;
        self.bodies.look[rank] = pack_look(radius_units(profile.radius), Vec2::ZERO);
    }

    /// Makes those look round at once who stand where a barrier has come or gone.
    pub fn notice_barriers(&mut self, earlier: &World, world: &World) {
        for (floor, (before, walls)) in (0..).zip(earlier.walls.iter().zip(&world.walls)) {
            let changes = walls.changes_since(before);
            for rank in (0..if changes.is_empty() { 0 } else { self.len() })
                .filter(|&rank| self.bodies.layer[rank] == floor)
            {
                if changes.iter().any(|bounds| bounds.contains(self.bodies.spot(rank).point())) {
                    self.walkers[rank].countdown = 0;
                }
            }
        }
    }

    pub fn errand(&self, rank: usize, world: &World) -> Errand {
        let record = self.record(rank);
        Errand { target: record.target, mover: world.kind(record.guide).mover }
    }

    /// Someone's whole way under a plan, layer by layer. Empty if they have none.
    pub fn sections<'a>(&self, rank: usize, atlas: &'a Atlas) -> impl Iterator<Item = Section<'a>> + use<'a> {
        atlas.sections(self.bodies.layer[rank], self.walkers[rank].triangle, self.position(rank))
    }

    /// Takes someone out. The person of the last rank gets theirs.
    pub fn remove(&mut self, rank: usize) -> Record {
        self.leave_group(rank);
        self.record_mut(rank).itinerary = None;
        let record = self.record(rank).clone();
        self.bodies.swap_remove(rank);
        self.spare_slots.push(self.walkers.swap_remove(rank).slot);
        self.note_slot_of(rank);
        if let Some(ranks) = self.ranks.get_mut() {
            ranks.remove(&record.id);
            ranks.extend(
                self.walkers.get(rank).map(|moved| (self.records[moved.slot as usize].id, rank as u32)),
            );
        }
        record
    }

    /// The unit direction in which someone faces.
    #[inline]
    pub fn heading(&self, rank: usize) -> Vec2 {
        self.walkers[rank].facing.normalize_or(Vec2::X)
    }

    /// In the engine's coordinates.
    #[inline]
    pub fn position(&self, rank: usize) -> Point {
        self.bodies.spot(rank).point()
    }

    /// A hash of who is where and how they move, whatever their order.
    pub fn hash(&self) -> u64 {
        let pair = |one: i32, other: i32| u64::from(one as u32) << 32 | u64::from(other as u32);
        let of_one = |rank: usize| {
            let Bodies { x, y, stride, layer, .. } = &self.bodies;
            mix(mix(pair(x[rank], y[rank]) ^ u64::from(layer[rank]))
                ^ pair(stride[rank], self.record(rank).id.0 as i32))
        };
        (0..self.len()).map(of_one).fold(0, u64::wrapping_add)
    }
}
