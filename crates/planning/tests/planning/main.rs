//! Ways through a building of three floors.

use crowdsmith_geometry::Point;
use crowdsmith_planning::{Scratch, Site, Tuning};
use crowdsmith_scene::{Planner, Scene};

/// Stairs and an escalator lead to the first floor, and only a lift to the second.
const BUILDING: &str = r#"{
  "floors": [
    { "id": "ground", "walkable": [[[0, 0], [40, 0], [40, 20], [0, 20]]] },
    { "id": "first", "walkable": [[[0, 0], [40, 0], [40, 20], [0, 20]]] },
    { "id": "second", "walkable": [[[0, 0], [40, 0], [40, 20], [0, 20]]] }
  ],
  "connections": [
    { "id": "stairs", "from": "ground", "to": "first", "line": [[10, 5], [16, 5]], "active": [[0, 100]] },
    { "id": "up", "kind": "escalator", "from": "ground", "to": "first", "line": [[10, 10], [16, 10]] }
  ],
  "lifts": [{ "id": "lift", "shape": [[34, 9], [36, 9], [36, 11], [34, 11]], "floors": ["ground", "first", "second"] }],
  "barriers": [
    { "id": "post", "line": [[10, 9.75], [10, 10.25]], "width": 0.1, "active": [[10, 20]] },
    { "id": "tape", "line": [[10, 8.5], [10, 11.5]], "width": 0.1, "active": [[20, 30]] }
  ],
  "profiles": [
    { "id": "steady", "speed": 1 },
    { "id": "wheelchair", "speed": 1, "never_uses": ["stairs", "escalator"] },
    { "id": "sporty", "weights": { "escalator": 5 }, "never_uses": ["lift"] }
  ]
}"#;

type End = (usize, f64, f64);

const BELOW: End = (0, 5.0, 10.0);
const ABOVE: End = (1, 20.0, 10.0);

/// What a disc of 0.2 m takes, and the cost.
fn way(seconds: f64, profile: &str, planner: Planner, from: End, to: End) -> Option<(String, f64)> {
    let scene = Scene::from_json(BUILDING).unwrap();
    let (site, mut profile) = (Site::new(&scene, seconds), scene.resolve_profile(profile).unwrap());
    (profile.radius, profile.planner) = (0.2, planner);
    let traveller = site.traveller(&profile, Tuning { cell: Some(0.25), epsilon: None });
    let [from, to] = [from, to].map(|(floor, x, y)| site.spot(floor, Point::new(x, y)).unwrap());
    let itinerary = site.itinerary(&traveller, from, to, &mut Scratch::default()).unwrap()?;
    Some((site.via(&itinerary).join(" "), itinerary.cost))
}

fn via(seconds: f64, profile: &str, from: End, to: End) -> Option<String> {
    way(seconds, profile, Planner::Shared, from, to).map(|(via, _)| via)
}

#[test]
fn every_planner_takes_an_escalator_only_its_own_way() {
    use Planner::*;
    for planner in [Shortest, Corridor, Weighted, Grid, Steiner, TrianglePruning, EdgePruning, VertexPruning]
    {
        let (up, cost) = way(0.0, "steady", planner.clone(), BELOW, ABOVE).unwrap();
        assert!(up == "up" && (cost - 15.0).abs() < 0.01, "{planner:?}: {up}, {cost}");
        assert_eq!(way(0.0, "steady", planner.clone(), ABOVE, BELOW).unwrap().0, "stairs", "{planner:?}");
    }
}

#[test]
fn a_ride_costs_as_much_as_walking_for_as_long() {
    let (via, cost) = way(0.0, "steady", Planner::Shared, (0, 30.0, 10.0), (2, 35.0, 14.0)).unwrap();
    assert_eq!((via.as_str(), cost), ("lift", 5.0 + 6.0 + 2.0 * 4.0 + 4.0));
}

#[test]
fn profiles_choose_their_means() {
    assert_eq!(via(0.0, "wheelchair", BELOW, ABOVE).unwrap(), "lift");
    assert_eq!(via(0.0, "sporty", BELOW, ABOVE).unwrap(), "stairs");
    assert_eq!(via(0.0, "steady", BELOW, (2, 30.0, 10.0)).unwrap(), "up lift");
    assert_eq!(via(0.0, "sporty", BELOW, (2, 30.0, 10.0)), None);
}

#[test]
fn barriers_and_closures_count_while_they_stand() {
    let (round_the_post, cost) = way(15.0, "steady", Planner::Shared, BELOW, ABOVE).unwrap();
    assert!(round_the_post == "up" && cost > 15.02 && cost < 15.1, "{cost}");
    assert_eq!(via(25.0, "steady", BELOW, ABOVE).unwrap(), "stairs");
    assert_eq!(via(200.0, "steady", ABOVE, BELOW).unwrap(), "lift");
}

#[test]
fn a_point_of_a_floor_may_be_on_its_stairs() {
    let site = Site::new(&Scene::from_json(BUILDING).unwrap(), 0.0);
    let level = |floor, x, y| site.spot(floor, Point::new(x, y)).map(|spot| site.level(spot));
    assert_eq!([level(0, 14.5, 5.0), level(2, 14.5, 5.0)], [Some((1, 2.25)), Some((2, 6.0))]);
    assert_eq!(
        [level(0, -0.0005, 5.0), level(0, -0.01, 5.0), level(3, 14.5, 5.0)],
        [Some((0, 0.0)), None, None]
    );
}
