//! Internal to Crowdsmith: the studio's server, which runs one scene for any number of pages.
#![allow(dead_code)]

mod overlays;
mod protocol;
mod requests;
