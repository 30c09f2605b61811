//! How many people an entrance sends over time.

use std::ops::Range;

use crowdsmith_scene::{Entrance, Scene};
use serde::{Deserialize, Serialize};

use crate::units::time_of;

/// A rate that runs in straight lines between points, and is level before the first and after the last.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Supply {
    /// Seconds, persons/s, and the people sent since the first point.
    points: Vec<(f64, f64, f64)>,
}

impl Supply {
    pub fn new(scene: &Scene, entrance: &Entrance) -> Self {
        let mut rates = entrance.rate.as_ref().map(|rate| rate.points(scene)).unwrap_or_default();
        for count in &entrance.counts {
            let (from, until) = (scene.seconds(count.from), scene.seconds(count.until));
            let rate = f64::from(count.count) / (until - from);
            rates.extend([(from, 0.0), (from, rate), (until, rate), (until, 0.0)]);
        }
        let mut points: Vec<(f64, f64, f64)> = Vec::new();
        for (time, rate) in rates {
            let sent = points
                .last()
                .map_or(0.0, |&(before, earlier, sent)| sent + (time - before) * (rate + earlier) / 2.0);
            points.push((time, rate, sent));
        }
        Self { points }
    }

    /// The people sent during these steps. It is infinite if they never stop.
    pub fn during(&self, steps: Range<u64>) -> f64 {
        match self.points.last() {
            Some(&(_, rate, _)) if rate > 0.0 && steps.end == u64::MAX => f64::INFINITY,
            _ => self.sent_by(time_of(steps.end)) - self.sent_by(time_of(steps.start)),
        }
    }

    fn sent_by(&self, time: f64) -> f64 {
        let next = self.points.partition_point(|point| point.0 <= time);
        let Some(&(start, rate, sent)) = self.points.get(next.saturating_sub(1)) else { return 0.0 };
        let slope = self
            .points
            .get(next)
            .filter(|_| next > 0)
            .map_or(0.0, |&(end, later, _)| (later - rate) / (end - start));
        sent + (time - start) * (rate + slope * (time - start) / 2.0)
    }
}
