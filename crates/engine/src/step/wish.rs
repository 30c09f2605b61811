//! Between following and avoiding: what a group and Stream make of the velocity that a route asks for.

use crowdsmith_avoidance::{MOST_NEIGHBOURS, Perception, stream};
use glam::Vec2;

use super::senses::Senses;
use super::{Batch, Stage, Tie};
use crate::conduct::{Impulse, Memory};
use crate::units::STEP;
use crate::walker::{Gait, Walker};

const VIEW: Perception = Perception { range: stream::RANGE, most: MOST_NEIGHBOURS, is_forward: true };

/// Someone slower than this many m/s looks the way that they last walked.
const STILL: f32 = 0.1;

impl Stage<'_> {
    #[inline]
    pub(super) fn tie(&self, slot: u32) -> &Tie {
        self.ties.get(slot as usize).unwrap_or(&Tie::NONE)
    }
}

/// The velocity that someone prefers, given the one along their route.
#[inline]
pub(super) fn preferred(
    stage: &Stage,
    batch: &mut Batch,
    (rank, walker): (usize, &Walker),
    routed: Vec2,
) -> Vec2 {
    let tie = stage.tie(walker.slot);
    let mut own = routed * tie.pace + tie.pull;
    if let Some(memory) = stage.conducts.of_streamer(walker.slot) {
        let (velocity, impulse) = match walker.gait == Gait::Routed && own != Vec2::ZERO {
            true => with_the_stream(stage, &mut batch.senses, (rank, walker, memory), own),
            false => (own, Impulse::ALONE),
        };
        batch.impulses.push((walker.slot, impulse));
        own = velocity;
    }
    own.clamp_length_max(stage.reach.stride / STEP)
}

fn with_the_stream(
    stage: &Stage,
    senses: &mut Senses,
    (rank, walker, memory): (usize, &Walker, &Memory),
    own: Vec2,
) -> (Vec2, Impulse) {
    let (velocity, tie) = (stage.bodies.velocity(rank), stage.tie(walker.slot));
    let heading = if velocity.length() > STILL { velocity } else { walker.facing };
    let heading = heading.normalize_or(own.normalize_or_zero());
    senses.look(stage, rank, heading, VIEW);
    let density = stream::density(&senses.neighbours, heading);

    let mut neighbours = std::mem::take(&mut senses.neighbours);
    for (neighbour, other) in neighbours.iter_mut().zip(senses.ranks()) {
        // Without a velocity, companions and those who want to stand are no part of the stream.
        let intent = stage.bodies.intent(other);
        if intent == Vec2::ZERO || (tie.group != 0 && stage.tie(stage.slot(other)).group == tie.group) {
            neighbour.velocity = Vec2::ZERO;
        } else if neighbour.velocity.length() < stream::LEAST_SPEED {
            neighbour.velocity = intent * stream::LEAST_SPEED;
        }
    }
    let flow = stream::velocity(&neighbours, heading, density);
    senses.neighbours = neighbours;

    let Some(flow) = flow else { return (own, Impulse { density, ..Impulse::ALONE }) };
    let incentive = stream::incentive(memory.motivation, [own, flow], density, memory.lateness(stage.step));
    let shared = if tie.incentive >= 0.0 { tie.incentive } else { incentive };
    (stream::blend([own, flow], shared), Impulse { density, incentive })
}
