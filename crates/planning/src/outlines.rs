//! Areas for things that were drawn without one.

use crowdsmith_geometry::{Point, Polygon, Segment, free_space, stroke, union};

/// The depth in metres that an exit is given if it has none on the ground: a line, or a shape just outside.
const LEAST_DEPTH: f64 = 0.05;

/// The clean polygons of an exit, with a rim if they would not otherwise overlap the ground.
pub fn with_depth(drawn: &[Polygon], ground: &[Polygon]) -> Vec<Polygon> {
    let clean = union(drawn);
    let is_on_ground = |point| ground.iter().any(|piece| piece.contains(point));
    let just_inside = |edge: Segment| edge.at(0.5) + edge.span().perp().normalize_or_zero() * 1e-4;
    if clean.iter().flat_map(Polygon::edges).map(just_inside).any(is_on_ground)
        || !crowdsmith_geometry::intersection(&clean, ground).is_empty()
    {
        return clean;
    }
    let rim: Vec<Polygon> = drawn
        .iter()
        .flat_map(Polygon::edges)
        .flat_map(|edge| stroke(&[edge.from, edge.to], 2.0 * LEAST_DEPTH))
        .collect();
    free_space(clean.iter().chain(&rim), [])
}

/// The convex hull of squares that reach `margin` metres from each point (Andrew 1979).
pub(crate) fn hull(points: &[Point], margin: f64) -> Polygon {
    let offsets = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]].map(|way| Point::from(way) * margin);
    let mut corners = Vec::from_iter(points.iter().flat_map(|&point| offsets.map(|offset| point + offset)));
    corners.sort_by(|one, other| one.x.total_cmp(&other.x).then(one.y.total_cmp(&other.y)));
    Polygon::new([chain(corners.iter()), chain(corners.iter().rev())].concat())
}

/// The side of the hull that turns left along sorted points, without its last corner.
fn chain<'a>(points: impl Iterator<Item = &'a Point>) -> Vec<Point> {
    let mut chain: Vec<Point> = Vec::new();
    for &point in points {
        while let [.., before, last] = chain[..]
            && (last - before).perp_dot(point - last) <= 0.0
        {
            chain.pop();
        }
        chain.push(point);
    }
    chain.pop();
    chain
}
