//! A sparse direct solver for networks of conductances: Gaussian elimination in order of least degree.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The equation of one unknown: it is the weighted mean of its neighbours and of some fixed values.
#[derive(Clone, Debug, Default)]
pub(super) struct Row {
    /// Other unknowns, in order, with the conductance to each.
    pub neighbours: Vec<(u32, f64)>,
    /// The conductance to fixed values.
    pub fixed: f64,
    /// The sum of those values, each times its conductance.
    pub load: f64,
}

impl Row {
    /// Summed afresh and never updated, which avoids cancellation.
    fn total(&self) -> f64 {
        self.fixed + self.neighbours.iter().map(|neighbour| neighbour.1).sum::<f64>()
    }

    /// Replaces the neighbour `gone` by a share of its own row. `own` is this row's number.
    fn absorb(&mut self, [own, gone]: [u32; 2], row: &Row, share: f64, merged: &mut Vec<(u32, f64)>) {
        self.fixed += share * row.fixed;
        self.load += share * row.load;
        merged.clear();
        let mut kept = self.neighbours.iter().copied().filter(|neighbour| neighbour.0 != gone).peekable();
        for &(index, conductance) in row.neighbours.iter().filter(|neighbour| neighbour.0 != own) {
            while let Some(earlier) = kept.next_if(|neighbour| neighbour.0 < index) {
                merged.push(earlier);
            }
            let before = kept.next_if(|neighbour| neighbour.0 == index).map_or(0.0, |neighbour| neighbour.1);
            merged.push((index, before + share * conductance));
        }
        merged.extend(kept);
        std::mem::swap(&mut self.neighbours, merged);
    }
}

/// The unknowns. Those with no way to a fixed value are NaN.
pub(super) fn solve(mut rows: Vec<Row>) -> Vec<f64> {
    let mut open: BinaryHeap<_> =
        rows.iter().zip(0_u32..).map(|(row, index)| Reverse((row.neighbours.len(), index))).collect();
    let (mut is_gone, mut eliminated, mut merged) = (vec![false; rows.len()], Vec::new(), Vec::new());
    while let Some(Reverse((degree, index))) = open.pop() {
        let now = rows[index as usize].neighbours.len();
        if is_gone[index as usize] {
            continue;
        } else if now > degree {
            open.push(Reverse((now, index)));
            continue;
        }
        let row = std::mem::take(&mut rows[index as usize]);
        let total = row.total();
        for &(neighbour, conductance) in &row.neighbours {
            let other = &mut rows[neighbour as usize];
            let before = other.neighbours.len();
            other.absorb([neighbour, index], &row, conductance / total, &mut merged);
            if other.neighbours.len() < before {
                open.push(Reverse((other.neighbours.len(), neighbour)));
            }
        }
        is_gone[index as usize] = true;
        eliminated.push((index, row));
    }
    let mut values = vec![f64::NAN; rows.len()];
    for (index, row) in eliminated.into_iter().rev() {
        let sum: f64 =
            row.neighbours.iter().map(|&(other, conductance)| conductance * values[other as usize]).sum();
        values[index as usize] = (row.load + sum) / row.total();
    }
    values
}
