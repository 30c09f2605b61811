//! Obstacles that move along a timed path.

use std::borrow::Cow;

use schemars::{JsonSchema, Schema, SchemaGenerator};
use serde::{Deserialize, Serialize};

use crate::fields::{is_false, replacers, row_schema, setters};
use crate::{Active, Point, Scene, Time, limits};

/// A box, such as a vehicle, that faces along its path and exists from the path's first time to its last.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct MovingObstacle {
    /// Its name, which no other moving obstacle has.
    pub id: String,
    /// The id of its floor. The default is the first.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub floor: Option<String>,
    /// Its size along its path, in metres.
    #[schemars(range(min = *limits::WIDTH.start(), max = *limits::WIDTH.end()))]
    pub length: f64,
    /// Its size across its path, in metres.
    #[schemars(range(min = *limits::WIDTH.start(), max = *limits::WIDTH.end()))]
    pub width: f64,
    /// Where its centre is at rising times. It goes straight and evenly from each to the next.
    pub path: Vec<Waypoint>,
    /// Whether it starts again from the first waypoint whenever it reaches the last. The default is false.
    #[serde(default, skip_serializing_if = "is_false")]
    pub repeat: bool,
    /// When it may exist. The default is always.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub active: Option<Active>,
}

impl MovingObstacle {
    /// A box of `length` by `width` metres that follows its path once, on the first floor.
    pub fn new(
        id: impl Into<String>,
        length: f64,
        width: f64,
        path: impl IntoIterator<Item = Waypoint>,
    ) -> Self {
        let (id, path) = (id.into(), path.into_iter().collect());
        Self { id, floor: None, length, width, path, repeat: false, active: None }
    }

    setters! {
        with_floor sets floor: impl Into<String>,
        with_active sets active: Active,
    }

    replacers! { with_repeat sets repeat: bool }

    /// Where it is at so many seconds since time 0, if it exists then.
    pub fn pose(&self, scene: &Scene, seconds: f64) -> Option<Pose> {
        let time = |waypoint: &Waypoint| scene.seconds(waypoint.time);
        let [first, .., last] = &self.path[..] else { return None };
        let (first, last) = (time(first), time(last));
        let now =
            if self.repeat && seconds >= last { first + (seconds - first) % (last - first) } else { seconds };
        if !(first..=last).contains(&now) || !scene.is_active(&self.active, seconds) {
            return None;
        }
        let legs = self.path.len() - 1;
        let leg = self.path[1..legs].partition_point(|waypoint| time(waypoint) <= now);
        let stride = |leg: usize| self.path[leg + 1].position - self.path[leg].position;
        let (from, until) = (time(&self.path[leg]), time(&self.path[leg + 1]));
        // At a halt it faces the way it came, or else the way it will go.
        let heading = (0..=leg).rev().chain(leg + 1..legs).find_map(|leg| stride(leg).try_normalize());
        Some(Pose {
            centre: self.path[leg].position + stride(leg) * ((now - from) / (until - from)),
            heading: heading.unwrap_or(Point::X),
            velocity: stride(leg) / (until - from),
        })
    }

    /// The corners of its box in a pose, anticlockwise from the front right.
    pub fn corners(&self, pose: Pose) -> [Point; 4] {
        let (ahead, left) = (pose.heading * (self.length / 2.0), pose.heading.perp() * (self.width / 2.0));
        [ahead - left, ahead + left, left - ahead, -ahead - left].map(|offset| pose.centre + offset)
    }
}

/// Where a moving obstacle is at one moment.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pose {
    /// The centre of its box.
    pub centre: Point,
    /// The way it faces, of length 1.
    pub heading: Point,
    /// In m/s.
    pub velocity: Point,
}

/// A point of a timed path, written `[time, x, y]`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(from = "(Time, f64, f64)", into = "(Time, f64, f64)")]
#[non_exhaustive]
pub struct Waypoint {
    /// When it is reached.
    pub time: Time,
    /// Where it is.
    pub position: Point,
}

impl Waypoint {
    /// A position at a time.
    pub fn new(time: impl Into<Time>, position: impl Into<Point>) -> Self {
        Self { time: time.into(), position: position.into() }
    }
}

impl From<(Time, f64, f64)> for Waypoint {
    fn from((time, x, y): (Time, f64, f64)) -> Self {
        Self::new(time, [x, y])
    }
}

impl From<Waypoint> for (Time, f64, f64) {
    fn from(Waypoint { time, position }: Waypoint) -> Self {
        (time, position.x, position.y)
    }
}

impl JsonSchema for Waypoint {
    fn schema_name() -> Cow<'static, str> {
        "Waypoint".into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        let number = schemars::json_schema!({ "type": "number" });
        row_schema("a waypoint [time, x, y]", &[generator.subschema_for::<Time>(), number.clone(), number])
    }
}
