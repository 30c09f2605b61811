//! The move level: keeps bodies apart and inside the walls, whatever they were asked to do.

use glam::Vec2;

use super::model::{EASING_SPEED, HARD_CORE};
use super::{BATCH, Batch, Stage};
use crate::random::mix;
use crate::units::{STEP, Spot};
use crate::walls::Face;

/// The most that contacts move someone in one round, in metres. More makes a packed crowd tremble.
const LARGEST_PUSH: f32 = 0.04;

/// Pairs that are further apart than this after the first round are left out of the others, in metres.
const LOOSE: f32 = 0.04;

/// Differences of less than this many metres come from rounding to whole units.
const ROUNDING: f32 = 1e-4;

/// The share of a radius by which a corner may be grazed before the move is refused.
const GRAZE: f32 = 0.03;

/// More than the small bodies that fit round a large one. Further pairs of one person are dropped.
pub(super) const MOST_CONTACTS: usize = 256;

/// Two people who might touch, by rank. Each pair is listed from both sides.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pair {
    pub own: u32,
    pub other: u32,
}

impl Pair {
    #[inline(always)]
    pub fn zip<'a>(owns: &'a [i32], others: &'a [i32]) -> impl Iterator<Item = Self> + 'a {
        owns.iter().zip(others).map(|(&own, &other)| Self { own: own as u32, other: other as u32 })
    }

    /// From the other to this one.
    #[inline(always)]
    fn away(&self, spots: &[Spot]) -> Vec2 {
        spots[self.other as usize].to(spots[self.own as usize])
    }
}

/// What bounds one person's move in this step.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Move {
    pub longest_squared: f32,
    pub is_by_wall: bool,
    /// Whether contact forces have kept them apart, so that they do not give way as well.
    pub is_soft: bool,
}

impl Move {
    #[inline(always)]
    fn limit(&self, stride: Vec2) -> Vec2 {
        let squared = stride.length_squared();
        if squared > self.longest_squared { stride * (self.longest_squared / squared).sqrt() } else { stride }
    }
}

/// Where someone gets to at a velocity, other people aside, and how far contacts may then move them.
#[inline(always)]
pub(super) fn begin_move(stage: &Stage, rank: usize, velocity: Vec2, is_by_wall: bool) -> (Move, Spot) {
    let bounds = Move {
        longest_squared: velocity.length_squared().max(EASING_SPEED * EASING_SPEED) * (STEP * STEP),
        is_by_wall,
        is_soft: false,
    };
    (
        bounds,
        if is_by_wall {
            confine(stage, rank, bounds, velocity * STEP)
        } else {
            stage.bodies.spot(rank).moved(velocity * STEP)
        },
    )
}

/// Where a stride ends once the walls have had their say. It never crosses one, nor sinks deeper into one.
#[inline(never)]
fn confine(stage: &Stage, rank: usize, bounds: Move, stride: Vec2) -> Spot {
    let (from, radius) = (stage.bodies.spot(rank), stage.bodies.radius(rank));
    let mut stride = bounds.limit(stride);
    if !bounds.is_by_wall {
        return from.moved(stride);
    }
    for vehicle in stage.vehicles.iter().filter(|vehicle| vehicle.floor == stage.bodies.layer[rank]) {
        stride = bounds.limit(stride + vehicle.push(from, stride, radius));
    }
    let faces = stage.walls(rank).near(from);
    let reach = radius + stage.reach.stride;
    if faces.iter().all(|face| face.separation(face.from.to(from)).length_squared() >= reach * reach) {
        return from.moved(stride);
    }
    for _ in 0..4 {
        let before = stride;
        for face in faces {
            stride += push_out(face, face.from.to(from), stride, radius);
        }
        if stride.distance_squared(before) < ROUNDING * ROUNDING {
            break;
        }
    }
    let to = from.moved(bounds.limit(stride));
    let (mut nearest_before, mut nearest_after) = (f32::INFINITY, f32::INFINITY);
    for face in faces {
        let (start, end) = (face.from.to(from), face.from.to(to));
        if crosses(face, start, end) {
            return from;
        }
        if face.separation(start).y > 0.0 {
            nearest_before = nearest_before.min(face.separation(start).length_squared());
            nearest_after = nearest_after.min(face.separation(end).length_squared());
        }
    }
    let least = radius * (1.0 - GRAZE);
    if nearest_after < least * least && nearest_after < nearest_before { from } else { to }
}

/// What takes the end of a stride back out to `radius` from a face. Offsets are from the face's start.
#[inline(always)]
fn push_out(face: &Face, start: Vec2, stride: Vec2, radius: f32) -> Vec2 {
    let separation = face.separation(start + stride);
    let squared = separation.length_squared();
    let is_through = separation.y <= 0.0 && crosses(face, start, start + stride);
    let push = if is_through {
        Vec2::Y * (radius - separation.y)
    } else if squared < radius * radius && separation.y > 0.0 {
        separation * (radius / squared.sqrt() - 1.0)
    } else {
        return Vec2::ZERO;
    };
    face.direction.rotate(push)
}

