//! Gathers each person's neighbours from the cells, eight candidates at a time.

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, i32x8};
use glam::Vec2;

use super::model::SIGHT_AHEAD;
use super::{LANES, Stage};
use crate::units::UNITS_PER_METRE;

/// No more of one row are looked at. Only people placed on top of each other come near this.
const LONGEST_RUN: usize = 1024;

/// Room for all that one person can add: three rows, each of which may wrap round, and a vector to spare.
pub(super) const MOST_NOTICED: usize = 6 * LONGEST_RUN + 2 * LANES;

/// The list is emptied before it has less room than that.
pub(super) const CAPACITY: usize = 8192;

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
pub(super) fn lane_numbers<S: Simd>(simd: S) -> i32x8<S> {
    i32x8::from_slice(simd, &[0, 1, 2, 3, 4, 5, 6, 7])
}

impl Neighbours {
    pub const EMPTY: Self =
        Self { count: 0, x: [0.0; _], y: [0.0; _], stride: [0; _], look: [0; _], rank: [0; _] };

    /// Adds those in sight of the person of this rank, who looks in `direction`.
    #[inline(always)]
    pub fn gather<S: Simd>(&mut self, simd: S, stage: &Stage, rank: usize, direction: Vec2) {
        let bodies = stage.bodies;
        let (own, ahead) = (bodies.spot(rank), direction * SIGHT_AHEAD);
        let centre = ahead * UNITS_PER_METRE;
        let reach = stage.reach.sight * UNITS_PER_METRE;
        let mut count = self.count;
        stage.cells.runs(
            bodies.floor[rank],
            own.moved(ahead),
            #[inline(always)]
            |run| {
                let (mut start, end) = (run.start, run.end.min(run.start + LONGEST_RUN));
                // One vector is always taken, since an empty one costs less than a mispredicted branch.
                loop {
                    let load = |values: &[i32]| i32x8::from_slice(simd, &values[start..start + LANES]);
                    let ranks = lane_numbers(simd) + start as i32;
                    let x: f32x8<S> = (load(&bodies.x) - own.x).to_float();
                    let y: f32x8<S> = (load(&bodies.y) - own.y).to_float();
                    let (across, up) = (x - centre.x, y - centre.y);
                    let is_seen = (across * across + up * up).simd_lt(reach * reach)
                        & ranks.simd_lt(end as i32)
                        & ranks.simd_ne(rank as i32);
                    let (stride, look) = (load(&bodies.stride), load(&bodies.look));
                    x.compress(is_seen).store_slice(lanes_mut(&mut self.x, count));
                    y.compress(is_seen).store_slice(lanes_mut(&mut self.y, count));
                    stride.compress(is_seen).store_slice(lanes_mut(&mut self.stride, count));
                    look.compress(is_seen).store_slice(lanes_mut(&mut self.look, count));
                    ranks.compress(is_seen).store_slice(lanes_mut(&mut self.rank, count));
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
}
