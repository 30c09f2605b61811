use serde::{Deserialize, Serialize};

use crate::{Point, Segment};

/// A line with bends, measured along its length.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Polyline {
    /// Each stretch, with the distance at which it starts.
    stretches: Vec<(f64, Segment)>,
}

impl Polyline {
    /// The line through the points. A single point gives a line of no length.
    pub fn new(points: impl IntoIterator<Item = Point>) -> Self {
        let mut points = points.into_iter();
        let (mut from, mut walked) = (points.next().unwrap_or_default(), 0.0);
        let mut stretches = vec![(0.0, Segment::new(from, from))];
        for to in points {
            stretches.push((walked, Segment::new(from, to)));
            (from, walked) = (to, walked + from.distance(to));
        }
        Self { stretches }
    }

    /// Its length.
    pub fn length(&self) -> f64 {
        self.stretches.last().map_or(0.0, |(start, line)| start + line.length())
    }

    /// The point at a distance along it, or the nearer end for a distance beyond it.
    pub fn at(&self, distance: f64) -> Point {
        let (start, line) = self.stretches[self.stretch_at(distance)];
        line.from + line.span().normalize_or_zero() * (distance - start).clamp(0.0, line.length())
    }

    /// The distance along it of its nearest point to `point`, looking only between two distances. The limits keep
    /// a line that doubles back from being mistaken for its other leg.
    pub fn progress(&self, point: Point, [least, most]: [f64; 2]) -> f64 {
        let stretches = &self.stretches[self.stretch_at(least)..=self.stretch_at(most)];
        let nearest = stretches
            .iter()
            .map(|(start, line)| (start + line.nearest_share(point) * line.length()).clamp(least, most));
        nearest
            .min_by(|&one, &other| self.at(one).distance(point).total_cmp(&self.at(other).distance(point)))
            .unwrap_or(least)
    }

    /// Its straight pieces between two distances, each with the distances at which it starts and ends.
    pub fn pieces(&self, [least, most]: [f64; 2]) -> impl DoubleEndedIterator<Item = ([f64; 2], Segment)> {
        let first = if least > 0.0 { self.stretch_at(least) } else { 0 };
        (first..=self.stretch_at(most).max(first)).map(move |index| {
            let (start, line) = self.stretches[index];
            let end = self.stretches.get(index + 1).map_or_else(|| self.length(), |next| next.0);
            let limits = [least, most].map(|limit| limit.max(start).min(end));
            let share = |limit: f64| if end > start { (limit - start) / (end - start) } else { 0.0 };
            (limits, Segment::new(line.at(share(limits[0])), line.at(share(limits[1]))))
        })
    }

    fn stretch_at(&self, distance: f64) -> usize {
        self.stretches.partition_point(|(start, _)| *start <= distance).saturating_sub(1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_hairpin_is_measured_along_the_leg_that_is_asked_for() {
        let line =
            Polyline::new([(0.0, 0.0), (4.0, 0.0), (4.0, 0.0), (4.0, 1.0), (0.0, 1.0)].map(Point::from));
        assert_eq!(
            (line.length(), line.at(6.0), line.at(99.0)),
            (9.0, Point::new(3.0, 1.0), Point::new(0.0, 1.0))
        );
        assert_eq!(
            [[0.0, 3.0], [5.0, 9.0]].map(|limits| line.progress(Point::new(2.0, 0.8), limits)),
            [2.0, 7.0]
        );
    }
}
