//! What each kind of feature does to the ground.

use crate::town::{Town, assert_about, block};

#[test]
fn the_ground_is_the_bounds_in_metres_minus_the_buildings() {
    let mut town = Town::default();
    town.way(&block(10., 20., 50., 45.), "building=yes");
    let ground = town.import();
    let scene = &ground.imported.scene;
    assert_eq!(scene.origin.map(|origin| [origin.longitude, origin.latitude]), Some([10.0, 50.0]));
    assert!(scene.floors[0].walkable[0].bounds().size().abs_diff_eq([200.0; 2].into(), 0.03));
    assert!(scene.floors[0].obstacles[0].bounds().max.abs_diff_eq([50.0, 45.0].into(), 0.02));
    assert_about(ground.blocked_area(), 1000.0);
    assert!(ground.warns("no exits"));
}

#[test]
fn what_is_overhead_or_underground_blocks_nothing() {
    for tags in [
        "building=roof",
        "building=no",
        "building:part=yes",
        "building=yes;building:min_level=2",
        "building=yes;min_height=4",
        "building=yes;location=underground",
        "building=yes;layer=-1",
        "barrier=wall;level=-1",
        "barrier=kerb",
        "railway=subway;tunnel=yes",
        "railway=rail;bridge=viaduct",
        "railway=tram",
        "waterway=river;tunnel=culvert",
        "leisure=swimming_pool;location=roof",
    ] {
        let mut town = Town::default();
        town.way(&block(0., 0., 30., 30.), tags);
        assert_eq!(town.import().imported.scene.floors[0].obstacles, [], "{tags}");
    }
}

#[test]
fn a_multipolygon_is_joined_from_its_ways_and_keeps_its_courtyard() {
    let mut town = Town::default();
    let south = town.way(&[[-30., -30.], [30., -30.]], "");
    let north = town.way(&[[30., 30.], [-30., 30.], [-30., -30.]], "");
    let east_backwards = town.way(&[[30., 30.], [30., -30.]], "");
    let courtyard = town.way(&block(-20., -20., 20., 20.), "");
    let island = town.way(&block(-5., -5., 5., 5.), "");
    town.multipolygon(&[south, north, east_backwards, island], &[courtyard], "building=yes");
    let ground = town.import();
    assert_about(ground.blocked_area(), 3600.0 - 1600.0 + 100.0);
    assert!(!ground.joins([10., 10.], [50., 50.]) && !ground.warns("incomplete"));
}

#[test]
fn tags_on_the_outer_way_do_not_fill_the_courtyard() {
    for tags in ["", "building=yes"] {
        let mut town = Town::default();
        let outer = town.way(&block(-30., -30., 30., 30.), "building=yes");
        let inner = town.way(&block(-20., -20., 20., 20.), "");
        town.multipolygon(&[outer], &[inner], tags);
        assert_about(town.import().blocked_area(), 2000.0);
    }
}

#[test]
fn only_passages_lead_through_buildings() {
    for (tags, is_open) in [
        ("highway=footway;tunnel=building_passage", true),
        ("highway=footway;covered=arcade", true),
        ("highway=service;tunnel=yes", true),
        ("highway=footway", false),
        ("highway=footway;tunnel=yes;layer=-1", false),
        ("highway=footway;covered=yes;bridge=yes", false),
        ("highway=footway;tunnel=building_passage;level=2", false),
    ] {
        let mut town = Town::default();
        town.way(&block(-120., -10., 120., 10.), "building=yes");
        town.way(&[[0., -10.], [15., 10.]], tags);
        assert_eq!(town.import().joins([0., -50.], [0., 50.]), is_open, "{tags}");
    }
}

#[test]
fn a_crack_between_neighbours_closes_and_both_stay_shapes() {
    for (gap, is_open) in [(0.1, false), (1.0, true)] {
        let mut town = Town::default();
        town.way(&block(-120., -10., 0., 10.), "building=yes");
        town.way(&block(gap, -6., 120., 14.), "building=yes");
        let ground = town.import();
        assert_eq!(ground.joins([0., -50.], [0., 50.]), is_open);
        assert_eq!(ground.imported.scene.floors[0].obstacles.len(), 2);
    }
}

