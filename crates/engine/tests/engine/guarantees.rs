//! What holds in every scene: people get out, walls hold, and runs repeat.

use crate::common::*;
use crowdsmith_engine::{Ending, Reason, Simulation};
use crowdsmith_scene::{Crowd, Entrance, Exit, Floor, Profile, Scene, Shares};
use fearless_simd::Level;
use proptest::prelude::*;

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn everyone_who_can_leave_does_and_no_wall_is_crossed(obstacles in obstacles(70), seed: u32) {
        let floor = Floor::new("ground").with_walkable(rectangle(-4.0, -4.0, 34.0, 34.0));
        let scene = with_obstacles(Scene::new().with_floor(floor), obstacles)
            .with_exit(Exit::new("west", rectangle(-4.0, 14.0, -3.0, 16.0)))
            .with_exit(Exit::new("east", rectangle(33.0, 10.0, 34.0, 11.0)))
            .with_crowd(Crowd::new("all", rectangle(0.0, 0.0, 30.0, 30.0), 120).heading_to(Shares::from_iter([("west", 1.0), ("east", 1.0)])))
            .with_seed(seed.into())
            .with_duration(900.0);
        let mut simulation = Simulation::new(scene).unwrap();
        simulation.step();
        let mut reasons = simulation.reasons();
        let trapped = simulation.people().filter(|person| reasons.of(person).is_trapped()).count();
        run_watching(&mut simulation, |simulation| assert_sound(simulation));
        if simulation.people().len() > trapped {
            let left: Vec<_> = simulation.people().collect();
            prop_assert!(false, "{left:?} are left in {}", simulation.scene().to_json());
        }
        prop_assert_ne!(simulation.ending(), Some(Ending::TimeLimit));
    }
}

fn counterflow(width: f64, count: u32) -> Scene {
    let walls = [rectangle(10.0, 0.0, 16.0, 4.0), rectangle(10.0, 4.0 + width, 16.0, 10.0)];
    with_obstacles(hall(26.0, 10.0), walls)
        .with_exit(Exit::new("west", rectangle(0.0, 0.0, 1.0, 10.0)))
        .with_crowd(Crowd::new("eastbound", rectangle(2.0, 0.0, 9.0, 10.0), count).heading_to("east"))
        .with_crowd(Crowd::new("westbound", rectangle(17.0, 0.0, 24.0, 10.0), count).heading_to("west"))
}

/// Opposing crowds used to pack solid and stay so for good.
#[test]
fn opposing_crowds_get_through_passages_of_any_width() {
    for (width, count) in [(0.4, 1), (0.45, 5), (0.6, 10), (0.9, 30), (1.3, 60), (2.0, 100)] {
        for seed in 0..3 {
            let mut simulation =
                Simulation::new(counterflow(width, count).with_seed(seed).with_duration(900.0)).unwrap();
            run_watching(&mut simulation, |simulation| assert_sound(simulation));
            println!("{count} each way through {width} m: {} s", simulation.time());
            assert_eq!(simulation.people().len(), 0, "{count} each way through {width} m with seed {seed}");
        }
    }
}

fn hash_after(mut simulation: Simulation, steps: u32) -> u64 {
    (0..steps).for_each(|_| simulation.step());
    simulation.state_hash()
}

fn busy_scene() -> Simulation {
    let scene = with_obstacles(hall(60.0, 40.0), [rectangle(30.0, 2.0, 31.0, 38.0)])
        .with_exit(Exit::new("west", rectangle(0.0, 0.0, 1.0, 40.0)))
        .with_crowd(Crowd::new("crowd", rectangle(10.0, 0.0, 30.0, 40.0), 2500).heading_to("east"))
        .with_entrance(Entrance::new("door", rectangle(32.0, 0.0, 36.0, 5.0), 4.0).heading_to("west"));
    Simulation::new(scene).unwrap()
}

#[test]
fn any_number_of_threads_gives_the_same_run() {
    let on = |threads| {
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap()
            .install(|| hash_after(busy_scene(), 120))
    };
    assert_eq!([on(2), on(5)], [on(1); 2]);
}

#[test]
fn any_vector_instructions_give_the_same_run() {
    let best = Level::new();
    let mut levels = vec![Level::fallback()];
    #[cfg(target_arch = "x86_64")]
    levels.extend(best.as_avx2().map(Level::Avx2));
    let with = |level| {
        let mut simulation = busy_scene();
        simulation.set_instructions(level);
        hash_after(simulation, 80)
    };
    let expected = with(best);
    assert!(levels.into_iter().all(|level| with(level) == expected));
}

#[test]
fn a_clone_carries_on_as_the_original_does() {
    let mut original = busy_scene();
    (0..60).for_each(|_| original.step());
    assert_eq!(hash_after(original.clone(), 60), hash_after(original, 60));
}

