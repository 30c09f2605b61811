//! Opening and saving.

use serde::Deserialize;

/// Replaces the scene with another, and plays it. A blank scene starts paused.
#[derive(Debug, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Open {
    pub source: Source,
    /// Whether unsaved work may be lost.
    pub discard: Option<bool>,
}

/// Where a scene comes from.
#[derive(Debug, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Source {
    /// An empty ground of 40 m by 25 m.
    Blank,
    /// A scene of the gallery.
    Example { name: String },
    /// A scene or a plan in the folder.
    File { file: String },
}

/// Writes the starting scene with its timed edits. `saved` comes back.
#[derive(Debug, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Save {
    /// Another file in the folder, which is the scene's file from then on. `.json` is added if it is missing.
    pub file: Option<String>,
    /// Whether a file that somebody else wrote may be replaced.
    pub overwrite: Option<bool>,
}
