//! Map files as different tools write them, and damaged ones.

use crowdsmith_formats::import::{ImportError, ImportOptions, Imported, can_import, import, import_bytes};

use crate::town::{Ground, Town, assert_about, block, degrees};

fn village() -> Town {
    let mut town = Town::default();
    let outer = town.way(&block(10., 10., 60., 60.), "");
    let inner = town.way(&block(20., 20., 50., 50.), "");
    town.multipolygon(&[outer], &[inner], "building=yes");
    town.way(&[[-150., 0.], [150., 0.]], "highway=residential;name=Straße");
    town.way(&[[-50., -20.], [0., -20.], [50., -20.]], "barrier=wall");
    town.node([0., -20.], "barrier=gate");
    town
}

fn read(bytes: impl AsRef<[u8]>) -> Result<Imported, ImportError> {
    import_bytes("town.osm", bytes.as_ref(), &ImportOptions::default())
}

#[test]
fn pbf_gives_the_same_scene_as_xml() {
    let from_pbf = import_bytes("town.OSM.PBF", &village().pbf(), &ImportOptions::default()).unwrap();
    assert_eq!(from_pbf, read(village().xml()).unwrap());
    assert_eq!((from_pbf.scene.name.as_deref(), from_pbf.scene.floors[0].obstacles.len()), (Some("town"), 2));
}

#[test]
fn encoding_and_order_make_no_difference() {
    let xml = village().xml();
    let clean = read(&xml).unwrap();
    let wide: Vec<u8> = format!("\u{feff}{xml}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(read(wide).unwrap(), clean);
    assert_eq!(read(xml.replace('ß', "&#223;")).unwrap(), clean);

    let mut lines: Vec<&str> = xml.lines().collect();
    let last = lines.len() - 1;
    lines[1..last].reverse();
    // Overpass repeats a way without its tags when it recurses.
    let road = lines.iter().find(|line| line.contains("highway")).unwrap();
    let skeleton = format!("{}</way>", &road[..road.find("<tag").unwrap()]);
    lines.insert(last, &skeleton);
    assert_eq!(read(lines.join("\r\n")).unwrap(), clean);
}

#[test]
fn edits_in_josm_count() {
    let mut town = Town::default();
    town.way(&block(0., 0., 10., 10.), "building=yes");
    town.way(&block(20., 0., 50., 10.), "building=yes");
    let xml = town
        .xml()
        .replace("<way id='1'", "<way action='delete' id='1'")
        .replace("id='", "id='-")
        .replace("ref='", "ref='-");
    let ground =
        Ground::of(&format!("<?xml version='1.0' encoding='utf8'?>\n{xml}"), &ImportOptions::default());
    assert_about(ground.blocked_area(), 300.0);
}

#[test]
fn overpass_geometry_is_read_inline() {
    let inline = |places: &[[f64; 2]]| -> String {
        places
            .iter()
            .map(|&place| degrees(place))
            .map(|[lon, lat]| format!("<nd lon='{lon}' lat='{lat}'/>"))
            .collect()
    };
    let ring = block(10., 10., 40., 30.);
    let xml = format!(
        "<osm><note>ODbL</note><way id='1'><bounds minlon='1' minlat='1' maxlon='20' maxlat='60'/>{}<tag k='highway' v='path'/></way>\
         <relation id='1'><member type='way' ref='7' role='outer'>{}</member><member type='way' ref='8' role='outer'>{}</member>\
         <tag k='type' v='multipolygon'/><tag k='building' v='yes'/></relation><remark>runtime error: timed out</remark></osm>",
        inline(&[[-50., -50.], [0., -50.], [0., 50.], [50., 50.]]),
        inline(&ring[..3]),
        inline(&ring[2..]),
    );
    let ground = Ground::of(&xml, &ImportOptions::default());
    assert_about(ground.parts[0].area(), 10_000.0 - 600.0);
    assert!(ground.warns("error in the query") && !ground.exit_ids().is_empty());
}

#[test]
fn bad_xml_is_refused_with_its_place_and_cause() {
    let nested = format!("<osm>{}", "<a>".repeat(100));
    for (xml, position, words) in [
        ("", None, "empty"),
        ("Too many requests", None, "neither"),
        ("\x1f", None, "neither"),
        ("BZh91AY", None, "compressed"),
        ("<html></html>", Some((1, 1)), "found <html>"),
        ("<osm/>", None, "no nodes"),
        ("<osm>\n <node id='1' lon='9,5' lat='1'/></osm>", Some((2, 2)), "\"lon\" is \"9,5\""),
        ("<osm>\n<node id='1' lon='9' lat='91'/></osm>", Some((2, 1)), "not on Earth"),
        ("<osm>\n<node lon='9' lat='1'/></osm>", Some((2, 1)), "\"id\""),
        ("<osm>\r<way id='1'></node></osm>", Some((2, 13)), "broken XML"),
        ("<osm><node id='1' lon='9' lat='1'/>", Some((1, 36)), "cut short"),
        ("<osm><node id='1' lon='9' lat='1'/></osm>", None, "less than 1 m"),
        ("<osm><node id='1' lon='9' lat='1'/><node id='2' lon='10' lat='2'/></osm>", None, "--bbox"),
        (&nested, Some((1, 99)), "nested"),
    ] {
        let error = read(xml).unwrap_err();
        assert!(error.position == position && error.message.contains(words), "{xml}: {error}");
    }
}

#[test]
fn a_file_cut_short_anywhere_is_refused() {
    for whole in [village().pbf(), village().xml().trim_end().into()] {
        assert!((0..whole.len()).all(|length| read(&whole[..length]).is_err()));
    }
}

#[test]
fn an_unknown_type_of_member_is_refused() {
    let mut pbf = village().pbf();
    *pbf.last_mut().unwrap() = 9;
    assert!(read(pbf).unwrap_err().message.contains("damaged"));
}

#[test]
fn files_are_known_by_name_and_named_in_errors() {
    assert_eq!(
        ["a.WKT", "b/c.Osm", "d.osm.pbf", "e.json", "osm", ""].map(can_import),
        [true, true, true, false, false, false]
    );
    let folder = tempfile::tempdir().unwrap();
    let refusal =
        |name: &str| import(&folder.path().join(name), &ImportOptions::default()).unwrap_err().to_string();
    assert!(refusal("absent.osm").contains("absent.osm: cannot be read"));
    assert!(refusal("plan.png").contains(".osm.pbf"));
    std::fs::File::create(folder.path().join("vast.pbf")).unwrap().set_len(257 << 20).unwrap();
    assert!(refusal("vast.pbf").contains("256 MiB"));

    std::fs::write(folder.path().join("town.osm"), village().xml()).unwrap();
    assert_eq!(import(&folder.path().join("town.osm"), &ImportOptions::default()), read(village().xml()));
}
