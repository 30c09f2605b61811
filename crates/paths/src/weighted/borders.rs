//! Moves a route that crawls along dearer ground away from it, so that a body on the route does not touch it.

use crowdsmith_geometry::{Point, Segment, Spot};

use super::channel::extend;
use super::ground::{Ground, TOUCH};

/// How far beside a route, in metres, the ground is looked at.
const PROBE: f64 = 10.0 * TOUCH;

/// A route that starts or ends on a border draws away from it over this many times the distance.
const RAMP: f64 = 2.0;

/// A straight stretch of a route, and the unit vector to its cheaper side if it follows a border.
#[derive(Clone, Copy)]
struct Stretch {
    layer: u32,
    segment: Segment,
    weight: f64,
    away: Point,
}

/// `free` is where the body's centre may be. A point moves less, or stays, where the move would take the
/// route off it or into dearer ground.
pub(super) fn off_borders(
    ground: &Ground,
    free: &Ground,
    route: &[Spot],
    distance: f64,
) -> Option<Vec<Spot>> {
    let mut stretches = stretches(ground, route)?;
    ease_ends(&mut stretches, RAMP * distance);
    let mut spots: Vec<Spot> =
        stretches.iter().map(|part| Spot::new(part.layer, part.segment.from)).collect();
    spots.push(*route.last()?);
    for (index, [before, after]) in (1..).zip(stretches.array_windows()) {
        let shift = shift(ground, before, after) * distance;
        if shift == Point::ZERO || before.layer != after.layer {
            continue;
        }
        let moved = |share: f64| Spot::new(after.layer, after.segment.from + shift * share);
        let is_fit = |spot: &Spot| {
            let is_no_dearer = |weight: f64| weight <= before.weight.max(after.weight);
            free.trace(&[spots[index - 1], *spot, spots[index + 1]])
                .is_some_and(|legs| legs.iter().all(|leg| is_no_dearer(free.weight(leg.face))))
        };
        if let Some(spot) = [1.0, 0.5, 0.25].map(moved).into_iter().find(is_fit) {
            spots[index] = spot;
        }
    }
    let mut bends = Vec::new();
    spots.into_iter().for_each(|spot| extend(&mut bends, spot));
    Some(bends)
}

/// The ends stay where they are, so a stretch along a border needs a bend near them.
fn ease_ends(stretches: &mut Vec<Stretch>, ramp: f64) {
    for is_start in [true, false] {
        let index = if is_start { 0 } else { stretches.len().saturating_sub(1) };
        let needs_bend = |whole: &&Stretch| whole.away != Point::ZERO && whole.segment.length() > 2.0 * ramp;
        let Some(&whole) = stretches.get(index).filter(needs_bend) else { continue };
        let share = ramp / whole.segment.length();
        let bend = whole.segment.at(if is_start { share } else { 1.0 - share });
        stretches.insert(index, whole);
        (stretches[index].segment.to, stretches[index + 1].segment.from) = (bend, bend);
    }
}

fn weight_at(ground: &Ground, layer: u32, point: Point) -> Option<f64> {
    ground.faces_at(Spot::new(layer, point)).into_iter().map(|face| ground.weight(face)).reduce(f64::max)
}

fn stretches(ground: &Ground, route: &[Spot]) -> Option<Vec<Stretch>> {
    let mut stretches: Vec<Stretch> = Vec::new();
    for leg in ground.trace(route)?.into_iter().filter(|leg| leg.segment.length() > PROBE) {
        let (layer, weight, left) =
            (ground.layer(leg.face), ground.weight(leg.face), leg.segment.span().normalize().perp());
        let is_dearer =
            |side: &Point| weight_at(ground, layer, leg.segment.at(0.5) + *side * PROBE) > Some(weight);
        let away = -[left, -left].into_iter().filter(is_dearer).sum::<Point>();
        match stretches.last_mut() {
            Some(last)
                if (last.layer, last.weight) == (layer, weight)
                    && last.away.distance(away) < 0.5
                    && Segment::new(last.segment.from, leg.segment.to).distance(leg.segment.from)
                        <= TOUCH =>
            {
                last.segment.to = leg.segment.to;
            }
            _ => stretches.push(Stretch { layer, segment: leg.segment, weight, away }),
        }
    }
    Some(stretches)
}

/// The move of the point between two stretches that shifts each of them by a metre as it needs.
fn shift(ground: &Ground, before: &Stretch, after: &Stretch) -> Point {
    let mitre = |one: Point, other: Point| (one + other) / (1.0 + one.dot(other)).max(0.5);
    let [arriving, leaving] = [before, after].map(|stretch| stretch.segment.span().normalize_or_zero());
    let turn = arriving.perp_dot(leaving);
    let inside = after.segment.from + (leaving - arriving).normalize_or_zero() * PROBE;
    if turn.abs() > 1e-6 && weight_at(ground, after.layer, inside) > Some(before.weight.max(after.weight)) {
        // The route turns round a corner of dearer ground.
        mitre(arriving.perp(), leaving.perp()) * -turn.signum()
    } else {
        mitre(before.away, after.away)
    }
}
