//! People who come together: the sizes of their groups, and how they keep company.

use std::borrow::Cow;
use std::fmt;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::de::value::MapAccessDeserializer;
use serde::de::{self, IntoDeserializer, MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::fields::{as_one_word, setters, whole};
use crate::{Shares, limits};

const EXPECTED_SIZES: &str = r#"a number of people, or sizes with shares like { "1": 40, "2": 60 }"#;

/// One size of group, or several with relative shares. The shares are of groups, not of people.
///
/// ```
/// # use crowdsmith_scene::GroupSizes;
/// assert_eq!(GroupSizes::from(2).iter().next(), Some((2, 1.0)));
/// assert_eq!(GroupSizes::from([(1, 40.0), (2, 45.0), (3, 15.0)]).iter().count(), 3);
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct GroupSizes(pub(crate) Shares);

impl GroupSizes {
    /// The sizes with their shares as written. A key that is no size is a fault of the scene, and is left out.
    pub fn iter(&self) -> impl Iterator<Item = (u32, f64)> + Clone {
        self.0.iter().filter_map(|(key, share)| Some((size_named(key)?, share)))
    }
}

pub(crate) fn size_named(key: &str) -> Option<u32> {
    key.parse().ok().filter(|size| (1..=limits::GROUP_SIZE).contains(size))
}

impl From<u32> for GroupSizes {
    fn from(size: u32) -> Self {
        Self(size.to_string().into())
    }
}

impl<const N: usize> From<[(u32, f64); N]> for GroupSizes {
    fn from(shares: [(u32, f64); N]) -> Self {
        shares.into_iter().collect()
    }
}

/// The shares of a size that comes twice are added.
impl FromIterator<(u32, f64)> for GroupSizes {
    fn from_iter<I: IntoIterator<Item = (u32, f64)>>(shares: I) -> Self {
        Self(shares.into_iter().map(|(size, share)| (size.to_string(), share)).collect())
    }
}

impl Serialize for GroupSizes {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0.single().and_then(size_named) {
            Some(size) => serializer.serialize_u32(size),
            None => serializer.collect_map(self.0.iter()),
        }
    }
}

impl<'de> Deserialize<'de> for GroupSizes {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(SizesVisitor)
    }
}

struct SizesVisitor;

impl<'de> Visitor<'de> for SizesVisitor {
    type Value = GroupSizes;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(EXPECTED_SIZES)
    }

    fn visit_u64<E: de::Error>(self, size: u64) -> Result<GroupSizes, E> {
        Ok(GroupSizes(size.to_string().into()))
    }

    fn visit_f64<E: de::Error>(self, size: f64) -> Result<GroupSizes, E> {
        self.visit_u64(whole(IntoDeserializer::<E>::into_deserializer(size))?)
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<GroupSizes, A::Error> {
        Shares::deserialize(MapAccessDeserializer::new(map)).map(GroupSizes)
    }
}

impl JsonSchema for GroupSizes {
    fn schema_name() -> Cow<'static, str> {
        "GroupSizes".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({
            "title": EXPECTED_SIZES,
            "description": "Shares are of groups, not of people, and need not add up to 1 or 100.",
            "anyOf": [
                { "type": "integer", "minimum": 1, "maximum": limits::GROUP_SIZE },
                { "type": "object", "additionalProperties": { "type": "number", "minimum": 0 } },
            ],
        })
    }
}

/// What holds a group together.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[schemars(transform = as_one_word)]
#[non_exhaustive]
pub enum GroupMethod {
    /// Social Groups and Navigation, by Jaklin, Kremyzas and Geraerts: they gather, wait and regroup.
    #[default]
    Sgn,
    /// Only the group forces of Moussaïd and others, for comparison: one pace, but nobody waits.
    Forces,
}

/// How people behave in a group. A group goes by the profile of its first member.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Company {
    /// What holds the group together. The default is "sgn".
    #[serde(skip_serializing_if = "Option::is_none")]
    pub method: Option<GroupMethod>,
    /// The metres between companions who walk abreast, under models without forces. The default is 0.95.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(range(min = *limits::GROUP_SPACING.start(), max = *limits::GROUP_SPACING.end()))]
    pub spacing: Option<f64>,
    /// The seconds for which they wait for a companion. The default is 60.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(range(min = 0, max = *limits::TIME.end()))]
    pub patience: Option<f64>,
    /// Under force models, how hard they brake for each degree that a companion is out of view, in kg/s. The
    /// default is 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(range(min = 0, max = *limits::GROUP_FORCE.end()))]
    pub gaze: Option<f64>,
    /// Under force models, the newtons that draw them to the middle of the group. The default is 3.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(range(min = 0, max = *limits::GROUP_FORCE.end()))]
    pub attraction: Option<f64>,
}

impl Company {
    /// Inherits everything.
    pub fn new() -> Self {
        Self::default()
    }

    setters! {
        with_method sets method: GroupMethod,
        with_spacing sets spacing: f64,
        with_patience sets patience: f64,
        with_gaze sets gaze: f64,
        with_attraction sets attraction: f64,
    }

    /// With what it leaves out taken from `base`.
    pub(crate) fn or(self, base: Self) -> Self {
        Self {
            method: self.method.or(base.method),
            spacing: self.spacing.or(base.spacing),
            patience: self.patience.or(base.patience),
            gaze: self.gaze.or(base.gaze),
            attraction: self.attraction.or(base.attraction),
        }
    }
}
