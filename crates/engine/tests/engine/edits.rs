//! Changing the scene while it runs, undoing, and replaying.

use crate::common::*;
use crowdsmith_engine::{Activity, NewPerson, Reason, Simulation};
use crowdsmith_geometry::{Point, Segment};
use crowdsmith_scene::{
    Active, Area, Barrier, Crowd, Edit, ElementKind, Entrance, Exit, Floor, FlowLine, Knowledge, Part,
    Profile, Scene, Settings, TimedEdit,
};
use proptest::prelude::*;

fn crowded_hall() -> Scene {
    hall(30.0, 12.0).with_crowd(Crowd::new("crowd", rectangle(2.0, 0.0, 14.0, 12.0), 300))
}

#[test]
fn a_barrier_drawn_across_people_eases_them_to_their_own_side() {
    for width in [0.02, 0.3, 2.0] {
        let mut scene = crowded_hall();
        scene.crowds[0].delay = Some(8.0.into());
        let mut simulation = Simulation::new(scene).unwrap();
        let line = Segment::new(Point::new(8.0, 0.0), Point::new(8.0, 9.0));
        simulation.apply(&Edit::add(Barrier::new("fence", [line.from, line.to]).with_width(width))).unwrap();
        let trips = run_watching(&mut simulation, |_| {});
        cleared(&Vec::from_iter(trips.values().cloned()));
        for trip in trips.values() {
            assert!(trip.strides().all(|stride| stride.crossing_share(&line).is_none()));
            assert!(trip.strides().take(79).all(|stride| stride.length() <= 0.1001));
            let settled = trip.points[79];
            assert!(
                settled.y > 9.0 || line.distance(settled) > width / 2.0 + 0.1,
                "{settled} with width {width}"
            );
        }
    }
}

#[test]
fn people_who_are_sealed_in_stand_still_and_go_on_when_a_way_opens() {
    let mut simulation = Simulation::new(crowded_hall()).unwrap();
    advance(&mut simulation, 10);
    let undo = simulation.apply(&Edit::add(Barrier::new("gate", [[20.0, -1.0], [20.0, 13.0]]))).unwrap();
    advance(&mut simulation, 50);
    let mut reasons = simulation.reasons();
    assert!(
        simulation.people().all(|person| person.velocity().length() < 0.01
            && reasons.of(&person) == Reason::Barrier("gate".into()))
    );
    simulation.apply(&undo).unwrap();
    advance(&mut simulation, 600);
    assert_eq!(simulation.arrived(), 300);
}

#[test]
fn a_refused_edit_changes_nothing() {
    let mut simulation = Simulation::new(crowded_hall().with_entrance(Entrance::new(
        "door",
        rectangle(0.0, 0.0, 1.0, 2.0),
        1.0,
    )))
    .unwrap();
    advance(&mut simulation, 10);
    let mut untouched = simulation.clone();
    let fence = Edit::add(Barrier::new("fence", [[20.0, 0.0], [20.0, 9.0]]));
    for edit in [
        Edit::remove(ElementKind::Exit, "nowhere"),
        Edit::batch([fence.clone(), Edit::add(Crowd::new("crush", rectangle(20.0, 0.0, 21.0, 1.0), 500))]),
        Edit::batch([fence.clone(), Edit::add_person([3.0, 3.0]), Edit::redirect(9999, "east")]),
        Edit::batch([fence, Edit::add_shape(Part::Obstacle, rectangle(-1.0, -1.0, 2.0, 3.0))]),
        Edit::add_person([99.0, 0.0]),
    ] {
        assert!(simulation.apply(&edit).is_err(), "{edit:?}");
    }
    advance(&mut simulation, 50);
    advance(&mut untouched, 50);
    assert_eq!(
        (simulation.state_hash(), simulation.recording(), simulation.scene()),
        (untouched.state_hash(), untouched.recording(), untouched.scene())
    );
}

#[test]
fn an_obstacle_over_people_puts_them_beside_it() {
    let mut simulation = Simulation::new(crowded_hall()).unwrap();
    simulation.apply(&Edit::add_shape(Part::Obstacle, rectangle(6.0, 4.0, 9.0, 7.0))).unwrap();
    advance(&mut simulation, 30);
    assert_sound(&simulation);
    advance(&mut simulation, 600);
    assert_eq!(simulation.arrived(), 300);
}

