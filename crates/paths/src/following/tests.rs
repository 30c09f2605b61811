use std::sync::Arc;

use crowdsmith_corridor::CorridorMap;
use crowdsmith_geometry::{Figure, Layers, Mesh, Point, Polygon, Polyline, Segment, difference};
use proptest::prelude::*;

use super::*;

type Block = [f64; 4];

fn rectangle([left, bottom, right, top]: Block) -> Polygon {
    Polygon::rectangle(Point::new(left, bottom), Point::new(right, top))
}

fn line(points: &[(f64, f64)]) -> Polyline {
    Polyline::new(points.iter().copied().map(Point::from))
}

/// A field of 200 m about the origin. Of overlapping regions the last holds.
struct Park {
    mesh: Mesh<usize>,
    weights: Vec<f64>,
    plain: f64,
}

impl Park {
    fn new(obstacles: &[Block], regions: &[(Block, f64)]) -> Self {
        let obstacles = Vec::from_iter(obstacles.iter().copied().map(rectangle));
        let ground = difference(&[rectangle([-100.0, -100.0, 100.0, 100.0])], &obstacles);
        let figures = regions.iter().map(|region| Figure::Area([rectangle(region.0)].into())).enumerate();
        let mesh = Mesh::new(&ground.into(), &Vec::from_iter(figures));
        Self { mesh, weights: regions.iter().map(|region| region.1).collect(), plain: 1.0 }
    }

    fn weight(&self, triangle: u32) -> f64 {
        self.mesh.cover(triangle).iter().max().map_or(self.plain, |&region| self.weights[region])
    }

    fn terrain(&self) -> impl Terrain + '_ {
        MeshTerrain { mesh: &self.mesh, guess: 0, weight: |triangle| Some(self.weight(triangle)) }
    }
}

fn at_start<'a>(route: &'a Polyline, terrain: &'a dyn Terrain, radius: f64) -> Look<'a> {
    Look { route, reference: 0.0, attraction: 0.0, position: route.at(0.0), radius, terrain }
}

fn miran(look_ahead: f64, footprint: Footprint) -> Miran {
    Miran { look_ahead, footprint, ..Miran::default() }
}

fn choice(follower: impl Follower, park: &Park, route: &Polyline, radius: f64) -> Option<Point> {
    Some(route.at(follower.attraction(&at_start(route, &park.terrain(), radius), &mut Vicinity::default())?))
}

/// The cost of going straight to a place on the route, for each metre gained.
fn rate(follower: Miran, park: &Park, route: &Polyline, radius: f64, place: f64) -> f64 {
    let (terrain, mut vicinity) = (park.terrain(), Vicinity::default());
    let look = at_start(route, &terrain, radius);
    follower.survey(&look, &mut vicinity).unwrap();
    follower.fare(&look, place, &mut vicinity).cost / place
}

/// Where a body is after each 10 cm, if it gets to the route's end.
fn walk(follower: Miran, park: &Park, route: &Polyline, radius: f64) -> Option<Vec<Point>> {
    let (terrain, mut vicinity) = (park.terrain(), Vicinity::default());
    let (mut progress, mut position, mut trail) = (Progress::default(), route.at(0.0), Vec::new());
    while progress.reference < route.length() - 1e-6 {
        let Progress { reference, attraction, .. } = progress;
        let look = Look { route, reference, attraction, position, radius, terrain: &terrain };
        progress.attraction = follower.attraction(&look, &mut vicinity)?;
        position = position.move_towards(route.at(progress.attraction), 0.1);
        trail.push(position);
        progress.advance(route, position, trail.len() as f64 / 10.0);
        (!progress.has_stalled(trail.len() as f64 / 10.0)).then_some(())?;
    }
    Some(trail)
}

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not {expected}");
}

#[test]
fn the_best_candidate_is_not_the_farthest() {
    let (park, route) = (Park::new(&[], &[]), line(&[(0.0, 0.0), (4.0, 0.0), (4.0, 10.0)]));
    let follower = miran(14.0, Footprint::Point);
    assert_eq!(choice(follower, &park, &route, 0.0), Some(Point::new(4.0, 4.0)));
    assert_near(rate(follower, &park, &route, 0.0, 8.0), 0.5_f64.sqrt(), 1e-4);
    assert_near(rate(follower, &park, &route, 0.0, 14.0), 0.7693, 1e-4);
}

