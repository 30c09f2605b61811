//! Where people stop on their way, and the signals that they wait for.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::fields::{PointSchema, defaults, points, replacers, setters, whole};
use crate::{Active, Distribution, Point, Shape, Time, limits};

defaults! {
    wanders, is_wandering: bool = true,
    one_server, is_one_server: u32 = 1,
}

/// A place that people visit, to stay for a while or to be served.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Area {
    /// Its name, which no other area has.
    pub id: String,
    /// The id of its floor. The default is the first.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub floor: Option<String>,
    /// Where visitors stay, or are served.
    pub shape: Shape,
    /// The percentage of everyone without a storyboard who visits it on their way. The default is nobody.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(range(min = 0, max = 100))]
    pub share: Option<f64>,
    /// The seconds that a visitor stays.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub dwell: Option<Distribution>,
    /// Whether visitors stroll about, or else stand. The default is true.
    #[serde(default = "wanders", skip_serializing_if = "is_wandering")]
    pub wander: bool,
    /// Visitors stay at least until then.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub until: Option<Time>,
    /// The id of a signal. Visitors stay until it is on.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub signal: Option<String>,
    /// Visitors queue and are served, in place of a dwell, an until and a signal.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub queue: Option<Queue>,
    /// When it is open. The default is always.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub active: Option<Active>,
}

impl Area {
    /// An area on the first floor, which people pass through without staying.
    pub fn new(id: impl Into<String>, shape: impl Into<Shape>) -> Self {
        Self {
            id: id.into(),
            floor: None,
            shape: shape.into(),
            share: None,
            dwell: None,
            wander: wanders(),
            until: None,
            signal: None,
            queue: None,
            active: None,
        }
    }

    setters! {
        with_floor sets floor: impl Into<String>,
        with_share sets share: f64,
        with_dwell sets dwell: impl Into<Distribution>,
        with_until sets until: impl Into<Time>,
        with_signal sets signal: impl Into<String>,
        with_queue sets queue: Queue,
        with_active sets active: Active,
    }

    replacers! { with_wander sets wander: bool }
}

/// A line in which people wait to be served in an area.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Queue {
    /// Drawn in walking direction: the tail first, and the head last.
    #[schemars(with = "Vec<PointSchema>")]
    pub line: Vec<Point>,
    /// How many people are served at once. The default is 1.
    #[serde(default = "one_server", deserialize_with = "whole", skip_serializing_if = "is_one_server")]
    #[schemars(range(min = 1, max = limits::SERVERS))]
    pub servers: u32,
    /// The seconds that serving one person takes.
    pub service: Distribution,
}

impl Queue {
    /// A queue for one server, who takes `service` seconds over each person.
    pub fn new(line: impl IntoIterator<Item = impl Into<Point>>, service: impl Into<Distribution>) -> Self {
        Self { line: points(line), servers: one_server(), service: service.into() }
    }

    replacers! { with_servers sets servers: u32 }
}

/// Something that people wait for, such as a green light or a train.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Signal {
    /// Its name, which no other signal has.
    pub id: String,
    /// When it is on. The default is always.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub active: Option<Active>,
}

impl Signal {
    /// A signal that is always on.
    pub fn new(id: impl Into<String>) -> Self {
        Self { id: id.into(), active: None }
    }

    setters! { with_active sets active: Active }
}
