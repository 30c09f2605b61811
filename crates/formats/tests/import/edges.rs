//! What happens at the edge of a map: the sea, cut ways, exits and bounding boxes.

use crowdsmith_formats::import::{BoundingBox, ImportOptions, import_bytes};
use crowdsmith_geometry::{Point, difference};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::town::{Ground, Town, assert_about, block, degrees};

fn part(low: [f64; 2], high: [f64; 2]) -> ImportOptions {
    let ([west, south], [east, north]) = (degrees(low), degrees(high));
    ImportOptions::default().with_bbox(BoundingBox::new(west, south, east, north).unwrap())
}

#[test]
fn a_strait_is_found_between_two_cut_coasts() {
    let mut town = Town::default();
    town.way(&[[0., 20.], [80., 20.], [300., 20.]], "natural=coastline");
    town.way(&[[-300., 20.], [-70., 20.], [0., 20.]], "natural=coastline");
    town.way(&[[300., -20.], [60., -20.], [-75., -20.], [-300., -20.]], "natural=coastline");
    town.way(&block(-5., -5., 5., 5.), "natural=coastline");
    town.crop();
    let ground = town.import();
    assert_about(ground.blocked_area(), 8000.0 - 100.0);
    assert!(ground.is_open([0., 0.]) && !ground.is_open([99., 0.]));
}

#[test]
fn an_island_has_sea_all_round() {
    let mut town = Town::default();
    town.way(&block(-50., -50., 50., 50.), "natural=coastline");
    assert_about(town.import().blocked_area(), 30_000.0);
}

#[test]
fn a_gap_in_the_coast_is_mended() {
    let mut town = Town::default();
    town.way(&[[-300., 0.], [-10., 0.]], "natural=coastline");
    town.way(&[[10., 0.], [300., 0.]], "natural=coastline");
    let ground = town.import();
    assert_about(ground.blocked_area(), 20_000.0);
    assert!(ground.is_open([0., 5.]));
}

#[test]
fn a_reversed_coast_does_not_flood_the_town() {
    let mut town = Town::default();
    town.way(&[[300., -80.], [-300., -80.]], "natural=coastline");
    town.way(&[[-150., 0.], [150., 0.]], "highway=residential");
    let ground = town.import();
    assert!(ground.is_open([0., 50.]) && ground.warns("coastline"));
}

#[test]
fn a_cut_lake_is_completed_on_the_side_without_streets() {
    let mut town = Town::default();
    let shore = town.way(&[[-150., -60.], [-90., -60.], [90., -60.], [150., -60.]], "");
    town.multipolygon(&[shore, 999], &[], "natural=water");
    town.way(&[[-90., -80.], [90., -80.]], "highway=residential");
    town.crop();
    assert_about(town.import().blocked_area(), 200.0 * 160.0);
}

#[test]
fn cut_buildings_are_completed_at_the_edge_and_skipped_elsewhere() {
    let mut town = Town::default();
    town.way(&block(80., 0., 130., 30.), "building=yes");
    town.way(&[[-70., 0.], [-90., 20.], [-110., 0.], [-90., -20.], [-70., 0.]], "building=yes");
    town.way(&block(-5., -5., 5., 5.), "building=yes");
    town.way(&[[0., 50.], [0., 60.]], "highway=footway");
    town.crop();
    town.lose(|place| place == [5., 5.] || place == [0., 60.]);
    let ground = town.import();
    assert_about(ground.blocked_area(), 600.0 + 700.0);
    let warnings = ground.imported.warnings.iter().filter(|warning| warning.contains("incomplete"));
    assert_eq!(warnings.collect::<Vec<_>>(), ["4 incomplete ways: 2 skipped, 2 used in part"]);
}

#[test]
fn a_building_with_one_known_node_or_none_counts_as_skipped() {
    let mut town = Town::default();
    town.way(&block(10., 10., 20., 20.), "building=yes");
    town.way(&block(30., 30., 40., 40.), "building=yes");
    town.way(&block(300., 300., 310., 310.), "building=yes");
    town.lose(|place| place != [10., 10.] && place != [300., 300.]);
    assert!(town.import().warns("2 incomplete ways: 2 skipped, 0 used in part"));
}

#[test]
fn exits_lie_on_open_ground_where_streets_leave() {
    let mut town = Town::default();
    town.way(&[[-150., 0.], [-60., 0.], [70., 0.], [150., 0.]], "highway=residential;name=Mill Lane");
    town.way(&[[-150., 6.], [-60., 6.], [70., 6.], [150., 6.]], "highway=footway");
    town.way(&[[0., 6.], [0., 95.], [0., 150.]], "highway=footway");
    town.way(&[[30., 0.], [30., -50.]], "highway=service");
    town.way(&[[60., 50.], [60., 90.], [60., 150.]], "highway=motorway");
    town.way(&[[-60., -50.], [-60., -90.], [-60., -150.]], "highway=primary;tunnel=yes;layer=-1");
    town.way(&block(60., -30., 99.9, -3.), "building=yes");
    let whole = town.import();
    town.crop();
    for ground in [whole, town.import()] {
        assert_eq!(ground.exit_ids(), ["footway-north", "mill-lane", "mill-lane-2"]);
        let exits = &ground.imported.scene.exits;
        assert!(exits.iter().all(|exit| difference(exit.shape.polygons(), &ground.parts).is_empty()));
        assert!(exits[2].shape.bounds().size().abs_diff_eq(Point::new(4.0, 12.5), 0.03));
    }
}

