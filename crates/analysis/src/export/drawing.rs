//! What the flat formats are made of: features on layers.

use crowdsmith_geometry::{Point, Polygon};
use serde_json::Value;

use crate::picture::colours::Colour;

macro_rules! layers {
    ($($variant:ident $name:literal),* $(,)?) => {
        /// From the bottom of a drawing to its top.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub(super) enum Layer { $($variant),* }

        impl Layer {
            /// One word, as Ipe demands.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name),* }
            }
        }
    };
}

layers! {
    Ground "ground",
    Regions "regions",
    Crowds "crowds",
    Exits "exits",
    Entrances "entrances",
    Obstacles "obstacles",
    Walls "walls",
    Connections "connections",
    Lifts "lifts",
    FlowLines "flow_lines",
    Routes "routes",
    Areas "areas",
    Barriers "barriers",
    MovingObstacles "moving_obstacles",
    CorridorMap "corridor_map",
    People "people",
    Names "names",
    Captions "captions",
}

#[derive(Clone, Debug)]
pub(super) enum Figure {
    /// Clean polygons.
    Area(Vec<Polygon>),
    Lines(Vec<Vec<Point>>),
    Disc {
        centre: Point,
        radius: f64,
    },
    /// One line of text, with its middle at that height.
    Text {
        at: Point,
        text: String,
        is_centred: bool,
    },
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Style {
    pub fill: Option<Colour>,
    /// Whether what lies under the fill shows through.
    pub is_wash: bool,
    /// With its width in points.
    pub stroke: Option<(Colour, f64)>,
}

/// The opacity of a wash.
pub(super) const WASH: f64 = 0.25;

impl Style {
    pub fn filled(colour: Colour) -> Self {
        Self { fill: Some(colour), ..Self::default() }
    }

    pub fn stroked(colour: Colour, width: f64) -> Self {
        Self { stroke: Some((colour, width)), ..Self::default() }
    }

    pub fn washed(colour: Colour) -> Self {
        Self { fill: Some(colour), is_wash: true, stroke: Some((colour, 0.5)) }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Feature {
    pub layer: Layer,
    pub figure: Figure,
    pub style: Style,
    /// That of its element or person.
    pub id: Option<String>,
    /// What a format for data says of it. A symbol, such as a tread or an arrow, has `None` and is left out.
    pub facts: Option<Vec<(&'static str, Value)>>,
}

impl Feature {
    pub fn fact(&mut self, key: &'static str, value: impl Into<Value>) -> &mut Self {
        self.facts.get_or_insert_default().push((key, value.into()));
        self
    }
}
