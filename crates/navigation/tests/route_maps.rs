//! Route maps against known answers and against a brute-force visibility graph.

use std::collections::BTreeMap;
use std::sync::Arc;

use crowdsmith_geometry::{Edge, Point, Polygon, Segment, free_space, stroke};
use crowdsmith_navigation::{
    Bearing, Berth, Costs, Goal, Ground, Key, Lane, MapBuilder, Patch, RouteMap, tangent,
};
use proptest::prelude::*;

const EXIT: Key = Key(0);

fn rectangle(x0: f64, y0: f64, x1: f64, y1: f64) -> Polygon {
    Polygon::rectangle(Point::new(x0, y0), Point::new(x1, y1))
}

fn ground(outline: Polygon, obstacles: &[Polygon], exit: Polygon, more: Vec<Patch>) -> Ground {
    let patches: BTreeMap<Key, Patch> =
        (0..).map(Key).zip([Patch::open(vec![exit])].into_iter().chain(more)).collect();
    Ground::new(free_space([&outline], obstacles).into(), patches, 2.0)
}

fn map(ground: &Ground, costs: Costs) -> RouteMap {
    RouteMap::new(ground.mesh(), &[EXIT.into()], &costs)
}

fn cost(map: &RouteMap, x: f64, y: f64) -> Option<f64> {
    map.way_from(Point::new(x, y)).map(|way| way.cost)
}

fn sized(radius: f64) -> Costs {
    Costs { radius, ..Costs::default() }
}

#[track_caller]
fn assert_near(value: Option<f64>, expected: f64, tolerance: f64) {
    assert!(value.is_some_and(|value| (value - expected).abs() <= tolerance), "{value:?} is not {expected}");
}

/// A wall with a 1 m gap on the straight line and a 3 m gap to one side.
fn two_gaps(more: Vec<Patch>) -> Ground {
    let wall =
        [rectangle(9.0, 0.0, 11.0, 4.5), rectangle(9.0, 5.5, 11.0, 14.0), rectangle(9.0, 17.0, 11.0, 20.0)];
    ground(rectangle(0.0, 0.0, 20.0, 20.0), &wall, rectangle(18.0, 0.0, 20.0, 20.0), more)
}

const BY_THE_WIDE_GAP: f64 = 10.816_653_826 + 9.0;

#[test]
fn one_mesh_serves_every_radius() {
    let ground = two_gaps(vec![]);
    assert_near(cost(&map(&ground, sized(0.48)), 3.0, 5.0), 15.0, 1e-5);
    assert_near(cost(&map(&ground, sized(0.51)), 3.0, 5.0), BY_THE_WIDE_GAP, 1e-5);
    assert_eq!(cost(&map(&ground, sized(1.51)), 3.0, 5.0), None);
}

#[test]
fn a_spike_near_a_long_wall_is_a_gap() {
    let spike = Polygon::new(vec![Point::new(9.0, 5.0), Point::new(10.0, 0.3), Point::new(11.0, 5.0)]);
    let ground = ground(rectangle(0.0, 0.0, 20.0, 5.0), &[spike], rectangle(19.0, 0.0, 20.0, 5.0), vec![]);
    assert!(cost(&map(&ground, sized(0.13)), 1.0, 1.0).is_some());
    assert_eq!(cost(&map(&ground, sized(0.16)), 1.0, 1.0), None);
}

/// A walker was sent down a narrowing wedge whose tip touched an exit, and stuck there.
#[test]
fn an_exit_at_the_tip_of_a_wedge_is_no_way_out() {
    let wedge = Polygon::new(vec![Point::new(0.0, 0.0), Point::new(20.0, 1.0), Point::new(0.0, 2.0)]);
    let by_exit_from = |x| {
        cost(&map(&ground(wedge.clone(), &[], rectangle(x, 0.0, 21.0, 2.0), vec![]), sized(0.2)), 1.0, 1.0)
    };
    assert_eq!(by_exit_from(18.0), None);
    assert_near(by_exit_from(15.0), 14.0, 1e-5);
}

/// Every corner of a long street used to keep a window in all the rest of it.
#[test]
fn a_map_of_a_grid_of_streets_stays_small() {
    let block = |index: i32| [index % 20, index / 20].map(|place| f64::from(28 * place + 8));
    let blocks: Vec<Polygon> =
        (0..400).map(block).map(|[x, y]| rectangle(x, y, x + 20.0, y + 20.0)).collect();
    let ground = ground(rectangle(0.0, 0.0, 568.0, 568.0), &blocks, rectangle(0.0, 0.0, 3.0, 3.0), vec![]);
    let bytes_per_triangle = map(&ground, sized(0.2)).bytes() / ground.mesh().triangles().len();
    assert!(bytes_per_triangle < 260, "{bytes_per_triangle}");
}

