//! Divides a flow into strands that keep their order from left to right, and so never cross.

use std::collections::{BTreeMap, VecDeque};

use crowdsmith_geometry::Point;

use crate::mesh::{Mesh, Role, next, previous};
use crate::passages::Flow;

/// Strands narrower than this, in metres, are left out.
const THINNEST: f64 = 1e-5;

/// A part of the flow that crosses the same edges all the way.
#[derive(Clone, Debug)]
pub(crate) struct Strand {
    pub width: f64,
    /// Each edge that it leaves by, with how much flow passes on its left there.
    pub steps: Vec<(usize, f64)>,
}

impl Strand {
    /// Keeps so much of its left side, and gives up the rest.
    fn split(&mut self, kept: f64) -> Self {
        let steps = self.steps.iter().map(|&(edge, offset)| (edge, offset + kept)).collect();
        Self { width: std::mem::replace(&mut self.width, kept) - kept, steps }
    }

    /// The area between its middle and two fixed points, which grows as a strand lies further right.
    fn area(&self, mesh: &Mesh, flow: &Flow, [from, to]: [Point; 2]) -> f64 {
        let middle = |&(edge, offset): &(usize, f64)| {
            mesh.segment(edge).at(1.0 - (offset + self.width / 2.0) / flow.flux[edge])
        };
        let points = self.steps.iter().map(middle).chain([to]).map(|point| point - from);
        points.fold((0.0, Point::ZERO), |(area, last), point| (area + last.perp_dot(point), point)).0
    }
}

/// The strands from one start to one goal that pass every wall on the same side, from left to right.
#[derive(Debug)]
pub(crate) struct Bundle {
    pub start: usize,
    pub goal: usize,
    pub strands: Vec<Strand>,
}

pub(crate) fn bundles(mesh: &Mesh, flow: &Flow) -> Vec<Bundle> {
    let tolls = tolls(mesh);
    let mut groups: BTreeMap<_, Vec<Strand>> = BTreeMap::new();
    for (start, goal, strand) in trace(mesh, flow) {
        let sum = strand.steps.iter().fold(0_u64, |sum, &(edge, _)| sum.wrapping_add(tolls[edge]));
        groups.entry((start, goal, sum)).or_default().push(strand);
    }
    let bundle = |((start, goal, _), strands): (_, Vec<Strand>)| {
        let steps = &strands[0].steps;
        let last = steps[steps.len() - 1].0;
        let ends = [steps[0].0, mesh.twins[last].unwrap_or(last)].map(|edge| mesh.centre(edge / 3));
        let mut strands: Vec<_> =
            strands.into_iter().map(|strand| (strand.area(mesh, flow, ends), strand)).collect();
        strands.sort_by(|one, other| one.0.total_cmp(&other.0));
        Bundle { start, goal, strands: strands.into_iter().map(|(_, strand)| strand).collect() }
    };
    groups.into_iter().map(bundle).collect()
}

/// Every strand, with its start and goal.
fn trace(mesh: &Mesh, flow: &Flow) -> Vec<(usize, usize, Strand)> {
    let passing = |edge: usize| flow.flux[edge] - flow.supply[edge];
    let setting_out = |edge: usize| match mesh.role(edge) {
        Role::Start(start) if flow.supply[edge] > 0.0 => {
            let offset = passing(edge).max(0.0);
            Some((start, Strand { width: flow.flux[edge] - offset, steps: vec![(edge, offset)] }))
        }
        _ => None,
    };
    let (mut open, mut done): (Vec<_>, _) =
        ((0..mesh.twins.len()).filter_map(setting_out).collect(), Vec::new());
    while let Some((start, mut strand)) = open.pop() {
        let (edge, offset) = strand.steps[strand.steps.len() - 1];
        let is_lost = strand.width < THINNEST || strand.steps.len() > mesh.twins.len();
        let Some(entry) = mesh.twins[edge].filter(|_| !is_lost) else { continue };
        if let Role::Goal(goal) = mesh.role(entry) {
            done.push((start, goal, strand));
            continue;
        }
        let (left, right) = (previous(entry), next(entry));
        let room_on_left = passing(left) - offset;
        if room_on_left < THINNEST {
            strand.steps.push((right, (passing(right) + passing(entry) + offset).max(0.0)));
        } else {
            if strand.width - room_on_left > THINNEST {
                open.push((start, strand.split(room_on_left)));
            }
            strand.steps.push((left, offset));
        }
        if flow.flux[strand.steps[strand.steps.len() - 1].0] > THINNEST / 2.0 {
            open.push((start, strand));
        }
    }
    done
}

/// A number for each edge, such that two paths with the same sum have no wall between them.
///
/// Each vertex on a wall has a hashed charge, and an edge of a spanning tree has the sum of those beyond it.
fn tolls(mesh: &Mesh) -> Vec<u64> {
    let charge = |vertex: usize| {
        let mixed = (vertex as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let is_charged = mesh.is_on_wall(vertex);
        (mixed ^ (mixed >> 29)).wrapping_mul(0xbf58_476d_1ce4_e5b9) * u64::from(is_charged)
    };
    let mut charges: Vec<u64> = (0..mesh.points.len()).map(charge).collect();
    let mut tolls = vec![0; mesh.twins.len()];
    for (edge, parent, child) in spanning_forest(mesh).into_iter().rev() {
        charges[parent] = charges[parent].wrapping_add(charges[child]);
        if let Some(twin) = mesh.twins[edge] {
            (tolls[edge], tolls[twin]) = (charges[child], charges[child].wrapping_neg());
        }
    }
    tolls
}

/// Edges with the vertex that they leave and the one that they reach. None is inside a start or goal, so it does
/// not matter where on its outline a path ends.
fn spanning_forest(mesh: &Mesh) -> Vec<(usize, usize, usize)> {
    let is_inside = |edge: usize| {
        mesh.role(edge) != Role::Plain && mesh.twins[edge].is_some() && !mesh.is_threshold(edge)
    };
    let (mut is_seen, mut branches) = (vec![false; mesh.points.len()], Vec::new());
    let mut open = VecDeque::new();
    for root in 0..mesh.points.len() {
        if !std::mem::replace(&mut is_seen[root], true) {
            open.push_back(root);
        }
        while let Some(vertex) = open.pop_front() {
            for edge in mesh.fan(vertex).filter(|&edge| !is_inside(edge)) {
                let child = mesh.ends(edge)[1];
                if !std::mem::replace(&mut is_seen[child], true) {
                    branches.push((edge, vertex, child));
                    open.push_back(child);
                }
            }
        }
    }
    branches
}
