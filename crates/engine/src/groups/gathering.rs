//! Who leads, who waits for whom, and for how long.

use std::f32::consts::{PI, TAU};

use glam::Vec2;
use serde::{Deserialize, Serialize};

use super::figure::{Figure, adjoin};
use super::sociality::is_coherent;
use super::{Group, Member};
use crate::simulation::Simulation;
use crate::walker::Gait;

/// Someone who comes within this many metres of a waiting companion waits too.
const PERSONAL_SPACE: f32 = 1.0;

/// Large bodies count as that near with so many metres between them.
const ELBOW_ROOM: f32 = 0.5;

/// Nobody stops among this many strangers a square metre, counted within so many metres.
const TOO_DENSE_TO_WAIT: f32 = 0.7;
const DENSITY_RANGE: f32 = 2.0;

/// The steps for which a group that has begun to gather goes on with it, however dense it is.
const LEAST_WAIT: u64 = 30;

/// People wait this many metres on for a companion who is still in a queue.
const PAST_THE_COUNTER: f32 = 3.0;

/// Nobody waits within this many metres of a lift or of the end of a connection.
const THRESHOLD: f64 = 2.5;

/// An election holds for so many steps.
const TERM: u64 = 10;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum Mode {
    /// It has not set off.
    Forming,
    /// The leader has waited since this step, and the others go there.
    Gathering {
        since: u64,
    },
    Walking,
    /// It has waited in vain, and waits no more until it has been together again.
    Parted,
}

impl Group {
    /// Finds the leader and the last member, unless that was done a moment ago.
    pub(super) fn elect(&mut self, figures: &[Figure], simulation: &Simulation) {
        if self.elected_at.is_some_and(|step| simulation.step < step + TERM) {
            return;
        }
        let Simulation { people, routes, personal, .. } = simulation;
        // A drawn route may lead away from the goal, so on one the leader is simply the foremost.
        let is_touring = self.members.iter().any(|member| personal.is_touring(member.slot));
        let forward: Vec2 = figures.iter().map(|figure| figure.course).sum();
        let to_go = |(index, figure): (usize, &Figure)| {
            let sections = routes
                .atlas(people.walkers[figure.rank].plan)
                .map(|atlas| people.sections(figure.rank, atlas));
            let lengths =
                sections.into_iter().flatten().map(|section| section.way.map_or(0.0, |way| way.length()));
            let metres = match is_touring {
                true => f64::from(-figure.position.dot(forward)),
                false => lengths.reduce(|sum, length| sum + length).unwrap_or(f64::INFINITY),
            };
            ((people.record(figure.rank).stops_left(), metres), index)
        };
        let ends =
            figures.iter().enumerate().map(to_go).map(|one| (one, one)).reduce(|(least, most), (one, _)| {
                (if one < least { one } else { least }, if one > most { one } else { most })
            });
        let Some(((_, leader), (_, last))) = ends else { return };
        // Those who walk back to a waiting leader must not take over. One who has got far ahead does.
        let is_frozen = self.elected_at.is_some()
            && matches!(self.mode, Mode::Gathering { .. })
            && self.is_within_view(&figures[leader], figures, simulation);
        if !is_frozen && leader != self.leader {
            self.leader = leader;
            self.members.iter_mut().for_each(|member| member.is_waiting = false);
        }
        (self.last, self.elected_at) = (last, Some(simulation.step));
    }

    pub(super) fn is_within_view(
        &self,
        figure: &Figure,
        figures: &[Figure],
        simulation: &Simulation,
    ) -> bool {
        let leader = &figures[self.leader];
        adjoin(leader.layer, figure.layer, simulation) && is_coherent(leader, figure, figures.len())
    }

    /// Begins or ends a wait. The dearer questions are asked only at a review.
    pub(super) fn settle_mode(
        &mut self,
        figures: &[Figure],
        is_compact: bool,
        is_review: bool,
        simulation: &Simulation,
    ) {
        let gathering = Mode::Gathering { since: simulation.step };
        self.mode = match self.mode {
            Mode::Forming => gathering,
            Mode::Walking | Mode::Parted if is_compact && figures.iter().all(Figure::is_walking) => {
                Mode::Walking
            }
            Mode::Walking | Mode::Parted if is_review => {
                self.elect(figures, simulation);
                match figures.iter().any(|figure| self.is_left_behind(figure, figures, simulation)) {
                    false => Mode::Walking,
                    true if self.mode == Mode::Walking && self.may_wait(figures, simulation) => gathering,
                    true => self.mode,
                }
            }
            mode => mode,
        };
        let Mode::Gathering { since } = self.mode else { return };
        self.elect(figures, simulation);
        self.members[self.leader].is_waiting = true;
        pass_on_waiting(&mut self.members, figures);
        let is_there =
            |(member, figure): (&Member, &Figure)| member.is_waiting || figure.gait == Gait::Stranded;
        let waited = simulation.step - since;
        if self.members.iter().zip(figures).all(is_there)
            || (is_review && waited >= LEAST_WAIT && !self.may_wait(figures, simulation))
        {
            self.walk_on(Mode::Walking);
        } else if waited >= self.habits.patience {
            self.walk_on(Mode::Parted);
        }
    }

