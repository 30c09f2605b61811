use crowdsmith_scene::{Distribution, Document, Place, Point, Scene, json_schema, limits};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::{SAMPLE, STATION, edited, refusal};

#[test]
fn the_sample_says_what_was_written() {
    let document = Document::from_bytes("hall.json", SAMPLE).unwrap();
    let scene = &document.scene;
    assert_eq!(document.warnings, []);
    assert_eq!((scene.seed, scene.time_limit()), (1, 300.0));
    assert_eq!(scene.floors[0].walkable[0].polygons()[0].area(), 200.0);
    assert_eq!(scene.profiles[0].speed, Some(Distribution::normal(1.5, 0.2)));
    assert_eq!(scene.crowds[1].positions, [Point::new(1.0, 1.0), Point::new(1.0, 2.0)]);
    let arrival = scene.entrances[0].arrivals[0];
    assert_eq!((arrival.time, arrival.position), (0.4, Point::new(1.0, 2.0)));
    assert_eq!(
        [None, Some("ground".into()), Some("roof".into())].map(|id| scene.floor_index(&id)),
        [Some(0), Some(0), None]
    );
}

#[test]
fn other_spellings_give_the_same_scene() {
    let clean = Scene::from_json(SAMPLE).unwrap();
    for edit in [
        ("{", "// a note, with \"quotes\" and ü [\n{"),
        ("{", "// an old line ending\r{"),
        ("300,", "300 /* five * minutes */ ,"),
        ("2]] }]\n}", "2,],], }, /* , */ ], // end\n} // really"),
        ("\"duration\": 300", "\u{a0}\"duration\":\u{a0}3e2\u{a0}"),
        ("\"count\": 30", "\"count\": 30.0, \"floor\": null"),
        ("\"format\": 1,", ""),
        ("[8, 8]]", "[8, 8], [0, 0]]"),
        ("\"mean\"", "\"kind\": \"normal\", \"mean\""),
        ("\"to\": \"Südtor\"", "\"\\u0074o\": { \"S\\u00fcdtor\": 1 }"),
    ] {
        assert_eq!(Scene::from_json(&edited(&[edit])).unwrap(), clean, "{edit:?}");
    }
}

