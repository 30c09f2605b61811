//! The vertices that a shortest path can bend round, and directions about them.
//!
//! A *bearing* rises with the angle but needs no trigonometry: a right angle adds exactly 1. Bearings about one
//! vertex count on from its first wall without wrapping, which tells apart the two sides of a flight's edge.

use std::ops::Range;

use crowdsmith_geometry::{Edge, Point};

use crate::{Shut, Surface};

/// The bearings of a straight line's two directions differ by 2, give or take rounding.
pub(super) const STRAIGHT: f64 = 2.0 - 1e-9;

/// A vertex where the ground spans at least a straight angle. If joins end there, each layer has a corner of its
/// own, because a shut join may keep a path from turning from one to the next.
#[derive(Clone, Debug)]
pub(super) struct Corner {
    pub point: Point,
    /// The bearings of the vertex's two walls. The ground lies anticlockwise from the first.
    pub walls: [f64; 2],
    /// The directions of those walls, of length 1.
    pub wall_directions: [Point; 2],
    /// The first of its edges in the vertex's fan.
    pub edge: Edge,
    /// All corners of the vertex, anticlockwise.
    pub siblings: Range<u32>,
}

impl Corner {
    /// Whether a line at this bearing can be carried on through the corner.
    #[inline]
    pub fn is_tangent(&self, bearing: f64) -> bool {
        bearing - self.walls[0] >= STRAIGHT || self.walls[1] - bearing >= STRAIGHT
    }
}

#[derive(Debug)]
pub(super) struct Corners {
    all: Vec<Corner>,
    /// For each edge, the corner at which it starts.
    numbers: Vec<Option<u32>>,
    /// For each edge that starts at a wall, its bearing.
    bearings: Vec<f64>,
}

impl Corners {
    pub fn new(surface: &Surface) -> Self {
        let edges = 3 * surface.triangle_count();
        let mut corners = Self { all: Vec::new(), numbers: vec![None; edges], bearings: vec![0.0; edges] };
        for wall in surface.walls() {
            corners.add(surface, wall);
        }
        corners
    }

    fn add(&mut self, surface: &Surface, wall: Edge) {
        let (point, fan) = (surface.start(wall), || surface.fan(surface.vertex(wall)));
        let first_direction = surface.segment(wall).span();
        let first = bearing(first_direction);
        let (mut last, mut last_direction) = (first, first_direction);
        for edge in fan() {
            self.bearings[edge.index()] = last;
            last_direction = surface.start(edge.previous()) - point;
            last = bearing_near(last_direction, last + 1.0);
        }
        if last - first < STRAIGHT {
            return;
        }
        let starts_corner = |edge: &Edge| *edge == wall || surface.join(*edge).is_some();
        let siblings = self.all.len() as u32..(self.all.len() + fan().filter(starts_corner).count()) as u32;
        let wall_directions = [first_direction, last_direction].map(Point::normalize_or_zero);
        for edge in fan() {
            if starts_corner(&edge) {
                let siblings = siblings.clone();
                self.all.push(Corner { point, walls: [first, last], wall_directions, edge, siblings });
            }
            self.numbers[edge.index()] = Some(self.all.len() as u32 - 1);
        }
    }

    pub fn count(&self) -> u32 {
        self.all.len() as u32
    }

    /// The corner at which an edge starts.
    #[inline]
    pub fn at(&self, edge: Edge) -> Option<u32> {
        self.numbers[edge.index()]
    }

    /// The bearing of a direction that leads from the edge's start into its triangle.
    #[inline]
    pub fn bearing(&self, edge: Edge, direction: Point) -> f64 {
        bearing_near(direction, self.bearings[edge.index()] + 1.0)
    }

    /// The triangle that a bearing from the corner's vertex leads into.
    pub fn triangle_towards(&self, surface: &Surface, corner: u32, bearing: f64) -> u32 {
        let edge = self[corner].edge;
        let passed = surface.fan(surface.vertex(edge)).enumerate();
        let passed = passed.take_while(|(place, edge)| *place == 0 || self.bearings[edge.index()] <= bearing);
        passed.last().map_or(edge, |(_, edge)| edge).triangle()
    }

    /// The siblings next to a corner that no shut join parts it from.
    #[inline]
    pub fn turns(&self, surface: &Surface, corner: u32, shut: &Shut) -> [Option<u32>; 2] {
        let siblings = &self[corner].siblings;
        let is_open = |edge: Edge| surface.passage(edge, shut).is_some();
        [
            (corner > siblings.start && is_open(self[corner].edge)).then(|| corner - 1),
            Some(corner + 1)
                .filter(|&next| next < siblings.end && surface.twin(self[next].edge).is_some_and(is_open)),
        ]
    }
}

impl std::ops::Index<u32> for Corners {
    type Output = Corner;

    #[inline]
    fn index(&self, corner: u32) -> &Corner {
        &self.all[corner as usize]
    }
}

/// From -1 to 3.
#[inline]
fn bearing(direction: Point) -> f64 {
    let rise = direction.y / (direction.x.abs() + direction.y.abs()).max(f64::MIN_POSITIVE);
    if direction.x >= 0.0 { rise } else { 2.0 - rise }
}

/// The bearing of a direction that is within a straight angle of the bearing `near`.
#[inline]
pub(super) fn bearing_near(direction: Point, near: f64) -> f64 {
    let bearing = bearing(direction);
    // Casting a positive number rounds it down, and unlike `floor` is one instruction on every processor.
    let turns = ((near - bearing) / 4.0 + 8.5) as i32 - 8;
    bearing + 4.0 * f64::from(turns)
}
