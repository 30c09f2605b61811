//! What a page can ask. A request is a struct that implements `Handle`, and a line in the list below.

use serde::Deserialize;

// Declared outside the macro, or rustfmt would not find them.
mod edit;
mod files;
mod look;
mod notes;
mod time;

macro_rules! requests {
    ($($variant:ident => $request:ty,)*) => {
        /// What a page asks of the server.
        #[derive(Debug, Deserialize)]
        #[cfg_attr(test, derive(ts_rs::TS))]
        #[serde(tag = "type", rename_all = "snake_case")]
        pub enum Request {
            $($variant($request),)*
        }
    };
}

requests! {
    View => look::View,
    NextFrame => look::NextFrame,
    Pick => look::Pick,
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
