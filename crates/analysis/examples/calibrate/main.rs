//! Compares the default adult with laboratory runs, and fits the walking model's constants to them.
//!
//! `cargo run --release -p crowdsmith-analysis --example calibrate -- FOLDER [seeds=N] [generations=N] [NAME=VALUE]...`
//!
//! `docs/model.md` says which recordings FOLDER must hold. Without `generations` it only compares.

mod tracks;
mod trials;

use std::error::Error;
use std::ops::Range;
use std::path::Path;

use crowdsmith_engine::Model;
use crowdsmith_scene::{Distribution, Profile, Scene};
use rayon::prelude::*;
use tracks::{Tracks, mean};
use trials::Trial;

const POPULATION: usize = 20;
const SURVIVORS: usize = 6;

#[derive(Clone, Copy)]
struct Candidate {
    model: Model,
    time_gap: f32,
}

impl Candidate {
    /// Each constant with the range in which it makes physical sense.
    fn constants(&mut self) -> Vec<(&'static str, &mut f32, Range<f32>)> {
        let model = &mut self.model;
        vec![
            ("time_gap", &mut self.time_gap, 0.5..1.2),
            ("margin", &mut model.margin, 0.0..0.2),
            ("standstill_gap", &mut model.standstill_gap, 0.0..0.25),
            ("brush_near", &mut model.brush_near, 0.0..0.6),
            ("brush_far", &mut model.brush_far, 0.0..1.5),
            ("widest_block", &mut model.widest_block, 0.0..0.8),
            ("trust", &mut model.trust, 0.0..0.6),
            ("caution", &mut model.caution, 0.5..2.0),
            ("foresight", &mut model.foresight, 0.0..0.8),
            ("crowding", &mut model.crowding, 2.0..8.0),
            ("crowding_range", &mut model.crowding_range, 0.8..2.0),
            ("wariness", &mut model.wariness, 0.0..0.3),
            ("wall_time", &mut model.wall_time, 0.2..0.6),
            ("straightness", &mut model.straightness, 0.02..0.3),
            ("persistence", &mut model.persistence, 0.02..0.2),
            ("keep_right", &mut model.keep_right, 0.02..0.3),
            ("sidestep", &mut model.sidestep, 0.0..0.8),
            ("shuffle", &mut model.shuffle, 0.02..0.25),
            ("relaxation", &mut model.relaxation, 0.15..0.4),
        ]
    }

    /// The figures of a trial, averaged over the seeds.
    fn figures(&self, trial: &Trial, seeds: Range<u64>) -> Vec<f64> {
        let profile = Profile::new("adult").with_time_gap(f64::from(self.time_gap));
        let run = |seed| {
            (trial.measure)(&Tracks::simulate(
                trial.scene.clone().with_seed(seed).with_profile(profile.clone()),
                self.model,
            ))
        };
        let runs: Vec<Vec<f64>> = seeds.into_par_iter().map(run).collect();
        (0..trial.targets.len()).map(|index| mean(runs.iter().map(|figures| figures[index]))).collect()
    }

    fn error(&self, trials: &[Trial], seeds: Range<u64>) -> f64 {
        let error = |trial: &Trial| {
            let misses = self
                .figures(trial, seeds.clone())
                .into_iter()
                .zip(&trial.targets)
                .map(|(figure, target)| (figure - target.value) / target.tolerance);
            misses.map(|miss| miss * miss).sum::<f64>()
        };
        trials.iter().filter(|trial| !trial.is_held_out).map(error).sum()
    }

    fn describe(mut self) -> String {
        self.constants()
            .iter()
            .map(|(name, value, _)| format!("{name}={value:.4}"))
            .collect::<Vec<_>>()
            .join(" ")
    }
}

/// The cross-entropy method, with new seeds in each generation so that no constant is fitted to their luck.
fn fit(mut centre: Candidate, trials: &[Trial], generations: u64, spread: f32) -> Candidate {
    let mut spreads: Vec<f32> =
        centre.constants().iter().map(|(_, _, range)| spread * (range.end - range.start)).collect();
    let mut state = 1_u64;
    let mut normal = || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        Distribution::normal(0.0, 1.0)
            .between(-3.0, 3.0)
            .quantile((state >> 11) as f64 / (1_u64 << 53) as f64) as f32
    };
    for generation in 0..generations {
        let mut candidates = vec![centre; POPULATION];
        for ((_, value, range), spread) in
            candidates.iter_mut().flat_map(|candidate| candidate.constants().into_iter().zip(&spreads))
        {
            *value = (*value + spread * normal()).clamp(range.start, range.end);
        }
        let seeds = 1000 + generation..1001 + generation;
        let mut ranked: Vec<(f64, Candidate)> = candidates
            .into_par_iter()
            .map(|candidate| (candidate.error(trials, seeds.clone()), candidate))
            .collect();
        ranked.sort_by(|one, other| one.0.total_cmp(&other.0));
        for (index, ((_, value, _), spread)) in centre.constants().into_iter().zip(&mut spreads).enumerate() {
            let steps: Vec<f64> = ranked[..SURVIVORS]
                .iter_mut()
                .map(|(_, best)| f64::from(*best.constants()[index].1 - *value))
                .collect();
            *value += mean(steps.iter().copied()) as f32;
            *spread = 0.7 * *spread + 0.3 * mean(steps.iter().map(|step| step * step)).sqrt() as f32;
        }
        println!("{generation}: error {:.1}; {}", ranked[SURVIVORS / 2].0, centre.describe());
    }
    centre
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let mut trials = trials::recorded(Path::new(&arguments.next().ok_or("name the folder of recordings")?))?;
    trials.extend(trials::published());
    let adult = Scene::new().resolve_profile("adult").ok_or("there is no adult")?;
    let mut candidate = Candidate { model: Model::default(), time_gap: adult.time_gap as f32 };
    let (mut seeds, mut generations, mut spread) = (6, 0, 0.15);
    for argument in arguments {
        match argument.split_once('=').ok_or("expected NAME=VALUE")? {
            ("seeds", value) => seeds = value.parse()?,
            ("generations", value) => generations = value.parse()?,
            ("spread", value) => spread = value.parse()?,
            (name, value) => {
                *candidate
                    .constants()
                    .into_iter()
                    .find(|constant| constant.0 == name)
                    .ok_or("no such constant")?
                    .1 = value.parse()?
            }
        }
    }
    let candidate = fit(candidate, &trials, generations, spread);
    for trial in &trials {
        let figures = candidate.figures(trial, 0..seeds).into_iter().zip(&trial.targets);
        let figures: Vec<String> = figures
            .map(|(figure, target)| format!("{} {figure:.2} for {:.2}", target.name, target.value))
            .collect();
        println!(
            "{:26}{}{}",
            trial.name,
            figures.join(", "),
            if trial.is_held_out { " (held out)" } else { "" }
        );
    }
    Ok(())
}
