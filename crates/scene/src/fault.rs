//! What is wrong or doubtful in a scene, and where.

use std::fmt;
use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::wording::quoted;

/// Whether a fault stops a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Severity {
    /// The scene cannot be run.
    Error,
    /// The scene can be run, but may not be what was meant.
    Warning,
}

/// Something wrong or doubtful in a scene.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Fault {
    /// Whether it stops a run.
    pub severity: Severity,
    /// Where in the document it is.
    pub place: Place,
    /// What is wrong.
    pub message: String,
    /// What to do about it.
    pub help: Option<String>,
}

impl Fault {
    /// A fault that stops a run.
    pub fn error(place: Place, message: impl Into<String>) -> Self {
        Self { severity: Severity::Error, place, message: message.into(), help: None }
    }

    /// A doubt that does not stop a run.
    pub fn warning(place: Place, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(place, message) }
    }

    /// Adds advice on what to do.
    #[must_use]
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    /// Whether it stops a run.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.place.is_root() {
            write!(out, "{}: ", self.place)?;
        }
        out.write_str(&self.message)?;
        self.help.iter().try_for_each(|help| write!(out, " ({help})"))
    }
}

impl std::error::Error for Fault {}

/// A path into a scene document, shown like `crowds[2].count`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Place {
    pub(crate) steps: Vec<Step>,
    /// The bytes of the text, for what a path cannot name: broken syntax, or the second of two equal keys.
    pub(crate) span: Option<Range<usize>>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) enum Step {
    Key(String),
    Index(usize),
}

impl Place {
    /// The whole document.
    pub fn root() -> Self {
        Self::default()
    }

    /// The value of a key of the object here.
    #[must_use]
    pub fn key(&self, key: impl Into<String>) -> Self {
        self.then(Step::Key(key.into()))
    }

    /// An item of the list here, counted from 0.
    #[must_use]
    pub fn index(&self, index: usize) -> Self {
        self.then(Step::Index(index))
    }

    /// Whether it is the whole document.
    pub fn is_root(&self) -> bool {
        self.steps.is_empty()
    }

    pub(crate) fn at_bytes(self, span: Range<usize>) -> Self {
        Self { span: Some(span), ..self }
    }

    fn then(&self, step: Step) -> Self {
        Self { steps: self.steps.iter().cloned().chain([step]).collect(), span: None }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_word = |key: &str| {
            (1..=60).contains(&key.len()) && key.chars().all(|c| c.is_alphanumeric() || "_-$".contains(c))
        };
        self.steps.iter().enumerate().try_for_each(|(depth, step)| match step {
            Step::Index(index) => write!(out, "[{index}]"),
            Step::Key(key) if !is_word(key) => write!(out, "[{}]", quoted(key)),
            Step::Key(key) if depth == 0 => out.write_str(key),
            Step::Key(key) => write!(out, ".{key}"),
        })
    }
}
