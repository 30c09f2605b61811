//! Internal to Crowdsmith: team play, after chapter 7 of Barnett's thesis (2014).
//!
//! A position is worth the maximum flow from the ball to the goal through the graph of passes and shots. An [`Attack`]
//! moves the ball and says where each player is to run. Moving the players is the caller's job.

mod attack;
mod ball;
mod defence;
mod formation;
mod graph;
mod kicks;
mod maximum_flow;
mod pitch;
mod rules;
mod score;

pub use attack::{Attack, Player, Sides};
pub use defence::{defender_aim, keeper_aim};
pub use formation::FormationMove;
pub use graph::{Link, PassGraph};
pub use kicks::Kick;
pub use pitch::Pitch;
pub use rules::Rules;
pub use score::{Outcome, Score};

/// Draws numbers between 0 and 1.
pub type Dice<'a> = &'a mut dyn FnMut() -> f64;
