//! Writes `agents.csv`. Rows are built by hand because the file must know where each one ends.

use std::path::PathBuf;

use super::{Visitor, Whereabouts, rounded};
use crate::FileError;
use crate::disk::GrowingFile;

const HEADER: &str = "id,source,profile,start_time,end_time,exit,floor,x,y,reason,distance,group\n";

pub(super) struct AgentsFile {
    path: PathBuf,
    file: GrowingFile,
}

impl AgentsFile {
    pub fn create(path: PathBuf) -> Result<Self, FileError> {
        let file = GrowingFile::create(&path, HEADER).map_err(|cause| FileError::write(&path, cause))?;
        Ok(Self { path, file })
    }

    pub fn left(&mut self, visitor: Visitor, end_time: f64, exit: &str) -> Result<(), FileError> {
        self.begin(visitor).number(end_time).text(exit).blanks(4).end(visitor)
    }

    pub fn remains(&mut self, visitor: Visitor, place: Whereabouts) -> Result<(), FileError> {
        let row = self.begin(visitor).blanks(2).text(place.floor);
        row.number(place.position.x).number(place.position.y).text(place.reason).end(visitor)
    }

    pub fn flush(&mut self) -> Result<(), FileError> {
        self.file.flush().map_err(|cause| FileError::write(&self.path, cause))
    }

    fn begin(&mut self, visitor: Visitor) -> &mut Self {
        self.push(itoa::Buffer::new().format(visitor.id));
        self.text(visitor.source).text(visitor.profile).number(visitor.start_time)
    }

    fn end(&mut self, visitor: Visitor) -> Result<(), FileError> {
        self.number((visitor.distance * 1e3).round() / 1e3).blanks(1);
        if let Some(group) = visitor.group {
            self.push(itoa::Buffer::new().format(group));
        }
        self.push("\n").file.end_record().map_err(|cause| FileError::write(&self.path, cause))
    }

    fn push(&mut self, text: &str) -> &mut Self {
        self.file.pending.extend_from_slice(text.as_bytes());
        self
    }

    fn blanks(&mut self, count: usize) -> &mut Self {
        self.file.pending.extend(std::iter::repeat_n(b',', count));
        self
    }

    fn number(&mut self, value: f64) -> &mut Self {
        self.push(",").push(zmij::Buffer::new().format(rounded(value)))
    }

    fn text(&mut self, text: &str) -> &mut Self {
        let guard = if needs_guard(text) { "'" } else { "" };
        // Spreadsheets in some countries split at semicolons or tabs.
        if text.bytes().any(|byte| matches!(byte, b',' | b'"' | b'\n' | b'\r' | b';' | b'\t')) {
            self.push(",\"").push(guard).push(&text.replace('"', "\"\"")).push("\"")
        } else {
            self.push(",").push(guard).push(text)
        }
    }
}

/// Whether a spreadsheet could take the text for a formula, or would once its apostrophes were removed.
///
/// A signed run of digits, such as `-3` or `-3-12`, can call nothing and is left alone.
fn needs_guard(text: &str) -> bool {
    let text = text.trim_start_matches(|letter: char| letter == '\'' || letter.is_whitespace());
    match text.chars().next() {
        Some('=' | '@' | '＝' | '＠' | '＋' | '－') => true,
        Some('+' | '-') => !text.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'.' | b'-' | b'+')),
        _ => false,
    }
}

/// The id that was written as `cell`.
pub(super) fn unguarded(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|text| needs_guard(text)).unwrap_or(cell)
}
