use crate::{Desk, ROOM, assert_says};

const YARD: &str = "POLYGON ((0 0, 30 0, 30 20, 0 20, 0 0), (10 5, 20 5, 20 15, 10 15, 10 5))";

/// A synthetic map about 220 m across: a street from side to side, whose last node is missing.
const MAP: &str = r#"<osm version="0.6">
  <bounds minlon="-0.001" minlat="-0.001" maxlon="0.001" maxlat="0.001"/>
  <node id="1" lon="-0.002" lat="0"/><node id="2" lon="0.002" lat="0"/>
  <way id="1"><nd ref="1"/><nd ref="2"/><nd ref="3"/><tag k="highway" v="residential"/><tag k="name" v="Long Lane"/></way>
</osm>"#;

#[test]
fn an_imported_plan_runs_as_the_plan_itself_does() {
    let desk = Desk::new();
    desk.write("yard.wkt", YARD);
    let printed = desk.succeeds("import yard.wkt --agents 40 --out yard.json");
    assert_says(&printed.err, &["warning:", "no exits"]);
    assert_says(&printed.out, &["500 m²", "Wrote yard.json", "40 people"]);
    desk.succeeds("run yard.json --out edited");
    desk.succeeds("run yard.wkt --agents 40");
    assert_eq!(desk.summary("edited"), desk.summary("out"));
    assert_eq!((desk.summary("out").arrived, desk.summary("out").walkable_area), (40, 500.0));
}

#[test]
fn a_plan_without_people_says_how_to_get_some() {
    let desk = Desk::new();
    desk.write("yard.wkt", YARD);
    assert_says(&desk.succeeds("run yard.wkt").err, &["--agents"]);
    assert_says(&desk.succeeds("import yard.wkt --out yard.json").out, &["no exits", "0 people"]);
    assert_says(&desk.succeeds("check yard.wkt").out, &["0 errors", "500 m²"]);
}

#[test]
fn a_map_is_cut_to_the_box_and_says_what_was_skipped() {
    let desk = Desk::new();
    desk.write("town.osm", MAP);
    let printed = desk.succeeds("import town.osm --out town.json");
    assert_says(&printed.err, &["warning:", "town.osm", "incomplete"]);
    assert_says(&desk.read("town.json"), &["long-lane"]);

    desk.succeeds("run town.osm --agents 20 --bbox -0.0005,-0.0005,0.0005,0.0005 --trajectories none");
    let summary = desk.summary("out");
    assert_eq!(summary.arrived, 20);
    assert!((summary.walkable_area / (111.32 * 110.57) - 1.0).abs() < 0.001, "{}", summary.walkable_area);
}

#[test]
fn the_input_is_never_overwritten() {
    let desk = Desk::new();
    desk.write("yard.wkt", YARD);
    desk.write("other.wkt", YARD);
    for line in
        ["yard.wkt --out ./yard.wkt", "yard.wkt --out other.wkt", "room.json --agents 3 --out room.json"]
    {
        assert_says(&desk.refuses(&format!("import {line}")), &["will not write"]);
    }
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("yard.wkt", desk.path("link.json")).unwrap();
        desk.refuses("import yard.wkt --out link.json");
    }
    assert_eq!(["yard.wkt", "other.wkt", "room.json"].map(|name| desk.read(name)), [YARD, YARD, ROOM]);
}
