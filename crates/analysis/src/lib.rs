//! Internal to Crowdsmith: measures, verification, pictures and exports.

mod comparison;
mod export;
mod page;
mod picture;
mod symbols;
pub mod verification;

pub use comparison::{COMPARISON_FILES, ComparedRun, Comparison, save_comparison};
pub use export::{ExportOptions, Exported, Still};
pub use picture::{
    ColourBy, FlowLayer, PictureError, PictureOptions, Rendered, check_side_by_side, render_flow,
    render_paths, render_run, render_scene,
};
