//! One triangle mesh of all layers, stitched together at the joins.

mod clearance;
mod outlines;
mod stitch;
mod triangulate;
mod walk;

use std::sync::Arc;

use crowdsmith_geometry::{Bounds, Edge, Layers, Point, Polygon, Segment, Spot};
use rayon::prelude::*;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use crate::Shut;
pub use walk::{Stretch, Walk};

/// How far off a line or a triangle a point may be and still count as on it: the mesh's own rounding.
pub(crate) const SLACK: f64 = 2e-6;

/// Ground of one kind on one layer.
#[derive(Clone, Debug, PartialEq)]
pub struct Patch {
    /// The layer that it lies on.
    pub layer: u32,
    /// Its index in a list of weights. Plain ground is 0.
    pub kind: u32,
    /// Clean polygons, which may reach beyond the ground.
    pub polygons: Arc<[Polygon]>,
}

#[derive(Clone, Copy, Debug)]
struct Face {
    vertices: [u32; 3],
    twins: [Option<Edge>; 3],
    /// For a side on a join, twice the join's number plus the direction in which one leaves by that side.
    crossings: [Option<u32>; 3],
    layer: u32,
    kind: u32,
    island: u32,
}

type FaceTree = RTree<GeomWithData<Rectangle<[f64; 2]>, u32>>;

/// The constrained Delaunay triangles of all walkable ground. Coordinates are kept to a micrometre.
///
/// Where walls merely touch, each side has a vertex of its own, so nothing leads through the point.
#[derive(Debug, Default)]
pub struct Surface {
    faces: Vec<Face>,
    points: Vec<Point>,
    /// For each vertex, the edge at which its fan starts.
    first_edges: Vec<Edge>,
    trees: Vec<FaceTree>,
    layers: Layers,
    patches: Vec<Patch>,
}

impl Surface {
    /// Triangulates the layers. Where patches overlap, the later one wins.
    pub fn new(layers: &Layers, patches: &[Patch]) -> Self {
        let outlines = outlines::of_layers(layers, patches);
        let sheets: Vec<_> = outlines.par_iter().map(|pieces| triangulate::sheet(pieces, patches)).collect();
        Self { layers: layers.clone(), patches: patches.to_vec(), ..stitch::stitch(&sheets, &layers.joins) }
    }

    /// The layers that it was made of.
    pub fn layers(&self) -> &Layers {
        &self.layers
    }

    /// The patches that it was made with.
    pub fn patches(&self) -> &[Patch] {
        &self.patches
    }

    /// How many triangles there are.
    #[inline]
    pub fn triangle_count(&self) -> usize {
        self.faces.len()
    }

    /// How many vertices there are.
    #[inline]
    pub fn vertex_count(&self) -> usize {
        self.points.len()
    }

    /// How many layers there are.
    pub fn layer_count(&self) -> usize {
        self.trees.len()
    }

    /// The smallest upright rectangle that holds all layers.
    pub fn bounds(&self) -> Bounds {
        Bounds::around(self.points.iter().copied())
    }

    /// Where a vertex is.
    #[inline]
    pub fn point(&self, vertex: u32) -> Point {
        self.points[vertex as usize]
    }

    /// The vertex at which the edge starts.
    #[inline]
    pub fn vertex(&self, edge: Edge) -> u32 {
        self.face(edge.triangle()).vertices[edge.side()]
    }

    /// The point at which the edge starts.
    #[inline]
    pub fn start(&self, edge: Edge) -> Point {
        self.point(self.vertex(edge))
    }

    /// The edge as a segment, with its triangle on the left.
    #[inline]
    pub fn segment(&self, edge: Edge) -> Segment {
        Segment::new(self.start(edge), self.start(edge.next()))
    }

    /// A triangle's corners, anticlockwise.
    #[inline]
    pub fn corners(&self, triangle: u32) -> [Point; 3] {
        self.face(triangle).vertices.map(|vertex| self.point(vertex))
    }

    /// The same edge as a side of the neighbouring triangle, or `None` at a wall.
    #[inline]
    pub fn twin(&self, edge: Edge) -> Option<Edge> {
        self.face(edge.triangle()).twins[edge.side()]
    }

    /// The join that the edge lies on, and the direction in which leaving by the edge crosses it: 0 is from
    /// the join's first layer to its second.
    #[inline]
    pub fn join(&self, edge: Edge) -> Option<(usize, usize)> {
        let crossing = self.face(edge.triangle()).crossings[edge.side()]? as usize;
        Some((crossing / 2, crossing % 2))
    }

