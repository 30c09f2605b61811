//! The walls and the borders of regions round one point, gathered once for all the moves that start there.

use crowdsmith_geometry::{Point, Segment};

use super::sweep::Contact;
use super::terrain::Flood;

/// A disc that comes no more than this many metres into a wall or a region only grazes it.
pub(super) const GRAZE: f64 = 1e-6;

/// A line between two weights, with the lower on its left.
#[derive(Clone, Copy, Debug)]
pub(super) struct Border {
    pub segment: Segment,
    pub cheap: f64,
    pub costly: f64,
}

/// What a [`Terrain`](super::Terrain) has found round a point. Keep one and use it again: once it has grown,
/// nothing is allocated.
#[derive(Clone, Debug, Default)]
pub struct Vicinity {
    pub(super) origin: Point,
    /// The weight at the origin.
    pub(super) weight: f64,
    /// The open side is on their left.
    pub(super) walls: Vec<Segment>,
    pub(super) borders: Vec<Border>,
    pub(super) flood: Flood,
    pub(super) contacts: Vec<Contact>,
}

impl Vicinity {
    pub(super) fn start(&mut self, origin: Point, weight: f64) {
        (self.origin, self.weight) = (origin, weight);
        self.walls.clear();
        self.borders.clear();
    }

    /// The metres to the nearest wall, or `limit` if that is less.
    pub fn clearance(&self, limit: f64) -> f64 {
        self.walls.iter().map(|wall| wall.distance(self.origin)).fold(limit, f64::min)
    }

    /// Whether a disc can move straight to a point without meeting a wall.
    #[inline]
    pub fn sees(&self, target: Point, radius: f64) -> bool {
        let (line, room) = (Segment::new(self.origin, target), (radius - GRAZE).max(0.0));
        let is_clear =
            |segment: &Segment, point: Point| segment.nearest(point).distance_squared(point) >= room * room;
        self.walls.iter().all(|wall| {
            line.crossing_share(wall).is_none()
                && is_clear(&line, wall.from)
                && is_clear(&line, wall.to)
                && is_clear(wall, target)
        })
    }
}
