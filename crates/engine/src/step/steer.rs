//! The follow and avoid levels for a batch of people: where each would like to be after the step.
//!
//! Each stage runs over a few dozen people before the next begins. Their work is independent, so the processor
//! overlaps it, and the lists between the stages stay in its nearest cache.

use std::cell::RefCell;
use std::ops::Range;

use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use glam::Vec2;

use super::blocked::{self, Response, SECONDS_TO_PRESS};
use super::cones::{Cones, Impression};
use super::contact::{Move, begin_move};
use super::headings::Leaning;
use super::model::DECISION_TIME;
use super::notice::{CAPACITY, MOST_NOTICED, Neighbours};
use super::vectors::with_vectors;
use super::{Batch, Stage, follow, wish};
use crate::bodies::pack_look;
use crate::units::Spot;
use crate::vehicles::{Vehicle, dodge};
use crate::walker::{FULL_PACE, Walker};
use crate::walls::Face;

const GROUP: usize = 32;

/// Progress below this many m/s makes a person impatient.
const HELD_UP: f32 = 0.15;

/// The way that someone faces while stepping back, in the frame of their route.
const BACKING_OFF: Vec2 = Vec2::new(0.96, 0.28);

/// So many people in sight make full company, in which people use the whole width of a bend.
const FULL_COMPANY: f32 = 4.0;

/// The share by which moods and facing follow the present at each decision.
const MOOD_RATE: f32 = 0.12;
pub(super) const FACING_RATE: f32 = 0.7;

struct Lists {
    neighbours: Neighbours,
    cones: Cones,
}

thread_local! {
    static LISTS: RefCell<Box<Lists>> = RefCell::new(Box::new(Lists { neighbours: Neighbours::EMPTY, cones: Cones::EMPTY }));
}

/// One person's results so far.
#[derive(Clone, Debug, Default)]
struct Thought<'a> {
    walls: &'a [Face],
    /// The way they want to go, or for someone standing any unit direction.
    route: Vec2,
    free_speed: f32,
    neighbours: Range<usize>,
    cones: Range<usize>,
    impression: Impression,
    /// In the frame of the route.
    heading: Vec2,
    speed: f32,
    is_by_wall: bool,
}

/// One batch's part of the arrays that this pass writes.
pub(super) struct Outputs<'a> {
    pub walkers: &'a mut [Walker],
    pub looks: &'a mut [i32],
    pub moves: &'a mut [Move],
    pub targets: &'a mut [Spot],
}

pub(super) fn steer(stage: &Stage, batch: &mut Batch, outputs: Outputs) {
    LISTS.with_borrow_mut(
        |lists| with_vectors!(stage.level, simd => steer_with(simd, stage, batch, outputs, lists)),
    );
}

#[inline(always)]
fn steer_with<S: Simd>(simd: S, stage: &Stage, batch: &mut Batch, outputs: Outputs, lists: &mut Lists) {
    let Outputs { walkers, looks, moves, targets } = outputs;
    let Lists { neighbours, cones } = lists;
    let mut thoughts: [Thought; GROUP] = Default::default();
    looks.copy_from_slice(&stage.bodies.look[batch.first..][..looks.len()]);
    let mut done = 0;
    while done < walkers.len() {
        let first = batch.first + done;
        let group = &mut walkers[done..];
        for (((thought, walker), look), rank) in
            thoughts.iter_mut().zip(&mut *group).zip(&mut looks[done..]).zip(first..)
        {
            let intent = follow::intent(walker, stage.bodies.spot(rank));
            *look = pack_look(*look >> 16, intent);
            let speed = walker.free_speed * (f32::from(walker.pace) / f32::from(FULL_PACE));
            (thought.route, thought.free_speed, thought.is_by_wall) =
                if intent == Vec2::ZERO { (Vec2::X, 0.0, false) } else { (intent, speed, false) };
        }
        if stage.is_swayed {
            sway(stage, batch, first, (group, &mut looks[done..]), &mut thoughts);
        }
        if !stage.vehicles.is_empty() {
            mind_vehicles(stage, first, group, &mut thoughts);
        }
        neighbours.count = 0;
        let mut count = 0;
        while count < group.len().min(GROUP) && neighbours.count + MOST_NOTICED <= CAPACITY {
            let start = neighbours.count;
            neighbours.gather(simd, stage, first + count, thoughts[count].route);
            thoughts[count].neighbours = start..neighbours.count;
            thoughts[count].walls = stage.walls(first + count).near(stage.bodies.spot(first + count));
            count += 1;
        }
        let thoughts = &mut thoughts[..count];
        for ((thought, walker), rank) in thoughts.iter_mut().zip(&*group).zip(first..) {
            let start = cones.count;
            neighbours.hide(simd, thought.neighbours.clone(), stage.bodies.spot(rank), thought.walls);
            thought.impression =
                cones.add(simd, stage, (rank, walker, thought.route), neighbours, thought.neighbours.clone());
            thought.cones = start..cones.count;
        }
        for ((thought, walker), rank) in thoughts.iter_mut().zip(&*group).zip(first..) {
            choose(simd, stage, rank, walker, (neighbours, cones), thought);
        }
        if stage.has_joins {
            ride_belts(stage, first, thoughts);
        }
        for (index, (thought, walker)) in thoughts.iter().zip(group).enumerate() {
            (moves[done + index], targets[done + index]) = stride(stage, first + index, walker, thought);
        }
        cones.drain(&mut batch.pairs);
        done += count;
    }
}

