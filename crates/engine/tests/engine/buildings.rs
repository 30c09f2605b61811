//! Floors joined by stairs, ramps, escalators and lifts.

use crowdsmith_engine::{Activity, PersonId, Reason, Simulation, doubts};
use crowdsmith_geometry::Point;
use crowdsmith_scene::*;
use proptest::prelude::*;

use crate::common::*;

/// Two halls 20 m by 10 m, 4 m over each other, with the exit "out" at the west end of the lower.
fn two_floors() -> Scene {
    let floor = |id: &str, height: f64| {
        Floor::new(id).with_walkable(rectangle(0.0, 0.0, 20.0, 10.0)).with_height(height)
    };
    Scene::new()
        .with_floor(floor("ground", 0.0))
        .with_floor(floor("upper", 4.0))
        .with_exit(Exit::new("out", rectangle(0.0, 0.0, 0.5, 10.0)))
        .with_duration(600.0)
}

/// A flight that rises eastwards, and is 8 m long in the plan.
fn flight(id: &str, kind: ConnectionKind, y: f64) -> Connection {
    Connection::new(id, kind, "ground", "upper", [[6.0, y], [14.0, y]])
}

fn upstairs(count: u32) -> Crowd {
    Crowd::new("upstairs", rectangle(15.0, 0.0, 20.0, 10.0), count).with_floor("upper")
}

fn lift() -> Lift {
    Lift::new("lift", rectangle(10.0, 8.0, 12.0, 10.0), ["ground", "upper"])
}

fn with_lift_walls(mut scene: Scene) -> Scene {
    for floor in &mut scene.floors {
        floor.obstacles.extend([rectangle(9.8, 7.8, 10.0, 10.0), rectangle(12.0, 7.8, 12.2, 10.0)]);
        floor.obstacles.extend([rectangle(10.0, 7.8, 10.45, 8.0), rectangle(11.55, 7.8, 12.0, 8.0)]);
    }
    scene
}

/// The seconds that everyone together spends on each connection, and when the last has left.
fn use_of_connections(scene: Scene) -> (Vec<f64>, f64) {
    let mut seconds = vec![0.0; scene.connections.len()];
    let trips = run_watching(&mut Simulation::new(scene).unwrap(), |now| {
        now.people().filter_map(|person| person.connection()).for_each(|index| seconds[index] += 0.1);
    });
    (seconds, cleared(&Vec::from_iter(trips.into_values())))
}

fn one_way_up(kind: ConnectionKind, profile: Profile) -> Scene {
    let mut scene = two_floors().with_connection(flight("flight", kind, 5.0));
    scene.exits = vec![Exit::new("top", rectangle(19.0, 0.0, 20.0, 10.0)).with_floor("upper")];
    scene.with_crowd(Crowd::at("one", [[2.0, 5.0]]).with_profile(profile.id.as_str())).with_profile(profile)
}

#[test]
fn each_kind_of_connection_takes_its_own_time() {
    let (slope, steady) = (80.0_f64.sqrt(), || {
        Profile::new("steady").with_speed(1.0).with_stairs_up(0.5).with_stairs_down(0.8)
    });
    let seconds = |scene: Scene| use_of_connections(scene).0[0];
    let down = two_floors()
        .with_connection(flight("flight", ConnectionKind::Stairs, 5.0))
        .with_profile(steady())
        .with_crowd(Crowd::at("one", [[18.0, 5.0]]).with_floor("upper").with_profile("steady"));
    let mut ramp = one_way_up(ConnectionKind::Ramp, steady());
    ramp.floors[1].height = Some(0.8);
    let cases = [
        (seconds(one_way_up(ConnectionKind::Stairs, steady())), slope / 0.5),
        (seconds(down), slope / 0.8),
        (seconds(one_way_up(ConnectionKind::Escalator, steady().with_stairs_up(0.9))), slope / 0.5),
        (seconds(ramp), 64.64_f64.sqrt() / 0.885),
        (seconds(one_way_up(ConnectionKind::Level, steady())), 8.0),
    ];
    for (taken, expected) in cases {
        assert!((taken - expected).abs() < 0.45, "{taken} s and not {expected} s");
    }
}

