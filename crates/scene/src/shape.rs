//! An area of the plan, written as a ring or as WKT.

use std::borrow::Cow;
use std::fmt;

use crowdsmith_geometry::{Bounds, WktError, polygons_from_wkt, polygons_to_wkt};
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::de::value::SeqAccessDeserializer;
use serde::de::{self, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::fields::PointSchema;
use crate::{Point, Polygon};

/// An area of the plan: polygons as they were drawn, which may overlap, cross themselves or have no area.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Shape {
    polygons: Vec<Polygon>,
}

impl Shape {
    /// The upright rectangle with these opposite corners, in metres.
    pub fn rectangle(one: impl Into<Point>, other: impl Into<Point>) -> Self {
        Polygon::rectangle(one.into(), other.into()).into()
    }

    /// The polygon with these corners, in either direction, closed or not.
    pub fn ring(corners: impl IntoIterator<Item = impl Into<Point>>) -> Self {
        Polygon::new(corners.into_iter().map(Into::into).collect()).into()
    }

    /// Reads a polygon, a multipolygon or a collection from well-known text.
    pub fn from_wkt(text: &str) -> Result<Self, WktError> {
        polygons_from_wkt(text).map(Self::from)
    }

    /// Its polygons. No ring is empty or ends on its first point.
    pub fn polygons(&self) -> &[Polygon] {
        &self.polygons
    }

    /// The corners of all its polygons.
    pub fn points(&self) -> impl Iterator<Item = Point> + '_ {
        self.polygons.iter().flat_map(Polygon::points)
    }

    /// The smallest upright rectangle that holds it.
    pub fn bounds(&self) -> Bounds {
        Bounds::around(self.points())
    }
}

impl From<Vec<Polygon>> for Shape {
    fn from(polygons: Vec<Polygon>) -> Self {
        Self { polygons: polygons.into_iter().filter_map(Polygon::opened).collect() }
    }
}

impl From<Polygon> for Shape {
    fn from(polygon: Polygon) -> Self {
        vec![polygon].into()
    }
}

impl Serialize for Shape {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match &self.polygons[..] {
            [Polygon { rings }] if rings.len() == 1 => rings[0].serialize(serializer),
            polygons => polygons_to_wkt(polygons).serialize(serializer),
        }
    }
}

impl<'de> Deserialize<'de> for Shape {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(ShapeVisitor)
    }
}

const EXPECTED: &str = "a shape (a list of [x, y] points, or a WKT string)";

struct ShapeVisitor;

impl<'de> Visitor<'de> for ShapeVisitor {
    type Value = Shape;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(EXPECTED)
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Shape, E> {
        Shape::from_wkt(text).map_err(|error| {
            let character = text[..error.offset].chars().count() + 1;
            E::custom(format_args!("the WKT is broken at character {character}: {error}"))
        })
    }

    fn visit_seq<A: SeqAccess<'de>>(self, corners: A) -> Result<Shape, A::Error> {
        Vec::deserialize(SeqAccessDeserializer::new(corners)).map(|ring| Polygon::new(ring).into())
    }
}

impl JsonSchema for Shape {
    fn schema_name() -> Cow<'static, str> {
        "Shape".into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        json_schema!({
            "title": EXPECTED,
            "description": "A ring in either direction, closed or not, or a WKT polygon, multipolygon or collection.",
            "anyOf": [generator.subschema_for::<Vec<PointSchema>>(), { "type": "string" }],
        })
    }
}
