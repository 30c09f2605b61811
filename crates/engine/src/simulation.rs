//! A scene being run.

use std::collections::BTreeMap;
use std::sync::Arc;

use crowdsmith_geometry::{Point, Polygon};
use crowdsmith_scene::{Fault, Place, Scene, limits};
use fearless_simd::Level;
use serde::{Deserialize, Serialize};

use crate::arrival::reached;
use crate::conduct::Conducts;
use crate::crowds;
use crate::diversions::Diversions;
use crate::edits::Script;
use crate::entrances::{Doorstep, Inlet};
use crate::filling::Filling;
use crate::games::Games;
use crate::journeys::{Loads, Stories};
use crate::knowledge::Knowledge;
use crate::lifts::Lifts;
use crate::measures::Ledger;
use crate::names::Name;
use crate::people::{Newcomer, People, Record};
use crate::personal::Personal;
use crate::plugins::Plugins;
use crate::random::mix;
use crate::routes::Routes;
use crate::scatter::Occupancy;
use crate::step::{Model, Stepper, Surroundings};
use crate::units::{STEPS_PER_SECOND, Spot, step_at, time_of};
use crate::vehicles::Vehicle;
use crate::walker::Gait;
use crate::world::{Role, Target, World};

/// The work on route maps that a step may do: so many units, and one more for every so many people. Steps in which
/// people make no decision are the cheaper, so they take the larger share.
const ROUTING_WORK: [(usize, usize); 2] = [(4_000, 32), (12_000, 6)];

/// The steps between clearings of the route maps that nobody uses.
const TIDY_PERIOD: u64 = 50;

