//! Lines that meet the edge of an upright rectangle, and the areas into which they divide it.

use crowdsmith_geometry::{Bounds, Point, Polygon, Segment};

pub(super) fn outline(bounds: Bounds) -> Polygon {
    Polygon::rectangle(bounds.min, bounds.max)
}

/// How far inside the rectangle a point is; negative outside.
pub(super) fn depth(bounds: Bounds, point: Point) -> f64 {
    (point - bounds.min).min(bounds.max - point).min_element()
}

/// The direction in which the nearest edge lies from a point inside.
pub(super) fn outward(bounds: Bounds, point: Point) -> Point {
    let directions = [Point::NEG_Y, Point::X, Point::Y, Point::NEG_X].into_iter();
    directions
        .min_by(|&one, &other| reach(bounds, point, one).total_cmp(&reach(bounds, point, other)))
        .unwrap_or(Point::X)
}

/// How far it is to the edge from a point inside, in a direction of unit length.
pub(super) fn reach(bounds: Bounds, point: Point, direction: Point) -> f64 {
    let ahead = Point::select(direction.cmpgt(Point::ZERO), bounds.max - point, point - bounds.min);
    Point::select(direction.cmpeq(Point::ZERO), Point::INFINITY, ahead / direction.abs()).min_element()
}

/// From what share of the way along it to what share a segment is inside (Liang and Barsky, 1984).
pub(super) fn shares_inside(bounds: Bounds, segment: Segment) -> Option<(f64, f64)> {
    let (mut enters, mut leaves) = (0.0_f64, 1.0_f64);
    for axis in 0..2 {
        let (from, span) = (segment.from[axis], segment.span()[axis]);
        if span != 0.0 {
            let (low, high) = ((bounds.min[axis] - from) / span, (bounds.max[axis] - from) / span);
            (enters, leaves) = (enters.max(low.min(high)), leaves.min(low.max(high)));
        } else if from < bounds.min[axis] || from > bounds.max[axis] {
            return None;
        }
    }
    (enters < leaves).then_some((enters, leaves))
}

pub(super) fn segments(line: &[Point]) -> impl Iterator<Item = Segment> + '_ {
    line.array_windows().map(|&[from, to]| Segment::new(from, to))
}

/// The stretches of a line that are inside the rectangle.
pub(super) fn clip(bounds: Bounds, line: &[Point]) -> Vec<Vec<Point>> {
    let mut stretches: Vec<Vec<Point>> = Vec::new();
    let mut is_inside = false;
    for segment in segments(line) {
        let shares = shares_inside(bounds, segment);
        match (shares, stretches.last_mut()) {
            (Some((_, leaves)), Some(stretch)) if is_inside => stretch.push(segment.at(leaves)),
            (Some((enters, leaves)), _) => stretches.push(vec![segment.at(enters), segment.at(leaves)]),
            (None, _) => {}
        }
        is_inside = shares.is_some_and(|(_, leaves)| leaves == 1.0);
    }
    stretches
}

/// The two complementary areas into which lines that all run from edge to edge divide the rectangle.
pub(super) fn divide(bounds: Bounds, lines: &[Vec<Point>]) -> [Vec<Polygon>; 2] {
    // End 2n is the start of line n, and end 2n + 1 its finish.
    let ends = lines.iter().flat_map(|line| [line[0], line[line.len() - 1]]);
    let mut order: Vec<(f64, usize)> = ends.map(|end| quarters(bounds, end)).zip(0..).collect();
    order.sort_by(|one, other| one.0.total_cmp(&other.0));
    [0, 1].map(|parity| trace(bounds, lines, &order, parity))
}

/// Closes the lines into rings along every second stretch of the edge between their ends.
fn trace(bounds: Bounds, lines: &[Vec<Point>], order: &[(f64, usize)], parity: usize) -> Vec<Polygon> {
    let count = order.len();
    let mut rank = vec![0; count];
    order.iter().enumerate().for_each(|(index, &(_, end))| rank[end] = index);
    let (mut rings, mut is_used) = (Vec::new(), vec![false; lines.len()]);
    for first in 0..lines.len() {
        let (mut ring, mut end) = (Vec::new(), 2 * first);
        while !std::mem::replace(&mut is_used[end / 2], true) {
            let line = lines[end / 2].iter();
            if end % 2 == 0 {
                ring.extend(line)
            } else {
                ring.extend(line.rev())
            }
            let here = rank[end ^ 1];
            let is_onward = here % 2 == parity;
            let low = if is_onward { here } else { (here + count - 1) % count };
            let high = (low + 1) % count;
            let corners =
                corners_between(bounds, order[low].0, order[high].0 + if high == 0 { 4.0 } else { 0.0 });
            if is_onward {
                ring.extend(corners)
            } else {
                ring.extend(corners.rev())
            }
            end = order[if is_onward { high } else { low }].1;
        }
        if !ring.is_empty() {
            rings.push(Polygon::new(ring));
        }
    }
    rings
}

/// Where a point is along the edge, anticlockwise from the bottom left corner, counting each side as 1.
fn quarters(bounds: Bounds, point: Point) -> f64 {
    let share = ((point - bounds.min) / bounds.size()).clamp(Point::ZERO, Point::ONE);
    match outward(bounds, point) {
        Point::NEG_Y => share.x,
        Point::X => 1.0 + share.y,
        Point::Y => 3.0 - share.x,
        _ => 4.0 - share.y,
    }
}

fn corners_between(bounds: Bounds, from: f64, to: f64) -> impl DoubleEndedIterator<Item = Point> {
    let Bounds { min, max } = bounds;
    let corners = [min, Point::new(max.x, min.y), max, Point::new(min.x, max.y)];
    (from as usize + 1..=to as usize).map(move |corner| corners[corner % 4])
}
