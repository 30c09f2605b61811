//! dodgy_2d through the interface that its README prefers, which leaves the search for neighbours to the caller.
//! It has no navigation and is given no walls, so it suits only open ground.

use std::borrow::Cow;

use dodgy_2d::{Agent, AvoidanceOptions};
use glam::{UVec2, Vec2};
use rayon::prelude::*;

use crate::job::{Job, Rectangle};
use crate::{Peer, STEP};

const MOST_NEIGHBOURS: usize = 10;
/// In metres. At 1 person/m² it holds a dozen people, so a longer one would only slow the search.
const RANGE: f32 = 2.0;
const OPTIONS: AvoidanceOptions =
    AvoidanceOptions { obstacle_margin: 0.0, time_horizon: 2.0, obstacle_time_horizon: 1.0 };

struct Walker {
    id: usize,
    agent: Agent,
    exit: Rectangle,
    cell: usize,
}

impl Walker {
    fn position(&self) -> Vec2 {
        self.agent.position.to_array().into()
    }
}

/// Buffers that a thread keeps from one walker to the next.
#[derive(Default)]
struct Scratch<'a> {
    in_range: Vec<(f32, &'a Agent)>,
    nearest: Vec<Cow<'a, Agent>>,
}

pub struct Dodgy {
    /// In order of cell, so that neighbours are near each other in memory too.
    walkers: Vec<Walker>,
    /// For each cell, how many walkers are in earlier ones.
    before: Vec<usize>,
    /// Columns and rows, of which the outermost stay empty.
    grid: UVec2,
    speed: f32,
}

impl Dodgy {
    pub fn new(job: &Job) -> Self {
        let walkers = job.people.iter().enumerate().map(|(id, &(position, exit))| {
            let agent = Agent {
                position: position.to_array().into(),
                velocity: dodgy_2d::Vec2::ZERO,
                radius: job.radius,
                avoidance_responsibility: 1.0,
            };
            Walker { id, agent, exit: job.exits[exit], cell: 0 }
        });
        let extent = job.mesh.0.iter().copied().fold(Vec2::ZERO, Vec2::max);
        let grid = (extent / RANGE).as_uvec2() + 3;
        Self { walkers: walkers.collect(), before: Vec::new(), grid, speed: job.speed }
    }

    fn sort_by_cell(&mut self) {
        for walker in &mut self.walkers {
            let place = ((walker.position() / RANGE).as_uvec2() + 1).min(self.grid - 2);
            walker.cell = (place.y * self.grid.x + place.x) as usize;
        }
        self.walkers.par_sort_by_key(|walker| walker.cell);
        self.before.clear();
        for (count, walker) in self.walkers.iter().enumerate() {
            self.before.resize(walker.cell + 1, count);
        }
        self.before.resize(self.grid.element_product() as usize + 1, self.walkers.len());
    }

    fn find_neighbours<'a>(&'a self, walker: &Walker, Scratch { in_range, nearest }: &mut Scratch<'a>) {
        let columns = self.grid.x as usize;
        let corner = walker.cell - columns - 1;
        let rows = (0..3).map(|row| corner + row * columns);
        let around = rows.flat_map(|left| &self.walkers[self.before[left]..self.before[left + 3]]);
        in_range.clear();
        around.filter(|other| other.id != walker.id).for_each(|other| {
            let squared = other.position().distance_squared(walker.position());
            in_range.extend((squared < RANGE * RANGE).then_some((squared, &other.agent)));
        });
        // Nearest first, as RVO2 does: its linear program then settles soonest.
        in_range.sort_unstable_by(|one, other| one.0.total_cmp(&other.0));
        nearest.clear();
        nearest.extend(in_range.iter().take(MOST_NEIGHBOURS).map(|&(_, agent)| Cow::Borrowed(agent)));
    }

    fn velocity<'a>(&'a self, walker: &Walker, scratch: &mut Scratch<'a>) -> dodgy_2d::Vec2 {
        self.find_neighbours(walker, scratch);
        let ahead = walker.exit.target_from(walker.position()) - walker.position();
        let preferred = (ahead.normalize_or_zero() * self.speed).to_array().into();
        walker.agent.compute_avoiding_velocity(&scratch.nearest, &[], preferred, self.speed, STEP, &OPTIONS)
    }
}

impl Peer for Dodgy {
    fn step(&mut self) {
        self.sort_by_cell();
        let choose = |scratch: &mut _, walker| self.velocity(walker, scratch);
        let velocities: Vec<_> = self.walkers.par_iter().map_init(Scratch::default, choose).collect();
        for (Walker { agent, .. }, velocity) in self.walkers.iter_mut().zip(velocities) {
            (agent.position, agent.velocity) = (agent.position + STEP * velocity, velocity);
        }
        self.walkers.retain(|walker| !walker.exit.contains(walker.position()));
    }

    fn people(&self) -> impl ExactSizeIterator<Item = (usize, Vec2)> {
        self.walkers.iter().map(|walker| (walker.id, walker.position()))
    }
}
