//! The constrained Delaunay triangulation of one tile.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;
use spade::handles::{DirectedEdgeHandle, FaceHandle, InnerTag, VertexHandle};
use spade::{CdtEdge, ConstrainedDelaunayTriangulation, Point2, Triangulation};

use super::grid::{Cutting, LatticePoint, to_metres};
use super::noding::{Piece, node};
use super::{Edge, Label, Triangle};
use crate::{Bounds, Point};

type Cdt = ConstrainedDelaunayTriangulation<Point2<f64>>;
type Face<'a> = FaceHandle<'a, InnerTag, Point2<f64>, (), CdtEdge<()>, ()>;
type Side<'a> = DirectedEdgeHandle<'a, Point2<f64>, (), CdtEdge<()>, ()>;

/// The figures that reach a tile, in rising order of label. The ground has no label, so it is first.
pub(super) type Layers<L> = Vec<(Option<L>, Arc<Cutting>)>;

/// The triangles of the ground inside one tile, numbered from zero.
#[derive(Debug)]
pub(super) struct Tile<L> {
    pub layers: Layers<L>,
    pub triangles: Vec<Triangle>,
    /// The label sets that the triangles refer to. The first is empty.
    pub label_sets: Vec<Arc<[L]>>,
    /// The edges on the left, lower, right and upper border, by the coordinate of their lesser end.
    pub borders: [Vec<(i64, Edge)>; 4],
    bounds: Bounds,
    buckets: OnceLock<Vec<Vec<u32>>>,
}

impl<L: Label> Tile<L> {
    pub fn new(layers: Layers<L>, extent: [LatticePoint; 2]) -> Self {
        let mut tile = Self {
            layers,
            triangles: Vec::new(),
            label_sets: vec![Arc::from([])],
            borders: Default::default(),
            bounds: Bounds::around(extent.map(to_metres)),
            buckets: OnceLock::new(),
        };
        if tile.layers.first().is_some_and(|(label, _)| label.is_none()) {
            let numbered = tile.layers.iter().zip(0..);
            let pieces = numbered.flat_map(|((_, cutting), layer)| {
                cutting.pieces.iter().map(move |&ends| Piece::new(ends, layer))
            });
            let pieces = node(pieces.collect(), extent);
            tile.extract(&triangulate(&pieces, extent), &pieces, extent);
        }
        tile
    }

    /// The triangles that may hold the point.
    pub fn candidates(&self, point: Point) -> &[u32] {
        let side = (self.triangles.len() / 2).isqrt().clamp(1, 64);
        let cell = |point: Point| {
            ((point - self.bounds.min) / self.bounds.size() * side as f64)
                .to_array()
                .map(|value| (value as usize).min(side - 1))
        };
        let buckets = self.buckets.get_or_init(|| {
            let mut buckets = vec![Vec::new(); side * side];
            for (triangle, index) in self.triangles.iter().zip(0..) {
                let bounds = Bounds::around(triangle.corners);
                let (low, high) = (cell(bounds.min), cell(bounds.max));
                for row in low[1]..=high[1] {
                    (low[0]..=high[0]).for_each(|column| buckets[row * side + column].push(index));
                }
            }
            buckets
        });
        let [column, row] = cell(point);
        &buckets[row * side + column]
    }

    /// Keeps the faces on the ground, with their neighbours and labels.
    fn extract(&mut self, cdt: &Cdt, pieces: &[Piece], extent: [LatticePoint; 2]) {
        let mut sets = LayerSets::default();
        let covers = self.flood(cdt, pieces, extent[0], &mut sets);
        let on_ground = |face: &Face| sets.members[covers[face.index()] as usize].first() == Some(&0);
        let faces: Vec<Face> = cdt.inner_faces().filter(on_ground).collect();
        let mut edges = vec![Edge::NONE; cdt.num_directed_edges()];
        for (face, index) in faces.iter().zip(0..) {
            for (side, edge) in face.adjacent_edges().iter().zip(Edge::all(index)) {
                edges[side.index()] = edge;
            }
        }
        for face in faces {
            let sides = face.adjacent_edges();
            for side in sides.iter().filter(|side| side.rev().is_outer_edge()) {
                let (from, to) = (lattice_point(side.from()), lattice_point(side.to()));
                let axis = usize::from(from[0] != to[0]);
                let border = axis + 2 * usize::from(from[axis] == extent[1][axis]);
                self.borders[border].push((from[1 - axis].min(to[1 - axis]), edges[side.index()]));
            }
            let seams = sides.map(|side| {
                let mut lines: Vec<u32> =
                    layers_along(side, pieces).filter(|&layer| !self.is_area(layer)).collect();
                lines.dedup();
                sets.intern(lines)
            });
            self.triangles.push(Triangle {
                corners: sides.map(|side| to_metres(lattice_point(side.from()))),
                twins: sides.map(|side| edges[side.rev().index()]),
                seams,
                cover: covers[face.index()],
            });
        }
        self.borders.iter_mut().for_each(|border| border.sort_unstable());
        let labels =
            |members: &Vec<u32>| members.iter().filter_map(|&layer| self.layers[layer as usize].0).collect();
        self.label_sets = sets.members.iter().map(labels).collect();
    }

