//! Known answers for the weighted planners.

use std::f64::consts::SQRT_2;
use std::sync::Arc;

use crowdsmith_geometry::{Layers, Point, Polygon, Spot, union};
use crowdsmith_paths::weighted::{Method, PlanError, Pruning, Scratch, Terrain, Weighted};
use crowdsmith_paths::{Patch, Path, Query, Surface};

use crate::grounds::{rectangle, room, spot, two_floors};

pub fn methods(cell: f64, epsilon: f64) -> [Method; 6] {
    let pruned = |pruning| Method::Pruned { pruning, cell, epsilon };
    [
        Method::Weighted,
        Method::Steiner { epsilon },
        pruned(Pruning::Triangle),
        pruned(Pruning::Edge),
        pruned(Pruning::Vertex),
        Method::Grid { cell },
    ]
}

/// Each region is a kind of its own, on the first layer.
pub fn terrain(layers: &Layers, regions: &[(Polygon, f64)], radius: f64) -> Arc<Terrain> {
    let patch = |(kind, (shape, _)): (u32, &(Polygon, f64))| Patch {
        layer: 0,
        kind,
        polygons: union([shape]).into(),
    };
    let patches: Vec<Patch> = (1..).zip(regions).map(patch).collect();
    let weights: Vec<f64> = [1.0].into_iter().chain(regions.iter().map(|region| region.1)).collect();
    Weighted::new(Arc::new(Surface::new(layers, &patches))).terrain(&weights, radius).unwrap()
}

pub fn plan(terrain: &Terrain, from: Spot, to: Spot, method: Method) -> Option<Path> {
    terrain.path(from, to, &[], method, &mut Scratch::default()).unwrap()
}

fn halves(above: f64, below: f64) -> Arc<Terrain> {
    let regions = [(rectangle(-10.0, 0.0, 110.0, 30.0), above), (rectangle(-10.0, -30.0, 110.0, 0.0), below)];
    terrain(&Layers::flat([rectangle(-10.0, -30.0, 110.0, 30.0)]), &regions, 0.0)
}

fn line(points: &[[f64; 2]]) -> Vec<Spot> {
    points.iter().map(|&[x, y]| spot(0, x, y)).collect()
}

#[track_caller]
fn assert_near(value: f64, expected: f64, tolerance: f64) {
    assert!((value - expected).abs() <= tolerance, "{value} is not {expected}");
}

#[track_caller]
fn assert_runs_by(spots: &[Spot], expected: &[[f64; 2]]) {
    let is_near = |(spot, &point): (&Spot, &[f64; 2])| spot.point.distance(point.into()) < 1e-3;
    assert!(spots.len() == expected.len() && spots.iter().zip(expected).all(is_near), "{spots:?}");
}

#[test]
fn paths_refract_by_snells_law() {
    let (terrain, from, to) = (halves(7.0, 24.0), spot(0, 0.0, 7.0), spot(0, 31.0, -24.0));
    assert_near(terrain.cost(&[from, to]).unwrap(), 883.9, 0.05);
    for method in methods(1.0, 0.1) {
        let path = plan(&terrain, from, to, method).unwrap();
        assert_near(path.cost, 775.0, 1e-4);
        assert_runs_by(&path.spots, &[[0.0, 7.0], [24.0, 0.0], [31.0, -24.0]]);
    }
    for method in &methods(1.0, 0.1)[1..5] {
        let rough = terrain.rough_path(from, to, *method, &mut Scratch::default()).unwrap().unwrap();
        assert!((775.0..=782.75).contains(&rough.cost), "{method:?} costs {}", rough.cost);
    }
}

#[test]
fn paths_follow_a_cheaper_border_from_the_critical_angle() {
    let (terrain, from) = (halves(5.0, 13.0), spot(0, 0.0, -12.0));
    let best = [[0.0, -12.0], [5.0, 0.0], [95.0, 0.0], [100.0, -12.0]];
    assert_near(terrain.cost(&line(&best)).unwrap(), 788.0, 1e-9);
    for method in methods(1.0, 0.3) {
        let path = plan(&terrain, from, spot(0, 100.0, -12.0), method).unwrap();
        assert_near(path.cost, 788.0, 1e-4);
        assert_runs_by(&path.spots, &best);
        assert_near(plan(&terrain, from, spot(0, 35.0, -12.0), method).unwrap().cost, 455.0, 8.01);
    }
    for (x, cost) in [(35.0, 455.0), (37.0, 473.0)] {
        assert_near(plan(&terrain, from, spot(0, x, -12.0), Method::Weighted).unwrap().cost, cost, 1e-4);
    }
}

