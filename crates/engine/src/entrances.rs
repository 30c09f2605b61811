//! Lets people in when they are due and there is room.

use std::collections::VecDeque;
use std::sync::Arc;

use crowdsmith_scene::{Entrance, Fault, Place, Scene, Time};
use serde::{Deserialize, Serialize};

use crate::crowds::footings;
use crate::filling::Gate;
use crate::groups::{Party, beside};
use crate::people::Newcomer;
use crate::random::Purpose;
use crate::site::Site;
use crate::source::Source;
use crate::supply::Supply;
use crate::timetable::Windows;
use crate::units::{Spot, step_at};
use crate::world::{Walkable, World};

/// The spots tried for one person in one step before they and those behind them wait.
const TRIES: usize = 12;

/// The most people with stated spots who are tried at one entrance in one step without finding room.
const MOST_REFUSALS: usize = 256;

/// Where an entrance puts people.
pub(crate) trait Doorstep {
    /// Adds the newcomer at the spot if that touches nobody.
    fn admit(&mut self, newcomer: &Newcomer, floor: u16, spot: Spot) -> bool;
}

#[derive(Debug, Serialize, Deserialize)]
enum Arrivals {
    Flowing {
        site: Site,
        supply: Supply,
    },
    /// Steps and spots, in order of time.
    Listed(Vec<(u64, Spot)>),
}

/// What an entrance was made from and what follows from that.
#[derive(Debug, Serialize, Deserialize)]
struct Setup {
    #[serde(with = "crate::snapshot::json")]
    entrance: Entrance,
    #[serde(with = "crate::snapshot::shared")]
    walkable: Arc<Walkable>,
    #[serde(with = "crate::snapshot::json")]
    seed_and_start: (u64, Option<Time>),
    windows: Windows,
    arrivals: Arrivals,
    /// Those of a list of arrivals.
    parties: Vec<Party>,
}

/// An entrance at work.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Inlet {
    pub source: Source,
    setup: Arc<Setup>,
    pub progress: Progress,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Progress {
    /// The first step that has not been served.
    step: u64,
    /// The people supplied so far. Someone is due as soon as any fraction of them is.
    supplied: f64,
    admitted: u64,
    /// The party that came last or is coming, and where those of it appeared who are in.
    party: Party,
    companions: Vec<Spot>,
    /// The places in the list of those who are due but found no room.
    waiting: VecDeque<usize>,
}

pub(crate) fn place_of(index: usize) -> Place {
    Place::root().key("entrances").index(index)
}

impl Inlet {
    /// The scene's entrance with this index, to be served from `step` on. It carries on from the one of the same
    /// id among `earlier`.
    pub fn new(
        scene: &Scene,
        index: usize,
        world: &mut World,
        step: u64,
        earlier: &[Self],
    ) -> Result<Self, Fault> {
        let entrance = &scene.entrances[index];
        let source = Source::new(entrance.into(), scene, world);
        let (walkable, seed_and_start) =
            (&world.layers[usize::from(source.floor)].walkable, (scene.seed, scene.start));
        let earlier = earlier.iter().find(|inlet| inlet.source.name == source.name);
        let mut progress =
            earlier.map_or(Progress { step, ..Progress::default() }, |inlet| inlet.progress.clone());
        if let Some(Self { setup, .. }) = earlier {
            if setup.entrance == *entrance
                && setup.seed_and_start == seed_and_start
                && Arc::ptr_eq(&setup.walkable, walkable)
            {
                return Ok(Self { source, setup: Arc::clone(setup), progress });
            }
            if setup.entrance.arrivals != entrance.arrivals {
                progress.waiting.clear();
            }
        }
        let arrivals = match &entrance.shape {
            Some(shape) => {
                let site = Site::new(&walkable.local, source.floor, &world.local(shape));
                if site.area() == 0.0 {
                    let message = format!("entrance \"{}\" has no walkable ground under it", entrance.id);
                    return Err(Fault::error(place_of(index).key("shape"), message));
                }
                Arrivals::Flowing { site, supply: Supply::new(scene, entrance) }
            }
            None => Arrivals::Listed(listed(entrance, index, source.floor, world)?),
        };
        let windows = Windows::new(scene, &entrance.active);
        let setup = Setup {
            entrance: entrance.clone(),
            walkable: Arc::clone(walkable),
            seed_and_start,
            windows,
            arrivals,
            parties: source.parties(entrance.arrivals.len()).collect(),
        };
        Ok(Self { source, setup: Arc::new(setup), progress })
    }

