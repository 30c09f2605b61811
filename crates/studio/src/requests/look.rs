//! What one page looks at.

use serde::Deserialize;

use crate::overlays::Overlay;
use crate::protocol::{ColourBy, Xy};

/// Says what this page shows. No frame or overlay comes before the first.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct View {
    /// The index of the floor.
    pub floor: usize,
    /// The lower left corner. Leave a margin, so that panning uncovers no empty ground.
    pub min: Xy,
    /// The upper right corner.
    pub max: Xy,
    pub colour_by: ColourBy,
    pub overlays: Vec<Overlay>,
}

/// Asks for one frame, which comes as soon as it would differ from the last. Send it again after each frame.
#[derive(Debug, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(type = "object"))]
pub struct NextFrame {}

/// Picks a person for this page to follow, on the floor of its view. With neither `at` nor `id`, nobody.
#[derive(Debug, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Pick {
    /// Whoever is nearest to this point.
    pub at: Option<Xy>,
    /// How far their body may be from it. The default is 0.5 m.
    pub reach: Option<f64>,
    pub id: Option<u32>,
}
