//! Flow planning against known answers.

mod capacity;
mod controls;
mod layouts;
mod scattered;
mod topology;
