use serde_json::{Value, json};

use crate::{Desk, assert_says};

fn block([left, bottom, right, top]: [f64; 4]) -> Value {
    json!([[left, bottom], [right, bottom], [right, top], [left, top]])
}

/// A hall of 40 by 20 m, with 300 people at its west end and an exit along the east.
fn hall(obstacles: &[[f64; 4]]) -> Value {
    json!({
        "floors": [{ "id": "ground", "walkable": [block([0.0, 0.0, 40.0, 20.0])],
                     "obstacles": Value::from_iter(obstacles.iter().copied().map(block)) }],
        "exits": [{ "id": "east", "shape": block([39.0, 0.0, 40.0, 20.0]) }],
        "crowds": [{ "id": "guests", "count": 300, "shape": block([0.0, 0.0, 9.0, 20.0]) }],
    })
}

/// Two gaps of 3 m, and then one of 4 m.
const SERIES: [[f64; 4]; 3] = [[12.0, 3.0, 16.0, 17.0], [26.0, 0.0, 30.0, 8.0], [26.0, 12.0, 30.0, 20.0]];
/// One door of 2 m.
const DOOR: [[f64; 4]; 2] = [[12.0, 0.0, 12.3, 9.0], [12.0, 11.0, 12.3, 20.0]];

fn study(scene: &Value, flags: &str) -> Value {
    let printed = Desk::with(scene.to_string()).succeeds(&format!("flow room.json --json {flags}"));
    serde_json::from_str(&printed.out).unwrap()
}

#[track_caller]
fn assert_near(value: &Value, expected: f64) {
    assert!((value.as_f64().unwrap() - expected).abs() < 0.05, "{value} is not {expected}");
}

fn signs<'a>(study: &'a Value, kind: &str) -> Vec<&'a Value> {
    study["signs"].as_array().unwrap().iter().filter(|sign| sign["kind"] == kind).collect()
}

#[test]
fn widening_gains_until_the_cut_moves() {
    let study = study(&hall(&SERIES), "--specific-flow 1.3");
    assert_near(&study["capacity"], 4.0);
    assert_near(&study["rate"], 5.2);
    assert_near(&study["openings"][0]["at"][1], 10.0);
    let best = &study["widenings"][0];
    assert_near(&best["by"], 2.0);
    assert_near(&best["gain"], 2.0);
    assert_eq!(best["moves_cut"], true);
    assert!(best["clearance_time"].as_f64() < study["clearance_time"].as_f64());

    let text = Desk::with(hall(&SERIES).to_string()).succeeds("flow room.json").out;
    assert_says(&text, &["Capacity: 4.00 m", "1.9 persons/(m s)", "Widen first: opening 1", "guests → east"]);
}

#[test]
fn an_opening_with_a_neck_behind_it_is_not_the_one_to_widen() {
    // The southern lane has a gap of 1 m and then one of 1.2 m. The northern has one of 2 m.
    let lanes =
        [[10.0, 9.0, 34.0, 10.0], [12.0, 1.0, 13.0, 9.0], [28.0, 1.2, 29.0, 9.0], [20.0, 12.0, 21.0, 20.0]];
    let study = study(&hall(&lanes), "");
    let [first, second] = [0, 1].map(|rank| &study["widenings"][rank]);
    assert_near(&study["openings"][first["opening"].as_u64().unwrap() as usize]["width"], 2.0);
    assert_near(&second["gain"], 0.2);
}

#[test]
fn the_clearance_time_is_near_that_of_a_run() {
    let desk = Desk::with(hall(&DOOR).to_string());
    desk.succeeds("run room.json --out out --trajectories none");
    let run = desk.summary("out").simulated_seconds;
    let estimate = study(&hall(&DOOR), "")["clearance_time"].as_f64().unwrap();
    assert!((estimate / run - 1.0).abs() < 0.15, "{estimate} s for {run} s");
}

#[test]
fn a_straight_way_has_no_turn_and_a_corner_has_one() {
    assert!(signs(&study(&hall(&[]), ""), "turn").is_empty());
    let mut corner = hall(&[[0.0, 2.0, 38.0, 20.0]]);
    corner["exits"][0]["shape"] = block([38.0, 19.0, 40.0, 20.0]);
    corner["crowds"][0] = json!({ "id": "guests", "count": 5, "shape": block([0.0, 0.0, 3.0, 2.0]) });
    let study = study(&corner, "");
    let [turn] = signs(&study, "turn")[..] else { panic!("{study}") };
    assert!(turn["at"][0].as_f64() > Some(37.0) && turn["at"][1].as_f64() < Some(3.0), "{turn}");
    assert!(turn["towards"][1].as_f64() > Some(0.8), "{turn}");
    assert_near(&turn["wall"][0], 40.0);
    assert!(signs(&study, "door").is_empty(), "{study}");
}

#[test]
fn signs_at_an_exit_point_into_it() {
    let study = study(&hall(&SERIES), "--widen 0");
    let exits = signs(&study, "exit");
    assert!(!exits.is_empty() && exits.iter().all(|sign| sign["towards"][0].as_f64() > Some(0.3)), "{study}");
}

