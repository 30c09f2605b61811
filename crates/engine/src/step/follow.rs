//! The follow level: from a route map to the direction a person wants to go.

use crowdsmith_geometry::Point;
use crowdsmith_navigation::{Bearing, Berth};
use glam::{FloatExt, Vec2};

use super::blocked::SECONDS_TO_PRESS;
use super::model::EASING_SPEED;
use super::{Batch, Stage};
use crate::units::{STEP, Spot};
use crate::walker::{FULL_PACE, Gait, Walker};
use crate::world::PAST_THE_SILL;

/// The steps between looks at the map: beside a corner, on an ordinary stretch, and on a long clear one.
const LOOK_NEAR: f32 = 4.0;
const LOOK_USUAL: f32 = 20.0;
const LOOK_FAR: f32 = 40.0;

/// Someone who comes within this many metres of drawing level with their aim looks again at once.
const LEVEL: f32 = 0.3;

/// The engine asks of someone without a way, this often, whether they should give up their stop.
const STEPS_TO_GIVE_UP: u64 = 30;

/// Someone who starts in a passage up to this many metres wide keeps their place across it.
const FILLED_PASSAGE: f64 = 6.0;

/// Even a dense crowd favours the inside of a bend: the outermost keep to this share of its width.
const SPREAD: f32 = 0.75;

/// In counterflow people keep to the right of this share of a passage's width.
const RIGHT_HAND_LANE: f32 = 0.55;

/// Someone who approaches a spot stops this many metres from it, and starts again when pushed this far off.
const ARRIVED: f32 = 0.1;
const DISPLACED: f32 = 0.3;

/// They slow down so as to be this many seconds from it.
const BRAKING_TIME: f32 = 0.5;

/// The share of the free speed at which people stroll.
const STROLLING_PACE: f32 = 0.55;

/// The unit direction in which a walker wants to go, or zero for one who stands.
#[inline(always)]
pub(crate) fn intent(walker: &mut Walker, spot: Spot) -> Vec2 {
    let offset = spot.to(walker.aim);
    let ahead = (offset.length_squared() - walker.clearance * walker.clearance).max(0.0).sqrt();
    if walker.is_closing_in & (ahead < LEVEL) {
        walker.countdown = 0;
    }
    let tangent = offset * ahead - offset.perp() * walker.clearance;
    let squared = tangent.length_squared();
    if walker.pace > 0 && squared > 1e-12 { tangent * (1.0 / squared.sqrt()) } else { Vec2::ZERO }
}

/// Lets those look at their way whose turn it is, and notes whom the engine must attend to after the step.
pub(super) fn look_where_due(stage: &Stage, batch: &mut Batch, walkers: &mut [Walker]) {
    for (walker, rank) in walkers.iter_mut().zip(batch.first..) {
        if walker.countdown == 0 {
            look_up(stage, rank, walker);
            if is_alarm_due(walker, stage.step) {
                batch.alarms.push(rank as u32);
            }
        }
        walker.countdown -= 1;
        if walker.is_near_goal {
            batch.near_goal.push(rank as u32);
        }
    }
}

/// Whether a walker's alarm rings at the end of this step. If it is later, they will look again by then.
#[inline(always)]
fn is_alarm_due(walker: &mut Walker, step: u64) -> bool {
    let wait = u64::from(walker.alarm).saturating_sub(step + 1);
    if wait > 0 {
        walker.countdown = wait.min(u64::from(walker.countdown)) as u8;
    }
    wait == 0 && std::mem::take(&mut walker.alarm) != 0
}

/// Settles what a walker heads for and how fast, and when they look again.
#[inline(never)]
fn look_up(stage: &Stage, rank: usize, walker: &mut Walker) {
    let (spot, was_still) = (stage.bodies.spot(rank), std::mem::take(&mut walker.pace) == 0);
    (walker.countdown, walker.is_near_goal, walker.is_closing_in) = (LOOK_USUAL as u8, false, false);
    let pace_of = |speed: f32, free_speed: f32| (speed / free_speed * f32::from(FULL_PACE)) as u8;
    if let Some(away) = stage.walls(rank).way_out(spot) {
        (walker.aim, walker.clearance, walker.countdown) = (spot.moved(away * 0.5), 0.0, 1);
        // Whoever stands in their way has to make room.
        (walker.pace, walker.impatience) = (pace_of(0.9 * EASING_SPEED, walker.free_speed), SECONDS_TO_PRESS);
        return;
    }
    match walker.gait {
        Gait::Standing => {}
        Gait::Routed | Gait::Stranded => {
            find_way(stage, rank, walker);
            if walker.gait == Gait::Stranded && walker.alarm == 0 {
                walker.alarm = (stage.step + STEPS_TO_GIVE_UP) as u32;
            }
        }
        Gait::Approaching | Gait::Strolling => {
            let distance = spot.to(walker.aim).length();
            let top_speed =
                walker.free_speed * if walker.gait == Gait::Strolling { STROLLING_PACE } else { 1.0 };
            if distance > if was_still { DISPLACED } else { ARRIVED } {
                walker.pace = pace_of(top_speed.min(distance / BRAKING_TIME), walker.free_speed);
            }
            walker.countdown = if walker.pace > 0 { 2 } else { LOOK_NEAR as u8 };
        }
    }
}

