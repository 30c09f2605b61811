//! Keeps each person to their lane, and finds them another when they have lost it or the plan has changed.

use crowdsmith_geometry::Point;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::lanes::{Lane, Network};
use super::{Current, Filling, LaneId};
use crate::people::PersonId;
use crate::personal::head_for;
use crate::simulation::Simulation;
use crate::units::Spot;
use crate::walker::Gait;
use crate::walls::Walls;
use crate::world::Target;

/// People head for the point so many metres further along their lane: the first of these that they can walk to.
const LOOK_AHEAD: [f64; 3] = [3.0, 1.6, 0.7];

/// They are looked for along so many metres of their lane, from where they last were.
const SOUGHT: f64 = 6.0;

/// This many metres before the end of a lane the shared map takes over, as it knows when someone has arrived.
const HANDOVER: f64 = 1.5;

/// How far beyond a join they aim, in metres.
const PAST_THE_JOIN: f64 = 0.4;

/// A straight walk may come this near to a wall, as a share of the radius. Avoidance sees to the rest.
const BRUSHING: f32 = 0.6;

/// After so many looks without sight of their lane, they take any that is near.
const PATIENCE: u8 = 3;

/// Of the lanes near them, so many are tried.
const LANES_TRIED: usize = 12;

/// People in one piece of work for a thread.
const BATCH: usize = 256;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Guide {
    /// Whose it is, since slots are reused.
    person: PersonId,
    /// Of the plan.
    pub edition: u32,
    pub lane: LaneId,
    /// The metres of the lane that are behind them.
    along: f64,
    /// The exit that they had when last guided. Whoever has since been sent to another is let go.
    exit: Target,
    /// The looks in a row at which they had no sight of the lane.
    lost: u8,
}

/// What comes of a look at the lane.
enum Advice {
    /// The point to head for, and the triangle that they stand in.
    Aim(Point, u32),
    /// The shared map leads them for now.
    Lost,
    /// The shared map leads them from here on.
    Done,
}

/// Someone on the ground.
struct Stance<'a> {
    layer: u16,
    point: Point,
    radius: f32,
    walls: &'a Walls,
}

impl Filling {
    fn current(&self, edition: u32) -> Option<&Current> {
        self.currents.iter().find(|current| current.edition == edition)
    }
}

impl Simulation {
    /// The guide of someone whom nothing else has been given to do.
    pub(super) fn guide(&self, rank: usize) -> Option<Guide> {
        let guide = (*self.filling.guides.get(self.people.walkers[rank].slot as usize)?)?;
        let record = self.people.record(rank);
        (guide.person == record.id && guide.exit == record.target).then_some(guide)
    }

    /// Puts someone at the start of a lane of their source's plan, unless they have stops to make.
    pub(crate) fn assign_lane(&mut self, rank: usize, lane: LaneId) {
        let record = self.people.record(rank);
        let Some((index, start)) = self.filling.start_of(record.source) else { return };
        let Current { edition, network, .. } = &self.filling.currents[index];
        if record.itinerary.is_some() || lane.route as usize >= network.routes.len() {
            return;
        }
        // A crowd may be out of sight of its lanes, so its maps must lead the same way.
        let start = &network.stream.starts[start];
        let exit = if start.is_crowd || start.has_exits { network.exit(lane) } else { Target::AnyExit };
        self.put_guide(rank, Guide { person: record.id, edition: *edition, lane, along: 0.0, exit, lost: 0 });
    }

    fn put_guide(&mut self, rank: usize, guide: Guide) {
        let (guides, slot) = (&mut self.filling.guides, self.people.walkers[rank].slot as usize);
        guides.resize(guides.len().max(slot + 1), None);
        guides[slot] = Some(guide);
        if self.people.record(rank).exit != guide.exit {
            let record = self.people.record_mut(rank);
            (record.exit, record.target) = (guide.exit, guide.exit);
            self.resume(rank);
        }
    }

    /// Gives an aim to those who are due to look at their way and have a lane.
    pub(crate) fn lead_along_lanes(&mut self) {
        if self.filling.guides.is_empty() {
            return;
        }
        let is_due = |&rank: &usize| {
            let walker = &self.people.walkers[rank];
            walker.countdown == 0 && matches!(walker.gait, Gait::Routed | Gait::Stranded)
        };
        let due = Vec::from_iter((0..self.people.len()).filter(is_due));
        let consult = |&rank: &usize| {
            let mut guide = self.guide(rank)?;
            let advice = self.advise(rank, &mut guide);
            Some((rank, guide, advice))
        };
        let turns: Vec<_> = match due.len() > BATCH && rayon::current_num_threads() > 1 {
            true => due.par_iter().with_min_len(BATCH).map(consult).collect(),
            false => due.iter().map(consult).collect(),
        };
        for (rank, guide, advice) in turns.into_iter().flatten() {
            self.put_guide(rank, guide);
            let (spot, walker) = (self.people.bodies.spot(rank), &mut self.people.walkers[rank]);
            match advice {
                Advice::Aim(aim, triangle) => {
                    walker.triangle = triangle;
                    head_for(walker, spot, aim, self.step);
                }
                Advice::Lost => {}
                Advice::Done => self.filling.guides[walker.slot as usize] = None,
            }
        }
    }

