//! The other walking models and Stream, among walls, floors and each other.

use std::sync::{Arc, Mutex};

use crowdsmith_engine::plugins::*;
use crowdsmith_engine::{PersonId, Simulation};
use crowdsmith_geometry::Point;
use crowdsmith_scene::*;
use proptest::prelude::*;

use crate::common::*;

fn adult(model: &WalkingModel) -> Profile {
    Profile::new("adult").with_model(model.clone())
}

/// A crowd for each model, every other one with Stream, who cross a square both ways.
fn medley(obstacles: Vec<Shape>, each: u32) -> Scene {
    let mut scene = with_obstacles(hall(35.0, 35.0), obstacles)
        .with_exit(Exit::new("west", rectangle(0.0, 0.0, 1.0, 35.0)));
    for (index, model) in WalkingModel::ALL.iter().enumerate() {
        let crowd =
            Crowd::new(model.name(), rectangle(2.0, 1.0, 33.0, 34.0), each).with_profile(model.name());
        scene = scene
            .with_profile(Profile::new(model.name()).with_model(model.clone()).with_stream(index % 2 == 0))
            .with_crowd(crowd.heading_to(["east", "west"][index / 3]));
    }
    scene
}

#[test]
fn every_model_empties_a_room_by_its_door() {
    for model in WalkingModel::ALL {
        for has_stream in [false, true] {
            let walls = [rectangle(8.0, 0.0, 8.3, 3.5), rectangle(8.0, 4.5, 8.3, 8.0)];
            let scene = with_obstacles(hall(12.0, 8.0), walls)
                .with_profile(adult(model).with_stream(has_stream))
                .with_crowd(Crowd::new("guests", rectangle(0.0, 0.0, 7.0, 8.0), 40))
                .with_duration(120.0);
            let mut simulation = Simulation::new(scene).unwrap();
            run_watching(&mut simulation, |now| assert_sound(now));
            assert_eq!(simulation.arrived(), 40, "{model:?}, Stream {has_stream}");
        }
    }
}

#[test]
fn any_two_models_pass_each_other_head_on() {
    for (one, other) in
        WalkingModel::ALL.iter().flat_map(|one| WalkingModel::ALL.iter().map(move |other| (one, other)))
    {
        let scene = hall(20.0, 4.0)
            .with_exit(Exit::new("west", rectangle(0.0, 0.0, 1.0, 4.0)))
            .with_profile(adult(one).with_speed(1.3))
            .with_profile(Profile::new("other").with_model(other.clone()).with_speed(1.3))
            .with_crowd(Crowd::at("one", [[4.0, 2.0]]).heading_to("east"))
            .with_crowd(Crowd::at("other", [[16.0, 2.05]]).with_profile("other").heading_to("west"));
        let trips = run(scene);
        let gaps = trips[0].points.iter().zip(&trips[1].points).map(|(one, other)| one.distance(*other));
        let (nearest, seconds) = (gaps.fold(f64::INFINITY, f64::min), cleared(&trips));
        assert!(nearest > 0.31 && seconds < 16.0, "{one:?} and {other:?}: {nearest} m, {seconds} s");
    }
}

#[test]
fn soft_bodies_gather_speed_and_spring_apart() {
    let profile = adult(&WalkingModel::Moussaid).with_radius(0.24).with_speed(1.0);
    let scene = hall(30.0, 10.0).with_profile(profile);
    let alone = &run(scene.clone().with_crowd(Crowd::at("one", [[2.0, 5.0]])))[0].points;
    // The strides on either side of 0.5 s.
    assert!(((alone[6].x - alone[4].x) / 0.2 - 0.632).abs() < 0.01, "{:?}", &alone[..8]);

    let mut simulation =
        Simulation::new(scene.with_crowd(Crowd::at("two", [[2.0, 4.8], [2.0, 5.2]]).with_delay(9.0)))
            .unwrap();
    let gap = |now: &Simulation| now.people().map(|person| (person.position().y - 5.0).abs()).sum::<f64>();
    let before = gap(&simulation);
    simulation.step();
    // 5.208 m/s² each would part them by 0.0625 m in five substeps, but it falls as they part.
    assert!((0.045..0.0625).contains(&(gap(&simulation) - before)), "{before} to {}", gap(&simulation));
}

