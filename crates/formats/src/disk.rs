//! Ways of writing that leave a readable file whatever happens.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use crate::FileError;

/// Writes a file that appears whole or not at all. If anything fails, an earlier file stays as it was.
///
/// Missing folders are made. A file that is replaced keeps its permissions, and a link is written through.
pub fn write_atomically<T>(
    path: impl AsRef<Path>,
    write: impl FnOnce(&mut dyn Write) -> io::Result<T>,
) -> Result<T, FileError> {
    let path = path.as_ref();
    if path.is_dir() {
        return Err(FileError::refused(path, "it is a folder"));
    }
    replace(path, write).map_err(|cause| FileError::write(path, cause))
}

fn replace<T>(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<T>) -> io::Result<T> {
    let earlier = fs::metadata(path).ok();
    if earlier.as_ref().is_some_and(|earlier| !earlier.is_file()) {
        // A rename would replace the pipe or device itself.
        return write_buffered(&File::options().write(true).open(path)?, write);
    }
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    // Opened by hand because temporary files are otherwise private to their owner.
    let draft = tempfile::Builder::new()
        .prefix(".crowdsmith-")
        .suffix(".part")
        .make_in(folder, |draft| File::create_new(draft))?;
    let result = write_buffered(draft.as_file(), write)?;
    if let Some(earlier) = earlier {
        // Some file systems have no permissions to set.
        draft.as_file().set_permissions(earlier.permissions()).ok();
    }
    draft.as_file().sync_data()?;
    draft.persist(&target).map_err(|failure| failure.error)?;
    Ok(result)
}

fn write_buffered<T>(file: &File, write: impl FnOnce(&mut dyn Write) -> io::Result<T>) -> io::Result<T> {
    let mut writer = BufWriter::with_capacity(1 << 16, file);
    let result = write(&mut writer)?;
    writer.flush()?;
    Ok(result)
}

/// Removes a file, which need not exist.
/// Removes a file. It is no fault if there is none.
pub fn remove_if_present(path: &Path) -> Result<(), FileError> {
    match fs::remove_file(path) {
        Err(error) if error.kind() != io::ErrorKind::NotFound => Err(FileError::write(path, error)),
        _ => Ok(()),
    }
}

/// Makes a folder and those above it.
/// Makes a folder and those above it, unless they are there.
pub fn make_folder(folder: &Path) -> Result<(), FileError> {
    if folder.exists() && !folder.is_dir() {
        return Err(FileError::refused(folder, "it is a file, and a run needs a folder"));
    }
    fs::create_dir_all(folder).map_err(|cause| FileError::write(folder, cause))
}

/// A file that grows by records, and is cut back to the last whole one if a write fails.
pub(crate) struct GrowingFile {
    file: File,
    /// What has not gone to the file yet. Append to it, then call `spill`.
    pub pending: Vec<u8>,
    written: u64,
    /// Where the last record ends, counting `pending`.
    record_end: u64,
    /// Where the last record that is wholly in the file ends.
    safe_end: u64,
    failure: Option<String>,
}

impl GrowingFile {
    const SPILL_BYTES: usize = 1 << 17;

    /// Replaces the file with one that holds only `header`.
    pub fn create(path: &Path, header: &str) -> io::Result<Self> {
        let file = File::create(path)?;
        let mut growing =
            Self { file, pending: header.into(), written: 0, record_end: 0, safe_end: 0, failure: None };
        growing.end_record()?;
        growing.flush()?;
        Ok(growing)
    }

    /// Writes what is pending if there is enough of it to be worth a system call.
    #[inline]
    pub fn spill(&mut self) -> io::Result<()> {
        if self.pending.len() < Self::SPILL_BYTES { Ok(()) } else { self.flush() }
    }

    /// Marks a place where the file may end.
    pub fn end_record(&mut self) -> io::Result<()> {
        self.record_end = self.written + self.pending.len() as u64;
        self.spill()
    }

    /// Writes what is pending. After one failure nothing more is written, so the file has no gap.
    pub fn flush(&mut self) -> io::Result<()> {
        if self.failure.is_none()
            && let Err(error) = self.file.write_all(&self.pending)
        {
            self.file.set_len(self.safe_end).ok();
            self.failure = Some(error.to_string());
        }
        self.written += self.pending.len() as u64;
        self.safe_end = self.record_end;
        self.pending.clear();
        self.failure.clone().map_or(Ok(()), |failure| Err(io::Error::other(failure)))
    }
}

impl Drop for GrowingFile {
    fn drop(&mut self) {
        self.flush().ok();
    }
}
