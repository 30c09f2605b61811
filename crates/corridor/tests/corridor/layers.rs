use crowdsmith_corridor::{CorridorMap, RouteOptions};
use crowdsmith_geometry::{Join, Layers, Point, Segment};

use crate::ground::*;

/// Stairs lead from the middle of a hall to the middle of the one above.
fn two_halls(width: f64) -> CorridorMap {
    let floor = || vec![rectangle(0.0, 0.0, 20.0, 20.0)];
    CorridorMap::new(&building([floor(), floor()], &[flight(&[[8.0, 10.0], [12.0, 10.0]], width)]))
}

#[test]
fn a_join_is_not_a_wall() {
    let polygons = vec![[rectangle(0.0, 0.0, 3.0, 4.0)].into(), [rectangle(3.0, 0.0, 10.0, 4.0)].into()];
    let joins =
        vec![Join { layers: [0, 1], segment: Segment::new(Point::new(3.0, 0.0), Point::new(3.0, 4.0)) }];
    let map = CorridorMap::new(&Layers { polygons, joins });
    assert_near(axis_length(&map), 6.0 + 8.0 * 2.0_f64.sqrt(), 1e-9);
    assert_eq!(map.axis().edges.len(), 5);
    for spot in [on(0, 3.0, 2.0), on(1, 3.0, 2.0), on(1, 3.1, 2.0)] {
        assert_eq!(map.clearance(spot), Some(2.0));
        assert_near(map.visibility(spot, None).area(), 40.0, 1e-6);
    }
    assert_eq!(map.clearance(on(0, 3.1, 2.0)), None);
    for line in map.axis_lines(0.01) {
        assert!(line.points.iter().all(|point| if line.layer == 0 {
            point.x <= 3.0
        } else {
            point.x >= 3.0
        }));
    }
}

#[test]
fn those_above_do_not_see_those_beneath() {
    let map = two_halls(2.0);
    assert!(!map.sees(on(0, 16.0, 10.0), on(1, 16.0, 10.0), 0.0));
    assert!(map.sees(on(0, 4.0, 10.0), on(1, 16.0, 10.0), 0.99));
    assert!(!map.sees(on(0, 4.0, 10.0), on(1, 16.0, 10.0), 1.01));
    let view = map.visibility(on(0, 4.0, 10.0), None);
    assert_eq!(view.parts.iter().map(|part| part.layer).collect::<Vec<_>>(), [0, 2, 1]);
    assert_near(view.parts[1].polygon.area(), 8.0, 1e-9);
    assert_near(view.parts[2].polygon.area(), 24.0, 1e-9);
    assert!(view.contains(on(1, 16.0, 10.0)) && !view.contains(on(0, 16.0, 10.0)));
}

#[test]
fn a_route_has_a_spot_on_each_join() {
    let route = two_halls(2.0).route(on(0, 4.0, 10.0), on(1, 16.0, 10.0), &RouteOptions::default());
    assert_eq!(route.unwrap(), [on(0, 4.0, 10.0), on(2, 8.0, 10.0), on(1, 12.0, 10.0), on(1, 16.0, 10.0)]);
}

#[test]
fn a_join_can_be_shut_one_way() {
    let map = two_halls(2.0);
    let options = RouteOptions { radius: 0.3, shut: &[[true, false]], ..RouteOptions::default() };
    assert!(map.route(on(0, 15.0, 3.0), on(1, 3.0, 3.0), &options).is_none());
    assert!(map.route(on(1, 3.0, 3.0), on(0, 15.0, 3.0), &options).is_some());
    assert!(map.route(on(2, 9.0, 10.0), on(1, 3.0, 3.0), &options).is_some());
}

#[test]
fn a_route_passes_the_mouth_of_a_shut_join() {
    // The axis of the passage bulges into the stairs, which are wider than it is.
    let floors = [vec![rectangle(0.0, 0.0, 30.0, 2.0)], vec![rectangle(0.0, 8.0, 30.0, 12.0)]];
    let map = CorridorMap::new(&building(floors, &[flight(&[[15.0, 2.0], [15.0, 8.0]], 10.0)]));
    assert_eq!(map.retract(at(15.0, 0.5)).unwrap().centre.layer, 2);
    for (clearance, start) in [(0.0, 1.0), (5.0, 1.0), (0.0, 15.0)] {
        let options = RouteOptions { radius: 0.3, clearance, side: None, shut: &[[true, true]] };
        let route = map.route(at(start, 1.0), at(29.0, 1.0), &options).unwrap();
        assert!(route.iter().all(|spot| spot.layer == 0));
    }
}

#[test]
fn an_obstacle_can_narrow_and_block_a_join() {
    let mut map = two_halls(4.0);
    let fits = |map: &CorridorMap, radius| {
        map.route(on(1, 16.0, 10.0), on(0, 4.0, 4.0), &RouteOptions { radius, ..RouteOptions::default() })
            .is_some()
    };
    let first = map.insert(0, &rectangle(7.0, 9.0, 9.0, 13.0)).unwrap();
    assert!(fits(&map, 0.49) && !fits(&map, 0.51));
    assert_near(map.clearance(on(2, 8.3, 10.5)).unwrap(), 0.3, 1e-9);
    map.insert(0, &rectangle(7.5, 7.0, 8.0, 9.5)).unwrap();
    assert!(!fits(&map, 0.0));
    map.remove(first);
    assert!(fits(&map, 1.24) && !fits(&map, 1.26));
}

#[test]
fn a_route_from_skewed_stairs_goes_round_what_is_in_its_way() {
    let stairs = [
        flight(&[[3.0, 6.0], [7.0, 5.757034]], 7.0),
        flight(&[[9.0, 16.0], [16.0, 16.0], [16.0, 11.0]], 2.0),
    ];
    let floors = [hall(&[]), hall(&[polygon(&[[5.0, 12.0], [5.0, 15.0], [7.0, 15.0]])])];
    let map = CorridorMap::new(&building(floors.map(|floor| floor.polygons[0].to_vec()), &stairs));
    let options = RouteOptions { radius: 0.5, ..RouteOptions::default() };
    let route = map.route(on(2, 5.015718, 7.952316), on(1, 13.182448, 17.993169), &options).unwrap();
    assert!(route.windows(2).all(|leg| map.sees(leg[0], leg[1], 0.499)), "{route:?}");
}

#[test]
fn an_obstacle_under_the_stairs_is_not_near_their_foot() {
    let floors = [hall(&[rectangle(9.2, 9.0, 9.5, 11.0)]), hall(&[])].map(|floor| floor.polygons[0].to_vec());
    let map = CorridorMap::new(&building(floors, &[flight(&[[8.0, 10.0], [9.0, 10.0]], 8.0)]));
    assert_near(map.clearance(at(7.5, 10.0)).unwrap(), 16.25_f64.sqrt(), 1e-9);
}