#[test]
fn crowds_come_go_and_change_their_exit() {
    let mut simulation =
        Simulation::new(crowded_hall().with_exit(Exit::new("west", rectangle(0.0, 0.0, 0.5, 12.0)))).unwrap();
    let late = Crowd::new("late", rectangle(18.0, 0.0, 22.0, 12.0), 20).heading_to("east");
    simulation.apply(&Edit::add(late.clone())).unwrap();
    simulation.apply(&Edit::remove(ElementKind::Crowd, "crowd")).unwrap();
    advance(&mut simulation, 10);
    let before = Vec::from_iter(simulation.people().map(|person| person.position()));
    simulation.apply(&Edit::replace(late.heading_to("west"))).unwrap();
    simulation.apply(&Edit::rename(ElementKind::Exit, "west", "home")).unwrap();
    assert_eq!(before, Vec::from_iter(simulation.people().map(|person| person.position())));
    let trips = run_watching(&mut simulation, |_| {});
    assert!(trips.len() == 20 && trips.values().all(|trip| trip.exit() == Some("home")));
}

#[test]
fn a_changed_profile_reaches_those_who_have_it() {
    let mut simulation = Simulation::new(hall(60.0, 4.0).with_crowd(Crowd::at("one", [[1.0, 2.0]]))).unwrap();
    simulation.apply(&Edit::add(Profile::new("adult").with_speed(0.5).with_radius(0.4))).unwrap();
    advance(&mut simulation, 30);
    let person = simulation.people().next().unwrap();
    assert!((person.velocity().x - 0.5).abs() < 0.01 && (person.radius() - 0.4).abs() < 1e-3);
}

#[test]
fn a_floor_can_be_added_and_taken_back() {
    let mut simulation = Simulation::new(crowded_hall()).unwrap();
    let undo = simulation
        .apply(&Edit::add(Floor::new("roof").with_walkable(rectangle(0.0, 0.0, 5.0, 5.0))))
        .unwrap();
    let visitor = simulation.add_person(&NewPerson::at([1.0, 1.0]).with_floor("roof")).unwrap();
    advance(&mut simulation, 3);
    assert_eq!(simulation.person(visitor).unwrap().activity(), Activity::Stranded);
    assert!(simulation.apply(&undo).is_err());
    simulation.remove_person(visitor).unwrap();
    simulation.apply(&undo).unwrap();
    advance(&mut simulation, 60);
}

#[test]
fn a_timed_edit_that_cannot_be_made_is_reported_and_left_out() {
    let mut scene = crowded_hall();
    scene.edits.push(TimedEdit::new(1.0, Edit::redirect(9999, "east")));
    let mut simulation = Simulation::new(scene).unwrap();
    advance(&mut simulation, 11);
    assert!(simulation.refusals()[0].message.contains("person 9999 is not inside"));
}

fn point() -> impl Strategy<Value = Point> {
    (0.0..30.0, 0.0..30.0).prop_map(Point::from)
}

/// Few ids, so that edits often meet each other's elements. Many are refused, which is part of the test.
fn edit() -> impl Strategy<Value = Edit> {
    let id = || (0..3_u8).prop_map(|number| number.to_string());
    let line = || prop::collection::vec(point(), 2..5);
    let square = || {
        (point(), 1.0..4.0)
            .prop_map(|(at, side): (Point, f64)| rectangle(at.x, at.y, at.x + side, at.y + side))
    };
    let kinds = [
        ElementKind::Barrier,
        ElementKind::FlowLine,
        ElementKind::Exit,
        ElementKind::Area,
        ElementKind::Entrance,
    ];
    let kind = || prop::sample::select(kinds.to_vec());
    prop_oneof![
        3 => (id(), line(), 0.01..1.0).prop_map(|(id, line, width)| Edit::add(Barrier::new(id, line).with_width(width))),
        1 => (id(), line(), 0.0..3.0).prop_map(|(id, line, from): (_, _, f64)| Edit::replace(Barrier::new(id, line).with_active(Active::between(from, from + 1.0)))),
        1 => (id(), line()).prop_map(|(id, line)| Edit::add(FlowLine::new(id, line))),
        1 => (id(), square()).prop_map(|(id, shape)| Edit::add(Exit::new(id, shape))),
        1 => (id(), square()).prop_map(|(id, shape)| Edit::add(Area::new(id, shape).with_share(30.0).with_dwell(1.0))),
        1 => (id(), square()).prop_map(|(id, shape)| Edit::add(Entrance::new(id, shape, 3.0))),
        1 => square().prop_map(|shape| Edit::add_shape(Part::Obstacle, shape)),
        2 => (kind(), id(), point()).prop_map(|(kind, id, by)| Edit::move_by(kind, id, by / 10.0)),
        2 => (kind(), id()).prop_map(|(kind, id)| Edit::remove(kind, id)),
        1 => (kind(), id(), id()).prop_map(|(kind, id, to)| Edit::rename(kind, id, to)),
    ]
}

