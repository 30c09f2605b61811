use std::fs;

use crowdsmith_formats::{
    Ended, Outcome, RunRecord, Summary, TrajectoryFormat, Visitor, Whereabouts, read_agent_labels,
};
use crowdsmith_scene::{Exit, Floor, Point, Scene, Shape};

use crate::{files_in, start};

const OUTCOME: Outcome = Outcome {
    ended: Ended::TimeLimit,
    simulated_seconds: 301.0 * 0.1,
    walkable_area: 200.0,
    state_hash: 0xbeef,
    not_entered: 4,
};

pub fn hall() -> Scene {
    let shape = || Shape::rectangle([0.0, 0.0], [20.0, 10.0]);
    let scene = Scene::new().with_seed(9).with_floor(Floor::new("ground").with_walkable(shape()));
    scene.with_exit(Exit::new("east", shape())).with_exit(Exit::new("unused", shape()))
}

pub fn visitor(id: u32, source: &str) -> Visitor<'_> {
    Visitor {
        id,
        source,
        profile: "adult",
        start_time: 3.0 * 0.1,
        distance: 7.123_456,
        group: (id == 2).then_some(5),
    }
}

fn inside(trapped: bool) -> Whereabouts<'static> {
    Whereabouts {
        floor: "ground",
        position: Point::new(6_672_000.123_456_78, -1e-9),
        goal: Some("east"),
        reason: if trapped { "walled_in" } else { "walking" },
        explanation: &"is in the yard",
        trapped,
    }
}

#[test]
fn the_files_tell_who_left_and_who_did_not() {
    let folder = tempfile::tempdir().unwrap();
    let mut record = RunRecord::create(&folder, &hall()).unwrap();
    record.left(visitor(2, "hall"), 12.0, "east").unwrap();
    record.left(visitor(0, "hall"), 301.0 * 0.1, "east").unwrap();
    record.remains(visitor(1, "yard"), inside(true)).unwrap();
    let summary = record.finish(OUTCOME).unwrap();

    let read = |name| fs::read_to_string(folder.path().join(name)).unwrap();
    assert_eq!(
        read("agents.csv"),
        "id,source,profile,start_time,end_time,exit,floor,x,y,reason,distance,group\n\
         2,hall,adult,0.3,12.0,east,,,,,7.123,5\n\
         0,hall,adult,0.3,30.1,east,,,,,7.123,\n\
         1,yard,adult,0.3,,,ground,6672000.123457,0.0,walled_in,7.123,\n"
    );
    let expected = serde_json::json!({
        "version": env!("CARGO_PKG_VERSION"), "seed": 9, "ended": "time_limit", "simulated_seconds": 30.1,
        "spawned": 3, "arrived": 2, "remaining": 1, "not_entered": 4, "walkable_area": 200.0,
        "state_hash": "000000000000beef",
        "metrics": {
            "collisions": 0, "travel_time": null, "longest_travel_time": null, "distance": null, "energy": null,
            "deadlock": null, "groups": null, "groups_by_size": {},
        },
        "exits": {
            "east": { "count": 2, "first_time": 12.0, "last_time": 30.1 },
            "unused": { "count": 0, "first_time": null, "last_time": null },
        },
        "remaining_by_reason": { "walled_in": 1 },
        "remaining_people": [{
            "id": 1, "source": "yard", "floor": "ground", "position": [6672000.123457, 0.0], "goal": "east",
            "reason": "walled_in", "trapped": true, "explanation": "Person 1 is in the yard.",
        }],
    });
    assert_eq!(serde_json::from_str::<serde_json::Value>(&read("summary.json")).unwrap(), expected);
    assert_eq!(Summary::load(&folder).unwrap(), summary);
    assert_eq!(read("scene.json"), hall().to_json());
}

