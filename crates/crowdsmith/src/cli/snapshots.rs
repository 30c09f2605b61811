//! The snapshots that a run takes, and the one that it resumes.

use std::collections::BTreeSet;
use std::fs;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use crowdsmith::{Ended, Error, STEPS_PER_SECOND, Simulation};

use crate::failure::Failure;
use crate::progress::Progress;
use crate::report;
use crate::words::{counted, seconds};

pub fn resume(
    file: &Path,
    duration: Option<f64>,
    progress: &Progress,
    quiet: bool,
) -> Result<Simulation, Failure> {
    let mut simulation = Simulation::load_snapshot(file)?;
    if let Some(duration) = duration {
        if step_at(duration) < simulation.steps() {
            let now = seconds(simulation.time());
            return Err(Failure::Usage(format!(
                "--duration counts from time 0, and the snapshot is already at {now}"
            )));
        }
        simulation.set_duration(duration)?;
    }
    if let Some(replayed) = simulation.replayed().filter(|_| !quiet) {
        progress.suspend(|| {
            report::warning(&replayed.to_string(), "a snapshot saved from this run opens at once")
        });
    }
    Ok(simulation)
}

/// The first step at or after a time.
fn step_at(time: f64) -> u64 {
    (time * f64::from(STEPS_PER_SECOND) - 1e-6).ceil() as u64
}

pub struct Snapshots<'a> {
    folder: &'a Path,
    /// The file that is being resumed, which is never replaced.
    source: Option<PathBuf>,
    /// The steps that are still wanted.
    wanted: BTreeSet<u64>,
    saved: Vec<PathBuf>,
    failure: Option<Error>,
}

impl<'a> Snapshots<'a> {
    pub fn new(folder: &'a Path, times: &[f64], source: Option<&Path>) -> Self {
        let source = source.and_then(|source| fs::canonicalize(source).ok());
        let wanted = times.iter().copied().map(step_at).collect();
        Self { folder, source, wanted, saved: Vec::new(), failure: None }
    }

    /// Where a snapshot of the present step goes.
    pub fn path(&self, simulation: &Simulation) -> PathBuf {
        self.folder.join(format!("at-{:.1}s.snapshot", simulation.time()))
    }

    /// Breaks if it cannot be written.
    pub fn take_if_due(&mut self, simulation: &Simulation) -> ControlFlow<()> {
        if self.wanted.remove(&simulation.steps()) {
            self.failure = self.take(simulation).err();
        }
        if self.failure.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    /// Takes one of the last step if that is wanted or the run was interrupted.
    pub fn finish(&mut self, simulation: &Simulation, ended: Ended) -> Result<(), Error> {
        let is_wanted = self.wanted.remove(&simulation.steps()) || ended == Ended::Interrupted;
        match self.failure.take() {
            Some(failure) => Err(failure),
            None if is_wanted => self.take(simulation),
            None => Ok(()),
        }
    }

    /// What was saved, for the summary.
    pub fn line(&self) -> Option<String> {
        let last = self.saved.last()?.display();
        Some(match self.saved.len() {
            1 => format!("Saved the snapshot {last}"),
            count => format!("Saved {}, the last as {last}", counted(count, "snapshot")),
        })
    }

    pub fn warn_of_the_missed(&self) {
        let times = self.wanted.iter().map(|&step| seconds(step as f64 / f64::from(STEPS_PER_SECOND)));
        if !self.wanted.is_empty() {
            let message = format!("there is no snapshot at {}", Vec::from_iter(times).join(" or "));
            report::warning(&message, "the run had ended by then, or was resumed later");
        }
    }

    fn take(&mut self, simulation: &Simulation) -> Result<(), Error> {
        let path = self.path(simulation);
        if self.source.is_none() || fs::canonicalize(&path).ok() != self.source {
            simulation.save_snapshot(&path)?;
            self.saved.push(path);
        }
        Ok(())
    }
}