/// Turns people aside, or holds them back, where their course would meet a moving obstacle.
#[inline(never)]
fn mind_vehicles(stage: &Stage, first: usize, walkers: &[Walker], thoughts: &mut [Thought]) {
    let mut near: Vec<Vehicle> = Vec::new();
    for ((thought, walker), rank) in thoughts.iter_mut().zip(walkers).zip(first..) {
        let dodge;
        (dodge, thought.is_by_wall) =
            mind_vehicles_near(stage, (rank, walker), thought.route * thought.free_speed, &mut near);
        if let Some(velocity) = dodge {
            (thought.route, thought.free_speed) = (velocity.normalize_or(thought.route), velocity.length());
        }
    }
}

/// The velocity that avoids moving obstacles if the wanted one does not, and whether one is beside the person.
pub(super) fn mind_vehicles_near(
    stage: &Stage,
    (rank, walker): (usize, &Walker),
    wanted: Vec2,
    near: &mut Vec<Vehicle>,
) -> (Option<Vec2>, bool) {
    let (spot, radius, floor) =
        (stage.bodies.spot(rank), stage.bodies.radius(rank), stage.bodies.layer[rank]);
    let matters =
        |vehicle: &&Vehicle| vehicle.floor == floor && vehicle.can_matter(spot, radius, walker.free_speed);
    near.clear();
    near.extend(stage.vehicles.iter().filter(matters));
    let is_beside = near.iter().any(|vehicle| vehicle.is_beside(spot, radius));
    (dodge(near, spot, radius, wanted, (walker.facing, walker.free_speed)), is_beside)
}

/// Lets groups and Stream change where people want to go and how fast.
#[inline(never)]
fn sway(
    stage: &Stage,
    batch: &mut Batch,
    first: usize,
    (walkers, looks): (&[Walker], &mut [i32]),
    thoughts: &mut [Thought],
) {
    for (((thought, walker), look), rank) in thoughts.iter_mut().zip(walkers).zip(looks).zip(first..) {
        if stage.walls(rank).carries || stage.avoider(rank, walker.slot).is_some() {
            continue;
        }
        let routed = thought.route * thought.free_speed;
        let velocity = wish::preferred(stage, batch, (rank, walker), routed);
        if velocity != routed {
            (thought.route, thought.free_speed) = (velocity.normalize_or(thought.route), velocity.length());
            *look = if velocity == Vec2::ZERO { pack_look(*look >> 16, velocity) } else { *look };
        }
    }
}

/// Those on an escalator go as its belt does, whoever is ahead.
#[inline(never)]
fn ride_belts(stage: &Stage, first: usize, thoughts: &mut [Thought]) {
    for (thought, _) in thoughts.iter_mut().zip(first..).filter(|(_, rank)| stage.walls(*rank).carries) {
        (thought.heading, thought.speed) = (Vec2::X, thought.free_speed);
    }
}

