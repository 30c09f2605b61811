//! What holds for the weighted planners on any ground.

use std::f64::consts::SQRT_2;
use std::sync::Arc;

use crowdsmith_geometry::{Layers, Point, Polygon, Segment, Spot};
use crowdsmith_paths::weighted::{Method, Scratch, Weighted};
use crowdsmith_paths::{Query, Surface, shortest::Shortest};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::grounds::{rectangle, room, spot, two_floors};
use crate::weighted::{methods, plan, terrain};

/// Half are on whole metres, where paths run along edges and through vertices.
fn point() -> impl Strategy<Value = Point> {
    (0.0..20.0, 0.0..20.0, any::<bool>())
        .prop_map(|(x, y, is_whole)| if is_whole { Point::new(x, y).round() } else { Point::new(x, y) })
}

fn shape(size: f64) -> impl Strategy<Value = Polygon> {
    (point(), point(), point(), any::<bool>()).prop_map(move |(first, second, third, is_upright)| {
        let [second, third] = [second, third].map(|point| first + (point - 10.0) * size);
        if is_upright { Polygon::rectangle(first, second) } else { Polygon::new(vec![first, second, third]) }
    })
}

fn regions() -> impl Strategy<Value = Vec<(Polygon, f64)>> {
    prop::collection::vec((shape(1.0), prop::sample::select(&[0.3, 1.0, 1.5, 4.0, 30.0])), 0..7)
}

