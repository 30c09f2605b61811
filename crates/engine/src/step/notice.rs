//! Gathers each person's neighbours from the cells, eight candidates at a time.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, i32x8, mask32x8};
use glam::Vec2;

use super::model::SIGHT_AHEAD;
use super::{LANES, Stage};
use crate::bodies::{INTENT_SCALE, RADIUS_UNIT};
use crate::units::{STEP, Spot, UNIT, UNITS_PER_METRE};
use crate::walls::Face;

/// No more of one row are looked at. Only people placed on top of each other come near this.
pub(super) const LONGEST_RUN: usize = 1024;

/// Room for all that one person can add: three rows, each of which may wrap round, and a vector to spare.
pub(super) const MOST_NOTICED: usize = 6 * LONGEST_RUN + 2 * LANES;

/// The list is emptied before it has less room than that.
pub(super) const CAPACITY: usize = 8192;

/// The bit of a neighbour's look that says that a wall is between. No radius reaches it.
const HIDDEN: i32 = i32::MIN;

/// The neighbours of several people, one person's after another's.
pub(super) struct Neighbours {
    pub count: usize,
    /// Offsets in units of position.
    pub x: [f32; CAPACITY + LANES],
    pub y: [f32; CAPACITY + LANES],
    pub stride: [i32; CAPACITY + LANES],
    pub look: [i32; CAPACITY + LANES],
    pub rank: [i32; CAPACITY + LANES],
}

/// The lanes of a list from `start` on. The remainder spares the kernels a bounds check.
#[inline(always)]
pub(super) fn lanes<T>(list: &[T; CAPACITY + LANES], start: usize) -> &[T] {
    &list[start % CAPACITY..][..LANES]
}

#[inline(always)]
pub(super) fn lanes_mut<T>(list: &mut [T; CAPACITY + LANES], start: usize) -> &mut [T] {
    &mut list[start % CAPACITY..][..LANES]
}

#[inline(always)]
pub(crate) fn lane_numbers<S: Simd>(simd: S) -> i32x8<S> {
    i32x8::from_slice(simd, &[0, 1, 2, 3, 4, 5, 6, 7])
}

#[inline(always)]
pub(crate) fn load<S: Simd>(simd: S, values: &[i32], start: usize) -> i32x8<S> {
    i32x8::from_slice(simd, &values[start..start + LANES])
}

impl Neighbours {
    pub const EMPTY: Self =
        Self { count: 0, x: [0.0; _], y: [0.0; _], stride: [0; _], look: [0; _], rank: [0; _] };

    /// Adds those in sight of the person of this rank, who looks in `direction`.
    #[inline(always)]
    pub fn gather<S: Simd>(&mut self, simd: S, stage: &Stage, rank: usize, direction: Vec2) {
        let bodies = stage.bodies;
        let length = bodies.x.len();
        let [xs, ys, strides, looks] =
            [&bodies.x, &bodies.y, &bodies.stride, &bodies.look].map(|values| &values[..length]);
        let (own, ahead) = (Spot { x: xs[rank], y: ys[rank] }, direction * SIGHT_AHEAD);
        let centre = ahead * UNITS_PER_METRE;
        let reach = stage.reach.sight * UNITS_PER_METRE;
        let mut count = self.count;
        stage.runs(
            rank,
            own.moved(ahead),
            reach as i32,
            #[inline(always)]
            |run| {
                let (mut start, end) = (run.start, run.end.min(run.start + LONGEST_RUN));
                // One vector is always taken, since an empty one costs less than a mispredicted branch.
                loop {
                    let ranks = lane_numbers(simd) + start as i32;
                    let x: f32x8<S> = (load(simd, xs, start) - own.x).to_float();
                    let y: f32x8<S> = (load(simd, ys, start) - own.y).to_float();
                    let (across, up) = (x - centre.x, y - centre.y);
                    let is_other = ranks.simd_lt(end as i32) & ranks.simd_ne(rank as i32);
                    let is_seen = (across * across + up * up).simd_lt(reach * reach) & is_other;
                    // Packing all before storing any lets the compiler fetch the permutation once.
                    let (x, y, ranks) = (x.compress(is_seen), y.compress(is_seen), ranks.compress(is_seen));
                    let (stride, look) = (
                        load(simd, strides, start).compress(is_seen),
                        load(simd, looks, start).compress(is_seen),
                    );
                    x.store_slice(lanes_mut(&mut self.x, count));
                    y.store_slice(lanes_mut(&mut self.y, count));
                    stride.store_slice(lanes_mut(&mut self.stride, count));
                    look.store_slice(lanes_mut(&mut self.look, count));
                    ranks.store_slice(lanes_mut(&mut self.rank, count));
                    count += is_seen.to_bitmask().count_ones() as usize;
                    start += LANES;
                    if start >= end {
                        break;
                    }
                }
            },
        );
        self.count = count;
    }

