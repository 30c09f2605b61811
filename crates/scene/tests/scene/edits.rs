use crowdsmith_scene::ElementKind as Kind;
use crowdsmith_scene::{
    Barrier, Edit, Element, Exit, Part, Point, Scene, Settings, Shares, Stop, json_schema,
};

use crate::{square, station};

fn edit(json: &str) -> Edit {
    serde_json::from_str(json).unwrap_or_else(|error| panic!("{json}: {error}"))
}

/// Makes an edit to the station, checks that it can be undone, and gives the edited scene.
#[track_caller]
fn after(edit: &Edit) -> Scene {
    let mut scene = station();
    let undo = scene.apply(edit).unwrap();
    let edited = scene.clone();
    scene.apply(&undo).unwrap();
    assert_eq!(scene.to_json(), station().to_json());
    edited
}

#[test]
fn the_manual_shows_every_edit_as_it_is_written() {
    let manual = include_str!("../../../../docs/scene.md");
    let table = manual.split("## Edits").nth(1).unwrap().split("\n## ").next().unwrap();
    let examples: Vec<_> = table
        .lines()
        .filter(|line| line.starts_with("| `{"))
        .map(|line| line.split('`').nth(1).unwrap())
        .collect();
    assert_eq!(examples.len(), 14);
    for example in examples {
        let written = serde_json::to_string(&edit(example)).unwrap();
        assert_eq!(written.replace(".0", ""), example.replace(' ', ""));
        after(&edit(example));
    }
}

#[test]
fn the_schema_lets_an_addition_have_an_index() {
    let schema: serde_json::Value = serde_json::from_str(&json_schema()).unwrap();
    let edits = &schema["$defs"]["Edit"]["properties"];
    assert_eq!([&edits["add"]["maxProperties"], &edits["replace"]["maxProperties"]], [2, 1]);
}

