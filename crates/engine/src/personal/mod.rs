//! Routes of people's own: planned for one person or drawn in the scene, and followed by a follower.
//!
//! All this sits on top of the shared maps. Just before a step, those who are due to look at their way and have a
//! route of their own are given an aim, so the step finds nothing to do for them. Whoever is given none reads the
//! shared map as usual. That map also says where a route must end, and which walls and weights its owner knows of.

mod charts;
mod drawn;
mod manner;
mod planners;
mod wayfarer;

use std::cell::Cell;
use std::collections::BTreeMap;
use std::sync::Arc;

use crowdsmith_geometry::Point;
use crowdsmith_paths::following::Vicinity;
use crowdsmith_scene::Scene;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::names::Name;
use crate::random::mix;
use crate::routes::PlanId;
use crate::simulation::Simulation;
use crate::units::{STEP, Spot};
use crate::walker::{FULL_PACE, Gait, Walker};
use crate::world::World;
use charts::Charts;
use drawn::Drawn;
use manner::Manner;
use wayfarer::{Situation, Wayfarer};

/// The most steps between two choices of an attraction point.
const STEPS_PER_CHOICE: u64 = 6;

/// An aim is put at least this many metres off, so that nobody overshoots it and turns round.
const NEAREST_AIM: f64 = 1.0;

/// People in one piece of work for a thread.
const BATCH: usize = 64;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Personal {
    /// By slot.
    wayfarers: Vec<Option<Box<Wayfarer>>>,
    /// For each plan, a number that changes whenever it gets a new map.
    editions: Vec<u32>,
    #[serde(skip)]
    wishes: Wishes,
    #[serde(skip)]
    charts: Charts,
}

/// What the scene asks for.
#[derive(Clone, Debug, Default)]
struct Wishes {
    /// That of the simulation when they were read.
    revision: Option<u64>,
    /// By profile.
    manners: BTreeMap<Name, Manner>,
    /// By crowd or entrance.
    drawn: BTreeMap<Name, Arc<Drawn>>,
    /// Whether any profile has a planner or a follower.
    has_manners: bool,
}

/// Working memory, which each thread keeps.
#[derive(Default)]
struct Scratch {
    vicinity: Vicinity,
    search: crowdsmith_paths::Scratch,
}

thread_local! {
    static SCRATCH: Cell<Option<Box<Scratch>>> = const { Cell::new(None) };
}

/// The scratch is taken and not borrowed, as a thread of the pool may take up other work while it waits.
fn with_scratch<T>(work: impl FnOnce(&mut Scratch) -> T) -> T {
    let mut scratch = SCRATCH.take().unwrap_or_default();
    let result = work(&mut scratch);
    SCRATCH.set(Some(scratch));
    result
}

/// Someone who is due to choose.
struct Turn {
    rank: usize,
    wayfarer: Box<Wayfarer>,
    /// Their attraction point, and the triangle that they stand in.
    choice: Option<(Point, u32)>,
}

impl Personal {
    /// Notes that these plans have new maps, so that routes which were made by the old ones are planned again.
    pub fn outdate(&mut self, plans: &[PlanId]) {
        for plan in plans {
            self.editions.resize(self.editions.len().max(plan.index() + 1), 0);
            self.editions[plan.index()] = self.editions[plan.index()].wrapping_add(1);
        }
    }

    /// Whether someone has yet to finish a drawn route, by their slot.
    pub fn is_touring(&self, slot: u32) -> bool {
        self.wayfarers.get(slot as usize).and_then(Option::as_deref).is_some_and(Wayfarer::is_touring)
    }

    fn read_wishes(&mut self, scene: &Scene, world: &World, revision: u64) {
        let wishes = &mut self.wishes;
        if wishes.revision.replace(revision) != Some(revision) {
            wishes.manners =
                world.kinds.iter().map(|(name, kind)| (name, Manner::of(&kind.profile))).collect();
            wishes.has_manners = wishes.manners.values().any(|manner| manner.is_personal);
            wishes.drawn = drawn::by_source(scene, world);
            self.charts.keep_courses(|route| wishes.drawn.values().any(|drawn| drawn.fingerprint == route));
        }
    }

    fn edition(&self, plan: PlanId) -> u32 {
        self.editions.get(plan.index()).copied().unwrap_or(0)
    }

    fn put(&mut self, slot: u32, wayfarer: Option<Box<Wayfarer>>) {
        if wayfarer.is_some() && self.wayfarers.len() <= slot as usize {
            self.wayfarers.resize(slot as usize + 1, None);
        }
        if let Some(place) = self.wayfarers.get_mut(slot as usize) {
            *place = wayfarer;
        }
    }
}

impl Simulation {
    /// Gives someone who has just appeared the drawn route of their crowd or entrance.
    pub(crate) fn hand_out_route(&mut self, rank: usize) {
        self.personal.read_wishes(&self.scene, &self.world, self.revision);
        let drawn = self.personal.wishes.drawn.get(&self.people.record(rank).source);
        let wayfarer = drawn.map(|drawn| Box::new(Wayfarer::touring(drawn)));
        self.personal.put(self.people.walkers[rank].slot, wayfarer);
    }

