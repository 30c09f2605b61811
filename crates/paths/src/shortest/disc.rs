//! The shortest path of a disc: A* over the tangents between circles of its radius about the corners.
//!
//! If the disc can pass along such a tangent, the two corners see each other, so the lines of sight hold every
//! candidate for every radius. A candidate is tested against the walls only when it leaves the queue.

use crowdsmith_geometry::{Point, Segment};
use rustc_hash::FxHashMap;

use super::corners::bearing_near;
use super::ends::End;
use super::landmarks::Bounds;
use super::links::Link;
use super::sight::Sight;
use super::tangents::{Circle, TOUCH};
use super::{Queue, Scratch, Shortest};
use crate::{Path, Query, Shut};

/// How far a spoke's bearing may stray towards a corner's own walls. The test against the walls has the last word.
const STRAY: f64 = 1e-3;

/// A turn the wrong way by no more than this bearing is rounding.
const UNTURNED: f64 = 1e-7;

/// A tangent, and the arc before it.
#[derive(Clone, Copy, Debug)]
struct Step {
    /// The step before, unless this one leaves the start.
    earlier: Option<u32>,
    /// The corner that it leads to, unless that is the goal.
    corner: Option<u32>,
    circle: Circle,
    direction: Point,
    /// The bearings of the spokes at which it leaves the earlier circle and meets its own.
    spokes: [f64; 2],
    /// From the start to its end.
    distance: f64,
    /// Where it ends, which is known once it has been walked.
    triangle: u32,
}

/// What is known of the circle about one corner.
#[derive(Debug, Default)]
struct Rim {
    /// The bearings of the gaps that are too narrow for the disc.
    pinches: Vec<f64>,
    /// Whether a shut join crosses it.
    is_fenced: bool,
    /// The spoke and the distance of each step that has come to it.
    arrivals: Vec<(f64, f64)>,
}

impl Rim {
    fn is_free(&self, one: f64, other: f64) -> bool {
        !self.pinches.iter().any(|&pinch| one.min(other) < pinch && pinch < one.max(other))
    }

    /// Whether going round from an earlier arrival is no longer. An angle is at most twice its bearing.
    fn has_better(&self, step: &Step) -> bool {
        self.arrivals.iter().any(|&(spoke, distance)| {
            let apart = (spoke - step.spokes[1]).abs();
            distance + 2.0 * apart * step.circle.radius.abs() <= step.distance + 1e-9
                && (apart == 0.0 || !self.is_fenced && self.is_free(spoke, step.spokes[1]))
        })
    }
}

#[derive(Debug, Default)]
pub(super) struct Memory {
    steps: Vec<Step>,
    /// These two are by the first corner of each vertex.
    rims: FxHashMap<u32, Rim>,
    finishes: FxHashMap<u32, f64>,
}

struct Search<'a> {
    shortest: &'a Shortest,
    query: &'a Query<'a>,
    ends: [End; 2],
    bounds: Option<Bounds<'a>>,
    memory: &'a mut Memory,
    queue: &'a mut Queue,
    sight: &'a mut Sight,
}

pub(super) fn path(
    shortest: &Shortest,
    query: &Query,
    asked: [End; 2],
    scratch: &mut Scratch,
) -> Option<Path> {
    let (surface, radius) = (&*shortest.surface, query.radius);
    let ends = [asked[0].with_room(surface, radius)?, asked[1].with_room(surface, radius)?];
    let line = Segment::new(ends[0].point, ends[1].point);
    let bends = if shortest.is_straight(query, ends) && is_clear(shortest, ends[0].triangle, line, radius) {
        Vec::new()
    } else {
        search(shortest, query, ends, scratch)?
    };
    let mut points = vec![asked[0].point];
    // Between two ends that are both at a wall and close together, stepping out and back would help nobody.
    let is_a_shuffle = bends.is_empty() && line.length() < radius && shortest.is_straight(query, asked);
    if !is_a_shuffle {
        points.extend([line.from].into_iter().chain(bends).chain([line.to]));
        points.dedup_by(|point, kept| point.distance(*kept) <= TOUCH);
        points.pop_if(|last| last.distance(asked[1].point) <= TOUCH);
    }
    points.push(asked[1].point);
    surface.trace(asked[0].triangle, &points, query.weights, &[])
}

