//! Tries sixteen headings at once, one in each vector lane, and takes the one with the most progress.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i32x16};
use glam::Vec2;

use super::cones::Cones;
use super::model::Model;
use crate::units::Spot;
use crate::walls::Face;

/// Anticlockwise from the route. Where scores tie, the later one is taken.
const DEGREES: [f32; 16] =
    [-95.0, 75.0, -75.0, 56.0, -56.0, 42.0, -42.0, 30.0, -30.0, 20.0, -20.0, 12.0, -12.0, 5.0, -5.0, 0.0];

/// Lets a body that touches a wall still slide along it, in metres.
const WALL_SLACK: f32 = 0.01;

/// The headings in the frame of the route.
#[derive(Clone, Debug)]
pub(super) struct Headings {
    angle: [f32; 16],
    forward: [f32; 16],
    left: [f32; 16],
    /// The share of the free speed at which one walks that way.
    pace: [f32; 16],
}

/// How one person weighs headings in this step.
#[derive(Clone, Copy, Debug)]
pub(super) struct Leaning {
    pub least_speed: f32,
    pub straightness: f32,
    pub keep_right: f32,
    /// The last heading in the frame of the route, times what keeping it is worth.
    pub persistence: Vec2,
}

impl Headings {
    pub fn new(model: &Model) -> Self {
        let angle = DEGREES.map(f32::to_radians);
        let forward = angle.map(libm::cosf);
        Self {
            angle,
            forward,
            left: angle.map(libm::sinf),
            pace: forward.map(|forward| 1.0 - model.sidestep * (1.0 - forward)),
        }
    }

    #[inline(always)]
    fn directions<S: Simd>(&self, simd: S) -> (f32x16<S>, f32x16<S>) {
        (f32x16::from_slice(simd, &self.forward), f32x16::from_slice(simd, &self.left))
    }

    /// The speed along each heading for someone who would walk at `speed` but for the cones.
    #[inline(always)]
    pub fn speeds<S: Simd>(&self, simd: S, speed: f32, cones: &Cones, own: Range<usize>) -> f32x16<S> {
        let (forward, left) = self.directions(simd);
        let mut speeds = f32x16::from_slice(simd, &self.pace) * speed;
        for index in own {
            let depth = forward * cones.axis_x[index] + left * cones.axis_y[index] - cones.threshold[index];
            let cap = f32x16::splat(simd, cones.edge[index]) - depth * cones.drop[index];
            speeds = depth.simd_gt(0.0).select(speeds.min(cap), speeds);
        }
        speeds
    }

    /// How far a body can go along each heading before it touches a wall.
    #[inline(always)]
    pub fn free_run<S: Simd>(&self, simd: S, face: &Face, spot: Spot, radius: f32, route: Vec2) -> f32x16<S> {
        let (forward, left) = self.directions(simd);
        let (place, route) = (face.bearings(face.from.to(spot)), face.bearings(route));
        let (along, out) = (forward * route.x - left * route.y, forward * route.y + left * route.x);
        let clear = f32x16::splat(simd, 1e3);

        let run = f32x16::splat(simd, (place.y - radius).max(0.0) + WALL_SLACK) / (-out).max(1e-6);
        let reached = along * run + place.x;
        let to_side = (reached.simd_ge(0.0) & reached.simd_le(face.length)).select(run, clear);

        let end = Vec2::new(if 2.0 * place.x < face.length { 0.0 } else { face.length }, 0.0) - place;
        let (ahead, aside) = (along * end.x + out * end.y, along * end.y - out * end.x);
        let inside = -(aside * aside) + (radius * radius).min(end.length_squared());
        let run = (ahead - inside.max(0.0).sqrt()).max(0.0) + WALL_SLACK;
        (inside.simd_gt(0.0) & ahead.simd_gt(0.0)).select(run.min(to_side), to_side)
    }

    /// The best heading, in the frame of the route, and the speed along it.
    #[inline(always)]
    pub fn best<S: Simd>(&self, simd: S, speeds: f32x16<S>, leaning: Leaning) -> (Vec2, f32) {
        let (forward, left) = self.directions(simd);
        let (angle, speeds) = (f32x16::from_slice(simd, &self.angle), speeds.max(leaning.least_speed));
        let score = (speeds + leaning.persistence.x) * forward + left * leaning.persistence.y
            - angle * (angle * leaning.straightness + leaning.keep_right);
        // Positive numbers order as their bits do, so the lane can ride in the lowest four.
        let numbers = i32x16::from_slice(simd, &[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]);
        let lane = (((score + 4.0).bitcast::<i32x16<S>>() & !15) | numbers).reduce_max() as usize % 16;
        (Vec2::new(self.forward[lane], self.left[lane]), speeds[lane])
    }
}
