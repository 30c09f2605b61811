//! The means of getting from one layer to another, as one kind of walker sees them.

use crowdsmith_geometry::Point;
use serde::{Deserialize, Serialize};

use crate::Goal;

/// An area by which a layer is left, with the places at which one arrives there coming the other way.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Portal {
    /// The layer that it is on.
    pub layer: u16,
    /// The area, with the wait before it.
    pub goal: Goal,
    /// The best of them counts, so that a barrier over some does not shut it.
    pub landings: Vec<Point>,
    /// Whether the walker may leave the layer by it.
    pub is_open: bool,
}

/// Something that joins floors.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Passage {
    /// Stairs and the like, which are a layer of their own.
    Flight {
        /// Its two ends as the floors have them.
        outer: [Portal; 2],
        /// The same ends on its own layer.
        inner: [Portal; 2],
        /// The cost of a metre of it for someone who enters at each end.
        weights: [f64; 2],
    },
    /// A lift.
    Lift {
        /// The car on each floor.
        stops: Vec<Portal>,
        /// How far along the shaft each stop is, as the cost of riding there.
        levels: Vec<f64>,
        /// The cost of waiting, boarding and alighting.
        boarding: f64,
    },
}

impl Passage {
    /// Its portals on floors.
    pub(super) fn outer(&self) -> &[Portal] {
        match self {
            Self::Flight { outer, .. } => outer,
            Self::Lift { stops, .. } => stops,
        }
    }

    /// All its portals.
    pub fn portals_mut(&mut self) -> impl Iterator<Item = &mut Portal> {
        let (outer, inner): (&mut [Portal], &mut [Portal]) = match self {
            Self::Flight { outer, inner, .. } => (outer, inner),
            Self::Lift { stops, .. } => (stops, &mut []),
        };
        outer.iter_mut().chain(inner)
    }
}
