//! Lets an entrance's people onto its routes no faster than those carry them.

use crowdsmith_flow::Allowance;
use crowdsmith_planning::room_needed;
use crowdsmith_scene::Scene;
use serde::{Deserialize, Serialize};

use super::{Current, Filling, LaneId};
use crate::entrances::Doorstep;
use crate::names::Name;
use crate::people::Newcomer;
use crate::random::Purpose;
use crate::units::{STEP, Spot, time_of};
use crate::world::{Speeds, World};

/// The seconds' worth of unused room that a route keeps, to make up for a moment in which its start was blocked.
const SECONDS_KEPT: f64 = 0.5;

/// The lanes of one route that are tried for one person in one step.
const TRIES: usize = 6;

/// Going on across a route by this share each time leaves every newcomer far from the last few.
const GOLDEN_SECTION: f64 = 0.618_033_988_749_895;

/// Newcomers appear this many metres along their lane, so that they are surely on the ground.
const OVER_THE_THRESHOLD: f64 = 0.01;

/// The state of one route's start.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(super) struct Turnstile {
    /// In metre-seconds.
    #[serde(with = "StoredAllowance")]
    allowance: Allowance,
    /// The share of the way across at which the last person was tried.
    across: f64,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Allowance")]
struct StoredAllowance(f64);

/// One entrance's routes during one step.
pub(crate) struct Gate<'a> {
    current: &'a mut Current,
    start: usize,
    /// Those that carry anyone and have not been found blocked, shortest first.
    routes: Vec<usize>,
    /// The lanes of those let in, in order.
    pub taken: Vec<LaneId>,
}

impl Filling {
    /// Gives the routes of an entrance the room of one more step. `None` if no plan has it for a start.
    pub fn open_gate(&mut self, entrance: Name, scene: &Scene, step: u64) -> Option<Gate<'_>> {
        let (index, start) = self.start_of(entrance)?;
        let (plan, current, seconds) = (&scene.flow_plans[index], &mut self.currents[index], time_of(step));
        let mut carried =
            current.carried(start, plan.congestion.at(scene, seconds), plan.cooperation.at(scene, seconds));
        carried.retain(|&(_, width)| width > 0.0);
        for &(route, width) in &carried {
            current.turnstiles[route].allowance.grant(width * f64::from(STEP), width * SECONDS_KEPT);
        }
        Some(Gate {
            current,
            start,
            routes: carried.into_iter().map(|(route, _)| route).collect(),
            taken: Vec::new(),
        })
    }
}

impl Gate<'_> {
    /// Puts someone at the start of a lane of the shortest route that has room for them.
    pub fn admit(
        &mut self,
        newcomer: &Newcomer,
        world: &World,
        doorstep: &mut impl Doorstep,
    ) -> Option<Spot> {
        while let Some(&route) = self.routes.first() {
            let (turnstile, lanes) =
                (&mut self.current.turnstiles[route], &self.current.network.lanes[route]);
            for _ in 0..if turnstile.allowance.is_open() { TRIES } else { 0 } {
                turnstile.across = (turnstile.across + GOLDEN_SECTION).fract();
                let across = (turnstile.across * lanes.len() as f64) as usize;
                let (floor, spot) =
                    (lanes[across].start().layer, Spot::nearest(lanes[across].at(OVER_THE_THRESHOLD)));
                if is_on_the_ground(world, floor, spot) && doorstep.admit(newcomer, floor, spot) {
                    self.charge(LaneId { route: route as u32, across: across as u32 }, newcomer, world);
                    return Some(spot);
                }
            }
            self.routes.remove(0);
        }
        None
    }

    /// Counts someone who came in beside a companion against the route of the last who came.
    pub fn add_companion(&mut self, newcomer: &Newcomer, world: &World) {
        self.charge(self.current.last_lanes[self.start], newcomer, world);
    }

    /// Slow and large people take up more of a route.
    fn charge(&mut self, lane: LaneId, newcomer: &Newcomer, world: &World) {
        let profile = &world.kind(newcomer.profile).profile;
        let speed = Speeds::of(profile, newcomer.random.for_purpose(Purpose::Speed).share()).level;
        if let Some(turnstile) = self.current.turnstiles.get_mut(lane.route as usize) {
            turnstile.allowance.spend(room_needed(profile, speed.into()));
        }
        self.current.last_lanes[self.start] = lane;
        self.taken.push(lane);
    }
}

fn is_on_the_ground(world: &World, floor: u16, spot: Spot) -> bool {
    world.walls[usize::from(floor)].clearance(spot) > 1e-3
        && world.layers[usize::from(floor)].ground.mesh().locate(spot.point()).is_some()
}
