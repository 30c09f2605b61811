//! Changing the scene, and taking changes back.

use crowdsmith_scene::Edit;
use serde::Deserialize;

use super::Handle;
use crate::refusal::Outcome;
use crate::session::{Direction, Session};
use crate::viewer::ViewerId;

const LONGEST_LABEL: usize = 200;

/// Changes the scene from now on. At time 0 it changes the starting scene.
#[derive(Debug, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct MakeEdit {
    #[cfg_attr(test, ts(type = "Edit"))]
    pub edit: Box<Edit>,
    /// What the undo step is called, such as "Draw barrier".
    pub label: Option<String>,
    /// Edits in a row with the same gesture are one undo step.
    pub gesture: Option<String>,
    /// Makes it as if the scene had always been so, and runs again up to the present. For drags on the timeline.
    pub from_start: Option<bool>,
}

impl Handle for MakeEdit {
    fn handle(self, session: &mut Session, _: ViewerId) -> Outcome {
        let label = self.label.as_deref().unwrap_or("Edit").chars().take(LONGEST_LABEL).collect();
        session.work.edit(&self.edit, self.from_start.unwrap_or(false), label, self.gesture)
    }
}

/// Takes back the last step, of whichever page.
#[derive(Debug, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(type = "object"))]
pub struct Undo {}

impl Handle for Undo {
    fn handle(self, session: &mut Session, _: ViewerId) -> Outcome {
        session.work.retrace(Direction::Undo)
    }
}

/// Makes the last step that was taken back again.
#[derive(Debug, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(type = "object"))]
pub struct Redo {}

impl Handle for Redo {
    fn handle(self, session: &mut Session, _: ViewerId) -> Outcome {
        session.work.retrace(Direction::Redo)
    }
}
