//! Straight lines through the world.

use crowdsmith_geometry::{Edge, Segment};

use super::World;

/// A line may end this many metres inside a wall and still count as clear, since barriers and exits often do.
const INTO_THE_WALL: f64 = 0.05;

impl World {
    /// Whether no wall hides the end of a line from its start. People see over barriers.
    pub fn is_in_sight(&self, floor: u16, guess: u32, line: Segment) -> bool {
        let mesh = self.layers[usize::from(floor)].ground.mesh();
        let Some(triangle) = mesh.locate_from(guess, line.from) else { return false };
        let wall = mesh.crossings(triangle, line).find(|&edge| mesh.twin(edge).is_none());
        wall.is_none_or(|wall| mesh.segment(wall).distance(line.to) <= INTO_THE_WALL)
    }

    /// Whether neither a wall nor a barrier lies across a line.
    pub fn is_walkable(&self, floor: u16, line: Segment) -> bool {
        let mesh = self.layers[usize::from(floor)].ground.mesh();
        let is_open = |edge: Edge| {
            mesh.twin(edge).is_some_and(|twin| self.barrier_over(mesh.cover(twin.triangle())).is_none())
        };
        mesh.locate(line.from).is_some_and(|triangle| mesh.crossings(triangle, line).all(is_open))
    }

    /// A barrier among these features that is really shut.
    pub fn barrier_over(&self, features: &[crowdsmith_navigation::Feature]) -> Option<&super::Closure> {
        let mut closures = features.iter().filter_map(|feature| self.closures.get(&feature.area()?));
        closures.find(|closure| closure.is_shut && matches!(closure.role, super::Role::Barrier(_)))
    }
}