#[test]
fn a_path_off_the_ground_has_no_cost() {
    let terrain = terrain(&room(&[rectangle(5.0, 5.0, 5.001, 15.0)]), &[], 0.0);
    assert_eq!(terrain.cost(&line(&[[1.0, 10.0], [9.0, 10.0]])), None);
    assert_eq!(terrain.cost(&line(&[[1.0, 10.0], [-1.0, 10.0]])), None);
    assert_near(terrain.cost(&line(&[[5.0, 0.0], [5.0, 20.0]])).unwrap(), 20.0, 1e-9);
}

#[test]
fn grid_steps_cost_the_mean_of_their_cells() {
    let terrain = terrain(&room(&[]), &[(rectangle(15.0, 0.0, 20.0, 20.0), 5.0)], 0.0);
    let cost = |from: [f64; 2], to: [f64; 2]| {
        let [from, to] = [from, to].map(|[x, y]| spot(0, x + 0.5, y + 0.5));
        terrain.grid_cost(from, to, 1.0, &mut Scratch::default()).unwrap().unwrap()
    };
    assert_near(cost([0.0, 0.0], [12.0, 5.0]), 7.0 + 5.0 * SQRT_2, 1e-9);
    assert_near(cost([14.0, 3.0], [15.0, 3.0]), 3.0, 1e-9);
    // The diagonal step costs 3√2, so two straight ones are cheaper.
    assert_near(cost([14.0, 3.0], [15.0, 4.0]), 4.0, 1e-9);
    let corner = self::terrain(
        &room(&[]),
        &[(rectangle(1.0, 0.0, 20.0, 20.0), 5.0), (rectangle(0.0, 1.0, 1.0, 20.0), 5.0)],
        0.0,
    );
    let diagonal = corner.grid_cost(spot(0, 0.5, 0.5), spot(0, 1.5, 1.5), 1.0, &mut Scratch::default());
    assert_near(diagonal.unwrap().unwrap(), 3.0 * SQRT_2, 1e-9);
}

#[test]
fn only_the_grid_misses_a_narrow_gap() {
    let (from, to, wall) = (spot(0, 3.0, 5.0), spot(0, 17.0, 5.0), rectangle(9.0, 0.0, 11.0, 20.0));
    let open = terrain(&room(&[rectangle(9.0, 0.0, 11.0, 4.8), rectangle(9.0, 5.2, 11.0, 20.0)]), &[], 0.0);
    let sealed = terrain(&room(std::slice::from_ref(&wall)), &[], 0.0);
    let [costly, impassable] =
        [1e6, f64::INFINITY].map(|weight| terrain(&room(&[]), &[(wall.clone(), weight)], 0.0));
    for method in methods(1.0, 0.5) {
        let length = plan(&open, from, to, method).map(|path| path.length);
        assert_eq!(length, (method != Method::Grid { cell: 1.0 }).then_some(14.0));
        assert_eq!(plan(&sealed, from, to, method), None);
        assert_eq!(plan(&impassable, from, to, method), None);
        assert_near(plan(&costly, from, to, method).unwrap().cost, 2e6 + 12.0, 0.5);
    }
}

#[test]
fn nothing_slips_between_walls_that_touch() {
    let terrain =
        terrain(&room(&[rectangle(8.0, 0.0, 10.0, 10.0), rectangle(10.0, 10.0, 12.0, 20.0)]), &[], 0.0);
    for method in methods(1.0, 0.5) {
        assert_eq!(plan(&terrain, spot(0, 5.0, 15.0), spot(0, 15.0, 5.0), method), None);
    }
}

#[test]
fn ends_in_one_triangle_are_joined_directly() {
    let (terrain, from) = (halves(3.0, 3.0), spot(0, 50.0, 1.0));
    for method in methods(1.0, 0.5) {
        let path = plan(&terrain, from, spot(0, 52.0, 1.0), method).unwrap();
        assert_eq!((path.spots.len(), path.cost), (2, 6.0));
        assert_eq!(plan(&terrain, from, from, method).unwrap().cost, 0.0);
    }
}

