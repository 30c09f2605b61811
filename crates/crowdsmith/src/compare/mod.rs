//! Runs one scene under several walking models and seeds.

mod contender;

use std::fs;
use std::ops::{ControlFlow, RangeInclusive};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use crowdsmith_analysis::{COMPARISON_FILES, check_side_by_side, save_comparison};
use rayon::prelude::*;

use self::contender::Contender;
use crate::{
    ColourBy, ComparedRun, Comparison, Document, Ended, Error, ErrorKind, PictureOptions, RunOptions,
    Simulation, TrajectoryFormat,
};

/// What to compare.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct CompareOptions {
    /// The models that everyone walks by in turn, named as in a profile, each with or without `+stream`.
    /// `scene` leaves the profiles as they are. The default is all the built-in models.
    pub models: Vec<String>,
    /// Whether each model is also run with Stream.
    pub also_with_stream: bool,
    /// The number of runs of each, with seeds that count up from the scene's. The default is 5.
    pub seeds: u32,
    /// How to draw the first seed's runs, or `None` for no pictures. The width is that of all together.
    pub pictures: Option<PictureOptions>,
}

impl CompareOptions {
    /// The numbers of seeds that are accepted.
    pub const SEEDS: RangeInclusive<u32> = 1..=10_000;
}

impl Default for CompareOptions {
    fn default() -> Self {
        let mut pictures = PictureOptions::default();
        pictures.colour_by = ColourBy::Source;
        Self { models: Contender::built_in(), also_with_stream: false, seeds: 5, pictures: Some(pictures) }
    }
}

impl Document {
    /// Runs the scene under each model and seed, as many at once as the current `rayon` pool has threads, and
    /// writes to `folder` what `crowdsmith compare` does.
    pub fn compare(&self, folder: impl AsRef<Path>, options: &CompareOptions) -> Result<Comparison, Error> {
        self.compare_watched(folder, options, |_, _| ControlFlow::Continue(()))
    }

    /// As [`compare`](Self::compare), calling `watch` before each step of any run, with the number of runs that have
    /// ended and the number in all. If that breaks, the result has only those that had ended.
    pub fn compare_watched(
        &self,
        folder: impl AsRef<Path>,
        options: &CompareOptions,
        watch: impl Fn(usize, usize) -> ControlFlow<()> + Sync,
    ) -> Result<Comparison, Error> {
        let (folder, contenders) = (folder.as_ref(), &Contender::list(options)?);
        self.check_comparison(folder, options)?;
        let contest =
            Contest { document: self, folder, options, contenders, watch: &watch, state: State::default() };
        let mut runs = contest.hold()?;
        runs.sort_by_key(|&(job, _)| (job % contenders.len(), job));

        let pictured =
            runs.iter().filter_map(|(job, run)| Some((run.model.clone(), contest.folder_of(*job)?)));
        let pictured: Vec<_> = pictured.collect();
        let mut comparison = Comparison::default();
        comparison.runs = runs.into_iter().map(|(_, run)| run).collect();
        if !comparison.runs.is_empty() {
            let title = self.scene().name.as_deref().unwrap_or(&self.name);
            let pictures = options.pictures.clone().unwrap_or_default();
            save_comparison(&comparison, title, folder, (&pictured, &pictures))?;
        }
        Ok(comparison)
    }

    /// Refuses before the runs what would otherwise fail after them.
    fn check_comparison(&self, folder: &Path, options: &CompareOptions) -> Result<(), Error> {
        let (scene, refuse) = (self.scene(), |message: String| Err(Error::new(ErrorKind::Argument, message)));
        if !CompareOptions::SEEDS.contains(&options.seeds) {
            let (least, most) = CompareOptions::SEEDS.into_inner();
            return refuse(format!(
                "the number of seeds must be from {least} to {most}, not {}",
                options.seeds
            ));
        } else if scene.crowds.is_empty() && scene.entrances.is_empty() && scene.edits.is_empty() {
            return refuse(format!("{} has no people, so there is nothing to compare", self.name));
        }
        let is_source = |path: &PathBuf| self.path.is_some() && fs::canonicalize(path).ok() == self.path;
        if let Some(path) = COMPARISON_FILES.map(|name| folder.join(name)).into_iter().find(is_source) {
            let cause = "it is the scene being run; choose another folder for the output";
            return refuse(format!("will not write {}: {cause}", path.display()));
        }
        options.pictures.iter().try_for_each(|pictures| check_side_by_side(scene, pictures))?;
        Ok(crowdsmith_formats::make_folder(folder)?)
    }
}