fn yard(obstacles: Vec<crowdsmith_scene::Shape>) -> Scene {
    let floor = Floor::new("ground").with_walkable(rectangle(-4.0, -4.0, 36.0, 34.0));
    with_obstacles(Scene::new().with_floor(floor), obstacles)
        .with_exit(Exit::new("gate", rectangle(35.0, 10.0, 36.0, 14.0)))
        .with_profile(Profile::new("adult").with_avoids_jams(false))
        .with_crowd(Crowd::new("all", rectangle(0.0, 0.0, 30.0, 30.0), 40))
}

/// The length of the way from each point for someone who is put there.
fn route_lengths(mut simulation: Simulation, points: &[Point]) -> Vec<Option<f64>> {
    let people: Vec<_> =
        points.iter().map(|&point| simulation.add_person(&NewPerson::at(point)).ok()).collect();
    people.iter().flatten().for_each(|&person| simulation.redirect(person, None).unwrap());
    advance(&mut simulation, 5);
    let length = |(&point, person): (&Point, &Option<_>)| {
        simulation.move_person((*person)?, None, point).ok()?;
        Some(
            simulation
                .person((*person)?)?
                .route()
                .windows(2)
                .map(|pair| pair[0].distance(pair[1]))
                .sum::<f64>(),
        )
    };
    points.iter().zip(&people).map(length).collect()
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn edits_give_the_routes_of_a_fresh_build_and_undo_to_the_first_scene(
        obstacles in obstacles(20), edits in prop::collection::vec(edit(), 1..25), points in prop::collection::vec(point(), 12),
    ) {
        let scene = yard(obstacles);
        let mut simulation = Simulation::new(scene.clone()).unwrap();
        let mut undos = Vec::new();
        for edit in &edits {
            undos.extend(simulation.apply(edit));
            advance(&mut simulation, 2);
        }
        advance(&mut simulation, 45);
        let mut now = Scene::clone(simulation.scene());
        now.crowds.clear();
        // Every timed barrier has come and gone by now.
        now.barriers.iter_mut().filter(|barrier| barrier.active.is_some()).for_each(|barrier| barrier.active = Some(Active::never()));
        // Ways cross a flow line's border at corners of the mesh, and a map that no edit outdated keeps its older mesh.
        let tolerance = if now.flow_lines.is_empty() { 1e-3 } else { 1.5 };
        let fresh = route_lengths(Simulation::new(now).unwrap(), &points);
        for (edited, fresh) in route_lengths(simulation.clone(), &points).into_iter().zip(fresh) {
            // Somebody may have walked into an exit while the routes were built.
            prop_assert!(edited.zip(fresh).is_none_or(|(edited, fresh)| (edited - fresh).abs() < tolerance), "{edited:?} against {fresh:?}");
        }
        for undo in undos.iter().rev() {
            prop_assert!(simulation.apply(undo).is_ok());
        }
        prop_assert_eq!(&**simulation.scene(), &scene);
    }

    #[test]
    fn a_recording_replays_the_run_bit_for_bit(obstacles in obstacles(20), edits in prop::collection::vec((edit(), 0..12_u32), 1..25), is_news_slow: bool) {
        let mut live = Simulation::new(yard(obstacles)).unwrap();
        let knowledge = Knowledge::new().with_sight(6.0).with_word_of_mouth(2.0).with_announce_after(5.0);
        let mut settings = Settings::new();
        settings.knowledge = Some(is_news_slow.then_some(knowledge));
        live.apply(&Edit::Set(settings)).unwrap();
        for (edit, steps) in &edits {
            _ = live.apply(edit);
            _ = live.add_person(&NewPerson::at([f64::from(*steps), -2.0]));
            advance(&mut live, *steps);
        }
        let mut replay = Simulation::new(Scene::from_json(&live.recording().to_json()).unwrap()).unwrap();
        advance(&mut replay, live.steps() as u32);
        prop_assert_eq!((replay.state_hash(), replay.refusals()), (live.state_hash(), &[][..]));
    }
}

/// The run used to go on to its time limit if the stranded happened to look at their map on whole seconds.
#[test]
fn a_run_ends_once_a_barrier_has_sealed_everyone_in_for_good() {
    for from in [1.0, 1.3, 2.0] {
        let gate = Barrier::new("gate", [[25.0, -1.0], [25.0, 13.0]]).with_active(Active::since(from));
        let mut simulation = Simulation::new(crowded_hall().with_barrier(gate)).unwrap();
        run_watching(&mut simulation, |_| {});
        assert!(simulation.time() < 6.0 && simulation.people().len() == 300, "{} s", simulation.time());
    }
}
