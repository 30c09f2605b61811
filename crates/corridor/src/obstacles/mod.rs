//! Obstacles that come and go. Only the walls that they touch change, and only the cells beside those.

mod outline;

use crowdsmith_geometry::{Bounds, Point, Polygon, Spot, union};

pub(crate) use self::outline::Obstacles;
use self::outline::{Edge, Obstacle, WELD};
use crate::CorridorMap;
use crate::boundary::sequel;
use crate::map::{is_place, rounded};
use crate::site::{Kind, NOWHERE, Site};
use crate::tree::box_at;

/// Names an obstacle that was inserted into a map, and into its later clones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ObstacleId(u32);

/// The sites that one update takes away and adds.
#[derive(Default)]
struct Change {
    gone: Vec<u32>,
    added: Vec<u32>,
}

impl CorridorMap {
    /// Puts an obstacle on a layer. It may have any shape, and overlap walls, joins and other obstacles.
    ///
    /// Gives nothing, and changes nothing, if there is no such layer or the polygon has no area.
    pub fn insert(&mut self, layer: u32, polygon: &Polygon) -> Option<ObstacleId> {
        if layer >= self.tree.layer_count() || !polygon.points().all(is_place) {
            return None;
        }
        let clean = union([&polygon.map(|point| rounded(point - self.origin))]);
        let welded = |point| self.obstacles.corner_at(layer, point).unwrap_or(point);
        let polygons: Vec<_> = clean.iter().map(|polygon| polygon.map(welded)).collect();
        let bounds = Bounds::around(polygons.iter().flat_map(Polygon::points));
        let id = self.obstacles.next_id;
        self.obstacles.next_id = id.checked_add(1).filter(|_| !bounds.is_empty())?;
        let mut edges = Vec::new();
        for side in polygons.iter().flat_map(Polygon::edges).filter(|side| side.from != side.to) {
            let edge = Edge {
                kind: Kind::Wall,
                layer,
                segment: side.reversed(),
                is_ground: false,
                parts: Vec::new(),
            };
            let number = self.obstacles.edges.add(edge);
            self.obstacles.edge_tree.insert(layer, side.bounds(), number);
            edges.push(number);
        }
        self.obstacles.tree.insert(layer, bounds, id);
        self.obstacles.standing.insert(id, Obstacle { layer, polygons, bounds, edges });
        self.repair(layer, bounds, Change::default());
        Some(ObstacleId(id))
    }

    /// Takes an inserted obstacle away, and says whether it was there.
    pub fn remove(&mut self, ObstacleId(id): ObstacleId) -> bool {
        let Some(Obstacle { layer, bounds, edges, .. }) = self.obstacles.standing.remove(&id) else {
            return false;
        };
        self.obstacles.tree.remove(layer, bounds, id);
        let mut change = Change::default();
        for number in edges {
            let edge = &mut self.obstacles.edges[number];
            change.gone.append(&mut edge.parts);
            self.obstacles.edge_tree.remove(layer, edge.segment.bounds(), number);
            self.obstacles.edges.release(number);
        }
        self.repair(layer, bounds, change);
        true
    }

    fn repair(&mut self, layer: u32, bounds: Bounds, mut change: Change) {
        let mut crossings = Vec::new();
        for edge in self.edges_near(layer, bounds.grown(2.0 * WELD)) {
            self.recut(edge, &mut crossings, &mut change);
        }
        self.update_tree(&change);
        let corners = self.relink(&change);
        self.update_tree(&corners);
        change.gone.extend(corners.gone);
        change.added.extend(corners.added);
        change.gone.sort_unstable();

        // A cell changes only if it bordered on one that is gone, or borders on a new one.
        self.work_out_cells(&change.added);
        let changed = change.gone.iter().chain(&change.added);
        let mut beside: Vec<_> = changed.flat_map(|&id| self.cell(id)).map(|piece| piece.rival).collect();
        beside.sort_unstable();
        beside.dedup();
        change.added.sort_unstable();
        let is_kept = |id: &u32| change.gone.binary_search(id).is_err() && !self.cell(*id).is_empty();
        beside.retain(|id| is_kept(id) && change.added.binary_search(id).is_err());
        self.work_out_cells(&beside);
        for id in change.gone {
            self.cells[id as usize] = Box::default();
            self.sites.release(id);
        }
    }

