//! Reading the games of a running simulation.

use crowdsmith_geometry::Point;
use crowdsmith_scene::Game;
use crowdsmith_team::{Attack, Outcome, PassGraph, Score};

use super::{Fixture, Stage, rules};
use crate::people::PersonId;
use crate::simulation::Simulation;

/// One game inside a simulation, at this moment.
#[derive(Clone, Copy)]
pub struct GameState<'a> {
    simulation: &'a Simulation,
    game: &'a Game,
    fixture: &'a Fixture,
}

/// A pass or a shot that the attackers could make.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pass {
    /// Where its ends are. The second end of a shot is the middle of the goal.
    pub line: [Point; 2],
    /// What it is worth, which is its capacity in the graph.
    pub value: f64,
    /// How much of the maximum flow from the ball to the goal runs along it.
    pub flow: f64,
    /// Whether it is worth enough to be tried.
    pub is_usable: bool,
}

impl Simulation {
    /// Each of the scene's games, in order.
    pub fn games(&self) -> impl ExactSizeIterator<Item = GameState<'_>> {
        let games = self.scene.games.iter().zip(&self.games.fixtures);
        games.map(|(game, fixture)| GameState { simulation: self, game, fixture })
    }
}

impl<'a> GameState<'a> {
    /// Its id in the scene.
    pub fn id(&self) -> &'a str {
        &self.game.id
    }

    /// The index of its floor in the scene.
    pub fn floor(&self) -> usize {
        self.fixture.floor.into()
    }

    /// How its attacks so far have ended.
    pub fn score(&self) -> Score {
        self.fixture.score
    }

    /// Whether the players have been let go.
    pub fn is_over(&self) -> bool {
        matches!(self.fixture.stage, Stage::Over)
    }

    /// How the last attack ended, until the next begins.
    pub fn outcome(&self) -> Option<Outcome> {
        self.fixture.last.filter(|_| self.attack().is_none()).map(|(outcome, _)| outcome)
    }

    /// Where the ball is. Between attacks it lies where the last one ended, and before the first there is none.
    pub fn ball(&self) -> Option<Point> {
        self.attack().map(Attack::ball).or(self.fixture.last.map(|(_, ball)| ball))
    }

    /// Who has the ball at their feet.
    pub fn carrier(&self) -> Option<PersonId> {
        Some(self.fixture.members.attackers.get(self.attack()?.carrier()?)?.id)
    }

    /// The graph of passes and shots, which is empty between attacks. While a pass travels, the flow is from its
    /// receiver.
    pub fn passes(&self) -> Vec<Pass> {
        let places = self.simulation.players(self.fixture).filter_map(|player| Some(player.position));
        // Somebody may have been taken out since the last step.
        let is_whole = places.attackers.len() == self.fixture.members.attackers.len();
        let Some(attack) = self.attack().filter(|_| is_whole) else { return Vec::new() };
        let graph =
            PassGraph::new(&self.fixture.pitch, &rules(self.game), &places.attackers, &places.defenders);
        let links = graph.links().zip(graph.link_flows(attack.source()));
        links
            .map(|(link, flow)| Pass {
                line: [link.line.from, link.line.to],
                value: link.value,
                flow,
                is_usable: link.is_usable,
            })
            .collect()
    }

    fn attack(&self) -> Option<&'a Attack> {
        match &self.fixture.stage {
            Stage::Attacking(attack) => Some(attack),
            _ => None,
        }
    }
}

impl std::fmt::Debug for GameState<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut fields = formatter.debug_struct("GameState");
        fields.field("id", &self.id()).field("score", &self.score()).finish_non_exhaustive()
    }
}
