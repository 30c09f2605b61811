//! Where a follower learns of walls and weights.

use crowdsmith_geometry::{Bounds, Edge, Label, Mesh, Point, Segment};

use super::Vicinity;
use super::vicinity::Border;

/// How far a survey's origin is moved into its triangle, in metres, so that it is on one side of every border.
const NUDGE: f64 = 1e-7;

/// Ground with walls and weights.
pub trait Terrain {
    /// Fills a vicinity with the walls and borders in a field. Returns false if its origin is not on open ground.
    fn survey(&self, field: &Field, vicinity: &mut Vicinity) -> bool;
}

/// A rectangle about someone, turned the way they look. On a straight route it is so slim that it holds little.
#[derive(Clone, Copy, Debug)]
pub struct Field {
    origin: Point,
    axis: Point,
    bounds: Bounds,
}

impl Field {
    /// Holds all within `margin` metres of the lines from `origin` to `ahead` and to the other points.
    pub fn new(origin: Point, ahead: Point, others: impl IntoIterator<Item = Point>, margin: f64) -> Self {
        let field = Self { origin, axis: (ahead - origin).normalize_or(Point::X), bounds: Bounds::EMPTY };
        let points = [origin, ahead].into_iter().chain(others).map(|point| field.local(point));
        Self { bounds: Bounds::around(points).grown(margin), ..field }
    }

    /// Whether any of a segment is inside.
    #[inline]
    pub fn meets(&self, segment: Segment) -> bool {
        let local = Segment::new(self.local(segment.from), self.local(segment.to));
        let reach = local.span().perp().abs().dot(self.bounds.size()) / 2.0;
        local.bounds().intersects(&self.bounds) && local.side(self.bounds.centre()).abs() <= reach
    }

    #[inline]
    fn local(&self, point: Point) -> Point {
        let offset = point - self.origin;
        Point::new(self.axis.dot(offset), self.axis.perp_dot(offset))
    }
}

/// A mesh whose triangles have weights.
pub struct MeshTerrain<'a, L, Weigh> {
    /// The ground.
    pub mesh: &'a Mesh<L>,
    /// A triangle near the places that will be surveyed. Any number will do.
    pub guess: u32,
    /// The cost of a metre in a triangle, or `None` if it is shut.
    pub weight: Weigh,
}

impl<L: Label, Weigh: Fn(u32) -> Option<f64>> Terrain for MeshTerrain<'_, L, Weigh> {
    fn survey(&self, field: &Field, vicinity: &mut Vicinity) -> bool {
        let Some((first, weight)) = self.footing(field.origin) else { return false };
        let inward = (self.mesh.triangle(first).centre() - field.origin).normalize_or_zero();
        vicinity.start(field.origin + inward * NUDGE, weight);
        vicinity.flood.start(self.mesh.triangles().len());
        vicinity.flood.reach(first, weight);
        while let Some((triangle, weight)) = vicinity.flood.pop() {
            for edge in Edge::all(triangle) {
                let segment = self.mesh.segment(edge);
                if !field.meets(segment) {
                    continue;
                }
                match self.beyond(edge) {
                    None => vicinity.walls.push(segment),
                    Some((next, other)) => {
                        if weight < other {
                            vicinity.borders.push(Border { segment, cheap: weight, costly: other });
                        }
                        vicinity.flood.reach(next, other);
                    }
                }
            }
        }
        true
    }
}

impl<L: Label, Weigh: Fn(u32) -> Option<f64>> MeshTerrain<'_, L, Weigh> {
    /// An open triangle that holds a point, with its weight.
    fn footing(&self, point: Point) -> Option<(u32, f64)> {
        let weighed = |triangle: u32| Some((triangle, (self.weight)(triangle)?));
        let found = self.mesh.locate_from(self.guess, point)?;
        // A point on a barrier's outline may be found under it.
        let beside =
            [Point::X, Point::Y, Point::NEG_X, Point::NEG_Y].into_iter().map(|way| point + way * NUDGE);
        weighed(found).or_else(|| beside.filter_map(|point| self.mesh.locate(point)).find_map(weighed))
    }

    #[inline]
    fn beyond(&self, edge: Edge) -> Option<(u32, f64)> {
        let triangle = self.mesh.twin(edge)?.triangle();
        Some((triangle, (self.weight)(triangle)?))
    }
}

/// The triangles that a survey has reached.
#[derive(Clone, Debug, Default)]
pub(super) struct Flood {
    /// One bit for each triangle.
    is_reached: Vec<u64>,
    reached: Vec<(u32, f64)>,
    done: usize,
}

impl Flood {
    fn start(&mut self, triangles: usize) {
        self.reached.drain(..).for_each(|(triangle, _)| self.is_reached[triangle as usize / 64] = 0);
        self.is_reached.resize(self.is_reached.len().max(triangles.div_ceil(64)), 0);
        self.done = 0;
    }

    #[inline]
    fn reach(&mut self, triangle: u32, weight: f64) {
        let (word, bit) = (&mut self.is_reached[triangle as usize / 64], 1 << (triangle % 64));
        if *word & bit == 0 {
            *word |= bit;
            self.reached.push((triangle, weight));
        }
    }

    #[inline]
    fn pop(&mut self) -> Option<(u32, f64)> {
        self.done += 1;
        self.reached.get(self.done - 1).copied()
    }
}