    fn advise(&self, rank: usize, guide: &mut Guide) -> Advice {
        let (people, layer) = (&self.people, self.people.bodies.layer[rank]);
        let (walker, walls) = (&people.walkers[rank], &self.world.walls[usize::from(layer)]);
        let stance =
            Stance { layer, point: people.position(rank), radius: people.bodies.radius(rank), walls };
        if walls.way_out(people.bodies.spot(rank)).is_some() {
            return Advice::Lost;
        }
        let own = self.filling.current(guide.edition).map(|current| current.network.lane(guide.lane));
        let mut aim = own.and_then(|lane| stance.follow(lane, &mut guide.along));
        if aim.is_none() && (own.is_none() || guide.lost >= PATIENCE) {
            aim = self.change_lane(rank, &stance, guide);
        }
        guide.lost = if aim.is_some() { 0 } else { guide.lost.saturating_add(1) };
        let Some((aim, current)) = aim.zip(self.filling.current(guide.edition)) else { return Advice::Lost };
        let lane = current.network.lane(guide.lane);
        if lane.length() - guide.along < HANDOVER && lane.at(guide.along).distance(stance.point) < HANDOVER {
            return Advice::Done;
        }
        let mesh = self.routes.map(walker.plan, layer).map(|map| map.mesh());
        let triangle = mesh.and_then(|mesh| mesh.locate_from(walker.triangle, stance.point));
        Advice::Aim(aim, triangle.unwrap_or(walker.triangle))
    }

    /// Takes the nearest lane of the present plan that can be walked to, and gives the aim on it.
    fn change_lane(&self, rank: usize, stance: &Stance, guide: &mut Guide) -> Option<Point> {
        let (index, start) = self.filling.start_of(self.people.record(rank).source)?;
        let Current { edition, network, .. } = &self.filling.currents[index];
        let found = stance.find_lane(network);
        let has_exits = network.stream.starts[start].has_exits;
        let Some((lane, along, aim)) = found else {
            // The old plan's exit may now be out of reach.
            if guide.edition != *edition && !has_exits {
                guide.exit = Target::AnyExit;
            }
            return None;
        };
        let exit = if guide.exit == Target::AnyExit { guide.exit } else { network.exit(lane) };
        *guide = Guide { edition: *edition, lane, along, exit, ..*guide };
        Some(aim)
    }
}

impl Stance<'_> {
    /// Moves `along` up to where they are, and gives the point to head for if they can walk straight to one.
    fn follow(&self, lane: &Lane, along: &mut f64) -> Option<Point> {
        let (here, _) = lane.nearest((self.layer, self.point), *along - SOUGHT / 2.0, *along + SOUGHT)?;
        *along = here;
        // This layer's walls say nothing of what lies beyond a join.
        let join = lane.leaves(self.layer, here, here + LOOK_AHEAD[0]).unwrap_or(f64::INFINITY);
        let mut aheads = LOOK_AHEAD.into_iter().map(|ahead| here + ahead);
        let ahead = aheads.find(|ahead| self.can_walk_to(lane.at(ahead.min(join))))?;
        Some(lane.at(ahead.min(join + PAST_THE_JOIN)))
    }

    fn find_lane(&self, network: &Network) -> Option<(LaneId, f64, Point)> {
        let near = network.lanes_near((self.layer, self.point));
        near.into_iter().take(LANES_TRIED).find_map(|(lane, mut along)| {
            let aim = self.follow(network.lane(lane), &mut along)?;
            Some((lane, along, aim))
        })
    }

    /// Goes on by the distance to the nearest wall each time, and so never steps over one.
    fn can_walk_to(&self, aim: Point) -> bool {
        let (way, length) = (aim - self.point).normalize_and_length();
        let mut gone = 0.0;
        while gone < length {
            let clearance = self.walls.clearance(Spot::nearest(self.point + way * gone));
            if clearance < BRUSHING * self.radius {
                return false;
            }
            gone += f64::from(clearance);
        }
        true
    }
}
