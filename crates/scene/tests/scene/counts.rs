//! Counts in a CSV file beside the scene.

use std::fs;

use crowdsmith_scene::{Document, InvalidScene, Scene};

use crate::{STATION, replaced};

fn naming(path: &str) -> String {
    replaced(STATION, &[(r#"[[0, 60, 40], ["07:10", "07:11", 25]]"#, &serde_json::to_string(path).unwrap())])
}

/// Loads a scene from a folder that has `data/bus.csv`, and lies beside a `bus.csv`.
fn load(scene: &str, table: impl AsRef<[u8]>) -> Result<Document, InvalidScene> {
    let outer = tempfile::tempdir().unwrap();
    let folder = outer.path().join("scene");
    fs::create_dir_all(folder.join("data")).unwrap();
    fs::write(folder.join("data/bus.csv"), &table).unwrap();
    fs::write(outer.path().join("bus.csv"), &table).unwrap();
    #[cfg(unix)]
    std::os::unix::fs::symlink("../bus.csv", folder.join("link.csv")).unwrap();
    fs::write(folder.join("station.json"), scene).unwrap();
    Document::load(folder.join("station.json"))
}

#[track_caller]
fn counts(table: impl AsRef<[u8]>) -> String {
    serde_json::to_string(&load(&naming("data/bus.csv"), table).unwrap().scene.entrances[1].counts).unwrap()
}

const CLEAN: &str = "from,until,count\n07:00,07:15,40\n07:15,07:30,1250\n";

#[test]
fn a_loaded_scene_holds_its_counts() {
    let document = load(&naming("./data\\bus.csv"), CLEAN).unwrap();
    assert_eq!(document.warnings, []);
    assert_eq!(document.scene.entrances[1].counts.len(), 2);
    assert_eq!(Scene::from_json(&document.scene.to_json()).unwrap(), document.scene);
}

#[test]
fn tables_as_people_save_them_give_the_same_counts() {
    let expected = r#"[["07:00","07:15",40],["07:15","07:30",1250]]"#;
    for table in [
        CLEAN,
        "time,count\n7:00,40\n7:15,1250",
        "\u{feff}sep=;\r\nBus stop, Monday;;\r\n\r\nStart Time;End_Time;People;Note\r\n07:00:00;07:15:00;40,0;rain\r\n;;\r\n07:15:00;07:30:00;1 250\r\nTotal;;1290\r\n",
        "Count\tInterval\r1250\t07:15 – 07:30\r40\t07:00-07:15\rSource: a survey\r",
        "# synthetic\n\"time (hh:mm)\", \"count\"\n7:00 AM, 40\n7:15 a.m.,\"1,250\"\n",
        "timestamp|count\n2025-03-31T07:00:00.000Z|40\n2025-03-31 07:15|1.25e3\n",
    ] {
        assert_eq!(counts(table), expected, "{table}");
    }
    assert_eq!(counts(CLEAN.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()), expected);
    assert_eq!(counts("time (min);count\n0;1\n0,5;2\n"), "[[0.0,30.0,1],[30.0,60.0,2]]");
}

#[test]
fn the_clock_passes_midnight() {
    let expected = r#"[["23:00","24:00",1],["24:00","25:00",2]]"#;
    for table in [
        "time,count\n23:00,1\n00:00,2",
        "from,to,count\n11:00 PM,12:00 AM,1\n12:00 AM,1:00 AM,2",
        "time,count\n2024-02-29 23:00,1\n2024-03-01 00:00,2",
        "time,count\n23:00,1\n24:00,2",
    ] {
        assert_eq!(counts(table), expected, "{table}");
    }
    assert!(counts("time,count\n20:00,1\n08:00,2\n07:00,3").starts_with(r#"[["07:00","08:00",3]"#));
}

#[test]
fn uneven_times_are_doubted() {
    let document = load(&naming("data/bus.csv"), "time,count\n0,1\n60,1\n900,1\n").unwrap();
    assert!(document.warnings[0].message.contains("uneven around 60 s"), "{:?}", document.warnings);
}

#[test]
fn a_table_that_is_unclear_is_refused_with_its_line() {
    for (table, expected) in [
        ("", "no line names the columns"),
        ("0,60,4\n", "no line names the columns"),
        ("PK\u{3}\u{4}", "save the sheet as CSV"),
        ("time,count\n", "no counts follow"),
        ("time,count,Count\n0,1,2", "two columns are called \"count\""),
        ("time,count (per hour)\n0,1\n9,1", "must be numbers of people"),
        ("time,count\n0,5", "line 2: one row does not tell how long it lasts"),
        ("time,count\r\n\r\n0,5\r\n\r\n9,x", "line 5: the count must be a whole number"),
        ("time,count\r0,5\r9,", "line 3: the count is empty"),
        ("time,count\n0,5\n9,1,250", "line 3: there are more cells than columns"),
        ("time;count\n0;5\n9;1.000", "\"1.000\" may have a decimal mark or a thousands separator"),
        ("time;count\n07.30;5\n07.45;1", "looks like a clock time"),
        ("time (days),count\n1,5\n2,1", "its column is not in s, min or h"),
        ("time,count\n0,5\n07:00,1", "line 3: the file has both seconds and clock times"),
        ("time,count\n#REF!,5\n5,1\n9,1", "line 2: \"#REF!\" is neither"),
        ("time,count\n0,5\n0,1", "line 3: its time overlaps"),
        ("from,until,count\n0,60,5\n30,90,1", "line 3: its time overlaps"),
        ("from,until,count\n60,0,5", "line 2: it must end after it begins"),
        ("time,count\n01/02/2025 07:00,5\n02/02/2025 07:00,1", "may have its day or its month first"),
    ] {
        let shown = load(&naming("data/bus.csv"), table).unwrap_err().to_string();
        assert!(shown.contains("station.json:15:68: in \"data/bus.csv\", "), "{shown}");
        assert!(shown.contains(expected) && shown.lines().count() == 1, "{table}: {shown}");
    }
}

#[test]
fn the_file_is_inside_the_folder_of_a_loaded_scene() {
    let refusal = |path| load(&naming(path), CLEAN).unwrap_err().to_string();
    for path in [
        "../bus.csv",
        "/bus.csv",
        "data/../../bus.csv",
        #[cfg(unix)]
        "link.csv",
    ] {
        assert!(refusal(path).contains("must be in the scene's folder"), "{path}");
    }
    assert!(
        refusal("bus.csv").contains("\"bus.csv\" cannot be read") && refusal("data").contains("not a file")
    );
    let shown = Scene::from_json(&naming("bus.csv")).unwrap_err().to_string();
    assert!(shown.contains("\"bus.csv\" cannot be looked for") && shown.lines().count() == 1, "{shown}");
}

#[test]
fn a_path_does_not_disturb_other_faults() {
    let scene = replaced(&naming("data/bus.csv"), &[("\"two_way\"", "\"twoway\"")]);
    let shown = load(&scene, CLEAN).unwrap_err().to_string();
    assert!(shown.contains("18:76: unknown key \"twoway\"") && shown.lines().count() == 1, "{shown}");
}
