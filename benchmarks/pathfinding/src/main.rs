//! Usage: `crowdsmith-pathfinding ROUNDS QUERIES [LEVEL.mesh]`. Prints JSON.

mod level;

use std::error::Error;
use std::sync::Arc;
use std::time::Instant;

use crowdsmith_geometry::{Layers, Point, Spot};
use crowdsmith_paths::shortest::{Scratch, Shortest};
use crowdsmith_paths::{Query, Surface};
use level::{Level, single};
use polyanya::{Coords, Mesh};
use serde_json::{Value, json};

/// Gives the length of the path between two points.
type Planner = Box<dyn FnMut([Point; 2]) -> Option<f64>>;

fn crowdsmith(ground: &Layers, has_landmarks: bool, radius: f64) -> Planner {
    let shortest = Shortest::new(Arc::new(Surface::new(ground, &[])));
    let shortest = if has_landmarks { shortest.with_landmarks() } else { shortest };
    let mut scratch = Scratch::default();
    Box::new(move |[from, to]| {
        let query = Query { radius, ..Query::new(Spot::new(0, from), Spot::new(0, to)) };
        shortest.path(&query, &mut scratch).map(|path| path.length)
    })
}

fn polyanya(mut mesh: Mesh, is_merged: bool) -> Planner {
    while is_merged && mesh.merge_polygons() {}
    mesh.bake();
    Box::new(move |ends| {
        let [from, to] = ends.map(|end| Coords::on_mesh(single(end)));
        mesh.path(from, to).map(|path| path.length.into())
    })
}

/// Prepares afresh, so that no round profits from what an earlier one has kept.
fn measure(level: &Level, prepare: impl FnOnce() -> Planner) -> Value {
    let began = Instant::now();
    let mut planner = prepare();
    let preparing = began.elapsed().as_secs_f64();
    let lengths: Vec<_> = level.trips.iter().map(|trip| planner(trip.ends)).collect();
    json!({ "preparing": preparing, "answering": began.elapsed().as_secs_f64() - preparing, "lengths": lengths })
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [rounds, queries, file @ ..] = &arguments[..] else {
        return Err("usage: crowdsmith-pathfinding ROUNDS QUERIES [LEVEL.mesh]".into());
    };
    let (rounds, queries): (usize, usize) = (rounds.parse()?, queries.parse()?);
    let mut level = file.first().map_or_else(|| Ok(Level::synthetic(queries)), |file| Level::load(file))?;
    level.trips.truncate(queries);
    let ground = level.ground();
    let round = |_| {
        json!({
            "landmarks": measure(&level, || crowdsmith(&ground, true, 0.0)),
            "plain": measure(&level, || crowdsmith(&ground, false, 0.0)),
            "disc": measure(&level, || crowdsmith(&ground, true, 0.165)),
            "polyanya": measure(&level, || polyanya(level.mesh.clone(), false)),
            "merged": measure(&level, || polyanya(level.mesh.clone(), true)),
        })
    };
    let optima: Vec<_> = level.trips.iter().map(|trip| trip.optimum).collect();
    println!("{}", json!({ "optima": optima, "rounds": Vec::from_iter((0..rounds).map(round)) }));
    Ok(())
}