#[test]
fn a_body_takes_the_gap_that_it_fits() {
    let walls =
        [rectangle(9.0, 0.0, 11.0, 4.5), rectangle(9.0, 5.5, 11.0, 14.0), rectangle(9.0, 17.0, 11.0, 20.0)];
    let length = |radius: f64, method: Method| {
        plan(&terrain(&room(&walls), &[], radius), spot(0, 3.0, 5.0), spot(0, 17.0, 5.0), method)
            .map(|path| path.length)
    };
    for method in methods(0.25, 0.5) {
        assert_near(length(0.51, method).unwrap(), 24.66, 0.02);
        assert_eq!(length(1.51, method), None);
    }
    assert_near(length(0.5, Method::Weighted).unwrap(), 14.0, 1e-6);
    assert_eq!(length(1e300, Method::Weighted), None);
}

#[test]
fn an_end_beside_a_wall_steps_clear_of_it_first() {
    let path = plan(&terrain(&room(&[]), &[], 0.5), spot(0, 0.1, 0.1), spot(0, 10.0, 0.5), Method::Weighted);
    assert_runs_by(&path.unwrap().spots, &[[0.1, 0.1], [0.5, 0.5], [10.0, 0.5]]);
}

#[test]
fn paths_cross_joins_only_the_ways_that_are_open() {
    let planner = Weighted::new(Arc::new(Surface::new(&two_floors(), &[])));
    let (below, above) = (spot(0, 10.0, 3.0), spot(1, 10.0, 3.0));
    for (method, radius) in methods(0.25, 0.5).into_iter().flat_map(|method| [(method, 0.0), (method, 0.3)]) {
        let plan = |from, to, radius| {
            let query = Query { radius, shut: &[[false, true]], ..Query::new(from, to) };
            planner.path(&query, method, &mut Scratch::default()).unwrap()
        };
        let path = plan(below, above, radius).unwrap();
        let mut layers: Vec<u32> = path.spots.iter().map(|spot| spot.layer).collect();
        layers.dedup();
        assert_eq!(layers, [0, 2, 1]);
        assert_near(path.length, if radius == 0.0 { 4.0 + 2.0 * 40_f64.sqrt() } else { 17.80 }, 0.02);
        assert_near(planner.terrain(&[], 0.0).unwrap().cost(&path.spots).unwrap(), path.cost, 1e-6);
        assert_eq!(plan(above, below, radius), None);
        assert_eq!(plan(below, above, 1.01), None);
    }
}

#[test]
fn any_path_can_guide_the_pruning() {
    let guide = line(&[[0.0, 7.0], [31.0, -24.0]]);
    let path = halves(7.0, 24.0).path_near(&guide, &[], Pruning::Edge, 0.5, &mut Scratch::default());
    assert_near(path.unwrap().unwrap().cost, 775.0, 1e-4);
}

#[test]
fn paths_are_homotopic_unless_an_untouched_region_lies_between() {
    let pond = rectangle(8.0, 8.0, 12.0, 12.0);
    let by = |y: f64| line(&[[2.0, 10.0], [10.0, y], [18.0, 10.0]]);
    let wet = terrain(&room(&[]), &[(pond.clone(), 9.0)], 0.0);
    assert_eq!(wet.are_homotopic(&by(15.0), &by(19.0)), Some(true));
    assert_eq!(wet.are_homotopic(&by(15.0), &by(5.0)), Some(false));
    assert_eq!(wet.are_homotopic(&by(11.0), &by(5.0)), Some(true));
    assert_eq!(wet.are_homotopic(&by(11.0), &by(5.0)[..2]), None);
    let looping = line(&[
        [2.0, 10.0],
        [10.0, 15.0],
        [18.0, 10.0],
        [10.0, 5.0],
        [2.0, 10.0],
        [10.0, 15.0],
        [18.0, 10.0],
    ]);
    assert_eq!(wet.are_homotopic(&by(15.0), &looping), Some(false));
    assert_eq!(terrain(&room(&[pond]), &[], 0.0).are_homotopic(&by(15.0), &by(5.0)), Some(false));
}

#[test]
fn routes_move_off_borders_to_the_cheaper_side() {
    let crawling = line(&[[0.0, -12.0], [5.0, 0.0], [95.0, 0.0], [100.0, -12.0]]);
    let moved = halves(5.0, 13.0).off_borders(&crawling, 0.5);
    assert_runs_by(&moved, &[[0.0, -12.0], [5.0, 0.5], [95.0, 0.5], [100.0, -12.0]]);

    let wet = terrain(&room(&[]), &[(rectangle(8.0, 0.0, 12.0, 12.0), 9.0)], 0.0);
    let moved = wet.off_borders(&line(&[[4.0, 8.0], [8.0, 12.0], [12.0, 12.0], [16.0, 8.0]]), 0.5);
    assert_runs_by(&moved, &[[4.0, 8.0], [7.793, 12.5], [12.207, 12.5], [16.0, 8.0]]);

    let kerb = halves(5.0, 13.0).off_borders(&line(&[[0.0, 0.0], [100.0, 0.0]]), 0.5);
    assert_runs_by(&kerb, &[[0.0, 0.0], [1.0, 0.5], [99.0, 0.5], [100.0, 0.0]]);
}

