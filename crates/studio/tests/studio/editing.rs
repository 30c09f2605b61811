//! Edits, undo and time.

use serde_json::json;

use crate::client::{Page, download};
use crate::{Desk, barrier, hall, replay};

#[test]
fn what_is_drawn_during_a_run_replays_to_the_same_hash() {
    let (desk, _studio, mut page) = Desk::open(&hall());
    page.seek(3.0);
    page.add(barrier("fence", 15.0, 8.0));
    page.seek(9.3);
    page.order("undo");
    page.seek(12.0);
    page.order("redo");
    let hash = page.hash();
    let saved = desk.read("scenes/hall.json");
    assert_eq!(
        Vec::from_iter(saved["edits"].as_array().unwrap().iter().map(|edit| edit["at"].as_f64().unwrap())),
        [3.0, 9.3, 12.0]
    );
    assert_eq!(page.get("saved")["time"], 12.0);
    assert_eq!(replay(&saved, 120), hash);
    assert_ne!(replay(&hall(), 120), hash);
}

#[test]
fn an_edit_at_time_nought_changes_the_starting_scene() {
    let (_desk, studio, mut page) = Desk::open(&hall());
    page.add(barrier("fence", 15.0, 8.0));
    let scene = download(&studio);
    assert_eq!((&scene["barriers"][0]["id"], scene.get("edits")), (&json!("fence"), None));
    page.seek(5.0);
    page.order("undo");
    assert_eq!(page.get("document")["unsaved"], false);
    assert_eq!(page.hash(), replay(&hall(), 50));
}

#[test]
fn a_gesture_is_one_step_and_a_refusal_is_none() {
    let (_desk, _studio, mut page) = Desk::open(&hall());
    page.seek(1.0);
    page.add(barrier("fence", 15.0, 8.0));
    for _ in 0..40 {
        let edit = json!({ "move": { "kind": "barrier", "id": "fence", "by": [0.25, 0] } });
        page.ask(json!({ "type": "edit", "edit": edit, "gesture": "drag", "label": "Move barrier" }));
        page.order("step");
    }
    let refused =
        page.attempt(json!({ "type": "edit", "edit": { "add": barrier("fence", 1.0, 1.0) } })).unwrap();
    assert_eq!(refused["faults"][0]["place"], "barriers[0].id");
    assert_eq!(page.get("document")["undo"], "Move barrier");
    let x = |page: &Page| page.get("scene")["scene"]["barriers"][0]["line"][0][0].as_f64();
    page.order("undo");
    assert_eq!(x(&page), Some(15.0));
    page.order("redo");
    assert_eq!(x(&page), Some(25.0));
}

#[test]
fn going_back_keeps_later_edits_and_takes_new_ones() {
    let (desk, _studio, mut page) = Desk::open(&hall());
    page.seek(8.0);
    page.add(barrier("late", 25.0, 8.0));
    page.seek(14.0);
    let first = page.hash();
    page.seek(2.5);
    assert!(page.barriers().is_empty());
    page.seek(14.0);
    assert_eq!(page.hash(), first);

    page.seek(4.0);
    page.add(barrier("early", 15.0, 8.0));
    page.seek(14.0);
    assert_eq!(page.barriers(), ["early", "late"]);
    let second = page.hash();
    assert_ne!(second, first);
    assert_eq!(replay(&desk.read("scenes/hall.json"), 140), second);

    page.seek(1.0);
    page.order("undo");
    page.seek(14.0);
    assert_eq!(page.hash(), first, "undoing an edit that lies ahead takes it off the list");
}

#[test]
fn a_later_edit_that_no_longer_fits_is_left_out_with_a_notice() {
    let (desk, _studio, mut page) = Desk::open(&hall());
    page.seek(8.0);
    page.add(barrier("fence", 25.0, 8.0));
    page.seek(4.0);
    page.add(barrier("fence", 15.0, 8.0));
    page.seek(10.0);
    assert!(page.get("notice")["message"].as_str().unwrap().contains("at 8 s was left out"));
    assert_eq!(page.hash(), replay(&desk.read("scenes/hall.json"), 100));
}

