use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use super::csv_sink::CsvSink;
use super::parquet_sink::ParquetSink;
use super::sorter::Sorter;
use super::sqlite_sink::SqliteSink;
use super::{FloorGround, Frame, Sample, Sink, TrajectoryFormat, remove_trajectories};
use crate::FileError;
use crate::disk::make_folder;
use crate::error::Attempt;

/// The queue is long enough to ride out a commit. Two frames may always wait, however large.
const MOST_QUEUED_FRAMES: usize = 64;
const MOST_QUEUED_SAMPLES: usize = 1 << 18;
const CHECKPOINT_INTERVAL: Duration = Duration::from_secs(1);

/// Streams frames to a file from a thread of its own, in memory that does not grow with their number.
///
/// Dropping it closes the file as [`finish`](Self::finish) does, but hides any failure.
pub struct TrajectoryWriter {
    path: PathBuf,
    queue: Option<Sender<Frame>>,
    /// Frames come back once written, which both bounds the queue and recycles their memory.
    written: Receiver<Frame>,
    queued_frames: usize,
    queued_samples: usize,
    last_index: Option<u32>,
    thread: Option<JoinHandle<Attempt<()>>>,
    failure: Option<String>,
}

impl TrajectoryWriter {
    /// Starts the file in `folder`, which is made if need be, and removes earlier trajectories of any format.
    pub fn create(
        folder: impl AsRef<Path>,
        format: TrajectoryFormat,
        fps: f64,
        floors: &[FloorGround<'_>],
    ) -> Result<Self, FileError> {
        let folder = folder.as_ref();
        let path = folder.join(format.file_name());
        if !(fps.is_normal() && fps > 0.0) {
            return Err(FileError::refused(&path, format!("the frame rate must be above 0, not {fps}")));
        }
        make_folder(folder)?;
        remove_trajectories(folder)?;
        let sink = open_sink(&path, format, fps, floors).map_err(|cause| {
            // A file without even its header would open nowhere.
            remove_trajectories(folder).ok();
            FileError::write(&path, cause)
        })?;
        let (queue, frames) = mpsc::channel();
        let (done, written) = mpsc::channel();
        let thread = thread::Builder::new()
            .name("trajectories".into())
            .spawn(move || serve(sink, frames, done))
            .map_err(|cause| FileError::write(&path, cause))?;
        Ok(Self {
            path,
            queue: Some(queue),
            written,
            queued_frames: 0,
            queued_samples: 0,
            last_index: None,
            thread: Some(thread),
            failure: None,
        })
    }

    /// The file being written.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Queues frame `index`, whose samples may come in any order. Waits if the disk is behind.
    ///
    /// Indices must rise. An error may belong to an earlier frame; the file then ends with a whole frame.
    pub fn write(&mut self, index: u32, samples: impl IntoIterator<Item = Sample>) -> Result<(), FileError> {
        if let Some(last) = self.last_index.filter(|&last| index <= last) {
            return Err(FileError::refused(&self.path, format!("frame {index} comes after frame {last}")));
        }
        self.last_index = Some(index);
        let mut frame = self.spare_frame();
        frame.index = index;
        frame.samples.clear();
        frame.samples.extend(samples);
        self.queued_frames += 1;
        self.queued_samples += frame.samples.len();
        match self.queue.as_ref().map(|queue| queue.send(frame)) {
            Some(Ok(())) => Ok(()),
            _ => self.stop(),
        }
    }

    /// Writes what is queued and closes the file.
    pub fn finish(mut self) -> Result<(), FileError> {
        self.stop()
    }

    fn spare_frame(&mut self) -> Frame {
        let mut spare = None;
        loop {
            let full = self.queued_frames >= MOST_QUEUED_FRAMES
                || (self.queued_frames >= 2 && self.queued_samples >= MOST_QUEUED_SAMPLES);
            let returned = match (full, &spare) {
                (true, _) => self.written.recv().ok(),
                (false, None) => self.written.try_recv().ok(),
                (false, Some(_)) => None,
            };
            let Some(frame) = returned else { return spare.unwrap_or_default() };
            self.queued_frames -= 1;
            self.queued_samples -= frame.samples.len();
            spare = Some(frame);
        }
    }

    fn stop(&mut self) -> Result<(), FileError> {
        self.queue = None;
        if let Some(thread) = self.thread.take() {
            let outcome = thread.join().unwrap_or_else(|_| Err("the writing thread crashed".into()));
            self.failure = outcome.err().map(|cause| cause.to_string());
        }
        self.failure.as_ref().map_or(Ok(()), |cause| Err(FileError::write(&self.path, cause)))
    }
}

impl Drop for TrajectoryWriter {
    fn drop(&mut self) {
        self.stop().ok();
    }
}

fn open_sink(
    path: &Path,
    format: TrajectoryFormat,
    fps: f64,
    floors: &[FloorGround],
) -> Attempt<Box<dyn Sink>> {
    Ok(match format {
        TrajectoryFormat::Sqlite => Box::new(SqliteSink::create(path, fps, floors)?),
        TrajectoryFormat::Csv => Box::new(CsvSink::create(path, fps)?),
        TrajectoryFormat::Parquet => Box::new(ParquetSink::create(path, fps, floors)?),
    })
}

fn serve(mut sink: Box<dyn Sink>, frames: Receiver<Frame>, done: Sender<Frame>) -> Attempt<()> {
    let mut sorter = Sorter::default();
    let mut last_checkpoint = Instant::now();
    // Consuming `frames` hangs up on a failure, which is how the next `write` learns of it.
    let outcome = frames.into_iter().try_for_each(|frame| {
        let sorted = sorter.sort(&frame);
        done.send(frame).ok();
        sink.write(sorted)?;
        if last_checkpoint.elapsed() >= CHECKPOINT_INTERVAL {
            sink.checkpoint()?;
            last_checkpoint = Instant::now();
        }
        Ok(())
    });
    outcome.and(sink.close())
}
