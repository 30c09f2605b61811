//! Numbers by name, kept in the order in which they were written.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt;

use rustc_hash::{FxHashMap, FxHashSet};
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::de::{self, MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::wording::quoted;

/// One id, or several with relative shares.
///
/// ```
/// # use crowdsmith_scene::Shares;
/// let everyone = Shares::from("east");
/// let most = Shares::from([("east", 70.0), ("north", 30.0)]);
/// assert_eq!(everyone.iter().next(), Some(("east", 1.0)));
/// assert_eq!(most.total(), 100.0);
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Shares(Vec<(String, f64)>);

impl Shares {
    /// The ids with their shares as written, which need not add up to 1.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&str, f64)> + Clone {
        self.0.iter().map(|(id, share)| (id.as_str(), *share))
    }

    /// The sum of the shares.
    pub fn total(&self) -> f64 {
        self.iter().map(|(_, share)| share).sum()
    }

    /// The id, if it is written without a share.
    pub(crate) fn single(&self) -> Option<&str> {
        if let [(id, 1.0)] = &self.0[..] { Some(id) } else { None }
    }
}

impl From<String> for Shares {
    fn from(id: String) -> Self {
        Self(vec![(id, 1.0)])
    }
}

impl From<&str> for Shares {
    fn from(id: &str) -> Self {
        id.to_owned().into()
    }
}

impl<Id: Into<String>, const N: usize> From<[(Id, f64); N]> for Shares {
    fn from(shares: [(Id, f64); N]) -> Self {
        shares.into_iter().collect()
    }
}

/// The shares of an id that comes twice are added.
impl<Id: Into<String>> FromIterator<(Id, f64)> for Shares {
    fn from_iter<I: IntoIterator<Item = (Id, f64)>>(shares: I) -> Self {
        Self(merged(shares, |earlier, later| earlier + later))
    }
}

/// What a metre costs in each kind of region. A metre anywhere else costs 1.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Weights(Vec<(String, f64)>);

impl Weights {
    /// The kinds with their weights.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&str, f64)> + Clone {
        self.0.iter().map(|(kind, weight)| (kind.as_str(), *weight))
    }

    /// The weight given to a kind of region.
    pub fn get(&self, kind: &str) -> Option<f64> {
        self.iter().find(|entry| entry.0 == kind).map(|(_, weight)| weight)
    }

    /// Gives a kind of region a weight, in place of any it had.
    pub fn insert(&mut self, kind: impl Into<String>, weight: f64) {
        let kind = kind.into();
        match self.0.iter_mut().find(|entry| entry.0 == kind) {
            Some(entry) => entry.1 = weight,
            None => self.0.push((kind, weight)),
        }
    }

    /// Whether no kind has a weight.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

/// A kind that comes twice keeps its later weight.
impl<Kind: Into<String>> FromIterator<(Kind, f64)> for Weights {
    fn from_iter<I: IntoIterator<Item = (Kind, f64)>>(weights: I) -> Self {
        Self(merged(weights, |_, later| later))
    }
}

fn merged(
    entries: impl IntoIterator<Item = (impl Into<String>, f64)>,
    merge: fn(f64, f64) -> f64,
) -> Vec<(String, f64)> {
    let mut merged: Vec<(String, f64)> = Vec::new();
    let mut indices = FxHashMap::default();
    for (name, number) in entries {
        let name: String = name.into();
        let index = *indices.entry(name.clone()).or_insert(merged.len());
        match merged.get_mut(index) {
            Some(entry) => entry.1 = merge(entry.1, number),
            None => merged.push((name, number)),
        }
    }
    merged
}

impl Serialize for Shares {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.single() {
            Some(id) => serializer.serialize_str(id),
            None => serializer.collect_map(self.iter()),
        }
    }
}

impl Serialize for Weights {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.iter())
    }
}

impl<'de> Deserialize<'de> for Shares {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(EntriesVisitor(EXPECTED_SHARES)).map(Self)
    }
}

impl<'de> Deserialize<'de> for Weights {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(EntriesVisitor(EXPECTED_WEIGHTS)).map(Self)
    }
}

/// Reads numbers by name, and refuses a name that comes twice.
pub(crate) fn numbers_by_name<'de, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<BTreeMap<String, f64>, D::Error> {
    deserializer.deserialize_map(EntriesVisitor("numbers by name")).map(BTreeMap::from_iter)
}

const EXPECTED_SHARES: &str = r#"an id, or ids with shares like { "a": 70, "b": 30 }"#;
const EXPECTED_WEIGHTS: &str = r#"kinds of region with weights like { "grass": 3 }"#;

struct EntriesVisitor(&'static str);

impl<'de> Visitor<'de> for EntriesVisitor {
    type Value = Vec<(String, f64)>;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.0)
    }

    fn visit_str<E: de::Error>(self, id: &str) -> Result<Self::Value, E> {
        Ok(Shares::from(id).0)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        let (mut entries, mut seen) = (Vec::new(), FxHashSet::default());
        while let Some((name, number)) = map.next_entry::<String, f64>()? {
            if !seen.insert(name.clone()) {
                return Err(de::Error::custom(format_args!("the key {} is given twice", quoted(&name))));
            }
            entries.push((name, number));
        }
        Ok(entries)
    }
}

impl JsonSchema for Shares {
    fn schema_name() -> Cow<'static, str> {
        "Shares".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({
            "title": EXPECTED_SHARES,
            "description": "Shares are relative, and need not add up to 1 or 100.",
            "anyOf": [
                { "type": "string" },
                { "type": "object", "additionalProperties": { "type": "number", "minimum": 0 } },
            ],
        })
    }
}

impl JsonSchema for Weights {
    fn schema_name() -> Cow<'static, str> {
        "Weights".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({
            "title": EXPECTED_WEIGHTS,
            "type": "object",
            "additionalProperties": { "type": "number", "exclusiveMinimum": 0 },
        })
    }
}
