//! Making a scene ready to be shown. It may take seconds, and needs no session.

use std::path::Path;

use crowdsmith_engine::populate;
use crowdsmith_formats::import::{self, ImportOptions};
use crowdsmith_geometry::Polygon;
use crowdsmith_scene::{Document, Floor, Scene, Shape};

use crate::disk::{Folder, SceneFile};
use crate::protocol::Refused;
use crate::protocol::{Level, Notice};
use crate::refusal::Outcome;
use crate::timeline::{Plan, Timeline};

const MOST_WARNINGS: usize = 3;

pub struct Opening {
    /// What to call its file, without an ending.
    pub name: String,
    pub timeline: Timeline,
    pub file: Option<SceneFile>,
    /// The plan that can be had again without the studio's help. `None` if there is none.
    pub saved: Option<Plan>,
    pub is_recovered: bool,
    pub is_playing: bool,
    pub notices: Vec<Notice>,
}

impl Opening {
    pub fn new(name: &str, plan: Plan) -> Outcome<Self> {
        let name =
            name.rsplit(['/', '\\']).next().and_then(|name| name.split('.').find(|part| !part.is_empty()));
        Ok(Self {
            name: name.unwrap_or("scene").into(),
            saved: Some(plan.clone()),
            timeline: Timeline::new(plan)?,
            file: None,
            is_recovered: false,
            is_playing: true,
            notices: Vec::new(),
        })
    }

    /// The scene that the command line has read, from `file` in the folder if from any.
    pub fn first(
        name: &str,
        scene: Scene,
        file: Option<String>,
        is_altered: bool,
        folder: &Folder,
    ) -> Outcome<Self> {
        match file {
            Some(file) if import::can_import(&file) && !is_altered => Self::of_plan(&file, scene, Vec::new()),
            // Saving must not replace a map, or the people of a scene with scattered ones.
            Some(file) if is_altered => Self::new(&file, Plan::new(scene)),
            Some(file) => {
                let bytes = folder.read(&file)?;
                Ok(Self { file: Some(SceneFile::new(&file, &bytes)), ..Self::new(&file, Plan::new(scene))? })
            }
            None => Self::new(name, Plan::new(scene)),
        }
    }

    pub fn blank() -> Outcome<Self> {
        let ground = Floor::new("ground").with_walkable(Shape::rectangle([0.0, 0.0], [40.0, 25.0]));
        Ok(Self { is_playing: false, ..Self::new("scene", Plan::new(Scene::new().with_floor(ground)))? })
    }

    pub fn of_file(file: &str, folder: &Folder) -> Outcome<Self> {
        let bytes = folder.read(file)?;
        let scene_file = (!import::can_import(file)).then(|| SceneFile::new(file, &bytes));
        Ok(Self { file: scene_file, ..Self::of_bytes(file, bytes)? })
    }

    /// A scene or a plan, by the ending of its name.
    pub fn of_bytes(name: &str, bytes: Vec<u8>) -> Outcome<Self> {
        let is_json =
            |ending: &std::ffi::OsStr| ending.to_string_lossy().to_ascii_lowercase().starts_with("json");
        let is_scene =
            Path::new(name).extension().is_none_or(is_json) || bytes.trim_ascii_start().starts_with(b"{");
        if import::can_import(name) || !is_scene {
            let imported =
                import::import_bytes(name, &bytes, &ImportOptions::default()).map_err(Refused::invalid)?;
            return Self::of_plan(name, imported.scene, imported.warnings);
        }
        let document = Document::from_bytes(name, bytes).map_err(Refused::invalid)?;
        Ok(Self::new(name, Plan::new(document.scene))?
            .warning_of(document.warnings.iter().map(ToString::to_string)))
    }

    /// Gives a plan people, and exits if it has none. One that has no room for anybody still opens, to be mended.
    fn of_plan(name: &str, scene: Scene, warnings: Vec<String>) -> Outcome<Self> {
        let count = fitting_crowd(&scene);
        // The estimate counts ground that is too narrow or cut off.
        let populated =
            populate(scene.clone(), count).or_else(|_| populate(scene.clone(), count.div_ceil(10)));
        let (scene, level, message) = match populated {
            Ok(populated) => {
                let people: usize = populated.crowds.iter().map(|crowd| crowd.positions.len()).sum();
                let exits = if scene.exits.is_empty() { ", and exits put on its outline" } else { "" };
                (populated, Level::Info, format!("{people} people were scattered over the plan{exits}."))
            }
            Err(faults) => {
                (scene, Level::Warning, format!("Nobody could be placed: {}", Refused::from(faults)))
            }
        };
        let notices = vec![Notice { level, message }];
        Ok(Self { notices, ..Self::new(name, Plan::new(scene))? }.warning_of(warnings))
    }

    fn warning_of(mut self, warnings: impl IntoIterator<Item = String>) -> Self {
        let notices = warnings.into_iter().map(|message| Notice { level: Level::Warning, message });
        self.notices.extend(notices.take(MOST_WARNINGS));
        self
    }
}

/// Enough people to make a room look busy and a town alive, and few enough for any machine.
fn fitting_crowd(scene: &Scene) -> u32 {
    let area = |shapes: &[Shape]| shapes.iter().flat_map(Shape::polygons).map(Polygon::area).sum::<f64>();
    let open =
        |floor: &Floor| (area(&floor.walkable) - area(&floor.obstacles)).max(0.1 * area(&floor.walkable));
    let area: f64 = scene.floors.iter().map(open).sum();
    (10.0 * area.sqrt()).min(0.5 * area).clamp(1.0, 10_000.0) as u32
}
