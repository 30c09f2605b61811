//! The scene crate through its public interface.

mod distributions;
mod encodings;
mod profiles;
mod reading;
mod validation;
mod writing;

use crowdsmith_scene::{Exit, Floor, InvalidScene, Scene, Shape};

/// Uses every kind of element.
const SAMPLE: &str = r#"{
  "format": 1,
  "duration": 300,
  "floors": [{ "id": "ground", "walkable": ["POLYGON ((0 0, 20 0, 20 10, 0 10, 0 0))"] }],
  "regions": [{ "id": "lawn", "kind": "grass", "shape": [[0, 0], [5, 0], [5, 5]] }],
  "profiles": [{ "id": "brisk", "speed": { "mean": 1.5, "sd": 0.2 }, "weights": { "grass": 3 } }],
  "exits": [{ "id": "Südtor", "shape": [[19, 0], [20, 0], [20, 10], [19, 10]] }],
  "crowds": [
    { "id": "hall", "count": 30, "to": "Südtor", "profile": "brisk", "shape": [[0, 0], [8, 0], [8, 8]] },
    { "id": "pair", "positions": [[1, 1], [1, 2]] }
  ],
  "entrances": [{ "id": "gate", "arrivals": [[0.4, 1, 2]] }]
}"#;

fn edited(edits: &[(&str, &str)]) -> String {
    edits.iter().fold(SAMPLE.to_owned(), |text, (good, bad)| {
        assert!(text.contains(good), "the sample has no {good}");
        text.replacen(good, bad, 1)
    })
}

fn refusal(edits: &[(&str, &str)]) -> InvalidScene {
    Scene::from_json(&edited(edits)).unwrap_err()
}

fn square(side: f64) -> Shape {
    Shape::rectangle([0.0, 0.0], [side, side])
}

/// A valid scene with nobody in it.
fn room() -> Scene {
    Scene::new()
        .with_floor(Floor::new("ground").with_walkable(square(10.0)))
        .with_exit(Exit::new("east", square(1.0)))
}
