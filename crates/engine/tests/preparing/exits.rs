use crowdsmith_engine::{populate, propose_exits};
use crowdsmith_scene::{Exit, Scene, Shape};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::{block, everyone_leaves, plan, two_rooms};

fn ids(scene: &Scene) -> Vec<&str> {
    let mut ids: Vec<&str> = scene.exits.iter().map(|exit| exit.id.as_str()).collect();
    ids.sort_unstable();
    ids
}

#[test]
fn streets_get_an_exit_across_each_end() {
    let scene = propose_exits(plan([block(-50.0, -4.0, 50.0, 4.0), block(-3.0, 0.0, 3.0, 60.0)])).unwrap();
    assert_eq!(ids(&scene), ["north", "south-east", "south-west"]);
    let north = scene.exits.iter().find(|exit| exit.id == "north").unwrap().shape.bounds();
    assert_eq!((north.min.x, north.max.x, north.max.y), (-3.0, 3.0, 60.0));
}

#[test]
fn recesses_in_a_wall_are_taken_for_doors() {
    let hall = [block(0.0, 0.0, 30.0, 20.0), block(4.0, -0.2, 5.5, 0.0), block(24.0, 20.0, 26.0, 20.2)];
    let scene = propose_exits(plan(hall)).unwrap();
    let mut widths: Vec<f64> = scene.exits[..2].iter().map(|exit| exit.shape.bounds().size().x).collect();
    widths.sort_by(f64::total_cmp);
    assert_eq!(widths, [1.5, 2.0]);
    assert_eq!(scene.exits.len(), 2);
}

#[test]
fn a_street_with_a_ragged_end_still_gets_its_exit() {
    let street = Shape::ring([[0.0, 0.0], [300.0, 0.0], [300.4, 4.0], [300.0, 8.0], [0.0, 8.0]]);
    let scene = propose_exits(plan([street])).unwrap();
    assert!(scene.exits.iter().all(|exit| exit.shape.bounds().size().y == 8.0));
    assert_eq!(ids(&scene), ["east", "west"]);
}

#[test]
fn the_side_of_a_plot_with_a_building_on_it_is_no_street() {
    let mut scene = plan([block(0.0, 0.0, 50.0, 30.0), block(20.0, -0.2, 22.0, 30.2)]);
    scene.floors[0].obstacles.push(block(3.0, 3.0, 47.0, 27.0));
    assert_eq!(ids(&propose_exits(scene).unwrap()), ["north", "south"]);
}

#[test]
fn a_round_place_gets_two_exits_far_apart() {
    let corners = (0..200).map(|corner| f64::from(corner) * std::f64::consts::TAU / 200.0);
    let ring = Shape::ring(corners.map(|angle| [4e6 + 20.0 * angle.cos(), 5e6 + 20.0 * angle.sin()]));
    let scene = populate(plan([ring]), 50).unwrap();
    let [one, other] = &scene.exits[..] else { panic!("{:?}", ids(&scene)) };
    assert!(one.shape.bounds().centre().distance(other.shape.bounds().centre()) > 20.0);
    assert!(everyone_leaves(scene));
}

#[test]
fn every_sizeable_piece_gets_an_exit_and_a_cupboard_gets_none() {
    let mut scene = two_rooms(0.1);
    scene.floors[0].walkable.push(block(30.0, 0.0, 31.5, 1.5));
    let scene = propose_exits(scene).unwrap();
    let has_exit = |from: f64, to: f64| {
        scene.exits.iter().any(|exit| (from..to).contains(&exit.shape.bounds().centre().x))
    };
    assert!(has_exit(0.0, 10.0) && has_exit(11.0, 21.0) && !has_exit(30.0, 32.0));
    assert_eq!(scene.validate(), []);
}

#[test]
fn a_scene_with_an_exit_is_left_alone() {
    let scene = two_rooms(1.0).with_exit(Exit::new("own", block(0.0, 0.0, 1.0, 1.0)));
    assert_eq!(propose_exits(scene.clone()).unwrap(), scene);
}

#[test]
fn ground_that_holds_nobody_is_refused() {
    let faults = propose_exits(plan([block(0.0, 0.0, 30.0, 0.2)])).unwrap_err();
    assert!(faults[0].message.contains("room for one"), "{faults:?}");
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 24, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn everyone_gets_out_of_a_random_plan(
        rooms in prop::collection::vec((0.0..25.0, 0.0..25.0, 0.1..12.0, 0.1..12.0), 0..8),
    ) {
        let rooms = rooms.into_iter().map(|(x, y, width, depth)| block(x, y, x + width, y + depth));
        let scene = populate(plan(rooms.chain([block(10.0, 10.0, 16.0, 15.0)])), 20).unwrap();
        prop_assert!(everyone_leaves(scene));
    }
}
