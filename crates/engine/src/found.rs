//! The result of a search for people, and its order by distance.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, i32x8};

use crate::bodies::Bodies;
use crate::step::{LANES, lane_numbers, load};
use crate::units::UNIT;

/// People near a spot.
#[derive(Debug, Default)]
pub(crate) struct Found {
    /// The bits of their squared distances, which order as the distances do.
    distances: Vec<i32>,
    ranks: Vec<i32>,
    count: usize,
}

impl Found {
    pub fn len(&self) -> usize {
        self.count
    }

    pub fn clear(&mut self) {
        self.count = 0;
    }

    /// Adds those of a run of ranks who are within `range` metres of the person of a rank. The bodies are padded.
    #[inline(always)]
    pub fn scan<S: Simd>(&mut self, simd: S, bodies: &Bodies, run: Range<usize>, rank: usize, range: f32) {
        // A sort reads up to four vectors, however few people there are.
        let room = self.count + run.len() + 4 * LANES;
        if self.ranks.len() < room {
            self.distances.resize(room, 0);
            self.ranks.resize(room, 0);
        }
        let (centre, mut start) = (bodies.spot(rank), run.start);
        // One vector is always taken, since an empty one costs less than a mispredicted branch.
        loop {
            let x: f32x8<S> = (load(simd, &bodies.x, start) - centre.x).to_float();
            let y: f32x8<S> = (load(simd, &bodies.y, start) - centre.y).to_float();
            let squared = (x * x + y * y) * (UNIT * UNIT);
            let ranks = lane_numbers(simd) + start as i32;
            let is_near =
                squared.simd_lt(range * range) & ranks.simd_lt(run.end as i32) & ranks.simd_ne(rank as i32);
            let (distances, ranks) =
                (squared.bitcast::<i32x8<S>>().compress(is_near), ranks.compress(is_near));
            distances.store_slice(&mut self.distances[self.count..][..LANES]);
            ranks.store_slice(&mut self.ranks[self.count..][..LANES]);
            self.count += is_near.to_bitmask().count_ones() as usize;
            start += LANES;
            if start >= run.end {
                break;
            }
        }
    }

    pub fn ranks(&self) -> impl Iterator<Item = usize> + '_ {
        self.ranks[..self.count].iter().map(|&rank| rank as usize)
    }

    /// Keeps those before `first`, and of the rest those whose ranks pass a test.
    pub fn retain_from(&mut self, first: usize, test: impl Fn(usize) -> bool) {
        for index in first..std::mem::replace(&mut self.count, first) {
            (self.distances[self.count], self.ranks[self.count]) = (self.distances[index], self.ranks[index]);
            self.count += usize::from(test(self.ranks[index] as usize));
        }
    }

    /// Sorts them, and keeps so many. Ties go by position, so that the order of storage never matters.
    #[inline(always)]
    pub fn keep_nearest<S: Simd>(&mut self, simd: S, most: usize, bodies: &Bodies) {
        let is_sorted = match self.count {
            0..=1 => true,
            2..=16 => self.sort_by_counting::<S, 2>(simd),
            17..=32 => self.sort_by_counting::<S, 4>(simd),
            _ => false,
        };
        if !is_sorted {
            self.sort_by_comparing(most, bodies);
        }
        self.count = self.count.min(most);
    }

    /// Puts each rank after as many as are nearer, which needs no branch. It gives up if two are equally near.
    #[inline(always)]
    fn sort_by_counting<S: Simd, const VECTORS: usize>(&mut self, simd: S) -> bool {
        let (count, zero) = (self.count, i32x8::splat(simd, 0));
        let (mut distances, mut places) = ([zero; VECTORS], [zero; VECTORS]);
        for (vector, lanes) in distances.iter_mut().zip(self.distances.chunks_exact(LANES)) {
            *vector = i32x8::from_slice(simd, lanes);
        }
        for &other in &self.distances[..count] {
            for (place, distance) in places.iter_mut().zip(distances) {
                // No distance is negative, so the sign of the difference says which is nearer.
                *place -= (i32x8::splat(simd, other) - distance) >> 31;
            }
        }
        let (mut order, mut sorted, mut taken) = ([0; 4 * LANES], [0; 4 * LANES], 0_u64);
        for (place, lanes) in places.into_iter().zip(order.chunks_exact_mut(LANES)) {
            place.store_slice(lanes);
        }
        for (&rank, place) in self.ranks[..count].iter().zip(order) {
            sorted[place as usize % (4 * LANES)] = rank;
            taken |= 1 << place;
        }
        let is_strict = taken + 1 == 1 << count;
        if is_strict {
            self.ranks[..VECTORS * LANES].copy_from_slice(&sorted[..VECTORS * LANES]);
        }
        is_strict
    }

    #[inline(never)]
    fn sort_by_comparing(&mut self, most: usize, bodies: &Bodies) {
        let key = |(&distance, &rank): (&i32, &i32)| {
            (distance, bodies.x[rank as usize], bodies.y[rank as usize], rank)
        };
        let mut keys = Vec::from_iter(self.distances.iter().zip(&self.ranks[..self.count]).map(key));
        if keys.len() > most {
            keys.select_nth_unstable(most);
            keys.truncate(most);
        }
        keys.sort_unstable();
        self.ranks.iter_mut().zip(keys).for_each(|(rank, key)| *rank = key.3);
    }
}
