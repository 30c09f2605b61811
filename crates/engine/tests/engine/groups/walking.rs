//! Pace, formation, gathering and waiting.

use super::*;

fn is_waiting(person: &Person) -> bool {
    person.activity() == Activity::AwaitingCompanions
}

/// The positions of one group from right to left, after it has walked east for 20 s from a file.
fn formation(size: u32) -> Vec<Point> {
    let file = (0..size).map(|index| [2.0 + 0.8 * f64::from(index), 10.0 + 0.01 * f64::from(index % 3)]);
    let mut simulation =
        Simulation::new(hall(80.0, 20.0).with_crowd(Crowd::at("group", file).with_groups(size))).unwrap();
    advance(&mut simulation, 200);
    let sociality = person(&simulation, 1).sociality().unwrap();
    assert!(
        sociality.is_partially_social && sociality.is_totally_social == (size <= 4),
        "{size}: {sociality:?}"
    );
    let mut positions = Vec::from_iter(simulation.people().map(|person| person.position()));
    positions.sort_by(|one, other| one.y.total_cmp(&other.y));
    positions
}

#[test]
fn pairs_walk_abreast_and_threes_in_a_shallow_v() {
    let (pair, three) = (formation(2), formation(3));
    assert!((pair[1] - pair[0]).abs_diff_eq(Point::new(0.0, 0.95), 0.1), "{pair:?}");
    for end in [three[0], three[2]] {
        assert!((0.05..0.25).contains(&(end.x - three[1].x)), "{three:?}");
    }
}

#[test]
fn a_large_party_walks_in_subgroups() {
    let party = formation(9);
    for one in &party {
        assert!(
            (2..=3).contains(&party.iter().filter(|other| (other.x - one.x).abs() < 0.3).count()),
            "{party:?}"
        );
        assert!(one.distance(party[0]) < 7.0, "{party:?}");
    }
}

#[test]
fn a_group_walks_at_the_speed_of_its_slowest() {
    let members = [([2.0, 4.0], at_speed(1.3)), ([2.0, 4.75], at_speed(1.0)), ([2.0, 5.5], at_speed(1.6))];
    let mut simulation = Simulation::new(with_group(hall(60.0, 10.0), &members)).unwrap();
    advance(&mut simulation, 150);
    assert!(
        simulation
            .people()
            .all(|person| person.free_speed() == 1.0 && (person.velocity().x - 1.0).abs() < 0.04)
    );
}

#[test]
fn a_pair_loses_little_time_in_a_passage_too_narrow_for_two() {
    let scene = hall(41.0, 0.7).with_profile(Profile::new("adult").with_speed(1.0));
    let trips = run(scene.with_crowd(pair([[2.0, 0.35], [1.2, 0.35]])));
    assert!(cleared(&trips) < 43.0, "{}", cleared(&trips));
}

#[test]
fn companions_in_file_along_a_wall_step_out_to_walk_abreast() {
    let mut simulation =
        Simulation::new(hall(60.0, 6.0).with_crowd(pair([[2.0, 0.25], [1.2, 0.3]]))).unwrap();
    advance(&mut simulation, 120);
    assert!(person(&simulation, 1).sociality().unwrap().is_totally_social);
}

#[test]
fn a_scattered_group_gathers_at_its_leader_before_it_sets_off() {
    let crowd = Crowd::at("group", [[2.0, 2.0], [12.0, 5.0], [6.0, 9.0]]).with_groups(3);
    let mut simulation = Simulation::new(hall(60.0, 10.0).with_crowd(crowd)).unwrap();
    advance(&mut simulation, 30);
    assert!(is_waiting(&person(&simulation, 2)) && person(&simulation, 2).position().x < 12.6);
    while is_waiting(&person(&simulation, 2)) {
        simulation.step();
    }
    assert!(simulation.time() < 12.0 && span(&by_group(&simulation)[&1]) < 2.1);
}

/// Whether a leader stops, among bystanders at this density, when their companion is put 15 m back.
fn waits_among(density: f64) -> bool {
    let count = (density * 4.0 * std::f64::consts::PI).round() as u32;
    // They stand in two arcs beside the way, all within 2 m of where the leader will be for a second.
    let bystanders = (0..count).map(|index| {
        let (side, along) = (f64::from(index % 2) * 2.0 - 1.0, f64::from(index / 2) * 0.4);
        [29.3 + along, 10.0 + side * 1.4]
    });
    let scene = hall(60.0, 20.0)
        .with_profile(Profile::new("adult").with_speed(0.1))
        .with_crowd(pair([[30.0, 10.0], [30.0, 10.6]]))
        .with_crowd(Crowd::at("bystanders", bystanders).with_delay(500.0));
    let mut simulation = Simulation::new(scene).unwrap();
    advance(&mut simulation, 4);
    simulation.move_person(PersonId(2), None, Point::new(15.0, 10.0)).unwrap();
    advance(&mut simulation, 14);
    assert!(!person(&simulation, 1).sociality().unwrap().is_coherent);
    is_waiting(&person(&simulation, 1))
}

