//! What a page can ask. A request is a struct that implements `Handle`, and a line in the list below.

use serde::Deserialize;

pub use self::look::View;
use crate::refusal::Outcome;
use crate::session::Session;
use crate::viewer::ViewerId;

// Declared outside the macro, or rustfmt would not find them.
mod edit;
mod files;
mod look;
mod notes;
mod time;

/// When a request is carried out, which matters while the engine is seeking.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Turn {
    /// At once, and it concerns only the page that asks.
    Private,
    AtOnce,
    /// After those that are waiting.
    InOrder,
    /// After those, and once the engine has reached the time that it is seeking.
    AtThePresent,
}

trait Handle {
    const TURN: Turn = Turn::AtThePresent;

    /// Carries the request out, or changes nothing. The session then tells the pages what has changed.
    fn handle(self, session: &mut Session, viewer: ViewerId) -> Outcome;
}

macro_rules! requests {
    ($($variant:ident => $request:ty,)*) => {
        /// What a page asks of the server.
        #[derive(Debug, Deserialize)]
        #[cfg_attr(test, derive(ts_rs::TS))]
        #[serde(tag = "type", rename_all = "snake_case")]
        pub enum Request {
            $($variant($request),)*
        }

        impl Request {
            pub fn turn(&self) -> Turn {
                match self {
                    $(Self::$variant(_) => <$request>::TURN,)*
                }
            }

            pub fn handle(self, session: &mut Session, viewer: ViewerId) -> Outcome {
                match self {
                    $(Self::$variant(request) => request.handle(session, viewer),)*
                }
            }
        }
    };
}

requests! {
    View => look::View,
    NextFrame => look::NextFrame,
    Pick => look::Pick,
    Probe => look::Probe,
    SeeFrom => look::SeeFrom,
    StudyFlow => look::StudyFlow,
    Play => time::Play,
    Pause => time::Pause,
    Step => time::Step,
    SetSpeed => time::SetSpeed,
    Seek => time::Seek,
    Restart => time::Restart,
    Edit => edit::MakeEdit,
    Undo => edit::Undo,
    Redo => edit::Redo,
    SetGauges => notes::SetGauges,
    PlaceBackground => notes::PlaceBackground,
    RemoveBackground => notes::RemoveBackground,
    Open => files::Open,
    Save => files::Save,
}
