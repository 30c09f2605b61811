//! Changes to a scene, each of which can be undone.

mod apply;
mod parts;
mod written;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

pub(crate) use self::parts::Parts;
use crate::fields::{
    PointSchema, as_one_key, as_one_word, in_variant, keys_between, optional_whole, present, setters, whole,
};
use crate::{Element, ElementKind, Knowledge, Point, Shape, Time};

/// A change to a scene or to the people of its run, written like `{ "add": { "barrier": { … } } }`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
#[schemars(transform = as_one_key)]
#[non_exhaustive]
pub enum Edit {
    /// Adds an element.
    #[serde(deserialize_with = "written::addition")]
    #[schemars(transform = in_variant(keys_between(1, 2)))]
    Add {
        /// What is added.
        #[serde(flatten)]
        element: Element,
        /// Where it goes in its list, counted from 0. The default is the end.
        #[serde(skip_serializing_if = "Option::is_none")]
        index: Option<usize>,
    },
    /// Replaces the element of the same kind and id.
    #[serde(deserialize_with = "Element::deserialize")]
    #[schemars(transform = in_variant(keys_between(1, 1)))]
    Replace {
        /// What takes its place.
        #[serde(flatten)]
        element: Element,
    },
    /// Shifts all of an element's points.
    Move {
        /// Its kind.
        kind: ElementKind,
        /// Its name.
        id: String,
        /// How far, in metres.
        #[schemars(with = "PointSchema")]
        by: Point,
    },
    /// Removes an element.
    Remove {
        /// Its kind.
        kind: ElementKind,
        /// Its name.
        id: String,
    },
    /// Gives an element another id, and all references to it too.
    Rename {
        /// Its kind.
        kind: ElementKind,
        /// Its present name.
        id: String,
        /// Its new name.
        to: String,
    },
    /// Adds a shape to a floor.
    AddShape {
        /// The id of the floor. The default is the first.
        #[serde(skip_serializing_if = "Option::is_none")]
        floor: Option<String>,
        /// Which of the floor's lists.
        part: Part,
        /// Where it goes in that list, counted from 0. The default is the end.
        #[serde(skip_serializing_if = "Option::is_none")]
        index: Option<usize>,
        /// What is added.
        shape: Shape,
    },
    /// Replaces a shape of a floor.
    ReplaceShape {
        /// The id of the floor. The default is the first.
        #[serde(skip_serializing_if = "Option::is_none")]
        floor: Option<String>,
        /// Which of the floor's lists.
        part: Part,
        /// Where it is in that list, counted from 0.
        index: usize,
        /// What takes its place.
        shape: Shape,
    },
    /// Removes a shape from a floor.
    RemoveShape {
        /// The id of the floor. The default is the first.
        #[serde(skip_serializing_if = "Option::is_none")]
        floor: Option<String>,
        /// Which of the floor's lists.
        part: Part,
        /// Where it is in that list, counted from 0.
        index: usize,
    },
    /// Changes settings of the whole scene.
    Set(Settings),
    /// Makes several edits in order, all or none. Only the scene that they end with must be valid.
    Batch(Vec<Edit>),
    /// Puts one more person into the run.
    AddPerson {
        /// Where.
        #[schemars(with = "PointSchema")]
        position: Point,
        /// The id of the floor. The default is the first.
        #[serde(skip_serializing_if = "Option::is_none")]
        floor: Option<String>,
        /// The id of a profile or a mix. The default is "adult".
        #[serde(skip_serializing_if = "Option::is_none")]
        profile: Option<String>,
        /// The id of an exit. The default is the quickest.
        #[serde(skip_serializing_if = "Option::is_none")]
        to: Option<String>,
    },
    /// Takes a person out of the run.
    RemovePerson {
        /// The person's number.
        #[serde(deserialize_with = "whole")]
        #[schemars(range(max = u32::MAX))]
        id: u32,
    },
    /// Puts a person somewhere else.
    MovePerson {
        /// The person's number.
        #[serde(deserialize_with = "whole")]
        #[schemars(range(max = u32::MAX))]
        id: u32,
        /// The id of the floor. The default is the first.
        #[serde(skip_serializing_if = "Option::is_none")]
        floor: Option<String>,
        /// Where.
        #[schemars(with = "PointSchema")]
        position: Point,
    },
    /// Sends a person to another exit.
    Redirect {
        /// The person's number.
        #[serde(deserialize_with = "whole")]
        #[schemars(range(max = u32::MAX))]
        id: u32,
        /// The id of an exit. The default is the quickest.
        #[serde(skip_serializing_if = "Option::is_none")]
        to: Option<String>,
    },
}

