//! Directs the players of games. The `team` crate says where each is to run, and they walk there like anyone else.

mod casting;
mod view;

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use crowdsmith_geometry::{Point, Segment};
use crowdsmith_scene::{ElementKind, Game, Passing};
use crowdsmith_team::{Attack, Outcome, Pitch, Player, Rules, Score, Sides};
use serde::{Deserialize, Serialize};

use crate::journeys::Phase;
use crate::names::Name;
use crate::people::PersonId;
use crate::random::{Purpose, Random, fingerprint};
use crate::renaming::Renaming;
use crate::simulation::Simulation;
use crate::units::{Spot, time_of};
use crate::walker::Gait;
pub use view::{GameState, Pass};

/// An attack starts when everyone is within this many metres of their place.
const IN_PLACE: f64 = 1.0;

/// The least and the most steps before an attack. Somebody's place may be taken or walled off.
const LINING_UP: [u64; 2] = [10, 200];

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Games {
    /// One for each of the scene's games, in order.
    fixtures: Vec<Fixture>,
    /// Players who have been sent to an exit, and so play no more.
    dismissed: BTreeSet<PersonId>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Fixture {
    name: Name,
    floor: u16,
    pitch: Pitch,
    /// Empty once the game is over.
    members: Sides<Member>,
    stage: Stage,
    score: Score,
    /// How the last attack ended, and where the ball then was.
    last: Option<(Outcome, Point)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
struct Member {
    id: PersonId,
    /// Where they start each attack, from the middle of the pitch, so that they follow a pitch that is moved.
    place: Point,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
enum Stage {
    LiningUp { since: u64 },
    Attacking(Attack),
    Over,
}

impl Games {
    pub fn rename(&mut self, renaming: &Renaming) {
        for fixture in &mut self.fixtures {
            fixture.name = renaming.of_name(ElementKind::Game, fixture.name);
        }
    }

    pub fn dismiss(&mut self, id: PersonId) {
        if self.fixtures.iter().flat_map(|fixture| fixture.members.iter()).any(|member| member.id == id) {
            self.dismissed.insert(id);
        }
    }
}

fn rules(game: &Game) -> Rules {
    Rules {
        interference: game.interference,
        range: game.range,
        sight: game.sight,
        ball_speed: game.ball_speed,
        has_formation_control: game.formation_control,
        passes_at_random: game.passing == Passing::Random,
    }
}

impl Simulation {
    pub(crate) fn play_games(&mut self) {
        let mut fixtures = std::mem::take(&mut self.games.fixtures);
        for (index, fixture) in fixtures.iter_mut().enumerate() {
            let remaining =
                fixture.members.filter_map(|&member| self.may_play(member.id, fixture).then_some(member));
            self.field(fixture, remaining, self.scene.games[index].attacks);
            let aims = self.advance(fixture, &self.scene.games[index]);
            for (member, &aim) in fixture.members.iter().zip(aims.iter()) {
                self.send_player(member.id, aim);
            }
        }
        self.games.fixtures = fixtures;
    }

    /// Moves a game on by a step, and returns where its players are to run, if that is anywhere new.
    fn advance(&self, fixture: &mut Fixture, game: &Game) -> Sides<Point> {
        let players = self.players(fixture);
        match &mut fixture.stage {
            Stage::Over => Sides::default(),
            &mut Stage::LiningUp { since } => {
                let pitch = fixture.pitch;
                let places =
                    fixture.members.filter_map(|one| Some(pitch.confine(pitch.bounds.centre() + one.place)));
                let is_ready =
                    players.iter().zip(places.iter()).all(|(one, &at)| one.position.distance(at) < IN_PLACE);
                if self.step >= since + LINING_UP[usize::from(!is_ready)] {
                    fixture.stage = Stage::Attacking(Attack::kick_off(players.attackers[0].position));
                }
                places
            }
            Stage::Attacking(attack) => {
                match self.attack(attack, (&fixture.pitch, fixture.floor), game, &players) {
                    ControlFlow::Continue(aims) => aims,
                    ControlFlow::Break(outcome) => {
                        fixture.score.add(outcome, attack.passes());
                        fixture.last = Some((outcome, attack.ball()));
                        fixture.stage = Stage::LiningUp { since: self.step };
                        Sides::default()
                    }
                }
            }
        }
    }

    fn attack(
        &self,
        attack: &mut Attack,
        (pitch, floor): (&Pitch, u16),
        game: &Game,
        players: &Sides<Player>,
    ) -> ControlFlow<Outcome, Sides<Point>> {
        let own = Random::new(self.scene.seed).about(fingerprint(&game.id));
        let mut random = own.for_purpose(Purpose::Play).about(self.step);
        let (from, was_flying) = (attack.ball(), attack.carrier().is_none());
        let play = attack.step(time_of(1), (pitch, &rules(game)), players, &mut || random.share());
        // A goal may stand against a wall, so the last hand's breadth is not looked at.
        let way = attack.ball() - from;
        let from = from - self.world.origin;
        let stride = Segment::new(from, from + way - way.clamp_length_max(0.05));
        if was_flying && !self.world.is_walkable(floor, stride) {
            ControlFlow::Break(Outcome::Out)
        } else {
            play
        }
    }

    fn players(&self, fixture: &Fixture) -> Sides<Player> {
        fixture.members.filter_map(|member| {
            self.person(member.id)
                .map(|person| Player { position: person.position(), velocity: person.velocity() })
        })
    }

    fn send_player(&mut self, id: PersonId, aim: Point) {
        if let Some(rank) = self.people.rank(id) {
            self.people.record_mut(rank).phase = Phase::Playing;
            self.people.walkers[rank].approach(Spot::nearest(aim - self.world.origin), Gait::Approaching);
        }
    }
}
