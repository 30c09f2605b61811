//! What a step adds to the measures of a run. Sums are of whole numbers, so their order does not matter.

use std::ops::Range;

use super::{Batch, Stage};
use crate::bodies::WALKED_UNIT;
use crate::units::{Spot, UNIT};

/// A collision takes two bodies this many metres into each other, before the contact eases them apart.
const COLLISION_DEPTH: f32 = 0.01;

/// Bodies that were eased apart are left touching. Only with this gap, in metres, can they collide again.
const PARTED: f32 = 0.001;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tally {
    pub collisions: u64,
    /// The rises and falls in the squares of people's strides, in units of position.
    pub effort: u64,
}

/// The pairs who were apart, and whose intended moves end in each other.
pub(super) fn collisions(stage: &Stage, batch: &Batch, intended: &[Spot]) -> u64 {
    let bodies = stage.bodies;
    let largest = 2.0 * stage.reach.radius - COLLISION_DEPTH;
    let collided = batch.close.iter().filter(|pair| {
        let (own, other) = (pair.own as usize, pair.other as usize);
        let after = intended[own].to(intended[other]).length_squared();
        after < largest * largest && {
            let touching = bodies.radius(own) + bodies.radius(other);
            let (deep, apart) = (touching - COLLISION_DEPTH, touching + PARTED);
            let before = bodies.spot(own).to(bodies.spot(other)).length_squared();
            (own < other) & (after < deep * deep) & (before > apart * apart)
        }
    });
    collided.count() as u64
}

/// Adds the new strides of those of these ranks to what they have walked, and returns their effort.
#[inline(always)]
pub(super) fn strides(stage: &Stage, ranks: Range<usize>, strides: &[i32], walked: &mut [i32]) -> u64 {
    // Adding 2²³ leaves the rounded value in the low bits, which unlike a cast is done for a whole vector at once.
    const ROUNDER: f32 = 8_388_608.0;
    let squared = |stride: i32| {
        let (x, y) = ((stride << 16) >> 16, stride >> 16);
        (x * x).wrapping_add(y * y)
    };
    let earlier = stage.bodies.stride[ranks.clone()].iter().zip(&stage.bodies.walked[ranks.clone()]);
    let mut effort = 0;
    for ((walked, &stride), (&last_stride, &so_far)) in walked.iter_mut().zip(&strides[ranks]).zip(earlier) {
        let length = (squared(stride) as f32).sqrt() * (UNIT / WALKED_UNIT);
        *walked = so_far.wrapping_add(((length + ROUNDER).to_bits() - ROUNDER.to_bits()) as i32);
        effort += u64::from(squared(stride).abs_diff(squared(last_stride)));
    }
    effort
}
