//! Reads objects that hold one variant of an enum beside one other key.
//!
//! Serde's `flatten` would buffer the whole value, and could not tell which key is the misspelt one.

use std::fmt;
use std::marker::PhantomData;

use serde::de::value::MapAccessDeserializer;
use serde::de::{self, DeserializeSeed, IntoDeserializer, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};

use super::TimedEdit;
use crate::Element;
use crate::fields::Whole;
use crate::wording::quoted;

pub(super) fn addition<'de, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<(Element, Option<usize>), D::Error> {
    let expected = r#"an element like { "barrier": { … } }"#;
    let (element, index) = deserializer.deserialize_map(Beside::new("index", expected))?;
    Ok((element, Option::flatten(index).map(|Whole(index)| index)))
}

impl<'de> Deserialize<'de> for TimedEdit {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let expected = r#"an edit like { "at": 10, "add": { … } }"#;
        let (edit, at) = deserializer.deserialize_map(Beside::new("at", expected))?;
        Ok(Self { at: at.ok_or_else(|| de::Error::missing_field("at"))?, edit })
    }
}

struct Beside<Variant, Other> {
    other_key: &'static str,
    expected: &'static str,
    types: PhantomData<(Variant, Other)>,
}

impl<Variant, Other> Beside<Variant, Other> {
    fn new(other_key: &'static str, expected: &'static str) -> Self {
        Self { other_key, expected, types: PhantomData }
    }
}

impl<'de, Variant: Deserialize<'de>, Other: Deserialize<'de>> Visitor<'de> for Beside<Variant, Other> {
    type Value = (Variant, Option<Other>);

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.expected)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        let (mut variant, mut other) = (None, None);
        while let Some(key) = map.next_key::<String>()? {
            if key == self.other_key && other.is_none() {
                other = Some(map.next_value()?);
            } else if key != self.other_key && variant.is_none() {
                let entry = Entry { key: Some(key), map: &mut map };
                variant = Some(Variant::deserialize(MapAccessDeserializer::new(entry))?);
            } else {
                let (key, expected) = (quoted(&key), self.expected);
                return Err(de::Error::custom(format_args!("{key} is one key too many for {expected}")));
            }
        }
        let nothing = || de::Error::custom(format_args!("a key is missing for {}", self.expected));
        Ok((variant.ok_or_else(nothing)?, other))
    }
}

/// One entry of a map, whose key has been read already.
struct Entry<'a, A> {
    key: Option<String>,
    map: &'a mut A,
}

impl<'de, A: MapAccess<'de>> MapAccess<'de> for Entry<'_, A> {
    type Error = A::Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Result<Option<K::Value>, A::Error> {
        self.key.take().map(|key| seed.deserialize(key.into_deserializer())).transpose()
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, A::Error> {
        self.map.next_value_seed(seed)
    }
}
