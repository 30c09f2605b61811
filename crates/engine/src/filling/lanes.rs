//! A plan's routes as lanes, in the engine's coordinates.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use crowdsmith_flow::{Plan, Route};
use crowdsmith_geometry::{Point, Segment};
use crowdsmith_planning::Stream;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::names::Name;
use crate::world::{Target, World};

/// The metres of a route's width for each lane. It is less than a body, so that no columns show.
const LANE_WIDTH: f64 = 0.2;
const FEWEST_LANES: usize = 5;
const MOST_LANES: usize = 4096;

/// The side of the squares by which lanes are found from a place, in metres.
const SQUARE: f64 = 3.0;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct LaneId {
    pub route: u32,
    /// From the left.
    pub across: u32,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Corner {
    pub layer: u16,
    pub point: Point,
    /// The metres from the lane's start.
    pub along: f64,
}

/// A guide path. It has at least two corners, and one on each layer at a join.
#[derive(Debug)]
pub(super) struct Lane(Vec<Corner>);

impl Lane {
    fn new(route: &Route, share: f64, origin: Point) -> Self {
        let mut corners: Vec<Corner> = Vec::new();
        for spot in route.guide(share) {
            let point = spot.point - origin;
            let along = corners.last().map_or(0.0, |last| last.along + last.point.distance(point));
            corners.push(Corner { layer: spot.layer as u16, point, along });
        }
        let last = corners.last().copied().unwrap_or(Corner { layer: 0, point: Point::ZERO, along: 0.0 });
        corners.resize(corners.len().max(2), last);
        Self(corners)
    }

    pub fn start(&self) -> Corner {
        self.0[0]
    }

    /// In metres.
    pub fn length(&self) -> f64 {
        self.0[self.0.len() - 1].along
    }

    /// The legs that lie partly between two distances from the start.
    fn legs(&self, from: f64, to: f64) -> impl Iterator<Item = &[Corner]> {
        let first = self.0[1..self.0.len() - 1].partition_point(|corner| corner.along < from);
        self.0[first..].windows(2).take_while(move |leg| leg[0].along <= to)
    }

    /// The point at a distance from the start, or the nearer end.
    pub fn at(&self, along: f64) -> Point {
        self.legs(along, f64::INFINITY).next().map_or(self.0[0].point, |leg| {
            let share = (along - leg[0].along) / (leg[1].along - leg[0].along).max(1e-9);
            leg[0].point.lerp(leg[1].point, share.clamp(0.0, 1.0))
        })
    }

    /// Of the stretch between two distances, how far along its nearest point on a layer is, and how far off.
    pub fn nearest(&self, (layer, point): (u16, Point), from: f64, to: f64) -> Option<(f64, f64)> {
        let foot = |leg: &[Corner]| {
            let (line, length) = (Segment::new(leg[0].point, leg[1].point), leg[1].along - leg[0].along);
            let share = if length > 0.0 { line.nearest_share(point).clamp(0.0, 1.0) } else { 0.0 };
            (leg[0].along + share * length, line.at(share).distance(point))
        };
        let legs = self.legs(from, to).filter(|leg| leg[0].layer == layer && leg[1].layer == layer);
        legs.map(foot).min_by(|one, other| one.1.total_cmp(&other.1))
    }

    /// The first distance between two at which it leaves a layer.
    pub fn leaves(&self, layer: u16, from: f64, to: f64) -> Option<f64> {
        let mut legs = self.legs(from - 1e-6, to);
        legs.find(|leg| leg[0].layer == layer && leg[1].layer != layer).map(|leg| leg[0].along)
    }
}

type Square = (u16, [i32; 2]);

/// A plan, and what it was made from.
#[derive(Debug, Default)]
pub(super) struct Network {
    pub stream: Stream,
    /// Shortest first.
    pub routes: Vec<Route>,
    /// By route.
    pub lanes: Vec<Vec<Lane>>,
    /// The numbers of the starts, by the names of their crowds and entrances.
    pub starts: BTreeMap<Name, usize>,
    /// By start.
    pub routes_from: Vec<Vec<usize>>,
    /// By goal.
    exits: Vec<Target>,
    /// The lanes through each square, and how far along they are there. Only those who have lost theirs need it.
    squares: OnceLock<FxHashMap<Square, Vec<(LaneId, f32)>>>,
}

impl Network {
    pub fn new(stream: Stream, world: &World) -> Self {
        let routes = Plan::new(&stream.problem).routes;
        let divided = |route: &Route| {
            let count = ((route.width / LANE_WIDTH) as usize).clamp(FEWEST_LANES, MOST_LANES);
            (0..count)
                .map(|lane| Lane::new(route, (lane as f64 + 0.5) / count as f64, world.origin))
                .collect()
        };
        let mut routes_from = vec![Vec::new(); stream.starts.len()];
        routes.iter().enumerate().for_each(|(index, route)| routes_from[route.start].push(index));
        let starts = stream.starts.iter().zip(0..);
        let exit = |id: &String| world.names.find(id).map_or(Target::AnyExit, Target::Exit);
        Self {
            lanes: routes.iter().map(divided).collect(),
            starts: starts.filter_map(|(start, index)| Some((world.names.find(&start.id)?, index))).collect(),
            exits: stream.exits.iter().map(exit).collect(),
            squares: OnceLock::new(),
            routes_from,
            routes,
            stream,
        }
    }

    pub fn lane(&self, id: LaneId) -> &Lane {
        &self.lanes[id.route as usize][id.across as usize]
    }

    /// Where a lane ends.
    pub fn exit(&self, id: LaneId) -> Target {
        self.exits[self.routes[id.route as usize].goal]
    }

    /// The lanes that pass within a few metres of a place, nearest first, each with how far along it is there.
    pub fn lanes_near(&self, (layer, point): (u16, Point)) -> Vec<(LaneId, f64)> {
        let (squares, [column, row]) = (self.squares.get_or_init(|| self.index()), square(point));
        let around =
            (-1..=1).flat_map(|east| (-1..=1).map(move |north| (layer, [column + east, row + north])));
        let foot = |&(id, along): &(LaneId, f32)| {
            let along = f64::from(along);
            Some((id, self.lane(id).nearest((layer, point), along - SQUARE, along + 2.0 * SQUARE)?))
        };
        let mut near = Vec::from_iter(around.filter_map(|it| squares.get(&it)).flatten().filter_map(foot));
        near.sort_by(|one, other| one.1.1.total_cmp(&other.1.1));
        near.dedup_by_key(|(id, _)| *id);
        near.into_iter().map(|(id, (along, _))| (id, along)).collect()
    }

    fn index(&self) -> FxHashMap<Square, Vec<(LaneId, f32)>> {
        let mut squares = FxHashMap::<Square, Vec<(LaneId, f32)>>::default();
        for (route, lanes) in (0..).zip(&self.lanes) {
            for (across, lane) in (0..).zip(lanes) {
                let mut last = None;
                for along in (0..=lane.length() as u32).map(f64::from) {
                    let layer = lane.legs(along, f64::INFINITY).next().map_or(0, |leg| leg[1].layer);
                    let here = (layer, square(lane.at(along)));
                    if last.replace(here) != Some(here) {
                        squares.entry(here).or_default().push((LaneId { route, across }, along as f32));
                    }
                }
            }
        }
        squares
    }
}

fn square(point: Point) -> [i32; 2] {
    (point / SQUARE).floor().to_array().map(|side| side as i32)
}
