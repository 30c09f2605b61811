//! The ground of a scene: its floors, and the connections that join them.

use std::sync::Arc;

use crowdsmith_geometry::{Flight, Join, Layers, Polygon, free_space, joined};

use crate::{Connection, Scene, Shape};

impl Scene {
    /// The ground of a valid scene, without its barriers and whether or not its connections are active.
    ///
    /// The floors come first, then the connections. Connection `i` has the joins `2i`, at its `from` end, and
    /// `2i + 1`, each with the floor as its first layer.
    #[doc(hidden)]
    pub fn layers(&self) -> Layers {
        let flights: Vec<_> = self.connections.iter().map(Connection::flight).collect();
        let mut openings = vec![Vec::new(); self.floors.len()];
        let mut joins = Vec::new();
        for (index, (connection, flight)) in self.connections.iter().zip(&flights).enumerate() {
            let (Some(floors), Some(flight)) = (self.floors_of(connection), flight) else { continue };
            for (end, floor) in floors.into_iter().enumerate() {
                openings[floor].push((flight, end));
                let layers = [floor as u32, (self.floors.len() + index) as u32];
                joins.push(Join { layers, segment: flight.ends()[end] });
            }
        }
        let floors =
            openings.iter().enumerate().map(|(floor, open)| joined(self.free_space(floor), open).into());
        let strips =
            flights.iter().map(|flight| Arc::from(flight.as_ref().map_or(&[][..], Flight::footprint)));
        Layers { polygons: floors.chain(strips).collect(), joins }
    }

    fn free_space(&self, floor: usize) -> Vec<Polygon> {
        let floor = &self.floors[floor];
        free_space(
            floor.walkable.iter().flat_map(Shape::polygons),
            floor.obstacles.iter().flat_map(Shape::polygons),
        )
    }
}

impl Connection {
    /// Its strip of ground, which every connection of a valid scene has.
    #[doc(hidden)]
    pub fn flight(&self) -> Option<Flight> {
        Flight::new(&self.line, self.width)
    }
}
