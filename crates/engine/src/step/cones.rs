//! Turns each neighbour into a cone of headings that they block, eight neighbours at a time.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, i32x8};
use glam::Vec2;

use super::contact::Pair;
use super::model::HARD_CORE;
use super::notice::{CAPACITY, Neighbours, lane_numbers, lanes, lanes_mut};
use super::{LANES, Stage};
use crate::bodies::{INTENT_SCALE, RADIUS_UNIT};
use crate::units::{STEP, UNIT};
use crate::walker::Walker;

/// Bodies this many metres apart or less may be pushed into touching within a step.
const NEARLY_TOUCHING: f32 = 0.1;

/// More than the small bodies that fit round a large one.
const MOST_CONTACTS: usize = 160;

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
    /// Whether someone within arm's length ahead wants to go the opposite way or to stand.
    pub is_confronted: bool,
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
        let (mut crowding, mut opposed, mut confronted) = (zero, 0, 0);
        let most_pairs = self.pair_count + MOST_CONTACTS;
        let mut start = own.start;
        loop {
            let is_real = lane_numbers(simd).simd_lt(own.end as i32 - start as i32);
            let (east, north) = (
                f32x8::from_slice(simd, lanes(&neighbours.x, start)),
                f32x8::from_slice(simd, lanes(&neighbours.y, start)),
            );
            let stride = i32x8::from_slice(simd, lanes(&neighbours.stride, start));
            let look = i32x8::from_slice(simd, lanes(&neighbours.look, start));
            let turned = |x: f32x8<S>, y: f32x8<S>, by: Vec2| (x * by.x + y * by.y, y * by.x - x * by.y);
            let (x, y) = turned(east, north, route * UNIT);
            let (velocity_x, velocity_y) =
                turned(((stride << 16) >> 16).to_float(), (stride >> 16).to_float(), route * (UNIT / STEP));
            let touching = (look >> 16).to_float::<f32x8<S>>() * RADIUS_UNIT + radius;
            let squared = x * x + y * y;

            let reach = (touching * HARD_CORE + 2.0 * stage.reach.stride).max(touching + NEARLY_TOUCHING);
            let may_touch = squared.simd_lt(reach * reach) & is_real;
            i32x8::from_slice(simd, lanes(&neighbours.rank, start))
                .compress(may_touch)
                .store_slice(lanes_mut(&mut self.pair_other, self.pair_count));
            i32x8::splat(simd, rank as i32).store_slice(lanes_mut(&mut self.pair_own, self.pair_count));
            self.pair_count =
                (self.pair_count + may_touch.to_bitmask().count_ones() as usize).min(most_pairs);

            let is_ahead = x.simd_gt(0.0) & is_real;
            let agreement = ((look << 24) >> 24).to_float::<f32x8<S>>() * route.x
                + ((look << 16) >> 24).to_float::<f32x8<S>>() * route.y;
            let is_opposite = agreement.simd_lt(OPPOSITE * INTENT_SCALE);
            let nearness = (squared * stage.crowding_falloff + 1.0).max(zero);
            crowding += is_ahead.select(is_opposite.select(nearness * model.oncoming, nearness), zero);
            opposed |= (is_opposite & is_ahead).to_bitmask();
            confronted |= ((is_opposite | (look << 16).simd_eq(0)) & is_ahead & may_touch).to_bitmask();

            let y = y + velocity_y * (x - touching).max(zero) * model.foresight;
            let squared = (x * x + y * y).max(1e-6);
            let (distance, width) = (squared.sqrt(), touching + model.margin);
            let tangent =
                (squared - width * width).max(squared * (model.widest_block * model.widest_block)).sqrt();
            // One division serves for both 1 / distance and 1 / (distance − tangent).
            let both = f32x8::splat(simd, 1.0) / (distance * (distance - tangent));
            let (inverse, scale) = (both * (distance - tangent), both * distance);
            let parting = (velocity_x * x + velocity_y * y) * inverse;
            let head_on = (distance - touching + model.closing) * walker.urgency
                + (parting * model.trust).min(parting * model.caution);
            let drop = (tangent * inverse * model.brush_far + model.brush_near) * walker.urgency;

            let matters = head_on.simd_lt(walker.free_speed) & x.simd_gt(-width) & is_real;
            (x * scale).compress(matters).store_slice(lanes_mut(&mut self.axis_x, self.count));
            (y * scale).compress(matters).store_slice(lanes_mut(&mut self.axis_y, self.count));
            (tangent * scale).compress(matters).store_slice(lanes_mut(&mut self.threshold, self.count));
            (head_on + drop).compress(matters).store_slice(lanes_mut(&mut self.edge, self.count));
            drop.compress(matters).store_slice(lanes_mut(&mut self.drop, self.count));
            self.count += matters.to_bitmask().count_ones() as usize;
            start += LANES;
            if start >= own.end {
                break;
            }
        }
        Impression {
            crowding: crowding.reduce_sum(),
            is_opposed: opposed != 0,
            is_confronted: confronted != 0,
        }
    }

    /// Moves the possible contacts to `pairs`, and empties the list.
    #[inline(always)]
    pub fn drain(&mut self, pairs: &mut Vec<Pair>) {
        let ranks = self.pair_own[..self.pair_count].iter().zip(&self.pair_other);
        pairs.extend(ranks.map(|(&own, &other)| Pair { own: own as u32, other: other as u32 }));
        (self.count, self.pair_count) = (0, 0);
    }
}
