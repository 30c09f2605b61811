//! Internal to Crowdsmith: the capacity of a scene, its bottleneck, and routes that fill it (after Barnett, 2014).

mod controls;
mod cut;
pub mod design;
mod gaps;
mod mesh;
mod network;
mod passages;
mod plan;
mod portal;
mod problem;
mod route;
mod strands;
mod topology;
mod widths;

pub use controls::{Allowance, controlled, crossing_discounts};
pub use cut::CutPiece;
pub use plan::{Diagnostic, Plan};
pub use problem::{Problem, Terminal, Terrain};
pub use route::Route;
pub use topology::{Field, ReebEdge, ReebGraph, ReebNode, Topology};
