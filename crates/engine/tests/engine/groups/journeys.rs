//! Groups at stops, in queues, between floors, and when their way changes.

use std::collections::BTreeSet;

use super::*;

fn threes(shape: Shape, count: u32) -> Crowd {
    Crowd::new("crowd", shape, count).with_groups(3)
}

fn with_story(scene: Scene, keys: &str) -> Scene {
    let other = Scene::from_json(&format!(r#"{{ "floors": [{{ "id": "ground", "walkable": [[[0, 0], [1, 0], [1, 1]]] }}], "crowds": [{{ "id": "crowd", "positions": [[0.9, 0.1]] }}], {keys} }}"#)).unwrap();
    let mut scene = scene;
    (scene.areas, scene.storyboards) = (other.areas, other.storyboards);
    scene
}

#[test]
fn companions_share_a_story_and_stop_and_go_on_together() {
    let scene = with_story(
        hall(40.0, 20.0).with_crowd(threes(rectangle(0.0, 0.0, 8.0, 20.0), 30)),
        r#""areas": [
            { "id": "north", "shape": [[15, 12], [25, 12], [25, 20], [15, 20]], "dwell": { "min": 10, "max": 60 } },
            { "id": "south", "shape": [[15, 0], [25, 0], [25, 8], [15, 8]], "dwell": { "min": 10, "max": 60 } }],
        "storyboards": [{ "id": "visit", "from": "crowd",
            "via": [{ "branch": [{ "share": 1, "via": ["north"] }, { "share": 1, "via": ["south"] }] }] }]"#,
    );
    let (mut goals, mut spans) = (BTreeSet::new(), Vec::new());
    let groups = run_groups(scene, |simulation| {
        for group in by_group(simulation).values() {
            assert!(is_unanimous(group.iter().map(Person::goal)));
            if group.iter().all(|person| person.activity() == Activity::Dwelling) {
                goals.insert(group[0].goal().unwrap().to_owned());
                spans.push(span(group));
            }
        }
    });
    let usual = spans.iter().sum::<f64>() / spans.len() as f64;
    assert!(goals.len() == 2 && usual < 2.0, "{goals:?}, {usual} m");
    assert!(groups.iter().all(|group| straggle(group) < 2.0));
}

#[test]
fn companions_take_one_queue_and_wait_for_each_other_beyond_it() {
    let scene = with_story(
        hall(45.0, 12.0).with_crowd(threes(rectangle(0.0, 0.0, 5.0, 12.0), 12)),
        r#""areas": [
            { "id": "a", "shape": [[20, 2], [21, 2], [21, 3], [20, 3]], "queue": { "line": [[10, 2.5], [19.5, 2.5]], "service": 6 } },
            { "id": "b", "shape": [[20, 9], [21, 9], [21, 10], [20, 10]], "queue": { "line": [[10, 9.5], [19.5, 9.5]], "service": 6 } }],
        "storyboards": [{ "id": "check", "from": "crowd", "via": [{ "shortest_queue": ["a", "b"] }] }]"#,
    );
    let mut served = BTreeSet::new();
    let groups = run_groups(scene, |simulation| {
        let at_counters = simulation.people().filter(|person| person.activity() == Activity::BeingServed);
        served.extend(at_counters.map(|person| (person.group(), person.goal().unwrap().to_owned())));
    });
    assert!(served.len() == 4 && served.iter().filter(|(_, queue)| queue == "a").count() == 2, "{served:?}");
    assert!(groups.iter().all(|group| straggle(group) < 2.0));
}

fn two_floors() -> Scene {
    let upper = Floor::new("upper").with_walkable(rectangle(0.0, 0.0, 12.0, 10.0));
    hall(40.0, 10.0).with_floor(upper)
}

#[test]
fn a_group_takes_stairs_at_the_pace_of_whoever_is_slowest_on_them() {
    let scene = two_floors().with_connection(Connection::new(
        "stairs",
        ConnectionKind::Stairs,
        "upper",
        "ground",
        [[12.0, 5.0], [18.0, 5.0]],
    ));
    let members = [
        ([5.0, 4.5], at_speed(1.5).with_stairs_down(0.4)),
        ([5.0, 5.25], at_speed(1.0).with_stairs_down(0.9)),
    ];
    let mut scene = with_group(scene, &members);
    scene.crowds[0].floor = Some("upper".into());
    let group = &run_groups(scene, |_| {})[0];
    let seconds = group[1].seconds_in(&rectangle(12.0, 0.0, 18.0, 10.0));
    assert!((seconds - 45.0_f64.sqrt() / 0.4).abs() < 2.0 && straggle(group) < 1.0, "{seconds}");
}

