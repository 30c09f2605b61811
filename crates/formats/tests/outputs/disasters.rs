//! A full disk and a killed process. Each test starts itself again as the process that suffers.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;
use std::{env, fs, thread};

use crowdsmith_formats::{RunRecord, TrajectoryFormat, TrajectoryReader, read_agent_labels};

use crate::record::{hall, visitor};
use crate::{crowd, files_in, start};

const PEOPLE: u32 = 3001;
const FILE_VARIABLE: &str = "CROWDSMITH_TEST_FILE";

/// Runs the calling test again to write `file`, with no file allowed to exceed `bytes`.
fn victim(file: &Path, bytes: u64) -> Command {
    let mut command = Command::new("sh");
    command.args(["-c", r#"trap "" XFSZ; ulimit -f "$0"; exec "$@""#, &(bytes / 512).to_string()]);
    command.arg(env::current_exe().unwrap()).args(["--exact", thread::current().name().unwrap()]);
    command.env(FILE_VARIABLE, file).stdout(Stdio::piped());
    command
}

fn suffer(file: &Path, bytes: u64) {
    let output = victim(file, bytes).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stdout));
}

fn victims_file() -> Option<PathBuf> {
    env::var_os(FILE_VARIABLE).map(PathBuf::from)
}

fn write_until_it_fails(file: &Path) {
    let format = TrajectoryFormat::ALL.into_iter().find(|format| file.ends_with(format.file_name())).unwrap();
    let mut writer = start(file.parent().unwrap(), format, 10.0);
    let error = (0..10_000).find_map(|index| writer.write(index, crowd(index, PEOPLE)).err()).unwrap();
    assert!(!error.is_bad_input() && error.to_string().contains(format.file_name()), "{error}");
    assert_eq!(writer.finish().unwrap_err().to_string(), error.to_string());
}

/// Returns how many frames there are, all of them whole.
fn whole_frames(folder: &Path) -> u32 {
    let mut reader = TrajectoryReader::open(folder).unwrap();
    for frame in reader.frames().map(Result::unwrap) {
        assert!(frame.samples == crowd(frame.index, PEOPLE), "frame {} is torn", frame.index);
    }
    assert!(reader.frame(reader.frame_count()).unwrap().samples.is_empty());
    if TrajectoryReader::format_in(folder) == Some(TrajectoryFormat::Sqlite) {
        let database = rusqlite::Connection::open(folder.join("trajectories.sqlite")).unwrap();
        assert_eq!(database.query_row("PRAGMA integrity_check", [], |row| row.get(0)), Ok("ok".to_string()));
    }
    reader.frame_count()
}

#[test]
fn a_full_disk_leaves_whole_frames() {
    if let Some(file) = victims_file() {
        return write_until_it_fails(&file);
    }
    for format in TrajectoryFormat::ALL {
        for (bytes, least_frames) in [(200_000, 0), (8_000_000, 30)] {
            let folder = tempfile::tempdir().unwrap();
            suffer(&folder.path().join(format.file_name()), bytes);
            assert_eq!(files_in(folder.path()), [format.file_name()]);
            assert!(whole_frames(folder.path()) >= least_frames, "{format:?} kept too little");
        }
    }
}

#[test]
fn a_killed_run_leaves_whole_frames() {
    if let Some(file) = victims_file() {
        return write_until_it_fails(&file);
    }
    for (format, bytes) in [(TrajectoryFormat::Sqlite, 3_000_000), (TrajectoryFormat::Parquet, 10_000_000)] {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join(format.file_name());
        let mut run = victim(&file, 10 * bytes).spawn().unwrap();
        while fs::metadata(&file).map_or(0, |file| file.len()) < bytes && run.try_wait().unwrap().is_none() {
            thread::sleep(Duration::from_millis(3));
        }
        run.kill().unwrap();
        run.wait().unwrap();
        assert!(whole_frames(folder.path()) > 0);
    }
}

#[test]
fn a_full_disk_leaves_whole_rows_of_agents() {
    if let Some(file) = victims_file() {
        let mut record = RunRecord::create(file.parent().unwrap(), &hall()).unwrap();
        let error = (0..100_000).find_map(|id| record.left(visitor(id, "hall"), 1.0, "east").err()).unwrap();
        return assert!(error.to_string().contains("agents.csv"));
    }
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("agents.csv");
    suffer(&file, 300_000);
    assert!(fs::read_to_string(file).unwrap().ends_with(",east,,,,,7.123,\n"));
    let labels = read_agent_labels(&folder).unwrap();
    assert!(labels.len() > 5000 && labels.iter().zip(0..).all(|(labels, id)| labels.id == id));
}