/// The runs of one comparison. They are numbered seed by seed, so that one cut short is still fair to all models.
struct Contest<'a> {
    document: &'a Document,
    folder: &'a Path,
    options: &'a CompareOptions,
    contenders: &'a [Contender],
    watch: &'a (dyn Fn(usize, usize) -> ControlFlow<()> + Sync),
    state: State,
}

#[derive(Default)]
struct State {
    begun: AtomicUsize,
    ended: AtomicUsize,
    is_stopped: AtomicBool,
}

impl Contest<'_> {
    fn jobs(&self) -> usize {
        self.contenders.len() * self.options.seeds as usize
    }

    /// Each run that ended, with its number.
    fn hold(&self) -> Result<Vec<(usize, ComparedRun)>, Error> {
        // One queue for a fixed number of workers: a thread that waits within a step would otherwise start more runs
        // than there is memory for.
        let work = |_| {
            let jobs = std::iter::repeat_with(|| self.state.begun.fetch_add(1, Ordering::Relaxed));
            let outcomes = jobs.take_while(|&job| job < self.jobs() && self.goes_on()).map(|job| {
                let run =
                    self.run(job).inspect_err(|_| self.state.is_stopped.store(true, Ordering::Relaxed))?;
                Ok(run.map(|run| (job, run)))
            });
            outcomes.filter_map(Result::transpose).collect::<Result<Vec<_>, Error>>()
        };
        let workers = (0..rayon::current_num_threads()).into_par_iter().with_max_len(1);
        Ok(workers.map(work).collect::<Result<Vec<_>, _>>()?.concat())
    }

    fn goes_on(&self) -> bool {
        if (self.watch)(self.state.ended.load(Ordering::Relaxed), self.jobs()).is_break() {
            self.state.is_stopped.store(true, Ordering::Relaxed);
        }
        !self.state.is_stopped.load(Ordering::Relaxed)
    }

    /// Where a run's files go, if it is to be drawn.
    fn folder_of(&self, job: usize) -> Option<PathBuf> {
        let contender = self.contenders.get(job).filter(|_| self.options.pictures.is_some())?;
        Some(self.folder.join("runs").join(contender.to_string()))
    }

    /// `None` if it was stopped.
    fn run(&self, job: usize) -> Result<Option<ComparedRun>, Error> {
        let (round, contender) = (job / self.contenders.len(), &self.contenders[job % self.contenders.len()]);
        let mut document = self.document.clone();
        let scene = document.scene_mut();
        contender.impose_on(scene);
        scene.seed = scene.seed.wrapping_add(round as u64);
        let mut simulation = document.start()?;

        // Without a duration, a deadlock would be simulated for hours.
        let is_hopeless = |simulation: &Simulation| {
            simulation.scene().duration.is_none() && simulation.engine.measures().deadlock.is_some()
        };
        let watch = |simulation: &Simulation| match self.goes_on() && !is_hopeless(simulation) {
            true => ControlFlow::Continue(()),
            false => ControlFlow::Break(()),
        };
        if let Some(folder) = self.folder_of(job) {
            let options = RunOptions::default().with_trajectories(TrajectoryFormat::Parquet);
            simulation.run_watched(folder, &options.with_fps(frame_rate(&simulation)), watch)?;
        } else {
            while simulation.ended().is_none() && watch(&simulation).is_continue() {
                simulation.step();
            }
        }
        let has_ended = simulation.ended().is_some() || is_hopeless(&simulation);
        self.state.ended.fetch_add(has_ended.into(), Ordering::Relaxed);
        Ok(has_ended.then(|| outcome(contender, &simulation)))
    }
}

/// The larger a crowd, the less of a stride can be seen in a picture of it, and the more room its frames take.
fn frame_rate(simulation: &Simulation) -> f64 {
    match simulation.spawned() + simulation.not_entered() {
        0..=2_000 => 5.0,
        2_001..=20_000 => 1.0,
        _ => 0.2,
    }
}

fn outcome(contender: &Contender, simulation: &Simulation) -> ComparedRun {
    let mut run = ComparedRun::default();
    (run.model, run.seed) = (contender.to_string(), simulation.scene().seed);
    run.clearing_time = (simulation.ended() == Some(Ended::EveryoneLeft)).then(|| simulation.time());
    (run.spawned, run.arrived) = (simulation.spawned(), simulation.arrived());
    (run.state_hash, run.metrics) = (format!("{:016x}", simulation.state_hash()), simulation.metrics());
    run
}
