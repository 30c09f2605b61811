use crowdsmith_engine::{Simulation, doubts};
use crowdsmith_scene::{Crowd, Entrance, Exit, Floor, Profile, Region, Scene};

use crate::{block, plan, two_rooms};

fn rooms_with_exit(door: f64) -> Scene {
    two_rooms(door).with_exit(Exit::new("east", block(20.0, 0.0, 21.0, 10.0)))
}

fn west_crowd() -> Crowd {
    Crowd::new("hall", block(5.0, 3.0, 9.0, 7.0), 20)
}

/// Asserts that there is one doubt for each list, and that it has all the list's words.
#[track_caller]
fn assert_doubts(scene: Scene, expected: &[&[&str]]) {
    let faults = doubts(&Simulation::new(scene).unwrap());
    assert_eq!(faults.len(), expected.len(), "{faults:#?}");
    for (fault, words) in faults.iter().zip(expected) {
        assert!(!fault.is_error() && words.iter().all(|word| fault.to_string().contains(word)), "{fault}");
    }
}

#[test]
fn a_sound_scene_raises_no_doubt() {
    let mut scene = rooms_with_exit(1.0)
        .with_crowd(west_crowd())
        .with_entrance(Entrance::new("gate", block(0.0, 0.0, 1.0, 10.0), 1.0))
        .with_region(Region::new("all", block(-5.0, -5.0, 30.0, 30.0), "grass"))
        .with_region(Region::new("band", block(3.0, -5.0, 4.0, 30.0), "road"))
        .with_region(Region::new("indoors", block(14.0, 2.0, 15.0, 3.0), "road"));
    scene.floors[0].obstacles.extend([block(13.0, 1.0, 17.0, 4.0), block(14.0, 2.0, 15.0, 3.0)]);
    assert_doubts(scene, &[]);
}

#[test]
fn a_narrow_door_is_named_with_those_behind_it() {
    let crowd = Crowd::at("few", [[2.0, 2.0], [3.0, 3.0], [15.0, 5.0]]);
    let words = ["crowds[0]: 2 of the 3 people", "(2.00, 2.00)", "0.25 m gap at (10.00, 5.00)", "at least"];
    assert_doubts(rooms_with_exit(0.25).with_crowd(crowd), &[&words]);
}

#[test]
fn a_door_is_narrow_only_for_wide_people() {
    let scene = rooms_with_exit(0.8)
        .with_profile(Profile::new("wheelchair").with_radius(0.45))
        .with_crowd(west_crowd())
        .with_crowd(Crowd::at("chair", [[2.0, 2.0]]).with_profile("wheelchair"));
    assert_doubts(scene, &[&["crowds[1]: the only person", "0.80 m gap", "0.92 m"]]);
}

#[test]
fn a_narrow_door_is_doubted_when_the_other_way_is_much_longer() {
    let with_bypass = |top: f64| {
        let mut scene = rooms_with_exit(0.25).with_crowd(west_crowd());
        let bypass =
            [block(8.0, 9.0, 10.0, top), block(8.0, top - 2.0, 13.0, top), block(11.0, 9.0, 13.0, top)];
        scene.floors[0].walkable.extend(bypass);
        scene
    };
    assert_doubts(with_bypass(30.0), &[&["crowds[0]: the 0.25 m gap at (10.00, 5.00)", "instead of"]]);
    assert_doubts(with_bypass(9.5), &[]);
}

#[test]
fn a_walled_in_entrance_and_its_unreachable_exit_are_doubted() {
    let gate = Entrance::new("gate", block(0.0, 0.0, 1.0, 10.0), 1.0);
    let (walled_in, out_of_reach) = (["entrances[0]", "by walls"], ["exits[0]: nobody can reach"]);
    assert_doubts(rooms_with_exit(0.0).with_entrance(gate.clone()), &[&walled_in, &out_of_reach]);
    assert_doubts(rooms_with_exit(0.0).with_entrance(gate.heading_to("east")), &[&["exit \"east\""]]);
}

#[test]
fn an_exit_on_another_floor_is_no_way_out() {
    let scene = rooms_with_exit(1.0)
        .with_floor(Floor::new("attic").with_walkable(block(0.0, 0.0, 10.0, 10.0)))
        .with_crowd(west_crowd().with_floor("attic"));
    assert_doubts(scene, &[&["all 20 people", "join their floor"]]);
}

#[test]
fn people_in_their_own_exit_are_doubted_but_not_in_another() {
    let crowd = Crowd::at("early", [[20.5, 5.0], [5.0, 5.0]]);
    let scene = rooms_with_exit(1.0).with_exit(Exit::new("west", block(0.0, 0.0, 1.0, 10.0)));
    assert_doubts(scene.clone().with_crowd(crowd.clone()), &[&["1 of the 2", "inside exit \"east\""]]);
    assert_doubts(scene.with_crowd(crowd.heading_to("west")), &[]);
}

#[test]
fn only_heavy_overlaps_are_doubted() {
    let scene = rooms_with_exit(1.0)
        .with_crowd(Crowd::at("close", [[2.0, 2.0], [2.28, 2.0]]))
        .with_crowd(Crowd::at("twice", [[4.0, 4.0], [2.0, 2.01], [4.0, 4.0]]));
    assert_doubts(scene, &[&["crowds[1].positions[1]", "2 people", "(2.00, 2.01)"]]);
}

#[test]
fn shapes_that_miss_the_ground_are_doubted() {
    let far = || block(40.0, 40.0, 41.0, 41.0);
    let mut scene = rooms_with_exit(1.0)
        .with_floor(Floor::new("full").with_walkable(far()).with_obstacle(far()))
        .with_exit(Exit::new("far", far()))
        .with_region(Region::new("lawn", far(), "grass"));
    scene.floors[0].obstacles.push(far());
    let expected: [&[&str]; 4] = [
        &["floors[1]", "cover all"],
        &["exits[1].shape"],
        &["floors[0].obstacles[0]"],
        &["regions[0].shape"],
    ];
    assert_doubts(scene, &expected);
}

#[test]
fn a_lack_of_exits_is_reported_once() {
    let room = plan([block(0.0, 0.0, 10.0, 10.0)]);
    assert_doubts(room.clone(), &[&["no exit"]]);
    let peopled = room.with_crowd(west_crowd());
    assert!(peopled.validate()[0].message.contains("no exit"));
    assert_doubts(peopled, &[]);
}

#[test]
fn many_doubts_of_a_kind_are_abridged() {
    let mut scene = rooms_with_exit(1.0);
    scene.floors[0].obstacles = vec![block(40.0, 40.0, 41.0, 41.0); 100];
    let faults = doubts(&Simulation::new(scene).unwrap());
    assert_eq!(faults.len(), 8);
    assert!(faults[7].message.ends_with("92 more like this"));
}
