//! The avoid level for those who walk by another model than the default. They choose at every step.

use crowdsmith_avoidance::{Choice, HASTE, Situation};
use glam::Vec2;

use super::contact::{Move, begin_move};
use super::soft::SoftBody;
use super::steer::{self, FACING_RATE, Outputs};
use super::{Batch, STEPS_PER_DECISION, Stage, follow, wish};
use crate::bodies::pack_look;
use crate::conduct::Avoider;
use crate::plugins::Encounter;
use crate::units::{STEP, Spot};
use crate::walker::{FULL_PACE, Walker};

/// Walls count for at least this many metres ahead, however soon the route turns.
const SHORTEST_RUN: f32 = 0.7;

/// Neighbours within this many metres are company.
const COMPANY_RANGE: f32 = 1.6;

impl<'a> Stage<'a> {
    /// Someone's model unless it is the default, which also serves everyone on a belt or in a lift.
    #[inline]
    pub(super) fn avoider(&self, rank: usize, slot: u32) -> Option<&'a Avoider> {
        let is_carried = || self.walls(rank).carries || self.bodies.layer[rank] >= self.conducts.first_car;
        self.conducts.avoider(slot).filter(|_| !is_carried())
    }
}

/// Settles everyone's move in a batch of any mix of models. `default` is the default model's pass.
pub(super) fn choose(
    stage: &Stage,
    batch: &mut Batch,
    outputs: Outputs,
    default: fn(&Stage, &mut Batch, Outputs),
) {
    let Outputs { walkers, looks, moves, targets } = outputs;
    let first = batch.first;
    let mut earlier = std::mem::take(&mut batch.earlier);
    earlier.clear();
    if walkers.iter().zip(first..).all(|(walker, rank)| stage.avoider(rank, walker.slot).is_some()) {
        super::coast::list_pairs(stage, batch, walkers.len());
    } else {
        // That pass has no branch for other models. What it makes of their people is replaced.
        earlier.extend_from_slice(walkers);
        default(stage, batch, Outputs { walkers, looks, moves, targets });
    }
    for (index, walker) in walkers.iter_mut().enumerate() {
        if let Some(avoider) = stage.avoider(first + index, walker.slot) {
            if let Some(earlier) = earlier.get(index) {
                *walker = *earlier;
            }
            (looks[index], (moves[index], targets[index])) =
                decide(stage, batch, (first + index, walker), avoider);
        }
    }
    batch.earlier = earlier;
}

/// Returns how the person looks to others, and their move.
#[inline]
fn decide(
    stage: &Stage,
    batch: &mut Batch,
    (rank, walker): (usize, &mut Walker),
    avoider: &Avoider,
) -> (i32, (Move, Spot)) {
    let (bodies, spot, radius) = (stage.bodies, stage.bodies.spot(rank), stage.bodies.radius(rank));
    let intent = follow::intent(walker, spot);
    let routed = intent * (walker.free_speed * (f32::from(walker.pace) / f32::from(FULL_PACE)));
    let wished = wish::preferred(stage, batch, (rank, walker), routed);
    let (dodge, is_by_vehicle) = match stage.vehicles.is_empty() {
        true => (None, false),
        false => steer::mind_vehicles_near(stage, (rank, walker), wished, &mut Vec::new()),
    };
    let (preferred, tie) = (dodge.unwrap_or(wished), stage.tie(walker.slot));
    let heading = preferred.normalize_or_zero();
    batch.senses.look(stage, rank, heading, avoider.perception());
    let situation = Situation {
        radius,
        velocity: if walker.is_under_way { preferred } else { bodies.velocity(rank) },
        preferred,
        free_speed: walker.free_speed,
        straight_run: spot.to(walker.aim).length().max(SHORTEST_RUN),
        neighbours: &batch.senses.neighbours,
        walls: &batch.senses.walls,
        attraction: tie.attraction,
        braking: tie.braking,
    };
    let choice = match avoider {
        Avoider::Published(model) => model.choose(&situation),
        Avoider::Plugin(model, _, parameters) => {
            let (id, position) =
                (stage.conducts.memory(walker.slot).id, spot.point() + stage.conducts.origin);
            let velocity = model.velocity(&Encounter { id, position, situation, parameters }).as_vec2();
            Choice::Velocity(if velocity.is_finite() { velocity } else { Vec2::ZERO })
        }
    };
    let top_speed = (HASTE * walker.free_speed.max(preferred.length())).min(stage.reach.stride / STEP);
    let velocity = match choice {
        Choice::Velocity(velocity) => velocity.clamp_length_max(top_speed),
        Choice::Drive(drive) => {
            let velocity = situation.velocity + stage.conducts.memory(walker.slot).surplus;
            batch.soft.push(SoftBody::new(rank, walker.slot, drive, velocity));
            drive.settled.clamp_length_max(top_speed)
        }
    };

    let near = radius + 2.0 * stage.reach.stride;
    let is_by_wall = is_by_vehicle
        || stage
            .walls(rank)
            .near(spot)
            .iter()
            .any(|face| face.separation(face.from.to(spot)).length() < near);
    if stage.step.is_multiple_of(STEPS_PER_DECISION) || walker.is_under_way {
        let company = situation
            .neighbours
            .iter()
            .filter(|other| other.offset.length_squared() < COMPANY_RANGE * COMPANY_RANGE);
        steer::note_progress(walker, bodies.velocity(rank).dot(heading), preferred.length(), company.count());
        if heading != Vec2::ZERO {
            walker.facing += (velocity.normalize_or(heading) - walker.facing) * FACING_RATE;
        }
    }
    steer::note_walls(walker, is_by_wall);
    let look = pack_look(bodies.look[rank] >> 16, if wished == Vec2::ZERO { wished } else { intent });
    (look, begin_move(stage, rank, velocity, is_by_wall))
}
