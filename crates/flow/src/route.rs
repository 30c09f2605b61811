//! Routes, and the guide paths that fill them.

use std::collections::BTreeMap;
use std::sync::Arc;

use crowdsmith_geometry::{Point, Segment, Spot, simplify_line};

use crate::mesh::Mesh;
use crate::passages::Flow;
use crate::portal::Portal;
use crate::strands::Bundle;

/// How often a stretch of path may be halved to take it round a corner.
const MOST_BENDS: u32 = 4;

/// A band of the flow from one start to one goal, with no wall inside it.
#[derive(Clone, Debug)]
pub struct Route {
    /// The number of its start.
    pub start: usize,
    /// The number of its goal.
    pub goal: usize,
    /// Its share of the capacity, in metres.
    pub width: f64,
    /// The length of its centre line in the plan, in metres.
    pub length: f64,
    /// Its centre line, which crosses no other. It may pass a corner closer than a guide path does.
    pub points: Vec<Spot>,
    /// From left to right.
    lanes: Vec<Lane>,
    radius: f64,
}

#[derive(Clone, Debug)]
struct Lane {
    width: f64,
    /// Each with the flow that passes on the lane's left.
    portals: Vec<(Arc<Portal>, f64)>,
}

impl Route {
    pub(crate) fn all(mesh: &Mesh, flow: &Flow, bundles: &[Bundle], radius: f64) -> Vec<Self> {
        let mut portals = BTreeMap::new();
        let mut portal = |&(edge, offset): &(usize, f64)| {
            let new = || Arc::new(Portal::new(mesh, edge, flow.flux[edge], radius));
            (portals.entry(edge).or_insert_with(new).clone(), offset)
        };
        let route = |bundle: &Bundle| {
            let lanes = bundle.strands.iter().map(|strand| Lane {
                width: strand.width,
                portals: strand.steps.iter().map(&mut portal).collect(),
            });
            let (start, goal, lanes) = (bundle.start, bundle.goal, lanes.collect::<Vec<_>>());
            let width = lanes.iter().map(|lane| lane.width).sum();
            let route = Self { start, goal, width, length: 0.0, points: Vec::new(), lanes, radius };
            let points = route.path(0.5, 0.0);
            let length = points
                .array_windows()
                .map(|[from, to]| from.point.distance(to.point))
                .fold(0.0, |sum, part| sum + part);
            Self { points, length, ..route }
        };
        bundles.iter().map(route).collect()
    }

    /// The path at a share of the route's width, from 0 on the left to 1 on the right, a radius clear of walls.
    ///
    /// It runs from the outline of the start to that of the goal. Where it changes layer, the point is given on both.
    pub fn guide(&self, share: f64) -> Vec<Spot> {
        self.path(if share.is_nan() { 0.5 } else { share.clamp(0.0, 1.0) }, self.radius)
    }

    fn path(&self, share: f64, radius: f64) -> Vec<Spot> {
        let (mut index, mut across) = (0, share * self.width);
        while index + 1 < self.lanes.len() && across > self.lanes[index].width {
            (index, across) = (index + 1, across - self.lanes[index].width);
        }
        let portals = &self.lanes[index].portals;
        let windows: Vec<Segment> =
            portals.iter().map(|(portal, offset)| portal.window(offset + across)).collect();
        let mut spots: Vec<Spot> = Vec::new();
        let mut walls_behind: &[Segment] = &[];
        for (place, (point, (portal, _))) in taut(&windows).into_iter().zip(portals).enumerate() {
            let point = pushed(point, &portal.walls, radius);
            if let Some(&last) = spots.last() {
                let walls = [walls_behind, &portal.walls];
                round_corners(Segment::new(last.point, point), walls, radius, MOST_BENDS, &mut |bend| {
                    spots.push(Spot::new(last.layer, bend))
                });
            }
            spots.push(Spot::new(portal.layers[0], point));
            if portal.layers[0] != portal.layers[1] || place + 1 == portals.len() {
                spots.push(Spot::new(portal.layers[1], point));
            }
            walls_behind = &portal.walls;
        }
        simplified(&spots)
    }
}

/// Where the shortest line through the windows crosses each, by the funnel method (Lee and Preparata, 1984).
fn taut(windows: &[Segment]) -> Vec<Point> {
    let mut points = vec![windows[0].at(0.5)];
    while points.len() < windows.len() {
        let (first, apex) = (points.len(), points[points.len() - 1]);
        let (last, bend) = next_bend(windows, first, apex);
        let line = Segment::new(apex, bend);
        points.extend(windows[first..last].iter().map(|window| {
            let [left, right] = [window.from, window.to].map(|end| line.side(end));
            window.at(if left == right { 0.5 } else { (left / (left - right)).clamp(0.0, 1.0) })
        }));
        points.push(bend);
    }
    points
}

fn next_bend(windows: &[Segment], first: usize, apex: Point) -> (usize, Point) {
    let (mut left, mut right) = ((first, windows[first].from), (first, windows[first].to));
    let turn = |from: Point, to: Point| (from - apex).perp_dot(to - apex);
    for (index, window) in windows.iter().enumerate().skip(first + 1) {
        // A funnel without width has no inside to tell which way is ahead.
        if left.1 == right.1 {
            return left;
        }
        let (narrows_right, narrows_left) =
            (turn(right.1, window.to) >= 0.0, turn(left.1, window.from) <= 0.0);
        if narrows_right && turn(left.1, window.to) > 0.0 {
            return left;
        }
        if narrows_left && turn(right.1, window.from) < 0.0 {
            return right;
        }
        if narrows_right {
            right = (index, window.to);
        }
        if narrows_left {
            left = (index, window.from);
        }
    }
    left
}

/// The point, moved out to a radius from the walls.
fn pushed(mut point: Point, walls: &[Segment], radius: f64) -> Point {
    for wall in walls.iter().chain(walls) {
        let foot = wall.nearest(point);
        if foot.distance(point) < radius {
            point = foot + (point - foot).normalize_or(wall.span().perp().normalize_or_zero()) * radius;
        }
    }
    point
}

/// Gives the bends, in order, that take a stretch of path round the corners that it would graze.
fn round_corners(
    line: Segment,
    walls: [&[Segment]; 2],
    radius: f64,
    depth: u32,
    bend: &mut impl FnMut(Point),
) {
    let corners = walls.into_iter().flatten().flat_map(|wall| [wall.from, wall.to]);
    let nearest =
        corners.map(|corner| (line.distance(corner), corner)).min_by(|one, other| one.0.total_cmp(&other.0));
    if let Some((_, corner)) = nearest.filter(|&(distance, _)| depth > 0 && distance < 0.97 * radius) {
        let point = corner + (line.nearest(corner) - corner).normalize_or_zero() * radius;
        round_corners(Segment::new(line.from, point), walls, radius, depth - 1, bend);
        bend(point);
        round_corners(Segment::new(point, line.to), walls, radius, depth - 1, bend);
    }
}

/// Without the points that lie on a straight line.
fn simplified(spots: &[Spot]) -> Vec<Spot> {
    let stretch = |spots: &[Spot]| {
        let (layer, points) = (spots[0].layer, spots.iter().map(|spot| spot.point).collect::<Vec<_>>());
        simplify_line(&points, 1e-8).into_iter().map(move |point| Spot::new(layer, point))
    };
    spots.chunk_by(|one, other| one.layer == other.layer).flat_map(stretch).collect()
}
