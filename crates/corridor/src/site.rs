//! Walls and corners, and the discs that touch them.
//!
//! A parameter runs along each site, with the ground on its left. On a wall it is the distance from the start.
//! On a corner it is the tangent of half the angle from the middle of its wedge, clockwise. Either way, the disc
//! that touches the site there and also touches a rival is given by a quadratic: for a wall its radius, and for
//! a corner its curvature times -(1 + t²). The lower quadratic is the smaller disc.

use crowdsmith_geometry::{Point, Segment, Spot};

use crate::quadratic::Quadratic;

/// Stands for no site.
pub(crate) const NOWHERE: u32 = u32::MAX;
/// A rival must be this far in front of a site to touch its discs, in metres.
const IN_FRONT: f64 = 1e-8;
/// How far to step off a site so as to be on its layer and clear of any join that ends there, in metres.
pub(crate) const STEP_OFF: f64 = 1e-5;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kind {
    Wall,
    /// The part on one layer of the wedge between the normals of two walls.
    Corner,
    /// A stretch of a join that nothing blocks. It has no cell.
    Opening {
        beyond: u32,
    },
}

#[derive(Clone, Debug)]
pub(crate) struct Site {
    pub kind: Kind,
    pub layer: u32,
    /// Has no length for a corner.
    pub segment: Segment,
    /// The direction into the ground: for a corner, the middle one.
    pub normal: Point,
    /// The normals at the two ends of the parameter's range.
    pub limits: [Point; 2],
    pub range: [f64; 2],
    /// The angle of the ground between a wall and the next.
    pub angle_at_end: f64,
    /// The neighbours along the boundary, which may be on other layers.
    pub next: u32,
    pub previous: u32,
}

impl Site {
    pub fn edge(kind: Kind, layer: u32, segment: Segment) -> Self {
        let length = segment.length();
        let normal = segment.span().perp() / length;
        let (limits, range) = ([normal; 2], [0.0, length]);
        Self {
            kind,
            layer,
            segment,
            normal,
            limits,
            range,
            angle_at_end: 0.0,
            next: NOWHERE,
            previous: NOWHERE,
        }
    }

    /// The wedge that turns clockwise through `angle`, from the first of `limits` to the second.
    pub fn corner(at: Spot, limits: [Point; 2], angle: f64) -> Self {
        let (sine, cosine) = libm::sincos(angle / 2.0);
        let reach = sine / (1.0 + cosine);
        Self {
            kind: Kind::Corner,
            layer: at.layer,
            segment: Segment::new(at.point, at.point),
            normal: limits[0] * cosine - limits[0].perp() * sine,
            limits,
            range: [-reach, reach],
            angle_at_end: 0.0,
            next: NOWHERE,
            previous: NOWHERE,
        }
    }

    #[inline]
    pub fn is_corner(&self) -> bool {
        matches!(self.kind, Kind::Corner)
    }

    #[inline]
    pub fn along(&self) -> Point {
        -self.normal.perp()
    }

    /// A direction as its parts along the site and into the ground.
    #[inline]
    fn turned(&self, direction: Point) -> Point {
        Point::new(self.along().dot(direction), self.normal.dot(direction))
    }

    #[inline]
    pub fn local(&self, point: Point) -> Point {
        self.turned(point - self.segment.from)
    }

    /// The parameter of the spoke through a point, which may be out of range.
    #[inline]
    pub fn parameter(&self, point: Point) -> f64 {
        let local = self.local(point);
        if self.is_corner() { half_angle(local) } else { local.x }
    }

    /// Where a spoke leaves the site, and in which direction.
    #[inline]
    pub fn spoke(&self, parameter: f64) -> (Point, Point) {
        if !self.is_corner() {
            return (self.segment.from + self.along() * parameter, self.normal);
        }
        let squared = parameter * parameter;
        let direction = self.along() * (2.0 * parameter) + self.normal * (1.0 - squared);
        (self.segment.from, direction / (1.0 + squared))
    }

    #[inline]
    pub fn radius(&self, curve: &Quadratic, parameter: f64) -> f64 {
        match curve.at(parameter) {
            value if !self.is_corner() => value.max(0.0),
            value if value < 0.0 => (1.0 + parameter * parameter) / -value,
            _ => f64::INFINITY,
        }
    }

