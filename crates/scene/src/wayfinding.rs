//! Routes drawn by hand, and the methods by which a profile plans and follows a route.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::Point;
use crate::fields::{PointSchema, as_one_word, as_word_or_plugin, points, setters};

/// An indicative route. Those who are given it follow it to its end, and then go on to their goal.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Route {
    /// Its name, which no other route has.
    pub id: String,
    /// The id of its floor. The default is the first.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub floor: Option<String>,
    /// Its points, in walking direction. It may repeat points and cross itself.
    #[schemars(with = "Vec<PointSchema>")]
    pub line: Vec<Point>,
}

impl Route {
    /// A route on the first floor.
    pub fn new(id: impl Into<String>, line: impl IntoIterator<Item = impl Into<Point>>) -> Self {
        Self { id: id.into(), floor: None, line: points(line) }
    }

    setters! { with_floor sets floor: impl Into<String> }
}

/// How people find their route.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[schemars(transform = as_word_or_plugin)]
#[non_exhaustive]
pub enum Planner {
    /// Everyone with one goal reads one map of the way there. All other planners give each person a route.
    #[default]
    Shared,
    /// The shortest path, whatever the ground.
    Shortest,
    /// A route through the corridor map, with a preferred clearance and side.
    Corridor,
    /// The cheapest path over weighted ground, by the method that is quickest for its accuracy.
    Weighted,
    /// A* on a grid of weighted cells.
    Grid,
    /// A search of the whole graph of Steiner points.
    Steiner,
    /// Steiner points only in the triangles that a grid path crosses.
    TrianglePruning,
    /// Steiner points only on the edges that a grid path crosses or touches.
    EdgePruning,
    /// Steiner points only on the edges around the vertices nearest to a grid path's bends.
    VertexPruning,
    /// The planner that a program supplies under this name.
    Plugin(String),
}

/// How people follow a route of their own.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[schemars(transform = as_word_or_plugin)]
#[non_exhaustive]
pub enum Follower {
    /// The Indicative Route Method, which aims as far along the route as the clearance allows.
    Irm,
    /// MIRAN, which aims at the visible point of the route that is cheapest to reach for its progress.
    Miran,
    /// MIRAN that sees and weighs the ground with the whole width of the body.
    #[default]
    DiscMiran,
    /// The follower that a program supplies under this name.
    Plugin(String),
}

/// A side of a corridor, as seen in walking direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[schemars(transform = as_one_word)]
pub enum Side {
    /// The left.
    Left,
    /// The right.
    Right,
}