/// People take up a new route within this many steps.
const REACTION_STEPS: u32 = 5;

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
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Simulation {
    #[serde(with = "crate::snapshot::scene")]
    pub(crate) scene: Arc<Scene>,
    pub(crate) world: World,
    pub(crate) routes: Routes,
    pub(crate) people: People,
    pub(crate) personal: Personal,
    pub(crate) filling: Filling,
    pub(crate) conducts: Conducts,
    #[serde(skip)]
    pub(crate) plugins: Plugins,
    pub(crate) inlets: Vec<Inlet>,
    pub(crate) diversions: Diversions,
    #[serde(skip)]
    pub(crate) stories: Stories,
    pub(crate) loads: Loads,
    pub(crate) lifts: Lifts,
    pub(crate) games: Games,
    pub(crate) knowledge: Option<Knowledge>,
    pub(crate) script: Script,
    pub(crate) revision: u64,
    #[serde(skip, default = "crate::snapshot::idle_stepper")]
    pub(crate) stepper: Stepper,
    pub(crate) step: u64,
    /// Those who left in the last step, by which exit, and how far they had walked.
    pub(crate) departures: Vec<(Record, Name, i32)>,
    pub(crate) ledger: Ledger,
    arrived: u64,
    /// How many have left by each exit, and the steps of the first and the last.
    exit_uses: BTreeMap<Name, (u64, [u64; 2])>,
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
        Self::start(scene.into(), model, &Plugins::new())
    }

    /// The same for a scene that may name a program's own planners, followers and walking models.
    pub fn with_plugins(scene: impl Into<Arc<Scene>>, plugins: &Plugins) -> Result<Self, Vec<Fault>> {
        Self::start(scene.into(), Model::default(), plugins)
    }

    fn start(scene: Arc<Scene>, model: Model, plugins: &Plugins) -> Result<Self, Vec<Fault>> {
        let mut faults = scene.validate();
        faults.retain(Fault::is_error);
        if !faults.is_empty() {
            return Err(faults);
        }
        plugins.check(&scene)?;
        let mut simulation = Self {
            world: World::new(&scene, model).map_err(|fault| vec![fault])?,
            routes: Routes::default(),
            people: People::default(),
            personal: Personal::default(),
            filling: Filling::default(),
            conducts: Conducts::default(),
            plugins: plugins.clone(),
            inlets: Vec::new(),
            diversions: Diversions::default(),
            stories: Stories::default(),
            loads: Loads::default(),
            lifts: Lifts::default(),
            games: Games::default(),
            knowledge: None,
            script: Script::new(Arc::clone(&scene)),
            revision: 0,
            stepper: Stepper::new(&model),
            step: 0,
            departures: Vec::new(),
            ledger: Ledger::default(),
            arrived: 0,
            exit_uses: BTreeMap::new(),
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
        let (work, people_a_unit) = ROUTING_WORK[(self.step % 2) as usize];
        self.advance_routes(work + self.people.len() / people_a_unit);
        self.people.suit_ground(&self.world, self.step);
        self.conducts.prepare((&self.world, self.revision), &self.people, &self.plugins);
        self.lead_along_lanes();
        self.lead_personal_routes();
        let vehicles = Vehicle::all(&self.scene, self.world.origin, self.step);
        let ties = std::mem::take(&mut self.people.groups.ties);
        let (bodies, walkers) = self.people.for_sorting();
        self.stepper.step(
            bodies,
            walkers,
            Surroundings {
                vehicles: &vehicles,
                ties: &ties,
                ..surroundings(&self.world, &self.routes, &self.conducts, self.step)
            },
        );
        self.conducts.remember(&self.stepper, &self.people, &self.routes, self.step);
        self.people.groups.ties = ties;
        self.step += 1;
        self.ledger.add_step(self.stepper.tally(), self.people.len());

        // Ranks hold until the leavers are removed, and entrances need that to see who is in their way.
        let leavers = self.meet_goals();
        self.stepper.crossings().for_each(|(rank, layer)| self.people.enter_layer(rank, layer, &self.world));
        self.keep_company();
        self.follow_timeline();
        self.review_flows();
        Vec::from_iter(self.stepper.alarms()).into_iter().for_each(|rank| self.wake(rank));
        self.admit();
        self.see_off(leavers);
        self.ledger.watch_for_deadlock(self.step, &self.people);

        self.play_games();
        self.run_queues();
        self.lifts.run(self.step, &mut self.people, &self.world, (&self.routes, &self.personal));
        if let Some(knowledge) = &mut self.knowledge {
            knowledge.run(self.step, &mut self.people, &mut self.world, &mut self.routes);
        }
        self.diversions.run(self.step, &mut self.people, (&self.world, &self.lifts), &mut self.routes);
        if self.step.is_multiple_of(TIDY_PERIOD) {
            self.routes.collect_garbage(self.people.walkers.iter().map(|walker| walker.plan), self.step);
        }
        self.play_script();
    }

    /// Why the run is over, or `None` if it is not. Stepping on is allowed either way.
    pub fn ending(&self) -> Option<Ending> {
        let nobody_is_due = || self.script.next().is_none() && self.inlets.iter().all(Inlet::is_done);
        let is_news_due = || {
            self.knowledge
                .as_ref()
                .is_some_and(|knowledge| knowledge.has_news_pending() || !knowledge.is_settled(&self.people))
        };
        let will_change = || {
            self.routes.is_busy() || self.lifts.is_busy() || self.world.next_change.is_some() || is_news_due()
        };
        let is_stranded =
            || self.people.walkers.iter().all(|walker| walker.gait == Gait::Stranded && !walker.is_near_goal);
        // Looking only on whole seconds gives those who are stranded a moment to be seen in the trajectories.
        let is_whole_second = self.step > 0 && self.step.is_multiple_of(u64::from(STEPS_PER_SECOND));
        if self.people.len() == 0 && nobody_is_due() {
            Some(Ending::EveryoneLeft)
        } else if self.step >= step_at(self.scene.time_limit()) {
            Some(Ending::TimeLimit)
        } else {
            (is_whole_second && nobody_is_due() && is_stranded() && !will_change())
                .then_some(Ending::NobodyCanLeave)
        }
    }

    /// A number that rises whenever an edit or the timeline changes the scene or what is active in it.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    /// Whether route maps are being built. Meanwhile people keep to the old ones.
    pub fn is_rerouting(&self) -> bool {
        self.routes.is_busy()
    }

    /// The scene as the edits so far have left it.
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

    /// The id of each exit that has been used, how many left by it, and the seconds of the first and the last.
    pub fn exit_uses(&self) -> impl Iterator<Item = (&str, u64, [f64; 2])> {
        let uses = self.exit_uses.iter();
        uses.map(|(&exit, &(count, steps))| (self.world.names.text(exit), count, steps.map(time_of)))
    }

    /// How many have not come in yet. Of an entrance that never stops, only those who wait for room count.
    pub fn not_entered(&self) -> u64 {
        self.inlets.iter().map(|inlet| inlet.to_come().unwrap_or_else(|| inlet.waiting())).sum()
    }

    /// A fingerprint of the run so far: who is where, and who left when.
    pub fn state_hash(&self) -> u64 {
        mix(mix(self.people.hash()) ^ self.history)
    }

    /// The repaired walkable ground of each floor, as clean polygons. Connections are cut out of it.
    pub fn walkable(&self) -> impl ExactSizeIterator<Item = &[Polygon]> {
        self.world.layers[..self.world.heights.len()].iter().map(|floor| &floor.walkable.polygons[..])
    }

    /// The area of all floors' walkable ground and of their connections, in m².
    pub fn walkable_area(&self) -> f64 {
        self.world.layers.iter().flat_map(|layer| &layer.walkable.polygons).map(Polygon::area).sum()
    }

    /// A point of the engine in the scene's coordinates.
    #[inline]
    pub(crate) fn in_scene(&self, point: Point) -> Point {
        point + self.world.origin
    }

    fn populate(&mut self) -> Result<(), Vec<Fault>> {
        let scene = Arc::clone(&self.scene);
        let crowds = crowds::place(
            &scene,
            &Vec::from_iter(0..scene.crowds.len()),
            &mut self.world,
            (&self.people.bodies, 0..0),
        );
        let mut faults = crowds.as_ref().err().cloned().unwrap_or_default();
        for index in 0..scene.entrances.len() {
            match Inlet::new(&scene, index, &mut self.world, 0, &[]) {
                Ok(inlet) => self.inlets.push(inlet),
                Err(fault) => faults.push(fault),
            }
        }
        let Some(crowds) = crowds.ok().filter(|_| faults.is_empty()) else { return Err(faults) };
        self.stories = Stories::new(&scene, &mut self.world.names);
        self.knowledge =
            scene.knowledge.map(|settings| Knowledge::new(settings, &self.world, &mut self.routes));
        self.add_crowds(crowds);
        self.cast_games();
        for errand in self.inlets.iter().flat_map(|inlet| inlet.source.errands(&self.world)) {
            self.routes.request(&self.world, errand);
        }
        self.refuse_too_many_maps().map_err(|fault| vec![fault])?;
        if !self.inlets.is_empty() {
            let (bodies, walkers) = self.people.for_sorting();
            self.stepper.sort(
                bodies,
                walkers,
                surroundings(&self.world, &self.routes, &self.conducts, self.step),
            );
            self.admit();
        }
        self.advance_routes(usize::MAX);
        self.play_script();
        Ok(())
    }

    fn refuse_too_many_maps(&self) -> Result<(), Fault> {
        /// At about 300 bytes each, this is 12 GB.
        const MOST_MAPPED_TRIANGLES: usize = 40_000_000;
        if self.routes.plans().count() * self.world.triangle_count() <= MOST_MAPPED_TRIANGLES {
            return Ok(());
        }
        let message = format!(
            "the scene needs {} route maps, which on ground this detailed would take more than 12 GB",
            self.routes.plans().count()
        );
        let help = "there is a map for each named exit and each kind of body; people without a \"to\" share one map for all exits";
        Err(Fault::error(Place::root().key("exits"), message).with_help(help))
    }

    pub(crate) fn advance_routes(&mut self, work: usize) {
        let mut renewed = self.routes.advance(&self.world, work);
        self.personal.outdate(&renewed);
        renewed.retain(|&plan| self.routes.plan(plan).is_some_and(|plan| plan.tolls.is_none()));
        for walker in self
            .people
            .walkers
            .iter_mut()
            .take_while(|_| !renewed.is_empty())
            .filter(|walker| renewed.contains(&walker.plan))
        {
            // The run must not end before the stranded have looked. The others' looks are spread over a moment.
            let wait = if walker.gait == Gait::Stranded { 0 } else { (walker.slot % REACTION_STEPS) as u8 };
            walker.countdown = walker.countdown.min(wait);
        }
    }

    /// Takes people into the areas that they have reached. Returns the ranks, rising, of those at an open exit.
    fn meet_goals(&mut self) -> Vec<(usize, Name)> {
        let bodies = &self.people.bodies;
        let goal = |rank: usize| {
            let (walker, walls) =
                (&self.people.walkers[rank], &self.world.walls[usize::from(bodies.layer[rank])]);
            let stride = [self.stepper.previous_spot(rank), bodies.spot(rank)];
            Some((
                rank,
                reached(
                    self.routes.map(walker.plan, bodies.layer[rank])?,
                    walls,
                    walker.triangle,
                    stride,
                    bodies.radius(rank),
                )?,
            ))
        };
        let mut leavers = Vec::new();
        for (rank, key) in Vec::from_iter(self.stepper.near_goal().filter_map(goal)) {
            match (self.people.record(rank).target, self.world.closures.get(&key)) {
                (Target::Area(area), _)
                    if self.world.venues.get(&area).is_some_and(|venue| venue.layout.key == key) =>
                {
                    self.arrive(rank, area)
                }
                (_, Some(exit)) if matches!(exit.role, Role::Exit { .. }) && !exit.is_shut => {
                    leavers.push((rank, exit.name))
                }
                _ => {}
            }
        }
        leavers
    }

    fn see_off(&mut self, leavers: Vec<(usize, Name)>) {
        self.departures.clear();
        for (rank, exit) in leavers.into_iter().rev() {
            let walked = self.people.bodies.walked[rank];
            let record = self.people.remove(rank);
            self.ledger.add_departure(record.start_step, self.step, walked);
            self.history = self.history.wrapping_add(mix(self.step << 32 | u64::from(record.id.0)));
            self.departures.push((record, exit, walked));
            let (count, [_, last]) = self.exit_uses.entry(exit).or_insert((0, [self.step; 2]));
            (*count, *last) = (*count + 1, self.step);
        }
        self.departures.sort_unstable_by_key(|(record, ..)| record.id);
        self.arrived += self.departures.len() as u64;
    }

    fn admit(&mut self) {
        let mut threshold = Threshold {
            taken: Occupancy::new(self.world.largest_radius()),
            newcomers: Vec::new(),
            people: &mut self.people,
            world: &self.world,
            stepper: &self.stepper,
            step: self.step,
        };
        let mut lanes = Vec::new();
        for inlet in &mut self.inlets {
            let mut gate = self.filling.open_gate(inlet.source.name, &self.scene, self.step);
            let first = threshold.newcomers.len();
            inlet.run(self.step, &self.world, &mut threshold, gate.as_mut());
            let ranks = threshold.newcomers[first..].iter().map(|&(rank, _)| rank);
            lanes.extend(ranks.zip(gate.into_iter().flat_map(|gate| gate.taken)));
        }
        for (rank, newcomer) in threshold.newcomers {
            self.launch(rank, &newcomer);
            self.people.walkers[rank].is_under_way = true;
        }
        lanes.into_iter().for_each(|(rank, lane)| self.assign_lane(rank, lane));
    }
}

fn surroundings<'a>(
    world: &'a World,
    routes: &'a Routes,
    conducts: &'a Conducts,
    step: u64,
) -> Surroundings<'a> {
    let has_joins = !world.connectors.is_empty();
    Surroundings {
        model: &world.model,
        reach: world.reach,
        walls: &world.walls,
        has_joins,
        routes,
        vehicles: &[],
        conducts,
        ties: &[],
        step,
    }
}

/// Where entrances put people between two steps.
struct Threshold<'a> {
    /// Those let in since the step, whom its cells do not know.
    taken: Occupancy,
    newcomers: Vec<(usize, Newcomer)>,
    people: &'a mut People,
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
        if !(has_room && self.taken.has_room(floor, spot.point(), radius, 0.0)) {
            return false;
        }
        self.taken.insert(floor, spot.point(), radius);
        self.newcomers.push((self.people.add(newcomer, (floor, spot), self.step, self.world), *newcomer));
        true
    }
}
