//! Areas, queues, storyboards, flow lines, the timeline and moving obstacles.

use crate::common::*;
use crowdsmith_engine::{Activity, Simulation};
use crowdsmith_scene::{
    Active, Area, Branch, Count, Crowd, Edit, Entrance, Exit, FlowLine, MovingObstacle, Queue, Rate, Scene,
    Signal, Stop, Storyboard, Time, Waypoint,
};

fn stream(rate: f64, count: u32) -> Scene {
    hall(40.0, 20.0)
        .with_entrance(Entrance::new("west", rectangle(0.0, 8.0, 2.0, 12.0), rate).with_count(count))
}

fn visitors(trips: &[Trip], area: &Area, seconds: f64) -> usize {
    trips.iter().filter(|trip| trip.seconds_in(&area.shape) >= seconds).count()
}

fn kiosk(id: &str, x: f64, y: f64) -> Area {
    Area::new(id, rectangle(x, y, x + 5.0, y + 4.0)).with_dwell(10.0)
}

#[test]
fn a_share_of_people_visit_an_area_and_more_when_it_is_raised() {
    let area = kiosk("kiosk", 15.0, 15.0).with_share(50.0);
    assert!((85..115).contains(&visitors(&run(stream(1.0, 200).with_area(area.clone())), &area, 9.5)));

    let mut simulation =
        Simulation::new(hall(40.0, 20.0).with_crowd(Crowd::new("all", rectangle(0.0, 0.0, 8.0, 12.0), 40)))
            .unwrap();
    simulation.apply(&Edit::add(area.clone().with_share(100.0))).unwrap();
    assert_eq!(
        visitors(&Vec::from_iter(run_watching(&mut simulation, |_| {}).into_values()), &area, 6.0),
        40
    );
}

#[test]
fn a_storyboard_branches_by_share() {
    let areas = [kiosk("first", 8.0, 15.0), kiosk("left", 25.0, 15.0), kiosk("right", 25.0, 1.0)];
    let fork = Stop::Branch(vec![Branch::new(3.0, ["left"]), Branch::new(1.0, ["right"])]);
    let story = Storyboard::new("tour", "west").with_stop("first").with_stop(fork).with_share(50.0);
    let trips = run(areas.iter().cloned().fold(stream(1.0, 240), Scene::with_area).with_storyboard(story));
    let [first, left, right] = areas.map(|area| visitors(&trips, &area, 7.0));
    assert!(
        (118..=122).contains(&first) && left + right == first && (18..45).contains(&right),
        "{first}, {left}, {right}"
    );
}

#[test]
fn people_wait_for_a_time_or_a_signal_and_stand_still_meanwhile() {
    let pen = Area::new("pen", rectangle(15.0, 6.0, 23.0, 14.0)).with_share(100.0).with_wander(false);
    let by_clock = stream(2.0, 40)
        .with_start(Time::clock(7, 0, 0))
        .with_area(pen.clone().with_until(Time::clock(7, 1, 20)));
    let by_signal = stream(2.0, 40)
        .with_area(pen.with_signal("go"))
        .with_signal(Signal::new("go").with_active(Active::since(80.0)));
    for scene in [by_clock, by_signal] {
        let trips = run_watching(&mut Simulation::new(scene).unwrap(), |simulation| {
            if (70.0..80.0).contains(&simulation.time()) {
                assert!(simulation.people().all(
                    |person| person.activity() == Activity::Dwelling && person.velocity().length() < 0.01
                ));
            }
        });
        assert!(
            trips.len() == 40
                && trips.values().all(|trip| (88.0..115.0).contains(&trip.end.as_ref().unwrap().0))
        );
    }
}

fn gate(id: &str, y: f64, servers: u32) -> Area {
    let queue = Queue::new([[12.0, y], [24.0, y]], 6.0).with_servers(servers);
    Area::new(id, rectangle(24.5, y - 1.0, 25.5, y + 1.0)).with_queue(queue)
}

