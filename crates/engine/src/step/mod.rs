//! One step of everyone's walking.
//!
//! Every pass reads frozen arrays and writes its own batch's part of others, so the result is the same on any
//! number of threads. Vectors have a fixed number of lanes and use only exactly rounded operations, so it is also
//! the same on any processor.

mod blocked;
mod choose;
mod coast;
mod cones;
mod contact;
mod crossing;
mod follow;
mod headings;
mod model;
mod notice;
mod senses;
mod soft;
mod steer;
mod tally;
mod tie;
mod vectors;
mod wish;

use crowdsmith_avoidance::SUBSTEPS;
use fearless_simd::Level;
use glam::Vec2;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::bodies::{Bodies, pack_stride};
use crate::cells::Cells;
use crate::conduct::{Conducts, Impulse};
use crate::routes::Routes;
use crate::units::{STEP, Spot};
use crate::vehicles::Vehicle;
use crate::walker::Walker;
use crate::walls::Walls;
use contact::{Move, Pair};
pub(crate) use follow::intent;
use headings::Headings;
pub(crate) use model::HARD_CORE;
pub use model::Model;
use model::{DECISION_TIME, EASING_SPEED, SIGHT_AHEAD, SIGHT_RADIUS, STEPS_PER_DECISION};
pub(crate) use notice::{lane_numbers, load};
use senses::Senses;
use soft::SoftBody;
pub(crate) use tally::Tally;
pub(crate) use tie::Tie;
use vectors::with_vectors;

pub(crate) const LANES: usize = 8;

/// People in one piece of work for a thread.
const BATCH: usize = 1024;

const CONTACT_ROUNDS: usize = 4;

/// How far things can matter, given the largest and the fastest body. In metres.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Reach {
    /// The largest body.
    radius: f32,
    /// Between two centres that might touch within a step.
    contact: f32,
    /// The longest move in a step.
    stride: f32,
    /// The radius of the disc in which people notice each other.
    sight: f32,
    /// From a centre to a wall.
    pub wall: f32,
}

impl Reach {
    pub fn new(model: &Model, radius: f32, speed: f32) -> Self {
        let stride = speed.max(EASING_SPEED) * STEP + 1e-3;
        let contact = (2.0 * (radius * HARD_CORE + stride)).max(2.0 * radius + stride);
        Self {
            radius,
            contact,
            stride,
            sight: SIGHT_RADIUS.max(SIGHT_AHEAD + contact),
            wall: radius + (2.0 * stride).max(speed * model.wall_time),
        }
    }

    /// From a centre to a join beyond which somebody might be noticed.
    pub fn join(&self) -> f32 {
        self.sight + SIGHT_AHEAD
    }
}

/// What the step needs to know of the world.
#[derive(Clone, Copy)]
pub(crate) struct Surroundings<'a> {
    pub model: &'a Model,
    pub reach: Reach,
    /// One for each layer.
    pub walls: &'a [Walls],
    /// Whether any layers adjoin.
    pub has_joins: bool,
    pub routes: &'a Routes,
    pub vehicles: &'a [Vehicle],
    pub conducts: &'a Conducts,
    /// By slot. It is empty unless the scene has groups.
    pub ties: &'a [Tie],
    /// The number of the step.
    pub step: u64,
}

/// The frozen state that all passes of a step read.
struct Stage<'a> {
    step: u64,
    level: Level,
    model: Model,
    /// The share of a change of velocity that is made at one decision.
    response: f32,
    /// Takes a squared distance to what it lessens a neighbour's weight in the crowding by.
    crowding_falloff: f32,
    /// Takes the sum of those weights to a multiple of the density that halves the speed.
    crowding_scale: f32,
    /// The direction that has the right of way.
    precedence: Vec2,
    headings: &'a Headings,
    reach: Reach,
    walls: &'a [Walls],
    has_joins: bool,
    routes: &'a Routes,
    vehicles: &'a [Vehicle],
    conducts: &'a Conducts,
    ties: &'a [Tie],
    /// Whether a group or Stream may change anyone's preferred velocity.
    is_swayed: bool,
    /// In the order that they had before this step.
    walkers: &'a [Walker],
    cells: &'a Cells,
    bodies: &'a Bodies,
}

