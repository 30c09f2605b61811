use std::f64::consts::{PI, SQRT_2};
use std::sync::Arc;

use crowdsmith_geometry::{Layers, Point, Polygon, Segment, Spot, difference, union};
use crowdsmith_paths::shortest::{Scratch, Shortest};
use crowdsmith_paths::{Patch, Path, Query, Surface};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::grounds::{rectangle, room, spot, two_floors};

/// Plans with and without landmarks, which must agree.
struct Planner {
    surface: Arc<Surface>,
    both: [Shortest; 2],
}

impl Planner {
    fn new(layers: &Layers, patches: &[Patch]) -> Self {
        let surface = Arc::new(Surface::new(layers, patches));
        let plain = || Shortest::new(Arc::clone(&surface));
        Self { both: [plain(), plain().with_landmarks()], surface }
    }

    fn answer(&self, query: Query) -> Option<Path> {
        let mut scratch = Scratch::default();
        let [plain, guided] = self.both.each_ref().map(|shortest| shortest.path(&query, &mut scratch));
        let lengths = [&plain, &guided].map(|path| path.as_ref().map_or(-1.0, |path| path.length));
        assert!((lengths[0] - lengths[1]).abs() < 1e-5 + 0.02 * query.radius, "{lengths:?} for {query:?}");
        guided
    }

    fn path(&self, from: Spot, to: Spot, radius: f64) -> Option<Path> {
        self.answer(Query { radius, ..Query::new(from, to) })
    }

    fn length(&self, from: Spot, to: Spot, radius: f64) -> Option<f64> {
        self.path(from, to, radius).map(|path| path.length)
    }
}

#[track_caller]
fn assert_near(length: Option<f64>, expected: f64, tolerance: f64) {
    assert!(
        length.is_some_and(|length| (length - expected).abs() <= tolerance),
        "{length:?} is not {expected}"
    );
}

fn layers_of(path: &Path) -> Vec<u32> {
    let mut layers: Vec<u32> = path.spots.iter().map(|spot| spot.layer).collect();
    layers.dedup();
    layers
}

fn clearance(path: &Path, ground: &[Polygon]) -> f64 {
    let legs = path.spots.windows(2).map(|ends| Segment::new(ends[0].point, ends[1].point));
    let gaps =
        legs.flat_map(|leg| ground.iter().flat_map(Polygon::edges).map(move |wall| wall.distance_to(&leg)));
    gaps.fold(f64::INFINITY, f64::min)
}

#[test]
fn a_point_hugs_corners_and_may_end_on_walls() {
    let planner = Planner::new(&room(&[rectangle(5.0, 0.0, 10.0, 4.0)]), &[]);
    let path = planner.path(spot(0, 2.0, 0.0), spot(0, 10.0, 0.0), 0.0).unwrap();
    let points: Vec<_> = path.points().map(|point| point.to_array()).collect();
    assert_eq!(points, [[2.0, 0.0], [5.0, 4.0], [10.0, 4.0], [10.0, 0.0]]);
    assert_eq!((path.length, path.cost), (14.0, 14.0));
    assert_eq!(planner.length(spot(0, 5.0, 4.0), spot(0, 5.0, 4.0), 0.0), Some(0.0));
    assert_eq!(planner.length(spot(0, 6.0, 2.0), spot(0, 1.0, 1.0), 0.0), None);
    assert_eq!(planner.length(spot(0, f64::NAN, 2.0), spot(7, 1.0, 1.0), 0.0), None);
}

#[test]
fn nothing_slips_between_walls_that_touch() {
    let planner =
        Planner::new(&room(&[rectangle(5.0, 5.0, 10.0, 10.0), rectangle(10.0, 10.0, 15.0, 15.0)]), &[]);
    let (above, below) = (spot(0, 5.0, 15.0), spot(0, 15.0, 5.0));
    assert_near(planner.length(above, below, 0.0), 20.0, 1e-9);
    for end in [above, below] {
        assert_near(planner.length(spot(0, 10.0, 10.0), end, 0.0), 5.0 * SQRT_2, 1e-9);
    }
}

#[test]
fn the_cost_is_that_of_the_shortest_path() {
    let mud = Patch { layer: 0, kind: 1, polygons: union([&rectangle(6.0, 0.0, 8.0, 20.0)]).into() };
    let planner = Planner::new(&room(&[rectangle(5.0, 0.0, 10.0, 4.0)]), &[mud]);
    let query = Query { weights: &[1.0, 4.0], ..Query::new(spot(0, 2.0, 0.0), spot(0, 10.0, 0.0)) };
    assert_near(planner.answer(query).map(|path| path.cost), 20.0, 1e-9);
}

