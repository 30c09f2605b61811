//! The library as another program uses it.

use std::ops::ControlFlow;

use crowdsmith::{
    Crowd, Document, Ended, ErrorKind, Exit, Floor, NewPerson, PersonId, Point, Reason, RunOptions, Scene,
    Shape, Simulation,
};
use crowdsmith_formats::TrajectoryReader;

fn corridor() -> Scene {
    Scene::new()
        .with_floor(Floor::new("ground").with_walkable(Shape::rectangle([0.0, 0.0], [20.0, 4.0])))
        .with_exit(Exit::new("west", Shape::rectangle([0.0, 0.0], [1.0, 4.0])))
        .with_exit(Exit::new("east", Shape::rectangle([19.0, 0.0], [20.0, 4.0])))
        .with_crowd(Crowd::at("pair", [[5.0, 1.0], [5.0, 3.0]]).heading_to("east"))
}

#[test]
fn people_are_added_moved_redirected_and_removed() {
    let mut simulation = Simulation::new(corridor()).unwrap();
    let added = simulation.add_person(&NewPerson::at([3.0, 2.0])).unwrap();
    simulation.move_person(added, None, [17.0, 2.0]).unwrap();
    assert_eq!(simulation.person(added).unwrap().position(), Point::new(17.0, 2.0));
    simulation.redirect(PersonId(1), Some("west")).unwrap();
    simulation.remove_person(PersonId(2)).unwrap();

    let mut left = Vec::new();
    while simulation.ended().is_none() {
        simulation.step();
        left.extend(simulation.departures().map(|departure| (departure.id, departure.exit.to_owned())));
    }
    assert_eq!(left, [(added, "east".into()), (PersonId(1), "west".into())]);
    assert_eq!((simulation.spawned(), simulation.arrived()), (3, 2));
}

#[test]
fn a_refusal_has_a_kind_and_changes_nothing() {
    let mut simulation = Simulation::new(corridor()).unwrap();
    let (before, folder) = (simulation.state_hash(), tempfile::tempdir().unwrap());
    let errors = [
        simulation.remove_person(PersonId(9)).unwrap_err(),
        simulation.move_person(PersonId(1), None, [5.0, f64::NAN]).unwrap_err(),
        simulation.redirect(PersonId(1), Some("north")).unwrap_err(),
        simulation.run(&folder, &RunOptions::default().with_fps(f64::NAN)).unwrap_err(),
    ];
    let kinds = [ErrorKind::NotInside, ErrorKind::NotWalkable, ErrorKind::Argument, ErrorKind::Argument];
    assert_eq!(errors.each_ref().map(|error| error.kind()), kinds);
    assert_eq!(errors[2].to_string(), r#"the scene has no exit "north""#);
    assert_eq!((simulation.state_hash(), folder.path().read_dir().unwrap().count()), (before, 0));
}

#[test]
fn a_fault_has_its_place_in_a_built_scene_and_its_line_in_a_file() {
    let scene = corridor().with_crowd(Crowd::new("crush", Shape::rectangle([8.0, 0.0], [9.0, 4.0]), 5000));
    let text = scene.to_json();
    let error: Box<dyn std::error::Error + Send + Sync> = Simulation::new(scene).unwrap_err().into();
    assert!(error.to_string().starts_with(r#"crowds[1].count: crowd "crush""#), "{error}");

    let line = text.lines().position(|line| line.contains("5000")).unwrap() + 1;
    let error = Document::from_bytes("crush.json", text).unwrap().start().unwrap_err();
    assert!(error.to_string().starts_with(&format!("crush.json:{line}:")), "{error}");
    let excerpt = error.diagnostics()[0].excerpt.clone().unwrap();
    assert_eq!(&excerpt.text[excerpt.span], "5000");
}

#[test]
fn warnings_about_people_go_when_they_are_replaced() {
    let mut scene = corridor();
    scene.exits.clear();
    scene.crowds[0].to = None;
    let mut document = Document::from_bytes("shut.json", scene.to_json()).unwrap();
    assert!(document.warnings()[0].message.contains("nobody can leave"));
    document.populate(5).unwrap();
    assert!(
        matches!(document.warnings(), [only] if only.message.contains("outline")),
        "{:?}",
        document.warnings()
    );
}

#[test]
fn advancing_stops_at_the_end_and_a_clone_does_the_same() {
    let mut simulation = Simulation::new(corridor().with_duration(4.0)).unwrap();
    [-1.0, f64::NAN, 0.7].into_iter().for_each(|seconds| simulation.advance(seconds));
    assert_eq!(simulation.steps(), 7);
    let mut clone = simulation.clone();
    simulation.advance(f64::INFINITY);
    clone.advance(3.3);
    assert_eq!((simulation.time(), simulation.ended()), (4.0, Some(Ended::TimeLimit)));
    assert_eq!(clone.state_hash(), simulation.state_hash());
    assert!(simulation.reasons().map(|(_, reason)| reason).eq([Reason::Walking, Reason::Walking]));
}

#[test]
fn a_run_can_begin_late_and_be_stopped() {
    let (mut simulation, folder) = (Simulation::new(corridor()).unwrap(), tempfile::tempdir().unwrap());
    simulation.advance(0.7);
    let stop =
        |now: &Simulation| if now.time() < 2.0 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) };
    let summary = simulation.run_watched(&folder, &RunOptions::default().with_fps(4.0), stop).unwrap();
    assert_eq!((summary.ended, summary.simulated_seconds, summary.remaining), (Ended::Interrupted, 2.0, 2));
    let mut reader = TrajectoryReader::open(&folder).unwrap();
    let head_counts: Vec<_> = reader.frames().map(|frame| frame.unwrap().samples.len()).collect();
    assert_eq!(head_counts, [0, 0, 0, 2, 2, 2, 2, 2, 2]);
}