    /// Gives an aim to those who are due to look at their way and have a route of their own.
    pub(crate) fn lead_personal_routes(&mut self) {
        self.personal.read_wishes(&self.scene, &self.world, self.revision);
        if !self.personal.wishes.has_manners && self.personal.wayfarers.is_empty() {
            return;
        }
        let mut turns = Vec::from_iter((0..self.people.len()).filter_map(|rank| self.begin_turn(rank)));
        let choose = |turns: &mut [Turn]| {
            with_scratch(|scratch| {
                for turn in turns {
                    turn.choice = self.situation(turn.rank).and_then(|situation| {
                        Some((turn.wayfarer.choose(&situation, scratch)?, situation.triangle))
                    });
                }
            })
        };
        match turns.len() > BATCH && rayon::current_num_threads() > 1 {
            true => turns.par_chunks_mut(BATCH).for_each(choose),
            false => choose(&mut turns),
        }
        for Turn { rank, wayfarer, choice } in turns {
            let (spot, walker) = (self.people.bodies.spot(rank), &mut self.people.walkers[rank]);
            if let Some((attraction, triangle)) = choice {
                walker.triangle = triangle;
                head_for(walker, spot, attraction, self.step);
            }
            self.personal.put(walker.slot, Some(wayfarer));
        }
    }

    /// Takes out the state of someone who is due to choose, and makes what their planner and follower need.
    #[inline]
    fn begin_turn(&mut self, rank: usize) -> Option<Turn> {
        let (walker, personal) = (&self.people.walkers[rank], &mut self.personal);
        if walker.countdown > 0 || !matches!(walker.gait, Gait::Routed | Gait::Stranded) {
            return None;
        }
        let (record, floor) = (self.people.record(rank), self.people.bodies.layer[rank]);
        let is_on_floor = usize::from(floor) < self.scene.floors.len();
        let manner = personal.wishes.manners.get(&record.profile).filter(|_| is_on_floor)?;
        let edition = personal.edition(walker.plan);
        let known = personal.wayfarers.get_mut(walker.slot as usize).and_then(Option::take);
        let mut wayfarer = known.or_else(|| manner.is_personal.then(Box::default))?;
        let drawn = personal.wishes.drawn.get(&record.source).map(Arc::as_ref);
        wayfarer.keep_up_with(drawn, self.people.position(rank));
        if !(manner.is_personal || wayfarer.is_touring()) {
            return None;
        }
        let drawn = drawn.filter(|drawn| wayfarer.is_touring() && drawn.floor == floor);
        if manner.needs_chart() || drawn.is_some() {
            personal.charts.prepare(&self.routes, (walker.plan, floor, edition), manner, drawn);
        }
        Some(Turn { rank, wayfarer, choice: None })
    }

    /// `None` where only the shared map can help: under a barrier, or before the map is built.
    fn situation(&self, rank: usize) -> Option<Situation<'_>> {
        let Self { people, personal, .. } = self;
        let (walker, record, floor) = (&people.walkers[rank], people.record(rank), people.bodies.layer[rank]);
        let (map, spot) = (self.routes.map(walker.plan, floor)?, people.bodies.spot(rank));
        if self.world.walls[usize::from(floor)].way_out(spot).is_some() {
            return None;
        }
        let manner = personal.wishes.manners.get(&record.profile)?;
        let terms = [walker.plan.index() as u64, personal.edition(walker.plan).into(), floor.into()];
        Some(Situation {
            step: self.step,
            position: spot.point(),
            triangle: map.mesh().locate_from(walker.triangle, spot.point()).filter(|&at| !map.is_shut(at))?,
            radius: f64::from(people.bodies.radius(rank)),
            map,
            plugins: &self.plugins,
            origin: self.world.origin,
            floor: (usize::from(floor), &self.world.layers[usize::from(floor)].walkable.polygons),
            manner,
            sheet: personal.charts.sheet(walker.plan, floor),
            drawn: personal
                .wishes
                .drawn
                .get(&record.source)
                .map(Arc::as_ref)
                .filter(|drawn| drawn.floor == floor),
            terms: terms.into_iter().fold(manner.fingerprint, |hash, term| mix(hash ^ term)),
        })
    }
}

/// Does for a walker what a look at the shared map would.
pub(crate) fn head_for(walker: &mut Walker, spot: Spot, attraction: Point, step: u64) {
    /// Bands of 32 m take turns, so that the work is spread over the steps but neighbours read the same ground.
    const BAND_SHIFT: u32 = 20;
    let offset = attraction - spot.point();
    let to_reach = (offset.length() as f32 / (STEP * walker.free_speed)) as u64;
    let to_turn = STEPS_PER_CHOICE - (step + 2 * u64::from((spot.y >> BAND_SHIFT) as u32)) % STEPS_PER_CHOICE;
    let aim = spot.point() + offset.normalize_or_zero() * offset.length().max(NEAREST_AIM);
    (walker.aim, walker.clearance) = (Spot::nearest(aim), 0.0);
    (walker.gait, walker.pace, walker.countdown) =
        (Gait::Routed, FULL_PACE, to_reach.clamp(1, to_turn) as u8);
    (walker.is_near_goal, walker.is_closing_in) = (false, false);
}
