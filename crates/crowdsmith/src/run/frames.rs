//! Takes frames from a simulation at any rate.

use std::borrow::Cow;
use std::path::Path;

use crowdsmith_formats::{FloorGround, Sample, TrajectoryFormat, TrajectoryWriter};
use crowdsmith_geometry::{Flight, Polygon, union};

use crate::{Connection, Error, STEPS_PER_SECOND, Scene, Simulation};

/// A frame this close to a step, in steps, is on it. Neither 0.2 nor 1/3 is exact as a frame rate.
const ON_THE_STEP: f64 = 1e-6;
/// Someone who changes floors and goes further than this many metres in a step was put there.
const LONGEST_STEP: f64 = 1.5;

pub(super) struct Frames {
    writer: TrajectoryWriter,
    fps: f64,
    /// The first frame that has not been written.
    next: u32,
    /// Everyone before and after the last step, in order of id. Filled only if a frame falls within that step.
    before: Vec<Sample>,
    after: Vec<Sample>,
}

impl Frames {
    pub fn create(
        folder: &Path,
        format: TrajectoryFormat,
        fps: f64,
        simulation: &Simulation,
    ) -> Result<Self, Error> {
        let scene = simulation.scene();
        let grounds = scene.floors.iter().zip(simulation.walkable());
        let grounds: Vec<_> =
            grounds.map(|(floor, walkable)| with_connections(scene, &floor.id, walkable)).collect();
        let floors = scene.floors.iter().zip(&grounds);
        let floors: Vec<_> =
            floors.map(|(floor, walkable)| FloorGround { id: &floor.id, walkable }).collect();
        let writer = TrajectoryWriter::create(folder, format, fps, &floors)?;
        let next =
            ((simulation.steps() as f64 - ON_THE_STEP) * fps / f64::from(STEPS_PER_SECOND)).ceil() as u32;
        Ok(Self { writer, fps, next, before: Vec::new(), after: Vec::new() })
    }

    /// Writes the frames up to the simulation's time. Call it at the start and after every step.
    pub fn catch_up(&mut self, simulation: &Simulation) -> Result<(), Error> {
        let now = simulation.steps() as f64;
        let is_behind = self.next_step() < now - ON_THE_STEP;
        if is_behind {
            sorted_samples(simulation, &mut self.after);
        }
        while self.next_step() < now - ON_THE_STEP {
            let share = self.next_step() - (now - 1.0);
            self.writer.write(self.next, between(&self.before, &self.after, share))?;
            self.next += 1;
        }
        if self.next_step() <= now + ON_THE_STEP {
            self.writer.write(self.next, samples(simulation))?;
            self.next = self.next.saturating_add(1);
        }
        if self.next_step() < now + 1.0 - ON_THE_STEP {
            match is_behind {
                true => std::mem::swap(&mut self.before, &mut self.after),
                false => sorted_samples(simulation, &mut self.before),
            }
        }
        Ok(())
    }

    pub fn finish(self) -> Result<(), Error> {
        Ok(self.writer.finish()?)
    }

    /// The time of the next frame, in steps.
    fn next_step(&self) -> f64 {
        f64::from(self.next) * f64::from(STEPS_PER_SECOND) / self.fps
    }
}

/// Someone on a connection counts to one of its floors, and readers check that they are on that floor's ground.
fn with_connections<'a>(scene: &Scene, floor: &str, walkable: &'a [Polygon]) -> Cow<'a, [Polygon]> {
    let connections = scene.connections.iter().filter(|one| one.from == floor || one.to == floor);
    let flights: Vec<_> = connections.filter_map(Connection::flight).collect();
    if flights.is_empty() {
        return walkable.into();
    }
    union(walkable.iter().chain(flights.iter().flat_map(Flight::footprint))).into()
}

fn samples(simulation: &Simulation) -> impl Iterator<Item = Sample> {
    simulation.people().map(|person| Sample {
        id: person.id().0,
        floor: person.floor() as u16,
        position: person.position(),
        height: person.height(),
        heading: person.heading().as_vec2().to_array(),
    })
}

fn sorted_samples(simulation: &Simulation, into: &mut Vec<Sample>) {
    into.clear();
    into.extend(samples(simulation));
    into.sort_unstable_by_key(|sample| sample.id);
}

/// Those who are inside both before and after a step, a `share` of the way through it.
///
/// A step is a straight line that crosses no wall, so every point of it is walkable.
fn between<'a>(before: &'a [Sample], after: &'a [Sample], share: f64) -> impl Iterator<Item = Sample> + 'a {
    let mut later = after.iter().peekable();
    before.iter().filter_map(move |from| {
        while later.next_if(|to| to.id < from.id).is_some() {}
        let to = later.next_if(|to| to.id == from.id)?;
        // Half of a turn about has no direction, so headings are not blended.
        let nearer = if share < 0.5 { from } else { to };
        if from.floor != to.floor && from.position.distance(to.position) > LONGEST_STEP {
            return Some(*nearer);
        }
        let height = from.height + (to.height - from.height) * share;
        Some(Sample { position: from.position.lerp(to.position, share), height, ..*nearer })
    })
}
