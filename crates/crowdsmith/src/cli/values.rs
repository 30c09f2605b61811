//! Parsers for the values of flags. Each refusal gives the range.

use std::fmt::Display;
use std::ops::RangeInclusive;
use std::str::FromStr;

use crowdsmith::{Bounds, CompareOptions, Point, RunOptions, Time};
use crowdsmith_scene::limits;

const THREADS: RangeInclusive<usize> = 1..=1024;

pub fn seed(text: &str) -> Result<u64, String> {
    within(text, "a whole number", 0..=u64::MAX)
}

pub fn seeds(text: &str) -> Result<u32, String> {
    within(text, "a whole number", CompareOptions::SEEDS)
}

pub fn threads(text: &str) -> Result<usize, String> {
    within(text, "a whole number", THREADS)
}

pub fn people(text: &str) -> Result<u32, String> {
    within(text, "a whole number", 1..=limits::PEOPLE)
}

pub fn seconds(text: &str) -> Result<f64, String> {
    within(text, "a number of seconds", limits::TIME)
}

pub fn person(text: &str) -> Result<u32, String> {
    within(text, "a whole number", 1..=u32::MAX)
}

/// Seconds, or a time on the scene's clock.
pub fn time(text: &str) -> Result<Time, String> {
    match text.contains(':') {
        true => text.trim().parse::<Time>().map_err(|cause| cause.to_string()),
        false => seconds(text).map(Time::Seconds),
    }
}

pub fn fps(text: &str) -> Result<f64, String> {
    within(text, "a number", RunOptions::FPS)
}

/// Two opposite corners.
pub fn view(text: &str) -> Result<Bounds, String> {
    let finite = |word: &str| word.trim().parse().ok().filter(|number: &f64| number.is_finite());
    match text.split(',').map(finite).collect::<Option<Vec<_>>>().as_deref() {
        Some(&[x0, y0, x1, y1]) => Ok(Bounds::around([Point::new(x0, y0), Point::new(x1, y1)])),
        _ => Err("expected two corners in metres, such as 0,0,40,25".into()),
    }
}

fn within<T: FromStr + PartialOrd + Display>(
    text: &str,
    kind: &str,
    range: RangeInclusive<T>,
) -> Result<T, String> {
    let value = text.trim().parse().ok().filter(|value| range.contains(value));
    value.ok_or_else(|| format!("expected {kind} from {} to {}", range.start(), range.end()))
}
