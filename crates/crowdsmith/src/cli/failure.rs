//! How a command fails, and with which exit status.

use std::process::ExitCode;

use crate::report;

/// More errors than this would scroll the first out of sight; `check` has them all.
const MOST_SHOWN: usize = 20;

pub enum Failure {
    /// The library refused or failed.
    Library(crowdsmith::Error),
    /// The arguments make no sense.
    Usage(String),
    /// The input is bad, and the command has already said why.
    Reported,
    /// Anything that is not the fault of the input.
    Other(String),
}

impl From<crowdsmith::Error> for Failure {
    fn from(error: crowdsmith::Error) -> Self {
        Self::Library(error)
    }
}

impl Failure {
    /// Explains it on standard error, and gives the exit status.
    pub fn report(self) -> ExitCode {
        let is_bad_input = match &self {
            Self::Library(error) => error.is_bad_input(),
            Self::Usage(_) | Self::Reported => true,
            Self::Other(_) => false,
        };
        match self {
            Self::Library(error) => report::first(error.diagnostics(), MOST_SHOWN),
            Self::Usage(message) | Self::Other(message) => report::error(&message),
            Self::Reported => (),
        }
        ExitCode::from(if is_bad_input { 2 } else { 1 })
    }
}
