//! Tells which sides of a goal a body can get to. A point can reach the tip of any wedge, but a body cannot.

use crowdsmith_geometry::{Edge, Point, Segment};

use super::terms::Terms;

/// The most places along one side that are tried.
const MOST_TRIES: f64 = 64.0;

/// How much further than the walls demand a body stands off a side that lies along one, in metres.
const STAND_OFF: f64 = 0.02;

/// Whether a body can put its centre on a side of the goal, or come straight up against it.
/// `entry` is that side as an edge of the triangle outside.
pub(super) fn is_approachable(terms: &Terms, entry: Edge, radius: f64) -> bool {
    let (mesh, side) = (&terms.mesh, terms.mesh.segment(entry));
    let tries = (side.length() / (0.5 * radius)).min(MOST_TRIES) as u32 | 1;
    (0..tries).any(|index| {
        let point = side.at((f64::from(index) + 0.5) / f64::from(tries));
        let lacking = radius - clearance(terms, entry.triangle(), point, radius);
        let step_back =
            Segment::new(point, point + side.span().perp().normalize_or_zero() * (lacking + STAND_OFF));
        let behind = || {
            mesh.crossings(entry.triangle(), step_back)
                .try_fold(entry.triangle(), |_, edge| terms.across(edge).map(Edge::triangle))
        };
        lacking <= 0.0
            || behind().is_some_and(|triangle| clearance(terms, triangle, step_back.to, radius) >= radius)
    })
}

/// The distance from a point in `triangle` to whatever is shut, up to `most`.
fn clearance(terms: &Terms, triangle: u32, point: Point, most: f64) -> f64 {
    let (mut nearest, mut seen, mut next) = (most, vec![triangle], 0);
    while let Some(&triangle) = seen.get(next) {
        for edge in Edge::all(triangle) {
            let distance = terms.mesh.segment(edge).distance(point);
            match terms.across(edge) {
                None => nearest = nearest.min(distance),
                Some(twin) if distance < nearest && !seen.contains(&twin.triangle()) => {
                    seen.push(twin.triangle())
                }
                Some(_) => {}
            }
        }
        next += 1;
    }
    nearest
}
