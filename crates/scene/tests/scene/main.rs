//! The scene crate through its public interface.

mod building;
mod counts;
mod directing;
mod distributions;
mod edits;
mod encodings;
mod flow_plans;
mod methods;
mod profiles;
mod random_edits;
mod reading;
mod timeline;
mod validation;
mod writing;

use crowdsmith_scene::{Exit, Floor, InvalidScene, Scene, Severity, Shape};

/// Uses every kind of element that a scene without changes has.
const SAMPLE: &str = r#"{
  "format": 1,
  "duration": 300,
  "floors": [{ "id": "ground", "walkable": ["POLYGON ((0 0, 20 0, 20 10, 0 10, 0 0))"] }],
  "regions": [{ "id": "lawn", "kind": "grass", "shape": [[0, 0], [5, 0], [5, 5]] }],
  "profiles": [{ "id": "brisk", "speed": { "mean": 1.5, "sd": 0.2 }, "weights": { "grass": 3 } }],
  "exits": [{ "id": "Südtor", "shape": [[19, 0], [20, 0], [20, 10], [19, 10]] }],
  "crowds": [
    { "id": "hall", "count": 30, "to": "Südtor", "profile": "brisk", "shape": [[0, 0], [8, 0], [8, 8]] },
    { "id": "pair", "positions": [[1, 1], [1, 2]] }
  ],
  "entrances": [{ "id": "gate", "arrivals": [[0.4, 1, 2]] }]
}"#;

/// Uses every kind of element that directs people, and timed edits.
const STATION: &str = r#"{
  "start": "07:00",
  "duration": 7200,
  "knowledge": { "sight": 10, "announce_after": 30, "word_of_mouth": 2 },
  "floors": [{ "id": "ground", "walkable": [[[0, 0], [40, 0], [40, 20], [0, 20]]], "obstacles": [[[9, 0], [9, 4]]] }],
  "regions": [{ "id": "puddle", "kind": "water", "shape": [[0, 0], [5, 0], [5, 5]], "active": [] }],
  "profiles": [{ "id": "brisk", "speed": 1.6 }, { "id": "late", "base": "brisk" }],
  "exits": [
    { "id": "east", "shape": [[39, 0], [40, 0], [40, 9]] },
    { "id": "north", "floor": "ground", "shape": [[9, 19], [9, 20], [12, 20]], "active": [["07:30", null]] }
  ],
  "crowds": [{ "id": "hall", "positions": [[1.1, 1.3]], "to": "east", "profile": { "adult": 2, "brisk": 1 } }],
  "entrances": [
    { "id": "west", "shape": [[0, 6], [2, 6], [2, 9]], "rate": [["07:00", 0], ["07:30:15", 2]], "to": { "east": 7, "north": 3 } },
    { "id": "bus", "shape": [[0, 12], [2, 12], [2, 15]], "counts": [[0, 60, 40], ["07:10", "07:11", 25]] }
  ],
  "barriers": [{ "id": "fence", "line": [[5, 0], [5, 4]], "width": 0.3, "active": [[10, 40]] }],
  "flow_lines": [{ "id": "lane", "line": [[2, 1], [18, 1]], "strength": 4, "two_way": true }],
  "areas": [
    { "id": "kiosk", "shape": [[9, 9], [12, 9], [12, 12]], "share": 20, "dwell": 10, "wander": false, "signal": "train" },
    { "id": "gate 1", "shape": [[20, 4], [21, 4], [21, 5]], "queue": { "line": [[14, 4], [19, 4]], "service": 3 } },
    { "id": "gate 2", "shape": [[20, 7], [21, 7], [21, 8]], "queue": { "line": [[14, 7], [19, 7]], "servers": 2, "service": 5 } }
  ],
  "signals": [{ "id": "train", "active": [["07:20", "07:22"]] }],
  "storyboards": [{
    "id": "commute", "from": "west", "to": "east", "share": 60,
    "via": [{ "branch": [{ "share": 30, "via": ["kiosk"] }, { "share": 70 }] }, { "shortest_queue": ["gate 1", "gate 2"] }]
  }],
  "moving_obstacles": [{ "id": "cart", "length": 3, "width": 1, "path": [[0, 30, 2], [10, 30, 18]], "repeat": true }],
  "edits": [
    { "at": 12.3, "add": { "barrier": { "id": "rope", "line": [[25, 0], [25, 9]] } } },
    { "at": "07:05", "batch": [{ "remove": { "kind": "barrier", "id": "rope" } }, { "redirect": { "id": 0, "to": "north" } }] }
  ]
}"#;

fn station() -> Scene {
    Scene::from_json(STATION).unwrap()
}

#[track_caller]
fn assert_only(severity: Severity, scene: Scene, expected: &str) {
    let faults = scene.validate();
    assert!(faults.len() == 1 && faults[0].severity == severity, "{faults:#?}");
    assert!(faults[0].to_string().contains(expected), "{}", faults[0]);
}

#[track_caller]
fn assert_error(scene: Scene, expected: &str) {
    assert_only(Severity::Error, scene, expected);
}

#[track_caller]
fn assert_warning(scene: Scene, expected: &str) {
    assert_only(Severity::Warning, scene, expected);
}

fn edited(edits: &[(&str, &str)]) -> String {
    replaced(SAMPLE, edits)
}

fn replaced(text: &str, edits: &[(&str, &str)]) -> String {
    edits.iter().fold(text.to_owned(), |text, (good, bad)| {
        assert!(text.contains(good), "the sample has no {good}");
        text.replacen(good, bad, 1)
    })
}

fn refusal(edits: &[(&str, &str)]) -> InvalidScene {
    Scene::from_json(&edited(edits)).unwrap_err()
}

fn square(side: f64) -> Shape {
    Shape::rectangle([0.0, 0.0], [side, side])
}

/// A valid scene with nobody in it.
fn room() -> Scene {
    Scene::new()
        .with_floor(Floor::new("ground").with_walkable(square(10.0)))
        .with_exit(Exit::new("east", square(1.0)))
}
