use serde::{Deserialize, Serialize};

use crate::SQUEEZE_MARGIN;

/// Names one shape on the ground: an exit, a region, a barrier. A shape that changes gets a new key.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Key(pub u32);

/// What a part of the mesh belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Feature {
    /// The triangles inside a shape.
    Area(Key),
    /// The edges across a narrow passage.
    Gap(Narrows),
}

impl Feature {
    /// Its key, if it is an area.
    #[inline]
    pub fn area(&self) -> Option<Key> {
        match self {
            Self::Area(key) => Some(*key),
            Self::Gap(_) => None,
        }
    }

    /// The shapes without which it would not be there.
    pub fn keys(&self) -> impl Iterator<Item = Key> + use<> {
        match self {
            Self::Area(key) => [Some(*key), None],
            Self::Gap(gap) => gap.barriers,
        }
        .into_iter()
        .flatten()
    }
}

/// How narrow a passage is, and what makes it so.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Narrows {
    pub(crate) micrometres: u32,
    /// The barrier on each side, or `None` for a wall.
    pub(crate) barriers: [Option<Key>; 2],
}

impl Narrows {
    /// Its width in metres.
    pub fn width(&self) -> f64 {
        f64::from(self.micrometres) / 1e6
    }

    /// Whether a body of this radius cannot pass. A point passes anything.
    pub fn stops(&self, radius: f64) -> bool {
        radius > 0.0 && self.width() < 2.0 * radius + SQUEEZE_MARGIN - 1e-6
    }
}