/// Finds the way afresh from where a walker stands.
fn find_way(stage: &Stage, rank: usize, walker: &mut Walker) {
    let (spot, radius, speed) =
        (stage.bodies.spot(rank), stage.bodies.radius(rank), stage.bodies.velocity(rank).length());
    let is_first_look = walker.aim == Spot::default();
    walker.gait = Gait::Stranded;
    let Some(map) = stage.routes.map(walker.plan, stage.bodies.layer[rank]) else { return };
    let position = spot.point() + off_the_sill(stage, rank);
    let Some(triangle) = map.mesh().locate_from(walker.triangle, position) else { return };
    walker.triangle = triangle;
    let Some(way) = map.way(triangle, position) else {
        walker.is_near_goal = map.goal_at(triangle).is_some();
        return;
    };
    if is_first_look {
        let heading = way.legs().next().map_or(Point::X, |leg| leg.line.span().normalize_or(Point::X));
        walker.side = map
            .side_of_passage(triangle, position, heading, FILLED_PASSAGE)
            .map_or(walker.side, |side| (side * 255.0) as u8);
    }
    let side = f32::from(walker.side) / 255.0;
    let bearing = way.bearing(&Berth {
        radius: f64::from(radius),
        side: f64::from(side.lerp(RIGHT_HAND_LANE.lerp(1.0, side), walker.counterflow)),
        spread: f64::from(SPREAD * walker.company),
        previous: Bearing { point: walker.aim.point(), clearance: f64::from(walker.clearance) },
    });
    (walker.gait, walker.pace) = (Gait::Routed, FULL_PACE);
    (walker.aim, walker.clearance) = (Spot::nearest(bearing.point), bearing.clearance as f32);

    let ahead = (spot.to(walker.aim).length_squared() - walker.clearance * walker.clearance).max(0.0).sqrt();
    walker.is_closing_in = ahead > LEVEL + walker.clearance.abs();
    // On an arc, the wider it is the longer it can be followed without a look.
    let (to_go, stride) = (ahead + 0.4 * walker.clearance.abs(), (speed + 0.3) * STEP);
    let usual = if walker.is_closing_in { 2.0 * to_go / stride + LOOK_NEAR } else { to_go / stride };
    let to_goal = way.length() as f32 / (STEP * walker.free_speed.max(1.0));
    let wanted =
        usual.min(LOOK_USUAL).max((to_go / stride / 4.0).min(LOOK_FAR)).min(to_goal - 4.0).max(LOOK_NEAR);
    // Someone who walks in has yet to notice their company.
    walker.countdown = if walker.is_under_way {
        LOOK_NEAR as u8
    } else {
        in_step_with_neighbours(wanted, stage.step, spot, walker)
    };
    let steps = f32::from(walker.countdown);
    walker.is_near_goal = way.length() as f32 <= radius + (steps + 1.0) * STEP * walker.free_speed.max(1.0);
}

/// What takes someone who is just crossing a join to where their layer's map knows a way.
fn off_the_sill(stage: &Stage, rank: usize) -> Point {
    let spot = stage.bodies.spot(rank);
    let mut openings = stage.walls(rank).openings(spot).iter();
    openings.find(|opening| f64::from(opening.distance(spot)) < PAST_THE_SILL).map_or(
        Point::ZERO,
        |opening| {
            let depth = opening.face.bearings(opening.face.from.to(spot)).y;
            opening.face.direction.perp().as_dvec2() * (PAST_THE_SILL - f64::from(depth))
        },
    )
}

/// About `wanted` steps, but such that people near each other on the same plan look in the same step. They read the
/// same part of the map, which then comes from memory only once.
fn in_step_with_neighbours(wanted: f32, step: u64, spot: Spot, walker: &Walker) -> u8 {
    /// Bands of 32 m take turns, so that the work is spread over the steps.
    const BAND_SHIFT: u32 = 20;
    let period = 1_u32 << ((wanted * 1.3) as u32).ilog2();
    let phase = (step as u32)
        .wrapping_add(((spot.y >> BAND_SHIFT) as u32).wrapping_mul(5))
        .wrapping_add(3 * walker.plan.index() as u32);
    let wait = period - phase % period;
    (if wait <= period / 4 { wait + period } else { wait }) as u8
}
