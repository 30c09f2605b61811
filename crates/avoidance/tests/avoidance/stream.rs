use crowdsmith_avoidance::stream::*;

use crate::*;

#[test]
fn each_neighbour_ahead_adds_to_the_density_until_it_is_full() {
    let ahead = |count: usize| vec![person([1.0, 0.2], Vec2::ZERO); count];
    for (count, expected) in [(1, 0.1536), (6, 0.9216), (7, 1.0)] {
        assert_near(density(&ahead(count), Vec2::X), expected, 1e-4);
    }
    assert_eq!(density(&ahead(3), Vec2::NEG_X), 0.0);
}

#[test]
fn a_velocity_is_perceived_turned_towards_its_owner() {
    let seen = perceived(&person(polar(0.75, 60.0), [1.2, 0.0]), 0.8);
    assert!(seen.abs_diff_eq(Vec2::new(1.0963, 0.4881), 1e-4), "{seen}");
}

#[test]
fn the_stream_has_the_mean_speed_of_those_who_go_ones_way() {
    let [one, other] = [polar(1.0, 30.0), polar(2.0, -30.0)];
    let neighbours = [person([0.6, 0.0], [-1.0, 0.0]), person([1.0, 0.5], one), person([1.0, -0.5], other)];
    let flow = velocity(&neighbours, Vec2::X, 0.0).unwrap();
    assert_near(flow.length(), 1.5, 1e-4);
    assert_near(degrees(flow), -10.893, 1e-3);
    assert_near(density(&neighbours, Vec2::X), 3.0 * 0.1536, 1e-4);
    assert_eq!(velocity(&neighbours[..1], Vec2::X, 0.0), None);
}

#[test]
fn the_oncoming_take_none_of_the_five_places() {
    let mut neighbours = vec![person([0.5, 0.0], [-1.0, 0.0]); 5];
    neighbours.extend([person([1.0, 0.0], [1.0, 0.0]); 5]);
    neighbours.push(person([1.4, 0.0], [2.0, 0.0]));
    assert_eq!(velocity(&neighbours, Vec2::X, 1.0), Some(Vec2::X));
}

#[test]
fn two_abeam_who_cancel_make_no_stream() {
    assert_eq!(velocity(&[person([0.0, 1.5], Vec2::X), person([0.0, -1.5], Vec2::X)], Vec2::X, 1.0), None);
}

#[test]
fn the_incentive_blends_heading_and_speed() {
    let both = [polar(2.0, 54.0), Vec2::X];
    let on_time = incentive(0.2, both, 0.5, lateness(10.0, 10.0));
    assert_near(on_time, 0.36, 1e-4);
    assert_near(blend(both, on_time).length(), 1.36, 1e-4);
    assert_near(degrees(blend(both, on_time)), 19.44, 1e-2);
    assert_near(incentive(0.2, both, 0.5, lateness(15.0, 10.0)), 0.6, 1e-4);
    assert_eq!(blend(both, incentive(1.0, both, 0.5, 0.0)), both[0]);
}
