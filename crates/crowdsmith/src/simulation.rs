//! The engine's simulation, behind the part of its interface that is kept for good.

use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;

use crowdsmith_engine::{Ending, Simulation as Engine};

use crate::plugins::Plugins;
use crate::{
    Departure, Edit, Ended, Error, Fault, NewPerson, Person, PersonId, Point, Polygon, Reason, Scene,
};

/// A scene being run. A clone carries on exactly as the original does.
///
/// People can be directed between steps:
///
/// ```
/// use crowdsmith::{Exit, Floor, NewPerson, Scene, Shape, Simulation};
///
/// let scene = Scene::new()
///     .with_floor(Floor::new("ground").with_walkable(Shape::rectangle([0.0, 0.0], [20.0, 4.0])))
///     .with_exit(Exit::new("west", Shape::rectangle([0.0, 0.0], [1.0, 4.0])))
///     .with_exit(Exit::new("east", Shape::rectangle([19.0, 0.0], [20.0, 4.0])));
/// let mut simulation = Simulation::new(scene)?;
/// let walker = simulation.add_person(&NewPerson::at([5.0, 2.0]).heading_to("west"))?;
/// simulation.move_person(walker, None, [10.0, 2.0])?;
/// simulation.redirect(walker, Some("east"))?;
/// simulation.advance(3.0);
/// assert!(simulation.person(walker).unwrap().position().x > 11.0);
/// simulation.remove_person(walker)?;
/// # Ok::<(), crowdsmith::Error>(())
/// ```
#[derive(Clone)]
pub struct Simulation {
    pub(crate) engine: Engine,
    /// The file that the scene came from, which a run must not destroy.
    pub(crate) source: Option<PathBuf>,
    pub(crate) replayed: Option<crate::Replayed>,
}

impl Simulation {
    /// Builds the ground, places the crowds and works out their routes.
    ///
    /// # Errors
    /// Every fault that keeps the scene from running.
    pub fn new(scene: Scene) -> Result<Self, Error> {
        Self::with_plugins(scene, &Plugins::new())
    }

    /// The same for a scene whose profiles name [planners, followers or models of your own](crate::plugins).
    ///
    /// # Errors
    /// Also each name that `plugins` lacks.
    pub fn with_plugins(scene: Scene, plugins: &Plugins) -> Result<Self, Error> {
        Self::of_file(Arc::new(scene), None, plugins).map_err(Error::of_faults)
    }

    pub(crate) fn of_file(
        scene: Arc<Scene>,
        source: Option<PathBuf>,
        plugins: &Plugins,
    ) -> Result<Self, Vec<Fault>> {
        Engine::with_plugins(scene, plugins).map(|engine| Self { engine, source, replayed: None })
    }

    /// What only the built ground shows to be doubtful, such as a crowd with no way out. Ask before stepping.
    pub fn doubts(&self) -> Vec<Fault> {
        crowdsmith_engine::doubts(&self.engine)
    }

    /// Advances by a tenth of a second, on the threads of the current `rayon` pool.
    pub fn step(&mut self) {
        self.engine.step();
    }

    /// Steps for this many seconds, to the nearest step, or until the run has [ended](Self::ended).
    pub fn advance(&mut self, seconds: f64) {
        for _ in 0..(seconds * f64::from(crate::STEPS_PER_SECOND)).round() as u64 {
            if self.ended().is_some() {
                break;
            }
            self.step();
        }
    }

    /// Why the run is over, or `None` if it is not. Stepping on is allowed either way.
    pub fn ended(&self) -> Option<Ended> {
        self.engine.ending().map(|ending| match ending {
            Ending::EveryoneLeft => Ended::EveryoneLeft,
            Ending::TimeLimit => Ended::TimeLimit,
            _ => Ended::NobodyElseCanLeave,
        })
    }

    /// The scene as the edits so far have left it. [`recording`](Self::recording) gives the one to save.
    pub fn scene(&self) -> &Scene {
        self.engine.scene()
    }

    /// The steps taken so far.
    pub fn steps(&self) -> u64 {
        self.engine.steps()
    }

    /// The simulated seconds so far.
    pub fn time(&self) -> f64 {
        self.engine.time()
    }

