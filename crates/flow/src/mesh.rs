//! The triangles that a plan is made on. Edge `3 t + s` is side `s` of triangle `t`, which is on its left.

use std::sync::Arc;

use crowdsmith_geometry::{Edge, Point, Polygon, Segment, Spot, union};
use crowdsmith_paths::{Patch, Surface};

use crate::Problem;
use crate::gaps::Gap;

/// How far from a gap's line, in metres, rounding can leave the edges that were made for it.
const ON_GAP: f64 = 3e-5;

pub(crate) fn next(edge: usize) -> usize {
    if edge % 3 == 2 { edge - 2 } else { edge + 1 }
}

pub(crate) fn previous(edge: usize) -> usize {
    if edge.is_multiple_of(3) { edge + 2 } else { edge - 1 }
}

pub(crate) fn sides(triangle: usize) -> [usize; 3] {
    [0, 1, 2].map(|side| 3 * triangle + side)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Role {
    Plain,
    Start(usize),
    Goal(usize),
}

impl Role {
    pub fn is_start(self) -> bool {
        matches!(self, Self::Start(_))
    }

    pub fn is_goal(self) -> bool {
        matches!(self, Self::Goal(_))
    }
}

/// What a triangle is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Ground {
    pub layer: u32,
    pub role: Role,
    pub weight: f64,
    pub speed: f64,
}

impl Ground {
    fn is_forbidden(&self) -> bool {
        !(self.weight.is_finite() && self.speed.is_finite() && self.speed > 0.0)
    }
}

