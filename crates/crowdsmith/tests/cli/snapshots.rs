use super::*;

#[test]
fn a_resumed_run_ends_as_the_unbroken_one() {
    let desk = Desk::new();
    let printed = desk.succeeds("run room.json --fps 3 --snapshot-at 5.5 --snapshot-at 0 --snapshot-at 50");
    assert_says(&printed.out, &["Saved 2 snapshots", "at-5.5s.snapshot"]);
    assert_says(&printed.err, &["no snapshot at 50.0 s"]);
    desk.succeeds("run out/at-5.5s.snapshot --fps 3 --out rest --threads 1");
    assert_eq!(desk.read("rest/summary.json"), desk.read("out/summary.json"));
    assert_eq!(desk.read("rest/scene.json"), desk.read("out/scene.json"));
    let frames = desk.frames("rest");
    assert!(frames[..17].iter().all(|frame| frame.samples.is_empty()));
    assert_eq!(frames[17..], desk.frames("out")[17..]);

    let (whole, rest) = (desk.read("out/agents.csv"), desk.read("rest/agents.csv"));
    let rows = rest.split_once('\n').unwrap().1;
    assert!((1..12).contains(&rows.lines().count()) && whole.ends_with(rows), "{rest}");
    desk.succeeds("render rest --out rest.png");
}

#[test]
fn a_run_is_extended_in_the_folder_of_its_snapshot() {
    let desk = Desk::new();
    desk.succeeds("run room.json --duration 6 --out whole");
    desk.succeeds("run room.json --duration 2 --snapshot-at 2");
    let snapshot = || fs::read(desk.path("out/at-2.0s.snapshot")).unwrap();
    let before = snapshot();
    desk.succeeds("run out/at-2.0s.snapshot --duration 6 --snapshot-at 2");
    assert!(snapshot() == before);
    assert_eq!(desk.summary("out"), desk.summary("whole"));
    assert_eq!(desk.read("out/scene.json"), desk.read("whole/scene.json"));
}

#[test]
fn bad_snapshots_and_flags_are_refused() {
    let desk = Desk::new();
    desk.succeeds("run room.json --duration 2 --snapshot-at 2");
    desk.write("cut.snapshot", &fs::read(desk.path("out/at-2.0s.snapshot")).unwrap()[..100]);
    desk.write("scene.snapshot", ROOM);
    for (line, phrase) in [
        ("run cut.snapshot", "cut.snapshot: the snapshot is cut short"),
        ("run scene.snapshot", "not a Crowdsmith snapshot"),
        ("run none.snapshot", "cannot read none.snapshot"),
        ("run out/at-2.0s.snapshot --seed 2", "--seed"),
        ("run out/at-2.0s.snapshot --duration 1", "already at 2.0 s"),
        ("check out/at-2.0s.snapshot", "is a snapshot"),
    ] {
        assert_says(&desk.refuses(line), &[phrase]);
    }
}

#[test]
fn a_snapshot_that_cannot_be_saved_stops_the_run() {
    let desk = Desk::new();
    fs::create_dir_all(desk.path("out/at-1.0s.snapshot")).unwrap();
    assert_says(&desk.refuses("run room.json --snapshot-at 1"), &["at-1.0s.snapshot"]);
    assert_eq!(desk.summary("out").simulated_seconds, 1.0);
}
