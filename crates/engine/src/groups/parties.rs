//! Who comes with whom, and putting them down together.

use std::f64::consts::TAU;

use crowdsmith_geometry::{Bounds, Point, Segment};
use serde::{Deserialize, Serialize};

use crate::random::Random;
use crate::units::Spot;
use crate::world::World;

/// The metres between the bodies of companions who appear together.
const GAP: [f64; 2] = [0.15, 0.45];

/// A companion who is scattered within this many metres of another is left there.
const NEAR_ENOUGH: f64 = 0.9;

const TRIES: usize = 16;

/// People of one source with consecutive numbers, who come together. Someone alone is a party of one.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Party {
    /// How many parties came before it.
    pub ordinal: u64,
    /// The number of its first person.
    pub first: u64,
    pub size: u32,
}

impl Party {
    pub const ALONE: Self = Self { ordinal: 0, first: 0, size: 1 };

    pub fn numbers(&self) -> std::ops::Range<u64> {
        self.first..self.first + u64::from(self.size)
    }
}

/// Some random places next to a companion, with no wall between or too near.
pub(crate) fn beside(
    world: &World,
    (floor, companion): (u16, Point),
    radius: f64,
    random: &mut Random,
) -> impl Iterator<Item = Point> {
    let place = move |_| {
        let (sine, cosine) = libm::sincos(TAU * random.share());
        companion + Point::new(cosine, sine) * (2.0 * radius + GAP[0] + (GAP[1] - GAP[0]) * random.share())
    };
    (0..TRIES).map(place).filter(move |&place| {
        world.is_walkable(floor, Segment::new(companion, place))
            && f64::from(world.walls[usize::from(floor)].clearance(Spot::nearest(place))) >= radius
    })
}

/// Reorders and moves scattered points so that those of each party lie together. `claim` takes a place if it is
/// free. Where none is, the crowd is packed, and neighbours in the list are near each other anyway.
pub(crate) fn huddle(
    points: &mut [Point],
    parties: impl Iterator<Item = Party>,
    (world, floor, radius): (&World, u16, f64),
    mut random: Random,
    mut claim: impl FnMut(Point) -> bool,
) {
    let bounds = Bounds::around(points.iter().copied());
    let scale = f64::from(u16::MAX) / (bounds.max - bounds.min).max_element().max(1.0);
    points.sort_by_cached_key(|&point| {
        hilbert_index(((point - bounds.min) * scale).to_array().map(|part| part as u16))
    });
    for party in parties {
        let points = &mut points[party.first as usize..][..party.size as usize];
        for index in 1..points.len() {
            let (placed, own) = (&points[..index], points[index]);
            let is_near = |&other: &Point| {
                other.distance(own) <= NEAR_ENOUGH && world.is_walkable(floor, Segment::new(other, own))
            };
            if !placed.iter().any(is_near) {
                let free = |&other: &Point| {
                    beside(world, (floor, other), radius, &mut random).find(|&place| claim(place))
                };
                points[index] = placed[index / 4..].iter().find_map(free).unwrap_or(own);
            }
        }
    }
}

/// How far along Hilbert's curve a cell is. Cells that are near on the curve are near on the ground.
fn hilbert_index([mut x, mut y]: [u16; 2]) -> u32 {
    let mut index = 0;
    for bit in (0..u16::BITS).rev() {
        let (right, up) = (x >> bit & 1, y >> bit & 1);
        index = index << 2 | u32::from((3 * right) ^ up);
        if up == 0 {
            (x, y) = if right == 1 { (!y, !x) } else { (y, x) };
        }
    }
    index
}
