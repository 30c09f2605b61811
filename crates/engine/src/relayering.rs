//! Where people end up when an edit takes away their ground, or renumbers the layers.

use std::sync::Arc;

use crowdsmith_scene::{ElementKind, Fault, Place};

use crate::observe::Person;
use crate::renaming::Renaming;
use crate::simulation::Simulation;
use crate::site::{footing, nearest_footing};
use crate::units::Spot;
use crate::world::World;

/// The number that each layer of `earlier` has in `world`, if it is still there.
pub(crate) fn successors(earlier: &World, world: &World, renames: &[Renaming]) -> Vec<Option<u16>> {
    let now = |kind, name| renames.iter().fold(name, |name, rename| rename.of_name(kind, name));
    let floors =
        (0..earlier.heights.len()).map(|floor| (floor < world.heights.len()).then_some(floor as u16));
    let flights = earlier.connectors.iter().map(|before| {
        let name = now(ElementKind::Connection, before.name);
        world.connectors.iter().find(|after| after.name == name).map(|after| after.layer())
    });
    let cars = earlier.shafts.iter().map(|before| {
        let name = now(ElementKind::Lift, before.name);
        world.shafts.iter().find(|after| after.name == name).map(|after| after.layer)
    });
    floors.chain(flights).chain(cars).collect()
}

impl Simulation {
    /// The layer and the nearest footing in `world` of each of these people who cannot stay as they are.
    pub(crate) fn refuges(
        &self,
        world: &World,
        successors: &[Option<u16>],
        ranks: impl Iterator<Item = usize>,
    ) -> Result<Vec<(usize, u16, Spot)>, Fault> {
        let is_kept = |(layer, successor): (usize, &Option<u16>)| {
            *successor == Some(layer as u16)
                && Arc::ptr_eq(&self.world.layers[layer].walkable, &world.layers[layer].walkable)
        };
        let is_kept: Vec<bool> = successors.iter().enumerate().map(is_kept).collect();
        let (bodies, mut refuges, mut guess) = (&self.people.bodies, Vec::new(), 0);
        let is_disturbed = is_kept.contains(&false);
        for rank in
            ranks.take_while(|_| is_disturbed).filter(|&rank| !is_kept[usize::from(bodies.layer[rank])])
        {
            let (position, floor) =
                (self.people.position(rank), || Person { simulation: self, rank }.floor());
            let layer = successors[usize::from(bodies.layer[rank])]
                .unwrap_or_else(|| floor().min(world.heights.len() - 1) as u16);
            let spot = (world.shaft_number(layer).map(|_| bodies.spot(rank)))
                .or_else(|| footing(world, layer, position, &mut guess))
                .or_else(|| nearest_footing(world, layer, position, f64::from(bodies.radius(rank))))
                .ok_or_else(|| {
                    let place = Place::root().key("floors").index(floor());
                    Fault::error(place, "this would leave the people on the floor no ground to stand on")
                })?;
            refuges.extend(
                ((layer, spot) != (bodies.layer[rank], bodies.spot(rank))).then_some((rank, layer, spot)),
            );
        }
        Ok(refuges)
    }
}
