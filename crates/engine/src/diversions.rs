//! Travel-time routing: people leave a jammed way for a freer one.
//!
//! Now and then the wait in each jam is put as a toll on its bottleneck, and a map that pays those tolls
//! proposes detours. Each person weighs the proposal against their own way by the jams that actually lie along
//! both, so those at the head of a queue stay and those at its tail go. Only some act on a gain at a time, and
//! each change raises the gain that the next one needs, which keeps the crowd from flapping.

use std::collections::BTreeMap;
use std::sync::Arc;

use crowdsmith_geometry::{Point, Segment};
use crowdsmith_navigation::{Key, Section, Way};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::jams::Jams;
use crate::journeys::Phase;
use crate::lifts::{LiftQueues, Lifts};
use crate::people::People;
use crate::random::Purpose;
use crate::routes::{Family, PlanId, Routes};
use crate::tolls::{Gate, Tolls};
use crate::units::Spot;
use crate::walker::Gait;
use crate::world::World;

/// The steps between surveys of the jams. In that time everyone thinks again about once.
const REFRESH: u64 = 50;

/// No more than so many people think again in one step, and so many ways are traced for tolls in one survey.
const MOST_THINKING: usize = 128;
const MOST_TRACED: usize = 256;

/// A way is traced for tolls over at most so many layers.
const MOST_LAYERS_TRACED: usize = 8;

/// Detours are worked out for the errands with the most delay, up to this many in one survey.
const MOST_ERRANDS: usize = 8;

/// The detours of one errand that may be in use at once.
const MOST_DETOURS: usize = 8;

/// Waits that are worth less than this many metres are ignored.
const LEAST_TOLL: f64 = 5.0;

/// What is left of a toll after one survey without its jam.
const TOLL_MEMORY: f64 = 0.6;

/// Jammed samples this many metres apart belong to different jams. The bottleneck is this near a jam's end.
const JAM_BREAK: f64 = 3.0;

/// A point this many metres from a wall is on it, but for rounding.
const ON_THE_WALL: f64 = 1e-3;

/// A first diversion must save this many metres and this share of the way's cost.
const LEAST_GAIN: f64 = 4.0;
const LEAST_SHARE_GAINED: f64 = 0.2;

/// The chance that someone acts on a large gain when they think of it.
const EAGERNESS: f64 = 0.3;

/// The steps for which someone keeps to a new way.
const RESOLVE: u32 = 300;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Diversions {
    jams: Jams,
    lift_queues: LiftQueues,
    tolls: Tolls,
    /// The detours of each errand, the latest last.
    detours: BTreeMap<Family, Vec<PlanId>>,
    /// The delay from a bend of a plan onwards, for the present jams.
    delays_onward: FxHashMap<(PlanId, u16, [u64; 2]), f64>,
    /// The whole cost from a portal of a plan onwards, with those delays.
    costs_beyond: FxHashMap<(PlanId, Key), f64>,
}

impl Diversions {
    pub fn run(
        &mut self,
        step: u64,
        people: &mut People,
        (world, lifts): (&World, &Lifts),
        routes: &mut Routes,
    ) {
        if step % REFRESH == REFRESH - 1 {
            self.lift_queues = lifts.queues.clone();
            self.survey(people, world, routes);
        }
        if !self.detours.is_empty() {
            let stride = (REFRESH as usize).max(people.len() / MOST_THINKING);
            for rank in (step as usize % stride..people.len()).step_by(stride) {
                self.think_again(rank, step, people, world, routes);
            }
        }
    }

    fn survey(&mut self, people: &mut People, world: &World, routes: &mut Routes) {
        self.jams = if world.kinds.iter().any(|(_, kind)| kind.profile.avoids_jams) {
            Jams::survey(people)
        } else {
            Jams::default()
        };
        self.delays_onward.clear();
        self.costs_beyond.clear();
        self.tolls.fade(TOLL_MEMORY, LEAST_TOLL);
        self.retire_detours(people, world, routes);
        if (self.jams.is_empty() && !self.lift_queues.is_overloaded()) || routes.is_busy() {
            return;
        }
        let mut delayed = BTreeMap::<Family, (PlanId, f64)>::new();
        for rank in (0..people.len()).step_by(people.len().div_ceil(MOST_TRACED)) {
            let held = people.walkers[rank].plan;
            let Some((plan, atlas)) = routes.plan(held).zip(routes.atlas(held)) else { continue };
            let sections = people.sections(rank, atlas).take(MOST_LAYERS_TRACED);
            let delay: f64 = sections.map(|section| self.charge_section(&section, world)).sum();
            if delay > 0.0 && world.kind(people.record(rank).profile).profile.avoids_jams {
                delayed.entry(plan.family).or_insert((people.walkers[rank].plan, 0.0)).1 += delay;
            }
        }
        let mut delayed: Vec<(Family, (PlanId, f64))> = delayed.into_iter().collect();
        delayed.sort_by(|one, other| other.1.1.total_cmp(&one.1.1));
        let tolls = Arc::new(self.tolls.clone());
        for (family, (plan, _)) in delayed.into_iter().take(MOST_ERRANDS) {
            self.detours.entry(family).or_default().extend(routes.request_like(
                world,
                plan,
                Some(Arc::clone(&tolls)),
            ));
        }
    }

