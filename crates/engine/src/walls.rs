//! The walls near any spot, found with three reads.
//!
//! The floor is cut into blocks of one-metre cells. A block's cells are filled when somebody first walks there,
//! so a large map costs only what is used of it.

use std::sync::{Arc, OnceLock};

use crowdsmith_geometry::{Bounds, Point, Segment, Wall, WallTree};
use glam::Vec2;

use crate::step::Reach;
use crate::units::Spot;
use crate::world::Outline;

/// A barrier narrower than twice this, in metres, pushes even the smallest body out of itself.
const SLIM: f64 = 0.04;

const CELL_SHIFT: u32 = 15;
const BLOCK_SHIFT: u32 = CELL_SHIFT + 5;
const CELLS_ACROSS: usize = 1 << (BLOCK_SHIFT - CELL_SHIFT);
const BLOCK_SIDE: f64 = CELLS_ACROSS as f64;

/// Walls that are kept for looking far are listed only for each square of this many cells across.
const TILE: usize = 4;

/// A wall, or the part of a long one that is near a block. It stops only those on its left.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Face {
    pub from: Spot,
    pub direction: Vec2,
    pub length: f32,
}

impl Face {
    fn new(segment: Segment) -> Option<Self> {
        let (from, to) = (Spot::nearest(segment.from), Spot::nearest(segment.to));
        let span = from.to(to);
        (from != to).then(|| Self { from, direction: span / span.length(), length: span.length() })
    }

    /// Where a point is in the wall's own terms, given its offset from the wall's start: how far along the
    /// wall, and how far out on the open side.
    #[inline(always)]
    pub fn bearings(&self, offset: Vec2) -> Vec2 {
        Vec2::new(self.direction.dot(offset), self.direction.perp_dot(offset))
    }

    /// The same, but measured from the wall's nearest point.
    #[inline(always)]
    pub fn separation(&self, offset: Vec2) -> Vec2 {
        let place = self.bearings(offset);
        Vec2::new(place.x - place.x.clamp(0.0, self.length), place.y)
    }
}

/// Where a layer leads onto others.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Joins {
    /// The edges of its outline that are not walls, each with the layer beyond.
    pub openings: Vec<(Segment, u16)>,
    /// The walls of those layers near the openings, and the openings that are shut.
    pub walls: Vec<Segment>,
}

impl Joins {
    pub fn is_opening(&self, edge: &Segment) -> bool {
        self.openings.iter().any(|(opening, _)| opening == edge)
    }
}

/// An edge by which a layer is left.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Opening {
    pub face: Face,
    pub beyond: u16,
}

impl Opening {
    pub fn distance(&self, spot: Spot) -> f32 {
        self.face.separation(self.face.from.to(spot)).length()
    }

    /// Whether the straight line from a spot before it to one beyond passes through it.
    pub fn lies_between(&self, before: Spot, beyond: Spot) -> bool {
        const SLACK: f32 = 1e-3;
        let [start, end] = [before, beyond].map(|spot| self.face.bearings(self.face.from.to(spot)));
        let share = start.y.max(0.0) / (start.y - end.y).max(SLACK);
        start.y > -SLACK
            && end.y < SLACK
            && (0.0..=self.face.length).contains(&(start.x + (end.x - start.x) * share.min(1.0)))
    }
}

#[derive(Debug)]
struct Block {
    /// Where each cell's faces start.
    starts: Vec<u32>,
    faces: Vec<Face>,
    /// The barriers that are wide enough for a body to be wholly inside.
    wide_barriers: Vec<Arc<Outline>>,
    openings: Vec<Opening>,
}

#[derive(Clone, Debug)]
pub(crate) struct Walls {
    tree: Arc<WallTree>,
    joins: Joins,
    barriers: Vec<Arc<Outline>>,
    /// Whether the ground between them is a belt.
    pub carries: bool,
    /// A block lists the openings within this many metres of it.
    sight: f32,
    /// A cell lists the walls within this many metres of it.
    reach: f64,
    /// Only the middle cell of each square of this many across is filled.
    spacing: usize,
    first_block: [i32; 2],
    counts: [i32; 2],
    blocks: Vec<OnceLock<Option<Arc<Block>>>>,
}

impl Walls {
    pub fn new(tree: &Arc<WallTree>, joins: Joins, reach: Reach) -> Self {
        Self::reaching(tree, joins, (f64::from(reach.wall), reach.join()), 1)
    }

