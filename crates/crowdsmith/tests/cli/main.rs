//! The real binary, run in a temporary folder.

mod check;
mod compare;
#[cfg(unix)]
mod disasters;
mod edits;
mod examples;
mod explain;
mod export;
mod flow;
mod frames;
mod import;
mod path;
mod refusals;
mod render;
mod run;
mod snapshots;
mod verify;

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output};

use crowdsmith::Summary;
use crowdsmith_formats::{Frame, TrajectoryReader};
use tempfile::TempDir;

/// Twelve people, who are all out within 20 s.
const ROOM: &str = r#"{
  "duration": 60,
  "floors": [{ "id": "ground", "walkable": [[[0, 0], [10, 0], [10, 6], [0, 6]]] }],
  "exits": [{ "id": "Südtor", "shape": [[9, 0], [10, 0], [10, 6], [9, 6]] }],
  "crowds": [{ "id": "guests", "count": 12, "to": "Südtor", "shape": [[0, 0], [4, 0], [4, 6], [0, 6]] }]
}"#;

/// [`ROOM`] with a wall from side to side.
fn sealed_room() -> String {
    ROOM.replace(r#""walkable""#, r#""obstacles": [[[6, -1], [6, 7]]], "walkable""#)
}

/// A working folder that holds `room.json`.
struct Desk(TempDir);

struct Printed {
    out: String,
    err: String,
}

impl Desk {
    fn new() -> Self {
        Self::with(ROOM)
    }

    fn with(scene: impl AsRef<[u8]>) -> Self {
        let desk = Self(TempDir::new().unwrap());
        desk.write("room.json", scene);
        desk
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn files(&self, folder: &str) -> Vec<String> {
        let entries = fs::read_dir(self.path(folder)).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    fn summary(&self, folder: &str) -> Summary {
        Summary::load(self.path(folder)).unwrap()
    }

    fn frames(&self, folder: &str) -> Vec<Frame> {
        TrajectoryReader::open(self.path(folder)).unwrap().frames().map(Result::unwrap).collect()
    }

    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_crowdsmith"));
        command.args(line.split_whitespace()).current_dir(&self.0);
        command
    }

    #[track_caller]
    fn ends_with(&self, status: i32, line: &str) -> Printed {
        Printed::of(self.command(line).output().unwrap(), status)
    }

    #[track_caller]
    fn succeeds(&self, line: &str) -> Printed {
        self.ends_with(0, line)
    }

    /// The message.
    #[track_caller]
    fn refuses(&self, line: &str) -> String {
        self.ends_with(2, line).err
    }
}

impl Printed {
    #[track_caller]
    fn of(output: Output, status: i32) -> Self {
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert_eq!(output.status.code(), Some(status), "{out}{err}");
        Self { out, err }
    }
}

#[track_caller]
fn assert_says(text: &str, phrases: &[&str]) {
    for phrase in phrases {
        assert!(text.contains(phrase), "{phrase:?} is not in:\n{text}");
    }
}

#[test]
fn every_command_has_help_with_examples() {
    let desk = Desk::new();
    let help = desk.succeeds("--help").out;
    let listed =
        help.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let names =
        listed.filter(|line| !line.starts_with("   ")).filter_map(|line| line.split_whitespace().next());
    let names: Vec<_> = names.filter(|name| *name != "help").collect();
    assert!(names.contains(&"run"), "{help}");
    for name in names {
        assert_says(
            &desk.succeeds(&format!("{name} --help")).out,
            &["Examples:", &format!("  crowdsmith {name}")],
        );
    }
    assert_says(&desk.refuses(""), &["Usage"]);
}

#[test]
fn the_schema_is_the_one_in_the_manual() {
    assert_eq!(Desk::new().succeeds("schema").out, include_str!("../../../../docs/scene.schema.json"));
}
