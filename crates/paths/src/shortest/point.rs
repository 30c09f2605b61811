//! The shortest path of a point: A* over the lines that are tangent to two corners, making only taut turns.

use crowdsmith_geometry::{Edge, Segment, Spot};

use super::corners::STRAIGHT;
use super::ends::End;
use super::landmarks::Bounds;
use super::links::{Link, View};
use super::sight::Sight;
use super::{Queue, Scratch, Shortest};
use crate::surface::SLACK;
use crate::{Path, Query, Surface};

/// How the best path so far comes to a corner. Links are given by their place in a view.
#[derive(Clone, Copy, Debug, Default)]
enum Way {
    #[default]
    Unreached,
    FromStart(u32),
    FromCorner(u32, u32),
    FromSibling(u32),
}

#[derive(Clone, Copy, Debug, Default)]
struct Node {
    /// The search that the rest belongs to.
    search: u64,
    distance: f64,
    /// A lower bound on the way to the goal, known once the corner is reached.
    bound: f64,
    arrives: f64,
    way: Way,
    /// The goal's link to the corner.
    finish: Option<u32>,
}

#[derive(Debug, Default)]
pub(super) struct Memory {
    nodes: Vec<Node>,
    search: u64,
}

impl Memory {
    #[inline]
    fn node(&mut self, corner: u32) -> &mut Node {
        let node = &mut self.nodes[corner as usize];
        if node.search != self.search {
            *node = Node { search: self.search, distance: f64::INFINITY, ..Node::default() };
        }
        node
    }
}

struct Search<'a> {
    shortest: &'a Shortest,
    query: &'a Query<'a>,
    ends: [End; 2],
    views: &'a [View; 2],
    bounds: Option<Bounds<'a>>,
    memory: &'a mut Memory,
    queue: &'a mut Queue,
    sight: &'a mut Sight,
    /// The length of the best whole path so far, and its last corner.
    best: (f64, Option<u32>),
}

pub(super) fn path(
    shortest: &Shortest,
    query: &Query,
    ends: [End; 2],
    scratch: &mut Scratch,
) -> Option<Path> {
    if shortest.is_straight(query, ends) {
        return shortest.surface.trace(
            ends[0].triangle,
            &ends.map(|end| end.point),
            query.weights,
            query.shut,
        );
    }
    let Scratch { ends: views, sight, queue, point: memory, .. } = scratch;
    for (end, view) in ends.into_iter().zip(views.iter_mut()) {
        shortest.look_from(end, sight, view);
    }
    queue.clear();
    memory.search += 1;
    memory.nodes.resize(memory.nodes.len().max(shortest.corners.count() as usize), Node::default());
    let bounds = shortest.landmarks.as_ref().map(|landmarks| landmarks.towards(&views[1]));
    let best = (f64::INFINITY, None);
    let mut search = Search { shortest, query, ends, views, bounds, memory, queue, sight, best };
    search.run();
    search.best.1.map(|last| search.path_through(last))
}

