//! Who plays in which game. An attack whose players or pitch change is played again, and does not count.

use crowdsmith_scene::Game;
use crowdsmith_team::{Pitch, Score, Sides};

use super::{Fixture, Member, Stage};
use crate::journeys::Phase;
use crate::people::PersonId;
use crate::simulation::Simulation;

impl Simulation {
    /// Catches up with the scene's games and crowds. A game keeps its score through any change.
    pub(crate) fn cast_games(&mut self) {
        let (scene, mut earlier) = (self.scene.clone(), std::mem::take(&mut self.games.fixtures));
        for game in &scene.games {
            let (name, pitch) = (self.world.names.intern(&game.id), Pitch::new(game.pitch, game.goal));
            let lining_up = Stage::LiningUp { since: self.step };
            let mut fixture = match earlier.iter().position(|fixture| fixture.name == name) {
                Some(index) => earlier.remove(index),
                None => {
                    let (members, score) = (Sides::default(), Score::default());
                    Fixture { name, floor: 0, pitch, members, stage: Stage::Over, score, last: None }
                }
            };
            if std::mem::replace(&mut fixture.pitch, pitch) != pitch {
                (fixture.stage, fixture.last) = (lining_up, None);
            }
            let attackers = scene.crowds.iter().find(|crowd| crowd.id == game.attackers);
            fixture.floor = attackers.and_then(|crowd| scene.floor_index(&crowd.floor)).unwrap_or(0) as u16;
            let members = self.draft(game, &fixture);
            self.field(&mut fixture, members, game.attacks);
            self.games.fixtures.push(fixture);
        }
        earlier.iter().for_each(|fixture| self.release(&fixture.members));
        let playing = self.games.fixtures.iter().flat_map(|fixture| fixture.members.iter());
        for rank in Vec::from_iter(playing.filter_map(|member| self.people.rank(member.id))) {
            if self.people.record(rank).phase != Phase::Playing {
                self.people.record_mut(rank).phase = Phase::Playing;
                self.people.walkers[rank].stand_until(0);
            }
        }
    }

    pub(super) fn may_play(&self, id: PersonId, fixture: &Fixture) -> bool {
        let is_there =
            self.people.rank(id).is_some_and(|rank| self.people.bodies.layer[rank] == fixture.floor);
        is_there && !self.games.dismissed.contains(&id)
    }

    /// The people of a game's crowds, in order of their numbers. Newcomers' places are where they stand.
    fn draft(&self, game: &Game, fixture: &Fixture) -> Sides<Member> {
        let side = |crowd: &String| {
            let source = self.world.names.find(crowd);
            let people =
                self.people().filter(|person| Some(self.people.record(person.rank).source) == source);
            let mut members =
                Vec::from_iter(people.filter(|person| self.may_play(person.id(), fixture)).map(|person| {
                    let known = fixture.members.iter().find(|member| member.id == person.id()).copied();
                    known.unwrap_or(Member {
                        id: person.id(),
                        place: person.position() - fixture.pitch.bounds.centre(),
                    })
                }));
            members.sort_unstable_by_key(|member| member.id);
            members
        };
        let keeper = game.keeper.as_ref().and_then(|crowd| side(crowd).first().copied());
        Sides { attackers: side(&game.attackers), defenders: side(&game.defenders), keeper }
    }

    /// Gives a game these players, or ends it if it has had so many attacks or has no attacker left.
    pub(super) fn field(&mut self, fixture: &mut Fixture, members: Sides<Member>, attacks: u32) {
        let is_over = members.attackers.is_empty() || fixture.score.attacks >= attacks;
        let members = if is_over { Sides::default() } else { members };
        if members != fixture.members {
            fixture.stage = Stage::LiningUp { since: self.step };
            let earlier = std::mem::replace(&mut fixture.members, members);
            let stays = |id: PersonId| fixture.members.iter().any(|member| member.id == id);
            self.release(&earlier.filter_map(|&member| (!stays(member.id)).then_some(member)));
        }
        if is_over {
            fixture.stage = Stage::Over;
        }
    }

    /// Lets people start on the journey that they would have made without the game.
    fn release(&mut self, members: &Sides<Member>) {
        for member in members.iter() {
            let rank = self.people.rank(member.id);
            if let Some(rank) = rank.filter(|&rank| self.people.record(rank).phase == Phase::Playing) {
                self.set_off(rank);
            }
        }
    }
}
