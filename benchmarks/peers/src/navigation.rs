//! landmass as its README uses it, with the options that it derives from the radius. It runs on one thread.

use std::sync::Arc;

use glam::Vec2;
use landmass::{
    Agent, AgentId, Archipelago, ArchipelagoOptions, FromAgentRadius, Island, NavigationMesh, Transform,
    ValidationError, XY,
};

use crate::job::{Job, Rectangle};
use crate::{Peer, STEP};

/// Its docs advise a top speed above the desired one, for getting out of the way.
const HURRY: f32 = 1.5;

struct Walker {
    id: usize,
    agent: AgentId,
    position: Vec2,
    exit: Rectangle,
}

pub struct Landmass {
    archipelago: Archipelago<XY>,
    walkers: Vec<Walker>,
}

impl Landmass {
    pub fn new(job: &Job) -> Result<Self, ValidationError> {
        let (vertices, polygons) = job.mesh.clone();
        let polygon_type_indices = vec![0; polygons.len()];
        let mesh =
            NavigationMesh { vertices, polygons, polygon_type_indices, height_mesh: None }.validate()?;
        let mut archipelago = Archipelago::new(ArchipelagoOptions::from_agent_radius(job.radius));
        archipelago.add_island(Island::new(Transform::default(), Arc::new(mesh)));

        let walkers = job.people.iter().enumerate().map(|(id, &(position, exit))| {
            let exit = job.exits[exit];
            let mut agent = Agent::create(position, Vec2::ZERO, job.radius, job.speed, HURRY * job.speed);
            agent.current_target = Some(exit.target_from(position));
            Walker { id, agent: archipelago.add_agent(agent), position, exit }
        });
        Ok(Self { walkers: walkers.collect(), archipelago })
    }
}

impl Peer for Landmass {
    fn step(&mut self) {
        self.archipelago.update(STEP);
        self.walkers.retain_mut(|walker| {
            let Some(agent) = self.archipelago.get_agent_mut(walker.agent) else { return false };
            agent.velocity = *agent.get_desired_velocity();
            agent.position += STEP * agent.velocity;
            walker.position = agent.position;
            let has_arrived = walker.exit.contains(walker.position);
            if has_arrived {
                self.archipelago.remove_agent(walker.agent);
            }
            !has_arrived
        });
    }

    fn people(&self) -> impl ExactSizeIterator<Item = (usize, Vec2)> {
        self.walkers.iter().map(|walker| (walker.id, walker.position))
    }
}
