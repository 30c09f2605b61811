use crowdsmith_scene::{
    Arrival, Crowd, Distribution, Entrance, Origin, Point, Polygon, Profile, Region, Scene, Shape,
};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::{room, square};

#[test]
fn short_things_stay_on_one_line_and_defaults_are_left_out() {
    let row = (0..8).map(|index| [f64::from(index) + 0.25, 1.5]);
    let scene = room().with_name("v1.0").with_crowd(Crowd::at("row", row).heading_to("east"));
    let expected = r#"{
  "format": 1,
  "name": "v1.0",
  "floors": [{ "id": "ground", "walkable": [[[0, 0], [10, 0], [10, 10], [0, 10]]] }],
  "exits": [{ "id": "east", "shape": [[0, 0], [1, 0], [1, 1], [0, 1]] }],
  "crowds": [
    {
      "id": "row",
      "to": "east",
      "positions": [
        [0.25, 1.5],
        [1.25, 1.5],
        [2.25, 1.5],
        [3.25, 1.5],
        [4.25, 1.5],
        [5.25, 1.5],
        [6.25, 1.5],
        [7.25, 1.5]
      ]
    }
  ]
}
"#;
    assert_eq!(scene.to_json(), expected);
}

#[test]
fn the_sign_of_zero_is_kept() {
    let scene = room().with_crowd(Crowd::at("one", [[-0.0, 0.0]]));
    assert!(Scene::from_json(&scene.to_json()).unwrap().crowds[0].positions[0].x.is_sign_negative());
}

fn points() -> impl Strategy<Value = Vec<Point>> {
    let coordinate = || prop_oneof![-1e8..1e8, -1e-9..1e-9, (0..2).prop_map(f64::from)];
    vec((coordinate(), coordinate()).prop_map(Point::from), 0..6)
}

fn shapes() -> impl Strategy<Value = Shape> {
    vec(vec(points(), 0..3).prop_map(|rings| Polygon { rings }), 0..3).prop_map(Shape::from)
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn a_scene_reads_back_exactly(
        name in r#"[a-z "\\/*,:{}\[\]\nü🚶]{0,90}"#,
        seed: u64,
        shape in shapes(),
        positions in points(),
        number in 0.1..2.0,
    ) {
        let profile = Profile::new("slow")
            .with_base("design_adult")
            .with_speed(Distribution::normal(number, 0.1).between(0.1, 2.0))
            .with_delay(Distribution::log_normal(number, 3.0))
            .with_avoids_jams(false)
            .with_weight("road", number)
            .with_weight("grass", 1.0);
        let mut scene = room()
            .with_name(name)
            .with_seed(seed)
            .with_duration(number)
            .with_origin(Origin::new(number, -number))
            .with_region(Region::new("lawn", shape, "grass").with_floor("ground"))
            .with_profile(profile)
            .with_crowd(Crowd::at("placed", positions.clone()).with_delay(Distribution::uniform(0.0, number)))
            .with_crowd(Crowd::new("hall", square(5.0), 9).with_profile([("slow", number), ("adult", 1.0)]).with_delay(number))
            .with_entrance(Entrance::new("door", square(1.0), number).with_count(5).heading_to([("east", number)]))
            .with_entrance(Entrance::scheduled("gate", positions.iter().map(|&point| Arrival::new(number, point))));
        scene.schema = Some("scene.schema.json".into());
        prop_assert_eq!(Scene::from_json(&scene.to_json()).unwrap(), scene);
    }
}