#[inline(always)]
fn crosses(face: &Face, start: Vec2, end: Vec2) -> bool {
    let (start, end) = (face.bearings(start), face.bearings(end));
    let along = || start.x + (end.x - start.x) * start.y / (start.y - end.y);
    start.y > 0.0 && end.y <= 0.0 && (-ROUNDING..=face.length + ROUNDING).contains(&along())
}

/// One round in which overlapping bodies each give way by half. Returns whether any did.
pub(super) fn relax(
    stage: &Stage,
    batch: &mut Batch,
    moves: &[Move],
    (from, to): (&[Spot], &mut [Spot]),
    is_first: bool,
) -> bool {
    let bodies = stage.bodies;
    let touching = |pair: &Pair| bodies.radius(pair.own as usize) + bodies.radius(pair.other as usize);
    if is_first {
        to.copy_from_slice(&from[batch.first..][..to.len()]);
        batch.close.resize(batch.pairs.len(), Pair { own: 0, other: 0 });
        let (close, reach, mut kept) = (&mut batch.close[..], 2.0 * stage.reach.radius + LOOSE, 0);
        for pair in &batch.pairs {
            close[kept] = *pair;
            kept += usize::from(pair.away(from).length_squared() < reach * reach);
        }
        batch.close.truncate(kept);
    }
    let mut any_gave_way = false;
    for contacts in batch.close.chunk_by(|one, other| one.own == other.own) {
        let rank = contacts[0].own as usize;
        let mut push = Vec2::ZERO;
        for pair in contacts {
            let (away, touching) = (pair.away(from), touching(pair));
            if away.length_squared() < touching * touching {
                let distance = away.length();
                let direction =
                    if distance > 0.0 { away * (1.0 / distance) } else { parting_direction(pair) };
                push += direction * (0.5 * (touching - distance));
            }
        }
        to[rank - batch.first] = if push.length_squared() > ROUNDING * ROUNDING && !moves[rank].is_soft {
            any_gave_way = true;
            confine(
                stage,
                rank,
                moves[rank],
                bodies.spot(rank).to(from[rank]) + push.clamp_length_max(LARGEST_PUSH),
            )
        } else {
            from[rank]
        };
    }
    any_gave_way
}

/// Opposite directions for two people on the very same spot.
#[cold]
pub(super) fn parting_direction(pair: &Pair) -> Vec2 {
    let bits = mix(u64::from(pair.own.min(pair.other)) << 32 | u64::from(pair.own.max(pair.other)));
    let direction = (Vec2::new(f32::from(bits as i16), f32::from((bits >> 16) as i16)) + 0.5).normalize();
    if pair.own < pair.other { direction } else { -direction }
}

/// Whether the moves bring two bodies within their hard cores. Those placed so close are left to drift apart.
#[inline(always)]
pub(super) fn is_breach(stage: &Stage, targets: &[Spot], pair: Pair) -> bool {
    let largest_core = 2.0 * HARD_CORE * stage.reach.radius;
    if pair.away(targets).length_squared() >= largest_core * largest_core {
        return false;
    }
    let (bodies, own, other) = (stage.bodies, pair.own as usize, pair.other as usize);
    let core = HARD_CORE * (bodies.radius(own) + bodies.radius(other));
    let is_within = |one: Spot, other: Spot| one.to(other).length_squared() < core * core;
    is_within(targets[own], targets[other]) && !is_within(bodies.spot(own), bodies.spot(other))
}

/// Holds people where they were until no breach is left, and calls `on_hold` with each one's rank.
pub(super) fn undo_breaches(
    stage: &Stage,
    batches: &[Batch],
    targets: &mut [Spot],
    mut on_hold: impl FnMut(usize),
) {
    let mut open: Vec<Pair> = batches.iter().flat_map(|batch| batch.breaches.iter().copied()).collect();
    while let Some(pair) = open.pop() {
        if !is_breach(stage, targets, pair) {
            continue;
        }
        let (own, other) = (pair.own as usize, pair.other as usize);
        let start = |rank: usize| stage.bodies.spot(rank);
        let advance = |rank: usize, towards: usize| match start(rank) == targets[rank] {
            true => f32::NEG_INFINITY,
            false => start(rank).to(targets[rank]).dot(start(rank).to(start(towards))),
        };
        let held = if advance(own, other) >= advance(other, own) { own } else { other };
        targets[held] = start(held);
        on_hold(held);
        let pairs = &batches[held / BATCH].pairs;
        let first = pairs.partition_point(|pair| (pair.own as usize) < held);
        open.push(pair);
        open.extend(pairs[first..].iter().take_while(|pair| pair.own as usize == held));
    }
}
