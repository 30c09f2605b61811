//! Moving the attackers as one body. Players who each sought their own best place would settle apart.

use crowdsmith_geometry::Point;
use serde::{Deserialize, Serialize};

use crate::{PassGraph, Pitch, Rules};

/// The metres by which a move is tried: a fifth of a player's width.
const TRIAL: f64 = 0.1;

/// A gain of less than this share is rounding, and no reason to move or pass.
pub(crate) const LEAST_GAIN: f64 = 1e-9;

/// The formation is not shrunk along an axis once everyone is within this many metres of its middle. Unlike points,
/// bodies would get in each other's way.
const LEAST_HALF_WIDTH: f64 = 5.0;

/// A change of the whole formation. Each part is from -1 to 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct FormationMove {
    /// Of everyone alike, along x and y.
    pub shift: Point,
    /// Of the outermost player, away from the centroid along x and y. The others move in proportion.
    pub stretch: Point,
}

impl FormationMove {
    /// Tries each of the four parts forwards and backwards by itself, and combines what raised the flow. Each
    /// counts by its gain, since at full size a part that gains next to nothing would take speed from the others.
    pub fn best(
        pitch: &Pitch,
        rules: &Rules,
        attackers: &[Point],
        defenders: &[Point],
        carrier: usize,
    ) -> Self {
        let flow = |trial: Self| {
            PassGraph::new(pitch, rules, &trial.applied(pitch, attackers, TRIAL), defenders).flow(carrier)
        };
        let to_beat = flow(Self::default()) * (1.0 + LEAST_GAIN);
        let gain = |back: f64, forth: f64| match back.max(forth) > to_beat {
            true if back > forth => to_beat - back,
            true => forth - to_beat,
            false => 0.0,
        };
        let (mut best, (_, half_widths)) = (Self::default(), extent(attackers));
        for (axis, along) in Point::AXES.into_iter().enumerate() {
            let shifted = |shift: Point| flow(Self { shift, ..Self::default() });
            let stretched = |stretch: Point| flow(Self { stretch, ..Self::default() });
            let shrunk = if half_widths[axis] > LEAST_HALF_WIDTH { stretched(-along) } else { 0.0 };
            best.shift[axis] = gain(shifted(-along), shifted(along));
            best.stretch[axis] = gain(shrunk, stretched(along));
        }
        let greatest = best.shift.abs().max(best.stretch.abs()).max_element().max(f64::MIN_POSITIVE);
        Self { shift: best.shift / greatest, stretch: best.stretch / greatest }
    }

    /// Takes the formation straight towards the goal, in its present shape.
    pub fn charge(pitch: &Pitch, attackers: &[Point]) -> Self {
        Self { shift: (pitch.target() - extent(attackers).0).normalize_or_zero(), stretch: Point::ZERO }
    }

    /// Where the attackers are after so many metres of this move. Nobody leaves the pitch.
    pub fn applied(&self, pitch: &Pitch, attackers: &[Point], metres: f64) -> Vec<Point> {
        let (centroid, half_widths) = extent(attackers);
        let stretch = self.stretch / half_widths.max(Point::splat(TRIAL));
        let moved = |&at: &Point| pitch.confine(at + (self.shift + stretch * (at - centroid)) * metres);
        attackers.iter().map(moved).collect()
    }
}

/// The centroid, and how far from it the outermost players are along each axis.
fn extent(players: &[Point]) -> (Point, Point) {
    let centroid = players.iter().sum::<Point>() / players.len().max(1) as f64;
    (centroid, players.iter().map(|&at| (at - centroid).abs()).fold(Point::ZERO, Point::max))
}
