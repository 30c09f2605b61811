//! How often the attackers score, with and without formation control and passing by flow.
//!
//! `cargo run --release --example team_play -- [GAMES [FIRST_SEED [SCENE]]]` plays one attack for each seed.

use std::error::Error;

use crowdsmith::{Passing, Scene, Simulation};
use rayon::prelude::*;

const EXAMPLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/team-play.json");

fn is_goal(scene: Scene) -> Result<bool, crowdsmith::Error> {
    let mut simulation = Simulation::new(scene)?;
    while simulation.ended().is_none() && simulation.games().any(|game| !game.is_over()) {
        simulation.step();
    }
    Ok(simulation.games().any(|game| game.score().goals > 0))
}

/// Wilson's (1927) 95 % interval for a rate.
fn interval(rate: f64, trials: f64) -> [f64; 2] {
    let spread = 1.96 * 1.96 / trials;
    let half = (spread * (rate * (1.0 - rate) + spread / 4.0)).sqrt();
    [-half, half].map(|by| (rate + spread / 2.0 + by) / (1.0 + spread))
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let games: u64 = arguments.next().map_or(Ok(200), |text| text.parse())?;
    let first: u64 = arguments.next().map_or(Ok(1), |text| text.parse())?;
    let mut scene = crowdsmith::load(arguments.next().as_deref().unwrap_or(EXAMPLE))?;
    if games == 0 || scene.games.len() != 1 {
        return Err("give at least one game to play, and a scene with exactly one in it".into());
    }
    println!("| Formation control | Passing | Goals in {games} | Rate | 95 % interval |");
    println!("| --- | --- | --- | --- | --- |");
    for (passing, word) in [(Passing::Flow, "by flow"), (Passing::Random, "at random")] {
        for (control, state) in [(true, "on"), (false, "off")] {
            let game = &mut scene.games[0];
            (game.attacks, game.formation_control, game.passing) = (1, control, passing);
            let play = |game: u64| is_goal(scene.clone().with_seed(first.wrapping_add(game))).map(u32::from);
            let goals: u32 = (0..games).into_par_iter().map(play).sum::<Result<_, _>>()?;
            let rate = f64::from(goals) / games as f64;
            let [least, most] = interval(rate, games as f64).map(|rate| 100.0 * rate);
            println!("| {state} | {word} | {goals} | {:.1} % | {least:.1} to {most:.1} % |", 100.0 * rate);
        }
    }
    Ok(())
}