#[test]
fn a_map_of_a_long_pavement_stays_small() {
    let road = Patch::costed(&[rectangle(4.0, 2.0, 200.0, 6.0)], 1.0);
    let ground = ground(rectangle(0.0, 0.0, 200.0, 8.0), &[], rectangle(0.0, 3.0, 1.0, 5.0), vec![road]);
    let map = map(&ground, Costs { terrain: Arc::new([(Key(1), 4.0)].into_iter().collect()), ..sized(0.2) });
    assert_near(cost(&map, 199.0, 1.0), 195.0_f64.hypot(1.0) + 3.0_f64.hypot(1.0), 1e-5);
    let bytes_per_triangle = map.bytes() / ground.mesh().triangles().len();
    assert!(bytes_per_triangle < 260, "{bytes_per_triangle}");
}

#[test]
fn a_barrier_and_the_gaps_beside_it_count_only_while_it_is_shut() {
    let ground = two_gaps(vec![Patch::barrier(stroke(&[Point::new(10.0, 4.7), Point::new(10.0, 5.3)], 0.1))]);
    assert_near(cost(&map(&ground, sized(0.2)), 3.0, 5.0), 15.0, 1e-5);
    assert_near(
        cost(&map(&ground, Costs { closed: vec![Key(1)], ..sized(0.2) }), 3.0, 5.0),
        BY_THE_WIDE_GAP,
        1e-5,
    );
}

#[test]
fn a_toll_diverts_once_it_exceeds_the_detour() {
    let ground = two_gaps(vec![]);
    let mesh = ground.mesh();
    let is_mouth =
        |edge: &Edge| mesh.segment(*edge) == Segment::new(Point::new(9.0, 4.5), Point::new(9.0, 5.5));
    let mouth = (0..mesh.triangles().len() as u32).flat_map(Edge::all).find(is_mouth).unwrap();
    let with_toll = |toll| cost(&map(&ground, Costs { tolls: vec![(mouth, toll)], ..sized(0.2) }), 3.0, 5.0);
    assert_near(with_toll(3.0), 18.0, 1e-5);
    assert_near(with_toll(6.0), BY_THE_WIDE_GAP, 1e-5);
}

#[test]
fn the_cheapest_goal_is_taken() {
    let ground = two_gaps(vec![Patch::open(vec![rectangle(0.0, 0.0, 1.0, 20.0)])]);
    let goal = |toll| {
        RouteMap::new(ground.mesh(), &[EXIT.into(), Goal { key: Key(1), toll }], &sized(0.2))
            .way_from(Point::new(3.0, 5.0))
            .unwrap()
            .goal()
    };
    assert_eq!([goal(12.0), goal(14.0)], [Key(1), EXIT]);
}

#[test]
fn ways_refract_at_a_change_of_weight() {
    let marsh = Patch::costed(&[rectangle(-10.0, -30.0, 110.0, 0.0)], 1.0);
    let ground =
        ground(rectangle(-10.0, -30.0, 110.0, 30.0), &[], rectangle(-0.01, 6.99, 0.01, 7.01), vec![marsh]);
    let terrain = Arc::new([(Key(1), 24.0 / 7.0)].into_iter().collect());
    assert_near(cost(&map(&ground, Costs { terrain, ..sized(0.0) }), 31.0, -24.0), 775.0 / 7.0, 0.05);
}

#[test]
fn a_lane_is_cheap_one_way_and_shunned_the_other() {
    let lane_cost = |direction: f64| {
        let strip = Patch::costed(&[rectangle(5.0, 9.0, 35.0, 11.0)], 1.0);
        let ground =
            ground(rectangle(0.0, 0.0, 40.0, 20.0), &[], rectangle(39.0, 0.0, 40.0, 20.0), vec![strip]);
        let lanes = Arc::new(
            [(
                Key(1),
                Lane {
                    start: Point::new(5.0, 10.0),
                    width: 2.0,
                    direction: Point::X * direction,
                    along: 0.25,
                    against: 4.0,
                },
            )]
            .into_iter()
            .collect(),
        );
        cost(&map(&ground, Costs { lanes, ..sized(0.2) }), 1.0, 10.0)
    };
    assert_near(lane_cost(1.0), 4.0 + 7.5 + 4.0, 0.15);
    assert_near(lane_cost(-1.0), 17.0_f64.sqrt() + 34.0, 1e-5);
}

#[test]
fn a_body_that_follows_its_bearings_keeps_clear_of_corners() {
    let ground = two_gaps(vec![]);
    let map = map(&ground, sized(0.6));
    let mut berth = Berth { radius: 0.6, side: 0.0, spread: 0.0, previous: Bearing::default() };
    let mut position = Point::new(8.0, 1.0);
    for _ in 0..600 {
        let Some(way) = map.way_from(position) else { break };
        berth.previous = way.bearing(&berth);
        position += 0.05 * tangent(berth.previous.point - position, berth.previous.clearance);
        assert!(ground.walls().iter().all(|wall| wall.segment.distance(position) > 0.6), "at {position}");
    }
    assert!(position.x > 18.0);
}

