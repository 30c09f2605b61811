//! What a page is told of a game. It comes with the clock, since a ball is too fast for an overlay's pace.

use crowdsmith_engine::{GameState, Pass};
use serde::Serialize;

use crate::overlays::rounded;
use crate::protocol::Xy;

/// A game at the clock's time.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct GameView {
    pub floor: usize,
    pub goals: u32,
    pub attacks: u32,
    pub outcome: Option<String>,
    pub ball: Option<Xy>,
    pub passes: Vec<PassView>,
}

/// A link of a game's graph, with its share of the greatest flow along any.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct PassView {
    pub line: [Xy; 2],
    pub share: f64,
    pub is_usable: bool,
}

impl From<GameState<'_>> for GameView {
    fn from(game: GameState) -> Self {
        let passes = game.passes();
        let greatest = passes.iter().map(|pass| pass.flow).fold(f64::MIN_POSITIVE, f64::max);
        let view = |pass: &Pass| PassView {
            line: pass.line.map(rounded),
            share: (100.0 * pass.flow / greatest).round() / 100.0,
            is_usable: pass.is_usable,
        };
        Self {
            floor: game.floor(),
            goals: game.score().goals,
            attacks: game.score().attacks,
            outcome: game.outcome().map(|outcome| outcome.to_string()),
            ball: game.ball().map(rounded),
            passes: passes.iter().map(view).collect(),
        }
    }
}