    /// Where its people appear, or a sample of it.
    pub fn spots(&self) -> Vec<Spot> {
        let mut random = self.source.random;
        match &self.setup.arrivals {
            Arrivals::Flowing { site, .. } => {
                (0..200).filter_map(|_| site.sample(&mut random)).map(Spot::nearest).collect()
            }
            Arrivals::Listed(arrivals) => arrivals.iter().map(|&(_, spot)| spot).collect(),
        }
    }

    /// How many are due by now but have found no room.
    pub fn waiting(&self) -> u64 {
        match self.setup.arrivals {
            Arrivals::Flowing { .. } => self.not_admitted_of(self.progress.supplied),
            Arrivals::Listed(_) => self.progress.waiting.len() as u64,
        }
    }

    /// How many have yet to come in, or `None` if they never stop.
    pub fn to_come(&self) -> Option<u64> {
        let Progress { step, supplied, .. } = self.progress;
        match &self.setup.arrivals {
            Arrivals::Flowing { supply, .. } => {
                let sent = |steps| if self.is_unlimited() { f64::INFINITY } else { supply.during(steps) };
                let total = supplied + self.setup.windows.since(step).map(sent).sum::<f64>();
                (total.is_finite() || self.setup.entrance.count.is_some())
                    .then(|| self.not_admitted_of(total))
            }
            Arrivals::Listed(arrivals) => Some(
                self.waiting() + (arrivals.len() - arrivals.partition_point(|&(due, _)| due < step)) as u64,
            ),
        }
    }

    /// Whether it will let nobody else in.
    pub fn is_done(&self) -> bool {
        self.setup.windows.since(self.progress.step).next().is_none() || self.to_come() == Some(0)
    }

    /// Whether a flow plan directs it.
    pub fn is_planned(&self) -> bool {
        self.setup.entrance.flow_plan.is_some()
    }

    /// Whether it is open and has more to send.
    pub fn is_sending(&self, step: u64) -> bool {
        self.setup.windows.contains(step) && !self.is_done()
    }

    /// Whether only its plan says how fast people come.
    fn is_unlimited(&self) -> bool {
        let entrance = &self.setup.entrance;
        self.is_planned() && entrance.rate.is_none() && entrance.counts.is_empty()
    }

