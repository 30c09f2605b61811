//! Lines given a width, and polygons grown or shrunk.
//!
//! Both trace a raw curve beside the input and keep what it winds round anticlockwise (Chen and McMains,
//! "Polygon offsetting by computing winding numbers", 2005). They need only square roots, which every platform
//! rounds alike.

use i_overlay::core::overlay_rule::OverlayRule;

use super::grid::{self, Ring};
use super::thin::HAIR;
use super::union;
use crate::{Point, Polygon};

/// Points closer than this, in metres, count as one.
const SAME_POINT: f64 = 1e-5;

/// The cosine of the sharpest turn that is mitred, whose tip then lies at twice the distance.
const SHARPEST_MITRE: f64 = -0.5;

/// The band of `width` metres centred on a line, with flat ends and mitred joins, bevelled where sharp.
///
/// A line that ends where it starts is joined there too, and a single point gives a square. The width is at
/// least 0.2 mm, so that a wall drawn without one is still a wall.
pub fn stroke(line: &[Point], width: f64) -> Vec<Polygon> {
    let half = width.max(HAIR) / 2.0;
    let mut line = distinct(line);
    let sides = match line[..] {
        [] => return Vec::new(),
        [point] => Polygon::rectangle(point - half, point + half).rings,
        [first, _, _, .., last] if first.distance(last) <= SAME_POINT => {
            line.pop();
            let right = beside_ring(&line, half);
            line.reverse();
            vec![right, beside_ring(&line, half)]
        }
        _ => {
            let right = beside_line(&line, half);
            line.reverse();
            vec![[right, beside_line(&line, half)].concat()]
        }
    };
    fill(sides)
}

/// The union of the polygons, grown by `distance` metres, or shrunk if it is negative. Corners are mitred,
/// and bevelled where sharp.
pub fn offset(polygons: &[Polygon], distance: f64) -> Vec<Polygon> {
    let clean = union(polygons);
    fill(clean.iter().flat_map(|polygon| &polygon.rings).map(|ring| {
        let mut ring = distinct(ring);
        if matches!(ring[..], [first, .., last] if first.distance(last) <= SAME_POINT) {
            ring.pop();
        }
        beside_ring(&ring, distance)
    }))
}

fn fill(curves: impl IntoIterator<Item = Vec<Point>>) -> Vec<Polygon> {
    let rings: Vec<Ring> = curves.into_iter().map(|curve| grid::snap(&curve)).collect();
    grid::overlay(&rings, &[], OverlayRule::Subject)
}

fn distinct(line: &[Point]) -> Vec<Point> {
    let mut points: Vec<Point> = line.iter().copied().filter(|point| point.is_finite()).collect();
    points.dedup_by(|point, kept| point.distance(*kept) <= SAME_POINT);
    points
}

fn beside_ring(ring: &[Point], distance: f64) -> Vec<Point> {
    let count = ring.len();
    let mut curve = Vec::with_capacity(count);
    for index in 0..count {
        join(
            [ring[(index + count - 1) % count], ring[index], ring[(index + 1) % count]],
            distance,
            &mut curve,
        );
    }
    curve
}

/// The curve to the right of a line of at least two points.
fn beside_line(line: &[Point], distance: f64) -> Vec<Point> {
    let right = |from: Point, to: Point| -(to - from).normalize_or_zero().perp() * distance;
    let last = line.len() - 1;
    let mut curve = vec![line[0] + right(line[0], line[1])];
    for &corner in line.array_windows() {
        join(corner, distance, &mut curve);
    }
    curve.push(line[last] + right(line[last - 1], line[last]));
    curve
}

/// Carries the curve that runs `distance` to the right of a line round one of its corners.
fn join([before, corner, after]: [Point; 3], distance: f64, curve: &mut Vec<Point>) {
    let (arriving, leaving) = ((corner - before).normalize_or_zero(), (after - corner).normalize_or_zero());
    let (first, second) = (-arriving.perp() * distance, -leaving.perp() * distance);
    let (sine, cosine) = (arriving.perp_dot(leaving), arriving.dot(leaving));
    let mitre = corner + (first + second) / (1.0 + cosine);

    if sine * distance >= 0.0 {
        if cosine >= SHARPEST_MITRE {
            curve.push(mitre);
        } else {
            // The bevel keeps the full distance from the corner: this is the tangent of a quarter of the turn.
            let reach =
                distance.abs() * (1.0 - cosine).sqrt() / (2f64.sqrt() + (1.0 + cosine).max(0.0).sqrt());
            curve.extend([corner + first + arriving * reach, corner + second - leaving * reach]);
        }
        return;
    }
    // Inside a turn the mitre is right only if both edges are long enough to hold it. Going by way of the
    // corner is always right, but on a slight turn rounding could open it into a crack.
    let overlap =
        distance.abs() * if cosine >= 0.0 { sine.abs() } else { ((1.0 - cosine) / (1.0 + cosine)).sqrt() };
    let room = corner.distance(before).min(corner.distance(after)) / 2.0;
    if overlap <= room.max(SAME_POINT) {
        curve.push(mitre);
    } else {
        curve.extend([corner + first, corner, corner + second]);
    }
}
