//! Who walks by which model, who follows Stream, and what those need to remember between steps.
//!
//! All of it stays empty in a scene that uses only the default model.

mod avoider;

use crowdsmith_avoidance::stream;
use crowdsmith_geometry::Point;
use crowdsmith_scene::{Distribution, Place};
use glam::Vec2;
use serde::{Deserialize, Serialize};

use crate::names::Name;
use crate::people::{People, PersonId};
use crate::plugins::Plugins;
use crate::random::Purpose;
use crate::routes::Routes;
use crate::step::Stepper;
use crate::units::STEP;
use crate::walker::Gait;
use crate::walls::Walls;
use crate::world::{Target, World};
pub(crate) use avoider::Avoider;
pub use avoider::model_parameters;

/// The steps between looks at whether those who follow Stream have a new goal.
const GOAL_PERIOD: u64 = 10;

/// What Stream last made of someone's surroundings. Both are from 0 to 1.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Impulse {
    pub density: f32,
    pub incentive: f32,
}

impl Impulse {
    pub const ALONE: Self = Self { density: 0.0, incentive: 1.0 };
}

/// A walk to one goal.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
struct Trip {
    goal: Target,
    first_step: u64,
    /// In seconds.
    expected: f32,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Memory {
    pub id: PersonId,
    /// What a soft body's velocity exceeds its last stride's by, in m/s.
    pub surplus: Vec2,
    pub motivation: f32,
    impulse: Impulse,
    trip: Option<Trip>,
}

impl Memory {
    fn new(id: PersonId) -> Self {
        Self { id, surplus: Vec2::ZERO, motivation: 0.0, impulse: Impulse::ALONE, trip: None }
    }

    pub fn lateness(&self, step: u64) -> f32 {
        self.trip.map_or(0.0, |trip| stream::lateness((step - trip.first_step) as f32 * STEP, trip.expected))
    }
}

/// A profile's.
#[derive(Clone, Debug)]
struct Conduct {
    avoider: Option<Avoider>,
    /// Present under Stream.
    motivation: Option<Distribution>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Conducts {
    /// By slot.
    memories: Vec<Memory>,
    /// The simulation's revision and the number who had appeared when the rest was made.
    #[serde(skip)]
    made_for: Option<(u64, u32)>,
    /// In rising order of profile.
    #[serde(skip)]
    conducts: Vec<(Name, Conduct)>,
    /// By slot, a place in that list.
    #[serde(skip)]
    places: Vec<u32>,
    /// For each layer, the walls as far as anyone looks.
    #[serde(skip)]
    pub walls: Vec<Walls>,
    /// The first layer that is a lift's car.
    #[serde(skip)]
    pub first_car: u16,
    #[serde(skip)]
    pub origin: Point,
}

impl Conducts {
    /// Whether any profile has another model than the default.
    pub fn has_avoiders(&self) -> bool {
        self.conducts.iter().any(|(_, conduct)| conduct.avoider.is_some())
    }

    pub fn has_streamers(&self) -> bool {
        self.conducts.iter().any(|(_, conduct)| conduct.motivation.is_some())
    }

    #[inline]
    fn of(&self, slot: u32) -> Option<&Conduct> {
        Some(&self.conducts.get(*self.places.get(slot as usize)? as usize)?.1)
    }

    #[inline]
    pub fn avoider(&self, slot: u32) -> Option<&Avoider> {
        self.of(slot)?.avoider.as_ref()
    }

    /// Of someone who has another model than the default, or follows Stream.
    #[inline]
    pub fn memory(&self, slot: u32) -> &Memory {
        &self.memories[slot as usize]
    }

    #[inline]
    pub fn of_streamer(&self, slot: u32) -> Option<&Memory> {
        self.of(slot)?.motivation.map(|_| self.memory(slot))
    }

    /// How far someone who follows Stream last wanted to go their own way, from 0 to 1.
    pub fn incentive(&self, slot: u32) -> Option<f32> {
        self.of_streamer(slot).map(|memory| memory.impulse.incentive)
    }

    /// Catches up with the world, the people and their goals, before a step.
    pub fn prepare(&mut self, (world, revision): (&World, u64), people: &People, plugins: &Plugins) {
        let earlier = self.made_for.replace((revision, people.spawned));
        if earlier.is_none_or(|earlier| earlier.0 != revision) {
            self.read_world(world, plugins);
        }
        if self.conducts.is_empty() {
            (self.memories, self.places) = Default::default();
        } else if earlier != self.made_for {
            self.read_people(people);
        }
    }

    fn read_world(&mut self, world: &World, plugins: &Plugins) {
        let conducts = world.kinds.iter().map(|(name, kind)| {
            // Faulty profiles have been refused by now.
            let avoider = Avoider::of(&kind.profile, plugins, &Place::root()).ok().flatten();
            (name, Conduct { avoider, motivation: kind.profile.motivation })
        });
        self.conducts = conducts.collect();
        self.conducts.retain(|(_, conduct)| conduct.avoider.is_some() || conduct.motivation.is_some());
        let avoiders = self.conducts.iter().filter_map(|(_, conduct)| conduct.avoider.as_ref());
        let range = avoiders.map(|avoider| avoider.perception().range).fold(stream::RANGE, f32::max);
        let mut earlier = std::mem::take(&mut self.walls).into_iter();
        if !self.conducts.is_empty() {
            self.walls = world.walls.iter().map(|walls| walls.for_sight(range, earlier.next())).collect();
        }
        (self.first_car, self.origin) = ((world.heights.len() + world.connectors.len()) as u16, world.origin);
    }

    fn read_people(&mut self, people: &People) {
        let records = people.by_slot();
        self.memories.resize(records.len(), Memory::new(PersonId(0)));
        self.places.clear();
        for (record, memory) in records.iter().zip(&mut self.memories) {
            if memory.id != record.id {
                *memory = Memory::new(record.id);
            }
            let place = self.conducts.binary_search_by_key(&record.profile, |&(name, _)| name).ok();
            if let Some(motivation) = place.and_then(|place| self.conducts[place].1.motivation) {
                memory.motivation =
                    motivation.quantile(record.random.for_purpose(Purpose::Motivation).share()) as f32;
            }
            self.places.push(place.map_or(u32::MAX, |place| place as u32));
        }
    }

    /// Keeps what a step has found, and starts the clock of those who have set off for a new goal.
    pub fn remember(&mut self, stepper: &Stepper, people: &People, routes: &Routes, step: u64) {
        stepper.surpluses().for_each(|(slot, surplus)| self.memories[slot as usize].surplus = surplus);
        stepper.impulses().for_each(|(slot, impulse)| self.memories[slot as usize].impulse = impulse);
        if !(step.is_multiple_of(GOAL_PERIOD) && self.has_streamers()) {
            return;
        }
        for (rank, walker) in people.walkers.iter().enumerate() {
            let Some(&Memory { trip, impulse, .. }) = self.of_streamer(walker.slot) else { continue };
            let goal = people.record(rank).target;
            let begin = || {
                let ways =
                    people.sections(rank, routes.atlas(walker.plan)?).filter_map(|section| section.way);
                let length = ways.map(|way| way.length()).sum::<f64>() as f32;
                let expected = (1.0 + impulse.density) * length / people.record(rank).speeds.level;
                Some(Trip { goal, first_step: step, expected })
            };
            self.memories[walker.slot as usize].trip = (walker.gait == Gait::Routed)
                .then(|| trip.filter(|trip| trip.goal == goal).or_else(begin))
                .flatten();
        }
    }
}
