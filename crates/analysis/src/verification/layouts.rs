//! The parts that the tests' plans are made of. Lengths are in metres.

use crowdsmith_geometry::{Bounds, Point};
use crowdsmith_scene::{Exit, Floor, Scene, Shape};

pub(super) const ADULT: &str = "adult";
pub(super) const DESIGN_ADULT: &str = "design_adult";
pub(super) const IMO_MEN: &str = "imo_men_30_to_50";

/// The thickness of a wall with a door in it.
pub(super) const WALL: f64 = 0.2;

/// The seconds after which a run counts as stuck.
const TIME_LIMIT: f64 = 1200.0;

pub(super) const fn area(left: f64, bottom: f64, right: f64, top: f64) -> Bounds {
    Bounds { min: Point::new(left, bottom), max: Point::new(right, top) }
}

pub(super) fn block(left: f64, bottom: f64, right: f64, top: f64) -> Shape {
    Shape::rectangle([left, bottom], [right, top])
}

/// A block of this width that is centred on the x axis.
pub(super) fn stretch(left: f64, right: f64, width: f64) -> Shape {
    block(left, -width / 2.0, right, width / 2.0)
}

pub(super) fn plan(walkable: impl IntoIterator<Item = Shape>) -> Scene {
    let floor = walkable.into_iter().fold(Floor::new("ground"), Floor::with_walkable);
    Scene::new().with_floor(floor).with_duration(TIME_LIMIT)
}

/// Adds a door 1 m wide whose middle is at a point of a wall. People leave 1.5 m beyond it, since taking them
/// away in the doorway would let it pass more than a real one does.
pub(super) fn with_door(mut scene: Scene, id: &str, middle: [f64; 2], outward: Point) -> Scene {
    let part = |from: f64, to: f64, width: f64| {
        let (middle, side) = (Point::from(middle), outward.perp() * width / 2.0);
        Shape::rectangle(middle + outward * from - side, middle + outward * to + side)
    };
    scene.floors[0].walkable.extend([part(0.0, WALL, 1.0), part(WALL, WALL + 2.0, 3.0)]);
    scene.with_exit(Exit::new(id, part(WALL + 1.5, WALL + 2.0, 3.0)))
}

/// A room of 8 by 5 m, with a door in the middle of the wall at x = 8.
pub(super) fn small_room() -> Scene {
    with_door(plan([stretch(0.0, 8.0, 5.0)]), "door", [8.0, 0.0], Point::X)
}

/// The lower left corners of twelve rooms of 3 by 5 m, with their walls, on both sides of a corridor that runs
/// from the origin along x. The first six are on its left.
pub(super) fn room_corners(corridor_width: f64) -> impl Iterator<Item = Point> {
    let row = |bottom: f64| (0..6).map(move |column| Point::new(3.0 * f64::from(column), bottom));
    row(corridor_width + WALL).chain(row(-WALL - 5.0))
}

/// The floor of one of those rooms, from `left` to `right` with its walls, and its door of 0.9 m.
pub(super) fn room_and_door(left: f64, right: f64, bottom: f64) -> [Shape; 2] {
    let (middle, door_bottom) =
        ((left + right) / 2.0, if bottom > 0.0 { bottom - WALL } else { bottom + 5.0 });
    [
        block(left + WALL / 2.0, bottom, right - WALL / 2.0, bottom + 5.0),
        block(middle - 0.45, door_bottom, middle + 0.45, door_bottom + WALL),
    ]
}
