use serde::{Deserialize, Serialize};

use crate::{Bounds, Point};

/// The straight line between two points, which may coincide.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Segment {
    /// Where it starts.
    pub from: Point,
    /// Where it ends.
    pub to: Point,
}

impl Segment {
    /// The segment between two points.
    #[inline]
    pub fn new(from: Point, to: Point) -> Self {
        Self { from, to }
    }

    /// The same segment, run the other way.
    #[inline]
    pub fn reversed(&self) -> Self {
        Self::new(self.to, self.from)
    }

    /// The offset from its start to its end.
    #[inline]
    pub fn span(&self) -> Point {
        self.to - self.from
    }

    /// Its length.
    #[inline]
    pub fn length(&self) -> f64 {
        self.span().length()
    }

    /// The point a share of the way along it: 0 is the start and 1 the end.
    #[inline]
    pub fn at(&self, share: f64) -> Point {
        self.from + self.span() * share
    }

    /// How far along it, from 0 to 1, its nearest point to `point` lies.
    #[inline]
    pub fn nearest_share(&self, point: Point) -> f64 {
        let span = self.span();
        let squared = span.length_squared();
        if squared > 0.0 { ((point - self.from).dot(span) / squared).clamp(0.0, 1.0) } else { 0.0 }
    }

    /// Its nearest point to `point`.
    #[inline]
    pub fn nearest(&self, point: Point) -> Point {
        self.at(self.nearest_share(point))
    }

    /// How far `point` is from it.
    #[inline]
    pub fn distance(&self, point: Point) -> f64 {
        self.nearest(point).distance(point)
    }

    /// How far the nearest points of the two are apart.
    pub fn distance_to(&self, other: &Self) -> f64 {
        let ends = [
            self.distance(other.from),
            self.distance(other.to),
            other.distance(self.from),
            other.distance(self.to),
        ];
        if self.crossing_share(other).is_some() {
            0.0
        } else {
            ends.into_iter().fold(f64::INFINITY, f64::min)
        }
    }

    /// Positive to its left, negative to its right: the distance from its line times its length.
    #[inline]
    pub fn side(&self, point: Point) -> f64 {
        self.span().perp_dot(point - self.from)
    }

    /// How far along it, from 0 to 1, `other` crosses or touches it. Parallel segments never do.
    #[inline]
    pub fn crossing_share(&self, other: &Self) -> Option<f64> {
        let (start, end) = (other.side(self.from), other.side(self.to));
        let meets = start != end && start * end <= 0.0 && self.side(other.from) * self.side(other.to) <= 0.0;
        meets.then(|| start / (start - end))
    }

    /// The part of it inside `bounds`. An end that is inside stays exactly as it is.
    pub fn clipped(&self, bounds: Bounds) -> Option<Self> {
        let (mut first, mut last) = (0.0_f64, 1.0_f64);
        for axis in (0..2).filter(|&axis| self.span()[axis] != 0.0) {
            let [one, other] =
                [bounds.min, bounds.max].map(|limit| (limit[axis] - self.from[axis]) / self.span()[axis]);
            (first, last) = (first.max(one.min(other)), last.min(one.max(other)));
        }
        let end = if last == 1.0 { self.to } else { self.at(last) };
        (first <= last && self.bounds().intersects(&bounds)).then(|| Self::new(self.at(first), end))
    }

    /// The smallest upright rectangle that holds it.
    #[inline]
    pub fn bounds(&self) -> Bounds {
        Bounds { min: self.from.min(self.to), max: self.from.max(self.to) }
    }
}
