//! Reads `agents.csv` back, also after a spreadsheet has saved it.

use std::path::Path;
use std::sync::Arc;

use crowdsmith_scene::decode_text;
use csv::StringRecord;
use rustc_hash::FxHashSet;

use super::AGENTS_FILE;
use super::agents::unguarded;
use crate::FileError;
use crate::error::Attempt;

type Rows<'a> = csv::Reader<&'a [u8]>;

/// How far down the header may be, in rows.
const HEADER_SEARCH: usize = 20;

/// Where somebody came from and where they went. People with the same label share its memory.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct AgentLabels {
    /// Their id, as in the trajectories.
    pub id: u32,
    /// The crowd or entrance they came from.
    pub source: Arc<str>,
    /// Their profile's id.
    pub profile: Arc<str>,
    /// The exit they left by, or `None` if they were still inside at the end.
    pub exit: Option<Arc<str>>,
    /// The number of their group, or `None` if they came alone.
    pub group: Option<u32>,
}

/// Reads everyone's labels from the `agents.csv` in a run's folder, in order of id.
pub fn read_agent_labels(folder: impl AsRef<Path>) -> Result<Vec<AgentLabels>, FileError> {
    let path = folder.as_ref().join(AGENTS_FILE);
    let bytes = std::fs::read(&path).map_err(|cause| FileError::read(&path, cause))?;
    parse(&decode_text(bytes).text).map_err(|cause| FileError::read(&path, cause))
}

fn parse(text: &str) -> Attempt<Vec<AgentLabels>> {
    let (mut rows, [id, source, profile, exit], group) =
        (b",;\t|".iter().find_map(|&separator| find_header(text, separator)))
            .ok_or("it has no header with the columns id, source, profile and exit")?;
    let (mut labels, mut names, mut row) = (Vec::new(), FxHashSet::default(), StringRecord::new());
    while rows.read_record(&mut row)? {
        if row.iter().all(|cell| cell.trim().is_empty()) {
            continue;
        }
        let line = row.position().map_or(0, |position| position.line());
        let [Some(id), Some(source), Some(profile)] = [id, source, profile].map(|column| row.get(column))
        else {
            // A killed run may stop in mid-row.
            if rows.position().byte() == text.len() as u64 && !text.ends_with('\n') {
                break;
            }
            return Err(format!("line {line} has too few columns").into());
        };
        let group = group.and_then(|column| row.get(column)).map(str::trim).filter(|cell| !cell.is_empty());
        // A data frame writes a column of whole numbers with gaps as 1.0, 2.0 and so on.
        let number = |cell: &str| {
            let whole = cell.strip_suffix(".0").unwrap_or(cell).parse();
            whole.map_err(|_| format!("line {line}: the group {cell:?} is not a whole number"))
        };
        labels.push(AgentLabels {
            group: group.map(number).transpose()?,
            id: id.trim().parse().map_err(|_| format!("line {line}: the id {id:?} is not a whole number"))?,
            source: shared(&mut names, source),
            profile: shared(&mut names, profile),
            exit: row.get(exit).filter(|exit| !exit.trim().is_empty()).map(|exit| shared(&mut names, exit)),
        });
    }
    labels.sort_by_key(|labels| labels.id);
    Ok(labels)
}

/// A reader that stands just after the header, and the places of the four columns and of the group's.
fn find_header(text: &str, separator: u8) -> Option<(Rows<'_>, [usize; 4], Option<usize>)> {
    let mut rows = csv::ReaderBuilder::new()
        .delimiter(separator)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let (columns, group) = rows.records().take(HEADER_SEARCH).flatten().find_map(|row| {
        let place = |name: &str| row.iter().position(|cell| cell.trim().eq_ignore_ascii_case(name));
        Some(([place("id")?, place("source")?, place("profile")?, place("exit")?], place("group")))
    })?;
    Some((rows, columns, group))
}

fn shared(names: &mut FxHashSet<Arc<str>>, cell: &str) -> Arc<str> {
    let name = unguarded(cell.trim());
    names.get(name).cloned().unwrap_or_else(|| {
        let name = Arc::<str>::from(name);
        names.insert(name.clone());
        name
    })
}
