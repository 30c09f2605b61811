//! The elements that join floors.

use std::fmt;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::fields::{PointSchema, as_one_word, defaults, is_false, points, replacers, setters, whole};
use crate::{Active, Point, Shape, limits};

/// The usual speed of an escalator, in m/s along the slope.
const BELT_SPEED: f64 = 0.5;

defaults! {
    connection_kind, is_connection_kind: ConnectionKind = ConnectionKind::Stairs,
    connection_width, is_connection_width: f64 = 2.0,
    lift_capacity, is_lift_capacity: u32 = 8,
    lift_speed, is_lift_speed: f64 = 1.0,
    door_time, is_door_time: f64 = 4.0,
}

/// A strip of ground that leads from one floor to another. It is entered only at its two ends.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Connection {
    /// Its name, which no other connection has.
    pub id: String,
    /// What it is. The default is "stairs".
    #[serde(default = "connection_kind", skip_serializing_if = "is_connection_kind")]
    pub kind: ConnectionKind,
    /// The id of the floor at which its line begins.
    pub from: String,
    /// The id of the floor at which its line ends.
    pub to: String,
    /// Its middle line, which may bend but not cross itself.
    #[schemars(with = "Vec<PointSchema>")]
    pub line: Vec<Point>,
    /// Its clear width, in metres. The default is 2.
    #[serde(default = "connection_width", skip_serializing_if = "is_connection_width")]
    #[schemars(range(min = *limits::WIDTH.start(), max = *limits::WIDTH.end()))]
    pub width: f64,
    /// Whether it is walked only in the direction of its line, as an escalator always is. The default is false.
    #[serde(default, skip_serializing_if = "is_false")]
    pub one_way: bool,
    /// The speed of an escalator's belt along the slope, in m/s. The default is 0.5.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(range(min = *limits::BELT_SPEED.start(), max = *limits::BELT_SPEED.end()))]
    pub speed: Option<f64>,
    /// When it may be entered. The default is always.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub active: Option<Active>,
}

impl Connection {
    /// A connection 2 m wide, whose line leads from the floor `from` to the floor `to`.
    pub fn new(
        id: impl Into<String>,
        kind: ConnectionKind,
        from: impl Into<String>,
        to: impl Into<String>,
        line: impl IntoIterator<Item = impl Into<Point>>,
    ) -> Self {
        let (id, from, to, line, width) =
            (id.into(), from.into(), to.into(), points(line), connection_width());
        Self { id, kind, from, to, line, width, one_way: false, speed: None, active: None }
    }

    setters! {
        with_speed sets speed: f64,
        with_active sets active: Active,
    }

    replacers! {
        with_width sets width: f64,
        with_one_way sets one_way: bool,
    }

    /// Whether it is passed only in the direction of its line.
    pub fn is_one_way(&self) -> bool {
        self.one_way || self.kind == ConnectionKind::Escalator
    }

    /// The speed of its belt along the slope, in m/s, if it is an escalator.
    pub fn belt_speed(&self) -> Option<f64> {
        (self.kind == ConnectionKind::Escalator).then(|| self.speed.unwrap_or(BELT_SPEED))
    }
}

/// What a connection is, which decides how fast people pass it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[schemars(transform = as_one_word)]
#[non_exhaustive]
pub enum ConnectionKind {
    /// Steps, which people walk at their stair speeds.
    Stairs,
    /// A slope without steps.
    Ramp,
    /// Moving steps, which carry people one way.
    Escalator,
    /// A passage that is walked like any other ground.
    Level,
}

impl ConnectionKind {
    /// What a profile calls it. A level passage is ordinary ground, and has no name.
    pub fn conveyance(self) -> Option<Conveyance> {
        match self {
            Self::Stairs => Some(Conveyance::Stairs),
            Self::Ramp => Some(Conveyance::Ramp),
            Self::Escalator => Some(Conveyance::Escalator),
            Self::Level => None,
        }
    }
}

/// Its word in a scene file.
impl fmt::Display for ConnectionKind {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.conveyance().map_or("level", Conveyance::word))
    }
}

/// A means of changing floors, which a profile may weigh or never use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[schemars(transform = as_one_word)]
#[non_exhaustive]
pub enum Conveyance {
    /// Any stairs.
    Stairs,
    /// Any ramp.
    Ramp,
    /// Any escalator.
    Escalator,
    /// Any lift.
    Lift,
}

impl Conveyance {
    /// All of them.
    pub const ALL: &[Self] = &[Self::Stairs, Self::Ramp, Self::Escalator, Self::Lift];

    /// Its word in a scene file, under which a profile's weights name it.
    pub fn word(self) -> &'static str {
        match self {
            Self::Stairs => "stairs",
            Self::Ramp => "ramp",
            Self::Escalator => "escalator",
            Self::Lift => "lift",
        }
    }
}

/// One car that carries people between floors.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Lift {
    /// Its name, which no other lift has.
    pub id: String,
    /// Where people board and alight, which is walkable ground on each of its floors.
    pub shape: Shape,
    /// The ids of the floors at which it stops. It starts at the first.
    pub floors: Vec<String>,
    /// How many people it carries at once. The default is 8.
    #[serde(default = "lift_capacity", deserialize_with = "whole", skip_serializing_if = "is_lift_capacity")]
    #[schemars(range(min = 1, max = limits::LIFT_CAPACITY))]
    pub capacity: u32,
    /// How fast it rises and falls, in m/s. The default is 1.
    #[serde(default = "lift_speed", skip_serializing_if = "is_lift_speed")]
    #[schemars(range(min = *limits::LIFT_SPEED.start(), max = *limits::LIFT_SPEED.end()))]
    pub speed: f64,
    /// The seconds that its doors add to each stop. The default is 4.
    #[serde(default = "door_time", skip_serializing_if = "is_door_time")]
    #[schemars(range(min = *limits::DOOR_TIME.start(), max = *limits::DOOR_TIME.end()))]
    pub door_time: f64,
    /// When it is in service. The default is always.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub active: Option<Active>,
}

impl Lift {
    /// A lift for 8 people that stops at the floors of these ids.
    pub fn new(
        id: impl Into<String>,
        shape: impl Into<Shape>,
        floors: impl IntoIterator<Item = impl Into<String>>,
    ) -> Self {
        Self {
            id: id.into(),
            shape: shape.into(),
            floors: floors.into_iter().map(Into::into).collect(),
            capacity: lift_capacity(),
            speed: lift_speed(),
            door_time: door_time(),
            active: None,
        }
    }

    setters! { with_active sets active: Active }

    replacers! {
        with_capacity sets capacity: u32,
        with_speed sets speed: f64,
        with_door_time sets door_time: f64,
    }
}
