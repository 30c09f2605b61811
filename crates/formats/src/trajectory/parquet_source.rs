use std::fs::File;
use std::ops::RangeInclusive;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::str::FromStr;

use crowdsmith_geometry::Point;
use parquet::data_type::{DataType, DoubleType, FloatType, Int32Type};
use parquet::file::metadata::{FileMetaData, RowGroupMetaData};
use parquet::file::reader::{FileReader, RowGroupReader, SerializedFileReader};
use parquet::file::statistics::Statistics;

use super::{COLUMNS, Sample, Source, has_heights};
use crate::error::Attempt;

/// Far above any frame, and low enough that a damaged count cannot exhaust the memory.
const MOST_GROUP_ROWS: usize = 1 << 26;

/// Holds one row group at a time, and picks it by the statistics of the `frame` column.
pub(super) struct ParquetSource {
    file: SerializedFileReader<File>,
    /// Each row group that has rows, with the frames in it.
    groups: Vec<(usize, RangeInclusive<u32>)>,
    loaded: Option<Group>,
    fps: f64,
    frame_count: u32,
}

struct Group {
    index: usize,
    frames: Vec<i32>,
    samples: Vec<Sample>,
}

impl ParquetSource {
    pub fn open(path: &Path) -> Attempt<Self> {
        let file = SerializedFileReader::new(File::open(path)?)?;
        let description = file.metadata().file_metadata();
        let columns = description.schema_descr().columns();
        if has_heights(columns.iter().map(|column| column.name())).is_none() {
            return Err(format!("its columns must be {}", COLUMNS.join(", ")).into());
        }
        let (fps, frame_count) = (note(description, "fps")?, note(description, "frames")?);
        let filled =
            file.metadata().row_groups().iter().enumerate().filter(|(_, group)| group.num_rows() > 0);
        let groups =
            filled.map(|(index, group)| Ok((index, frames_in(group)?))).collect::<Attempt<Vec<_>>>()?;
        if !groups.is_sorted_by(|one, next| one.1.end() <= next.1.start()) {
            return Err("its rows are not in order of frame".into());
        }
        Ok(Self { file, groups, loaded: None, fps, frame_count })
    }
}

impl Source for ParquetSource {
    fn fps(&self) -> f64 {
        self.fps
    }

    fn frame_count(&self) -> u32 {
        self.frame_count
    }

    fn read(&mut self, index: u32) -> Attempt<Vec<Sample>> {
        let first = self.groups.partition_point(|(_, frames)| *frames.end() < index);
        let mut samples = Vec::new();
        for &(wanted, _) in self.groups[first..].iter().take_while(|(_, frames)| frames.contains(&index)) {
            let group = match self.loaded.take().filter(|group| group.index == wanted) {
                Some(group) => group,
                None => load(&self.file, wanted).map_err(|cause| format!("row group {wanted}: {cause}"))?,
            };
            let from = group.frames.partition_point(|&frame| (frame as u32) < index);
            let until = group.frames.partition_point(|&frame| frame as u32 <= index);
            samples.extend_from_slice(&group.samples[from..until]);
            self.loaded = Some(group);
        }
        Ok(samples)
    }
}

fn note<T: FromStr>(description: &FileMetaData, key: &str) -> Attempt<T> {
    let note = description.key_value_metadata().into_iter().flatten().find(|note| note.key == key);
    let value = note.and_then(|note| note.value.as_ref()?.parse().ok());
    value.ok_or_else(|| format!("its metadata has no number for `{key}`").into())
}

fn frames_in(group: &RowGroupMetaData) -> Attempt<RangeInclusive<u32>> {
    if let Some(Statistics::Int32(frames)) = group.columns().first().and_then(|column| column.statistics())
        && let (Some(&first), Some(&last)) = (frames.min_opt(), frames.max_opt())
    {
        return Ok(first as u32..=last as u32);
    }
    Err("its `frame` column has no statistics".into())
}

fn load(file: &SerializedFileReader<File>, index: usize) -> Attempt<Group> {
    // The library panics on some damaged pages, where the caller deserves an error.
    catch_unwind(AssertUnwindSafe(|| decode(file, index))).unwrap_or_else(|_| Err("it is damaged".into()))
}

fn decode(file: &SerializedFileReader<File>, index: usize) -> Attempt<Group> {
    let group = &*file.get_row_group(index)?;
    let frames = column::<Int32Type>(group, 0)?;
    if !frames.is_sorted_by_key(|&frame| frame as u32) {
        return Err("its rows are not in order of frame".into());
    }
    let (ids, floors) = (column::<Int32Type>(group, 2)?, column::<Int32Type>(group, 3)?);
    let (x, y) = (column::<DoubleType>(group, 4)?, column::<DoubleType>(group, 5)?);
    let (ori_x, ori_y) = (column::<FloatType>(group, 6)?, column::<FloatType>(group, 7)?);
    let heights =
        (group.num_columns() == COLUMNS.len()).then(|| column::<DoubleType>(group, 8)).transpose()?;
    let sample = |row: usize| Sample {
        id: ids[row] as u32,
        floor: floors[row] as u16,
        position: Point::new(x[row], y[row]),
        height: heights.as_ref().map_or(0.0, |heights| heights[row]),
        heading: [ori_x[row], ori_y[row]],
    };
    Ok(Group { index, samples: (0..frames.len()).map(sample).collect(), frames })
}

/// A value for every row of the group.
fn column<T: DataType>(group: &dyn RowGroupReader, index: usize) -> Attempt<Vec<T::T>> {
    let name = COLUMNS[index];
    let rows = usize::try_from(group.metadata().num_rows()).ok().filter(|&rows| rows <= MOST_GROUP_ROWS);
    let rows = rows.ok_or_else(|| format!("it may have at most {MOST_GROUP_ROWS} rows"))?;
    let mut reader = T::get_column_reader(group.get_column_reader(index)?)
        .ok_or_else(|| format!("`{name}` must be of type {}", T::get_physical_type()))?;
    let mut values = Vec::with_capacity(rows);
    reader.read_records(rows, Some(&mut Vec::new()), None, &mut values)?;
    if values.len() == rows { Ok(values) } else { Err(format!("`{name}` lacks values").into()) }
}
