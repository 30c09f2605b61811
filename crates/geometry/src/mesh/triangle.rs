use crate::{Point, Segment};

/// One side of one triangle, running anticlockwise. It also stands for the corner at which it starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Edge(u32);

impl Edge {
    pub(super) const NONE: Self = Self(u32::MAX);

    /// The three sides of a triangle.
    #[inline]
    pub fn all(triangle: u32) -> [Self; 3] {
        [0, 1, 2].map(|side| Self(4 * triangle + side))
    }

    /// The number of its triangle.
    #[inline]
    pub fn triangle(self) -> u32 {
        self.0 / 4
    }

    /// Its place in the triangle, from 0 to 2.
    #[inline]
    pub fn side(self) -> usize {
        (self.0 % 4).min(2) as usize
    }

    /// A number below three times the count of triangles, for tables with an entry for each edge or corner.
    #[inline]
    pub fn index(self) -> usize {
        (self.0 - self.0 / 4) as usize
    }

    /// The side that starts where this one ends.
    #[inline]
    pub fn next(self) -> Self {
        Self(if self.0 % 4 == 2 { self.0 - 2 } else { self.0 + 1 })
    }

    /// The side that ends where this one starts.
    #[inline]
    pub fn previous(self) -> Self {
        Self(if self.0.is_multiple_of(4) { self.0 + 2 } else { self.0 - 1 })
    }

    pub(super) fn shifted(self, triangles: u32) -> Self {
        Self(self.0.saturating_add(4 * triangles))
    }
}

/// A triangle of a mesh.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Triangle {
    /// Its corners, anticlockwise.
    pub corners: [Point; 3],
    pub(super) twins: [Edge; 3],
    /// For each side, the label set of the seams along it.
    pub seams: [u32; 3],
    /// The label set of the areas that cover it.
    pub cover: u32,
}

impl Triangle {
    /// Its area.
    pub fn area(&self) -> f64 {
        self.segment(0).side(self.corners[2]) / 2.0
    }

    /// The mean of its corners.
    pub fn centre(&self) -> Point {
        self.corners.iter().sum::<Point>() / 3.0
    }

    /// The side that starts at the corner with this index.
    #[inline]
    pub fn segment(&self, side: usize) -> Segment {
        Segment::new(self.corners[side], self.corners[(side + 1) % 3])
    }

    pub(super) fn renumbered(&self, first_triangle: u32, first_set: u32) -> Self {
        let set = |set: u32| if set == 0 { 0 } else { set + first_set };
        Self {
            corners: self.corners,
            twins: self.twins.map(|twin| twin.shifted(first_triangle)),
            seams: self.seams.map(set),
            cover: set(self.cover),
        }
    }
}
