//! The corridor map, as a graph in JSON and as lines for the drawings.

use crowdsmith_corridor::CorridorMap;
use crowdsmith_geometry::stroke;
use serde_json::{Value, json};

use super::Request;
use super::drawing::{Feature, Figure, Layer, Style};
use super::still::Still;
use crate::PictureError;
use crate::picture::colours::MEDIAL_AXIS;

/// How far the lines may stray from the parabolas that they stand for, in metres.
const TOLERANCE: f64 = 0.005;

/// With the barriers that stand at the moment, or in a plan at time 0.
fn corridor_map(Still { scene, seconds, .. }: &Still) -> CorridorMap {
    let mut map = CorridorMap::new(&scene.layers());
    for barrier in
        scene.barriers.iter().filter(|barrier| scene.is_active(&barrier.active, seconds.unwrap_or(0.0)))
    {
        let Some(floor) = scene.floor_index(&barrier.floor) else { continue };
        stroke(&barrier.line, barrier.width).iter().for_each(|band| _ = map.insert(floor as u32, band));
    }
    map
}

pub(super) fn encode(request: &Request) -> Result<Vec<u8>, PictureError> {
    let (scene, axis) = (&request.still.scene, corridor_map(request.still).axis());
    let floors = scene
        .floors
        .iter()
        .enumerate()
        .map(|(index, floor)| json!({ "floor": floor.id, "height": scene.floor_height(index) }));
    let connections =
        scene.connections.iter().map(|one| json!({ "connection": one.id, "from": one.from, "to": one.to }));
    let layers: Vec<Value> = floors.chain(connections).collect();
    let (layers, vertices, edges) = (rows(&layers)?, rows(&axis.vertices)?, rows(&axis.edges)?);
    Ok(format!("{{\n\"layers\": {layers},\n\"vertices\": {vertices},\n\"edges\": {edges}\n}}\n").into_bytes())
}

/// A list with one item on each line.
fn rows(items: &[impl serde::Serialize]) -> Result<String, PictureError> {
    let rows = items
        .iter()
        .map(serde_json::to_string)
        .collect::<Result<Vec<_>, _>>()
        .map_err(PictureError::encoding)?;
    Ok(format!("[\n{}\n]", rows.join(",\n")))
}

/// For each floor, the axis on it and on the connections that open on it.
pub(super) fn axis_by_floor(still: &Still) -> Vec<Vec<Feature>> {
    let scene = &still.scene;
    let mut by_floor = vec![Vec::new(); scene.floors.len()];
    for line in corridor_map(still).axis_lines(TOLERANCE) {
        let layer = line.layer as usize;
        let connection = layer.checked_sub(scene.floors.len()).and_then(|index| scene.connections.get(index));
        let floors = connection
            .map_or(vec![layer], |connection| scene.floors_of(connection).into_iter().flatten().collect());
        let feature = Feature {
            layer: Layer::CorridorMap,
            figure: Figure::Lines(vec![line.points]),
            style: Style::stroked(MEDIAL_AXIS, 0.4),
            id: connection.map(|connection| connection.id.clone()),
            facts: Some(Vec::new()),
        };
        floors.into_iter().for_each(|floor| by_floor[floor].push(feature.clone()));
    }
    by_floor
}