#[test]
fn a_drag_on_the_timeline_holds_from_the_start() {
    let (_desk, studio, mut page) = Desk::open(&hall());
    page.seek(12.0);
    page.add(barrier("fence", 10.0, 8.0));
    let mut timed = barrier("fence", 10.0, 8.0);
    timed["barrier"]["active"] = json!([[2, 9]]);
    page.ask(json!({ "type": "edit", "edit": { "replace": timed }, "from_start": true }));
    let mut expected = hall();
    expected["barriers"] = json!([timed["barrier"]]);
    assert_eq!(page.hash(), replay(&expected, 120));
    assert_eq!(download(&studio).get("edits"), None);
    page.order("undo");
    assert_eq!(download(&studio)["edits"][0]["at"], 12.0);
}

#[test]
fn a_restart_begins_with_what_was_drawn_and_keeps_the_timing_of_the_file() {
    let mut scene = hall();
    scene["edits"] = json!([{ "at": 2, "add": barrier("planned", 30.0, 5.0) }]);
    let (_desk, _studio, mut page) = Desk::open(&scene);
    page.seek(5.0);
    page.add(barrier("drawn", 15.0, 8.0));
    page.order("restart");
    assert_eq!((page.barriers(), &page.get("clock")["time"]), (vec!["drawn"], &json!(0.0)));
    page.seek(2.0);
    assert_eq!(page.barriers(), ["drawn", "planned"]);
    page.order("undo");
    assert_eq!(page.barriers(), ["planned"]);
}

#[test]
fn a_run_that_has_ended_goes_on_when_there_is_something_to_do() {
    let (_desk, _studio, mut page) = Desk::open(&hall());
    page.ask(json!({ "type": "set_speed", "speed": null }));
    page.order("play");
    page.wait(|page| page.get("clock")["ended"] == "everyone_left");
    page.add(json!({ "crowd": { "id": "late", "positions": [[30, 5]] } }));
    page.wait(|page| page.get("clock")["ended"] == "everyone_left" && page.get("clock")["arrived"] == 21);
    assert!(page.get("clock")["time"].as_f64() < Some(100.0));
}

#[test]
fn an_untouched_example_plays_again() {
    let (_desk, _studio, mut page) = Desk::open(&hall());
    page.ask(json!({ "type": "open", "source": { "kind": "example", "name": "hall" } }));
    page.seek(1000.0);
    assert_eq!(page.get("clock")["ended"], "everyone_left");
    page.wait(|page| page.get("clock")["inside"] == 20);
}

#[test]
fn any_sequence_of_requests_leaves_a_file_that_replays() {
    for seed in 1..=6_u64 {
        let mut state = seed;
        let mut below = |bound: u64| {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
            (state >> 33) % bound
        };
        let (desk, _studio, mut page) = Desk::open(&hall());
        for turn in 1..=100 {
            let (id, x) = (format!("fence {}", below(3)), 6.0 + below(25) as f64);
            let edits = [
                json!({ "add": barrier(&id, x, 8.0) }),
                json!({ "replace": barrier(&id, x, 6.0) }),
                json!({ "remove": { "kind": "barrier", "id": id } }),
                json!({ "add": { "crowd": { "id": id, "positions": [[x, 9]] } } }),
                json!({ "add_shape": { "part": "obstacle", "shape": [[x, 2], [x + 1.0, 2], [x, 3]] } }),
                json!({ "remove_person": { "id": below(20) } }),
            ];
            let request = match below(16) {
                0..=3 => json!({ "type": "seek", "time": below(16) as f64 / 2.0 }),
                4..=6 => json!({ "type": "undo" }),
                7 => json!({ "type": "redo" }),
                8 => json!({ "type": if below(3) == 0 { "restart" } else { "step" } }),
                _ => json!({ "type": "edit", "edit": edits[below(6) as usize], "from_start": below(4) == 0 }),
            };
            assert!(page.attempt(request).is_none_or(|refused| refused["cause"] == "invalid"));
            if turn % 10 == 0 {
                let (hash, time) = (page.hash(), page.get("saved")["time"].as_f64().unwrap());
                let replayed = replay(&desk.read("scenes/hall.json"), (10.0 * time).round() as u64);
                assert_eq!(replayed, hash, "seed {seed}, turn {turn}");
            }
        }
    }
}
