//! Shares a crowd that is already in place among its routes, so that all clear together and no two ways cross.

use std::collections::BTreeMap;

use crowdsmith_geometry::{Bounds, Point};

use super::{Current, LaneId};
use crate::names::Name;
use crate::simulation::Simulation;

/// Where a lane starts, and the share of the crowd that it is to take.
#[derive(Clone, Copy)]
struct Mouth {
    lane: LaneId,
    point: Point,
    share: f64,
}

/// A rank and a position.
type Member = (usize, Point);

impl Simulation {
    /// Gives lanes to the crowds just `placed`, and to those whom a new plan finds still within their crowd's area.
    pub(super) fn share_crowds(&mut self, placed: &[Name]) {
        let mut crowds = BTreeMap::<(usize, usize), Vec<Member>>::new();
        for rank in 0..self.people.len() {
            let (source, point) = (self.people.record(rank).source, self.people.position(rank));
            let Some((index, start)) = self.filling.start_of(source) else { continue };
            let Current { edition, network, .. } = &self.filling.currents[index];
            let area = &network.stream.problem.starts[start];
            let is_left_behind = || {
                self.guide(rank).is_some_and(|guide| guide.edition != *edition)
                    && u32::from(self.people.bodies.layer[rank]) == area.layer
                    && area.polygons.iter().any(|polygon| polygon.contains(self.in_scene(point)))
            };
            if network.stream.starts[start].is_crowd && (placed.contains(&source) || is_left_behind()) {
                crowds.entry((index, start)).or_default().push((rank, point));
            }
        }
        for ((index, start), mut members) in crowds {
            let cooperation = self.scene.flow_plans[index].cooperation.at(&self.scene, self.time());
            let mut mouths = self.filling.currents[index].mouths(start, cooperation, members.len());
            let mut lanes = BTreeMap::new();
            divide(&mut members, &mut mouths, &mut lanes);
            for (&rank, own) in &lanes {
                let senior = self.people.senior(rank).and_then(|senior| lanes.get(&senior));
                self.assign_lane(rank, *senior.unwrap_or(own));
            }
        }
    }
}

impl Current {
    fn mouths(&self, start: usize, cooperation: f64, people: usize) -> Vec<Mouth> {
        let (network, carried) = (&self.network, self.carried(start, 1.0, cooperation));
        let start = &network.stream.starts[start];
        let service = |&(route, width): &(usize, f64)| {
            (width * start.specific_flow, network.routes[route].length / start.speed)
        };
        let loads = loads(&Vec::from_iter(carried.iter().map(service)), people as f64);
        let mut mouths = Vec::new();
        for (&(route, _), load) in carried.iter().zip(loads).filter(|&(_, load)| load > 0.0) {
            let lanes = &network.lanes[route];
            mouths.extend(lanes.iter().zip(0..).map(|(lane, across)| Mouth {
                lane: LaneId { route: route as u32, across },
                point: lane.start().point,
                share: load / lanes.len() as f64,
            }));
        }
        mouths
    }
}

/// How many take each route so that the last of each arrive together. Routes come quickest first, each as its flow
/// in persons/s and its walk in seconds.
fn loads(routes: &[(f64, f64)], people: f64) -> Vec<f64> {
    let (mut flow, mut work, mut end) = (0.0, people, f64::INFINITY);
    for &(rate, walk) in routes.iter().filter(|(rate, _)| *rate > 0.0) {
        if walk < end {
            (flow, work) = (flow + rate, work + rate * walk);
            end = work / flow;
        }
    }
    routes.iter().map(|&(rate, walk)| if rate > 0.0 { rate * (end - walk).max(0.0) } else { 0.0 }).collect()
}

/// Parts the mouths in two, and the people by a parallel line in the same proportion, until each has one.
fn divide(members: &mut [Member], mouths: &mut [Mouth], lanes: &mut BTreeMap<usize, LaneId>) {
    if members.is_empty() || mouths.len() < 2 {
        lanes.extend(mouths.iter().flat_map(|mouth| members.iter().map(|&(rank, _)| (rank, mouth.lane))));
        return;
    }
    let count = part(mouths);
    let (first, second) = mouths.split_at_mut(count);
    let [(one, here), (other, there)] = [&*first, &*second].map(|side| {
        let share: f64 = side.iter().map(|mouth| mouth.share).sum();
        (share, side.iter().map(|mouth| mouth.point * mouth.share).sum::<Point>() / share)
    });
    members.sort_by(|left, right| left.1.dot(there - here).total_cmp(&right.1.dot(there - here)));
    let (near, far) = members.split_at_mut((members.len() as f64 * one / (one + other)).round() as usize);
    divide(near, first, lanes);
    divide(far, second, lanes);
}

/// Sorts two or more mouths the way that they spread most, and gives the count that parts them best (Otsu 1979).
fn part(mouths: &mut [Mouth]) -> usize {
    let size = Bounds::around(mouths.iter().map(|mouth| mouth.point)).size();
    let axis = usize::from(size.y > size.x);
    mouths.sort_by(|one, other| one.point[axis].total_cmp(&other.point[axis]));
    let (all, sum) = (mouths.len(), mouths.iter().map(|mouth| mouth.point).sum::<Point>());
    let (mut before, mut best) = (Point::ZERO, (1e-9, all / 2));
    for count in 1..all {
        before += mouths[count - 1].point;
        let (first, second) = (count as f64, (all - count) as f64);
        let variance = first * second * (before / first).distance_squared((sum - before) / second);
        if variance > best.0 {
            best = (variance, count);
        }
    }
    best.1
}
