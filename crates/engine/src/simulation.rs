//! A scene being run.

use std::sync::Arc;

use crowdsmith_geometry::{Point, Polygon};
use crowdsmith_scene::{Fault, Place, Scene, limits};
use fearless_simd::Level;

use crate::arrival::reached;
use crate::crowds;
use crate::diversions::Diversions;
use crate::entrances::{Doorstep, Inlet};
use crate::names::Name;
use crate::people::{Newcomer, People, Record};
use crate::random::mix;
use crate::routes::Routes;
use crate::scatter::Occupancy;
use crate::step::{Model, Stepper, Surroundings};
use crate::units::{STEPS_PER_SECOND, Spot, step_at, time_of};
use crate::walker::Gait;
use crate::world::World;

/// The work on route maps that a step may do: this much, and a unit for each person. A step thus takes at most
/// about twice as long, and a building's maps are still ready within one step.
const ROUTING_WORK: usize = 20_000;

/// Why a run is over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// Nobody is inside and nobody is due.
    EveryoneLeft,
    /// Those inside have no way out, and nobody is due.
    NobodyCanLeave,
    /// The scene's duration has passed.
    TimeLimit,
}

/// A scene being run. A clone carries on exactly as the original does.
#[derive(Clone, Debug)]
pub struct Simulation {
    pub(crate) scene: Arc<Scene>,
    pub(crate) world: World,
    pub(crate) routes: Routes,
    pub(crate) people: People,
    pub(crate) inlets: Vec<Inlet>,
    diversions: Diversions,
    stepper: Stepper,
    pub(crate) step: u64,
    /// Those who left in the last step, and by which exit.
    pub(crate) departures: Vec<(Record, Name)>,
    arrived: u64,
    /// A hash of all departures so far.
    history: u64,
}

impl Simulation {
    /// Builds the ground, places the crowds and works out their routes.
    ///
    /// # Errors
    /// Every fault that keeps the scene from running.
    pub fn new(scene: impl Into<Arc<Scene>>) -> Result<Self, Vec<Fault>> {
        Self::with_model(scene, Model::default())
    }

    /// The same with other constants of the walking model, for calibrating them.
    pub fn with_model(scene: impl Into<Arc<Scene>>, model: Model) -> Result<Self, Vec<Fault>> {
        let scene = scene.into();
        let mut faults = scene.validate();
        faults.retain(Fault::is_error);
        if !faults.is_empty() {
            return Err(faults);
        }
        let mut simulation = Self {
            world: World::new(&scene, model).map_err(|fault| vec![fault])?,
            routes: Routes::default(),
            people: People::default(),
            inlets: Vec::new(),
            diversions: Diversions::default(),
            stepper: Stepper::new(&model),
            step: 0,
            departures: Vec::new(),
            arrived: 0,
            history: 0,
            scene,
        };
        simulation.populate()?;
        Ok(simulation)
    }

    /// Uses these vector instructions in place of the best that the processor has. The results are the same.
    pub fn set_instructions(&mut self, level: Level) {
        self.stepper.level = level;
    }

    /// Advances by a tenth of a second.
    pub fn step(&mut self) {
        self.advance_routes(ROUTING_WORK + self.people.len());
        let (bodies, walkers) = self.people.for_sorting();
        self.stepper.step(bodies, walkers, surroundings(&self.world, &self.routes, self.step));
        self.step += 1;

        let leavers = self.leavers();
        for rank in self.stepper.alarms() {
            self.people.set_off(rank, &self.world, &mut self.routes);
        }
        self.admit();
        self.departures.clear();
        for (rank, exit) in leavers.into_iter().rev() {
            let record = self.people.remove(rank);
            self.history = self.history.wrapping_add(mix(self.step << 32 | u64::from(record.id.0)));
            self.departures.push((record, exit));
        }
        self.departures.sort_unstable_by_key(|(record, _)| record.id);
        self.arrived += self.departures.len() as u64;
        self.diversions.run(self.step, &mut self.people, &self.world, &mut self.routes);
    }

