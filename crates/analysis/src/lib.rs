//! Internal to Crowdsmith: measures, verification, pictures and exports.

mod export;
mod page;
mod picture;
mod symbols;
pub mod verification;

pub use export::{ExportOptions, Exported, Still};
pub use picture::{ColourBy, PictureError, PictureOptions, Rendered, render_paths, render_run, render_scene};
