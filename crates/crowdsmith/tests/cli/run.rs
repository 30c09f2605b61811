use crowdsmith::{Ended, RunOptions, Simulation};

use crate::{Desk, ROOM, assert_says, sealed_room};

#[test]
fn a_run_writes_its_files_and_says_how_it_went() {
    let desk = Desk::new();
    let printed = desk.succeeds("run room.json");
    assert_eq!(desk.files("out"), ["agents.csv", "scene.json", "summary.json", "trajectories.sqlite"]);
    assert_says(&printed.out, &["Everyone got out: 12 people", "Südtor", "real time"]);
    assert_eq!(printed.err, "", "there is no progress bar away from a terminal");

    let summary = desk.summary("out");
    assert_eq!((summary.ended, summary.spawned, summary.arrived), (Ended::EveryoneLeft, 12, 12));
    assert_eq!(
        (summary.walkable_area, summary.exits["Südtor"].last_time),
        (60.0, Some(summary.simulated_seconds))
    );
    assert_eq!(desk.read("out/agents.csv").matches(",Südtor,").count(), 12);
    assert_eq!(desk.frames("out").len() as f64, (summary.simulated_seconds * 10.0).round() + 1.0);
}

#[test]
fn the_three_formats_hold_the_same_frames() {
    let desk = Desk::new();
    let [sqlite, csv, parquet] = ["sqlite", "csv", "parquet"].map(|format| {
        desk.succeeds(&format!("run room.json --duration 3 --trajectories {format}"));
        assert_eq!(desk.files("out")[3..], [format!("trajectories.{format}")]);
        desk.frames("out")
    });
    assert_eq!((sqlite.len(), sqlite[30].samples.len()), (31, 12));
    assert!(sqlite == csv && sqlite == parquet);
    desk.succeeds("run room.json --trajectories NONE");
    assert_eq!(desk.files("out"), ["agents.csv", "scene.json", "summary.json"]);
}

#[test]
fn threads_change_nothing_and_the_seed_does() {
    let desk = Desk::new();
    let run = |flags: &str| {
        desk.succeeds(&format!("run example:town --agents 6000 --duration 2 --fps 1 {flags}"));
        (desk.summary("out"), desk.read("out/agents.csv"), desk.frames("out"))
    };
    let single = run("--threads 1");
    assert!(single == run("--threads 2") && single == run("--threads 5"));
    let reseeded = run("--seed 987");
    assert_eq!(reseeded.0.seed, 987);
    assert!(reseeded.0.state_hash != single.0.state_hash && reseeded.2[0] != single.2[0]);
}

#[test]
fn the_saved_scene_repeats_the_run_with_its_flags() {
    let desk = Desk::new();
    desk.succeeds("run room.json --seed 5 --duration 2.5 --agents 30 --out first");
    desk.succeeds("run first/scene.json --out second");
    let summary = desk.summary("first");
    assert_eq!((summary.ended, summary.simulated_seconds, summary.spawned), (Ended::TimeLimit, 2.5, 30));
    assert_eq!(summary, desk.summary("second"));
}

#[test]
fn the_library_writes_what_the_command_does() {
    let desk = Desk::new();
    desk.succeeds("run room.json");
    let mut simulation = Simulation::new(crowdsmith::load(desk.path("room.json")).unwrap()).unwrap();
    assert_eq!(simulation.run(desk.path("again"), &RunOptions::default()).unwrap(), desk.summary("out"));
    assert_eq!(desk.frames("again"), desk.frames("out"));
}

#[test]
fn people_who_cannot_leave_are_a_result() {
    let desk = Desk::with(sealed_room());
    let printed = desk.succeeds("run room.json");
    assert_says(&printed.err, &["warning:", "guests", "room.json:5:"]);
    assert_says(&printed.out, &["0 of 12 people got out", "12 walled in", "from \"guests\""]);
    let summary = desk.summary("out");
    assert_eq!((summary.ended, summary.remaining_by_reason["walled_in"]), (Ended::NobodyElseCanLeave, 12));

    let quiet = desk.succeeds("run room.json --quiet");
    assert_eq!(quiet.out + &quiet.err, "");
}

#[test]
fn a_scene_saved_on_windows_gives_the_same_run() {
    let desk = Desk::new();
    let text = format!("\u{feff}// A note\n{ROOM}").replace('\n', "\r\n");
    desk.write("ROOM.JSON", text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    desk.succeeds("run ROOM.JSON --out wide");
    desk.succeeds("run room.json");
    assert_eq!(desk.summary("wide"), desk.summary("out"));
}

#[test]
fn a_run_never_changes_the_scene_it_was_given() {
    let desk = Desk::new();
    desk.succeeds("run room.json");
    let saved = desk.read("out/scene.json");
    desk.succeeds("run out/scene.json --out out");
    assert_says(&desk.refuses("run out/scene.json --out ./out/../out --agents 5"), &["scene being run"]);
    assert_eq!((desk.read("out/scene.json"), desk.summary("out").spawned), (saved.clone(), 12));

    let annotated = format!("// An evening's work\n{saved}");
    desk.write("out/scene.json", &annotated);
    desk.refuses("run out/scene.json");
    assert_eq!(desk.read("out/scene.json"), annotated);

    desk.write("summary.json", ROOM);
    desk.refuses("run summary.json --out .");
    assert_eq!(desk.read("summary.json"), ROOM);
}

#[test]
fn bad_input_leaves_an_earlier_run_alone() {
    let desk = Desk::new();
    desk.succeeds("run room.json");
    desk.write("full.json", ROOM.replace("12", "900000"));
    desk.refuses("run full.json");
    assert_eq!((desk.files("out").len(), desk.summary("out").arrived), (4, 12));
}

#[test]
fn many_exits_are_summed_up() {
    let exits: Vec<_> = (0..12)
        .map(|y| format!(r#"{{ "id": "e{y}", "shape": [[3, {y}], [4, {y}], [4, {y}.9], [3, {y}.9]] }}"#))
        .collect();
    let positions: Vec<_> = (0..12).map(|y| format!("[1, {y}.45]")).collect();
    let desk = Desk::with(format!(
        r#"{{ "floors": [{{ "id": "ground", "walkable": [[[0, 0], [4, 0], [4, 12], [0, 12]]] }}],
              "exits": [{}], "crowds": [{{ "id": "row", "positions": [{}] }}] }}"#,
        exits.join(","),
        positions.join(",")
    ));
    let printed = desk.succeeds("run room.json").out;
    let rest = printed.lines().find(|line| line.contains("(5 others)")).expect(&printed);
    assert_eq!(rest.split_whitespace().nth(2), Some("5"));
}
