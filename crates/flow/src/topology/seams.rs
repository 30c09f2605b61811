//! Round a start or goal in the open, contours are rings. An obstacle opens a ring without dividing it, and so
//! makes no loop in the Reeb graph, unless the rings are first cut along a seam.

use crate::mesh::{Mesh, Role};

/// How many places on an outline are tried for a seam that misses the obstacles.
const TRIES: usize = 16;

/// The number of obstacles that stand free in the field, and for each vertex whether it is on an outer wall.
pub(super) fn walls(mesh: &Mesh, values: &[f64]) -> (usize, Vec<bool>) {
    let (mut obstacles, mut is_on_border) = (0, vec![false; mesh.points.len()]);
    let mut is_seen = vec![false; mesh.points.len()];
    for first in (0..mesh.points.len()).filter(|&vertex| mesh.is_on_wall(vertex) && !values[vertex].is_nan())
    {
        let (mut ring, mut area, mut vertex) = (Vec::new(), 0.0, first);
        while !std::mem::replace(&mut is_seen[vertex], true)
            && let Some(wall) = mesh.fan(vertex).next()
        {
            ring.push(vertex);
            area += mesh.segment(wall).side(mesh.points[first]);
            vertex = mesh.ends(wall)[1];
        }
        if area > 0.0 {
            ring.into_iter().for_each(|vertex| is_on_border[vertex] = true);
        } else if area < 0.0
            && ring.iter().flat_map(|&vertex| mesh.fan(vertex)).all(|edge| mesh.role(edge) == Role::Plain)
        {
            obstacles += 1;
        }
    }
    (obstacles, is_on_border)
}

/// Severs the mesh along a seam from each start or goal that touches no wall, out to where its rings end.
pub(super) fn cut(mesh: &mut Mesh, values: &[f64], is_on_border: &[bool]) {
    let mut outlines: Vec<(Role, usize)> = (0..mesh.twins.len())
        .filter(|&edge| mesh.role(edge) != Role::Plain && mesh.is_threshold(edge))
        .flat_map(|edge| mesh.ends(edge).map(|vertex| (mesh.role(edge), vertex)))
        .collect();
    outlines.sort_unstable();
    outlines.dedup();
    let mut seams: Vec<usize> = Vec::new();
    for outline in outlines.chunk_by(|one, other| one.0 == other.0) {
        let is_open = |&(_, vertex): &(Role, usize)| {
            mesh.is_on_wall(vertex)
                || mesh.fan(vertex).any(|edge| mesh.twins[edge].is_some_and(|twin| seams.contains(&twin)))
        };
        if outline.iter().any(is_open) {
            continue;
        }
        let sign = if outline[0].0.is_start() { 1.0 } else { -1.0 };
        let heights = values
            .iter()
            .zip(is_on_border)
            .filter(|(_, is_on_border)| **is_on_border)
            .map(|(value, _)| value * sign);
        let top = heights.fold(f64::INFINITY, f64::min);
        let tries = outline
            .iter()
            .step_by(outline.len().div_ceil(TRIES))
            .map(|&(_, vertex)| climb(mesh, |vertex| values[vertex] * sign, vertex, top));
        let walls_met =
            |seam: &Vec<usize>| seam.iter().filter(|&&edge| mesh.is_on_wall(mesh.vertices[edge])).count();
        seams.extend(tries.filter(|seam| !seam.is_empty()).min_by_key(walls_met).unwrap_or_default());
    }
    seams.into_iter().for_each(|edge| mesh.sever(edge));
}

/// The steepest edges from a vertex up to a height.
fn climb(mesh: &Mesh, height: impl Fn(usize) -> f64, mut vertex: usize, top: f64) -> Vec<usize> {
    let mut seam = Vec::new();
    let slope = |edge: usize| {
        (height(mesh.ends(edge)[1]) - height(mesh.vertices[edge])) / mesh.segment(edge).length()
    };
    while let Some(edge) = mesh.fan(vertex).max_by(|&one, &other| slope(one).total_cmp(&slope(other)))
        && slope(edge) > 0.0
        && height(mesh.ends(edge)[1]) <= top
    {
        seam.push(edge);
        vertex = mesh.ends(edge)[1];
    }
    seam
}