    /// How many people have appeared so far.
    pub fn spawned(&self) -> u64 {
        self.engine.spawned()
    }

    /// How many have left by an exit.
    pub fn arrived(&self) -> u64 {
        self.engine.arrived()
    }

    /// How many have not come in yet. Of an entrance that never stops, only those who wait for room count.
    pub fn not_entered(&self) -> u64 {
        self.engine.not_entered()
    }

    /// A fingerprint of the run so far: who is where, and who left when.
    pub fn state_hash(&self) -> u64 {
        self.engine.state_hash()
    }

    /// The score, the ball and the graph of passes of each of the scene's games, in order.
    pub fn games(&self) -> impl ExactSizeIterator<Item = crate::GameState<'_>> {
        self.engine.games()
    }

    /// The car of each of the scene's lifts, in order.
    pub fn lift_cars(&self) -> impl ExactSizeIterator<Item = crate::LiftCar> {
        self.engine.lift_cars()
    }

    /// The repaired walkable ground of each floor. Connections are cut out of it.
    pub fn walkable(&self) -> impl ExactSizeIterator<Item = &[Polygon]> {
        self.engine.walkable()
    }

    /// The area of all floors' walkable ground, in m².
    pub fn walkable_area(&self) -> f64 {
        self.engine.walkable_area()
    }

    /// Everyone who is inside. The order is repeatable, but changes from step to step.
    pub fn people(&self) -> impl ExactSizeIterator<Item = Person<'_>> + Clone {
        self.engine.people()
    }

    /// One person, or `None` if they are not inside.
    ///
    /// ```
    /// use crowdsmith::{Barrier, Crowd, Exit, Floor, PersonId, Reason, Scene, Shape, Simulation};
    ///
    /// let scene = Scene::new()
    ///     .with_floor(Floor::new("ground").with_walkable(Shape::rectangle([0.0, 0.0], [20.0, 4.0])))
    ///     .with_exit(Exit::new("door", Shape::rectangle([19.0, 0.0], [20.0, 4.0])))
    ///     .with_crowd(Crowd::at("guest", [[2.0, 2.0]]))
    ///     .with_barrier(Barrier::new("rope", [[10.0, 0.0], [10.0, 4.0]]));
    /// let mut simulation = Simulation::new(scene)?;
    /// simulation.advance(1.0);
    /// let why = simulation.person(PersonId(1)).unwrap().explain();
    /// assert_eq!(why.reason, Reason::Barrier("rope".into()));
    /// assert_eq!(why.reason.to_string(), r#"is cut off by barrier "rope""#);
    /// # Ok::<(), crowdsmith::Error>(())
    /// ```
    pub fn person(&self, id: PersonId) -> Option<Person<'_>> {
        self.engine.person(id)
    }

    /// Those who left in the last step, in order of their numbers.
    pub fn departures(&self) -> impl ExactSizeIterator<Item = Departure<'_>> {
        self.engine.departures()
    }

    /// Everyone who is inside, with why they have not left.
    pub fn reasons(&self) -> impl ExactSizeIterator<Item = (Person<'_>, Reason)> {
        let mut reasons = self.engine.reasons();
        self.people().map(move |person| {
            let reason = reasons.of(&person);
            (person, reason)
        })
    }

    /// Makes an edit now, and returns the edit that undoes it.
    ///
    /// Undoing restores the scene. People stay where they have got to, and a crowd that was removed starts afresh.
    ///
    /// ```
    /// use crowdsmith::{Barrier, Crowd, Edit, Exit, Floor, Scene, Shape, Simulation};
    ///
    /// let scene = Scene::new()
    ///     .with_floor(Floor::new("ground").with_walkable(Shape::rectangle([0.0, 0.0], [20.0, 4.0])))
    ///     .with_exit(Exit::new("door", Shape::rectangle([19.0, 0.0], [20.0, 4.0])))
    ///     .with_crowd(Crowd::new("guests", Shape::rectangle([0.0, 0.0], [5.0, 4.0]), 10));
    /// let mut simulation = Simulation::new(scene)?;
    /// let undo = simulation.apply(&Edit::add(Barrier::new("rope", [[10.0, 0.0], [10.0, 4.0]])))?;
    /// simulation.advance(30.0);
    /// assert_eq!(simulation.arrived(), 0);
    /// simulation.apply(&undo)?;
    /// simulation.advance(60.0);
    /// assert_eq!(simulation.arrived(), 10);
    /// # Ok::<(), crowdsmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// Every reason why the edit cannot be made. The simulation is then as it was.
    pub fn apply(&mut self, edit: &Edit) -> Result<Edit, Error> {
        self.engine.apply(edit).map_err(Error::of_faults)
    }

    /// The scene that repeats this run bit for bit: as it was at time 0, with every edit at its time.
    ///
    /// ```
    /// # use crowdsmith::{Barrier, Crowd, Edit, Exit, Floor, Scene, Shape, Simulation};
    /// # let scene = Scene::new()
    /// #     .with_floor(Floor::new("ground").with_walkable(Shape::rectangle([0.0, 0.0], [20.0, 4.0])))
    /// #     .with_exit(Exit::new("door", Shape::rectangle([19.0, 0.0], [20.0, 4.0])))
    /// #     .with_crowd(Crowd::new("guests", Shape::rectangle([0.0, 0.0], [5.0, 4.0]), 10));
    /// let mut live = Simulation::new(scene)?;
    /// live.advance(2.0);
    /// live.apply(&Edit::add(Barrier::new("rope", [[10.0, 0.0], [10.0, 3.0]])))?;
    /// live.advance(5.0);
    ///
    /// let mut replay = Simulation::new(live.recording())?;
    /// replay.advance(7.0);
    /// assert_eq!(replay.state_hash(), live.state_hash());
    /// # Ok::<(), crowdsmith::Error>(())
    /// ```
    pub fn recording(&self) -> Scene {
        self.engine.recording()
    }

    /// A warning for each of the scene's timed edits that could not be made when its turn came.
    ///
    /// ```
    /// # use crowdsmith::{Edit, Exit, Floor, Scene, Shape, Simulation, TimedEdit};
    /// # let mut scene = Scene::new()
    /// #     .with_floor(Floor::new("ground").with_walkable(Shape::rectangle([0.0, 0.0], [20.0, 4.0])))
    /// #     .with_exit(Exit::new("door", Shape::rectangle([19.0, 0.0], [20.0, 4.0])));
    /// scene.edits.push(TimedEdit::new(1.0, Edit::redirect(99, "door")));
    /// let mut simulation = Simulation::new(scene)?;
    /// simulation.advance(2.0);
    /// assert!(simulation.refusals()[0].message.starts_with("the edit at 1 s was left out"));
    /// # Ok::<(), crowdsmith::Error>(())
    /// ```
    pub fn refusals(&self) -> &[Fault] {
        self.engine.refusals()
    }

    /// Whether routes are being worked out, after a change or round a jam. Meanwhile people keep to the old ones.
    pub fn is_rerouting(&self) -> bool {
        self.engine.is_rerouting()
    }

    /// Adds someone, who sets off at once. If they overlap others, all are eased apart.
    pub fn add_person(&mut self, person: &NewPerson) -> Result<PersonId, Error> {
        Ok(self.engine.add_person(person)?)
    }

    /// Takes someone out. They do not count as arrived.
    pub fn remove_person(&mut self, id: PersonId) -> Result<(), Error> {
        Ok(self.engine.remove_person(id)?)
    }

    /// Puts someone at rest somewhere else: on the floor with this id, or without one on their own.
    pub fn move_person(
        &mut self,
        id: PersonId,
        floor: Option<&str>,
        position: impl Into<Point>,
    ) -> Result<(), Error> {
        Ok(self.engine.move_person(id, floor, position.into())?)
    }

    /// Sends someone at once to the exit with this id, or without one to the quickest.
    pub fn redirect(&mut self, id: PersonId, exit: Option<&str>) -> Result<(), Error> {
        Ok(self.engine.redirect(id, exit)?)
    }
}

impl fmt::Debug for Simulation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = out.debug_struct("Simulation");
        fields.field("time", &self.time()).field("people", &self.people().len()).finish_non_exhaustive()
    }
}
