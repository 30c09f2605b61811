//! Lets people in when they are due and there is room.

use std::collections::VecDeque;
use std::sync::Arc;

use crowdsmith_scene::{Entrance, Fault, Place, Scene};

use crate::crowds::footings;
use crate::people::Newcomer;
use crate::random::Purpose;
use crate::site::Site;
use crate::source::Source;
use crate::units::{STEPS_PER_SECOND, Spot, step_at};
use crate::world::World;

/// The spots tried for one person in one step before they and those behind them wait.
const TRIES: usize = 12;

/// The most people with stated spots who are tried at one entrance in one step without finding room.
const MOST_REFUSALS: usize = 256;

/// Where an entrance puts people.
pub(crate) trait Doorstep {
    /// Adds the newcomer at the spot if that touches nobody.
    fn admit(&mut self, newcomer: &Newcomer, floor: u16, spot: Spot) -> bool;
}

#[derive(Clone, Debug)]
enum Timetable {
    Steady {
        site: Arc<Site>,
        rate: f64,
        count: Option<u32>,
    },
    /// Steps and spots, in order of time.
    Listed(Arc<[(u64, Spot)]>),
}

/// An entrance at work.
#[derive(Clone, Debug)]
pub(crate) struct Inlet {
    pub source: Source,
    timetable: Timetable,
    progress: Progress,
}

#[derive(Clone, Debug, Default)]
struct Progress {
    /// How many have been due so far. At a steady rate it has a fraction.
    due: f64,
    admitted: u64,
    /// The numbers of the listed people who are due but found no room.
    waiting: VecDeque<usize>,
}

pub(crate) fn place_of(index: usize) -> Place {
    Place::root().key("entrances").index(index)
}

impl Inlet {
    pub fn new(scene: &Scene, index: usize, world: &mut World) -> Result<Self, Fault> {
        let entrance = &scene.entrances[index];
        let source = Source::new(entrance.into(), scene, world);
        let timetable = match &entrance.shape {
            Some(shape) => {
                let site = Site::new(world, source.floor, &world.local(shape));
                if site.area() == 0.0 {
                    return Err(Fault::error(
                        place_of(index).key("shape"),
                        format!("entrance \"{}\" has no walkable ground under it", entrance.id),
                    ));
                }
                Timetable::Steady {
                    site: Arc::new(site),
                    rate: entrance.rate.as_ref().map_or(0.0, |rate| rate.peak()),
                    count: entrance.count,
                }
            }
            None => Timetable::Listed(listed(entrance, index, source.floor, world)?),
        };
        Ok(Self { source, timetable, progress: Progress::default() })
    }

    /// Where its people appear, or a sample of it.
    pub fn spots(&self) -> Vec<Spot> {
        let mut random = self.source.random;
        match &self.timetable {
            Timetable::Steady { site, .. } => {
                (0..200).filter_map(|_| site.sample(&mut random)).map(Spot::nearest).collect()
            }
            Timetable::Listed(arrivals) => arrivals.iter().map(|&(_, spot)| spot).collect(),
        }
    }

    /// How many are due by now but have found no room.
    pub fn waiting(&self) -> u64 {
        self.due_count() - self.progress.admitted
    }

    /// How many have yet to come in, or `None` if they never stop.
    pub fn to_come(&self) -> Option<u64> {
        let total = match &self.timetable {
            Timetable::Steady { count, .. } => u64::from((*count)?),
            Timetable::Listed(arrivals) => arrivals.len() as u64,
        };
        Some(total.saturating_sub(self.progress.admitted))
    }

    /// Lets in those who are due at the start of this step.
    pub fn run(&mut self, step: u64, world: &World, doorstep: &mut impl Doorstep) {
        match &self.timetable {
            Timetable::Steady { site, rate, .. } => {
                // The first is due at once, and each later one a full interval after.
                self.progress.due +=
                    if self.progress.due == 0.0 { 1.0 } else { rate / f64::from(STEPS_PER_SECOND) };
                while self.waiting() > 0 && self.admit_anywhere(site, step, world, doorstep) {
                    self.progress.admitted += 1;
                }
            }
            Timetable::Listed(arrivals) => {
                let Progress { due, admitted, waiting } = &mut self.progress;
                let now_due = arrivals.partition_point(|&(due, _)| due <= step);
                waiting.extend(*due as usize..now_due);
                *due = now_due as f64;
                let mut refused = Vec::new();
                while let Some(number) = waiting.pop_front_if(|_| refused.len() < MOST_REFUSALS) {
                    match doorstep.admit(
                        &self.source.draw(number as u64, world),
                        self.source.floor,
                        arrivals[number].1,
                    ) {
                        true => *admitted += 1,
                        false => refused.push(number),
                    }
                }
                // In a long line, those not tried in this step go first in the next.
                waiting.extend(refused);
            }
        }
    }

    fn due_count(&self) -> u64 {
        let due = (self.progress.due + 1e-6) as u64;
        match self.timetable {
            Timetable::Steady { count: Some(count), .. } => {
                due.min(u64::from(count)).max(self.progress.admitted)
            }
            _ => due,
        }
    }

    fn admit_anywhere(&self, site: &Site, step: u64, world: &World, doorstep: &mut impl Doorstep) -> bool {
        let newcomer = self.source.draw(self.progress.admitted, world);
        let (walls, radius) =
            (&world.walls[usize::from(site.floor)], world.kind(newcomer.profile).profile.radius as f32);
        let mut random = newcomer.random.for_purpose(Purpose::Place).about(step);
        let mut spots: Vec<(f32, Spot)> = (0..TRIES)
            .filter_map(|_| site.sample(&mut random))
            .map(Spot::nearest)
            .map(|spot| (walls.clearance(spot), spot))
            .collect();
        // An entrance that is a thin strip along a wall has no spot clear of it, so the clearest must do.
        let enough = spots.iter().fold(0.0, |most, &(clearance, _)| clearance.max(most)).min(radius);
        spots.retain(|&(clearance, _)| clearance >= enough && clearance > 1e-3);
        spots.into_iter().any(|(_, spot)| doorstep.admit(&newcomer, site.floor, spot))
    }
}

fn listed(entrance: &Entrance, index: usize, floor: u16, world: &World) -> Result<Arc<[(u64, Spot)]>, Fault> {
    let owner = || (format!("entrance \"{}\"", entrance.id), place_of(index).key("arrivals"));
    let spots = footings(world, floor, entrance.arrivals.iter().map(|arrival| arrival.position), owner)?;
    let mut arrivals: Vec<(u64, Spot)> =
        entrance.arrivals.iter().map(|arrival| step_at(arrival.time)).zip(spots).collect();
    arrivals.sort_by_key(|&(step, _)| step);
    Ok(arrivals.into())
}
