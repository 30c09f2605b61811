//! A surface with one set of weights, in the flat tables that the planners read.
//!
//! Half-edge `3 * face + side` has its face on the left. Impassable faces are cut off like obstacles. The two
//! sides of a join have vertices of their own, so the only way over one is by a half-edge that can be shut.

use std::ops::Range;
use std::sync::Arc;

use crowdsmith_geometry::{Bounds, Edge, Point, Segment, Spot};

use super::Trip;
use crate::Surface;
use crate::query::weight;

pub(super) const NONE: u32 = u32::MAX;

/// Things this close, in metres, touch: a few times the rounding of the mesh.
pub(super) const TOUCH: f64 = 1e-5;

#[inline]
pub(super) fn face_of(edge: u32) -> u32 {
    edge / 3
}

#[inline]
pub(super) fn edges_of(face: u32) -> Range<u32> {
    3 * face..3 * face + 3
}

#[inline]
pub(super) fn next(edge: u32) -> u32 {
    if edge % 3 == 2 { edge - 2 } else { edge + 1 }
}

#[inline]
pub(super) fn previous(edge: u32) -> u32 {
    if edge.is_multiple_of(3) { edge + 2 } else { edge - 1 }
}

fn in_surface(edge: u32) -> Edge {
    Edge::all(face_of(edge))[edge as usize % 3]
}

/// A surface, and for each of its joins the number by which queries know it.
#[derive(Debug)]
pub(super) struct Base {
    pub surface: Arc<Surface>,
    pub join_numbers: Vec<u32>,
}

impl Base {
    pub fn layer_bounds(&self) -> impl Iterator<Item = Bounds> + '_ {
        let layers = self.surface.layers().polygons.iter();
        layers.map(|polygons| Bounds::around(polygons.iter().flat_map(|polygon| polygon.points())))
    }
}

#[derive(Debug)]
pub(super) struct Ground {
    base: Arc<Base>,
    weights: Vec<f64>,
    least_weight: f64,
    inner_twins: Vec<u32>,
    origins: Vec<u32>,
    vertices: Vec<Point>,
    /// The half-edge at which each vertex's fan starts.
    first_spokes: Vec<u32>,
}

impl Ground {
    pub fn new(base: Arc<Base>, by_kind: &[f64]) -> Self {
        let surface = Arc::clone(&base.surface);
        let faces = 0..surface.triangle_count() as u32;
        let weights: Vec<f64> = faces.map(|face| weight(by_kind, surface.kind(face))).collect();
        let mut ground = Self {
            base,
            least_weight: weights.iter().copied().fold(f64::INFINITY, f64::min),
            inner_twins: Vec::new(),
            origins: vec![NONE; 3 * weights.len()],
            vertices: Vec::new(),
            first_spokes: Vec::new(),
            weights,
        };
        let inner_twin = |edge| ground.twin(edge).filter(|_| surface.join(in_surface(edge)).is_none());
        ground.inner_twins = ground.edges().map(|edge| inner_twin(edge).unwrap_or(NONE)).collect();
        ground.number_vertices();
        ground
    }

    /// Open fans come first, so that each is entered at its first half-edge.
    fn number_vertices(&mut self) {
        let rim: Vec<u32> = self.edges().filter(|&edge| self.inner_twin(edge).is_none()).collect();
        let mut origins = std::mem::take(&mut self.origins);
        for edge in rim.into_iter().chain(0..origins.len() as u32) {
            if origins[edge as usize] == NONE {
                let vertex = self.vertices.len() as u32;
                self.vertices.push(self.surface().start(in_surface(edge)));
                self.first_spokes.push(edge);
                self.fan(vertex).for_each(|spoke| origins[spoke as usize] = vertex);
            }
        }
        self.origins = origins;
    }

    pub fn surface(&self) -> &Surface {
        &self.base.surface
    }

    pub fn face_count(&self) -> u32 {
        self.weights.len() as u32
    }

