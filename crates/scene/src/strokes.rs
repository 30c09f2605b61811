//! The elements that are drawn as lines, and what people know of changes to the ground.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::fields::{PointSchema, defaults, is_false, points, replacers, setters};
use crate::{Active, Point, limits};

defaults! {
    barrier_width, is_barrier_width: f64 = 0.2,
    flow_width, is_flow_width: f64 = 2.0,
    flow_strength, is_flow_strength: f64 = 3.0,
}

/// A fence, which may come and go during a run.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Barrier {
    /// Its name, which no other barrier has.
    pub id: String,
    /// The id of its floor. The default is the first.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub floor: Option<String>,
    /// Its middle line, which may repeat points and cross itself. One point makes a post.
    #[schemars(with = "Vec<PointSchema>")]
    pub line: Vec<Point>,
    /// Its thickness, in metres. The default is 0.2.
    #[serde(default = "barrier_width", skip_serializing_if = "is_barrier_width")]
    #[schemars(range(min = *limits::BARRIER_WIDTH.start(), max = *limits::BARRIER_WIDTH.end()))]
    pub width: f64,
    /// When it stands. The default is always.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub active: Option<Active>,
}

impl Barrier {
    /// A permanent barrier on the first floor.
    pub fn new(id: impl Into<String>, line: impl IntoIterator<Item = impl Into<Point>>) -> Self {
        Self { id: id.into(), floor: None, line: points(line), width: barrier_width(), active: None }
    }

    setters! {
        with_floor sets floor: impl Into<String>,
        with_active sets active: Active,
    }

    replacers! { with_width sets width: f64 }
}

/// A lane that people prefer to follow.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct FlowLine {
    /// Its name, which no other flow line has.
    pub id: String,
    /// The id of its floor. The default is the first.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub floor: Option<String>,
    /// Its middle line, in walking direction. It may repeat points and cross itself.
    #[schemars(with = "Vec<PointSchema>")]
    pub line: Vec<Point>,
    /// The width that its followers spread over, in metres. The default is 2.
    #[serde(default = "flow_width", skip_serializing_if = "is_flow_width")]
    #[schemars(range(min = *limits::WIDTH.start(), max = *limits::WIDTH.end()))]
    pub width: f64,
    /// A metre along it costs 1 / strength, and a metre against it costs strength. The default is 3.
    #[serde(default = "flow_strength", skip_serializing_if = "is_flow_strength")]
    #[schemars(range(min = *limits::STRENGTH.start(), max = *limits::STRENGTH.end()))]
    pub strength: f64,
    /// Whether it attracts in both directions. The default is false.
    #[serde(default, skip_serializing_if = "is_false")]
    pub two_way: bool,
    /// When it holds. The default is always.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub active: Option<Active>,
}

impl FlowLine {
    /// A permanent one-way line on the first floor.
    pub fn new(id: impl Into<String>, line: impl IntoIterator<Item = impl Into<Point>>) -> Self {
        let (id, line, width, strength) = (id.into(), points(line), flow_width(), flow_strength());
        Self { id, floor: None, line, width, strength, two_way: false, active: None }
    }

    setters! {
        with_floor sets floor: impl Into<String>,
        with_active sets active: Active,
    }

    replacers! {
        with_width sets width: f64,
        with_strength sets strength: f64,
        with_two_way sets two_way: bool,
    }
}

/// How people learn of a change. They start out knowing the scene as it is at time 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Knowledge {
    /// The metres within which they notice a change that is in line of sight.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(range(min = 0, max = *limits::SIGHT.end()))]
    pub sight: Option<f64>,
    /// The seconds after a change at which everyone is told.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(range(min = 0, max = *limits::TIME.end()))]
    pub announce_after: Option<f64>,
    /// The metres within which people tell each other.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(range(min = 0, max = *limits::WORD_OF_MOUTH.end()))]
    pub word_of_mouth: Option<f64>,
}

impl Knowledge {
    /// No way of learning yet.
    pub fn new() -> Self {
        Self::default()
    }

    setters! {
        with_sight sets sight: f64,
        with_announce_after sets announce_after: f64,
        with_word_of_mouth sets word_of_mouth: f64,
    }
}