#[test]
fn every_model_takes_stairs_and_lifts_and_is_carried_by_escalators() {
    let floor = |id: &str, height: f64| {
        Floor::new(id).with_walkable(rectangle(0.0, 0.0, 20.0, 10.0)).with_height(height)
    };
    let halls = Scene::new()
        .with_floor(floor("ground", 0.0))
        .with_floor(floor("upper", 4.0))
        .with_exit(Exit::new("top", rectangle(19.0, 0.0, 20.0, 10.0)).with_floor("upper"))
        .with_crowd(Crowd::new("guests", rectangle(0.0, 0.0, 4.0, 10.0), 12))
        .with_duration(300.0);
    let by = |kind| {
        halls.clone().with_connection(Connection::new(
            "flight",
            kind,
            "ground",
            "upper",
            [[6.0, 5.0], [14.0, 5.0]],
        ))
    };
    let lift =
        halls.clone().with_lift(Lift::new("lift", rectangle(10.0, 8.0, 12.0, 10.0), ["ground", "upper"]));
    for (index, scene) in
        [by(ConnectionKind::Stairs), by(ConnectionKind::Escalator), lift].into_iter().enumerate()
    {
        for model in WalkingModel::ALL {
            let mut simulation =
                Simulation::new(scene.clone().with_profile(adult(model).with_stream(true))).unwrap();
            run_watching(&mut simulation, |_| {});
            assert_eq!(simulation.arrived(), 12, "{model:?} in scene {index}");
        }
    }
}

#[test]
fn a_stroller_drifts_with_a_stream_that_a_pusher_cuts_across() {
    let drift = |motivation: Option<f64>| {
        let mut crosser = Profile::new("crosser").with_speed(1.3);
        crosser.motivation = motivation.map(Distribution::from);
        let scene = hall(60.0, 12.0)
            .with_exit(Exit::new("north", rectangle(0.0, 11.5, 58.0, 12.0)))
            .with_profile(crosser)
            .with_profile(Profile::new("adult").with_radius(0.24).with_speed(1.3))
            .with_crowd(Crowd::new("stream", rectangle(0.0, 2.0, 30.0, 10.0), 300).heading_to("east"))
            .with_crowd(Crowd::at("crosser", [[25.0, 0.5]]).with_profile("crosser").heading_to("north"));
        let trip = run(scene).into_iter().find(|trip| trip.exit() == Some("north")).unwrap();
        trip.points.last().unwrap().x - 25.0
    };
    let [stroller, pusher, without] = [Some(0.0), Some(1.0), None].map(drift);
    assert!(stroller > pusher + 1.0 && pusher == without, "{stroller}, {pusher}, {without}");
}

#[test]
fn stream_opens_a_narrow_corridor_that_locks_without_it() {
    let arrived = |seed: u64, has_stream: bool| {
        let profile =
            adult(&WalkingModel::Moussaid).with_radius(0.24).with_speed(Distribution::uniform(0.85, 2.05));
        let mut scene = hall(40.0, 3.0)
            .with_exit(Exit::new("west", rectangle(0.0, 0.0, 1.0, 3.0)))
            .with_profile(profile.with_stream(has_stream))
            .with_crowd(Crowd::new("eastbound", rectangle(1.0, 0.0, 16.0, 3.0), 50).heading_to("east"))
            .with_crowd(Crowd::new("westbound", rectangle(24.0, 0.0, 39.0, 3.0), 50).heading_to("west"))
            .with_duration(60.0);
        scene.seed = seed;
        run(scene).iter().filter(|trip| trip.end.is_some()).count()
    };
    let [with, without] =
        [true, false].map(|has_stream| (1..=3).map(|seed| arrived(seed, has_stream)).sum::<usize>());
    assert!(with >= 200 && 2 * without < with, "{with} with Stream and {without} without");
}

/// Stands still, and notes whom the first person sees.
struct Watcher(Arc<Mutex<Vec<Point>>>);

impl CustomModel for Watcher {
    fn velocity(&self, encounter: &Encounter<'_>) -> Point {
        if encounter.id() == PersonId(1) {
            *self.0.lock().unwrap() = encounter.neighbours().map(|other| other.position).collect();
        }
        Point::NAN
    }

    fn range(&self) -> f64 {
        12.0
    }
}

fn seen_by_the_first(scene: Scene, arrange: impl FnOnce(&mut Simulation)) -> Vec<Point> {
    let seen = Arc::default();
    let plugins = Plugins::new().with_model("watcher", Watcher(Arc::clone(&seen)));
    let scene = scene.with_profile(adult(&WalkingModel::Plugin("watcher".into())));
    let mut simulation = Simulation::with_plugins(scene, &plugins).unwrap();
    arrange(&mut simulation);
    simulation.step();
    seen.lock().unwrap().iter().map(|point| (*point * 100.0).round() / 100.0).collect()
}

