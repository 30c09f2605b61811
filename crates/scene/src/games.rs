//! Games of football, in which one crowd attacks a goal and another defends it.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::fields::{PointSchema, as_one_word, defaults, replacers, setters, whole};
use crate::{Point, limits};

/// A series of attacks on one goal. The players start each from where they first stood, and leave after the last.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Game {
    /// Its name, which no other game has.
    pub id: String,
    /// Two opposite corners of the pitch, whose sides run along the axes. It is on the attackers' floor.
    #[schemars(with = "[PointSchema; 2]")]
    pub pitch: [Point; 2],
    /// The two goalposts.
    #[schemars(with = "[PointSchema; 2]")]
    pub goal: [Point; 2],
    /// The id of the crowd that has the ball.
    pub attackers: String,
    /// The id of the crowd that tries to win it.
    pub defenders: String,
    /// The id of a crowd whose first person keeps goal. The default is an open goal.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub keeper: Option<String>,
    /// How many attacks are played. The default is 5.
    #[serde(default = "attacks", deserialize_with = "whole", skip_serializing_if = "is_usual_attacks")]
    #[schemars(range(min = 1, max = limits::ATTACKS))]
    pub attacks: u32,
    /// Whether the attackers move and stretch their formation to open ways to the goal. Otherwise they all run
    /// straight towards it. The default is true.
    #[serde(default = "formation_control", skip_serializing_if = "is_usual_formation_control")]
    pub formation_control: bool,
    /// How the attackers choose their passes. The default is "flow".
    #[serde(default = "passing", skip_serializing_if = "is_usual_passing")]
    pub passing: Passing,
    /// The longest pass or shot that is tried with no defender near, in metres. The default is 20.
    #[serde(default = "range", skip_serializing_if = "is_usual_range")]
    #[schemars(range(min = *limits::PLAY_DISTANCE.start(), max = *limits::PLAY_DISTANCE.end()))]
    pub range: f64,
    /// How far from a pass a defender leaves it 1/32 of its value, in metres. The default is 1.
    #[serde(default = "interference", skip_serializing_if = "is_usual_interference")]
    #[schemars(range(min = *limits::PLAY_DISTANCE.start(), max = *limits::PLAY_DISTANCE.end()))]
    pub interference: f64,
    /// How near the ball or a pass must be for a defender to go for it, in metres. The default is 8.
    #[serde(default = "sight", skip_serializing_if = "is_usual_sight")]
    #[schemars(range(min = *limits::PLAY_DISTANCE.start(), max = *limits::PLAY_DISTANCE.end()))]
    pub sight: f64,
    /// The speed of a pass, in m/s. A shot is half as fast again. The default is 16.
    #[serde(default = "ball_speed", skip_serializing_if = "is_usual_ball_speed")]
    #[schemars(range(min = *limits::BALL_SPEED.start(), max = *limits::BALL_SPEED.end()))]
    pub ball_speed: f64,
}

/// How attackers choose their passes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[schemars(transform = as_one_word)]
#[non_exhaustive]
pub enum Passing {
    /// To whoever has the greatest flow to the goal through the graph of passes.
    Flow,
    /// To any team-mate, as a baseline.
    Random,
}

defaults! {
    attacks, is_usual_attacks: u32 = 5,
    formation_control, is_usual_formation_control: bool = true,
    passing, is_usual_passing: Passing = Passing::Flow,
    range, is_usual_range: f64 = 20.0,
    interference, is_usual_interference: f64 = 1.0,
    sight, is_usual_sight: f64 = 8.0,
    ball_speed, is_usual_ball_speed: f64 = 16.0,
}

impl Game {
    /// A game between two crowds, on the pitch between two corners, with an open goal between two posts.
    pub fn new(
        id: impl Into<String>,
        pitch: [impl Into<Point>; 2],
        goal: [impl Into<Point>; 2],
        attackers: impl Into<String>,
        defenders: impl Into<String>,
    ) -> Self {
        Self {
            id: id.into(),
            pitch: pitch.map(Into::into),
            goal: goal.map(Into::into),
            attackers: attackers.into(),
            defenders: defenders.into(),
            keeper: None,
            attacks: attacks(),
            formation_control: formation_control(),
            passing: passing(),
            range: range(),
            interference: interference(),
            sight: sight(),
            ball_speed: ball_speed(),
        }
    }

    setters! { with_keeper sets keeper: impl Into<String> }

    replacers! {
        with_attacks sets attacks: u32,
        with_formation_control sets formation_control: bool,
        with_passing sets passing: Passing,
        with_range sets range: f64,
        with_interference sets interference: f64,
        with_sight sets sight: f64,
        with_ball_speed sets ball_speed: f64,
    }
}
