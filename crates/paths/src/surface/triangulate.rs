//! The constrained Delaunay triangulation of one layer.

use crowdsmith_geometry::Edge;
use crowdsmith_geometry::noding::{LatticePoint, Piece};
use spade::handles::DirectedEdgeHandle;
use spade::{CdtEdge, ConstrainedDelaunayTriangulation, Point2, Triangulation};

use super::Patch;
use super::outlines::Owner;

type Cdt = ConstrainedDelaunayTriangulation<Point2<f64>>;
type Side<'a> = DirectedEdgeHandle<'a, Point2<f64>, (), CdtEdge<()>, ()>;

/// A triangle of a layer that is not yet stitched to the others.
pub(super) struct LooseFace {
    pub corners: [LatticePoint; 3],
    /// Numbered within the layer.
    pub twins: [Option<Edge>; 3],
    pub joins: [Option<u32>; 3],
    pub kind: u32,
}

/// The triangles on the ground that the sorted pieces outline.
pub(super) fn sheet(pieces: &[Piece], patches: &[Patch]) -> Vec<LooseFace> {
    let cdt = triangulate(pieces);
    let kinds = flood(&cdt, pieces, patches);
    let faces = || cdt.inner_faces().filter_map(|face| Some((face.adjacent_edges(), kinds[face.index()]?)));
    let mut edges = vec![None; cdt.num_directed_edges()];
    for ((sides, _), index) in faces().zip(0..) {
        for (side, edge) in sides.iter().zip(Edge::all(index)) {
            edges[side.index()] = Some(edge);
        }
    }
    let join = |owner| if let Owner::Join(index) = owner { Some(index) } else { None };
    let loosen = |(sides, kind): ([Side; 3], u32)| LooseFace {
        corners: sides.map(start),
        // Ground on both sides of its own outline is a wall that rounding has left without width.
        twins: sides.map(|side| {
            edges[side.rev().index()].filter(|_| owners(side, pieces).all(|owner| owner != Owner::Ground))
        }),
        joins: sides.map(|side| owners(side, pieces).find_map(join)),
        kind,
    };
    faces().map(loosen).collect()
}

fn triangulate(pieces: &[Piece]) -> Cdt {
    let mut points: Vec<LatticePoint> = pieces.iter().flat_map(|piece| piece.ends).collect();
    points.sort_unstable();
    points.dedup();
    let index = |end: LatticePoint| points.partition_point(|point| *point < end);
    let mut constraints: Vec<[usize; 2]> = pieces.iter().map(|piece| piece.ends.map(index)).collect();
    constraints.dedup();
    let vertices = points.iter().map(|point| Point2::new(point[0] as f64, point[1] as f64)).collect();
    // Loading fails only for numbers that are not finite or are tiny, and these are integers.
    Cdt::try_bulk_load_cdt(vertices, constraints, |_| {}).unwrap_or_default()
}

/// The kind of each face that is on the ground. Crossing an outline switches its owner on or off.
fn flood(cdt: &Cdt, pieces: &[Piece], patches: &[Patch]) -> Vec<Option<u32>> {
    let mut kinds = vec![None; cdt.num_all_faces()];
    let mut is_seen = vec![false; cdt.num_all_faces()];
    let mut open: Vec<(Side, Vec<Owner>)> = cdt.convex_hull().map(|side| (side.rev(), Vec::new())).collect();
    while let Some((entry, mut cover)) = open.pop() {
        let Some(face) = entry.face().as_inner().filter(|face| !is_seen[face.index()]) else { continue };
        is_seen[face.index()] = true;
        for owner in owners(entry, pieces).filter(|owner| !matches!(owner, Owner::Join(_))) {
            match cover.binary_search(&owner) {
                Ok(place) => _ = cover.remove(place),
                Err(place) => cover.insert(place, owner),
            }
        }
        kinds[face.index()] = match cover[..] {
            [Owner::Ground, .., Owner::Patch(last)] => Some(patches[last as usize].kind),
            [Owner::Ground] => Some(0),
            _ => None,
        };
        open.push((entry.next().rev(), cover.clone()));
        open.push((entry.prev().rev(), cover));
    }
    kinds
}

fn start(side: Side) -> LatticePoint {
    let position = side.from().position();
    [position.x as i64, position.y as i64]
}

fn owners<'a>(side: Side, pieces: &'a [Piece]) -> impl Iterator<Item = Owner> + use<'a> {
    let wanted = Piece::new([start(side), start(side.rev())], 0);
    let first = match side.is_constraint_edge() {
        true => pieces.partition_point(|piece| *piece < wanted),
        false => pieces.len(),
    };
    pieces[first..].iter().take_while(move |piece| piece.ends == wanted.ends).map(Owner::of)
}
