//! Repeats the experiments on social groups in chapter 10 of Jaklin's thesis, and prints our figures beside its.
//!
//! `cargo run --release -p crowdsmith-engine --example sociality -- [RUNS [RUNS_OF_THE_BUILDING]]`

use std::error::Error;

use crowdsmith_engine::Simulation;
use crowdsmith_scene::{Company, Distribution, GroupMethod, GroupSizes, Profile, Scene, WalkingModel};
use rayon::prelude::*;

/// Percentages of coherence, partial and total sociality, each for SGN and for the baseline.
type Figures = [[f64; 2]; 3];

/// An example, the groups in each of its crowds, and the thesis's figures for groups of two, three and four.
const SCENES: [(&str, u32, [Figures; 3]); 4] = [
    (
        "companions",
        3,
        [
            [[100.0, 100.0], [91.7, 89.0], [91.7, 89.0]],
            [[100.0, 100.0], [77.4, 51.1], [66.7, 25.1]],
            [[100.0, 100.0], [64.3, 21.9], [41.5, 0.3]],
        ],
    ),
    (
        "funnel",
        12,
        [
            [[100.0, 100.0], [92.4, 90.4], [92.4, 90.4]],
            [[99.9, 100.0], [82.5, 61.0], [75.5, 27.2]],
            [[100.0, 100.0], [72.2, 20.5], [56.2, 0.6]],
        ],
    ),
    (
        "corners",
        1,
        [
            [[100.0, 100.0], [91.3, 89.6], [91.3, 89.6]],
            [[100.0, 100.0], [80.5, 52.7], [71.6, 25.4]],
            [[100.0, 100.0], [70.7, 19.4], [50.4, 0.2]],
        ],
    ),
    (
        "building",
        49,
        [
            [[96.0, 92.7], [54.5, 50.4], [54.5, 50.5]],
            [[90.6, 84.1], [31.2, 15.6], [26.5, 7.2]],
            [[83.3, 75.7], [20.5, 6.9], [12.4, 0.5]],
        ],
    ),
];

/// The thesis's seconds to empty the room, for SGN and the baseline, in groups of one to four of radius 0.2 m.
const ROOM: [[f64; 2]; 4] = [[73.5, 82.1], [98.1, 93.5], [112.2, 95.4], [115.7, 84.3]];

/// SGN and the baseline on the thesis's walking model, and SGN on ours.
static METHODS: [(GroupMethod, WalkingModel); 3] = [
    (GroupMethod::Sgn, WalkingModel::Moussaid),
    (GroupMethod::Forces, WalkingModel::Moussaid),
    (GroupMethod::Sgn, WalkingModel::Default),
];

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1).map(|argument| argument.parse::<u64>());
    let runs = arguments.next().unwrap_or(Ok(100))?.max(1);
    let runs_of_the_building = arguments.next().unwrap_or(Ok(3))?;
    println!(
        "Percent of the time, as SGN / baseline (the thesis's SGN / baseline), and SGN on the default model.\n"
    );
    println!(
        "| Scene | Size | Runs | Coherent | Partially social | Totally social | Gain in total sociality | Unfinished |"
    );
    println!("|{}", " --- |".repeat(8));
    for (name, groups, published) in SCENES {
        let runs = if name == "building" { runs_of_the_building } else { runs };
        for (size, published) in (2..).zip(published).filter(|_| runs > 0) {
            let scene = example(name, size, groups * size)?;
            let outcomes = METHODS.each_ref().map(|method| repeat(&scene, method, 0.24, runs));
            println!("| `{name}` | {size} | {runs} | {} |", row(&outcomes, published));
        }
    }
    println!(
        "\nSeconds to empty the room of `parties`, in the same form.\n\n| Size | Seconds | Unfinished |\n| --- | --- | --- |"
    );
    for (size, [sgn, baseline]) in (1..).zip(ROOM) {
        let scene = example("parties", size, 180)?;
        let outcomes = METHODS.each_ref().map(|method| repeat(&scene, method, 0.2, runs.div_ceil(10)));
        let [ours, other, default] = outcomes.each_ref().map(|runs| mean(runs.iter().map(|run| run.seconds)));
        let unfinished = unfinished(&outcomes);
        println!(
            "| {size} | {ours:.0} / {other:.0} ({sgn:.0} / {baseline:.0}), {default:.0} | {unfinished} |"
        );
    }
    Ok(())
}

fn example(name: &str, size: u32, count: u32) -> Result<Scene, Box<dyn Error>> {
    let mut scene = Scene::load(format!("{}/../../examples/{name}.json", env!("CARGO_MANIFEST_DIR")))?;
    for crowd in &mut scene.crowds {
        (crowd.groups, crowd.count) = (Some(GroupSizes::from(size)), Some(count));
    }
    Ok(scene.with_duration(900.0))
}

struct Outcome {
    percentages: [f64; 3],
    seconds: f64,
    is_finished: bool,
}

fn repeat(
    scene: &Scene,
    (method, model): &(GroupMethod, WalkingModel),
    radius: f64,
    runs: u64,
) -> Vec<Outcome> {
    let adult = Profile::new("adult").with_radius(radius).with_speed(Distribution::normal(1.34, 0.26));
    let adult = adult
        .with_avoids_jams(false)
        .with_model(model.clone())
        .with_company(Company::new().with_method(*method));
    let run = |seed| {
        let scene = scene.clone().with_profile(adult.clone()).with_seed(seed);
        let mut simulation = Simulation::new(scene).expect("the examples are sound");
        while simulation.ending().is_none() {
            simulation.step();
        }
        let shares = simulation
            .group_metrics()
            .first()
            .map(|all| [all.coherence, all.partial_sociality, all.total_sociality]);
        let percentages = shares.unwrap_or_default().map(|share| 100.0 * share);
        Outcome { percentages, seconds: simulation.time(), is_finished: simulation.people().len() == 0 }
    };
    (1..=runs).into_par_iter().map(run).collect()
}

fn row(outcomes: &[Vec<Outcome>; 3], published: Figures) -> String {
    let cells = [0, 1, 2].map(|metric| {
        let [ours, other, default] =
            outcomes.each_ref().map(|runs| mean(runs.iter().map(|run| run.percentages[metric])));
        let [sgn, baseline] = published[metric];
        format!("{ours:.0} / {other:.0} ({sgn:.0} / {baseline:.0}), {default:.0}")
    });
    // Runs of one seed have the same people, so they are compared in pairs.
    let gains =
        outcomes[0].iter().zip(&outcomes[1]).map(|(sgn, other)| sgn.percentages[2] - other.percentages[2]);
    let gain = mean(gains.clone());
    let error = (mean(gains.clone().map(|one| (one - gain).powi(2))) / (gains.len() - 1) as f64).sqrt();
    let error = if error.is_nan() { String::new() } else { format!(" ± {error:.1}") };
    format!("{} | {gain:.1}{error} | {}", cells.join(" | "), unfinished(outcomes))
}

fn unfinished(outcomes: &[Vec<Outcome>; 3]) -> String {
    let [sgn, baseline, default] =
        outcomes.each_ref().map(|runs| runs.iter().filter(|run| !run.is_finished).count());
    format!("{sgn} / {baseline}, {default}")
}

fn mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len() as f64;
    values.sum::<f64>() / count
}
