//! Repair, boolean operations, strokes and offsets.

use crowdsmith_geometry::{
    Point, Polygon, Segment, close_cracks, difference, free_space, intersection, offset, simplify_line,
    stroke, union,
};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn line(points: &[[f64; 2]]) -> Vec<Point> {
    points.iter().map(|&point| point.into()).collect()
}

fn ring(points: &[[f64; 2]]) -> Polygon {
    Polygon::new(line(points))
}

fn rectangle(left: f64, bottom: f64, right: f64, top: f64) -> Polygon {
    Polygon::rectangle(Point::new(left, bottom), Point::new(right, top))
}

fn area(polygons: &[Polygon]) -> f64 {
    polygons.iter().map(Polygon::area).sum()
}

fn corners(polygons: &[Polygon]) -> usize {
    polygons.iter().flat_map(Polygon::points).count()
}

fn covers(polygons: &[Polygon], point: Point) -> bool {
    polygons.iter().any(|polygon| polygon.contains(point))
}

fn clearance(polygons: &[Polygon], point: Point) -> f64 {
    polygons.iter().flat_map(Polygon::edges).map(|edge| edge.distance(point)).fold(f64::INFINITY, f64::min)
}

/// What a polygon as drawn stands for, worked out from winding numbers.
fn drawn_over(polygons: &[Polygon], point: Point) -> bool {
    let winds = |ring: &Vec<Point>| {
        let turn = |edge: Segment| match (edge.from.y <= point.y, edge.to.y <= point.y) {
            (true, false) => i32::from(edge.side(point) > 0.0),
            (false, true) => -i32::from(edge.side(point) < 0.0),
            _ => 0,
        };
        Polygon::new(ring.clone()).edges().map(turn).sum::<i32>() != 0
    };
    polygons.iter().any(|polygon| winds(&polygon.rings[0]) && !polygon.rings[1..].iter().any(winds))
}

/// Rings run the right way and never repeat a point, and edges meet only at shared corners.
#[track_caller]
fn assert_clean(polygons: &[Polygon]) {
    for (index, ring) in polygons.iter().flat_map(|polygon| polygon.rings.iter().enumerate()) {
        let twice_area: f64 = Polygon::new(ring.clone()).edges().map(|edge| edge.side(ring[0])).sum();
        assert_eq!(twice_area > 0.0, index == 0, "{ring:?} runs the wrong way");
        assert!((1..ring.len()).all(|at| !ring[..at].contains(&ring[at])), "{ring:?} touches itself");
    }
    let edges: Vec<Segment> = polygons.iter().flat_map(Polygon::edges).collect();
    for (index, one) in edges.iter().enumerate() {
        for other in &edges[..index] {
            let joined = [one.from, one.to].iter().any(|end| [other.from, other.to].contains(end));
            let near = one.bounds().intersects(&other.bounds());
            assert!(joined || !near || one.crossing_share(other).is_none(), "{one:?} meets {other:?}");
        }
    }
}

#[test]
fn typed_coordinates_come_back_as_typed() {
    let typed = ring(&[[691_000.37, 5_336_000.11], [691_010.1, 5_336_000.3], [691_003.123_456, 5_336_020.7]]);
    let result = union([&typed]);
    assert_eq!(corners(&result), 3);
    assert!(result[0].points().all(|point| typed.rings[0].contains(&point)));
}

#[test]
fn tangled_rings_are_repaired() {
    let bow_tie = union([&ring(&[[0., 0.], [2., 2.], [2., 0.], [0., 2.]])]);
    assert_eq!((bow_tie.len(), area(&bow_tie)), (2, 2.0));
    let through_a_corner = union([&ring(&[[0., 0.], [1., 1.], [2., 3.], [2., 0.], [1., 1.], [0., 3.]])]);
    assert_eq!((through_a_corner.len(), area(&through_a_corner)), (2, 3.0));
    let twice_round = Polygon::new(rectangle(0., 0., 2., 3.).rings[0].repeat(2));
    assert_eq!(area(&free_space([&rectangle(-1., -1., 9., 9.)], [&twice_round])), 94.0);
}

#[test]
fn abutting_boxes_lose_their_shared_corners() {
    let joined =
        union(&[rectangle(0., 0., 10., 10.), rectangle(10., 0., 20., 10.), rectangle(0., 0., 10., 10.)]);
    assert_eq!((corners(&joined), area(&joined)), (4, 200.0));
}

#[test]
fn nonsense_is_survived() {
    let nonsense = [Polygon::default(), ring(&[]), ring(&[[f64::NAN, 0.], [f64::INFINITY, 1.]])];
    assert_eq!(union(&nonsense), []);
    assert_eq!(area(&free_space([&rectangle(0., 0., 1., 1.)], &nonsense)), 1.0);
    let vast = [rectangle(-1e300, -1e300, 1e300, 1e300), ring(&[[-1e300, 9.], [1e300, 9e200]])];
    assert_eq!(area(&intersection(&vast, &[rectangle(0., 0., 1., 1.)])), 1.0);
    assert_eq!(free_space([&rectangle(0., 0., 1., 1.)], &vast), []);
    assert_clean(&offset(&[rectangle(0., 0., 1., 1.)], f64::NAN));
    assert_eq!(stroke(&[], 1.0), []);
}

