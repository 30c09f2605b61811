//! Frames, overlays, people and figures.

use serde_json::{Value, json};

use crate::client::Page;
use crate::{Desk, barrier, hall};

struct Seen {
    tag: u32,
    position: [f64; 2],
    heading: u32,
    value: u32,
}

fn look(page: &mut Page, max: [f64; 2], colour_by: &str, overlays: Value) -> Vec<Seen> {
    page.ask(json!({ "type": "view", "floor": 0, "min": [-5, -5], "max": max, "colour_by": colour_by, "overlays": overlays }));
    page.frame = None;
    page.order("next_frame");
    let frame = page.frame.take().unwrap();
    let real = |at: usize| f64::from_le_bytes(frame[at..at + 8].try_into().unwrap());
    let word = |at: usize| u32::from_le_bytes(frame[at..at + 4].try_into().unwrap());
    assert_eq!(frame.len(), 40 + 8 * word(32) as usize);
    let person = |at| Seen {
        position: [
            real(8) + real(24) * f64::from(word(at) & 0xffff),
            real(16) + real(24) * f64::from(word(at) >> 16),
        ],
        tag: word(at + 4) & 0x3ffff,
        heading: word(at + 4) >> 18 & 63,
        value: word(at + 4) >> 24 & 31,
    };
    let mut people: Vec<Seen> = (40..frame.len()).step_by(8).map(person).collect();
    people.sort_by(|one, other| one.position[0].total_cmp(&other.position[0]));
    people
}

fn pair() -> Value {
    let mut scene = hall();
    scene["crowds"] =
        json!([{ "id": "near", "positions": [[2, 3]] }, { "id": "far", "positions": [[20, 7]] }]);
    scene
}

#[test]
fn a_frame_holds_the_people_in_view() {
    let (_desk, _studio, mut page) = Desk::open(&pair());
    let before = look(&mut page, [1e6, 1e6], "source", json!([]));
    assert_eq!(page.get("legend")["scale"]["names"], json!(["near", "far"]));
    for (seen, (x, y, value)) in before.iter().zip([(2.0, 3.0, 0), (20.0, 7.0, 1)]) {
        assert!((seen.position[0] - x).hypot(seen.position[1] - y) < 1e-3);
        assert_eq!(seen.value, value);
    }
    page.seek(3.0);
    let [near] = &look(&mut page, [15.0, 15.0], "speed", json!([]))[..] else { panic!("one is in view") };
    assert_eq!((near.tag, near.heading), (before[0].tag, 0));
    assert!((10..31).contains(&near.value));
    assert!(look(&mut page, [-4.0, -4.0], "density", json!(["density"])).is_empty());
}

#[test]
fn overlays_show_the_ground_the_ways_and_the_density() {
    let (_desk, _studio, mut page) = Desk::open(&pair());
    let mut drawing = |overlay: &str| {
        look(&mut page, [50.0, 50.0], "goal", json!([overlay]));
        assert_eq!(page.get("overlay")["overlay"], overlay);
        page.get("overlay")["drawing"].clone()
    };
    let length = |list: &Value| list.as_array().unwrap().len();
    assert_eq!(length(&drawing("ground")["polygons"][0][0]), 4);
    assert!(length(&drawing("mesh")["lines"]) >= 5);
    assert_eq!(length(&drawing("routes")["lines"]), 2);
    let cells = drawing("density")["values"]
        .as_array()
        .unwrap()
        .iter()
        .map(|cell| cell.as_f64().unwrap())
        .sum::<f64>();
    assert!((cells / 255.0 * 5.0 - 2.0).abs() < 0.1, "the cells add up to the two people");
}

#[test]
fn a_picked_person_is_explained_until_they_leave() {
    let mut scene = pair();
    scene["knowledge"] = json!({ "sight": 2 });
    let (_desk, _studio, mut page) = Desk::open(&scene);
    page.seek(0.1);
    page.add(barrier("fence", 30.0, 8.0));
    page.ask(json!({ "type": "pick", "at": [2.3, 3.2] }));
    let person = &page.get("person")["person"];
    assert_eq!((&person["source"], &person["goal"]), (&json!("near"), &json!("east")));
    assert_eq!(person["remarks"], json!(["Does not know of the barrier “fence”."]));
    assert_eq!(look(&mut page, [50.0, 50.0], "knowledge", json!([]))[0].value, 1);
    page.seek(1000.0);
    page.wait(|page| page.get("person")["person"].is_null());
}

#[test]
fn gauges_count_everyone_once_even_after_going_back() {
    let (_desk, _studio, mut page) = Desk::open(&hall());
    page.ask(json!({ "type": "set_gauges", "gauges": [
        { "id": "line", "kind": "flow", "floor": 0, "points": [[12, -1], [12, 5], [13, 11]] },
        { "id": "start", "kind": "density", "floor": 0, "points": [[0, 0], [5, 0], [5, 10], [0, 10]] },
    ] }));
    assert_eq!(page.get("figures")["gauges"][1]["values"], json!([0.4]));
    [9.0, 3.3, 1000.0].into_iter().for_each(|time| page.seek(time));
    let figures = page.get("figures");
    assert_eq!((&figures["gauges"][0]["count"], &figures["gauges"][1]["count"]), (&json!(20), &json!(0)));
    assert_eq!(
        (&figures["inside"][0], figures["arrived"].as_array().unwrap().last()),
        (&json!(20), Some(&json!(20)))
    );
    page.order("undo");
    assert_eq!(page.get("document")["gauges"], json!([]));
}

#[test]
fn a_second_page_sees_the_same_run_and_a_stalled_one_holds_up_nobody() {
    let (_desk, studio, mut page) = Desk::open(&hall());
    let mut stalled = Page::open(&studio);
    page.seek(2.0);
    page.add(barrier("fence", 15.0, 8.0));
    page.seek(20.0);
    assert_eq!(Page::open(&studio).barriers(), ["fence"]);
    stalled.wait(|page| page.get("clock")["time"] == 20.0);
    stalled.order("undo");
    page.wait(|page| page.barriers().is_empty());
}

#[test]
fn drawing_in_a_pause_shows_the_new_routes_and_keeps_the_colours() {
    let (_desk, _studio, mut page) = Desk::open(&pair());
    page.seek(1.0);
    look(&mut page, [50.0, 50.0], "source", json!([]));
    page.add(json!({ "entrance": { "id": "door", "rate": 1, "shape": [[0, 0], [1, 0], [1, 1], [0, 1]] } }));
    page.add(barrier("fence", 30.0, 9.0));
    look(&mut page, [50.0, 50.0], "source", json!(["routes"]));
    assert_eq!(page.get("legend")["scale"]["names"], json!(["near", "far", "door"]));
    let routes = page.get("overlay")["drawing"]["lines"].as_array().unwrap();
    let goes_round =
        |route: &&Value| route.as_array().unwrap().iter().any(|point| point[1].as_f64() >= Some(9.0));
    assert_eq!((routes.iter().filter(goes_round).count(), &page.get("clock")["time"]), (2, &json!(1.0)));
}
