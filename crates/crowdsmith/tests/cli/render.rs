use std::fs;

use crate::{Desk, assert_says};

#[test]
fn a_run_is_drawn_as_a_moment_trails_and_an_animation() {
    let desk = Desk::new();
    desk.succeeds("run room.json");
    let draw = |name: &str, flags: &str, phrase: &str| {
        let printed = desk.succeeds(&format!("render out --out {name} --width 400 --height 300 {flags}"));
        assert_says(&printed.out, &[name, phrase, "400 × 300"]);
        fs::read(desk.path(name)).unwrap()
    };
    let moment = draw("a.png", "--time 2", "moment at 2.0 s");
    assert!(moment.starts_with(b"\x89PNG"));
    assert!(moment != draw("b.png", "--time 2 --colour-by source", "moment"));
    assert!(moment != draw("c.png", "--time 2 --view -1,-1,5,5 --floor ground", "moment"));
    assert!(moment != draw("d.png", "--trails --from 1 --until 3", "trails from 1.0 s to 3.0 s"));
    assert!(
        draw("e.gif", "--until 2 --playback-speed 2", "frames from 0.0 s to 2.0 s").starts_with(b"GIF89a")
    );
}

#[test]
fn a_scene_is_drawn_as_a_plan() {
    let desk = Desk::new();
    for source in ["room.json", "example:office"] {
        assert_says(
            &desk.succeeds(&format!("render {source} --out plan.png --width 400")).out,
            &["the plan"],
        );
    }
    assert!(fs::read(desk.path("plan.png")).unwrap().starts_with(b"\x89PNG"));
}

#[test]
fn what_cannot_be_drawn_is_refused() {
    let desk = Desk::new();
    desk.succeeds("run room.json");
    desk.succeeds("run room.json --trajectories none --out bare");
    for (line, phrase) in [
        ("out --out a.jpg", ".png"),
        ("out --out a.png --time 500", "500"),
        ("out --out a.png --floor attic", "attic"),
        ("out --out a.png --width 5", "240"),
        ("out --out a.png --view 1,2,3", "--view"),
        ("bare --out a.png", "no trajectories"),
        ("room.json --out a.gif", "run it"),
    ] {
        assert_says(&desk.refuses(&format!("render {line}")), &[phrase]);
    }
    assert_eq!(desk.files("."), ["bare", "out", "room.json"]);
}
