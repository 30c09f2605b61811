//! Makes a mesh fine enough for the field, and finer at corners, by halving edges and flipping to Delaunay.

use crowdsmith_geometry::Point;

use crate::mesh::{Mesh, Role, next, previous, sides};

/// About how many vertices open ground gets, and how many more for each that the walls have.
const VERTICES: [f64; 2] = [1500.0, 1.0];

/// How much shorter edges are at corners and thresholds, where the field bends most.
const FINER: f64 = 0.35;

/// The metres by which edges may lengthen for each metre further from those.
const GRADING: f64 = 0.3;

/// Each pass about halves the longest edges.
const MOST_PASSES: usize = 20;

pub(super) fn refine(mesh: &mut Mesh) {
    let plain = (0..mesh.grounds.len()).filter(|&triangle| mesh.grounds[triangle].role == Role::Plain);
    let area: f64 =
        plain.map(|triangle| mesh.segment(3 * triangle).side(mesh.start(3 * triangle + 2)) / 2.0).sum();
    let budget = VERTICES[0] + VERTICES[1] * mesh.points.len() as f64;
    // The second limit is for ground that is all outline and next to no area.
    let length: f64 = (0..mesh.twins.len())
        .filter(|&edge| mesh.twins[edge].is_none())
        .map(|edge| mesh.segment(edge).length())
        .sum();
    let coarse = (1.7 * (area / budget).sqrt()).max(length / budget / 4.0);
    let is_corner = |vertex| {
        mesh.walls_at(vertex).is_none_or(|[leaving, arriving]| {
            arriving.span().perp_dot(leaving.span()) < -0.3 * arriving.length() * leaving.length()
        })
    };
    let is_fine = |vertex| is_corner(vertex) || mesh.fan(vertex).any(|edge| mesh.is_threshold(edge));
    let mut sizes: Vec<f64> =
        (0..mesh.points.len()).map(|vertex| if is_fine(vertex) { FINER * coarse } else { coarse }).collect();
    for _ in 0..MOST_PASSES {
        let count = sizes.len();
        for edge in longest_first(mesh) {
            let (length, [from, to]) = (mesh.segment(edge).length(), mesh.ends(edge));
            let size = coarse.min(sizes[from].min(sizes[to]) + GRADING * length / 2.0);
            if length > size && borders_plain(mesh, edge) {
                sizes.push(size);
                halve(mesh, edge);
            }
        }
        if sizes.len() == count || sizes.len() as f64 > 20.0 * budget {
            break;
        }
    }
    mesh.renumber();
}

fn borders_plain(mesh: &Mesh, edge: usize) -> bool {
    [Some(edge), mesh.twins[edge]].into_iter().flatten().any(|side| mesh.role(side) == Role::Plain)
}

/// The longest side of each triangle, since halving any other makes slivers.
fn longest_first(mesh: &Mesh) -> Vec<usize> {
    let squared = |edge: usize| mesh.segment(edge).span().length_squared().to_bits();
    let longest = |triangle| {
        sides(triangle)
            .into_iter()
            .filter(|&edge| borders_plain(mesh, edge))
            .max_by_key(|&edge| squared(edge))
    };
    let mut edges: Vec<usize> = (0..mesh.grounds.len()).filter_map(longest).collect();
    edges.sort_by_cached_key(|&edge| std::cmp::Reverse(squared(edge)));
    edges
}

fn link(mesh: &mut Mesh, edge: usize, twin: Option<usize>) {
    mesh.twins[edge] = twin;
    if let Some(twin) = twin {
        mesh.twins[twin] = Some(edge);
    }
}

fn halve(mesh: &mut Mesh, edge: usize) {
    mesh.points.push(mesh.segment(edge).at(0.5));
    let twin = mesh.twins[edge];
    let rest = split_triangle(mesh, edge);
    let mut facing = vec![previous(edge), next(rest)];
    if let Some(twin) = twin {
        let twins_rest = split_triangle(mesh, twin);
        link(mesh, edge, Some(twins_rest));
        link(mesh, twin, Some(rest));
        facing.extend([previous(twin), next(twins_rest)]);
    }
    while let Some(edge) = facing.pop() {
        if let Some(twin) = mesh.twins[edge].filter(|&twin| should_flip(mesh, edge, twin)) {
            flip(mesh, edge, twin);
            facing.extend([edge, previous(twin)]);
        }
    }
}

/// Ends the edge at the newest vertex, and gives the rest of it, which is a side of a new triangle.
fn split_triangle(mesh: &mut Mesh, edge: usize) -> usize {
    let (middle, rest) = (mesh.points.len() - 1, mesh.twins.len());
    mesh.vertices.extend([middle, mesh.vertices[next(edge)], mesh.vertices[previous(edge)]]);
    mesh.vertices[next(edge)] = middle;
    mesh.twins.extend([None; 3]);
    mesh.grounds.push(*mesh.ground(edge));
    link(mesh, next(rest), mesh.twins[next(edge)]);
    link(mesh, previous(rest), Some(next(edge)));
    rest
}

fn should_flip(mesh: &Mesh, edge: usize, twin: usize) -> bool {
    let [from, to, near, far] = [edge, twin, previous(edge), previous(twin)].map(|side| mesh.start(side));
    let is_upright = |[first, second, third]: [Point; 3]| (second - first).perp_dot(third - first) > 0.0;
    mesh.ground(edge) == mesh.ground(twin)
        && cotangent(mesh, edge) + cotangent(mesh, twin) < -1e-6
        && is_upright([from, far, near])
        && is_upright([to, near, far])
}

/// That of the angle which faces an edge.
pub(super) fn cotangent(mesh: &Mesh, edge: usize) -> f64 {
    let [one, other] = [edge, next(edge)].map(|side| mesh.start(side) - mesh.start(previous(edge)));
    one.dot(other) / one.perp_dot(other).max(1e-14)
}

fn flip(mesh: &mut Mesh, edge: usize, twin: usize) {
    let [near, far] = [edge, twin].map(|side| mesh.vertices[previous(side)]);
    let [beyond_edge, beyond_twin] = [edge, twin].map(|side| mesh.twins[next(side)]);
    (mesh.vertices[next(edge)], mesh.vertices[next(twin)]) = (far, near);
    link(mesh, edge, beyond_twin);
    link(mesh, twin, beyond_edge);
    link(mesh, next(edge), Some(next(twin)));
}
