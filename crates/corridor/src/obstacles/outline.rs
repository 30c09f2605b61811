//! Which parts of the ground's and the obstacles' edges are walls, once all of them are laid over each other.

use std::collections::BTreeMap;

use crowdsmith_geometry::{Bounds, Point, Polygon, Segment};

use crate::CorridorMap;
use crate::site::{Kind, Site};
use crate::slab::Slab;
use crate::tree::{Trees, box_at};

/// Corners and edges nearer than this, in metres, meet. Each was rounded to micrometres by itself.
pub(super) const WELD: f64 = 3e-6;

/// An edge of the ground or of an obstacle, with the solid on its right.
#[derive(Clone, Debug)]
pub(super) struct Edge {
    pub kind: Kind,
    pub layer: u32,
    pub segment: Segment,
    pub is_ground: bool,
    /// The sites that are left of it.
    pub parts: Vec<u32>,
}

#[derive(Clone, Debug)]
pub(super) struct Obstacle {
    pub layer: u32,
    pub polygons: Vec<Polygon>,
    pub bounds: Bounds,
    pub edges: Vec<u32>,
}

/// The ground as it was given, and the obstacles that stand on it now.
#[derive(Clone, Debug)]
pub(crate) struct Obstacles {
    pub(super) edges: Slab<Edge>,
    pub(super) edge_tree: Trees,
    pub(super) standing: BTreeMap<u32, Obstacle>,
    pub(super) tree: Trees,
    pub(super) next_id: u32,
}

impl Obstacles {
    pub fn new(layer_count: usize, ground: &[Site]) -> Self {
        let edges = (0..).zip(ground).map(|(id, &Site { kind, layer, segment, .. })| Edge {
            kind,
            layer,
            segment,
            is_ground: true,
            parts: vec![id],
        });
        let boxes = (0..).zip(ground).map(|(id, site)| (site.layer, site.segment.bounds(), id));
        Self {
            edges: Slab::new(edges.collect()),
            edge_tree: Trees::new(layer_count, boxes),
            standing: BTreeMap::new(),
            tree: Trees::new(layer_count, []),
            next_id: 0,
        }
    }

    /// The corner of an edge that a point meets, if any.
    pub(super) fn corner_at(&self, layer: u32, point: Point) -> Option<Point> {
        let near = self.edge_tree.meeting(layer, box_at(point).grown(WELD));
        nearest_meeting(point, near.into_iter().map(|id| self.edges[id].segment.from))
    }

    fn covers(&self, layer: u32, point: Point) -> bool {
        let contains = &mut |id| self.standing[&id].polygons.iter().any(|polygon| polygon.contains(point));
        self.tree.any(layer, &|bounds| bounds.contains(point), contains)
    }

    fn is_ground(&self, layer: u32, point: Point) -> bool {
        let ray = Bounds { min: point, max: Point::new(f64::INFINITY, point.y) };
        let crossed = self.edge_tree.meeting(layer, ray).into_iter().filter(|&id| {
            let Edge { segment, is_ground, .. } = &self.edges[id];
            let rises = segment.to.y > point.y;
            *is_ground && (segment.from.y > point.y) != rises && (segment.side(point) > 0.0) == rises
        });
        crossed.count() % 2 == 1
    }

    /// The other edges that may cut an edge. A join is cut by the obstacles of both its layers.
    fn cutters(&self, id: u32) -> Vec<u32> {
        let edge = &self.edges[id];
        let bounds = edge.segment.bounds().grown(WELD);
        let mut found = self.edge_tree.meeting(edge.layer, bounds);
        if let Kind::Opening { beyond } = edge.kind {
            found.extend(self.edge_tree.meeting(beyond, bounds));
        }
        found.retain(|&other| other != id && !(edge.is_ground && self.edges[other].is_ground));
        found
    }

    /// What a part of an edge that nothing crosses has become, if it still bounds the ground.
    fn kind_of(&self, id: u32, part: Segment, cutters: &[u32]) -> Option<Kind> {
        let edge = &self.edges[id];
        // Look just beside the edge, or beside all those that run along it.
        let mut step = 1e-9;
        for (other_id, other) in cutters.iter().map(|&other| (other, &self.edges[other])) {
            if other.segment.distance(part.from).max(other.segment.distance(part.to)) <= WELD {
                if other_id < id && other.layer == edge.layer && other.segment.span().dot(part.span()) > 0.0 {
                    return None;
                }
                step = 2.0 * WELD;
            }
        }
        let middle = edge.segment.nearest(part.at(0.5));
        let aside = edge.segment.span().normalize().perp() * step;
        let is_free = !self.covers(edge.layer, middle + aside)
            && (edge.is_ground || self.is_ground(edge.layer, middle + aside));
        is_free.then(|| match edge.kind {
            Kind::Opening { beyond } if self.covers(beyond, middle - aside) => Kind::Wall,
            kind => kind,
        })
    }
}

impl CorridorMap {
    /// The walls and openings that are left of an edge. `crossings` holds the points made in this update.
    pub(super) fn parts_of(&self, id: u32, crossings: &mut Vec<Point>) -> Vec<(Kind, Segment)> {
        let Edge { layer, segment, .. } = self.obstacles.edges[id];
        let cutters = self.obstacles.cutters(id);
        let mut cuts = Vec::new();
        for other in cutters.iter().map(|&other| self.obstacles.edges[other].segment) {
            let ends_on = |one: Segment, other: Segment| {
                [one.from, one.to].into_iter().filter(move |&end| other.distance(end) <= WELD)
            };
            cuts.extend(ends_on(other, segment));
            if ends_on(other, segment).chain(ends_on(segment, other)).next().is_none() {
                cuts.extend(crossing(segment, other).map(|point| self.welded(layer, point, crossings)));
            }
        }
        cuts.retain(|cut| cut.distance(segment.from).min(cut.distance(segment.to)) > WELD);
        cuts.sort_by(|one, other| segment.nearest_share(*one).total_cmp(&segment.nearest_share(*other)));
        cuts.dedup();
        let points: Vec<_> = [segment.from].into_iter().chain(cuts).chain([segment.to]).collect();
        let mut parts: Vec<(Kind, Segment)> = Vec::new();
        for part in points.windows(2).map(|pair| Segment::new(pair[0], pair[1])) {
            parts.extend(self.obstacles.kind_of(id, part, &cutters).map(|kind| (kind, part)));
        }
        parts
    }

    /// The one point that stands for all crossings at a place, so that the walls there share it exactly.
    fn welded(&self, layer: u32, point: Point, crossings: &mut Vec<Point>) -> Point {
        let sites = self.tree.meeting(layer, box_at(point).grown(WELD));
        let corners =
            sites.into_iter().map(|id| self.sites[id].segment).flat_map(|edge| [edge.from, edge.to]);
        let known = self.obstacles.corner_at(layer, point);
        known.or_else(|| nearest_meeting(point, corners.chain(crossings.iter().copied()))).unwrap_or_else(
            || {
                crossings.push(point);
                point
            },
        )
    }
}

fn nearest_meeting(point: Point, others: impl Iterator<Item = Point>) -> Option<Point> {
    let meeting = others.filter(|other| other.distance_squared(point) <= WELD * WELD);
    meeting.min_by(|one, other| one.distance_squared(point).total_cmp(&other.distance_squared(point)))
}

fn crossing(one: Segment, other: Segment) -> Option<Point> {
    one.crossing_share(&other).map(|share| one.at(share))
}
