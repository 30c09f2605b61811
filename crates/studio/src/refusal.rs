//! Why a request changed nothing.

use std::fmt;

use crate::protocol::{Cause, Fault, Refused};

/// A page shows the first few, and a hostile file could have millions.
const MOST_FAULTS: usize = 20;

pub type Outcome<T = ()> = Result<T, Refused>;

impl Refused {
    pub fn new(cause: Cause, message: impl ToString) -> Self {
        Self {
            ticket: None,
            cause,
            faults: vec![Fault { message: message.to_string(), help: None, place: None }],
        }
    }

    pub fn invalid(message: impl ToString) -> Self {
        Self::new(Cause::Invalid, message)
    }

    pub fn failed(message: impl ToString) -> Self {
        Self::new(Cause::Failed, message)
    }
}

/// Refuses as invalid unless the condition holds.
pub fn require(condition: bool, message: &str) -> Outcome {
    if condition { Ok(()) } else { Err(Refused::invalid(message)) }
}

impl From<Vec<crowdsmith_scene::Fault>> for Refused {
    fn from(faults: Vec<crowdsmith_scene::Fault>) -> Self {
        let convert = |fault: crowdsmith_scene::Fault| Fault {
            place: (!fault.place.is_root()).then(|| fault.place.to_string()),
            message: fault.message,
            help: fault.help,
        };
        Self {
            ticket: None,
            cause: Cause::Invalid,
            faults: faults.into_iter().take(MOST_FAULTS).map(convert).collect(),
        }
    }
}

impl fmt::Display for Refused {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&Vec::from_iter(self.faults.iter().map(|fault| &*fault.message)).join("; "))
    }
}