/// Picks a heading and a speed.
#[inline(always)]
fn choose<S: Simd>(
    simd: S,
    stage: &Stage,
    rank: usize,
    walker: &Walker,
    (neighbours, cones): (&Neighbours, &Cones),
    thought: &mut Thought,
) {
    let (model, impression, route) = (&stage.model, thought.impression, thought.route);
    let crowding = impression.crowding * stage.crowding_scale;
    let speed = thought.free_speed * (1.0 - model.wariness * walker.counterflow * walker.company)
        / (1.0 + crowding * crowding);
    let mut speeds: f32x16<S> = stage.headings.speeds(simd, speed, cones, thought.cones.clone());

    let (spot, radius) = (stage.bodies.spot(rank), stage.bodies.radius(rank));
    for face in thought.walls {
        let separation = face.separation(face.from.to(spot));
        let is_within = |gap: f32| separation.length_squared() < (radius + gap) * (radius + gap);
        thought.is_by_wall |= is_within(2.0 * stage.reach.stride);
        if separation.y >= 0.0 && is_within(speed * model.wall_time) {
            speeds = speeds
                .min(stage.headings.free_run(simd, face, spot, radius, route) * (1.0 / model.wall_time));
        }
    }

    let response = match walker.impatience > 0.0 {
        true => blocked::respond(simd, stage, (rank, walker, route), neighbours, thought.neighbours.clone()),
        false => Response::UNHINDERED,
    };
    let leaning = Leaning {
        least_speed: response.least_speed.max(0.0).min(thought.free_speed),
        straightness: model.straightness * response.composure,
        keep_right: if impression.is_opposed { model.keep_right } else { 0.0 },
        persistence: Vec2::new(route.dot(walker.facing), route.perp_dot(walker.facing)) * model.persistence,
    };
    (thought.heading, thought.speed) = stage.headings.best(simd, speeds, leaning);
    if thought.speed < -response.least_speed.max(-thought.free_speed) {
        // Backing off to the right as well opens a lane where there is room for one.
        (thought.heading, thought.speed) = (BACKING_OFF, response.least_speed.max(-thought.free_speed));
    }
}

/// Eases the velocity towards the choice, and updates the walker's moods.
#[inline(always)]
fn stride(stage: &Stage, rank: usize, walker: &mut Walker, thought: &Thought) -> (Move, Spot) {
    let (heading, before) = (thought.route.rotate(thought.heading), stage.bodies.velocity(rank));
    let response = if walker.is_under_way { 1.0 } else { stage.response };
    let velocity = before + (heading * thought.speed - before) * response;

    let is_walking = thought.free_speed > 0.0;
    note_progress(walker, before.dot(thought.route), thought.free_speed, thought.neighbours.len());
    walker.counterflow +=
        (f32::from(u8::from(thought.impression.is_opposed)) - walker.counterflow) * MOOD_RATE;
    walker.facing += (heading - walker.facing) * if is_walking { FACING_RATE } else { 0.0 };
    note_walls(walker, thought.is_by_wall);

    begin_move(stage, rank, velocity, thought.is_by_wall)
}

/// Updates impatience and company at a decision, given the speed along the route and the speed wanted.
#[inline(always)]
pub(super) fn note_progress(walker: &mut Walker, progress: f32, wanted: f32, neighbours: usize) {
    // Those who stroll or are about to stop are in no hurry.
    let is_held_up = (walker.pace == FULL_PACE) & (wanted > 0.0) & (progress < HELD_UP.min(0.5 * wanted));
    walker.impatience = (walker.impatience + if is_held_up { DECISION_TIME } else { -DECISION_TIME })
        .clamp(0.0, SECONDS_TO_PRESS);
    let company = (neighbours as i32 as f32 * (1.0 / FULL_COMPANY)).min(1.0);
    walker.company += (company - walker.company) * if walker.is_under_way { 1.0 } else { MOOD_RATE };
}

/// Ends a decision.
#[inline(always)]
pub(super) fn note_walls(walker: &mut Walker, is_by_wall: bool) {
    if walker.is_in_the_open & is_by_wall {
        // Others may have pushed them to the wrong side of it.
        walker.countdown = walker.countdown.min(1);
    }
    (walker.is_under_way, walker.is_in_the_open) = (false, !is_by_wall);
}
