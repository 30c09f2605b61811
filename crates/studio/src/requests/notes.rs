//! What lies on the plan but is no part of the scene.

use serde::Deserialize;

use crate::protocol::{Gauge, Placement};

/// Replaces all gauges, as one undo step. Those that stay the same keep their readings.
#[derive(Debug, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct SetGauges {
    pub gauges: Vec<Gauge>,
}

/// Moves or scales the picture that was uploaded.
#[derive(Debug, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct PlaceBackground {
    pub placement: Placement,
}

/// Takes the picture away.
#[derive(Debug, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(type = "object"))]
pub struct RemoveBackground {}
