//! The ball between a kick and the next touch.

use crowdsmith_geometry::{Point, Segment};
use serde::{Deserialize, Serialize};

use crate::{Dice, Kick, Outcome, Pitch, Player, Rules, Sides};

/// How far from their centre a player stops a ball, in metres. The keeper dives.
const REACH: f64 = 0.7;
const KEEPER_REACH: f64 = 1.2;

/// The ball is out when it is this many metres beyond the pitch, on whose very edge players may run.
const OUT: f64 = 1.0;

/// The speed of a shot, in passes' speeds.
const SHOT_PACE: f64 = 1.5;

/// A shot is aimed this share of the goal's width inside the post that is further from the keeper.
const INSIDE_THE_POST: f64 = 0.15;

/// The most by which a kick strays sideways, for each metre that it goes.
const STRAY: f64 = 0.08;

/// A ball that has gone past its mark loses this many m/s each second.
const BRAKING: f64 = 12.0;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Flight {
    pub kick: Kick,
    kicker: usize,
    direction: Point,
    speed: f64,
    /// The metres to the point that it was aimed at.
    to_go: f64,
}

/// What ends a flight.
pub(crate) enum Touch {
    Received(usize),
    Ended(Outcome),
}

impl Flight {
    pub fn new(
        kick: Kick,
        kicker: usize,
        (pitch, rules): (&Pitch, &Rules),
        sides: &Sides<Player>,
        dice: Dice,
    ) -> Self {
        let from = sides.attackers[kicker].position;
        let (mark, speed) = match kick {
            Kick::Shot => (corner(pitch, sides.keeper), SHOT_PACE * rules.ball_speed),
            Kick::Pass(mate) => {
                let Player { position, velocity } = sides.attackers[mate];
                let lead = velocity * position.distance(from) / rules.ball_speed;
                (pitch.confine(position + lead), rules.ball_speed)
            }
        };
        let line = mark - from;
        let direction = (line + line.perp() * STRAY * (dice() - dice())).normalize_or(-pitch.outwards());
        Self { kick, kicker, direction, speed, to_go: line.length() }
    }

    /// Where the ball will go from here, until it reaches its mark or, if it has, until it stops.
    pub fn course(&self, ball: Point) -> Segment {
        let length = if self.to_go > 0.0 { self.to_go } else { self.speed * self.speed / (2.0 * BRAKING) };
        Segment::new(ball, ball + self.direction * length)
    }

    /// Moves the ball on for so many seconds, or as far as the first thing that it meets.
    pub fn advance(
        &mut self,
        ball: &mut Point,
        seconds: f64,
        pitch: &Pitch,
        sides: &Sides<Player>,
    ) -> Option<Touch> {
        let stride = Segment::new(*ball, *ball + self.direction * self.speed * seconds);
        self.to_go -= stride.length();
        if self.to_go < 0.0 {
            self.speed = (self.speed - BRAKING * seconds).max(0.0);
        }
        let first = self.touches(stride, pitch, sides).min_by(|one, other| one.0.total_cmp(&other.0));
        *ball = stride.at(first.as_ref().map_or(1.0, |(share, _)| *share));
        let is_out = !pitch.bounds.grown(OUT).contains(*ball);
        first.map(|(_, touch)| touch).or(is_out.then_some(Touch::Ended(Outcome::Out)))
    }

    /// All that the ball would meet, each with its share of the stride.
    fn touches(
        &self,
        stride: Segment,
        pitch: &Pitch,
        sides: &Sides<Player>,
    ) -> impl Iterator<Item = (f64, Touch)> {
        let met = move |player: &Player, reach: f64| {
            (stride.distance(player.position) <= reach).then(|| stride.nearest_share(player.position))
        };
        let is_entering = pitch.goal.side(stride.from) >= 0.0;
        let goal =
            stride.crossing_share(&pitch.goal).filter(|_| is_entering).map(|share| (share, Outcome::Goal));
        let stop = if self.kick == Kick::Shot { Outcome::Saved } else { Outcome::Intercepted };
        let save = sides.keeper.and_then(|keeper| Some((met(&keeper, KEEPER_REACH)?, stop)));
        let blocks =
            sides.defenders.iter().filter_map(move |one| Some((met(one, REACH)?, Outcome::Intercepted)));
        // Team-mates let a shot by, and the kicker may fetch a ball that has stopped.
        let may_take = |mate: usize| self.speed == 0.0 || (self.kick != Kick::Shot && mate != self.kicker);
        let mates = sides.attackers.iter().enumerate().filter(move |&(mate, _)| may_take(mate));
        let ends = save.into_iter().chain(blocks).chain(goal).map(|(share, end)| (share, Touch::Ended(end)));
        ends.chain(mates.filter_map(move |(mate, one)| Some((met(one, REACH)?, Touch::Received(mate)))))
    }
}

fn corner(pitch: &Pitch, keeper: Option<Player>) -> Point {
    pitch.goal.at(match keeper.map(|keeper| pitch.goal.nearest_share(keeper.position) < 0.5) {
        Some(true) => 1.0 - INSIDE_THE_POST,
        Some(false) => INSIDE_THE_POST,
        None => 0.5,
    })
}
