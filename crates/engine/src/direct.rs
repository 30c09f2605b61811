//! Adding, removing, moving and redirecting single people between steps.

use crowdsmith_geometry::Point;
use crowdsmith_scene::{Edit, Fault, Place, limits};

use crate::groups::Party;
use crate::observe::Person;
use crate::people::{Newcomer, PersonId};
use crate::random::{Random, fingerprint};
use crate::simulation::Simulation;
use crate::site::footing;
use crate::units::Spot;
use crate::world::Target;

/// The source of everyone who was added singly.
const ADDED: &str = "added";

/// Someone to add to a running simulation.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct NewPerson {
    /// Where they appear.
    pub position: Point,
    /// The id of their floor. The default is the first.
    pub floor: Option<String>,
    /// The id of their profile. The default is "adult".
    pub profile: Option<String>,
    /// The id of their exit. The default is the quickest.
    pub to: Option<String>,
}

impl NewPerson {
    /// An adult on the first floor who takes the quickest exit.
    pub fn at(position: impl Into<Point>) -> Self {
        Self { position: position.into(), floor: None, profile: None, to: None }
    }

    /// Sets [`floor`](Self::floor).
    #[must_use]
    pub fn with_floor(self, floor: impl Into<String>) -> Self {
        Self { floor: Some(floor.into()), ..self }
    }

    /// Sets [`profile`](Self::profile).
    #[must_use]
    pub fn with_profile(self, profile: impl Into<String>) -> Self {
        Self { profile: Some(profile.into()), ..self }
    }

    /// Sets [`to`](Self::to).
    #[must_use]
    pub fn heading_to(self, exit: impl Into<String>) -> Self {
        Self { to: Some(exit.into()), ..self }
    }
}

/// Why a person could not be added, moved or redirected. The simulation is as it was.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum PersonError {
    /// They have left, or never were inside.
    #[error("person {0} is not inside")]
    NotInside(PersonId),
    /// The scene has no floor, profile or exit of that id.
    #[error("the scene has no {kind} \"{id}\"")]
    Unknown {
        /// "floor", "profile" or "exit".
        kind: &'static str,
        /// The id that was asked for.
        id: String,
    },
    /// The point is in an obstacle or outside the floor.
    #[error("({}, {}) is not on walkable ground", .0.x, .0.y)]
    NotWalkable(Point),
    /// The limit of people inside has been reached.
    #[error("a simulation holds at most {} people", limits::PEOPLE)]
    Full,
}

impl PersonError {
    pub(crate) fn into_faults(self) -> Vec<Fault> {
        vec![Fault::error(Place::root(), self.to_string())]
    }
}

impl Simulation {
    /// Adds someone, who sets off at once. If they overlap others, all are eased apart.
    pub fn add_person(&mut self, person: &NewPerson) -> Result<PersonId, PersonError> {
        let NewPerson { position, floor, profile, to } = person.clone();
        self.direct_and_note(Edit::AddPerson { position, floor, profile, to })?;
        Ok(PersonId(self.people.spawned))
    }

    /// Takes someone out. They do not count as arrived.
    pub fn remove_person(&mut self, id: PersonId) -> Result<(), PersonError> {
        self.direct_and_note(Edit::RemovePerson { id: id.0 })
    }

    /// Puts someone at rest somewhere else: on the floor with this id, or without one on their own.
    pub fn move_person(
        &mut self,
        id: PersonId,
        floor: Option<&str>,
        position: Point,
    ) -> Result<(), PersonError> {
        self.direct_and_note(Edit::MovePerson { id: id.0, floor: floor.map(str::to_owned), position })
    }

    /// Sends someone at once to the exit with this id, or without one to the quickest. They make no more stops.
    /// Their group goes with them.
    pub fn redirect(&mut self, id: PersonId, exit: Option<&str>) -> Result<(), PersonError> {
        self.direct_and_note(Edit::Redirect { id: id.0, to: exit.map(str::to_owned) })
    }

    fn direct_and_note(&mut self, edit: Edit) -> Result<(), PersonError> {
        self.direct(&edit)?;
        self.note(edit);
        Ok(())
    }

