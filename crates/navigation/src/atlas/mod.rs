//! The route maps of all layers for one errand. Where the best way leaves a layer, it ends at a portal.

mod build;
mod passage;

use std::sync::Arc;

use crowdsmith_geometry::{Mesh, Point};
use rustc_hash::FxHashMap;

use crate::{Costs, Feature, Goal, Key, RouteMap, Way};
pub use build::AtlasBuilder;
pub use passage::{Passage, Portal};

/// What one layer's map is made from.
#[derive(Clone, Debug)]
pub struct Sheet {
    /// The layer's mesh.
    pub mesh: Arc<Mesh<Feature>>,
    /// The errand's goals that are on it.
    pub goals: Vec<Goal>,
    /// What decides the best way on it.
    pub costs: Costs,
}

/// Where a way carries on after a portal.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Onward {
    /// The next layer on which there is walking to do.
    pub layer: u16,
    /// Where that walk starts.
    pub point: Point,
    /// What the portal adds to the cost of the ground: a ride in a lift, or the labour of stairs.
    pub surcharge: f64,
}

/// The part of a whole way that is on one layer.
#[derive(Clone, Copy, Debug)]
pub struct Section<'a> {
    /// The layer.
    pub layer: u16,
    /// `None` if it starts inside its goal.
    pub way: Option<Way<'a>>,
    /// The portal or the goal at which it ends.
    pub goal: Key,
}

/// The way to the cheapest of some goals from everywhere on every layer.
#[derive(Clone, Debug)]
pub struct Atlas {
    maps: Vec<RouteMap>,
    onward: FxHashMap<Key, Onward>,
}

impl Atlas {
    /// Builds an atlas in one go. [`AtlasBuilder`] does it in instalments.
    pub fn new(sheets: Vec<Sheet>, passages: Vec<Passage>) -> Self {
        AtlasBuilder::new(sheets, passages).finish()
    }

    /// One layer's map.
    #[inline]
    pub fn map(&self, layer: u16) -> Option<&RouteMap> {
        self.maps.get(usize::from(layer))
    }

    /// What follows a goal of one of its maps, or `None` if the errand ends there.
    pub fn onward(&self, goal: Key) -> Option<Onward> {
        self.onward.get(&goal).copied()
    }

    /// The way from a point as far as the end of its layer. `guess` is a triangle nearby, or any number.
    #[inline]
    pub fn section(&self, layer: u16, guess: u32, point: Point) -> Option<Section<'_>> {
        let map = self.map(layer)?;
        let triangle = map.mesh().locate_from(guess, point)?;
        let way = map.way(triangle, point);
        Some(Section { layer, way, goal: way.map(|way| way.goal()).or_else(|| map.goal_at(triangle))? })
    }

    /// The whole way from a point, layer by layer. Empty if there is none.
    pub fn sections(&self, layer: u16, guess: u32, point: Point) -> impl Iterator<Item = Section<'_>> {
        let mut next = Some((layer, guess, point));
        let sections = std::iter::from_fn(move || {
            let (layer, guess, point) = next?;
            let section = self.section(layer, guess, point)?;
            next = self.onward(section.goal).map(|onward| (onward.layer, u32::MAX, onward.point));
            Some(section)
        });
        sections.take(self.onward.len() + 1)
    }

    /// The memory that it takes, in bytes, without its meshes.
    pub fn bytes(&self) -> usize {
        self.maps.iter().map(RouteMap::bytes).sum()
    }
}
