//! The tiles that a mesh is cut into, and the cutting of figures along their borders.

use std::collections::BTreeMap;

use super::Figure;
use crate::{Bounds, Point, Segment};

/// Lattice units in a metre. A power of two, so that lattice points are exact as `f64`.
const UNITS_PER_METRE: f64 = (1 << 20) as f64;

/// Enough corners that a hall is one tile, few enough that a tile is rebuilt in a fraction of a millisecond.
const CORNERS_PER_TILE: usize = 80;

/// A point of the integer lattice on which crossings are decided exactly.
pub type LatticePoint = [i64; 2];

pub(super) fn to_metres(point: LatticePoint) -> Point {
    Point::new(point[0] as f64, point[1] as f64) / UNITS_PER_METRE
}

/// The part of one figure that lies in one tile.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Cutting {
    pub pieces: Vec<[LatticePoint; 2]>,
    /// Whether the figure has an inside, which the pieces bound.
    pub is_area: bool,
    /// Whether the tile's lower left corner is inside the figure.
    pub holds_corner: bool,
}

/// Square tiles in rows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Grid {
    min: LatticePoint,
    side: i64,
    pub counts: [i64; 2],
}

impl Grid {
    /// Tiles that cover `bounds`. Their side is a power of two, so that small edits seldom change the grid.
    pub fn covering(bounds: Bounds, corners: usize) -> Self {
        let bounds = if bounds.is_empty() { Bounds::around([Point::ZERO]) } else { bounds };
        // The odd margin keeps tile borders off the round coordinates that people type.
        let min = bounds.min.floor() - 1.37;
        let size = bounds.max + 1.0 - min;
        let wanted = (corners / CORNERS_PER_TILE).max(1) as f64;
        let mut side = 16.0;
        while (size / side).ceil().element_product() > 2.0 * wanted - 1.0 {
            side *= 2.0;
        }
        Self {
            min: (min * UNITS_PER_METRE).to_array().map(|value| value as i64),
            side: (side * UNITS_PER_METRE) as i64,
            counts: (size / side).ceil().to_array().map(|count| count as i64),
        }
    }

    pub fn tile_count(&self) -> usize {
        (self.counts[0] * self.counts[1]) as usize
    }

    /// The lower left and upper right corners of a tile.
    pub fn extent(&self, tile: usize) -> [LatticePoint; 2] {
        let cell = [tile as i64 % self.counts[0], tile as i64 / self.counts[0]];
        [0, 1].map(|far| [0, 1].map(|axis| self.line(axis, cell[axis] + far)))
    }

    pub fn tile_at(&self, point: Point) -> Option<usize> {
        let scaled = (point * UNITS_PER_METRE).floor();
        self.index(self.cell([scaled.x as i64, scaled.y as i64]))
    }

    /// The figure's part in each tile that it reaches, in rising order of tile.
    pub fn cut(&self, figure: &Figure) -> BTreeMap<usize, Cutting> {
        let mut cuttings = BTreeMap::<usize, Cutting>::new();
        let mut rises = Vec::new();
        let is_area = matches!(figure, Figure::Area(_));
        for edge in figure.edges() {
            self.cut_edge(edge, &mut rises, |tile, piece| {
                cuttings.entry(tile).or_default().pieces.push(piece)
            });
        }
        if is_area {
            // Along a border between rows, the outline's crossings alternate between entering and leaving.
            rises.sort_unstable();
            for pair in rises.chunks_exact(2) {
                let ([row, first], [_, last]) = (pair[0], pair[1]);
                for column in (first + 1).max(0)..=last.min(self.counts[0] - 1) {
                    if let Some(tile) = self.index([column, row]) {
                        cuttings.entry(tile).or_default().holds_corner = true;
                    }
                }
            }
        }
        for cutting in cuttings.values_mut() {
            cutting.is_area = is_area;
            cutting.pieces.sort_unstable();
        }
        cuttings
    }

    /// Follows an edge from tile to tile, noting the `[row, column]` wherever it enters a new row.
    ///
    /// No end lies on a border and no crossing on a tile's corner, so neighbouring tiles always agree on the
    /// points of the border between them.
    fn cut_edge(
        &self,
        edge: Segment,
        rises: &mut Vec<[i64; 2]>,
        mut add: impl FnMut(usize, [LatticePoint; 2]),
    ) {
        let (one, other) = (self.snap(edge.from), self.snap(edge.to));
        let (from, to) = (one.min(other), one.max(other));
        let (mut cell, last) = (self.cell(from), self.cell(to));
        let mut start = from;
        while cell != last {
            let next_line = |axis: usize| self.line(axis, cell[axis] + i64::from(last[axis] > cell[axis]));
            let share = |axis: usize| match cell[axis] == last[axis] {
                true => f64::INFINITY,
                false => (next_line(axis) - from[axis]) as f64 / (to[axis] - from[axis]) as f64,
            };
            let (axis, across) = if share(0) <= share(1) { (0, 1) } else { (1, 0) };
            let along = from[across] + (share(axis) * (to[across] - from[across]) as f64).round() as i64;
            let mut end = [0; 2];
            end[axis] = next_line(axis);
            end[across] =
                along.clamp(self.line(across, cell[across]) + 1, self.line(across, cell[across] + 1) - 1);
            if let Some(tile) = self.index(cell) {
                add(tile, [start, end]);
            }
            if axis == 1 {
                rises.push([cell[1] + i64::from(last[1] > cell[1]), cell[0]]);
            }
            cell[axis] += (last[axis] - cell[axis]).signum();
            start = end;
        }
        if let Some(tile) = self.index(cell).filter(|_| start != to) {
            add(tile, [start, to]);
        }
    }

    fn snap(&self, point: Point) -> LatticePoint {
        [0, 1].map(|axis| {
            let value = (point[axis] * UNITS_PER_METRE).round() as i64;
            value + i64::from((value - self.min[axis]) % self.side == 0)
        })
    }

    fn line(&self, axis: usize, index: i64) -> i64 {
        self.min[axis] + index * self.side
    }

    fn cell(&self, point: LatticePoint) -> [i64; 2] {
        [0, 1].map(|axis| point[axis].saturating_sub(self.min[axis]).div_euclid(self.side))
    }

    fn index(&self, [column, row]: [i64; 2]) -> Option<usize> {
        let inside = (0..self.counts[0]).contains(&column) && (0..self.counts[1]).contains(&row);
        inside.then(|| (row * self.counts[0] + column) as usize)
    }
}