    /// Puts tolls on the jams of a way and on the queue of its lift, and returns the sum of their waits.
    fn charge_section(&mut self, section: &Section, world: &World) -> f64 {
        let wait = self.lift_queues.wait(section.goal, f64::INFINITY);
        if wait > 0.0 {
            self.tolls.raise(Gate::Goal(section.goal), wait);
        }
        wait + section.way.map_or(0.0, |way| self.charge_bottlenecks(section.layer, &way, world))
    }

    /// Puts the wait of each jam on a way on its narrowest edge, and returns the sum of those waits.
    fn charge_bottlenecks(&mut self, floor: u16, way: &Way, world: &World) -> f64 {
        // The distances along the way at which each jam starts and ends, and its wait.
        let (mut jams, mut walked) = (Vec::<(f64, f64, f64)>::new(), 0.0);
        for leg in way.legs() {
            self.jams.along(floor, leg.line, |along, delay| match jams.last_mut() {
                Some((_, end, wait)) if walked + along < *end + JAM_BREAK => {
                    (*end, *wait) = (walked + along, *wait + delay)
                }
                _ => jams.push((walked + along, walked + along, delay)),
            });
            walked += leg.line.length();
        }
        jams.retain(|&(_, _, wait)| wait >= LEAST_TOLL);
        let (mut portals, mut walked) = (Vec::<(f64, Segment)>::new(), 0.0);
        for leg in way.legs().take_while(|_| !jams.is_empty()) {
            let (length, crossed) = (
                leg.line.length(),
                leg.portals().chain(leg.turning_portals()).map(|portal| way.mesh().segment(portal)),
            );
            portals.extend(
                crossed.map(|portal| {
                    (walked + length * leg.line.crossing_share(&portal).unwrap_or(1.0), portal)
                }),
            );
            walked += length;
        }
        // A way would slip round the end of an edge that stops just short of a wall, where no body can follow it.
        let is_sound = |end: Point| {
            let clearance = f64::from(world.walls[usize::from(floor)].clearance(Spot::nearest(end)));
            !(ON_THE_WALL..2.0 * world.largest_radius()).contains(&clearance)
        };
        let mut charged = 0.0;
        for (start, end, wait) in jams {
            let within = portals.iter().filter(|(along, _)| (start..end + JAM_BREAK).contains(along));
            let gate = match within
                .map(|&(_, portal)| portal)
                .filter(|portal| is_sound(portal.from) && is_sound(portal.to))
                .min_by(|one, other| one.length().total_cmp(&other.length()))
            {
                _ if end + JAM_BREAK > walked || world.connector(floor).is_some() => Gate::Goal(way.goal()),
                Some(narrowest) => Gate::edge(floor, narrowest),
                None => continue,
            };
            self.tolls.raise(gate, wait);
            charged += wait;
        }
        charged
    }

    /// Drops the detours that nobody takes, and the oldest of an errand that has too many.
    fn retire_detours(&mut self, people: &mut People, world: &World, routes: &mut Routes) {
        if self.detours.is_empty() {
            return;
        }
        let mut holders = vec![0_u32; routes.capacity()];
        people.walkers.iter().for_each(|walker| holders[walker.plan.index()] += 1);
        let mut evicted = vec![false; routes.capacity()];
        for detours in self.detours.values().filter(|detours| detours.len() > MOST_DETOURS) {
            let older = &detours[..detours.len() - 2];
            older
                .iter()
                .min_by_key(|plan| holders[plan.index()])
                .into_iter()
                .for_each(|plan| evicted[plan.index()] = true);
        }
        for rank in 0..people.len() {
            if evicted.get(people.walkers[rank].plan.index()) == Some(&true) {
                let Some(direct) = routes.request_like(world, people.walkers[rank].plan, None) else {
                    continue;
                };
                let plan = self.best_proposal(people, rank, direct, routes).map_or(direct, |(plan, _)| plan);
                holders.resize(routes.capacity(), 0);
                holders[plan.index()] += 1;
                people.walkers[rank].change_plan(plan);
            }
        }
        let is_needed = !self.tolls.is_empty();
        self.detours.retain(|_, detours| {
            let latest = detours.last().copied().filter(|_| is_needed);
            let is_unused = |plan: &mut PlanId| {
                evicted[plan.index()] || (holders[plan.index()] == 0 && Some(*plan) != latest)
            };
            detours.extract_if(.., is_unused).for_each(|plan| routes.remove(plan));
            !detours.is_empty()
        });
    }

