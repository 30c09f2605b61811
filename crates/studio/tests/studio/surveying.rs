//! The probe, and the overlays of the corridor map.

use serde_json::{Value, json};

use crate::building::building;
use crate::client::Page;
use crate::{Desk, barrier, hall};

fn query(number: u32, from: (usize, [f64; 2]), to: (usize, [f64; 2])) -> Value {
    let place = |(floor, at)| json!({ "floor": floor, "at": at });
    json!({ "number": number, "from": place(from), "to": place(to), "radius": 0 })
}

fn probe(page: &mut Page, query: Value) -> Value {
    page.ask(json!({ "type": "probe", "query": query }));
    page.wait(|page| page.get("probe")["number"] == query["number"]);
    page.latest.remove("probe").unwrap()
}

fn is_near(value: &Value, expected: f64) -> bool {
    value.as_f64().is_some_and(|value| (value - expected).abs() < 0.01)
}

#[test]
fn a_probe_follows_the_stairs_and_says_why_there_is_no_path() {
    let mut scene = building();
    scene["profiles"] = json!([{ "id": "wheelchair", "never_uses": ["stairs"] }, { "id": "weary", "weights": { "stairs": 3 } }]);
    let (_desk, _studio, mut page) = Desk::open(&scene);
    let mut number = 0;
    let mut answer = |key: &str, value: Value| {
        number += 1;
        let mut query = query(number, (1, [2.0, 5.0]), (0, [30.0, 5.0]));
        query[key] = value;
        probe(&mut page, query)
    };
    let path = answer("profile", json!("weary"))["path"].take();
    assert!(is_near(&path["length"], 28.0) && is_near(&path["cost"], 44.0), "{path}");
    let legs = path["legs"].as_array().unwrap();
    assert_eq!(
        Value::from_iter(legs.iter().map(|leg| leg["floors"].clone())),
        json!([[1, 1], [1, 0], [0, 0]])
    );
    assert!(is_near(&legs[1]["points"][0][2], 4.0) && is_near(&legs[2]["points"][0][2], 0.0));
    assert!(answer("planner", json!("corridor"))["path"]["length"].as_f64() > Some(27.99));
    for (key, value, cause) in [
        ("profile", json!("wheelchair"), "No way"),
        ("radius", json!(1.1), "No way"),
        ("radius", json!(-1), "radius must be"),
        ("profile", json!("ghost"), "no profile"),
        ("to", json!({ "floor": 1, "at": [30, 5] }), "B is not on walkable ground"),
        ("from", json!({ "floor": 9, "at": [2, 5] }), "A is not on walkable ground"),
    ] {
        let answer = answer(key, value);
        assert!(answer["path"].is_null() && answer["fault"].as_str().unwrap().contains(cause), "{answer}");
    }
}

#[test]
fn a_probe_is_answered_again_when_the_ground_changes() {
    let (_desk, _studio, mut page) = Desk::open(&hall());
    let straight = probe(&mut page, query(1, (0, [10.0, 2.0]), (0, [18.2, 2.0])));
    assert!(is_near(&straight["path"]["length"], 8.2));
    page.add(barrier("fence", 14.1, 5.0));
    page.wait(|page| !page.get("probe").is_null());
    assert!(is_near(&page.get("probe")["path"]["length"], 10.2), "{}", page.get("probe"));
}

#[test]
fn overlays_show_the_medial_axis_and_what_is_seen() {
    let (_desk, _studio, mut page) = Desk::open(&hall());
    let drawing = |page: &mut Page, overlay: &str| {
        page.ask(json!({
            "type": "view", "floor": 0, "min": [-5, -5], "max": [50, 50], "colour_by": "source", "overlays": [overlay],
        }));
        page.wait(|page| page.get("overlay")["overlay"] == overlay);
        page.get("overlay")["drawing"].clone()
    };
    let axis = drawing(&mut page, "medial_axis");
    let spokes: Vec<[[f64; 2]; 2]> = serde_json::from_value(axis["spokes"].clone()).unwrap();
    assert!(spokes.contains(&[[5.0, 5.0], [5.0, 0.0]]) && spokes.contains(&[[35.0, 5.0], [35.0, 10.0]]));
    assert_eq!(axis["lines"].as_array().unwrap().len(), 5);

    page.add(barrier("wall", 20.0, 10.0));
    page.ask(json!({ "type": "see_from", "at": [5, 5] }));
    let seen: Vec<Vec<Vec<[f64; 2]>>> =
        serde_json::from_value(drawing(&mut page, "visibility")["polygons"].take()).unwrap();
    let furthest = seen.concat().concat().into_iter().map(|[x, _]| x).fold(0.0, f64::max);
    assert!((furthest - 19.9).abs() < 0.002, "{furthest}");
}
