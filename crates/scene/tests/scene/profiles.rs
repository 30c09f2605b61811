use crowdsmith_scene::{Conveyance, Distribution, Planner, Profile, Shares};

use crate::{assert_warning, room};

#[test]
fn a_profile_inherits_what_it_leaves_out() {
    let scene = room()
        .with_profile(Profile::new("child").with_base("parent").with_radius(0.12).with_weight("road", 9.0))
        .with_profile(
            Profile::new("parent").with_speed(1.0).with_weight("road", 2.0).with_weight("grass", 3.0),
        );
    let (child, adult) = (scene.resolve_profile("child").unwrap(), scene.resolve_profile("adult").unwrap());
    assert_eq!((child.radius, child.speed, child.time_gap), (0.12, 1.0.into(), adult.time_gap));
    assert_eq!(child.weights.iter().collect::<Vec<_>>(), [("road", 9.0), ("grass", 3.0)]);
    assert_eq!(scene.resolve_profile("stranger"), None);
}

#[test]
fn overriding_a_built_in_profile_keeps_the_rest_of_it_and_reaches_its_heirs() {
    let scene = room()
        .with_profile(Profile::new("design_adult").with_radius(0.25))
        .with_profile(Profile::new("imo_men_30_to_50").with_delay(5.0));
    let man = scene.resolve_profile("imo_men_30_to_50").unwrap();
    assert_eq!((man.radius, man.delay, man.speed), (0.25, 5.0.into(), Distribution::uniform(0.97, 1.62)));
    assert_eq!(man.time_gap, room().resolve_profile("design_adult").unwrap().time_gap);
}

#[test]
fn the_default_person_can_be_made_a_design_adult() {
    let scene = room()
        .with_profile(Profile::new("adult").with_base("design_adult"))
        .with_profile(Profile::new("plain"));
    assert_eq!(scene.validate(), []);
    let time_gap = |id| scene.resolve_profile(id).unwrap().time_gap;
    assert_eq!(time_gap("plain"), time_gap("design_adult"));
}

#[test]
fn the_built_in_profiles_are_valid_and_complete() {
    let mut scene = room();
    assert!(Profile::built_in().iter().all(|profile| scene.resolve_profile(&profile.id).is_some()));
    scene.profiles = Profile::built_in().to_vec();
    assert_eq!(scene.validate(), []);
}

#[test]
fn a_wide_bell_of_speeds_leaves_nobody_standing() {
    let scene = room().with_profile(Profile::new("varied").with_speed(Distribution::normal(1.0, 0.5)));
    let speed = scene.resolve_profile("varied").unwrap().speed;
    assert_eq!((speed.least(), speed.greatest()), (0.1, 2.5));
}

#[test]
fn a_population_expands_mixes_and_adds_up_to_one() {
    assert_eq!(room().population(&None), [("adult".to_owned(), 1.0)]);
    let asked = Shares::from([("imo_men_over_50", 3.0), ("adult", 0.0), ("imo_passengers", 3.0)]);
    let population = room().population(&Some(asked));
    assert_eq!(population.len(), 10);
    assert_eq!(population[0].0, "imo_men_over_50");
    assert!((population[0].1 - 0.58).abs() < 1e-12);
    assert!((population.iter().map(|member| member.1).sum::<f64>() - 1.0).abs() < 1e-12);

    let overridden = room().with_profile(Profile::new("imo_passengers"));
    assert_eq!(overridden.population(&Some("imo_passengers".into())), [("imo_passengers".to_owned(), 1.0)]);
}

#[test]
fn those_who_are_slower_on_the_level_are_slower_on_stairs() {
    let scene = room()
        .with_profile(Profile::new("set").with_speed(1.0).with_stairs_up(0.5))
        .with_profile(Profile::new("slow").with_base("set").with_speed(0.5))
        .with_profile(Profile::new("runner").with_base("set").with_speed(4.0));
    let up = |id| scene.resolve_profile(id).unwrap().stairs_up;
    assert_eq!(["set", "slow", "runner"].map(up), [0.5, 0.25, 0.5].map(Distribution::from));
    assert_eq!(up("imo_men_under_30"), Distribution::uniform(0.5, 0.84));
    let down = scene.resolve_profile("set").unwrap().stairs_down.mean();
    assert!((down - 0.86 / 1.34).abs() < 1e-6, "{down}");
}

#[test]
fn ways_of_finding_the_way_are_inherited() {
    let parent =
        Profile::new("parent").with_never_uses([Conveyance::Lift, Conveyance::Stairs, Conveyance::Lift]);
    let scene = room()
        .with_profile(parent.with_planner(Planner::Grid).with_speed_factor("sand", 0.6))
        .with_profile(Profile::new("child").with_base("parent").with_never_uses([]));
    let [parent, child] = ["parent", "child"].map(|id| scene.resolve_profile(id).unwrap());
    assert_eq!((parent.never_uses, child.never_uses), (vec![Conveyance::Stairs, Conveyance::Lift], vec![]));
    assert_eq!((child.planner, child.follower, child.look_ahead), (Planner::Grid, None, 5.0));
    assert_eq!(child.speed_factors.get("sand"), Some(0.6));
    assert_warning(scene, r#"has a speed factor for "sand", but no region is of that kind"#);
}
