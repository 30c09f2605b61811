//! Moments, as seconds or on the clock, and the windows in which an element exists.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;
use std::str::FromStr;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::de::{self, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::Scene;
use crate::fields::row_schema;
use crate::wording::{figure, quoted};

/// A moment of a run. [`Scene::seconds`] tells when it is.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Time {
    /// Seconds since time 0, written as a number.
    Seconds(f64),
    /// Seconds since the midnight that begins the first day, written like `"07:30"` or `"31:30:15"`.
    Clock(u32),
}

impl Time {
    /// A time on the clock. Hours from 24 on are those of later days.
    pub const fn clock(hours: u16, minutes: u8, seconds: u8) -> Self {
        Self::Clock(hours as u32 * 3600 + minutes as u32 * 60 + seconds as u32)
    }

    /// Its seconds since time 0 or since midnight, whichever it counts from.
    pub(crate) fn reading(self) -> f64 {
        match self {
            Self::Seconds(seconds) => seconds,
            Self::Clock(seconds) => seconds.into(),
        }
    }
}

impl From<f64> for Time {
    fn from(seconds: f64) -> Self {
        Self::Seconds(seconds)
    }
}

/// Like `12.5 s` or `07:30`.
impl fmt::Display for Time {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Seconds(seconds) => write!(out, "{} s", figure(seconds)),
            Self::Clock(seconds) => {
                write!(out, "{:02}:{:02}", seconds / 3600, seconds / 60 % 60)?;
                if seconds % 60 == 0 { Ok(()) } else { write!(out, ":{:02}", seconds % 60) }
            }
        }
    }
}

/// A text that is not a clock time.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InvalidTime(String);

impl fmt::Display for InvalidTime {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = quoted(&self.0);
        write!(out, r#"{text} is not a clock time like "07:30" or "07:30:15"; seconds go without quotes"#)
    }
}

impl std::error::Error for InvalidTime {}

/// Reads a clock time.
impl FromStr for Time {
    type Err = InvalidTime;

    fn from_str(text: &str) -> Result<Self, InvalidTime> {
        let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
        let sixtieths = |part: &str| part.parse().ok().filter(|&count| part.len() == 2 && count < 60);
        let read = |hours: &str, minutes, seconds| {
            let time = Self::clock(hours.parse().ok()?, sixtieths(minutes)?, sixtieths(seconds)?);
            [hours, minutes, seconds].into_iter().all(is_digits).then_some(time)
        };
        let time = match text.trim().splitn(3, ':').collect::<Vec<_>>()[..] {
            [hours, minutes] => read(hours, minutes, "00"),
            [hours, minutes, seconds] => read(hours, minutes, seconds),
            _ => None,
        };
        time.ok_or_else(|| InvalidTime(text.to_owned()))
    }
}

impl Serialize for Time {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match *self {
            Self::Seconds(seconds) => serializer.serialize_f64(seconds),
            Self::Clock(_) => serializer.collect_str(self),
        }
    }
}

impl<'de> Deserialize<'de> for Time {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(TimeVisitor)
    }
}

const EXPECTED: &str = r#"seconds, or a clock time like "07:30""#;

struct TimeVisitor;

impl Visitor<'_> for TimeVisitor {
    type Value = Time;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(EXPECTED)
    }

    fn visit_f64<E: de::Error>(self, seconds: f64) -> Result<Time, E> {
        Ok(Time::Seconds(seconds))
    }

    fn visit_u64<E: de::Error>(self, seconds: u64) -> Result<Time, E> {
        self.visit_f64(seconds as f64)
    }

    fn visit_i64<E: de::Error>(self, seconds: i64) -> Result<Time, E> {
        self.visit_f64(seconds as f64)
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Time, E> {
        text.parse().map_err(E::custom)
    }
}

impl JsonSchema for Time {
    fn schema_name() -> Cow<'static, str> {
        "Time".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({
            "title": EXPECTED,
            "description": "A clock time may have seconds, and hours from 24 on are those of later days.",
            "anyOf": [{ "type": "number" }, { "type": "string", "pattern": "^[0-9]+(:[0-5][0-9]){1,2}$" }],
        })
    }
}

/// A stretch of time, written `[from, until]`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(from = "(Time, Option<Time>)", into = "(Time, Option<Time>)")]
#[non_exhaustive]
pub struct Window {
    /// Its first moment.
    pub from: Time,
    /// The first moment after it. `None` is for ever.
    pub until: Option<Time>,
}

impl From<(Time, Option<Time>)> for Window {
    fn from((from, until): (Time, Option<Time>)) -> Self {
        Self { from, until }
    }
}

impl From<Window> for (Time, Option<Time>) {
    fn from(Window { from, until }: Window) -> Self {
        (from, until)
    }
}

impl JsonSchema for Window {
    fn schema_name() -> Cow<'static, str> {
        "Window".into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        let items = [generator.subschema_for::<Time>(), generator.subschema_for::<Option<Time>>()];
        row_schema("a window [from, until], with null for ever", &items)
    }
}

/// The windows in which an element exists. They may overlap, and come in any order.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(transparent)]
#[non_exhaustive]
pub struct Active {
    /// With none, the element never exists.
    pub windows: Vec<Window>,
}

impl Active {
    /// No window at all.
    pub fn never() -> Self {
        Self { windows: Vec::new() }
    }

    /// From a time on, for ever.
    pub fn since(from: impl Into<Time>) -> Self {
        Self::never().and_since(from)
    }

    /// From one time until another.
    pub fn between(from: impl Into<Time>, until: impl Into<Time>) -> Self {
        Self::never().and_between(from, until)
    }

    /// Adds a window that never ends.
    #[must_use]
    pub fn and_since(mut self, from: impl Into<Time>) -> Self {
        self.windows.push(Window { from: from.into(), until: None });
        self
    }

    /// Adds a window.
    #[must_use]
    pub fn and_between(mut self, from: impl Into<Time>, until: impl Into<Time>) -> Self {
        self.windows.push(Window { from: from.into(), until: Some(until.into()) });
        self
    }
}

impl Scene {
    /// The seconds since time 0. A clock time before [`start`](Self::start) gives a negative number.
    pub fn seconds(&self, time: Time) -> f64 {
        match time {
            Time::Seconds(seconds) => seconds,
            Time::Clock(_) => time.reading() - self.start.map_or(0.0, Time::reading),
        }
    }

    /// The seconds in which an element exists: sorted, apart from each other, none empty and none before 0.
    /// An open end is infinite.
    pub fn windows(&self, active: &Option<Active>) -> Vec<Range<f64>> {
        let Some(active) = active else { return std::iter::once(0.0..f64::INFINITY).collect() };
        let spans = active.windows.iter().map(|&window| self.span(window));
        let mut spans: Vec<_> = spans.filter(|span| !span.is_empty()).collect();
        spans.sort_by(|one, other| one.start.total_cmp(&other.start));
        spans.dedup_by(|later, earlier| {
            let touches = later.start <= earlier.end;
            if touches {
                earlier.end = earlier.end.max(later.end);
            }
            touches
        });
        spans
    }

    /// Whether an element exists at so many seconds since time 0.
    pub fn is_active(&self, active: &Option<Active>, seconds: f64) -> bool {
        let holds = |&window| self.span(window).contains(&seconds);
        active.as_ref().is_none_or(|active| active.windows.iter().any(holds))
    }

    fn span(&self, Window { from, until }: Window) -> Range<f64> {
        let from = self.seconds(from);
        (if from > 0.0 { from } else { 0.0 })..until.map_or(f64::INFINITY, |until| self.seconds(until))
    }
}
