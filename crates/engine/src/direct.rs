//! Adding, removing, moving and redirecting single people between steps.

use std::sync::Arc;

use crowdsmith_geometry::Point;
use crowdsmith_scene::limits;

use crate::people::{Newcomer, PersonId};
use crate::random::{Random, fingerprint};
use crate::simulation::Simulation;
use crate::site::footing;
use crate::units::Spot;
use crate::walker::Gait;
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

impl Simulation {
    /// Adds someone, who sets off at once. If they overlap others, all are eased apart.
    pub fn add_person(&mut self, person: &NewPerson) -> Result<PersonId, PersonError> {
        let place = self.footing(person.floor.as_deref(), 0, person.position)?;
        let target = self.target(person.to.as_deref())?;
        if self.people.len() >= limits::PEOPLE as usize || self.people.spawned == u32::MAX {
            return Err(PersonError::Full);
        }
        let id = person.profile.as_deref().unwrap_or("adult");
        if self.world.find_kind(id).is_none() && self.world.update(&Arc::clone(&self.scene), &[id]).is_ok() {
            self.routes.update(&self.world);
        }
        let profile = self
            .world
            .find_kind(id)
            .ok_or_else(|| PersonError::Unknown { kind: "profile", id: id.to_owned() })?;
        let random = Random::new(self.scene.seed).about(fingerprint(ADDED)).about(self.spawned());
        let newcomer = Newcomer { source: self.world.names.intern(ADDED), profile, target, random, delay: 0 };
        Ok(self.people.add(&newcomer, place, self.step, &self.world, &mut self.routes))
    }

    /// Takes someone out. They do not count as arrived.
    pub fn remove_person(&mut self, id: PersonId) -> Result<(), PersonError> {
        self.people.remove(self.rank(id)?);
        Ok(())
    }

    /// Puts someone at rest somewhere else: on the floor with this id, or without one on their own.
    pub fn move_person(
        &mut self,
        id: PersonId,
        floor: Option<&str>,
        position: Point,
    ) -> Result<(), PersonError> {
        let rank = self.rank(id)?;
        let (floor, spot) = self.footing(floor, self.people.bodies.floor[rank], position)?;
        self.people.bodies.place(rank, spot, 0);
        self.people.bodies.floor[rank] = floor;
        if self.people.walkers[rank].gait != Gait::Standing {
            self.people.set_off(rank, &self.world, &mut self.routes);
        }
        Ok(())
    }

    /// Sends someone at once to the exit with this id, or without one to the quickest.
    pub fn redirect(&mut self, id: PersonId, exit: Option<&str>) -> Result<(), PersonError> {
        let rank = self.rank(id)?;
        self.people.record_mut(rank).target = self.target(exit)?;
        self.people.walkers[rank].alarm = 0;
        self.people.set_off(rank, &self.world, &mut self.routes);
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
        let spot = Some(position - self.world.origin)
            .filter(|point| point.is_finite())
            .and_then(|point| footing(&self.world, floor, point, &mut 0));
        spot.map(|spot| (floor, spot)).ok_or(PersonError::NotWalkable(position))
    }
}