    fn walk_on(&mut self, mode: Mode) {
        self.mode = mode;
        self.members.iter_mut().for_each(|member| member.is_waiting = false);
    }

    /// Nobody waits for someone who has no way to come.
    fn is_left_behind(&self, figure: &Figure, figures: &[Figure], simulation: &Simulation) -> bool {
        match figure.gait {
            Gait::Stranded => false,
            Gait::Approaching if figure.distance(&figures[self.leader]) > PAST_THE_COUNTER => true,
            _ => !self.is_within_view(figure, figures, simulation),
        }
    }

    /// Whether the leader is where they could stand without being in everybody's way.
    fn may_wait(&self, figures: &[Figure], simulation: &Simulation) -> bool {
        let (leader, world) = (&figures[self.leader], &simulation.world);
        let position = simulation.people.position(leader.rank);
        let mut mouths = world.connectors.iter().flat_map(|flight| &flight.outer);
        let mut stops =
            world.shafts.iter().flat_map(|shaft| &shaft.stops).filter(|stop| stop.floor == leader.layer);
        leader.is_walking()
            && usize::from(leader.layer) < world.heights.len()
            && density_round(leader, figures, simulation) < TOO_DENSE_TO_WAIT
            && !mouths
                .any(|mouth| mouth.layer == leader.layer && mouth.segment.distance(position) < THRESHOLD)
            && !stops.any(|stop| stop.places.iter().any(|place| place.distance(position) < THRESHOLD))
    }
}

/// Makes those wait who have come up to someone who waits, and so on down the line.
fn pass_on_waiting(members: &mut [Member], figures: &[Figure]) {
    let is_beside = |one: &Figure, other: &Figure| {
        one.layer == other.layer
            && one.distance(other) <= PERSONAL_SPACE.max(one.radius + other.radius + ELBOW_ROOM)
    };
    let has_come = |members: &[Member], index: usize| {
        !members[index].is_waiting
            && members
                .iter()
                .zip(figures)
                .any(|(member, other)| member.is_waiting && is_beside(&figures[index], other))
    };
    while let Some(index) = (0..members.len()).find(|&index| has_come(members, index)) {
        members[index].is_waiting = true;
    }
}

/// The strangers for each square metre of open ground round someone.
fn density_round(own: &Figure, figures: &[Figure], simulation: &Simulation) -> f32 {
    const SAMPLES: u8 = 24;
    const GOLDEN_TURN: f32 = 0.381_966 * TAU;
    let (bodies, mut strangers) = (&simulation.people.bodies, 0.0);
    let spot = bodies.spot(own.rank);
    // The cells are searched only so far at a time.
    for quarter in [Vec2::ONE, Vec2::NEG_ONE, Vec2::new(1.0, -1.0), Vec2::new(-1.0, 1.0)] {
        simulation.stepper.visit_near(own.layer, spot.moved(quarter * (DENSITY_RANGE / 2.0)), |rank| {
            let offset = spot.to(bodies.spot(rank));
            let is_near = offset.signum() == quarter && offset.length() <= DENSITY_RANGE;
            if is_near && figures.iter().all(|figure| figure.rank != rank) && own.has_way(offset, simulation)
            {
                strangers += 1.0;
            }
        });
    }
    if strangers == 0.0 {
        return 0.0;
    }
    // A sunflower's seeds cover a disc evenly.
    let seed = |index: u8| {
        let (sine, cosine) = libm::sincosf(GOLDEN_TURN * f32::from(index));
        Vec2::new(cosine, sine) * (DENSITY_RANGE * ((f32::from(index) + 0.5) / f32::from(SAMPLES)).sqrt())
    };
    let open = (0..SAMPLES).filter(|&index| own.has_way(seed(index), simulation)).count().max(1);
    strangers / (PI * DENSITY_RANGE * DENSITY_RANGE * open as f32 / f32::from(SAMPLES))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn waiting_passes_down_a_line() {
        let figures = [0.0, -1.8, -0.9, -2.9].map(|x| Figure::at(x, 0.0));
        let mut members = [true, false, false, false].map(|is_waiting| Member {
            slot: 0,
            speeds: Default::default(),
            feels_forces: false,
            row: 0,
            is_waiting,
            tie: Default::default(),
        });
        pass_on_waiting(&mut members, &figures);
        assert_eq!(members.map(|member| member.is_waiting), [true, true, true, false]);
    }
}