impl Edit {
    /// Adds an element at the end of its list.
    pub fn add(element: impl Into<Element>) -> Self {
        Self::Add { element: element.into(), index: None }
    }

    /// Replaces the element of the same kind and id.
    pub fn replace(element: impl Into<Element>) -> Self {
        Self::Replace { element: element.into() }
    }

    /// Shifts an element by so many metres.
    pub fn move_by(kind: ElementKind, id: impl Into<String>, by: impl Into<Point>) -> Self {
        Self::Move { kind, id: id.into(), by: by.into() }
    }

    /// Removes an element.
    pub fn remove(kind: ElementKind, id: impl Into<String>) -> Self {
        Self::Remove { kind, id: id.into() }
    }

    /// Gives an element another id, and all references to it too.
    pub fn rename(kind: ElementKind, id: impl Into<String>, to: impl Into<String>) -> Self {
        Self::Rename { kind, id: id.into(), to: to.into() }
    }

    /// Adds a shape to the first floor.
    pub fn add_shape(part: Part, shape: impl Into<Shape>) -> Self {
        Self::AddShape { floor: None, part, index: None, shape: shape.into() }
    }

    /// Makes several edits in order, all or none.
    pub fn batch(edits: impl IntoIterator<Item = Self>) -> Self {
        Self::Batch(edits.into_iter().collect())
    }

    /// Puts an adult on the first floor, who takes the quickest exit.
    pub fn add_person(position: impl Into<Point>) -> Self {
        Self::AddPerson { position: position.into(), floor: None, profile: None, to: None }
    }

    /// Sends a person to an exit.
    pub fn redirect(id: u32, to: impl Into<String>) -> Self {
        Self::Redirect { id, to: Some(to.into()) }
    }
}

/// One of a floor's two lists of shapes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[schemars(transform = as_one_word)]
#[non_exhaustive]
pub enum Part {
    /// Where people may walk.
    Walkable,
    /// Where they may not.
    Obstacle,
}

/// New values for settings of the whole scene. One that is left out stays, and one that is null is cleared.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Settings {
    /// A title for pictures and reports.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub name: Option<Option<String>>,
    /// What the scene shows.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub description: Option<Option<String>>,
    /// Fixes every random draw.
    #[serde(default, deserialize_with = "optional_whole", skip_serializing_if = "Option::is_none")]
    pub seed: Option<u64>,
    /// The clock at time 0.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub start: Option<Option<Time>>,
    /// The seconds after which the run ends at the latest.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub duration: Option<Option<f64>>,
    /// How people learn of a change.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub knowledge: Option<Option<Knowledge>>,
}

impl Settings {
    /// No change yet.
    pub fn new() -> Self {
        Self::default()
    }

    setters! {
        with_name sets name: Option<String>,
        with_description sets description: Option<String>,
        with_seed sets seed: u64,
        with_start sets start: Option<Time>,
        with_duration sets duration: Option<f64>,
        with_knowledge sets knowledge: Option<Knowledge>,
    }
}

/// An edit that is made during a run, written like `{ "at": 12.3, "add": { … } }`.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
#[schemars(transform = keys_between(2, 2))]
#[non_exhaustive]
pub struct TimedEdit {
    /// When it is made.
    pub at: Time,
    /// What is done.
    #[serde(flatten)]
    pub edit: Edit,
}

impl TimedEdit {
    /// An edit at a time.
    pub fn new(at: impl Into<Time>, edit: Edit) -> Self {
        Self { at: at.into(), edit }
    }
}
