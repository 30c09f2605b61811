//! Runs a test's scenes with every seed.

use crowdsmith_engine::Simulation;
use crowdsmith_scene::{Fault, Scene};
use rayon::prelude::*;

use super::trial::Trial;
use super::{Samples, VerifyOptions};
use crate::page::Plan;

/// The seed of the runs that are drawn.
pub(super) const FIRST_SEED: u64 = 1;

pub(super) struct Bench<'a> {
    pub options: &'a VerifyOptions,
}

impl Bench<'_> {
    pub fn start(&self, mut scene: Scene, seed: u64) -> Result<Simulation, Fault> {
        scene.profiles.extend(self.options.profiles.iter().cloned());
        Simulation::with_model(scene.with_seed(seed), self.options.model)
            .map_err(|mut faults| faults.remove(0))
    }

    /// For each variant, the `N` quantities that `measure` gives for one seed after another.
    pub fn sweep<V: Copy + Sync, const N: usize>(
        &self,
        variants: &[V],
        measure: impl Fn(V, u64) -> Result<[f64; N], Fault> + Sync,
    ) -> Result<Vec<[Samples; N]>, Fault> {
        let seeds = self.options.seeds as usize;
        let run = |index: usize| measure(variants[index / seeds], FIRST_SEED + (index % seeds) as u64);
        let runs: Vec<_> = (0..variants.len() * seeds).into_par_iter().with_max_len(1).map(run).collect();
        let runs = runs.into_iter().collect::<Result<Vec<[f64; N]>, Fault>>()?;
        let by_quantity =
            |runs: &[[f64; N]]| std::array::from_fn(|index| runs.iter().map(|run| run[index]).collect());
        Ok(runs.chunks(seeds).map(by_quantity).collect())
    }

    /// Runs each variant's scene to its end with every seed, and measures the tracks.
    pub fn trials<V: Copy + Sync, const N: usize>(
        &self,
        variants: &[V],
        scene: impl Fn(V) -> Scene + Sync,
        measure: impl Fn(V, &Trial) -> [f64; N] + Sync,
    ) -> Result<Vec<[Samples; N]>, Fault> {
        self.sweep(variants, |variant, seed| Ok(measure(variant, &self.trial(scene(variant), seed)?)))
    }

    /// The same for a single scene.
    pub fn repeat<const N: usize>(
        &self,
        scene: &Scene,
        measure: impl Fn(&Trial) -> [f64; N] + Sync,
    ) -> Result<[Samples; N], Fault> {
        Ok(self.trials(&[()], |()| scene.clone(), |(), trial| measure(trial))?.remove(0))
    }

    pub fn trial(&self, scene: Scene, seed: u64) -> Result<Trial, Fault> {
        self.start(scene, seed).map(Trial::record)
    }

    /// A picture of the first seed's run after some seconds.
    pub fn picture(&self, scene: Scene, time: f64, subject: &str) -> Result<Plan, Fault> {
        let mut simulation = self.start(scene, FIRST_SEED)?;
        while simulation.time() < time {
            simulation.step();
        }
        let when = if time == 0.0 { "at the start".to_owned() } else { format!("after {time} s") };
        Ok(Plan::new(&simulation, &format!("{subject}, {when}")))
    }
}
