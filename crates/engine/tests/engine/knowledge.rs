//! Who learns of a change when.

use crate::common::*;
use crowdsmith_engine::{Reason, Simulation};
use crowdsmith_scene::{
    Active, Barrier, Crowd, Edit, ElementKind, Entrance, Exit, Floor, Knowledge, Profile, Scene,
};

/// A loop of corridor, in which a walker sets out from x = 5 at 1 m/s along the short way, y < 3.
fn ring_road(knowledge: Option<Knowledge>, fence: Active) -> Scene {
    let floor = Floor::new("ground").with_walkable(rectangle(0.0, 0.0, 70.0, 20.0));
    let mut scene = with_obstacles(Scene::new().with_floor(floor), [rectangle(3.0, 3.0, 67.0, 17.0)])
        .with_exit(Exit::new("out", rectangle(68.0, 0.0, 70.0, 3.0)))
        .with_profile(Profile::new("adult").with_speed(1.0))
        .with_crowd(Crowd::at("walker", [[5.0, 1.5]]))
        .with_barrier(Barrier::new("fence", [[50.0, 0.0], [50.0, 3.0]]).with_active(fence))
        .with_duration(400.0);
    scene.knowledge = knowledge;
    scene
}

fn turning_point(trip: &Trip) -> f64 {
    assert!(trip.end.is_some());
    trip.points
        .iter()
        .filter(|point| point.y < 3.0 && point.x < 60.0)
        .map(|point| point.x)
        .fold(0.0, f64::max)
}

#[test]
fn a_walker_turns_back_on_learning_of_a_closure() {
    let sight = Knowledge::new().with_sight(10.0);
    for (knowledge, expected) in [
        (None, 6.5),
        (Some(sight), 40.2),
        (Some(sight.with_announce_after(20.0)), 26.2),
        (Some(Knowledge::new()), 49.3),
    ] {
        let turned = turning_point(&run(ring_road(knowledge, Active::since(1.0)))[0]);
        assert!((turned - expected).abs() < 1.0, "at {turned} with {knowledge:?}");
    }
}

#[test]
fn walls_hide_a_change_that_is_within_range() {
    let mut scene = ring_road(Some(Knowledge::new().with_sight(100.0)), Active::since(1.0));
    scene.barriers[0].line = vec![[67.0, 10.0].into(), [70.0, 10.0].into()];
    scene.exits[0].shape = rectangle(67.0, 13.0, 70.0, 14.0);
    let trip = &run(scene)[0];
    assert!(trip.end.is_some() && trip.points.iter().any(|point| point.x > 65.0 && point.y < 3.0));
}

#[test]
fn an_opening_is_taken_only_by_those_who_know_of_it() {
    let seconds = |knowledge| cleared(&run(ring_road(Some(knowledge), Active::between(0.0, 1.0))));
    let unaware = seconds(Knowledge::new().with_sight(10.0));
    assert!(
        unaware > 90.0
            && seconds(Knowledge::new().with_announce_after(1.0)) < 70.0
            && seconds(Knowledge::new().with_sight(60.0)) < 70.0
    );
}

#[test]
fn a_barrier_that_is_erased_is_remembered_until_it_is_seen_to_be_gone() {
    let mut simulation =
        Simulation::new(ring_road(Some(Knowledge::new().with_sight(10.0)), Active::since(0.0))).unwrap();
    simulation.apply(&Edit::remove(ElementKind::Barrier, "fence")).unwrap();
    (0..300).for_each(|_| simulation.step());
    let why = simulation.people().next().unwrap().explain();
    assert_eq!(
        (why.reason, why.goal.as_deref(), why.mistakes[0].id.as_str(), why.mistakes[0].believed_shut),
        (Reason::Walking, Some("out"), "fence", true)
    );
    assert!(why.route.iter().any(|point| point.y > 16.0));
}

#[test]
fn those_who_turn_back_warn_those_they_meet() {
    let mean_turning_point = |knowledge| {
        let stream = Entrance::new("stream", rectangle(4.0, 0.5, 5.0, 2.5), 0.3).with_count(20);
        let trips = run(ring_road(Some(knowledge), Active::since(1.0)).with_entrance(stream));
        trips.iter().map(turning_point).sum::<f64>() / trips.len() as f64
    };
    let sight = Knowledge::new().with_sight(5.0);
    assert!(mean_turning_point(sight) > 44.0 && mean_turning_point(sight.with_word_of_mouth(3.0)) < 30.0);
}

#[test]
fn a_shut_exit_is_given_up_on_sight() {
    let mut scene = hall(60.0, 4.0)
        .with_exit(Exit::new("west", rectangle(0.0, 0.0, 1.0, 4.0)))
        .with_crowd(Crowd::at("one", [[35.0, 2.0]]));
    scene.exits[0].active = Some(Active::between(0.0, 1.0));
    scene.knowledge = Some(Knowledge::new().with_sight(8.0));
    let trip = &run(scene)[0];
    assert!(trip.exit() == Some("west") && (50.0..53.0).contains(&turning_point(trip)));
}

/// They used to stand where they heard the news, and never saw the barrier go.
#[test]
fn people_who_are_sealed_in_wait_within_sight_of_the_barrier() {
    let mut scene =
        hall(60.0, 4.0).with_crowd(Crowd::new("all", rectangle(0.0, 0.0, 30.0, 4.0), 20)).with_barrier(
            Barrier::new("gate", [[50.0, 0.0], [50.0, 4.0]]).with_active(Active::between(1.0, 90.0)),
        );
    scene.knowledge = Some(Knowledge::new().with_sight(15.0).with_word_of_mouth(5.0));
    assert!((95.0..130.0).contains(&cleared(&run(scene))));
}
