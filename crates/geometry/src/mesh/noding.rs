//! Splits segments until they meet only at their ends, as a constrained triangulation needs.

pub use super::grid::LatticePoint;

/// Rounding a crossing can make new ones; in practice the third round finds none.
const MOST_ROUNDS: usize = 24;

/// A piece of the figure with index `layer`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Piece {
    /// The lesser end first.
    pub ends: [LatticePoint; 2],
    /// The figure that it belongs to.
    pub layer: u32,
}

impl Piece {
    /// The piece between two points, given in either order.
    pub fn new([one, other]: [LatticePoint; 2], layer: u32) -> Self {
        Self { ends: [one.min(other), one.max(other)], layer }
    }

    fn side(&self, point: LatticePoint) -> i128 {
        let (span, offset) = (difference(self.ends[1], self.ends[0]), difference(point, self.ends[0]));
        span[0] * offset[1] - span[1] * offset[0]
    }

    /// Whether the point is within rounding distance and splitting there shortens the piece.
    fn grazes(&self, point: LatticePoint) -> bool {
        let squared = squared_distance(self.ends[0], self.ends[1]);
        let side = self.side(point) as f64;
        side * side <= 0.5 * squared as f64
            && self.ends.iter().all(|&end| squared_distance(end, point) < squared)
    }

    fn crossing(&self, other: &Self) -> Option<LatticePoint> {
        let [start, end] = self.ends.map(|point| other.side(point));
        let [first, second] = other.ends.map(|point| self.side(point));
        (start.signum() * end.signum() < 0 && first.signum() * second.signum() < 0).then(|| {
            let share = start as f64 / (start - end) as f64;
            let [from, to] = self.ends;
            [0, 1].map(|axis| from[axis] + (share * (to[axis] - from[axis]) as f64).round() as i64)
        })
    }

    fn rows(&self) -> (i64, i64) {
        (self.ends[0][1].min(self.ends[1][1]), self.ends[0][1].max(self.ends[1][1]))
    }
}

fn difference(to: LatticePoint, from: LatticePoint) -> [i128; 2] {
    [0, 1].map(|axis| i128::from(to[axis] - from[axis]))
}

fn squared_distance(one: LatticePoint, other: LatticePoint) -> i128 {
    difference(one, other).iter().map(|part| part * part).sum()
}

/// Snap-rounds the pieces and returns them sorted. No point is added to the border of `extent`.
pub fn node(mut pieces: Vec<Piece>, extent: [LatticePoint; 2]) -> Vec<Piece> {
    pieces.sort_unstable();
    for _ in 0..MOST_ROUNDS {
        let mut splits = find_splits(&pieces, extent);
        if splits.is_empty() {
            break;
        }
        splits.sort_unstable_by_key(|&(index, point)| {
            (index, squared_distance(pieces[index].ends[0], point), point)
        });
        splits.dedup();
        for group in splits.chunk_by(|one, other| one.0 == other.0) {
            let index = group[0].0;
            let Piece { ends: [mut start, end], layer } = pieces[index];
            for &(_, point) in group {
                pieces.push(Piece::new([start, point], layer));
                start = point;
            }
            pieces[index] = Piece::new([start, end], layer);
        }
        pieces.sort_unstable();
    }
    pieces
}

fn find_splits(pieces: &[Piece], [min, max]: [LatticePoint; 2]) -> Vec<(usize, LatticePoint)> {
    let inward = |point: LatticePoint| [0, 1].map(|axis| point[axis].clamp(min[axis] + 1, max[axis] - 1));
    let mut splits = Vec::new();
    for (first, one) in pieces.iter().enumerate() {
        let (low, high) = one.rows();
        let later = pieces.iter().enumerate().skip(first + 1);
        for (second, other) in later.take_while(|(_, other)| other.ends[0][0] <= one.ends[1][0] + 1) {
            if other.rows().0 > high + 1 || other.rows().1 < low - 1 {
                continue;
            }
            let found = splits.len();
            for (index, piece, points) in [(first, one, other.ends), (second, other, one.ends)] {
                let grazed =
                    points.into_iter().filter(|&point| piece.grazes(point) && inward(point) == point);
                splits.extend(grazed.map(|point| (index, point)));
            }
            if let Some(point) = one.crossing(other).filter(|_| splits.len() == found).map(inward) {
                let crossed =
                    [first, second].into_iter().filter(|&index| !pieces[index].ends.contains(&point));
                splits.extend(crossed.map(|index| (index, point)));
            }
        }
    }
    splits
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        /// A small lattice makes near misses the rule.
        #[test]
        fn no_crossing_is_left(ends in prop::collection::vec([[1..40_i64, 1..40], [1..40_i64, 1..40]], 2..25)) {
            let pieces = ends.into_iter().filter(|[from, to]| from != to).map(|ends| Piece::new(ends, 0));
            let noded = node(pieces.collect(), [[0, 0], [40, 40]]);
            for one in &noded {
                prop_assert!(noded.iter().all(|other| one.crossing(other).is_none()));
            }
        }
    }
}
