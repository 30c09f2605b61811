//! Bodies that contact forces keep apart, in place of the rounds of giving way.
//!
//! The forces are stiff, so everyone advances together in substeps. Walls and the hard core still have the last word.

use crowdsmith_avoidance::{Drive, SUBSTEP, SUBSTEPS, nearest_points};
use glam::Vec2;

use super::contact::{Move, begin_move};
use super::senses::wall_seen;
use super::{Batch, Stage};
use crate::units::{STEP, Spot};

#[derive(Clone, Copy, Debug)]
pub(super) struct SoftBody {
    rank: usize,
    pub slot: u32,
    drive: Drive,
    velocity: Vec2,
    /// Since the start of the step.
    moved: Vec2,
}

impl SoftBody {
    pub fn new(rank: usize, slot: u32, drive: Drive, velocity: Vec2) -> Self {
        Self { rank, slot, drive, velocity, moved: Vec2::ZERO }
    }

    /// By how much the velocity at the end of the step exceeds the mean over it, which is all that a body records.
    pub fn surplus(&self) -> Vec2 {
        self.velocity - self.moved / STEP
    }
}

/// Writes where a batch's people are after some substeps. Those who are not soft go straight to their targets.
pub(super) fn place(stage: &Stage, batch: &Batch, substeps: usize, targets: &[Spot], spots: &mut [Spot]) {
    for (spot, rank) in spots.iter_mut().zip(batch.first..) {
        let start = stage.bodies.spot(rank);
        *spot = start.moved(start.to(targets[rank]) * (substeps as f32 / SUBSTEPS as f32));
    }
    for body in &batch.soft {
        spots[body.rank - batch.first] = stage.bodies.spot(body.rank).moved(body.moved);
    }
}

/// One substep, with everyone at these spots.
pub(super) fn advance(stage: &Stage, batch: &mut Batch, moves: &[Move], spots: &[Spot]) {
    let (bodies, mut pairs, walls) = (stage.bodies, &batch.pairs[..], &mut batch.senses.walls);
    let overlap = |away: Vec2, touching: f32| match away.length_squared() < touching * touching {
        true => away.normalize_or_zero() * touching - away,
        false => Vec2::ZERO,
    };
    for body in &mut batch.soft {
        let (rank, radius, mut sum) = (body.rank, bodies.radius(body.rank), Spot::default());
        while let Some((pair, rest)) = pairs.split_first().filter(|(pair, _)| pair.own as usize <= rank) {
            if pair.own as usize == rank {
                let (other, away) = (pair.other as usize, spots[pair.other as usize].to(spots[rank]));
                let away =
                    if away == Vec2::ZERO { super::contact::parting_direction(pair) * 1e-3 } else { away };
                // Whole units add up the same in any order.
                sum = sum.moved(overlap(away, radius + bodies.radius(other)));
            }
            pairs = rest;
        }
        let mut sum = Spot::default().to(sum);
        if moves[rank].is_by_wall {
            let faces = stage.walls(rank).near(bodies.spot(rank));
            walls.clear();
            walls.extend(faces.iter().filter_map(|face| wall_seen(face, spots[rank], radius)));
            sum += nearest_points(walls, radius).map(|point| overlap(-point, radius)).sum::<Vec2>();
        }
        body.velocity = body.drive.advance(body.velocity, sum).clamp_length_max(stage.reach.stride / STEP);
        body.moved += body.velocity * SUBSTEP;
    }
}

/// Makes the ends of the substeps the targets of the step.
pub(super) fn finish(stage: &Stage, batch: &Batch, moves: &mut [Move], targets: &mut [Spot]) {
    for body in &batch.soft {
        let index = body.rank - batch.first;
        (moves[index], targets[index]) =
            begin_move(stage, body.rank, body.moved / STEP, moves[index].is_by_wall);
        moves[index].is_soft = true;
    }
}
