//! Where people are held up, and how much a way through there costs.

use crowdsmith_geometry::{Point, Segment};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::people::People;
use crate::walker::Gait;

/// People who get on at less than this share of their free speed are in a jam.
const JAMMED_PACE: f32 = 0.6;

/// A standstill counts as this pace, so that one stuck cell does not outweigh any detour.
const SLOWEST_PACE: f32 = 0.03;

/// It takes this many people on a square metre to make a jam.
const FEWEST_IN_A_JAM: u32 = 2;

/// A way is sampled this often, in metres, but only in the blocks that hold a jam.
const SAMPLE_SPACING: f64 = 0.5;
const BLOCK_SIDE: f64 = 8.0;

type Cell = (u16, i32, i32);

fn cell(floor: u16, point: Point, side: f64) -> Cell {
    let cell = (point / side).floor();
    (floor, cell.x as i32, cell.y as i32)
}

/// The delay on each square metre, as the extra metres one could walk in the time that a metre takes there.
#[derive(Clone, Debug, Default)]
pub(crate) struct Jams {
    delays: FxHashMap<Cell, f32>,
    /// The blocks within half a block of a jam.
    blocks: FxHashSet<Cell>,
}

impl Jams {
    pub fn survey(people: &People) -> Self {
        let mut paces = FxHashMap::<Cell, (u32, f32)>::default();
        for (rank, walker) in
            people.walkers.iter().enumerate().filter(|(_, walker)| walker.gait == Gait::Routed)
        {
            let pace = people.bodies.velocity(rank).dot(people.bodies.intent(rank)) / walker.free_speed;
            if pace < JAMMED_PACE {
                let (count, sum) =
                    paces.entry(cell(people.bodies.floor[rank], people.position(rank), 1.0)).or_default();
                (*count, *sum) = (*count + 1, *sum + pace);
            }
        }
        paces.retain(|_, (count, _)| *count >= FEWEST_IN_A_JAM);
        let blocks_near = |&(floor, x, y): &Cell| {
            let centre = Point::new(f64::from(x), f64::from(y)) + 0.5;
            [(-1.0, -1.0), (1.0, -1.0), (-1.0, 1.0), (1.0, 1.0)]
                .map(|side| cell(floor, centre + Point::from(side) * (BLOCK_SIDE / 2.0), BLOCK_SIDE))
        };
        let delay = |(&cell, &(count, sum)): (&Cell, &(u32, f32))| {
            (cell, 1.0 / (sum / count as f32).max(SLOWEST_PACE) - 1.0)
        };
        Self {
            delays: paces.iter().map(delay).collect(),
            blocks: paces.keys().flat_map(blocks_near).collect(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.delays.is_empty()
    }

    /// Calls `visit` with the distance along a line and the delay of each jammed sample, in order.
    pub fn along(&self, floor: u16, line: Segment, mut visit: impl FnMut(f64, f64)) {
        let length = line.length();
        let stretches = (length / (BLOCK_SIDE - 1.0)).ceil();
        let samples = (length / stretches / SAMPLE_SPACING).ceil();
        for stretch in (0..stretches as u32).map(f64::from) {
            if !self.blocks.contains(&cell(floor, line.at((stretch + 0.5) / stretches), BLOCK_SIDE)) {
                continue;
            }
            for share in
                (0..samples as u32).map(|sample| (stretch + (f64::from(sample) + 0.5) / samples) / stretches)
            {
                if let Some(&delay) = self.delays.get(&cell(floor, line.at(share), 1.0)) {
                    visit(share * length, f64::from(delay) * length / (stretches * samples));
                }
            }
        }
    }
}
