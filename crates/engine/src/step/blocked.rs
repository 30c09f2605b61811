//! What someone who is held up makes of the people in front: wait, edge on, press through or give way.
//!
//! People wait behind whoever goes their way, so queues stay loose and still. Whoever has nobody to wait for edges
//! on, which breaks the arches at doors. Where two directions meet and neither can pass, one has the right of way
//! and presses on while the other backs off, and backing off spreads down the line.

use std::ops::Range;

use fearless_simd::f32x8;
use fearless_simd::prelude::*;
use glam::Vec2;

use super::notice::Neighbours;
use super::{LANES, Stage};
use crate::units::STEPS_PER_SECOND;
use crate::walker::Walker;

/// The seconds over which someone who faces oncoming people stops minding a turn.
const SECONDS_TO_TURN: f32 = 3.0;

/// The seconds over which someone comes to press on as hard as they ever will.
pub(super) const SECONDS_TO_PRESS: f32 = 10.0;

/// How fast they then try to go with and without the right of way, in m/s.
const PRESSING_SPEED: [f32; 2] = [0.6, 0.15];

/// People count as in front up to this many metres from body to body, and within this cosine of the route.
const ARMS_LENGTH: f32 = 0.3;
const IN_FRONT: f32 = 0.6;

/// Someone goes the same way if the cosine between the two intents is above this.
const SAME_WAY: f32 = 0.3;

/// Being pushed back more slowly than this many m/s is jostling, and nobody gives way to it.
const JOSTLING: f32 = 0.06;

/// The right of way belongs to one compass direction for this many seconds at a time.
const SECONDS_OF_PRECEDENCE: u64 = 240;

/// The direction that has the right of way. It changes, since one that stayed could stall for good in a bend.
pub(super) fn precedence(step: u64) -> Vec2 {
    const GOLDEN_ANGLE: f32 = 2.399_963;
    let angle =
        1.0 + GOLDEN_ANGLE * (step / (SECONDS_OF_PRECEDENCE * u64::from(STEPS_PER_SECOND)) % 1000) as f32;
    Vec2::new(libm::cosf(angle), libm::sinf(angle))
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Response {
    /// How fast they go even where all headings are blocked, in m/s. It is negative for giving way.
    pub least_speed: f32,
    /// How much they still mind turning from their route, from 0 to 1.
    pub composure: f32,
}

impl Response {
    pub const UNHINDERED: Self = Self { least_speed: 0.0, composure: 1.0 };
}

#[inline(always)]
pub(super) fn respond<S: Simd>(
    simd: S,
    stage: &Stage,
    (rank, walker, route): (usize, &Walker, Vec2),
    neighbours: &Neighbours,
    own: Range<usize>,
) -> Response {
    let radius = stage.bodies.radius(rank);
    let zero = f32x8::splat(simd, 0.0);
    let (mut leaders, mut opponents, mut leader_backing, mut opponent_advancing) = (0, 0, zero, zero);
    for start in own.clone().step_by(LANES) {
        let seen = neighbours.view(simd, start..own.end, route);
        let (squared, near) = (seen.x * seen.x + seen.y * seen.y, seen.radius + (radius + ARMS_LENGTH));
        let is_near = squared.simd_lt(near * near) & seen.x.simd_gt(0.0) & seen.is_visible;
        let is_in_front = is_near & (seen.x * seen.x).simd_gt(squared * (IN_FRONT * IN_FRONT));
        let is_leader = is_in_front & seen.agreement.simd_gt(SAME_WAY);
        let is_opponent = is_in_front & !is_leader;
        leaders |= is_leader.to_bitmask();
        opponents |= is_opponent.to_bitmask();
        leader_backing = leader_backing.max(is_leader.select(-seen.velocity_x, zero));
        opponent_advancing = opponent_advancing.max(is_opponent.select(-seen.velocity_x, zero));
    }
    let has_precedence = route.dot(stage.precedence) > 0.0;
    let urge =
        (walker.impatience * (1.0 / SECONDS_TO_PRESS)) * (walker.impatience * (1.0 / SECONDS_TO_PRESS));
    let pushed_back = leader_backing.reduce_max().max(if has_precedence {
        0.0
    } else {
        urge * opponent_advancing.reduce_max()
    });
    let least_speed = if pushed_back > JOSTLING && !has_precedence {
        -pushed_back
    } else if opponents != 0 || leaders == 0 {
        stage.model.shuffle * walker.urgency
            + urge * PRESSING_SPEED[usize::from(opponents == 0 || !has_precedence)]
    } else {
        0.0
    };
    let composure =
        if opponents != 0 { (1.0 - walker.impatience * (1.0 / SECONDS_TO_TURN)).max(0.0) } else { 1.0 };
    Response { least_speed, composure }
}
