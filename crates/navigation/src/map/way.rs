//! Reading the way from one point out of a route map.

use crowdsmith_geometry::{Edge, Mesh, Point, Segment};

use super::fan::{corner_beyond, spoke};
use super::{NONE, NodeKind, RouteMap, Via};
use crate::{Feature, Key};

/// Windows are stored in single precision, so neighbours are widened to leave no crack between them.
const SPAN_SLACK: f64 = 1e-6;

/// The best way from one point to a goal, for a point-sized walker who keeps to gaps wide enough for the body.
#[derive(Clone, Copy, Debug)]
pub struct Way<'a> {
    pub(super) map: &'a RouteMap,
    start: Point,
    via: Via,
    /// Its length in metres, weighted by the costs of the ground, with tolls.
    pub cost: f64,
}

/// One straight stretch of a way.
#[derive(Clone, Copy, Debug)]
pub struct Leg<'a> {
    pub(super) map: &'a RouteMap,
    pub(super) via: Via,
    /// Where it runs.
    pub line: Segment,
}

impl RouteMap {
    /// The way from a point in a triangle, or `None` if there is none or the point is in a goal.
    #[inline]
    pub fn way(&self, triangle: u32, start: Point) -> Option<Way<'_>> {
        let zone = self.terms.zone(triangle)?;
        let mut best = (f64::INFINITY, Via::Window(NONE));
        let mut number = self.last_windows[triangle as usize];
        while let Some(window) = self.windows.get(number as usize) {
            let (node, entry) = (&self.nodes[window.node as usize], self.mesh().segment(window.entry));
            let ray = node.ray(start);
            let (part, whole) = ((start - entry.from).perp_dot(ray), entry.span().perp_dot(ray));
            let [low, high] = window.span.map(f64::from);
            if part >= (low - SPAN_SLACK) * whole && part <= (high + SPAN_SLACK) * whole {
                let cost = node.cost + f64::from(window.toll) + zone.cost(node.nearest(start) - start);
                if cost < best.0 {
                    best = (cost, Via::Window(number));
                }
            }
            number = window.earlier;
        }
        for corner in Edge::all(triangle) {
            let known = self.corners[corner.index()].cost;
            if known < best.0 {
                let cost = known + zone.cost(self.mesh().start(corner) - start);
                if cost < best.0 {
                    best = (cost, Via::Corner(corner));
                }
            }
        }
        best.0.is_finite().then_some(Way { map: self, start, via: best.1, cost: best.0 })
    }

    /// The way from a point anywhere on the floor.
    pub fn way_from(&self, start: Point) -> Option<Way<'_>> {
        self.way(self.mesh().locate(start)?, start)
    }
}

impl<'a> Way<'a> {
    /// Where it starts.
    #[inline]
    pub fn start(&self) -> Point {
        self.start
    }

    /// The mesh to which its portals belong.
    pub fn mesh(&self) -> &'a Mesh<Feature> {
        self.map.mesh()
    }

    /// The goal at which it ends.
    pub fn goal(&self) -> Key {
        self.map.node_of(self.via).goal
    }

    /// Its cost without the tolls.
    pub fn cost_of_ground(&self) -> f64 {
        let node = self.map.node_of(self.via);
        let first_toll = match self.via {
            Via::Window(window) => f64::from(self.map.windows[window as usize].toll),
            Via::Corner(corner) => self.map.corners[corner.index()].cost - node.cost,
        };
        self.cost - first_toll - f64::from(node.toll)
    }

    /// Its length in metres.
    #[inline]
    pub fn length(&self) -> f64 {
        let node = self.map.node_of(self.via);
        f64::from(node.length) + node.nearest(self.start).distance(self.start)
    }

    /// Its stretches in order.
    #[inline]
    pub fn legs(&self) -> impl Iterator<Item = Leg<'a>> + use<'a> {
        let map = self.map;
        let leg = move |from: Point, via: Via| Leg {
            map,
            via,
            line: Segment::new(from, map.node_of(via).nearest(from)),
        };
        std::iter::successors(Some(leg(self.start, self.via)), move |last| match map.node_of(last.via).kind {
            NodeKind::Bend { onward, .. } => Some(leg(last.line.to, onward)),
            _ => None,
        })
    }

    /// Its start, its bends and its end.
    pub fn points(&self) -> Vec<Point> {
        [self.start].into_iter().chain(self.legs().map(|leg| leg.line.to)).collect()
    }

    /// The edges by which it leaves one triangle after another.
    pub fn portals(&self) -> impl Iterator<Item = Edge> + use<'a> {
        self.legs().flat_map(|leg| leg.portals().chain(leg.turning_portals()))
    }
}

impl<'a> Leg<'a> {
    /// The edges that it crosses. A walker has the start of each on the right.
    #[inline]
    pub fn portals(&self) -> impl Iterator<Item = Edge> + use<'a> {
        let windows = &self.map.windows;
        let first = match self.via {
            Via::Window(number) => windows.get(number as usize),
            Via::Corner(_) => None,
        };
        std::iter::successors(first, |window| windows.get(window.parent as usize)).map(|window| window.entry)
    }

    /// The edges that the way crosses while it turns round the end of this leg.
    pub fn turning_portals(&self) -> impl Iterator<Item = Edge> + use<'a> {
        let (map, end) = (self.map, self.end_corner());
        let hand = end.map_or(0, |corner| map.corners[corner.index()].hand);
        let last = match map.node_of(self.via).kind {
            NodeKind::Bend { corner, .. } if hand != 0 => Some(corner),
            _ => None,
        };
        let first = end.filter(|_| last.is_some());
        let onward = move |&corner: &Edge| {
            let next = corner_beyond(map.terms.across(spoke(corner, hand))?, hand);
            Some(next).filter(|_| Some(next) != first)
        };
        let corners = std::iter::successors(first, onward);
        corners.take_while(move |&corner| Some(corner) != last).map(move |corner| spoke(corner, hand))
    }

    /// The corner at which it ends, or `None` if it ends on a side of the goal.
    #[inline]
    pub(super) fn end_corner(&self) -> Option<Edge> {
        match (self.via, self.map.node_of(self.via).kind) {
            (_, NodeKind::Side { .. }) => None,
            (Via::Corner(corner), _) => Some(corner),
            (Via::Window(window), _) => Some(self.map.windows[window as usize].origin),
        }
    }
}
