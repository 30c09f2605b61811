//! A walking model of a program's own, and what it is shown.

use std::collections::BTreeMap;

use crowdsmith_avoidance::{MOST_NEIGHBOURS, Perception, Situation};
use crowdsmith_geometry::Point;

use crate::people::PersonId;

/// Chooses a velocity among other people, for each person at every step.
///
/// It is called on many threads and in no fixed order. A run repeats exactly if the answer depends only on the
/// [`Encounter`]. Whatever it answers, nobody crosses a wall or merges with anyone.
pub trait CustomModel: Send + Sync {
    /// The velocity for the next step, in m/s. It is held to 1.3 times the free speed, and zero unless finite.
    fn velocity(&self, encounter: &Encounter<'_>) -> Point;

    /// How far it is shown people and walls, in metres from 1 to 20.
    fn range(&self) -> f64 {
        5.0
    }

    /// How many of the nearest people it is shown, from 1 to 64.
    fn most_neighbours(&self) -> usize {
        10
    }

    /// The names that a profile's `model_parameters` may have, each with its default.
    fn parameters(&self) -> &[(&str, f64)] {
        &[]
    }
}

pub(crate) fn perception(model: &dyn CustomModel) -> Perception {
    let range = if model.range() > 1.0 { model.range().min(20.0) } else { 1.0 };
    Perception {
        range: range as f32,
        most: model.most_neighbours().clamp(1, MOST_NEIGHBOURS),
        is_forward: false,
    }
}

/// One person at the start of a step, and what they see.
#[derive(Clone, Copy, Debug)]
pub struct Encounter<'a> {
    pub(crate) id: PersonId,
    pub(crate) position: Point,
    pub(crate) situation: Situation<'a>,
    pub(crate) parameters: &'a BTreeMap<String, f64>,
}

/// Somebody in sight.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Neighbour {
    /// Their centre.
    pub position: Point,
    /// In m/s.
    pub velocity: Point,
    /// In metres.
    pub radius: f64,
}

impl Encounter<'_> {
    /// Who is choosing.
    pub fn id(&self) -> PersonId {
        self.id
    }

    /// Their centre.
    pub fn position(&self) -> Point {
        self.position
    }

    /// Over the last step, in m/s.
    pub fn velocity(&self) -> Point {
        self.situation.velocity.as_dvec2()
    }

    /// What their route, their group and Stream ask for, in m/s. It is zero for someone who wants to stand.
    pub fn preferred_velocity(&self) -> Point {
        self.situation.preferred.as_dvec2()
    }

    /// In metres.
    pub fn radius(&self) -> f64 {
        self.situation.radius.into()
    }

    /// The people in range who are not behind a wall, nearest first.
    pub fn neighbours(&self) -> impl ExactSizeIterator<Item = Neighbour> + '_ {
        self.situation.neighbours.iter().map(|other| Neighbour {
            position: self.position + other.offset.as_dvec2(),
            velocity: other.velocity.as_dvec2(),
            radius: other.radius.into(),
        })
    }

    /// The ends of each wall in range that faces them, with the open side on its left. Barriers count as walls.
    pub fn walls(&self) -> impl ExactSizeIterator<Item = [Point; 2]> + '_ {
        self.situation
            .walls
            .iter()
            .map(|wall| [wall.from, wall.to()].map(|end| self.position + end.as_dvec2()))
    }

    /// Their profile's value for one of the model's [parameters](CustomModel::parameters), or else its default.
    /// It is `None` only for a name that the model does not list.
    pub fn parameter(&self, name: &str) -> Option<f64> {
        self.parameters.get(name).copied()
    }
}