#[test]
fn a_queue_stands_on_its_line_and_is_served_at_the_servers_pace() {
    for servers in [1, 2] {
        let mut simulation =
            Simulation::new(stream(1.0, 16).with_area(gate("gate", 10.0, servers).with_share(100.0)))
                .unwrap();
        let trips = run_watching(&mut simulation, |simulation| {
            assert!(
                simulation.people().filter(|person| person.activity() == Activity::BeingServed).count()
                    <= servers as usize
            );
            let mut waiting = simulation
                .people()
                .filter(|person| person.activity() == Activity::Queueing && person.position().x > 14.0);
            assert!(waiting.all(|person| (person.position().y - 10.0).abs() < 0.7));
        });
        let mut ends = Vec::from_iter(trips.values().map(|trip| trip.end.as_ref().unwrap().0));
        ends.sort_by(f64::total_cmp);
        let interval = (ends[15] - ends[1]) / 14.0 * f64::from(servers);
        assert!((6.0..8.5).contains(&interval), "{interval} s with {servers}");
    }
}

#[test]
fn people_take_the_shortest_queue_even_when_all_overflow() {
    let story = Storyboard::new("tickets", "west").with_stop(Stop::shortest_queue(["single", "double"]));
    let trips = run(stream(3.0, 90)
        .with_area(gate("single", 6.0, 1))
        .with_area(gate("double", 14.0, 2))
        .with_storyboard(story));
    let by_single = trips
        .iter()
        .filter(|trip| trip.points.iter().any(|point| (point.x - 24.0).abs() < 0.2 && point.y < 10.0))
        .count();
    assert!((27..=34).contains(&by_single) && cleared(&trips) < 300.0, "{by_single} by {}", cleared(&trips));
}

#[test]
fn followers_spread_over_a_bent_flow_line_and_others_keep_off_it() {
    let lane =
        FlowLine::new("lane", [[4.0, 11.0], [14.0, 16.0], [36.0, 16.0]]).with_width(3.0).with_strength(4.0);
    let back =
        Entrance::new("back", rectangle(37.0, 15.0, 38.0, 17.0), 0.5).with_count(30).heading_to("home");
    let scene = |lane: FlowLine| {
        let mut scene = stream(1.0, 60)
            .with_exit(Exit::new("home", rectangle(0.0, 14.0, 1.0, 18.0)))
            .with_entrance(back.clone())
            .with_flow_line(lane);
        scene.entrances[0].to = Some("east".into());
        run(scene)
    };
    let midway = |trips: &[Trip], exit: &str| {
        let own = trips.iter().filter(|trip| trip.exit() == Some(exit));
        Vec::from_iter(
            own.map(|trip| trip.points.iter().find(|point| (point.x - 25.0).abs() < 0.2).unwrap().y),
        )
    };
    let (one_way, unopposed) = (scene(lane.clone()), run(stream(1.0, 60).with_flow_line(lane.clone())));
    for third in [14.4..15.5, 15.5..16.5, 16.5..17.6] {
        assert!(
            midway(&unopposed, "east").iter().filter(|y| third.contains(*y)).count() >= 10,
            "{:?}",
            midway(&unopposed, "east")
        );
    }
    assert!(midway(&one_way, "home").iter().all(|y| !(14.9..17.1).contains(y)));
    assert!(midway(&scene(lane.with_two_way(true)), "home").iter().all(|y| (14.3..17.7).contains(y)));
}

