//! Sorts people into cells, so that neighbours are next to each other in memory.
//!
//! Cells are narrow and lie in rows, so a disc is three runs of people. Where a crowd is spread too thinly for
//! a table of all its cells, the table wraps round, and the far-off people who then share a cell are dropped by
//! their distance. Time and memory thus follow the number of people and not the size of the map.

use std::ops::Range;

use fearless_simd::Simd;

use crate::bodies::Bodies;
use crate::found::Found;
use crate::units::{Spot, UNITS_PER_METRE};

/// Columns are half a metre wide.
const COLUMN_SHIFT: u32 = 14;

/// A wide search looks at no more of one row. Only people placed on top of each other come near this.
const LONGEST_RUN: usize = 4096;

const CELLS_PER_PERSON: usize = 3;
const FEWEST_CELLS: usize = 1024;

/// The cells of one layer.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Table {
    first_cell: u32,
    /// The number of cells, a power of two, less one.
    mask: u32,
    columns: u32,
    corner: Spot,
    /// 2³² over the height of a row.
    row_scale: i64,
}

impl Table {
    fn new(first_cell: u32, extent: &Extent, reach: i32) -> Self {
        let margin = 3 * reach;
        let corner = Spot { x: extent.min.x.saturating_sub(margin), y: extent.min.y.saturating_sub(margin) };
        let span = |min: i32, max: i32| (i64::from(max) - i64::from(min)).max(0) + 2 * i64::from(margin);
        let columns = (span(extent.min.x, extent.max.x) >> COLUMN_SHIFT) as usize + 1;
        let rows = (span(extent.min.y, extent.max.y) / i64::from(reach)) as usize + 1;
        let cells =
            (rows * columns).min(extent.count * CELLS_PER_PERSON).max(FEWEST_CELLS).next_power_of_two();
        // The rows of one disc must not share cells, or someone would be seen twice.
        let across = ((2 * reach) >> COLUMN_SHIFT) as usize + 3;
        let shrink = (cells as f64 / (rows * columns) as f64).sqrt().min(1.0);
        let columns = ((columns as f64 * shrink) as usize).clamp(across, cells / 4);
        Self {
            first_cell,
            mask: cells as u32 - 1,
            columns: columns as u32,
            corner,
            row_scale: (1 << 32) / i64::from(reach + 1),
        }
    }

    #[inline(always)]
    fn row(&self, y: i32) -> i64 {
        ((i64::from(y) - i64::from(self.corner.y)) * self.row_scale) >> 32
    }

    #[inline(always)]
    fn column(&self, x: i32) -> i64 {
        (i64::from(x) - i64::from(self.corner.x)) >> COLUMN_SHIFT
    }

    /// Not yet wrapped round the table.
    #[inline(always)]
    fn cell(&self, x: i32, y: i32) -> u32 {
        let (row, column) = (self.row(y), self.column(x));
        (row as u32).wrapping_mul(self.columns).wrapping_add(column as u32)
    }
}

#[derive(Clone, Copy, Debug)]
struct Extent {
    min: Spot,
    max: Spot,
    count: usize,
}

