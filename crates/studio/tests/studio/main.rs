//! The studio as a page meets it: over HTTP and a WebSocket on loopback.

mod building;
mod client;
mod editing;
mod files;
mod guards;
mod surveying;
mod watching;

use std::fs;
use std::path::PathBuf;

use crowdsmith_engine::Simulation;
use crowdsmith_scene::Scene;
use crowdsmith_studio::{Example, Options, Studio};
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::client::Page;

/// Twenty people cross a hall of 40 m by 10 m, which takes them about half a minute.
fn hall() -> Value {
    json!({
        "floors": [{ "id": "ground", "walkable": [[[0, 0], [40, 0], [40, 10], [0, 10]]] }],
        "exits": [{ "id": "east", "shape": [[39, 0], [40, 0], [40, 10], [39, 10]] }],
        "crowds": [{ "id": "guests", "count": 20, "shape": [[1, 1], [5, 1], [5, 9], [1, 9]] }],
    })
}

fn barrier(id: &str, x: f64, length: f64) -> Value {
    json!({ "barrier": { "id": id, "line": [[x, 0.0], [x, length]] } })
}

/// The hash with which a scene file reaches a step, when the engine makes its edits by itself.
fn replay(scene: &Value, steps: u64) -> String {
    let mut simulation = Simulation::new(Scene::from_json(&scene.to_string()).unwrap()).unwrap();
    for _ in 0..steps {
        assert_eq!(simulation.ending(), None);
        simulation.step();
    }
    format!("{:016x}", simulation.state_hash())
}

/// A folder with `scenes/hall.json`, and `state/` for autosaves.
struct Desk(TempDir);

impl Desk {
    fn new(scene: &Value) -> Self {
        let desk = Self(TempDir::new().unwrap());
        fs::create_dir(desk.path("scenes")).unwrap();
        fs::write(desk.path("scenes/hall.json"), scene.to_string()).unwrap();
        desk
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> Value {
        serde_json::from_slice(&fs::read(self.path(name)).unwrap()).unwrap()
    }

    fn start(&self) -> Studio {
        let file = self.path("scenes/hall.json");
        let scene = Scene::load(&file).unwrap();
        let gallery = vec![Example { name: "hall".into(), scene: scene.clone().into() }];
        let options = Options {
            file: Some(file),
            state: Some(self.path("state")),
            gallery,
            ..Options::new("hall", scene)
        };
        Studio::start(options).unwrap()
    }

    /// With a page, and paused at time 0.
    fn open(scene: &Value) -> (Self, Studio, Page) {
        let desk = Self::new(scene);
        let studio = desk.start();
        let mut page = Page::open(&studio);
        page.order("pause");
        page.seek(0.0);
        (desk, studio, page)
    }
}
