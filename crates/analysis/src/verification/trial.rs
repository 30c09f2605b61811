//! A finished run with everybody's track, measured the way that laboratory runs are.

use std::ops::Range;

use crowdsmith_engine::{Ending, STEPS_PER_SECOND, Simulation};
use crowdsmith_geometry::{Bounds, Point, Polygon, Segment, simplify_line};

use super::Samples;

const STEP: f64 = 1.0 / STEPS_PER_SECOND as f64;

/// A speed is the displacement from this many steps before to as many after.
const HALF_SPAN: usize = 2;

#[derive(Clone, Debug, Default)]
pub(super) struct Track {
    /// The id of their crowd or entrance.
    pub source: String,
    /// The exit that they took, if they left.
    pub exit: Option<String>,
    /// In m/s.
    pub free_speed: f64,
    first_step: usize,
    /// One for each step.
    pub points: Vec<Point>,
}

impl Track {
    /// When and where `side` first turns from negative to positive.
    pub fn passage(&self, side: impl Fn(Point) -> f64) -> Option<(f64, Point)> {
        let index = self.points.windows(2).position(|pair| side(pair[0]) < 0.0 && side(pair[1]) >= 0.0)?;
        let (from, to) = (self.points[index], self.points[index + 1]);
        let share = side(from) / (side(from) - side(to));
        Some((((self.first_step + index) as f64 + share) * STEP, from.lerp(to, share)))
    }

    /// When they first cross this value of x, in either direction. NaN if they never do.
    pub fn time_at(&self, x: f64) -> f64 {
        let direction = self.points.first().map_or(1.0, |start| (x - start.x).signum());
        self.passage(|point| direction * (point.x - x)).map_or(f64::NAN, |(time, _)| time)
    }

    /// The start of the first step in which they move faster than `speed`. NaN if there is none.
    pub fn sets_off(&self, speed: f64) -> f64 {
        let index = self.points.windows(2).position(|pair| pair[0].distance(pair[1]) > speed * STEP);
        index.map_or(f64::NAN, |index| (self.first_step + index) as f64 * STEP)
    }

    pub fn position(&self, step: usize) -> Option<Point> {
        self.points.get(step.checked_sub(self.first_step)?).copied()
    }

    fn speed(&self, step: usize) -> Option<f64> {
        let (before, after) =
            (self.position(step.checked_sub(HALF_SPAN)?)?, self.position(step + HALF_SPAN)?);
        Some(before.distance(after) / (2.0 * HALF_SPAN as f64 * STEP))
    }
}

pub(super) struct Trial {
    /// In the order in which people appeared.
    pub tracks: Vec<Track>,
    /// When the last person left, in seconds. NaN if somebody never did.
    pub clearing_time: f64,
    walls: Vec<Segment>,
}

impl Trial {
    pub fn record(mut simulation: Simulation) -> Self {
        let mut tracks: Vec<Track> = Vec::new();
        let ending = loop {
            tracks.resize_with(simulation.spawned() as usize, Track::default);
            for person in simulation.people() {
                let track = &mut tracks[person.id().0 as usize - 1];
                if track.points.is_empty() {
                    (track.source, track.free_speed) = (person.source().to_owned(), person.free_speed());
                    track.first_step = simulation.steps() as usize;
                }
                track.points.push(person.position());
            }
            for departure in simulation.departures() {
                tracks[departure.id.0 as usize - 1].exit = Some(departure.exit.to_owned());
            }
            match simulation.ending() {
                Some(ending) => break ending,
                None => simulation.step(),
            }
        };
        Self {
            tracks,
            clearing_time: if ending == Ending::EveryoneLeft { simulation.time() } else { f64::NAN },
            walls: simulation.walkable().flatten().flat_map(Polygon::edges).collect(),
        }
    }

    /// When each person crosses this value of x.
    pub fn crossings(&self, x: f64) -> Crossings {
        Crossings(self.tracks.iter().map(|track| track.time_at(x)).collect())
    }

    /// The percentage of everyone for whom this holds.
    pub fn percentage(&self, holds: impl Fn(&Track) -> bool) -> f64 {
        100.0 * self.tracks.iter().filter(|track| holds(track)).count() as f64 / self.tracks.len() as f64
    }

