//! Asking why of one person.

use crowdsmith_geometry::Point;
use crowdsmith_scene::ElementKind;

use crate::observe::{Activity, Person};
use crate::people::PersonId;
use crate::reasons::Reason;

/// Somebody up to this many metres ahead, from body to body, may be what holds a person up.
const IN_THE_WAY: f64 = 0.6;

/// What one person is doing and why.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Explanation {
    /// Why they are still inside. It reads as a sentence after their name.
    pub reason: Reason,
    /// The id of the area or exit that they are at or heading for, if they know of any.
    pub goal: Option<String>,
    /// The ids of the areas that they will visit after that. Of a choice of queues, the first is given.
    pub later_stops: Vec<String>,
    /// The shortest line along the way that they mean to take. Empty if they are not travelling or know no way.
    pub route: Vec<Point>,
    /// Whether they have left the direct way because of a jam.
    pub is_avoiding_a_jam: bool,
    /// The changes that they have not learned of.
    pub mistakes: Vec<Mistake>,
    /// Whoever is straight ahead of them, if they are held up or queueing.
    pub behind: Option<PersonId>,
}

/// A barrier, an exit, a connection or a lift that is not as somebody believes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Mistake {
    /// Its id.
    pub id: String,
    /// Which of those it is.
    pub kind: ElementKind,
    /// Whether they believe that it is shut, although it is open, and not the reverse.
    pub believed_shut: bool,
}

impl<'a> Person<'a> {
    /// How many changes of barriers and exits they have not learned of.
    pub fn unknown_changes(&self) -> usize {
        self.mistakes().count()
    }

    /// Their goal, their route, what they do not know and what holds them up.
    pub fn explain(&self) -> Explanation {
        let (simulation, record) = (self.simulation, self.simulation.people.record(self.rank));
        let (world, plan) = (&simulation.world, simulation.people.walkers[self.rank].plan);
        let halts = record.itinerary.iter().flat_map(|itinerary| itinerary.halts.iter().rev());
        let mistake = |(key, believed_shut)| {
            let closure = world.closures.get(&key)?;
            Some(Mistake {
                id: world.names.text(closure.name).to_owned(),
                kind: closure.role.kind(),
                believed_shut,
            })
        };
        // One connection or lift has a closure at each end, and a barrier one on each layer.
        let mut mistakes: Vec<Mistake> = Vec::new();
        for mistake in self.mistakes().filter_map(mistake) {
            if !mistakes.contains(&mistake) {
                mistakes.push(mistake);
            }
        }
        Explanation {
            reason: simulation.reasons().of(self),
            goal: self.goal().map(str::to_owned),
            later_stops: halts
                .filter_map(|halt| halt.first())
                .map(|&area| world.names.text(area).to_owned())
                .collect(),
            route: self.route(),
            is_avoiding_a_jam: simulation.routes.plan(plan).is_some_and(|plan| plan.tolls.is_some()),
            mistakes,
            behind: matches!(self.activity(), Activity::HeldUp | Activity::Queueing)
                .then(|| self.behind())
                .flatten(),
        }
    }

    fn mistakes(&self) -> impl Iterator<Item = (crowdsmith_navigation::Key, bool)> + use<'a> {
        let belief = self.simulation.people.record(self.rank).belief;
        self.simulation.knowledge.iter().flat_map(move |knowledge| knowledge.mistakes(belief))
    }

    fn behind(&self) -> Option<PersonId> {
        let direction =
            self.simulation.people.bodies.intent(self.rank).as_dvec2().normalize_or(self.heading());
        let gap =
            |other: &Person| other.position().distance(self.position()) - other.radius() - self.radius();
        let is_ahead =
            |other: &Person| (other.position() - self.position()).normalize_or_zero().dot(direction) > 0.5;
        let ahead = self.simulation.people().filter(|other| {
            (other.height() - self.height()).abs() < 1.0
                && other.floor() == self.floor()
                && gap(other) < IN_THE_WAY
                && is_ahead(other)
        });
        ahead.min_by(|one, other| gap(one).total_cmp(&gap(other))).map(|other| other.id())
    }
}
