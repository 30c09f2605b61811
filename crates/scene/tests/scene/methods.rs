//! Walking models, Stream, plug-ins and groups.

use crowdsmith_scene::{Company, Distribution, GroupSizes, Planner, Profile, Scene, WalkingModel};

use crate::room;

fn read(profile: &str, groups: &str) -> Result<Scene, String> {
    let text = format!(
        r#"{{ "floors": [{{ "id": "ground", "walkable": [[[0, 0], [9, 0], [9, 9]]] }}],
        "profiles": [{{ "id": "own", {profile} }}], "crowds": [{{ "id": "all", "positions": [[5, 1]], "groups": {groups} }}] }}"#
    );
    Scene::from_json(&text).map_err(|invalid| invalid.to_string())
}

#[test]
fn the_keys_are_read_and_written_back() {
    let profile =
        r#""model": "orca", "model_parameters": { "time_horizon": 2 }, "planner": { "plugin": "mine" }"#;
    for (written, sizes) in [
        ("3", 3.into()),
        ("3.0", 3.into()),
        (r#"{ "1": 1, "4": 2 }"#, GroupSizes::from([(1, 1.0), (4, 2.0)])),
    ] {
        let scene = read(profile, written).unwrap();
        assert_eq!(scene.crowds[0].groups, Some(sizes));
        assert_eq!(scene.profiles[0].planner, Some(Planner::Plugin("mine".into())));
        assert_eq!(Scene::from_json(&scene.to_json()).unwrap(), scene);
    }
}

#[test]
fn mistakes_are_named() {
    let plain = r#""speed": 1"#;
    for (profile, groups, expected) in [
        (r#""model": "orka""#, "2", r#""orca""#),
        (r#""follower": { "plugin": " " }"#, "2", "without a name"),
        (r#""motivation": 1.5"#, "2", "from 0 to 1"),
        (r#""company": { "spacing": 0 }"#, "2", "from 0.1 to 5 m"),
        (r#""model_parameters": { "a": 1, "a": 2 }"#, "2", "twice"),
        (plain, "0", "from 1 to 100"),
        (plain, "2.5", "a number of people"),
        (plain, r#"{ "pairs": 1 }"#, "from 1 to 100"),
        (plain, r#"{ "2": 0 }"#, "a share above 0"),
    ] {
        let message = read(profile, groups).unwrap_err();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn parameters_stream_and_company_are_inherited() {
    let parent = Profile::new("parent").with_model(WalkingModel::Orca).with_model_parameter("a", 1.0);
    let parent =
        parent.with_motivation(Distribution::normal(0.8, 0.3)).with_company(Company::new().with_spacing(1.0));
    let child = |id| Profile::new(id).with_base("parent").with_model_parameter("b", 2.0);
    let scene = room()
        .with_profile(parent)
        .with_profile(child("like").with_company(Company::new().with_patience(5.0)))
        .with_profile(child("unlike").with_model(WalkingModel::Reynolds).with_stream(false))
        .with_profile(Profile::new("stroller").with_stream(true));
    let [like, unlike, stroller] =
        ["like", "unlike", "stroller"].map(|id| scene.resolve_profile(id).unwrap());
    assert_eq!((like.model_parameters.len(), unlike.model_parameters.len()), (2, 1));
    assert_eq!(like.motivation.map(|motivation| motivation.greatest()), Some(1.0));
    assert_eq!((unlike.motivation, stroller.motivation), (None, Some(0.0.into())));
    assert_eq!(like.company, Company::new().with_spacing(1.0).with_patience(5.0));
}
