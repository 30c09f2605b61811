//! The ranges within which a scene is accepted.

use std::ops::RangeInclusive;

/// The size of a scene file, in bytes.
pub const FILE_SIZE: u64 = 1 << 30;
/// How far a coordinate may be from zero, in metres.
pub const COORDINATE: f64 = 1e8;
/// The width and the height of the walkable ground, in metres.
pub const EXTENT: f64 = 60_000.0;
/// The people of all crowds and entrances together.
pub const PEOPLE: u32 = 10_000_000;
/// How many profiles one may inherit through.
pub const INHERITANCE: usize = 32;
/// A duration, a delay or the time of an arrival, in seconds: up to 30 days.
pub const TIME: RangeInclusive<f64> = 0.0..=30.0 * 86_400.0;
/// The radius of a body, in metres.
pub const RADIUS: RangeInclusive<f64> = 0.05..=2.0;
/// A free walking speed, in m/s.
pub const SPEED: RangeInclusive<f64> = 0.01..=10.0;
/// The time kept to the person ahead, in seconds.
pub const TIME_GAP: RangeInclusive<f64> = 0.05..=10.0;
/// The cost of a metre in a region.
pub const WEIGHT: RangeInclusive<f64> = 0.001..=1e6;
/// A relative share.
pub const SHARE: RangeInclusive<f64> = 0.0..=1e12;
/// The rate of an entrance, in persons/s.
pub const RATE: RangeInclusive<f64> = 1e-6..=1e6;
/// The thickness of a barrier, in metres.
pub const BARRIER_WIDTH: RangeInclusive<f64> = 0.001..=1000.0;
/// The width of a flow line, and the length and the width of a moving obstacle, in metres.
pub const WIDTH: RangeInclusive<f64> = 0.1..=1000.0;
/// The strength of a flow line.
pub const STRENGTH: RangeInclusive<f64> = 1.0..=1000.0;
/// The servers of a queue.
pub const SERVERS: u32 = 10_000;
/// How far people see a change, in metres.
pub const SIGHT: RangeInclusive<f64> = 0.0..=1e6;
/// How far people tell each other of a change, in metres.
pub const WORD_OF_MOUTH: RangeInclusive<f64> = 0.0..=5.0;
/// The speed of a moving obstacle, in m/s.
pub const OBSTACLE_SPEED: f64 = 30.0;
/// How many branches of a storyboard, or batches of edits, may lie inside each other.
pub const NESTING: usize = 16;
/// The size of a scene's files of counts together, in bytes.
pub const COUNTS_FILE_SIZE: u64 = 64 << 20;
/// The size of a file of path queries, in bytes.
pub const QUERIES_FILE_SIZE: u64 = 64 << 20;
/// The floors of a scene.
pub const FLOORS: usize = 10_000;
/// The connections of a scene.
pub const CONNECTIONS: usize = 10_000;
/// The points of a connection's line.
pub const CONNECTION_POINTS: usize = 256;
/// The lifts of a scene.
pub const LIFTS: usize = 10_000;
/// The height of a floor, in metres.
pub const HEIGHT: RangeInclusive<f64> = -10_000.0..=10_000.0;
/// The speed of an escalator's belt, in m/s.
pub const BELT_SPEED: RangeInclusive<f64> = 0.05..=5.0;
/// The people in a lift.
pub const LIFT_CAPACITY: u32 = 1000;
/// The speed of a lift, in m/s.
pub const LIFT_SPEED: RangeInclusive<f64> = 0.01..=30.0;
/// The seconds that a lift's doors add to a stop.
pub const DOOR_TIME: RangeInclusive<f64> = 0.0..=600.0;
/// What a kind of region multiplies a walking speed by.
pub const SPEED_FACTOR: RangeInclusive<f64> = 0.05..=3.0;
/// The distance that people like to keep from walls, in metres.
pub const CLEARANCE: RangeInclusive<f64> = 0.0..=1000.0;
/// How far along a route people look, in metres.
pub const LOOK_AHEAD: RangeInclusive<f64> = 0.1..=1000.0;
/// The distance between the points of a route that people consider, in metres.
pub const SAMPLING: RangeInclusive<f64> = 0.05..=1000.0;
/// The people in one group.
pub const GROUP_SIZE: u32 = 100;
/// The distance between companions who walk abreast, in metres.
pub const GROUP_SPACING: RangeInclusive<f64> = 0.1..=5.0;
/// The strength of a force that holds a group together.
pub const GROUP_FORCE: RangeInclusive<f64> = 0.0..=1000.0;
/// From a stroller to a pusher.
pub const MOTIVATION: RangeInclusive<f64> = 0.0..=1.0;
/// The share of its capacity that a flow plan sends.
pub const CONGESTION: RangeInclusive<f64> = 0.0..=2.0;
/// The share of people who keep to a flow plan.
pub const COOPERATION: RangeInclusive<f64> = 0.0..=1.0;
/// The people on one side of a game.
pub const PLAYERS: usize = 32;
/// The attacks of a game.
pub const ATTACKS: u32 = 100_000;
/// A distance in the rules of a game, in metres.
pub const PLAY_DISTANCE: RangeInclusive<f64> = 0.1..=1000.0;
/// The speed of a pass, in m/s.
pub const BALL_SPEED: RangeInclusive<f64> = 1.0..=100.0;
