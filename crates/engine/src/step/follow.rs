//! The follow level: from a route map to the direction a person wants to go.

use crowdsmith_geometry::Point;
use crowdsmith_navigation::{Bearing, Berth};
use glam::{FloatExt, Vec2};

use super::Stage;
use super::model::EASING_SPEED;
use crate::routes::Routes;
use crate::units::{STEP, Spot};
use crate::walker::{FULL_PACE, Gait, Walker};

/// The steps between looks at the map: beside a corner, on an ordinary stretch, and on a long clear one.
const LOOK_NEAR: f32 = 3.0;
const LOOK_USUAL: f32 = 15.0;
const LOOK_FAR: f32 = 30.0;

/// Someone who starts in a passage up to this many metres wide keeps their place across it.
const FILLED_PASSAGE: f64 = 6.0;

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
pub(super) fn intent(walker: &Walker, spot: Spot) -> Vec2 {
    let offset = spot.to(walker.aim);
    let ahead = (offset.length_squared() - walker.clearance * walker.clearance).max(0.0).sqrt();
    let tangent = offset * ahead - offset.perp() * walker.clearance;
    let squared = tangent.length_squared();
    if walker.pace > 0 && squared > 1e-12 { tangent * (1.0 / squared.sqrt()) } else { Vec2::ZERO }
}

/// Whether a walker's alarm rings at the end of this step. If it is later, they will look again by then.
#[inline(always)]
pub(super) fn is_alarm_due(walker: &mut Walker, step: u64) -> bool {
    let wait = u64::from(walker.alarm).saturating_sub(step + 1);
    if wait > 0 {
        walker.countdown = wait.min(u64::from(walker.countdown)) as u8;
    }
    wait == 0 && std::mem::take(&mut walker.alarm) != 0
}

/// Settles what a walker heads for and how fast, and when they look again.
#[inline(never)]
pub(super) fn look_up(stage: &Stage, rank: usize, walker: &mut Walker) {
    let (spot, was_still) = (stage.bodies.spot(rank), std::mem::take(&mut walker.pace) == 0);
    (walker.countdown, walker.is_near_goal) = (LOOK_USUAL as u8, false);
    let pace_of = |speed: f32, free_speed: f32| (speed / free_speed * f32::from(FULL_PACE)) as u8;
    if let Some(away) = stage.walls(rank).way_out(spot) {
        (walker.aim, walker.clearance, walker.countdown) = (spot.moved(away * 0.5), 0.0, 1);
        walker.pace = pace_of(0.9 * EASING_SPEED, walker.free_speed);
        return;
    }
    match walker.gait {
        Gait::Standing => {}
        Gait::Routed | Gait::Stranded => find_way(
            walker,
            spot,
            stage.bodies.radius(rank),
            stage.bodies.velocity(rank).length(),
            stage.routes,
        ),
        Gait::Approaching | Gait::Strolling => {
            let distance = spot.to(walker.aim).length();
            let top_speed =
                walker.free_speed * if walker.gait == Gait::Strolling { STROLLING_PACE } else { 1.0 };
            if distance > if was_still { DISPLACED } else { ARRIVED } {
                walker.pace = pace_of(top_speed.min(distance / BRAKING_TIME), walker.free_speed);
            }
            walker.countdown = if walker.pace > 0 { 1 } else { LOOK_NEAR as u8 };
        }
    }
}

/// Finds the way afresh from where a walker stands.
fn find_way(walker: &mut Walker, spot: Spot, radius: f32, speed: f32, routes: &Routes) {
    let is_first_look = walker.aim == Spot::default();
    walker.gait = Gait::Stranded;
    let Some(map) = routes.map(walker.plan) else { return };
    let position = spot.point();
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
        spread: f64::from(walker.company),
        previous: Bearing { point: walker.aim.point(), clearance: f64::from(walker.clearance) },
    });
    (walker.gait, walker.pace) = (Gait::Routed, FULL_PACE);
    (walker.aim, walker.clearance) = (Spot::nearest(bearing.point), bearing.clearance as f32);

    let ahead = (spot.to(walker.aim).length_squared() - walker.clearance * walker.clearance).max(0.0).sqrt();
    // A wide arc bends slowly, so it can be followed for longer without a look.
    let steps_ahead = (ahead + 0.3 * walker.clearance.abs()) / ((speed + 0.3) * STEP);
    let mut steps = (steps_ahead * 0.75).clamp(LOOK_NEAR, LOOK_USUAL).max((steps_ahead / 6.0).min(LOOK_FAR));
    if is_first_look {
        // Spreads a new crowd's later looks over the steps. Someone who walks in has yet to notice their company.
        steps = if walker.is_under_way { LOOK_NEAR } else { 1.0 + (walker.slot % steps as u32) as f32 };
    }
    walker.countdown = steps as u8;
    walker.is_near_goal = way.length() as f32 <= radius + (steps + 1.0) * STEP * walker.free_speed.max(1.0);
}
