//! The places from which a barrier, an exit or a way to another floor can be seen.

use std::sync::{Arc, OnceLock};

use crowdsmith_corridor::{CorridorMap, Visibility};
use crowdsmith_geometry::{Bounds, Join, Layers, Point, Polygon, Spot};

use crate::world::{Closure, Mouth, World};

/// So many points along each of a thing's lines are tried for a line of sight.
const GLIMPSES: [f64; 3] = [0.02, 0.5, 0.98];
const MOST_LINES_GLIMPSED: usize = 4;

/// A few visibility polygons, which are worked out when somebody first comes near.
#[derive(Debug)]
pub(super) struct Viewshed {
    /// The layer of the thing, then those that lead on from it within range.
    pub layers: Vec<u16>,
    /// The ground of those layers, and their joins by place in the list.
    ground: Layers,
    glimpses: Vec<Point>,
    range: f64,
    polygons: OnceLock<Vec<Visibility>>,
}

impl Viewshed {
    pub fn new(world: &World, closure: &Closure, range: f64) -> Self {
        let in_range = closure.outline.bounds.grown(range);
        let (mut layers, mut joins) = (vec![closure.layer], Vec::new());
        let mouths = world
            .connectors
            .iter()
            .flat_map(|connector| connector.outer.iter().map(|mouth| (mouth, connector.layer())));
        let mut untaken: Vec<_> =
            mouths.filter(|(mouth, _)| mouth.segment.bounds().intersects(&in_range)).collect();
        // Sight runs along one flight and no further, since the floor of a stairwell hides the next.
        let own_flight = world.connector(closure.layer).is_some();
        for is_second_round in [false, true].into_iter().take(if own_flight { 1 } else { 2 }) {
            let known = layers.clone();
            let leads_on = |(mouth, flight): &mut (&Mouth, u16)| {
                known.contains(flight) || (!is_second_round && known.contains(&mouth.layer))
            };
            for (mouth, flight) in untaken.extract_if(.., leads_on) {
                let place = [mouth.layer, flight].map(|layer| {
                    layers.iter().position(|&other| other == layer).unwrap_or_else(|| {
                        layers.push(layer);
                        layers.len() - 1
                    }) as u32
                });
                joins.push(Join { layers: place, segment: mouth.segment });
            }
        }
        let polygons = layers
            .iter()
            .map(|&layer| Arc::clone(world.layers[usize::from(layer)].ground.polygons()))
            .collect();
        let lines =
            closure.outline.lines.iter().step_by(closure.outline.lines.len() / MOST_LINES_GLIMPSED + 1);
        let glimpses = lines.flat_map(|line| GLIMPSES.map(|share| line.at(share))).collect();
        Self { layers, ground: Layers { polygons, joins }, glimpses, range, polygons: OnceLock::new() }
    }

    /// Whether the two would come out the same.
    pub fn is_like(&self, other: &Self) -> bool {
        let mut grounds = self.ground.polygons.iter().zip(&other.ground.polygons);
        (&self.layers, &self.glimpses, self.range) == (&other.layers, &other.glimpses, other.range)
            && grounds.all(|(one, other)| Arc::ptr_eq(one, other))
    }

    pub fn contains(&self, layer: u16, eye: Point) -> bool {
        let Some(place) = self.layers.iter().position(|&other| other == layer) else { return false };
        self.polygons
            .get_or_init(|| self.survey())
            .iter()
            .any(|seen| seen.contains(Spot::new(place as u32, eye)))
    }

    fn survey(&self) -> Vec<Visibility> {
        let in_range = Bounds::around(self.glimpses.iter().copied()).grown(self.range);
        let is_near = |ring: &&Vec<Point>| Bounds::around(ring.iter().copied()).intersects(&in_range);
        let nearby = |pieces: &Arc<[Polygon]>| {
            let pieces = pieces
                .iter()
                .map(|piece| Polygon { rings: piece.rings.iter().filter(is_near).cloned().collect() });
            pieces.filter(|piece| !piece.rings.is_empty()).collect()
        };
        let polygons = self.ground.polygons.iter().map(nearby).collect();
        let map = CorridorMap::new(&Layers { polygons, joins: self.ground.joins.clone() });
        self.glimpses.iter().map(|&point| map.visibility(Spot::new(0, point), Some(self.range))).collect()
    }
}
