//! A straight way through dear ground may be beaten by one that follows a cheaper border for a while.

use crowdsmith_geometry::{Point, Segment, Spot};

use super::ground::{Ground, edges_of, face_of};
use super::trace::Leg;

/// In metres: a lesser bend is rounding, and a lesser saving is not worth a detour.
const NEGLIGIBLE: f64 = 1e-4;

/// Splits legs at their bends.
pub(super) fn straight_stretches(mut legs: &[Leg]) -> impl Iterator<Item = &[Leg]> {
    std::iter::from_fn(move || {
        let start = legs.first()?.segment.from;
        let bends = |leg: &Leg| Segment::new(start, leg.segment.to).distance(leg.segment.from) > NEGLIGIBLE;
        let count = legs.iter().position(bends).unwrap_or(legs.len());
        legs.split_off(..count.max(1))
    })
}

/// A cheaper way between the ends of a straight stretch of one weight, by a border of its faces or of their
/// neighbours.
pub(super) fn detour(ground: &Ground, stretch: &[Leg]) -> Option<Vec<Leg>> {
    let (first, last) = (stretch.first()?, stretch.last()?);
    let (line, dear) = (Segment::new(first.segment.from, last.segment.to), ground.weight(first.face));
    if dear == ground.least_weight() || line.length() <= NEGLIGIBLE {
        return None;
    }
    let limit = dear * (line.length() - NEGLIGIBLE);
    let twins = |face: u32| edges_of(face).filter_map(|edge| ground.inner_twin(edge));
    let around = stretch.iter().flat_map(|leg| twins(leg.face).map(face_of).chain([leg.face]));
    let borders = around.filter(|&face| ground.weight(face) == dear).flat_map(twins);
    let mut ways: Vec<(f64, [Point; 2])> = borders
        .filter(|&edge| ground.weight(face_of(edge)) < dear)
        .map(|edge| by_border(line, ground.segment(edge), dear, ground.weight(face_of(edge))))
        .filter(|way| way.0 < limit)
        .collect();
    ways.sort_by(|one, other| one.0.total_cmp(&other.0));
    ways.dedup();
    ways.into_iter().find_map(|(_, [meet, leave])| {
        let spots = [line.from, meet, leave, line.to].map(|point| Spot::new(ground.layer(first.face), point));
        ground.trace(&spots).filter(|legs| ground.cost_of(legs) < limit)
    })
}

/// The cost of meeting and leaving a border at the critical angle, and where that happens.
fn by_border(line: Segment, border: Segment, dear: f64, cheap: f64) -> (f64, [Point; 2]) {
    let ahead = border.span() * border.span().dot(line.span()).signum() / border.span().length_squared();
    let drift = ahead * cheap / (dear * dear - cheap * cheap).sqrt();
    let meet = border.nearest(line.from + drift * border.side(line.from).abs());
    let leave = border.nearest(line.to - drift * border.side(line.to).abs());
    (
        dear * (line.from.distance(meet) + leave.distance(line.to)) + cheap * meet.distance(leave),
        [meet, leave],
    )
}
