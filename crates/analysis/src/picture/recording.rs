//! A run's trajectories as pictures need them: by time, and with speeds.

use std::path::Path;
use std::rc::Rc;

use crowdsmith_formats::{Ended, Frame, Sample, Summary, TrajectoryReader};
use crowdsmith_geometry::Bounds;

use super::{PictureError, refuse};

/// Someone who changes floors and is within this many metres of where they were has climbed there.
const STEP_BETWEEN_FLOORS: f64 = 1.5;

pub(crate) struct Recording {
    reader: TrajectoryReader,
    last: u32,
    /// The frames last read, since speeds need neighbours.
    recent: Vec<Rc<Frame>>,
}

impl Recording {
    pub fn open(folder: &Path) -> Result<Self, PictureError> {
        let reader = TrajectoryReader::open(folder)?;
        if reader.frame_count() == 0 {
            return refuse(format!("the trajectories in {} have no frames", folder.display()));
        }
        let mut recording = Self { last: reader.frame_count() - 1, reader, recent: Vec::new() };
        // The last people often leave between two frames, and must not seem to have stayed.
        let next = recording.last + 1;
        let emptied = Summary::load(folder).is_ok_and(|summary| {
            summary.ended == Ended::EveryoneLeft && summary.simulated_seconds <= recording.time(next) + 1e-6
        });
        if emptied && !recording.frame(recording.last)?.samples.is_empty() {
            recording.last = next;
        }
        Ok(recording)
    }

    pub fn fps(&self) -> f64 {
        self.reader.fps()
    }

    /// In seconds.
    pub fn time(&self, index: u32) -> f64 {
        f64::from(index) / self.fps()
    }

    /// In seconds.
    pub fn duration(&self) -> f64 {
        self.time(self.last)
    }

    /// The span of just the frame nearest to `time`.
    ///
    /// Without a time it is a quarter of the way through, or earlier if most people have left by then.
    pub fn moment(&mut self, time: Option<f64>) -> Result<[u32; 2], PictureError> {
        if let Some(time) = time {
            return Ok([self.nearest(time)?; 2]);
        }
        let (at_the_start, mut index) = (self.frame(0)?.samples.len(), self.last / 4);
        while 2 * self.frame(index)?.samples.len() < at_the_start {
            index /= 2;
        }
        Ok([index; 2])
    }

    /// The first and the last frame between two times. The later may lie beyond the run.
    pub fn span(&self, from: Option<f64>, until: Option<f64>) -> Result<[u32; 2], PictureError> {
        let until = until.unwrap_or(f64::INFINITY).min(self.duration());
        Ok([self.nearest(from.unwrap_or(0.0))?, self.nearest(until)?])
    }

    fn nearest(&self, time: f64) -> Result<u32, PictureError> {
        // A run may end up to one interval after its last frame.
        if time * self.fps() > f64::from(self.last) + 1.0 {
            let end = (self.duration() * 1e3).round() / 1e3;
            return refuse(format!("the trajectories end at {end} s, before {time} s"));
        }
        Ok(((time * self.fps()).round() as u32).min(self.last))
    }

    /// The most people within `view` in a few frames across the span.
    pub fn typical_head_count(
        &mut self,
        [first, last]: [u32; 2],
        view: Option<Bounds>,
    ) -> Result<usize, PictureError> {
        let in_view = |sample: &&Sample| view.is_none_or(|view| view.contains(sample.position));
        (0..4).try_fold(0, |most: usize, quarter| {
            Ok(most.max(
                self.frame(first + (last - first) / 4 * quarter)?.samples.iter().filter(in_view).count(),
            ))
        })
    }

    pub fn frame(&mut self, index: u32) -> Result<Rc<Frame>, PictureError> {
        if let Some(frame) = self.recent.iter().find(|frame| frame.index == index) {
            return Ok(frame.clone());
        }
        let frame = Rc::new(self.reader.frame(index)?);
        self.recent.truncate(2);
        self.recent.insert(0, frame.clone());
        Ok(frame)
    }

    /// A frame, and the speed of each person in it in m/s: since the frame before, or else until the next.
    pub fn with_speeds(&mut self, index: u32) -> Result<(Rc<Frame>, Vec<Option<f64>>), PictureError> {
        let before = index.checked_sub(1).map(|before| self.frame(before)).transpose()?;
        let frame = self.frame(index)?;
        let mut speeds = vec![None; frame.samples.len()];
        if let Some(before) = before {
            self.fill_speeds(&mut speeds, &frame, &before);
        }
        if index < self.last && speeds.contains(&None) {
            let after = self.frame(index + 1)?;
            self.fill_speeds(&mut speeds, &frame, &after);
        }
        Ok((frame, speeds))
    }

    fn fill_speeds(&self, speeds: &mut [Option<f64>], frame: &Frame, neighbour: &Frame) {
        for (speed, (sample, other)) in speeds.iter_mut().zip(matched(frame, neighbour)) {
            *speed = speed.or(other.map(|other| other.position.distance(sample.position) * self.fps()));
        }
    }
}

/// Each sample of `frame`, with the same person in `other` if they are there, and did not leap from another floor.
pub(super) fn matched<'a>(
    frame: &'a Frame,
    other: &'a Frame,
) -> impl Iterator<Item = (&'a Sample, Option<&'a Sample>)> {
    let mut others = other.samples.iter().peekable();
    frame.samples.iter().map(move |sample| {
        while others.next_if(|other| other.id < sample.id).is_some() {}
        let has_walked = |other: &&Sample| {
            other.floor == sample.floor || other.position.distance(sample.position) < STEP_BETWEEN_FLOORS
        };
        (sample, others.next_if(|other| other.id == sample.id).filter(has_walked))
    })
}
