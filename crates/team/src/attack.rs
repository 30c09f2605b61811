//! One attack, from the kick-off until the ball is in the goal or lost.

use std::ops::ControlFlow;

use crowdsmith_geometry::Point;
use serde::{Deserialize, Serialize};

use crate::ball::{Flight, Touch};
use crate::{Dice, FormationMove, Kick, Outcome, PassGraph, Pitch, Rules, defender_aim, keeper_aim};

/// The seconds after which an attack is given up.
const LONGEST: f64 = 60.0;

/// The seconds between receiving the ball and being able to kick it.
const FIRST_TOUCH: f64 = 0.25;

/// The seconds that the keeper takes to react to a shot.
const REACTION: f64 = 0.25;

/// A carrier gets rid of the ball when a defender is within this many metres.
const PRESSED: f64 = 3.0;

/// A defender within this many metres of the carrier wins the ball, after this many seconds on average.
const TACKLE_REACH: f64 = 1.0;
const TACKLE_TIME: f64 = 0.3;

/// The mean seconds for which a carrier who passes at random keeps the ball, if nobody presses.
const RANDOM_HOLD: f64 = 2.0;

/// Attackers are sent this many metres along the formation's move, so that they run and do not brake.
const RUN: f64 = 2.5;

/// Somebody on the pitch.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Player {
    /// Where their centre is.
    pub position: Point,
    /// In m/s.
    pub velocity: Point,
}

/// Something about each player of a game.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sides<T> {
    /// The first kicks off.
    pub attackers: Vec<T>,
    /// Without the keeper.
    pub defenders: Vec<T>,
    /// `None` for an open goal.
    pub keeper: Option<T>,
}

impl<T> Default for Sides<T> {
    fn default() -> Self {
        Self { attackers: Vec::new(), defenders: Vec::new(), keeper: None }
    }
}

impl<T> Sides<T> {
    /// The attackers, the defenders and then the keeper.
    pub fn iter(&self) -> impl Iterator<Item = &T> {
        self.attackers.iter().chain(&self.defenders).chain(&self.keeper)
    }

    /// Something else about each player, without those for whom there is nothing.
    pub fn filter_map<U>(&self, change: impl Fn(&T) -> Option<U>) -> Sides<U> {
        Sides {
            attackers: self.attackers.iter().filter_map(&change).collect(),
            defenders: self.defenders.iter().filter_map(&change).collect(),
            keeper: self.keeper.as_ref().and_then(&change),
        }
    }
}

/// The state of play. Every step must be given the same players, with at least one attacker.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Attack {
    ball: Point,
    /// Who has the ball, or last had it.
    carrier: usize,
    flight: Option<Flight>,
    /// It is kept up while the ball travels, so that a pass can be aimed ahead of its receiver.
    movement: FormationMove,
    seconds: f64,
    /// When the ball was last kicked or received.
    touched_at: f64,
    passes: u32,
}

impl Attack {
    /// Starts with the ball at the feet of the first attacker, who stands here.
    pub fn kick_off(ball: Point) -> Self {
        let movement = FormationMove::default();
        Self { ball, carrier: 0, flight: None, movement, seconds: 0.0, touched_at: 0.0, passes: 0 }
    }

    /// Where the ball is.
    pub fn ball(&self) -> Point {
        self.ball
    }

    /// The attacker who has the ball, or `None` while it travels.
    pub fn carrier(&self) -> Option<usize> {
        self.flight.is_none().then_some(self.carrier)
    }

    /// The attacker who has the ball, is about to get it, or has shot.
    pub fn source(&self) -> usize {
        match self.flight {
            Some(Flight { kick: Kick::Pass(mate), .. }) => mate,
            _ => self.carrier,
        }
    }

    /// The passes completed so far.
    pub fn passes(&self) -> u32 {
        self.passes
    }

    /// Plays for so many seconds, and says where each player is to run next or how the attack has ended.
    pub fn step(
        &mut self,
        seconds: f64,
        (pitch, rules): (&Pitch, &Rules),
        sides: &Sides<Player>,
        dice: Dice,
    ) -> ControlFlow<Outcome, Sides<Point>> {
        self.seconds += seconds;
        self.move_ball(seconds, pitch, sides)?;
        if self.seconds > LONGEST {
            return ControlFlow::Break(Outcome::TimedOut);
        }
        let places = sides.filter_map(|player| Some(player.position));
        let graph = PassGraph::new(pitch, rules, &places.attackers, &places.defenders);
        if self.flight.is_none() {
            let is_within = |metres: f64| places.defenders.iter().any(|at| at.distance(self.ball) < metres);
            if is_within(TACKLE_REACH) && dice() < seconds / TACKLE_TIME {
                return ControlFlow::Break(Outcome::Tackled);
            }
            let kick = match (self.seconds - self.touched_at >= FIRST_TOUCH, rules.passes_at_random) {
                (false, _) => None,
                (true, false) => Kick::best(&graph, self.carrier, is_within(PRESSED)),
                (true, true) => {
                    let is_due = is_within(PRESSED) || dice() < seconds / RANDOM_HOLD;
                    Kick::at_random(&graph, self.carrier, is_due, dice())
                }
            };
            match kick {
                Some(kick) => {
                    self.flight = Some(Flight::new(kick, self.carrier, (pitch, rules), sides, dice));
                    self.touched_at = self.seconds;
                }
                None => self.choose_movement(pitch, rules, &places),
            }
        }
        ControlFlow::Continue(self.aims(pitch, rules, &places, &graph))
    }

    fn move_ball(&mut self, seconds: f64, pitch: &Pitch, sides: &Sides<Player>) -> ControlFlow<Outcome> {
        match self.flight.as_mut().and_then(|flight| flight.advance(&mut self.ball, seconds, pitch, sides)) {
            Some(Touch::Ended(outcome)) => return ControlFlow::Break(outcome),
            Some(Touch::Received(mate)) => {
                self.passes += u32::from(mate != self.carrier);
                (self.carrier, self.flight, self.touched_at) = (mate, None, self.seconds);
            }
            None => {}
        }
        if self.flight.is_none() {
            self.ball = sides.attackers[self.carrier].position;
        }
        ControlFlow::Continue(())
    }

    fn choose_movement(&mut self, pitch: &Pitch, rules: &Rules, places: &Sides<Point>) {
        self.movement = match rules.has_formation_control {
            true => FormationMove::best(pitch, rules, &places.attackers, &places.defenders, self.carrier),
            false => FormationMove::charge(pitch, &places.attackers),
        };
    }

    fn aims(&self, pitch: &Pitch, rules: &Rules, places: &Sides<Point>, graph: &PassGraph) -> Sides<Point> {
        let defender = |&at: &Point| pitch.confine(defender_aim(rules, graph, self.ball, at));
        let mut aims = Sides {
            attackers: self.movement.applied(pitch, &places.attackers, RUN),
            defenders: places.defenders.iter().map(defender).collect(),
            keeper: places.keeper.map(|_| keeper_aim(pitch, self.ball)),
        };
        match self.flight.map(|flight| (flight.kick, flight.course(self.ball))) {
            Some((Kick::Pass(mate), course)) => aims.attackers[mate] = course.to,
            Some((Kick::Shot, course)) if self.seconds - self.touched_at >= REACTION => {
                aims.keeper = places.keeper.map(|at| course.nearest(at));
            }
            _ => {}
        }
        aims
    }
}