#[test]
fn a_shortcut_is_taken_up_to_a_weight_of_root_two_at_any_scale() {
    for (size, plain) in [(1.0, 1.0), (1.0, 7.0), (3.0, 1.0)] {
        let route = line(&[(0.0, 0.0), (4.0 * size, 0.0), (4.0 * size, 10.0 * size)]);
        for (weight, expected) in [(1.40, Point::new(4.0, 4.0)), (1.43, Point::new(4.0, 0.0))] {
            let park = Park { plain, ..Park::new(&[], &[([-50.0, 0.0, 4.0 * size, 50.0], weight * plain)]) };
            let follower = Miran { sampling: size, ..miran(14.0 * size, Footprint::Point) };
            assert_eq!(
                choice(follower, &park, &route, 0.0),
                Some(expected * size),
                "{size} {plain} {weight}"
            );
        }
    }
}

#[test]
fn the_shortcut_limit_refuses_cheap_shortcuts_but_not_the_route() {
    let route = line(&[(0.0, 0.0), (4.0, 0.0), (4.0, 10.0)]);
    let follower = Miran { shortcut_limit: 1.1, ..miran(14.0, Footprint::Point) };
    let lawn = Park::new(&[], &[([-50.0, 0.1, 3.9, 50.0], 1.2)]);
    assert_eq!(choice(follower, &lawn, &route, 0.0), Some(Point::new(4.0, 0.0)));
    let marsh = Park::new(&[], &[([-50.0, -50.0, 50.0, 50.0], 1.2)]);
    assert!(walk(follower, &marsh, &route, 0.2).unwrap().iter().all(|point| point.x > 3.4 || point.y < 0.6));
}

#[test]
fn the_reference_point_keeps_to_its_leg_of_a_hairpin() {
    let route = line(&[(0.0, 0.0), (20.0, 0.0), (20.0, 1.0), (0.0, 1.0)]);
    let mut progress = Progress::default();
    (progress.reference, progress.attraction) = (2.0, 7.0);
    progress.advance(&route, Point::new(3.0, 0.8), 0.0);
    assert_near(progress.reference, 3.0, 1e-9);
    progress.advance(&route, Point::new(1.0, 0.0), 5.0);
    assert_near(progress.reference, 3.0, 1e-9);
    assert!(!progress.has_stalled(5.0) && progress.has_stalled(11.0));
    progress.advance(&route, Point::new(7.5, 0.0), 11.0);
    assert_near(progress.reference, 7.5, 1e-9);
    assert!(!progress.has_stalled(11.0));
}

#[test]
fn an_obstacle_splits_what_is_in_sight() {
    let (park, route) =
        (Park::new(&[[4.0, 2.0, 6.0, 4.0]], &[]), line(&[(0.0, 0.0), (10.0, 0.0), (10.0, 20.0)]));
    for (radius, hidden) in [(0.0, [13.333, 20.0]), (0.5, [12.475, 21.948])] {
        let (follower, terrain) = (miran(30.0, Footprint::Disc), park.terrain());
        let (look, mut vicinity, mut places) =
            (at_start(&route, &terrain, radius), Vicinity::default(), vec![]);
        follower.survey(&look, &mut vicinity).unwrap();
        follower.candidates(&look, radius, &mut vicinity, |place, _| places.push(place));
        let gaps = Vec::from_iter(places.windows(2).filter(|pair| pair[1] - pair[0] > 1.001));
        assert_eq!((places[0], gaps.len(), places.last()), (1.0, 1, Some(&30.0)));
        (0..2).for_each(|end| assert_near(gaps[0][end], hidden[end], 0.002));
    }
}

#[test]
fn a_disc_pays_the_highest_weight_that_it_touches() {
    let route = line(&[(0.0, 0.0), (10.0, 0.0)]);
    let regions =
        [([4.0, 0.3, 6.0, 2.0], 30.0), ([5.0, -2.0, 8.0, -0.3], 10.0), ([0.0, 0.5, 3.0, 2.0], 99.0)];
    let rate = |count, footprint| {
        rate(miran(10.0, footprint), &Park::new(&[], &regions[..count]), &route, 0.5, 10.0)
    };
    assert_near(rate(1, Footprint::Point), 1.0, 1e-6);
    assert_near(rate(1, Footprint::Disc), 9.12, 1e-4);
    assert_near(rate(2, Footprint::Disc), 10.92, 1e-4);
    // The third is only grazed.
    assert_near(rate(3, Footprint::Disc), 10.92, 1e-4);
}

#[test]
fn irm_looks_as_far_as_there_is_room_and_miran_as_far_as_it_is_told() {
    let route = line(&[(0.0, 0.0), (80.0, 0.0)]);
    for half_width in [2.0, 10.0] {
        let ground: Arc<[Polygon]> = [rectangle([-100.0, -half_width, 100.0, half_width])].into();
        let park = Park { mesh: Mesh::new(&ground, &[]), weights: vec![], plain: 1.0 };
        let corridors = CorridorMap::new(&Layers::flat(ground));
        assert_near(
            choice(Irm { corridors: &corridors, layer: 0 }, &park, &route, 0.2).unwrap().x,
            half_width,
            1e-3,
        );
        assert_near(choice(Miran::default(), &park, &route, 0.2).unwrap().x, 5.0, 1e-9);
    }
}

