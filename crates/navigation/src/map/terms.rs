//! A map's goals and costs, worked out for each label set of its mesh.

use std::sync::Arc;

use crowdsmith_geometry::{Edge, Mesh};
use rustc_hash::FxHashMap;

use super::Goal;
use crate::costs::Zone;
use crate::{Costs, Feature, Key};

#[derive(Clone, Copy, Debug)]
enum Cover {
    Shut,
    Goal(Key),
    Zone(u32),
}

#[derive(Clone, Debug)]
pub(super) struct Terms {
    pub mesh: Arc<Mesh<Feature>>,
    covers: Vec<Cover>,
    zones: Vec<Zone>,
    tolls: FxHashMap<Edge, f64>,
}

impl Terms {
    pub fn new(mesh: &Arc<Mesh<Feature>>, goals: &[Goal], costs: &Costs) -> Self {
        let goals: FxHashMap<Key, usize> =
            goals.iter().enumerate().map(|(rank, goal)| (goal.key, rank)).collect();
        let mut zones = Vec::new();
        let cover = |features: &Arc<[Feature]>| {
            let goal = features
                .iter()
                .filter_map(|feature| goals.get_key_value(&feature.area()?))
                .min_by_key(|(_, rank)| **rank);
            if costs.blocks(features) {
                return Cover::Shut;
            }
            if let Some((&key, _)) = goal {
                return Cover::Goal(key);
            }
            let zone = costs.zone(features);
            let number = zones.iter().position(|known| *known == zone).unwrap_or_else(|| {
                zones.push(zone);
                zones.len() - 1
            });
            Cover::Zone(number as u32)
        };
        let covers = mesh.label_sets().iter().map(cover).collect();
        Self { mesh: Arc::clone(mesh), covers, zones, tolls: costs.tolls.iter().copied().collect() }
    }

    #[inline]
    fn cover(&self, triangle: u32) -> Cover {
        self.covers[self.mesh.triangle(triangle).cover as usize]
    }

    #[inline]
    pub fn goal(&self, triangle: u32) -> Option<Key> {
        match self.cover(triangle) {
            Cover::Goal(key) => Some(key),
            _ => None,
        }
    }

    /// Equal for triangles of equal cost, and `None` for goals and shut ground, which the search never enters.
    #[inline]
    pub fn zone_number(&self, triangle: u32) -> Option<u32> {
        match self.cover(triangle) {
            Cover::Zone(number) => Some(number),
            _ => None,
        }
    }

    #[inline]
    pub fn zone(&self, triangle: u32) -> Option<&Zone> {
        self.zone_number(triangle).map(|number| &self.zones[number as usize])
    }

    /// The edge's twin, if a body can step over it.
    #[inline]
    pub fn across(&self, edge: Edge) -> Option<Edge> {
        let twin = self.mesh.twin(edge)?;
        let seams = self.mesh.triangle(edge.triangle()).seams[edge.side()];
        let is_shut = |cover: Cover| matches!(cover, Cover::Shut);
        (!is_shut(self.covers[seams as usize]) && !is_shut(self.cover(twin.triangle()))).then_some(twin)
    }

    /// Whether a metre costs the same everywhere.
    pub fn is_uniform(&self) -> bool {
        self.zones.len() < 2
    }

    pub fn has_tolls(&self) -> bool {
        !self.tolls.is_empty()
    }

    /// What it costs to leave the edge's triangle by it.
    #[inline]
    pub fn toll(&self, edge: Edge) -> f64 {
        if self.has_tolls() { self.tolls.get(&edge).copied().unwrap_or(0.0) } else { 0.0 }
    }
}
