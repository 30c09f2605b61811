//! How a distribution is written in a file: a number, or an object whose keys tell its kind.

use std::borrow::Cow;
use std::fmt;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::de::value::MapAccessDeserializer;
use serde::de::{self, MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Distribution;

#[derive(Clone, Copy, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[schemars(inline)]
enum Kind {
    Uniform,
    Normal,
    LogNormal,
}

#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(inline)]
struct Parameters {
    /// The default is "normal" with a mean, and "uniform" without.
    #[serde(skip_serializing_if = "Option::is_none")]
    kind: Option<Kind>,
    /// The mean of the value itself, also for a log-normal.
    #[serde(skip_serializing_if = "Option::is_none")]
    mean: Option<f64>,
    /// The standard deviation of the value itself, also for a log-normal.
    #[serde(skip_serializing_if = "Option::is_none")]
    sd: Option<f64>,
    /// The least value. The default is three standard deviations down, but not below zero.
    #[serde(skip_serializing_if = "Option::is_none")]
    min: Option<f64>,
    /// The greatest value. The default is three standard deviations up.
    #[serde(skip_serializing_if = "Option::is_none")]
    max: Option<f64>,
}

impl Parameters {
    fn distribution(self) -> Result<Distribution, &'static str> {
        let Self { kind, mean, sd, min, max } = self;
        match (kind, mean, sd, min.zip(max)) {
            (None | Some(Kind::Uniform), None, None, Some((min, max))) => {
                Ok(Distribution::Uniform { min, max })
            }
            (None | Some(Kind::Normal), Some(mean), Some(sd), _) => {
                Ok(Distribution::Normal { mean, sd, min, max })
            }
            (Some(Kind::LogNormal), Some(mean), Some(sd), _) => {
                Ok(Distribution::LogNormal { mean, sd, min, max })
            }
            (Some(Kind::Uniform), ..) => {
                Err(r#"a uniform distribution takes "min" and "max", and nothing else"#)
            }
            (Some(_), ..) => Err(r#"a normal or log-normal distribution needs both "mean" and "sd""#),
            (None, ..) => Err(r#"a distribution needs "mean" and "sd", or only "min" and "max""#),
        }
    }
}

impl Serialize for Distribution {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (kind, mean, sd, min, max) = match *self {
            Self::Constant(value) => return serializer.serialize_f64(value),
            Self::Uniform { min, max } => (None, None, None, Some(min), Some(max)),
            Self::Normal { mean, sd, min, max } => (None, Some(mean), Some(sd), min, max),
            Self::LogNormal { mean, sd, min, max } => (Some(Kind::LogNormal), Some(mean), Some(sd), min, max),
        };
        Parameters { kind, mean, sd, min, max }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Distribution {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(DistributionVisitor)
    }
}

const EXPECTED: &str = r#"a number, or a distribution like { "mean": 1.3, "sd": 0.2 }"#;

struct DistributionVisitor;

impl<'de> Visitor<'de> for DistributionVisitor {
    type Value = Distribution;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(EXPECTED)
    }

    fn visit_f64<E: de::Error>(self, value: f64) -> Result<Distribution, E> {
        Ok(Distribution::Constant(value))
    }

    fn visit_u64<E: de::Error>(self, value: u64) -> Result<Distribution, E> {
        self.visit_f64(value as f64)
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> Result<Distribution, E> {
        self.visit_f64(value as f64)
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Distribution, A::Error> {
        Parameters::deserialize(MapAccessDeserializer::new(map))?.distribution().map_err(de::Error::custom)
    }
}

impl JsonSchema for Distribution {
    fn schema_name() -> Cow<'static, str> {
        "Distribution".into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        json_schema!({
            "title": EXPECTED,
            "description": "A number is the same for everyone, \"min\" and \"max\" alone are uniform, and \"mean\" and \"sd\" are normal or log-normal.",
            "anyOf": [{ "type": "number" }, generator.subschema_for::<Parameters>()],
        })
    }
}
