//! Exports of a small building, read back.

use crowdsmith_analysis::{ExportOptions, Still};
use crowdsmith_engine::Simulation;
use crowdsmith_scene::{
    Active, Barrier, Connection, ConnectionKind, Crowd, Exit, Floor, FlowLine, Lift, Origin, Scene, Shape,
};
use quick_xml::events::Event;
use serde_json::{Value, json};

const AWKWARD: &str = "<b>\"R&D\" 100%\\input{x}\u{7}'出口";

fn room() -> Scene {
    Scene::new().with_floor(Floor::new("ground").with_walkable(Shape::rectangle([0.0, 0.0], [10.0, 4.0])))
}

fn building() -> Scene {
    room()
        .with_name(AWKWARD)
        .with_floor(Floor::new("upper").with_walkable(Shape::rectangle([7.0, 0.0], [10.0, 4.0])))
        .with_connection(Connection::new(
            "stairs",
            ConnectionKind::Stairs,
            "ground",
            "upper",
            [[2.0, 1.0], [7.0, 1.0]],
        ))
        .with_lift(Lift::new("lift", Shape::rectangle([8.5, 0.0], [10.0, 1.5]), ["ground", "upper"]))
        .with_exit(Exit::new(AWKWARD, Shape::rectangle([9.0, 3.0], [10.0, 4.0])))
        .with_barrier(Barrier::new("later", [[5.0, 3.0], [5.0, 4.0]]).with_active(Active::since(50.0)))
        .with_flow_line(FlowLine::new("endless", [[1.0, 3.0], [9e3, 3.0]]))
        .with_crowd(Crowd::at("pair", [[1.0, 3.0], [2.0, 3.0]]))
}

fn encoded(still: &Still, name: &str, options: &ExportOptions) -> String {
    String::from_utf8(still.encode(name, options).unwrap()).unwrap()
}

fn plan(scene: &Scene, name: &str) -> String {
    encoded(&Still::of_scene(scene), name, &ExportOptions::default())
}

/// The value of an attribute, as written, in each element of a name. The whole text must be well formed.
fn attributes(xml: &str, element: &str, key: &str) -> Vec<String> {
    let (mut reader, mut values) = (quick_xml::Reader::from_str(xml), Vec::new());
    loop {
        match reader.read_event().unwrap() {
            Event::Start(tag) | Event::Empty(tag) if tag.name().as_ref() == element => {
                values.extend(tag.try_get_attribute(key).unwrap().map(|found| found.value.into_owned()));
            }
            Event::Eof => return values,
            _ => {}
        }
    }
}

fn on_layer(geojson: &str, layer: &str) -> Vec<Value> {
    let collection: Value = serde_json::from_str(geojson).unwrap();
    collection["features"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|one| one["properties"]["layer"] == layer)
        .cloned()
        .collect()
}

#[test]
fn an_svg_has_layers_and_is_true_to_its_scale() {
    let svg = plan(&building(), "a.svg");
    let layers = "ground exits walls connections lifts flow_lines barriers people names captions";
    assert_eq!(attributes(&svg, "g", "id").join(" "), layers);
    // At 1:50 a metre is 20 mm.
    let across: Vec<f64> = attributes(&svg, "circle", "cx").iter().map(|x| x.parse().unwrap()).collect();
    assert!(
        svg.contains("1:50") && ((across[1] - across[0]) / 72.0 * 25.4 - 20.0).abs() < 1e-3,
        "{across:?}"
    );
    let numbers = attributes(&svg, "path", "d").join(" ");
    assert!(
        numbers.split(['M', 'L', 'Z', ' ']).flat_map(str::parse::<f64>).all(|number| number.abs() < 700.0)
    );
}

#[test]
fn an_ipe_drawing_has_a_page_for_each_floor_that_declares_its_layers() {
    let scene = building();
    assert_eq!(attributes(&plan(&scene, "a.ipe"), "page", "section"), ["ground", "upper"]);
    let upper = encoded(&Still::of_scene(&scene), "a.ipe", &ExportOptions::default().with_floor("upper"));
    let (declared, mut used) = (attributes(&upper, "layer", "name"), attributes(&upper, "path", "layer"));
    used.dedup();
    assert_eq!(used.join(" "), "ground walls connections lifts captions");
    assert!(used.iter().all(|layer| declared.contains(layer)));
    assert_eq!(attributes(&upper, "view", "layers"), [declared.join(" ")]);
}

#[test]
fn names_stay_text() {
    let [svg, ipe, geojson] = ["a.svg", "a.ipe", "a.geojson"].map(|name| plan(&building(), name));
    assert!([&svg, &ipe].iter().all(|xml| !xml.contains("<b>") && !xml.contains('\u{7}')));
    assert!(ipe.contains(r"R\&amp;D&quot; 100\%\textbackslash{}input\{x\} &apos;??</text>"), "{ipe}");
    assert_eq!(on_layer(&geojson, "exits")[0]["properties"]["id"], AWKWARD);
}

#[test]
fn a_moment_has_its_people_and_only_what_is_there_then() {
    let mut simulation = Simulation::new(building()).unwrap();
    (0..10).for_each(|_| simulation.step());
    let moment = encoded(&Still::of_simulation(&simulation), "a.geojson", &ExportOptions::default());
    let people = on_layer(&moment, "people");
    assert!(people.len() == 2 && people[1]["properties"]["speed"].as_f64().unwrap() > 0.5, "{people:?}");
    assert_eq!(
        [&moment, &plan(&building(), "a.geojson")].map(|text| on_layer(text, "barriers").len()),
        [0, 1]
    );
}

#[test]
fn geojson_is_in_degrees_if_the_scene_has_an_origin() {
    let corners = |scene: &Scene| -> Vec<[f64; 2]> {
        serde_json::from_value(
            on_layer(&plan(scene, "a.geojson"), "ground")[0]["geometry"]["coordinates"][0][0].clone(),
        )
        .unwrap()
    };
    let ring = corners(&room());
    assert!(ring.len() == 5 && ring[0] == ring[4] && ring.contains(&[10.0, 4.0]), "{ring:?}");
    // On the equator a degree is 111,319.5 m east and 110,574.3 m north.
    let placed = corners(&room().with_origin(Origin::new(30.0, 0.0)));
    assert!(placed.contains(&[30.000_089_832, 0.000_036_175]), "{placed:?}");
}

#[test]
fn the_corridor_map_of_a_room_has_its_known_length_and_branches() {
    let options = ExportOptions::default().with_corridor_map(true);
    let graph = |scene: &Scene| {
        serde_json::from_str::<Value>(&encoded(&Still::of_scene(scene), "a.json", &options)).unwrap()
    };
    let length = |map: &Value| {
        map["edges"].as_array().unwrap().iter().map(|edge| edge["length"].as_f64().unwrap()).sum::<f64>()
    };
    let map = graph(&room());
    assert!((length(&map) - (6.0 + 8.0 * 2_f64.sqrt())).abs() < 1e-6);
    let is_branch = |vertex: &&Value| (vertex["clearance"].as_f64().unwrap() - 2.0).abs() < 1e-6;
    assert_eq!(map["vertices"].as_array().unwrap().iter().filter(is_branch).count(), 2);
    let halved = graph(&room().with_barrier(Barrier::new("fence", [[5.0, -1.0], [5.0, 5.0]])));
    assert!((length(&halved) - (1.8 + 16.0 * 2_f64.sqrt())).abs() < 1e-4, "{}", length(&halved));
    assert_eq!(
        graph(&building())["layers"][2],
        json!({ "connection": "stairs", "from": "ground", "to": "upper" })
    );
}
