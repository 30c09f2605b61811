//! Whole attacks.

use std::ops::ControlFlow;

use crowdsmith_geometry::Point;
use crowdsmith_team::{Attack, Outcome, Player, Rules, Score, Sides};

use crate::{RULES, dice, pitch, points};

fn sides(attackers: &[[f64; 2]], defenders: &[[f64; 2]], keeper: Option<[f64; 2]>) -> Sides<Player> {
    let places =
        Sides { attackers: points(attackers), defenders: points(defenders), keeper: keeper.map(Point::from) };
    places.filter_map(|&position| Some(Player { position, velocity: Point::ZERO }))
}

/// Plays an attack in which everyone runs at up to this many m/s.
fn play(rules: Rules, mut sides: Sides<Player>, speed: f64, seed: u64) -> (Outcome, Attack) {
    let (mut attack, mut dice) = (Attack::kick_off(sides.attackers[0].position), dice(seed));
    loop {
        let aims = match attack.step(0.1, (&pitch(), &rules), &sides, &mut dice) {
            ControlFlow::Break(outcome) => return (outcome, attack),
            ControlFlow::Continue(aims) => aims,
        };
        let players = sides.attackers.iter_mut().chain(&mut sides.defenders).chain(&mut sides.keeper);
        for (player, &aim) in players.zip(aims.iter()) {
            let wanted = (2.0 * (aim - player.position)).clamp_length_max(speed);
            player.velocity = player.velocity.lerp(wanted, 0.4);
            player.position += 0.1 * player.velocity;
        }
    }
}

#[test]
fn an_unopposed_chain_of_passes_ends_in_the_goal() {
    let (outcome, attack) = play(RULES, sides(&[[0.0, 30.0], [0.0, 22.0], [0.0, 10.0]], &[], None), 5.0, 1);
    assert_eq!(outcome, Outcome::Goal);
    assert!(attack.passes() >= 1 && attack.ball().y.abs() < 1e-9 && attack.ball().x.abs() < 3.66);
}

#[test]
fn even_the_fastest_ball_is_cut_off_by_a_defender_in_its_way() {
    let rules = Rules { passes_at_random: true, ball_speed: 100.0, ..RULES };
    let (outcome, attack) = play(rules, sides(&[[0.0, 40.0], [10.0, 40.0]], &[[5.0, 40.0]], None), 0.0, 1);
    assert_eq!((outcome, attack.passes()), (Outcome::Intercepted, 0));
    assert!((attack.ball().x - 5.0).abs() < 0.1);
}

#[test]
fn a_lone_carrier_is_tackled() {
    assert_eq!(play(RULES, sides(&[[0.0, 40.0]], &[[0.0, 39.5]], None), 0.0, 1).0, Outcome::Tackled);
}

#[test]
fn the_keeper_saves_a_slow_shot_and_not_a_fast_one() {
    let shot = |ball_speed| {
        play(Rules { ball_speed, ..RULES }, sides(&[[0.0, 12.0]], &[], Some([0.0, 1.5])), 5.0, 1).0
    };
    assert_eq!([shot(4.0), shot(40.0)], [Outcome::Saved, Outcome::Goal]);
}

#[test]
fn an_attack_that_gets_nowhere_is_given_up() {
    assert_eq!(play(RULES, sides(&[[0.0, 40.0]], &[], None), 0.0, 1).0, Outcome::TimedOut);
}

fn score(rules: Rules, attacks: u64) -> Score {
    let mut score = Score::default();
    for seed in 0..attacks {
        let mut dice = dice(seed + 1000);
        let mut near = |[x, y]: [f64; 2]| [x + 4.0 * dice() - 2.0, y + 4.0 * dice() - 2.0];
        let attackers = [[0.0, 48.0], [-10.0, 42.0], [10.0, 42.0], [-18.0, 34.0], [18.0, 34.0], [0.0, 33.0]]
            .map(&mut near);
        let defenders = [[-7.0, 26.0], [7.0, 26.0], [-10.0, 16.0], [10.0, 16.0]].map(&mut near);
        let (outcome, attack) = play(rules, sides(&attackers, &defenders, Some([0.0, 1.5])), 5.0, seed);
        score.add(outcome, attack.passes());
    }
    score
}

#[test]
fn flow_scores_more_than_chance() {
    let by_chance = Rules { has_formation_control: false, passes_at_random: true, ..RULES };
    let [flow, chance] = [RULES, by_chance].map(|rules| score(rules, 100));
    assert!(flow.goals > chance.goals + 10, "{flow:?} against {chance:?}");
}