#[test]
fn no_door_of_the_office_has_two_signs_and_its_corridor_is_not_a_door() {
    let study: Value = serde_json::from_str(&Desk::new().succeeds("flow example:office --json").out).unwrap();
    let places = signs(&study, "door").into_iter().map(|sign| [0, 1].map(|axis| sign["at"][axis].as_f64()));
    let places: Vec<_> = places.map(|place| place.map(Option::unwrap)).collect();
    assert!(places.len() >= 4, "{places:?}");
    for (index, [x, y]) in places.iter().enumerate() {
        assert!(!(7.3..8.9).contains(y), "{places:?}");
        assert!(places[..index].iter().all(|other| (other[0] - x).hypot(other[1] - y) > 1.0), "{places:?}");
    }
}

#[test]
fn the_slivers_of_routes_along_the_towers_side_walls_get_no_signs() {
    let study: Value = serde_json::from_str(&Desk::new().succeeds("flow example:tower --json").out).unwrap();
    let is_behind_the_stairs = |sign: &Value| {
        let [x, y] = [0, 1].map(|axis| sign["at"][axis].as_f64().unwrap());
        !(6.5..43.5).contains(&x) && y < 15.0
    };
    assert!(!study["signs"].as_array().unwrap().iter().any(is_behind_the_stairs));
}

#[test]
fn a_door_has_a_sign_and_smoke_needs_more() {
    let [clear, smoky] = ["", "--sight 5"].map(|flag| study(&hall(&DOOR), flag));
    let [door] = signs(&clear, "door")[..] else { panic!("{clear}") };
    assert!((11.9..12.4).contains(&door["at"][0].as_f64().unwrap()), "{door}");
    assert!(signs(&clear, "sight_line").is_empty());
    assert_eq!(signs(&smoky, "sight_line").len(), 5, "{smoky}");
}

#[test]
fn a_crowd_that_must_divide_or_is_shut_in_is_warned_of() {
    let mut scene = hall(&[[12.0, 3.0, 40.0, 19.0]]);
    scene["exits"] = json!([{ "id": "south", "shape": block([39.0, 0.0, 40.0, 3.0]) },
                            { "id": "north", "shape": block([39.0, 19.0, 40.0, 20.0]) }]);
    assert_says(study(&scene, "")["warnings"][0].as_str().unwrap(), &["must divide", "75% to \"south\""]);

    let mut scene = hall(&DOOR);
    scene["barriers"] = json!([{ "id": "shutter", "line": [[12.1, 8], [12.1, 12]], "active": [[60, 120]] }]);
    assert_eq!(study(&scene, "")["warnings"], json!([]));
    let shut = study(&scene, "--at 90");
    assert_eq!((&shut["capacity"], &shut["clearance_time"]), (&json!(0.0), &Value::Null));
    assert_says(shut["warnings"][0].as_str().unwrap(), &["No way from \"guests\""]);
}

#[test]
fn crowds_on_the_same_ground_leave_together() {
    let mut scene = hall(&DOOR);
    let half = |id| json!({ "id": id, "count": 150, "shape": block([0.0, 0.0, 9.0, 20.0]) });
    scene["crowds"] = json!([half("hosts"), half("guests")]);
    let [halves, whole] = [scene, hall(&DOOR)].map(|scene| study(&scene, "--widen 0"));
    assert_eq!(halves, whole);
}

#[test]
fn stairs_limit_an_upper_floor() {
    let mut scene = hall(&[]);
    let upper = json!({ "id": "upper", "walkable": [block([-26.0, 0.0, -6.0, 20.0])] });
    scene["floors"].as_array_mut().unwrap().push(upper);
    scene["connections"] =
        json!([{ "id": "steps", "from": "ground", "to": "upper", "line": [[0, 5], [-6, 5]], "width": 2 }]);
    scene["crowds"][0]["floor"] = json!("upper");
    scene["crowds"][0]["shape"] = block([-26.0, 0.0, -12.0, 20.0]);
    let study = study(&scene, "");
    assert_eq!(study["openings"][0]["element"], "steps");
    assert!((0.5..2.0).contains(&study["capacity"].as_f64().unwrap()), "{study}");
    assert!(study["widenings"][0]["gain"].as_f64() > Some(0.5), "{study}");
    assert_eq!(study["routes"][0]["floors"][0], "upper");
}

#[test]
fn each_layer_changes_the_picture() {
    let desk = Desk::with(hall(&SERIES).to_string());
    let pictures = ["field", "flowlines", "graph", "routes", "cut", "signs"].map(|layer| {
        desk.succeeds(&format!("flow room.json --widen 0 --picture flow.png --show {layer}"));
        std::fs::read(desk.path("flow.png")).unwrap()
    });
    assert_eq!(std::collections::BTreeSet::from(pictures).len(), 6);
}

#[test]
fn what_cannot_be_studied_is_refused() {
    let desk = Desk::new();
    for (flags, phrase) in [
        ("--plan parade", "no flow plan \"parade\""),
        ("--profile giant", "giant"),
        ("--sight 0", "from 1 to 1000 m"),
        ("--specific-flow NaN", "from 0.1 to 10"),
        ("--picture flow.gif", "ends in .png"),
    ] {
        assert_says(&desk.refuses(&format!("flow room.json {flags}")), &[phrase]);
    }
    let mut empty = hall(&[]);
    empty["crowds"] = json!([]);
    assert_says(&Desk::with(empty.to_string()).refuses("flow room.json"), &["no crowd and no entrance"]);
}
