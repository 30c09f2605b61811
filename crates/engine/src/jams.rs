//! Where people are held up, and how much a way through there costs.

use crowdsmith_geometry::Segment;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::people::People;
use crate::units::Spot;
use crate::walker::Gait;

/// People who get on at less than this share of their free speed are in a jam.
const JAMMED_PACE: f32 = 0.5;

/// A standstill counts as this pace, so that one stuck cell does not outweigh any detour.
const SLOWEST_PACE: f32 = 0.05;

/// It takes this many people on a square metre to make a jam.
const FEWEST_IN_A_JAM: u32 = 2;

/// A way is sampled this often, in metres.
const SAMPLE_SPACING: f64 = 0.5;

/// Cells are a metre square, and are kept in square blocks so that a way seldom needs to look one up.
const CELL_SHIFT: u32 = 15;
const CELLS_ACROSS: i32 = 16;

type Block = (u16, i32, i32);

/// The block and the cell in it.
fn cell(floor: u16, spot: Spot) -> (Block, usize) {
    let (x, y) = (spot.x >> CELL_SHIFT, spot.y >> CELL_SHIFT);
    let within = y.rem_euclid(CELLS_ACROSS) * CELLS_ACROSS + x.rem_euclid(CELLS_ACROSS);
    ((floor, x.div_euclid(CELLS_ACROSS), y.div_euclid(CELLS_ACROSS)), within as usize)
}

/// The delay on each square metre, as the extra metres one could walk in the time that a metre takes there.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Jams(FxHashMap<Block, Vec<f32>>);

impl Jams {
    pub fn survey(people: &People) -> Self {
        let mut paces = FxHashMap::<(u16, i32, i32), (u32, f32)>::default();
        for (rank, walker) in
            people.walkers.iter().enumerate().filter(|(_, walker)| walker.gait == Gait::Routed)
        {
            let pace = people.bodies.velocity(rank).dot(people.bodies.intent(rank)) / walker.free_speed;
            if pace < JAMMED_PACE {
                let Spot { x, y } = people.bodies.spot(rank);
                let (count, sum) =
                    paces.entry((people.bodies.layer[rank], x >> CELL_SHIFT, y >> CELL_SHIFT)).or_default();
                (*count, *sum) = (*count + 1, *sum + pace);
            }
        }
        let mut blocks = FxHashMap::<Block, Vec<f32>>::default();
        for (&(floor, x, y), _) in paces.iter().filter(|(_, (count, _))| *count >= FEWEST_IN_A_JAM) {
            // People in a queue move in fits and starts, so the few in one cell say little about its pace.
            let around = (-1..=1).flat_map(|right| (-1..=1).map(move |up| (floor, x + right, y + up)));
            let (count, sum) = around
                .filter_map(|cell| paces.get(&cell))
                .fold((0, 0.0), |(count, sum), cell| (count + cell.0, sum + cell.1));
            let (block, within) = cell(floor, Spot { x: x << CELL_SHIFT, y: y << CELL_SHIFT });
            let delays =
                blocks.entry(block).or_insert_with(|| vec![0.0; (CELLS_ACROSS * CELLS_ACROSS) as usize]);
            delays[within] = 1.0 / (sum / count as f32).max(SLOWEST_PACE) - 1.0;
        }
        Self(blocks)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Calls `visit` with the distance along a line and the delay of each jammed sample, in order.
    pub fn along(&self, floor: u16, line: Segment, mut visit: impl FnMut(f64, f64)) {
        let samples = (line.length() / SAMPLE_SPACING) as u32 + 1;
        let (spacing, stride) = (line.length() / f64::from(samples), line.span() / f64::from(samples));
        let mut current: Option<(Block, Option<&Vec<f32>>)> = None;
        for place in (0..samples).map(|sample| f64::from(sample) + 0.5) {
            let (block, within) = cell(floor, Spot::nearest(line.from + stride * place));
            let (_, delays) = *current.insert(
                current.filter(|(known, _)| *known == block).unwrap_or_else(|| (block, self.0.get(&block))),
            );
            if let Some(delay) = delays.map(|delays| delays[within]).filter(|&delay| delay > 0.0) {
                visit(place * spacing, f64::from(delay) * spacing);
            }
        }
    }
}
