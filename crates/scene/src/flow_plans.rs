//! Plans that spread a stream of people over every way through a scene, and their controls.

use std::borrow::Cow;
use std::fmt;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::de::value::SeqAccessDeserializer;
use serde::de::{self, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};

use crate::fields::{defaults, row_schema};
use crate::{Scene, Time};

/// One stream of people, shared among routes that do not cross so that nobody queues.
///
/// It starts at the crowds and entrances that name it, and ends at their exits.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct FlowPlan {
    /// Its name, which no other flow plan has.
    pub id: String,
    /// The share of the capacity that its entrances send, from 0 to 2. The default is 1.
    #[serde(default = "full", skip_serializing_if = "is_full")]
    pub congestion: Control,
    /// The share of people who keep to the plan and do not crowd onto short routes, from 0 to 1. The default is 1.
    #[serde(default = "full", skip_serializing_if = "is_full")]
    pub cooperation: Control,
}

defaults! { full, is_full: Control = Control::Steady(1.0) }

impl FlowPlan {
    /// A plan that fills the scene to its capacity.
    pub fn new(id: impl Into<String>) -> Self {
        Self { id: id.into(), congestion: full(), cooperation: full() }
    }

    /// Sets [`congestion`](Self::congestion).
    #[must_use]
    pub fn with_congestion(mut self, congestion: impl Into<Control>) -> Self {
        self.congestion = congestion.into();
        self
    }

    /// Sets [`cooperation`](Self::cooperation).
    #[must_use]
    pub fn with_cooperation(mut self, cooperation: impl Into<Control>) -> Self {
        self.cooperation = cooperation.into();
        self
    }
}

/// A setting that may change over time.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Control {
    /// The same at all times.
    Steady(f64),
    /// Values at times, in order, joined by straight lines and level before the first and after the last.
    /// Two at one time make a step.
    Curve(Vec<(Time, f64)>),
}

impl Control {
    /// The curve through these times and values.
    pub fn curve(points: impl IntoIterator<Item = (impl Into<Time>, f64)>) -> Self {
        Self::Curve(points.into_iter().map(|(time, value)| (time.into(), value)).collect())
    }

    /// Its value at so many seconds since time 0. A curve without points gives 1.
    pub fn at(&self, scene: &Scene, seconds: f64) -> f64 {
        let points = match self {
            Self::Steady(value) => return *value,
            Self::Curve(points) => points,
        };
        let next = points.partition_point(|&(time, _)| scene.seconds(time) <= seconds);
        match (points[..next].last(), points.get(next)) {
            (Some(&(from, before)), Some(&(until, after))) => {
                let (from, until) = (scene.seconds(from), scene.seconds(until));
                before + (after - before) * (seconds - from) / (until - from)
            }
            (before, after) => before.or(after).map_or(1.0, |point| point.1),
        }
    }
}

impl From<f64> for Control {
    fn from(value: f64) -> Self {
        Self::Steady(value)
    }
}

impl<'de> Deserialize<'de> for Control {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(ControlVisitor)
    }
}

const EXPECTED: &str = "a number, or a list of [time, value]";

struct ControlVisitor;

impl<'de> Visitor<'de> for ControlVisitor {
    type Value = Control;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(EXPECTED)
    }

    fn visit_f64<E: de::Error>(self, value: f64) -> Result<Control, E> {
        Ok(Control::Steady(value))
    }

    fn visit_u64<E: de::Error>(self, value: u64) -> Result<Control, E> {
        self.visit_f64(value as f64)
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> Result<Control, E> {
        self.visit_f64(value as f64)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, points: A) -> Result<Control, A::Error> {
        Vec::deserialize(SeqAccessDeserializer::new(points)).map(Control::Curve)
    }
}

impl JsonSchema for Control {
    fn schema_name() -> Cow<'static, str> {
        "Control".into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        let value = json_schema!({ "type": "number" });
        let point = row_schema("a pair [time, value]", &[generator.subschema_for::<Time>(), value.clone()]);
        json_schema!({
            "title": EXPECTED,
            "description": "Pairs are joined by straight lines, level before the first and after the last.",
            "anyOf": [value, { "type": "array", "items": point, "minItems": 1 }],
        })
    }
}
