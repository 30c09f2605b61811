//! Connections, lifts and drawn routes.

use crowdsmith_geometry::Polygon;
use crowdsmith_scene::ConnectionKind::{Escalator, Level, Ramp, Stairs};
use crowdsmith_scene::{
    Connection, ConnectionKind, Crowd, Edit, ElementKind, Floor, Lift, Route, Scene, limits,
};

use crate::{assert_error, assert_warning, replaced, room, square};

const BUILDING: &str = r#"{
  "floors": [
    { "id": "ground", "walkable": [[[0, 0], [20, 0], [20, 10], [0, 10]]] },
    { "id": "upper", "height": 4, "walkable": [[[0, 0], [20, 0], [20, 10], [0, 10]]] }
  ],
  "connections": [
    { "id": "main", "from": "ground", "to": "upper", "line": [[2, 2], [10, 2]] },
    { "id": "down", "kind": "escalator", "from": "upper", "to": "ground", "line": [[10, 5], [2, 5]], "width": 1 }
  ],
  "lifts": [{ "id": "a", "shape": [[15, 0], [17, 0], [17, 2], [15, 2]], "floors": ["ground", "upper"], "capacity": 6 }],
  "routes": [{ "id": "scenic", "line": [[1, 8], [18, 8]] }],
  "profiles": [{ "id": "wheelchair", "never_uses": ["stairs"], "weights": { "ramp": 2 }, "planner": "corridor", "side": "left" }],
  "exits": [{ "id": "east", "shape": [[19, 0], [20, 0], [20, 10]] }],
  "crowds": [{ "id": "pair", "positions": [[1, 8]], "route": "scenic" }]
}"#;

fn building() -> Scene {
    Scene::from_json(BUILDING).unwrap()
}

fn connection(id: &str, kind: ConnectionKind, line: &[[f64; 2]]) -> Connection {
    Connection::new(id, kind, "ground", "upper", line.iter().copied())
}

fn joined_by(kind: ConnectionKind, line: &[[f64; 2]]) -> Scene {
    room()
        .with_floor(Floor::new("upper").with_walkable(square(10.0)))
        .with_connection(connection("a", kind, line))
}

#[test]
fn a_building_has_no_faults_and_reads_back() {
    let scene = building();
    assert_eq!(scene.validate(), []);
    assert_eq!(Scene::from_json(&scene.to_json()).unwrap(), scene);
    let [stairs, escalator] = &scene.connections[..] else { panic!() };
    assert_eq!(
        (stairs.kind, stairs.width, stairs.is_one_way(), stairs.belt_speed()),
        (Stairs, 2.0, false, None)
    );
    assert_eq!((escalator.is_one_way(), escalator.belt_speed()), (true, Some(0.5)));
    assert_eq!([scene.floor_height(1), joined_by(Stairs, &[]).floor_height(1)], [4.0, 3.0]);
}

#[test]
fn connections_are_cut_out_of_their_floors_and_joined_to_them() {
    let layers = building().layers();
    let areas: Vec<f64> = layers.polygons.iter().map(|layer| layer.iter().map(Polygon::area).sum()).collect();
    assert_eq!(areas, [176.0, 176.0, 16.0, 8.0]);
    assert_eq!(
        layers.joins.iter().map(|join| join.layers).collect::<Vec<_>>(),
        [[0, 2], [1, 2], [1, 3], [0, 3]]
    );
    for join in layers.joins.iter().flat_map(|join| [*join, join.reversed()]) {
        let mut edges = layers.polygons[join.layers[0] as usize].iter().flat_map(Polygon::edges);
        assert!(edges.any(|edge| edge == join.segment), "{join:?}");
    }
}

