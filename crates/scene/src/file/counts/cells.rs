//! Counts and times as spreadsheets and people write them.

use crate::wording::quoted;
use crate::{Time, limits};

pub(super) const DAY: u32 = 86_400;

/// The digits of a number like `1,234,567` or `1 234`.
fn ungrouped(cell: &str) -> Option<String> {
    let mark = cell.chars().find(|&letter| ",.'’".contains(letter) || letter.is_whitespace())?;
    let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let mut groups = cell.split(mark);
    let leads = groups
        .next()
        .is_some_and(|first| (1..=3).contains(&first.len()) && !first.starts_with('0') && is_digits(first));
    (leads && groups.all(|group| group.len() == 3 && is_digits(group))).then(|| cell.replace(mark, ""))
}

/// A number with a decimal point or a decimal comma.
fn decimal(cell: &str) -> Option<f64> {
    cell.replacen(',', ".", 1).parse().ok().filter(|number: &f64| number.is_finite())
}

fn ambiguous(cell: &str) -> String {
    format!("{} may have a decimal mark or a thousands separator; write it without one", quoted(cell))
}

pub(super) fn count(cell: &str) -> Result<u32, String> {
    let whole = |number: f64| {
        (number.fract() == 0.0 && (0.0..=limits::PEOPLE.into()).contains(&number)).then_some(number as u32)
    };
    match (decimal(cell).and_then(whole), ungrouped(cell).as_deref().and_then(decimal).and_then(whole)) {
        (Some(_), Some(_)) => Err(ambiguous(cell)),
        // Seldom a thousand people, and more often a mean that was not rounded.
        (None, Some(_)) if cell.matches('.').count() == 1 => Err(ambiguous(cell)),
        (Some(count), None) | (None, Some(count)) => Ok(count),
        (None, None) if cell.is_empty() => Err("the count is empty; write 0 if nobody came".to_owned()),
        (None, None) => Err(format!(
            "the count must be a whole number from 0 to {}, not {}",
            limits::PEOPLE,
            quoted(cell)
        )),
    }
}

/// Reads the times of one file.
pub(super) struct Clock {
    /// Whether commas divide the cells, so that a point is a decimal point.
    has_decimal_points: bool,
    /// The date of the first time that has one, which is the run's first day.
    first_date: Option<String>,
}

impl Clock {
    pub fn new(separator: u8) -> Self {
        Self { has_decimal_points: separator == b',', first_date: None }
    }

    /// A number counts `unit` seconds. Without a unit it is not known what a number counts.
    pub fn time(&mut self, cell: &str, unit: Option<f64>) -> Result<Time, String> {
        let unknown =
            || format!("{} is neither a number of seconds nor a clock time like 07:30", quoted(cell));
        if cell.contains(':') {
            let (date, clock) = split_date(cell);
            let seconds = clock_seconds(clock).ok_or_else(unknown)?;
            let days = date.map_or(Ok(0), |date| self.days_to(date))?;
            return Ok(Time::Clock(seconds.saturating_add(days.saturating_mul(DAY))));
        }
        let grouped = ungrouped(cell).filter(|_| !(self.has_decimal_points && cell.contains('.')));
        let number = match (decimal(cell), grouped.as_deref().and_then(decimal)) {
            (Some(_), Some(_)) => return Err(ambiguous(cell)),
            (plain, grouped) => plain.or(grouped).ok_or_else(unknown)?,
        };
        if matches!(cell.as_bytes(), [b'0', b'0'..=b'9', ..]) {
            return Err(format!(
                "{} looks like a clock time; write that with a colon, like 07:30",
                quoted(cell)
            ));
        }
        let unit = unit
            .ok_or_else(|| format!("{} is a number, but its column is not in s, min or h", quoted(cell)))?;
        Ok(Time::Seconds(number * unit))
    }

    fn days_to(&mut self, date: &str) -> Result<u32, String> {
        let first = self.first_date.get_or_insert_with(|| date.to_owned());
        if first == date {
            return Ok(0);
        }
        let (from, until) = day_number(first).zip(day_number(date)).ok_or_else(|| {
            format!("the date {} may have its day or its month first; write it like 2025-03-31", quoted(date))
        })?;
        until
            .checked_sub(from)
            .ok_or_else(|| format!("the date {} is before that of the first row", quoted(date)))
    }
}

/// The date, if there is one, and the rest, of a cell like `2025-03-31T07:30`.
fn split_date(cell: &str) -> (Option<&str>, &str) {
    let head = &cell[..cell.find(':').unwrap_or(0)];
    match head.rfind([' ', 'T']) {
        Some(gap) => (Some(head[..gap].trim()), &cell[gap + 1..]),
        None => (None, cell),
    }
}

/// The days from a fixed day to a date like `2025-03-31`.
fn day_number(date: &str) -> Option<u32> {
    let parts: Option<Vec<u32>> = date.splitn(3, ['-', '/']).map(|part| part.parse().ok()).collect();
    let [year @ 1000..=9999, month @ 1..=12, day @ 1..=31] = parts?[..] else { return None };
    // With years that begin in March, the leap day comes last.
    let (year, month) = if month > 2 { (year, month - 3) } else { (year - 1, month + 9) };
    Some(365 * year + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 + day)
}

/// The seconds since midnight of `7:30`, `07:30:00.000Z` or `7:30 pm`.
fn clock_seconds(cell: &str) -> Option<u32> {
    let (digits, suffix) = cell
        .split_at(cell.find(|letter: char| !letter.is_ascii_digit() && letter != ':').unwrap_or(cell.len()));
    let Ok(Time::Clock(seconds)) = digits.parse() else { return None };
    let suffix = suffix.strip_prefix(['.', ',']).map_or(suffix, |fraction| fraction.trim_start_matches('0'));
    let is_on_dial = (3600..13 * 3600).contains(&seconds);
    match suffix.trim().to_lowercase().replace('.', "").as_str() {
        "" | "h" | "z" => Some(seconds),
        "am" if is_on_dial => Some(seconds % (DAY / 2)),
        "pm" if is_on_dial => Some(seconds % (DAY / 2) + DAY / 2),
        _ => None,
    }
}

/// The two ends of a cell like `07:00-07:15`.
pub(super) fn split_interval(cell: &str) -> Option<(&str, &str)> {
    let ends = cell.split_once(['-', '–', '—']).or_else(|| cell.split_once(" to "));
    ends.map(|(from, until)| (from.trim(), until.trim()))
        .filter(|(from, until)| clock_seconds(from).and(clock_seconds(until)).is_some())
}
