use serde_json::{Value, json};

use crate::{Desk, assert_says};

/// A wall with a gap of 1 m and one of 3 m, mud behind it, and stairs to a gallery.
const YARD: &str = r#"{
  "floors": [
    { "id": "ground", "walkable": [[[0, 0], [20, 0], [20, 20], [0, 20]]],
      "obstacles": [[[9, 0], [11, 0], [11, 4.5], [9, 4.5]], [[9, 5.5], [11, 5.5], [11, 14], [9, 14]],
                    [[9, 17], [11, 17], [11, 20], [9, 20]]] },
    { "id": "Galerie Süd", "walkable": [[[-10, 0], [-4, 0], [-4, 10], [-10, 10]]] }
  ],
  "connections": [{ "id": "steps", "from": "ground", "to": "Galerie Süd", "line": [[0, 5], [-4, 5]] }],
  "regions": [{ "id": "patch", "kind": "mud", "shape": [[12, 4], [16, 4], [16, 6], [12, 6]] }],
  "barriers": [{ "id": "gate", "line": [[10, 4], [10, 6]], "active": [[60, 120]] }],
  "profiles": [{ "id": "picky", "weights": { "mud": 10 } }]
}"#;

const ACROSS: &str = "path room.json --from 3,5 --to 17,5";

fn answers(desk: &Desk, line: &str) -> Value {
    serde_json::from_str(&desk.succeeds(&format!("{line} --json")).out).unwrap()
}

fn across(desk: &Desk, flags: &str) -> [f64; 2] {
    let answers = answers(desk, &format!("{ACROSS} {flags}"));
    ["length", "cost"].map(|key| answers[0][key].as_f64().unwrap())
}

#[test]
fn the_radius_the_time_and_the_profile_change_the_way() {
    let desk = Desk::with(YARD);
    assert_eq!(across(&desk, "--radius 0.49")[0], 14.0);
    assert!((24.0..26.0).contains(&across(&desk, "--radius 0.51")[0]));
    assert!(across(&desk, "--at 90")[0] > 23.0);
    assert_eq!(answers(&desk, &format!("{ACROSS} --radius 1.51")), json!([null]));

    let [through, round] =
        ["--planner shortest", ""].map(|flag| across(&desk, &format!("--profile picky --radius 0 {flag}")));
    assert!((through[1] - 50.0).abs() < 1e-6, "{through:?}");
    assert!((14.5..15.0).contains(&round[0]) && (round[1] - round[0]).abs() < 1e-3, "{round:?}");
    assert!(across(&desk, "--clearance 1 --side right")[0] >= 14.0);
}

#[test]
fn a_path_up_the_stairs_is_printed_and_drawn() {
    let desk = Desk::with(YARD.replace("Galerie Süd", "gallery"));
    let line = "path room.json --from 3,5 --to -8,5,gallery";
    let path = &answers(&desk, line)[0];
    assert_eq!(path["points"], json!([[3.0, 5.0], [0.0, 5.0], [-4.0, 5.0], [-8.0, 5.0]]));
    assert_eq!(path["floors"], json!(["ground", "ground", "gallery", "gallery"]));
    assert_eq!((&path["heights"], &path["via"]), (&json!([0.0, 0.0, 3.0, 3.0]), &json!(["steps"])));

    let printed = desk.succeeds(&format!("{line} --picture way.png")).out;
    assert_says(&printed, &["11.00 m at a cost of 11.00, by steps", "\"shortest\"", "3.00  gallery"]);
    assert!(std::fs::read(desk.path("way.png")).unwrap().starts_with(b"\x89PNG"));
}

#[test]
fn a_table_is_read_however_it_was_saved() {
    let (desk, line) = (Desk::with(YARD), "path room.json --queries q.csv");
    desk.write("q.csv", "from_x,from_y,to_x,to_y,to_floor\n3.5,5,-8.125,5,Galerie Süd\n10,1,3,5,\n");
    let clean = answers(&desk, line);
    assert_eq!((clean[0]["length"].as_f64(), &clean[1]), (Some(11.625), &Value::Null));
    assert_says(&desk.succeeds(line).out, &["11.62", "the start is not on walkable ground", "1 of 2"]);

    let saved = "Wege\r\n\r\nTo floor;From X (m);From Y;To X;To Y\r\ngalerie süd;3,5;5;−8,125;5\r\n;;;;\r\n;10;1;3;5\r\n";
    desk.write(
        "q.csv",
        Vec::from_iter("\u{feff}".encode_utf16().chain(saved.encode_utf16()).flat_map(u16::to_le_bytes)),
    );
    assert_eq!(answers(&desk, line), clean);
}

#[test]
fn a_table_at_fault_is_refused_with_its_line() {
    let desk = Desk::with(YARD);
    for (rows, phrases) in [
        ("1,1,2,2\n1,one,2,2", &["q.csv", "line 3", "from_y", "\"one\""][..]),
        ("1,1,2", &["line 2", "to_y", "is empty"]),
        ("1,1,2,NaN", &["line 2", "NaN"]),
        ("1,1,2,\"1,234\"", &["thousands"]),
        ("#REF!,1,2,2", &["#REF!"]),
        ("1,1,2,2,attic", &["no floor \"attic\"", "\"ground\""]),
    ] {
        desk.write("q.csv", format!("from_x,from_y,to_x,to_y,to_floor\n{rows}\n"));
        assert_says(&desk.refuses("path room.json --queries q.csv"), phrases);
    }
    desk.write("q.csv", "1,1,2,2\n");
    assert_says(&desk.refuses("path room.json --queries q.csv"), &["from_x"]);
    assert_says(&desk.refuses("path room.json --queries none.csv"), &["none.csv", "cannot be read"]);
}

#[test]
fn flags_at_fault_are_refused() {
    let desk = Desk::with(YARD);
    for (flags, phrase) in [
        ("--radius -1", "from 0 to 1000 m"),
        ("--radius nan", "from 0 to 1000 m"),
        ("--profile pikcy", "did you mean \"picky\""),
        ("--planner grid --side left", "corridor"),
        ("--epsilon 0.1", "steiner"),
        ("--planner steiner --epsilon 0", "from 0.01 to 0.5"),
        ("--picture way.gif", ".png"),
    ] {
        assert_says(&desk.refuses(&format!("{ACROSS} {flags}")), &[phrase]);
    }
    assert_says(&desk.refuses("path room.json --from 3 --to 1,1"), &["2.5,10"]);
    assert_says(&desk.refuses("path room.json"), &["--from"]);
}
