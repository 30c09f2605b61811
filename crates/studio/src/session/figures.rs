//! Counts and measurements at every step.
//!
//! A step that is taken again overwrites its figures, and those after the present are never shown, so going back
//! and changing something needs no clearing up.

use std::ops::Range;

use crowdsmith_engine::{GroupMetrics, Simulation};
use crowdsmith_geometry::{Bounds, Point, Polygon, Segment};

use crate::protocol::{Figures, Gauge, GaugeKind, Metrics, Readings};
use crate::timeline::time_of;

const MOST_POINTS: usize = 240;
const LEAST_STRIDE: usize = 5;
/// The steps over which flow is averaged, at least.
const FLOW_WINDOW: usize = 50;
/// Nobody goes further in a step, in metres.
const LONGEST_STRIDE: f64 = 3.0;

#[derive(Default)]
pub struct Tally {
    /// Those inside and those arrived, for each step.
    people: Vec<[u32; 2]>,
    meters: Vec<Meter>,
}

struct Meter {
    gauge: Gauge,
    outline: Polygon,
    reach: Bounds,
    /// For each step, the crossings in it or the people there after it.
    counts: Vec<Option<u32>>,
}

fn put<T: Clone>(series: &mut Vec<T>, step: usize, value: T, filler: T) {
    series.resize(series.len().max(step + 1), filler);
    series[step] = value;
}

impl Tally {
    pub fn gauges(&self) -> Vec<Gauge> {
        self.meters.iter().map(|meter| meter.gauge.clone()).collect()
    }

    pub fn set_gauges(&mut self, gauges: Vec<Gauge>) {
        let mut earlier = std::mem::take(&mut self.meters);
        for gauge in gauges {
            let is_alike = |Meter { gauge: old, .. }: &Meter| {
                (old.kind, old.floor, &old.points) == (gauge.kind, gauge.floor, &gauge.points)
            };
            let counts = earlier.iter().position(is_alike).map(|index| earlier.swap_remove(index).counts);
            let outline = Polygon::new(gauge.points.iter().copied().map(Point::from).collect());
            let reach = outline.bounds().grown(LONGEST_STRIDE);
            self.meters.push(Meter { gauge, outline, reach, counts: counts.unwrap_or_default() });
        }
    }

    pub fn record(&mut self, simulation: &Simulation) {
        let step = simulation.steps() as usize;
        put(&mut self.people, step, [simulation.people().len() as u32, simulation.arrived() as u32], [0, 0]);
        for meter in &mut self.meters {
            let count = meter.count(simulation);
            put(&mut meter.counts, step, Some(count), None);
        }
    }

    /// Up to and including the present step, which has been recorded.
    pub fn figures(&self, simulation: &Simulation) -> Figures {
        let now = simulation.steps() as usize;
        let stride = LEAST_STRIDE * now.div_ceil(LEAST_STRIDE * (MOST_POINTS - 1)).next_power_of_two();
        let steps: Vec<usize> = (0..now).step_by(stride).chain([now]).collect();
        let column = |index: usize| {
            steps.iter().map(|&step| self.people.get(step).map_or(0, |row| row[index])).collect()
        };
        Figures {
            times: steps.iter().map(|&step| time_of(step as u64)).collect(),
            inside: column(0),
            arrived: column(1),
            gauges: self.meters.iter().map(|meter| meter.readings(&steps, stride, now)).collect(),
            metrics: metrics(simulation),
        }
    }
}

fn metrics(simulation: &Simulation) -> Metrics {
    let measures = simulation.measures();
    Metrics {
        collisions: measures.collisions.try_into().unwrap_or(u32::MAX),
        travel_time: measures.travel_time,
        distance: measures.distance,
        energy: measures.energy,
        deadlock: measures.deadlock,
        sociality: GroupMetrics::mean_shares(&simulation.group_metrics()),
    }
}

impl Meter {
    fn count(&self, simulation: &Simulation) -> u32 {
        let near = simulation
            .people()
            .filter(|person| person.floor() == self.gauge.floor && self.reach.contains(person.position()));
        let count = match self.gauge.kind {
            GaugeKind::Density => near.filter(|person| self.outline.contains(person.position())).count(),
            GaugeKind::Flow => {
                let strides = near.map(|person| {
                    Segment::new(person.position() - person.velocity() * time_of(1), person.position())
                });
                strides.filter(|stride| self.is_crossed_by(stride)).count()
            }
        };
        count as u32
    }

    fn is_crossed_by(&self, stride: &Segment) -> bool {
        // A point on a line counts as being on one side of it, so that stepping onto it and off again counts once.
        let parts =
            |line: &Segment, ends: &Segment| (line.side(ends.from) > 0.0) != (line.side(ends.to) > 0.0);
        let mut pieces =
            self.gauge.points.windows(2).map(|pair| Segment::new(pair[0].into(), pair[1].into()));
        pieces.any(|piece| parts(&piece, stride) && parts(stride, &piece))
    }

    fn known(&self, steps: Range<usize>) -> impl Iterator<Item = u32> {
        self.counts.iter().take(steps.end).skip(steps.start).flatten().copied()
    }

    fn readings(&self, steps: &[usize], stride: usize, now: usize) -> Readings {
        let (window, unit, counted) = match self.gauge.kind {
            GaugeKind::Flow => (stride.max(FLOW_WINDOW), time_of(1), 0..now + 1),
            GaugeKind::Density => (stride, self.outline.area(), now..now + 1),
        };
        let mean = |&step: &usize| {
            let counts = self.known((step + 1).saturating_sub(window)..step + 1);
            let (sum, length) =
                counts.fold((0.0, 0), |(sum, length), count| (sum + f64::from(count), length + 1));
            (length > 0).then(|| (sum / f64::from(length) / unit) as f32)
        };
        Readings {
            id: self.gauge.id.clone(),
            values: steps.iter().map(mean).collect(),
            count: self.known(counted).sum(),
        }
    }
}
