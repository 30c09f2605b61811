//! Known answers. Observers face along x, and bodies have the radius of Jaklin's experiments.

mod models;
mod stream;

use crowdsmith_avoidance::Neighbour;
use glam::Vec2;

const RADIUS: f32 = 0.24;

fn polar(length: f32, degrees: f32) -> Vec2 {
    Vec2::from_angle(degrees.to_radians()) * length
}

fn degrees(vector: Vec2) -> f32 {
    vector.to_angle().to_degrees()
}

fn person(offset: impl Into<Vec2>, velocity: impl Into<Vec2>) -> Neighbour {
    Neighbour { offset: offset.into(), velocity: velocity.into(), radius: RADIUS }
}

#[track_caller]
fn assert_near(value: f32, expected: f32, tolerance: f32) {
    assert!((value - expected).abs() <= tolerance, "{value} is not {expected}");
}
