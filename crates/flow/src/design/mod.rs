//! The geometry of evacuation design: where signs belong, and how an opening is widened.

mod signs;
mod walls;
mod widening;

pub use signs::{SignKind, SignPlace, signs};
pub use walls::Walls;
pub use widening::widened;
