//! A* over the points on the edges, linking those that share a face as it goes.

use std::ops::Range;

use crowdsmith_geometry::{Point, Segment};

use super::frontier::{Frontier, Label};
use super::graph::Graph;
use super::ground::{Ground, NONE, edges_of, face_of, next, previous};
use super::nodes::{Nodes, Sparse, first_node};
use super::trace::Leg;
use super::{Scratch, Trip};

/// Marks a step, whose other bits give its face, as carrying straight on from the last bend.
const STRAIGHT: u32 = 1 << 31;

/// What can be seen from a path's last bend through the edges crossed since, all in ground of one weight.
///
/// A node in view is charged for the straight line from the bend, so sparse nodes cause no zigzag.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct View {
    bend: Point,
    cost: f64,
    right: Point,
    left: Point,
}

impl View {
    fn through(bend: Point, cost: f64, entry: Segment) -> Self {
        Self { bend, cost, right: entry.to - bend, left: entry.from - bend }
    }

    fn narrowed(self, entry: Segment) -> Self {
        let Self { right, left, .. } = Self::through(self.bend, self.cost, entry);
        Self {
            right: if self.right.perp_dot(right) > 0.0 { right } else { self.right },
            left: if self.left.perp_dot(left) < 0.0 { left } else { self.left },
            ..self
        }
    }

    #[inline]
    fn holds(&self, point: Point) -> bool {
        self.right.perp_dot(point - self.bend) >= 0.0 && self.left.perp_dot(point - self.bend) <= 0.0
    }
}

/// A node that is being left by way of one face.
struct Departure {
    node: u32,
    point: Point,
    cost: f64,
    face: u32,
    weight: f64,
    view: Option<View>,
}

/// The cheapest path in a graph.
pub(super) fn in_graph(
    ground: &Ground,
    graph: &Graph,
    trip: &Trip,
    scratch: &mut Scratch,
) -> Option<Vec<Leg>> {
    Search::new(ground, graph, trip, &mut scratch.frontier, None).run()
}

/// A path by way of sparse nodes, which looks straight through edges between faces of the same weight.
pub(super) fn with_views(ground: &Ground, trip: &Trip, scratch: &mut Scratch) -> Option<Vec<Leg>> {
    let Scratch { frontier, views, placed } = scratch;
    Search::new(ground, Sparse::new(ground, trip, placed), trip, frontier, Some(views)).run()
}

struct Search<'a, N> {
    ground: &'a Ground,
    nodes: N,
    trip: &'a Trip<'a>,
    frontier: &'a mut Frontier,
    /// The view that each closed node was left with, if views are used.
    views: Option<&'a mut Vec<View>>,
    goal: u32,
    goal_faces: Vec<u32>,
}

impl<'a, N: Nodes> Search<'a, N> {
    fn new(
        ground: &'a Ground,
        nodes: N,
        trip: &'a Trip,
        frontier: &'a mut Frontier,
        views: Option<&'a mut Vec<View>>,
    ) -> Self {
        let (goal, goal_faces) = (first_node(ground) - 1, ground.faces_at(trip.to));
        Self { ground, nodes, trip, frontier, views, goal, goal_faces }
    }

    fn run(mut self) -> Option<Vec<Leg>> {
        self.frontier.begin(first_node(self.ground) as usize + self.nodes.places().len());
        for face in self.ground.faces_at(self.trip.from) {
            let departure = self.departure(NONE, face);
            for edge in edges_of(face) {
                self.link_edge(&departure, edge);
                self.link_vertex(&departure, self.ground.origin(edge));
            }
            self.link_goal(&departure);
        }
        loop {
            match self.frontier.pop()? {
                node if node == self.goal => return Some(self.legs()),
                node if node < self.goal => self.leave_vertex(node),
                node => self.leave_edge(node),
            }
        }
    }

    #[inline]
    fn point(&self, node: u32) -> Point {
        match node {
            NONE => self.trip.from.point,
            _ if node > self.goal => self.nodes.places()[(node - self.goal - 1) as usize].0,
            _ => self.ground.vertices().get(node as usize).copied().unwrap_or(self.trip.to.point),
        }
    }

    /// The edge that a node lies within, or [`NONE`].
    #[inline]
    fn edge(&self, node: u32) -> u32 {
        self.nodes.places().get(node.wrapping_sub(self.goal + 1) as usize).map_or(NONE, |place| place.1)
    }

    #[inline]
    fn within(&mut self, edge: u32) -> Range<u32> {
        let nodes = self.nodes.within(edge);
        self.frontier.make_room(nodes.end as usize);
        nodes
    }

