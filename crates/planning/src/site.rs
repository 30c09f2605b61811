//! The ground of a scene as it is at one moment.

use std::collections::BTreeMap;
use std::sync::Arc;

use crowdsmith_geometry::{Flight, Layers, Point, Polygon, Spot, stroke, union};
use crowdsmith_paths::{Patch, Planners, Surface};
use crowdsmith_scene::{Connection, Scene};

use crate::lifts::{self, Landing};

/// How far into a wall a point may be and still count as on it, since typed coordinates are rounded.
const TYPING: f64 = 1e-3;

/// A scene with the barriers, regions, connections and lifts of one moment. Moving obstacles are left out.
#[derive(Debug)]
pub struct Site {
    /// With its timed edits up to the moment made.
    pub(crate) scene: Scene,
    pub(crate) seconds: f64,
    /// The words by which weights name the kinds of ground from 1 on.
    pub(crate) kinds: Vec<String>,
    /// For each join, twice the number of its connection, plus 1 at the `to` end.
    pub(crate) mouths: Vec<usize>,
    pub(crate) landings: Vec<Landing>,
    /// For each connection, its strip and the floors at its ends.
    flights: Vec<Option<(Flight, [usize; 2])>>,
    planners: Planners,
}

impl Site {
    /// A valid scene at so many seconds since time 0.
    pub fn new(scene: &Scene, seconds: f64) -> Self {
        let scene = scene.at(seconds).into_owned();
        let (layers, mouths) = scene.layers().obstructed(&barriers(&scene, seconds));
        let (patches, kinds) = patches(&scene, seconds, &layers);
        let surface = Arc::new(Surface::new(&layers, &patches));
        let landings = lifts::landings(&scene, seconds, &surface);
        let flight = |connection: &Connection| connection.flight().zip(scene.floors_of(connection));
        let flights = scene.connections.iter().map(flight).collect();
        Self { scene, seconds, kinds, mouths, landings, flights, planners: Planners::new(surface) }
    }

    /// The scene with its timed edits up to the moment made.
    pub fn scene(&self) -> &Scene {
        &self.scene
    }

    /// The planners on its ground.
    pub fn planners(&self) -> &Planners {
        &self.planners
    }

    /// Its ground: a layer for each floor, then one for each connection.
    pub fn surface(&self) -> &Arc<Surface> {
        self.planners.surface()
    }

    /// The walkable spot at a point of a floor, or on a connection that takes up that part of the floor.
    pub fn spot(&self, floor: usize, point: Point) -> Option<Spot> {
        let surface = self.surface();
        let on_floor =
            Spot::new(u32::try_from(floor).ok().filter(|_| floor < self.scene.floors.len())?, point);
        if surface.locate(on_floor).is_some() {
            return Some(on_floor);
        }
        let flights = self.flights.iter().zip(self.scene.floors.len() as u32..);
        let joined =
            flights.filter(|(flight, _)| flight.as_ref().is_some_and(|(_, ends)| ends.contains(&floor)));
        let spots =
            joined.map(|(_, layer)| Spot::new(layer, point)).filter(|&spot| surface.locate(spot).is_some());
        // In a stairwell, one flight lies above another.
        let rise = |spot: &Spot| (self.level(*spot).1 - self.scene.floor_height(floor)).abs();
        let on_flight = spots.min_by(|one, other| rise(one).total_cmp(&rise(other)));
        on_flight.or_else(|| surface.nearest(on_floor, TYPING).map(|(_, point)| Spot { point, ..on_floor }))
    }

    /// The index of the connection that a layer is.
    pub fn connection(&self, layer: u32) -> Option<usize> {
        (layer as usize).checked_sub(self.scene.floors.len())
    }

    /// The floor of a spot, which on a connection is that of the nearer end, and its height in metres.
    pub fn level(&self, spot: Spot) -> (usize, f64) {
        let Some((flight, ends)) =
            self.connection(spot.layer).and_then(|index| self.flights.get(index)?.as_ref())
        else {
            return (spot.layer as usize, self.scene.floor_height(spot.layer as usize));
        };
        let (share, [from, to]) = (flight.share_at(spot.point), ends.map(|end| self.scene.floor_height(end)));
        (ends[usize::from(share > 0.5)], from + (to - from) * share)
    }
}

/// By floor.
pub(crate) fn barriers(scene: &Scene, seconds: f64) -> Vec<Vec<Polygon>> {
    let mut standing = vec![Vec::new(); scene.floors.len()];
    for barrier in scene.barriers.iter().filter(|barrier| scene.is_active(&barrier.active, seconds)) {
        if let Some(floor) = scene.floor_index(&barrier.floor) {
            standing[floor].extend(stroke(&barrier.line, barrier.width));
        }
    }
    standing
}

/// The regions, and the connections that weights can name, with the words for their kinds.
fn patches(scene: &Scene, seconds: f64, layers: &Layers) -> (Vec<Patch>, Vec<String>) {
    let regions = scene.regions.iter().filter(|region| scene.is_active(&region.active, seconds));
    let regions = regions.filter_map(|region| {
        Some((scene.floor_index(&region.floor)?, region.kind.as_str(), union(region.shape.polygons()).into()))
    });
    let connections = scene.connections.iter().zip(scene.floors.len()..).filter_map(|(connection, layer)| {
        Some((layer, connection.kind.conveyance()?.word(), Arc::clone(&layers.polygons[layer])))
    });
    let (mut numbers, mut kinds) = (BTreeMap::new(), Vec::new());
    let patches = regions.chain(connections).map(|(layer, word, polygons)| {
        let kind = *numbers.entry(word).or_insert_with(|| {
            kinds.push(word.to_owned());
            kinds.len() as u32
        });
        Patch { layer: layer as u32, kind, polygons }
    });
    (patches.collect(), kinds)
}
