//! Writes the schema of JuPedSim's recordings, version 2, with floors and heights added.

use std::path::Path;

use crowdsmith_geometry::{Bounds, Polygon, polygons_to_wkt};
use rusqlite::{Connection, ErrorCode, params};

use super::links::links;
use super::{FloorGround, Frame, Sample, Sink};
use crate::error::Attempt;

/// The rollback journal makes a commit survive a killed process, and costs little because rows are only
/// appended. The lock is held throughout so that no reader can stall the run.
const SETTINGS: &str = "
    PRAGMA page_size = 16384;
    PRAGMA synchronous = OFF;
    PRAGMA locking_mode = EXCLUSIVE;
    PRAGMA foreign_keys = OFF;";

const SCHEMA: &str = "
    CREATE TABLE trajectory_data(
        frame INTEGER NOT NULL, id INTEGER NOT NULL, pos_x REAL NOT NULL, pos_y REAL NOT NULL,
        ori_x REAL NOT NULL, ori_y REAL NOT NULL, floor INTEGER NOT NULL, height REAL NOT NULL);
    CREATE INDEX frame_id_idx ON trajectory_data(frame, id);
    CREATE TABLE metadata(key TEXT NOT NULL PRIMARY KEY, value TEXT NOT NULL);
    CREATE TABLE geometry(hash INTEGER NOT NULL, wkt TEXT NOT NULL);
    CREATE UNIQUE INDEX geometry_hash ON geometry(hash);
    CREATE TABLE frame_data(frame INTEGER NOT NULL, geometry_hash INTEGER NOT NULL);
    CREATE TABLE floors(floor INTEGER PRIMARY KEY, id TEXT NOT NULL, geometry_hash INTEGER NOT NULL);";

/// Rows in one statement, largest first. A frame's remainder goes through the smaller ones.
const BATCHES: [usize; 3] = [64, 8, 1];
/// Those of a row's values that are bound even if everyone is on the first floor at height 0.
const PLAN_VALUES: usize = 5;
/// Bounds what a full disk can take back to a megabyte or so.
const ROWS_IN_A_COMMIT: usize = 1 << 14;

pub(super) struct SqliteSink {
    database: Connection,
    /// For frames that are flat, and for the others.
    inserts: [[String; BATCHES.len()]; 2],
    ground_hash: i64,
    uncommitted_rows: usize,
    /// Set while the open transaction holds part of a frame.
    torn: bool,
}

impl SqliteSink {
    pub fn create(path: &Path, fps: f64, floors: &[FloorGround]) -> Attempt<Self> {
        // An absolute path cannot be mistaken for a `file:` address.
        let database = Connection::open(std::path::absolute(path)?)?;
        let ground_hash = describe_run(&database, fps, floors).map_err(explain)?;
        Ok(Self {
            database,
            inserts: [true, false].map(|is_flat| BATCHES.map(|rows| insert_statement(rows, is_flat))),
            ground_hash,
            uncommitted_rows: 0,
            torn: false,
        })
    }

    fn insert(&self, frame: &Frame) -> rusqlite::Result<()> {
        if self.database.is_autocommit() {
            self.database.execute_batch("BEGIN")?;
        }
        let mut rest = frame.samples.as_slice();
        let is_flat = rest.iter().all(|sample| sample.floor == 0 && sample.height == 0.0);
        for (rows, text) in BATCHES.into_iter().zip(&self.inserts[usize::from(!is_flat)]) {
            let batches = rest.chunks_exact(rows);
            rest = batches.remainder();
            let mut statement = self.database.prepare_cached(text)?;
            statement.raw_bind_parameter(1, frame.index)?;
            for batch in batches {
                bind(&mut statement, batch, is_flat)?;
                statement.raw_execute()?;
            }
        }
        let mut statement = self.database.prepare_cached("INSERT INTO frame_data VALUES(?, ?)")?;
        statement.execute(params![frame.index, self.ground_hash]).map(drop)
    }
}

impl Sink for SqliteSink {
    fn write(&mut self, frame: &Frame) -> Attempt<()> {
        self.torn = true;
        self.insert(frame).map_err(explain)?;
        self.torn = false;
        self.uncommitted_rows += frame.samples.len();
        if self.uncommitted_rows >= ROWS_IN_A_COMMIT { self.checkpoint() } else { Ok(()) }
    }

