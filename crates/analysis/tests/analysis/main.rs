//! The analysis crate through its public interface.

mod exports;
mod pictures;
mod verification;
