use serde_json::Value;

use crate::{Desk, ROOM, assert_says};

fn people_in(desk: &Desk, name: &str) -> Vec<[f64; 2]> {
    let collection: Value = serde_json::from_str(&desk.read(name)).unwrap();
    let people = collection["features"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|one| one["properties"]["layer"] == "people");
    people.map(|person| serde_json::from_value(person["geometry"]["coordinates"].clone()).unwrap()).collect()
}

#[test]
fn a_scene_its_run_and_its_snapshots_give_the_same_moment() {
    let desk = Desk::new();
    desk.succeeds("run room.json --snapshot-at 1 --snapshot-at 2 --snapshot-at 3");
    assert_says(
        &desk.succeeds("export room.json --at 2 --out a.geojson").out,
        &["12 people on 1 floor at 2.0 s"],
    );
    let expected = people_in(&desk, "a.geojson");
    assert_eq!(expected.len(), 12);
    for source in [
        "out --at 2",
        "out --at 00:00:02",
        "out/at-2.0s.snapshot",
        "out/at-1.0s.snapshot --at 2",
        "out/at-3.0s.snapshot --at 2",
    ] {
        desk.succeeds(&format!("export {source} --out b.geojson"));
        assert_eq!(people_in(&desk, "b.geojson"), expected, "{source}");
    }
}

#[test]
fn the_name_of_the_file_chooses_the_format() {
    let desk = Desk::new();
    for (flags, name, printed, written) in [
        ("", "a.SVG", "the plan of 1 floor", "<svg "),
        ("--at 1", "a.ipe", "12 people", r#"<layer name="people"/>"#),
        ("--corridor-map", "a.svg", "the plan", r#"id="corridor_map""#),
        ("--corridor-map", "a.json", "the corridor map", r#""vertices""#),
    ] {
        assert_says(&desk.succeeds(&format!("export room.json {flags} --out {name}")).out, &[printed]);
        assert_says(&desk.read(name), &[written]);
    }
    assert_says(&desk.succeeds("export room.json --at 59 --out late.svg").err, &["the run ends at"]);
}

#[test]
fn what_cannot_be_exported_is_refused_and_nothing_is_lost() {
    let desk = Desk::new();
    desk.succeeds("run room.json");
    for (line, phrase) in [
        ("room.json --out a.pdf", ".svg, .ipe"),
        ("room.json --out a.json", "corridor map"),
        ("room.json --out a.json --corridor-map --floor ground", "all floors"),
        ("room.json --out a.svg --floor attic", "attic"),
        ("out --out a.svg --at 500", "500"),
        ("room.json --out ./room.json --corridor-map", "will not write"),
        ("out --out out/scene.json --corridor-map", "will not write"),
    ] {
        assert_says(&desk.refuses(&format!("export {line}")), &[phrase]);
    }
    assert_eq!(
        (desk.files("."), desk.read("room.json")),
        (vec!["out".into(), "room.json".into()], ROOM.into())
    );
}
