//! Bad input gets status 2, and a message with the file, the place and the cause.

use crate::{Desk, ROOM, assert_says};

#[test]
fn a_fault_is_shown_in_its_line() {
    let cases: [(&str, &str, &[&str]); 6] = [
        (
            r#""duration""#,
            r#""duraton""#,
            &["room.json:2:3", r#" 2 |   "duraton": 60,"#, r#"mean "duration""#],
        ),
        (r#""to": "Südtor""#, r#""to": "nowhere""#, &["room.json:5:51", r#""nowhere""#]),
        ("12", "-3", &["room.json:5:41", "count", "-3"]),
        ("12", "900000", &["room.json:5:41", r#""guests""#]),
        (r#""duration": 60"#, r#""format": 99"#, &["room.json:2:", "99"]),
        (r#""crowds": ["#, r#""crowds": [[["#, &["room.json:", "JSON"]),
    ];
    for (good, bad, phrases) in cases {
        let desk = Desk::with(ROOM.replace(good, bad));
        for command in ["run", "check"] {
            assert_says(&desk.refuses(&format!("{command} room.json")), phrases);
        }
        assert_eq!(desk.files("."), ["room.json"]);
    }
}

#[test]
fn only_a_window_of_a_long_line_is_shown() {
    let padding = format!(r#""description": "{0}", "duraton": 60, "name": "{0}""#, "é".repeat(500_000));
    let message = Desk::with(ROOM.replace(r#""duration": 60"#, &padding)).refuses("run room.json");
    assert_says(&message, &["room.json:2:500022", "…ééé", r#""duraton": 60"#]);
    assert!(message.len() < 1000);
}

#[test]
fn a_long_name_is_not_broken() {
    let id = "the north-east stairs of the annexe-by-the-river, beyond the canteen";
    let desk = Desk::with(ROOM.replace("guests", id).replace("12", "900000"));
    let message = desk.refuses("run room.json");
    assert_says(message.lines().next().unwrap(), &[id]);
}

#[test]
fn users_text_cannot_steer_the_terminal() {
    let is_harmless = |text: &str| {
        !text.contains(|letter: char| letter == '\u{202e}' || letter.is_control() && letter != '\n')
    };
    let desk = Desk::with(ROOM.replace("Südtor", "S\u{202e}d"));
    assert!(is_harmless(&desk.succeeds("run room.json --out \u{1b}[2J").out));
    desk.write("bad.json", ROOM.replace(r#""duration": 60,"#, "/* \u{1b}[2J\u{7} */ \"a\\u001b\u{9b}\": 1,"));
    for line in ["run bad.json", "check \u{1b}[2J.json", "run \u{1b}[2J.wkt", "examples \u{1b}[2J"] {
        let printed = desk.ends_with(2, line);
        assert!(is_harmless(&printed.err) && is_harmless(&printed.out), "{:?}", printed.err);
        assert_says(&printed.err, &["\\u{1b}"]);
    }
}

#[test]
fn flags_are_checked_and_the_range_is_given() {
    let desk = Desk::new();
    let cases = [
        ("--fps", &["0", "-1", "NaN", "inf", "1e9", "fast"][..], "to 1000"),
        ("--duration", &["-5", "NaN", "1e99"], "from 0 to 2592000"),
        ("--threads", &["0", "-1", "1.5", "99999"], "from 1 to 1024"),
        ("--agents", &["0", "-3", "99999999999"], "from 1 to 10000000"),
        ("--seed", &["-1", "x"], "whole number"),
        ("--trajectories", &["hdf5"], "parquet"),
        ("--bbox", &["1,2,3", "-1,5,-2,6"], "WEST,SOUTH,EAST,NORTH"),
    ];
    for (flag, values, range) in cases {
        for value in values {
            assert_says(&desk.refuses(&format!("run room.json {flag} {value}")), &[flag, value, range]);
        }
    }
    assert_eq!(desk.files("."), ["room.json"]);
}

#[test]
fn the_wrong_kind_of_file_is_named() {
    let desk = Desk::new();
    desk.write("plan.dwg", "AC1032\0\0");
    desk.write("plan.wkt", "POLYGON ((0 0,\n 1 x))");
    assert_says(&desk.refuses("run missing.json"), &["missing.json", "cannot be read"]);
    assert_says(&desk.refuses("run plan.dwg"), &["plan.dwg", ".osm.pbf"]);
    assert_says(&desk.refuses("run plan.wkt --agents 5"), &["plan.wkt:2:4"]);
    assert_says(&desk.refuses("run example:citadel"), &["citadel", "corridor"]);
    assert_says(&desk.refuses("run room.json --bbox -1,5,0,6"), &["room.json", "map"]);
    assert_says(&desk.refuses("run room.json --agents 100000"), &["room.json", "do not fit"]);
    assert_says(&desk.refuses("run example:room --out room.json"), &["room.json", "folder"]);
    assert_eq!(desk.read("room.json"), ROOM);
}
