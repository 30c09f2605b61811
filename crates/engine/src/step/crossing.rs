//! Where layers meet: seeing those beyond a join, and stepping over it.

use std::ops::Range;

use super::{Batch, Stage};
use crate::bodies::Bodies;
use crate::units::Spot;

/// Someone who is this many metres past a join has only been rounded there, and may still cross it.
const ROUNDING: f32 = 1e-3;

impl Stage<'_> {
    /// Calls `visit` with runs of ranks that hold everyone within `reach` units of `centre` whom the person of this
    /// rank could meet. Layers that adjoin never overlap in the plan, so those beyond a join need no other test.
    #[inline(always)]
    pub(super) fn runs(&self, rank: usize, centre: Spot, reach: i32, mut visit: impl FnMut(Range<usize>)) {
        let (mut layer, mut tried) = (self.bodies.layer[rank], 0);
        loop {
            self.cells.runs(layer, centre, reach, &mut visit);
            match self.has_joins.then(|| self.next_layer_in_sight(rank, &mut tried)).flatten() {
                Some(next) => layer = next,
                None => return,
            }
        }
    }

    #[inline(never)]
    fn next_layer_in_sight(&self, rank: usize, tried: &mut usize) -> Option<u16> {
        let spot = self.bodies.spot(rank);
        let mut untried = self.walls(rank).openings(spot)[*tried..].iter().inspect(|_| *tried += 1);
        untried.find(|opening| opening.distance(spot) < self.reach.join()).map(|opening| opening.beyond)
    }
}

/// Notes those of a batch whose step has taken them onto another layer.
pub(super) fn find(stage: &Stage, batch: &mut Batch, moved: &Bodies) {
    for rank in batch.first..(batch.first + super::BATCH).min(moved.len()) {
        let (from, to) = (stage.bodies.spot(rank), moved.spot(rank));
        let crossed = stage.walls(rank).openings(from).iter().find(|opening| {
            let [start, end] = [from, to].map(|spot| opening.face.bearings(opening.face.from.to(spot)));
            start.y > -ROUNDING && end.y < 0.0 && (0.0..=opening.face.length).contains(&end.x)
        });
        batch.crossings.extend(crossed.map(|opening| (rank as u32, opening.beyond)));
    }
}
