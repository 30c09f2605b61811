//! The lines that become edges of the surface, split until they meet only at their ends.

use std::collections::BTreeMap;

use crowdsmith_geometry::noding::{LatticePoint, Piece, node};
use crowdsmith_geometry::{Join, Layers, Point, Polygon, Segment};
use rayon::prelude::*;

use super::Patch;

/// The lattice of the boolean operations, so that their corners stay exactly where they are.
const UNITS_PER_METRE: f64 = 1e6;

/// Lattice points up to here are exact as `f64`.
const FURTHEST: i64 = 1 << 52;

/// Splitting a join can make it graze another corner; in practice the second round changes nothing.
const MOST_ROUNDS: usize = 8;

/// What a piece is part of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Owner {
    Ground,
    Patch(u32),
    Join(u32),
}

impl Owner {
    pub fn of(piece: &Piece) -> Self {
        match piece.layer {
            0 => Self::Ground,
            label if label % 2 == 1 => Self::Patch(label / 2),
            label => Self::Join(label / 2 - 1),
        }
    }

    fn label(self) -> u32 {
        match self {
            Self::Ground => 0,
            Self::Patch(index) => 2 * index + 1,
            Self::Join(index) => 2 * index + 2,
        }
    }
}

pub(super) fn in_metres(point: LatticePoint) -> Point {
    Point::new(point[0] as f64, point[1] as f64) / UNITS_PER_METRE
}

/// The sorted pieces of each layer. Both sides of a join are split at the same points.
pub(super) fn of_layers(layers: &Layers, patches: &[Patch]) -> Vec<Vec<Piece>> {
    let mut outlines: Vec<Vec<Piece>> = vec![Vec::new(); layers.polygons.len()];
    let mut add = |layer: u32, owner: Owner, segment: Segment| {
        let ends = [snap(segment.from), snap(segment.to)];
        if let Some(pieces) = outlines.get_mut(layer as usize).filter(|_| ends[0] != ends[1]) {
            pieces.push(Piece::new(ends, owner.label()));
        }
    };
    for (polygons, layer) in layers.polygons.iter().zip(0..) {
        polygons.iter().flat_map(Polygon::edges).for_each(|edge| add(layer, Owner::Ground, edge));
    }
    for (patch, index) in patches.iter().zip(0..) {
        let edges = patch.polygons.iter().flat_map(Polygon::edges);
        edges.for_each(|edge| add(patch.layer, Owner::Patch(index), edge));
    }
    for (join, index) in layers.joins.iter().zip(0..) {
        join.layers.iter().for_each(|&layer| add(layer, Owner::Join(index), join.segment));
    }
    let mut has_changed = vec![true; outlines.len()];
    for round in 1..=MOST_ROUNDS {
        outlines.par_iter_mut().zip(&has_changed).filter(|(_, changed)| **changed).for_each(|(pieces, _)| {
            *pieces = node(std::mem::take(pieces), [[-FURTHEST - 1; 2], [FURTHEST + 1; 2]]);
        });
        if round < MOST_ROUNDS {
            let stops = stops_on_joins(&outlines, &layers.joins);
            has_changed =
                outlines.iter_mut().map(|pieces| split_joins(pieces, &stops, &layers.joins)).collect();
        }
        if !has_changed.contains(&true) {
            break;
        }
    }
    outlines
}

fn snap(point: Point) -> LatticePoint {
    (point * UNITS_PER_METRE).round().to_array().map(|value| (value as i64).clamp(-FURTHEST, FURTHEST))
}

fn rank(join: &Join, point: LatticePoint) -> (i128, LatticePoint) {
    let (from, to) = (snap(join.segment.from), snap(join.segment.to));
    let along = |axis: usize| i128::from(to[axis] - from[axis]) * i128::from(point[axis] - from[axis]);
    (along(0) + along(1), point)
}

/// For each join, the points at which either side is split, in order along it.
fn stops_on_joins(outlines: &[Vec<Piece>], joins: &[Join]) -> Vec<Vec<LatticePoint>> {
    let mut stops = vec![Vec::new(); joins.len()];
    for piece in outlines.iter().flatten() {
        if let Owner::Join(index) = Owner::of(piece) {
            stops[index as usize].extend(piece.ends);
        }
    }
    for (points, join) in stops.iter_mut().zip(joins) {
        points.sort_unstable_by_key(|&point| rank(join, point));
        points.dedup();
    }
    stops
}

/// Splits whatever lies along a join at all of the join's stops. Says whether anything was split.
fn split_joins(pieces: &mut Vec<Piece>, stops: &[Vec<LatticePoint>], joins: &[Join]) -> bool {
    let mut chains = BTreeMap::new();
    for piece in pieces.iter() {
        if let Owner::Join(index) = Owner::of(piece) {
            let (stops, join) = (&stops[index as usize], &joins[index as usize]);
            let [one, other] =
                piece.ends.map(|end| stops.partition_point(|&stop| rank(join, stop) < rank(join, end)));
            if one.abs_diff(other) > 1 {
                chains.insert(piece.ends, &stops[one.min(other)..=one.max(other)]);
            }
        }
    }
    if chains.is_empty() {
        return false;
    }
    for piece in std::mem::take(pieces) {
        let chain = chains.get(&piece.ends).copied().unwrap_or(&piece.ends);
        pieces.extend(chain.windows(2).map(|ends| Piece::new([ends[0], ends[1]], piece.layer)));
    }
    true
}