    /// Marks those of a range who are behind one of these walls, as seen from `spot`.
    #[inline(always)]
    pub fn hide<S: Simd>(&mut self, simd: S, own: Range<usize>, spot: Spot, faces: &[Face]) {
        for face in faces {
            let place = face.bearings(face.from.to(spot));
            if place.y <= 0.0 {
                continue;
            }
            for start in own.clone().step_by(LANES) {
                let (east, north) = (
                    f32x8::from_slice(simd, lanes(&self.x, start)),
                    f32x8::from_slice(simd, lanes(&self.y, start)),
                );
                let (along, out) = turned(east, north, face.direction * UNIT);
                // Where the line of sight meets the wall, times the distance towards the wall, which spares a division.
                let met = along * place.y - out * place.x;
                let is_behind = out.simd_lt(-place.y) & met.simd_ge(0.0) & met.simd_le(out * -face.length);
                if is_behind.any_true() {
                    let look = i32x8::from_slice(simd, lanes(&self.look, start));
                    let is_real = lane_numbers(simd).simd_lt(own.end as i32 - start as i32);
                    (is_behind & is_real)
                        .select(look | HIDDEN, look)
                        .store_slice(lanes_mut(&mut self.look, start));
                }
            }
        }
    }

    /// The first eight neighbours of a range, as someone sees them who goes along `route`.
    #[inline(always)]
    pub fn view<S: Simd>(&self, simd: S, range: Range<usize>, route: Vec2) -> View<S> {
        let (east, north) = (
            f32x8::from_slice(simd, lanes(&self.x, range.start)),
            f32x8::from_slice(simd, lanes(&self.y, range.start)),
        );
        let stride = i32x8::from_slice(simd, lanes(&self.stride, range.start));
        let look = i32x8::from_slice(simd, lanes(&self.look, range.start));
        let (x, y) = turned(east, north, route * UNIT);
        let (velocity_x, velocity_y) =
            turned(((stride << 16) >> 16).to_float(), (stride >> 16).to_float(), route * (UNIT / STEP));
        let is_real = lane_numbers(simd).simd_lt(range.end as i32 - range.start as i32);
        View {
            is_real,
            is_visible: is_real & look.simd_ge(0),
            x,
            y,
            velocity_x,
            velocity_y,
            radius: ((look & !HIDDEN) >> 16).to_float::<f32x8<S>>() * RADIUS_UNIT,
            agreement: turned(
                ((look << 24) >> 24).to_float(),
                ((look << 16) >> 24).to_float(),
                route * (1.0 / INTENT_SCALE),
            )
            .0,
        }
    }
}

/// Eight neighbours in metres and seconds, with x along the viewer's route and y to its left.
pub(super) struct View<S: Simd> {
    /// Which lanes hold somebody.
    pub is_real: mask32x8<S>,
    /// Which hold somebody who is not behind a wall.
    pub is_visible: mask32x8<S>,
    pub x: f32x8<S>,
    pub y: f32x8<S>,
    pub velocity_x: f32x8<S>,
    pub velocity_y: f32x8<S>,
    pub radius: f32x8<S>,
    /// The cosine between their intent and the viewer's. Zero for someone who wants to stand.
    pub agreement: f32x8<S>,
}

#[inline(always)]
fn turned<S: Simd>(x: f32x8<S>, y: f32x8<S>, by: Vec2) -> (f32x8<S>, f32x8<S>) {
    (x * by.x + y * by.y, y * by.x - x * by.y)
}