    #[inline]
    fn departure(&self, node: u32, face: u32) -> Departure {
        let cost = if node == NONE { 0.0 } else { self.frontier.label(node).cost };
        Departure { node, point: self.point(node), cost, face, weight: self.ground.weight(face), view: None }
    }

    fn leave_vertex(&mut self, vertex: u32) {
        let ground = self.ground;
        for spoke in ground.fan(vertex) {
            let departure = self.departure(vertex, face_of(spoke));
            self.link_edge(&departure, next(spoke));
            self.link_vertex(&departure, ground.origin(next(spoke)));
            self.link_vertex(&departure, ground.origin(previous(spoke)));
            for side in [spoke, previous(spoke)].map(|side| ground.leading(side)) {
                let mut nodes = self.within(side);
                if let Some(nearest) =
                    if ground.origin(side) == vertex { nodes.next() } else { nodes.next_back() }
                {
                    self.link(&departure, nearest);
                }
            }
            self.link_goal(&departure);
        }
    }

    fn leave_edge(&mut self, node: u32) {
        let (ground, edge) = (self.ground, self.edge(node));
        let label = self.frontier.label(node);
        let came_by = label.step & !STRAIGHT;
        let twin = ground.inner_twin(edge);
        // Whatever else lies in the face that led here was reached more cheaply from the node before.
        let onward = if face_of(edge) == came_by { twin } else { Some(edge) };
        if let Some(entry) = onward {
            let departure =
                Departure { view: self.view(node, entry), ..self.departure(node, face_of(entry)) };
            self.link_edge(&departure, next(entry));
            self.link_edge(&departure, previous(entry));
            self.link_vertex(&departure, ground.origin(previous(entry)));
            self.link_goal(&departure);
        }

        let cheaper = twin.filter(|&twin| ground.weight(face_of(twin)) < ground.weight(face_of(edge)));
        let (along, nodes) = (self.departure(node, face_of(cheaper.unwrap_or(edge))), self.within(edge));
        self.link(&along, if node > nodes.start { node - 1 } else { ground.origin(edge) });
        self.link(&along, if node + 1 < nodes.end { node + 1 } else { ground.origin(next(edge)) });

        if twin.is_none()
            && ground.may_cross(edge, self.trip)
            && let Some(beyond) = ground.twin(edge)
            && let Some(opposite) = self.within(beyond).nth_back((node - nodes.start) as usize)
        {
            self.link(&self.departure(node, face_of(edge)), opposite);
        }
    }

    /// The view into the face of `entry`, unless the path has to bend at the node.
    fn view(&mut self, node: u32, entry: u32) -> Option<View> {
        self.views.as_ref()?;
        let (label, gate) = (self.frontier.label(node), self.ground.segment(entry));
        let before = self.departure(label.from, label.step & !STRAIGHT);
        let is_along = self.edge(label.from) == self.edge(node);
        if is_along || before.weight != self.ground.weight(face_of(entry)) {
            return None;
        }
        let views = self.views.as_mut()?;
        let view = match label.step & STRAIGHT {
            0 => View::through(before.point, before.cost, gate),
            _ => views[label.from as usize].narrowed(gate),
        };
        views.resize(views.len().max(node as usize + 1), View::default());
        views[node as usize] = view;
        (gate.side(view.bend) < -1e-6).then_some(view)
    }

    #[inline]
    fn link_edge(&mut self, departure: &Departure, edge: u32) {
        for node in self.within(self.ground.leading(edge)) {
            self.link(departure, node);
        }
    }

    #[inline]
    fn link_vertex(&mut self, departure: &Departure, vertex: u32) {
        if self.nodes.has_vertex(vertex) {
            self.link(departure, vertex);
        }
    }

    #[inline]
    fn link_goal(&mut self, departure: &Departure) {
        if self.goal_faces.contains(&departure.face) {
            self.link(departure, self.goal);
        }
    }

    #[inline(always)]
    fn link(&mut self, departure: &Departure, node: u32) {
        if self.frontier.is_closed(node) {
            return;
        }
        let point = self.point(node);
        let (bend, cost, step) = match &departure.view {
            Some(view) if view.holds(point) => (view.bend, view.cost, departure.face | STRAIGHT),
            _ => (departure.point, departure.cost, departure.face),
        };
        let label =
            Label { cost: cost + departure.weight * bend.distance(point), from: departure.node, step };
        self.frontier.offer(node, label, || self.ground.least_weight() * point.distance(self.trip.to.point));
    }

    fn legs(&self) -> Vec<Leg> {
        let leg = |node: u32| {
            let Label { from, step, .. } = self.frontier.label(node);
            Leg { segment: Segment::new(self.point(from), self.point(node)), face: step & !STRAIGHT }
        };
        self.frontier.chain(self.goal).into_iter().map(leg).collect()
    }
}