    /// The set of areas over each face. Crossing an area's outline switches it on or off.
    fn flood(&self, cdt: &Cdt, pieces: &[Piece], corner: LatticePoint, sets: &mut LayerSets) -> Vec<u32> {
        const UNSEEN: u32 = u32::MAX;
        let mut covers = vec![UNSEEN; cdt.num_all_faces()];
        let at_corner = (0..).zip(&self.layers).filter(|(_, (_, cutting))| cutting.holds_corner);
        let at_corner = sets.intern(at_corner.map(|(layer, _)| layer).collect());
        let touches_corner =
            |face: &Face| face.vertices().into_iter().any(|vertex| lattice_point(vertex) == corner);
        let mut open = Vec::from_iter(cdt.inner_faces().find(touches_corner).map(|face| (face, at_corner)));
        while let Some((face, cover)) = open.pop() {
            covers[face.index()] = cover;
            for side in face.adjacent_edges() {
                let Some(next) = side.rev().face().as_inner().filter(|next| covers[next.index()] == UNSEEN)
                else {
                    continue;
                };
                let outlines = layers_along(side, pieces).filter(|&layer| self.is_area(layer));
                open.push((next, outlines.fold(cover, |cover, layer| sets.toggled(cover, layer))));
            }
        }
        covers
    }

    fn is_area(&self, layer: u32) -> bool {
        self.layers[layer as usize].1.is_area
    }
}

fn lattice_point(vertex: VertexHandle<'_, Point2<f64>, (), CdtEdge<()>, ()>) -> LatticePoint {
    [vertex.position().x as i64, vertex.position().y as i64]
}

fn layers_along<'a>(side: Side, pieces: &'a [Piece]) -> impl Iterator<Item = u32> + use<'a> {
    let wanted = Piece::new([lattice_point(side.from()), lattice_point(side.to())], 0);
    let first = if side.is_constraint_edge() {
        pieces.partition_point(|piece| *piece < wanted)
    } else {
        pieces.len()
    };
    pieces[first..].iter().take_while(move |piece| piece.ends == wanted.ends).map(|piece| piece.layer)
}

/// Sorting the points first makes the result depend on the geometry alone, not on the order of edits.
fn triangulate(pieces: &[Piece], [min, max]: [LatticePoint; 2]) -> Cdt {
    let mut points = vec![min, [max[0], min[1]], max, [min[0], max[1]]];
    points.extend(pieces.iter().flat_map(|piece| piece.ends));
    points.sort_unstable();
    points.dedup();
    let index = |end: LatticePoint| points.partition_point(|point| *point < end);
    let mut constraints: Vec<[usize; 2]> = pieces.iter().map(|piece| piece.ends.map(index)).collect();
    constraints.dedup();
    let vertices = points.iter().map(|point| Point2::new(point[0] as f64, point[1] as f64)).collect();
    // Loading fails only for numbers that are not finite or are tiny, and these are integers.
    Cdt::try_bulk_load_cdt(vertices, constraints, |_| {}).unwrap_or_default()
}

/// Sorted sets of layer indices, each kept once. The first is empty.
struct LayerSets {
    members: Vec<Vec<u32>>,
    numbers: FxHashMap<Vec<u32>, u32>,
}

impl Default for LayerSets {
    fn default() -> Self {
        Self { members: vec![Vec::new()], numbers: FxHashMap::default() }
    }
}

impl LayerSets {
    fn intern(&mut self, set: Vec<u32>) -> u32 {
        if set.is_empty() {
            return 0;
        }
        *self.numbers.entry(set).or_insert_with_key(|set| {
            self.members.push(set.clone());
            self.members.len() as u32 - 1
        })
    }

    fn toggled(&mut self, set: u32, layer: u32) -> u32 {
        let mut members = self.members[set as usize].clone();
        match members.binary_search(&layer) {
            Ok(place) => _ = members.remove(place),
            Err(place) => members.insert(place, layer),
        }
        self.intern(members)
    }
}