#[test]
fn a_route_behind_a_wall_is_lost_but_not_one_seen_from_against_a_wall() {
    let (park, route) = (Park::new(&[[-20.0, 1.0, 20.0, 1.2]], &[]), line(&[(0.0, 0.0), (10.0, 0.0)]));
    let terrain = park.terrain();
    let from = |y: f64| {
        let look = Look { position: Point::new(0.0, y), ..at_start(&route, &terrain, 0.3) };
        Miran::default().attraction(&look, &mut Vicinity::default())
    };
    assert_eq!([from(0.9), from(1.1), from(2.0)], [Some(5.0), None, None]);
}

#[test]
fn a_taut_line_is_eased_through_a_door_and_off_a_border() {
    let park = Park::new(&[[0.0, -50.0, 0.1, 0.0], [0.0, 0.6, 0.1, 50.0]], &[([5.0, -9.0, 25.0, 0.0], 30.0)]);
    let taut = [(-1.0, -9.0), (0.0, 0.0), (0.1, 0.0), (5.0, 0.0), (25.0, 0.0), (30.0, -5.0)].map(Point::from);
    let eased =
        Easing { terrain: &park.terrain(), radius: 0.2, vicinity: &mut Vicinity::default() }.planned(&taut);
    let trail = walk(Miran::default(), &park, &Polyline::new(eased), 0.2).unwrap();
    assert!(trail.iter().filter(|point| (5.0..25.0).contains(&point.x)).all(|point| point.y > 0.19));
}

#[test]
fn a_drawn_line_is_cut_by_walls_and_by_gaps_too_narrow() {
    let park = Park::new(&[[5.2, -1.0, 5.3, 1.0], [10.0, 0.15, 11.0, 3.0], [10.0, -3.0, 11.0, -0.15]], &[]);
    let mut easing = Easing { terrain: &park.terrain(), radius: 0.2, vicinity: &mut Vicinity::default() };
    let stretches = easing.drawn(&line(&[(0.0, 0.0), (20.0, 0.0)]));
    assert_eq!(Vec::from_iter(stretches.iter().map(|stretch| stretch.0.start.round())), [0.0, 6.0, 12.0]);
}

fn boxes(count: usize) -> impl Strategy<Value = Vec<Block>> {
    let one =
        (-2.0..10.0, -4.0..3.0, 0.3..4.0, 0.3..4.0).prop_map(|(x, y, wide, high)| [x, y, x + wide, y + high]);
    prop::collection::vec(one, 1..count)
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 48,
        rng_seed: prop::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    })]

    #[test]
    fn fares_agree_with_dense_sampling(boxes in boxes(6), y in -3.0..3.0) {
        // Each region outweighs those that it covers, so the highest weight touched is that of any box in reach.
        let regions = Vec::from_iter(boxes.into_iter().zip((2..).map(f64::from)));
        let (park, route) = (Park::new(&[], &regions), line(&[(0.0, 0.0), (10.0, y)]));
        for (footprint, reach) in [(Footprint::Point, 0.0), (Footprint::Disc, 0.4)] {
            let weight = |point: Point| {
                let touched = regions.iter().filter(|([left, bottom, right, top], _)| {
                    point.distance(point.clamp(Point::new(*left, *bottom), Point::new(*right, *top))) <= reach
                });
                touched.map(|region| region.1).fold(1.0, f64::max)
            };
            let samples = (0..2000).map(|index| Segment::new(Point::ZERO, Point::new(10.0, y)).at((f64::from(index) + 0.5) / 2000.0));
            let sampled = samples.map(weight).sum::<f64>() / 2000.0;
            assert_near(rate(miran(20.0, footprint), &park, &route, 0.4, route.length()), sampled, 0.01);
        }
    }

    #[test]
    fn every_stretch_that_can_be_walked_is_followed_to_its_end(boxes in boxes(6), y in -3.0..3.0) {
        let park = Park::new(&boxes, &[]);
        let drawn = line(&[(-5.0, 0.0), (15.0, y), (5.0, 6.0), (4.0, -6.0)]);
        let mut easing = Easing { terrain: &park.terrain(), radius: 0.2, vicinity: &mut Vicinity::default() };
        for (_, points) in easing.drawn(&drawn) {
            prop_assert!(walk(Miran::default(), &park, &Polyline::new(points), 0.2).is_some());
        }
    }
}
