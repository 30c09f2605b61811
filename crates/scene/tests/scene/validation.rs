use crowdsmith_scene::{
    Arrival, Crowd, Distribution, Entrance, Exit, Floor, Origin, Profile, Region, Scene, Shape,
};

use crate::{assert_error, assert_warning, room, square};

fn hall() -> Crowd {
    Crowd::new("hall", square(5.0), 10)
}

fn door() -> Entrance {
    Entrance::new("door", square(1.0), 2.0)
}

fn gate(time: f64) -> Entrance {
    Entrance::scheduled("gate", [Arrival::new(9.0, [1.0, 1.0]), Arrival::new(time, [1.0, 1.0])])
}

#[test]
fn ids_are_unique_within_their_kind() {
    assert_error(
        room().with_exit(Exit::new("east", square(2.0))),
        r#"exits[1].id: two exits have the id "east" (the first is exits[0])"#,
    );
    assert_error(room().with_exit(Exit::new(" ", square(2.0))), "the exit has an empty id");
    assert_error(
        room().with_crowd(hall()).with_entrance(Entrance::new("hall", square(1.0), 1.0)),
        "has the id of a crowd",
    );
    assert_eq!(room().with_entrance(Entrance::new("east", square(1.0), 1.0)).validate(), []);
}

#[test]
fn references_lead_somewhere() {
    let crowd = |crowd| room().with_crowd(crowd);
    assert_error(
        crowd(hall().heading_to("East")),
        r#"crowds[0].to: crowd "hall" names the exit "East", which does not exist (did you mean "east"?)"#,
    );
    assert_error(crowd(hall().heading_to([("east", 1.0), ("way out", 1.0)])), r#"crowds[0].to["way out"]"#);
    assert_error(crowd(hall().heading_to("nowhere")), r#"(the exits are "east")"#);
    assert_error(crowd(hall().with_floor("grond")), r#"did you mean "ground"?"#);
    assert_error(crowd(hall().with_profile("imo_passenger")), r#"did you mean "imo_passengers"?"#);
    assert_error(crowd(hall().heading_to([("east", 0.0)])), "at least one exit with a share above 0");
    assert_error(crowd(hall().heading_to("\u{1b}[2J")), r#""\u{1b}[2J""#);
    let lawn = room().with_region(Region::new("lawn", square(2.0), "grass"));
    assert_warning(
        lawn.with_profile(Profile::new("tidy").with_weight("gras", 2.0)),
        r#"did you mean "grass"?"#,
    );
}

#[test]
fn numbers_are_told_their_range() {
    let profile = |profile| room().with_profile(profile);
    let speed = |speed: Distribution| profile(Profile::new("p").with_speed(speed));
    assert_error(
        profile(Profile::new("p").with_radius(20.0)),
        r#"`radius` of profile "p" must be from 0.05 to 2 m, not 20"#,
    );
    assert_error(profile(Profile::new("p").with_time_gap(f64::NAN)), "not NaN");
    assert_error(speed(11.0.into()), "from 0.01 to 10 m/s, not 11");
    assert_error(speed(Distribution::normal(1.0, -0.1)), "profiles[0].speed.sd");
    assert_error(speed(Distribution::uniform(2.0, 1.0)), "min (2) is above max (1)");
    assert_error(speed(Distribution::normal(3.0, 0.1).between(1.0, 2.0)), "mean (3) is above max (2)");
    assert_warning(speed(Distribution::normal(1.0, 0.5)), "raises its mean from 1 to 1.04 m/s");
    assert_error(
        room().with_crowd(hall().with_delay(Distribution::log_normal(0.0, 1.0))),
        "crowds[0].delay.mean",
    );
    assert_error(room().with_crowd(hall().heading_to([("east", -1.0)])), "crowds[0].to.east");
    assert_error(room().with_duration(1e300).with_entrance(door()), "from 0 to 2592000 s, not 1e300");
    assert_error(room().with_origin(Origin::new(0.0, 91.0)), "origin.latitude");
    assert_error(room().with_entrance(Entrance::new("door", square(1.0), 0.0)), "entrances[0].rate");
    assert_error(room().with_entrance(gate(-1.0)), "entrances[0].arrivals[1][0]");
    assert_warning(room().with_duration(10.0).with_entrance(gate(11.0)), "before 1 of the 2 arrivals");
}

#[test]
fn people_are_given_in_one_way() {
    let changed = |change: fn(&mut Crowd)| {
        let mut crowd = hall();
        change(&mut crowd);
        room().with_crowd(crowd)
    };
    assert_error(changed(|crowd| crowd.count = None), r#"crowd "hall" has a "shape" but no "count""#);
    assert_error(changed(|crowd| crowd.shape = None), r#"has a "count" but no "shape""#);
    assert_error(
        changed(|crowd| (crowd.shape, crowd.positions) = (None, vec![[1.0, 1.0].into()])),
        r#"both "positions" and "count""#,
    );
    assert_warning(changed(|crowd| (crowd.shape, crowd.count) = (None, None)), "has nobody in it");
    assert_eq!(changed(|crowd| crowd.count = Some(0)).validate(), []);
    assert_error(room().with_entrance(gate(1.0).with_count(2)), r#"both "arrivals" and "count""#);
}

#[test]
fn inheritance_comes_to_an_end() {
    let heir = |id: &str, base: &str| Profile::new(id).with_base(base);
    assert_error(
        room().with_profile(heir("a", "a")).with_profile(heir("b", "a")),
        r#"inherits from itself: "a" → "a""#,
    );
    assert_error(room().with_profile(heir("a", "imo_passengers")), "is a mix of profiles");
    assert_error(
        room().with_profile(heir("a", "adlut")).with_profile(heir("b", "a")),
        r#"did you mean "adult"?"#,
    );
    let circle = room().with_profile(heir("adult", "b")).with_profile(Profile::new("b"));
    assert_eq!((circle.validate().len(), circle.resolve_profile("b")), (2, None));

    let mut chain = room().with_profile(Profile::new("1"));
    chain.profiles.extend((2..=32).map(|index| heir(&index.to_string(), &(index - 1).to_string())));
    assert_eq!(chain.validate(), []);
    assert_error(chain.with_profile(heir("33", "32")), "through more than 32 profiles");
}

#[test]
fn sizes_have_limits() {
    let ground = |shape| Scene::new().with_floor(Floor::new("ground").with_walkable(shape));
    assert_error(Scene::new(), "at least one floor");
    assert_error(ground(square(60_001.0)), "60.1 km across");
    assert_warning(ground(Shape::rectangle([24.93, 60.16], [24.95, 60.18])), "metres, not degrees");
    assert_error(ground(Shape::ring([[0.0, 0.0], [1.0, 1.0], [2.0, 2.0]])), "has no walkable area");
    assert_eq!(ground(Shape::rectangle([691e3, 5336e3], [751e3, 5337e3])).validate(), []);
    assert_error(
        room().with_crowd(Crowd::at("far", [[1.0, 1.0], [2e8, 1.0], [1.0, f64::NAN]])),
        "positions[1]: crowd \"far\" has the point [200000000, 1] and 1 more",
    );
    assert_error(
        room().with_crowd(Crowd::new("all", square(5.0), 10_000_001)),
        r#"crowd "all" brings 10000001 people"#,
    );
    assert_error(
        room().with_crowd(Crowd::new("all", square(5.0), 9_999_999)).with_entrance(gate(1.0)),
        "10000001 people in all",
    );
    assert_error(room().with_entrance(Entrance::new("flood", square(5.0), 500.0)), r#"give it a "count""#);
    assert_warning(ground(square(9.0)).with_crowd(hall()), "no exit");
}

#[test]
fn untidy_shapes_are_legal() {
    let bow_tie = Shape::ring([[0.0, 0.0], [9.0, 9.0], [9.0, 0.0], [0.0, 9.0]]);
    let floor = Floor::new("ground")
        .with_walkable(bow_tie)
        .with_obstacle(Shape::ring([[1.0, 1.0], [2.0, 2.0]]))
        .with_obstacle(Shape::default())
        .with_obstacle(Shape::rectangle([1e6, 1e6], [2e6, 2e6]));
    assert_eq!(Scene::new().with_floor(floor).validate(), []);
    assert_warning(room().with_exit(Exit::new("line", Shape::ring([[1.0, 1.0], [2.0, 2.0]]))), "has no area");
}
