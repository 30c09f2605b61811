//! The engine, driven as a library user drives it.

mod buildings;
mod common;
mod diversions;
mod edits;
mod following;
mod guarantees;
mod journeys;
mod knowledge;
mod snapshots;
