//! The verification measures what it says, and notices a model that is wrong.

use crowdsmith_analysis::verification::{Test, Verdict, Verification, VerifyError, VerifyOptions, verify};
use crowdsmith_engine::Model;
use crowdsmith_scene::Profile;

fn only(names: &[&str]) -> VerifyOptions {
    VerifyOptions {
        seeds: 1,
        only: names.iter().map(|&name| name.to_owned()).collect(),
        ..Default::default()
    }
}

fn run(options: VerifyOptions) -> Verification {
    verify(&options, |_| ()).unwrap()
}

fn chosen(names: &[&str]) -> Result<Vec<&'static str>, VerifyError> {
    Ok(only(names).tests()?.iter().map(|test| test.id).collect())
}

#[test]
fn tests_are_chosen_by_id_or_family() {
    assert_eq!(chosen(&["lanes", "RiMEA 1"]).unwrap(), ["rimea-1", "lanes"]);
    assert_eq!(chosen(&["rimea12"]).unwrap(), ["rimea-12a", "rimea-12b", "rimea-12c", "rimea-12d"]);
    assert_eq!(chosen(&["imo"]).unwrap().len(), 12);
    assert!(Test::all().all(|test| chosen(&[test.id]).unwrap() == [test.id]));
    assert!(chosen(&["imo-99"]).unwrap_err().to_string().contains("imo-4, imo-5"));
    assert!(chosen(&[""]).is_err());
    assert_eq!(VerifyOptions { seeds: 0, ..only(&[]) }.tests().unwrap_err(), VerifyError::Seeds(0));
}

#[test]
fn forty_metres_take_their_known_time() {
    let verification = run(VerifyOptions { seeds: 2, ..only(&["rimea-1", "imo-1"]) });
    for (outcome, time) in verification.tests.iter().zip([40.0 / 1.33, 40.0]) {
        let times = outcome.checks[0].values.values();
        assert!(times.len() == 2 && times.iter().all(|measured| (measured - time).abs() < 0.1), "{times:?}");
    }
    assert!(verification.passed && !verification.is_altered);
}

#[test]
fn the_component_tests_pass() {
    let verification = run(only(&["rimea-5", "rimea-6", "rimea-10", "imo-5", "imo-6", "imo-10"]));
    assert_eq!(verification.count(Verdict::Pass), 6, "{}", verification.to_json());
}

#[test]
fn the_stair_tests_pass_and_notice_wrong_speeds() {
    let verification = run(only(&["rimea-2", "rimea-3", "rimea-13", "imo-2", "imo-3", "imo-11"]));
    assert_eq!(verification.count(Verdict::Pass), 6, "{}", verification.to_json());
    let profiles = vec![Profile::new("adult").with_stairs_down(0.3)];
    assert!(!run(VerifyOptions { profiles, ..only(&["rimea-13"]) }).passed);
}

#[test]
fn a_sluggish_model_fails_and_the_report_says_so() {
    let verification =
        run(VerifyOptions { model: Model { relaxation: 30.0, ..Model::default() }, ..only(&["imo-1"]) });
    assert!(!verification.passed && verification.tests[0].checks[0].values.mean() > 45.0);
    let html = verification.to_html();
    assert!(html.contains("altered model") && html.contains(r#"class="badge fail""#));
}

#[test]
fn a_profile_with_the_wrong_speeds_fails() {
    let profiles = vec![Profile::new("imo_men_30_to_50").with_speed(1.295)];
    let checks = run(VerifyOptions { profiles, ..only(&["imo-7"]) }).tests.remove(0).checks;
    let failed: Vec<_> = checks.iter().filter(|check| check.verdict == Verdict::Fail).collect();
    assert!(failed.len() == 1 && (failed[0].values.mean() - 0.5).abs() < 0.02, "{checks:?}");
}

#[test]
fn a_scene_that_cannot_be_run_or_cleared_fails_its_test() {
    let with_radius = |radius, test| {
        run(VerifyOptions { profiles: vec![Profile::new("adult").with_radius(radius)], ..only(&[test]) })
    };
    let crammed = with_radius(1.0, "rimea-12b");
    assert!(!crammed.passed && crammed.to_html().contains("does not fit"));
    let trapped = with_radius(0.5, "rimea-10");
    assert!(
        !trapped.passed && trapped.to_html().contains("unfinished") && !trapped.to_html().contains("NaN")
    );
}

#[test]
fn the_report_is_repeatable_and_self_contained() {
    let report = || run(VerifyOptions { seeds: 2, ..only(&["rimea-6", "single-file"]) }).to_html();
    let html = report();
    assert!(html == rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap().install(report));
    assert!(
        ["not a certification", "secondary sources", "rimea-6", "<svg"]
            .iter()
            .all(|part| html.contains(part))
    );
    assert!(["<script", "src=", "http:", "https:", "url("].iter().all(|part| !html.contains(part)));
}
