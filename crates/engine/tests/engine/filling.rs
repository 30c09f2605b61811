//! Crowds and entrances that a flow plan directs.

use crowdsmith_engine::{Ending, Simulation};
use crowdsmith_scene::*;

use crate::common::*;

/// A hall 40 m by 20 m with a wall across its middle, which has gaps between these heights.
fn walled(gaps: &[[f64; 2]]) -> Scene {
    let ends = [&[0.0], gaps.as_flattened(), &[20.0]].concat();
    let pieces = ends.chunks(2).map(|piece| rectangle(19.0, piece[0], 21.0, piece[1]));
    with_obstacles(hall(40.0, 20.0), pieces).with_flow_plan(FlowPlan::new("main"))
}

/// The short way is 1.5 m wide, and the long one 3 m.
fn two_ways() -> Scene {
    walled(&[[5.0, 6.5], [15.0, 18.0]])
}

fn west() -> Entrance {
    Entrance::filling("west", rectangle(0.0, 1.0, 1.0, 10.0), "main")
}

fn goes_north(trip: &Trip) -> bool {
    trip.points.iter().any(|point| (19.0..21.0).contains(&point.x) && point.y > 10.0)
}

fn share_north<'a>(trips: impl IntoIterator<Item = &'a Trip>) -> f64 {
    let ways = Vec::from_iter(trips.into_iter().map(goes_north));
    ways.iter().filter(|&&is_north| is_north).count() as f64 / ways.len() as f64
}

/// The share of everyone's strides that are slower than 0.3 m/s.
fn queueing(trips: &[Trip]) -> f64 {
    let strides = || trips.iter().flat_map(Trip::strides);
    strides().filter(|stride| stride.length() < 0.03).count() as f64 / strides().count() as f64
}

fn sent_in_a_minute(scene: Scene) -> f64 {
    let mut simulation = Simulation::new(scene).unwrap();
    advance(&mut simulation, 600);
    simulation.spawned() as f64
}

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not within {tolerance} of {expected}");
}

#[test]
fn an_entrance_fills_both_ways_without_a_queue_and_beats_shortest_paths() {
    let mut simulation = Simulation::new(two_ways().with_entrance(west().with_count(400))).unwrap();
    let watch = |now: &mut Simulation| {
        if now.steps().is_multiple_of(50) {
            assert_sound(now)
        }
    };
    let trips = Vec::from_iter(run_watching(&mut simulation, watch).into_values());
    let rate = 400.0 / trips[399].start;
    assert_near(rate / 4.5, 1.25, 0.15);
    assert_near(share_north(&trips), 2.0 / 3.0, 0.03);
    assert!(queueing(&trips) < 0.02, "{}", queueing(&trips));

    let unplanned = Entrance::new("west", west().shape.unwrap(), rate).with_count(400);
    let shortest =
        run(two_ways().with_entrance(unplanned).with_profile(Profile::new("adult").with_avoids_jams(false)));
    assert!(cleared(&trips) < 0.8 * cleared(&shortest) && queueing(&shortest) > 0.1);
}

#[test]
fn a_gap_narrower_than_a_body_admits_nobody() {
    assert_eq!(sent_in_a_minute(walled(&[[5.0, 5.0 + 0.9 * 0.33]]).with_entrance(west())), 0.0);
}

#[test]
fn a_rate_is_only_a_limit() {
    let at = |rate: f64| {
        let entrance = Entrance::new("west", west().shape.unwrap(), rate).with_flow_plan("main");
        sent_in_a_minute(two_ways().with_entrance(entrance))
    };
    assert_near(at(1.0), 60.0, 2.0);
    assert_near(at(100.0), sent_in_a_minute(two_ways().with_entrance(west())), 2.0);
}

#[test]
fn congestion_follows_its_curve_and_drains_the_long_way_first() {
    let mut scene = two_ways().with_entrance(west()).with_duration(110.0);
    scene.flow_plans[0].congestion = Control::curve([(30.0, 0.3), (30.0, 1.5), (60.0, 1.5), (60.0, 0.0)]);
    let trips = run(scene);
    let (early, late): (Vec<_>, Vec<_>) = trips.iter().partition(|trip| trip.start < 30.0);
    assert_eq!(share_north(early.iter().copied()), 0.0);
    assert_near(late.len() as f64 / early.len() as f64, 5.0, 0.4);
    assert!(late.iter().all(|trip| trip.start <= 60.0));
}

