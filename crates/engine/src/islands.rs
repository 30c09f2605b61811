//! The parts of a floor's ground between which a body cannot pass.

use crowdsmith_geometry::{Edge, Mesh};
use crowdsmith_navigation::Feature;

#[derive(Debug)]
pub(crate) struct Islands {
    /// The number of each triangle's island.
    numbers: Vec<u32>,
    /// Of each island, in m².
    pub areas: Vec<f64>,
}

impl Islands {
    /// Walls part them, and so do gaps that are too narrow for this radius.
    pub fn new(mesh: &Mesh<Feature>, radius: f64) -> Self {
        const UNSEEN: u32 = u32::MAX;
        let mut islands = Self { numbers: vec![UNSEEN; mesh.triangles().len()], areas: Vec::new() };
        let mut pending = Vec::new();
        for first in 0..mesh.triangles().len() as u32 {
            if islands.numbers[first as usize] != UNSEEN {
                continue;
            }
            let (number, mut area) = (islands.areas.len() as u32, 0.0);
            islands.numbers[first as usize] = number;
            pending.push(first);
            while let Some(triangle) = pending.pop() {
                area += mesh.triangle(triangle).area();
                let open = Edge::all(triangle)
                    .into_iter()
                    .filter(|&edge| narrows(mesh.seams(edge), radius).is_none());
                for next in open.filter_map(|edge| mesh.twin(edge)).map(Edge::triangle) {
                    if islands.numbers[next as usize] == UNSEEN {
                        islands.numbers[next as usize] = number;
                        pending.push(next);
                    }
                }
            }
            islands.areas.push(area);
        }
        islands
    }

    /// The number of a triangle's island.
    pub fn of(&self, triangle: u32) -> usize {
        self.numbers[triangle as usize] as usize
    }
}

/// The width of a gap among these features that is too narrow for the radius.
pub(crate) fn narrows(features: &[Feature], radius: f64) -> Option<f64> {
    features.iter().find_map(|feature| match feature {
        Feature::Gap(gap) if gap.stops(radius) => Some(gap.width()),
        _ => None,
    })
}
