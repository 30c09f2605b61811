//! People with routes of their own.

use crowdsmith_engine::{PersonId, Simulation};
use crowdsmith_geometry::Point;
use crowdsmith_scene::*;

use crate::common::*;

const FOLLOWERS: [Follower; 3] = [Follower::Irm, Follower::Miran, Follower::DiscMiran];

const PLANNERS: [Planner; 8] = [
    Planner::Shortest,
    Planner::Corridor,
    Planner::Weighted,
    Planner::Grid,
    Planner::Steiner,
    Planner::TrianglePruning,
    Planner::EdgePruning,
    Planner::VertexPruning,
];

fn adult() -> Profile {
    Profile::new("adult").with_radius(0.2).with_speed(1.3)
}

/// One walker who is given a line to follow.
fn guided(scene: Scene, start: [f64; 2], line: &[[f64; 2]]) -> Scene {
    scene
        .with_route(Route::new("drawn", line.to_vec()))
        .with_crowd(Crowd::at("walker", [start]).with_route("drawn"))
}

/// Runs the scene, which everyone must leave.
#[track_caller]
fn trips(scene: Scene) -> Vec<Trip> {
    let trips = run(scene);
    cleared(&trips);
    trips
}

/// Whether a trip comes within `margin` metres of each place in turn.
fn passes(trip: &Trip, places: &[[f64; 2]], margin: f64) -> bool {
    let mut points = trip.points.iter();
    places.iter().all(|&place| points.any(|point| point.distance(place.into()) < margin))
}

#[test]
fn a_drawn_loop_is_followed_in_its_own_direction() {
    let line = [[4.0, 10.0], [24.0, 10.0], [24.0, 20.0], [14.0, 20.0], [14.0, 3.0], [30.0, 3.0]];
    let scene = guided(hall(40.0, 24.0), [2.0, 20.0], &line).with_entrance(
        Entrance::new("door", rectangle(0.0, 8.0, 1.0, 12.0), 2.0)
            .with_route("drawn")
            .with_active(Active::between(0.0, 15.0)),
    );
    let trips = trips(scene);
    assert!(trips.len() > 15);
    assert!(trips.iter().all(|trip| passes(trip, &line, 3.0)));
}

#[test]
fn a_drawn_route_is_joined_round_walls_and_bridged_where_it_is_cut() {
    let walls = [rectangle(4.0, 0.0, 4.2, 15.0), rectangle(16.0, 0.0, 20.0, 8.0)];
    // It leads through a building and over the exit, and ends outside the floor.
    let line = [[6.0, 2.0], [39.5, 2.0], [39.5, 12.0], [28.0, 12.0], [28.0, 30.0]];
    for follower in [Follower::Miran, Follower::DiscMiran] {
        let scene = with_obstacles(hall(40.0, 20.0), walls.clone())
            .with_profile(adult().with_follower(follower.clone()));
        let trip = &trips(guided(scene, [2.0, 2.0], &line))[0];
        let places = [[4.0, 15.0], [7.0, 3.0], [18.0, 8.0], [26.0, 2.0], [39.5, 7.0], [28.0, 19.0]];
        assert!(passes(trip, &places, 2.0), "{follower:?}");
    }
}

#[test]
fn a_point_clips_the_puddle_and_a_disc_goes_round_the_cars() {
    let cars = [rectangle(9.0, 5.5, 11.0, 9.7), rectangle(9.0, 11.5, 11.0, 15.7)];
    let seconds_between_the_cars = |follower| {
        let profile = adult()
            .with_weight("water", 30.0)
            .with_follower(follower)
            .with_look_ahead(50.0)
            .with_sampling(0.2);
        let scene = with_obstacles(hall(20.0, 20.0), cars.clone())
            .with_profile(profile)
            .with_region(Region::new("puddle", rectangle(9.0, 10.1, 11.0, 11.5), "water"));
        let line = [[2.0, 10.0], [8.0, 4.5], [12.0, 4.5], [17.0, 10.0]];
        trips(guided(scene, [2.0, 10.0], &line))[0].seconds_in(&rectangle(9.0, 9.7, 11.0, 11.5))
    };
    assert!(seconds_between_the_cars(Follower::Miran) > 1.0);
    assert_eq!(seconds_between_the_cars(Follower::DiscMiran), 0.0);
}

#[test]
fn the_corridor_planner_keeps_to_a_side() {
    for (side, lane) in [(Side::Left, 4.0..5.4), (Side::Right, 0.6..2.0)] {
        let profile = adult().with_planner(Planner::Corridor).with_side(side).with_clearance(0.5);
        let scene = hall(60.0, 6.0).with_profile(profile).with_crowd(Crowd::at("walker", [[2.0, 3.0]]));
        let trip = &trips(scene)[0];
        let mut middle = trip.points.iter().filter(|point| (20.0..40.0).contains(&point.x));
        assert!(middle.all(|point| lane.contains(&point.y)), "{side:?}");
    }
}

