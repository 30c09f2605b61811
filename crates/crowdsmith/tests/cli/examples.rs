use std::fs;
use std::path::Path;

use crowdsmith::Ended;

use crate::{Desk, assert_says};

#[test]
fn every_example_is_built_in_raises_no_doubt_and_empties() {
    let desk = Desk::new();
    let list = desk.succeeds("examples").out;
    let files = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples")).unwrap();
    let files: Vec<_> = files.map(|entry| entry.unwrap().path()).collect();
    assert_eq!(files.len(), list.lines().take_while(|line| !line.is_empty()).count());
    for file in files {
        let name = file.file_stem().unwrap().to_str().unwrap();
        assert_says(&list, &[name, &crowdsmith::load(&file).unwrap().description.unwrap()]);
        assert_eq!(desk.succeeds(&format!("examples {name}")).out, fs::read_to_string(&file).unwrap());
        // A whole day, or so many people, would take longer than all the others together.
        if ["day", "multitude"].contains(&name) {
            assert_eq!(desk.succeeds(&format!("check example:{name}")).err, "");
            continue;
        }
        assert_eq!(desk.succeeds(&format!("run example:{name} --trajectories none")).err, "", "{name}");
        let summary = desk.summary("out");
        assert_eq!(summary.ended, Ended::EveryoneLeft, "{name}");
        assert!(summary.exits.values().all(|exit| exit.count > 0), "{name} has an exit that nobody uses");
    }
}
