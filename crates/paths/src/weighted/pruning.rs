//! The Steiner-point method on the edges near a guiding path (Jaklin, Tibboel and Geraerts, 2014).

use crowdsmith_geometry::{Bounds, Segment, Spot};

use super::graph::Graph;
use super::ground::{Ground, TOUCH, edges_of, next, previous};
use super::search::in_graph;
use super::trace::Leg;
use super::{PlanError, Scratch, Trip};

/// Widening stops once it saves less than this share of the cost.
const WORTH_WIDENING: f64 = 1e-3;

/// Which edges are kept besides those that the guiding path meets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pruning {
    /// All the edges of every triangle that it touches.
    Triangle,
    /// The edge nearest to each of its points.
    Edge,
    /// The edges at the vertex nearest to each of its bends.
    Vertex,
}

/// A set of edges.
pub(super) struct Kept<'a> {
    ground: &'a Ground,
    /// By leading half.
    is_kept: Vec<bool>,
}

impl<'a> Kept<'a> {
    pub fn near(ground: &'a Ground, guide: &[Spot], pruning: Pruning) -> Self {
        let mut kept = Self { ground, is_kept: vec![false; ground.edges().len()] };
        for [from, to] in guide.array_windows() {
            let segment = Segment::new(from.point, to.point);
            for edge in ground.faces_along(from.layer, segment).into_iter().flat_map(edges_of) {
                if pruning == Pruning::Triangle || ground.segment(edge).distance_to(&segment) <= TOUCH {
                    kept.insert(edge);
                }
            }
        }
        match pruning {
            Pruning::Triangle => {}
            Pruning::Edge => guide.iter().for_each(|&spot| kept.insert_nearest_edges(spot)),
            Pruning::Vertex => {
                for [before, spot, after] in guide.array_windows() {
                    if Segment::new(before.point, after.point).distance(spot.point) > TOUCH {
                        kept.insert_nearest_fans(*spot);
                    }
                }
            }
        }
        kept
    }

    pub fn contains(&self, edge: u32) -> bool {
        self.is_kept[self.ground.leading(edge) as usize]
    }

    fn insert(&mut self, edge: u32) {
        for half in std::iter::once(edge).chain(self.ground.twin(edge)) {
            self.is_kept[self.ground.leading(half) as usize] = true;
        }
    }

    fn insert_fan(&mut self, vertex: u32) {
        for spoke in self.ground.fan(vertex) {
            self.insert(spoke);
            self.insert(previous(spoke));
        }
    }

    fn insert_nearest_edges(&mut self, spot: Spot) {
        let ground = self.ground;
        for edge in nearest(&ground.faces_at(spot), |edge| ground.segment(edge).distance(spot.point)) {
            self.insert(edge);
        }
    }

    fn insert_nearest_fans(&mut self, spot: Spot) {
        let ground = self.ground;
        let distance = |corner: u32| ground.segment(corner).from.distance(spot.point);
        let Some(&corner) = nearest(&ground.faces_at(spot), distance).first() else { return };
        let around = Bounds::around([spot.point]).grown(distance(corner) + TOUCH);
        for corner in nearest(&ground.faces_within(spot.layer, around), distance) {
            self.insert_fan(ground.origin(corner));
        }
    }

    /// Adds the edges that share a vertex with a kept one.
    fn widen(&mut self) {
        let ground = self.ground;
        let edges = ground.edges().filter(|&edge| self.is_kept[edge as usize]);
        let mut vertices: Vec<u32> =
            edges.flat_map(|edge| [edge, next(edge)].map(|end| ground.origin(end))).collect();
        vertices.sort_unstable();
        vertices.dedup();
        vertices.into_iter().for_each(|vertex| self.insert_fan(vertex));
    }

    /// Widens until that no longer pays. `None` if the kept edges hold no path.
    pub fn search(
        mut self,
        epsilon: f64,
        trip: &Trip,
        scratch: &mut Scratch,
    ) -> Result<Option<Vec<Leg>>, PlanError> {
        let (ground, mut cost_before) = (self.ground, f64::INFINITY);
        loop {
            let graph = Graph::steiner(ground, epsilon, |edge| self.contains(edge))?;
            let Some(legs) = in_graph(ground, &graph, trip, scratch) else { return Ok(None) };
            let cost = ground.cost_of(&legs);
            if cost >= cost_before * (1.0 - WORTH_WIDENING) {
                return Ok(Some(legs));
            }
            cost_before = cost;
            self.widen();
        }
    }
}

/// The half-edges of the faces that tie for the least distance.
fn nearest(faces: &[u32], distance: impl Fn(u32) -> f64) -> Vec<u32> {
    let edges = || faces.iter().copied().flat_map(edges_of);
    let least = edges().map(&distance).fold(f64::INFINITY, f64::min);
    edges().filter(|&edge| distance(edge) <= least + TOUCH).collect()
}