#[test]
fn keys_come_in_any_order_and_null_clears_a_setting() {
    let added = edit(r#"{ "add": { "index": 0, "barrier": { "id": "rope", "line": [[1, 2]] } } }"#);
    assert_eq!(added, Edit::Add { element: Barrier::new("rope", [[1.0, 2.0]]).into(), index: Some(0) });
    assert_eq!(after(&added).ids(Kind::Barrier), ["rope", "fence"]);
    let set = edit(r#"{ "set": { "knowledge": null, "seed": 7 } }"#);
    assert_eq!(set, Edit::Set(Settings::new().with_knowledge(None).with_seed(7)));
    let scene = after(&set);
    assert_eq!((scene.knowledge, scene.seed, scene.duration), (None, 7, Some(7200.0)));
    for json in [
        r#"{ "add": {} }"#,
        r#"{ "remove_person": { "id": 1, "to": "east" } }"#,
        r#"{ "set": { "floors": [] } }"#,
    ] {
        assert!(serde_json::from_str::<Edit>(json).is_err(), "{json}");
    }
}

#[test]
fn a_move_shifts_every_point_and_is_undone_by_a_replacement() {
    let shift = Edit::move_by(Kind::Area, "gate 1", [0.1, 1.0]);
    let Some(Element::Area(gate)) = after(&shift).element(Kind::Area, "gate 1") else { panic!("no gate") };
    assert_eq!(gate.shape.points().next(), Some(Point::new(20.1, 5.0)));
    assert_eq!(gate.queue.unwrap().line[0], Point::new(14.1, 5.0));
    assert_eq!(station().apply(&shift), Ok(Edit::replace(station().areas[1].clone())));
}

#[test]
fn references_follow_a_new_name() {
    let renamed = |kind, id, to| after(&Edit::rename(kind, id, to));
    let scene = renamed(Kind::Exit, "east", "out");
    assert_eq!(scene.entrances[0].to, Some(Shares::from([("out", 7.0), ("north", 3.0)])));
    assert_eq!([&scene.crowds[0].to, &scene.storyboards[0].to], [&Some("out".into()); 2]);
    assert_eq!(
        renamed(Kind::Area, "gate 2", "wide").storyboards[0].via[1],
        Stop::shortest_queue(["gate 1", "wide"])
    );
    assert!(!renamed(Kind::Area, "kiosk", "shop").to_json().contains("kiosk"));
    assert_eq!(renamed(Kind::Entrance, "west", "door").storyboards[0].from, "door");
    assert_eq!(renamed(Kind::Signal, "train", "bell").areas[0].signal.as_deref(), Some("bell"));
    assert_eq!(renamed(Kind::Floor, "ground", "hall").exits[1].floor.as_deref(), Some("hall"));
    assert_eq!(renamed(Kind::Profile, "brisk", "adult").crowds[0].profile, Some([("adult", 3.0)].into()));
}

#[test]
fn a_refused_edit_says_why_and_changes_nothing() {
    let rope = || Barrier::new("rope", [[1.0, 1.0]]);
    let remove_shape = |part, index| Edit::RemoveShape { floor: None, part, index };
    for (edit, expected) in [
        (
            Edit::remove(Kind::Exit, "east"),
            r#"crowds[0].to: crowd "hall" names the exit "east", which does not exist"#,
        ),
        (Edit::remove(Kind::Barrier, "fense"), r#"there is no barrier "fense" (did you mean "fence"?)"#),
        (Edit::add(Exit::new("east", square(1.0))), r#"another exit already has the id "east""#),
        (Edit::Add { element: rope().into(), index: Some(2) }, "must be from 0 to 1, not 2"),
        (Edit::rename(Kind::Crowd, "hall", "bus"), r#"entrance "bus" has the id of a crowd"#),
        (Edit::move_by(Kind::Signal, "train", [1.0, 0.0]), "has no place on the plan"),
        (Edit::move_by(Kind::Barrier, "fence", [f64::NAN, 0.0]), "cannot be moved that far"),
        (remove_shape(Part::Walkable, 0), "has no walkable area"),
        (remove_shape(Part::Obstacle, 1), "there is no shape 1 in `floors[0].obstacles`, which has 1"),
        (Edit::add_shape(Part::Walkable, square(1e5)), "100 km across"),
        (Edit::Set(Settings::new().with_start(Some(27_000.0.into()))), "`counts[1][0]` of entrance \"bus\""),
        (Edit::batch([Edit::add(rope()), Edit::add(rope())]), "already has the id"),
        (Edit::add_person([f64::INFINITY, 0.0]), "coordinates must be"),
        (Edit::redirect(3, "west"), r#"names the exit "west""#),
    ] {
        let mut scene = station();
        let faults = scene.apply(&edit).unwrap_err();
        assert!(faults[0].to_string().contains(expected), "{}", faults[0]);
        assert_eq!(scene, station());
    }
}

#[test]
fn a_batch_is_judged_by_its_end() {
    let swap = Edit::batch([Edit::remove(Kind::Exit, "east"), Edit::add(Exit::new("east", square(2.0)))]);
    assert_eq!(after(&swap).ids(Kind::Exit), ["north", "east"]);
    let stray = Edit::add_shape(Part::Obstacle, square(1e9));
    let tidied = Edit::batch([stray, Edit::RemoveShape { floor: None, part: Part::Obstacle, index: 1 }]);
    assert_eq!(after(&tidied), station());
}

#[test]
fn edits_of_people_leave_the_scene_alone() {
    let mut scene = station();
    for edit in [Edit::add_person([3.0, 3.0]), Edit::RemovePerson { id: 9 }, Edit::redirect(9, "north")] {
        assert_eq!(scene.apply(&edit), Ok(Edit::batch([])));
    }
    assert_eq!(scene, station());
}

#[test]
fn timed_edits_are_made_at_their_time() {
    let scene = station();
    assert_eq!([12.2, 12.3, 299.0, 300.0].map(|seconds| scene.at(seconds).barriers.len()), [1, 2, 2, 1]);
    assert_eq!(scene.at(20.0).edits, scene.edits);
}
