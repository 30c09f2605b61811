//! Finds the parts of a polygon that are too thin to survive on the grid, and gives them a body.

use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};

use crate::{Point, Polygon, Segment};

/// The width given to a wall that has none, in metres: far above the grid and far below anyone's notice.
pub(super) const HAIR: f64 = 2e-4;

/// Edges that stay this close, in metres, enclose nothing to speak of.
const THIN: f64 = HAIR / 4.0;

/// Up to this many edges, trying every pair is quicker than building an index.
const FEW_EDGES: usize = 48;

struct Edge {
    segment: Segment,
    ring: usize,
}

/// Rings of a hair's width over each stretch where the polygon with these rings has next to none.
pub(super) fn hairs(rings: &[Vec<Point>]) -> Vec<Vec<Point>> {
    let edges = edges_of(rings);
    if edges.is_empty() {
        let point = rings.iter().take(1).flatten().find(|point| point.is_finite());
        return point.map_or_else(Vec::new, |&point| {
            Polygon::rectangle(point - HAIR / 2.0, point + HAIR / 2.0).rings
        });
    }
    let envelope = |edge: &Edge| {
        let bounds = edge.segment.bounds().grown(THIN);
        Rectangle::from_corners(bounds.min.to_array(), bounds.max.to_array())
    };
    let tree = (edges.len() > FEW_EDGES).then(|| {
        RTree::bulk_load(
            edges.iter().zip(0..).map(|(edge, index)| GeomWithData::new(envelope(edge), index)).collect(),
        )
    });
    let hair_on = |(index, edge): (usize, &Edge)| match &tree {
        None => hair(edge, edges[index + 1..].iter()),
        Some(tree) => {
            let near = tree.locate_in_envelope_intersecting(rstar::RTreeObject::envelope(&envelope(edge)));
            hair(edge, near.filter(|other| other.data > index).map(|other| &edges[other.data]))
        }
    };
    edges.iter().enumerate().filter_map(hair_on).collect()
}

/// The edges, without those too short to have a direction worth trusting.
fn edges_of(rings: &[Vec<Point>]) -> Vec<Edge> {
    let mut edges = Vec::new();
    for (ring, points) in rings.iter().enumerate() {
        let mut finite = points.iter().copied().filter(|point| point.is_finite());
        let Some(first) = finite.next() else { continue };
        let mut from = first;
        for to in finite.chain([first]) {
            if from.distance_squared(to) > THIN * THIN {
                edges.push(Edge { segment: Segment::new(from, to), ring });
                from = to;
            }
        }
    }
    edges
}

/// A ring over the part of `edge` that any of `others` runs along. It reaches a little past both ends, so
/// that it seals against whatever the edge ends on.
fn hair<'a>(edge: &Edge, others: impl Iterator<Item = &'a Edge>) -> Option<Vec<Point>> {
    let Segment { from, to } = edge.segment;
    let direction = (to - from).try_normalize()?;
    // A ring that goes round twice has not thinned anything, whereas a hole may run either way.
    let (start, end) = others
        .filter(|other| other.ring != edge.ring || other.segment.span().dot(direction) < 0.0)
        .filter_map(|other| shared_stretch(edge.segment, direction, other.segment))
        .reduce(|one, other| (one.0.min(other.0), one.1.max(other.1)))?;
    let (start, end) = (from + direction * (start - HAIR / 2.0), from + direction * (end + HAIR / 2.0));
    let side = direction.perp() * HAIR / 2.0;
    Some(vec![start - side, end - side, end + side, start + side])
}

/// From where to where along `segment`, in metres, `other` lies beside it, if it stays close all that way.
fn shared_stretch(segment: Segment, direction: Point, other: Segment) -> Option<(f64, f64)> {
    let local = |point: Point| {
        Point::new(direction.dot(point - segment.from), direction.perp_dot(point - segment.from))
    };
    let (from, to) = (local(other.from), local(other.to));
    let (start, end) = (from.x.min(to.x).max(0.0), from.x.max(to.x).min(local(segment.to).x));
    let close_at = |x: f64| (from.y + (to.y - from.y) * (x - from.x) / (to.x - from.x)).abs() <= THIN;
    (end - start > THIN / 2.0 && close_at(start) && close_at(end)).then_some((start, end))
}
