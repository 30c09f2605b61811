//! Checks of numbers, points, shapes and distributions.

use std::ops::RangeInclusive;

use super::checker::Checker;
use crate::wording::{Subject, figure};
use crate::{Distribution, Fault, Place, Point, Polygon, Shape, limits};

type Range = RangeInclusive<f64>;

/// A logarithm needs a mean above zero.
const LEAST_LOG_NORMAL_MEAN: f64 = 0.001;

pub(crate) fn is_in_reach(point: Point) -> bool {
    point.abs().cmple(Point::splat(limits::COORDINATE)).all()
}

/// Whether some outline is more than a line. Signed areas would not do, since those of a bow tie cancel.
pub(super) fn has_area(shape: &Shape) -> bool {
    let is_more_than_a_line = |polygon: &Polygon| {
        let outline = &polygon.rings[0];
        outline.windows(2).any(|ends| (ends[0] - outline[0]).perp_dot(ends[1] - outline[0]) != 0.0)
    };
    shape.polygons().iter().any(is_more_than_a_line)
}

impl Checker<'_> {
    /// Says whether the number is in its range. The unit brings its own space.
    pub(super) fn number(
        &mut self,
        subject: &Subject,
        place: Place,
        number: f64,
        range: &Range,
        unit: &str,
    ) -> bool {
        if !range.contains(&number) {
            let [least, greatest, number] = [*range.start(), *range.end(), number].map(figure);
            let message =
                format!("{} must be from {least} to {greatest}{unit}, not {number}", subject.part(&place));
            self.error(place, message);
        }
        range.contains(&number)
    }

    pub(super) fn optional_number(
        &mut self,
        subject: &Subject,
        key: &str,
        number: Option<f64>,
        range: &Range,
        unit: &str,
    ) {
        if let Some(number) = number {
            self.number(subject, subject.key(key), number, range, unit);
        }
    }

    /// One fault for all the points of a list that are out of reach, placed at the first.
    pub(super) fn points(
        &mut self,
        subject: &Subject,
        points: impl Iterator<Item = Point>,
        place: impl Fn(usize) -> Place,
    ) {
        let mut strays = points.enumerate().filter(|&(_, point)| !is_in_reach(point));
        let Some((index, point)) = strays.next() else { return };
        let ([x, y], reach) = (point.to_array().map(figure), limits::COORDINATE);
        let more = match strays.count() {
            0 => String::new(),
            more => format!(" and {more} more like it"),
        };
        let message = format!(
            "{} has the point [{x}, {y}]{more}, but coordinates must be from -{reach} to {reach} m",
            subject.name
        );
        self.error(place(index), message);
    }

    /// A shape that is of no use without an area.
    pub(super) fn area(&mut self, subject: &Subject, shape: &Shape) {
        self.points(subject, shape.points(), |_| subject.key("shape"));
        if !has_area(shape) {
            let fault =
                Fault::warning(subject.key("shape"), format!("the shape of {} has no area", subject.name));
            self.faults.push(fault.with_help("give it at least three corners that are not on one line"));
        }
    }

    /// Says whether the distribution is sound.
    pub(super) fn distribution(
        &mut self,
        subject: &Subject,
        place: Place,
        spread: Distribution,
        range: &Range,
        unit: &str,
    ) -> bool {
        let (mean, sd, min, max) = match spread {
            Distribution::Constant(value) => return self.number(subject, place, value, range, unit),
            Distribution::Uniform { min, max } => (None, None, Some(min), Some(max)),
            Distribution::Normal { mean, sd, min, max } | Distribution::LogNormal { mean, sd, min, max } => {
                (Some(mean), Some(sd), min, max)
            }
        };
        let least_mean =
            if matches!(spread, Distribution::LogNormal { .. }) { LEAST_LOG_NORMAL_MEAN } else { 0.0 };
        let (means, deviations) = (range.start().max(least_mean)..=*range.end(), 0.0..=*range.end());
        let mut is_sound = true;
        for (key, number, range) in
            [("mean", mean, &means), ("sd", sd, &deviations), ("min", min, range), ("max", max, range)]
        {
            is_sound &= number.is_none_or(|number| self.number(subject, place.key(key), number, range, unit));
        }
        for ((low_key, low), (high_key, high)) in
            [(("min", min), ("max", max)), (("min", min), ("mean", mean)), (("mean", mean), ("max", max))]
        {
            if let Some((low, high)) = low.zip(high).filter(|(low, high)| is_sound && low > high) {
                let message =
                    format!("in {}, {low_key} ({low}) is above {high_key} ({high})", subject.part(&place));
                self.error(place.clone(), message);
                is_sound = false;
            }
        }
        is_sound
    }

    /// Warns of a bell that is so wide that it was ended early, which shifts its mean.
    pub(super) fn early_end(
        &mut self,
        subject: &Subject,
        place: Place,
        asked: Distribution,
        drawn: Distribution,
        unit: &str,
    ) {
        if let Distribution::Normal { mean, min: None, .. } = asked
            && drawn.mean() > 1.01 * mean
        {
            let (least, drawn) = (drawn.least(), drawn.mean());
            let part = subject.part(&place);
            let message = format!(
                "{part} is cut off at {least:.1}{unit}, which raises its mean from {mean} to {drawn:.2}{unit}"
            );
            self.faults.push(
                Fault::warning(place, message).with_help(r#"give a "min", or use "kind": "log_normal""#),
            );
        }
    }

    /// How long people wait, stay or are served.
    pub(super) fn seconds(&mut self, subject: &Subject, place: Place, seconds: Option<Distribution>) {
        if let Some(seconds) = seconds
            && self.distribution(subject, place.clone(), seconds, &limits::TIME, " s")
        {
            self.early_end(subject, place, seconds, seconds, " s");
        }
    }
}
