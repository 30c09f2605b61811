//! Writes Parquet so that the file always ends in a footer.
//!
//! Readers find everything from the footer at the file's end and ignore bytes that it does not mention. So a
//! footer is kept ahead of the data, beyond a gap that the next row group fills. Closing removes the gap.

use std::fs::File;
use std::io::{self, Seek, SeekFrom, Write};
use std::path::Path;
use std::sync::Arc;

use parquet::basic::{Compression, Encoding};
use parquet::data_type::{DataType, DoubleType, FloatType, Int32Type};
use parquet::file::metadata::{FileMetaData, KeyValue, ParquetMetaData, ParquetMetaDataWriter};
use parquet::file::properties::{EnabledStatistics, WriterProperties};
use parquet::file::writer::{SerializedFileWriter, SerializedRowGroupWriter};
use parquet::schema::parser::parse_message_type;

use super::{FloorGround, Frame, Sink};
use crate::error::Attempt;

const SCHEMA: &str = "message trajectories {
    required int32 frame (UINT_32); required double time; required int32 id (UINT_32); required int32 floor;
    required double x; required double y; required float ori_x; required float ori_y; required double height;
}";

/// A row group ends with the frame that brings it to this many rows, about 6 MB.
const GROUP_ROWS: usize = 1 << 18;
/// The footer grows with the file, so it is rewritten only about once in this many times its own length.
const DATA_PER_FOOTER: u64 = 32;

pub(super) struct ParquetSink {
    file: File,
    /// Encodes into memory, so that a failed write cannot spoil its record of the row groups.
    encoder: SerializedFileWriter<Vec<u8>>,
    columns: Columns,
    fps: f64,
    floors: String,
    frame_count: u64,
    /// For each row group that is wholly in the file: the byte after it, and the frame after it.
    group_ends: Vec<(u64, u64)>,
    header_end: u64,
    /// The bytes that the current footer occupies.
    footer: std::ops::Range<u64>,
    failed: bool,
}

impl ParquetSink {
    pub fn create(path: &Path, fps: f64, floors: &[FloorGround]) -> Attempt<Self> {
        let schema = Arc::new(parse_message_type(SCHEMA)?);
        let mut encoder = SerializedFileWriter::new(Vec::new(), schema, Arc::new(properties()))?;
        encoder.flush()?;
        let header = std::mem::take(encoder.inner_mut());
        let header_end = header.len() as u64;
        let mut sink = Self {
            file: File::create(path)?,
            encoder,
            columns: Columns::default(),
            fps,
            floors: serde_json::to_string(&floors.iter().map(|floor| floor.id).collect::<Vec<_>>())?,
            frame_count: 0,
            group_ends: Vec::new(),
            header_end,
            footer: header_end..header_end,
            failed: false,
        };
        write_at(&sink.file, 0, &header)?;
        sink.write_footer(header_end)?;
        Ok(sink)
    }

    fn data_end(&self) -> u64 {
        self.group_ends.last().map_or(self.header_end, |&(end, _)| end)
    }

    fn write_group(&mut self) -> Attempt<()> {
        self.encoder.inner_mut().clear();
        let mut group = self.encoder.next_row_group()?;
        self.columns.drain_into(&mut group)?;
        group.close()?;
        self.encoder.flush()?;

        let (start, length) = (self.data_end(), self.encoder.inner().len() as u64);
        let footer_worth = DATA_PER_FOOTER * (self.footer.end - self.footer.start);
        if start + length > self.footer.start {
            self.write_footer(self.footer.end.max(start + length.max(footer_worth)))?;
        }
        write_at(&self.file, start, self.encoder.inner())?;
        self.group_ends.push((start + length, self.frame_count));
        if footer_worth < length {
            self.write_footer(self.footer.end)?;
        }
        Ok(())
    }

    /// Writes a footer for the row groups that are wholly in the file.
    fn write_footer(&mut self, offset: u64) -> Attempt<()> {
        let groups = self.encoder.flushed_row_groups()[..self.group_ends.len()].to_vec();
        let frames = self.group_ends.last().map_or(0, |&(_, frames)| frames);
        let notes =
            [("fps", self.fps.to_string()), ("frames", frames.to_string()), ("floors", self.floors.clone())];
        let description = FileMetaData::new(
            self.encoder.properties().writer_version().as_num(),
            groups.iter().map(|group| group.num_rows()).sum(),
            Some(self.encoder.properties().created_by().into()),
            Some(notes.map(|(key, value)| KeyValue::new(key.into(), value)).into()),
            Arc::new(self.encoder.schema_descr().clone()),
            None,
        );
        let mut footer = Vec::new();
        ParquetMetaDataWriter::new(&mut footer, &ParquetMetaData::new(description, groups)).finish()?;
        write_at(&self.file, offset, &footer)?;
        self.footer = offset..offset + footer.len() as u64;
        Ok(())
    }