#[test]
fn people_are_seen_past_a_stairs_mouth_but_not_through_walls_or_floors() {
    let mut scene = with_obstacles(hall(30.0, 20.0), [rectangle(0.0, 12.0, 8.0, 12.2)])
        .with_floor(Floor::new("upper").with_walkable(rectangle(0.0, 0.0, 30.0, 20.0)).with_height(4.0))
        .with_connection(Connection::new(
            "stairs",
            ConnectionKind::Stairs,
            "ground",
            "upper",
            [[8.0, 5.0], [16.0, 5.0]],
        ))
        .with_crowd(Crowd::at(
            "below",
            [[4.0, 5.0], [4.0, 11.0], [4.0, 13.0], [6.0, 1.0], [1.0, 1.0], [25.0, 15.0]],
        ))
        .with_crowd(Crowd::at("above", [[4.0, 6.0]]).with_floor("upper"));
    scene.barriers.push(Barrier::new("fence", [[0.0, 2.0], [3.0, 2.0]]));
    let seen =
        seen_by_the_first(scene, |now| now.move_person(PersonId(4), None, Point::new(11.0, 5.0)).unwrap());
    assert_eq!(seen, [Point::new(4.0, 11.0), Point::new(11.0, 5.0)]);
}

#[test]
fn the_order_in_which_people_are_stored_changes_nothing() {
    let places = |is_reversed: bool| {
        let mut scene = hall(20.0, 4.0)
            .with_exit(Exit::new("west", rectangle(0.0, 0.0, 1.0, 4.0)))
            .with_profile(adult(&WalkingModel::Moussaid).with_radius(0.24).with_stream(true));
        // A lattice is full of ties between equally near neighbours.
        for row in 0..14 {
            let (start, exit) = [(2.0, "east"), (13.0, "west")][row % 2];
            let spots =
                (0..8).map(|column| [start + 0.625 * f64::from(column), 0.5 + (row / 2) as f64 / 2.0]);
            scene = scene.with_crowd(Crowd::at(row.to_string(), spots).heading_to(exit));
        }
        if is_reversed {
            // The first two number the route maps, and those numbers stagger people's looks at them.
            scene.crowds[2..].reverse();
        }
        let mut simulation = Simulation::new(scene).unwrap();
        advance(&mut simulation, 100);
        let mut places =
            Vec::from_iter(simulation.people().map(|person| person.position().to_array().map(f64::to_bits)));
        places.sort_unstable();
        places
    };
    assert!(places(false) == places(true));
}

#[test]
fn threads_and_snapshots_change_nothing() {
    let hash = |threads: usize, is_resumed: bool| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| {
            let mut simulation =
                Simulation::new(medley(vec![rectangle(15.0, 15.0, 18.0, 20.0)], 220)).unwrap();
            advance(&mut simulation, 23);
            if is_resumed {
                simulation = through_snapshot(&simulation);
            }
            advance(&mut simulation, 20);
            simulation.state_hash()
        })
    };
    assert_eq!([hash(3, false), hash(2, true)], [hash(1, false); 2]);
}

#[test]
fn wrong_parameters_and_missing_plugins_are_refused_in_their_place() {
    let orca = || adult(&WalkingModel::Orca);
    let cases = [
        (orca().with_model_parameter("horizon", 2.0), "horizon", "unknown parameter"),
        (orca().with_model_parameter("time_horizon", 0.0), "time_horizon", "from 0.1 to 20"),
        (orca().with_model_parameter("neighbours", 2.5), "neighbours", "a whole number"),
        (Profile::new("adult").with_model_parameter("range", 2.0), "range", "unknown parameter"),
        (adult(&WalkingModel::Plugin("mine".into())), "model", "plug-in model \"mine\""),
        (orca().with_planner(Planner::Plugin("mine".into())), "planner", "plug-in planner"),
        (orca().with_follower(Follower::Plugin("mine".into())), "follower", "plug-in follower"),
    ];
    for (profile, key, words) in cases {
        let faults = Simulation::new(hall(10.0, 4.0).with_profile(profile.clone())).unwrap_err();
        assert!(
            faults[0].place.to_string().ends_with(key) && faults[0].message.contains(words),
            "{faults:?}"
        );
        let mut running = Simulation::new(hall(10.0, 4.0)).unwrap();
        assert!(running.apply(&Edit::add(profile)).is_err() && running.scene().profiles.is_empty());
    }
}