#[test]
fn a_crowd_comes_down_bent_stairs_without_a_jump_or_a_merger() {
    let stairs = [[6.0, 2.0], [12.0, 2.0], [12.0, 4.2], [6.0, 4.2]];
    let scene = two_floors()
        .with_connection(Connection::new("stairs", ConnectionKind::Stairs, "ground", "upper", stairs))
        .with_crowd(upstairs(80));
    let mut before = std::collections::BTreeMap::new();
    let trips = run_watching(&mut Simulation::new(scene).unwrap(), |now| {
        let people: Vec<_> =
            now.people().map(|person| (person.id(), person.position().extend(person.height()))).collect();
        for (index, &(id, place)) in people.iter().enumerate() {
            assert!(
                before.insert(id, place).is_none_or(|earlier| earlier.distance(place) < 0.3),
                "a jump to {place}"
            );
            assert!(
                people[..index].iter().all(|(_, other)| other.distance(place) > 0.24),
                "a merger at {place}"
            );
        }
    });
    assert!(cleared(&Vec::from_iter(trips.into_values())) < 110.0);
    assert!(before.values().all(|place| place.z == 0.0));
}

#[test]
fn people_on_a_bridge_never_meet_those_beneath() {
    let scene = |beneath: u32| {
        let mut scene = two_floors().with_connection(flight("stairs", ConnectionKind::Stairs, 8.5));
        scene.exits.push(Exit::new("far", rectangle(19.0, 0.0, 20.0, 4.0)).with_floor("upper"));
        scene
            .with_crowd(Crowd::at("above", [[1.0, 2.0]]).with_floor("upper").heading_to("far"))
            .with_crowd(Crowd::new("beneath", rectangle(10.0, 0.0, 20.0, 4.0), beneath).heading_to("out"))
    };
    assert_eq!(run(scene(1))[0].points, run(scene(100))[0].points);
}

#[test]
fn those_at_the_head_of_a_u_stair_are_not_in_the_way_of_those_at_its_foot() {
    let stairs = [[6.0, 2.0], [10.0, 2.0], [10.0, 4.2], [6.0, 4.2]];
    let scene = two_floors()
        .with_connection(Connection::new("stairs", ConnectionKind::Stairs, "ground", "upper", stairs))
        .with_crowd(Crowd::at("one", [[5.0, 4.2]]).with_floor("upper"))
        .with_duration(40.0);
    let over_the_foot =
        Crowd::at("above", [1.2, 1.6, 2.0, 2.4].map(|y| [5.8, y])).with_floor("upper").with_delay(100.0);
    assert_eq!(run(scene.clone())[0].end, run(scene.with_crowd(over_the_foot))[0].end);
}

#[test]
fn a_way_may_lead_over_another_floor_and_back() {
    let down = Connection::new("down", ConnectionKind::Stairs, "ground", "upper", [[18.0, 2.0], [12.0, 2.0]]);
    let up = Connection::new("up", ConnectionKind::Stairs, "ground", "upper", [[2.0, 8.0], [8.0, 8.0]]);
    let scene = with_obstacles(two_floors(), [rectangle(9.9, 0.0, 10.1, 10.0)])
        .with_connection(down)
        .with_connection(up)
        .with_crowd(Crowd::new("east", rectangle(12.0, 5.0, 19.0, 9.0), 10));
    assert_eq!(doubts(&Simulation::new(scene.clone()).unwrap()), []);
    assert!(use_of_connections(scene).0.iter().all(|&seconds| seconds > 50.0));
}

#[test]
fn an_escalator_is_taken_one_way_and_a_profile_keeps_off_what_it_never_uses() {
    let scene = two_floors()
        .with_connection(flight("escalator", ConnectionKind::Escalator, 5.0))
        .with_connection(flight("stairs", ConnectionKind::Stairs, 8.5))
        .with_connection(flight("ramp", ConnectionKind::Ramp, 1.5))
        .with_profile(Profile::new("wheels").with_never_uses([Conveyance::Stairs]));
    let one = Crowd::at("one", [[16.0, 7.0]]).with_floor("upper");
    let used = |scene| Vec::from_iter(use_of_connections(scene).0.into_iter().map(|seconds| seconds > 0.0));
    assert!(!used(scene.clone().with_crowd(one.clone()))[0]);
    assert_eq!(used(scene.with_crowd(one.with_profile("wheels"))), [false, false, true]);
}

#[test]
fn those_who_cannot_use_the_only_stairs_are_told_of() {
    let scene = two_floors()
        .with_connection(flight("stairs", ConnectionKind::Stairs, 5.0))
        .with_profile(Profile::new("wheels").with_never_uses([Conveyance::Stairs]))
        .with_crowd(upstairs(1).with_profile("wheels"));
    let mut simulation = Simulation::new(scene).unwrap();
    assert!(doubts(&simulation)[0].message.contains("stairs"));
    run_watching(&mut simulation, |_| {});
    assert_eq!(simulation.people().next().unwrap().explain().reason, Reason::Passage("stairs".into()));
}