    pub fn edges(&self) -> Range<u32> {
        0..3 * self.face_count()
    }

    #[inline]
    pub fn vertices(&self) -> &[Point] {
        &self.vertices
    }

    #[inline]
    pub fn weight(&self, face: u32) -> f64 {
        self.weights[face as usize]
    }

    #[inline]
    pub fn least_weight(&self) -> f64 {
        self.least_weight
    }

    pub fn layer(&self, face: u32) -> u32 {
        self.surface().layer(face)
    }

    pub fn corners(&self, face: u32) -> [Point; 3] {
        self.surface().corners(face)
    }

    #[inline]
    pub fn origin(&self, edge: u32) -> u32 {
        self.origins[edge as usize]
    }

    #[inline]
    pub fn segment(&self, edge: u32) -> Segment {
        Segment::new(
            self.vertices[self.origin(edge) as usize],
            self.vertices[self.origin(next(edge)) as usize],
        )
    }

    /// The other half of an edge, on this layer or over a join.
    pub fn twin(&self, edge: u32) -> Option<u32> {
        let twin = self.surface().twin(in_surface(edge))?;
        (self.weight(face_of(edge)).is_finite() && self.weight(twin.triangle()).is_finite())
            .then_some(twin.index() as u32)
    }

    /// The other half of an edge, unless it is a wall or a join.
    #[inline]
    pub fn inner_twin(&self, edge: u32) -> Option<u32> {
        Some(self.inner_twins[edge as usize]).filter(|&twin| twin != NONE)
    }

    /// The half that stands for both.
    #[inline]
    pub fn leading(&self, edge: u32) -> u32 {
        edge.min(self.inner_twins[edge as usize])
    }

    /// Whether leaving by the half-edge crosses no shut join.
    pub fn may_cross(&self, edge: u32, trip: &Trip) -> bool {
        self.surface().join(in_surface(edge)).is_none_or(|(join, direction)| {
            trip.shut.get(self.base.join_numbers[join] as usize).is_none_or(|ways| !ways[direction])
        })
    }

    /// The half-edges that start at a vertex, anticlockwise.
    #[inline]
    pub fn fan(&self, vertex: u32) -> impl Iterator<Item = u32> + '_ {
        let first = self.first_spokes[vertex as usize];
        std::iter::successors(Some(first), move |&spoke| {
            self.inner_twin(previous(spoke)).filter(|&next| next != first)
        })
    }

    /// Whether faces lie all round the vertex.
    pub fn is_inner(&self, vertex: u32) -> bool {
        self.inner_twin(self.first_spokes[vertex as usize]).is_some()
    }

    pub fn layer_bounds(&self) -> impl Iterator<Item = Bounds> + '_ {
        self.base.layer_bounds()
    }

    /// The passable faces of a layer whose bounds meet `bounds`.
    pub fn faces_within(&self, layer: u32, bounds: Bounds) -> Vec<u32> {
        self.surface().triangles_near(layer, bounds).filter(|&face| self.weight(face).is_finite()).collect()
    }

    /// The passable faces that hold or touch a spot.
    pub fn faces_at(&self, spot: Spot) -> Vec<u32> {
        let mut faces = self.faces_within(spot.layer, Bounds::around([spot.point]).grown(TOUCH));
        faces.retain(|&face| self.nearest_in(face, spot.point).distance(spot.point) <= TOUCH);
        faces
    }

    pub fn nearest_in(&self, face: u32, point: Point) -> Point {
        let sides = || edges_of(face).map(|edge| self.segment(edge));
        if sides().all(|side| side.side(point) >= 0.0) {
            return point;
        }
        let nearer = |one: &Point, other: &Point| {
            one.distance_squared(point).total_cmp(&other.distance_squared(point))
        };
        sides().map(|side| side.nearest(point)).min_by(nearer).unwrap_or(point)
    }
}
