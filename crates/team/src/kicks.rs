//! When the player with the ball shoots or passes, and to whom.

use serde::{Deserialize, Serialize};

use crate::PassGraph;
use crate::formation::LEAST_GAIN;

/// What is done with the ball.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Kick {
    /// At the goal.
    Shot,
    /// To the attacker with this number.
    Pass(usize),
}

impl Kick {
    /// A usable shot; or else the usable pass that raises the flow most; or else the first of a chain of usable
    /// passes to the goal. Failing those the carrier keeps the ball, unless they are about to be tackled.
    pub fn best(graph: &PassGraph, carrier: usize, is_pressed: bool) -> Option<Self> {
        if graph.is_usable(carrier, graph.goal()) {
            return Some(Self::Shot);
        }
        let mates = || (0..graph.goal()).filter(|&mate| mate != carrier);
        let open = mates().filter(|&mate| graph.is_usable(carrier, mate));
        let best_placed = greatest(open.map(|mate| (mate, graph.flow(mate))));
        let improving = best_placed.filter(|&(_, flow)| flow > graph.flow(carrier) * (1.0 + LEAST_GAIN));
        let safest = || greatest(mates().map(|mate| (mate, graph.value(carrier, mate))));
        let escape = || best_placed.or_else(safest).filter(|_| is_pressed).map(|(mate, _)| mate);
        improving
            .map(|(mate, _)| mate)
            .or_else(|| graph.start_of_chain(carrier))
            .or_else(escape)
            .map(Self::Pass)
    }

    /// A usable shot, or else, if a pass is due, one to the team-mate at a share between 0 and 1.
    pub fn at_random(graph: &PassGraph, carrier: usize, is_due: bool, share: f64) -> Option<Self> {
        if graph.is_usable(carrier, graph.goal()) {
            return Some(Self::Shot);
        }
        let mut mates = (0..graph.goal()).filter(|&mate| is_due && mate != carrier);
        mates.nth((share * (graph.goal() - 1) as f64) as usize).map(Self::Pass)
    }
}

fn greatest(options: impl Iterator<Item = (usize, f64)>) -> Option<(usize, f64)> {
    options.max_by(|one, other| one.1.total_cmp(&other.1))
}