impl Extent {
    fn of_layers(bodies: &Bodies, layers: usize) -> Vec<Self> {
        let range = |values: &[i32]| {
            values.iter().fold((i32::MAX, i32::MIN), |(min, max), &value| (min.min(value), max.max(value)))
        };
        if layers == 1 {
            let ((left, right), (bottom, top)) = (range(&bodies.x), range(&bodies.y));
            return vec![Self {
                min: Spot { x: left, y: bottom },
                max: Spot { x: right, y: top },
                count: bodies.len(),
            }];
        }
        let mut extents = vec![
            Self {
                min: Spot { x: i32::MAX, y: i32::MAX },
                max: Spot { x: i32::MIN, y: i32::MIN },
                count: 0
            };
            layers
        ];
        for index in 0..bodies.len() {
            let (Self { min, max, count }, spot) =
                (&mut extents[usize::from(bodies.layer[index])], bodies.spot(index));
            (min.x, min.y, max.x, max.y) =
                (min.x.min(spot.x), min.y.min(spot.y), max.x.max(spot.x), max.y.max(spot.y));
            *count += 1;
        }
        extents
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Cells {
    tables: Vec<Table>,
    /// The radius of the largest disc that can be asked for, in units.
    reach: i32,
    /// The rank of the first person in each cell.
    starts: Vec<u32>,
    keys: Vec<u32>,
    /// For each rank, who has it.
    pub order: Vec<u32>,
}

impl Cells {
    /// Ranks people by cell, for finding everyone within `reach` metres of a point.
    #[inline(always)]
    pub fn sort(&mut self, bodies: &Bodies, layers: usize, reach: f32) {
        self.tables.clear();
        self.reach = (reach * UNITS_PER_METRE) as i32 + 1;
        let mut cells = 0;
        for extent in Extent::of_layers(bodies, layers) {
            let table = Table::new(cells, &extent, self.reach);
            cells += table.mask + 1;
            self.tables.push(table);
        }
        let key = |table: &Table, x: i32, y: i32| table.first_cell + (table.cell(x, y) & table.mask);
        self.keys.clear();
        let spots = bodies.x.iter().zip(&bodies.y);
        match &self.tables[..] {
            [table] => self.keys.extend(spots.map(|(&x, &y)| key(table, x, y))),
            tables => self.keys.extend(
                spots.zip(&bodies.layer).map(|((&x, &y), &layer)| key(&tables[usize::from(layer)], x, y)),
            ),
        }

        // Counts go two places up, so that after placing people each entry is its own cell's start.
        self.starts.clear();
        self.starts.resize(cells as usize + 2, 0);
        self.keys.iter().for_each(|&key| self.starts[key as usize + 2] += 1);
        let mut sum = 0;
        for start in &mut self.starts {
            sum += *start;
            *start = sum;
        }
        self.order.resize(bodies.len(), 0);
        for (&key, index) in self.keys.iter().zip(0..) {
            let next = &mut self.starts[key as usize + 1];
            self.order[*next as usize] = index;
            *next += 1;
        }
    }

    pub fn reach(&self) -> i32 {
        self.reach
    }

    /// Calls `visit` with runs of ranks that hold, once each, everyone within `reach` units of `centre`.
    #[inline(always)]
    pub fn runs(&self, layer: u16, centre: Spot, reach: i32, mut visit: impl FnMut(Range<usize>)) {
        let table = &self.tables[usize::from(layer)];
        let starts = &self.starts[table.first_cell as usize..][..table.mask as usize + 2];
        let corner = table.cell(centre.x.wrapping_sub(reach), centre.y.wrapping_sub(reach));
        let overhang = centre.x.wrapping_sub(reach).wrapping_sub(table.corner.x) as u32 % (1 << COLUMN_SHIFT);
        let width = ((overhang + 2 * reach as u32) >> COLUMN_SHIFT) + 1;
        // A fixed number of rows is sometimes one too many, but costs less than a mispredicted branch.
        let rows = if 2 * reach <= self.reach { 2 } else { 3 };
        for row in 0..rows {
            let mut first = corner.wrapping_add(row * table.columns) & table.mask;
            let mut end = first + width;
            loop {
                visit(starts[first as usize] as usize..starts[end.min(table.mask + 1) as usize] as usize);
                if end <= table.mask + 1 {
                    break;
                }
                (first, end) = (0, end & table.mask);
            }
        }
    }

    /// Adds those of a layer who are within `range` metres of the person of a rank, however wide the cells are.
    /// The bodies must be in the order of their ranks, and padded for vectors.
    #[inline(always)]
    pub fn find<S: Simd>(
        &self,
        simd: S,
        bodies: &Bodies,
        (layer, rank): (u16, usize),
        range: f32,
        found: &mut Found,
    ) {
        let (table, centre) = (&self.tables[usize::from(layer)], bodies.spot(rank));
        let starts = &self.starts[table.first_cell as usize..][..table.mask as usize + 2];
        let reach = (range * UNITS_PER_METRE) as i32 + 1;
        let left = table.column(centre.x - reach);
        let width = (table.column(centre.x + reach) - left) as u32 + 1;
        let (bottom, top) = (table.row(centre.y - reach), table.row(centre.y + reach));
        // Rows share cells where the table wraps round, and each must then count only its own people.
        let may_share = width > table.columns
            || (top - bottom + 1) as u64 * u64::from(table.columns) > u64::from(table.mask);
        for row in bottom..top + 1 {
            let mut first = (row as u32).wrapping_mul(table.columns).wrapping_add(left as u32) & table.mask;
            let (mut end, before) = (first + width, found.len());
            loop {
                let start = starts[first as usize] as usize;
                let run = start..(starts[end.min(table.mask + 1) as usize] as usize).min(start + LONGEST_RUN);
                found.scan(simd, bodies, run, rank, range);
                if end <= table.mask + 1 {
                    break;
                }
                (first, end) = (0, end & table.mask);
            }
            if may_share {
                found.retain_from(before, |other| table.row(bodies.y[other]) == row);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn runs_hold_every_neighbour_once(
            clusters in prop::collection::vec((-6e4..6e4, -6e4..6e4), 1..4),
            offsets in prop::collection::vec((0.0..9.0, 0.0..9.0), 1..200),
            reach in 0.6..3.0_f32,
            share in 0.3..1.0_f32,
            layers in 1..3_usize,
        ) {
            let mut bodies = Bodies::default();
            for (index, (x, y)) in offsets.into_iter().enumerate() {
                let (left, bottom): (f64, f64) = clusters[index % clusters.len()];
                bodies.push((index % layers) as u16, Spot::nearest([left + x, bottom + y].into()), 0.2);
            }
            let mut cells = Cells::default();
            cells.sort(&bodies, layers, reach / share);
            for index in 0..bodies.len() {
                let (layer, spot) = (bodies.layer[index], bodies.spot(index));
                let is_near = |&other: &usize| spot.point().distance(bodies.spot(other).point()) <= f64::from(reach);
                let mut found = Vec::new();
                cells.runs(layer, spot, (reach * UNITS_PER_METRE) as i32 + 1, |run| found.extend(run.map(|rank| cells.order[rank] as usize).filter(is_near)));
                found.sort_unstable();
                prop_assert_eq!(found, Vec::from_iter((0..bodies.len()).filter(is_near).filter(|&other| bodies.layer[other] == layer)));
            }
        }
    }
}
