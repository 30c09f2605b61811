//! Spreads the followers of a lane over its width. The cheapest way itself runs along whichever edge it came in by.

use crowdsmith_geometry::{Edge, Point, Segment};

use super::{Berth, Leg, Via, Way};
use crate::Lane;

/// Followers head for their own line this many metres further along the way.
const LEAD: f64 = 3.0;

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

        let (mesh, sight) = (self.mesh(), Segment::new(self.start(), place));
        // Looking a body's width beyond it keeps a lane that is drawn partly over a wall from leading into it.
        let beyond =
            Segment::new(sight.from, sight.to + sight.span().normalize_or_zero() * 4.0 * berth.radius);
        let first = self.legs().next()?.triangle();
        mesh.crossings(first, beyond).all(|edge| self.map.terms.across(edge).is_some()).then_some(place)
    }
}

impl Leg<'_> {
    /// The triangle in which it starts.
    fn triangle(&self) -> u32 {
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
