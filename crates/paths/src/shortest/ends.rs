//! Where a path starts and ends.

use crowdsmith_geometry::{Edge, Point, Segment, Spot};

use super::tangents::TOUCH;
use crate::Surface;
use crate::surface::SLACK;

/// How many radii an end may be from where its disc fits: enough for the very tip of a corner of 60°.
const FURTHEST_STEP: f64 = 2.0;

/// The nearest walls, against which a place for the disc is sought. Only a finely drawn curve has more in reach.
const MOST_WALLS: usize = 48;

/// A point, and a triangle that it is in or touches.
#[derive(Clone, Copy, Debug)]
pub(super) struct End {
    pub point: Point,
    pub triangle: u32,
}

impl End {
    /// None off the ground, one for each side where walls touch, and otherwise one.
    pub fn all(surface: &Surface, spot: Spot) -> Vec<Self> {
        let mut ends: Vec<Self> =
            surface.locate_all(spot).map(|triangle| Self { point: spot.point, triangle }).collect();
        let vertex = |end: &Self| {
            let is_here = |edge: &Edge| surface.start(*edge).distance(spot.point) <= SLACK;
            Edge::all(end.triangle).into_iter().find(is_here).map(|edge| surface.vertex(edge))
        };
        ends.sort_unstable_by_key(|end| (vertex(end), end.triangle));
        ends.dedup_by_key(|end| vertex(end));
        ends
    }

    /// A point just inside the triangle, so that looking from a wall or a corner is no special case.
    pub fn eye(&self, surface: &Surface) -> Point {
        let inside = surface.nearest_in(self.triangle, self.point);
        let inward =
            surface.corners(self.triangle).iter().map(|&corner| corner - inside).sum::<Point>() / 3.0;
        inside + inward.clamp_length_max(SLACK / 8.0)
    }

    /// Whether a walk to the point that ends in `triangle` is here, and not above or below.
    pub fn is_reached_in(&self, surface: &Surface, triangle: u32) -> bool {
        let layers = [surface.layer(triangle), surface.layer(self.triangle)];
        layers[0] == layers[1]
            || surface.layers().joins.iter().any(|join| {
                layers.iter().all(|layer| join.layers.contains(layer))
                    && join.segment.distance(self.point) <= 2.0 * SLACK
            })
    }

    /// The nearest place where a disc fits, which is here unless a wall is nearer than the radius.
    pub fn with_room(self, surface: &Surface, radius: f64) -> Option<Self> {
        if self.has_room(surface, radius) {
            return Some(self);
        }
        let reach = FURTHEST_STEP * radius + TOUCH;
        let walls = self.walls_within(surface, reach + radius);
        let mut places = resting_places(self.point, &walls[..walls.len().min(MOST_WALLS)], radius);
        places.retain(|place| place.distance(self.point) <= reach);
        places.sort_by(|one, other| one.distance(self.point).total_cmp(&other.distance(self.point)));
        places.into_iter().find_map(|point| {
            let (_, triangle) =
                surface.line_cost(self.triangle, Segment::new(self.point, point), &[], &[])?;
            Some(Self { point, triangle }).filter(|end| end.has_room(surface, radius))
        })
    }

    fn has_room(&self, surface: &Surface, radius: f64) -> bool {
        surface.clearance(self.triangle, Segment::new(self.point, self.point), radius) >= radius - TOUCH / 2.0
    }

    /// The nearest first.
    fn walls_within(&self, surface: &Surface, reach: f64) -> Vec<Segment> {
        let mut walls = Vec::new();
        let here = Segment::new(self.point, self.point);
        surface.visit_walls(self.triangle, here, reach, |wall, _| walls.push(surface.segment(wall)));
        walls.sort_by(|one, other| one.distance(self.point).total_cmp(&other.distance(self.point)));
        walls
    }
}

/// The centres of discs that rest against one wall as near to `point` as can be, or against two.
fn resting_places(point: Point, walls: &[Segment], radius: f64) -> Vec<Point> {
    let beside = |wall: &Segment| {
        let offset = wall.span().normalize_or_zero().perp() * radius;
        Segment::new(wall.from + offset, wall.to + offset)
    };
    let sides: Vec<Segment> = walls.iter().map(beside).collect();
    let mut corners: Vec<Point> = walls.iter().flat_map(|wall| [wall.from, wall.to]).collect();
    corners.sort_by(|one, other| one.x.total_cmp(&other.x).then(one.y.total_cmp(&other.y)));
    corners.dedup();

    let mut places: Vec<Point> = sides.iter().map(|side| side.nearest(point)).collect();
    for (index, side) in sides.iter().enumerate() {
        places.extend(sides[..index].iter().filter_map(|other| Some(side.at(side.crossing_share(other)?))));
    }
    for (index, &corner) in corners.iter().enumerate() {
        places.extend((point - corner).try_normalize().map(|away| corner + away * radius));
        let bisectors =
            corners[..index].iter().map(|&other| (corner.midpoint(other), (other - corner).perp()));
        for (through, direction) in sides.iter().map(|side| (side.from, side.span())).chain(bisectors) {
            let direction = direction.normalize_or_zero();
            let foot = through + direction * direction.dot(corner - through);
            let half_chord_squared = radius * radius - foot.distance_squared(corner);
            if half_chord_squared >= 0.0 {
                places.extend([-1.0, 1.0].map(|sign| foot + direction * sign * half_chord_squared.sqrt()));
            }
        }
    }
    places
}