impl Search<'_> {
    fn run(&mut self) {
        let (shortest, shut, [start, goal]) = (self.shortest, self.query.shut, self.views);
        let is_usable = |view: &View, link: &Link, is_away: bool| {
            shortest.corners[link.to].is_tangent(link.arrives)
                && view.trails.is_open(&shortest.surface, link.trail, shut, is_away)
        };
        for (link, place) in goal.links.iter().zip(0..).filter(|(link, _)| is_usable(goal, link, false)) {
            self.memory.node(link.to).finish = Some(place);
        }
        for (link, place) in start.links.iter().zip(0..).filter(|(link, _)| is_usable(start, link, true)) {
            self.reach(link.to, link.length, link.arrives, Way::FromStart(place));
        }
        while let Some((estimate, corner)) = self.queue.pop().filter(|&(estimate, _)| estimate < self.best.0)
        {
            let node = *self.memory.node(corner);
            if estimate <= node.distance + node.bound {
                self.expand(corner, node);
            }
        }
    }

    fn expand(&mut self, corner: u32, node: Node) {
        let (shortest, shut) = (self.shortest, self.query.shut);
        if let Some(finish) = node.finish {
            let length = node.distance + self.views[1].links[finish as usize].length;
            if length < self.best.0 {
                self.best = (length, Some(corner));
            }
        }
        for sibling in shortest.corners.turns(&shortest.surface, corner, shut).into_iter().flatten() {
            self.reach(sibling, node.distance, node.arrives, Way::FromSibling(corner));
        }
        let view = shortest.bitangents(corner, self.sight);
        let links = view.links.iter().enumerate();
        let clockwise = links.clone().take_while(|(_, link)| node.arrives - link.leaves >= STRAIGHT);
        let anticlockwise = links.rev().take_while(|(_, link)| link.leaves - node.arrives >= STRAIGHT);
        for (place, link) in clockwise.chain(anticlockwise) {
            if view.trails.is_open(&shortest.surface, link.trail, shut, true) {
                let way = Way::FromCorner(corner, place as u32);
                self.reach(link.to, node.distance + link.length, link.arrives, way);
            }
        }
    }

    #[inline]
    fn reach(&mut self, corner: u32, distance: f64, arrives: f64, way: Way) {
        let node = self.memory.node(corner);
        if distance >= node.distance {
            return;
        }
        if let Way::Unreached = node.way {
            let straight = self.shortest.corners[corner].point.distance(self.ends[1].point);
            node.bound = self.bounds.as_ref().map_or(straight, |bounds| straight.max(bounds.at(corner)));
        }
        (node.distance, node.arrives, node.way) = (distance, arrives, way);
        self.queue.push(distance + node.bound, corner);
    }

    /// The layers come from the links' trails: a line along the side of a flight could be walked on either.
    fn path_through(&mut self, last: u32) -> Path {
        let (shortest, surface, [start, goal]) = (self.shortest, &*self.shortest.surface, self.views);
        let mut legs = Vec::new();
        let mut corner = last;
        let mut to = shortest.corners[corner].point;
        if let Some(link) = self.memory.node(last).finish.map(|place| &goal.links[place as usize]) {
            let joins = goal.trails.edges(link.trail).filter_map(|edge| surface.twin(edge)).collect();
            legs.push(Leg { line: Segment::new(to, self.ends[1].point), triangle: link.triangles[1], joins });
        }
        loop {
            match self.memory.node(corner).way {
                Way::FromSibling(sibling) => corner = sibling,
                Way::FromCorner(earlier, place) => {
                    let line = Segment::new(shortest.corners[earlier].point, to);
                    legs.push(Leg::along(shortest.bitangents(earlier, self.sight), place, line));
                    (corner, to) = (earlier, line.from);
                }
                Way::FromStart(place) => {
                    legs.push(Leg::along(start, place, Segment::new(self.ends[0].point, to)));
                    break;
                }
                Way::Unreached => break,
            }
        }
        let mut path = Path { spots: Vec::with_capacity(legs.len() + 2), ..Path::default() };
        add_spot(&mut path, self.query.from);
        legs.iter().rev().for_each(|leg| leg.add_to(&mut path, surface, self.query.weights));
        add_spot(&mut path, self.query.to);
        path
    }
}

/// A straight part of a path.
struct Leg {
    line: Segment,
    /// Where it starts.
    triangle: u32,
    /// The edges by which it leaves one layer after another.
    joins: Vec<Edge>,
}

impl Leg {
    fn along(view: &View, place: u32, line: Segment) -> Self {
        let link = &view.links[place as usize];
        let mut joins: Vec<Edge> = view.trails.edges(link.trail).collect();
        joins.reverse();
        Self { line, triangle: link.triangles[0], joins }
    }

    fn add_to(&self, path: &mut Path, surface: &Surface, weights: &[f64]) {
        add_spot(path, Spot::new(surface.layer(self.triangle), self.line.from));
        for entry in self.joins.iter().filter_map(|&edge| surface.twin(edge)) {
            let join = surface.segment(entry);
            let (before, after) = (join.side(self.line.from), join.side(self.line.to));
            let share = if before == after { 0.0 } else { (before / (before - after)).clamp(0.0, 1.0) };
            add_spot(path, Spot::new(surface.layer(entry.triangle()), join.nearest(self.line.at(share))));
        }
        let is_weighted = weights.iter().any(|&weight| weight != 1.0);
        let priced = is_weighted.then(|| surface.line_cost(self.triangle, self.line, weights, &[])).flatten();
        path.length += self.line.length();
        path.cost += priced.map_or(self.line.length(), |(cost, _)| cost);
    }
}

/// Adds a spot in place of a last one that would be neither a bend nor the start of a leg on another layer.
fn add_spot(path: &mut Path, spot: Spot) {
    let is_needless = match path.spots[..] {
        [only] if only == spot => true,
        [.., before, last] => {
            last.point.distance(spot.point) <= SLACK
                || (before.layer == last.layer
                    && Segment::new(before.point, spot.point).distance(last.point) <= SLACK / 2.0)
        }
        _ => false,
    };
    if is_needless {
        path.spots.pop();
    }
    path.spots.push(spot);
}