#[test]
fn a_point_is_a_post() {
    let ground = free_space([&rectangle(0., 0., 2., 2.)], [&ring(&[[1., 1.]])]);
    assert_eq!(ground[0].rings.len(), 2);
}

#[test]
fn an_obstacle_that_its_hole_fills_is_a_fence() {
    let fence = Polygon { rings: vec![rectangle(1., 1., 2., 2.).rings.remove(0); 2] };
    assert_eq!(free_space([&rectangle(0., 0., 3., 3.)], [&fence]).len(), 2);
}

#[test]
fn a_long_retraced_line_is_a_wall() {
    let there = (0..=100).map(|step| Point::new(f64::from(step) / 10.0, 1.0 + f64::from(step % 2)));
    let wall = Polygon::new(there.clone().chain(there.rev()).collect());
    assert_eq!(free_space([&rectangle(0., 0., 10., 3.)], [&wall]).len(), 2);
}

#[test]
fn neighbours_are_drawn_together_and_others_left_alone() {
    let mut houses =
        [rectangle(0., 0., 10., 10.), rectangle(10.1, 0., 20., 6.), rectangle(21., 0., 30., 10.)];
    close_cracks(&mut houses, 0.3);
    assert_eq!(houses[2], rectangle(21., 0., 30., 10.));
    let blocks = union(&houses);
    assert_eq!((blocks.len(), corners(&blocks)), (2, 10));
}

#[test]
fn strokes_have_known_shapes() {
    let fence = stroke(&line(&[[5., 0.], [5., 0.], [5., 1.], [5., 4.]]), 0.2);
    assert_eq!(fence, union([&rectangle(4.9, 0., 5.1, 4.)]));
    let corner = stroke(&line(&[[0., 0.], [10., 0.], [10., 10.]]), 2.0);
    assert_eq!((corners(&corner), area(&corner)), (6, 40.0));
    let closed = stroke(&line(&[[0., 0.], [10., 0.], [10., 10.], [0., 10.], [0., 0.]]), 2.0);
    assert_eq!((corners(&closed), area(&closed)), (8, 80.0));
    assert_eq!(area(&stroke(&line(&[[3., 3.]]), 2.0)), 4.0);
    assert_eq!(area(&stroke(&line(&[[0., 0.], [5., 0.], [0., 0.]]), 2.0)), 12.0);
    let slanted_back = stroke(&line(&[[5.1, 3.4], [8.5, 0.], [3.4, 5.1]]), 2.0);
    assert!((area(&slanted_back) - 2.0 * (5.1 * 2f64.sqrt() + 1.0)).abs() < 1e-4);
    let hairpin = stroke(&line(&[[0., 0.], [10., 0.], [0., 0.5]]), 2.0);
    assert!(hairpin[0].bounds().max.x < 11.1);
    assert_eq!(stroke(&line(&[[0., 0.], [1., 0.]]), 0.0).len(), 1);
}

#[test]
fn offsets_have_known_shapes() {
    let frame = difference(&[rectangle(0., 0., 10., 10.)], &[rectangle(4., 4., 6., 6.)]);
    assert_eq!(area(&offset(&frame, 0.5)), 120.0);
    assert_eq!(area(&offset(&frame, 2.0)), 196.0);
    assert_eq!(area(&offset(&frame, -1.0)), 48.0);
    assert_eq!(offset(&frame, -2.5), []);
    assert_eq!(offset(&frame, -50.0), []);
    assert_eq!(offset(&frame, 0.0), frame);
}

/// Points on a coarse lattice meet in every degenerate way; the others in none.
fn point() -> impl Strategy<Value = Point> {
    let lattice = (0..6, 0..6).prop_map(|(x, y)| Point::new(f64::from(x), f64::from(y)) * 1.7);
    prop_oneof![4 => lattice, 1 => anywhere()]
}

fn anywhere() -> impl Strategy<Value = Point> {
    (-1.0..10.0, -1.0..10.0).prop_map(|(x, y)| Point::new(x, y))
}

fn scribbles() -> impl Strategy<Value = Vec<Polygon>> {
    vec(vec(vec(point(), 0..8), 1..3).prop_map(|rings| Polygon { rings }), 0..4)
}

