//! The rules of team play, each by itself and then in whole attacks by players without bodies.

mod attacks;
mod graph;
mod tactics;

use crowdsmith_geometry::Point;
use crowdsmith_team::{PassGraph, Pitch, Rules};

/// In metres.
const RULES: Rules = Rules {
    interference: 1.0,
    range: 20.0,
    sight: 8.0,
    ball_speed: 16.0,
    has_formation_control: true,
    passes_at_random: false,
};

fn points(points: &[[f64; 2]]) -> Vec<Point> {
    points.iter().map(|&point| point.into()).collect()
}

/// Half a pitch, whose goal is at the origin and faces up.
fn pitch() -> Pitch {
    Pitch::new([Point::new(-34.0, 0.0), Point::new(34.0, 52.0)], [Point::X * 3.66, Point::X * -3.66])
}

fn graph(attackers: &[[f64; 2]], defenders: &[[f64; 2]]) -> PassGraph {
    PassGraph::new(&pitch(), &RULES, &points(attackers), &points(defenders))
}

/// Knuth's linear congruential generator.
fn dice(mut state: u64) -> impl FnMut() -> f64 {
    state = state.wrapping_mul(0x9e37_79b9_7f4a_7c15);
    move || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 11) as f64 / (1_u64 << 53) as f64
    }
}
