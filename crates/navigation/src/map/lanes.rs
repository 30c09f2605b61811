//! Takes people off the borders along which the cheapest ways run: followers spread over a lane's width, and
//! those who skirt dear ground keep a step away from it.

use crowdsmith_geometry::{Edge, Point, Segment};

use super::{Bearing, Berth, Leg, Via, Way};
use crate::Lane;

/// Followers head for their own line this many metres further along the way.
const LEAD: f64 = 3.0;

/// From a body to dear ground that it skirts, in metres.
const OFF_THE_BORDER: f64 = 0.5;

/// A stretch runs with a lane if the cosine between them is above this.
const WITH_THE_LANE: f64 = 0.8;

impl Way<'_> {
    /// The point to head for, if the way ahead runs along a lane and that point is in plain sight.
    pub(super) fn place_in_lane(&self, berth: &Berth) -> Option<Point> {
        let mut left = LEAD;
        let leg = self.legs().find(|leg| {
            left -= leg.line.length();
            left <= 0.0
        })?;
        let (lane, forward) = leg.lane()?;
        let along = (leg.line.to + leg.line.span().normalize_or_zero() * left - lane.start).dot(forward);
        let play = (lane.width - 2.0 * berth.radius).max(0.0);
        let place = lane.start + forward * along + forward.perp() * play * (0.5 - berth.side);

        self.triangle_in_sight(place, berth).map(|_| place)
    }

    /// The point to head for in place of `aim`, if that is on the border of ground that is dearer on one side.
    pub(super) fn place_off_the_border(&self, aim: Bearing, berth: &Berth) -> Option<Point> {
        let direction = (aim.point - self.start()).try_normalize().filter(|_| aim.clearance == 0.0)?;
        let onward = self.legs().find(|leg| leg.line.from == aim.point)?.line.span().normalize_or(direction);
        let [left, right] = [1.0, -1.0].map(|hand| {
            let place = aim.point + onward.perp() * hand * (berth.radius + OFF_THE_BORDER);
            Some((place, self.map.terms.zone(self.triangle_in_sight(place, berth)?)?.cost(onward)))
        });
        let ((left, left_cost), (right, right_cost)) = (left?, right?);
        (left_cost != right_cost).then_some(if left_cost < right_cost { left } else { right })
    }

    /// The triangle of a place to which a body can walk straight.
    pub(super) fn triangle_in_sight(&self, place: Point, berth: &Berth) -> Option<u32> {
        let first = self.legs().next()?.triangle();
        let walk = |end: Point| {
            let mut edges = self.mesh().crossings(first, Segment::new(self.start(), end));
            edges.try_fold(first, |_, edge| self.map.terms.across(edge).map(Edge::triangle))
        };
        // Looking a little beyond it keeps a lane that is drawn partly over a wall from leading into it.
        walk(place + (place - self.start()).normalize_or_zero() * 4.0 * berth.radius)
            .and_then(|_| walk(place))
    }
}

impl Leg<'_> {
    /// The triangle in which it starts.
    pub(super) fn triangle(&self) -> u32 {
        let edge: Edge = match self.via {
            Via::Window(window) => self.map.windows[window as usize].entry,
            Via::Corner(corner) => corner,
        };
        edge.triangle()
    }

    /// The lane that it is drawn along by, and the direction in which it follows it.
    fn lane(&self) -> Option<(Lane, Point)> {
        let lane = self.map.terms.zone(self.triangle())?.lane?;
        let cosine = lane.direction.dot(self.line.span().normalize_or_zero());
        let cost = if cosine > 0.0 { lane.along } else { lane.against };
        (cosine.abs() > WITH_THE_LANE && cost < 1.0).then(|| (lane, lane.direction * cosine.signum()))
    }
}
