//! Stream: in a dense crowd, people go along with those who go their way. It changes the preferred velocity that
//! any walking model is given. From Jaklin, "On weighted regions and social crowds" (2016), chapter 9.

use std::f32::consts::FRAC_PI_4;

use glam::Vec2;

use crate::Neighbour;
use crate::collision::unit;

/// The radius of the half disc ahead in which people are perceived, in metres.
pub const RANGE: f32 = 1.5;

/// Someone slower is perceived at this many m/s, in the direction that they want to go.
pub const LEAST_SPEED: f32 = 0.05;

/// So many of the nearest make the stream.
const MEMBERS: usize = 5;

/// The radians by which a stream may lead astray before it begins to lose its hold.
const TOLERATED_DEVIATION: f32 = FRAC_PI_4;

fn is_in_view(other: &Neighbour, heading: Vec2) -> bool {
    other.offset.dot(heading) >= 0.0 && other.offset.length_squared() <= RANGE * RANGE
}

/// Anticlockwise, along the shorter arc.
fn angle(from: Vec2, to: Vec2) -> f32 {
    libm::atan2f(from.perp_dot(to), from.dot(to))
}

/// How full the view is, from 0 to 1 where bodies cover a third of it.
pub fn density(neighbours: &[Neighbour], heading: Vec2) -> f32 {
    let seen = neighbours.iter().filter(|other| is_in_view(other, heading));
    (3.0 * seen.map(|other| other.radius * other.radius).sum::<f32>() / (RANGE * RANGE / 2.0)).min(1.0)
}

/// A neighbour's velocity, turned towards where they are: the more so the further off and the denser the crowd.
pub fn perceived(other: &Neighbour, density: f32) -> Vec2 {
    let share = density * other.offset.length() / RANGE;
    other.velocity.rotate(unit(share * angle(other.velocity, other.offset)))
}

/// The mean speed of some velocities in their mean direction, if they have one.
pub fn mean(velocities: impl IntoIterator<Item = Vec2>) -> Option<Vec2> {
    let add =
        |(sum, speeds, count): (Vec2, f32, f32), one: Vec2| (sum + one, speeds + one.length(), count + 1.0);
    let (sum, speeds, count) = velocities.into_iter().fold((Vec2::ZERO, 0.0, 0.0), add);
    (sum.length() > 1e-3 * speeds).then(|| sum.normalize() * (speeds / count))
}

/// The velocity of the stream among neighbours who are listed nearest first, if any go one's way.
pub fn velocity(neighbours: &[Neighbour], heading: Vec2, density: f32) -> Option<Vec2> {
    let members =
        neighbours.iter().filter(|other| is_in_view(other, heading) && other.velocity.dot(heading) > 0.0);
    mean(members.take(MEMBERS).map(|other| perceived(other, density)))
}

/// From 0 while on time to 1 at twice the expected seconds.
pub fn lateness(spent: f32, expected: f32) -> f32 {
    (spent / expected.max(f32::EPSILON) - 1.0).clamp(0.0, 1.0)
}

/// How far someone goes their own way, from 0 to 1.
pub fn incentive(motivation: f32, [own, stream]: [Vec2; 2], density: f32, lateness: f32) -> f32 {
    let deviation = (angle(stream, own).abs() / TOLERATED_DEVIATION - 1.0).clamp(0.0, 1.0);
    let room = 1.0 - density;
    motivation + (1.0 - motivation) * deviation.max(room * room * room).max(lateness)
}

/// The heading and the speed that lie the incentive's share of the way from the stream's to one's own.
pub fn blend([own, stream]: [Vec2; 2], incentive: f32) -> Vec2 {
    if incentive >= 1.0 {
        return own;
    }
    let speed = stream.length() + (own.length() - stream.length()) * incentive;
    stream.normalize_or_zero().rotate(unit(incentive * angle(stream, own))) * speed
}
