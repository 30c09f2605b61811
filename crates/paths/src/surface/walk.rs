//! Following a straight line from triangle to triangle, across joins.

use crowdsmith_geometry::{Edge, Point, Segment, Spot};

use super::{SLACK, Surface};
use crate::query::weight;
use crate::{Path, Shut};

/// A little more than [`SLACK`], so that a line always meets a triangle that its start touches.
const GRAZE: f64 = 1.5 * SLACK;

/// The part of a line that lies in one triangle. It may have no length.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stretch {
    /// The triangle.
    pub triangle: u32,
    /// Where the part starts, in metres along the line.
    pub start: f64,
    /// Where it ends, in metres along the line.
    pub end: f64,
    /// The triangle on the other side, if the part runs along an edge.
    pub beside: Option<u32>,
}

/// The stretches of a line, up to its end or the first wall. The line may touch walls and run along them.
#[derive(Clone, Debug)]
pub struct Walk<'a> {
    surface: &'a Surface,
    shut: &'a Shut,
    line: Segment,
    direction: Point,
    length: f64,
    next: Option<u32>,
    done: f64,
    steps_left: usize,
    has_arrived: bool,
}

impl Walk<'_> {
    /// Whether the stretches so far reach the line's end.
    pub fn has_arrived(&self) -> bool {
        self.has_arrived
    }

    /// How far along the line the edge starts, and how far to its left. A graze counts as on the line.
    #[inline]
    fn place(&self, edge: Edge) -> Point {
        let offset = self.surface.start(edge) - self.line.from;
        let left = self.direction.perp_dot(offset);
        Point::new(self.direction.dot(offset), if left.abs() <= GRAZE { 0.0 } else { left })
    }

    /// The triangle in which the line goes on from a vertex: the one that is fewest turns away.
    fn beyond(&self, corner: Edge) -> Option<u32> {
        let (surface, here) = (self.surface, self.place(corner).x);
        let leads_on = |edge: &Edge| {
            let (right, left) = (self.place(edge.next()), self.place(edge.previous()));
            (right.y < 0.0 && left.y > 0.0)
                || [right, left].iter().any(|end| end.y == 0.0 && end.x > here)
                || surface.touches(edge.triangle(), self.line.to)
        };
        let is_new = |edge: &Edge| *edge != corner;
        let mut turns = [Some(corner); 2];
        while turns != [None; 2] {
            turns = [
                turns[0].and_then(|edge| surface.passage(edge.previous(), self.shut)).filter(is_new),
                turns[1].and_then(|edge| surface.passage(edge, self.shut)).map(Edge::next).filter(is_new),
            ];
            if let Some(edge) = turns.into_iter().flatten().find(leads_on) {
                return Some(edge.triangle());
            }
        }
        None
    }
}

impl Iterator for Walk<'_> {
    type Item = Stretch;

    fn next(&mut self) -> Option<Stretch> {
        let triangle = self.next.take()?;
        self.steps_left = self.steps_left.checked_sub(1)?;
        let edges = Edge::all(triangle);
        let places = edges.map(|edge| self.place(edge));
        let ends = |side: usize| (places[side], places[(side + 1) % 3]);
        let through = (0..3).find(|&side| ends(side).0.y < 0.0 && ends(side).1.y > 0.0);
        let corner =
            (0..3).filter(|&side| places[side].y == 0.0).max_by(|&a, &b| places[a].x.total_cmp(&places[b].x));
        let mut end = match (through.map(ends), corner) {
            (Some((right, left)), _) => right.x + (left.x - right.x) * right.y / (right.y - left.y),
            (None, Some(corner)) => places[corner].x,
            (None, None) => self.done,
        };
        if end < self.length - SLACK {
            self.next = match through {
                Some(side) => self.surface.passage(edges[side], self.shut).map(Edge::triangle),
                None => corner.and_then(|corner| self.beyond(edges[corner])),
            };
        }
        if self.next.is_none() && (end >= self.length - SLACK || self.surface.touches(triangle, self.line.to))
        {
            (end, self.has_arrived) = (self.length, true);
        }
        let along = (0..3).find(|&side| ends(side).0.y == 0.0 && ends(side).1.y == 0.0);
        let beside = along.and_then(|side| self.surface.passage(edges[side], self.shut)).map(Edge::triangle);
        let start = self.done;
        self.done = end.max(start);
        Some(Stretch { triangle, start, end: self.done, beside })
    }
}

impl Surface {
    /// Walks along a line whose start is in `triangle` or on its border.
    pub fn walk<'a>(&'a self, triangle: u32, line: Segment, shut: &'a Shut) -> Walk<'a> {
        Walk {
            surface: self,
            shut,
            line,
            direction: line.span().normalize_or(Point::X),
            length: line.length(),
            next: Some(triangle),
            done: 0.0,
            steps_left: 2 * self.faces.len(),
            has_arrived: false,
        }
    }

    /// Length times weight. Along an edge the lesser weight counts.
    #[inline]
    pub fn stretch_cost(&self, stretch: &Stretch, weights: &[f64]) -> f64 {
        let weight = |triangle: u32| weight(weights, self.kind(triangle));
        let least = weight(stretch.triangle).min(stretch.beside.map_or(f64::INFINITY, weight));
        let length = stretch.end - stretch.start;
        // Grazing a corner of impassable ground costs nothing.
        if least.is_infinite() && length <= 2.0 * GRAZE { 0.0 } else { least * length }
    }

    /// The cost of a line that starts in `triangle` and the triangle in which it ends, unless a wall stops it.
    pub fn line_cost(
        &self,
        triangle: u32,
        line: Segment,
        weights: &[f64],
        shut: &Shut,
    ) -> Option<(f64, u32)> {
        let mut walk = self.walk(triangle, line, shut);
        let sums = walk.by_ref().fold((0.0, triangle), |(cost, _), stretch| {
            (cost + self.stretch_cost(&stretch, weights), stretch.triangle)
        });
        walk.has_arrived().then_some(sums)
    }

    /// Makes a path of a polyline that starts in `triangle`, unless a wall stops it.
    pub fn trace(&self, mut triangle: u32, points: &[Point], weights: &[f64], shut: &Shut) -> Option<Path> {
        let mut path = Path::default();
        path.spots.push(Spot { layer: self.layer(triangle), point: *points.first()? });
        for ends in points.windows(2) {
            let line = Segment::new(ends[0], ends[1]);
            let mut walk = self.walk(triangle, line, shut);
            for stretch in walk.by_ref() {
                let layer = self.layer(stretch.triangle);
                if layer != self.layer(triangle) {
                    path.enter(Spot {
                        layer,
                        point: line.from + line.span().normalize_or_zero() * stretch.start,
                    });
                }
                path.cost += self.stretch_cost(&stretch, weights);
                triangle = stretch.triangle;
            }
            if !walk.has_arrived() {
                return None;
            }
            path.length += line.length();
            path.spots.push(Spot { layer: self.layer(triangle), point: line.to });
        }
        Some(path)
    }
}

impl Path {
    /// Steps on to another layer, without repeating a bend that is on the join.
    pub(crate) fn enter(&mut self, spot: Spot) {
        match &mut self.spots[..] {
            [_, .., last] if last.point.distance(spot.point) <= GRAZE => last.layer = spot.layer,
            _ => self.spots.push(spot),
        }
    }
}