#[test]
fn cooperation_changed_live_moves_only_later_people() {
    let mut simulation = Simulation::new(two_ways().with_entrance(west().with_count(120))).unwrap();
    let trips = run_watching(&mut simulation, |now| {
        if now.steps() == 100 {
            now.apply(&Edit::replace(FlowPlan::new("main").with_cooperation(0.0))).unwrap();
        }
    });
    assert_near(share_north(trips.values().filter(|trip| trip.start <= 10.0)), 2.0 / 3.0, 0.06);
    assert_eq!(share_north(trips.values().filter(|trip| trip.start > 10.0)), 0.0);
}

#[test]
fn slow_people_and_slow_ground_take_more_room() {
    let of = |profile: Profile| two_ways().with_entrance(west()).with_profile(profile);
    let adult = || Profile::new("adult").with_speed(1.4);
    let usual = sent_in_a_minute(of(adult()));
    assert_near(sent_in_a_minute(of(adult().with_speed(0.7))) / usual, 0.73, 0.02);
    let mud = Region::new("mud", rectangle(17.0, 0.0, 23.0, 20.0), "mud");
    assert_near(
        sent_in_a_minute(of(adult().with_speed_factor("mud", 0.5)).with_region(mud)) / usual,
        0.5,
        0.02,
    );
}

#[test]
fn a_weight_makes_the_other_way_the_first_choice() {
    let entrance = Entrance::new("west", west().shape.unwrap(), 1.0).with_flow_plan("main").with_count(20);
    let scene = two_ways().with_entrance(entrance).with_region(Region::new(
        "lawn",
        rectangle(17.0, 0.0, 23.0, 9.0),
        "grass",
    ));
    assert_eq!(share_north(&run(scene.clone())), 0.0);
    assert_eq!(share_north(&run(scene.with_profile(Profile::new("adult").with_weight("grass", 20.0)))), 1.0);
}

#[test]
fn a_crowd_in_place_is_shared_so_that_both_ways_clear_together() {
    let crowd = Crowd::new("all", rectangle(0.0, 0.0, 12.0, 12.0), 360).with_flow_plan("main");
    let trips = run(two_ways().with_crowd(crowd));
    let (north, south): (Vec<_>, Vec<_>) = trips.into_iter().partition(goes_north);
    let last_through = |trips: &[Trip]| {
        let mut steps =
            Vec::from_iter(trips.iter().map(|trip| trip.points.partition_point(|at| at.x < 21.0)));
        steps.sort_unstable();
        steps[steps.len() * 95 / 100] as f64
    };
    assert_near(north.len() as f64 / 360.0, 0.63, 0.07);
    // The wide door is met at a slant, so it passes fewer for each metre.
    assert_near(last_through(&north) / last_through(&south), 1.0, 0.3);
    let height = |trips: &[Trip]| trips.iter().map(|trip| trip.points[0].y).sum::<f64>() / trips.len() as f64;
    assert!(height(&north) > height(&south) + 4.0, "their ways cross");
}

#[test]
fn those_under_way_take_up_the_plan_for_a_barrier_drawn_during_the_run() {
    let mut scene = walled(&[[2.0, 4.0], [8.0, 9.5], [15.0, 18.0]]).with_entrance(west().with_count(300));
    scene.edits.push(TimedEdit::new(15.0, Edit::add(Barrier::new("tape", [[19.0, 1.0], [19.0, 5.0]]))));
    let trips = run(scene);
    assert!(cleared(&trips) < 130.0);
    let sent =
        |from: f64| trips.iter().filter(|trip| (from..from + 14.0).contains(&trip.start)).count() as f64;
    assert_near(sent(16.0) / sent(0.5), 4.5 / 6.5, 0.05);
    assert!(share_north(trips.iter().filter(|trip| (10.0..15.0).contains(&trip.start))) > 0.5);
}

