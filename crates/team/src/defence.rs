//! Where the defenders and the keeper run.

use crowdsmith_geometry::{Point, Segment};

use crate::{PassGraph, Pitch, Rules};

/// The keeper stands this many metres from the middle of the goal.
const OFF_THE_LINE: f64 = 1.5;

/// The ball if it is in sight; or else the shortest link in sight, if it is within range; or else the nearest link.
pub fn defender_aim(rules: &Rules, graph: &PassGraph, ball: Point, defender: Point) -> Point {
    if ball.distance(defender) <= rules.sight {
        return ball;
    }
    let lines = || graph.links().map(|link| link.line);
    let is_threat = |line: &Segment| line.distance(defender) <= rules.sight && line.length() < rules.range;
    let shortest = lines().filter(is_threat).min_by(|one, other| one.length().total_cmp(&other.length()));
    let nearest = || lines().min_by(|one, other| one.distance(defender).total_cmp(&other.distance(defender)));
    shortest.or_else(nearest).map_or(defender, |line| line.nearest(defender))
}

/// A little way out of the goal, towards the ball.
pub fn keeper_aim(pitch: &Pitch, ball: Point) -> Point {
    pitch.target() + (ball - pitch.target()).clamp_length_max(OFF_THE_LINE)
}
