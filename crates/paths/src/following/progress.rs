//! How far someone has come along their route.

use crowdsmith_geometry::{Point, Polyline};
use serde::{Deserialize, Serialize};

/// Someone has stalled who gets fewer than so many metres further in so many seconds.
const LEAST_HEADWAY: f64 = 0.5;
const STALL_TIME: f64 = 10.0;

/// The two places on a route that are carried from one choice to the next. The default is the route's start.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Progress {
    /// The metres to the reference point, which stands for the person on the route and never goes back.
    pub reference: f64,
    /// The metres to the attraction point.
    pub attraction: f64,
    /// Where the reference point was when it last made headway, and the second at which it did.
    headway: Option<(f64, f64)>,
}

impl Progress {
    /// Moves the reference point to the nearest point before the attraction point, so that it cannot jump to a
    /// later stretch that passes close by. `time` is in seconds.
    pub fn advance(&mut self, route: &Polyline, position: Point, time: f64) {
        let last = self.attraction.max(self.reference);
        self.reference = nearest(route, position, [self.reference, last]);
        if self.reference >= last {
            // Between two choices someone can walk past a near attraction point.
            self.reference = nearest(route, position, [last, last + route.at(last).distance(position)]);
        }
        if self.headway.is_none_or(|(mark, _)| self.reference >= mark + LEAST_HEADWAY) {
            self.headway = Some((self.reference, time));
        }
    }

    /// Whether it is long since the reference point got any further.
    pub fn has_stalled(&self, time: f64) -> bool {
        self.headway.is_some_and(|(_, since)| time - since > STALL_TIME)
    }
}

/// The earliest wins a tie.
fn nearest(route: &Polyline, position: Point, limits: [f64; 2]) -> f64 {
    let mut best = (f64::INFINITY, limits[0]);
    for ([start, end], piece) in route.pieces(limits) {
        let share = piece.nearest_share(position);
        let distance = piece.at(share).distance_squared(position);
        if distance < best.0 {
            best = (distance, if share == 1.0 { end } else { start + share * (end - start) });
        }
    }
    best.1.max(limits[0])
}
