//! Every kind of thing in a scene that has an id.

use std::{fmt, mem};

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::edit::Parts;
use crate::fields::{as_one_key, as_one_word};
use crate::{
    Area, Barrier, Connection, Crowd, Entrance, Exit, Floor, FlowLine, FlowPlan, Game, Lift, MovingObstacle,
    Place, Profile, Region, Route, Scene, Signal, Storyboard,
};

/// An item of one of the scene's lists.
pub(crate) trait Listed {
    const KIND: ElementKind;

    fn id(&self) -> &str;
}

/// Makes everything that has a line for each kind of element, from one table.
macro_rules! elements {
    ($($type:ident in $list:ident called $noun:literal),* $(,)?) => {
        /// Anything in a scene that has an id, written like `{ "barrier": { … } }`.
        #[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
        #[serde(rename_all = "snake_case")]
        #[schemars(transform = as_one_key)]
        #[non_exhaustive]
        #[allow(clippy::large_enum_variant, reason = "few exist at once, and a box would show in every match")]
        pub enum Element {
            $(#[doc = concat!("One ", $noun, ".")] $type($type)),*
        }

        /// Which of the scene's lists an element belongs to.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, JsonSchema)]
        #[serde(rename_all = "snake_case")]
        #[schemars(transform = as_one_word)]
        #[non_exhaustive]
        pub enum ElementKind {
            $(#[doc = concat!("The ", $noun, "s.")] $type),*
        }

        impl ElementKind {
            /// Every kind, in the order of the file.
            pub const ALL: &[Self] = &[$(Self::$type),*];

            /// The place of its list in the document.
            pub fn list(self) -> Place {
                Place::root().key(match self { $(Self::$type => stringify!($list)),* })
            }

            pub(crate) fn noun(self) -> &'static str {
                match self { $(Self::$type => $noun),* }
            }
        }

        impl Element {
            /// Its kind.
            pub fn kind(&self) -> ElementKind {
                match self { $(Self::$type(_) => ElementKind::$type),* }
            }

            /// Its name, which no other of its kind has.
            pub fn id(&self) -> &str {
                match self { $(Self::$type(element) => &element.id),* }
            }
        }

        impl Scene {
            /// The ids of the elements of a kind, in order.
            pub fn ids(&self, kind: ElementKind) -> Vec<&str> {
                match kind { $(ElementKind::$type => self.$list.iter().map(Listed::id).collect()),* }
            }

            /// Where an element is in its list.
            pub fn index_of(&self, kind: ElementKind, id: &str) -> Option<usize> {
                match kind { $(ElementKind::$type => self.$list.iter().position(|element| element.id == id)),* }
            }

            /// A copy of an element.
            pub fn element(&self, kind: ElementKind, id: &str) -> Option<Element> {
                self.index_of(kind, id).map(|index| self.copy(kind, index))
            }

            pub(crate) fn count(&self, kind: ElementKind) -> usize {
                match kind { $(ElementKind::$type => self.$list.len()),* }
            }

            pub(crate) fn copy(&self, kind: ElementKind, index: usize) -> Element {
                match kind { $(ElementKind::$type => self.$list[index].clone().into()),* }
            }

            pub(crate) fn take(&mut self, kind: ElementKind, index: usize) -> Element {
                match kind { $(ElementKind::$type => self.$list.remove(index).into()),* }
            }

            pub(crate) fn insert(&mut self, index: usize, element: Element) {
                match element { $(Element::$type(new) => self.$list.insert(index, new)),* }
            }

            pub(crate) fn swap(&mut self, index: usize, element: Element) -> Element {
                match element { $(Element::$type(new) => mem::replace(&mut self.$list[index], new).into()),* }
            }

            pub(crate) fn id_mut(&mut self, kind: ElementKind, index: usize) -> &mut String {
                match kind { $(ElementKind::$type => &mut self.$list[index].id),* }
            }

            pub(crate) fn parts(&mut self, kind: ElementKind, index: usize) -> &mut dyn Parts {
                match kind { $(ElementKind::$type => &mut self.$list[index]),* }
            }
        }

        $(
            impl From<$type> for Element {
                fn from(element: $type) -> Self {
                    Self::$type(element)
                }
            }

            impl Listed for $type {
                const KIND: ElementKind = ElementKind::$type;

                fn id(&self) -> &str {
                    &self.id
                }
            }
        )*
    };
}

elements! {
    Floor in floors called "floor",
    Connection in connections called "connection",
    Lift in lifts called "lift",
    Region in regions called "region",
    Profile in profiles called "profile",
    Exit in exits called "exit",
    Crowd in crowds called "crowd",
    Entrance in entrances called "entrance",
    Barrier in barriers called "barrier",
    FlowLine in flow_lines called "flow line",
    Route in routes called "route",
    FlowPlan in flow_plans called "flow plan",
    Area in areas called "area",
    Signal in signals called "signal",
    Storyboard in storyboards called "storyboard",
    MovingObstacle in moving_obstacles called "moving obstacle",
    Game in games called "game",
}

/// What messages call one, like `flow line`.
impl fmt::Display for ElementKind {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.noun())
    }
}
