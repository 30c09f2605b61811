//! Links the layers' triangles across the joins, and numbers vertices and islands.

use crowdsmith_geometry::noding::LatticePoint;
use crowdsmith_geometry::{Bounds, Edge, Join};
use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};
use rustc_hash::FxHashMap;

use super::outlines::in_metres;
use super::triangulate::LooseFace;
use super::{Face, FaceTree, Surface};

const UNNUMBERED: u32 = u32::MAX;

pub(super) fn stitch(sheets: &[Vec<LooseFace>], joins: &[Join]) -> Surface {
    let mut surface = Surface::default();
    for (sheet, layer) in sheets.iter().zip(0..) {
        let first = surface.faces.len() as u32;
        surface.trees.push(index(sheet, first));
        surface.faces.extend(sheet.iter().map(|loose| Face {
            vertices: [UNNUMBERED; 3],
            twins: loose.twins.map(|twin| twin.map(|twin| Edge::all(first + twin.triangle())[twin.side()])),
            crossings: [None; 3],
            layer,
            kind: loose.kind,
            island: UNNUMBERED,
        }));
    }
    let loose: Vec<&LooseFace> = sheets.iter().flatten().collect();
    surface.link_joins(&loose, joins);
    surface.number_vertices(&loose);
    surface.number_islands();
    surface
}

fn index(sheet: &[LooseFace], first: u32) -> FaceTree {
    let entry = |(face, triangle): (&LooseFace, u32)| {
        let bounds = Bounds::around(face.corners.map(in_metres));
        GeomWithData::new(Rectangle::from_corners(bounds.min.into(), bounds.max.into()), triangle)
    };
    RTree::bulk_load(sheet.iter().zip(first..).map(entry).collect())
}

fn start(loose: &[&LooseFace], edge: Edge) -> LatticePoint {
    loose[edge.triangle() as usize].corners[edge.side()]
}

impl Surface {
    fn link_joins(&mut self, loose: &[&LooseFace], joins: &[Join]) {
        let mut waiting = FxHashMap::default();
        for edge in self.walls().collect::<Vec<_>>() {
            let Some(join) = loose[edge.triangle() as usize].joins[edge.side()] else { continue };
            let direction = u32::from(self.layer(edge.triangle()) != joins[join as usize].layers[0]);
            let (from, to) = (start(loose, edge), start(loose, edge.next()));
            let Some(twin) = waiting.remove(&(join, 1 - direction, to, from)) else {
                waiting.insert((join, direction, from, to), edge);
                continue;
            };
            for (edge, twin, direction) in [(edge, twin, direction), (twin, edge, 1 - direction)] {
                let face = &mut self.faces[edge.triangle() as usize];
                face.twins[edge.side()] = Some(twin);
                face.crossings[edge.side()] = Some(2 * join + direction);
            }
        }
    }

    /// Walls come first, so that every fan that is not a full circle starts at one.
    fn number_vertices(&mut self, loose: &[&LooseFace]) {
        let walls: Vec<Edge> = self.walls().collect();
        let mut fan = Vec::new();
        for first in walls.into_iter().chain((0..self.faces.len() as u32).flat_map(Edge::all)) {
            if self.vertex(first) == UNNUMBERED {
                let vertex = self.points.len() as u32;
                self.points.push(in_metres(start(loose, first)));
                self.first_edges.push(first);
                fan.extend(self.fan(vertex));
                fan.drain(..)
                    .for_each(|edge| self.faces[edge.triangle() as usize].vertices[edge.side()] = vertex);
            }
        }
    }

    fn number_islands(&mut self) {
        let (mut island, mut open) = (0, Vec::new());
        for seed in 0..self.faces.len() as u32 {
            if self.island(seed) != UNNUMBERED {
                continue;
            }
            open.push(seed);
            while let Some(triangle) = open.pop() {
                let face = &mut self.faces[triangle as usize];
                if face.island == UNNUMBERED {
                    face.island = island;
                    open.extend(face.twins.iter().flatten().map(|twin| twin.triangle()));
                }
            }
            island += 1;
        }
    }
}
