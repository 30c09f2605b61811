//! What the walls of each layer need to know of the layers that adjoin it.

use crowdsmith_geometry::Segment;

use super::World;
use crate::walls::Joins;

/// In square metres, as a side of a segment is measured.
const ROUNDING: f64 = 1e-3;

impl World {
    /// One for each layer. `reach` is how far from a body a wall can matter, in metres.
    pub(super) fn joins(&self, reach: f64) -> Vec<Joins> {
        let mut all = vec![Joins::default(); self.layers.len()];
        for connector in &self.connectors {
            for (outer, inner) in connector.outer.iter().zip(&connector.inner) {
                all[usize::from(outer.layer)].openings.push((outer.segment, inner.layer));
                all[usize::from(inner.layer)].openings.push((inner.segment, outer.layer));
            }
        }
        for layer in 0..all.len() {
            let mut walls: Vec<Segment> = Vec::new();
            for &(opening, beyond) in &all[layer].openings {
                let (beyond, near) = (usize::from(beyond), opening.bounds().grown(reach));
                let theirs = self.layers[beyond].ground.walls().within(near).map(|wall| wall.segment);
                // A floor has a wall across the far end of a flight, which must not stand in the flight's own way.
                let is_beyond = |wall: &Segment| {
                    opening.side(wall.from).min(opening.side(wall.to)) < ROUNDING
                        && !all[layer].openings.iter().any(|(other, _)| overlap(other, wall))
                };
                walls.extend(
                    theirs
                        .filter(|wall| !all[beyond].is_opening(wall))
                        .filter_map(|wall| wall.clipped(near))
                        .filter(is_beyond),
                );
            }
            walls.sort_unstable_by_key(|wall| {
                [wall.from, wall.to].map(|end| end.to_array().map(f64::to_bits))
            });
            all[layer].walls = walls;
        }
        // A wall stops only those in front of it, so whoever is on a flight that shuts can still leave it.
        for mouth in self.connectors.iter().flat_map(|connector| &connector.outer) {
            if self.closures.get(&mouth.key).is_some_and(|closure| closure.is_shut) {
                all[usize::from(mouth.layer)].walls.push(mouth.segment);
            }
        }
        all
    }
}

/// Whether two segments lie along each other for some way.
fn overlap(one: &Segment, other: &Segment) -> bool {
    let ends = [other.from, other.to];
    let [from, to] = ends.map(|end| one.nearest_share(end) * one.length());
    ends.iter().all(|&end| one.side(end).abs() < ROUNDING) && (from - to).abs() > ROUNDING
}
