//! Where lifts are and stop. A car in motion is a layer without ground, so that its riders meet nobody else.

use std::sync::Arc;

use crowdsmith_geometry::{Point, Polygon, union};
use crowdsmith_navigation::{Key, Patch};
use crowdsmith_scene::Scene;
use serde::{Deserialize, Serialize};

use super::closures::{Closure, Closures, Outline, Role};
use super::layers::Walkable;
use super::shapes::{Recipe, Revision, local};
use crate::names::{Name, Names};
use crate::random::Random;
use crate::site::Site;
use crate::timetable::Clock;

/// The places to stand that are drawn for a car: so many, and more for each rider.
const PLACES: [usize; 2] = [48, 8];

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Stop {
    pub floor: u16,
    pub height: f64,
    pub key: Key,
    /// Points of the car's ground, the most central first. Empty if it is off this floor's ground.
    pub places: Arc<[Point]>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Shaft {
    pub name: Name,
    pub layer: u16,
    /// From the lowest up.
    pub stops: Vec<Stop>,
    /// The height at which the car starts.
    pub home: f64,
    pub capacity: usize,
    /// In m/s.
    pub speed: f64,
    /// The seconds that opening and closing take together.
    pub door_time: f64,
}

impl Shaft {
    /// The number of the stop that is nearest to a height.
    pub fn stop_near(&self, height: f64) -> usize {
        let distance = |stop: &usize| (self.stops[*stop].height - height).abs();
        (0..self.stops.len()).min_by(|one, other| distance(one).total_cmp(&distance(other))).unwrap_or(0)
    }

    pub fn stop_on(&self, floor: u16) -> Option<usize> {
        self.stops.iter().position(|stop| stop.floor == floor)
    }

    /// The seconds from its lowest stop to its highest.
    pub fn travel_time(&self) -> f64 {
        self.stops
            .first()
            .zip(self.stops.last())
            .map_or(0.0, |(low, high)| (high.height - low.height) / self.speed)
    }
}

/// Also adds their doors to the closures, since people must learn that one is out of service.
pub(super) fn shafts(
    scene: &Scene,
    layers: &[Arc<Walkable>],
    (closures, names): (&mut Closures, &mut Names),
    shapes: &mut Revision,
    clock: &mut Clock,
) -> Vec<Shaft> {
    let mut shafts = Vec::new();
    for (lift, layer) in scene.lifts.iter().zip(layers.len() - scene.lifts.len()..) {
        let (name, is_shut) = (names.intern(&lift.id), !clock.is_active(&lift.active));
        let (car, capacity) = (union(&local(lift.shape.polygons(), shapes.origin())), lift.capacity as usize);
        let recipe = Recipe::new("lift", &lift.id).with_polygons(lift.shape.polygons());
        let mut stops = Vec::new();
        for id in &lift.floors {
            let floor = shapes.floor(&Some(id.clone()));
            let key = shapes.add(floor, recipe, |_| Patch::open(car.clone()));
            let outline =
                Outline::new(shapes.patch(floor, key), car.iter().flat_map(Polygon::edges).collect(), 0.0);
            let site = Site::new(&layers[usize::from(floor)].local, floor, &car);
            let places = places(&site, PLACES[0] + PLACES[1] * capacity, outline.bounds.centre());
            closures.insert(key, Closure { name, layer: floor, is_shut, outline, role: Role::Door });
            stops.push(Stop { floor, height: scene.floor_height(floor.into()), key, places });
        }
        let home = stops.first().map_or(0.0, |stop| stop.height);
        stops.sort_by(|one, other| one.height.total_cmp(&other.height));
        let (speed, door_time) = (lift.speed, lift.door_time);
        shafts.push(Shaft { name, layer: layer as u16, stops, home, capacity, speed, door_time });
    }
    shafts
}

fn places(site: &Site, count: usize, centre: Point) -> Arc<[Point]> {
    let mut random = Random::new(0);
    let mut places: Vec<Point> = (0..count).filter_map(|_| site.sample(&mut random)).collect();
    places.sort_by(|one, other| one.distance_squared(centre).total_cmp(&other.distance_squared(centre)));
    places.into()
}
