//! Counts that a scene keeps in CSV files beside it.

mod cells;
mod table;

use std::fs::{self, File};
use std::io::Read;
use std::ops::Range;
use std::path::{Component, Path, PathBuf};

use super::syntax::Node;
use crate::wording::quoted;
use crate::{Count, ElementKind, Fault, Place, Scene, decode_text, limits};

/// An entrance's `counts` that is a path.
pub(super) struct Link {
    entrance: usize,
    path: String,
    span: Range<usize>,
}

impl Link {
    pub fn entrance(&self) -> Place {
        ElementKind::Entrance.list().index(self.entrance)
    }
}

/// Takes the paths out of plain JSON and leaves empty lists, so that every other byte keeps its offset.
pub(super) fn take_links(plain: &mut String) -> Vec<Link> {
    let entrances = Node::root(plain).member("entrances").into_iter().flat_map(|list| list.value.children());
    let links = entrances.enumerate().filter_map(|(entrance, child)| {
        let counts = child.value.member("counts")?.value;
        Some(Link { entrance, path: counts.string()?, span: counts.span() })
    });
    let links: Vec<_> = links.collect();
    for Link { span, .. } in &links {
        plain.replace_range(span.clone(), &format!("[{}]", " ".repeat(span.len() - 2)));
    }
    links
}

/// Reads each file into its entrance. One that cannot be read leaves its entrance without counts.
pub(super) fn inline(links: &[Link], folder: &Path, scene: &mut Scene) -> Vec<Fault> {
    let (mut faults, mut bytes_left) = (Vec::new(), limits::COUNTS_FILE_SIZE);
    for link in links {
        let (place, name) = (link.entrance().key("counts"), quoted(&link.path));
        let read = |bytes: Vec<u8>| table::read(&decode_text(bytes).text);
        match read_file(folder, &link.path, &mut bytes_left).map(read) {
            Ok(Ok(Table { counts, doubt })) => {
                if let Some(entrance) = scene.entrances.get_mut(link.entrance) {
                    entrance.counts = counts;
                }
                faults.extend(doubt.map(|doubt| Fault::warning(place, format!("in {name}, {doubt}"))));
            }
            Ok(Err(cause)) => faults.push(Fault::error(place, format!("in {name}, {cause}"))),
            Err(cause) => faults.push(Fault::error(place, format!("{name} cannot be read: {cause}"))),
        }
    }
    faults
}

/// What a file of counts says.
struct Table {
    counts: Vec<Count>,
    doubt: Option<String>,
}

fn read_file(folder: &Path, path: &str, bytes_left: &mut u64) -> Result<Vec<u8>, String> {
    let path = path_inside(folder, path)?;
    // Opening a pipe would wait for ever.
    if !path.is_file() {
        return Err("it is not a file".to_owned());
    }
    let mut bytes = Vec::new();
    let size = File::open(path).and_then(|file| file.take(*bytes_left + 1).read_to_end(&mut bytes));
    let left = bytes_left.checked_sub(size.map_err(|error| error.to_string())? as u64);
    *bytes_left = left.unwrap_or(0);
    let most = limits::COUNTS_FILE_SIZE >> 20;
    left.map(|_| bytes)
        .ok_or_else(|| format!("a scene's files of counts may take at most {most} MiB together"))
}

/// A scene from somebody else must not be able to quote other files of this computer.
fn path_inside(folder: &Path, path: &str) -> Result<PathBuf, String> {
    const OUTSIDE: &str = "it must be in the scene's folder or below it, and be named from there";
    let path = PathBuf::from(path.replace('\\', "/"));
    if !path.components().all(|part| matches!(part, Component::Normal(_) | Component::CurDir)) {
        return Err(OUTSIDE.to_owned());
    }
    let resolve = |path: PathBuf| fs::canonicalize(path).map_err(|error| error.to_string());
    let folder = resolve(Path::new(".").join(folder))?;
    Some(resolve(folder.join(path))?)
        .filter(|path| path.starts_with(&folder))
        .ok_or_else(|| OUTSIDE.to_owned())
}
