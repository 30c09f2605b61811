//! How much of each route's width is used: congestion, cooperation, crossing streams and whole people.

use std::collections::BTreeSet;

use crate::Route;

/// Widths below this many metres are left over from rounding.
const NOTHING: f64 = 1e-9;

/// The widths that routes, shortest first, carry under the two controls (Barnett 2014).
///
/// A `congestion` above 1 widens them all, and one below 1 drains the longest until that share is left.
/// `cooperation` then drains the longest in the same way, but shares what it takes equally among the routes that
/// have lost nothing, or gives it to the shortest if there is none.
pub fn controlled(widths: &[f64], congestion: f64, cooperation: f64) -> Vec<f64> {
    let full = Vec::from_iter(widths.iter().map(|width| width * congestion.max(1.0)));
    let mut carried = full.clone();
    drain(&mut carried, congestion);
    let taken = drain(&mut carried, cooperation);
    let whole = carried.iter().zip(&full).take_while(|(now, before)| *before - *now < NOTHING).count().max(1);
    carried.iter_mut().take(whole).for_each(|width| *width += taken / whole as f64);
    carried
}

/// Takes from the last widths until `share` of their sum is left, and returns what it took.
fn drain(widths: &mut [f64], share: f64) -> f64 {
    let wanted = widths.iter().sum::<f64>() * (1.0 - share.clamp(0.0, 1.0));
    let mut left = wanted;
    for width in widths.iter_mut().rev() {
        let taken = if *width < left + NOTHING { *width } else { left };
        (*width, left) = (*width - taken, (left - taken).max(0.0));
    }
    wanted
}

/// Turns a steady flow of room into whole people, and carries the fractions over so that none is lost.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Allowance(pub f64);

impl Allowance {
    /// Adds room. Of what earlier rows left unused at most `kept` stays, so that no burst follows a pause.
    pub fn grant(&mut self, room: f64, kept: f64) {
        self.0 = self.0.min(kept) + room;
    }

    /// Whether the next person may go.
    pub fn is_open(self) -> bool {
        self.0 > NOTHING
    }

    /// Takes off the room that somebody needs, which may leave a debt.
    pub fn spend(&mut self, room: f64) {
        self.0 -= room;
    }
}

/// For each route of each stream, the share of its width that it keeps when the streams are overlaid.
///
/// Streams that cross or meet take turns, so a route keeps one part in as many as there are streams on it.
pub fn crossing_discounts(streams: &[&[Route]]) -> Vec<Vec<f64>> {
    if let [only] = streams {
        return vec![vec![1.0; only.len()]];
    }
    let prints: Vec<Vec<_>> = streams.iter().map(|routes| routes.iter().map(footprint).collect()).collect();
    let discount = |stream: usize, own: &Footprint| {
        let meets = |other: &usize| *other != stream && prints[*other].iter().any(|it| !it.is_disjoint(own));
        1.0 / (1 + (0..prints.len()).filter(meets).count()) as f64
    };
    let of_stream = |stream: usize| prints[stream].iter().map(|own| discount(stream, own)).collect();
    (0..prints.len()).map(of_stream).collect()
}

/// Layers, each with a square of the ground.
type Footprint = BTreeSet<(u32, [i64; 2])>;

fn footprint(route: &Route) -> Footprint {
    /// In metres.
    const SQUARE: f64 = 0.5;
    const PATHS: u32 = 16;
    let mut squares = Footprint::new();
    for path in (0..PATHS).map(|path| route.guide((f64::from(path) + 0.5) / f64::from(PATHS))) {
        for leg in path.windows(2) {
            let samples = (2.0 * leg[0].point.distance(leg[1].point) / SQUARE).ceil() as u32;
            let at = |sample| leg[0].point.lerp(leg[1].point, f64::from(sample) / f64::from(samples));
            let square = |sample| (at(sample) / SQUARE).floor().to_array().map(|side| side as i64);
            squares.extend((0..samples).map(|sample| (leg[0].layer, square(sample))));
        }
    }
    squares
}
