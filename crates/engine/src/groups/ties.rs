//! The pass in which every group looks at itself and tells its members what to do.

use glam::Vec2;
use rayon::prelude::*;

use super::Group;
use super::figure::{Figure, SIGHT, adjoin};
use super::forces::Forces;
use super::formation::Formation;
use super::gathering::Mode;
use super::sociality::{Sociality, sociability};
use crate::simulation::Simulation;
use crate::step::Tie;

/// The steps between passes, which is how often people choose a velocity, and the passes between a group's reviews.
const PERIOD: u64 = 2;
const PASSES_PER_REVIEW: u64 = 5;

/// Groups in one piece of work for a thread.
const BATCH: usize = 512;

/// A party of more than this walks in subgroups of at most three, as Costa (2010) saw them do.
pub(super) const MOST_ABREAST: usize = 4;
const SUBGROUP: usize = 3;

/// Between so many strangers within this many metres, a group gives up walking abreast.
const CROWDED: [f32; 2] = [3.0, 9.0];
const CROWDING_RANGE: f32 = 1.6;

/// Two routes part if they would take people apart at this share of their speed.
const PARTING: f32 = 0.2;

/// Someone whose route parts from the leader's walks beside them up to this many metres off, if so many are clear.
const ALONGSIDE: f32 = 2.5;

/// Whoever has been held up for this many seconds tries their own route instead of a straight line.
const HELD_UP: f32 = 1.0;

/// The seconds for which a force is taken to act under a model that has none.
const RELAXATION: f32 = 0.5;

impl Simulation {
    /// Writes the ties for the next decision. It needs the cells of the step that has just been taken.
    pub(crate) fn keep_company(&mut self) {
        if self.people.groups.list.is_empty() || !self.step.is_multiple_of(PERIOD) {
            return;
        }
        let mut list = std::mem::take(&mut self.people.groups.list);
        let (simulation, ranks) = (&*self, self.people.ranks_by_slot());
        let attend = |groups: &mut [Group]| {
            let mut figures = Vec::new();
            for group in groups {
                let Some(first) = group.members.first() else { continue };
                let origin = simulation.people.bodies.spot(ranks[first.slot as usize] as usize);
                let ranks = group.members.iter().map(|member| ranks[member.slot as usize] as usize);
                figures.clear();
                figures.extend(ranks.map(|rank| Figure::of(simulation, rank, origin)));
                group.attend(&figures, simulation);
            }
        };
        match list.len() > BATCH && rayon::current_num_threads() > 1 {
            true => list.par_chunks_mut(BATCH).for_each(attend),
            false => attend(&mut list),
        }
        let groups = &mut self.people.groups;
        for member in list.iter().flat_map(|group| &group.members) {
            groups.ties[member.slot as usize] = member.tie;
        }
        groups.list = list;
    }
}

impl Group {
    fn attend(&mut self, figures: &[Figure], simulation: &Simulation) {
        let incentives = self.members.iter().filter_map(|member| simulation.conducts.incentive(member.slot));
        let (sum, count) =
            incentives.fold((0.0, 0.0), |(sum, count), incentive| (sum + incentive, count + 1.0));
        let incentive = if count > 0.0 { sum / count } else { Tie::NONE.incentive };
        let tie = Tie { group: self.number, incentive, ..Tie::NONE };
        self.members.iter_mut().for_each(|member| member.tie = tie);
        if figures.len() < 2 || !figures.iter().any(Figure::is_walking) {
            return;
        }
        let is_review = self.mode == Mode::Forming
            || (simulation.step / PERIOD + u64::from(self.number)).is_multiple_of(PASSES_PER_REVIEW);
        let is_near = |figure: &Figure| {
            figure.layer == figures[0].layer && figure.position.length_squared() <= SIGHT * SIGHT / 4.0
        };
        let is_compact = figures.iter().all(is_near);
        self.take_stock(figures, is_compact, simulation);
        if !self.habits.is_sgn {
            return self.feel_baseline_forces(figures, simulation);
        }
        if is_review {
            self.ease = ease(figures, simulation);
            self.form_subgroups(figures);
        }
        self.settle_mode(figures, is_compact, is_review, simulation);
        if matches!(self.mode, Mode::Gathering { .. }) {
            return self.gather(figures, simulation);
        }
        self.walk_together(figures, simulation);
        if self.mode == Mode::Walking && figures[1..].iter().any(|figure| are_parting(figure, &figures[0])) {
            self.follow_the_leader(figures, simulation);
        }
    }