/// A turn and a shift, as far as map coordinates.
fn placement() -> impl Strategy<Value = glam::DAffine2> {
    let shift = prop_oneof![Just(Point::ZERO), Just(Point::new(691_000.37, 5_336_000.11))];
    (0.0..6.3, shift).prop_map(|(angle, shift)| glam::DAffine2::from_angle_translation(angle, shift))
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn operations_agree_with_winding_numbers(some in scribbles(), others in scribbles(), probes in vec(anywhere(), 40)) {
        let results = [union(&some), difference(&some, &others), intersection(&some, &others), free_space(&some, &others)];
        results.iter().for_each(|result| assert_clean(result));
        for probe in probes.into_iter().filter(|&probe| clearance(&some, probe).min(clearance(&others, probe)) > 1e-3) {
            let (one, other) = (drawn_over(&some, probe), drawn_over(&others, probe));
            let found = results.each_ref().map(|result| covers(result, probe));
            prop_assert_eq!(found, [one, one && !other, one && other, one && !other]);
        }
    }

    #[test]
    fn thin_obstacles_and_holes_stay_walls(place in placement(), exponent in -12.0..-2.0, kind in 0..5usize) {
        let width = 10f64.powf(exponent);
        let wall = [
            ring(&[[5., 0.], [5., 4.]]),
            ring(&[[5., 0.], [5., 1.], [5., 4.], [5., 2.5]]),
            ring(&[[5., 0.], [5. + width, 0.], [5., 4.]]),
            rectangle(5., 0., 5. + width, 4.),
            ring(&[[4., 0.], [6., 0.], [6., 1.], [5. + width, 1.], [5., 4.], [5., 1.], [4., 1.]]),
        ][kind].map(|point| place.transform_point2(point));
        let room = rectangle(0., 0., 10., 4.).map(|point| place.transform_point2(point));
        let holed = Polygon { rings: [room.rings.clone(), wall.rings.clone()].concat() };
        for ground in [free_space([&room], [&wall]), free_space([&holed], [])] {
            assert_clean(&ground);
            prop_assert_eq!(ground.len(), 2);
            prop_assert!((area(&ground) - (40.0 - wall.area())).abs() < 2e-3);
        }
    }

    #[test]
    fn brickwork_joins_without_cracks(place in placement(), joints in vec(1.0..9.0, 2..6), noise in vec(-1e-6..1e-6, 7)) {
        let mut noise = noise.into_iter().cycle();
        let mut shake = |point| place.transform_point2(point) + Point::new(noise.next().unwrap(), noise.next().unwrap());
        let rows = joints.iter().zip(0..).map(|(&x, row)| (x, f64::from(row)));
        let bricks = rows.flat_map(|(x, y)| [rectangle(0., y, x, y + 1.), rectangle(x, y, 10., y + 1.)]);
        let ground = free_space(&bricks.map(|brick| brick.map(&mut shake)).collect::<Vec<_>>(), []);
        prop_assert_eq!((ground.len(), ground[0].rings.len()), (1, 1));
        let perimeter: f64 = ground[0].edges().map(|edge| edge.length()).sum();
        prop_assert!((perimeter - 20.0 - 2.0 * joints.len() as f64).abs() < 1e-3);
    }

    #[test]
    fn a_stroke_covers_its_line_and_stays_near_it(points in vec(point(), 2..8), width in 0.01..4.0, probes in vec(anywhere(), 40)) {
        let band = stroke(&points, width);
        assert_clean(&band);
        prop_assert_eq!(band.len(), 1);
        let edges: Vec<_> = points.windows(2).map(|ends| Segment::new(ends[0], ends[1])).collect();
        for probe in probes {
            let beside = |edge: &Segment| (1e-3..0.999).contains(&edge.nearest_share(probe)) && edge.distance(probe) < 0.499 * width;
            let covered = covers(&band, probe);
            prop_assert!(covered || !edges.iter().any(beside));
            prop_assert!(!covered || edges.iter().any(|edge| edge.distance(probe) < 1.001 * width));
        }
    }

    #[test]
    fn an_offset_moves_edges_by_its_distance(drawn in scribbles(), distance in -2.0..2.0f64, probes in vec(anywhere(), 40)) {
        let (before, after) = (union(&drawn), offset(&drawn, distance));
        assert_clean(&after);
        for probe in probes {
            let reach = clearance(&before, probe) / distance.abs();
            prop_assert!(reach > 0.999 || covers(&after, probe) == (distance > 0.0));
            prop_assert!(reach < 2.001 || covers(&after, probe) == covers(&before, probe));
        }
    }

    #[test]
    fn a_simplified_line_stays_within_its_tolerance(points in vec(point(), 2..30), tolerance in 0.0..3.0) {
        let simple = simplify_line(&points, tolerance);
        prop_assert_eq!((simple.first(), simple.last()), (points.first(), points.last()));
        for &point in &points {
            prop_assert!(simple.windows(2).any(|ends| Segment::new(ends[0], ends[1]).distance(point) <= tolerance + 1e-9));
        }
    }
}

#[test]
fn simplifying_drops_only_slight_bends() {
    let wobbly = line(&[[0., 0.], [1., 0.05], [2., 0.], [2.05, 1.], [2., 2.]]);
    assert_eq!(simplify_line(&wobbly, 0.1), line(&[[0., 0.], [2., 0.], [2., 2.]]));
    assert_eq!(simplify_line(&wobbly[..1], 0.1), wobbly[..1]);
    assert_eq!(simplify_line(&[], 0.1), []);
}
