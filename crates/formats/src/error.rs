use std::fmt::Display;
use std::path::{Path, PathBuf};

/// A result file could not be written or read back.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum FileError {
    /// Writing failed, for instance on a full disk.
    #[error("cannot write {}: {cause}", path.display())]
    Write {
        /// The file or folder.
        path: PathBuf,
        /// What went wrong.
        cause: String,
    },
    /// The file is missing, damaged or of another kind.
    #[error("cannot read {}: {cause}", path.display())]
    Read {
        /// The file or folder.
        path: PathBuf,
        /// What went wrong, and where in the file.
        cause: String,
    },
    /// What was asked for makes no sense or would destroy somebody's file. Nothing was written.
    #[error("will not write {}: {cause}", path.display())]
    Refused {
        /// The file or folder.
        path: PathBuf,
        /// Why not.
        cause: String,
    },
}

impl FileError {
    /// Whether the fault is in what the user gave, rather than in the machine.
    pub fn is_bad_input(&self) -> bool {
        !matches!(self, Self::Write { .. })
    }

    pub(crate) fn write(path: &Path, cause: impl Display) -> Self {
        Self::Write { path: path.to_owned(), cause: cause.to_string() }
    }

    pub(crate) fn read(path: &Path, cause: impl Display) -> Self {
        Self::Read { path: path.to_owned(), cause: cause.to_string() }
    }

    pub(crate) fn refused(path: &Path, cause: impl Display) -> Self {
        Self::Refused { path: path.to_owned(), cause: cause.to_string() }
    }
}

/// A failure inside one format, before the file's name is put to it.
pub(crate) type Attempt<T> = Result<T, Box<dyn std::error::Error + Send + Sync>>;
