//! Runs a simulation to its end and writes the results to a folder.

mod frames;

use std::fs;
use std::ops::{ControlFlow, RangeInclusive};
use std::path::Path;

use crowdsmith_formats::{AGENTS_FILE, Outcome, RunRecord, SCENE_FILE, SUMMARY_FILE, Visitor, Whereabouts};

use self::frames::Frames;
use crate::{Departure, Ended, Error, ErrorKind, STEPS_PER_SECOND, Simulation, Summary, TrajectoryFormat};

/// What a run writes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct RunOptions {
    /// The format of the trajectories, or `None` to write none. The default is SQLite.
    pub trajectories: Option<TrajectoryFormat>,
    /// Frames a second in the trajectories. The default is 10, which is every step. A frame that falls between
    /// two steps is interpolated linearly.
    pub fps: f64,
}

impl Default for RunOptions {
    fn default() -> Self {
        Self { trajectories: Some(TrajectoryFormat::default()), fps: f64::from(STEPS_PER_SECOND) }
    }
}

impl RunOptions {
    /// The frame rates that are accepted.
    pub const FPS: RangeInclusive<f64> = 0.0001..=1000.0;

    /// Sets [`trajectories`](Self::trajectories).
    #[must_use]
    pub fn with_trajectories(self, format: impl Into<Option<TrajectoryFormat>>) -> Self {
        Self { trajectories: format.into(), ..self }
    }

    /// Sets [`fps`](Self::fps).
    #[must_use]
    pub fn with_fps(self, fps: f64) -> Self {
        Self { fps, ..self }
    }

    fn check(&self) -> Result<(), Error> {
        if Self::FPS.contains(&self.fps) {
            return Ok(());
        }
        let (least, most) = Self::FPS.into_inner();
        let message = format!("the frame rate must be from {least} to {most}, not {}", self.fps);
        Err(Error::new(ErrorKind::Argument, message))
    }
}

impl Simulation {
    /// Runs to the end, and writes the trajectories, `agents.csv`, `summary.json` and `scene.json` to `folder`.
    ///
    /// The folder is made if need be, and an earlier run in it is replaced. The trajectories begin at the present
    /// step. Those who have already left are counted in the summary, but have no row in `agents.csv`.
    /// `scene.json` is the [recording](Self::recording).
    ///
    /// # Errors
    /// If a file cannot be written, the run stops and what was written stays readable.
    pub fn run(&mut self, folder: impl AsRef<Path>, options: &RunOptions) -> Result<Summary, Error> {
        self.run_watched(folder, options, |_| ControlFlow::Continue(()))
    }

    /// As [`run`](Self::run), calling `watch` before each step. If that breaks, the run ends in good order as
    /// [`Ended::Interrupted`].
    pub fn run_watched(
        &mut self,
        folder: impl AsRef<Path>,
        options: &RunOptions,
        watch: impl FnMut(&Self) -> ControlFlow<()>,
    ) -> Result<Summary, Error> {
        let folder = folder.as_ref();
        options.check()?;
        self.spare_the_source(folder)?;
        let mut record = RunRecord::create(folder, &self.recording())?;
        self.engine.exit_uses().for_each(|(exit, count, times)| record.left_earlier(exit, count, times));
        let mut frames = options
            .trajectories
            .map(|format| Frames::create(folder, format, options.fps, self))
            .transpose()?;

        let walked = self.walk(&mut record, &mut frames, watch);
        // Each file is completed as far as it can be, whichever of them failed.
        let listed = self.list_the_remaining(&mut record);
        let closed = frames.map_or(Ok(()), Frames::finish);
        self.games().for_each(|game| record.played(game.id(), game.score()));
        record.measured(self.metrics());
        let summary = record.finish(Outcome {
            ended: walked.clone().unwrap_or(Ended::Interrupted),
            simulated_seconds: self.time(),
            walkable_area: self.walkable_area(),
            state_hash: self.state_hash(),
            not_entered: self.not_entered(),
        });
        walked.and(listed).and(closed).and(summary.map_err(Error::from))
    }

    /// Refuses a folder in which the run would replace its own scene's file with something else.
    fn spare_the_source(&self, folder: &Path) -> Result<(), Error> {
        let Some(source) = &self.source else { return Ok(()) };
        let names = [SCENE_FILE, AGENTS_FILE, SUMMARY_FILE]
            .into_iter()
            .chain(TrajectoryFormat::ALL.map(TrajectoryFormat::file_name));
        for name in names.filter(|name| fs::canonicalize(folder.join(name)).is_ok_and(|path| path == *source))
        {
            if name != SCENE_FILE
                || !fs::read(source).is_ok_and(|text| text == self.recording().to_json().as_bytes())
            {
                let message = format!(
                    "will not write {}: it is the scene being run, and would be changed; choose another folder for the output",
                    folder.join(name).display()
                );
                return Err(Error::new(ErrorKind::Argument, message));
            }
        }
        Ok(())
    }

    fn walk(
        &mut self,
        record: &mut RunRecord,
        frames: &mut Option<Frames>,
        mut watch: impl FnMut(&Self) -> ControlFlow<()>,
    ) -> Result<Ended, Error> {
        loop {
            if let Some(frames) = frames {
                frames.catch_up(self)?;
            }
            if let Some(ended) = self.ended() {
                return Ok(ended);
            } else if watch(self).is_break() {
                return Ok(Ended::Interrupted);
            }
            self.step();
            let left =
                |Departure { id, source, profile, start_time, end_time, exit, distance, group, .. }| {
                    record.left(
                        Visitor { id: id.0, source, profile, start_time, distance, group },
                        end_time,
                        exit,
                    )
                };
            // No short cut at a failure, here and below, since the summary still counts everyone.
            self.departures().map(left).fold(Ok(()), Result::and)?;
        }
    }

    fn list_the_remaining(&self, record: &mut RunRecord) -> Result<(), Error> {
        let floors = &self.scene().floors;
        let rows = self.reasons().map(|(person, reason)| {
            let (id, start_time) = (person.id().0, person.start_time());
            let place = Whereabouts {
                floor: &floors[person.floor()].id,
                position: person.position(),
                goal: person.exit(),
                reason: reason.code(),
                explanation: &reason,
                trapped: reason.is_trapped(),
            };
            record.remains(
                Visitor {
                    id,
                    source: person.source(),
                    profile: person.profile(),
                    start_time,
                    distance: person.distance(),
                    group: person.group(),
                },
                place,
            )
        });
        Ok(rows.fold(Ok(()), Result::and)?)
    }
}