    fn think_again(
        &mut self,
        rank: usize,
        step: u64,
        people: &mut People,
        world: &World,
        routes: &mut Routes,
    ) {
        let (record, held) = (people.record(rank), people.walkers[rank].plan);
        let is_resolved = record.diversions > 0 && step as u32 - record.diverted_at < RESOLVE;
        if !routes.plan(held).is_some_and(|plan| self.detours.contains_key(&plan.family)) {
            return;
        }
        if is_resolved
            || people.senior(rank).is_some()
            || record.phase != Phase::Travelling
            || !matches!(people.walkers[rank].gait, Gait::Routed | Gait::Standing)
            || !world.kind(record.profile).profile.avoids_jams
        {
            return;
        }
        let Some(direct) = routes.request_like(world, held, None) else { return };
        // Most proposals are the way already taken, which is quicker to see than what it costs.
        let outline = |plan| way_of(people, rank, plan, routes).map(|way| (way.goal(), way.length() as f32));
        let own = outline(held);
        if self.proposals(direct, routes).all(|plan| plan == held || outline(plan) == own) {
            return;
        }
        let Some(cost) = self.cost_now(people, rank, held, routes) else { return };
        let Some((plan, proposed)) = self.best_proposal(people, rank, direct, routes) else { return };
        let needed =
            (LEAST_GAIN + LEAST_SHARE_GAINED * cost) * f64::from(1 + 2 * u32::from(record.diversions));
        let chance = EAGERNESS * ((cost - proposed) / needed - 1.0).min(1.0);
        if record.random.for_purpose(Purpose::Divert).about(step).share() < chance {
            people.walkers[rank].change_plan(plan);
            people.divert_companions(rank);
            let record = people.record_mut(rank);
            (record.diversions, record.diverted_at) = (record.diversions.saturating_add(1), step as u32);
        }
    }

    /// The direct plan and the latest detour that is ready.
    fn proposals(&self, direct: PlanId, routes: &Routes) -> impl Iterator<Item = PlanId> + use<> {
        let detours = routes.plan(direct).and_then(|plan| self.detours.get(&plan.family));
        let latest = detours.into_iter().flatten().rev().copied().find(|&plan| routes.atlas(plan).is_some());
        [direct].into_iter().chain(latest)
    }

    /// The better of the proposals, with its cost.
    fn best_proposal(
        &mut self,
        people: &People,
        rank: usize,
        direct: PlanId,
        routes: &Routes,
    ) -> Option<(PlanId, f64)> {
        let costed = self
            .proposals(direct, routes)
            .filter_map(|plan| Some((plan, self.cost_now(people, rank, plan, routes)?)));
        costed.min_by(|one, other| one.1.total_cmp(&other.1))
    }

    /// The cost of someone's whole way under a plan, with the waits in the present jams and for lifts.
    fn cost_now(&mut self, people: &People, rank: usize, plan: PlanId, routes: &Routes) -> Option<f64> {
        let atlas = routes.atlas(plan)?;
        let (mut unknown, mut cost) = (Vec::new(), 0.0);
        for section in people.sections(rank, atlas) {
            unknown.push(section);
            if let Some(&known) = self.costs_beyond.get(&(plan, section.goal)) {
                cost = known;
                break;
            }
        }
        for section in unknown.iter().rev() {
            if let Some(onward) = atlas.onward(section.goal) {
                self.costs_beyond.insert((plan, section.goal), cost);
                let distance = section.way.map_or(0.0, |way| way.length());
                cost += onward.surcharge + self.lift_queues.wait(section.goal, distance);
            }
            cost += section
                .way
                .map_or(0.0, |way| way.cost_of_ground() + self.delay_along(&way, plan, section.layer));
        }
        (!unknown.is_empty()).then_some(cost)
    }

    fn delay_along(&mut self, way: &Way, plan: PlanId, layer: u16) -> f64 {
        let key = |line: Segment| (plan, layer, line.from.to_array().map(f64::to_bits));
        let (mut unknown, mut onward) = (Vec::new(), 0.0);
        for leg in way.legs() {
            if let Some(&known) = self.delays_onward.get(&key(leg.line)) {
                onward = known;
                break;
            }
            unknown.push(leg.line);
        }
        for (index, &line) in unknown.iter().enumerate().rev() {
            self.jams.along(layer, line, |_, delay| onward += delay);
            if index > 0 {
                self.delays_onward.insert(key(line), onward);
            }
        }
        onward
    }
}

/// Someone's way from where they stand to the end of their layer, under a plan.
pub(crate) fn way_of<'a>(people: &People, rank: usize, plan: PlanId, routes: &'a Routes) -> Option<Way<'a>> {
    people.sections(rank, routes.atlas(plan)?).next()?.way
}
