//! Times the weighted planners on synthetic tiles, and prints a line of JSON for each.
//!
//! Usage: `weighted_planners TILES_A_SIDE QUERIES [SEED]`. The benchmark case `weighted` reads the output.

use std::error::Error;
use std::sync::Arc;
use std::time::Instant;

use crowdsmith_geometry::{Layers, Point, Polygon, Spot, union};
use crowdsmith_paths::weighted::{Method, Pruning, Scratch, Weighted};
use crowdsmith_paths::{Patch, Surface};

const TILE: f64 = 50.0;
const WEIGHTS: [f64; 7] = [1.0, 4.0, 30.0, 3.0, 30.0, 6.0, 2.0];

/// One shape of each kind. The two bands run from side to side, so no path keeps to plain ground.
const SHAPES: [&[[f64; 2]]; 6] = [
    &[[0.0, 20.0], [24.0, 16.0], [50.0, 20.0], [50.0, 30.0], [27.0, 27.0], [0.0, 30.0]],
    &[[4.0, 35.0], [15.0, 33.0], [17.0, 45.0], [7.0, 47.0]],
    &[[20.0, 0.0], [30.0, 0.0], [34.0, 23.0], [30.0, 50.0], [20.0, 50.0], [22.0, 22.0]],
    &[[36.0, 4.0], [50.0, 0.0], [45.0, 15.0]],
    &[[35.0, 34.0], [46.0, 36.0], [50.0, 50.0], [37.0, 44.0]],
    &[[0.0, 0.0], [16.0, 5.0], [13.0, 14.0], [4.0, 13.0]],
];

/// Numbers from 0 to 1, by Knuth's linear congruential generator.
fn random(mut state: u64) -> impl FnMut() -> f64 {
    move || {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (state >> 11) as f64 / (1_u64 << 53) as f64
    }
}

/// Each tile is turned by a random number of right angles.
fn tiles(side: u32, random: &mut impl FnMut() -> f64) -> (Layers, Vec<Patch>) {
    let mut shapes: [Vec<Polygon>; 6] = Default::default();
    for tile in 0..side * side {
        let centre = (Point::new((tile % side).into(), (tile / side).into()) + 0.5) * TILE;
        let turn = [Point::X, Point::Y, -Point::X, -Point::Y][(random() * 4.0) as usize];
        for (corners, placed) in SHAPES.iter().zip(&mut shapes) {
            let place = |&corner: &[f64; 2]| centre + turn.rotate(Point::from(corner) - TILE / 2.0);
            placed.push(Polygon::new(corners.iter().map(place).collect()));
        }
    }
    let patches =
        (1..).zip(&shapes).map(|(kind, placed)| Patch { layer: 0, kind, polygons: union(placed).into() });
    (Layers::flat([Polygon::rectangle(Point::ZERO, Point::splat(TILE * f64::from(side)))]), patches.collect())
}

fn timed<Value>(work: impl FnOnce() -> Value) -> (Value, f64) {
    let began = Instant::now();
    (work(), began.elapsed().as_secs_f64() * 1e3)
}

fn main() -> Result<(), Box<dyn Error>> {
    let numbers: Vec<u32> = std::env::args().skip(1).map(|word| word.parse()).collect::<Result<_, _>>()?;
    let [side @ 1..=64, count, ref seed @ ..] = numbers[..] else {
        return Err("usage: weighted_planners TILES_A_SIDE QUERIES [SEED], with 1 to 64 tiles a side".into());
    };
    let mut random = random(seed.first().map_or(1, |&seed| seed.into()));
    let (layers, patches) = tiles(side, &mut random);
    let (surface, meshing) = timed(|| Arc::new(Surface::new(&layers, &patches)));
    println!(r#"{{"triangles":{},"meshing":{meshing}}}"#, surface.triangle_count());

    let size = TILE * f64::from(side);
    let mut queries: Vec<[Spot; 2]> = Vec::new();
    let chosen = [[10, 10, 10, 400], [10, 10, 10, 700], [20, 700, 700, 20], [10, 500, 700, 10]];
    for index in 0..count as usize {
        let shares =
            chosen.get(index).map_or([(); 4].map(|()| random()), |ends| ends.map(|at| f64::from(at) / 800.0));
        queries.push([0, 2].map(|end| Spot::new(0, Point::new(shares[end], shares[end + 1]) * size)));
    }

    let pruned = |pruning| Method::Pruned { pruning, cell: 2.0, epsilon: 0.3 };
    let methods = [
        ("weighted", Method::Weighted, true),
        ("steiner", Method::Steiner { epsilon: 0.3 }, false),
        ("steiner_refined", Method::Steiner { epsilon: 0.3 }, true),
        ("steiner_coarse", Method::Steiner { epsilon: 0.5 }, false),
        ("triangle_pruning", pruned(Pruning::Triangle), false),
        ("edge_pruning", pruned(Pruning::Edge), false),
        ("vertex_pruning", pruned(Pruning::Vertex), false),
        ("grid", Method::Grid { cell: 2.0 }, false),
    ];
    for (name, method, is_refined) in methods {
        let (planner, mut scratch) = (Weighted::new(Arc::clone(&surface)), Scratch::default());
        let mut plan = |from: Spot, to: Spot| -> Result<f64, Box<dyn Error>> {
            let terrain = planner.terrain(&WEIGHTS, 0.0)?;
            let path = match is_refined {
                true => terrain.path(from, to, &[], method, &mut scratch)?,
                false => terrain.rough_path(from, to, method, &mut scratch)?,
            };
            Ok(path.ok_or("a query has no path")?.cost)
        };
        // A query that goes nowhere builds everything that the others use again.
        let corner = Spot::new(0, Point::ONE);
        let preparation = timed(|| plan(corner, corner)).1;
        let (costs, times): (Vec<_>, Vec<f64>) =
            queries.iter().map(|&[from, to]| timed(|| plan(from, to))).unzip();
        let costs: Vec<f64> = costs.into_iter().collect::<Result<_, _>>()?;
        println!(r#"{{"planner":"{name}","preparation":{preparation},"times":{times:?},"costs":{costs:?}}}"#);
    }
    Ok(())
}