#[test]
fn a_model_can_be_changed_during_a_run() {
    let scene = hall(30.0, 6.0).with_crowd(Crowd::new("guests", rectangle(0.0, 0.0, 6.0, 6.0), 40));
    let mut simulation = Simulation::new(scene).unwrap();
    advance(&mut simulation, 15);
    let mut unchanged = simulation.clone();
    let undo = simulation.apply(&Edit::add(adult(&WalkingModel::Moussaid).with_stream(true))).unwrap();
    [&mut simulation, &mut unchanged].into_iter().for_each(|run| advance(run, 15));
    assert_ne!(simulation.state_hash(), unchanged.state_hash());
    simulation.apply(&undo).unwrap();
    run_watching(&mut simulation, |now| assert_sound(now));
    assert_eq!(simulation.arrived(), 40);
}

/// Goes by way of a point, and aims as far along as it can walk straight.
struct Detour(Point);

impl CustomPlanner for Detour {
    fn plan(&self, trip: &crowdsmith_engine::plugins::Trip<'_>) -> Option<Vec<Point>> {
        Some(
            [
                trip.path(trip.start(), self.0).unwrap_or(vec![self.0]),
                trip.path(self.0, trip.end()).unwrap_or_default(),
            ]
            .concat(),
        )
    }
}

impl CustomFollower for Detour {
    fn attraction(&self, progress: &RouteProgress<'_>) -> Option<f64> {
        let mut places = (1..=self.0.x as u32).rev().map(|metres| progress.reached() + f64::from(metres));
        places.find(|&place| progress.can_walk_to(progress.point_at(place)))
    }
}

#[test]
fn custom_planners_and_followers_lead_the_way_and_bad_ones_are_survived() {
    let furthest_north = |via: [f64; 2], look_ahead: f64| {
        let plugins = Plugins::new()
            .with_planner("via", Detour(via.into()))
            .with_follower("far", Detour(Point::splat(look_ahead)));
        let profile = Profile::new("adult")
            .with_planner(Planner::Plugin("via".into()))
            .with_follower(Follower::Plugin("far".into()));
        let scene = with_obstacles(hall(30.0, 20.0), [rectangle(14.0, 4.0, 16.0, 8.0)])
            .with_profile(profile)
            .with_crowd(Crowd::at("one", [[2.0, 2.0]]));
        let mut simulation = Simulation::with_plugins(scene, &plugins).unwrap();
        let mut file = Vec::new();
        simulation.write_snapshot(&mut file).unwrap();
        assert!(
            Simulation::read_snapshot(&mut &file[..])
                .unwrap_err()
                .to_string()
                .contains("plug-in planner \"via\"")
        );
        simulation = Simulation::read_snapshot_with(&mut &file[..], &plugins).unwrap().0;
        let trips = Vec::from_iter(run_watching(&mut simulation, |_| {}).into_values());
        cleared(&trips);
        trips[0].points.iter().map(|point| point.y).fold(0.0, f64::max)
    };
    let [close, loose] = [2.0, 6.0].map(|look_ahead| furthest_north([15.0, 18.0], look_ahead));
    assert!(close > 16.5 && (12.0..close - 0.5).contains(&loose), "{close} and {loose}");
    for (via, look_ahead) in [([f64::NAN; 2], 2.0), ([1e12, 5.0], 2.0), ([15.0, 18.0], 0.0)] {
        assert!(furthest_north(via, look_ahead) < 3.0);
    }
}

proptest! {
    #![proptest_config(seeded(6))]

    #[test]
    fn no_mix_of_models_crosses_a_wall_or_merges(obstacles in obstacles(12)) {
        let mut simulation = Simulation::new(medley(obstacles, 30)).unwrap();
        for _ in 0..150 {
            simulation.step();
            assert_sound(&simulation);
        }
    }

    #[test]
    fn the_nearest_are_seen_however_thinly_a_crowd_is_spread(
        places in prop::collection::btree_set((0..40_u8, 0..40_u8), 5..60),
        size in 50.0..3000.0,
    ) {
        let places = places.into_iter().map(|(x, y)| Point::new(f64::from(x) * 0.53 + 1.0, f64::from(y) * 0.41 + 1.0));
        let places = Vec::from_iter(places.chain([Point::splat(size - 3.0)]));
        let seen = seen_by_the_first(hall(size, size).with_crowd(Crowd::at("all", places.clone())), |_| {});
        let mut gaps = Vec::from_iter(places[1..].iter().map(|place| place.distance(places[0])).filter(|&gap| gap < 12.0));
        gaps.sort_by(f64::total_cmp);
        prop_assert_eq!(seen.len(), gaps.len().min(10));
        prop_assert!(seen.iter().zip(gaps).all(|(place, gap)| (place.distance(places[0]) - gap).abs() < 1e-3));
    }
}
