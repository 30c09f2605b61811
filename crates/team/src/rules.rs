//! What can be chosen about a game, and what a pass is worth.

use crowdsmith_geometry::{Point, Segment};

/// Barnett's η and κ: the value of a clear pass one unit long, and how much defenders count.
const WORTH: f64 = 1000.0;
const RESPECT: u32 = 5;

/// In Barnett's units: where a defender's logistic influence is a half, and the distance over which it fades.
const HALF_INFLUENCE: f64 = 30.0;
const FADE: f64 = 10.0;

/// Shorter passes count as this many units, or players would gain without bound by huddling.
const SHORTEST: f64 = 90.0;

/// The settings of a game, in metres and seconds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rules {
    /// The distance at which a defender's influence on a pass is a half. At 30, a metre is Barnett's unit.
    pub interference: f64,
    /// The length of the longest pass that is usable with no defender near.
    pub range: f64,
    /// How near the ball or a pass must be for a defender to go for it.
    pub sight: f64,
    /// The speed of a pass.
    pub ball_speed: f64,
    /// Whether the formation moves so as to raise the flow. Otherwise it runs straight at the goal.
    pub has_formation_control: bool,
    /// Whether passes go to any team-mate at any time.
    pub passes_at_random: bool,
}

impl Rules {
    fn in_units(&self, metres: f64) -> f64 {
        metres * HALF_INFLUENCE / self.interference
    }

    fn clear_value(&self, length: f64) -> f64 {
        WORTH / self.in_units(length).max(SHORTEST)
    }

    /// The least value of a usable pass or shot.
    pub fn threshold(&self) -> f64 {
        self.clear_value(self.range)
    }

    /// What a pass is worth: less the longer it is, and much less the nearer defenders are to it.
    pub fn pass_value(&self, line: Segment, defenders: &[Point]) -> f64 {
        let leeway = |&defender: &Point| {
            1.0 / (1.0 + libm::exp((HALF_INFLUENCE - self.in_units(line.distance(defender))) / FADE))
        };
        let leeway: f64 = defenders.iter().map(leeway).product();
        (0..RESPECT).fold(self.clear_value(line.length()), |value, _| value * leeway)
    }
}
