//! The step between two decisions, in which people keep their velocity and only contacts need finding.

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, i32x8};

use super::contact::{MOST_CONTACTS, Pair, begin_move};
use super::notice::{LONGEST_RUN, lane_numbers, load};
use super::steer::Outputs;
use super::vectors::with_vectors;
use super::{Batch, LANES, Stage};
use crate::units::{Spot, UNITS_PER_METRE};

pub(super) fn coast(stage: &Stage, batch: &mut Batch, outputs: Outputs) {
    let Outputs { walkers, looks, moves, targets } = outputs;
    looks.copy_from_slice(&stage.bodies.look[batch.first..][..looks.len()]);
    list_pairs(stage, batch, looks.len());
    for (((intended, target), walker), rank) in moves.iter_mut().zip(targets).zip(walkers).zip(batch.first..)
    {
        (*intended, *target) = begin_move(stage, rank, stage.bodies.velocity(rank), !walker.is_in_the_open);
    }
}

/// Lists the possible contacts of a batch of so many people.
pub(super) fn list_pairs(stage: &Stage, batch: &mut Batch, count: usize) {
    with_vectors!(stage.level, simd => find_pairs(simd, stage, batch, count));
}

#[inline(always)]
fn find_pairs<S: Simd>(simd: S, stage: &Stage, batch: &mut Batch, count: usize) {
    /// The pairs gathered before they are moved to the batch.
    const BUFFERED: usize = 512;
    let bodies = stage.bodies;
    let (xs, ys) = (&bodies.x[..], &bodies.y[..bodies.x.len()]);
    let reach = stage.reach.contact * UNITS_PER_METRE;
    let (mut owns, mut others, mut found) =
        ([0; BUFFERED + MOST_CONTACTS + LANES], [0; BUFFERED + MOST_CONTACTS + LANES], 0);
    for rank in batch.first..batch.first + count {
        let (own, most) = (Spot { x: xs[rank], y: ys[rank] }, found + MOST_CONTACTS);
        stage.runs(
            rank,
            own,
            reach as i32,
            #[inline(always)]
            |run| {
                let (mut start, end) = (run.start, run.end.min(run.start + LONGEST_RUN));
                loop {
                    let ranks = lane_numbers(simd) + start as i32;
                    let x: f32x8<S> = (load(simd, xs, start) - own.x).to_float();
                    let y: f32x8<S> = (load(simd, ys, start) - own.y).to_float();
                    let is_near = (x * x + y * y).simd_lt(reach * reach)
                        & ranks.simd_lt(end as i32)
                        & ranks.simd_ne(rank as i32);
                    ranks.compress(is_near).store_slice(&mut others[found..found + LANES]);
                    i32x8::splat(simd, rank as i32).store_slice(&mut owns[found..found + LANES]);
                    found = (found + is_near.to_bitmask().count_ones() as usize).min(most);
                    start += LANES;
                    if start >= end {
                        break;
                    }
                }
            },
        );
        if found >= BUFFERED || rank + 1 == batch.first + count {
            batch.pairs.extend(Pair::zip(&owns[..std::mem::take(&mut found)], &others));
        }
    }
}
