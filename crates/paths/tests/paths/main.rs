//! The planners and followers, through the crate's public interface.

mod grounds;
mod shortest;
mod surface;
mod weighted;
mod weighted_properties;