#[test]
fn only_the_weighted_planners_go_round_a_marsh() {
    let marsh = rectangle(10.0, 0.0, 20.0, 16.0);
    for planner in PLANNERS.into_iter().chain([Planner::Shared]) {
        let profile = adult()
            .with_weight("marsh", 10.0)
            .with_planner(planner.clone())
            .with_follower(Follower::DiscMiran);
        let scene = hall(30.0, 20.0)
            .with_profile(profile)
            .with_region(Region::new("marsh", marsh.clone(), "marsh"))
            .with_crowd(Crowd::at("walker", [[2.0, 2.0]]));
        let is_wet = trips(scene)[0].seconds_in(&marsh) > 0.0;
        assert_eq!(is_wet, matches!(planner, Planner::Shortest | Planner::Corridor), "{planner:?}");
    }
}

#[test]
fn a_barrier_across_a_route_is_passed_once_it_is_known() {
    let fence = Barrier::new("fence", [[30.0, 0.0], [30.0, 16.0]]).with_active(Active::since(2.0));
    let turns_at = |scene: &Scene, knowledge| {
        let mut scene = scene.clone().with_barrier(fence.clone());
        scene.knowledge = knowledge;
        let trip = &trips(scene)[0];
        assert!(passes(trip, &[[30.0, 16.5]], 2.0));
        trip.points.iter().find(|point| point.y > 3.0).unwrap().x
    };
    let sight = Some(Knowledge::new().with_sight(6.0));
    for planner in [Planner::Shortest, Planner::Corridor, Planner::Weighted] {
        let scene = hall(50.0, 20.0).with_profile(adult().with_planner(planner.clone()));
        let scene = scene.with_crowd(Crowd::at("walker", [[2.0, 2.0]]));
        assert!(turns_at(&scene, None) < 10.0 && turns_at(&scene, sight) > 23.0, "{planner:?}");
    }
    let drawn = guided(hall(50.0, 20.0), [2.0, 2.0], &[[2.0, 2.0], [45.0, 2.0]]);
    assert!(turns_at(&drawn, sight) > 23.0);
    assert!(passes(&trips(drawn.with_barrier(fence.clone()))[0], &[[30.0, 16.5], [40.0, 2.0]], 1.5));
}

#[test]
fn a_drawn_route_is_taken_up_again_when_a_gate_opens() {
    let gate = Barrier::new("gate", [[10.0, 0.0], [10.0, 20.0]]).with_active(Active::between(0.0, 30.0));
    let scene =
        guided(hall(40.0, 20.0).with_barrier(gate), [2.0, 2.0], &[[2.0, 2.0], [20.0, 2.0], [20.0, 18.0]]);
    assert!(passes(&trips(scene)[0], &[[20.0, 18.0]], 1.5));
}

#[test]
fn a_route_can_be_redrawn_or_renamed_and_its_walker_moved() {
    let scene = guided(hall(60.0, 20.0), [2.0, 2.0], &[[2.0, 2.0], [55.0, 2.0]]);
    let with = |edit| {
        let mut scene = scene.clone();
        scene.edits.push(TimedEdit::new(10.0, edit));
        trips(scene).remove(0)
    };
    let redrawn = with(Edit::replace(Route::new("drawn", [[2.0, 2.0], [30.0, 2.0], [30.0, 18.0]])));
    assert!(
        passes(&redrawn, &[[30.0, 18.0]], 1.5) && redrawn.points[100..].iter().all(|point| point.x > 8.0)
    );
    let renamed = with(Edit::rename(ElementKind::Route, "drawn", "other"));
    assert_eq!(renamed.points, trips(scene.clone())[0].points);
    let mut simulation = Simulation::new(scene).unwrap();
    advance(&mut simulation, 50);
    simulation.move_person(PersonId(1), None, Point::new(50.0, 18.0)).unwrap();
    let moved = Vec::from_iter(run_watching(&mut simulation, |_| {}).into_values());
    assert!(cleared(&moved) > 0.0 && passes(&moved[0], &[[50.0, 18.0], [12.0, 2.0], [50.0, 2.0]], 3.0));
}

