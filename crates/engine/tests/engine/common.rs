//! Scenes and checks that the engine's tests share.

use std::collections::BTreeMap;

use crowdsmith_engine::{PersonId, Simulation};
use crowdsmith_geometry::{Point, Polygon, Segment};
use crowdsmith_scene::{Exit, Floor, Scene, Shape};
use proptest::prelude::*;

pub fn rectangle(left: f64, bottom: f64, right: f64, top: f64) -> Shape {
    Shape::rectangle([left, bottom], [right, top])
}

/// An empty hall with the exit "east" across its far end.
pub fn hall(length: f64, width: f64) -> Scene {
    let floor = Floor::new("ground").with_walkable(rectangle(0.0, 0.0, length, width));
    Scene::new()
        .with_floor(floor)
        .with_exit(Exit::new("east", rectangle(length - 1.0, 0.0, length, width)))
        .with_duration(600.0)
}

pub fn with_obstacles(mut scene: Scene, obstacles: impl IntoIterator<Item = Shape>) -> Scene {
    scene.floors[0].obstacles.extend(obstacles);
    scene
}

pub fn seeded(cases: u32) -> ProptestConfig {
    let seed = std::env::var("PROPTEST_RNG_SEED").ok().and_then(|seed| seed.parse().ok()).unwrap_or(1);
    let cases = std::env::var("PROPTEST_CASES").ok().and_then(|cases| cases.parse().ok()).unwrap_or(cases);
    ProptestConfig {
        cases,
        rng_seed: prop::test_runner::RngSeed::Fixed(seed),
        max_shrink_iters: 0,
        failure_persistence: None,
        ..Default::default()
    }
}

/// Blocks, slivers and crossed rings, anywhere in a 30 m square.
pub fn obstacles(most: usize) -> impl Strategy<Value = Vec<Shape>> {
    let ring = ((0.0..30.0, 0.0..30.0), prop::collection::vec((-3.0..3.0, -3.0..3.0), 2..6)).prop_map(
        |(at, corners)| Shape::ring(corners.into_iter().map(|corner| Point::from(at) + Point::from(corner))),
    );
    prop::collection::vec(ring, 0..most)
}

/// What became of one person.
#[derive(Clone, Debug, Default)]
pub struct Trip {
    pub start: f64,
    /// Their position at the start and after each step.
    pub points: Vec<Point>,
    /// When and by which exit they left.
    pub end: Option<(f64, String)>,
}

impl Trip {
    pub fn strides(&self) -> impl Iterator<Item = Segment> + '_ {
        self.points.windows(2).map(|pair| Segment::new(pair[0], pair[1]))
    }

    pub fn exit(&self) -> Option<&str> {
        self.end.as_ref().map(|(_, exit)| exit.as_str())
    }

    /// The seconds spent in a shape.
    pub fn seconds_in(&self, shape: &Shape) -> f64 {
        self.points.iter().filter(|&&point| shape.polygons()[0].contains(point)).count() as f64 / 10.0
    }
}

pub fn advance(simulation: &mut Simulation, steps: u32) {
    (0..steps).for_each(|_| simulation.step());
}

/// The simulation as it comes back from a snapshot, which must not have taken a replay.
#[track_caller]
pub fn through_snapshot(simulation: &Simulation) -> Simulation {
    let mut file = Vec::new();
    simulation.write_snapshot(&mut file).unwrap();
    let (resumed, replayed) = Simulation::read_snapshot(&mut &file[..]).unwrap();
    assert_eq!(replayed, None);
    resumed
}

/// Runs to the end, calling `watch` before each step.
pub fn run_watching(
    simulation: &mut Simulation,
    mut watch: impl FnMut(&mut Simulation),
) -> BTreeMap<PersonId, Trip> {
    let mut trips = BTreeMap::<PersonId, Trip>::new();
    loop {
        watch(simulation);
        for person in simulation.people() {
            trips
                .entry(person.id())
                .or_insert_with(|| Trip { start: person.start_time(), ..Trip::default() })
                .points
                .push(person.position());
        }
        if simulation.ending().is_some() {
            return trips;
        }
        simulation.step();
        for departure in simulation.departures() {
            trips.entry(departure.id).or_default().end =
                Some((departure.end_time, departure.exit.to_owned()));
        }
    }
}

pub fn run(scene: Scene) -> Vec<Trip> {
    run_watching(&mut Simulation::new(scene).unwrap(), |_| {}).into_values().collect()
}

/// When the last person left. Everyone must have.
#[track_caller]
pub fn cleared(trips: &[Trip]) -> f64 {
    assert!(!trips.is_empty());
    trips
        .iter()
        .map(|trip| {
            trip.end.as_ref().unwrap_or_else(|| panic!("someone is left at {:?}", trip.points.last())).0
        })
        .fold(0.0, f64::max)
}

/// Nobody's last stride crossed a wall, and no two centres are nearer than bodies allow.
#[track_caller]
pub fn assert_sound(simulation: &Simulation) {
    let walls: Vec<Segment> = simulation.walkable().flatten().flat_map(Polygon::edges).collect();
    let people: Vec<(Point, Point)> =
        simulation.people().map(|person| (person.position(), person.velocity())).collect();
    for (index, &(position, velocity)) in people.iter().enumerate() {
        let stride = Segment::new(position - velocity / 10.0, position);
        assert!(
            walls.iter().all(|wall| stride.crossing_share(wall).is_none() && wall.distance(position) > 0.15),
            "a wall at {position}"
        );
        assert!(
            people[..index].iter().all(|(other, _)| other.distance(position) > 0.24),
            "a merger at {position}"
        );
    }
}
