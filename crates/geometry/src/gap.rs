//! Narrow gaps between walls, which a wide enough disc cannot pass.

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use crate::{Bounds, Point, Polygon, Segment};

/// How far a gap's seam reaches into the wall, so that rounding leaves no way round its end.
const OVERSHOOT: f64 = 2e-5;

/// Lets walls that are parallel but for rounding count as facing each other.
const FACING_SLACK: f64 = 1e-3;

/// A straight piece of wall with the open side on its left, and the corners before and after it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Wall {
    /// The wall itself.
    pub segment: Segment,
    before: Point,
    after: Point,
}

impl Wall {
    /// The walls round clean polygons that are open inside.
    pub fn enclosing(polygons: &[Polygon]) -> impl Iterator<Item = Self> + '_ {
        polygons.iter().flat_map(|polygon| &polygon.rings).flat_map(|ring| {
            (0..ring.len()).map(|index| {
                let corner = |offset: usize| ring[(index + offset) % ring.len()];
                Self { segment: Segment::new(corner(1), corner(2)), before: corner(0), after: corner(3) }
            })
        })
    }

    /// The walls round clean polygons that are solid inside.
    pub fn surrounding(polygons: &[Polygon]) -> impl Iterator<Item = Self> + '_ {
        Self::enclosing(polygons).map(|wall| Self {
            segment: Segment::new(wall.segment.to, wall.segment.from),
            before: wall.after,
            after: wall.before,
        })
    }

    /// The gap from this wall's first corner to `other`, if it is narrower than `widest` and than any beside it.
    pub fn gap_to(&self, other: &Self, widest: f64) -> Option<Gap> {
        let (corner, facing) = (self.segment.from, other.segment);
        if self.segment.side(self.before) >= 0.0 || corner == facing.from || corner == facing.to {
            return None;
        }
        let share = facing.nearest_share(corner);
        let foot = facing.at(share);
        let width = foot.distance(corner);
        let inward = -facing.span().perp().normalize_or_zero();
        let is_touching = width < OVERSHOOT;
        let across = if is_touching { inward } else { (foot - corner) / width };
        let recedes = |from: Point, towards: [Point; 2], across: Point| {
            towards.iter().all(|&next| (next - from).normalize_or_zero().dot(across) <= FACING_SLACK)
        };
        let faces_back = match share {
            0.0 => recedes(foot, [other.before, facing.to], -across),
            1.0 => recedes(foot, [facing.from, other.after], -across),
            _ => across.dot(inward) > 0.0,
        };
        let is_narrowest =
            is_touching || (faces_back && recedes(corner, [self.before, self.segment.to], across));
        let end = match share {
            0.0 => facing.from,
            1.0 => facing.to,
            _ => foot + across * OVERSHOOT,
        };
        // A seam between two corners runs the same way from whichever it is found.
        let is_reversed = (share == 0.0 || share == 1.0) && end.to_array() < corner.to_array();
        let seam = if is_reversed { Segment::new(end, corner) } else { Segment::new(corner, end) };
        (width < widest && is_narrowest).then_some(Gap { seam, width })
    }
}

/// The shortest line across a narrow passage.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Gap {
    /// Runs from wall to wall.
    pub seam: Segment,
    /// The distance between the walls.
    pub width: f64,
}

/// Walls in a spatial index.
#[derive(Clone, Debug)]
pub struct WallTree(RTree<GeomWithData<Rectangle<[f64; 2]>, Wall>>);

impl WallTree {
    /// Indexes the walls.
    pub fn new(walls: impl Iterator<Item = Wall>) -> Self {
        let entry = |wall: Wall| {
            GeomWithData::new(Rectangle::from_corners(wall.segment.from.into(), wall.segment.to.into()), wall)
        };
        Self(RTree::bulk_load(walls.map(entry).collect()))
    }

    /// All the walls.
    pub fn iter(&self) -> impl Iterator<Item = &Wall> {
        self.0.iter().map(|entry| &entry.data)
    }

    /// The walls whose bounds meet `bounds`.
    pub fn within(&self, bounds: Bounds) -> impl Iterator<Item = &Wall> {
        let envelope = AABB::from_corners(bounds.min.into(), bounds.max.into());
        self.0.locate_in_envelope_intersecting(envelope).map(|entry| &entry.data)
    }

    /// The gaps narrower than `widest` among its own walls.
    pub fn gaps(&self, widest: f64) -> impl Iterator<Item = Gap> + '_ {
        self.iter().flat_map(move |wall| {
            let near = self.within(Bounds::around([wall.segment.from]).grown(widest));
            near.filter_map(move |other| wall.gap_to(other, widest))
        })
    }

    /// The gaps narrower than `widest` between its walls and those of `others`.
    pub fn gaps_to<'a>(&'a self, others: &'a Self, widest: f64) -> impl Iterator<Item = Gap> + 'a {
        others.iter().flat_map(move |other| {
            let near = self.within(other.segment.bounds().grown(widest));
            near.flat_map(move |wall| [wall.gap_to(other, widest), other.gap_to(wall, widest)]).flatten()
        })
    }
}