fn is_clear(shortest: &Shortest, triangle: u32, line: Segment, radius: f64) -> bool {
    shortest.surface.clearance(triangle, line, radius - TOUCH) >= radius - TOUCH
}

/// The bends between two ends at which the disc fits.
fn search(shortest: &Shortest, query: &Query, ends: [End; 2], scratch: &mut Scratch) -> Option<Vec<Point>> {
    let Scratch { ends: views, sight, queue, disc: memory, .. } = scratch;
    for (end, view) in ends.into_iter().zip(views.iter_mut()) {
        shortest.look_from(end, sight, view);
    }
    queue.clear();
    memory.steps.clear();
    memory.rims.clear();
    memory.finishes.clear();
    memory
        .finishes
        .extend(views[1].links.iter().map(|link| (shortest.corners[link.to].siblings.start, link.arrives)));
    let bounds = shortest.landmarks.as_ref().map(|landmarks| landmarks.towards(&views[1]));
    let mut search = Search { shortest, query, ends, bounds, memory, queue, sight };
    for link in &views[0].links {
        search.offer_link(None, link);
    }
    search.run().map(|last| search.bends_up_to(last))
}

impl Search<'_> {
    /// Gives the step that reaches the goal.
    fn run(&mut self) -> Option<Step> {
        while let Some((_, number)) = self.queue.pop() {
            let step = self.memory.steps[number as usize];
            if self.is_outdone(&step) {
                continue;
            }
            let Some(triangle) = self.walk(&step) else { continue };
            self.memory.steps[number as usize].triangle = triangle;
            let Some(corner) = step.corner else { return Some(step) };
            self.expand(number, corner, &step);
        }
        None
    }

    fn expand(&mut self, number: u32, corner: u32, step: &Step) {
        let (shortest, query) = (self.shortest, self.query);
        let rim = self.memory.rims.entry(corner).or_insert_with(|| survey(shortest, query, corner));
        rim.arrivals.push((step.spokes[1], step.distance));
        if let Some(&bearing) = self.memory.finishes.get(&corner) {
            self.offer(
                Some(number),
                None,
                Circle { centre: self.ends[1].point, radius: 0.0 },
                [bearing, 0.0],
            );
        }
        for sibling in shortest.corners[corner].siblings.clone() {
            // The spoke at which a tangent leaves is behind its line of sight, in the sense of the turn.
            let is_ahead =
                |link: &&Link| (link.leaves - step.spokes[1]) * step.circle.radius.signum() >= -STRAY;
            for link in shortest.view(sibling, self.sight).links.iter().filter(is_ahead) {
                self.offer_link(Some(number), link);
            }
        }
    }

    fn offer_link(&mut self, earlier: Option<u32>, link: &Link) {
        let corner = &self.shortest.corners[link.to];
        for radius in [self.query.radius, -self.query.radius] {
            let circle = Circle { centre: corner.point, radius };
            self.offer(earlier, Some(corner.siblings.start), circle, [link.leaves, link.arrives]);
        }
    }

    /// Queues the tangent to a circle, if there is one. `sight` has the bearings of the line between the centres.
    fn offer(
        &mut self,
        earlier: Option<u32>,
        corner: Option<u32>,
        circle: Circle,
        sight: [f64; 2],
    ) -> Option<()> {
        let before = earlier.map(|number| self.memory.steps[number as usize]);
        let (direction, length) = self.circle_of(before.as_ref()).tangent_to(&circle)?;
        let mut step =
            Step { earlier, corner, circle, direction, spokes: [0.0; 2], distance: length, triangle: 0 };
        if let Some(corner) = corner {
            step.spokes[1] = self.spoke(corner, circle.spoke(direction), sight[1])?;
        }
        if let Some(before @ Step { corner: Some(corner), circle, spokes: [_, arrival], .. }) = before {
            step.spokes[0] = self.spoke(corner, circle.spoke(direction), sight[0])?;
            let turns_with_it = (step.spokes[0] - arrival) * circle.radius.signum() >= -UNTURNED;
            if !turns_with_it || !self.memory.rims.get(&corner)?.is_free(arrival, step.spokes[0]) {
                return None;
            }
            step.distance += before.distance + circle.turn(before.direction, direction) * self.query.radius;
        }
        if !self.is_outdone(&step) {
            self.queue.push(step.distance + self.bound(&step), self.memory.steps.len() as u32);
            self.memory.steps.push(step);
        }
        Some(())
    }

    /// The bearing of a spoke, unless the disc at its end overlaps the corner's own walls.
    fn spoke(&self, corner: u32, spoke: Point, near: f64) -> Option<f64> {
        let [first, last] = self.shortest.corners[corner].walls;
        Some(bearing_near(spoke, near))
            .filter(|bearing| (first + 1.0 - STRAY..=last - 1.0 + STRAY).contains(bearing))
    }

    fn bound(&self, step: &Step) -> f64 {
        let straight = (step.circle.centre + step.circle.spoke(step.direction)).distance(self.ends[1].point);
        let bound = self.bounds.as_ref().zip(step.corner).map(|(bounds, corner)| bounds.at(corner));
        bound.map_or(straight, |bound| straight.max(bound - self.query.radius))
    }

    fn circle_of(&self, step: Option<&Step>) -> Circle {
        step.map_or(Circle { centre: self.ends[0].point, radius: 0.0 }, |step| step.circle)
    }

    fn earlier(&self, step: &Step) -> Option<&Step> {
        step.earlier.map(|number| &self.memory.steps[number as usize])
    }

    fn is_outdone(&self, step: &Step) -> bool {
        step.corner.and_then(|corner| self.memory.rims.get(&corner)).is_some_and(|rim| rim.has_better(step))
    }

    /// The triangle in which a step ends, unless a wall or a shut join is in its way.
    fn walk(&self, step: &Step) -> Option<u32> {
        let start = self.departure(step)?;
        let end = self.go(start, step.circle.centre + step.circle.spoke(step.direction), self.query.shut)?;
        let line = Segment::new(start.point, end.point);
        is_clear(self.shortest, start.triangle, line, self.query.radius).then_some(end.triangle)
    }

    /// Where a step's tangent starts.
    fn departure(&self, step: &Step) -> Option<End> {
        let Some(before @ &Step { corner: Some(corner), circle, .. }) = self.earlier(step) else {
            return Some(self.ends[0]);
        };
        let [arrival, departure] = [before, step].map(|step| circle.centre + circle.spoke(step.direction));
        if self.memory.rims.get(&corner)?.is_fenced {
            let mut arc = circle.bends(before.direction, step.direction).chain([departure]);
            let arrival = End { point: arrival, triangle: before.triangle };
            return arc.try_fold(arrival, |from, to| self.go(from, to, self.query.shut));
        }
        let triangle = self.shortest.corners.triangle_towards(&self.shortest.surface, corner, step.spokes[0]);
        self.go(End { point: circle.centre, triangle }, departure, &[])
    }

    fn go(&self, from: End, to: Point, shut: &Shut) -> Option<End> {
        let walked = self.shortest.surface.line_cost(from.triangle, Segment::new(from.point, to), &[], shut);
        walked.map(|(_, triangle)| End { point: to, triangle })
    }

    fn bends_up_to(&self, last: Step) -> Vec<Point> {
        let steps: Vec<&Step> = std::iter::successors(Some(&last), |step| self.earlier(step)).collect();
        let turns = steps.array_windows().rev();
        turns.flat_map(|[step, before]| before.circle.bends(before.direction, step.direction)).collect()
    }
}

/// An arc between two places where the disc fits is blocked just if a wall within two radii is nearest across it.
fn survey(shortest: &Shortest, query: &Query, corner: u32) -> Rim {
    let (surface, corner) = (&*shortest.surface, &shortest.corners[corner]);
    let (here, ahead) = (Segment::new(corner.point, corner.point), corner.walls[0].midpoint(corner.walls[1]));
    let mut pinches = Vec::new();
    surface.visit_walls(corner.edge.triangle(), here, 2.0 * query.radius - TOUCH, |wall, _| {
        let across = surface.segment(wall).nearest(corner.point) - corner.point;
        if across.length() > TOUCH {
            pinches.push(bearing_near(across, ahead));
        }
    });
    let is_fenced = (surface.layers().joins.iter().zip(query.shut)).any(|(join, ways)| {
        ways.contains(&true) && join.segment.distance(corner.point) <= 1.1 * query.radius
    });
    Rim { pinches, is_fenced, arrivals: Vec::new() }
}