    /// Why the run is over, or `None` if it is not. Stepping on is allowed either way.
    pub fn ending(&self) -> Option<Ending> {
        let nobody_is_due = || self.inlets.iter().all(|inlet| inlet.to_come() == Some(0));
        let is_stranded =
            || self.people.walkers.iter().all(|walker| walker.gait == Gait::Stranded && !walker.is_near_goal);
        // Looking only on whole seconds gives those who are stranded a moment to be seen in the trajectories.
        let is_whole_second = self.step > 0 && self.step.is_multiple_of(u64::from(STEPS_PER_SECOND));
        if self.people.len() == 0 && nobody_is_due() {
            Some(Ending::EveryoneLeft)
        } else if self.step >= step_at(self.scene.time_limit()) {
            Some(Ending::TimeLimit)
        } else {
            (is_whole_second && nobody_is_due() && !self.routes.is_busy() && is_stranded())
                .then_some(Ending::NobodyCanLeave)
        }
    }

    /// The scene being run.
    pub fn scene(&self) -> &Arc<Scene> {
        &self.scene
    }

    /// The steps taken so far.
    pub fn steps(&self) -> u64 {
        self.step
    }

    /// The simulated seconds so far.
    pub fn time(&self) -> f64 {
        time_of(self.step)
    }

    /// How many people have appeared so far.
    pub fn spawned(&self) -> u64 {
        u64::from(self.people.spawned)
    }

    /// How many have left by an exit.
    pub fn arrived(&self) -> u64 {
        self.arrived
    }

    /// How many have not come in yet. Of an entrance that never stops, only those who wait for room count.
    pub fn not_entered(&self) -> u64 {
        self.inlets.iter().map(|inlet| inlet.to_come().unwrap_or_else(|| inlet.waiting())).sum()
    }

    /// A fingerprint of the run so far: who is where, and who left when.
    pub fn state_hash(&self) -> u64 {
        mix(mix(self.people.hash() ^ self.step) ^ self.history)
    }

    /// The repaired walkable ground of each floor, as clean polygons.
    pub fn walkable(&self) -> impl ExactSizeIterator<Item = &[Polygon]> {
        self.world.floors.iter().map(|floor| &floor.outline.polygons[..])
    }

    /// The area of all floors' walkable ground, in m².
    pub fn walkable_area(&self) -> f64 {
        self.walkable().flatten().map(Polygon::area).sum()
    }

    /// A point of the engine in the scene's coordinates.
    pub(crate) fn in_scene(&self, point: Point) -> Point {
        point + self.world.origin
    }

    fn populate(&mut self) -> Result<(), Vec<Fault>> {
        let scene = Arc::clone(&self.scene);
        let crowds = crowds::place(
            &scene,
            &Vec::from_iter(0..scene.crowds.len()),
            &mut self.world,
            &self.people.bodies,
        );
        let mut faults = crowds.as_ref().err().cloned().unwrap_or_default();
        for index in 0..scene.entrances.len() {
            match Inlet::new(&scene, index, &mut self.world) {
                Ok(inlet) => self.inlets.push(inlet),
                Err(fault) => faults.push(fault),
            }
        }
        let Some(crowds) = crowds.ok().filter(|_| faults.is_empty()) else { return Err(faults) };
        self.people.reserve(crowds.iter().map(|crowd| crowd.spots.len()).sum());
        for crowd in crowds {
            for (number, spot) in (0..).zip(crowd.spots) {
                let newcomer = crowd.source.draw(number, &self.world);
                self.people.add(
                    &newcomer,
                    (crowd.source.floor, spot),
                    self.step,
                    &self.world,
                    &mut self.routes,
                );
            }
        }
        for errand in self.inlets.iter().flat_map(|inlet| inlet.source.errands(&self.world)) {
            self.routes.request(&self.world, errand);
        }
        self.refuse_too_many_maps().map_err(|fault| vec![fault])?;
        self.advance_routes(usize::MAX);
        if !self.inlets.is_empty() {
            let (bodies, walkers) = self.people.for_sorting();
            self.stepper.sort(bodies, walkers, surroundings(&self.world, &self.routes, self.step));
            self.admit();
        }
        Ok(())
    }

