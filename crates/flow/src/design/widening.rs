//! The ground that is gained by widening an opening.

use crowdsmith_geometry::{Bounds, Polygon, Segment, Spot};

use super::Walls;

/// The metres between the places at which a passage is measured.
const STEP: f64 = 0.25;
/// The longest passage that is widened on each side of its opening, in steps.
const MOST_STEPS: u32 = 200;

/// The rectangle to clear so that an opening, and the passage that it lies in, is `extra` metres wider. It takes
/// as much from each side as the `ground`'s bounds allow.
pub fn widened(walls: &Walls, layer: u32, opening: Segment, extra: f64, ground: Bounds) -> Polygon {
    let (across, width) = opening.span().normalize_and_length();
    let room =
        |end, way| Segment::new(end, end + way * extra).clipped(ground).map_or(0.0, |free| free.length());
    let [behind, beyond] = [room(opening.from, -across), room(opening.to, across)];
    let back = (extra / 2.0).max(extra - beyond).min(behind);
    let wide = Segment::new(opening.from - across * back, opening.to + across * (extra - back).min(beyond));
    let middle = Spot::new(layer, opening.at(0.5));
    let [ahead, astern] = [across.perp(), -across.perp()].map(|along| {
        let wanted = width + extra;
        let is_narrow = |distance: &f64| {
            let spot = Spot::new(layer, middle.point + along * *distance);
            [across, -across].map(|way| walls.reach(spot, way, wanted).unwrap_or(wanted)).iter().sum::<f64>()
                < wanted
        };
        let distances = (1..=MOST_STEPS).map(|step| f64::from(step) * STEP);
        let length = distances.take_while(is_narrow).last().unwrap_or(0.0) + STEP;
        along * walls.reach(middle, along, length).unwrap_or(length)
    });
    Polygon::new(vec![wide.from + astern, wide.to + astern, wide.to + ahead, wide.from + ahead])
}
