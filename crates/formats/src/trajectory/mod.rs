//! Where everyone is in every frame, as SQLite, CSV or Parquet.

mod csv_sink;
mod csv_source;
mod links;
mod parquet_sink;
mod parquet_source;
mod reader;
mod sorter;
mod sqlite_sink;
mod sqlite_source;
mod writer;

use std::path::Path;

use crowdsmith_geometry::{Point, Polygon};
pub use reader::TrajectoryReader;
pub use writer::TrajectoryWriter;

use crate::FileError;
use crate::disk::remove_if_present;
use crate::error::Attempt;

/// One person at one moment.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sample {
    /// The person, as in `agents.csv`.
    pub id: u32,
    /// The floor's place in the scene's list, from 0. Between floors, that of the nearer one.
    pub floor: u16,
    /// Where their centre is, in the scene's metres.
    pub position: Point,
    /// The height of their feet, in metres.
    pub height: f64,
    /// The way they face, as a unit vector.
    pub heading: [f32; 2],
}

/// Everyone at one moment.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Frame {
    /// Its time is `index / fps` seconds.
    pub index: u32,
    /// The people present. A reader gives them in order of id.
    pub samples: Vec<Sample>,
}

/// What can be walked on in one floor.
#[derive(Clone, Copy, Debug)]
pub struct FloorGround<'a> {
    /// The floor's id in the scene.
    pub id: &'a str,
    /// Clean polygons, with the obstacles taken out and the connections that open on it put in.
    pub walkable: &'a [Polygon],
}

/// A kind of trajectory file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum TrajectoryFormat {
    /// JuPedSim's schema, version 2, which PedPy opens.
    #[default]
    Sqlite,
    /// Text, a row for each sample.
    Csv,
    /// Columns: the quickest to write and the smallest.
    Parquet,
}

impl TrajectoryFormat {
    /// Every format.
    pub const ALL: [Self; 3] = [Self::Sqlite, Self::Csv, Self::Parquet];

    /// The name of its file in a run's folder.
    pub fn file_name(self) -> &'static str {
        match self {
            Self::Sqlite => "trajectories.sqlite",
            Self::Csv => "trajectories.csv",
            Self::Parquet => "trajectories.parquet",
        }
    }
}

/// The columns of the CSV and Parquet files. One that was written without the last is read as level ground.
const COLUMNS: [&str; 9] = ["frame", "time", "id", "floor", "x", "y", "ori_x", "ori_y", "height"];

/// Whether a file with these columns has heights, or `None` if they are not those of a run.
fn has_heights<S: AsRef<str>>(names: impl Iterator<Item = S>) -> Option<bool> {
    let names: Vec<S> = names.collect();
    let known = COLUMNS.get(..names.len()).filter(|known| known.len() + 1 >= COLUMNS.len())?;
    names.iter().map(AsRef::as_ref).eq(known.iter().copied()).then_some(names.len() == COLUMNS.len())
}

/// Encodes frames into one file. After a failure it is only asked to close.
trait Sink: Send {
    /// Takes a frame whose samples are in order of id.
    fn write(&mut self, frame: &Frame) -> Attempt<()>;

    /// Makes the frames so far outlive the process, if the format can do that cheaply.
    fn checkpoint(&mut self) -> Attempt<()>;

    /// Leaves a readable file of whole frames, even after a failure.
    fn close(self: Box<Self>) -> Attempt<()>;
}

/// Decodes frames from one file.
trait Source: Send {
    fn fps(&self) -> f64;

    fn frame_count(&self) -> u32;

    /// The people in one frame.
    fn read(&mut self, index: u32) -> Attempt<Vec<Sample>>;
}

/// Removes an earlier run's trajectories, and journals that SQLite would play into a new database.
pub(crate) fn remove_trajectories(folder: &Path) -> Result<(), FileError> {
    for format in TrajectoryFormat::ALL {
        remove_if_present(&folder.join(format.file_name()))?;
    }
    let database = TrajectoryFormat::Sqlite.file_name();
    ["journal", "wal", "shm"]
        .iter()
        .try_for_each(|suffix| remove_if_present(&folder.join(format!("{database}-{suffix}"))))
}
