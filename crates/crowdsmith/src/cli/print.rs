//! Standard output, which may be a pipe that has been closed.

use std::io::{self, Write};

use crate::failure::Failure;
use crate::harmless::harmless;

/// Prints lines, which may hold users' text.
pub fn lines(lines: impl IntoIterator<Item = String>) -> Result<(), Failure> {
    text(&lines.into_iter().map(|line| harmless(&line) + "\n").collect::<String>())
}

/// Prints the text as it is.
pub fn text(text: &str) -> Result<(), Failure> {
    let mut out = io::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        // A reader such as `head` has had all it wants.
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::Other(format!("cannot write to standard output: {cause}")))
        }
        _ => Ok(()),
    }
}