/// Dijkstra's search over every pair of corners that see each other.
fn brute_force(ground: &[Polygon], exit: &Polygon, start: Point) -> Option<f64> {
    let walls: Vec<Segment> = ground.iter().flat_map(Polygon::edges).collect();
    let is_free = |point: Point| {
        ground.iter().any(|piece| piece.contains(point))
            || walls.iter().any(|wall| wall.distance(point) < 1e-7)
    };
    let sees = |from: Point, to: Point| {
        let line = Segment::new(from, to);
        let mut shares: Vec<f64> =
            walls.iter().filter_map(|wall| line.crossing_share(wall)).chain([0.0, 1.0]).collect();
        shares.sort_by(f64::total_cmp);
        shares.windows(2).all(|pair| is_free(line.at((pair[0] + pair[1]) / 2.0)))
    };
    let mut open: Vec<(Point, f64)> =
        walls.iter().map(|wall| (wall.from, f64::INFINITY)).chain([(start, 0.0)]).collect();
    let mut best = f64::INFINITY;
    while let Some(index) = (0..open.len()).min_by(|&one, &other| open[one].1.total_cmp(&open[other].1)) {
        let (point, cost) = open.swap_remove(index);
        let ends = exit.edges().map(|side| side.nearest(point)).filter(|&end| sees(point, end));
        best = ends.fold(best, |best, end| best.min(cost + end.distance(point)));
        for (other, known) in &mut open {
            if cost + other.distance(point) < known.min(best) && sees(point, *other) {
                *known = cost + other.distance(point);
            }
        }
    }
    best.is_finite().then_some(best)
}

/// Boxes on a lattice, whose walls line up but whose corners never just touch, or triangles anywhere.
fn obstacles() -> impl Strategy<Value = Vec<Polygon>> {
    let block = (0..10, 0..10, 0..3, 0..3).prop_map(|(x, y, width, height): (i32, i32, i32, i32)| {
        let [x, y, width, height] = [x, y, width, height].map(|cells| f64::from(3 * cells));
        rectangle(x, y, x + width + 2.0, y + height + 2.0)
    });
    let triangle =
        ((0.0..30.0, 0.0..30.0), [(0.0..6.0, 0.0..6.0), (0.0..6.0, 0.0..6.0), (0.0..6.0, 0.0..6.0)])
            .prop_map(|(at, corners)| {
                Polygon::new(corners.iter().map(|&corner| Point::from(at) + Point::from(corner)).collect())
            });
    prop_oneof![prop::collection::vec(block, 0..25), prop::collection::vec(triangle, 0..25)]
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 100, rng_seed: prop::test_runner::RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn ways_are_the_shortest(obstacles in obstacles(), starts in prop::collection::vec((0.0..36.0, 0.0..36.0), 5)) {
        let exit = rectangle(38.0, 10.0, 39.0, 14.0);
        let ground = ground(rectangle(0.0, 0.0, 40.0, 36.0), &obstacles, exit.clone(), vec![]);
        let map = map(&ground, sized(0.0));
        for start in starts.into_iter().map(Point::from).filter(|&start| ground.mesh().locate(start).is_some()) {
            let (way, expected) = (map.way_from(start), brute_force(ground.polygons(), &exit, start));
            prop_assert_eq!(way.is_some(), expected.is_some());
            let (Some(way), Some(expected)) = (way, expected) else { continue };
            let walked: f64 = way.legs().map(|leg| leg.line.length()).sum();
            prop_assert!([way.cost, way.length(), walked].iter().all(|length| (length - expected).abs() < 1e-4), "{} for {expected}", way.cost);
            let last = way.portals().try_fold(ground.mesh().locate(start).unwrap(), |triangle, portal| {
                (portal.triangle() == triangle).then(|| ground.mesh().twin(portal).unwrap().triangle())
            });
            prop_assert!(last.is_some(), "the portals are not a chain");
        }
    }

    #[test]
    fn instalments_give_the_same_map(obstacles in obstacles()) {
        let ground = ground(rectangle(0.0, 0.0, 40.0, 36.0), &obstacles, rectangle(38.0, 10.0, 39.0, 14.0), vec![]);
        let mut builder = MapBuilder::new(ground.mesh(), &[EXIT.into()], &sized(0.2));
        while builder.advance(7) == 7 {}
        prop_assert!(builder.is_done());
        prop_assert_eq!(format!("{:?}", builder.finish()), format!("{:?}", map(&ground, sized(0.2))));
    }
}
