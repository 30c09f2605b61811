//! Exact shortest paths, for a point and for a disc of any radius.
//!
//! A shortest path bends only round corners that jut into the ground. Both searches are A* from corner to corner.
//! What a corner sees depends on neither the radius nor the query, so it is worked out on first use and kept.

mod corners;
mod disc;
mod ends;
mod landmarks;
mod links;
mod point;
mod sight;
mod tangents;

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::{Arc, OnceLock};

use crowdsmith_geometry::Segment;

use crate::{Path, Query, Surface};
use corners::Corners;
use ends::End;
use landmarks::Landmarks;
use links::View;
use sight::Sight;

/// A smaller disc is lost in the rounding of the walls, and counts as a point.
const LEAST_RADIUS: f64 = 1e-4;

/// Answers queries on one surface, whatever their weights, which only set the cost that is reported.
#[derive(Debug)]
pub struct Shortest {
    surface: Arc<Surface>,
    corners: Corners,
    /// For each corner, the lines that are tangent both to it and to another.
    bitangents: Vec<OnceLock<View>>,
    /// For each corner, the lines to all that it sees.
    views: Vec<OnceLock<View>>,
    landmarks: Option<Landmarks>,
}

/// The memory that searches reuse. One value serves any surface.
#[derive(Debug, Default)]
pub struct Scratch {
    /// What the start and the goal see.
    ends: [View; 2],
    sight: Sight,
    queue: Queue,
    point: point::Memory,
    disc: disc::Memory,
}

impl Shortest {
    /// Takes time in proportion to the surface's size.
    pub fn new(surface: Arc<Surface>) -> Self {
        let corners = Corners::new(&surface);
        let unknown = || (0..corners.count()).map(|_| OnceLock::new()).collect();
        Self { bitangents: unknown(), views: unknown(), landmarks: None, corners, surface }
    }

    /// Prepares for many queries. Lengths stay the same, but of two equally short paths the other may be found.
    #[must_use]
    pub fn with_landmarks(mut self) -> Self {
        self.landmarks = Landmarks::new(&self);
        self
    }

    /// The shortest path, or `None` if there is none or an end is off the ground.
    ///
    /// An end that is nearer to a wall than the radius is joined straight to the nearest place where the disc fits,
    /// if that is within twice the radius.
    pub fn path(&self, query: &Query, scratch: &mut Scratch) -> Option<Path> {
        let (starts, goals) = (End::all(&self.surface, query.from), End::all(&self.surface, query.to));
        let pairs = starts.iter().flat_map(|start| goals.iter().map(move |goal| (start, goal)));
        let joined = pairs.filter(|(start, goal)| {
            self.surface.island(start.triangle) == self.surface.island(goal.triangle)
        });
        let paths = joined.filter_map(|(start, goal)| match query.radius >= LEAST_RADIUS {
            true => disc::path(self, query, [*start, *goal], scratch),
            false => point::path(self, query, [*start, *goal], scratch),
        });
        let mut path = paths.min_by(|one, other| one.length.total_cmp(&other.length))?;
        *path.spots.last_mut()? = query.to;
        Some(path)
    }

    /// Whether a point can go straight from one end to the other.
    fn is_straight(&self, query: &Query, [start, goal]: [End; 2]) -> bool {
        let walked =
            self.surface.line_cost(start.triangle, Segment::new(start.point, goal.point), &[], query.shut);
        walked.is_some_and(|(_, last)| goal.is_reached_in(&self.surface, last))
    }
}

/// Numbers in rising order of a distance, which is not negative and so sorts as its bits do.
#[derive(Debug, Default)]
struct Queue(BinaryHeap<Reverse<(u64, u32)>>);

impl Queue {
    #[inline]
    fn push(&mut self, distance: f64, number: u32) {
        self.0.push(Reverse((distance.to_bits(), number)));
    }

    #[inline]
    fn pop(&mut self) -> Option<(f64, u32)> {
        self.0.pop().map(|Reverse((bits, number))| (f64::from_bits(bits), number))
    }

    fn clear(&mut self) {
        self.0.clear();
    }
}