#[test]
fn a_disc_follows_the_arcs_round_a_wall() {
    let layers = room(&[rectangle(9.0, 0.0, 11.0, 10.0)]);
    let path = Planner::new(&layers, &[]).path(spot(0, 8.0, 2.0), spot(0, 12.0, 2.0), 1.0).unwrap();
    assert_near(Some(path.length), 18.0 + PI, 0.005);
    assert_near(Some(clearance(&path, &layers.polygons[0])), 1.0, 1e-9);
}

#[test]
fn gaps_are_judged_exactly() {
    let (from, to) = (spot(0, 3.0, 17.0), spot(0, 17.0, 3.0));
    let door = [rectangle(9.0, 0.0, 11.0, 9.5), rectangle(9.0, 10.5, 11.0, 20.0)];
    let corners = [rectangle(0.0, 0.0, 10.0, 10.0), rectangle(10.6, 10.8, 20.0, 20.0)];
    let tip = [Polygon::new(vec![Point::new(9.0, 0.0), Point::new(11.0, 0.0), Point::new(10.0, 19.0)])];
    for obstacles in [&door[..], &corners, &tip] {
        let planner = Planner::new(&room(obstacles), &[]);
        assert!(planner.path(from, to, 0.5).is_some());
        assert!(planner.path(from, to, 0.50001).is_none());
    }
}

#[test]
fn an_end_at_a_wall_steps_out_to_where_the_disc_fits() {
    let planner = Planner::new(&room(&[rectangle(0.0, 18.0, 15.0, 19.5)]), &[]);
    assert_near(planner.length(spot(0, 0.0, 0.0), spot(0, 10.0, 0.2), 0.5), SQRT_2 / 2.0 + 9.5 + 0.3, 1e-9);
    assert_near(planner.length(spot(0, 5.0, 0.0), spot(0, 5.1, 0.0), 0.5), 0.1, 1e-9);
    assert_eq!(planner.length(spot(0, 5.0, 19.8), spot(0, 5.0, 5.0), 0.5), None);
}

#[test]
fn a_path_turns_round_both_ends_of_the_stairs() {
    let planner = Planner::new(&two_floors(), &[]);
    let (from, to) = (spot(0, 11.0, 15.0), spot(1, 9.0, 15.0));
    let path = planner.path(from, to, 0.0).unwrap();
    assert_eq!(path.spots, [from, spot(2, 8.0, 11.0), spot(1, 12.0, 11.0), to]);
    let wide = planner.path(from, to, 0.9).unwrap();
    assert_eq!(layers_of(&wide), [0, 2, 1]);
    assert!(wide.length > 14.0 + 3.0 && wide.length < 14.0 + 2.0 * 0.9 * PI);
    assert_eq!(planner.length(from, to, 1.01), None);
}

#[test]
fn the_side_of_the_stairs_is_a_wall() {
    let planner = Planner::new(&two_floors(), &[]);
    let path = planner.path(spot(0, 14.0, 11.0), spot(1, 14.0, 11.0), 0.0).unwrap();
    assert_near(Some(path.length), 12.0, 1e-9);
    assert_eq!(layers_of(&path), [0, 2, 1]);
    assert_near(planner.length(spot(0, 2.0, 10.0), spot(0, 18.0, 10.0), 0.0), 4.0 + 2.0 * 37f64.sqrt(), 1e-9);
    assert_near(planner.length(spot(0, 2.0, 10.0), spot(2, 8.0, 10.0), 0.0), 6.0, 1e-9);
}

#[test]
fn a_join_that_is_shut_one_way_is_passed_only_the_other() {
    let planner = Planner::new(&two_floors(), &[]);
    for (radius, y) in [(0.0, 10.0), (0.0, 11.0), (0.0, 15.0), (0.3, 10.0), (0.3, 15.0)] {
        for (below, above) in [(11.0, 9.0), (2.0, 18.0)] {
            let y = if below > 8.0 { y + 2.0 } else { y };
            let (below, above) = (spot(0, below, y), spot(1, above, y));
            for shut in [[[true, false], [false; 2]], [[false; 2], [false, true]]] {
                let path = |from, to| planner.answer(Query { radius, shut: &shut, ..Query::new(from, to) });
                assert_eq!(path(below, above), None);
                assert_eq!(layers_of(&path(above, below).unwrap()), [1, 2, 0]);
            }
        }
    }
}