#[test]
fn entrances_follow_curves_counts_and_hours() {
    let starts = |entrance: Entrance| {
        Vec::from_iter(run(hall(10.0, 6.0).with_entrance(entrance)).iter().map(|trip| trip.start))
    };
    let between = |starts: &[f64], from: f64, until: f64| {
        starts.iter().filter(|start| (from..until).contains(*start)).count()
    };
    let door = || rectangle(0.0, 0.0, 2.0, 6.0);

    let peak = starts(Entrance::new("door", door(), Rate::curve([(0.0, 0.0), (40.0, 2.0), (80.0, 0.0)])));
    assert_eq!((peak.len(), between(&peak, 0.0, 20.0), between(&peak, 20.0, 60.0)), (80, 10, 60));
    let counted =
        starts(Entrance::counted("door", door(), [Count::new(10.0, 20.0, 7), Count::new(50.0, 60.0, 13)]));
    assert_eq!((counted.len(), between(&counted, 10.0, 20.0), between(&counted, 50.0, 60.0)), (20, 7, 13));
    let shifts = starts(
        Entrance::new("door", door(), 2.0).with_active(Active::between(5.0, 15.0).and_between(40.0, 45.0)),
    );
    assert_eq!((shifts.len(), between(&shifts, 5.0, 15.0), between(&shifts, 40.0, 45.0)), (30, 20, 10));
}

#[test]
fn people_wait_at_their_exit_until_it_opens_and_leave_one_that_has_shut_for_good() {
    let scene = |active| {
        let crowd = Crowd::new("all", rectangle(8.0, 0.0, 12.0, 6.0), 20).heading_to("east");
        let mut scene =
            hall(20.0, 6.0).with_exit(Exit::new("west", rectangle(0.0, 0.0, 1.0, 6.0))).with_crowd(crowd);
        scene.exits[0].active = Some(active);
        run(scene)
    };
    assert!(
        scene(Active::since(40.0))
            .iter()
            .all(|trip| trip.exit() == Some("east") && (40.0..48.0).contains(&trip.end.as_ref().unwrap().0))
    );
    assert!(scene(Active::between(0.0, 2.0)).iter().all(|trip| trip.exit() == Some("west")));
}

#[test]
fn people_keep_out_of_the_way_of_moving_obstacles() {
    let path = |points: &[(f64, f64, f64)]| {
        Vec::from_iter(points.iter().map(|&(time, x, y)| Waypoint::new(time, [x, y])))
    };
    let float = MovingObstacle::new("float", 5.0, 2.5, path(&[(0.0, 45.0, 10.0), (60.0, -5.0, 10.0)]));
    let van = MovingObstacle::new("van", 4.5, 2.0, path(&[(0.0, 20.0, -30.0), (14.0, 20.0, 50.0)]))
        .with_repeat(true);
    let parked = MovingObstacle::new("parked", 6.0, 2.0, path(&[(0.0, 20.0, 9.9), (600.0, 20.0, 10.0)]));
    for obstacle in [float, van, parked] {
        let scene = stream(1.5, 60).with_moving_obstacle(obstacle.clone());
        let trips = run_watching(&mut Simulation::new(scene).unwrap(), |simulation| {
            let Some(pose) = obstacle.pose(simulation.scene(), simulation.time()) else { return };
            let body = crowdsmith_geometry::Polygon::new(obstacle.corners(pose).to_vec());
            assert!(
                simulation.people().all(|person| !body.contains(person.position())),
                "{} at {} s",
                obstacle.id,
                simulation.time()
            );
        });
        assert!(cleared(&Vec::from_iter(trips.into_values())) < 110.0);
    }
}

/// Fencing off a kiosk used to freeze everyone who meant to visit it.
#[test]
fn a_stop_that_cannot_be_reached_is_given_up() {
    let fence =
        crowdsmith_scene::Barrier::new("fence", [[14.0, 21.0], [14.0, 14.0], [21.0, 14.0], [21.0, 21.0]]);
    assert!(
        cleared(&run(stream(1.0, 10)
            .with_area(kiosk("kiosk", 15.0, 15.0).with_share(100.0))
            .with_barrier(fence)))
            < 70.0
    );
}

#[test]
fn someone_without_a_named_exit_has_the_quickest_as_their_goal() {
    let scene = hall(20.0, 4.0)
        .with_exit(Exit::new("west", rectangle(0.0, 0.0, 1.0, 4.0)))
        .with_crowd(Crowd::at("one", [[6.0, 2.0]]));
    let simulation = Simulation::new(scene).unwrap();
    let person = simulation.people().next().unwrap();
    assert_eq!((person.exit(), person.goal()), (None, Some("west")));
}