    /// Makes an edit that touches one person, and returns its inverse.
    pub(crate) fn direct(&mut self, edit: &Edit) -> Result<Edit, PersonError> {
        let (Edit::RemovePerson { id } | Edit::MovePerson { id, .. } | Edit::Redirect { id, .. }) = *edit
        else {
            let Edit::AddPerson { position, floor, profile, to } = edit else {
                return Ok(Edit::Batch(Vec::new()));
            };
            self.introduce(
                self.footing(floor.as_deref(), 0, *position)?,
                profile.as_deref().unwrap_or("adult"),
                to.as_deref(),
            )?;
            return Ok(Edit::RemovePerson { id: self.people.spawned });
        };
        let rank = self.rank(PersonId(id))?;
        let person = Person { simulation: self, rank };
        let (position, floor) = (person.position(), Some(self.scene.floors[person.floor()].id.clone()));
        let own_floor = person.floor() as u16;
        let (profile, to) = (Some(person.profile().to_owned()), person.exit().map(str::to_owned));
        match edit {
            Edit::MovePerson { floor: new_floor, position: new_position, .. } => {
                let (new_floor, spot) = self.footing(new_floor.as_deref(), own_floor, *new_position)?;
                self.people.bodies.place(rank, spot, 0);
                self.people.enter_layer(rank, new_floor, &self.world);
                self.resume(rank);
                Ok(Edit::MovePerson { id, floor, position })
            }
            Edit::Redirect { to: exit, .. } => {
                let exit = self.target(exit.as_deref())?;
                for rank in Vec::from_iter(self.people.companions(rank).chain([rank])) {
                    let record = self.people.record_mut(rank);
                    (record.exit, record.itinerary) = (exit, None);
                    self.go_on(rank);
                }
                self.games.dismiss(PersonId(id));
                Ok(Edit::Redirect { id, to })
            }
            _ => {
                self.people.remove(rank);
                Ok(Edit::AddPerson { position, floor, profile, to })
            }
        }
    }

    fn introduce(
        &mut self,
        place: (u16, Spot),
        profile: &str,
        exit: Option<&str>,
    ) -> Result<(), PersonError> {
        let exit = self.target(exit)?;
        if self.people.len() >= limits::PEOPLE as usize || self.people.spawned == u32::MAX {
            return Err(PersonError::Full);
        }
        let resolved = self
            .scene
            .resolve_profile(profile)
            .ok_or_else(|| PersonError::Unknown { kind: "profile", id: profile.to_owned() })?;
        let profile = self.world.names.intern(profile);
        if self.world.kinds.find(profile).is_none() {
            let mut world = self.world.clone();
            world.kinds.adopt(resolved, &mut world.names);
            world.update(&self.scene, self.step);
            self.enter(world);
        }
        let random = Random::new(self.scene.seed).about(fingerprint(ADDED)).about(self.spawned());
        let newcomer = Newcomer {
            source: self.world.names.intern(ADDED),
            profile,
            exit,
            story: 1.0,
            random,
            party: Party::ALONE,
            common: random,
            delay: 0,
        };
        let rank = self.people.add(&newcomer, place, self.step, &self.world);
        self.launch(rank, &newcomer);
        Ok(())
    }

    fn rank(&self, id: PersonId) -> Result<usize, PersonError> {
        self.people.rank(id).ok_or(PersonError::NotInside(id))
    }

    fn target(&self, exit: Option<&str>) -> Result<Target, PersonError> {
        let Some(id) = exit else { return Ok(Target::AnyExit) };
        let name = self.world.names.find(id).filter(|_| self.scene.exits.iter().any(|exit| exit.id == id));
        name.map(Target::Exit).ok_or_else(|| PersonError::Unknown { kind: "exit", id: id.to_owned() })
    }

    fn footing(
        &self,
        floor: Option<&str>,
        otherwise: u16,
        position: Point,
    ) -> Result<(u16, Spot), PersonError> {
        let floor = match floor {
            None => otherwise,
            Some(id) => {
                let index = self.scene.floors.iter().position(|floor| floor.id == id);
                index.ok_or_else(|| PersonError::Unknown { kind: "floor", id: id.to_owned() })? as u16
            }
        };
        let point = Some(position - self.world.origin).filter(|point| point.is_finite());
        // Where flights lie over each other, the one that is nearer to the floor there is meant.
        let mut flights: Vec<_> = self
            .world
            .connectors
            .iter()
            .filter(|flight| flight.outer.iter().any(|end| end.layer == floor))
            .collect();
        flights.sort_by_key(|flight| flight.floor_at(position) != floor);
        let mut layers = [floor].into_iter().chain(flights.iter().map(|flight| flight.layer()));
        let place = layers.find_map(|layer| Some((layer, footing(&self.world, layer, point?, &mut 0)?)));
        place.ok_or(PersonError::NotWalkable(position))
    }
}
