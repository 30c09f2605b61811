//! Tables as spreadsheets and people save them.

use csv::{ReaderBuilder, StringRecord};

use crate::wording::quoted;

const SEPARATORS: [u8; 4] = *b",;\t|";
/// How many lines of titles and notes may stand above the header.
const PREAMBLE: usize = 100;

/// A column, and what its heading has in brackets.
pub(super) struct Column {
    index: usize,
    pub unit: String,
}

impl Column {
    pub fn find(headings: &StringRecord, names: &[&str]) -> Result<Option<Self>, String> {
        for name in names {
            let mut columns = headings.iter().enumerate().filter_map(|(index, heading)| {
                let heading =
                    bare(heading).trim_start_matches(['#', ' ']).to_lowercase().replace(['_', '-'], " ");
                let (title, unit) = heading.split_once(['(', '[']).unwrap_or((&heading, ""));
                let unit = unit.trim_matches([')', ']', ' ']).to_owned();
                title.split_whitespace().eq(name.split(' ')).then_some(Self { index, unit })
            });
            match (columns.next(), columns.next()) {
                (Some(_), Some(_)) => return Err(format!("two columns are called {}", quoted(name))),
                (Some(column), None) => return Ok(Some(column)),
                (None, _) => {}
            }
        }
        Ok(None)
    }

    pub fn cell<'a>(&self, row: &'a StringRecord) -> &'a str {
        bare(row.get(self.index).unwrap_or_default())
    }
}

/// A cell without the spaces around it, or the marks that keep a spreadsheet from converting it.
pub(super) fn bare(cell: &str) -> &str {
    cell.trim_matches(|letter: char| letter.is_whitespace() || "\"'=\u{feff}\u{200b}".contains(letter))
}

pub(super) fn records(text: &str, separator: u8) -> impl Iterator<Item = StringRecord> {
    let reader = ReaderBuilder::new()
        .delimiter(separator)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    // Text in memory with rows of any length gives no errors.
    reader.into_records().flatten()
}

/// The first lines as each separator would split them, each with its offset and that separator.
pub(super) fn possible_headers(
    text: &str,
) -> Result<impl Iterator<Item = (usize, u8, StringRecord)>, String> {
    if text.starts_with("PK\u{3}\u{4}") || text.contains('\0') {
        return Err("there is no text; save the sheet as CSV".to_owned());
    }
    let lines = text.split_inclusive(['\n', '\r']).take(2 * PREAMBLE);
    let placed = lines.scan(0, |end, line| Some((std::mem::replace(end, *end + line.len()), line)));
    Ok(placed.flat_map(|(offset, line)| {
        SEPARATORS
            .into_iter()
            .filter_map(move |separator| Some((offset, separator, records(line, separator).next()?)))
    }))
}

/// Says in which line something is wrong.
pub(super) fn in_line(text: &str, offset: usize, cause: &str) -> String {
    let rest = text[text.floor_char_boundary(offset)..].trim_start_matches(['\n', '\r']);
    let before = &text[..text.len() - rest.len()];
    format!("line {}: {cause}", 1 + before.matches(['\n', '\r']).count() - before.matches("\r\n").count())
}
