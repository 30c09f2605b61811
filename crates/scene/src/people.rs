//! The elements that bring people into a scene.

use std::borrow::Cow;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::{Deserialize, Serialize};

use crate::fields::{PointSchema, optional_whole, setters};
use crate::rate::{Counts, counts};
use crate::{Active, Count, Distribution, GroupSizes, Point, Rate, Shape, Shares, limits};

/// People who are present at time 0: either a count scattered over a shape, or one at each of some positions.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Crowd {
    /// Its name, which no other crowd and no entrance has.
    pub id: String,
    /// The id of its floor. The default is the first.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub floor: Option<String>,
    /// How many people are scattered over the shape.
    #[serde(default, deserialize_with = "optional_whole", skip_serializing_if = "Option::is_none")]
    #[schemars(range(max = limits::PEOPLE))]
    pub count: Option<u32>,
    /// The exits they head for. The default is the quickest for each person.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub to: Option<Shares>,
    /// Their profiles. The default is "adult".
    #[serde(skip_serializing_if = "Option::is_none")]
    pub profile: Option<Shares>,
    /// The sizes of the groups in which they come. The default is that everyone is alone.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub groups: Option<GroupSizes>,
    /// The id of a drawn route, which they follow before they go on to their goal.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub route: Option<String>,
    /// The id of a flow plan, which shares them among its routes.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub flow_plan: Option<String>,
    /// The seconds they wait before they set off, in place of their profile's delay.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub delay: Option<Distribution>,
    /// Where they are scattered.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shape: Option<Shape>,
    /// Where each person stands, in place of a shape and a count.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    #[schemars(with = "Vec<PointSchema>")]
    pub positions: Vec<Point>,
}

impl Crowd {
    /// `count` people scattered over a shape.
    pub fn new(id: impl Into<String>, shape: impl Into<Shape>, count: u32) -> Self {
        Self { shape: Some(shape.into()), count: Some(count), ..Self::at(id, Vec::<Point>::new()) }
    }

    /// One person at each position.
    pub fn at(id: impl Into<String>, positions: impl IntoIterator<Item = impl Into<Point>>) -> Self {
        let (id, positions) = (id.into(), positions.into_iter().map(Into::into).collect());
        Self {
            id,
            floor: None,
            count: None,
            to: None,
            profile: None,
            groups: None,
            route: None,
            flow_plan: None,
            delay: None,
            shape: None,
            positions,
        }
    }

    setters! {
        with_floor sets floor: impl Into<String>,
        heading_to sets to: impl Into<Shares>,
        with_profile sets profile: impl Into<Shares>,
        with_groups sets groups: impl Into<GroupSizes>,
        with_route sets route: impl Into<String>,
        with_flow_plan sets flow_plan: impl Into<String>,
        with_delay sets delay: impl Into<Distribution>,
    }

    /// How many people it holds.
    pub fn size(&self) -> usize {
        self.count.map_or(self.positions.len(), |count| count as usize)
    }
}

/// Where people come in during the run: within a shape at a rate or by counts, or else as a list of arrivals.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Entrance {
    /// Its name, which no other entrance and no crowd has.
    pub id: String,
    /// The id of its floor. The default is the first.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub floor: Option<String>,
    /// How many people appear in the shape each second. With a flow plan it is only a limit.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rate: Option<Rate>,
    /// How many appear in all. Without it they keep coming until the run ends.
    #[serde(default, deserialize_with = "optional_whole", skip_serializing_if = "Option::is_none")]
    #[schemars(range(max = limits::PEOPLE))]
    pub count: Option<u32>,
    /// The exits they head for. The default is the quickest for each person.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub to: Option<Shares>,
    /// Their profiles. The default is "adult".
    #[serde(skip_serializing_if = "Option::is_none")]
    pub profile: Option<Shares>,
    /// The sizes of the groups in which they come. The default is that everyone is alone.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub groups: Option<GroupSizes>,
    /// The id of a drawn route, which they follow before they go on to their goal.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub route: Option<String>,
    /// The id of a flow plan, which shares them among its routes.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub flow_plan: Option<String>,
    /// When it is open. The default is always.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub active: Option<Active>,
    /// Where they appear.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shape: Option<Shape>,
    /// How many appear in the shape in each interval, in order of time, in place of a rate.
    #[serde(default, deserialize_with = "counts", skip_serializing_if = "Vec::is_empty")]
    #[schemars(with = "Counts")]
    pub counts: Vec<Count>,
    /// When and where each person appears, in any order, in place of a shape and a rate.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub arrivals: Vec<Arrival>,
}

impl Entrance {
    /// People appear in a shape at `rate` persons/s.
    pub fn new(id: impl Into<String>, shape: impl Into<Shape>, rate: impl Into<Rate>) -> Self {
        Self { shape: Some(shape.into()), rate: Some(rate.into()), ..Self::scheduled(id, []) }
    }

    /// People appear in a shape as fast as a flow plan lets them.
    pub fn filling(id: impl Into<String>, shape: impl Into<Shape>, flow_plan: impl Into<String>) -> Self {
        Self { shape: Some(shape.into()), ..Self::scheduled(id, []) }.with_flow_plan(flow_plan)
    }

    /// People appear in a shape, so many in each interval.
    pub fn counted(
        id: impl Into<String>,
        shape: impl Into<Shape>,
        counts: impl IntoIterator<Item = Count>,
    ) -> Self {
        Self { shape: Some(shape.into()), counts: counts.into_iter().collect(), ..Self::scheduled(id, []) }
    }

    /// People appear at given times and places.
    pub fn scheduled(id: impl Into<String>, arrivals: impl IntoIterator<Item = Arrival>) -> Self {
        let (id, arrivals) = (id.into(), arrivals.into_iter().collect());
        Self {
            id,
            floor: None,
            rate: None,
            count: None,
            to: None,
            profile: None,
            groups: None,
            route: None,
            flow_plan: None,
            active: None,
            shape: None,
            counts: Vec::new(),
            arrivals,
        }
    }

    setters! {
        with_floor sets floor: impl Into<String>,
        with_count sets count: u32,
        with_route sets route: impl Into<String>,
        with_flow_plan sets flow_plan: impl Into<String>,
        with_active sets active: Active,
        heading_to sets to: impl Into<Shares>,
        with_profile sets profile: impl Into<Shares>,
        with_groups sets groups: impl Into<GroupSizes>,
    }
}

/// One person's coming, written `[time, x, y]`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(from = "[f64; 3]", into = "[f64; 3]")]
#[non_exhaustive]
pub struct Arrival {
    /// When they are due, in seconds.
    pub time: f64,
    /// Where they appear.
    pub position: Point,
}

impl Arrival {
    /// Someone due at `time` seconds.
    pub fn new(time: f64, position: impl Into<Point>) -> Self {
        Self { time, position: position.into() }
    }
}

impl From<[f64; 3]> for Arrival {
    fn from([time, x, y]: [f64; 3]) -> Self {
        Self::new(time, [x, y])
    }
}

impl From<Arrival> for [f64; 3] {
    fn from(Arrival { time, position }: Arrival) -> Self {
        [time, position.x, position.y]
    }
}

impl JsonSchema for Arrival {
    fn schema_name() -> Cow<'static, str> {
        "Arrival".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({
            "title": "an arrival [time, x, y]",
            "description": "In seconds and metres.",
            "type": "array",
            "items": { "type": "number" },
            "minItems": 3,
            "maxItems": 3,
        })
    }
}
