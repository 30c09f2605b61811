//! Finding one's way about a mesh.

use super::{Edge, Label, Mesh, Triangle};
use crate::{Point, Segment};

/// A guess further away than this many triangles is no quicker than the tile's index.
const LONGEST_WALK: usize = 12;

/// How far outside a triangle a point may be and still count as in it: the mesh's own rounding.
const SLACK: f64 = 2e-6;

impl<L: Label> Mesh<L> {
    /// The triangle with this number.
    #[inline]
    pub fn triangle(&self, triangle: u32) -> &Triangle {
        &self.triangles[triangle as usize]
    }

    /// The point at which the edge starts.
    #[inline]
    pub fn start(&self, edge: Edge) -> Point {
        self.triangle(edge.triangle()).corners[edge.side()]
    }

    /// The edge as a segment, with its triangle on the left.
    #[inline]
    pub fn segment(&self, edge: Edge) -> Segment {
        Segment::new(self.start(edge), self.start(edge.next()))
    }

    /// The same edge as a side of the neighbouring triangle, or `None` at the ground's outline.
    #[inline]
    pub fn twin(&self, edge: Edge) -> Option<Edge> {
        Some(self.triangle(edge.triangle()).twins[edge.side()]).filter(|&twin| twin != Edge::NONE)
    }

    /// The labels of the areas that cover a triangle.
    #[inline]
    pub fn cover(&self, triangle: u32) -> &[L] {
        &self.label_sets[self.triangle(triangle).cover as usize]
    }

    /// The labels of the seams along an edge.
    #[inline]
    pub fn seams(&self, edge: Edge) -> &[L] {
        &self.label_sets[self.triangle(edge.triangle()).seams[edge.side()] as usize]
    }

    /// The triangle that holds the point.
    pub fn locate(&self, point: Point) -> Option<u32> {
        let tile = self.grid.tile_at(point)?;
        let mut candidates = self.tiles[tile].candidates(point).iter().map(|index| self.starts[tile] + index);
        let sides = |triangle: u32| Edge::all(triangle).map(|edge| self.segment(edge));
        let holds = |&triangle: &u32| sides(triangle).iter().all(|side| side.side(point) >= 0.0);
        let touches = |&triangle: &u32| sides(triangle).iter().any(|side| side.distance(point) <= SLACK);
        candidates.clone().find(holds).or_else(|| candidates.find(touches))
    }

    /// As [`Mesh::locate`], but quicker if `guess` is a triangle nearby. Any number will do as a guess.
    #[inline]
    pub fn locate_from(&self, guess: u32, point: Point) -> Option<u32> {
        let mut current = guess;
        for _ in 0..LONGEST_WALK {
            let Some(triangle) = self.triangles.get(current as usize) else { break };
            let beyond = [0, 1, 2].map(|side| triangle.segment(side).side(point) < 0.0);
            if beyond == [false; 3] {
                return Some(current);
            }
            let onward = (0..3).find(|&side| beyond[side] && triangle.twins[side] != Edge::NONE);
            current = onward.map_or(u32::MAX, |side| triangle.twins[side].triangle());
        }
        self.locate(point)
    }

    /// The edges through which `line` leaves one triangle after another, starting in `triangle`.
    ///
    /// It ends in the triangle that holds the line's end, or with an edge that has no twin.
    pub fn crossings(&self, triangle: u32, line: Segment) -> impl Iterator<Item = Edge> + '_ {
        let leaves_by = move |edge: &Edge| {
            let side = self.segment(*edge);
            line.side(side.from) <= 0.0 && line.side(side.to) > 0.0
        };
        // A line that starts on a corner or runs along a side may have no side that it properly leaves by.
        let grazes = move |edge: &Edge| self.segment(*edge).side(line.to) < 0.0;
        let first = Edge::all(triangle)
            .into_iter()
            .find(leaves_by)
            .or_else(|| Edge::all(triangle).into_iter().find(grazes));
        let onward = move |edge: &Edge| {
            let entry = self.twin(*edge)?;
            Some(if line.side(self.start(entry.previous())) > 0.0 { entry.next() } else { entry.previous() })
        };
        std::iter::successors(first, onward).take_while(grazes).take(self.triangles.len())
    }
}