#[test]
fn comment_marks_in_text_stay_text() {
    let scene = Scene::from_json(&edited(&[("{", r#"/**/ { "name": "a // b /* \" ,] \\", "#)])).unwrap();
    assert_eq!(scene.name.unwrap(), r#"a // b /* " ,] \"#);
}

#[test]
fn one_slip_gives_one_error_that_names_it() {
    for (good, bad, expected) in [
        (
            "\"duration\"",
            "\"duraton\"",
            r#"3:3: unknown key "duraton" in the scene (did you mean "duration"?)"#,
        ),
        (
            "\"walkable\"",
            "\"Walkable\"",
            r#"4:32: unknown key "Walkable" in floor "ground" (did you mean "walkable"?)"#,
        ),
        ("\"exits\"", "\"exit\"", r#"did you mean "exits"?"#),
        (
            "\"kind\": \"grass\"",
            "\"kind\": \"grass\", \"zzz\": 1",
            r#"the keys here are "id", "floor", "kind", "shape""#,
        ),
        (
            ": 30,",
            ": -3,",
            r#"9:30: `count` of crowd "hall" must be a whole number from 0 to 10000000, not -3"#,
        ),
        (": 30,", ": 2.5,", "must be a whole number"),
        (": 30,", ": 5000000000,", "from 0 to 10000000"),
        (": 30,", ": \"30\",", "(leave out the quotes)"),
        (": 30,", ": 30, \"count\": 40,", r#"9:34: the key "count" is given twice in crowd "hall""#),
        (
            "\"grass\": 3",
            "\"grass\": 3, \"grass\": 4",
            r#""grass" is given twice in `weights` of profile "brisk""#,
        ),
        ("\"kind\": \"grass\", ", "", r#"region "lawn" needs the key "kind""#),
        ("\"id\": \"Südtor\"", "\"id\": 5", "`id` of the exit must be text"),
        ("[1, 2]]", "[1, 2, 3]]", r#"`positions[1]` of crowd "pair" must be a point [x, y], not [1, 2, 3]"#),
        ("[[1, 1], [1, 2]]", "[1, 1]", "put it in [ ]"),
        ("[\"POLYGON ((0 0, 20 0, 20 10, 0 10, 0 0))\"]", "[[0, 0], [9, 0], [9, 9]]", "put it in [ ]"),
        (
            "20 10, 0 10",
            "20 ten, 0 10",
            r#"the WKT is broken at character 25: expected a number, found "ten""#,
        ),
        (", \"sd\": 0.2", "", r#"a distribution needs "mean" and "sd""#),
        (
            "\"mean\"",
            "\"kind\": \"beta\", \"mean\"",
            r#"one of "uniform", "normal", "log_normal", not "beta""#,
        ),
        ("\"format\": 1", "\"origin\": [60.2, 24.9]", "`origin` must be a place like"),
        ("\"format\": 1", "\"format\": 0", "`format` must be 1, not 0"),
        ("300", "1e999", "`duration` must be a finite number"),
        ("300", "NaN", "3:15: the JSON is broken: expected value (every number must be finite)"),
        ("300,", "300", "4:3: the JSON is broken: expected `,` or `}`"),
        ("300", "3.\u{a0}0", "3:17: the JSON is broken: invalid number"),
        ("300,", "300,,", "3:19: the JSON is broken"),
        ("300", "300,5", "write decimals with a point"),
        ("\"duration\"", "“duration”", "use straight double quotes"),
        ("\"duration\"", "/* \"duration\"", "close the comment"),
        ("\"crowds\": [", "\"crowds\": [[[", "the JSON is broken"),
        ("[[0.4, 1, 2]]", "[,]", "the JSON is broken"),
        ("]\n}", "", "it may be cut short"),
        ("{", "```json\n{", "1:1: the file starts with \"```json\""),
        (SAMPLE, " // nothing\n", "the file is empty"),
        (SAMPLE, "[null, 1]", "the file starts with"),
    ] {
        let shown = refusal(&[(good, bad)]).to_string();
        assert!(
            shown.starts_with("scene:") && shown.contains(expected) && shown.lines().count() == 1,
            "{bad}: {shown}"
        );
    }
}

#[test]
fn faults_of_spelling_type_and_meaning_are_reported_together() {
    let refusal = refusal(&[
        ("\"duration\": 300", "\"duraton\": -1"),
        ("\"sd\": 0.2", "\"sd\": true"),
        (": 30,", ": -3,"),
        ("\"to\": \"Südtor\"", "\"to\": \"Sudtor\""),
        ("\"pair\"", "\"hall\""),
    ]);
    let places: Vec<_> = refusal.faults.iter().map(|fault| fault.place.to_string()).collect();
    assert_eq!(
        places,
        ["duraton", "profiles[0].speed.sd", "crowds[0].count", "duraton", "crowds[0].to", "crowds[1].id"]
    );
}

#[test]
fn a_fault_under_a_misspelt_key_still_has_its_line() {
    let refusal = refusal(&[("\"crowds\"", "\"crouds\""), ("\"profile\": \"brisk\"", "\"profil\": \"x\"")]);
    assert!(refusal.to_string().contains("scene:9:60: crowd \"hall\" names the profile \"x\""), "{refusal}");
}

#[test]
fn a_later_format_is_refused_before_anything_else() {
    for rest in ["300", "300, \"lifts\": []", "[[["] {
        let refusal = refusal(&[("\"format\": 1", "\"format\": 99"), ("300", rest)]);
        let expected = "scene:2:13: the scene is in format 99, and this Crowdsmith reads formats up to 1 (update Crowdsmith)";
        assert_eq!(refusal.to_string(), expected);
    }
}

#[test]
fn deep_nesting_and_endless_faults_are_refused() {
    let deep = "[".repeat(200_000) + &"]".repeat(200_000);
    assert!(refusal(&[("[[1, 1], [1, 2]]", &deep)]).to_string().contains("must be a point"));
    let refusal = refusal(&[("[1, 1], ", &"[1], ".repeat(50_000))]);
    assert_eq!(refusal.faults.len(), 1001);
    assert!(refusal.to_string().ends_with("and 981 more"));
}

#[test]
fn a_file_that_is_missing_or_too_large_is_named() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("hall.json");
    assert!(Scene::load(&path).unwrap_err().to_string().contains("hall.json: the file cannot be read"));
    std::fs::write(&path, SAMPLE).unwrap();
    assert_eq!(Scene::load(&path).unwrap().crowds.len(), 2);
    std::fs::File::create(&path).unwrap().set_len(limits::FILE_SIZE + 1).unwrap();
    assert!(Scene::load(&path).unwrap_err().to_string().contains("at most 1 GiB"));
}

#[test]
fn places_are_found_with_any_line_ending() {
    for ending in ["\n", "\r\n", "\r"] {
        let text = edited(&[("\"crowds\": [", "\"crowds\": [ /* ü ] */ // {")]).replace('\n', ending);
        let document = Document::from_bytes("hall.json", text).unwrap();
        let find = |place: Place| {
            let location = document.locate(&place).unwrap();
            (&document.text[location.span], location.line, location.column)
        };
        let crowds = Place::root().key("crowds");
        assert_eq!(find(crowds.index(0).key("profile")), ("\"brisk\"", 9, 61));
        assert_eq!(find(crowds.index(1).key("positions").index(1)), ("[1, 2]", 10, 43));
        assert_eq!(find(crowds.index(1).key("count")), find(crowds.index(1)));
        assert_eq!(find(crowds), ("\"crowds\"", 8, 3));
        assert_eq!(document.locate(&Place::root()), None);
    }
}

#[test]
fn the_committed_schema_is_current() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/scene.schema.json");
    if std::env::var_os("UPDATE_SCHEMA").is_some() {
        std::fs::write(path, json_schema()).unwrap();
    }
    let committed = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    assert!(committed == json_schema(), "run UPDATE_SCHEMA=1 cargo test -p crowdsmith-scene");
}

#[test]
fn the_manual_shows_sound_scenes() {
    let manual = include_str!("../../../../docs/scene.md");
    let examples: Vec<_> =
        manual.split("```jsonc").skip(1).map(|rest| rest.split("```").next().unwrap()).collect();
    assert_eq!(examples.len(), 3);
    for example in examples {
        assert_eq!(Document::from_bytes("scene.md", example).unwrap().warnings, []);
    }
}

const SCRAPS: [&str; 20] = [
    "", "[", "]", "{", "}", ",", ":", "\"", "\\", "/", "/*", "*/", "//", "\r", "ü", "\u{a0}", "null", "-1",
    "1e999", "[]",
];

proptest! {
    #![proptest_config(ProptestConfig { cases: 3000, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn a_damaged_file_is_read_or_explained(
        sample in prop::sample::select(&[SAMPLE, STATION][..]),
        damage in prop::collection::vec((0..STATION.len(), 0..12_usize, prop::sample::select(&SCRAPS[..])), 1..4),
    ) {
        let mut text = sample.to_owned();
        for (start, length, scrap) in damage {
            let start = start % sample.len();
            text.replace_range(text.floor_char_boundary(start)..text.floor_char_boundary(start + length), scrap);
        }
        match Scene::from_json(&text) {
            Ok(scene) => prop_assert_eq!(Scene::from_json(&scene.to_json()).unwrap(), scene),
            Err(refusal) => {
                prop_assert!(refusal.faults[0].is_error());
                for fault in refusal.faults.iter().filter(|fault| fault.place != Place::root()) {
                    let location = refusal.locate(&fault.place);
                    prop_assert!(location.is_some_and(|found| refusal.text.get(found.span).is_some()), "{}", fault);
                }
            }
        }
    }
}