    fn take_stock(&mut self, figures: &[Figure], is_compact: bool, simulation: &Simulation) {
        let is_coherent = is_compact || {
            self.elect(figures, simulation);
            self.is_within_view(&figures[self.last], figures, simulation)
        };
        let (is_partially_social, is_totally_social) =
            sociability(figures, |one, other| adjoin(one, other, simulation));
        let now = Sociality { is_coherent, is_partially_social, is_totally_social };
        self.tally.note(now, figures.len() == self.size as usize);
    }

    /// Divides a large party from front to back into subgroups that are as even as can be.
    fn form_subgroups(&mut self, figures: &[Figure]) {
        if figures.len() <= MOST_ABREAST {
            return self.members.iter_mut().for_each(|member| member.row = 0);
        }
        let forward: Vec2 = figures.iter().map(|figure| figure.course).sum();
        for (member, own) in self.members.iter_mut().zip(figures) {
            let ahead =
                figures.iter().filter(|other| (other.position - own.position).dot(forward) > 0.0).count();
            member.row = (ahead * figures.len().div_ceil(SUBGROUP) / figures.len()) as u8;
        }
    }

    /// Those who have come stand, and the others go to the nearest of them at their own speed.
    fn gather(&mut self, figures: &[Figure], simulation: &Simulation) {
        for (index, own) in figures.iter().enumerate().filter(|(_, own)| own.is_walking()) {
            let waiting = self.members.iter().zip(figures).filter(|(member, _)| member.is_waiting);
            let nearest = waiting
                .map(|(_, other)| other)
                .min_by(|one, other| own.distance(one).total_cmp(&own.distance(other)));
            let (member, pace) = (&self.members[index], self.own_pace(index, own, simulation));
            let goal = nearest.filter(|other| !member.is_waiting && can_make_for(own, other, simulation));
            let (pace, pull) = match goal {
                _ if member.is_waiting => (0.0, Vec2::ZERO),
                Some(goal) => (0.0, (goal.position - own.position).normalize_or_zero() * (pace * own.speed)),
                None => (pace, Vec2::ZERO),
            };
            (self.members[index].tie.pace, self.members[index].tie.pull) = (pace, pull);
        }
    }

    /// How much faster than the group a member would walk alone. Off the floors everyone keeps to the group's pace.
    fn own_pace(&self, index: usize, own: &Figure, simulation: &Simulation) -> f32 {
        let slowest = self.members.iter().map(|member| member.speeds.level).fold(f32::INFINITY, f32::min);
        (self.members[index].speeds.level / slowest).min(top_pace(own, simulation))
    }

    fn walk_together(&mut self, figures: &[Figure], simulation: &Simulation) {
        let formation = Formation {
            spacing: self.habits.spacing,
            ease: self.ease,
            middle: figures.iter().map(|figure| figure.position).sum::<Vec2>() / figures.len() as f32,
            members: figures.len(),
        };
        for (index, own) in figures.iter().enumerate().filter(|(_, own)| own.is_walking()) {
            let (row, feels_forces) = (self.members[index].row, self.members[index].feels_forces);
            let (mut beside, mut count) = ([own; MOST_ABREAST - 1], 0);
            for (other, member) in figures.iter().zip(&self.members) {
                if count < beside.len() && member.row == row && is_in_company(own, other, simulation) {
                    (beside[count], count) = (other, count + 1);
                }
            }
            let (subgroup, mut tie) = (beside[..count].iter().copied(), self.members[index].tie);
            if simulation.world.walls[usize::from(own.layer)].carries {
                continue;
            } else if feels_forces {
                Forces { braking: tie.braking, attraction: tie.attraction } =
                    Forces::sgn(own, subgroup, figures, &self.habits);
            } else {
                (tie.pace, tie.pull) = formation.keep(own, subgroup);
                tie.pace = tie.pace.min(top_pace(own, simulation));
                if own.is_by_wall && !own.has_room_towards(tie.pull, simulation) {
                    tie.pull = Vec2::ZERO;
                }
            }
            self.members[index].tie = tie;
        }
    }