#[test]
fn the_summary_lists_the_trapped_first_and_counts_everyone() {
    let folder = tempfile::tempdir().unwrap();
    let mut record = RunRecord::create(&folder, &hall()).unwrap();
    for id in (0..5000).map(|place| place * 7 % 5000) {
        record.remains(visitor(id, "hall"), inside(id >= 4998)).unwrap();
    }
    let summary = record.finish(OUTCOME).unwrap();
    assert!(
        summary.remaining_people.iter().map(|person| person.id).eq([4998, 4999].into_iter().chain(0..998))
    );
    assert_eq!(summary.remaining_by_reason, [("walled_in".into(), 2), ("walking".into(), 4998)].into());
    assert_eq!(read_agent_labels(&folder).unwrap().len(), 5000);
}

#[test]
fn ids_stay_text_in_a_spreadsheet_and_read_back_unchanged() {
    let cases = [
        ("0-621", "0-621"),
        ("-3", "-3"),
        ("-3-12", "-3-12"),
        ("Südtor", "Südtor"),
        ("'tis", "'tis"),
        ("=1+1", "'=1+1"),
        ("'=1", "''=1"),
        ("-A1", "'-A1"),
        ("@SUM(A1)", "'@SUM(A1)"),
        ("a;=1", "\"a;=1\""),
        ("+f(\"a\",\n1)", "\"'+f(\"\"a\"\",\n1)\""),
    ];
    for (id, cell) in cases {
        let folder = tempfile::tempdir().unwrap();
        let mut record = RunRecord::create(&folder, &hall()).unwrap();
        record.left(visitor(0, id), 1.0, id).unwrap();
        record.finish(OUTCOME).unwrap();
        let text = fs::read_to_string(folder.path().join("agents.csv")).unwrap();
        assert!(text.ends_with(&format!("\n0,{cell},adult,0.3,1.0,{cell},,,,,7.123,\n")), "{text}");
        let labels = &read_agent_labels(&folder).unwrap()[0];
        assert_eq!((&*labels.source, labels.exit.as_deref()), (id, Some(id)));
    }
}

#[test]
fn labels_are_read_after_a_spreadsheet_has_saved_them() {
    let folder = tempfile::tempdir().unwrap();
    let text =
        "\u{feff}Evening run\r\n\r\nExit; ID ;Source;Profile\r\n;5;yard;adult\r\n;;;\r\nSüd;2;hall;adult\r\n";
    let wide: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    fs::write(folder.path().join("agents.csv"), wide).unwrap();
    let labels = read_agent_labels(&folder).unwrap();
    let labels: Vec<_> = labels.iter().map(|row| (row.id, &*row.source, row.exit.as_deref())).collect();
    assert_eq!(labels, [(2, "hall", Some("Süd")), (5, "yard", None)]);

    fs::write(folder.path().join("agents.csv"), "id,source,profile,exit\n1,a,b,c\nx,a,b,c\n").unwrap();
    let error = read_agent_labels(&folder).unwrap_err().to_string();
    assert!(error.contains("agents.csv: line 3: the id \"x\""), "{error}");
}

#[test]
fn a_rerun_clears_the_earlier_results_and_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("notes.txt"), "mine").unwrap();
    RunRecord::create(&folder, &hall()).unwrap().finish(OUTCOME).unwrap();
    start(folder.path(), TrajectoryFormat::Sqlite, 10.0).finish().unwrap();
    let _record = RunRecord::create(&folder, &hall().with_seed(2)).unwrap();
    assert_eq!(files_in(folder.path()), ["agents.csv", "notes.txt", "scene.json"]);
}

#[test]
fn somebodys_own_scene_is_not_replaced() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("scene.json"), "// an evening's work").unwrap();
    assert!(RunRecord::create(&folder, &hall()).err().unwrap().is_bad_input());
    assert_eq!(files_in(folder.path()), ["scene.json"]);
    assert_eq!(fs::read(folder.path().join("scene.json")).unwrap(), b"// an evening's work");
}
