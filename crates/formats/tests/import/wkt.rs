//! Plans in well-known text.

use crowdsmith_formats::import::{ImportError, ImportOptions, Imported, import_bytes};

const HALL: &str = "POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0), (2 2, 4 2, 4 4, 2 4, 2 2))";

fn read(bytes: impl AsRef<[u8]>) -> Result<Imported, ImportError> {
    import_bytes("plan.wkt", bytes.as_ref(), &ImportOptions::default())
}

#[test]
fn polygons_are_ground_and_lines_are_walls() {
    let imported =
        read(format!("{HALL}\npolygon((10 0,20 0,20 5,10 5))\nLINESTRING (15 0, 15 4)\n")).unwrap();
    let floor = &imported.scene.floors[0];
    assert_eq!((floor.walkable.len(), floor.obstacles.len(), imported.scene.exits.len()), (2, 1, 0));
    assert_eq!(imported.notes[0], "2 polygons with 1 hole: 146 m² within 20.0 by 10.0 m");
    assert!(imported.warnings.is_empty());
}

#[test]
fn the_encoding_makes_no_difference() {
    let wide: Vec<u8> = HALL.encode_utf16().flat_map(u16::to_be_bytes).collect();
    assert_eq!(read(wide).unwrap(), read(HALL).unwrap());
}

#[test]
fn an_obstacle_drawn_as_a_polygon_gets_a_warning() {
    let imported = read(format!("{HALL} POLYGON ((6 6, 8 6, 8 8, 6 6))")).unwrap();
    assert!(imported.warnings[0].contains("overlap"));
}

#[test]
fn faults_have_a_place_and_a_cause() {
    let error = read(format!("{HALL}\r\nPOLYGON ((0 0, 1 x))")).unwrap_err().to_string();
    assert!(error.starts_with("plan.wkt, line 2, column 18: expected"), "{error}");
    assert!(read("LINESTRING (0 0, 1 1)").unwrap_err().message.contains("no polygon"));
    for not_metres in ["POLYGON ((9 50, 9.001 50, 9 50.001))", "POLYGON ((0 0, 90000 0, 0 40000))"] {
        assert!(read(not_metres).unwrap_err().message.contains("must be in metres"));
    }
}