#[test]
fn streams_that_cross_share_the_crossing() {
    let (across, along) = (rectangle(0.0, 13.0, 30.0, 17.0), rectangle(13.0, 0.0, 17.0, 30.0));
    let stream = |scene: Scene, id: &str, from: Shape, to: Shape| {
        let entrance = Entrance::filling(id, from, id).heading_to(id).with_count(150);
        scene.with_flow_plan(FlowPlan::new(id)).with_entrance(entrance).with_exit(Exit::new(id, to))
    };
    let scene = Scene::new().with_floor(Floor::new("ground").with_walkable(across).with_walkable(along));
    let one = stream(scene, "east", rectangle(0.0, 13.0, 1.0, 17.0), rectangle(29.0, 13.0, 30.0, 17.0));
    let both =
        run(stream(one.clone(), "north", rectangle(13.0, 0.0, 17.0, 1.0), rectangle(13.0, 29.0, 17.0, 30.0)));
    assert_near(both[299].start / run(one)[149].start, 2.0, 0.1);
    assert_eq!(both.iter().filter(|trip| trip.exit() == Some("north")).count(), 150);
    assert!(queueing(&both) < 0.05, "{}", queueing(&both));
}

#[test]
fn a_plan_uses_both_stairs_between_floors() {
    let floor = |id: &str| Floor::new(id).with_walkable(rectangle(0.0, 0.0, 24.0, 14.0));
    let stairs = |id: &str, y: f64| {
        Connection::new(id, ConnectionKind::Stairs, "ground", "upper", [[8.0, y], [14.0, y]])
    };
    let scene = Scene::new()
        .with_floor(floor("ground"))
        .with_floor(floor("upper"))
        .with_connection(stairs("near", 3.0))
        .with_connection(stairs("far", 11.0))
        .with_exit(Exit::new("out", rectangle(0.0, 0.0, 0.5, 6.0)))
        .with_flow_plan(FlowPlan::new("main"))
        .with_entrance(
            Entrance::filling("in", rectangle(23.0, 0.0, 24.0, 6.0), "main")
                .with_floor("upper")
                .with_count(100),
        );
    let mut steps = [0.0; 2];
    let trips = run_watching(&mut Simulation::new(scene).unwrap(), |now| {
        now.people().filter_map(|person| person.connection()).for_each(|index| steps[index] += 1.0);
    });
    let trips = Vec::from_iter(trips.into_values());
    assert_near(steps[0] / steps[1], 1.0, 0.25);
    assert!(cleared(&trips) < trips[99].start + 60.0);
}

#[test]
fn groups_keep_to_one_way() {
    let trips = run(two_ways().with_entrance(west().with_groups(3).with_count(90)));
    assert!(cleared(&trips) < 120.0 && share_north(&trips) > 0.5);
    assert!(trips.chunks(3).all(|group| [0.0, 1.0].contains(&share_north(group))));
}

#[test]
fn an_entrance_takes_over_the_ways_of_one_that_has_finished() {
    let other = Entrance::filling("other", rectangle(0.0, 11.0, 1.0, 19.0), "main").with_count(5);
    let mut scene = two_ways().with_entrance(west().with_count(5)).with_entrance(other);
    scene.entrances[0].count = None;
    let mut simulation = Simulation::new(scene).unwrap();
    advance(&mut simulation, 600);
    let before = simulation.spawned();
    advance(&mut simulation, 600);
    assert_near(
        (simulation.spawned() - before) as f64,
        sent_in_a_minute(two_ways().with_entrance(west())),
        8.0,
    );
}

#[test]
fn a_snapshot_resumes_bit_for_bit_through_changes_of_plan() {
    let crowd = Crowd::new("early", rectangle(3.0, 12.0, 9.0, 19.0), 40).with_flow_plan("main");
    let tape = Barrier::new("tape", [[19.0, 14.0], [19.0, 16.5]]).with_active(Active::between(8.0, 20.0));
    let mut scene = two_ways().with_entrance(west().with_count(200)).with_crowd(crowd).with_barrier(tape);
    scene.edits.push(TimedEdit::new(12.0, Edit::replace(FlowPlan::new("main").with_congestion(0.7))));
    scene.edits.push(TimedEdit::new(24.0, Edit::rename(ElementKind::Entrance, "west", "gate")));
    let mut simulation = Simulation::new(scene).unwrap();
    while simulation.ending().is_none() {
        let mut file = Vec::new();
        simulation.write_snapshot(&mut file).unwrap();
        let (mut resumed, replayed) = Simulation::read_snapshot(&mut &file[..]).unwrap();
        advance(&mut simulation, 40);
        advance(&mut resumed, 40);
        assert_eq!((resumed.state_hash(), replayed), (simulation.state_hash(), None));
    }
    assert_eq!((simulation.ending(), simulation.arrived()), (Some(Ending::EveryoneLeft), 240));
}
