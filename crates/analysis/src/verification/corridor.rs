//! Speed against density in a long corridor that starts out evenly filled.
//!
//! The crowd thins from both ends, so the measuring places lie where neither is felt before the time is up.

use crowdsmith_engine::Simulation;
use crowdsmith_geometry::{Bounds, Point};
use crowdsmith_scene::{Crowd, Exit, Fault, Scene};

use super::Samples;
use super::bench::Bench;
use super::layouts::{block, plan};
use crate::page::{Plan, Reading};

/// The steps between two trimmings of the crowd, and the metres round the measuring places that are never cut.
const TRIM_EVERY: u64 = 20;
const UNTRIMMED: f64 = 6.0;

pub(super) struct Corridor<'a> {
    pub width: f64,
    pub length: f64,
    /// Whether it is too narrow for overtaking. Densities are then persons/m, and otherwise persons/m².
    pub is_single_file: bool,
    pub profile: &'a str,
    /// Where people are measured. The places are pooled.
    pub places: &'a [Bounds],
    /// The seconds at which measuring starts and ends.
    pub period: [f64; 2],
}

/// What was measured at one filling.
pub(super) struct Filling {
    pub density: Samples,
    /// Along the corridor, in m/s.
    pub speed: Samples,
}

impl Filling {
    pub fn flow(&self) -> Samples {
        self.density.paired(&self.speed, |density, speed| density * speed)
    }

    pub fn speed_reading(&self) -> Reading {
        self.speed.at(self.density.mean())
    }

    pub fn flow_reading(&self) -> Reading {
        self.flow().at(self.density.mean())
    }
}

impl Corridor<'_> {
    pub fn measure(&self, bench: &Bench, densities: &[f64]) -> Result<Vec<Filling>, Fault> {
        let room = |place: &Bounds| place.size().x * if self.is_single_file { 1.0 } else { place.size().y };
        let room: f64 = self.places.iter().map(room).sum();
        let fillings = bench.sweep(densities, |density, seed| {
            let mut simulation = bench.start(self.scene(density), seed)?;
            let (mut steps, mut sightings, mut speeds) = (0.0, 0.0, 0.0);
            while simulation.time() < self.period[1] {
                simulation.step();
                if simulation.steps().is_multiple_of(TRIM_EVERY) {
                    self.trim(&mut simulation);
                }
                if simulation.time() > self.period[0] {
                    steps += 1.0;
                    for person in simulation.people().filter(|person| self.is_measured(person.position())) {
                        sightings += 1.0;
                        speeds += person.velocity().x;
                    }
                }
            }
            Ok([sightings / steps / room, speeds / sightings])
        })?;
        Ok(fillings.into_iter().map(|[density, speed]| Filling { density, speed }).collect())
    }

    /// The measuring places and what is round them, when measuring starts.
    pub fn picture(&self, bench: &Bench, density: f64) -> Result<Plan, Fault> {
        let unit = if self.is_single_file { "P/m" } else { "P/m²" };
        let subject = format!("Part of the corridor at {density} {unit}");
        let places = self.all_places();
        let (middle, reach) = (places.centre().x, (0.7 * places.size().x).max(3.5 * self.width));
        let picture = bench.picture(self.scene(density), self.period[0], &subject)?;
        Ok(picture.between(middle - reach, middle + reach).with_gauges(self.places.iter().copied()))
    }

    /// Takes out those who are too far off to matter in the time that is left, which nearly halves the work.
    fn trim(&self, simulation: &mut Simulation) {
        let (kept, share_left) =
            (self.all_places().grown(UNTRIMMED), 1.0 - simulation.time() / self.period[1]);
        let kept = kept.min.x * (1.0 - share_left)..kept.max.x + (self.length - kept.max.x) * share_left;
        let far_off = simulation.people().filter(|person| !kept.contains(&person.position().x));
        for id in Vec::from_iter(far_off.map(|person| person.id())) {
            simulation.remove_person(id).ok();
        }
    }

    fn all_places(&self) -> Bounds {
        self.places.iter().copied().fold(Bounds::EMPTY, Bounds::union)
    }

    fn is_measured(&self, point: Point) -> bool {
        self.places.iter().any(|place| place.contains(point))
    }

    fn scene(&self, density: f64) -> Scene {
        let &Self { width, length, .. } = self;
        let crowd = if self.is_single_file {
            let positions =
                (0..(density * length) as u32).map(|index| [(f64::from(index) + 0.5) / density, width / 2.0]);
            Crowd::at("filling", positions)
        } else {
            Crowd::new("filling", block(0.0, 0.0, length, width), (density * length * width).round() as u32)
        };
        plan([block(0.0, 0.0, length + 1.0, width)])
            .with_exit(Exit::new("end", block(length, 0.0, length + 1.0, width)))
            .with_crowd(crowd.with_profile(self.profile))
    }
}