impl<'a> Stage<'a> {
    fn slot(&self, rank: usize) -> u32 {
        self.walkers[self.cells.order[rank] as usize].slot
    }

    #[inline(always)]
    fn walls(&self, rank: usize) -> &'a Walls {
        &self.walls[usize::from(self.bodies.layer[rank])]
    }
}

/// What one batch of people has found so far in this step.
#[derive(Debug, Default)]
struct Batch {
    /// The rank of its first person.
    first: usize,
    pairs: Vec<Pair>,
    /// The pairs that touch or nearly do.
    close: Vec<Pair>,
    breaches: Vec<Pair>,
    near_goal: Vec<u32>,
    alarms: Vec<u32>,
    /// Ranks, each with the layer that its person has stepped onto.
    crossings: Vec<(u32, u16)>,
    any_gave_way: bool,
    senses: Senses,
    /// Its walkers as they were before the default model's pass, where models are mixed.
    earlier: Vec<Walker>,
    /// In rising order of rank.
    soft: Vec<SoftBody>,
    /// Of those who follow Stream, each with their slot.
    impulses: Vec<(u32, Impulse)>,
    tally: Tally,
}

/// The working memory of the step. Nothing in it outlasts a step but its capacity.
#[derive(Debug)]
pub(crate) struct Stepper {
    pub level: Level,
    headings: Headings,
    cells: Cells,
    frozen: Bodies,
    spare_walkers: Vec<Walker>,
    moves: Vec<Move>,
    targets: [Vec<Spot>; 2],
    batches: Vec<Batch>,
}

/// Runs a closure on zipped iterators, on all threads unless there is too little to share.
macro_rules! for_each_batch {
    ($batches:expr, [$($values:expr),*], $work:expr) => {
        if $batches.len() > 1 && rayon::current_num_threads() > 1 {
            $batches.par_iter_mut()$(.zip($values.par_chunks_mut(BATCH)))*.for_each($work)
        } else {
            $batches.iter_mut()$(.zip($values.chunks_mut(BATCH)))*.for_each($work)
        }
    };
}

impl Clone for Stepper {
    fn clone(&self) -> Self {
        Self::with(self.level, self.headings.clone())
    }
}

impl Stepper {
    pub fn new(model: &Model) -> Self {
        Self::with(Level::new(), Headings::new(model))
    }

    fn with(level: Level, headings: Headings) -> Self {
        Self {
            level,
            headings,
            cells: Cells::default(),
            frozen: Bodies::default(),
            spare_walkers: Vec::new(),
            moves: Vec::new(),
            targets: Default::default(),
            batches: Vec::new(),
        }
    }

    /// Moves everyone by one step, and leaves them in a new order.
    pub fn step(&mut self, bodies: &mut Bodies, walkers: &mut Vec<Walker>, surroundings: Surroundings) {
        if bodies.len() > BATCH && rayon::current_num_threads() > 1 {
            // Staying on a thread of the pool saves waking one for every pass.
            rayon::scope(|_| self.run(bodies, walkers, surroundings));
        } else {
            self.run(bodies, walkers, surroundings);
        }
    }

    /// Prepares [`Stepper::visit_near`] without a step, and leaves everyone in a new order.
    pub fn sort(&mut self, bodies: &mut Bodies, walkers: &mut Vec<Walker>, surroundings: Surroundings) {
        self.freeze(bodies, &surroundings);
        bodies.clone_from(&self.frozen);
        bodies.resize(walkers.len(), 0);
        std::mem::swap(walkers, &mut self.spare_walkers);
        walkers
            .iter_mut()
            .zip(&self.cells.order)
            .for_each(|(walker, &index)| *walker = self.spare_walkers[index as usize]);
    }

    /// Where someone was before the last step.
    pub fn previous_spot(&self, rank: usize) -> Spot {
        self.frozen.spot(rank)
    }