#[test]
fn one_slip_gives_one_error_that_names_it() {
    for (good, bad, expected) in [
        (r#""to": "upper""#, r#""to": "uper""#, r#"did you mean "upper""#),
        (r#""to": "upper""#, r#""to": "ground""#, r#"leads from floor "ground" to itself"#),
        (r#""width": 1"#, r#""width": 0"#, "must be from 0.1 to 1000 m, not 0"),
        (r#""width": 1"#, r#""width": 1, "speed": 30"#, "must be from 0.05 to 5 m/s"),
        (r#""escalator""#, r#""elevator""#, r#"must be one of "stairs", "ramp""#),
        (r#""height": 4"#, r#""height": 40000"#, "`height`"),
        (r#"["ground", "upper"]"#, r#"["ground"]"#, "needs at least two floors"),
        (r#"["ground", "upper"]"#, r#"["ground", "ground"]"#, r#"names floor "ground" twice"#),
        (r#"["ground", "upper"]"#, r#"["ground", "roof"]"#, r#"names the floor "roof""#),
        (r#""capacity": 6"#, r#""capacity": 0"#, "must be from 1 to 1000"),
        (r#""route": "scenic""#, r#""route": "scenik""#, r#"did you mean "scenic""#),
        (r#"["stairs"]"#, r#"["stair"]"#, r#""stairs""#),
        (r#""side": "left""#, r#""sampling": 0"#, "`sampling`"),
    ] {
        let refusal = Scene::from_json(&replaced(BUILDING, &[(good, bad)])).unwrap_err().to_string();
        assert!(refusal.contains(expected), "{bad}: {refusal}");
    }
}

#[test]
fn a_line_must_make_a_strip() {
    assert_eq!(joined_by(Stairs, &[[1.0, 2.0], [6.0, 2.0], [6.0, 4.2], [1.0, 4.2]]).validate(), []);
    for (line, expected) in [
        (&[][..], "has no length"),
        (&[[1.0, 1.0], [1.0, 1.0]], "has no length"),
        (&[[0.0, 3.0], [9.0, 3.0], [9.0, 8.0], [4.0, 8.0], [4.0, 0.0]], "crosses itself"),
        (&[[1.0, 2.0], [6.0, 2.0], [6.0, 3.0], [1.0, 3.0]], "bends too tightly for its width of 2 m"),
        (&[[1.0, 2.0], [6.0, 2.0], [6.0, 4.0], [1.0, 4.0]], "bends too tightly"),
        (&[[1.0, 2.0], [6.0, 2.0], [1.0, 2.0]], "bends too tightly"),
        (&[[1.0, 1.0]; limits::CONNECTION_POINTS + 1], "may have at most 256"),
    ] {
        assert_error(joined_by(Stairs, line), expected);
    }
}

#[test]
fn an_unlikely_slope_is_a_warning() {
    assert_warning(
        joined_by(Stairs, &[[1.0, 2.0], [2.0, 2.0]]),
        "rises 3.00 m in 1.00 m, and 72° is too steep for stairs",
    );
    assert_warning(joined_by(Ramp, &[[1.0, 2.0], [7.0, 2.0]]), "too steep for a ramp");
    assert_warning(joined_by(Level, &[[1.0, 2.0], [9.0, 2.0]]), "too steep for a level passage");
    let flat = |kind| {
        let mut scene = joined_by(kind, &[[1.0, 2.0], [7.0, 2.0]]);
        scene.floors[1].height = Some(0.0);
        scene
    };
    assert_warning(flat(Stairs), "at the same height");
    assert_eq!([flat(Level).validate(), flat(Escalator).validate()], [[], []]);
}

#[test]
fn connections_leave_room_for_each_other() {
    let beside = |line: &[[f64; 2]]| {
        joined_by(Stairs, &[[2.0, 4.0], [8.0, 4.0]]).with_connection(connection("b", Stairs, line))
    };
    assert_eq!(beside(&[[2.0, 6.0], [8.0, 6.0]]).validate(), []);
    let blocked = r#"connection "b" and connection "a" are in each other's way on floor "ground""#;
    assert_error(beside(&[[1.5, 1.0], [1.5, 8.0]]), blocked);
    assert_error(beside(&[[2.0, 4.0], [8.0, 4.0]]), blocked);
    assert_warning(beside(&[[5.0, 1.0], [5.0, 8.0]]), "overlap between the same two floors");
}

#[test]
fn a_lift_and_a_route_are_where_people_can_use_them() {
    let stairs = || joined_by(Stairs, &[[2.0, 1.0], [8.0, 1.0]]);
    let lift = |side| Lift::new("l", square(side), ["ground", "upper"]);
    assert_eq!(stairs().with_lift(lift(2.0)).validate(), []);
    assert_warning(stairs().with_lift(lift(3.0)), r#"connection "a" cuts into lift "l" on floor "ground""#);
    let crowd = Crowd::at("c", [[1.0, 5.0]]).with_route("r");
    let upstairs = Route::new("r", [[1.0, 5.0], [9.0, 5.0]]).with_floor("upper");
    assert_eq!(stairs().with_route(upstairs).with_crowd(crowd).validate(), []);
}

#[test]
fn references_follow_a_renaming_and_prevent_a_removal() {
    let mut scene = building();
    scene.apply(&Edit::rename(ElementKind::Floor, "upper", "top")).unwrap();
    scene.apply(&Edit::rename(ElementKind::Route, "scenic", "tour")).unwrap();
    assert_eq!([&scene.connections[0].to, &scene.connections[1].from, &scene.lifts[0].floors[1]], ["top"; 3]);
    assert_eq!(scene.crowds[0].route.as_deref(), Some("tour"));
    assert_eq!(scene.apply(&Edit::remove(ElementKind::Floor, "top")).unwrap_err().len(), 3);
    assert!(scene.apply(&Edit::remove(ElementKind::Route, "tour")).is_err());
    assert!(scene.apply(&Edit::move_by(ElementKind::Connection, "down", [0.5, -3.0])).is_err());
}