#[test]
fn a_street_that_stops_just_short_of_a_cropped_edge_leaves_there() {
    let mut town = Town::default();
    town.way(&[[0., 0.], [60., 0.], [85., 0.]], "highway=residential");
    assert_eq!(town.import().exit_ids(), ["road-east"]);
    town.node([0., 150.], "");
    assert!(town.import().exit_ids().is_empty(), "where ways are whole, it is a dead end");
}

#[test]
fn a_street_goes_on_where_only_one_node_of_its_next_way_is_left() {
    let mut town = Town::default();
    town.way(&[[-80., 0.], [40., 0.]], "highway=residential");
    town.way(&[[40., 0.], [150., 0.]], "highway=residential");
    town.crop();
    assert_eq!(town.import().exit_ids(), ["road-east"]);
}

#[test]
fn a_pocket_that_nobody_can_reach_gets_no_exit() {
    let mut town = Town::default();
    town.way(&[[0., 0.], [150., 0.]], "highway=footway");
    town.way(
        &[
            [110., -1.5],
            [97., -1.5],
            [97., 1.5],
            [110., 1.5],
            [110., 30.],
            [70., 30.],
            [70., -30.],
            [110., -30.],
            [110., -1.5],
        ],
        "building=yes",
    );
    assert!(town.import().exit_ids().is_empty());
}

#[test]
fn a_bounding_box_takes_a_part_and_knows_sea_from_land() {
    let mut town = Town::default();
    town.way(&[[-300., -50.], [300., -50.]], "natural=coastline");
    town.way(&[[-90., 40.], [90., 40.]], "highway=residential;name=High Street");
    town.way(&block(40., 0., 80., 20.), "building=yes");
    let xml = town.xml();

    let inland = Ground::of(&xml, &part([0., 0.], [60., 80.]));
    assert_about(inland.parts[0].area(), 60.0 * 80.0 - 400.0);
    assert_eq!(inland.exit_ids(), ["high-street", "high-street-2"]);
    assert!(Ground::of(&xml, &part([0., 0.], [500., 80.])).warns("trimmed"));

    let refusal = |options| import_bytes("town.osm", xml.as_bytes(), &options).unwrap_err().message;
    assert!(refusal(part([0., -90.], [50., -60.])).contains("only water"));
    assert!(refusal(part([500., 0.], [600., 80.])).contains("outside the map"));
}

#[test]
fn bounding_boxes_are_parsed_and_checked() {
    let parse = |text: &str| {
        text.parse::<BoundingBox>().map(|bbox| bbox.to_string()).map_err(|error| error.to_string())
    };
    assert_eq!(parse(" [-9.15, 38.7, -9.14, 38.8] ").unwrap(), "-9.15,38.7,-9.14,38.8");
    for (text, words) in [
        ("1,2,3", "expected"),
        ("1,5,2,5,3,5,4,5", "decimal points"),
        ("3,2,1,4", "west (3)"),
        ("1,2,3,95", "north is 95"),
        ("1,nan,3,4", "south"),
    ] {
        assert!(parse(text).unwrap_err().contains(words), "{text}");
    }
}

const TAGS: [&str; 9] = [
    "building=yes",
    "natural=water",
    "natural=coastline",
    "barrier=fence",
    "railway=rail",
    "waterway=river",
    "highway=footway;tunnel=building_passage",
    "highway=primary;bridge=yes",
    "highway=residential",
];

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn the_sea_is_on_the_right_of_any_coast(angle in 0.0..6.3, bends in prop::collection::vec(-60.0..60.0, 9)) {
        let turned = |x: f64, y: f64| Point::from_angle(angle).rotate(Point::new(x, y)).to_array();
        let coast: Vec<_> = bends.iter().zip(-4..).map(|(&y, step)| turned(50.0 * f64::from(step), y)).collect();
        let mut town = Town::default();
        town.way(&coast, "natural=coastline");
        let ground = town.import();
        for (index, x) in [(3, -50.0), (4, 0.0), (5, 50.0)] {
            prop_assert!(ground.is_open(turned(x, bends[index] + 2.0)) && !ground.is_open(turned(x, bends[index] - 2.0)));
        }
    }

    #[test]
    fn scribbled_maps_give_sound_scenes(
        ways in prop::collection::vec((0..TAGS.len(), prop::collection::vec([-6..=6, -6..=6], 1..7), any::<bool>()), 1..10),
        is_cropped in any::<bool>(),
    ) {
        let mut town = Town::default();
        town.node([0., 0.], "barrier=gate");
        for (tags, places, is_closed) in ways {
            let closing = is_closed.then_some(&places[0]);
            town.way(&places.iter().chain(closing).map(|place| place.map(|step| 20.0 * f64::from(step))).collect::<Vec<_>>(), TAGS[tags]);
        }
        if is_cropped {
            town.crop();
        }
        match import_bytes("town.osm", town.xml().as_bytes(), &ImportOptions::default()) {
            Err(error) => prop_assert!(error.message.contains("only water")),
            Ok(imported) => {
                let (floor, exits) = (&imported.scene.floors[0], &imported.scene.exits);
                let frame = floor.walkable[0].bounds();
                let shapes = floor.obstacles.iter().chain(exits.iter().map(|exit| &exit.shape));
                for shape in shapes.chain(imported.scene.regions.iter().map(|region| &region.shape)) {
                    prop_assert!(!shape.polygons().is_empty() && shape.points().all(|point| frame.contains(point)));
                }
            }
        }
    }
}
