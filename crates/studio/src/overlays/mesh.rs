//! The edges of the triangles over which routes are found.

use super::rounded;
use crate::protocol::Drawing;
use crate::viewer::Sight;

pub fn draw(sight: &Sight) -> Drawing {
    let edges = sight.simulation.mesh_edges(sight.floor).into_iter();
    let seen = edges.filter(|edge| edge.bounds().intersects(&sight.bounds));
    Drawing::Lines { lines: seen.map(|edge| vec![rounded(edge.from), rounded(edge.to)]).collect() }
}