    /// Lets in those who are due at the start of this step. Those due while it is shut wait until it opens.
    pub fn run(
        &mut self,
        step: u64,
        world: &World,
        doorstep: &mut impl Doorstep,
        mut gate: Option<&mut Gate>,
    ) {
        let (setup, since) =
            (&*Arc::clone(&self.setup), std::mem::replace(&mut self.progress.step, step + 1));
        let is_open = setup.windows.contains(step);
        match &setup.arrivals {
            Arrivals::Flowing { site, supply } if is_open => {
                let is_unlimited = self.is_unlimited();
                self.progress.supplied +=
                    if is_unlimited { f64::INFINITY } else { supply.during(step..step + 1) };
                while self.is_anyone_due()
                    && let Some(spot) = self.admit_next((site, gate.as_deref_mut()), step, world, doorstep)
                {
                    self.progress.admitted += 1;
                    self.progress.companions.push(spot);
                }
                if is_unlimited {
                    self.progress.supplied = self.progress.admitted as f64;
                }
            }
            Arrivals::Flowing { .. } => {}
            Arrivals::Listed(arrivals) => {
                let Progress { admitted, waiting, .. } = &mut self.progress;
                let [first, end] =
                    [since, step + 1].map(|step| arrivals.partition_point(|&(due, _)| due < step));
                waiting.extend(first..end);
                let mut refused = Vec::new();
                while let Some(number) = waiting.pop_front_if(|_| is_open && refused.len() < MOST_REFUSALS) {
                    let party = setup.parties.partition_point(|party| party.numbers().end <= number as u64);
                    match doorstep.admit(
                        &self.source.draw(number as u64, setup.parties[party], world),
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

    /// A whole party is due as soon as its first member is. Draws the next if the last is in.
    fn is_anyone_due(&mut self) -> bool {
        let Progress { admitted, party, .. } = self.progress;
        if party.numbers().contains(&admitted) && !self.progress.companions.is_empty() {
            return self.to_come() != Some(0);
        }
        if self.waiting() > 0 && !party.numbers().contains(&admitted) {
            let most = self.source.has_groups().then(|| self.to_come()).flatten().unwrap_or(u64::MAX);
            self.progress.party = Party { first: admitted, ..self.source.party_after(party, most) };
            self.progress.companions.clear();
        }
        self.waiting() > 0
    }

    fn not_admitted_of(&self, supplied: f64) -> u64 {
        let most = self.setup.entrance.count.map_or(u64::MAX, u64::from);
        ((supplied - 1e-4).ceil() as u64).min(most).saturating_sub(self.progress.admitted)
    }

    /// Under a plan, the first of a party waits for a lane and the others come in beside them.
    fn admit_next(
        &self,
        (site, gate): (&Site, Option<&mut Gate>),
        step: u64,
        world: &World,
        doorstep: &mut impl Doorstep,
    ) -> Option<Spot> {
        if !self.is_planned() {
            return self.admit_anywhere(site, step, world, doorstep);
        }
        let (gate, newcomer) = (gate?, self.source.draw(self.progress.admitted, self.progress.party, world));
        if self.progress.companions.is_empty() {
            return gate.admit(&newcomer, world, doorstep);
        }
        self.admit_anywhere(site, step, world, doorstep).inspect(|_| gate.add_companion(&newcomer, world))
    }

    fn admit_anywhere(
        &self,
        site: &Site,
        step: u64,
        world: &World,
        doorstep: &mut impl Doorstep,
    ) -> Option<Spot> {
        let newcomer = self.source.draw(self.progress.admitted, self.progress.party, world);
        let (walls, radius) =
            (&world.walls[usize::from(site.floor)], world.kind(newcomer.profile).profile.radius as f32);
        let mut random = newcomer.random.for_purpose(Purpose::Place).about(step);
        for companion in &self.progress.companions {
            let places = beside(world, (site.floor, companion.point()), radius.into(), &mut random);
            let mut spots = places.filter(|&place| site.contains(place)).map(Spot::nearest);
            if let Some(spot) = spots.find(|&spot| doorstep.admit(&newcomer, site.floor, spot)) {
                return Some(spot);
            }
        }
        let mut spots: Vec<(f32, Spot)> = (0..TRIES)
            .filter_map(|_| site.sample(&mut random))
            .map(Spot::nearest)
            .map(|spot| (walls.clearance(spot), spot))
            .collect();
        // An entrance that is a thin strip along a wall has no spot clear of it, so the clearest must do.
        let enough = spots.iter().fold(0.0, |most, &(clearance, _)| clearance.max(most)).min(radius);
        spots.retain(|&(clearance, _)| clearance >= enough && clearance > 1e-3);
        spots.into_iter().map(|(_, spot)| spot).find(|&spot| doorstep.admit(&newcomer, site.floor, spot))
    }
}

fn listed(entrance: &Entrance, index: usize, floor: u16, world: &World) -> Result<Vec<(u64, Spot)>, Fault> {
    let owner = || (format!("entrance \"{}\"", entrance.id), place_of(index).key("arrivals"));
    let spots = footings(world, floor, entrance.arrivals.iter().map(|arrival| arrival.position), owner)?;
    let mut arrivals: Vec<(u64, Spot)> =
        entrance.arrivals.iter().map(|arrival| step_at(arrival.time)).zip(spots).collect();
    arrivals.sort_by_key(|&(step, _)| step);
    Ok(arrivals)
}
