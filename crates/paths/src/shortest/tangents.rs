//! The lines and arcs that the centre of a disc follows round corners.

use crowdsmith_geometry::Point;

/// How far a disc may overlap a wall and still only touch it, in metres: the rounding of the walls.
pub(super) const TOUCH: f64 = 2e-6;

/// How far the polyline round a corner stands off from its arc, in metres and as a share of the radius.
const BULGE: (f64, f64) = (0.002, 0.02);

/// A circle about a corner. With a radius of 0 it is an end of the path.
#[derive(Clone, Copy, Debug)]
pub(super) struct Circle {
    pub centre: Point,
    /// Positive if the path goes round anticlockwise, and negative if clockwise.
    pub radius: f64,
}

impl Circle {
    /// The direction and the length of the line that leaves this circle and meets the other in their senses.
    #[inline]
    pub fn tangent_to(&self, other: &Self) -> Option<(Point, f64)> {
        let (span, sideways) = (other.centre - self.centre, other.radius - self.radius);
        let squared = span.length_squared();
        let least = (sideways.abs() - TOUCH).max(0.0);
        (squared > least * least).then(|| {
            let length = (squared - sideways * sideways).max(0.0).sqrt();
            ((span * length - span.perp() * sideways) / (length * length + sideways * sideways), length)
        })
    }

    /// From the centre to where the path runs in this direction.
    #[inline]
    pub fn spoke(&self, direction: Point) -> Point {
        direction.perp() * -self.radius
    }

    /// The angle through which the path turns from one direction to another, which is at most about a straight one.
    #[inline]
    pub fn turn(&self, from: Point, to: Point) -> f64 {
        libm::atan2(from.perp_dot(to).abs(), from.dot(to))
    }

    /// The bends of a polyline that makes this turn just outside the circle, from one tangent on to the other.
    pub fn bends(&self, from: Point, to: Point) -> impl Iterator<Item = Point> + use<> {
        let (turn, radius) = (self.turn(from, to), self.radius.abs());
        let widest = 2.0 * libm::acos(radius / (radius + BULGE.0.min(BULGE.1 * radius)));
        let count = if turn < 1e-9 { 0.0 } else { (turn / widest).ceil() };
        let step = turn.copysign(self.radius) / count;
        let (centre, spoke) = (self.centre, self.spoke(from) / libm::cos(step / 2.0));
        (0..count as u32).map(move |index| {
            let (sine, cosine) = libm::sincos((f64::from(index) + 0.5) * step);
            centre + Point::new(cosine, sine).rotate(spoke)
        })
    }
}
