//! Barriers, flow lines, areas, storyboards and knowledge, in code and in files.

use crowdsmith_scene::{
    Active, Area, Barrier, Branch, Crowd, Document, FlowLine, Scene, Stop, Storyboard, limits,
};

use crate::{STATION, assert_error, assert_warning, replaced, room, square, station};

#[test]
fn the_station_reads_back_with_its_defaults_left_out() {
    let Document { scene, warnings, .. } = Document::from_bytes("station.json", STATION).unwrap();
    assert_eq!(warnings, []);
    assert_eq!(
        scene.flow_lines,
        [FlowLine::new("lane", [[2.0, 1.0], [18.0, 1.0]]).with_strength(4.0).with_two_way(true)]
    );
    let ways = vec![Branch::new(30.0, ["kiosk"]), Branch::new(70.0, Vec::<Stop>::new())];
    assert_eq!(scene.storyboards[0].via, [Stop::Branch(ways), Stop::shortest_queue(["gate 1", "gate 2"])]);
    let written = scene.to_json();
    assert_eq!(Scene::from_json(&written).unwrap(), scene);
    assert!(written.contains(r#"{ "barrier": { "id": "rope", "line": [[25, 0], [25, 9]] } }"#), "{written}");
    assert!(written.contains(r#""active": [["07:30", null]]"#) && written.contains(r#""active": []"#));
}

#[test]
fn one_slip_gives_one_error_that_names_it() {
    for (good, bad, expected) in [
        (r#""07:30:15""#, r#""7.30""#, r#"in `rate[1][0]` of entrance "west", "7.30" is not a clock time"#),
        ("[[10, 40]]", "[10, 40]", "each item is a window [from, until], with null for ever (put it in [ ]"),
        ("[[10, 40]]", "[[10]]", r#"`active[0]` of barrier "fence" must be a window"#),
        ("[[10, 40]]", "[[null, 40]]", "must be seconds, or a clock time"),
        ("[[10, 40]]", "[[10, true]]", "must be seconds, or a clock time"),
        ("[[10, 40]]", r#"[["10", 40]]"#, "seconds go without quotes"),
        ("60, 40]", "60, 4.5]", "`counts[0][2]` of entrance \"bus\" must be a whole number"),
        ("[10, 30, 18]", "[10, 30]", r#"of moving obstacle "cart" must be a waypoint [time, x, y]"#),
        ("\"two_way\"", "\"twoway\"", r#"in flow line "lane" (did you mean "two_way"?)"#),
        ("\"strength\": 4", "\"strength\": 0.5", "must be from 1 to 1000, not 0.5"),
        ("\"width\": 0.3", "\"width\": 0", "`width` of barrier \"fence\" must be from 0.001"),
        ("[[5, 0], [5, 4]]", "[]", "`line` of barrier \"fence\" has no points"),
        ("\"word_of_mouth\": 2", "\"word_of_mouth\": 6", "`knowledge.word_of_mouth` must be from 0 to 5 m"),
        ("\"signal\": \"train\"", "\"signal\": \"trian\"", r#"did you mean "train"?"#),
        ("\"servers\": 2", "\"servers\": 0", "`queue.servers` of area \"gate 2\" must be from 1"),
        ("\"service\": 3", "\"service\": -3", "`queue.service` of area \"gate 1\""),
        ("\"gate 1\",", "\"gate 1\", \"dwell\": 3,", r#"area "gate 1" has both "queue" and "dwell""#),
        ("\"from\": \"west\"", "\"from\": \"east\"", r#"names the entrance or crowd "east""#),
        (
            "[\"kiosk\"]",
            "[\"kiosc\"]",
            r#"names the area "kiosc", which does not exist (did you mean "kiosk"?)"#,
        ),
        ("\"gate 2\"]", "\"kiosk\"]", r#"but area "kiosk" has none"#),
        ("\"branch\"", "\"branches\"", r#"did you mean "branch"?"#),
        ("{ \"shortest_queue\"", "{ \"branch\": [], \"shortest_queue\"", "a stop is one of these"),
        ("\"add\"", "\"ad\"", r#"unknown key "ad" in `edits[0]` (did you mean "add"?)"#),
        ("{ \"barrier\"", "{ \"barier\"", r#"did you mean "barrier"?"#),
        ("\"rope\", \"line\"", "\"rope\", \"lien\"", r#"unknown key "lien" in barrier "rope""#),
        ("\"at\": 12.3, ", "", r#"`edits[0]` needs the key "at""#),
        ("\"at\": 12.3", "\"at\": 12.3, \"batch\": []", r#""add" is one key too many"#),
        ("\"kind\": \"barrier\"", "\"kind\": \"fence\"", r#"must be one of "floor", "connection""#),
        ("\"at\": 12.3", "\"at\": 301", "`edits[1].at` is 07:05, but must not be earlier than the 301 s"),
        ("\"at\": 12.3", "\"at\": \"06:00\"", "comes before the run starts"),
        (
            "\"rope\", ",
            "\"rope\", \"width\": -1, ",
            "31:64: the edit at 12.3 s cannot be made: `width` of barrier",
        ),
        (
            "\"rope\" }",
            "\"ropes\" }",
            r#"32:5: the edit at 07:05 cannot be made: there is no barrier "ropes""#,
        ),
        ("\"to\": \"north\" }", "\"to\": \"south\" }", r#"the edit names the exit "south""#),
    ] {
        let shown = Scene::from_json(&replaced(STATION, &[(good, bad)])).unwrap_err().to_string();
        assert!(shown.contains(expected) && shown.lines().count() == 1, "{bad}: {shown}");
    }
}

#[test]
fn untidy_strokes_are_legal() {
    let scribble = [[1.0, 1.0], [1.0, 1.0], [5.0, 5.0], [5.0, 1.0], [1.0, 5.0], [5.0, 1.0]];
    let scene = room()
        .with_barrier(Barrier::new("scribble", scribble))
        .with_flow_line(FlowLine::new("lane", scribble));
    assert_eq!(scene.with_barrier(Barrier::new("post", [[2.0, 2.0]])).validate(), []);
    assert_warning(room().with_flow_line(FlowLine::new("dot", [[2.0, 2.0]; 2])), "has no length");
}

#[test]
fn storyboards_take_at_most_everyone_at_a_time() {
    let scene = |storyboards: &[(f64, Active)]| {
        storyboards.iter().enumerate().fold(station(), |scene, (index, (share, active))| {
            scene.with_storyboard(
                Storyboard::new(index.to_string(), "bus").with_share(*share).with_active(active.clone()),
            )
        })
    };
    let always = |share| (share, Active::since(0.0));
    assert_eq!(scene(&[always(33.34), always(33.34), always(33.34)]).validate(), []);
    assert_eq!(scene(&[(100.0, Active::since(60.0)), (100.0, Active::between(0.0, 60.0))]).validate(), []);
    assert_error(
        scene(&[always(50.0), always(51.0)]),
        r#"storyboards[2].share: the storyboards from "bus" take 101"#,
    );
    assert_error(
        scene(&[(70.0, Active::since(59.0)), (70.0, Active::between(0.0, 60.0))]),
        "140 percent of its people at 59 s",
    );
    assert_error(scene(&[always(101.0)]), "from 0 to 100 percent");
}

#[test]
fn nesting_has_a_limit() {
    let nested = |depth| {
        let stop =
            (0..depth).fold(Stop::from("kiosk"), |inner, _| Stop::Branch(vec![Branch::new(1.0, [inner])]));
        let scene =
            room().with_crowd(Crowd::new("hall", square(5.0), 9)).with_area(Area::new("kiosk", square(2.0)));
        scene.with_storyboard(Storyboard::new("maze", "hall").with_stop(stop))
    };
    assert_eq!(Scene::from_json(&nested(limits::NESTING).to_json()).unwrap(), nested(limits::NESTING));
    assert_error(nested(limits::NESTING + 1), "more than 16 branches inside each other");

    for depth in [17, 31, 40, 64, 20_000] {
        let wrapped =
            |open: &str, inner: &str, close: &str| open.repeat(depth) + inner + &close.repeat(depth);
        let redirect = r#"{ "redirect": { "id": 0, "to": "north" } }"#;
        for (good, bad) in [
            (r#"["kiosk"]"#, wrapped(r#"[{"branch":[{"share":1,"via":"#, "[]", "}]}]")),
            (redirect, wrapped(r#"{"batch":["#, redirect, "]}")),
        ] {
            let shown = Scene::from_json(&replaced(STATION, &[(good, &bad)])).unwrap_err().to_string();
            assert!(shown.contains("more than 16") && shown.lines().count() == 1, "{depth}: {shown}");
        }
    }
}