    /// The mean speed of those in an area during some steps.
    pub fn speed_in(&self, area: Bounds, steps: Range<usize>) -> f64 {
        let speeds = self.tracks.iter().flat_map(|track| {
            let inside =
                steps.clone().filter(move |&step| track.position(step).is_some_and(|at| area.contains(at)));
            inside.filter_map(|step| track.speed(step))
        });
        speeds.collect::<Samples>().mean()
    }

    /// The mean number of people on each square metre of an area during some steps.
    pub fn density_in(&self, area: Bounds, steps: Range<usize>) -> f64 {
        let positions =
            self.tracks.iter().flat_map(|track| steps.clone().filter_map(|step| track.position(step)));
        positions.filter(|&at| area.contains(at)).count() as f64
            / steps.len() as f64
            / area.size().element_product()
    }

    /// How many steps of anybody's centre meet a wall.
    pub fn wall_crossings(&self) -> usize {
        let strides = self.tracks.iter().flat_map(|track| track.points.windows(2));
        let meets_a_wall =
            |stride: &Segment| self.walls.iter().any(|wall| wall.crossing_share(stride).is_some());
        strides.map(|pair| Segment::new(pair[0], pair[1])).filter(meets_a_wall).count()
    }

    /// Everybody's track, with as few points as a picture needs.
    pub fn trails(&self) -> impl Iterator<Item = Vec<Point>> + '_ {
        self.tracks.iter().map(|track| simplify_line(&track.points, 0.02))
    }
}

/// The times at which people cross a line.
pub(super) struct Crossings(pub Samples);

impl Crossings {
    pub fn last(&self) -> f64 {
        self.0.quantile(1.0)
    }

    /// Persons/s from the first to the last.
    pub fn whole_flow(&self) -> f64 {
        self.flow(0.0, 1.0)
    }

    /// Persons/s from the person ranked at 20 % to the one at 80 %.
    pub fn steady_flow(&self) -> f64 {
        self.flow(0.2, 0.8)
    }

    /// The steps between those two.
    pub fn steady_steps(&self) -> Range<usize> {
        (self.0.quantile(0.2) / STEP) as usize..(self.0.quantile(0.8) / STEP) as usize
    }

    /// How many have crossed against time, for a plot.
    pub fn counts(&self) -> impl Iterator<Item = [f64; 2]> + use<> {
        self.0.sorted().into_iter().zip(1..).map(|(time, count)| [time, f64::from(count)])
    }

    fn flow(&self, from: f64, to: f64) -> f64 {
        (to - from) * (self.0.values().len() as f64 - 1.0) / (self.0.quantile(to) - self.0.quantile(from))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Eleven people walk 10 m along x at 1.25 m/s, one every half second, through a wall at x = 7.05.
    fn procession() -> Trial {
        let points: Vec<Point> = (0..80).map(|step| Point::new(0.125 * f64::from(step), 1.0)).collect();
        let track =
            |index: usize| Track { first_step: 5 * index, points: points.clone(), ..Track::default() };
        let walls = vec![Segment::new(Point::new(7.05, 0.0), Point::new(7.05, 2.0))];
        Trial { tracks: (0..11).map(track).collect(), clearing_time: 13.0, walls }
    }

    #[test]
    fn a_procession_has_its_known_flow_and_speed() {
        let trial = procession();
        let crossings = trial.crossings(3.3);
        let area = Bounds { min: Point::new(2.0, 0.0), max: Point::new(4.0, 2.0) };
        let speed = trial.speed_in(area, crossings.steady_steps());
        let measured = [crossings.whole_flow(), crossings.steady_flow(), crossings.last(), speed];
        assert!(measured.iter().zip([2.0, 2.0, 7.64, 1.25]).all(|(one, other)| (one - other).abs() < 1e-9));
        assert_eq!(trial.wall_crossings(), 11);
        assert!((trial.density_in(area, 35..55) - 17.0 / 5.0 / 4.0).abs() < 1e-9);
    }

    #[test]
    fn a_line_that_somebody_never_crosses_has_no_flow() {
        let mut trial = procession();
        trial.tracks[3].points.truncate(10);
        assert!(trial.crossings(3.3).steady_flow().is_nan());
    }
}
