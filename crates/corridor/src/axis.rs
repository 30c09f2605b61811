//! The map as plain data.

use crowdsmith_geometry::{Point, Segment, Spot};
use serde::Serialize;

use crate::CorridorMap;
use crate::cell::{PieceId, Section};

/// The ends of a piece shorter than this, in metres, are one vertex that rounding has split.
const SPLIT_VERTEX: f64 = 1e-5;

/// The medial axis as a graph. Lengths are in metres.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Axis {
    /// Where it branches or ends. A loop with no branch has one vertex somewhere along it.
    pub vertices: Vec<AxisVertex>,
    /// The stretches between them.
    pub edges: Vec<AxisEdge>,
}

/// A point where the axis branches, or ends in a corner of the ground.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct AxisVertex {
    /// The number of its layer.
    pub layer: u32,
    /// Where in the plan.
    pub point: Point,
    /// How far the nearest walls are.
    pub clearance: f64,
}

/// The axis between two vertices.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct AxisEdge {
    /// The numbers of the vertices at its start and its end.
    pub ends: [usize; 2],
    /// Its length along the curve.
    pub length: f64,
    /// The radius of the largest body that can pass.
    pub clearance: f64,
    /// Its ends and the points between its pieces. A piece is a parabola where the obstacle point on just one
    /// side stays put, and is otherwise straight.
    pub annotations: Vec<Annotation>,
}

/// A point of the axis with its nearest obstacle points.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Annotation {
    /// The number of its layer.
    pub layer: u32,
    /// Where in the plan.
    pub point: Point,
    /// How far both obstacle points are.
    pub clearance: f64,
    /// The nearest obstacle point on the edge's left.
    pub left: Point,
    /// The nearest one on its right.
    pub right: Point,
}

/// A stretch of the axis on one layer, for drawing.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct AxisLine {
    /// The number of the layer.
    pub layer: u32,
    /// Two points or more.
    pub points: Vec<Point>,
}

/// A piece, and whether it is taken from its end (1) or its start (0).
type Step = (PieceId, usize);

/// One of each pair of twin pieces, with the numbers of the points at its ends.
struct Graph {
    links: Vec<(PieceId, [usize; 2])>,
    /// By point: the links there, and which of their ends it is.
    meeting: Vec<Vec<(usize, usize)>>,
}

impl Graph {
    /// Runs of pieces from vertex to vertex, with the points at their ends.
    fn chains(&self) -> Vec<([usize; 2], Vec<Step>)> {
        let mut is_taken = vec![false; self.links.len()];
        let mut chains = Vec::new();
        let points = 0..self.meeting.len();
        for start in points.clone().filter(|&point| self.meeting[point].len() != 2).chain(points) {
            for &first in &self.meeting[start] {
                let (mut steps, mut point, mut next) = (Vec::new(), start, Some(first));
                while let Some((link, end)) = next.filter(|&(link, _)| !is_taken[link]) {
                    is_taken[link] = true;
                    steps.push((self.links[link].0, end));
                    point = self.links[link].1[1 - end];
                    next = match self.meeting[point][..] {
                        [one, other] => Some(if is_taken[one.0] { other } else { one }),
                        _ => None,
                    };
                }
                if !steps.is_empty() {
                    chains.push(([start, point], steps));
                }
            }
        }
        chains
    }
}

impl CorridorMap {
    /// The vertices and edges of the axis, with their nearest obstacle points.
    pub fn axis(&self) -> Axis {
        let graph = self.graph();
        let mut numbers = vec![None; graph.meeting.len()];
        let mut axis = Axis::default();
        for (points, steps) in graph.chains() {
            let later = steps.iter().map(|&step| self.annotation(step, 1));
            let annotations: Vec<_> = [self.annotation(steps[0], 0)].into_iter().chain(later).collect();
            let ends = [0, 1].map(|end| {
                let Annotation { layer, point, clearance, .. } = annotations[end * steps.len()];
                *numbers[points[end]].get_or_insert_with(|| {
                    axis.vertices.push(AxisVertex { layer, point, clearance });
                    axis.vertices.len() - 1
                })
            });
            let pieces = steps.iter().map(|&(id, _)| self.piece(id));
            let length = pieces.clone().map(|piece| piece.length).sum();
            let clearance = pieces.map(|piece| piece.clearance).fold(f64::INFINITY, f64::min);
            axis.edges.push(AxisEdge { ends, length, clearance, annotations });
        }
        axis
    }

