//! What the document's types have in common: setters, and ways of reading a field.

use std::borrow::Cow;
use std::fmt;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::de::{self, Deserialize, Deserializer, Unexpected, Visitor};
use serde_json::{Map, Value, json};

use crate::Point;

/// Chaining setters for optional fields.
macro_rules! setters {
    ($($method:ident sets $field:ident: $type:ty),* $(,)?) => {$(
        #[doc = concat!("Sets [`", stringify!($field), "`](Self::", stringify!($field), ").")]
        #[must_use]
        pub fn $method(mut self, $field: $type) -> Self {
            self.$field = Some($field.into());
            self
        }
    )*};
}

/// Chaining methods that append to a list.
macro_rules! adders {
    ($($method:ident adds $item:ident to $field:ident: $type:ty),* $(,)?) => {$(
        #[doc = concat!("Adds to [`", stringify!($field), "`](Self::", stringify!($field), ").")]
        #[must_use]
        pub fn $method(mut self, $item: $type) -> Self {
            self.$field.push($item.into());
            self
        }
    )*};
}

/// Chaining setters for fields that always have a value.
macro_rules! replacers {
    ($($method:ident sets $field:ident: $type:ty),* $(,)?) => {$(
        #[doc = concat!("Sets [`", stringify!($field), "`](Self::", stringify!($field), ").")]
        #[must_use]
        pub fn $method(mut self, $field: $type) -> Self {
            self.$field = $field;
            self
        }
    )*};
}

/// The two functions that serde needs to fill a default in and to leave it out.
macro_rules! defaults {
    ($($default:ident, $is_default:ident: $type:ty = $value:expr),* $(,)?) => {$(
        fn $default() -> $type {
            $value
        }

        fn $is_default(value: &$type) -> bool {
            *value == $default()
        }
    )*};
}

pub(crate) use {adders, defaults, replacers, setters};

pub(crate) fn is_false(value: &bool) -> bool {
    !value
}

pub(crate) fn points(points: impl IntoIterator<Item = impl Into<Point>>) -> Vec<Point> {
    points.into_iter().map(Into::into).collect()
}

/// Tells a key whose value is null from one that is left out.
pub(crate) fn present<'de, D: Deserializer<'de>, T: Deserialize<'de>>(
    deserializer: D,
) -> Result<Option<T>, D::Error> {
    T::deserialize(deserializer).map(Some)
}

/// The schema of a list with one item of each of these schemas.
pub(crate) fn row_schema(title: &str, items: &[Schema]) -> Schema {
    json_schema!({
        "title": title,
        "type": "array",
        "prefixItems": items,
        "minItems": items.len(),
        "maxItems": items.len(),
    })
}

fn take_variants(schema: &mut Schema) -> Vec<Value> {
    match schema.remove("oneOf") {
        Some(Value::Array(variants)) => variants,
        _ => Vec::new(),
    }
}

/// Restates an enum as one object with a key for each variant, which editors and our messages explain better.
pub(crate) fn as_one_key(schema: &mut Schema) {
    let mut properties = Map::new();
    for variant in take_variants(schema) {
        for (key, value) in variant["properties"].as_object().into_iter().flatten() {
            properties.entry(key).or_insert(value.clone())["description"] = variant["description"].clone();
        }
    }
    schema.insert("type".into(), "object".into());
    schema.insert("properties".into(), properties.into());
    keys_between(1, 1)(schema);
}

/// Restates an enum without data as a choice of words.
pub(crate) fn as_one_word(schema: &mut Schema) {
    let words: Value = take_variants(schema).iter().map(|variant| variant["const"].clone()).collect();
    schema.insert("type".into(), "string".into());
    schema.insert("enum".into(), words);
}

/// Restates an enum as a choice of words, or else an object that names a plug-in.
pub(crate) fn as_word_or_plugin(schema: &mut Schema) {
    let words: Vec<Value> =
        take_variants(schema).iter().filter_map(|word| word.get("const").cloned()).collect();
    let listed = Vec::from_iter(words.iter().map(Value::to_string)).join(", ");
    let plugin = json!({
        "type": "object",
        "properties": { "plugin": { "type": "string", "description": "The name under which a program supplies it." } },
        "required": ["plugin"],
        "additionalProperties": false,
    });
    schema.insert("title".into(), format!(r#"one of {listed}, or {{ "plugin": "name" }}"#).into());
    schema.insert("anyOf".into(), json!([{ "type": "string", "enum": words }, plugin]));
}

/// Changes the schema of a variant's fields, and not that of the object which holds them under its name.
pub(crate) fn in_variant(change: impl Fn(&mut Schema)) -> impl Fn(&mut Schema) {
    move |variant| {
        let fields = variant.get_mut("properties").and_then(Value::as_object_mut).into_iter().flatten();
        fields.filter_map(|(_, fields)| fields.try_into().ok()).for_each(&change);
    }
}

/// Lets an object have so many of its keys, and no others.
pub(crate) fn keys_between(least: usize, most: usize) -> impl Fn(&mut Schema) {
    move |schema| {
        schema.insert("additionalProperties".into(), false.into());
        schema.insert("minProperties".into(), least.into());
        schema.insert("maxProperties".into(), most.into());
    }
}

/// Stands for a point in the schema.
pub(crate) struct PointSchema;

impl JsonSchema for PointSchema {
    fn schema_name() -> Cow<'static, str> {
        "Point".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({
            "title": "a point [x, y]",
            "description": "In metres. The y axis points up the plan.",
            "type": "array",
            "items": { "type": "number" },
            "minItems": 2,
            "maxItems": 2,
        })
    }
}

/// A count or a seed. Scripts often write these as `150.0` or `1e6`.
pub(crate) struct Whole<T>(pub T);

impl<'de, T: TryFrom<u64>> Deserialize<'de> for Whole<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let number = deserializer.deserialize_u64(WholeVisitor)?;
        let too_large = |_| de::Error::invalid_value(Unexpected::Unsigned(number), &"a smaller number");
        T::try_from(number).map(Self).map_err(too_large)
    }
}

struct WholeVisitor;

impl Visitor<'_> for WholeVisitor {
    type Value = u64;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a whole number that is not negative")
    }

    fn visit_u64<E: de::Error>(self, number: u64) -> Result<u64, E> {
        Ok(number)
    }

    fn visit_i64<E: de::Error>(self, number: i64) -> Result<u64, E> {
        u64::try_from(number).map_err(|_| E::invalid_value(Unexpected::Signed(number), &self))
    }

    fn visit_f64<E: de::Error>(self, number: f64) -> Result<u64, E> {
        // Above 2^53 the digits that were written may have been rounded.
        let exact = number.fract() == 0.0 && (0.0..(1_u64 << 53) as f64).contains(&number);
        if exact { Ok(number as u64) } else { Err(E::invalid_value(Unexpected::Float(number), &self)) }
    }
}

pub(crate) fn whole<'de, D: Deserializer<'de>, T: TryFrom<u64>>(deserializer: D) -> Result<T, D::Error> {
    Whole::deserialize(deserializer).map(|whole| whole.0)
}

pub(crate) fn optional_whole<'de, D: Deserializer<'de>, T: TryFrom<u64>>(
    deserializer: D,
) -> Result<Option<T>, D::Error> {
    Ok(Option::<Whole<T>>::deserialize(deserializer)?.map(|whole| whole.0))
}
