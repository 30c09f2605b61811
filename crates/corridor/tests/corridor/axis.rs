use crowdsmith_corridor::{CorridorMap, RouteOptions};
use crowdsmith_geometry::{Join, Layers, Point, Polygon, Segment, Spot};
use proptest::prelude::*;

use crate::ground::*;

#[test]
fn a_room_has_two_branch_points() {
    let map = CorridorMap::new(&room(rectangle(0.0, 0.0, 10.0, 4.0), &[]));
    let axis = map.axis();
    assert_eq!((axis.vertices.len(), axis.edges.len()), (6, 5));
    for branch in [Point::new(2.0, 2.0), Point::new(8.0, 2.0)] {
        let vertex = axis.vertices.iter().find(|vertex| vertex.point.distance(branch) < 1e-9).unwrap();
        assert_near(vertex.clearance, 2.0, 1e-9);
    }
    assert_near(axis_length(&map), 6.0 + 8.0 * 2.0_f64.sqrt(), 1e-9);
}

#[test]
fn the_axis_between_a_wall_and_a_tip_is_a_parabola() {
    let map = CorridorMap::new(&spiked_room());
    for x in [-1.9, -0.7, 0.0, 0.4, 1.5] {
        let disc = map.retract(at(x, 0.1)).unwrap();
        assert_near(disc.centre.point.distance(Point::new(x, 1.0 + x * x / 4.0)), 0.0, 1e-9);
        assert_near(disc.radius, 1.0 + x * x / 4.0, 1e-9);
    }
    let lines = map.axis_lines(1e-3);
    let drawn = lines.iter().flat_map(|line| line.points.windows(2)).map(|pair| pair[0].distance(pair[1]));
    assert_near(drawn.sum(), axis_length(&map), 5e-3);
}

#[test]
fn the_branches_of_a_round_room_meet_at_its_centre() {
    let corner = |step| Point::from_angle(f64::from(step) * std::f64::consts::TAU / 200.0) * 10.0;
    let map = CorridorMap::new(&room(Polygon::new((0..200).map(corner).collect()), &[]));
    let axis = map.axis();
    assert_eq!(axis.vertices.len(), axis.edges.len() + 1);
    assert_eq!(axis.vertices.iter().filter(|vertex| vertex.point.length() > 0.01).count(), 200);
    assert!(
        map.route(at(-5.0, 1.0), at(5.0, 2.0), &RouteOptions { radius: 3.0, ..Default::default() }).is_some()
    );
}

#[test]
fn map_sized_coordinates_lose_nothing() {
    let obstacles = [polygon(&[[3.1, 4.2], [9.3, 5.7], [6.0, 11.9]]), rectangle(12.0, 3.0, 12.0002, 17.0)];
    let shift = Point::new(385_000.0, 6_672_000.0);
    let far: Vec<_> =
        hall(&obstacles).polygons[0].iter().map(|part| part.map(|point| point + shift)).collect();
    let (near, far) = (CorridorMap::new(&hall(&obstacles)), CorridorMap::new(&Layers::flat(far)));
    assert_near(axis_length(&far), axis_length(&near), 1e-7);
    assert_near(far.clearance(Spot::new(0, Point::new(12.5, 9.0) + shift)).unwrap(), 0.4998, 1e-8);
}

#[test]
fn nonsense_gets_no_answer() {
    let mut layers = hall(&[]);
    layers
        .polygons
        .push([polygon(&[[0.0, 0.0], [f64::NAN, 1.0], [1e300, 0.0], [0.0, 3.0]]), polygon(&[])].into());
    layers.joins.push(Join { layers: [0, 9], segment: Segment::new(Point::ZERO, Point::X * 20.0) });
    for layers in [layers, Layers::default()] {
        let mut map = CorridorMap::new(&layers);
        for spot in [at(f64::NAN, 1.0), at(f64::INFINITY, 1.0), at(-1.0, 5.0), on(7, 5.0, 5.0)] {
            assert_eq!(map.retract(spot), None);
            assert!(!map.sees(at(1.0, 1.0), spot, 0.0));
            assert!(map.visibility(spot, None).parts.is_empty());
            assert_eq!(map.route(spot, at(1.0, 1.0), &RouteOptions::default()), None);
        }
        assert_eq!(map.insert(7, &rectangle(0.0, 0.0, 1.0, 1.0)), None);
        assert_eq!(map.insert(0, &polygon(&[[1.0, 1.0], [2.0, 2.0]])), None);
        assert_eq!(map.insert(0, &polygon(&[[1.0, 1.0], [2.0, f64::NAN], [0.0, 3.0]])), None);
        assert!(map.axis_lines(f64::NAN).iter().all(|line| line.layer == 0));
    }
}

#[test]
fn the_map_is_the_same_on_any_number_of_threads() {
    let pillar = |index: u32| {
        let corner = Point::new(f64::from(index % 12), f64::from(index / 12)) * 1.6 + 0.5;
        Polygon::new(vec![corner, corner + Point::new(0.9, 0.01 * f64::from(index % 7)), corner + Point::Y])
    };
    let layers = hall(&(0..144).map(pillar).collect::<Vec<_>>());
    let [one, three] = [1, 3].map(|threads| {
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap()
            .install(|| CorridorMap::new(&layers))
    });
    let axis = one.axis();
    assert_eq!(axis, three.axis());
    assert_eq!(axis.edges.len() + 1 - axis.vertices.len(), 144, "one loop round each pillar");
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn discs_are_empty_and_cannot_grow(layers in any_ground(), points in prop::collection::vec(point(), 30)) {
        let map = CorridorMap::new(&layers);
        for spot in (0..layers.polygons.len() as u32).flat_map(|layer| points.iter().map(move |&point| Spot::new(layer, point))) {
            prop_assert_eq!(map.retract(spot).is_some(), is_on_ground(&layers, spot), "{:?}", spot);
            let (Some(disc), Some(foot)) = (map.retract(spot), map.nearest_obstacle(spot)) else { continue };
            prop_assert!((foot.point.distance(spot.point) - clearance(&layers, spot)).abs() < 1e-5, "{:?} {:?}", spot, foot);
            assert_near(disc.radius, clearance(&layers, disc.centre), 1e-5);
            assert_near(disc.radius, disc.centre.point.distance(foot.point), 1e-5);
            let further = disc.centre.point + (spot.point - foot.point).normalize() * 0.01;
            prop_assert!(clearance(&layers, walk(&layers, spot, further)) < disc.radius + 0.01);
        }
    }

    #[test]
    fn edges_are_whole_and_annotated_with_the_nearest_points(layers in any_ground()) {
        let map = CorridorMap::new(&layers);
        let axis = map.axis();
        let mut degrees = vec![0; axis.vertices.len()];
        for edge in &axis.edges {
            edge.ends.iter().for_each(|&end| degrees[end] += 1);
            for note in &edge.annotations {
                assert_near(note.left.distance(note.point), note.clearance, 1e-5);
                assert_near(note.right.distance(note.point), note.clearance, 1e-5);
                if layers.joins.is_empty() {
                    assert_near(note.clearance, clearance(&layers, Spot::new(0, note.point)), 1e-5);
                }
            }
        }
        for (vertex, degree) in axis.vertices.iter().zip(degrees) {
            prop_assert!(degree > 1 || vertex.clearance < 1e-3, "a loose end at {:?}", vertex);
        }
    }
}
