//! Importing plans and maps. Every map here is synthetic.

mod edges;
mod features;
mod files;
mod town;
mod wkt;
