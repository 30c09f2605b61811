//! The part of an edge that bodies can use, and each lane's place in it.

use crowdsmith_geometry::{Point, Segment};

use crate::mesh::{Mesh, Role, previous};

/// Where there is room, a stream spreads to this many times the width that it needs.
const SPREAD: f64 = 2.0;

/// Along the outline of a start or goal it spreads further, as people come and go there.
const THRESHOLD_SPREAD: f64 = 5.0;

/// However tight a passage, its lanes get this many metres between them all, so that they stay in order.
const LEAST_ROOM: f64 = 0.02;

#[derive(Debug)]
pub(crate) struct Portal {
    /// From left to right, a radius clear of walls.
    room: Segment,
    flux: f64,
    /// The metres of room that a metre of flow takes.
    spread: f64,
    /// The layer before it and the layer beyond.
    pub layers: [u32; 2],
    /// The walls within a radius of the edge.
    pub walls: Vec<Segment>,
}

impl Portal {
    pub fn new(mesh: &Mesh, edge: usize, flux: f64, radius: f64) -> Self {
        let twin = mesh.twins[edge].unwrap_or(edge);
        let walls = mesh.walls_near(edge, radius);
        let mut room = clear_part(mesh.segment(edge).reversed(), &walls, radius);
        let mut spread = SPREAD;
        if mesh.is_threshold(edge) {
            let outside = if mesh.role(edge) == Role::Plain { edge } else { twin };
            room =
                part_around(room, room.nearest_share(mesh.start(previous(outside))), THRESHOLD_SPREAD * flux);
            spread = f64::INFINITY;
        }
        let layers = [edge, twin].map(|side| mesh.ground(side).layer);
        Self { room, flux, spread: spread.min(room.length() / flux), layers, walls }
    }

    /// Where the lane with `offset` metres of flow on its left may cross, from left to right. Both ends move right
    /// as the offset grows, which is why the shortest paths through these windows never cross.
    pub fn window(&self, offset: f64) -> Segment {
        let (offset, step) = (offset.min(self.flux), self.room.span().normalize_or_zero() * self.spread);
        let (left, right) = (self.room.from + step * offset, self.room.to - step * (self.flux - offset));
        Segment::new(left, if left.distance_squared(right) < 1e-14 { left } else { right })
    }
}

/// The part of a line that is so many metres long, with its middle as near as can be to a share of the way.
fn part_around(line: Segment, share: f64, length: f64) -> Segment {
    let half = (length / line.length()).min(1.0) / 2.0;
    let middle = share.clamp(half, 1.0 - half);
    Segment::new(line.at(middle - half), line.at(middle + half))
}

fn clear_part(line: Segment, walls: &[Segment], radius: f64) -> Segment {
    let clearance =
        |point: Point| walls.iter().map(|wall| wall.distance(point)).fold(f64::INFINITY, f64::min);
    let samples = [0.1, 0.9, 0.3, 0.7, 0.5].map(|share| (share, clearance(line.at(share))));
    let best =
        samples.into_iter().max_by(|one, other| one.1.total_cmp(&other.1)).map_or(0.5, |sample| sample.0);
    let [from, to] = [0.0, 1.0].map(|end| {
        let (mut clear, mut blocked) = (best, end);
        for _ in 0..20 {
            let middle = f64::midpoint(clear, blocked);
            *(if clearance(line.at(middle)) >= radius { &mut clear } else { &mut blocked }) = middle;
        }
        line.at(clear)
    });
    let least = LEAST_ROOM.min(line.length() / 6.0);
    if from.distance(to) < least { part_around(line, best, least) } else { Segment::new(from, to) }
}
