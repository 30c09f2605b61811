//! The harmonic field: Laplace's equation with cotangent weights, and no flow through walls.

use crowdsmith_geometry::{Point, Spot};

use super::refine::cotangent;
use super::solver::{self, Row};
use crate::mesh::{Mesh, Role, next, previous, sides};

/// A potential that is linear on each triangle of a mesh.
#[derive(Clone, Debug, Default)]
pub struct Field {
    /// The vertices. One on a join has either of its layers.
    pub spots: Vec<Spot>,
    /// The potential at each: 0 in starts, 1 in goals, and NaN on ground that lacks either.
    pub values: Vec<f64>,
    /// The corners of each triangle, anticlockwise.
    pub triangles: Vec<[u32; 3]>,
    /// The layer of each triangle.
    pub layers: Vec<u32>,
}

impl Field {
    pub(super) fn new(mesh: &Mesh, values: Vec<f64>) -> Self {
        let spot = |vertex| {
            mesh.fan(vertex).next().map(|edge| mesh.spot(edge, mesh.points[vertex])).unwrap_or_default()
        };
        Self {
            spots: (0..mesh.points.len()).map(spot).collect(),
            values,
            triangles: (0..mesh.grounds.len())
                .map(|triangle| sides(triangle).map(|edge| mesh.vertices[edge] as u32))
                .collect(),
            layers: mesh.grounds.iter().map(|ground| ground.layer).collect(),
        }
    }
}

/// The potential at each vertex.
pub(super) fn solve(mesh: &Mesh) -> Vec<f64> {
    let is_live = live_vertices(mesh);
    let mut fixed: Vec<Option<f64>> = is_live.iter().map(|&is_live| (!is_live).then_some(f64::NAN)).collect();
    for (edge, &vertex) in mesh.vertices.iter().enumerate().filter(|(_, vertex)| is_live[**vertex]) {
        match mesh.role(edge) {
            Role::Start(_) => fixed[vertex] = fixed[vertex].or(Some(0.0)),
            Role::Goal(_) => fixed[vertex] = Some(1.0),
            Role::Plain => {}
        }
    }
    let row =
        |vertex: usize| if fixed[vertex].is_some() { Row::default() } else { row(mesh, vertex, &fixed) };
    let solved = solver::solve((0..fixed.len()).map(row).collect());
    fixed.iter().zip(solved).map(|(fixed, solved)| fixed.unwrap_or(solved.clamp(0.0, 1.0))).collect()
}

fn row(mesh: &Mesh, vertex: usize, fixed: &[Option<f64>]) -> Row {
    let mut row = Row::default();
    for spoke in mesh.fan(vertex) {
        let ground = mesh.ground(spoke);
        for (edge, other) in [(spoke, next(spoke)), (previous(spoke), previous(spoke))] {
            let (conductance, other) =
                (cotangent(mesh, edge) / 2.0 * ground.speed / ground.weight, mesh.vertices[other]);
            if let Some(value) = fixed[other] {
                row.fixed += conductance;
                row.load += conductance * value;
            } else if let Some(known) = row.neighbours.iter_mut().find(|known| known.0 as usize == other) {
                known.1 += conductance;
            } else {
                row.neighbours.push((other as u32, conductance));
            }
        }
    }
    row.neighbours.sort_unstable_by_key(|neighbour| neighbour.0);
    row
}

/// For each vertex, whether its piece of ground has both a start and a goal.
fn live_vertices(mesh: &Mesh) -> Vec<bool> {
    let [from_starts, from_goals] =
        [Role::is_start, Role::is_goal].map(|is_source| mesh.flood(is_source, |_| true));
    let mut is_live = vec![false; mesh.points.len()];
    mesh.vertices
        .iter()
        .enumerate()
        .for_each(|(edge, &vertex)| is_live[vertex] = from_starts[edge / 3] && from_goals[edge / 3]);
    is_live
}

/// The field's gradient in a triangle, per metre.
pub(super) fn gradient(mesh: &Mesh, values: &[f64], triangle: usize) -> Point {
    let edges = sides(triangle);
    let rise = |edge: usize| values[mesh.vertices[previous(edge)]] - values[mesh.vertices[edges[0]]];
    let sum: Point = edges.into_iter().map(|edge| mesh.segment(edge).span().perp() * rise(edge)).sum();
    sum / mesh.segment(edges[0]).side(mesh.start(edges[2])).max(1e-14)
}
