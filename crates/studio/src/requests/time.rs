//! Moving through time.

use serde::Deserialize;

/// Lets time pass.
#[derive(Debug, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(type = "object"))]
pub struct Play {}

/// Stops time.
#[derive(Debug, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(type = "object"))]
pub struct Pause {}

/// Pauses, and advances by one step of 0.1 s.
#[derive(Debug, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(type = "object"))]
pub struct Step {}

/// Sets the simulated seconds a second.
#[derive(Debug, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct SetSpeed {
    /// From 0.01 to 10,000. Null is as fast as possible.
    pub speed: Option<f64>,
}

/// Goes back or forward to a time. Edits made after it are kept, and happen again at their times.
#[derive(Debug, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Seek {
    pub time: f64,
}

/// Goes to time 0, and makes all that was drawn during the run a part of the starting scene.
#[derive(Debug, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(type = "object"))]
pub struct Restart {}