#[test]
fn people_on_different_floors_never_meet() {
    let lone = hall(20.0, 0.5).with_crowd(Crowd::at("walker", [[1.0, 0.25]]));
    let upstairs = Floor::new("upstairs").with_walkable(rectangle(0.0, 0.0, 20.0, 0.5));
    let both = lone
        .clone()
        .with_floor(upstairs)
        .with_crowd(Crowd::at("above", [[5.0, 0.25]]).with_floor("upstairs"));
    let mut simulation = Simulation::new(both).unwrap();
    let trips = run_watching(&mut simulation, |_| {});
    assert_eq!(trips.values().next().unwrap().points, run(lone)[0].points);
    assert_eq!(simulation.reasons().of(&simulation.people().next().unwrap()), Reason::OtherFloor);
}

#[test]
fn an_exit_that_is_a_thin_strip_or_just_outside_still_works() {
    for strip in
        [rectangle(9.95, 1.0, 10.0, 3.0), rectangle(10.0, 1.0, 11.0, 3.0), rectangle(8.0, 0.0, 8.01, 4.0)]
    {
        let mut scene = hall(10.0, 4.0).with_crowd(Crowd::new("all", rectangle(0.0, 0.0, 5.0, 4.0), 20));
        scene.exits[0].shape = strip;
        assert!(cleared(&run(scene)) < 30.0);
    }
}

#[test]
fn a_crowd_may_be_packed_to_six_on_a_square_metre() {
    for radius in [0.165, 0.2, 0.22] {
        let scene = |count| {
            let crowd = Crowd::new("packed", rectangle(0.0, 0.0, 5.0, 4.0), count).with_profile("broad");
            hall(10.0, 4.0).with_profile(Profile::new("broad").with_radius(radius)).with_crowd(crowd)
        };
        assert_eq!(run(scene(120)).iter().filter(|trip| trip.end.is_some()).count(), 120);
        assert!(Simulation::new(scene(300)).unwrap_err()[0].message.contains("\"packed\" does not fit"));
    }
}

#[test]
fn people_on_one_spot_are_eased_apart_gently() {
    let trips = run(hall(10.0, 6.0).with_crowd(Crowd::at("pile", [[3.0, 3.0]; 12]).with_delay(3.0)));
    let fastest = trips
        .iter()
        .flat_map(|trip| trip.strides().take(29))
        .map(|stride| stride.length() * 10.0)
        .fold(0.0, f64::max);
    assert!(fastest <= 1.001, "{fastest} m/s");
    for (index, trip) in trips.iter().enumerate() {
        assert!(trips[..index].iter().all(|other| other.points[25].distance(trip.points[25]) > 0.3));
    }
}

#[test]
fn someone_due_where_there_is_no_room_waits() {
    let trips = run(hall(10.0, 2.0).with_entrance(Entrance::scheduled("gate", [[0.0, 1.0, 1.0].into(); 5])));
    assert!(trips.windows(2).all(|pair| pair[1].start > pair[0].start + 0.15));
    assert!(trips.len() == 5 && cleared(&trips) < 15.0);
}

#[test]
fn a_door_too_narrow_is_named_as_the_reason() {
    let walls = [rectangle(5.0, 0.0, 6.0, 1.0), rectangle(5.0, 1.3, 6.0, 4.0)];
    let mut simulation =
        Simulation::new(with_obstacles(hall(10.0, 4.0), walls).with_crowd(Crowd::at("one", [[1.0, 1.0]])))
            .unwrap();
    run_watching(&mut simulation, |_| {});
    assert_eq!(simulation.ending(), Some(Ending::NobodyCanLeave));
    let reason = simulation.reasons().of(&simulation.people().next().unwrap());
    assert_eq!(reason.to_string(), "is too wide for the 0.30 m gap at (5.00, 1.15)");
}

/// People used to dodge those who came the other way behind a rope, and so pressed against the far side of their lane.
#[test]
fn people_behind_a_thin_wall_make_no_difference() {
    let lanes = with_obstacles(hall(30.0, 2.0), [rectangle(0.0, 0.99, 30.0, 1.01)])
        .with_exit(Exit::new("west", rectangle(0.0, 1.0, 1.0, 2.0)))
        .with_crowd(Crowd::at("walker", [[2.0, 0.7]]).heading_to("east"));
    let oncoming = Crowd::at("oncoming", (10..28).map(|x| [f64::from(x), 1.3])).heading_to("west");
    let (alone, beside_others) = (run(lanes.clone()), run(lanes.with_crowd(oncoming)));
    assert!(
        alone[0].points.iter().zip(&beside_others[0].points).all(|(one, other)| one.distance(*other) < 0.01)
    );
}