#[test]
fn values_out_of_range_are_refused() {
    let planner = Weighted::new(Arc::new(Surface::new(&room(&[]), &[])));
    let query = Query::new(spot(0, 1.0, 1.0), spot(0, 9.0, 9.0));
    let plan = |query: Query, method| planner.path(&query, method, &mut Scratch::default());
    assert_eq!(plan(query, Method::Steiner { epsilon: 0.6 }), Err(PlanError::Epsilon(0.6)));
    assert_eq!(plan(query, Method::Grid { cell: 0.0 }), Err(PlanError::Cell(0.0)));
    assert!(matches!(plan(query, Method::Grid { cell: 0.001 }), Err(PlanError::TooManyCells { .. })));
    assert_eq!(plan(Query { weights: &[0.0], ..query }, Method::Weighted), Err(PlanError::Weight(0.0)));
    assert_eq!(plan(Query { radius: -1.0, ..query }, Method::Weighted), Err(PlanError::Radius(-1.0)));
    for to in [spot(7, 1.0, 1.0), spot(0, 30.0, 1.0), Spot::new(0, Point::NAN), Spot::new(0, Point::INFINITY)]
    {
        assert_eq!(plan(Query { to, radius: 0.2, ..query }, Method::Weighted), Ok(None));
    }
}

/// With two points on each long edge, the search once went round the wrong side of the pond.
#[test]
fn the_default_chooses_well_among_few_large_triangles() {
    let shape = |corners: &[[f64; 2]]| Polygon::new(corners.iter().map(|&corner| corner.into()).collect());
    let layers = room(&[shape(&[[12.0, 12.0], [16.0, 11.0], [14.0, 16.0]]), rectangle(3.0, 12.0, 6.0, 13.0)]);
    let pond = shape(&[[5.0, 14.0], [11.0, 13.0], [10.0, 19.0], [6.0, 18.0]]);
    let trail = shape(&[[1.0, 1.0], [2.0, 1.0], [9.0, 13.0], [8.0, 13.0]]);
    let terrain = terrain(&layers, &[(pond, 20.0), (trail, 0.5)], 0.5);
    let path = plan(&terrain, spot(0, 2.0, 16.0), spot(0, 18.0, 14.0), Method::Weighted).unwrap();
    assert_runs_by(&path.spots[..3], &[[2.0, 16.0], [6.0, 18.0], [10.0, 19.0]]);
}

/// Two vertices 0.7 mm apart were once passed together, which left a needless bend at one of them.
#[test]
fn refinement_passes_vertices_that_nearly_coincide() {
    let shapes =
        [[[8.0, 11.0], [18.0, 12.0], [4.355319, 7.146217]], [[9.0, 9.0], [15.0, 0.0], [14.550679, 0.609188]]];
    let regions = shapes.map(|corners| (Polygon::new(corners.map(Point::from).to_vec()), 1.0));
    let terrain = terrain(&room(&[]), &regions, 0.0);
    for method in methods(0.5, 0.5) {
        let path = plan(&terrain, spot(0, 8.0, 5.0), spot(0, 11.0266, 9.7148), method).unwrap();
        assert_eq!(path.spots.len(), 2, "{method:?}");
    }
}

/// The start's cell has its centre beyond a thin spike, so the grid's path goes there and back. That once
/// left the refined path caught on the spike's tip.
#[test]
fn refinement_pulls_in_a_spur() {
    let shapes = [
        ([[3.441483, 6.251565], [11.441483, -3.748435], [-6.558517, -3.748435]], 0.3),
        ([[8.091347, 14.279017], [9.945698, 4.279017], [-1.908653, 4.279017]], 0.3),
        ([[9.0, 11.0], [0.836009, 17.555336], [13.0, 5.0]], 30.0),
    ];
    let regions = shapes.map(|(corners, weight)| (Polygon::new(corners.map(Point::from).to_vec()), weight));
    let (from, to) = (spot(0, 12.0, 6.0), spot(0, 11.315437, 3.853646));
    let path = plan(&terrain(&room(&[]), &regions, 0.0), from, to, Method::Grid { cell: 0.5 });
    assert_eq!(path.unwrap().spots, [from, to]);
}
