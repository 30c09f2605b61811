//! A part of the ground on which people can be put.

use crowdsmith_geometry::{Bounds, Mesh, Point, Polygon, Triangle, intersection};
use serde::{Deserialize, Serialize};

use crate::random::{Lottery, Random};
use crate::units::Spot;
use crate::world::World;

/// How far a point on a wall is moved off it, in metres, so that there is no doubt which side it is on.
const OFF_THE_WALL: f64 = 5e-4;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Site {
    pub floor: u16,
    triangles: Lottery<[Point; 3]>,
}

impl Site {
    /// Where polygons in the engine's coordinates overlap a floor's ground.
    pub fn new(ground: &[Polygon], floor: u16, polygons: &[Polygon]) -> Self {
        let bounds = Bounds::around(polygons.iter().flat_map(Polygon::points));
        let is_near = |ring: &&Vec<Point>| Bounds::around(ring.iter().copied()).intersects(&bounds);
        let pieces = ground.iter();
        let nearby: Vec<Polygon> = pieces
            .map(|piece| Polygon { rings: piece.rings.iter().filter(is_near).cloned().collect() })
            .collect();
        Self::of_triangles(floor, Mesh::<()>::new(&intersection(polygons, &nearby).into(), &[]).triangles())
    }

    pub fn of_triangles<'a>(floor: u16, triangles: impl IntoIterator<Item = &'a Triangle>) -> Self {
        Self {
            floor,
            triangles: triangles.into_iter().map(|triangle| (triangle.corners, triangle.area())).collect(),
        }
    }

    /// In m².
    pub fn area(&self) -> f64 {
        self.triangles.total()
    }

    pub fn contains(&self, point: Point) -> bool {
        self.triangles().any(|corners| {
            let sides = [0, 1, 2]
                .map(|side| (corners[(side + 1) % 3] - corners[side]).perp_dot(point - corners[side]));
            sides.iter().all(|&side| side >= 0.0) || sides.iter().all(|&side| side <= 0.0)
        })
    }

    pub fn triangles(&self) -> impl Iterator<Item = &[Point; 3]> {
        self.triangles.options()
    }

    /// Any point of it, all being equally likely.
    pub fn sample(&self, random: &mut Random) -> Option<Point> {
        let [corner, one, other] = *self.triangles.pick(random.share())?;
        let (first, second) = (random.share(), random.share());
        let (first, second) =
            if first + second > 1.0 { (1.0 - first, 1.0 - second) } else { (first, second) };
        Some(corner + (one - corner) * first + (other - corner) * second)
    }
}

/// The spot for a point that is on the ground or its outline. `guess` speeds up runs of nearby points.
pub(crate) fn footing(world: &World, floor: u16, point: Point, guess: &mut u32) -> Option<Spot> {
    let mesh = world.layers[usize::from(floor)].ground.mesh();
    *guess = mesh.locate_from(*guess, point)?;
    let spot = Spot::nearest(point);
    if f64::from(world.walls[usize::from(floor)].clearance(spot)) > OFF_THE_WALL / 2.0 {
        return Some(spot);
    }
    // The centre of the inscribed circle is equally far from all sides, so heading for it leaves each of them.
    let triangle = mesh.triangle(*guess);
    let lengths = [1, 2, 0].map(|side| triangle.segment(side).length());
    let perimeter: f64 = lengths.iter().sum();
    let middle = triangle.corners.iter().zip(lengths).map(|(&corner, length)| corner * length).sum::<Point>()
        / perimeter;
    Some(Spot::nearest(point.lerp(middle, (OFF_THE_WALL * perimeter / (2.0 * triangle.area())).min(1.0))))
}

/// The spot for a point, or if it is off the ground the nearest at which a body of this radius can stand.
pub(crate) fn nearest_footing(world: &World, floor: u16, point: Point, radius: f64) -> Option<Spot> {
    footing(world, floor, point, &mut 0).or_else(|| refuge(world, floor, point, radius))
}

/// A spot just inside the wall that is nearest to a point outside the ground.
fn refuge(world: &World, floor: u16, point: Point, radius: f64) -> Option<Spot> {
    let walls = world.layers[usize::from(floor)].ground.walls();
    let nearest_within = |range: f64| {
        let near = walls
            .within(Bounds::around([point]).grown(range))
            .map(|wall| wall.segment)
            .filter(|wall| wall.distance(point) <= range);
        near.min_by_key(|wall| [wall.distance(point), wall.from.x, wall.from.y].map(f64::to_bits))
    };
    let wall = (0..10).find_map(|power| nearest_within(f64::from(1 << (2 * power))))?;
    let edge = wall.at(wall.nearest_share(point).clamp(0.01, 0.99));
    let inside = edge + wall.span().perp().normalize_or_zero() * radius;
    footing(world, floor, inside, &mut 0).or_else(|| footing(world, floor, edge, &mut 0))
}
