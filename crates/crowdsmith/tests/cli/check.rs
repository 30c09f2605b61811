use crate::{Desk, ROOM, assert_says, sealed_room};

#[test]
fn a_sound_scene_passes_and_nothing_is_written() {
    let desk = Desk::new();
    let printed = desk.succeeds("check room.json");
    assert_says(&printed.out, &["room.json: 0 errors, 0 warnings", "60 m²", "12 people"]);
    assert_eq!((printed.err.as_str(), desk.files(".").len()), ("", 1));
}

#[test]
fn a_doubt_has_its_line_and_does_not_fail() {
    let printed = Desk::with(sealed_room()).succeeds("check room.json");
    assert_says(&printed.err, &["warning:", r#"crowd "guests""#, "room.json:5:"]);
    assert_says(&printed.out, &["0 errors"]);
}

#[test]
fn check_lists_every_fault_and_run_the_first_few() {
    let keys: String = (0..300).map(|number| format!("\n\"key{number}\": 1,")).collect();
    let desk = Desk::with(ROOM.replacen('{', &format!("{{{keys}"), 1));
    let printed = desk.ends_with(2, "check room.json");
    assert_says(&printed.out, &["300 errors"]);
    assert_says(&printed.err, &["room.json:2:1", r#"room.json:301:1: unknown key "key299""#]);
    assert_eq!(printed.err.matches("error:").count(), 300);

    let message = desk.refuses("run room.json");
    assert_eq!(message.matches("error:").count(), 20);
    assert_says(&message, &["and 280 more"]);
}
