//! A planner, a follower and a walking model of one's own: visitors go by way of a fountain, and shy from each other.

use crowdsmith::plugins::{
    CustomFollower, CustomModel, CustomPlanner, Encounter, Plugins, RouteProgress, Trip,
};
use crowdsmith::{Document, Error, Point};

const SCENE: &str = r#"{
  "floors": [{
    "id": "garden",
    "walkable": [[[0, 0], [30, 0], [30, 20], [0, 20]]],
    "obstacles": [[[14, 17], [16, 17], [16, 19], [14, 19]]]
  }],
  "profiles": [{
    "id": "adult",
    "planner": { "plugin": "by the fountain" },
    "follower": { "plugin": "furthest in sight" },
    "model": { "plugin": "shy" },
    "model_parameters": { "shyness": 0.8 }
  }],
  "exits": [{ "id": "gate", "shape": [[29, 0], [30, 0], [30, 4], [29, 4]] }],
  "crowds": [{ "id": "visitors", "count": 40, "shape": [[0, 0], [8, 0], [8, 8], [0, 8]] }]
}"#;

const VIEWPOINT: Point = Point::new(15.0, 15.0);

struct ByTheFountain;

impl CustomPlanner for ByTheFountain {
    fn plan(&self, trip: &Trip<'_>) -> Option<Vec<Point>> {
        // People plan again when the ground changes, and those who are past the fountain must not turn back.
        let via = if trip.start().x < VIEWPOINT.x { VIEWPOINT } else { trip.start() };
        Some([trip.path(trip.start(), via)?, trip.path(via, trip.end())?].concat())
    }
}

struct FurthestInSight;

impl CustomFollower for FurthestInSight {
    fn attraction(&self, progress: &RouteProgress<'_>) -> Option<f64> {
        let mut places = [4.0, 3.0, 2.0, 1.0].into_iter().map(|ahead| progress.reached() + ahead);
        places.find(|&place| progress.can_walk_to(progress.point_at(place)))
    }
}

struct Shy;

impl CustomModel for Shy {
    fn velocity(&self, encounter: &Encounter<'_>) -> Point {
        let away = encounter.neighbours().map(|other| {
            let offset = encounter.position() - other.position;
            offset.normalize_or_zero() * (1.0 - offset.length() / self.range())
        });
        encounter.preferred_velocity()
            + away.sum::<Point>() * encounter.parameter("shyness").unwrap_or_default()
    }

    fn range(&self) -> f64 {
        1.2
    }

    fn parameters(&self) -> &[(&str, f64)] {
        &[("shyness", 0.5)]
    }
}

fn main() -> Result<(), Error> {
    let plugins = Plugins::new()
        .with_planner("by the fountain", ByTheFountain)
        .with_follower("furthest in sight", FurthestInSight)
        .with_model("shy", Shy);
    let mut simulation = Document::from_bytes("garden.json", SCENE)?.start_with(&plugins)?;
    let mut sightseers = std::collections::BTreeSet::new();
    while simulation.ended().is_none() {
        simulation.step();
        let near = simulation.people().filter(|person| person.position().distance(VIEWPOINT) < 4.0);
        sightseers.extend(near.map(|person| person.id()));
    }
    let (left, seconds) = (simulation.arrived(), simulation.time());
    println!("{left} people left in {seconds} s, and {} passed the fountain", sightseers.len());
    Ok(())
}
