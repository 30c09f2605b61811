//! Draws barriers across the streets of a city while a crowd walks, and prints what each cost as JSON.
//!
//! Usage: `strokes PEOPLE EXITS STROKES [MAP]`. Without a map the city is synthetic. `benchmarks/run` reads the output.

mod city;

use std::collections::BTreeMap;
use std::error::Error;
use std::sync::Arc;
use std::time::Instant;

use crowdsmith::{Barrier, Edit, Polygon, Simulation};
use crowdsmith_geometry::stroke;
use crowdsmith_navigation::{Ground, Key, Patch};
use serde_json::{Value, json};

/// The steps without rerouting that are timed before each stroke.
const ORDINARY_STEPS: usize = 10;

/// The most steps to wait for routes. Jams may ask for new ones without pause.
const PATIENCE: usize = 1000;

const FULL_BUILDS: usize = 3;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [people, exits, strokes, map @ ..] = &arguments[..] else {
        return Err("usage: strokes PEOPLE EXITS STROKES [MAP]".into());
    };
    let mut simulation = Simulation::new(city::scene(map.first(), people.parse()?, exits.parse()?)?)?;
    let (mut ground, builds) = built(&simulation)?;
    let triangles = ground.mesh().triangles().len();

    let mut results = Vec::new();
    for number in 0..strokes.parse()? {
        let ordinary = ordinary_steps(&mut simulation);
        let line = city::across_a_street(&simulation, number).ok_or("nobody is left in a street")?;
        let barrier = Barrier::new(format!("stroke {number}"), line);
        let mut result = drawn(&mut simulation, &barrier)?;
        result["repair"] = repair(&mut ground, &barrier).into();
        result["ordinary_steps"] = ordinary.into();
        results.push(result);
    }
    let (exits, inside) = (simulation.scene().exits.len(), simulation.people().len());
    let report = json!({
        "people": simulation.spawned(), "inside_at_the_end": inside, "exits": exits, "triangles": triangles,
        "builds": builds, "strokes": results,
    });
    println!("{report}");
    Ok(())
}

/// What some work gives, and its milliseconds.
fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let began = Instant::now();
    (work(), began.elapsed().as_secs_f64() * 1e3)
}

/// A mesh like the simulation's own, which cannot be timed apart from the rest of an edit.
fn built(simulation: &Simulation) -> Result<(Ground, Vec<f64>), &'static str> {
    let scene = simulation.scene();
    let polygons: Arc<[Polygon]> = simulation.walkable().next().ok_or("there is no floor")?.into();
    let radius = simulation.people().map(|person| person.radius()).fold(0.0, f64::max);
    let exits = scene.exits.iter().map(|exit| Patch::open(exit.shape.polygons().to_vec()));
    let patches: BTreeMap<Key, Patch> = (0..).map(Key).zip(exits).collect();
    let build = |_| timed(|| Ground::new(Arc::clone(&polygons), patches.clone(), radius));
    let (mut grounds, times): (Vec<_>, _) = (0..FULL_BUILDS).map(build).unzip();
    Ok((grounds.swap_remove(0), times))
}

fn repair(ground: &mut Ground, barrier: &Barrier) -> f64 {
    let work = || {
        let mut patches = ground.patches().clone();
        patches.insert(Key(patches.len() as u32), Patch::barrier(stroke(&barrier.line, barrier.width)));
        ground.set_patches(patches);
    };
    timed(work).1
}

/// The times of the next steps that neither begin nor end with routes being worked out.
fn ordinary_steps(simulation: &mut Simulation) -> Vec<f64> {
    let step = |_| {
        let was_rerouting = simulation.is_rerouting();
        let ((), time) = timed(|| simulation.step());
        (!was_rerouting && !simulation.is_rerouting()).then_some(time)
    };
    (0..PATIENCE).filter_map(step).take(ORDINARY_STEPS).collect()
}

/// Makes the edit and steps until every route is new. The first step's time includes the edit's.
fn drawn(simulation: &mut Simulation, barrier: &Barrier) -> Result<Value, crowdsmith::Error> {
    let (outcome, apply) = timed(|| simulation.apply(&Edit::add(barrier.clone())));
    outcome?;
    let mut steps = vec![apply + timed(|| simulation.step()).1];
    while simulation.is_rerouting() && steps.len() < PATIENCE {
        steps.push(timed(|| simulation.step()).1);
    }
    Ok(json!({ "apply": apply, "steps": steps, "is_finished": !simulation.is_rerouting() }))
}