#[test]
fn a_door_lets_followers_through_about_as_fast_as_others() {
    let seconds = |profile| {
        let walls = [rectangle(12.0, 0.0, 12.2, 5.5), rectangle(12.0, 6.5, 12.2, 12.0)];
        let crowd = Crowd::new("all", rectangle(1.0, 1.0, 11.0, 11.0), 80);
        cleared(&run(with_obstacles(hall(24.0, 12.0), walls).with_profile(profile).with_crowd(crowd)))
    };
    let usual = seconds(adult());
    for follower in FOLLOWERS {
        let taken = seconds(adult().with_follower(follower.clone()));
        assert!(taken < 1.25 * usual, "{taken} s by {follower:?}, and {usual} s by the shared map");
    }
}

#[test]
fn each_leg_is_planned_between_floors_and_stops() {
    let hall = |id: &str| Floor::new(id).with_walkable(rectangle(0.0, 0.0, 30.0, 12.0));
    let marsh = rectangle(20.0, 0.0, 24.0, 8.0);
    let scene = Scene::new()
        .with_floor(hall("ground"))
        .with_floor(hall("upper"))
        .with_exit(Exit::new("out", rectangle(29.0, 0.0, 30.0, 2.0)))
        .with_region(Region::new("marsh", marsh.clone(), "marsh"))
        .with_area(Area::new("desk", rectangle(1.0, 9.0, 3.0, 11.0)))
        .with_crowd(Crowd::new("all", rectangle(14.0, 0.0, 18.0, 12.0), 6).with_floor("upper"))
        .with_storyboard(Storyboard::new("errand", "all").with_stop("desk"))
        .with_profile(adult().with_weight("marsh", 20.0).with_planner(Planner::Shortest))
        .with_duration(300.0);
    let stairs =
        Connection::new("stairs", ConnectionKind::Stairs, "ground", "upper", [[4.0, 2.0], [10.0, 2.0]]);
    let lift = Lift::new("lift", rectangle(4.0, 0.0, 6.0, 2.0), ["ground", "upper"]);
    for scene in [scene.clone().with_connection(stairs), scene.with_lift(lift)] {
        // The shared map would have led them round the marsh.
        assert!(
            trips(scene)
                .iter()
                .all(|trip| passes(trip, &[[2.0, 10.0]], 2.0) && trip.seconds_in(&marsh) > 1.0)
        );
    }
}

/// People of every planner and follower, among obstacles, weights, a drawn route and barriers that come and go.
fn medley(obstacles: Vec<Shape>, each: u32) -> Scene {
    let mut scene = with_obstacles(hall(40.0, 36.0), obstacles)
        .with_region(Region::new("lawn", rectangle(20.0, 8.0, 30.0, 30.0), "grass"))
        .with_barrier(
            Barrier::new("early", [[34.0, 2.0], [34.0, 20.0]]).with_active(Active::between(1.0, 5.0)),
        )
        .with_barrier(Barrier::new("late", [[36.0, 14.0], [35.0, 33.0]]).with_active(Active::since(3.0)))
        .with_route(Route::new("drawn", [[3.0, 3.0], [28.0, 25.0], [5.0, 28.0], [37.0, 6.0]]))
        .with_crowd(Crowd::new("tour", rectangle(1.0, 1.0, 34.0, 34.0), each).with_route("drawn"));
    let planners = [Planner::Shared, Planner::Shortest, Planner::Corridor, Planner::Weighted];
    for (index, planner) in planners.into_iter().enumerate() {
        let id = format!("{planner:?}");
        let profile = Profile::new(&id).with_weight("grass", 3.0).with_planner(planner);
        scene = scene
            .with_profile(profile.with_follower(FOLLOWERS[(index + 1) % 3].clone()))
            .with_crowd(Crowd::new(&id, rectangle(1.0, 1.0, 34.0, 34.0), each).with_profile(id.as_str()));
    }
    scene
}

#[test]
fn threads_and_snapshots_change_nothing() {
    let mut scene = medley(vec![rectangle(10.0, 10.0, 14.0, 20.0)], 30);
    scene.knowledge = Some(Knowledge::new().with_sight(8.0).with_announce_after(3.0));
    let hash = |threads, is_resumed: bool| {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
            let mut simulation = Simulation::new(scene.clone()).unwrap();
            for _ in 0..6 {
                advance(&mut simulation, 17);
                if is_resumed {
                    simulation = through_snapshot(&simulation);
                }
            }
            simulation.state_hash()
        })
    };
    assert_eq!([hash(3, false), hash(1, true)], [hash(1, false); 2]);
}

proptest::proptest! {
    #![proptest_config(seeded(6))]

    #[test]
    fn everyone_who_can_leave_does(obstacles in obstacles(40)) {
        let mut simulation = Simulation::new(medley(obstacles, 4)).unwrap();
        run_watching(&mut simulation, |_| {});
        assert_ne!(simulation.ending(), Some(crowdsmith_engine::Ending::TimeLimit));
    }
}
