//! The floor on whose plan a spot is shown.

use crowdsmith_geometry::{Flight, Spot};
use crowdsmith_scene::Scene;

pub(super) struct Levels {
    floors: usize,
    /// For each connection, its strip and the floors at its ends.
    flights: Vec<Option<(Flight, [usize; 2])>>,
}

impl Levels {
    pub fn new(scene: &Scene) -> Self {
        let flights = scene.connections.iter().map(|one| one.flight().zip(scene.floors_of(one))).collect();
        Self { floors: scene.floors.len(), flights }
    }

    /// On a connection it is that of the nearer end.
    pub fn floor(&self, spot: Spot) -> usize {
        let Some(index) = (spot.layer as usize).checked_sub(self.floors) else { return spot.layer as usize };
        let flight = self.flights.get(index).and_then(Option::as_ref);
        flight.map_or(0, |(flight, ends)| ends[usize::from(flight.share_at(spot.point) > 0.5)])
    }
}
