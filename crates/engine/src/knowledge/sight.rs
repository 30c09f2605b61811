//! Learning of a change by seeing it.

use std::sync::Arc;

use crowdsmith_geometry::{Point, Segment};
use crowdsmith_navigation::Key;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::{Fact, Knowledge};
use crate::people::People;
use crate::world::{Outline, World};

/// Even without `sight`, people notice what is within this many metres of their body: they bump into it.
const TOUCH: f64 = 0.4;

/// People wait for a way to open from within this share of their range of sight.
const WATCHING: f64 = 0.8;

const SMALLEST_CELL: f64 = 16.0;

/// Besides its nearest point, so many points along each of a thing's lines are tried for a line of sight.
const GLIMPSES: [f64; 3] = [0.02, 0.5, 0.98];
const MOST_LINES_GLIMPSED: usize = 4;

/// The changes that not everybody knows, by the places from which they might be seen.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Sights {
    sights: Vec<(Key, Fact, Arc<Outline>)>,
    range: f64,
    cell: f64,
    cells: FxHashMap<(u16, i32, i32), Vec<u32>>,
}

impl Sights {
    pub fn new(knowledge: &Knowledge, world: &World) -> Self {
        let range = knowledge.settings.sight.unwrap_or(0.0).max(world.largest_radius() + TOUCH);
        let mut sights = Self { range, cell: range.max(SMALLEST_CELL), ..Self::default() };
        for (&key, &fact) in knowledge.truth.iter().filter(|(key, _)| knowledge.is_contested(**key)) {
            let Some(closure) = world.closures.get(&key).filter(|closure| !closure.outline.bounds.is_empty())
            else {
                continue;
            };
            let bounds = closure.outline.bounds.grown(range);
            let ((_, left, bottom), (_, right, top)) =
                (sights.cell_at(0, bounds.min), sights.cell_at(0, bounds.max));
            for (column, row) in
                (left..=right).flat_map(|column| (bottom..=top).map(move |row| (column, row)))
            {
                sights
                    .cells
                    .entry((closure.layer, column, row))
                    .or_default()
                    .push(sights.sights.len() as u32);
            }
            sights.sights.push((key, fact, Arc::clone(&closure.outline)));
        }
        sights
    }

    pub fn is_empty(&self) -> bool {
        self.sights.is_empty()
    }

    pub fn keys(&self) -> impl Iterator<Item = Key> + '_ {
        self.sights.iter().map(|&(key, ..)| key)
    }

    /// Truncating towards zero makes the cells at the axes larger, which does no harm.
    fn cell_at(&self, floor: u16, point: Point) -> (u16, i32, i32) {
        (floor, (point.x / self.cell) as i32, (point.y / self.cell) as i32)
    }
}

impl Knowledge {
    /// Whether someone is near enough to a barrier or an exit to wait for it to open, as far as sight goes.
    pub(super) fn can_watch(&self, world: &World, key: Key, (layer, eye): (u16, Point)) -> bool {
        let Some((closure, sight)) = world.closures.get(&key).zip(self.settings.sight) else { return true };
        let line = Segment::new(eye, closure.outline.nearest(eye));
        closure.layer == layer
            && line.length() <= WATCHING * sight.max(self.sights.range) + closure.outline.half_width
            && world.is_in_sight(closure.layer, 0, line)
    }

    /// Lets one person learn whatever they can see from where they stand.
    pub(super) fn look_round(&mut self, rank: usize, people: &mut People, world: &World) {
        let (floor, eye) = (people.bodies.layer[rank], people.position(rank));
        let Some(nearby) = self.sights.cells.get(&self.sights.cell_at(floor, eye)) else { return };
        for (key, fact, outline) in nearby.iter().map(|&index| &self.sights.sights[index as usize]) {
            let range = self.sights.range + outline.half_width;
            if eye.clamp(outline.bounds.min, outline.bounds.max).distance_squared(eye) > range * range {
                continue;
            }
            // Seeing things as one believes them to be is no news, even if they changed and changed back.
            let belief = people.record(rank).belief;
            if self.beliefs.is_shut(belief, *key) == fact.is_shut {
                continue;
            }
            let lines = outline.lines.iter().step_by(outline.lines.len() / MOST_LINES_GLIMPSED + 1);
            let mut points = [outline.nearest(eye)]
                .into_iter()
                .chain(lines.flat_map(|line| GLIMPSES.map(|share| line.at(share))));
            let guess = people.walkers[rank].triangle;
            if points.any(|point| {
                point.distance(eye) <= range && world.is_in_sight(floor, guess, Segment::new(eye, point))
            }) {
                let record = people.record_mut(rank);
                (record.belief, record.settled) = (self.beliefs.with(belief, &[(*key, *fact)]), 0);
            }
        }
    }
}
