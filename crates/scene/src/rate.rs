//! How many people come when: a rate, or counts over intervals.

use std::borrow::Cow;
use std::fmt;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::de::value::SeqAccessDeserializer;
use serde::de::{self, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};

use crate::fields::{Whole, row_schema};
use crate::wording::quoted;
use crate::{Scene, Time, limits};

/// Persons a second.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Rate {
    /// The same at all times.
    Steady(f64),
    /// Rates at times, in order, joined by straight lines and level before the first and after the last.
    /// Two at one time make a step.
    Curve(Vec<(Time, f64)>),
}

impl Rate {
    /// The curve through these times and rates.
    pub fn curve(points: impl IntoIterator<Item = (impl Into<Time>, f64)>) -> Self {
        Self::Curve(points.into_iter().map(|(time, rate)| (time.into(), rate)).collect())
    }

    /// The corners of its curve, in seconds and persons/s. A steady rate has one, at time 0.
    pub fn points(&self, scene: &Scene) -> Vec<(f64, f64)> {
        match self {
            Self::Steady(rate) => vec![(0.0, *rate)],
            Self::Curve(points) => points.iter().map(|&(time, rate)| (scene.seconds(time), rate)).collect(),
        }
    }

    /// The greatest rate, in persons/s.
    pub fn peak(&self) -> f64 {
        match self {
            Self::Steady(rate) => *rate,
            Self::Curve(points) => points.iter().map(|point| point.1).fold(0.0, f64::max),
        }
    }
}

impl From<f64> for Rate {
    fn from(rate: f64) -> Self {
        Self::Steady(rate)
    }
}

impl<'de> Deserialize<'de> for Rate {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(RateVisitor)
    }
}

const EXPECTED_RATE: &str = "persons a second, or a list of [time, rate]";

struct RateVisitor;

impl<'de> Visitor<'de> for RateVisitor {
    type Value = Rate;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(EXPECTED_RATE)
    }

    fn visit_f64<E: de::Error>(self, rate: f64) -> Result<Rate, E> {
        Ok(Rate::Steady(rate))
    }

    fn visit_u64<E: de::Error>(self, rate: u64) -> Result<Rate, E> {
        self.visit_f64(rate as f64)
    }

    fn visit_i64<E: de::Error>(self, rate: i64) -> Result<Rate, E> {
        self.visit_f64(rate as f64)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, points: A) -> Result<Rate, A::Error> {
        Vec::deserialize(SeqAccessDeserializer::new(points)).map(Rate::Curve)
    }
}

impl JsonSchema for Rate {
    fn schema_name() -> Cow<'static, str> {
        "Rate".into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        let rate =
            |least| json_schema!({ "type": "number", "minimum": least, "maximum": limits::RATE.end() });
        let point = row_schema("a pair [time, rate]", &[generator.subschema_for::<Time>(), rate(0.0)]);
        json_schema!({
            "title": EXPECTED_RATE,
            "description": "Pairs are joined by straight lines, level before the first and after the last.",
            "anyOf": [rate(*limits::RATE.start()), { "type": "array", "items": point, "minItems": 1 }],
        })
    }
}

/// How many people come in an interval, written `[from, until, count]`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(from = "(Time, Time, Whole<u32>)", into = "(Time, Time, u32)")]
#[non_exhaustive]
pub struct Count {
    /// The interval's first moment.
    pub from: Time,
    /// The first moment after it.
    pub until: Time,
    /// How many come.
    pub count: u32,
}

impl Count {
    /// `count` people between two times.
    pub fn new(from: impl Into<Time>, until: impl Into<Time>, count: u32) -> Self {
        Self { from: from.into(), until: until.into(), count }
    }
}

impl From<(Time, Time, Whole<u32>)> for Count {
    fn from((from, until, Whole(count)): (Time, Time, Whole<u32>)) -> Self {
        Self { from, until, count }
    }
}

impl From<Count> for (Time, Time, u32) {
    fn from(Count { from, until, count }: Count) -> Self {
        (from, until, count)
    }
}

impl JsonSchema for Count {
    fn schema_name() -> Cow<'static, str> {
        "Count".into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        let time = generator.subschema_for::<Time>();
        let count = json_schema!({ "type": "integer", "minimum": 0, "maximum": limits::PEOPLE });
        row_schema("a count [from, until, count]", &[time.clone(), time, count])
    }
}

/// An entrance's counts as they are written. A path is taken out of the text before this reads it, if it can be.
pub(crate) struct Counts(Vec<Count>);

pub(crate) fn counts<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<Count>, D::Error> {
    Counts::deserialize(deserializer).map(|counts| counts.0)
}

impl<'de> Deserialize<'de> for Counts {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(CountsVisitor).map(Self)
    }
}

const EXPECTED_COUNTS: &str = "a list of [from, until, count], or the path of a CSV file";

struct CountsVisitor;

impl<'de> Visitor<'de> for CountsVisitor {
    type Value = Vec<Count>;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(EXPECTED_COUNTS)
    }

    fn visit_str<E: de::Error>(self, path: &str) -> Result<Self::Value, E> {
        Err(E::custom(format_args!(
            "the file {} cannot be looked for, since only the entrances of a scene that is loaded from a \
             folder may name one; write the counts out as [[from, until, count], …]",
            quoted(path)
        )))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, counts: A) -> Result<Self::Value, A::Error> {
        Vec::deserialize(SeqAccessDeserializer::new(counts))
    }
}

impl JsonSchema for Counts {
    fn schema_name() -> Cow<'static, str> {
        "Counts".into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        json_schema!({
            "title": EXPECTED_COUNTS,
            "description": "The file is in the scene's folder, with columns from, until and count, or time and count.",
            "anyOf": [generator.subschema_for::<Vec<Count>>(), { "type": "string" }],
        })
    }
}