    fn checkpoint(&mut self) -> Attempt<()> {
        self.uncommitted_rows = 0;
        if !self.database.is_autocommit() {
            self.database.execute_batch(if self.torn { "ROLLBACK" } else { "COMMIT" }).map_err(explain)?;
        }
        Ok(())
    }

    fn close(mut self: Box<Self>) -> Attempt<()> {
        let outcome = self.checkpoint();
        // After a failed write SQLite plays its journal back at the next read, so read.
        self.database.execute_batch("PRAGMA locking_mode = NORMAL; SELECT 1 FROM metadata LIMIT 0").ok();
        outcome.and(self.database.close().map_err(|(_, error)| error.into()))
    }
}

/// `OR FAIL` spares SQLite a journal for each statement; the whole transaction is undone instead.
fn insert_statement(rows: usize, is_flat: bool) -> String {
    let row = format!("(?1{},{})", ",?".repeat(PLAN_VALUES), if is_flat { "0,0" } else { "?,?" });
    format!("INSERT OR FAIL INTO trajectory_data VALUES {}", vec![row; rows].join(","))
}

fn bind(statement: &mut rusqlite::Statement, samples: &[Sample], is_flat: bool) -> rusqlite::Result<()> {
    for (sample, first) in samples.iter().zip((2..).step_by(PLAN_VALUES + if is_flat { 0 } else { 2 })) {
        statement.raw_bind_parameter(first, sample.id)?;
        statement.raw_bind_parameter(first + 1, sample.position.x)?;
        statement.raw_bind_parameter(first + 2, sample.position.y)?;
        statement.raw_bind_parameter(first + 3, sample.heading[0])?;
        statement.raw_bind_parameter(first + 4, sample.heading[1])?;
        if !is_flat {
            statement.raw_bind_parameter(first + 5, sample.floor)?;
            statement.raw_bind_parameter(first + 6, sample.height)?;
        }
    }
    Ok(())
}

/// Commits everything but the frames, and returns the hash of the first floor's ground.
fn describe_run(database: &Connection, fps: f64, floors: &[FloorGround]) -> rusqlite::Result<i64> {
    database.execute_batch(SETTINGS)?;
    let transaction = database.unchecked_transaction()?;
    database.execute_batch(SCHEMA)?;
    let describe = |key: &str, value: &dyn ToString| {
        database.execute("INSERT INTO metadata VALUES(?, ?)", params![key, value.to_string()])
    };
    let pieces = || floors.iter().flat_map(|floor| floor.walkable);
    let bounds = Some(Bounds::around(pieces().flat_map(Polygon::points))).filter(|bounds| !bounds.is_empty());
    let (min, max) = bounds.map(|bounds| (bounds.min, bounds.max)).unwrap_or_default();
    for (key, value) in
        [("version", 2.0), ("fps", fps), ("xmin", min.x), ("xmax", max.x), ("ymin", min.y), ("ymax", max.y)]
    {
        describe(key, &value)?;
    }
    let mut first_hash = None;
    for (floor, index) in floors.iter().zip(0u32..) {
        let hash = add_geometry(database, &polygons_to_wkt(floor.walkable))?;
        database.execute("INSERT INTO floors VALUES(?, ?, ?)", params![index, floor.id, hash])?;
        first_hash.get_or_insert(hash);
    }
    // Links may overlap each other, which a collection allows and a multipolygon does not.
    let strips: Vec<_> = links(pieces()).chunks(1).map(polygons_to_wkt).collect();
    if !strips.is_empty() {
        let collection = format!("GEOMETRYCOLLECTION ({})", strips.join(", "));
        describe("links_hash", &add_geometry(database, &collection)?)?;
    }
    transaction.commit()?;
    Ok(first_hash.unwrap_or(0))
}

fn add_geometry(database: &Connection, wkt: &str) -> rusqlite::Result<i64> {
    // FNV-1a, which is the same on every machine.
    let mix = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    let hash = wkt.bytes().fold(0xcbf2_9ce4_8422_2325, mix) as i64;
    database.execute("INSERT OR IGNORE INTO geometry VALUES(?, ?)", params![hash, wkt])?;
    Ok(hash)
}

fn explain(error: rusqlite::Error) -> String {
    match error.sqlite_error_code() {
        Some(ErrorCode::DiskFull) => "the disk is full".into(),
        Some(ErrorCode::SystemIoFailure) => {
            format!("{error}; is the disk full, or the size of files limited?")
        }
        _ => error.to_string(),
    }
}
