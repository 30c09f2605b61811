//! How attacks end.

use serde::{Deserialize, Serialize};

/// How an attack ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Outcome {
    /// The ball went between the posts.
    Goal,
    /// The keeper stopped a shot.
    Saved,
    /// A pass or a shot was cut off.
    Intercepted,
    /// A defender took the ball from the player who had it.
    Tackled,
    /// The ball left the pitch, or hit a wall.
    Out,
    /// The attack lasted too long.
    TimedOut,
}

impl std::fmt::Display for Outcome {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(match self {
            Self::Goal => "goal",
            Self::Saved => "saved",
            Self::Intercepted => "intercepted",
            Self::Tackled => "tackled",
            Self::Out => "out",
            Self::TimedOut => "timed out",
        })
    }
}

/// How the finished attacks of a game ended.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Score {
    /// All of them.
    pub attacks: u32,
    /// Those that ended in a goal.
    pub goals: u32,
    /// Those in which the keeper stopped a shot.
    pub saved: u32,
    /// Those in which a pass or a shot was cut off.
    pub intercepted: u32,
    /// Those that ended in a tackle.
    pub tackled: u32,
    /// Those in which the ball left the pitch or hit a wall.
    pub out: u32,
    /// Those that lasted too long.
    pub timed_out: u32,
    /// The passes that were completed in them.
    pub passes: u32,
}

impl Score {
    /// Counts an attack with so many completed passes.
    pub fn add(&mut self, outcome: Outcome, passes: u32) {
        *match outcome {
            Outcome::Goal => &mut self.goals,
            Outcome::Saved => &mut self.saved,
            Outcome::Intercepted => &mut self.intercepted,
            Outcome::Tackled => &mut self.tackled,
            Outcome::Out => &mut self.out,
            Outcome::TimedOut => &mut self.timed_out,
        } += 1;
        self.attacks += 1;
        self.passes += passes;
    }
}
