//! The elements that make up the plan.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::fields::{adders, setters};
use crate::{Active, Shape, limits};

/// One level of ground: the union of what is walkable, minus the obstacles.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Floor {
    /// Its name, which no other floor has.
    pub id: String,
    /// Its height, in metres. The default is 3 times its place in the list, counted from 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(range(min = *limits::HEIGHT.start(), max = *limits::HEIGHT.end()))]
    pub height: Option<f64>,
    /// Where people may walk.
    pub walkable: Vec<Shape>,
    /// Where they may not. An obstacle, however thin, is a wall.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub obstacles: Vec<Shape>,
}

impl Floor {
    /// A floor with no ground yet.
    pub fn new(id: impl Into<String>) -> Self {
        Self { id: id.into(), height: None, walkable: Vec::new(), obstacles: Vec::new() }
    }

    setters! { with_height sets height: f64 }

    adders! {
        with_walkable adds shape to walkable: impl Into<Shape>,
        with_obstacle adds shape to obstacles: impl Into<Shape>,
    }
}

/// Ground of a kind, such as grass or road, that profiles may prefer or avoid.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Region {
    /// Its name, which no other region has.
    pub id: String,
    /// The id of its floor. The default is the first.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub floor: Option<String>,
    /// Any word. The weights of profiles refer to it.
    pub kind: String,
    /// Where it is.
    pub shape: Shape,
    /// When the ground is of that kind. The default is always.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub active: Option<Active>,
}

impl Region {
    /// A region on the first floor.
    pub fn new(id: impl Into<String>, shape: impl Into<Shape>, kind: impl Into<String>) -> Self {
        Self { id: id.into(), floor: None, kind: kind.into(), shape: shape.into(), active: None }
    }

    setters! {
        with_floor sets floor: impl Into<String>,
        with_active sets active: Active,
    }
}

/// Where people leave the scene.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Exit {
    /// Its name, which no other exit has.
    pub id: String,
    /// The id of its floor. The default is the first.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub floor: Option<String>,
    /// A person leaves when their centre enters it.
    pub shape: Shape,
    /// When it is open. The default is always.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub active: Option<Active>,
}

impl Exit {
    /// An exit on the first floor.
    pub fn new(id: impl Into<String>, shape: impl Into<Shape>) -> Self {
        Self { id: id.into(), floor: None, shape: shape.into(), active: None }
    }

    setters! {
        with_floor sets floor: impl Into<String>,
        with_active sets active: Active,
    }
}