#[test]
fn a_group_boards_a_lift_as_one_if_the_car_can_hold_it() {
    for (size, expected) in [(3, vec![3]), (6, vec![2, 4])] {
        let lift = Lift::new("lift", rectangle(9.0, 4.0, 11.5, 6.5), ["ground", "upper"]).with_capacity(4);
        let crowd = Crowd::new("crowd", rectangle(0.0, 0.0, 6.0, 10.0), if size == 3 { 12 } else { 6 });
        let mut loads = BTreeSet::new();
        let groups = run_groups(
            two_floors().with_lift(lift).with_crowd(crowd.with_groups(size).with_floor("upper")),
            |now| {
                let riders = Vec::from_iter(now.people().filter(|person| person.lift().is_some()));
                assert!(is_unanimous(riders.iter().map(Person::group)));
                loads.extend((!riders.is_empty()).then_some(riders.len()));
            },
        );
        assert_eq!(Vec::from_iter(loads), expected);
        assert!(groups.iter().all(|group| straggle(group) < 5.0), "{size}");
    }
}

#[test]
fn what_one_learns_all_know() {
    let furthest = |size: u32| {
        let fence = Barrier::new("fence", [[50.0, 0.0], [50.0, 3.0]]).with_active(Active::since(0.5));
        let scene = with_obstacles(hall(70.0, 20.0), [rectangle(3.0, 3.0, 67.0, 17.0)])
            .with_knowledge(Knowledge::new().with_sight(10.0))
            .with_barrier(fence)
            .with_crowd(Crowd::at("pair", [[10.0, 1.5], [42.0, 1.5]]).with_groups(size));
        let trips = run(scene);
        cleared(&trips);
        trips[0].points.iter().filter(|point| point.y < 3.0).map(|point| point.x).fold(0.0, f64::max)
    };
    assert!(furthest(2) < 13.0 && furthest(1) > 39.0, "{} and {}", furthest(2), furthest(1));
}

#[test]
fn companions_leave_a_jam_together() {
    let wall = [
        rectangle(12.0, 0.0, 12.3, 4.5),
        rectangle(12.0, 5.5, 12.3, 18.5),
        rectangle(12.0, 19.5, 12.3, 24.0),
    ];
    let scene =
        with_obstacles(hall(20.0, 24.0), wall).with_crowd(threes(rectangle(0.0, 0.0, 11.0, 10.0), 300));
    let is_diverted = |trip: &Trip| trip.points[trip.points.len() - 1].y > 12.0;
    let groups = run_groups(scene, |_| {});
    let diverted = groups.iter().filter(|group| group.iter().all(is_diverted)).count();
    let split = groups.iter().filter(|group| !is_unanimous(group.iter().map(is_diverted))).count();
    assert!(diverted >= 15 && split <= 3, "{diverted} diverted, and {split} split");
}

#[test]
fn companions_keep_together_on_planned_and_drawn_routes() {
    let plain = with_obstacles(hall(40.0, 20.0), [rectangle(15.0, 4.0, 20.0, 16.0)]);
    let crowd = threes(rectangle(2.0, 7.0, 8.0, 13.0), 12);
    let planned = plain
        .clone()
        .with_profile(Profile::new("adult").with_planner(Planner::Shortest))
        .with_crowd(crowd.clone());
    let tour = Route::new("tour", [[10.0, 10.0], [10.0, 18.0], [25.0, 18.0], [25.0, 2.0], [10.0, 2.0]]);
    for scene in [planned, plain.with_route(tour).with_crowd(crowd.with_route("tour"))] {
        let worst = run_groups(scene, |_| {}).iter().map(|group| straggle(group)).fold(0.0, f64::max);
        assert!(worst < 3.0, "{worst} s");
    }
}
