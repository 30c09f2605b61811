//! Opening and saving.

use crowdsmith_scene::Scene;
use serde::Deserialize;

use super::{Handle, Turn};
use crate::protocol::{Cause, Refused, Saved, ServerMessage};
use crate::refusal::{Outcome, require};
use crate::session::{Opening, Session};
use crate::timeline::Plan;
use crate::viewer::ViewerId;

/// Replaces the scene with another, and plays it. A blank scene starts paused.
#[derive(Debug, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Open {
    pub source: Source,
    /// Whether unsaved work may be lost.
    pub discard: Option<bool>,
}

impl Handle for Open {
    const TURN: Turn = Turn::InOrder;

    fn handle(self, session: &mut Session, _: ViewerId) -> Outcome {
        session.may_replace(self.discard.unwrap_or(false))?;
        let opening = match self.source {
            Source::Blank => Opening::blank()?,
            Source::File { file } => Opening::of_file(&file, &session.folder)?,
            Source::Example { name } => {
                let example = session.gallery.iter().find(|example| example.name == name);
                let example =
                    example.ok_or_else(|| Refused::invalid(format!("there is no example {name:?}")))?;
                Opening::new(&name, Plan::new(Scene::clone(&example.scene)))?
            }
        };
        session.open(opening);
        Ok(())
    }
}

/// Where a scene comes from.
#[derive(Debug, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Source {
    /// An empty ground of 40 m by 25 m.
    Blank,
    /// A scene of the gallery.
    Example { name: String },
    /// A scene or a plan in the folder.
    File { file: String },
}

/// Writes the starting scene with its timed edits. `saved` comes back.
#[derive(Debug, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Save {
    /// Another file in the folder, which is the scene's file from then on. `.json` is added if it is missing.
    pub file: Option<String>,
    /// Whether a file that somebody else wrote may be replaced.
    pub overwrite: Option<bool>,
}

impl Handle for Save {
    fn handle(self, session: &mut Session, viewer: ViewerId) -> Outcome {
        let (work, overwrite) = (&mut session.work, self.overwrite.unwrap_or(false));
        let name = match (self.file, &work.file) {
            (Some(name), _) => with_ending(name.trim())?,
            (None, Some(file)) => file.name.clone(),
            (None, None) => return Err(Refused::new(Cause::NoFile, "the scene has no file yet")),
        };
        let text = work.timeline.recording().to_json();
        work.note_saving(session.folder.write(&name, &text, work.file.as_ref(), overwrite)?);
        let simulation = work.timeline.simulation();
        let saved = Saved {
            file: name,
            time: simulation.time(),
            state_hash: format!("{:016x}", simulation.state_hash()),
        };
        session.viewers.entry(viewer).and_modify(|viewer| viewer.outbox.send(ServerMessage::Saved(saved)));
        Ok(())
    }
}

/// Keeps a page from writing anything that another program would take for its own kind of file.
fn with_ending(name: &str) -> Outcome<String> {
    require(!name.is_empty(), "the file needs a name")?;
    Ok(if name.to_ascii_lowercase().ends_with(".json") { name.into() } else { format!("{name}.json") })
}
