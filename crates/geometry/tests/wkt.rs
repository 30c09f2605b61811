//! Well-known text as other programs write it, and as they read ours.

use std::str::FromStr;

use crowdsmith_geometry::{Point, Polygon, polygons_from_wkt, polygons_to_wkt};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn ring(corners: &[[f64; 2]]) -> Polygon {
    Polygon::new(corners.iter().copied().map(Point::from).collect())
}

#[test]
fn every_spelling_gives_the_same_triangle() {
    for text in [
        "POLYGON ((0 0, 4 0, 4 3, 0 0))",
        " polygon(( 0 0,4e0 0.,\r\n\t+4 3 ))\n",
        "Polygon Z ((0 0 9, 4 0 9, 4 3 9, 0 0 9))",
        "PolygonZM((0 0 9 NaN, 4 0 9 1, 4 3 9 1, 0 0 9 1))",
        "SRID=25832;POLYGON((0 0 9, 4 0 9, 4 3 9, 0 0 9));",
        "MULTIPOLYGON M (EMPTY, ((0 0 1, 4 0 1, 4 3 1, 0 0 1)))",
        "GEOMETRYCOLLECTION (POINT (1 1), MULTIPOINT (1 1, (2 2)), GEOMETRYCOLLECTION (POLYGON ((0 0, 4 0, 4 3))))",
        "POLYGON EMPTY\nPOLYGON\u{a0}((0 0, 4 0, 4 3, 0 0))",
    ] {
        assert_eq!(polygons_from_wkt(text), Ok(vec![ring(&[[0.0, 0.0], [4.0, 0.0], [4.0, 3.0]])]), "{text}");
    }
}

#[test]
fn holes_are_kept() {
    let text = "POLYGON ((0 0, 4 0, 4 4, 0 4, 0 0), (1 1, 2 1, 2 2, 1 1))";
    let polygons = polygons_from_wkt(text).unwrap();
    assert_eq!(polygons[0].area(), 15.5);
    assert_eq!(polygons_to_wkt(&polygons), text);
}

#[test]
fn a_line_encloses_nothing() {
    let walls = vec![ring(&[[0.0, 0.0], [4.0, 0.0]]), ring(&[[4.0, 0.0], [4.0, 3.0]])];
    assert_eq!(polygons_from_wkt("MULTILINESTRING ((0 0, 4 0, 4 3))"), Ok(walls));
}

#[test]
fn a_fault_is_placed_and_named() {
    for (text, offset, message) in [
        ("", 0, "found the end of the text"),
        ("CIRCLE (0 0, 1)", 0, "GEOMETRYCOLLECTION, found \"CIRCLE\""),
        ("POLYGON (0 0, 1 1)", 9, "expected \"(\", found \"0\""),
        ("POLYGON ((0 0, 1, 2 2))", 16, "expected a number, found \",\""),
        ("POLYGON ((0 0, 1 NaN))", 17, "a finite number"),
        ("POLYGON ((0 0, 1 0 1 1 0 1))", 23, "expected \",\" or \")\""),
        ("POLYGON ((0 0, 1 0, 1 1)", 24, "the end of the text"),
        ("POLYGON ((0 0, 1 0, 1 1)) ü", 26, "found \"ü\""),
        (&"GEOMETRYCOLLECTION(".repeat(100_000), 33 * 19, "nested more than 32 deep"),
    ] {
        let error = polygons_from_wkt(text).unwrap_err();
        assert!(error.offset == offset && error.message.contains(message), "{error:?}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn what_is_written_reads_back_exactly_here_and_elsewhere(
        drawn in vec(vec(vec((-1e8..1e8, -1e-7..1e-7).prop_map(Point::from), 1..6), 1..3), 0..3),
    ) {
        let polygons: Vec<_> = drawn.into_iter().map(|rings| Polygon { rings }).collect();
        let text = polygons_to_wkt(&polygons);
        let rewritten = wkt::Wkt::<f64>::from_str(&text).unwrap().to_string();
        prop_assert_eq!(&polygons_from_wkt(&text).unwrap(), &polygons);
        prop_assert_eq!(&polygons_from_wkt(&rewritten).unwrap(), &polygons);
    }
}
