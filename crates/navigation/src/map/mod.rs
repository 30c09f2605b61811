//! Shortest-path maps: from every point of a floor, the cheapest any-angle way to a goal.
//!
//! The search spreads outwards from the goal as cones of sight, called windows, that pass from triangle to
//! triangle (Mitchell, Mount and Papadimitriou 1987). Each corner that a window reaches lights its own shadow.
//! A triangle keeps the few windows that may be best somewhere in it, so a look-up is a short scan.

mod approach;
mod borders;
mod build;
mod fan;
mod lanes;
mod steer;
mod terms;
mod trim;
mod way;

use std::sync::Arc;

use crowdsmith_geometry::{Edge, Mesh, Point};
use serde::{Deserialize, Serialize};

use crate::{Costs, Feature, Key};
pub use build::MapBuilder;
pub use steer::{Bearing, Berth, tangent};
use terms::Terms;
pub use way::{Leg, Way};

const NONE: u32 = u32::MAX;

/// An area to head for.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Goal {
    /// The area.
    pub key: Key,
    /// Extra cost of ending there, in metres.
    pub toll: f64,
}

impl From<Key> for Goal {
    fn from(key: Key) -> Self {
        Self { key, toll: 0.0 }
    }
}

/// The way to the cheapest of some goals from everywhere on one floor. Everyone with the same goals and costs
/// shares one. It keeps the mesh that it was built on, so it stays usable while the ground is edited.
#[derive(Clone, Debug)]
pub struct RouteMap {
    terms: Terms,
    nodes: Vec<Node>,
    windows: Vec<Window>,
    /// The last window to enter each triangle.
    last_windows: Vec<u32>,
    /// By [`Edge::index`]. A vertex has an entry for each triangle, since walls and tolls may part them.
    corners: Vec<Corner>,
}

/// A place from which windows spread, with its own way on.
#[derive(Clone, Copy, Debug)]
struct Node {
    point: Point,
    cost: f64,
    length: f32,
    /// The part of the cost that is tolls.
    toll: f32,
    goal: Key,
    kind: NodeKind,
}

#[derive(Clone, Copy, Debug)]
enum NodeKind {
    /// A side of the goal, which sends parallel rays along its outward `normal`.
    Side { normal: Point },
    /// A corner of the goal, which lies in the direction `inward`.
    Rim { inward: Point },
    /// A corner on the way. The way goes on from the triangle of `corner`.
    Bend { corner: Edge, onward: Via },
}

impl Node {
    /// The point of it that `from` heads for.
    #[inline]
    fn nearest(&self, from: Point) -> Point {
        match self.kind {
            NodeKind::Side { normal } => from - normal * normal.dot(from - self.point),
            _ => self.point,
        }
    }

    /// The direction of its ray through a point.
    #[inline]
    fn ray(&self, through: Point) -> Point {
        match self.kind {
            NodeKind::Side { normal } => normal,
            _ => through - self.point,
        }
    }
}

/// How a node is seen from within a triangle.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Via {
    Window(u32),
    Corner(Edge),
}

/// The part of an edge through which a node's rays enter a triangle.
#[derive(Clone, Copy, Debug)]
struct Window {
    entry: Edge,
    /// Shares of the way along the edge.
    span: [f32; 2],
    node: u32,
    /// What is paid between here and the node.
    toll: f32,
    /// The corner from which the node sent it.
    origin: Edge,
    /// The window one triangle nearer to the node.
    parent: u32,
    /// The window that entered the same triangle before.
    earlier: u32,
}

#[derive(Clone, Copy, Debug)]
struct Corner {
    cost: f64,
    node: u32,
    is_wall: bool,
    /// Whether ground that is markedly dearer than this triangle's touches the vertex.
    is_by_dear_ground: bool,
    /// The hand on which a walker has the vertex when going round it from here: 1 left, -1 right, 0 neither.
    hand: i8,
}

impl RouteMap {
    /// Builds a map in one go. [`MapBuilder`] does it in instalments.
    pub fn new(mesh: &Arc<Mesh<Feature>>, goals: &[Goal], costs: &Costs) -> Self {
        MapBuilder::new(mesh, goals, costs).finish()
    }

    /// The mesh whose triangle numbers it uses.
    #[inline]
    pub fn mesh(&self) -> &Arc<Mesh<Feature>> {
        &self.terms.mesh
    }

    /// The goal that covers a triangle.
    #[inline]
    pub fn goal_at(&self, triangle: u32) -> Option<Key> {
        self.terms.goal(triangle)
    }

    /// Whether a triangle lies under a barrier that is shut.
    pub fn is_shut(&self, triangle: u32) -> bool {
        self.terms.zone_number(triangle).is_none() && self.goal_at(triangle).is_none()
    }

    /// The cost of a metre in a triangle, lanes aside, or `None` if it is shut. In a goal it is 1.
    #[inline]
    pub fn weight(&self, triangle: u32) -> Option<f64> {
        self.terms.zone(triangle).map(|zone| zone.weight).or_else(|| self.goal_at(triangle).map(|_| 1.0))
    }

    /// Whether a goal can be reached from a triangle.
    pub fn reaches_from(&self, triangle: u32) -> bool {
        self.corners[Edge::all(triangle)[0].index()].node != NONE || self.goal_at(triangle).is_some()
    }

    /// The memory that it takes, in bytes, without its mesh.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.nodes[..])
            + size_of_val(&self.windows[..])
            + size_of_val(&self.last_windows[..])
            + size_of_val(&self.corners[..])
    }

    #[inline]
    fn node_of(&self, via: Via) -> &Node {
        let node = match via {
            Via::Window(window) => self.windows[window as usize].node,
            Via::Corner(corner) => self.corners[corner.index()].node,
        };
        &self.nodes[node as usize]
    }
}
