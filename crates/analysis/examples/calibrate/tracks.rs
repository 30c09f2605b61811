//! Recorded and simulated tracks, measured by the same code.

use std::collections::BTreeMap;
use std::error::Error;
use std::path::Path;

use crowdsmith_engine::{Model, STEPS_PER_SECOND, Simulation};
use crowdsmith_geometry::{Bounds, Point};
use crowdsmith_scene::Scene;

/// One person's positions in consecutive frames.
pub struct Track {
    pub first_frame: usize,
    pub points: Vec<Point>,
}

pub struct Tracks {
    pub fps: f64,
    pub people: Vec<Track>,
    /// How many were still inside at the end.
    pub remaining: usize,
}

/// The line on which the coordinate `axis` equals `level`.
#[derive(Clone, Copy)]
pub struct Line {
    pub axis: usize,
    pub level: f64,
}

impl Tracks {
    /// Reads the Jülich text format: `id frame x y z`, in `unit` metres.
    pub fn read(path: &Path, unit: f64, fps: f64) -> Result<Self, Box<dyn Error>> {
        let text = std::fs::read(path).map_err(|error| format!("{}: {error}", path.display()))?;
        let mut people = BTreeMap::<u64, Track>::new();
        for row in String::from_utf8_lossy(&text).lines().filter(|row| !row.starts_with('#')) {
            if let [id, frame, x, y, ..] = row.split_whitespace().collect::<Vec<_>>()[..] {
                let new = Track { first_frame: frame.parse()?, points: Vec::new() };
                people
                    .entry(id.parse()?)
                    .or_insert(new)
                    .points
                    .push(Point::new(x.parse()?, y.parse()?) * unit);
            }
        }
        let start = people.values().map(|track| track.first_frame).min().unwrap_or(0);
        people.values_mut().for_each(|track| track.first_frame -= start);
        Ok(Self { fps, people: people.into_values().collect(), remaining: 0 })
    }

    pub fn simulate(scene: Scene, model: Model) -> Self {
        let mut simulation = Simulation::with_model(scene, model).expect("the trials are valid scenes");
        let mut people: Vec<Track> = Vec::new();
        loop {
            let first_frame = simulation.steps() as usize;
            people.resize_with(simulation.spawned() as usize, || Track { first_frame, points: Vec::new() });
            simulation
                .people()
                .for_each(|person| people[person.id().0 as usize - 1].points.push(person.position()));
            if simulation.ending().is_some() {
                return Self {
                    fps: f64::from(STEPS_PER_SECOND),
                    people,
                    remaining: simulation.people().len(),
                };
            }
            simulation.step();
        }
    }

    /// Persons a second between those ranked at 20 % and 80 % over the line, and that span of frames.
    pub fn steady_flow(&self, Line { axis, level }: Line) -> (f64, [usize; 2]) {
        let crossing = |track: &Track| {
            let side = |point: &Point| point[axis] > level;
            Some(
                track.first_frame
                    + track.points.iter().position(|point| side(point) != side(&track.points[0]))?,
            )
        };
        let mut frames: Vec<usize> = self.people.iter().filter_map(crossing).collect();
        frames.sort_unstable();
        let (first, last) = (frames.len() / 5, frames.len() * 4 / 5);
        if frames.len() < 10 {
            return (0.0, [0, usize::MAX]);
        }
        (
            (last - first) as f64 * self.fps / (frames[last] - frames[first]) as f64,
            [frames[first], frames[last]],
        )
    }

    /// The velocities over 0.4 s of those in an area during a span of frames.
    pub fn velocities(&self, area: Bounds, [start, end]: [usize; 2]) -> impl Iterator<Item = Point> + '_ {
        let half = (0.2 * self.fps).round() as usize;
        self.people.iter().flat_map(move |track| {
            let spans = track.points.windows(2 * half + 1).zip(track.first_frame + half..);
            let inside =
                spans.filter(move |(span, frame)| (start..=end).contains(frame) && area.contains(span[half]));
            inside.map(move |(span, _)| (span[2 * half] - span[0]) * self.fps / (2 * half) as f64)
        })
    }

    /// Consecutive brisk moves that point against each other, in a minute of one person.
    pub fn about_turns(&self) -> f64 {
        let is_turn = |three: &&[Point]| {
            let (one, other) = ((three[1] - three[0]) * self.fps, (three[2] - three[1]) * self.fps);
            one.dot(other) < 0.0 && one.length().min(other.length()) > 0.15
        };
        self.people.iter().flat_map(|track| track.points.windows(3)).filter(is_turn).count() as f64
            / self.mean_seconds()
            / self.people.len() as f64
            * 60.0
    }

    /// How long a person is inside on average.
    pub fn mean_seconds(&self) -> f64 {
        mean(self.people.iter().map(|track| track.points.len() as f64)) / self.fps
    }
}

pub fn mean(values: impl Iterator<Item = f64>) -> f64 {
    let (sum, count) = values.fold((0.0, 0.0_f64), |(sum, count), value| (sum + value, count + 1.0));
    sum / count.max(1.0)
}
