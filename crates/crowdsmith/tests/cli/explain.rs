use serde_json::{Value, json};

use crate::edits::room_with;
use crate::{Desk, assert_says};

#[test]
fn somebody_who_has_not_seen_a_barrier_walks_up_to_it_and_is_then_cut_off() {
    let desk = room_with(
        r#""start": "07:00", "knowledge": { "sight": 1 },
        "barriers": [{ "id": "rope", "line": [[8, 0], [8, 6]], "active": [[0.5, 40]] }]"#,
    );
    let early = desk.succeeds("explain room.json --person 3 --time 1").out;
    assert_says(&early, &["At 1.0 s, person 3 is still on the way", "\"Südtor\"", "no barrier \"rope\""]);
    let late = desk.succeeds("explain room.json --person 3 --time 07:00:30 --json").out;
    let late: Value = serde_json::from_str(&late).unwrap();
    assert_eq!(
        [&late["time"], &late["reason"], &late["mistakes"]],
        [&json!(30.0), &json!("barrier"), &json!([])]
    );
    assert_says(&desk.refuses("explain room.json --person 3 --time 06:00"), &["before the scene's start"]);
}

#[test]
fn somebody_who_is_not_inside_is_accounted_for() {
    let desk = Desk::new();
    assert_says(&desk.refuses("explain room.json --person 3 --time 50"), &["left by \"Südtor\" at"]);
    assert_says(&desk.refuses("explain room.json --person 13 --time 1"), &["only 12 people had come in"]);
    assert_says(&desk.refuses("explain room.json --person 0 --time 1"), &["from 1"]);
    assert_says(&desk.refuses("explain room.json --person 1 --time 7:99"), &["7:99"]);
}