/// The problem's terrain, starts and goals, in that order and numbered from 1.
pub(crate) fn patches(problem: &Problem) -> Vec<Patch> {
    let terrain = problem.terrain.iter().map(|terrain| (terrain.layer, &terrain.polygons));
    let terminals = problem.starts.iter().chain(&problem.goals).map(|area| (area.layer, &area.polygons));
    let patch = |((layer, polygons), kind)| Patch { layer, kind, polygons: union(polygons).into() };
    terrain.chain(terminals).zip(1..).map(patch).collect()
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Mesh {
    pub points: Vec<Point>,
    /// For each edge, the vertex at which it starts.
    pub vertices: Vec<usize>,
    /// For each edge, the same edge in the neighbouring triangle, or `None` at a wall.
    pub twins: Vec<Option<usize>>,
    pub grounds: Vec<Ground>,
    /// For each edge, whether people may not leave its triangle by it. Refining does not keep it.
    pub is_shut: Vec<bool>,
    /// For each vertex, the edge at which its fan starts: a wall, if it is on one.
    first_edges: Vec<usize>,
}

impl Mesh {
    /// A mesh with edges along all the gaps, and walls along those that are `closed`.
    pub fn new(problem: &Problem, patches: &[Patch], open: &[Gap], closed: &[Gap]) -> Self {
        let mut lines: Vec<Vec<Polygon>> = vec![Vec::new(); problem.layers.polygons.len()];
        for gap in open.iter().chain(closed) {
            gap.layers().for_each(|layer| lines[layer as usize].push(gap.figure()));
        }
        let lines = lines.into_iter().zip(0..).map(|(lines, layer)| Patch {
            layer,
            kind: 0,
            polygons: Arc::from(lines),
        });
        let surface =
            Surface::new(&problem.layers, &patches.iter().cloned().chain(lines).collect::<Vec<_>>());

        let triangles = 0..surface.triangle_count() as u32;
        let edges = || triangles.clone().flat_map(Edge::all);
        let mut mesh = Self {
            points: (0..surface.vertex_count() as u32).map(|vertex| surface.point(vertex)).collect(),
            vertices: edges().map(|edge| surface.vertex(edge) as usize).collect(),
            twins: edges().map(|edge| surface.twin(edge).map(Edge::index)).collect(),
            grounds: triangles.clone().map(|triangle| ground(problem, &surface, triangle)).collect(),
            is_shut: edges().map(|edge| surface.passage(edge, &problem.shut).is_none()).collect(),
            first_edges: Vec::new(),
        };
        for edge in 0..mesh.twins.len() {
            let is_shut_both_ways =
                mesh.is_shut[edge] && mesh.twins[edge].is_some_and(|twin| mesh.is_shut[twin]);
            if is_shut_both_ways || mesh.ground(edge).is_forbidden() {
                mesh.sever(edge);
            }
        }
        for (line, layer) in closed.iter().flat_map(|gap| gap.layers().map(|layer| (gap.line, layer))) {
            for edge in surface.triangles_near(layer, line.bounds().grown(ON_GAP)).flat_map(Edge::all) {
                let Segment { from, to } = surface.segment(edge);
                if line.distance(from).max(line.distance(to)) < ON_GAP {
                    mesh.sever(edge.index());
                }
            }
        }
        mesh.renumber();
        mesh
    }

    /// Makes the edge a wall on both sides. The vertices are wrong until they are renumbered.
    pub fn sever(&mut self, edge: usize) {
        if let Some(twin) = self.twins[edge].take() {
            self.twins[twin] = None;
        }
    }

    /// Gives each fan a vertex of its own, so that nothing leaks through a point where walls meet.
    pub fn renumber(&mut self) {
        let count = self.twins.len();
        let (mut vertices, mut points) = (vec![usize::MAX; count], Vec::new());
        self.first_edges.clear();
        for first in (0..count).filter(|&edge| self.twins[edge].is_none()).chain(0..count) {
            if vertices[first] == usize::MAX {
                self.first_edges.push(first);
                self.fan(points.len()).for_each(|edge| vertices[edge] = points.len());
                points.push(self.start(first));
            }
        }
        (self.vertices, self.points) = (vertices, points);
    }

    pub fn ground(&self, edge: usize) -> &Ground {
        &self.grounds[edge / 3]
    }

    pub fn role(&self, edge: usize) -> Role {
        self.ground(edge).role
    }

    /// Whether the edge is on the outline of a start or a goal, other than along a wall.
    pub fn is_threshold(&self, edge: usize) -> bool {
        self.twins[edge].is_some_and(|twin| self.role(twin) != self.role(edge))
    }

    pub fn start(&self, edge: usize) -> Point {
        self.points[self.vertices[edge]]
    }

    pub fn ends(&self, edge: usize) -> [usize; 2] {
        [self.vertices[edge], self.vertices[next(edge)]]
    }

    pub fn segment(&self, edge: usize) -> Segment {
        Segment::new(self.start(edge), self.start(next(edge)))
    }

    pub fn spot(&self, edge: usize, point: Point) -> Spot {
        Spot::new(self.ground(edge).layer, point)
    }

    pub fn centre(&self, triangle: usize) -> Point {
        sides(triangle).map(|edge| self.start(edge)).into_iter().sum::<Point>() / 3.0
    }

    /// The edges that start at a vertex, anticlockwise.
    pub fn fan(&self, vertex: usize) -> impl Iterator<Item = usize> + '_ {
        let first = self.first_edges[vertex];
        std::iter::successors(Some(first), move |&edge| {
            self.twins[previous(edge)].filter(|&next| next != first)
        })
    }

    pub fn is_on_wall(&self, vertex: usize) -> bool {
        self.twins[self.first_edges[vertex]].is_none()
    }

    /// The wall that leaves a vertex and the one that arrives at it.
    pub fn walls_at(&self, vertex: usize) -> Option<[Segment; 2]> {
        let last = self.is_on_wall(vertex).then(|| self.fan(vertex).last())??;
        Some([self.first_edges[vertex], previous(last)].map(|edge| self.segment(edge)))
    }

    /// For each triangle, whether it is connected to one with a certain role, by edges of its own that are open.
    pub fn flood(&self, is_source: fn(Role) -> bool, is_open: impl Fn(usize) -> bool) -> Vec<bool> {
        let mut is_reached = vec![false; self.grounds.len()];
        let mut open: Vec<usize> =
            (0..self.grounds.len()).filter(|&triangle| is_source(self.grounds[triangle].role)).collect();
        while let Some(triangle) = open.pop() {
            if !std::mem::replace(&mut is_reached[triangle], true) {
                let entries = sides(triangle).into_iter().filter_map(|edge| self.twins[edge]);
                open.extend(entries.filter(|&edge| is_open(edge)).map(|edge| edge / 3));
            }
        }
        is_reached
    }

    /// The walls within `reach` metres of an edge that can be got to without going further from it.
    pub fn walls_near(&self, edge: usize, reach: f64) -> Vec<Segment> {
        let line = self.segment(edge);
        let (mut triangles, mut walls, mut done) = (vec![edge / 3], Vec::new(), 0);
        while let Some(&triangle) = triangles.get(done) {
            for side in
                sides(triangle).into_iter().filter(|&side| self.segment(side).distance_to(&line) <= reach)
            {
                match self.twins[side] {
                    None => walls.push(self.segment(side)),
                    Some(twin) if !triangles.contains(&(twin / 3)) => triangles.push(twin / 3),
                    Some(_) => {}
                }
            }
            done += 1;
        }
        walls
    }
}

fn ground(problem: &Problem, surface: &Surface, triangle: u32) -> Ground {
    let layer = surface.layer(triangle);
    let (first_start, first_goal) = (problem.terrain.len(), problem.terrain.len() + problem.starts.len());
    let beneath = || {
        let centre = surface.corners(triangle).into_iter().sum::<Point>() / 3.0;
        let covers =
            |patch: &Patch| patch.layer == layer && patch.polygons.iter().any(|part| part.contains(centre));
        surface.patches()[..first_start].iter().rposition(covers)
    };
    let (role, terrain) = match (surface.kind(triangle) as usize).checked_sub(1) {
        Some(patch) if patch >= first_goal => (Role::Goal(patch - first_goal), beneath()),
        Some(patch) if patch >= first_start => (Role::Start(patch - first_start), beneath()),
        terrain => (Role::Plain, terrain),
    };
    let (weight, speed) =
        terrain.map_or((1.0, 1.0), |index| (problem.terrain[index].weight, problem.terrain[index].speed));
    Ground { layer, role, weight: weight.clamp(1e-3, f64::INFINITY), speed }
}
