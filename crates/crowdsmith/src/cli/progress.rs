//! The progress bar of a run. It draws only if standard error is a terminal.

use std::time::{Duration, Instant};

use crowdsmith::Simulation;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::words::{grouped, seconds};

const LENGTH: u64 = 1000;
const REDRAW_INTERVAL: Duration = Duration::from_millis(100);

/// Dropping it clears the bar.
pub struct Progress {
    bar: ProgressBar,
    drawn: Instant,
}

impl Progress {
    pub fn new(is_wanted: bool) -> Self {
        let bar = if is_wanted { ProgressBar::new(LENGTH) } else { ProgressBar::hidden() };
        let bar = bar.with_finish(ProgressFinish::AndClear);
        if let Ok(style) = ProgressStyle::with_template("{bar:24.cyan/dim} {wide_msg}") {
            bar.set_style(style.progress_chars("━╸─"));
        }
        bar.set_message("Building the ground and the routes");
        Self { bar, drawn: Instant::now() }
    }

    /// Hides the bar while something else is printed.
    pub fn suspend(&self, print: impl FnOnce()) {
        self.bar.suspend(print);
    }

    pub fn show(&mut self, simulation: &Simulation) {
        if self.drawn.elapsed() < REDRAW_INTERVAL || self.bar.is_hidden() {
            return;
        }
        self.drawn = Instant::now();
        let (inside, out) = (grouped(simulation.people().len() as u64), grouped(simulation.arrived()));
        self.bar.set_position((share_done(simulation) * LENGTH as f64) as u64);
        self.bar.set_message(format!("{}: {inside} inside, {out} out", seconds(simulation.time())));
    }
}

/// A run ends when everyone has left or its time is up, so it has come as far as the nearer of those.
fn share_done(simulation: &Simulation) -> f64 {
    let scene = simulation.scene();
    let of_time = simulation.time() / scene.time_limit();
    let is_endless =
        scene.entrances.iter().any(|entrance| entrance.rate.is_some() && entrance.count.is_none());
    let everyone = simulation.spawned() + simulation.not_entered();
    if is_endless { of_time } else { of_time.max(simulation.arrived() as f64 / everyone.max(1) as f64) }
}