    /// The same walls for [`Self::in_sight`] up to `range` metres, keeping what still holds of `earlier`.
    pub fn for_sight(&self, range: f32, earlier: Option<Self>) -> Self {
        let reach = f64::from(range) + TILE as f64 * std::f64::consts::FRAC_1_SQRT_2;
        let kept = earlier.filter(|earlier| {
            Arc::ptr_eq(&earlier.tree, &self.tree) && earlier.joins == self.joins && earlier.sight == range
        });
        let mut walls =
            kept.unwrap_or_else(|| Self::reaching(&self.tree, self.joins.clone(), (reach, range), TILE));
        walls.set_barriers(self.barriers.clone());
        walls
    }

    /// All the walls in range of a spot and some more, if these were made [for sight](Self::for_sight).
    #[inline]
    pub fn in_sight(&self, spot: Spot) -> &[Face] {
        const SIDE: i32 = (TILE as i32) << CELL_SHIFT;
        self.near(Spot { x: (spot.x & -SIDE) + SIDE / 2, y: (spot.y & -SIDE) + SIDE / 2 })
    }

    fn reaching(tree: &Arc<WallTree>, joins: Joins, (reach, sight): (f64, f32), spacing: usize) -> Self {
        let corners = tree.iter().map(|wall| wall.segment.from);
        let bounds =
            Bounds::around(corners.chain(tree.iter().next().is_none().then_some(Point::ZERO))).grown(reach);
        let [first_block, last] = [bounds.min, bounds.max].map(|corner| block_of(Spot::nearest(corner)));
        let counts = [0, 1].map(|axis| last[axis] - first_block[axis] + 1);
        let blocks = vec![OnceLock::new(); (counts[0] * counts[1]) as usize];
        Self {
            tree: Arc::clone(tree),
            joins,
            barriers: Vec::new(),
            carries: false,
            sight,
            reach,
            spacing,
            first_block,
            counts,
            blocks,
        }
    }

    /// Whether it was made from these walls for this reach.
    pub fn serves(&self, tree: &Arc<WallTree>, joins: &Joins, reach: Reach) -> bool {
        Arc::ptr_eq(&self.tree, tree)
            && self.joins == *joins
            && (self.reach, self.sight) == (f64::from(reach.wall), reach.join())
    }

    /// Makes these the barriers that stand, and empties the blocks in which any has come or gone.
    pub fn set_barriers(&mut self, barriers: Vec<Arc<Outline>>) {
        let earlier = std::mem::replace(&mut self.barriers, barriers);
        for bounds in changed_bounds(&earlier, &self.barriers) {
            let [low, high] = [bounds.min - 2.0 * self.reach - 2.0, bounds.max + 2.0 * self.reach + 2.0]
                .map(|corner| block_of(Spot::nearest(corner)));
            let span = |axis: usize| {
                (low[axis] - self.first_block[axis]).max(0)
                    ..(high[axis] - self.first_block[axis] + 1).min(self.counts[axis])
            };
            for (column, row) in span(0).flat_map(|column| span(1).map(move |row| (column, row))) {
                self.blocks[(row * self.counts[0] + column) as usize].take();
            }
        }
    }

    /// Where the barriers differ from those of `earlier`.
    pub fn changes_since(&self, earlier: &Self) -> Vec<Bounds> {
        changed_bounds(&earlier.barriers, &self.barriers)
    }

    /// All the walls within reach of a spot, and a few more.
    #[inline(always)]
    pub fn near(&self, spot: Spot) -> &[Face] {
        let Some(block) = self.block(spot) else { return &[] };
        let [column, row] = [spot.x, spot.y].map(|value| (value >> CELL_SHIFT) as usize % CELLS_ACROSS);
        let cell = row * CELLS_ACROSS + column;
        &block.faces[block.starts[cell] as usize..block.starts[cell + 1] as usize]
    }

    /// The openings within sight of a spot, and a few more.
    #[inline]
    pub fn openings(&self, spot: Spot) -> &[Opening] {
        self.joins.openings.first().and_then(|_| self.block(spot)).map_or(&[], |block| &block.openings)
    }

    /// How far a spot is from the nearest wall, or at least the reach if there is none so near.
    pub fn clearance(&self, spot: Spot) -> f32 {
        let distances = self.near(spot).iter().map(|face| face.separation(face.from.to(spot)).length());
        if self.way_out(spot).is_some() { 0.0 } else { distances.fold(self.reach as f32, f32::min) }
    }

    /// For a spot that a barrier covers, the unit direction away from that barrier's line.
    #[inline]
    pub fn way_out(&self, spot: Spot) -> Option<Vec2> {
        let (block, point) = (self.barriers.first().and_then(|_| self.block(spot))?, spot.point());
        let covers = |barrier: &&Arc<Outline>| {
            barrier.bounds.contains(point) && barrier.polygons.iter().any(|polygon| polygon.contains(point))
        };
        block
            .wide_barriers
            .iter()
            .find(covers)
            .map(|barrier| (point - barrier.nearest(point)).as_vec2().normalize_or(Vec2::X))
    }

