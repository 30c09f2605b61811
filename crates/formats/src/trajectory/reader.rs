use std::path::{Path, PathBuf};

use super::csv_source::CsvSource;
use super::parquet_source::ParquetSource;
use super::sqlite_source::SqliteSource;
use super::{Frame, Source, TrajectoryFormat};
use crate::FileError;
use crate::error::Attempt;

/// Reads a run's trajectories a frame at a time, whatever their format.
pub struct TrajectoryReader {
    path: PathBuf,
    source: Box<dyn Source>,
}

impl TrajectoryReader {
    /// Opens the trajectories in a run's folder.
    pub fn open(folder: impl AsRef<Path>) -> Result<Self, FileError> {
        let folder = folder.as_ref();
        let Some(format) = Self::format_in(folder) else {
            let cause = match folder.is_dir() {
                true => "it holds no trajectories.sqlite, trajectories.csv or trajectories.parquet",
                false => "there is no such folder",
            };
            return Err(FileError::read(folder, cause));
        };
        let path = folder.join(format.file_name());
        let source = open_source(&path, format).map_err(|cause| FileError::read(&path, cause))?;
        Ok(Self { path, source })
    }

    /// The format of the trajectories in a folder, if it holds any.
    pub fn format_in(folder: impl AsRef<Path>) -> Option<TrajectoryFormat> {
        TrajectoryFormat::ALL.into_iter().find(|format| folder.as_ref().join(format.file_name()).is_file())
    }

    /// Frames a second.
    pub fn fps(&self) -> f64 {
        self.source.fps()
    }

    /// One more than the last frame's index. A CSV file keeps no trace of empty frames at the end.
    pub fn frame_count(&self) -> u32 {
        self.source.frame_count()
    }

    /// One frame, found without reading those before it. A frame that was never written is empty.
    pub fn frame(&mut self, index: u32) -> Result<Frame, FileError> {
        let mut samples = self.source.read(index).map_err(|cause| FileError::read(&self.path, cause))?;
        if !samples.is_sorted_by_key(|sample| sample.id) {
            samples.sort_by_key(|sample| sample.id);
        }
        Ok(Frame { index, samples })
    }

    /// Every frame, in order.
    pub fn frames(&mut self) -> impl Iterator<Item = Result<Frame, FileError>> + '_ {
        (0..self.frame_count()).map(|index| self.frame(index))
    }
}

fn open_source(path: &Path, format: TrajectoryFormat) -> Attempt<Box<dyn Source>> {
    let source: Box<dyn Source> = match format {
        TrajectoryFormat::Sqlite => Box::new(SqliteSource::open(path)?),
        TrajectoryFormat::Csv => Box::new(CsvSource::open(path)?),
        TrajectoryFormat::Parquet => Box::new(ParquetSource::open(path)?),
    };
    match source.fps() {
        fps if fps.is_normal() && fps > 0.0 => Ok(source),
        fps => Err(format!("its frame rate is {fps}, and must be above 0").into()),
    }
}
