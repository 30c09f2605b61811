//! Turns each neighbour into a cone of headings that they block, eight neighbours at a time.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, i32x8};
use glam::Vec2;

use super::contact::{MOST_CONTACTS, Pair};
use super::notice::{CAPACITY, Neighbours, View, lanes, lanes_mut};
use super::{LANES, Stage};
use crate::walker::Walker;

/// Someone comes the other way if the cosine between the two intents is below this.
const OPPOSITE: f32 = -0.3;

/// The cones of several people, one person's after another's, each in the frame of that person's route.
///
/// A heading `h` is blocked where its depth `h · axis − threshold` is above zero. The depth is one straight at
/// the neighbour, and the speed is capped at `edge − drop × depth`.
pub(super) struct Cones {
    pub count: usize,
    pub axis_x: [f32; CAPACITY + LANES],
    pub axis_y: [f32; CAPACITY + LANES],
    pub threshold: [f32; CAPACITY + LANES],
    pub edge: [f32; CAPACITY + LANES],
    pub drop: [f32; CAPACITY + LANES],
    /// Pairs that might touch in this step.
    pair_count: usize,
    pair_own: [i32; CAPACITY + LANES],
    pair_other: [i32; CAPACITY + LANES],
}

/// What a person makes of their neighbours as a whole.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Impression {
    /// The people ahead, the nearer counting for more.
    pub crowding: f32,
    /// Whether someone ahead wants to go the opposite way.
    pub is_opposed: bool,
}

impl Cones {
    pub const EMPTY: Self = Self {
        count: 0,
        axis_x: [0.0; _],
        axis_y: [0.0; _],
        threshold: [0.0; _],
        edge: [0.0; _],
        drop: [0.0; _],
        pair_count: 0,
        pair_own: [0; _],
        pair_other: [0; _],
    };

    /// Adds the cones and the possible contacts of the person of this rank, who wants to go along `route`.
    #[inline(always)]
    pub fn add<S: Simd>(
        &mut self,
        simd: S,
        stage: &Stage,
        (rank, walker, route): (usize, &Walker, Vec2),
        neighbours: &Neighbours,
        own: Range<usize>,
    ) -> Impression {
        let (model, radius) = (&stage.model, stage.bodies.radius(rank));
        let zero = f32x8::splat(simd, 0.0);
        let (mut crowding, mut opposed) = (zero, 0);
        let (mut count, mut pair_count, most_pairs) =
            (self.count, self.pair_count, self.pair_count + MOST_CONTACTS);
        let mut start = own.start;
        loop {
            let View { is_real, is_visible, x, y, velocity_x, velocity_y, radius: other_radius, agreement } =
                neighbours.view(simd, start..own.end, route);
            let (touching, squared) = (other_radius + radius, x * x + y * y);

            let may_touch = squared.simd_lt(stage.reach.contact * stage.reach.contact) & is_real;
            let others = i32x8::from_slice(simd, lanes(&neighbours.rank, start)).compress(may_touch);
            others.store_slice(lanes_mut(&mut self.pair_other, pair_count));
            i32x8::splat(simd, rank as i32).store_slice(lanes_mut(&mut self.pair_own, pair_count));
            pair_count = (pair_count + may_touch.to_bitmask().count_ones() as usize).min(most_pairs);

            let (is_ahead, is_opposite) = (x.simd_gt(0.0) & is_visible, agreement.simd_lt(OPPOSITE));
            let nearness = (squared * stage.crowding_falloff + 1.0).max(zero);
            crowding += is_ahead.select(nearness, zero);
            opposed |= (is_opposite & is_ahead).to_bitmask();

            let y = y + velocity_y * (x - touching).max(zero) * model.foresight;
            let squared = (x * x + y * y).max(1e-6);
            let (distance, width) = (squared.sqrt(), touching + model.margin);
            let narrowest = squared * (model.widest_block * model.widest_block);
            let tangent = (squared - width * width).max(narrowest).sqrt();
            // One division serves for both 1 / distance and 1 / (distance − tangent).
            let both = f32x8::splat(simd, 1.0) / (distance * (distance - tangent));
            let (inverse, scale) = (both * (distance - tangent), both * distance);
            let parting = (velocity_x * x + velocity_y * y) * inverse;
            let head_on = (distance - touching - model.standstill_gap) * walker.urgency
                + (parting * model.trust).min(parting * model.caution);
            let drop = (tangent * inverse * model.brush_far + model.brush_near) * walker.urgency;

            let matters = head_on.simd_lt(walker.free_speed) & x.simd_gt(-width) & is_visible;
            let (axis_x, axis_y) = ((x * scale).compress(matters), (y * scale).compress(matters));
            let (threshold, edge) = ((tangent * scale).compress(matters), (head_on + drop).compress(matters));
            drop.compress(matters).store_slice(lanes_mut(&mut self.drop, count));
            axis_x.store_slice(lanes_mut(&mut self.axis_x, count));
            axis_y.store_slice(lanes_mut(&mut self.axis_y, count));
            threshold.store_slice(lanes_mut(&mut self.threshold, count));
            edge.store_slice(lanes_mut(&mut self.edge, count));
            count += matters.to_bitmask().count_ones() as usize;
            start += LANES;
            if start >= own.end {
                break;
            }
        }
        (self.count, self.pair_count) = (count, pair_count);
        Impression { crowding: crowding.reduce_sum(), is_opposed: opposed != 0 }
    }

    /// Moves the possible contacts to `pairs`, and empties the list.
    #[inline(always)]
    pub fn drain(&mut self, pairs: &mut Vec<Pair>) {
        pairs.extend(Pair::zip(&self.pair_own[..self.pair_count], &self.pair_other));
        (self.count, self.pair_count) = (0, 0);
    }
}
