use crowdsmith_corridor::{CorridorMap, RouteOptions, Side};
use crowdsmith_geometry::{Point, Segment, Spot, offset};
use proptest::prelude::*;

use crate::ground::*;

fn body(radius: f64) -> RouteOptions<'static> {
    RouteOptions { radius, ..RouteOptions::default() }
}

fn height_at(route: &[Spot], x: f64) -> f64 {
    let across = Segment::new(Point::new(x, -100.0), Point::new(x, 100.0));
    let legs = route.windows(2).map(|pair| Segment::new(pair[0].point, pair[1].point));
    legs.filter_map(|leg| Some(leg.at(leg.crossing_share(&across)?).y)).next().unwrap()
}

#[test]
fn one_map_admits_a_body_that_fits_and_no_other() {
    let map = CorridorMap::new(&spiked_room());
    assert!(map.route(at(-5.0, 6.0), at(5.0, 6.0), &body(0.99)).is_some());
    assert!(map.route(at(-5.0, 6.0), at(5.0, 6.0), &body(1.01)).is_none());
}

#[test]
fn a_route_is_taut_round_a_tip() {
    let map = CorridorMap::new(&spiked_room());
    let route = |options| map.route(at(-4.0, 5.0), at(4.0, 5.0), &options).unwrap();
    assert_near(length(&route(body(0.0))), 10.0, 1e-3);
    // Two tangents and an arc.
    let exact = 2.0 * 24.75_f64.sqrt() + 0.75_f64.atan() + 0.1_f64.asin();
    assert_near(length(&route(body(0.5))), exact, 0.01);
    assert_near(height_at(&route(RouteOptions { clearance: 0.8, ..body(0.2) }), 0.0), 1.2, 0.01);
    assert_near(height_at(&route(RouteOptions { clearance: 3.0, ..body(0.2) }), 0.0), 1.0, 0.01);
}

#[test]
fn open_ground_is_crossed_in_a_straight_line() {
    let map = CorridorMap::new(&hall(&[]));
    for (from, to) in
        [(at(1.0, 2.0), at(18.0, 15.0)), (at(3.0, 1.0), at(1.0, 3.0)), (at(4.0, 1.0), at(4.0, 1.0))]
    {
        assert_eq!(map.route(from, to, &body(0.3)), Some(vec![from, to]));
    }
}

#[test]
fn a_route_keeps_to_its_side() {
    let map = CorridorMap::new(&room(rectangle(0.0, 0.0, 40.0, 4.0), &[]));
    let (west, east) = (at(3.0, 2.0), at(37.0, 2.0));
    let middle = |from, to, side| {
        height_at(&map.route(from, to, &RouteOptions { side: Some(side), ..body(0.5) }).unwrap(), 20.0)
    };
    assert_near(middle(west, east, Side::Right), 1.25, 0.01);
    assert_near(middle(west, east, Side::Left), 2.75, 0.01);
    assert_near(middle(east, west, Side::Right), 2.75, 0.01);
}

#[test]
fn corners_that_touch_are_not_passed() {
    let map = CorridorMap::new(&hall(&[rectangle(0.0, 5.0, 10.0, 10.0), rectangle(10.0, 10.0, 20.0, 15.0)]));
    assert_eq!(map.route(at(15.0, 5.0), at(5.0, 15.0), &body(0.0)), None);
    assert!(!map.sees(at(15.0, 5.0), at(5.0, 15.0), 0.0));
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn routes_keep_the_body_clear(
        layers in any_ground(),
        points in prop::collection::vec(point(), 12),
        radius in prop_oneof![Just(0.0_f64), Just(0.5), 0.05..1.2],
        clearance in prop_oneof![Just(0.0), 0.0..3.0],
        side in prop_oneof![Just(None), Just(Some(Side::Left)), Just(Some(Side::Right))],
    ) {
        let (map, spots) = (CorridorMap::new(&layers), spots(&layers, &points));
        for (&from, &to) in spots.iter().zip(spots.iter().skip(3)) {
            let route = map.route(from, to, &RouteOptions { radius, clearance, side, shut: &[] });
            prop_assert_eq!(route.is_some(), map.route(to, from, &body(radius)).is_some());
            let Some(route) = route else { continue };
            prop_assert_eq!((route[0], route[route.len() - 1]), (from, to));
            let least = f64::min(radius, map.clearance(from).unwrap()).min(map.clearance(to).unwrap());
            for pair in route.windows(2) {
                prop_assert!(map.sees(pair[0], pair[1], least * 0.9999), "{:?} of {:?}", pair, route);
            }
        }
    }

    #[test]
    fn a_route_exists_where_the_shrunken_ground_is_connected(
        obstacles in obstacles(), points in prop::collection::vec(point(), 16), radius in 0.1..1.2_f64,
    ) {
        let layers = hall(&obstacles);
        let map = CorridorMap::new(&layers);
        // Mitres reach up to twice as far as the offset.
        let [roomy, tight] = [0.49, 1.01].map(|share| offset(&layers.polygons[0], -radius * share));
        for pair in points.windows(2) {
            let [in_roomy, in_tight] = [&roomy, &tight].map(|parts| {
                [pair[0], pair[1]].map(|point| parts.iter().position(|part| part.contains(point)))
            });
            if in_tight.iter().all(Option::is_some) {
                let exists = map.route(Spot::new(0, pair[0]), Spot::new(0, pair[1]), &body(radius)).is_some();
                prop_assert!(exists && in_roomy[0] == in_roomy[1] || !exists && in_tight[0] != in_tight[1]);
            }
        }
    }
}
