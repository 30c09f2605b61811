//! The result of a search for people, and its order by distance.

use crate::bodies::Bodies;

/// People near a spot.
#[derive(Debug, Default)]
pub(crate) struct Found {
    /// The squared distance in the high half and the rank in the low, so that they sort by distance.
    keys: Vec<u64>,
    count: usize,
}

impl Found {
    pub fn len(&self) -> usize {
        self.count
    }

    pub fn clear(&mut self) {
        self.count = 0;
    }

    #[inline(always)]
    pub fn key(squared: f32, rank: usize) -> u64 {
        u64::from(squared.to_bits()) << 32 | rank as u64
    }

    /// Takes in so many keys from the start of the [room](Self::room).
    pub fn add(&mut self, count: usize) {
        self.count += count;
    }

    /// Space to write so many more keys.
    #[inline(always)]
    pub fn room(&mut self, more: usize) -> &mut [u64] {
        if self.keys.len() < self.count + more {
            self.keys.resize(self.count + more, 0);
        }
        &mut self.keys[self.count..]
    }

    pub fn ranks(&self) -> impl Iterator<Item = usize> + '_ {
        self.keys[..self.count].iter().map(|&key| key as u32 as usize)
    }

    /// Keeps those before `first`, and of the rest those whose ranks pass a test.
    pub fn retain_from(&mut self, first: usize, test: impl Fn(usize) -> bool) {
        for index in first..std::mem::replace(&mut self.count, first) {
            self.keys[self.count] = self.keys[index];
            self.count += usize::from(test(self.keys[index] as u32 as usize));
        }
    }

    /// Sorts them, and keeps so many. Ties go by position, so that the order of storage never matters.
    pub fn keep_nearest(&mut self, most: usize, bodies: &Bodies) {
        if self.count > most.max(32) {
            let furthest = *self.keys[..self.count].select_nth_unstable(most - 1).1 >> 32;
            for index in most..std::mem::replace(&mut self.count, most) {
                self.keys[self.count] = self.keys[index];
                self.count += usize::from(self.keys[index] >> 32 == furthest);
            }
        }
        let keys = &mut self.keys[..self.count];
        let is_sorted = match keys.len() {
            0..=16 => sort_by_counting::<16>(keys),
            17..=32 => sort_by_counting::<32>(keys),
            _ => false,
        };
        if !is_sorted {
            keys.sort_unstable_by_key(|&key| {
                (key >> 32, bodies.x[key as u32 as usize], bodies.y[key as u32 as usize])
            });
        }
        self.count = self.count.min(most);
    }
}

/// Puts each key after as many as are nearer, which needs no branch. It gives up if two are equally near.
#[inline]
fn sort_by_counting<const MOST: usize>(keys: &mut [u64]) -> bool {
    let mut distances = [i32::MAX; MOST];
    distances.iter_mut().zip(&*keys).for_each(|(distance, key)| *distance = (key >> 32) as i32);
    let mut places = [0_u32; MOST];
    for &other in &distances[..keys.len()] {
        for lane in 0..MOST {
            places[lane] += u32::from(other < distances[lane]);
        }
    }
    let (mut sorted, mut taken) = ([0; MOST], 0_u64);
    for (&key, place) in keys.iter().zip(places) {
        sorted[place as usize % MOST] = key;
        taken |= 1 << place;
    }
    let is_strict = taken + 1 == 1 << keys.len();
    if is_strict {
        keys.copy_from_slice(&sorted[..keys.len()]);
    }
    is_strict
}
