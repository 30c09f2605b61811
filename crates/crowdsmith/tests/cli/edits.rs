use crate::{Desk, ROOM, assert_says};

pub fn room_with(keys: &str) -> Desk {
    Desk::with(ROOM.replace(r#""duration""#, &format!(r#"{keys}, "duration""#)))
}

#[test]
fn an_edit_that_is_left_out_gives_a_warning() {
    let desk = room_with(r#""edits": [{ "at": 2, "remove_person": { "id": 99 } }]"#);
    assert_says(
        &desk.succeeds("run room.json").err,
        &["warning:", "room.json", "edits[0]", "at 2 s was left out"],
    );
    assert_eq!(desk.summary("out").arrived, 12);
    assert_eq!(desk.succeeds("run room.json --quiet").err, "");
}

#[test]
fn the_saved_scene_repeats_a_run_with_an_edit_at_time_zero() {
    let desk = room_with(
        r#""edits": [{ "at": 0, "add": { "barrier": { "id": "rope", "line": [[6, 0], [6, 4]] } } }]"#,
    );
    desk.succeeds("run room.json");
    desk.succeeds("run out/scene.json --out again");
    assert_eq!(desk.summary("out").state_hash, desk.summary("again").state_hash);
}

#[test]
fn scattering_people_drops_only_the_edits_of_the_scenes_own() {
    let desk = room_with(
        r#""edits": [
          { "at": 1, "batch": [
            { "move": { "kind": "crowd", "id": "guests", "by": [1, 0] } },
            { "add": { "barrier": { "id": "post", "line": [[6, 3]] } } }] },
          { "at": 2, "add": { "storyboard": { "id": "tour", "from": "guests" } } },
          { "at": 2, "remove_person": { "id": 1 } },
          { "at": 3, "remove": { "kind": "storyboard", "id": "tour" } },
          { "at": 3, "remove": { "kind": "crowd", "id": "guests" } }]"#,
    );
    assert_eq!(desk.succeeds("run room.json --agents 20").err, "");
    assert_eq!(desk.summary("out").arrived, 20);
    let scene = crowdsmith::load(desk.path("out/scene.json")).unwrap();
    assert_eq!((scene.edits.len(), scene.at(9.0).barriers.len()), (1, 1));
}

#[test]
fn the_summary_words_the_reasons_of_a_changing_world() {
    let barrier = r#""barriers": [{ "id": "rope", "line": [[6, 0], [6, 6]] }]"#;
    let area = r#""areas": [{ "id": "bar", "share": 100, "dwell": 900, "shape": [[0, 0], [5, 0], [5, 6], [0, 6]] }]"#;
    assert_says(&room_with(barrier).succeeds("run room.json").out, &["12 cut off by a barrier", "\"rope\""]);
    assert_says(&room_with(area).succeeds("run room.json").out, &["12 staying in an area"]);
}
