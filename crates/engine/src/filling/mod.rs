//! Crowds and entrances that a flow plan directs (Barnett 2014).
//!
//! Each route of a plan is divided into lanes. An entrance lets people onto them no faster than they carry, a crowd
//! is shared among them, and a guide keeps each person to theirs. Like routes of people's own, guides sit on top of
//! the shared maps: whoever is given no aim reads the map as usual.

mod gate;
mod guides;
mod lanes;
mod sharing;

use std::collections::BTreeSet;
use std::sync::Arc;

use crowdsmith_flow::{Route, crossing_discounts};
use crowdsmith_planning::Stream;
use crowdsmith_scene::Scene;
use serde::{Deserialize, Serialize};

use crate::names::Name;
use crate::simulation::Simulation;
use crate::units::time_of;
use crate::world::World;
pub(crate) use gate::Gate;
use gate::Turnstile;
use guides::Guide;
pub(crate) use lanes::LaneId;
use lanes::Network;

/// The steps between looks at which crowds and entrances still need their share of the ways.
const SURVEY_PERIOD: u64 = 20;

/// A window that opens at a step has opened by this many seconds later, however its time was rounded.
const ROUNDING: f64 = 1e-6;

/// Plans follow from the scene, the step at which they were checked and the idle sources, so none is stored.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Filling {
    /// One for each of the scene's flow plans.
    currents: Vec<Current>,
    checked_at: u64,
    /// The crowds and entrances that have nobody inside and send nobody, so that others get their share.
    idle: BTreeSet<Name>,
    /// How many plans have been made.
    editions: u32,
    /// By slot.
    guides: Vec<Option<Guide>>,
}

/// A flow plan at work.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct Current {
    /// No other plan of the run has the same.
    edition: u32,
    /// One for each route.
    turnstiles: Vec<Turnstile>,
    /// For each start, the lane of the last who came in there.
    last_lanes: Vec<LaneId>,
    #[serde(skip)]
    network: Arc<Network>,
    /// Of each route, in metres, less what crossing streams take.
    #[serde(skip)]
    widths: Vec<f64>,
}

impl Filling {
    /// Makes the plans that a snapshot leaves out.
    pub fn rebuild(&mut self, scene: &Scene, world: &World) {
        let streams = self.streams(scene, world);
        for (current, stream) in self.currents.iter_mut().zip(streams) {
            current.network = Arc::new(Network::new(stream, world));
        }
        self.overlay();
    }

    fn streams(&self, scene: &Scene, world: &World) -> Vec<Stream> {
        let seconds = time_of(self.checked_at) + ROUNDING;
        let is_idle = |id: &str| world.names.find(id).is_some_and(|name| self.idle.contains(&name));
        scene.flow_plans.iter().map(|plan| Stream::without(scene, seconds, Some(&plan.id), is_idle)).collect()
    }

    /// Plans again for each stream whose ground, starts or goals have changed.
    fn update(&mut self, scene: &Scene, world: &World, step: u64) {
        self.checked_at = step;
        let (earlier, editions) = (std::mem::take(&mut self.currents), self.editions);
        for (index, stream) in self.streams(scene, world).into_iter().enumerate() {
            if let Some(kept) = earlier.iter().find(|current| current.network.stream == stream) {
                self.currents.push(kept.clone());
                continue;
            }
            let network = Arc::new(Network::new(stream, world));
            // Or else dragging an obstacle would open every route afresh at every step.
            let mut turnstiles = earlier.get(index).map_or(Vec::new(), |current| current.turnstiles.clone());
            turnstiles.resize(network.routes.len(), Turnstile::default());
            let first =
                |routes: &Vec<usize>| LaneId { route: *routes.first().unwrap_or(&0) as u32, across: 0 };
            let last_lanes = network.routes_from.iter().map(first).collect();
            self.editions += 1;
            self.currents.push(Current {
                edition: self.editions,
                turnstiles,
                last_lanes,
                network,
                widths: Vec::new(),
            });
        }
        if self.editions != editions || self.currents.len() != earlier.len() {
            self.overlay();
        }
    }

    fn overlay(&mut self) {
        let streams: Vec<&[Route]> =
            self.currents.iter().map(|current| &current.network.routes[..]).collect();
        let discounts = crossing_discounts(&streams);
        for (Current { network, widths, .. }, discounts) in self.currents.iter_mut().zip(discounts) {
            *widths = network.routes.iter().zip(discounts).map(|(route, kept)| route.width * kept).collect();
        }
    }

    /// The numbers of the plan that directs a crowd or an entrance, and of its start there.
    fn start_of(&self, source: Name) -> Option<(usize, usize)> {
        let find = |(index, current): (usize, &Current)| Some((index, *current.network.starts.get(&source)?));
        self.currents.iter().enumerate().find_map(find)
    }
}

impl Current {
    /// The routes from a start, shortest first, each with its width under the controls.
    fn carried(&self, start: usize, congestion: f64, cooperation: f64) -> Vec<(usize, f64)> {
        let routes = &self.network.routes_from[start];
        let widths = Vec::from_iter(routes.iter().map(|&route| self.widths[route]));
        routes.iter().copied().zip(crowdsmith_flow::controlled(&widths, congestion, cooperation)).collect()
    }
}

impl Simulation {
    /// Catches up with a changed scene, in which the crowds with these names have just been placed.
    pub(crate) fn plan_flows(&mut self, placed: &[Name]) {
        if self.scene.flow_plans.is_empty() && self.filling.currents.is_empty() {
            return;
        }
        self.filling.idle.retain(|name| !placed.contains(name));
        self.note_idle_sources();
        let editions = self.filling.editions;
        self.filling.update(&self.scene, &self.world, self.step);
        if self.filling.editions != editions || !placed.is_empty() {
            self.share_crowds(placed);
        }
    }

    /// Now and then gives the ways of those who have finished to those who are still coming.
    pub(crate) fn review_flows(&mut self) {
        let is_due = !self.filling.currents.is_empty() && self.step.is_multiple_of(SURVEY_PERIOD);
        if is_due && self.note_idle_sources() {
            self.plan_flows(&[]);
        }
    }

    /// Returns whether they have changed. While no entrance is sending, nobody would gain by a change.
    fn note_idle_sources(&mut self) -> bool {
        let planned = || self.inlets.iter().filter(|inlet| inlet.is_planned());
        let (sending, resting): (Vec<_>, Vec<_>) = planned().partition(|inlet| inlet.is_sending(self.step));
        if sending.is_empty() {
            return false;
        }
        let crowds = self.scene.crowds.iter().filter(|crowd| crowd.flow_plan.is_some());
        let mut idle = BTreeSet::from_iter(crowds.filter_map(|crowd| self.world.names.find(&crowd.id)));
        idle.extend(resting.iter().map(|inlet| inlet.source.name));
        for rank in 0..self.people.len() {
            if idle.is_empty() {
                break;
            }
            idle.remove(&self.people.record(rank).source);
        }
        let is_changed = idle != self.filling.idle;
        self.filling.idle = idle;
        is_changed
    }
}
