//! The arguments that name a scene, which several commands share.

use std::path::{Path, PathBuf};

use crowdsmith::{BoundingBox, Document, ImportOptions, Scene};

use crate::failure::Failure;
use crate::{examples, values};

#[derive(clap::Args)]
#[command(about = None)]
pub struct Input {
    /// A scene (.json), a plan (.wkt), a map (.osm, .osm.pbf) or example:NAME
    file: PathBuf,
    /// Replace the crowds and entrances with N people scattered over the ground that can reach an exit, and
    /// propose exits if there are none
    #[arg(long, value_name = "N", value_parser = values::people)]
    agents: Option<u32>,
    /// Take only this part of a map, in degrees
    #[arg(long, value_name = "WEST,SOUTH,EAST,NORTH", allow_hyphen_values = true)]
    bbox: Option<BoundingBox>,
}

impl Input {
    /// What messages call it.
    pub fn name(&self) -> impl std::fmt::Display {
        self.file.display()
    }

    /// Whether the people are scattered by `--agents`, and so can all get out.
    pub fn scatters_people(&self) -> bool {
        self.agents.is_some()
    }

    /// The file, if it is named as a snapshot.
    pub fn snapshot(&self) -> Option<&Path> {
        is_snapshot(&self.file).then_some(&self.file)
    }

    /// Whether a flag changes the scene that is read.
    pub fn is_adjusted(&self) -> bool {
        self.agents.is_some() || self.bbox.is_some()
    }

    /// Reads the scene, lets `adjust` have it, and then scatters any people asked for, who depend on its seed.
    pub fn open(&self, adjust: impl FnOnce(&mut Scene)) -> Result<Document, Failure> {
        let mut document = open(&self.file, self.bbox)?;
        adjust(document.scene_mut());
        if let Some(count) = self.agents {
            document.populate(count)?;
        }
        Ok(document)
    }
}

pub fn is_snapshot(file: &Path) -> bool {
    file.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("snapshot"))
}

/// Opens a file or a built-in example.
pub fn open(file: &Path, bbox: Option<BoundingBox>) -> Result<Document, Failure> {
    match file.to_str().and_then(|name| name.strip_prefix(examples::PREFIX)) {
        Some(_) if bbox.is_some() => {
            Err(Failure::Usage("--bbox cuts a part out of a map, and an example is not one".into()))
        }
        Some(name) => examples::find(name)?.open(),
        None if is_snapshot(file) => Err(Failure::Usage(format!(
            "{} is a snapshot, which only `run` and `export` take",
            file.display()
        ))),
        None => Ok(Document::open_with(file, &ImportOptions::default().with_bbox(bbox))?),
    }
}
