//! Internal to Crowdsmith: readers and writers.

pub mod import;
