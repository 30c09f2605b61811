//! The library's one error.

use std::fmt;

use crowdsmith_analysis::PictureError;
use crowdsmith_engine::PersonError;
use crowdsmith_formats::FileError;
use crowdsmith_formats::import::{BoundingBoxError, ImportError};
use crowdsmith_geometry::WktError;
use crowdsmith_scene::{Fault, InvalidScene};

use crate::diagnostic::{Diagnostic, locate_all};

/// The errors that `Display` lists.
const MOST_PRINTED: usize = 20;

/// Why something could not be done. It prints a line for each fault, like `hall.json:12:30: message (help)`.
///
/// ```
/// let text = r#"{ "floors": [], "duraton": 60 }"#;
/// let error = crowdsmith::Document::from_bytes("hall.json", text).unwrap_err();
/// assert!(error.to_string().starts_with("hall.json:1:17: "));
/// assert_eq!(error.diagnostics()[0].help.as_deref(), Some(r#"did you mean "duration"?"#));
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    diagnostics: Vec<Diagnostic>,
}

/// What kind of thing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A scene, a plan or a run's file is missing or at fault.
    Input,
    /// An argument is out of range, names nothing, or would destroy a file.
    Argument,
    /// The person has left, or never was inside.
    NotInside,
    /// The point is in an obstacle or outside the floor.
    NotWalkable,
    /// A file could not be written, for instance on a full disk.
    Output,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl fmt::Display) -> Self {
        Self { kind, diagnostics: vec![Diagnostic::error(message)] }
    }

    pub(crate) fn input(diagnostics: Vec<Diagnostic>) -> Self {
        Self { kind: ErrorKind::Input, diagnostics }
    }

    pub(crate) fn of_faults(faults: Vec<Fault>) -> Self {
        Self::input(faults.into_iter().map(Diagnostic::from).collect())
    }

    /// What kind of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// Whether the fault is in what the caller gave, rather than in the machine.
    pub fn is_bad_input(&self) -> bool {
        self.kind != ErrorKind::Output
    }

    /// At least one error, and then any warnings that were found with it.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut errors = self.diagnostics.iter().filter(|diagnostic| diagnostic.is_error());
        let lines: Vec<_> = errors.by_ref().take(MOST_PRINTED).map(Diagnostic::to_string).collect();
        out.write_str(&lines.join("\n"))?;
        match errors.count() {
            0 => Ok(()),
            more => write!(out, "\nand {more} more"),
        }
    }
}

/// As `Display`, so that `unwrap` and `?` in `main` print something readable.
impl fmt::Debug for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl std::error::Error for Error {}

impl From<WktError> for Error {
    fn from(error: WktError) -> Self {
        Self::new(ErrorKind::Input, error)
    }
}

impl From<BoundingBoxError> for Error {
    fn from(error: BoundingBoxError) -> Self {
        Self::new(ErrorKind::Argument, error)
    }
}

#[doc(hidden)]
impl From<InvalidScene> for Error {
    fn from(mut invalid: InvalidScene) -> Self {
        let faults = std::mem::take(&mut invalid.faults);
        Self::input(locate_all(faults, &invalid.name, &invalid.text, |place| invalid.locate(place)))
    }
}

#[doc(hidden)]
impl From<ImportError> for Error {
    fn from(error: ImportError) -> Self {
        let diagnostic = Diagnostic::error(error.message).in_file(&error.path.to_string_lossy());
        Self::input(vec![Diagnostic { position: error.position, ..diagnostic }])
    }
}

#[doc(hidden)]
impl From<FileError> for Error {
    fn from(error: FileError) -> Self {
        let kind = match error {
            FileError::Read { .. } => ErrorKind::Input,
            FileError::Refused { .. } => ErrorKind::Argument,
            _ => ErrorKind::Output,
        };
        Self::new(kind, error)
    }
}

#[doc(hidden)]
impl From<PictureError> for Error {
    fn from(error: PictureError) -> Self {
        match error {
            PictureError::Scene(invalid) => invalid.into(),
            PictureError::File(error) => error.into(),
            _ if error.is_bad_input() => Self::new(ErrorKind::Argument, error),
            _ => Self::new(ErrorKind::Output, error),
        }
    }
}

#[doc(hidden)]
impl From<PersonError> for Error {
    fn from(error: PersonError) -> Self {
        let kind = match error {
            PersonError::NotInside(_) => ErrorKind::NotInside,
            PersonError::NotWalkable(_) => ErrorKind::NotWalkable,
            _ => ErrorKind::Argument,
        };
        Self::new(kind, error)
    }
}
