use crowdsmith_engine::{Simulation, doubts, populate};
use crowdsmith_scene::{Crowd, Entrance, Exit, Floor, Point, Scene, Storyboard};

use crate::{block, everyone_leaves, plan, two_rooms};

fn with_west_exit(scene: Scene) -> Scene {
    scene.with_exit(Exit::new("west", block(0.0, 0.0, 2.0, 10.0)))
}

fn positions(scene: Scene, count: u32) -> Vec<Point> {
    populate(scene, count).unwrap().crowds.into_iter().flat_map(|crowd| crowd.positions).collect()
}

#[test]
fn people_replace_crowds_and_entrances_and_spread_evenly() {
    let scene = with_west_exit(two_rooms(1.0))
        .with_crowd(Crowd::at("lost", [[99.0, 99.0]]))
        .with_entrance(Entrance::new("gate", block(5.0, 5.0, 6.0, 6.0), 1.0));
    let scene = populate(scene, 360).unwrap();
    assert_eq!((scene.crowds.len(), scene.entrances.len(), scene.exits.len()), (1, 0, 1));
    let positions = &scene.crowds[0].positions;
    assert_eq!(positions.len(), 360);
    assert!(positions.iter().all(|&point| point.x >= 2.0 && (point * 1000.0).round() / 1000.0 == point));
    let in_the_east = positions.iter().filter(|point| point.x > 11.0).count();
    assert!((175..225).contains(&in_the_east), "{in_the_east} where 200 are due");
    assert_eq!(doubts(&Simulation::new(scene.clone()).unwrap()), []);
    assert!(everyone_leaves(scene));
}

#[test]
fn storyboards_go_with_their_crowds() {
    let scene = with_west_exit(two_rooms(1.0))
        .with_crowd(Crowd::at("guests", [[5.0, 5.0]]))
        .with_storyboard(Storyboard::new("tour", "guests"));
    assert_eq!(positions(scene, 5).len(), 5);
}

#[test]
fn nobody_is_put_behind_a_gap_that_is_too_narrow() {
    assert!(positions(with_west_exit(two_rooms(0.2)), 100).iter().all(|point| point.x < 10.0));
}

#[test]
fn a_packed_crowd_stays_out_of_the_exit() {
    for count in [230, 260, 300, 470] {
        let positions = positions(with_west_exit(two_rooms(0.2)), count);
        assert_eq!(positions.len(), count as usize);
        assert!(positions.iter().all(|point| (2.0..10.0).contains(&point.x)));
    }
}

#[test]
fn the_seed_decides_the_positions() {
    let with_seed = |seed| positions(with_west_exit(two_rooms(1.0)).with_seed(seed), 20);
    assert_eq!(with_seed(7), with_seed(7));
    assert_ne!(with_seed(7), with_seed(8));
}

#[test]
fn floors_share_the_people_by_area() {
    let scene = with_west_exit(plan([block(0.0, 0.0, 12.0, 10.0)]))
        .with_floor(Floor::new("attic").with_walkable(block(0.0, 0.0, 50.0, 50.0)))
        .with_floor(Floor::new("roof").with_walkable(block(0.0, 0.0, 32.0, 10.0)))
        .with_exit(Exit::new("ladder", block(0.0, 0.0, 2.0, 10.0)).with_floor("roof"));
    let scene = populate(scene, 101).unwrap();
    let crowds: Vec<_> = scene.crowds.iter().map(|crowd| (crowd.floor.as_deref(), crowd.size())).collect();
    assert_eq!(crowds, [(Some("ground"), 25), (Some("roof"), 76)]);
}

#[test]
fn what_cannot_be_done_is_refused_with_its_cause() {
    let refusal = |scene, count| populate(scene, count).unwrap_err()[0].message.clone();
    let scene = with_west_exit(two_rooms(0.2));
    assert!(refusal(scene.clone(), 5000).starts_with("5000 people do not fit: the 80 m²"));
    assert!(refusal(scene.clone(), u32::MAX).contains("at most"));
    let astray = two_rooms(1.0).with_exit(Exit::new("far", block(50.0, 0.0, 51.0, 1.0)));
    assert!(refusal(astray, 1).contains("no exit can be reached"));
    assert!(populate(Scene::new(), 1).is_err());
    assert_eq!(populate(scene, 0).unwrap().crowds, []);
}
