//! The JSON Schema of the scene file, and the little of it that is needed to explain a fault.

use serde_json::Value;

use super::syntax::Node;
use super::write::tidy;
use crate::Scene;
use crate::wording::listed;

/// The JSON Schema of the scene file, generated from the types.
pub fn json_schema() -> String {
    tidy(&schema().to_string())
}

pub(super) fn schema() -> Value {
    let mut schema = schemars::schema_for!(Scene).to_value();
    // Editors built on VS Code's JSON service go by these.
    schema["allowComments"] = true.into();
    schema["allowTrailingCommas"] = true.into();
    schema
}

/// What the schema asks of one value.
#[derive(Clone, Copy)]
pub(super) struct Rule<'a> {
    definitions: &'a Value,
    keywords: &'a Value,
    /// The name of the Rust type, if the schema defines it apart.
    pub name: Option<&'a str>,
    is_nullable: bool,
}

impl<'a> Rule<'a> {
    pub fn root(schema: &'a Value) -> Self {
        Self { definitions: &schema["$defs"], keywords: schema, name: None, is_nullable: false }
    }

    /// The rule that `keywords` stand for, seen through an `Option` and a reference.
    fn inner(&self, mut keywords: &'a Value) -> Self {
        let is_nullable = keywords["anyOf"][1]["type"] == "null";
        if is_nullable {
            keywords = &keywords["anyOf"][0];
        }
        let name = keywords["$ref"].as_str().and_then(|reference| reference.strip_prefix("#/$defs/"));
        let keywords = name.map_or(keywords, |name| &self.definitions[name]);
        Self { definitions: self.definitions, keywords, name, is_nullable }
    }

    fn strings(&self, keyword: &str) -> impl Iterator<Item = &'a str> + use<'a> {
        let value = &self.keywords[keyword];
        value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice).iter().filter_map(Value::as_str)
    }

    fn alternatives(self) -> impl Iterator<Item = Self> {
        let alternatives = self.keywords["anyOf"].as_array();
        let alone = alternatives.is_none().then_some(self);
        alternatives.into_iter().flatten().map(move |keywords| self.inner(keywords)).chain(alone)
    }

    pub fn takes(&self, json_type: &str) -> bool {
        self.strings("type").any(|allowed| allowed == json_type)
    }

    /// The alternative that the value fits, not counting what the value holds.
    pub fn fitted(self, value: Node) -> Option<Self> {
        let is_null = value.text == "null";
        if is_null && self.is_nullable {
            return Some(self);
        }
        self.alternatives().find(|rule| match value.text.as_bytes().first() {
            Some(b'{') => rule.takes("object"),
            Some(b'[') => rule.takes("array") && rule.length().is_none_or(|n| value.children().count() == n),
            Some(b'"') => rule.takes("string") && value.string().is_some_and(|word| rule.allows_word(&word)),
            Some(b't' | b'f') => rule.takes("boolean"),
            _ if is_null => rule.takes("null"),
            _ if rule.takes("integer") => serde_json::from_str(value.text)
                .is_ok_and(|crate::fields::Whole(number)| rule.whole_numbers().contains(&number)),
            _ => rule.takes("number") && serde_json::from_str::<f64>(value.text).is_ok(),
        })
    }

    fn allows_word(&self, word: &str) -> bool {
        self.keywords["enum"].is_null() || self.strings("enum").any(|allowed| allowed == word)
    }

    fn length(&self) -> Option<usize> {
        self.keywords["maxItems"].as_u64().map(|length| length as usize)
    }

    fn whole_numbers(&self) -> std::ops::RangeInclusive<u64> {
        self.keywords["minimum"].as_u64().unwrap_or(0)..=self.keywords["maximum"].as_u64().unwrap_or(u64::MAX)
    }

    pub fn item(&self) -> Self {
        self.inner(&self.keywords["items"])
    }

    /// The rule for one item of a list, whose items may differ.
    pub fn item_at(&self, index: usize) -> Self {
        self.keywords["prefixItems"].get(index).map_or_else(|| self.item(), |keywords| self.inner(keywords))
    }

    /// The rule for a key's value, if the object may have that key.
    pub fn member(&self, key: &str) -> Option<Self> {
        let any_key = Some(&self.keywords["additionalProperties"]).filter(|keywords| keywords.is_object());
        self.keywords["properties"].get(key).or(any_key).map(|keywords| self.inner(keywords))
    }

    pub fn keys(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        self.keywords["properties"]
            .as_object()
            .into_iter()
            .flat_map(|members| members.keys().map(String::as_str))
    }

    pub fn required_keys(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        self.strings("required")
    }

    /// What fits, in words that follow "must be".
    pub fn expectation(&self) -> String {
        if let Some(title) = self.keywords["title"].as_str() {
            return title.to_owned();
        }
        match self.strings("type").next() {
            _ if self.keywords["enum"].is_array() => format!("one of {}", listed(self.strings("enum"))),
            Some("integer") if self.keywords["minimum"] == self.keywords["maximum"] => {
                self.keywords["minimum"].to_string()
            }
            Some("integer") => {
                let range = self.whole_numbers();
                format!("a whole number from {} to {}", range.start(), range.end())
            }
            Some("number") => "a finite number".to_owned(),
            Some("string") => "text in double quotes".to_owned(),
            Some("boolean") => "true or false".to_owned(),
            Some("array") => "a list in [ ]".to_owned(),
            _ => "an object in { }".to_owned(),
        }
    }

    /// JSON that fits, to stand for a value that is broken or missing.
    pub fn placeholder(self) -> String {
        match self.alternatives().next().and_then(|rule| rule.strings("type").next()) {
            Some("array") => format!("[{}]", vec!["0"; self.length().unwrap_or(0)].join(",")),
            Some("string") => "\"\"".to_owned(),
            _ => "0".to_owned(),
        }
    }
}