/// Dijkstra's algorithm over every pair of vertices that see each other.
fn by_brute_force(surface: &Surface, from: Spot, to: Spot) -> Option<f64> {
    let at_vertices = (0..surface.vertex_count() as u32).map(|vertex| {
        (surface.point(vertex), surface.fan(vertex).map(|edge| edge.triangle()).collect::<Vec<_>>())
    });
    let ends = [from, to].map(|end| (end.point, surface.locate_all(end).collect()));
    let mut places: Vec<(Point, Vec<u32>)> = ends.into_iter().chain(at_vertices).collect();
    let mut distances = vec![f64::INFINITY; places.len()];
    distances[0] = 0.0;
    loop {
        let open =
            (0..places.len()).filter(|&place| !places[place].1.is_empty() && distances[place].is_finite());
        let nearest = open.min_by(|&one, &other| distances[one].total_cmp(&distances[other]))?;
        if nearest == 1 {
            return Some(distances[1]);
        }
        let (point, triangles) = std::mem::take(&mut places[nearest]);
        for (next, (target, there)) in places.iter().enumerate() {
            let walk = |&triangle: &u32| surface.line_cost(triangle, Segment::new(point, *target), &[], &[]);
            if let Some((length, _)) =
                triangles.iter().filter_map(walk).find(|(_, last)| there.contains(last))
            {
                distances[next] = distances[next].min(distances[nearest] + length);
            }
        }
    }
}

/// The ground on which the centre of a disc may be, but for the polygons that stand in for circles.
fn shrunk(ground: &[Polygon], radius: f64) -> Layers {
    let around = |wall: Segment| {
        let out = wall.span().normalize().perp() * radius;
        let circle = (0..48).map(|step| wall.from + Point::from_angle(f64::from(step) * PI / 24.0) * radius);
        [
            Polygon::new(vec![wall.from + out, wall.to + out, wall.to - out, wall.from - out]),
            Polygon::new(circle.collect()),
        ]
    };
    Layers::flat(difference(ground, &Vec::from_iter(ground.iter().flat_map(Polygon::edges).flat_map(around))))
}

/// Whole coordinates make touching walls and corners in a row the rule.
fn whole_point() -> impl Strategy<Value = Point> {
    (0..=20, 0..=20).prop_map(|(x, y)| Point::new(f64::from(x), f64::from(y)))
}

fn clutter() -> impl Strategy<Value = Vec<Polygon>> {
    let shape = (whole_point(), 1..6, 1..6, any::<bool>()).prop_map(|(corner, width, height, is_box)| {
        let size = Point::new(f64::from(width), f64::from(height));
        let wedge = Polygon::new(vec![corner, corner + size, corner + Point::new(-1.0, 2.0)]);
        if is_box { Polygon::rectangle(corner, corner + size) } else { wedge }
    });
    prop::collection::vec(shape, 3..18)
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 32, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn a_point_takes_the_shortest_of_all_paths(
        obstacles in clutter(),
        regions in clutter(),
        ends in prop::collection::vec((whole_point(), whole_point()), 4),
    ) {
        let layers = room(&obstacles);
        let planner = Planner::new(&layers, &[Patch { layer: 0, kind: 1, polygons: union(&regions).into() }]);
        let bare = Surface::new(&layers, &[]);
        for (from, to) in ends.into_iter().map(|(from, to)| (Spot::new(0, from), Spot::new(0, to))) {
            let (found, least) = (planner.length(from, to, 0.0), by_brute_force(&bare, from, to));
            prop_assert!((found.unwrap_or(-1.0) - least.unwrap_or(-1.0)).abs() < 1e-4, "{found:?}, {least:?}");
        }
    }

    #[test]
    fn a_disc_goes_as_a_point_does_on_shrunk_ground(
        obstacles in clutter(),
        radius in 0.05..1.2,
        ends in prop::collection::vec((whole_point(), whole_point()), 12),
    ) {
        let layers = room(&obstacles);
        let ground = &layers.polygons[0];
        let (planner, loose) = (Planner::new(&layers, &[]), Planner::new(&shrunk(ground, radius), &[]));
        let tight = Planner::new(&shrunk(ground, 1.003 * radius), &[]);
        for (from, to) in ends.into_iter().map(|(from, to)| (Spot::new(0, from), Spot::new(0, to))) {
            let path = planner.path(from, to, radius);
            if [from, to].iter().any(|&end| tight.surface.locate(end).is_none()) {
                continue;
            }
            let length = path.as_ref().map_or(f64::INFINITY, |path| path.length);
            let [least, most] = [&loose, &tight].map(|other| other.length(from, to, 0.0).unwrap_or(f64::INFINITY));
            prop_assert!(least - 1e-4 <= length && length <= most + 0.02, "{least} <= {length} <= {most}");
            prop_assert!(path.is_none_or(|path| clearance(&path, ground) >= radius - 0.0021));
        }
    }
}