/// Dijkstra's answer for unit cells, by relaxing every step until nothing changes.
fn least_grid_cost(weights: &[f64], from: usize, to: usize) -> f64 {
    let place = |cell: usize| Point::new((cell % 6) as f64, (cell / 6) as f64);
    let mut costs = [f64::INFINITY; 36];
    costs[from] = 0.0;
    for pair in 0..36 * 36 * 36 {
        let (one, other) = (pair / 36 % 36, pair % 36);
        let step = place(one).distance(place(other));
        if step < 1.5 {
            costs[other] = costs[other].min(costs[one] + step * (weights[one] + weights[other]) / 2.0);
        }
    }
    costs[to]
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: std::env::var("PROPTEST_CASES").map_or(48, |cases| cases.parse().unwrap()),
        rng_seed: RngSeed::Fixed(6),
        max_shrink_iters: 200,
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn paths_are_clear_of_walls_truly_priced_and_locally_best(
        obstacles in prop::collection::vec(shape(0.5), 0..5),
        regions in regions(),
        ends in [point(), point()],
        radius in prop::sample::select(&[0.0, 0.0, 0.2, 0.7]),
    ) {
        let layers = room(&obstacles);
        let walls: Vec<Segment> = layers.polygons[0].iter().flat_map(Polygon::edges).collect();
        let clearance = |leg: Segment| walls.iter().map(|wall| wall.distance_to(&leg)).fold(f64::INFINITY, f64::min);
        let (terrain, [from, to]) = (terrain(&layers, &regions, radius), ends.map(|end| Spot::new(0, end)));
        let fits = ends.iter().all(|&end| clearance(Segment::new(end, end)) >= radius);
        let paths = methods(0.5, 0.5).map(|method| plan(&terrain, from, to, method));
        prop_assert!(paths[..5].iter().all(|path| path.is_some() == paths[0].is_some()));
        for path in paths.iter().flatten() {
            let cost = terrain.cost(&path.spots);
            prop_assert!(cost.is_some_and(|cost| (cost - path.cost).abs() <= 1e-4 * (1.0 + cost)), "{cost:?} {path:?}");
            prop_assert!(paths[0].as_ref().unwrap().cost <= 1.06 * path.cost + 1e-6, "{:?} {path:?}", paths[0]);
            prop_assert!(terrain.cost(&terrain.off_borders(&path.spots, 0.3)).is_some());
            prop_assert_eq!(terrain.are_homotopic(&path.spots, &path.spots), Some(true));
            for [one, other] in path.spots.array_windows().filter(|_| fits) {
                prop_assert!(clearance(Segment::new(one.point, other.point)) >= radius - 1e-3);
            }
            for index in (1..path.spots.len() - 1).filter(|_| radius == 0.0) {
                for nudge in [Point::X, Point::Y, Point::ONE, Point::new(1.0, -1.0)].into_iter().flat_map(|way| [way, -way]) {
                    let mut nudged = path.spots.clone();
                    nudged[index].point += nudge * 0.002;
                    prop_assert!(terrain.cost(&nudged).is_none_or(|other| other > cost.unwrap() - 2e-4), "{index} {nudge} {path:?}");
                }
            }
        }
    }

    #[test]
    fn on_plain_ground_the_default_is_nearly_the_shortest_path(
        obstacles in prop::collection::vec(shape(0.4), 0..16),
        ends in [point(), point()],
    ) {
        let surface = Arc::new(Surface::new(&room(&obstacles), &[]));
        let query = Query::new(Spot::new(0, ends[0]), Spot::new(0, ends[1]));
        let path = Weighted::new(Arc::clone(&surface)).path(&query, Method::Weighted, &mut Scratch::default()).unwrap();
        let shortest = Shortest::new(surface).path(&query, &mut Default::default());
        prop_assert_eq!(path.is_some(), shortest.is_some());
        if let Some((path, shortest)) = path.zip(shortest) {
            prop_assert!((shortest.length - 1e-4..1.03 * shortest.length + 1e-4).contains(&path.length), "{path:?} {shortest:?}");
        }
    }

    #[test]
    fn stairs_lead_on_at_any_angle_and_far_from_the_origin(angle in 0.0..6.3_f64, radius in 0.0..0.9_f64) {
        let place = |point: Point| ((Point::from_angle(angle).rotate(point) + Point::new(4e5, 6e6)) * 1e6).round() / 1e6;
        let mut layers = two_floors();
        for polygons in &mut layers.polygons {
            *polygons = polygons.iter().map(|polygon| polygon.map(place)).collect();
        }
        for join in &mut layers.joins {
            join.segment = Segment::new(place(join.segment.from), place(join.segment.to));
        }
        let [from, to] = [0, 1].map(|layer| Spot::new(layer, place(Point::new(10.0, 3.0))));
        let upright = plan(&terrain(&two_floors(), &[], radius), spot(0, 10.0, 3.0), spot(1, 10.0, 3.0), Method::Weighted);
        let turned = terrain(&layers, &[], radius);
        for method in [Method::Weighted, Method::Grid { cell: 0.25 }].into_iter().take(if radius < 0.5 { 2 } else { 1 }) {
            let cost = plan(&turned, from, to, method).and_then(|path| turned.cost(&path.spots));
            prop_assert!(cost.is_some_and(|cost| (cost - upright.as_ref().unwrap().cost).abs() < 0.01), "{method:?} {cost:?}");
        }
    }

    #[test]
    fn between_vertices_the_steiner_graph_is_within_epsilon_of_the_best_path_known(regions in regions()) {
        let (terrain, from, to) = (terrain(&room(&[]), &regions, 0.0), spot(0, 0.0, 0.0), spot(0, 20.0, 20.0));
        let rough = terrain.rough_path(from, to, Method::Steiner { epsilon: 0.2 }, &mut Scratch::default());
        prop_assert!(rough.unwrap().unwrap().cost <= 1.2 * plan(&terrain, from, to, Method::Weighted).unwrap().cost + 1e-9);
    }

    #[test]
    fn on_aligned_cells_the_grid_matches_dijkstra_and_keeps_its_bound(
        weights in prop::collection::vec(prop::sample::select(&[0.1, 0.5, 1.0, 3.0, 50.0]), 36),
        from in 0..36_usize,
        to in 0..36_usize,
    ) {
        let corner = |cell: usize| Point::new((cell % 6) as f64, (cell / 6) as f64);
        let regions: Vec<_> = (0..36).map(|cell| (Polygon::rectangle(corner(cell), corner(cell) + 1.0), weights[cell])).collect();
        let terrain = terrain(&Layers::flat([rectangle(0.0, 0.0, 6.0, 6.0)]), &regions, 0.0);
        let [start, goal] = [from, to].map(|cell| Spot::new(0, corner(cell) + 0.5));
        let cost = terrain.grid_cost(start, goal, 1.0, &mut Scratch::default()).unwrap().unwrap();
        prop_assert!((cost - least_grid_cost(&weights, from, to)).abs() < 1e-9);
        let best = plan(&terrain, start, goal, Method::Steiner { epsilon: 0.3 }).unwrap().cost;
        prop_assert!(best <= cost + 1e-6 && cost <= 2.0 * SQRT_2 * best + 1e-9);
    }

    #[test]
    fn among_touched_regions_only_an_obstacle_parts_two_paths(
        zigzag in prop::collection::vec(4.0..8.0_f64, 12),
        heights in [0.0..20.0_f64, 0.0..20.0_f64],
    ) {
        // Both paths cross this border, so its many vertices lie amid touched ground.
        let border = (0..).zip(zigzag).map(|(index, x)| Point::new(x, f64::from(index) * 20.0 / 11.0));
        let region = Polygon::new(border.chain([Point::new(0.0, 20.0), Point::ZERO]).collect());
        let terrain = terrain(&room(&[rectangle(11.0, 9.9, 11.2, 10.1)]), &[(region, 3.0)], 0.0);
        let [one, other] = heights.map(|y| [spot(0, 3.0, 10.0), spot(0, 3.0, y), spot(0, 11.1, y), spot(0, 19.0, 10.0)]);
        prop_assume!(heights.iter().all(|y| (y - 10.0).abs() > 0.2));
        prop_assert_eq!(terrain.are_homotopic(&one, &other), Some((heights[0] > 10.0) == (heights[1] > 10.0)));
    }
}
