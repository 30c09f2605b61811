//! Small grounds that several tests share.

use crowdsmith_geometry::{Join, Layers, Point, Polygon, Segment, Spot, difference};

pub fn rectangle(left: f64, bottom: f64, right: f64, top: f64) -> Polygon {
    Polygon::rectangle(Point::new(left, bottom), Point::new(right, top))
}

pub fn spot(layer: u32, x: f64, y: f64) -> Spot {
    Spot { layer, point: Point::new(x, y) }
}

/// A room of 20 by 20 m.
pub fn room(obstacles: &[Polygon]) -> Layers {
    let ground = difference(&[rectangle(0.0, 0.0, 20.0, 20.0)], obstacles);
    Layers { polygons: vec![ground.into()], joins: Vec::new() }
}

/// Two such rooms, and stairs 2 m wide that lead from (8, 10) on the first to (12, 10) on the second.
pub fn two_floors() -> Layers {
    let stairs = rectangle(8.0, 9.0, 12.0, 11.0);
    let floor = room(std::slice::from_ref(&stairs)).polygons.remove(0);
    let join = |floor, from: [f64; 2], to: [f64; 2]| Join {
        layers: [floor, 2],
        segment: Segment::new(from.into(), to.into()),
    };
    Layers {
        polygons: vec![floor.clone(), floor, [stairs].into()],
        joins: vec![join(0, [8.0, 9.0], [8.0, 11.0]), join(1, [12.0, 11.0], [12.0, 9.0])],
    }
}
