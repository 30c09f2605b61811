use std::path::Path;
use std::time::Duration;

use crowdsmith_geometry::Point;
use rusqlite::{Connection, ErrorCode, OpenFlags};

use super::{Sample, Source};
use crate::error::Attempt;

pub(super) struct SqliteSource {
    database: Connection,
    query: String,
    fps: f64,
    frame_count: u32,
}

impl SqliteSource {
    pub fn open(path: &Path) -> Attempt<Self> {
        // Writable where the file allows it, so that SQLite can undo a killed run's half-done commit.
        let flags = OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_NO_MUTEX;
        let database = Connection::open_with_flags(std::path::absolute(path)?, flags)?;
        Self::inspect(database).map_err(|error| match error.sqlite_error_code() {
            Some(ErrorCode::DatabaseBusy) => "a run is still writing it".into(),
            _ => format!("it is not a whole trajectory database ({error})").into(),
        })
    }

    fn inspect(database: Connection) -> rusqlite::Result<Self> {
        database.busy_timeout(Duration::from_millis(200))?;
        // One transaction for all reads saves locking the file for each frame.
        database.execute_batch("PRAGMA query_only = ON; BEGIN")?;
        let fps =
            database.query_row("SELECT CAST(value AS REAL) FROM metadata WHERE key = 'fps'", [], |row| {
                row.get(0)
            })?;
        let last: Option<u32> =
            database.query_row("SELECT max(frame) FROM frame_data", [], |row| row.get(0))?;
        // JuPedSim's own files have no floors or heights.
        let or_zero = |name| {
            database.column_exists(None, "trajectory_data", name).map(|has| if has { name } else { "0" })
        };
        let (floor, height) = (or_zero("floor")?, or_zero("height")?);
        let query = format!(
            "SELECT id, {floor}, pos_x, pos_y, ori_x, ori_y, {height} FROM trajectory_data WHERE frame = ?"
        );
        Ok(Self { database, query, fps, frame_count: last.map_or(0, |last| last.saturating_add(1)) })
    }
}

impl Source for SqliteSource {
    fn fps(&self) -> f64 {
        self.fps
    }

    fn frame_count(&self) -> u32 {
        self.frame_count
    }

    fn read(&mut self, index: u32) -> Attempt<Vec<Sample>> {
        let mut statement = self.database.prepare_cached(&self.query)?;
        let samples = statement.query_map([index], |row| {
            Ok(Sample {
                id: row.get(0)?,
                floor: row.get(1)?,
                position: Point::new(row.get(2)?, row.get(3)?),
                height: row.get(6)?,
                heading: [row.get(4)?, row.get(5)?],
            })
        })?;
        samples.collect::<Result<_, _>>().map_err(|error| format!("frame {index}: {error}").into())
    }
}
