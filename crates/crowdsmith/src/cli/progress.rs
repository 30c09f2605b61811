//! The progress bar of a run. It draws only if standard error is a terminal.

use std::time::{Duration, Instant};

use crowdsmith::{Entrance, Scene, Simulation};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::words::{grouped, seconds};

const BUILDING: &str = "Building the ground and the routes";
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
        bar.set_message(BUILDING);
        Self { bar, drawn: Instant::now() }
    }

    /// Hides the bar while something else is printed.
    pub fn suspend(&self, print: impl FnOnce()) {
        self.bar.suspend(print);
    }

    /// For several runs at once.
    pub fn show_runs(&self, ended: usize, all: usize) {
        let (ended, all) = (ended as u64, all as u64);
        if (self.bar.position(), self.bar.length()) != (ended, Some(all)) || self.bar.message() == BUILDING {
            self.bar.set_length(all);
            self.bar.set_position(ended);
            self.bar.set_message(format!("{} of {} runs have ended", grouped(ended), grouped(all)));
        }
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
    let (scene, time) = (simulation.scene(), simulation.time());
    let of_time = time / scene.time_limit();
    if scene.entrances.iter().any(|entrance| never_stops(scene, entrance)) {
        return of_time;
    }
    let everyone = simulation.spawned() + simulation.not_entered();
    let of_people = simulation.arrived() as f64 / everyone.max(1) as f64;
    // The run lasts until its last edit, which may bring more people.
    let last_edit = scene.edits.last().map_or(0.0, |timed| scene.seconds(timed.at));
    of_time.max(if time < last_edit { of_people.min(time / last_edit) } else { of_people })
}

fn never_stops(scene: &Scene, entrance: &Entrance) -> bool {
    let last_point = entrance.rate.as_ref().and_then(|rate| rate.points(scene).pop());
    entrance.count.is_none()
        && last_point.is_some_and(|(_, rate)| rate > 0.0)
        && scene.windows(&entrance.active).last().is_some_and(|window| window.end.is_infinite())
}

#[test]
fn an_entrance_that_stops_fills_the_bar_as_its_people_leave() {
    let share_at = |supply: &str, seconds| {
        let text = format!(
            r#"{{ "floors": [{{ "id": "ground", "walkable": [[[0, 0], [4, 0], [4, 4], [0, 4]]] }}],
            "exits": [{{ "id": "out", "shape": [[3, 0], [4, 0], [4, 4], [3, 4]] }}],
            "entrances": [{{ "id": "in", "shape": [[0, 0], [1, 0], [1, 4], [0, 4]], {supply} }}] }}"#
        );
        let mut simulation = crowdsmith::Document::from_bytes("a.json", text).unwrap().start().unwrap();
        simulation.advance(seconds);
        share_done(&simulation)
    };
    assert!(share_at(r#""rate": 1"#, 12.0) < 0.001);
    for supply in [r#""rate": 1, "active": [[0, 20]]"#, r#""rate": [[20, 1], [20, 0]]"#] {
        assert!((0.4..0.6).contains(&share_at(supply, 12.0)), "{supply}");
    }
}
