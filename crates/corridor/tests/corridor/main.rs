//! Known answers, and comparisons with brute force on synthetic ground.

mod axis;
mod ground;
mod layers;
mod routes;
mod sight;
mod updates;