    /// Those who may have reached their goal in the last step, in rising order of rank.
    pub fn near_goal(&self) -> impl Iterator<Item = usize> + '_ {
        self.batches.iter().flat_map(|batch| batch.near_goal.iter().map(|&rank| rank as usize))
    }

    /// Those whose alarm rang in the last step, in rising order of rank.
    pub fn alarms(&self) -> impl Iterator<Item = usize> + '_ {
        self.batches.iter().flat_map(|batch| batch.alarms.iter().map(|&rank| rank as usize))
    }

    /// Those who stepped onto another layer in the last step, each with that layer.
    pub fn crossings(&self) -> impl Iterator<Item = (usize, u16)> + '_ {
        self.batches
            .iter()
            .flat_map(|batch| batch.crossings.iter().map(|&(rank, layer)| (rank as usize, layer)))
    }

    /// What the last step adds to the measures of the run.
    pub fn tally(&self) -> Tally {
        let sum = |part: fn(&Tally) -> u64| self.batches.iter().map(|batch| part(&batch.tally)).sum();
        Tally { collisions: sum(|tally| tally.collisions), effort: sum(|tally| tally.effort) }
    }

    /// The slot of each soft body, with what its velocity now exceeds the mean of the last step by.
    pub fn surpluses(&self) -> impl Iterator<Item = (u32, Vec2)> + '_ {
        self.batches.iter().flat_map(|batch| batch.soft.iter().map(|body| (body.slot, body.surplus())))
    }

    /// The slot of everyone for whom Stream was worked out in the last step, with what it found.
    pub fn impulses(&self) -> impl Iterator<Item = (u32, Impulse)> + '_ {
        self.batches.iter().flat_map(|batch| batch.impulses.iter().copied())
    }

    /// Calls `visit` with the rank of everyone who may be touching a body at `spot`, and of a few more.
    /// Ranks hold until someone is removed.
    pub fn visit_near(&self, layer: u16, spot: Spot, mut visit: impl FnMut(usize)) {
        if self.frozen.len() > 0 {
            self.cells.runs(layer, spot, self.cells.reach(), |run| run.for_each(&mut visit));
        }
    }

    fn freeze(&mut self, bodies: &Bodies, surroundings: &Surroundings) {
        let (count, cells) = (bodies.len(), &mut self.cells);
        with_vectors!(self.level, _simd => cells.sort(bodies, surroundings.walls.len(), surroundings.reach.sight));
        self.frozen.resize(count, LANES);
        self.spare_walkers.resize(count, Walker::default());
        self.moves.resize(count, Move::default());
        self.targets.iter_mut().for_each(|targets| targets.resize(count, Spot::default()));
        self.batches.resize_with(count.div_ceil(BATCH), Batch::default);
        self.batches.iter_mut().zip((0..).step_by(BATCH)).for_each(|(batch, first)| batch.first = first);

        let (Bodies { x, y, stride, look, walked, layer }, order) = (&mut self.frozen, &self.cells.order);
        for_each_batch!(self.batches, [x, y, stride, look, walked, layer], |(
            (((((batch, x), y), stride), look), walked),
            layer,
        )| {
            let order = &order[batch.first..][..layer.len()];
            let sources = [&bodies.x, &bodies.y, &bodies.stride, &bodies.look, &bodies.walked];
            for (to, from) in [x, y, stride, look, walked].into_iter().zip(sources) {
                to.iter_mut().zip(order).for_each(|(to, &index)| *to = from[index as usize]);
            }
            layer.iter_mut().zip(order).for_each(|(to, &index)| *to = bodies.layer[index as usize]);
        });
    }

    fn run(&mut self, bodies: &mut Bodies, walkers: &mut Vec<Walker>, surroundings: Surroundings) {
        self.freeze(bodies, &surroundings);
        std::mem::swap(walkers, &mut self.spare_walkers);
        let Surroundings { model, reach, walls, has_joins, routes, vehicles, conducts, ties, step } =
            surroundings;
        let response = 1.0 - libm::expf(-DECISION_TIME / model.relaxation);
        let range_squared = model.crowding_range * model.crowding_range;
        let stage = &Stage {
            step,
            level: self.level,
            model: *model,
            response,
            precedence: blocked::precedence(step),
            crowding_falloff: -1.0 / range_squared,
            // The weights sum to a quarter of π r² over the half disc ahead at one person a square metre.
            crowding_scale: 4.0 / (std::f32::consts::PI * range_squared * model.crowding),
            headings: &self.headings,
            reach,
            walls,
            has_joins,
            routes,
            vehicles,
            conducts,
            ties,
            is_swayed: !ties.is_empty() || conducts.has_streamers(),
            walkers: &self.spare_walkers,
            cells: &self.cells,
            bodies: &self.frozen,
        };
        let ([targets, spare], earlier) = (&mut self.targets, &self.spare_walkers);

        for_each_batch!(self.batches, [walkers, bodies.look, self.moves, targets], |(
            (((batch, walkers), looks), moves),
            targets,
        )| {
            let order = &stage.cells.order[batch.first..];
            walkers.iter_mut().zip(order).for_each(|(walker, &index)| *walker = earlier[index as usize]);
            batch.pairs.clear();
            batch.near_goal.clear();
            batch.alarms.clear();
            batch.crossings.clear();
            batch.soft.clear();
            batch.impulses.clear();
            follow::look_where_due(stage, batch, walkers);
            let pass = if step.is_multiple_of(STEPS_PER_DECISION) { steer::steer } else { coast::coast };
            let outputs = steer::Outputs { walkers, looks, moves, targets };
            match conducts.has_avoiders() {
                true => choose::choose(stage, batch, outputs, pass),
                false => pass(stage, batch, outputs),
            }
        });

        if self.batches.iter().any(|batch| !batch.soft.is_empty()) {
            for substep in 0..SUBSTEPS {
                let moves = &self.moves;
                for_each_batch!(self.batches, [spare], |(batch, spots)| soft::place(
                    stage, batch, substep, targets, spots
                ));
                for_each_batch!(self.batches, [], |batch| soft::advance(stage, batch, moves, spare));
            }
            for_each_batch!(self.batches, [self.moves, targets], |((batch, moves), targets)| soft::finish(
                stage, batch, moves, targets
            ));
        }

        for round in 0..CONTACT_ROUNDS {
            let moves = &self.moves;
            for_each_batch!(self.batches, [spare], |(batch, to)| {
                batch.any_gave_way = contact::relax(stage, batch, moves, (targets, to), round == 0);
                if round == 0 {
                    batch.tally.collisions = tally::collisions(stage, batch, targets);
                }
            });
            std::mem::swap(targets, spare);
            if !self.batches.iter().any(|batch| batch.any_gave_way) {
                break;
            }
        }

        for_each_batch!(self.batches, [bodies.x, bodies.y, bodies.stride, bodies.layer], |(
            (((batch, x), y), stride),
            layer,
        )| {
            let own = batch.first..batch.first + layer.len();
            let starts = stage.bodies.x[own.clone()].iter().zip(&stage.bodies.y[own.clone()]);
            for ((((x, y), stride), &to), (&from_x, &from_y)) in
                x.iter_mut().zip(y).zip(stride).zip(&targets[own.clone()]).zip(starts)
            {
                (*x, *y, *stride) = (to.x, to.y, pack_stride(Spot { x: from_x, y: from_y }, to));
            }
            layer.copy_from_slice(&stage.bodies.layer[own]);
            batch.breaches.clear();
            batch
                .breaches
                .extend(batch.pairs.iter().filter(|&&pair| contact::is_breach(stage, targets, pair)));
        });
        contact::undo_breaches(stage, &self.batches, targets, |rank| {
            bodies.place(rank, stage.bodies.spot(rank), 0)
        });
        let (strides, walked) = (&bodies.stride, &mut bodies.walked);
        for_each_batch!(self.batches, [walked], |(batch, walked)| {
            let own = batch.first..batch.first + walked.len();
            batch.tally.effort =
                with_vectors!(stage.level, _simd => tally::strides(stage, own, strides, walked));
        });
        if has_joins {
            for_each_batch!(self.batches, [], |batch| crossing::find(stage, batch, bodies));
        }
    }
}
