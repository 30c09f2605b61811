//! Modified Indicative Routes and Navigation (Jaklin, Cook and Geraerts, 2013), and its form for discs (Jaklin, 2016).
//!
//! Of the points in sight on the next few metres of the route, it heads for the one that costs least for each metre
//! of the route that it gains. So it cuts a corner only where the ground makes that worth while.

use super::sweep::Fare;
use super::{Field, Follower, Look, Vicinity};

/// The ends of a stretch in sight are found to within this many metres.
const PRECISION: f64 = 1e-3;

/// A hidden stretch is searched at least every so many metres.
const WIDEST_PROBE: f64 = 1.0;

/// Bounds the work of one choice, however fine a sampling is asked for.
const MOST_SAMPLES: f64 = 4096.0;

/// Rates that differ by less than this share are equal. On a straight route they all are.
const TIE: f64 = 1e-6;

/// The part of a body that pays for the ground. The whole body always has to clear the walls.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Footprint {
    /// Its centre.
    Point,
    /// All of it: it pays the highest weight that it touches.
    Disc,
}

/// The follower that weighs the ground.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Miran {
    /// The metres of route beyond the reference point that are considered, which limits shortcuts.
    pub look_ahead: f64,
    /// The most metres between candidates.
    pub sampling: f64,
    /// What pays for the ground.
    pub footprint: Footprint,
    /// No shortcut leads over ground of a higher weight than this.
    pub shortcut_limit: f64,
}

impl Default for Miran {
    fn default() -> Self {
        Self { look_ahead: 5.0, sampling: 1.0, footprint: Footprint::Disc, shortcut_limit: f64::INFINITY }
    }
}

impl Follower for Miran {
    fn attraction(&self, look: &Look, vicinity: &mut Vicinity) -> Option<f64> {
        self.survey(look, vicinity)?;
        // Someone who is pressed against a wall would otherwise see nothing.
        let radius = vicinity.clearance(look.radius);
        let mut choice = Choice::default();
        let mut consider = |place: f64, vicinity: &mut Vicinity| {
            let fare = self.fare(look, place, vicinity);
            choice.offer(
                place,
                (fare.worst <= self.shortcut_limit).then(|| fare.cost / (place - look.reference)),
            );
        };
        self.candidates(look, radius, vicinity, &mut consider);
        // While the last choice is in sight there is always something to head for.
        if look.attraction > look.reference + PRECISION
            && look.attraction <= self.horizon(look)
            && vicinity.sees(look.route.at(look.attraction), radius)
        {
            consider(look.attraction, vicinity);
        }
        let is_at_end = || {
            look.reference + PRECISION >= look.route.length()
                && vicinity.sees(look.route.at(look.reference), radius)
        };
        choice
            .best
            .map(|(_, place)| place)
            .or(choice.nearest)
            .or_else(|| is_at_end().then(|| look.route.length()))
    }
}

impl Miran {
    /// How far along the route the last point considered is.
    fn horizon(&self, look: &Look) -> f64 {
        (look.reference + self.look_ahead).min(look.route.length())
    }

    pub(super) fn survey(&self, look: &Look, vicinity: &mut Vicinity) -> Option<()> {
        let horizon = self.horizon(look);
        let bends = look.route.pieces([look.reference, horizon]).map(|(_, piece)| piece.from);
        let field = Field::new(look.position, look.route.at(horizon), bends, look.radius + PRECISION);
        look.terrain.survey(&field, vicinity).then_some(())
    }

    pub(super) fn fare(&self, look: &Look, place: f64, vicinity: &mut Vicinity) -> Fare {
        match self.footprint == Footprint::Disc && look.radius > PRECISION {
            true => vicinity.disc_fare(look.route.at(place), look.radius),
            false => vicinity.point_fare(look.route.at(place)),
        }
    }

    /// Visits both ends of each stretch in sight and the samples between, in order, but never the reference point.
    pub(super) fn candidates(
        &self,
        look: &Look,
        radius: f64,
        vicinity: &mut Vicinity,
        mut visit: impl FnMut(f64, &mut Vicinity),
    ) {
        let sees = |place: f64, vicinity: &Vicinity| {
            vicinity.walls.is_empty() || vicinity.sees(look.route.at(place), radius)
        };
        let horizon = self.horizon(look);
        let finest = ((horizon - look.reference) / MOST_SAMPLES).max(PRECISION);
        let (mut place, mut was_seen) = (look.reference, sees(look.reference, vicinity));
        while place < horizon {
            let gap = if was_seen { self.sampling } else { self.sampling.min(WIDEST_PROBE) };
            let next = (place + gap.max(finest)).min(horizon);
            let is_seen = sees(next, vicinity);
            let candidate = match (was_seen, is_seen) {
                (true, true) => Some(next),
                (true, false) => Some(edge_of_sight([place, next], |place| sees(place, vicinity))),
                (false, true) => Some(edge_of_sight([next, place], |place| sees(place, vicinity))),
                (false, false) => None,
            };
            if let Some(candidate) = candidate.filter(|&candidate| candidate > look.reference + PRECISION) {
                visit(candidate, vicinity);
            }
            (place, was_seen) = (candidate.filter(|_| is_seen).unwrap_or(next), is_seen);
        }
    }
}

/// The last place in sight on the way from one that is to one that is not.
fn edge_of_sight([mut seen, mut hidden]: [f64; 2], sees: impl Fn(f64) -> bool) -> f64 {
    while (seen - hidden).abs() > PRECISION {
        let middle = seen.midpoint(hidden);
        *(if sees(middle) { &mut seen } else { &mut hidden }) = middle;
    }
    seen
}

#[derive(Default)]
struct Choice {
    /// The lowest cost for a metre gained, and its place.
    best: Option<(f64, f64)>,
    /// Where every move is refused, the route itself leads over costly ground, and this keeps to it.
    nearest: Option<f64>,
}

impl Choice {
    /// A move that is refused has no rate.
    fn offer(&mut self, place: f64, rate: Option<f64>) {
        self.nearest.get_or_insert(place);
        let beats = |rate: f64, (lowest, other): (f64, f64)| {
            rate < lowest * if place > other { 1.0 + TIE } else { 1.0 - TIE }
        };
        if let Some(rate) = rate.filter(|&rate| self.best.is_none_or(|best| beats(rate, best))) {
            self.best = Some((rate, place));
        }
    }
}