#[test]
fn a_leader_waits_for_a_straggler_only_where_it_is_not_dense() {
    assert!(waits_among(0.6) && !waits_among(0.8));
}

#[test]
fn nobody_waits_longer_than_their_patience() {
    let company = Company::new().with_patience(10.0);
    let scene = with_obstacles(hall(60.0, 10.0), [rectangle(0.0, 5.0, 60.0, 5.2)])
        .with_profile(Profile::new("adult").with_speed(1.0).with_company(company))
        .with_crowd(pair([[40.0, 2.0], [2.0, 8.0]]));
    let left = run(scene)[0].end.clone().unwrap().0;
    assert!((28.5..30.5).contains(&left), "{left}");
}

#[test]
fn nobody_waits_for_a_companion_who_is_walled_in() {
    let scene = with_obstacles(hall(30.0, 10.0), [rectangle(5.0, 0.0, 5.2, 10.0)]);
    let trips = run(scene.with_crowd(pair([[2.0, 5.0], [8.0, 5.0]])));
    assert!(trips[0].end.is_none() && trips[1].end.clone().unwrap().0 < 25.0);
}

#[test]
fn companions_pass_an_obstacle_on_one_side_and_take_one_exit() {
    let straddling = pair([[5.0, 9.6], [5.0, 10.4]]);
    let trips =
        run(with_obstacles(hall(40.0, 20.0), [rectangle(15.0, 4.0, 20.0, 16.0)]).with_crowd(straddling));
    let side = |trip: &Trip| trip.points.iter().find(|point| point.x > 17.0).unwrap().y > 10.0;
    assert_eq!(side(&trips[0]), side(&trips[1]));

    let scene = hall(40.0, 20.0).with_exit(Exit::new("west", rectangle(0.0, 0.0, 1.0, 20.0)));
    let trips = run(scene.with_crowd(pair([[19.6, 10.0], [20.4, 10.0]])));
    assert!(trips[0].exit() == trips[1].exit() && straggle(&trips) < 2.0);
}

#[test]
fn the_way_is_cleared_for_the_largest_body() {
    let wall = [rectangle(10.0, 0.0, 10.3, 1.7), rectangle(10.0, 2.3, 10.3, 15.0)];
    let members = [([2.0, 2.0], at_speed(1.2)), ([2.0, 3.0], at_speed(1.2).with_radius(0.4))];
    let trips = run(with_group(with_obstacles(hall(20.0, 20.0), wall), &members));
    assert!(
        trips.iter().all(|trip| trip.points.iter().any(|point| point.y > 15.0)) && straggle(&trips) < 3.0
    );
}

#[test]
fn groups_keep_together_under_every_model_with_stream_or_without() {
    for (model, stream) in WalkingModel::ALL.iter().flat_map(|model| [(model, false), (model, true)]) {
        let scene = with_obstacles(hall(30.0, 10.0), [rectangle(15.0, 0.0, 15.3, 6.0)])
            .with_profile(Profile::new("adult").with_model(model.clone()).with_stream(stream))
            .with_crowd(Crowd::new("crowd", rectangle(0.0, 0.0, 8.0, 10.0), 30).with_groups(3));
        let groups = run_groups(scene, |_| {});
        let worst = groups.iter().map(|group| straggle(group)).fold(0.0, f64::max);
        assert!(worst < 4.0, "{worst} s under {model:?}, {stream}");
    }
}

#[test]
fn groups_of_four_are_more_social_under_sgn_than_under_group_forces_alone() {
    let total_sociality = |method, seed| {
        let adult = Profile::new("adult").with_model(WalkingModel::Moussaid).with_radius(0.24);
        let scene = hall(30.0, 40.0)
            .with_profile(adult.with_company(Company::new().with_method(method)))
            .with_crowd(Crowd::new("crowd", rectangle(0.0, 0.0, 4.0, 40.0), 48).with_groups(4));
        let mut simulation = Simulation::new(scene.with_seed(seed)).unwrap();
        run_watching(&mut simulation, |_| {});
        simulation.group_metrics()[0].total_sociality
    };
    let gains = (1..=4)
        .map(|seed| total_sociality(GroupMethod::Sgn, seed) - total_sociality(GroupMethod::Forces, seed));
    let gain = gains.sum::<f64>() / 4.0;
    assert!(gain > 0.02, "{gain}");
}