    /// The curve of the discs that all have this radius.
    pub fn level(&self, radius: f64) -> Quadratic {
        if self.is_corner() {
            Quadratic { square: -1.0 / radius, constant: -1.0 / radius, ..Quadratic::default() }
        } else {
            Quadratic { constant: radius, ..Quadratic::default() }
        }
    }

    /// Whether a point `distance` away lies on one of its spokes.
    ///
    /// Neighbouring sites overlap by a hair, so that rounding leaves no crack between them.
    #[inline]
    pub fn faces(&self, point: Point, distance: f64) -> bool {
        let (local, slack) = (self.local(point), 1e-7 + 1e-9 * distance);
        if self.is_corner() {
            local.x.abs() <= self.range[1] * (distance + local.y) + slack && local.y >= -0.999 * distance
        } else {
            local.x >= -slack && local.x <= self.range[1] + slack
        }
    }

    /// The discs that touch both this site and the rival's point or line, if there are any.
    #[inline]
    pub fn curve_to(&self, rival: &Self) -> Option<Quadratic> {
        let (start, normal) = (self.local(rival.segment.from), self.turned(rival.normal));
        match (self.is_corner(), rival.is_corner()) {
            (false, true) => (start.y > IN_FRONT).then(|| Quadratic {
                origin: start.x,
                square: 0.5 / start.y,
                linear: 0.0,
                constant: 0.5 * start.y,
            }),
            (false, false) => {
                let end = self.local(rival.segment.to);
                let (near, turn) = (if start.y.abs() < end.y.abs() { start } else { end }, versine(normal));
                (start.y.max(end.y) > IN_FRONT && turn > 1e-18).then(|| Quadratic {
                    origin: near.x,
                    square: 0.0,
                    linear: normal.x / turn,
                    constant: -normal.y * near.y / turn,
                })
            }
            (true, true) => (start.length_squared() > IN_FRONT * IN_FRONT).then(|| {
                let scaled = start * (2.0 / start.length_squared());
                Quadratic { origin: 0.0, square: scaled.y, linear: -2.0 * scaled.x, constant: -scaled.y }
            }),
            (true, false) => {
                let height = -normal.dot(start);
                (height > IN_FRONT).then(|| Quadratic {
                    origin: 0.0,
                    square: -(1.0 + normal.y) / height,
                    linear: 2.0 * normal.x / height,
                    constant: -versine(normal) / height,
                })
            }
        }
    }

    /// The parameter of the disc that also touches `point`, with its centre in the direction `normal` from it.
    #[inline]
    pub fn parameter_facing(&self, point: Point, normal: Point) -> f64 {
        let (point, normal) = (self.local(point), self.turned(normal));
        if self.is_corner() {
            half_angle(normal - point * (2.0 * normal.dot(point) / point.length_squared()))
        } else {
            point.x + point.y * normal.x / versine(normal)
        }
    }

    /// The parameter of the disc whose chord from this site to the rival passes through `point`.
    pub fn parameter_past(&self, rival: &Self, point: Point) -> f64 {
        let direction = match (self.is_corner(), rival.is_corner()) {
            (true, true) => return f64::NAN,
            (true, false) => point - self.segment.from,
            (false, true) => point - rival.segment.from,
            (false, false) => self.normal - rival.normal,
        };
        let on_line_of = |wall: &Self| point - direction * (wall.local(point).y / wall.normal.dot(direction));
        if self.is_corner() {
            self.parameter_facing(on_line_of(rival), rival.normal)
        } else {
            self.parameter(on_line_of(self))
        }
    }
}

/// The tangent of half the angle from the y axis to an offset, clockwise.
#[inline]
fn half_angle(offset: Point) -> f64 {
    offset.x / (offset.length() + offset.y)
}

/// One minus the y of a unit vector, without losing the digits of a small angle.
#[inline]
fn versine(unit: Point) -> f64 {
    if unit.y > 0.0 { unit.x * unit.x / (1.0 + unit.y) } else { 1.0 - unit.y }
}
