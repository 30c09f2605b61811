//! From degrees to metres east and north of an origin.

use crowdsmith_geometry::{Bounds, Point};

/// The ellipsoid of WGS 84.
const EQUATORIAL_RADIUS: f64 = 6_378_137.0;
const FLATTENING: f64 = 1.0 / 298.257_223_563;
const ECCENTRICITY_SQUARED: f64 = FLATTENING * (2.0 - FLATTENING);

/// The view straight down on the plane that touches the ellipsoid at the origin: the orthographic projection,
/// EPSG method 9840. Lengths are true to about one part in 100,000 at 30 km from the origin.
pub struct Projection {
    /// Longitude and latitude, in degrees.
    pub origin: Point,
    sine: f64,
    cosine: f64,
}

impl Projection {
    /// The projection about a longitude and a latitude, in degrees.
    pub fn about(origin: Point) -> Self {
        let (sine, cosine) = libm::sincos(origin.y.to_radians());
        Self { origin, sine, cosine }
    }

    /// Nothing for the far side of the Earth, which would fold back over the map.
    pub(super) fn project(&self, place: Point) -> Option<Point> {
        let (sine, cosine) = libm::sincos(place.y.to_radians());
        let (east, ahead) = libm::sincos((place.x - self.origin.x).to_radians());
        let radius = normal_radius(sine);
        let shift =
            ECCENTRICITY_SQUARED * (normal_radius(self.sine) * self.sine - radius * sine) * self.cosine;
        let north = radius * (sine * self.cosine - cosine * self.sine * ahead) + shift;
        (sine * self.sine + cosine * self.cosine * ahead > 0.0)
            .then(|| Point::new(radius * cosine * east, north))
    }

    /// The longitude and latitude of a point of the plane, or nothing if it lies beyond the horizon.
    pub fn unproject(&self, point: Point) -> Option<Point> {
        // Where the point is in the plane of the origin's meridian, outwards from the axis and up along it.
        let (radius, squash) = (normal_radius(self.sine), 1.0 - ECCENTRICITY_SQUARED);
        let vertical = Point::new(self.cosine, self.sine);
        let start = vertical * Point::new(radius, radius * squash) + vertical.perp() * point.y;
        // It drops along the origin's vertical until it meets the ellipsoid.
        let product = |one: Point, other: Point| one.x * other.x + one.y * other.y / squash;
        let (square, linear) = (product(vertical, vertical), product(start, vertical));
        let constant = product(start, start) + point.x * point.x - EQUATORIAL_RADIUS * EQUATORIAL_RADIUS;
        let met = start + vertical * ((linear * linear - square * constant).sqrt() - linear) / square;
        let longitude = self.origin.x + libm::atan2(point.x, met.x).to_degrees();
        let latitude = libm::atan2(met.y, squash * libm::hypot(met.x, point.x)).to_degrees();
        met.is_finite().then(|| Point::new(longitude - 360.0 * (longitude / 360.0).round(), latitude))
    }

    /// The largest upright rectangle inside a box of degrees, whose sides lean and bow once projected.
    pub(super) fn rectangle_within(&self, degrees: Bounds) -> Option<Bounds> {
        let (Bounds { min, max }, middle) = (degrees, self.origin.clamp(degrees.min, degrees.max));
        let mut inside = Bounds { min: Point::NEG_INFINITY, max: Point::INFINITY };
        for along in [min, middle, max] {
            let at = |longitude, latitude| self.project(Point::new(longitude, latitude));
            let low = Point::new(at(min.x, along.y)?.x, at(along.x, min.y)?.y);
            let high = Point::new(at(max.x, along.y)?.x, at(along.x, max.y)?.y);
            inside = inside.intersection(Bounds { min: rounded(low), max: rounded(high) });
        }
        (!inside.is_empty()).then_some(inside)
    }
}

/// The radius of curvature across the meridian, at the latitude with this sine.
fn normal_radius(sine: f64) -> f64 {
    EQUATORIAL_RADIUS / (1.0 - ECCENTRICITY_SQUARED * sine * sine).sqrt()
}

/// To the centimetre, which is as fine as OpenStreetMap stores places. Adding zero turns -0 into 0.
pub(super) fn rounded(point: Point) -> Point {
    (point * 100.0).round() / 100.0 + 0.0
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The worked example for the method in IOGP Guidance Note 7-2.
    #[test]
    fn agrees_with_the_published_example() {
        let place = Point::new(2.0 + 7.0 / 60.0 + 46.38 / 3600.0, 53.0 + 48.0 / 60.0 + 33.82 / 3600.0);
        let projected = Projection::about(Point::new(5.0, 55.0)).project(place).unwrap();
        assert!(projected.distance(Point::new(-189_011.711, -128_640.567)) < 0.002, "{projected}");
        assert!(
            Projection::about(Point::new(5.0, 55.0)).unproject(projected).unwrap().distance(place) < 1e-10
        );
    }

    #[test]
    fn the_far_side_of_the_earth_is_not_on_the_map() {
        assert_eq!(Projection::about(Point::new(10.0, 0.0)).project(Point::new(-170.0, 0.0)), None);
        assert_eq!(Projection::about(Point::new(10.0, 0.0)).unproject(Point::new(7e6, 0.0)), None);
    }
}