    /// The axis as lines that stray no more than about `tolerance` metres from it, cut where they cross joins.
    pub fn axis_lines(&self, tolerance: f64) -> Vec<AxisLine> {
        let is_fine = |[start, middle, end]: [&Section; 3]| {
            Segment::new(start.centre, end.centre).distance(middle.centre) <= tolerance.max(1e-5)
        };
        let mut lines = Vec::new();
        for (_, steps) in self.graph().chains() {
            let mut sections = Vec::new();
            for &(id, start) in &steps {
                let range = self.piece(id).range;
                self.sample(id, [range[start], range[1 - start]], &is_fine, &mut sections);
            }
            let first = self.annotation(steps[0], 0);
            let mut here = self.local(Spot::new(first.layer, first.point));
            let mut line = AxisLine { layer: first.layer, points: vec![first.point] };
            for section in sections {
                for (portal, crossing) in self.portals.crossings(here, section.centre) {
                    line.points.push(crossing + self.origin);
                    let onward = AxisLine { layer: portal.beyond, points: vec![crossing + self.origin] };
                    lines.push(std::mem::replace(&mut line, onward));
                }
                here = Spot::new(line.layer, section.centre);
                line.points.push(section.centre + self.origin);
            }
            lines.push(line);
        }
        lines.iter_mut().for_each(|line| line.points.dedup_by(|one, other| one.distance(*other) < 1e-9));
        lines.retain(|line| line.points.len() >= 2);
        lines
    }

    /// The start (0) or the end (1) of a step.
    fn annotation(&self, (id, start): Step, end: usize) -> Annotation {
        let section = self.section(id, self.piece(id).range[start ^ end]);
        let layer = self.layer_on_spoke(id.site, section.right, section.centre);
        let Section { centre, radius, left, right } = if start == 0 { section } else { section.reversed() };
        let [point, left, right] = [centre, left, right].map(|point| point + self.origin);
        Annotation { layer, point, clearance: radius, left, right }
    }

    fn graph(&self) -> Graph {
        let mut firsts = Vec::with_capacity(self.cells.len());
        let mut ids = Vec::new();
        for (site, cell) in (0..).zip(&self.cells) {
            firsts.push(ids.len());
            ids.extend((0..cell.len() as u32).map(|index| PieceId { site, index }));
        }
        let number = |id: PieceId| firsts[id.site as usize] + id.index as usize;
        let mut parents: Vec<_> = (0..ids.len()).collect();
        for &id in &ids {
            let is_short = self.piece(id).length < SPLIT_VERTEX;
            for other in self.across(id).into_iter().chain(self.following(id).filter(|_| is_short)) {
                let roots = [id, other].map(|id| root(&mut parents, number(id)));
                parents[roots[0].max(roots[1])] = roots[0].min(roots[1]);
            }
        }
        let mut graph = Graph { links: Vec::new(), meeting: vec![Vec::new(); ids.len()] };
        for &id in ids.iter().filter(|&&id| id.site < self.piece(id).rival) {
            let Some(next) = self.following(id) else { continue };
            let points = [id, next].map(|id| root(&mut parents, number(id)));
            if points[0] != points[1] {
                (0..2).for_each(|end| graph.meeting[points[end]].push((graph.links.len(), end)));
                graph.links.push((id, points));
            }
        }
        graph
    }
}

fn root(parents: &mut [usize], mut member: usize) -> usize {
    while parents[member] != member {
        parents[member] = parents[parents[member]];
        member = parents[member];
    }
    member
}
