//! People leave a jammed way for a freer one, without flapping.

use crate::common::*;
use crowdsmith_scene::{Crowd, Profile, Scene};

/// A wall with a 1 m door in front of the crowd and another 14 m along.
fn two_doors(avoids_jams: bool) -> Scene {
    let wall = [
        rectangle(12.0, 0.0, 12.3, 4.5),
        rectangle(12.0, 5.5, 12.3, 18.5),
        rectangle(12.0, 19.5, 12.3, 24.0),
    ];
    with_obstacles(hall(20.0, 24.0), wall)
        .with_profile(Profile::new("adult").with_avoids_jams(avoids_jams))
        .with_crowd(Crowd::new("crowd", rectangle(0.0, 0.0, 11.0, 10.0), 300))
}

fn by_the_far_door(trips: &[Trip]) -> usize {
    trips.iter().filter(|trip| trip.points[trip.points.len() - 1].y > 12.0).count()
}

#[test]
fn some_take_the_far_door_and_all_are_out_sooner() {
    let (stubborn, flexible) = (run(two_doors(false)), run(two_doors(true)));
    assert_eq!(by_the_far_door(&stubborn), 0);
    assert!((60..150).contains(&by_the_far_door(&flexible)), "{} divert", by_the_far_door(&flexible));
    assert!(
        cleared(&flexible) < 0.8 * cleared(&stubborn),
        "{} s against {} s",
        cleared(&flexible),
        cleared(&stubborn)
    );
}

#[test]
fn nobody_walks_back_and_forth_between_the_doors() {
    let crossings =
        |trip: &Trip| trip.strides().filter(|stride| (stride.from.y > 12.0) != (stride.to.y > 12.0)).count();
    let trips = run(two_doors(true));
    assert!(trips.iter().filter(|trip| crossings(trip) > 1).count() <= 6);
}

#[test]
fn a_small_crowd_keeps_to_the_near_door() {
    let mut scene = two_doors(true);
    scene.crowds[0].count = Some(15);
    assert_eq!(by_the_far_door(&run(scene)), 0);
}

/// Noise in the measured delays used to send people from one queue to another that was just as long.
#[test]
fn equal_queues_are_not_made_slower() {
    let seconds = |avoids_jams| {
        let mut scene = two_doors(avoids_jams);
        (scene.crowds[0].shape, scene.crowds[0].count) = (Some(rectangle(0.0, 0.0, 11.0, 24.0)), Some(500));
        cleared(&run(scene))
    };
    assert!(seconds(true) < 1.06 * seconds(false), "{} s against {} s", seconds(true), seconds(false));
}
