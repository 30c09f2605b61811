//! GeoJSON, for geographic information systems: in degrees if the scene has an origin, and otherwise in its metres.

use crowdsmith_formats::import::Projection;
use crowdsmith_geometry::{Point, Polygon};
use serde_json::{Map, Value, json};

use super::Request;
use super::drawing::{Feature, Figure};
use super::features::features;
use crate::PictureError;
use crate::picture::{credit, refuse};

pub(super) fn encode(request: &Request) -> Result<Vec<u8>, PictureError> {
    let scene = &request.still.scene;
    let projection =
        scene.origin.map(|origin| Projection::about(Point::new(origin.longitude, origin.latitude)));
    let mut rows = Vec::new();
    // Symbols are left out, so any scale will do.
    for (&floor, features) in request.floors.iter().zip(features(request, 1.0)) {
        for feature in features.iter().filter(|feature| feature.facts.is_some()) {
            let Some(geometry) = geometry(&feature.figure, projection.as_ref()) else {
                return refuse(format!(
                    "part of the {} is too far from the scene's origin to be on Earth",
                    feature.layer.name()
                ));
            };
            if !geometry.is_null() {
                let properties = properties(feature, &scene.floors[floor].id);
                rows.push(
                    json!({ "type": "Feature", "properties": properties, "geometry": geometry }).to_string(),
                );
            }
        }
    }
    let units = if projection.is_some() { "degrees" } else { "metres" };
    let notes = [
        ("name", json!(scene.name)),
        ("units", json!(units)),
        ("time", json!(request.still.seconds)),
        ("attribution", json!(credit(scene))),
    ];
    let notes: String = notes
        .iter()
        .filter(|note| !note.1.is_null())
        .map(|(key, value)| format!(r#""{key}":{value},"#))
        .collect();
    Ok(format!("{{\"type\":\"FeatureCollection\",{notes}\"features\":[\n{}\n]}}\n", rows.join(",\n"))
        .into_bytes())
}

fn properties(feature: &Feature, floor: &str) -> Map<String, Value> {
    let common = [("layer", json!(feature.layer.name())), ("floor", json!(floor)), ("id", json!(feature.id))];
    let all = common.into_iter().chain(feature.facts.iter().flatten().cloned());
    all.map(|(key, value)| (key.to_owned(), value)).collect()
}

/// Null if the figure is empty, and `None` if it is beyond the horizon of the origin.
fn geometry(figure: &Figure, projection: Option<&Projection>) -> Option<Value> {
    // Nine decimals of a degree are a tenth of a millimetre.
    let position = |&point: &Point| match projection {
        Some(projection) => Some(((projection.unproject(point)? * 1e9).round() / 1e9).to_array()),
        None => Some(((point * 1e6).round() / 1e6).to_array()),
    };
    let ring = |ring: &Vec<Point>| ring.iter().chain(ring.first()).map(position).collect::<Option<Vec<_>>>();
    let polygon = |polygon: &Polygon| polygon.rings.iter().map(ring).collect::<Option<Vec<_>>>();
    let line = |line: &Vec<Point>| line.iter().map(position).collect::<Option<Vec<_>>>();
    let (kind, coordinates) = match figure {
        Figure::Area(polygons) => {
            ("MultiPolygon", json!(polygons.iter().map(polygon).collect::<Option<Vec<_>>>()?))
        }
        Figure::Lines(lines) => (
            "MultiLineString",
            json!(lines.iter().filter(|line| line.len() > 1).map(line).collect::<Option<Vec<_>>>()?),
        ),
        Figure::Disc { centre: at, .. } | Figure::Text { at, .. } => ("Point", json!(position(at)?)),
    };
    Some(if coordinates == json!([]) {
        Value::Null
    } else {
        json!({ "type": kind, "coordinates": coordinates })
    })
}
