use serde::{Deserialize, Serialize};

use crate::{Bounds, Point, Segment};

/// An outline and its holes. A ring does not repeat its first point.
///
/// Rings may run either way and cross themselves, as people draw them. Those that come out of a boolean
/// operation are clean: the inside is on their left, so outlines run anticlockwise and holes clockwise.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Polygon {
    /// The outline, then the holes.
    pub rings: Vec<Vec<Point>>,
}

impl Polygon {
    /// A polygon without holes.
    pub fn new(outline: Vec<Point>) -> Self {
        Self { rings: vec![outline] }
    }

    /// The upright rectangle with these opposite corners.
    pub fn rectangle(one: Point, other: Point) -> Self {
        let (min, max) = (one.min(other), one.max(other));
        Self::new(vec![min, Point::new(max.x, min.y), max, Point::new(min.x, max.y)])
    }

    /// The corners of all its rings.
    pub fn points(&self) -> impl Iterator<Item = Point> + '_ {
        self.rings.iter().flatten().copied()
    }

    /// The sides of all its rings.
    pub fn edges(&self) -> impl Iterator<Item = Segment> + '_ {
        self.rings.iter().flat_map(|ring| ring_edges(ring))
    }

    /// The smallest upright rectangle that holds it.
    pub fn bounds(&self) -> Bounds {
        Bounds::around(self.points())
    }

    /// The area inside the outline and outside the holes. Meaningful only if no ring crosses itself.
    pub fn area(&self) -> f64 {
        let mut areas = self.rings.iter().map(|ring| signed_area(ring).abs());
        areas.next().map_or(0.0, |outline| outline - areas.sum::<f64>())
    }

    /// Whether the point is inside, by the even-odd rule. A point on an edge may count as either.
    pub fn contains(&self, point: Point) -> bool {
        let passes_to_the_right = |edge: &Segment| {
            let rises = edge.to.y > point.y;
            (edge.from.y > point.y) != rises && (edge.side(point) > 0.0) == rises
        };
        self.edges().filter(passes_to_the_right).count() % 2 == 1
    }

    /// The same polygon with `change` applied to every corner.
    pub fn map(&self, mut change: impl FnMut(Point) -> Point) -> Self {
        Self {
            rings: self.rings.iter().map(|ring| ring.iter().copied().map(&mut change).collect()).collect(),
        }
    }
}

fn ring_edges(ring: &[Point]) -> impl Iterator<Item = Segment> + '_ {
    ring.iter().zip(ring.iter().cycle().skip(1)).map(|(&from, &to)| Segment::new(from, to))
}

/// Summed about the first corner, so that map-sized coordinates lose no digits.
fn signed_area(ring: &[Point]) -> f64 {
    ring_edges(ring).map(|edge| (edge.from - ring[0]).perp_dot(edge.to - ring[0])).sum::<f64>() / 2.0
}
