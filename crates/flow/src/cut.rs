//! The minimum cut as lines from wall to wall.

use std::collections::{BTreeMap, BTreeSet};

use crowdsmith_geometry::{Segment, Spot};

use crate::mesh::Mesh;
use crate::passages::Flow;
use crate::strands::Bundle;

/// One opening of the minimum cut.
#[derive(Clone, Debug, PartialEq)]
pub struct CutPiece {
    /// The line across it, from the flow's right to its left.
    pub points: Vec<Spot>,
    /// The length of that line, in metres.
    pub width: f64,
    /// What it carries, in metres: less than its width on slow ground.
    pub capacity: f64,
    /// The starts whose people pass through it.
    pub starts: Vec<usize>,
    /// The routes that do.
    pub routes: Vec<usize>,
    /// The wall at its first point and at its last, with the ground on its left. A line round a start or goal in
    /// the open has none.
    pub walls: [Option<Segment>; 2],
}

/// The pieces, with routes numbered as `bundles` are.
pub(crate) fn pieces(mesh: &Mesh, flow: &Flow, bundles: &[&Bundle]) -> Vec<CutPiece> {
    let mut users: BTreeMap<usize, BTreeSet<usize>> =
        flow.cut.iter().map(|&edge| (edge, BTreeSet::new())).collect();
    for (route, bundle) in bundles.iter().enumerate() {
        for (edge, _) in bundle.strands.iter().flat_map(|strand| &strand.steps) {
            users.entry(*edge).and_modify(|routes| _ = routes.insert(route));
        }
    }
    let piece = |edges: Vec<usize>| {
        let (first, last) = (edges[0], edges[edges.len() - 1]);
        let routes: BTreeSet<usize> = edges.iter().flat_map(|edge| &users[edge]).copied().collect();
        let starts: BTreeSet<usize> = routes.iter().map(|&route| bundles[route].start).collect();
        let mut points = vec![mesh.spot(first, mesh.start(first))];
        points.extend(edges.iter().map(|&edge| mesh.spot(edge, mesh.segment(edge).to)));
        CutPiece {
            points,
            width: edges.iter().map(|&edge| mesh.segment(edge).length()).sum(),
            capacity: edges.iter().map(|&edge| flow.flux[edge]).sum(),
            starts: starts.into_iter().collect(),
            routes: routes.into_iter().collect(),
            walls: [facing_wall(mesh, first, 0), facing_wall(mesh, last, 1)],
        }
    };
    lines(mesh, &flow.cut).into_iter().map(piece).collect()
}

/// Of the two walls at one end of an edge, the one that is more nearly square to it.
fn facing_wall(mesh: &Mesh, edge: usize, end: usize) -> Option<Segment> {
    let slant = |wall: &Segment| wall.span().normalize_or_zero().dot(mesh.segment(edge).span()).abs();
    mesh.walls_at(mesh.ends(edge)[end])?.into_iter().min_by(|one, other| slant(one).total_cmp(&slant(other)))
}

/// Joins edges end to end, except at walls.
fn lines(mesh: &Mesh, edges: &[usize]) -> Vec<Vec<usize>> {
    let mut left: BTreeSet<usize> = edges.iter().copied().collect();
    let from_walls = edges.iter().filter(|&&edge| mesh.is_on_wall(mesh.vertices[edge]));
    let follow = |&first: &usize| {
        let mut line = vec![left.take(&first)?];
        loop {
            let end = mesh.ends(line[line.len() - 1])[1];
            match mesh.fan(end).filter(|_| !mesh.is_on_wall(end)).find_map(|edge| left.take(&edge)) {
                Some(edge) => line.push(edge),
                None => return Some(line),
            }
        }
    };
    from_walls.chain(edges).filter_map(follow).collect()
}
