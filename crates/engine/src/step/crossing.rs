//! Where layers meet: seeing those beyond a join, and stepping over it.

use std::ops::Range;

use super::{Batch, Stage};
use crate::bodies::Bodies;
use crate::units::{Spot, UNIT};

/// Someone who is this many metres past a join has only been rounded there, and may still cross it.
const ROUNDING: f32 = 1e-3;

/// The most people whom one person notices beyond joins.
const MOST_BEYOND: usize = 96;

impl Stage<'_> {
    /// Calls `visit` with runs of ranks that hold everyone within `reach` units of `centre` whom the person of this
    /// rank could meet.
    #[inline(always)]
    pub(super) fn runs(&self, rank: usize, centre: Spot, reach: i32, mut visit: impl FnMut(Range<usize>)) {
        self.cells.runs(self.bodies.layer[rank], centre, reach, &mut visit);
        if self.has_joins && !self.walls(rank).openings(self.bodies.spot(rank)).is_empty() {
            let mut others = [0; MOST_BEYOND];
            let count = self.beyond_joins(rank, centre, reach, &mut others);
            for &other in &others[..count] {
                visit(other as usize..other as usize + 1);
            }
        }
    }

    /// Lists those of other layers who are seen through an opening. Others of them may be just as near in the plan,
    /// but a storey up or down.
    #[inline(never)]
    fn beyond_joins(&self, rank: usize, centre: Spot, reach: i32, others: &mut [u32]) -> usize {
        let (spot, mut count) = (self.bodies.spot(rank), 0);
        let range = reach as f32 * UNIT;
        for opening in self
            .walls(rank)
            .openings(spot)
            .iter()
            .filter(|opening| opening.distance(spot) < self.reach.join())
        {
            self.cells.runs(opening.beyond, centre, reach, |run| {
                for other in run {
                    let there = self.bodies.spot(other);
                    if count < others.len()
                        && centre.to(there).length() <= range
                        && opening.lies_between(spot, there)
                    {
                        (others[count], count) = (other as u32, count + 1);
                    }
                }
            });
        }
        count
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
