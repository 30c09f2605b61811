//! Why a file could not be imported.

use std::fmt;
use std::path::{Path, PathBuf};

/// Why a file could not be imported. It is always the input's fault.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ImportError {
    /// The file.
    pub path: PathBuf,
    /// The line and the column, both counted from 1, if the fault has a place in a text.
    pub position: Option<(usize, usize)>,
    /// What is wrong.
    pub message: String,
}

impl fmt::Display for ImportError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}", self.path.display())?;
        if let Some((line, column)) = self.position {
            write!(out, ", line {line}, column {column}")?;
        }
        write!(out, ": {}", self.message)
    }
}

impl std::error::Error for ImportError {}

/// What a reader, which does not know the file's name, says is wrong.
#[derive(Debug)]
pub(super) struct Refusal {
    position: Option<(usize, usize)>,
    message: String,
}

impl Refusal {
    pub(super) fn new(message: impl Into<String>) -> Self {
        Self { position: None, message: message.into() }
    }

    /// A fault at a byte of the text.
    pub(super) fn at(text: &str, offset: usize, message: impl Into<String>) -> Self {
        let before = &text[..text.floor_char_boundary(offset)];
        let breaks = before.matches(['\n', '\r']).count() - before.matches("\r\n").count();
        let column = before.chars().rev().take_while(|letter| !matches!(letter, '\n' | '\r')).count();
        Self { position: Some((breaks + 1, column + 1)), message: message.into() }
    }

    pub(super) fn of(self, path: &Path) -> ImportError {
        ImportError { path: path.to_owned(), position: self.position, message: self.message }
    }
}

impl From<std::io::Error> for Refusal {
    fn from(error: std::io::Error) -> Self {
        Self::new(format!("cannot be read: {error}"))
    }
}