#[test]
fn shut_stairs_are_found_by_sight_and_left_for_others() {
    let shutting = flight("near", ConnectionKind::Stairs, 8.5).with_active(Active::between(0.0, 1.0));
    let barrier =
        Barrier::new("tape", [[9.0, 7.0], [9.0, 10.0]]).with_floor("upper").with_active(Active::since(1.0));
    let base = two_floors().with_connection(flight("far", ConnectionKind::Stairs, 1.5));
    let open = flight("near", ConnectionKind::Stairs, 8.5);
    for (scene, is_entered) in [
        (base.clone().with_connection(shutting), false),
        (base.with_connection(open).with_barrier(barrier), true),
    ] {
        let scene = scene
            .with_knowledge(Knowledge::new().with_sight(2.0))
            .with_crowd(Crowd::at("one", [[19.0, 8.5]]).with_floor("upper"));
        let (seconds, _) = use_of_connections(scene);
        assert!(seconds[0] > 5.0 && (seconds[1] > 0.0) == is_entered, "{seconds:?}");
    }
}

#[test]
fn a_lift_carries_no_more_than_it_holds_and_takes_its_time() {
    let scene = with_lift_walls(two_floors())
        .with_lift(lift().with_capacity(6).with_speed(0.5))
        .with_crowd(upstairs(20));
    let (mut fullest, mut moving, mut height) = (0, 0.0, 0.0);
    let trips = run_watching(&mut Simulation::new(scene).unwrap(), |now| {
        let car = now.lift_cars().next().unwrap();
        let riders: Vec<_> = now.people().filter(|person| person.activity() == Activity::InLift).collect();
        assert!(
            riders.iter().all(|rider| rider.height() == car.height) && (car.height - height).abs() < 0.0501
        );
        moving += if car.height == height { 0.0 } else { 0.1 };
        (fullest, height) = (fullest.max(riders.len()), car.height);
    });
    assert!(cleared(&Vec::from_iter(trips.into_values())) < 200.0);
    assert_eq!((fullest, (moving / 8.0_f64).round()), (6, 8.0), "four trips up and down");
}

#[test]
fn a_lift_serves_three_floors_in_both_directions() {
    let mut scene = two_floors()
        .with_floor(Floor::new("top").with_walkable(rectangle(0.0, 0.0, 20.0, 10.0)).with_height(8.0));
    scene = with_lift_walls(scene).with_lift(Lift::new(
        "lift",
        rectangle(10.0, 8.0, 12.0, 10.0),
        ["upper", "ground", "top"],
    ));
    scene.exits.push(Exit::new("roof", rectangle(0.0, 0.0, 0.5, 10.0)).with_floor("top"));
    for (floor, exit) in [("ground", "roof"), ("upper", "roof"), ("upper", "out"), ("top", "out")] {
        let crowd = Crowd::new(format!("{floor} {exit}"), rectangle(5.0, 0.0, 18.0, 6.0), 12);
        scene = scene.with_crowd(crowd.with_floor(floor).heading_to(exit));
    }
    assert!(cleared(&run(scene)) < 330.0);
}

#[test]
fn a_long_queue_for_the_lift_sends_people_to_the_stairs() {
    let scene = with_lift_walls(two_floors())
        .with_lift(lift().with_capacity(4))
        .with_connection(flight("stairs", ConnectionKind::Stairs, 1.5))
        .with_profile(Profile::new("idle").with_weight("stairs", 4.0))
        .with_crowd(upstairs(60).with_profile("idle"));
    let (seconds, end) = use_of_connections(scene);
    assert!(seconds[0] > 300.0 && end < 200.0, "{seconds:?} {end}");
}

#[test]
fn slow_ground_slows_only_the_profiles_that_name_it() {
    let sand = Region::new("beach", rectangle(10.0, 0.0, 20.0, 4.0), "sand");
    let scene = hall(30.0, 4.0)
        .with_region(sand.clone())
        .with_profile(Profile::new("shod").with_speed(1.0))
        .with_profile(Profile::new("barefoot").with_speed(1.0).with_speed_factor("sand", 0.5))
        .with_crowd(Crowd::at("shod", [[1.0, 0.7]]).with_profile("shod"))
        .with_crowd(Crowd::at("barefoot", [[1.0, 3.3]]).with_profile("barefoot"));
    let seconds: Vec<f64> = run(scene).iter().map(|trip| trip.seconds_in(&sand.shape)).collect();
    assert!((seconds[0] - 10.0).abs() < 0.3 && (seconds[1] - 20.0).abs() < 0.6, "{seconds:?}");
}

