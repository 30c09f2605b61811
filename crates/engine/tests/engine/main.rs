//! The engine, driven as a library user drives it.

mod buildings;
mod common;
mod diversions;
mod edits;
mod filling;
mod following;
mod games;
mod groups;
mod guarantees;
mod journeys;
mod knowledge;
mod measures;
mod models;
mod snapshots;
