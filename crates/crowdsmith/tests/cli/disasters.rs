//! Signals, a full disk and a closed pipe.

use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};
use std::{fs, io, thread};

use crowdsmith::Ended;

use crate::{Desk, Printed, ROOM, assert_says};

/// People keep coming for a day.
fn endless() -> Desk {
    let entrance = r#""entrances": [{ "id": "door", "rate": 5, "shape": [[0, 0], [2, 0], [2, 6], [0, 6]] }]"#;
    Desk::with(ROOM.replace(r#""duration": 60"#, entrance))
}

/// Kills the process if a test fails.
struct Running(Child);

impl Running {
    fn start(desk: &Desk, line: &str) -> Self {
        Self(desk.command(line).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap())
    }

    fn signal(&self, name: &str) {
        let mut kill = Command::new("sh");
        assert!(
            kill.args(["-c", r#"kill -s "$0" "$1""#, name, &self.0.id().to_string()])
                .status()
                .unwrap()
                .success()
        );
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        self.0.kill().ok();
        self.0.wait().ok();
    }
}

fn wait_until(mut has_happened: impl FnMut() -> bool) {
    let deadline = Instant::now() + Duration::from_secs(120);
    while !has_happened() {
        assert!(Instant::now() < deadline, "it hangs");
        thread::sleep(Duration::from_millis(10));
    }
}

#[test]
fn a_signal_ends_the_run_with_all_its_files() {
    for (signal, format) in [("INT", "sqlite"), ("TERM", "parquet"), ("INT", "csv")] {
        let desk = endless();
        let mut run = Running::start(&desk, &format!("run room.json --trajectories {format}"));
        wait_until(|| {
            fs::metadata(desk.path(&format!("out/trajectories.{format}")))
                .is_ok_and(|file| file.len() > 100_000)
        });
        run.signal(signal);
        assert_eq!(run.0.wait().unwrap().code(), Some(1));

        let (summary, frames) = (desk.summary("out"), desk.frames("out"));
        assert_eq!((summary.ended, desk.files("out").len()), (Ended::Interrupted, 5));
        assert_eq!(desk.read("out/agents.csv").lines().count() as u64, summary.spawned + 1);
        assert_eq!(frames.len() as f64, (summary.simulated_seconds * 10.0).round() + 1.0);
        assert_eq!(frames.last().unwrap().samples.len() as u64, summary.remaining);

        let time = summary.simulated_seconds;
        desk.succeeds(&format!("run out/at-{time:.1}s.snapshot --duration {time} --out resumed"));
        assert_eq!(desk.summary("resumed").state_hash, summary.state_hash);
    }
}

#[test]
fn a_second_signal_kills_a_run_that_cannot_finish() {
    let desk = endless();
    fs::create_dir(desk.path("out")).unwrap();
    // Nobody reads the pipe once it is open, so the run blocks when it is full.
    assert!(Command::new("mkfifo").arg(desk.path("out/agents.csv")).status().unwrap().success());
    let _pipe = fs::File::options().read(true).write(true).open(desk.path("out/agents.csv")).unwrap();
    desk.write("room.json", desk.read("room.json").replace("guests", &"g".repeat(200_000)));
    let mut run = Running::start(&desk, "run room.json --trajectories none");
    wait_until(|| desk.path("out/scene.json").exists());
    wait_until(|| {
        run.signal("INT");
        run.0.try_wait().unwrap().is_some()
    });
    assert_eq!(run.0.wait().unwrap().signal(), Some(2));
}

#[test]
fn a_full_disk_gives_status_1_and_readable_files() {
    for format in ["sqlite", "csv"] {
        let desk = endless();
        let mut limited = Command::new("sh");
        limited.args(["-c", r#"ulimit -f 8000; exec "$@""#, "sh", env!("CARGO_BIN_EXE_crowdsmith")]);
        limited.args(["run", "room.json", "--trajectories", format]).current_dir(desk.path("."));
        let printed = Printed::of(limited.output().unwrap(), 1);
        assert_says(&printed.err, &["cannot write", &format!("trajectories.{format}")]);

        let summary = desk.summary("out");
        assert_eq!(summary.ended, Ended::Interrupted);
        assert_eq!(desk.read("out/agents.csv").lines().count() as u64, summary.spawned + 1);
        assert!(desk.frames("out").len() > 100, "{format}");
    }
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let desk = Desk::new();
    let closed = || io::pipe().unwrap().1;
    for (line, status) in
        [("schema", 0), ("examples", 0), ("run room.json", 0), ("--help", 0), ("check none.json", 2)]
    {
        let ended = desk.command(line).stdout(closed()).stderr(closed()).status().unwrap();
        assert_eq!(ended.code(), Some(status), "{line}");
    }
    assert_eq!(desk.summary("out").arrived, 12);
}

#[test]
#[cfg(target_os = "linux")]
fn output_that_cannot_be_written_is_a_failure() {
    let output = Desk::new().command("schema").stdout(fs::File::create("/dev/full").unwrap()).output();
    assert_says(&Printed::of(output.unwrap(), 1).err, &["standard output"]);
}
