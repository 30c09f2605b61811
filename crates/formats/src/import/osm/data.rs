//! The elements of a map, whichever kind of file they came from. Places are (longitude, latitude) in degrees.

use std::collections::BTreeMap;

use crowdsmith_geometry::{Bounds, Point};
use rustc_hash::FxHashMap;

use super::tags::Tags;
use crate::import::{BoundingBox, Refusal};

/// How many nodes, ways, relations and references to them a file may hold.
const MOST_ITEMS: usize = 40_000_000;

pub(super) type Id = i64;

#[derive(Debug, Default)]
pub(super) struct Way {
    pub nodes: Vec<Id>,
    pub tags: Tags,
}

/// A way that is part of a multipolygon.
#[derive(Debug)]
pub(super) struct Member {
    pub way: Id,
    pub inner: bool,
    /// The way's nodes, if the relation spells them out.
    pub nodes: Vec<Id>,
}

#[derive(Debug, Default)]
pub(super) struct Relation {
    pub members: Vec<Member>,
    pub tags: Tags,
}

#[derive(Debug, Default)]
pub(super) struct MapData {
    /// What the file says that it covers.
    pub bounds: Option<Bounds>,
    pub nodes: FxHashMap<Id, Point>,
    /// The tags of nodes that may be openings in a barrier.
    pub node_tags: FxHashMap<Id, Tags>,
    /// Ordered by id, so that the order of the file does not matter.
    pub ways: BTreeMap<Id, Way>,
    pub multipolygons: BTreeMap<Id, Relation>,
    items: usize,
}

impl MapData {
    /// Bounds that make no sense are ignored, and several are taken together.
    pub(super) fn add_bounds(&mut self, west: f64, south: f64, east: f64, north: f64) {
        if let Ok(BoundingBox { degrees }) = BoundingBox::new(west, south, east, north) {
            let exact = Bounds { min: in_nanodegrees(degrees.min), max: in_nanodegrees(degrees.max) };
            self.bounds = Some(self.bounds.unwrap_or(Bounds::EMPTY).union(exact));
        }
    }

    pub(super) fn add_node(&mut self, id: Id, place: Point) -> Result<(), String> {
        if !(place.x.abs() <= 180.0 && place.y.abs() <= 90.0) {
            return Err(format!("node {id} is not on Earth: longitude {}, latitude {}", place.x, place.y));
        }
        self.nodes.insert(id, in_nanodegrees(place));
        Ok(())
    }

    pub(super) fn tag_node(&mut self, id: Id, tags: Tags) {
        if tags.has("barrier") || tags.has("entrance") {
            self.node_tags.insert(id, tags);
        }
    }

    /// Overpass may list a way twice, once without its tags or its nodes.
    pub(super) fn add_way(&mut self, id: Id, way: Way) {
        let known = self.ways.entry(id).or_default();
        if !way.nodes.is_empty() {
            known.nodes = way.nodes;
        }
        if !way.tags.is_empty() {
            known.tags = way.tags;
        }
    }

    pub(super) fn add_relation(&mut self, id: Id, mut relation: Relation) {
        if relation.tags.get("type") == "multipolygon" && !relation.members.is_empty() {
            relation.members.sort_by_key(|member| member.way);
            relation.members.dedup_by_key(|member| member.way);
            self.multipolygons.insert(id, relation);
        }
    }

    /// Counts items that are about to be added, since a compressed file's size says little about them.
    pub(super) fn make_room(&mut self, items: usize) -> Result<(), Refusal> {
        self.items += items;
        if self.items > MOST_ITEMS {
            return Err(Refusal::new(format!(
                "the map has more than {} million elements and references; cut it first, as with `osmium extract`",
                MOST_ITEMS / 1_000_000
            )));
        }
        Ok(())
    }

    pub(super) fn nodes_of<'a>(&'a self, member: &'a Member) -> &'a [Id] {
        match self.ways.get(&member.way) {
            Some(way) if member.nodes.is_empty() => &way.nodes,
            _ => &member.nodes,
        }
    }
}

/// Rounds as PBF does, so that both kinds of file give the same bits.
fn in_nanodegrees(place: Point) -> Point {
    (place * 1e9).round() / 1e9
}
