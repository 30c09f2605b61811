//! Lower bounds on distances, from the triangle inequality and the true distances to a few far-flung corners
//! (Goldberg and Harrelson, 2005). They hold for any radius and whichever joins are shut.

use rayon::prelude::*;

use super::links::View;
use super::sight::Sight;
use super::{Queue, Shortest};

/// How many each island has. A corner's distances then fill one cache line.
const COUNT: usize = 16;

/// Ground with more lines of sight than this goes without landmarks, which would take a gigabyte to place.
const MOST_LINKS: usize = 16 << 20;

/// The corners whose links are found between two looks at that limit.
const BATCH: u32 = 1024;

type Distances = [f32; COUNT];

#[derive(Debug)]
pub(super) struct Landmarks {
    /// For each corner, how far the landmarks of its island are.
    distances: Vec<Distances>,
    /// What single precision may have added to a bound.
    rounding: f64,
}

/// The bounds on the way to one goal.
pub(super) struct Bounds<'a> {
    landmarks: &'a Landmarks,
    goal: Distances,
}

impl Landmarks {
    pub fn new(shortest: &Shortest) -> Option<Self> {
        let tangents = all_tangents(shortest)?;
        let mut distances = vec![[0.0; COUNT]; tangents.len()];
        // Each landmark is as far as can be from the earlier ones, and the first from an arbitrary corner.
        let mut remoteness = spread(shortest, &tangents, &furthest(shortest, &vec![0.0; tangents.len()]));
        for landmark in 0..COUNT {
            let reached = spread(shortest, &tangents, &furthest(shortest, &remoteness));
            for ((row, remoteness), distance) in distances.iter_mut().zip(&mut remoteness).zip(reached) {
                row[landmark] = distance as f32;
                *remoteness = if landmark == 0 { distance } else { remoteness.min(distance) };
            }
        }
        for (known, view) in shortest.bitangents.iter().zip(tangents) {
            known.get_or_init(|| shortest.bitangents_among(view));
        }
        let longest = distances.iter().flatten().copied().fold(0.0, f32::max);
        Some(Self { distances, rounding: f64::from(4.0 * f32::EPSILON * longest) })
    }

    /// The bounds for the goal that has this view.
    pub fn towards(&self, view: &View) -> Bounds<'_> {
        let mut goal = [f32::INFINITY; COUNT];
        for link in &view.links {
            for (least, distance) in goal.iter_mut().zip(self.distances[link.to as usize]) {
                let through = distance + link.length as f32;
                *least = if through < *least { through } else { *least };
            }
        }
        Bounds { landmarks: self, goal }
    }
}

impl Bounds<'_> {
    /// No path from the corner to the goal is shorter.
    #[inline]
    pub fn at(&self, corner: u32) -> f64 {
        let row = &self.landmarks.distances[corner as usize];
        // The bits of numbers that are not negative order as they do, and their maximum is vectorised.
        let gaps = row.iter().zip(&self.goal).map(|(here, there)| (here - there).abs().to_bits() as i32);
        f64::from(f32::from_bits(gaps.fold(0, i32::max) as u32)) - self.landmarks.rounding
    }
}

fn all_tangents(shortest: &Shortest) -> Option<Vec<View>> {
    let (count, mut views, mut links) = (shortest.corners.count(), Vec::<View>::new(), 0);
    for first in (0..count).step_by(BATCH as usize) {
        let batch = (first..count.min(first + BATCH)).into_par_iter();
        views.par_extend(batch.map_init(Sight::default, |sight, corner| shortest.tangents(corner, sight)));
        links += views[first as usize..].iter().map(|view| view.links.len()).sum::<usize>();
        if links > MOST_LINKS {
            return None;
        }
    }
    Some(views)
}

/// The most remote corner of each island.
fn furthest(shortest: &Shortest, remoteness: &[f64]) -> Vec<u32> {
    let mut best: Vec<Option<u32>> = Vec::new();
    for corner in 0..shortest.corners.count() {
        let island = shortest.surface.island(shortest.corners[corner].edge.triangle()) as usize;
        best.resize(best.len().max(island + 1), None);
        if best[island].is_none_or(|rival| remoteness[corner as usize] > remoteness[rival as usize]) {
            best[island] = Some(corner);
        }
    }
    best.into_iter().flatten().collect()
}

/// The distance from each corner to the source on its island.
fn spread(shortest: &Shortest, tangents: &[View], sources: &[u32]) -> Vec<f64> {
    let mut distances = vec![f64::INFINITY; tangents.len()];
    let (mut queue, mut sight) = (Queue::default(), Sight::default());
    for &source in sources {
        distances[source as usize] = 0.0;
        queue.push(0.0, source);
    }
    while let Some((distance, corner)) = queue.pop() {
        if distance > distances[corner as usize] {
            continue;
        }
        // A path may leave its source in any direction.
        let view =
            if distance == 0.0 { shortest.view(corner, &mut sight) } else { &tangents[corner as usize] };
        let siblings = shortest.corners[corner].siblings.clone().map(|sibling| (sibling, 0.0));
        for (next, length) in view.links.iter().map(|link| (link.to, link.length)).chain(siblings) {
            if distance + length < distances[next as usize] {
                distances[next as usize] = distance + length;
                queue.push(distance + length, next);
            }
        }
    }
    distances
}