#[test]
fn a_fence_opens_at_its_gate() {
    let mut town = Town::default();
    town.way(
        &[[0., 0.], [20., 0.], [20., 20.], [-20., 20.], [-20., 0.], [0., 0.]],
        "barrier=fence;leisure=park",
    );
    assert!(!town.import().joins([0., 10.], [0., -10.]));
    town.node([0., 0.], "barrier=gate;width=3");
    let ground = town.import();
    assert_eq!([-1.6, -1.4, 1.4, 1.6].map(|x| ground.is_open([x, 0.])), [false, true, true, false]);
    assert_eq!(ground.kinds([0., 10.]), ["park"]);
}

#[test]
fn streets_cross_barriers_tracks_and_rivers_but_tunnels_do_not() {
    for tags in ["barrier=wall", "barrier=hedge", "railway=rail", "waterway=river", "waterway=canal;width=20"]
    {
        let mut town = Town::default();
        town.way(&[[-120., 0.], [0., 1.]], tags);
        town.way(&[[0., 1.], [120., -30.]], tags);
        town.way(&[[-40., -50.], [-40., 50.]], "highway=primary;tunnel=yes;layer=-1");
        assert!(!town.import().joins([0., -50.], [0., 50.]), "{tags}");
        town.way(&[[40., -50.], [45., 50.]], "highway=footway");
        assert!(town.import().joins([0., -50.], [0., 50.]), "{tags}");
    }
}

#[test]
fn tracks_side_by_side_share_a_bed_and_leave_the_platform() {
    let mut town = Town::default();
    for y in [0., 4.5, 11.] {
        town.way(&[[-120., y], [50., y]], "railway=rail");
    }
    town.way(&block(-50., 6.2, 60., 9.3), "railway=platform");
    let ground = town.import();
    assert!(!ground.is_open([0., 2.25]) && ground.joins([0., 7.7], [80., 0.]));
}

#[test]
fn bridges_and_piers_stay_walkable_over_water() {
    let mut town = Town::default();
    town.way(&block(-120., -20., 120., 20.), "natural=water");
    town.way(&[[50., -20.], [50., 0.]], "man_made=pier");
    town.way(&[[-120., 20.5], [120., 20.5]], "highway=residential");
    let ground = town.import();
    assert!(ground.joins([50., -5.], [0., -50.]) && !ground.joins([0., 50.], [0., -50.]));
    assert!(!ground.is_open([0., 19.5]), "a road along the bank takes nothing from the water");
    town.way(&[[0., -20.], [0., 20.]], "highway=residential;bridge=yes");
    town.way(&[[5., -20.], [5., 20.]], "highway=footway;bridge=yes");
    let ground = town.import();
    assert!(ground.joins([0., 50.], [0., -50.]) && ground.is_open([3.4, 0.]) && !ground.is_open([7., 0.]));
    assert_eq!([[7., 0.], [0., 0.]].map(|place| ground.kinds(place)), [["water"], ["road"]]);
}

#[test]
fn streets_and_open_spaces_become_regions() {
    let mut town = Town::default();
    town.way(&[[0., -6.], [0., 6.]], "highway=footway;footway=crossing");
    town.way(&[[-90., 0.], [90., 0.]], "highway=residential;width=10 m");
    town.way(&[[50., 20.], [50., 30.]], "highway=steps");
    town.way(&block(-60., 20., -20., 60.), "landuse=grass");
    town.way(&block(-60., -60., -20., -20.), "highway=pedestrian;area=yes");
    town.way(&block(20., -60., 60., -20.), "highway=footway");
    let ground = town.import();
    assert_eq!(ground.kinds([0., 0.]), ["road", "crossing"]);
    let places = [[30., 4.9], [30., 5.1], [50., 25.], [-40., 40.], [-40., -40.], [40., -40.], [20., -40.]];
    let kinds = places.map(|place| ground.kinds(place).concat());
    assert_eq!(kinds, ["road", "", "steps", "grass", "pedestrian", "", "footway"]);
}
