use serde_json::Value;

use crate::{Desk, ROOM, assert_says, sealed_room};

fn room_of_pairs() -> String {
    ROOM.replace(r#""count": 12"#, r#""count": 12, "groups": 2"#)
}

fn column(table: &str, name: &str) -> Vec<String> {
    let place = table.lines().next().unwrap().split(',').position(|key| key == name).unwrap();
    table.lines().skip(1).map(|row| row.split(',').nth(place).unwrap().to_owned()).collect()
}

#[test]
fn the_table_holds_the_means_of_runs_that_can_be_repeated_alone() {
    let desk = Desk::new();
    let out =
        desk.succeeds("compare room.json --models default,ORCA --stream --seeds 3 --seed 7 --width 600").out;
    assert_says(&out, &["orca+stream", "3 of 3", "Collisions", "±", "12 runs"]);
    assert_eq!(
        desk.files("comparison"),
        [
            "comparison.csv",
            "comparison.html",
            "comparison.json",
            "moment.png",
            "runs",
            "runs.csv",
            "trails.png"
        ]
    );
    let (means, runs) = (desk.read("comparison/comparison.csv"), desk.read("comparison/runs.csv"));
    assert_eq!(column(&means, "model"), ["default", "default+stream", "orca", "orca+stream"]);
    assert_eq!(column(&runs, "seed")[..4], ["7", "8", "9", "7"]);
    let number = |text: &String| text.parse::<f64>().unwrap();
    let times: Vec<f64> = column(&runs, "travel_time")[6..9].iter().map(number).collect();
    let mean = times.iter().sum::<f64>() / 3.0;
    let deviation = (times.iter().map(|time| (time - mean).powi(2)).sum::<f64>() / 2.0).sqrt();
    assert!((number(&column(&means, "travel_time_mean")[2]) - mean).abs() < 1e-5);
    assert!((number(&column(&means, "travel_time_sd")[2]) - deviation).abs() < 1e-5 && deviation > 0.0);

    let json: Value = serde_json::from_str(&desk.read("comparison/comparison.json")).unwrap();
    desk.write("orca.json", ROOM.replacen('{', r#"{ "profiles": [{ "id": "adult", "model": "orca" }],"#, 1));
    desk.succeeds("run orca.json --seed 8");
    assert_eq!(json["runs"][7]["state_hash"], desk.summary("out").state_hash);
    assert_ne!(json["runs"][7]["state_hash"], json["runs"][1]["state_hash"]);

    desk.succeeds(
        "compare room.json --models default,orca --stream --seeds 3 --seed 7 --threads 1 --no-pictures",
    );
    assert_eq!(desk.read("comparison/runs.csv"), runs);
    assert!(!desk.path("comparison/moment.png").exists());
}

#[test]
fn a_model_reaches_every_profile_and_keeps_only_its_own_parameters() {
    let profiles = r#"{ "name": "<script>", "profiles": [{ "id": "own", "model": "orca", "model_parameters": { "time_horizon": 3 } }],
        "edits": [{ "at": 1, "add": { "profile": { "id": "adult", "model": "moussaid" } } }],"#;
    let mix = r#""count": 12, "profile": { "own": 1, "imo_men_over_50": 1, "adult": 1 }"#;
    let desk = Desk::with(ROOM.replacen('{', profiles, 1).replace(r#""count": 12"#, mix));
    desk.succeeds("compare room.json --models orca,reynolds --seeds 1 --width 500 --colour-by model");
    for (model, parameters) in [("orca", 1), ("reynolds", 0)] {
        let scene = crowdsmith::load(desk.path(&format!("comparison/runs/{model}/scene.json"))).unwrap();
        let profile = |id| scene.at(5.0).resolve_profile(id).unwrap();
        assert_eq!(
            ["own", "imo_men_over_50", "adult"].map(|id| profile(id).model.name().to_owned()),
            [model; 3]
        );
        assert_eq!(profile("own").model_parameters.len(), parameters);
    }
    let page = desk.read("comparison/comparison.html");
    assert!(page.contains("data:image/png;base64,iVBOR") && !page.contains("<script"));
}

#[test]
fn groups_are_in_the_table_and_in_the_files_and_pictures_of_a_run() {
    let desk = Desk::with(room_of_pairs());
    assert_says(
        &desk.succeeds("compare room.json --models scene --seeds 1 --no-pictures").out,
        &["Total sociality"],
    );
    assert_says(&desk.succeeds("run room.json").out, &["6 groups", "coherent", "collision"]);
    let metrics = desk.summary("out").metrics;
    assert_eq!((metrics.groups.unwrap().count, metrics.groups), (6, Some(metrics.groups_by_size[&2])));
    let agents = desk.read("out/agents.csv");
    let groups = column(&agents, "group");
    assert!(
        groups.iter().all(|group| groups.iter().filter(|other| *other == group).count() == 2),
        "{agents}"
    );
    let metres: f64 = column(&agents, "distance").iter().map(|text| text.parse::<f64>().unwrap()).sum();
    assert!((metres / 12.0 - metrics.distance.unwrap()).abs() < 1e-3);

    let picture = || {
        desk.succeeds("render out --width 400 --out moment.png");
        std::fs::read(desk.path("moment.png")).unwrap()
    };
    let with_ties = picture();
    desk.write("out/agents.csv", agents.replace(",group", ",other"));
    assert_ne!(picture(), with_ties);
}

#[test]
fn runs_that_nobody_leaves_have_no_times() {
    let desk = Desk::with(sealed_room());
    assert_says(
        &desk.succeeds("compare room.json --models default --seeds 2 --width 300").out,
        &["0 of 2", "Arrived"],
    );
    assert_eq!(column(&desk.read("comparison/comparison.csv"), "clearing_time_mean"), [""]);
}

#[test]
fn what_cannot_work_is_refused_before_any_run() {
    let desk = Desk::new();
    assert_says(&desk.refuses("compare room.json --models orka"), &["\"orka\"", "orca", "+stream"]);
    assert_says(&desk.refuses("compare room.json --seeds 0"), &["from 1 to 10000"]);
    assert_says(&desk.refuses("compare room.json --floor roof"), &["\"roof\""]);
    assert_says(&desk.refuses("compare room.json --width 9"), &["240"]);
    desk.write("comparison.json", ROOM);
    assert_says(&desk.refuses("compare comparison.json --out ."), &["the scene being run"]);
    desk.write("yard.wkt", "POLYGON ((0 0, 9 0, 9 9, 0 9, 0 0))");
    assert_says(&desk.refuses("compare yard.wkt"), &["yard.wkt has no people"]);
    assert_eq!(desk.files("."), ["comparison.json", "room.json", "yard.wkt"]);
}

#[test]
fn a_comparison_that_is_stopped_keeps_the_runs_that_had_ended() {
    let (desk, mut options) = (Desk::new(), crowdsmith::CompareOptions::default());
    (options.seeds, options.pictures) = (1000, None);
    let watch = |ended, _| {
        if ended < 3 { std::ops::ControlFlow::Continue(()) } else { std::ops::ControlFlow::Break(()) }
    };
    let document = crowdsmith::Document::open(desk.path("room.json")).unwrap();
    let runs = document.compare_watched(desk.path("cut"), &options, watch).unwrap().runs;
    assert!((3..1000).contains(&runs.len()) && runs.iter().all(|run| run.arrived == 12));
    assert_eq!(desk.read("cut/runs.csv").lines().count(), 1 + runs.len());
}
