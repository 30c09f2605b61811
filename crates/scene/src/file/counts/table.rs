//! Finds the columns of a file of counts, and turns its rows into intervals.

use csv::StringRecord;

use super::Table;
use super::cells::{self, Clock, DAY};
use crate::file::sheet::{Column, bare, in_line, possible_headers, records};
use crate::wording::quoted;
use crate::{Count, Time};

const FROM: &[&str] = &["from", "start", "begin", "from time", "start time", "time", "timestamp", "interval"];
const UNTIL: &[&str] = &["until", "to", "end", "until time", "to time", "end time"];
const COUNT: &[&str] = &["count", "counts", "people", "persons", "pedestrians", "arrivals"];

impl Column {
    /// The seconds that a number in it counts.
    fn seconds(&self) -> Option<f64> {
        match self.unit.as_str() {
            "" | "s" | "sec" | "seconds" => Some(1.0),
            "min" | "minutes" => Some(60.0),
            "h" | "hours" => Some(3600.0),
            _ => None,
        }
    }
}

struct Header {
    /// Where its line begins in the text.
    offset: usize,
    separator: u8,
    headings: StringRecord,
    from: Column,
    until: Option<Column>,
    count: Column,
}

impl Header {
    fn find(text: &str) -> Result<Self, String> {
        for (offset, separator, headings) in possible_headers(text)? {
            if let (Some(from), Some(count)) =
                (Column::find(&headings, FROM)?, Column::find(&headings, COUNT)?)
            {
                if count.unit.contains('/') || count.unit.contains("per ") {
                    return Err(format!(
                        "the counts are in {}, but must be numbers of people",
                        quoted(&count.unit)
                    ));
                }
                let until = Column::find(&headings, UNTIL)?;
                return Ok(Self { offset, separator, headings, from, until, count });
            }
        }
        Err(r#"no line names the columns "from", "until" and "count", or "time" and "count""#.to_owned())
    }

    /// Whether a row is empty, a note, a total or the header again.
    fn is_aside(&self, row: &StringRecord) -> bool {
        let mut filled = row.iter().map(bare).filter(|cell| !cell.is_empty());
        let first = filled.next().unwrap_or_default().to_lowercase();
        let is_note = filled.next().is_none() && !first.starts_with(|letter: char| letter.is_ascii_digit());
        let is_total = matches!(first.trim_end_matches(':'), "total" | "totals" | "grand total" | "sum");
        // A spreadsheet's error, such as #REF!, stands in a row that has a count.
        let is_comment = first.starts_with('#') && cells::count(self.count.cell(row)).is_err();
        let is_timeless = !self.from.cell(row).starts_with(|letter: char| letter.is_ascii_digit());
        is_note
            || is_timeless && (is_total || is_comment)
            || row.iter().map(bare).eq(self.headings.iter().map(bare))
    }

    fn row(&self, record: &StringRecord, offset: usize, clock: &mut Clock) -> Result<Row, String> {
        if record.iter().skip(self.headings.len()).any(|cell| !bare(cell).is_empty()) {
            return Err("there are more cells than columns; a number may have a comma in it".to_owned());
        }
        let cell = self.from.cell(record);
        let (from, until) = match (&self.until, cells::split_interval(cell)) {
            (Some(until), _) => (cell, Some((until.cell(record), until.seconds()))),
            (None, Some((from, until))) => (from, Some((until, None))),
            (None, None) => (cell, None),
        };
        Ok(Row {
            offset,
            from: clock.time(from, self.from.seconds())?,
            until: until.map(|(cell, unit)| clock.time(cell, unit)).transpose()?,
            count: cells::count(self.count.cell(record))?,
        })
    }
}

struct Row {
    /// Where it is in the text, or the line breaks before it.
    offset: usize,
    from: Time,
    until: Option<Time>,
    count: u32,
}

pub(super) fn read(text: &str) -> Result<Table, String> {
    let header = Header::find(text)?;
    let (mut clock, mut rows) = (Clock::new(header.separator), Vec::new());
    for record in records(&text[header.offset..], header.separator).filter(|record| !header.is_aside(record))
    {
        let offset = header.offset + record.position().map_or(0, |position| position.byte() as usize);
        rows.push(header.row(&record, offset, &mut clock).map_err(|cause| in_line(text, offset, &cause))?);
    }
    if rows.is_empty() {
        return Err("no counts follow the header".to_owned());
    }
    let is_clock = |time: Time| matches!(time, Time::Clock(_));
    let is_odd = |row: &&Row| {
        row.until.into_iter().chain([row.from]).any(|time| is_clock(time) != is_clock(rows[0].from))
    };
    if let Some(row) = rows.iter().find(is_odd) {
        return Err(in_line(text, row.offset, "the file has both seconds and clock times; use one of them"));
    }
    pass_midnights(&mut rows);
    rows.sort_by(|one, other| one.from.reading().total_cmp(&other.from.reading()));
    intervals(&rows).map_err(|(row, cause)| in_line(text, row.offset, &cause))
}

/// A clock that falls back by more than half a day, between a row's ends or from one row to the next, has
/// passed midnight. A table that is in no order is left as it is.
fn pass_midnights(rows: &mut [Row]) {
    let is_overnight = |from: Time, until: Time| match (from, until) {
        (Time::Clock(from), Time::Clock(until)) => from < DAY && from.saturating_sub(until) > DAY / 2,
        _ => false,
    };
    let later = |time: Time, days: u32| match time {
        Time::Clock(seconds) => Time::Clock(seconds.saturating_add(days.saturating_mul(DAY))),
        seconds => seconds,
    };
    let follows = |pair: &[Row]| {
        pair[0].from.reading() <= pair[1].from.reading() || is_overnight(pair[0].from, pair[1].from)
    };
    let is_in_order = rows.windows(2).all(follows);
    let (mut days, mut previous) = (0, None);
    for row in rows {
        days += u32::from(
            is_in_order && previous.replace(row.from).is_some_and(|time| is_overnight(time, row.from)),
        );
        row.until = row.until.map(|until| later(until, days + u32::from(is_overnight(row.from, until))));
        row.from = later(row.from, days);
    }
}

/// A row without an end lasts until the next, and the last as long as the one before it.
fn intervals(rows: &[Row]) -> Result<Table, (&Row, String)> {
    let length = |count: &Count| count.until.reading() - count.from.reading();
    let (mut counts, mut doubt) = (Vec::<Count>::new(), None);
    for (index, row) in rows.iter().enumerate() {
        let (from, before) = (row.from, counts.last());
        let as_before = before.map(|before| match from {
            Time::Clock(seconds) => Time::Clock(seconds.saturating_add(length(before) as u32)),
            Time::Seconds(seconds) => Time::Seconds(seconds + length(before)),
        });
        let alone = || (row, r#"one row does not tell how long it lasts; add a column "until""#.to_owned());
        let next = rows.get(index + 1).map(|next| next.from);
        let count = Count::new(from, row.until.or(next).or(as_before).ok_or_else(alone)?, row.count);
        if next.is_some_and(|next| next == from || next.reading() < count.until.reading()) {
            return Err((&rows[index + 1], format!("its time overlaps that of the row from {from}")));
        } else if length(&count) <= 0.0 {
            return Err((row, format!("it must end after it begins at {from}, not at {}", count.until)));
        }
        if row.until.is_none()
            && doubt.is_none()
            && before.is_some_and(|before| {
                length(before).max(length(&count)) > 1.5 * length(before).min(length(&count))
            })
        {
            doubt = Some(format!(
                r#"the times are uneven around {from}, and each count is spread until the next; add a column "until" to leave gaps"#
            ));
        }
        counts.push(count);
    }
    Ok(Table { counts, doubt })
}