    /// The edges of a layer that meet the bounds, and the far sides of those that are joins.
    fn edges_near(&self, layer: u32, bounds: Bounds) -> Vec<u32> {
        let Obstacles { edges, edge_tree, .. } = &self.obstacles;
        let mut near = edge_tree.meeting(layer, bounds);
        for id in near.clone() {
            if let Kind::Opening { beyond } = edges[id].kind {
                let twins = edge_tree.meeting(beyond, edges[id].segment.bounds()).into_iter();
                near.extend(twins.filter(|&twin| edges[twin].segment == edges[id].segment.reversed()));
            }
        }
        near
    }

    /// Brings an edge's sites up to date, keeping those that are as they were.
    fn recut(&mut self, edge: u32, crossings: &mut Vec<Point>, change: &mut Change) {
        let layer = self.obstacles.edges[edge].layer;
        let mut old = std::mem::take(&mut self.obstacles.edges[edge].parts);
        for (kind, segment) in self.parts_of(edge, crossings) {
            let same =
                old.iter().position(|&id| self.sites[id].kind == kind && self.sites[id].segment == segment);
            let id = same.map(|index| old.swap_remove(index)).unwrap_or_else(|| {
                let id = self.sites.add(Site::edge(kind, layer, segment));
                change.added.push(id);
                id
            });
            self.obstacles.edges[edge].parts.push(id);
        }
        change.gone.append(&mut old);
    }

    fn update_tree(&mut self, change: &Change) {
        for &id in &change.gone {
            self.tree.remove(self.sites[id].layer, self.sites[id].segment.bounds(), id);
        }
        for &id in &change.added {
            self.tree.insert(self.sites[id].layer, self.sites[id].segment.bounds(), id);
        }
    }

    /// Links anew the walls that end where an edge came or went, and gives the corners that this changes.
    fn relink(&mut self, edges: &Change) -> Change {
        let mut walls = Vec::new();
        for site in edges.gone.iter().chain(&edges.added).map(|&id| &self.sites[id]) {
            for point in [site.segment.from, site.segment.to] {
                walls.extend(self.walls_ending_at(Spot::new(site.layer, point)));
            }
        }
        walls.sort_unstable();
        walls.dedup();
        let mut corners = Change::default();
        for &wall in walls.iter().chain(&edges.gone) {
            let after = |&id: &u32| {
                Some(self.sites[id].next).filter(|&id| id != NOWHERE && self.sites[id].is_corner())
            };
            corners.gone.extend(std::iter::successors(after(&wall), after));
        }
        for wall in walls {
            let starting_at = |spot: Spot| {
                let mut near = self.tree.meeting(spot.layer, box_at(spot.point));
                near.retain(|&id| !self.sites[id].is_corner() && self.sites[id].segment.from == spot.point);
                near
            };
            let sequel = sequel(self, &self.sites[wall], starting_at);
            corners.added.extend(self.link(wall, sequel));
        }
        corners
    }

    /// Includes those on the layers that are joined there.
    fn walls_ending_at(&self, spot: Spot) -> Vec<u32> {
        let (mut layers, mut searched, mut walls) = (vec![spot.layer], 0, Vec::new());
        while let Some(&layer) = layers.get(searched) {
            searched += 1;
            let near = self.tree.meeting(layer, box_at(spot.point)).into_iter();
            walls.extend(
                near.filter(|&id| {
                    self.sites[id].kind == Kind::Wall && self.sites[id].segment.to == spot.point
                }),
            );
            for portal in self.portals.leaving(layer) {
                if portal.segment.distance(spot.point) <= WELD && !layers.contains(&portal.beyond) {
                    layers.push(portal.beyond);
                }
            }
        }
        walls
    }
}
