//! Moving through time.

use serde::Deserialize;

use super::{Handle, Turn};
use crate::refusal::{Outcome, require};
use crate::session::Session;
use crate::timeline::step_at;
use crate::viewer::ViewerId;

/// Lets time pass.
#[derive(Debug, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(type = "object"))]
pub struct Play {}

impl Handle for Play {
    const TURN: Turn = Turn::AtOnce;

    fn handle(self, session: &mut Session, _: ViewerId) -> Outcome {
        session.pace.is_playing = true;
        Ok(())
    }
}

/// Stops time.
#[derive(Debug, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(type = "object"))]
pub struct Pause {}

impl Handle for Pause {
    const TURN: Turn = Turn::AtOnce;

    fn handle(self, session: &mut Session, _: ViewerId) -> Outcome {
        session.pace.is_playing = false;
        if session.is_in_long_seek() {
            session.work.timeline.stop_seeking();
        }
        Ok(())
    }
}

/// Pauses, and advances by one step of 0.1 s.
#[derive(Debug, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(type = "object"))]
pub struct Step {}

impl Handle for Step {
    fn handle(self, session: &mut Session, _: ViewerId) -> Outcome {
        session.pace.is_playing = false;
        session.advance();
        Ok(())
    }
}

/// Sets the simulated seconds a second.
#[derive(Debug, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct SetSpeed {
    /// From 0.01 to 10,000. Null is as fast as possible.
    pub speed: Option<f64>,
}

impl Handle for SetSpeed {
    const TURN: Turn = Turn::AtOnce;

    fn handle(self, session: &mut Session, _: ViewerId) -> Outcome {
        let is_sound = self.speed.is_none_or(|speed| (0.01..=10_000.0).contains(&speed));
        require(is_sound, "the speed must be from 0.01 to 10,000")?;
        session.pace.set_speed(self.speed);
        Ok(())
    }
}

/// Goes back or forward to a time. Edits made after it are kept, and happen again at their times.
#[derive(Debug, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Seek {
    pub time: f64,
}

impl Handle for Seek {
    const TURN: Turn = Turn::InOrder;

    fn handle(self, session: &mut Session, _: ViewerId) -> Outcome {
        session.work.timeline.seek(step_at(self.time.max(0.0)));
        Ok(())
    }
}

/// Goes to time 0, and makes all that was drawn during the run a part of the starting scene.
#[derive(Debug, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(type = "object"))]
pub struct Restart {}

impl Handle for Restart {
    const TURN: Turn = Turn::InOrder;

    fn handle(self, session: &mut Session, _: ViewerId) -> Outcome {
        let timeline = &mut session.work.timeline;
        timeline.restart(timeline.folded())
    }
}
