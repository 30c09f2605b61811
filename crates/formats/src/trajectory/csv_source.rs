//! Finds frames in a CSV file by bisection, which its rows' order allows.

use std::fs::File;
use std::io::{BufRead, BufReader, Read, Seek, SeekFrom};
use std::path::Path;
use std::str::FromStr;

use crowdsmith_geometry::Point;

use super::{COLUMNS, Sample, Source, has_heights};
use crate::error::Attempt;

/// In bytes; several times the longest row that a run writes.
const LONGEST_ROW: u64 = 1024;
/// Bisection stops once this few bytes are left to read through.
const SCAN_BYTES: u64 = 4096;

#[derive(Clone, Copy)]
struct Row {
    frame: u32,
    time: f64,
    sample: Sample,
}

pub(super) struct CsvSource {
    file: BufReader<File>,
    line: Vec<u8>,
    /// Where `file` stands, and where the rows begin and end, in bytes.
    offset: u64,
    start: u64,
    end: u64,
    /// The frame that begins at `offset`, when frames are read in order.
    upcoming: Option<u32>,
    has_heights: bool,
    fps: f64,
    frame_count: u32,
}

impl CsvSource {
    pub fn open(path: &Path) -> Attempt<Self> {
        let file = File::open(path)?;
        let end = file.metadata()?.len();
        let file = BufReader::with_capacity(1 << 14, file);
        let mut source = Self {
            file,
            line: Vec::new(),
            offset: 0,
            start: 0,
            end,
            upcoming: None,
            has_heights: true,
            fps: 1.0,
            frame_count: 0,
        };
        source.check_header()?;
        source.start = source.offset;
        source.inspect_last_rows()?;
        Ok(source)
    }

    fn check_header(&mut self) -> Attempt<()> {
        self.next_line()?;
        let header = String::from_utf8_lossy(&self.line);
        let names = header.trim_start_matches('\u{feff}').split(',').map(|name| bare(name).to_lowercase());
        self.has_heights = has_heights(names).ok_or_else(|| {
            format!("line 1 must be `{}`, in UTF-8 and with commas, as a run writes it", COLUMNS.join(","))
        })?;
        Ok(())
    }

    /// The last row gives the number of frames and the frame rate.
    fn inspect_last_rows(&mut self) -> Attempt<()> {
        self.seek_line_after(self.end.saturating_sub(16 * LONGEST_ROW))?;
        let mut last = None;
        loop {
            let before = self.offset;
            match self.next_row() {
                Ok(None) => break,
                Ok(row) => last = row,
                // A killed run may stop in mid-row.
                Err(_) if self.offset == self.end && !self.line.ends_with(b"\n") => self.end = before,
                Err(error) => return Err(error),
            }
        }
        if let Some(Row { frame, time, .. }) = last {
            self.frame_count = frame.saturating_add(1);
            if frame > 0 {
                self.fps = simplest_rate(frame, time);
            }
        }
        Ok(())
    }

    fn next_line(&mut self) -> Attempt<()> {
        self.line.clear();
        self.offset += self.file.by_ref().take(LONGEST_ROW).read_until(b'\n', &mut self.line)? as u64;
        Ok(())
    }

    fn next_row(&mut self) -> Attempt<Option<Row>> {
        while self.offset < self.end {
            let place = self.offset;
            self.next_line()?;
            if self.line.is_empty() {
                return Err("it has become shorter since it was opened".into());
            }
            if !self.line.iter().all(|byte| b", \t\r\n".contains(byte)) {
                let row =
                    std::str::from_utf8(&self.line).ok().and_then(|line| parse_row(line, self.has_heights));
                return row.map(Some).ok_or_else(|| {
                    let text = String::from_utf8_lossy(&self.line[..self.line.len().min(120)]);
                    format!("the row at byte {place} is not a number for each column: {:?}", text.trim_end())
                        .into()
                });
            }
        }
        Ok(None)
    }

    fn seek(&mut self, offset: u64) -> Attempt<()> {
        self.file.seek_relative(offset as i64 - self.offset as i64)?;
        self.offset = offset;
        Ok(())
    }

    /// Goes to the first line that begins at `offset` or later.
    fn seek_line_after(&mut self, offset: u64) -> Attempt<()> {
        self.offset = self.file.seek(SeekFrom::Start(offset.max(self.start) - 1))?;
        self.next_line()
    }

    /// Goes to a row a little before the frame's first.
    fn seek_frame(&mut self, index: u32) -> Attempt<()> {
        let (mut low, mut high) = (self.start, self.end);
        while high - low > SCAN_BYTES {
            let middle = low.midpoint(high);
            self.seek_line_after(middle)?;
            match self.next_row()? {
                Some(row) if row.frame < index => low = middle,
                _ => high = middle,
            }
        }
        self.seek_line_after(low)
    }
}

impl Source for CsvSource {
    fn fps(&self) -> f64 {
        self.fps
    }

    fn frame_count(&self) -> u32 {
        self.frame_count
    }

    fn read(&mut self, index: u32) -> Attempt<Vec<Sample>> {
        if self.upcoming.take() != Some(index) {
            self.seek_frame(index)?;
        }
        let (mut samples, mut latest) = (Vec::new(), 0);
        loop {
            let place = self.offset;
            let Some(row) = self.next_row()? else { break };
            if row.frame < latest || row.frame >= self.frame_count {
                return Err(format!("the rows near byte {place} are not in order of frame").into());
            }
            latest = row.frame;
            if row.frame == index {
                samples.push(row.sample);
            } else if row.frame > index {
                self.seek(place)?;
                break;
            }
        }
        self.upcoming = index.checked_add(1);
        Ok(samples)
    }
}

fn bare(field: &str) -> &str {
    field.trim_ascii().trim_matches('"')
}

fn parse_row(line: &str, has_heights: bool) -> Option<Row> {
    fn next<'a, T: FromStr>(fields: &mut impl Iterator<Item = &'a str>) -> Option<T> {
        let field = fields.next()?;
        field.parse().or_else(|_| bare(field).parse()).ok()
    }
    let fields = &mut line.trim_ascii_end().split(',');
    let (frame, time) = (next(fields)?, next(fields)?);
    let sample = Sample {
        id: next(fields)?,
        floor: next(fields)?,
        position: Point::new(next(fields)?, next(fields)?),
        heading: [next(fields)?, next(fields)?],
        height: if has_heights { next(fields)? } else { 0.0 },
    };
    fields.next().is_none().then_some(Row { frame, time, sample })
}

/// The frame rate with the fewest digits that puts this frame at exactly this time.
fn simplest_rate(frame: u32, time: f64) -> f64 {
    let rate = f64::from(frame) / time;
    let mut rounded = (0..15).filter_map(|digits| format!("{rate:.digits$e}").parse::<f64>().ok());
    rounded.find(|rounded| f64::from(frame) / rounded == time).unwrap_or(rate)
}
