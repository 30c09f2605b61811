//! Keeps [`LAYOUT`] true. The binary form names nothing, so any change to a stored type makes another layout.

use std::fs;
use std::path::Path;

use super::LAYOUT;
use crate::random::fingerprint;

/// Where the types of the state are declared. Those stored as JSON follow the scene's own format.
const SOURCES: [&str; 5] = ["engine/src", "team/src", "navigation/src", "geometry/src", "scene/src/fault.rs"];

/// Each type that derives `Serialize`, without comments, visibility and spacing.
fn declarations(source: &str) -> Vec<String> {
    let mut lines = source.lines();
    let mut found = Vec::new();
    while lines.any(|line| line.starts_with("#[derive(") && line.contains("Serialize")) {
        let mut declaration = String::new();
        for line in lines.by_ref() {
            let words = line.split_whitespace().take_while(|word| !word.starts_with("//"));
            declaration.extend(words.filter(|&word| word != "pub" && !word.starts_with("pub(")));
            if !line.starts_with(' ') && line.ends_with(['}', ';']) {
                break;
            }
        }
        found.push(declaration);
    }
    found
}

fn declarations_under(path: &Path) -> Vec<String> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| declarations_under(&entry.unwrap().path())).collect(),
        Err(_) if path.extension().is_some_and(|extension| extension == "rs") => {
            declarations(&fs::read_to_string(path).unwrap())
        }
        Err(_) => Vec::new(),
    }
}

#[test]
fn the_version_changes_with_the_layout() {
    let crates = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let mut all = SOURCES.map(|source| declarations_under(&crates.join(source))).concat();
    all.sort();
    assert!(all.iter().any(|declaration| declaration.contains("structWalker{")));
    let layout = fingerprint(&all.concat());
    assert!(layout == LAYOUT, "a stored type has changed: set LAYOUT in snapshot/mod.rs to {layout:#018x}");
}

#[test]
fn fields_count_and_comments_do_not() {
    let source =
        "#[derive(Serialize)]\npub struct Spot {\n    /// East.\n    pub x: i32,\n}\nfn other() {}\n";
    assert_eq!(declarations(source), ["structSpot{x:i32,}"]);
}
