//! Learning of a change by seeing it.

use std::collections::BTreeMap;
use std::sync::Arc;

use crowdsmith_geometry::{Point, Segment};
use crowdsmith_navigation::Key;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::viewshed::Viewshed;
use super::{Fact, Knowledge};
use crate::people::People;
use crate::world::{Outline, World};

/// Even without `sight`, people notice what is within this many metres of their body: they bump into it.
const TOUCH: f64 = 0.4;

/// People wait for a way to open from within this share of their range of sight.
const WATCHING: f64 = 0.8;

const SMALLEST_CELL: f64 = 16.0;

/// The changes that not everybody knows, by the places from which they might be seen.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Sights {
    sights: Vec<(Key, Fact, Arc<Outline>)>,
    range: f64,
    cell: f64,
    cells: FxHashMap<(i32, i32), Vec<u32>>,
    #[serde(skip)]
    viewsheds: BTreeMap<Key, Arc<Viewshed>>,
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
            let ((left, bottom), (right, top)) = (sights.cell_at(bounds.min), sights.cell_at(bounds.max));
            for (column, row) in
                (left..=right).flat_map(|column| (bottom..=top).map(move |row| (column, row)))
            {
                sights.cells.entry((column, row)).or_default().push(sights.sights.len() as u32);
            }
            sights.sights.push((key, fact, Arc::clone(&closure.outline)));
        }
        sights.find_viewsheds(world, &knowledge.sights.viewsheds);
        sights
    }

    /// Keeps those of `earlier` that still hold.
    pub fn find_viewsheds(&mut self, world: &World, earlier: &BTreeMap<Key, Arc<Viewshed>>) {
        let viewshed = |key: Key| {
            let closure = world.closures.get(&key)?;
            let fresh = Viewshed::new(world, closure, self.range + closure.outline.half_width);
            Some((
                key,
                earlier
                    .get(&key)
                    .filter(|kept| kept.is_like(&fresh))
                    .cloned()
                    .unwrap_or_else(|| Arc::new(fresh)),
            ))
        };
        self.viewsheds = self.keys().filter_map(viewshed).collect();
    }

    pub fn is_empty(&self) -> bool {
        self.sights.is_empty()
    }

    pub fn keys(&self) -> impl Iterator<Item = Key> + '_ {
        self.sights.iter().map(|&(key, ..)| key)
    }

    /// Truncating towards zero makes the cells at the axes larger, which does no harm.
    fn cell_at(&self, point: Point) -> (i32, i32) {
        ((point.x / self.cell) as i32, (point.y / self.cell) as i32)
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
        let (layer, eye) = (people.bodies.layer[rank], people.position(rank));
        let Some(nearby) = self.sights.cells.get(&self.sights.cell_at(eye)) else { return };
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
            let viewshed = self.sights.viewsheds.get(key).filter(|_| world.closures.contains_key(key));
            let Some(viewshed) = viewshed else { continue };
            let to_nearest = Segment::new(eye, outline.nearest(eye));
            let sees_nearest = viewshed.layers[0] == layer
                && to_nearest.length() <= range
                && world.is_in_sight(layer, people.walkers[rank].triangle, to_nearest);
            if sees_nearest || viewshed.contains(layer, eye) {
                let record = people.record_mut(rank);
                (record.belief, record.settled) = (self.beliefs.with(belief, &[(*key, *fact)]), 0);
            }
        }
    }
}