    /// Where the routes of companions part, as before an obstacle or between two exits, all take the leader's.
    fn follow_the_leader(&mut self, figures: &[Figure], simulation: &Simulation) {
        self.elect(figures, simulation);
        let leader = &figures[self.leader];
        for (member, own) in self.members.iter_mut().zip(figures) {
            if are_parting(own, leader)
                && !simulation.personal.is_touring(member.slot)
                && can_make_for(own, leader, simulation)
            {
                let is_alongside =
                    own.distance(leader) < ALONGSIDE && own.has_way(leader.course * ALONGSIDE, simulation);
                let course = if is_alongside {
                    leader.course
                } else {
                    (leader.position - own.position).normalize_or_zero()
                };
                member.tie.pull += (course - own.course) * (own.speed * member.tie.pace);
            }
        }
    }

    fn feel_baseline_forces(&mut self, figures: &[Figure], simulation: &Simulation) {
        self.mode = Mode::Walking;
        for (member, own) in self.members.iter_mut().zip(figures).filter(|(_, own)| own.is_walking()) {
            let Forces { braking, attraction } = Forces::baseline(own, figures, &self.habits);
            // This braking is of the actual velocity, not of the desired one.
            if member.feels_forces {
                member.tie.attraction = attraction - simulation.people.bodies.velocity(own.rank) * braking;
            } else {
                (member.tie.pace, member.tie.pull) =
                    (1.0 / (1.0 + RELAXATION * braking), attraction * RELAXATION);
            }
        }
    }
}

/// The most that someone's speed may be multiplied by.
fn top_pace(own: &Figure, simulation: &Simulation) -> f32 {
    let world = &simulation.world;
    let is_on_floor = usize::from(own.layer) < world.heights.len();
    if is_on_floor { (world.kinds.top_speed as f32 / own.speed).max(1.0) } else { 1.0 }
}

#[inline]
fn is_in_company(own: &Figure, other: &Figure, simulation: &Simulation) -> bool {
    other.rank != own.rank
        && other.is_walking()
        && adjoin(own.layer, other.layer, simulation)
        && own.position.distance_squared(other.position) <= SIGHT * SIGHT
}

fn are_parting(one: &Figure, other: &Figure) -> bool {
    let offset = one.position - other.position;
    (one.course - other.course).dot(offset) > PARTING * offset.length()
        && one.is_walking()
        && other.is_walking()
}

/// Whether someone could walk straight to a companion who has the same errand.
fn can_make_for(own: &Figure, other: &Figure, simulation: &Simulation) -> bool {
    let people = &simulation.people;
    let errand = |figure: &Figure| {
        let record = people.record(figure.rank);
        (record.stops_left(), record.guide)
    };
    own.layer == other.layer
        && own.distance(other) <= SIGHT
        && people.walkers[own.rank].impatience < HELD_UP
        && errand(own) == errand(other)
        && own.has_way(other.position - own.position, simulation)
}

fn ease(figures: &[Figure], simulation: &Simulation) -> f32 {
    let (bodies, own) = (&simulation.people.bodies, &figures[0]);
    let is_near = |offset: Vec2| offset.length_squared() <= CROWDING_RANGE * CROWDING_RANGE;
    let (spot, mut near) = (bodies.spot(own.rank), 0_u32);
    simulation
        .stepper
        .visit_near(own.layer, spot, |rank| near += u32::from(is_near(spot.to(bodies.spot(rank)))));
    let strangers = near as f32 - figures.iter().filter(|figure| is_near(figure.position)).count() as f32;
    ((CROWDED[1] - strangers) / (CROWDED[1] - CROWDED[0])).clamp(0.0, 1.0)
}