    #[inline(always)]
    fn block(&self, spot: Spot) -> Option<&Block> {
        let place = block_of(spot);
        let [column, row] = [0, 1].map(|axis| place[axis] - self.first_block[axis]);
        if !(0..self.counts[0]).contains(&column) || !(0..self.counts[1]).contains(&row) {
            return None;
        }
        self.blocks[(row * self.counts[0] + column) as usize].get_or_init(|| self.fill(place)).as_deref()
    }

    #[cold]
    fn fill(&self, place: [i32; 2]) -> Option<Arc<Block>> {
        let corner = Point::new(f64::from(place[0]), f64::from(place[1])) * BLOCK_SIDE;
        let reach = self.reach + std::f64::consts::FRAC_1_SQRT_2;
        let surroundings = Bounds { min: corner, max: corner + BLOCK_SIDE }.grown(2.0 * reach);
        let own = self
            .tree
            .within(surroundings)
            .map(|wall| wall.segment)
            .filter(|wall| !self.joins.is_opening(wall));
        let mut segments: Vec<Segment> = own.chain(self.joins.walls.iter().copied()).collect();
        let in_sight = surroundings.grown(f64::from(self.sight));
        let openings = self.joins.openings.iter().filter(|(edge, _)| edge.bounds().intersects(&in_sight));
        let openings: Vec<_> =
            openings.filter_map(|&(edge, beyond)| Some(Opening { face: Face::new(edge)?, beyond })).collect();
        let barriers = self.barriers.iter().filter(|barrier| barrier.bounds.intersects(&surroundings));
        for barrier in barriers.clone() {
            segments.extend(Wall::surrounding(&barrier.polygons).map(|wall| wall.segment));
            // The outline lets out whoever a new barrier covers, and the centre line keeps them to their side.
            segments.extend(barrier.lines.iter().flat_map(|line| [*line, Segment::new(line.to, line.from)]));
        }
        let wide_barriers: Vec<_> = barriers.filter(|barrier| barrier.half_width > SLIM).cloned().collect();
        // The order of pushes matters in the last bit, so it must not depend on how the tree was built.
        segments.sort_unstable_by_key(|segment| {
            [segment.from, segment.to].map(|end| end.to_array().map(f64::to_bits))
        });
        let mut entries = Vec::new();
        for segment in segments.into_iter().filter_map(|segment| segment.clipped(surroundings)) {
            let Some(face) = Face::new(segment) else { continue };
            let bounds = segment.bounds().grown(self.reach);
            let [low, high] = [bounds.min, bounds.max]
                .map(|end| (end - corner).to_array().map(|value| (value as usize).min(CELLS_ACROSS - 1)));
            for (row, column) in
                (low[1]..=high[1]).flat_map(|row| (low[0]..=high[0]).map(move |column| (row, column)))
            {
                let is_filled = [row, column].iter().all(|place| place % self.spacing == self.spacing / 2);
                if is_filled
                    && segment.distance(corner + Point::new(column as f64, row as f64) + 0.5) <= reach
                {
                    entries.push((row * CELLS_ACROSS + column, face));
                }
            }
        }
        entries.sort_by_key(|&(cell, _)| cell);
        let starts = (0..=CELLS_ACROSS * CELLS_ACROSS)
            .map(|cell| entries.partition_point(|entry| entry.0 < cell) as u32);
        (!entries.is_empty() || !wide_barriers.is_empty() || !openings.is_empty()).then(|| {
            Arc::new(Block {
                starts: starts.collect(),
                faces: entries.iter().map(|entry| entry.1).collect(),
                wide_barriers,
                openings,
            })
        })
    }
}

/// The bounds of the barriers that are in one list only.
fn changed_bounds(one: &[Arc<Outline>], other: &[Arc<Outline>]) -> Vec<Bounds> {
    let mut all: Vec<&Arc<Outline>> = one.iter().chain(other).collect();
    all.sort_unstable_by_key(|barrier| Arc::as_ptr(barrier));
    all.chunk_by(|one, other| Arc::ptr_eq(one, other))
        .filter(|run| run.len() == 1)
        .map(|run| run[0].bounds)
        .collect()
}

#[inline(always)]
fn block_of(spot: Spot) -> [i32; 2] {
    [spot.x >> BLOCK_SHIFT, spot.y >> BLOCK_SHIFT]
}
