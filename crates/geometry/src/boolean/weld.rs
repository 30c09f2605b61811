//! Makes rings that miss each other by rounding noise meet exactly.
//!
//! Growing and shrinking would close such cracks too, but would move every corner. Here a corner moves only
//! onto a neighbour's, and an edge bends only to take in a neighbour's corner.

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::grid::{GridPoint, Ring};
use crate::{Point, Segment};

/// The widest gap that is taken for rounding noise, in grid steps.
pub(super) const NOISE: f64 = 8.0;

/// A corner, which also stands for the edge that starts at it.
struct Corner {
    point: GridPoint,
    ring: usize,
    next: usize,
}

/// A corner that lies on another ring's edge, between its ends.
struct Junction {
    edge: usize,
    share: f64,
    corner: usize,
}

/// Closes gaps of up to `gap` grid steps between the rings.
pub(super) fn weld(rings: &mut [Ring], gap: f64) {
    if rings.len() < 2 {
        return;
    }
    let corners = corners_of(rings);
    let edges = RTree::bulk_load(
        (corners.iter().enumerate())
            .map(|(index, from)| (index, steps(from.point), steps(corners[from.next].point)))
            .map(|(index, from, to)| GeomWithData::new(Rectangle::from_corners(from, to), index))
            .collect(),
    );

    let mut welded: Vec<GridPoint> = Vec::with_capacity(corners.len());
    let (mut junctions, mut near) = (Vec::new(), Vec::new());
    for (index, corner) in corners.iter().enumerate() {
        let [x, y] = steps(corner.point);
        let window = AABB::from_corners([x - gap, y - gap], [x + gap, y + gap]);
        near.clear();
        near.extend(
            (edges.locate_in_envelope_intersecting(window).map(|edge| edge.data))
                .filter(|&edge| corners[edge].ring != corner.ring)
                .map(|edge| (edge, seen_from(corner, &corners, edge)))
                .filter(|(_, segment)| segment.distance(Point::ZERO) <= gap),
        );
        near.sort_unstable_by_key(|&(edge, _)| edge);

        let twin = near.iter().find(|(edge, segment)| *edge < index && segment.from.length() <= gap);
        welded.push(twin.map_or(corner.point, |&(twin, _)| welded[twin]));
        let by_ring = near.chunk_by(|one, other| corners[one.0].ring == corners[other.0].ring);
        junctions.extend(by_ring.filter_map(|edges| junction(index, edges, gap)));
    }
    rebuild(rings, &corners, &welded, junctions);
}

fn corners_of(rings: &[Ring]) -> Vec<Corner> {
    let mut corners = Vec::with_capacity(rings.iter().map(Vec::len).sum());
    for (ring, points) in rings.iter().enumerate() {
        let first = corners.len();
        let next = |index: usize| first + (index + 1) % points.len();
        corners.extend(points.iter().enumerate().map(|(index, &point)| Corner {
            point,
            ring,
            next: next(index),
        }));
    }
    corners
}

fn steps(point: GridPoint) -> [f64; 2] {
    [point.x as f64, point.y as f64]
}

/// The edge in grid steps about `corner`.
fn seen_from(corner: &Corner, corners: &[Corner], edge: usize) -> Segment {
    let about =
        |point: GridPoint| Point::new((point.x - corner.point.x) as f64, (point.y - corner.point.y) as f64);
    Segment::new(about(corners[edge].point), about(corners[corners[edge].next].point))
}

/// Where the corner joins one ring, given that ring's edges near it, unless it meets a corner of the ring.
/// Only the nearest edge takes it in, or a sharp tip would be pinched flat.
fn junction(corner: usize, near: &[(usize, Segment)], gap: f64) -> Option<Junction> {
    if near.iter().any(|(_, segment)| segment.from.length() <= gap) {
        return None;
    }
    let distance = |segment: &Segment| segment.distance(Point::ZERO);
    let &(edge, segment) =
        near.iter().min_by(|one, other| distance(&one.1).total_cmp(&distance(&other.1)))?;
    Some(Junction { edge, share: segment.nearest_share(Point::ZERO), corner })
}

fn rebuild(rings: &mut [Ring], corners: &[Corner], welded: &[GridPoint], mut junctions: Vec<Junction>) {
    junctions.sort_by(|one, other| one.edge.cmp(&other.edge).then(one.share.total_cmp(&other.share)));
    let mut junctions = junctions.into_iter().peekable();
    rings.iter_mut().for_each(Vec::clear);
    for (index, corner) in corners.iter().enumerate() {
        let ring = &mut rings[corner.ring];
        ring.push(welded[index]);
        while let Some(junction) = junctions.next_if(|junction| junction.edge == index) {
            ring.push(welded[junction.corner]);
        }
    }
}
