//! How fast people want to go on the ground that they are on: stairs, ramps, belts and slow terrain.

use rayon::prelude::*;

use crate::bodies::Bodies;
use crate::people::{People, Record};
use crate::walker::Walker;
use crate::world::World;

/// The steps between looks at the ground underfoot. It is as often as people choose a velocity.
const PERIOD: u64 = 2;

/// Fewer people than this are not worth another thread.
const LEAST_BATCH: usize = 2048;

impl People {
    /// Gives everyone the free speed for where they are.
    pub fn suit_ground(&mut self, world: &World, step: u64) {
        let has_factors = world.has_speed_factors();
        if !step.is_multiple_of(PERIOD) || (world.connectors.is_empty() && !has_factors) {
            return;
        }
        let (bodies, walkers, records) = self.for_walkers();
        walkers.par_iter_mut().enumerate().with_min_len(LEAST_BATCH).for_each(|(rank, walker)| {
            if has_factors || world.connector(bodies.layer[rank]).is_some() {
                walker.free_speed = free_speed(world, (bodies, rank), walker, &records[walker.slot as usize]);
            }
        });
    }

    /// Puts someone on another layer, where they look for their way afresh.
    pub fn enter_layer(&mut self, rank: usize, layer: u16, world: &World) {
        self.bodies.layer[rank] = layer;
        let speed = free_speed(world, (&self.bodies, rank), &self.walkers[rank], self.record(rank));
        let walker = &mut self.walkers[rank];
        (walker.free_speed, walker.countdown, walker.is_in_the_open) = (speed, 0, false);
    }
}

fn free_speed(world: &World, (bodies, rank): (&Bodies, usize), walker: &Walker, record: &Record) -> f32 {
    let (layer, point) = (bodies.layer[rank], bodies.spot(rank).point());
    match world.connector(layer) {
        Some(connector) => {
            let onward = connector.flight.direction_at(point + world.origin).as_vec2();
            connector.speed(record.speeds, usize::from(onward.dot(bodies.intent(rank)) < 0.0))
        }
        None => {
            record.speeds.level * world.speed_factor(record.profile, layer, walker.triangle, point) as f32
        }
    }
}