    fn write_last_frames(&mut self) -> Attempt<()> {
        if !self.columns.frame.is_empty() || self.group_ends.is_empty() {
            return self.write_group();
        }
        // Empty frames at the end add no rows, but they count.
        if let Some((_, frames)) = self.group_ends.last_mut() {
            *frames = self.frame_count;
        }
        Ok(())
    }

    /// Ends the file straight after the data, giving up row groups if their footer finds no room.
    fn seal(&mut self) -> Attempt<()> {
        let mut outcome = Ok(());
        loop {
            let end = self.data_end();
            self.file.set_len(end)?;
            match self.write_footer(end) {
                Ok(()) => return outcome,
                Err(error) if self.group_ends.pop().is_some() => outcome = Err(error),
                Err(error) => return Err(error),
            }
        }
    }
}

impl Sink for ParquetSink {
    fn write(&mut self, frame: &Frame) -> Attempt<()> {
        self.columns.push(frame, self.fps);
        self.frame_count = u64::from(frame.index) + 1;
        if self.columns.frame.len() >= GROUP_ROWS {
            self.write_group().inspect_err(|_| self.failed = true)?;
        }
        Ok(())
    }

    /// Row groups cut by the clock would make the same run give different files.
    fn checkpoint(&mut self) -> Attempt<()> {
        Ok(())
    }

    fn close(mut self: Box<Self>) -> Attempt<()> {
        let outcome = if self.failed { Ok(()) } else { self.write_last_frames() };
        outcome.and(self.seal())
    }
}

/// Positions and headings are noise to a compressor, so only the columns that repeat are squeezed.
fn properties() -> WriterProperties {
    let mut builder = WriterProperties::builder()
        .set_dictionary_enabled(false)
        .set_offset_index_disabled(true)
        .set_write_batch_size(1 << 13)
        .set_data_page_row_count_limit(1 << 16)
        .set_statistics_enabled(EnabledStatistics::None)
        .set_column_statistics_enabled("frame".into(), EnabledStatistics::Chunk)
        .set_column_compression("time".into(), Compression::SNAPPY)
        .set_column_compression("height".into(), Compression::SNAPPY);
    for column in ["frame", "id", "floor"] {
        builder = builder.set_column_encoding(column.into(), Encoding::DELTA_BINARY_PACKED);
    }
    builder.build()
}

fn write_at(mut file: &File, offset: u64, bytes: &[u8]) -> io::Result<()> {
    file.seek(SeekFrom::Start(offset))?;
    file.write_all(bytes)
}

/// The rows of the row group in hand. Parquet keeps unsigned integers as the bits of signed ones.
#[derive(Default)]
struct Columns {
    frame: Vec<i32>,
    time: Vec<f64>,
    id: Vec<i32>,
    floor: Vec<i32>,
    position: [Vec<f64>; 2],
    heading: [Vec<f32>; 2],
    height: Vec<f64>,
}

impl Columns {
    fn push(&mut self, frame: &Frame, fps: f64) {
        let rows = self.frame.len() + frame.samples.len();
        self.frame.resize(rows, frame.index as i32);
        self.time.resize(rows, f64::from(frame.index) / fps);
        self.id.extend(frame.samples.iter().map(|sample| sample.id as i32));
        self.floor.extend(frame.samples.iter().map(|sample| i32::from(sample.floor)));
        self.height.extend(frame.samples.iter().map(|sample| sample.height));
        for axis in 0..2 {
            self.position[axis].extend(frame.samples.iter().map(|sample| sample.position[axis]));
            self.heading[axis].extend(frame.samples.iter().map(|sample| sample.heading[axis]));
        }
    }

    fn drain_into(&mut self, group: &mut SerializedRowGroupWriter<Vec<u8>>) -> Attempt<()> {
        drain::<Int32Type>(&mut self.frame, group)?;
        drain::<DoubleType>(&mut self.time, group)?;
        drain::<Int32Type>(&mut self.id, group)?;
        drain::<Int32Type>(&mut self.floor, group)?;
        self.position.iter_mut().try_for_each(|values| drain::<DoubleType>(values, group))?;
        self.heading.iter_mut().try_for_each(|values| drain::<FloatType>(values, group))?;
        drain::<DoubleType>(&mut self.height, group)
    }
}

fn drain<T: DataType>(values: &mut Vec<T::T>, group: &mut SerializedRowGroupWriter<Vec<u8>>) -> Attempt<()> {
    let mut column = group.next_column()?.ok_or("the schema lacks a column")?;
    column.typed::<T>().write_batch(values, None, None)?;
    values.clear();
    Ok(column.close()?)
}