    fn refuse_too_many_maps(&self) -> Result<(), Fault> {
        /// At about 300 bytes each, this is 12 GB.
        const MOST_MAPPED_TRIANGLES: usize = 40_000_000;
        let triangles = |floor: u16| self.world.floors[usize::from(floor)].ground.mesh().triangles().len();
        if self.routes.plans().map(|(_, plan)| triangles(plan.errand.floor)).sum::<usize>()
            <= MOST_MAPPED_TRIANGLES
        {
            return Ok(());
        }
        let message = format!(
            "the scene needs {} route maps, which on ground this detailed would take more than 12 GB",
            self.routes.plans().count()
        );
        let help = "there is a map for each named exit and each kind of body; people without a \"to\" share one map for all exits";
        Err(Fault::error(Place::root().key("exits"), message).with_help(help))
    }

    fn advance_routes(&mut self, work: usize) {
        let renewed = self.routes.advance(&self.world, work);
        // Those on their way look soon enough anyway, but the run must not end before the stranded have looked.
        if renewed.iter().any(|&plan| self.routes.plan(plan).is_some_and(|plan| plan.tolls.is_none())) {
            self.people
                .walkers
                .iter_mut()
                .filter(|walker| walker.gait == Gait::Stranded)
                .for_each(|walker| walker.countdown = 0);
        }
    }

    /// The ranks, in rising order, of those whom the last step brought to an exit.
    fn leavers(&self) -> Vec<(usize, Name)> {
        let bodies = &self.people.bodies;
        let leaves = |rank: usize| {
            let (walker, walls) =
                (&self.people.walkers[rank], &self.world.walls[usize::from(bodies.floor[rank])]);
            let stride = [self.stepper.previous_spot(rank), bodies.spot(rank)];
            let goal =
                reached(self.routes.map(walker.plan)?, walls, walker.triangle, stride, bodies.radius(rank))?;
            Some((rank, self.world.exits.name(goal)?))
        };
        self.stepper.near_goal().filter_map(leaves).collect()
    }

    fn admit(&mut self) {
        let mut threshold = Threshold {
            newcomers: Occupancy::new(self.world.largest_radius()),
            people: &mut self.people,
            routes: &mut self.routes,
            world: &self.world,
            stepper: &self.stepper,
            step: self.step,
        };
        self.inlets.iter_mut().for_each(|inlet| inlet.run(self.step, &self.world, &mut threshold));
    }
}

fn surroundings<'a>(world: &'a World, routes: &'a Routes, step: u64) -> Surroundings<'a> {
    Surroundings { model: &world.model, reach: world.reach, walls: &world.walls, routes, step }
}

/// Where entrances put people between two steps.
struct Threshold<'a> {
    /// Those let in since the step, whom its cells do not know.
    newcomers: Occupancy,
    people: &'a mut People,
    routes: &'a mut Routes,
    world: &'a World,
    stepper: &'a Stepper,
    step: u64,
}

impl Doorstep for Threshold<'_> {
    fn admit(&mut self, newcomer: &Newcomer, floor: u16, spot: Spot) -> bool {
        let (bodies, radius) = (&self.people.bodies, self.world.kind(newcomer.profile).profile.radius);
        let mut has_room = bodies.len() < limits::PEOPLE as usize && self.people.spawned < u32::MAX;
        self.stepper.visit_near(floor, spot, |rank| {
            has_room &= spot.to(bodies.spot(rank)).length() >= radius as f32 + bodies.radius(rank)
        });
        if !(has_room && self.newcomers.has_room(floor, spot.point(), radius, 0.0)) {
            return false;
        }
        self.newcomers.insert(floor, spot.point(), radius);
        self.people.add(newcomer, (floor, spot), self.step, self.world, self.routes);
        self.people.walkers.last_mut().into_iter().for_each(|walker| walker.is_under_way = true);
        true
    }
}
