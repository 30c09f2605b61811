//! Internal to Crowdsmith: measures, verification and pictures.

mod page;
mod picture;
mod symbols;
pub mod verification;

pub use picture::{ColourBy, PictureError, PictureOptions, Rendered, render_run, render_scene};
