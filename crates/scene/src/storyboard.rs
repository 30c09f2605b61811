//! The journeys that people make from where they start, by way of areas, to an exit.

use std::borrow::Cow;
use std::fmt;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::de::{self, IgnoredAny, MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::fields::{defaults, replacers, setters};
use crate::{Active, Shares};

defaults! { everyone, is_everyone: f64 = 100.0 }

/// The journey of a share of an entrance's or a crowd's people.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Storyboard {
    /// Its name, which no other storyboard has.
    pub id: String,
    /// The id of an entrance or a crowd.
    pub from: String,
    /// Where they stop, in order.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub via: Vec<Stop>,
    /// The exits they then head for. The default is those of the entrance or crowd.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub to: Option<Shares>,
    /// The percentage of the entrance's or crowd's people who follow it. The default is 100.
    #[serde(default = "everyone", skip_serializing_if = "is_everyone")]
    #[schemars(range(min = 0, max = 100))]
    pub share: f64,
    /// When it takes people on. The default is always.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub active: Option<Active>,
}

impl Storyboard {
    /// A journey without stops for everyone from an entrance or a crowd.
    pub fn new(id: impl Into<String>, from: impl Into<String>) -> Self {
        Self { id: id.into(), from: from.into(), via: Vec::new(), to: None, share: everyone(), active: None }
    }

    /// Adds to [`via`](Self::via).
    #[must_use]
    pub fn with_stop(mut self, stop: impl Into<Stop>) -> Self {
        self.via.push(stop.into());
        self
    }

    setters! {
        heading_to sets to: impl Into<Shares>,
        with_active sets active: Active,
    }

    replacers! { with_share sets share: f64 }
}

/// One step of a journey.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Stop {
    /// A visit to the area of this id.
    Area(String),
    /// One of several ways, drawn by their shares.
    Branch(Vec<Branch>),
    /// A visit to whichever of these areas has the shortest queue.
    ShortestQueue(Vec<String>),
}

impl Stop {
    /// A visit to whichever of these areas has the shortest queue.
    pub fn shortest_queue(areas: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self::ShortestQueue(areas.into_iter().map(Into::into).collect())
    }
}

impl From<String> for Stop {
    fn from(area: String) -> Self {
        Self::Area(area)
    }
}

impl From<&str> for Stop {
    fn from(area: &str) -> Self {
        area.to_owned().into()
    }
}

/// One of the ways that a journey may take, after which it goes on with its next stop.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Branch {
    /// Its share, relative to those of the other ways.
    #[schemars(range(min = 0))]
    pub share: f64,
    /// Its stops, in order. It may have none.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub via: Vec<Stop>,
}

impl Branch {
    /// A way with a relative share.
    pub fn new(share: f64, via: impl IntoIterator<Item = impl Into<Stop>>) -> Self {
        Self { share, via: via.into_iter().map(Into::into).collect() }
    }
}

const BRANCH: &str = "branch";
const SHORTEST_QUEUE: &str = "shortest_queue";
const EXPECTED: &str = r#"the id of an area, { "branch": […] } or { "shortest_queue": […] }"#;

impl Serialize for Stop {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Area(id) => serializer.serialize_str(id),
            Self::Branch(branches) => serializer.collect_map([(BRANCH, branches)]),
            Self::ShortestQueue(areas) => serializer.collect_map([(SHORTEST_QUEUE, areas)]),
        }
    }
}

impl<'de> Deserialize<'de> for Stop {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(StopVisitor)
    }
}

struct StopVisitor;

impl<'de> Visitor<'de> for StopVisitor {
    type Value = Stop;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(EXPECTED)
    }

    fn visit_str<E: de::Error>(self, area: &str) -> Result<Stop, E> {
        Ok(area.into())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Stop, A::Error> {
        let stop = match map.next_key::<String>()?.as_deref() {
            Some(BRANCH) => Some(Stop::Branch(map.next_value()?)),
            Some(SHORTEST_QUEUE) => Some(Stop::ShortestQueue(map.next_value()?)),
            _ => None,
        };
        match stop {
            Some(stop) if map.next_key::<IgnoredAny>()?.is_none() => Ok(stop),
            _ => Err(de::Error::custom(format_args!("a stop is one of these: {EXPECTED}"))),
        }
    }
}

impl JsonSchema for Stop {
    fn schema_name() -> Cow<'static, str> {
        "Stop".into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        let choice = json_schema!({
            "type": "object",
            "properties": {
                BRANCH: generator.subschema_for::<Vec<Branch>>(),
                SHORTEST_QUEUE: generator.subschema_for::<Vec<String>>(),
            },
            "additionalProperties": false,
            "minProperties": 1,
            "maxProperties": 1,
        });
        json_schema!({ "title": EXPECTED, "anyOf": [{ "type": "string" }, choice] })
    }
}
