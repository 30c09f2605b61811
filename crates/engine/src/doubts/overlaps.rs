//! Stated positions that are nearly on top of each other.

use std::collections::BTreeMap;

use crowdsmith_scene::Fault;

use super::coordinates;
use super::starts::{Census, Origin};
use crate::random::mix;
use crate::scatter::Occupancy;
use crate::simulation::Simulation;

/// Bodies overlap heavily if they would still touch at this share of their size.
const HEAVILY: f64 = 0.5;

/// Of more people than this, only those in some squares of the ground are looked at.
const MOST_LOOKED_AT: usize = 100_000;

/// The side of those squares, in metres.
const SQUARE: f64 = 8.0;

pub(super) fn in_crowds(simulation: &Simulation, census: &Census) -> Vec<Fault> {
    let Simulation { scene, people, world, .. } = simulation;
    let stated: usize = scene.crowds.iter().map(|crowd| crowd.positions.len()).sum();
    let one_in = stated.div_ceil(MOST_LOOKED_AT).max(1);
    let is_looked_at = |&rank: &usize| {
        let square = (people.position(rank) / SQUARE).floor();
        mix(mix(square.x.to_bits()) ^ square.y.to_bits()).is_multiple_of(one_in as u64)
    };
    let mut members: Vec<((usize, usize), usize)> = (0..people.len())
        .filter(is_looked_at)
        .filter_map(|rank| Some((census.membership(simulation, rank)?, rank)))
        .filter(|&((crowd, _), _)| !scene.crowds[crowd].positions.is_empty())
        .collect();
    members.sort_unstable();

    let mut occupancy = Occupancy::new(world.largest_radius());
    // For each crowd: how many overlap, and the number and position of the first.
    let mut overlapping = BTreeMap::new();
    for ((crowd, number), rank) in members {
        let (floor, point) = (people.bodies.layer[rank], people.position(rank));
        let core = HEAVILY * f64::from(people.bodies.radius(rank));
        match occupancy.has_room(floor, point, core, 0.0) {
            true => occupancy.insert(floor, point, core),
            false => overlapping.entry(crowd).or_insert((0, number, point)).0 += 1,
        }
    }
    let doubt = |(crowd, (count, number, point)): (usize, (usize, usize, _))| {
        let how_many = match (count, one_in) {
            (1, 1) => "someone".to_owned(),
            (_, 1) => format!("{count} people"),
            _ => format!("about {} people", (count * one_in).min(scene.crowds[crowd].size())),
        };
        let (origin, at) = (Origin::Crowd(crowd), coordinates(simulation, point));
        let message =
            format!("{} has {how_many} nearly on top of someone else, as at {at}", origin.name(scene));
        Fault::warning(origin.place().key("positions").index(number), message)
            .with_help("they will be eased apart; look for repeated positions")
    };
    overlapping.into_iter().map(doubt).collect()
}
