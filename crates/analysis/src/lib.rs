//! Internal to Crowdsmith: measures, verification and pictures.

mod picture;

pub use picture::{ColourBy, PictureError, PictureOptions, Rendered, render_run, render_scene};
