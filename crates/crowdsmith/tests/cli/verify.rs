use serde_json::Value;

use crate::Desk;

#[test]
fn verify_prints_a_table_and_writes_a_report() {
    let desk = Desk::new();
    let table = desk.succeeds("verify --only rimea-1,imo-1 --seeds 2").out;
    assert!(table.contains("Time for 40 m: 40.0 s (39.6 to 40.4 s)"), "{table}");
    assert!(table.contains("2 passed, 0 failed"), "{table}");
    assert!(desk.read("verification.html").contains("seeds 1 to 2"));
}

#[test]
fn the_status_follows_the_verdicts_in_the_json() {
    let desk = Desk::new();
    let output =
        desk.command("verify --only imo-1 rimea-16 --seeds 1 --json --out reports").output().unwrap();
    let results: Value = serde_json::from_slice(&output.stdout).unwrap();
    let tests = results["tests"].as_array().unwrap();
    let has_failure = tests.iter().any(|test| test["verdict"] == "fail");
    assert_eq!((tests.len(), &results["passed"]), (2, &Value::Bool(!has_failure)));
    assert_eq!(output.status.code(), Some(has_failure.into()));
    assert_eq!(desk.files("reports"), ["verification.html"]);
}

#[test]
fn verify_lists_its_tests_and_refuses_what_it_cannot_do() {
    let desk = Desk::new();
    assert_eq!(desk.succeeds("verify --list --only rimea-12").out.lines().count(), 4);
    assert!(desk.refuses("verify --only imo-44").contains("imo-44"));
    assert!(desk.refuses("verify --seeds 0").contains("from 1 to 1000"));
    assert!(desk.refuses("verify --out room.json").contains(".html"));
    assert_eq!(desk.files(""), ["room.json"]);
}