#[test]
fn stairs_and_lifts_may_come_and_go_under_people() {
    let scene = with_lift_walls(two_floors())
        .with_connection(flight("first", ConnectionKind::Stairs, 1.5))
        .with_connection(flight("second", ConnectionKind::Stairs, 5.0))
        .with_lift(lift())
        .with_profile(Profile::new("wheels").with_never_uses([Conveyance::Stairs]))
        .with_crowd(upstairs(30))
        .with_crowd(Crowd::at("wheels", [[11.0, 7.0]]).with_floor("upper").with_profile("wheels"));
    let mut simulation = Simulation::new(scene).unwrap();
    while simulation.people().all(|person| person.lift().is_none()) {
        simulation.step();
    }
    let attic = Floor::new("attic").with_walkable(rectangle(0.0, 0.0, 5.0, 5.0));
    for edit in [
        Edit::add(attic),
        Edit::remove(ElementKind::Connection, "first"),
        Edit::rename(ElementKind::Lift, "lift", "car"),
    ] {
        simulation.apply(&edit).unwrap();
        advance(&mut simulation, 3);
    }
    let mut resumed = through_snapshot(&simulation);
    let mut again = Simulation::new(simulation.recording()).unwrap();
    for run in [&mut simulation, &mut resumed, &mut again] {
        run_watching(run, |_| {});
    }
    assert_eq!(simulation.arrived(), 31);
    assert_eq!([resumed.state_hash(), again.state_hash()], [simulation.state_hash(); 2]);
}

#[test]
fn stairs_that_end_in_the_air_are_doubted() {
    let mut scene = two_floors().with_connection(flight("stairs", ConnectionKind::Stairs, 5.0));
    scene.floors[1].walkable = vec![rectangle(15.0, 0.0, 20.0, 10.0)];
    let doubts =
        doubts(&Simulation::new(scene.with_crowd(Crowd::at("one", [Point::new(3.0, 3.0)]))).unwrap());
    assert!(doubts[0].message.contains("(14.00, 5.00)"), "{doubts:?}");
}

#[test]
fn a_barrier_is_seen_along_a_flight_but_not_through_a_floor() {
    let scene = two_floors()
        .with_connection(flight("stairs", ConnectionKind::Stairs, 5.0))
        .with_knowledge(Knowledge::new().with_sight(15.0))
        .with_barrier(Barrier::new("tape", [[4.0, 4.5], [4.0, 5.5]]).with_active(Active::since(0.5)))
        .with_crowd(Crowd::at("watchers", [[16.0, 5.0], [4.0, 7.0]]).with_floor("upper").with_delay(60.0));
    let mut simulation = Simulation::new(scene).unwrap();
    advance(&mut simulation, 20);
    let unknown = [1, 2].map(|id| simulation.person(PersonId(id)).unwrap().unknown_changes());
    assert_eq!(unknown, [0, 1]);
}

/// Floors of 20 people each, joined by flights with a direction, a width, a length and the number of a kind.
fn tower(flights: &[(f64, f64, f64, usize)]) -> Scene {
    use ConnectionKind::*;
    let name = |floor: usize| format!("floor {floor}");
    let mut scene =
        Scene::new().with_exit(Exit::new("out", rectangle(0.0, 0.0, 0.5, 12.0))).with_duration(400.0);
    for floor in 0..=flights.len() {
        scene = scene
            .with_floor(Floor::new(name(floor)).with_walkable(rectangle(0.0, 0.0, 24.0, 12.0)))
            .with_crowd(Crowd::new(name(floor), rectangle(1.0, 0.0, 24.0, 12.0), 20).with_floor(name(floor)));
    }
    for (floor, &(turn, width, length, kind)) in flights.iter().enumerate() {
        let (middle, half) =
            (Point::new([6.0, 18.0][floor % 2], 6.0), Point::from_angle(turn) * length / 2.0);
        let (kind, line) = ([Stairs, Ramp, Escalator, Level][kind], [middle - half, middle + half]);
        scene.floors[floor + 1].height =
            Some(scene.floor_height(floor) + length / 2.0 * f64::from(kind != Level));
        scene = scene.with_connection(
            Connection::new(name(floor), kind, name(floor + 1), name(floor), line).with_width(width),
        );
    }
    scene
}

#[test]
fn the_far_side_of_a_short_flights_well_is_no_wall_for_those_on_it() {
    cleared(&run(tower(&[
        (4.617385707572784, 2.3254436794474165, 2.533430041774565, 3),
        (5.192578142027772, 1.2444210786454974, 5.800563979550759, 3),
        (2.189462000078111, 1.570884205107424, 1.2042569924725284, 2),
    ])));
}

proptest! {
    #![proptest_config(seeded(10))]

    #[test]
    fn everyone_leaves_a_tower_whose_flights_point_anywhere(
        flights in prop::collection::vec((0.0..6.3_f64, 0.6..3.0_f64, 1.0..6.0_f64, 0..4_usize), 3),
    ) {
        cleared(&run(tower(&flights)));
    }
}
