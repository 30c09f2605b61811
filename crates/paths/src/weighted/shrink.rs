//! The ground that is left for the centre of a disc, so that planning for the disc is planning for a point.

use std::f64::consts::{PI, TAU};

use crowdsmith_geometry::{Join, Layers, Point, Polygon, Segment, difference};

/// How far, in metres, the polygon that stands for an arc may stick out beyond it.
pub(super) const BULGE: f64 = 0.004;

/// Taken off the radius, so that a gap exactly as wide as the body stays open despite rounding.
const SLACK: f64 = 5e-5;

/// Points this close, in metres, are the same but for rounding.
const ROUNDING: f64 = 2e-5;

/// The shrunk layers, and for each of their joins the number of the one that it is part of.
pub(super) fn shrunk(layers: &Layers, radius: f64) -> (Layers, Vec<u32>) {
    let reach = (radius - SLACK).max(radius / 2.0);
    let mut polygons: Vec<Vec<Polygon>> = Vec::new();
    for (layer, ground) in (0..).zip(&layers.polygons) {
        let sides = layers.joins.iter().flat_map(|join| [*join, join.reversed()]);
        let openings: Vec<Segment> =
            sides.filter(|join| join.layers[0] == layer).map(|join| join.segment).collect();
        polygons.push(difference(ground, &margins(ground, &openings, reach)));
    }
    let (mut joins, mut sources) = (Vec::new(), Vec::new());
    for (source, join) in (0..).zip(&layers.joins) {
        for segment in shared_parts(&polygons, join) {
            let part = Join { segment, ..*join };
            if [part, part.reversed()]
                .iter()
                .all(|side| make_edge(&mut polygons[side.layers[0] as usize], side.segment))
            {
                joins.push(part);
                sources.push(source);
            }
        }
    }
    (Layers { polygons: polygons.into_iter().map(Into::into).collect(), joins }, sources)
}

/// Shapes that cover everything within `reach` of a wall.
fn margins(ground: &[Polygon], openings: &[Segment], reach: f64) -> Vec<Polygon> {
    let mut margins = Vec::new();
    for ring in ground.iter().flat_map(|polygon| &polygon.rings) {
        for index in 0..ring.len() {
            let [from, to, after] = [0, 1, 2].map(|offset| ring[(index + offset) % ring.len()]);
            let inward = (to - from).normalize_or_zero().perp() * reach;
            if openings.contains(&Segment::new(from, to)) {
                margins.extend([from, to].map(|end| Polygon::new(arc(end, inward, TAU).collect())));
                continue;
            }
            let mut outline = vec![from, to];
            let onward = (after - to).normalize_or_zero().perp() * reach;
            if inward.perp_dot(onward) < 0.0 {
                outline.push(to + onward);
                outline.extend(arc(to, onward, libm::atan2(onward.perp_dot(inward), onward.dot(inward))));
            } else {
                outline.push(to + inward);
            }
            outline.push(from + inward);
            margins.push(Polygon::new(outline));
        }
    }
    margins
}

/// The corners of the tangents round an arc that turns anticlockwise from `centre + start`.
fn arc(centre: Point, start: Point, angle: f64) -> impl Iterator<Item = Point> {
    let widest = (2.0 * libm::acos(start.length() / (start.length() + BULGE))).clamp(PI / 64.0, PI / 2.0);
    // A whole circle has a tangent at each quarter, so it narrows no opening more than the walls do.
    let count =
        if angle == TAU { 4.0 * (PI / 2.0 / widest).ceil() } else { (angle / widest).ceil().max(1.0) };
    let step = angle / count;
    (0..count as u32).map(move |index| {
        let (sine, cosine) = libm::sincos((f64::from(index) + 0.5) * step);
        centre + start.rotate(Point::new(cosine, sine)) / libm::cos(step / 2.0)
    })
}

/// The parts of a join that are left on both its layers.
fn shared_parts(polygons: &[Vec<Polygon>], join: &Join) -> Vec<Segment> {
    let left = |side: Join| -> Vec<Segment> {
        let edges = polygons[side.layers[0] as usize].iter().flat_map(Polygon::edges);
        edges.filter(|edge| lies_on(*edge, side.segment)).collect()
    };
    let (near, far) = (left(*join), left(join.reversed()));
    let along = |point: Point| (point - join.segment.from).dot(join.segment.span()) / join.segment.length();
    let overlap = |one: &Segment, other: &Segment| {
        let from = if along(one.from) >= along(other.to) { one.from } else { other.to };
        let to = if along(one.to) <= along(other.from) { one.to } else { other.from };
        (along(to) - along(from) > 2.0 * ROUNDING).then_some(Segment::new(from, to))
    };
    near.iter().flat_map(|one| far.iter().filter_map(|other| overlap(one, other))).collect()
}

fn lies_on(part: Segment, whole: Segment) -> bool {
    part.span().dot(whole.span()) > 0.0 && whole.distance(part.from).max(whole.distance(part.to)) <= ROUNDING
}

/// Makes a part of a ring's edge exactly an edge of its own.
fn make_edge(polygons: &mut [Polygon], part: Segment) -> bool {
    for ring in polygons.iter_mut().flat_map(|polygon| &mut polygon.rings) {
        let count = ring.len();
        let holds = |&index: &usize| lies_on(part, Segment::new(ring[index], ring[(index + 1) % count]));
        let Some(index) = (0..count).find(holds) else { continue };
        ring.rotate_left(index);
        let ends = [ring[0], ring[1]];
        let before = Some(ends[0]).filter(|end| end.distance(part.from) > ROUNDING);
        let after = Some(ends[1]).filter(|end| end.distance(part.to) > ROUNDING);
        ring.splice(..2, before.into_iter().chain([part.from, part.to]).chain(after));
        return true;
    }
    false
}
