//! Lines along the field's gradient, traced exactly from edge to edge. They slide along walls.

use std::collections::BTreeSet;

use crowdsmith_geometry::{Bounds, Point, Spot};

use super::field::gradient;
use crate::mesh::{Mesh, Role, previous, sides};

/// The lines that leave the starts, between them.
const SEEDS: f64 = 32.0;

/// The least and most cells across the lattice whose empty cells are seeded next.
const LATTICE: [f64; 2] = [16.0, 64.0];

/// Lines spaced evenly round the starts, and then one through each cell of a lattice that none has passed.
pub(super) fn trace_all(mesh: &Mesh, values: &[f64], obstacles: usize) -> Vec<Vec<Spot>> {
    let across = (4.0 * (obstacles as f64).sqrt()).clamp(LATTICE[0], LATTICE[1]);
    let side = Bounds::around(mesh.points.iter().copied()).size().max_element() / across;
    let cell = |spot: Spot| (spot.layer, (spot.point / side).floor().to_array().map(|index| index as i64));
    let [down, up] = [-1.0, 1.0].map(|sign| Tracer { mesh, values, sign });
    let through = |triangle: usize, point: Point| {
        let mut line = down.trace(triangle, point)?;
        line.reverse();
        line.extend(up.trace(triangle, point)?);
        line.dedup();
        Some(line)
    };
    let mut lines: Vec<Vec<Spot>> =
        seeds(mesh).into_iter().filter_map(|(triangle, point)| through(triangle, point)).collect();
    let mut passed: BTreeSet<_> = lines.iter().flatten().copied().map(cell).collect();
    for triangle in (0..mesh.grounds.len()).filter(|&triangle| mesh.grounds[triangle].role == Role::Plain) {
        let centre = mesh.spot(3 * triangle, mesh.centre(triangle));
        if passed.insert(cell(centre))
            && let Some(line) = through(triangle, centre.point)
        {
            passed.extend(line.iter().copied().map(cell));
            lines.push(line);
        }
    }
    lines
}

fn seeds(mesh: &Mesh) -> Vec<(usize, Point)> {
    let is_outside_start = |&edge: &usize| {
        mesh.role(edge) == Role::Plain && mesh.twins[edge].is_some_and(|twin| mesh.role(twin).is_start())
    };
    let mut edges: Vec<usize> = (0..mesh.twins.len()).filter(is_outside_start).collect();
    edges.sort_by(|&one, &other| mesh.start(one).element_sum().total_cmp(&mesh.start(other).element_sum()));
    let spacing = edges.iter().map(|&edge| mesh.segment(edge).length()).sum::<f64>() / SEEDS;
    let (mut seeds, mut ahead) = (Vec::new(), spacing / 2.0);
    for edge in edges {
        let line = mesh.segment(edge);
        while ahead < line.length() {
            seeds.push((edge / 3, line.at(ahead / line.length()).lerp(mesh.centre(edge / 3), 1e-3)));
            ahead += spacing;
        }
        ahead -= line.length();
    }
    seeds
}

#[derive(Clone, Copy)]
enum Place {
    Triangle(usize),
    Vertex(usize),
    Arrived,
}

struct Tracer<'a> {
    mesh: &'a Mesh,
    values: &'a [f64],
    /// 1 towards the goals, and -1 towards the starts.
    sign: f64,
}

impl Tracer<'_> {
    /// `None` if the line is lost where the field is flat, as it is deep in a dead end.
    fn trace(&self, triangle: usize, point: Point) -> Option<Vec<Spot>> {
        let (mut place, mut line) = (Place::Triangle(triangle), vec![self.mesh.spot(3 * triangle, point)]);
        for _ in 0..self.mesh.twins.len() {
            place = match place {
                Place::Triangle(triangle) => self.cross(triangle, &mut line)?,
                Place::Vertex(vertex) => self.leave(vertex, &mut line)?,
                Place::Arrived => return Some(line),
            };
        }
        None
    }

    fn heading(&self, triangle: usize) -> Point {
        gradient(self.mesh, self.values, triangle) * self.sign
    }

    fn height(&self, vertex: usize) -> f64 {
        self.values[vertex] * self.sign
    }

    fn is_end(&self, edge: usize) -> bool {
        if self.sign > 0.0 { self.mesh.role(edge).is_goal() } else { self.mesh.role(edge).is_start() }
    }

    /// Carries the line on to a point of an edge's triangle.
    fn extend(&self, line: &mut Vec<Spot>, edge: usize, point: Point) {
        let (last, spot) = (line[line.len() - 1], self.mesh.spot(edge, point));
        line.extend((last.layer != spot.layer).then_some(Spot::new(spot.layer, last.point)));
        line.push(spot);
    }

    fn cross(&self, triangle: usize, line: &mut Vec<Spot>) -> Option<Place> {
        let (mesh, point, heading) = (self.mesh, line.last()?.point, self.heading(triangle));
        let outwards = |edge: usize| heading.perp_dot(mesh.segment(edge).span());
        let exits = sides(triangle).into_iter().filter(|&edge| outwards(edge) > 0.0);
        let (edge, time) = exits
            .map(|edge| (edge, mesh.segment(edge).side(point) / outwards(edge)))
            .min_by(|one, other| one.1.total_cmp(&other.1))?;
        let exit = mesh.segment(edge).nearest(point + heading * time);
        self.extend(line, edge, exit);
        let goes_on = |twin: usize| mesh.segment(twin).span().perp_dot(self.heading(twin / 3)) > 0.0;
        if let Some(vertex) = mesh.ends(edge).into_iter().find(|&end| mesh.points[end].distance(exit) < 1e-9)
        {
            return Some(Place::Vertex(vertex));
        }
        Some(match mesh.twins[edge] {
            Some(twin) if self.is_end(twin) => Place::Arrived,
            Some(twin) if goes_on(twin) => Place::Triangle(twin / 3),
            _ => {
                let [from, to] = mesh.ends(edge);
                let vertex = if self.height(from) > self.height(to) { from } else { to };
                self.extend(line, edge, mesh.points[vertex]);
                Place::Vertex(vertex)
            }
        })
    }

    /// Takes the steepest way from a vertex: across a triangle if the gradient leads into one, or else along an edge.
    fn leave(&self, vertex: usize, line: &mut Vec<Spot>) -> Option<Place> {
        let mesh = self.mesh;
        if mesh.fan(vertex).any(|edge| self.is_end(edge)) {
            return Some(Place::Arrived);
        }
        let mut best = (1e-13, None);
        for spoke in mesh.fan(vertex) {
            let (heading, ends) =
                (self.heading(spoke / 3), [mesh.ends(spoke)[1], mesh.vertices[previous(spoke)]]);
            let [right, left] = ends.map(|end| mesh.points[end] - mesh.points[vertex]);
            let is_within = right.perp_dot(heading) > 0.0 && heading.perp_dot(left) > 0.0;
            let across = is_within.then_some((heading.length(), Place::Triangle(spoke / 3)));
            let along = ends.map(|end| {
                (
                    (self.height(end) - self.height(vertex)) / mesh.points[end].distance(mesh.points[vertex]),
                    Place::Vertex(end),
                )
            });
            for (slope, place) in along.into_iter().chain(across) {
                if slope > best.0 {
                    best = (slope, Some((spoke, place)));
                }
            }
        }
        let (spoke, place) = best.1?;
        if let Place::Vertex(end) = place {
            self.extend(line, spoke, mesh.points[end]);
        }
        Some(place)
    }
}