    /// The edge's twin, unless leaving by the edge would cross a join that is shut that way.
    #[inline]
    pub fn passage(&self, edge: Edge, shut: &Shut) -> Option<Edge> {
        let is_shut = |(join, direction): (usize, usize)| shut.get(join).is_some_and(|ways| ways[direction]);
        self.twin(edge).filter(|_| !self.join(edge).is_some_and(is_shut))
    }

    /// The layer that a triangle lies on.
    #[inline]
    pub fn layer(&self, triangle: u32) -> u32 {
        self.face(triangle).layer
    }

    /// The kind of ground in a triangle.
    #[inline]
    pub fn kind(&self, triangle: u32) -> u32 {
        self.face(triangle).kind
    }

    /// A number that two triangles share if and only if a point can walk between them with all joins open.
    #[inline]
    pub fn island(&self, triangle: u32) -> u32 {
        self.face(triangle).island
    }

    /// The edges that start at a vertex, anticlockwise. If the vertex is on a wall, the first is that wall.
    pub fn fan(&self, vertex: u32) -> impl Iterator<Item = Edge> + '_ {
        let first = self.first_edges[vertex as usize];
        std::iter::successors(Some(first), move |edge| {
            self.twin(edge.previous()).filter(|&next| next != first)
        })
    }

    /// Whether a wall ends at the vertex.
    #[inline]
    pub fn is_on_wall(&self, vertex: u32) -> bool {
        self.twin(self.first_edges[vertex as usize]).is_none()
    }

    /// The edges that have no twin.
    pub fn walls(&self) -> impl Iterator<Item = Edge> + '_ {
        (0..self.faces.len() as u32).flat_map(Edge::all).filter(|&edge| self.twin(edge).is_none())
    }

    /// The triangles of a layer whose bounds meet `bounds`.
    pub fn triangles_near(&self, layer: u32, bounds: Bounds) -> impl Iterator<Item = u32> + '_ {
        let tree = self.trees.get(layer as usize).filter(|_| bounds.min.cmple(bounds.max).all());
        tree.into_iter().flat_map(move |tree| {
            let envelope = AABB::from_corners(bounds.min.into(), bounds.max.into());
            tree.locate_in_envelope_intersecting(envelope).map(|entry| entry.data)
        })
    }

    /// A triangle that holds the spot, which may be on a wall.
    pub fn locate(&self, spot: Spot) -> Option<u32> {
        let holds = |&triangle: &u32| self.holds(triangle, spot.point);
        self.locate_all(spot).find(holds).or_else(|| self.locate_all(spot).next())
    }

    /// Every triangle of its layer that holds or touches the spot.
    pub fn locate_all(&self, spot: Spot) -> impl Iterator<Item = u32> + '_ {
        let bounds = Bounds { min: spot.point, max: spot.point }.grown(SLACK);
        self.triangles_near(spot.layer, bounds).filter(move |&triangle| self.touches(triangle, spot.point))
    }

    /// The nearest point of the spot's layer and its triangle, if that is `within` so many metres.
    pub fn nearest(&self, spot: Spot, within: f64) -> Option<(u32, Point)> {
        let bounds = Bounds { min: spot.point, max: spot.point }.grown(within);
        let distance = |point: Point| point.distance(spot.point);
        (self.triangles_near(spot.layer, bounds))
            .map(|triangle| (triangle, self.nearest_in(triangle, spot.point)))
            .filter(|&(_, point)| distance(point) <= within)
            .min_by(|one, other| distance(one.1).total_cmp(&distance(other.1)))
    }

    /// Whether the point is in the triangle, or off it by no more than rounding.
    pub fn touches(&self, triangle: u32, point: Point) -> bool {
        self.nearest_in(triangle, point).distance_squared(point) <= SLACK * SLACK
    }

    fn holds(&self, triangle: u32, point: Point) -> bool {
        Edge::all(triangle).iter().all(|&edge| self.segment(edge).side(point) >= 0.0)
    }

    pub(crate) fn nearest_in(&self, triangle: u32, point: Point) -> Point {
        if self.holds(triangle, point) {
            return point;
        }
        let [first, rest @ ..] = Edge::all(triangle).map(|edge| self.segment(edge).nearest(point));
        let nearer = |one: Point, other: Point| {
            if other.distance_squared(point) < one.distance_squared(point) { other } else { one }
        };
        rest.into_iter().fold(first, nearer)
    }

    #[inline]
    fn face(&self, triangle: u32) -> &Face {
        &self.faces[triangle as usize]
    }
}
