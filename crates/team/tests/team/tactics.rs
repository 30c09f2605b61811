//! What each player decides in one position.

use crowdsmith_geometry::Point;
use crowdsmith_team::{FormationMove, Kick, PassGraph, defender_aim, keeper_aim};

use crate::{RULES, graph, pitch, points};

#[test]
fn a_formation_advances_and_does_not_drift_where_nothing_is_gained() {
    let best = |attackers| FormationMove::best(&pitch(), &RULES, &points(attackers), &[], 0);
    assert_eq!(best(&[[0.0, 30.0]]), FormationMove { shift: Point::NEG_Y, stretch: Point::ZERO });
    let from_the_side = best(&[[10.0, 30.0]]).shift;
    assert!(from_the_side.y == -1.0 && (-0.8..-0.7).contains(&from_the_side.x), "{from_the_side}");
}

#[test]
fn a_formation_narrows_to_face_the_goal_but_does_not_huddle() {
    let stretch = |x: f64| {
        FormationMove::best(&pitch(), &RULES, &points(&[[0.0, 30.0], [-x, 30.0], [x, 30.0]]), &[], 0).stretch
    };
    assert!(stretch(15.0).x < 0.0);
    assert_eq!(stretch(4.0), Point::ZERO);
}

#[test]
fn a_formation_widens_to_get_round_a_defender() {
    let (attackers, defenders) = (points(&[[-6.0, 30.0], [6.0, 30.0]]), points(&[[0.0, 8.0]]));
    let best = FormationMove::best(&pitch(), &RULES, &attackers, &defenders, 0);
    let flow = |attackers: &[Point]| PassGraph::new(&pitch(), &RULES, attackers, &defenders).flow(0);
    assert!(best.stretch.x > 0.0);
    assert!(flow(&best.applied(&pitch(), &attackers, 0.1)) > flow(&attackers));
}

#[test]
fn no_move_takes_anyone_off_the_pitch() {
    let outwards = FormationMove { shift: Point::Y, stretch: Point::X };
    let moved = outwards.applied(&pitch(), &points(&[[-33.0, 51.0], [0.0, 10.0], [33.0, 20.0]]), 3.0);
    assert_eq!(moved, points(&[[-34.0, 52.0], [0.0, 13.0], [34.0, 23.0]]));
}

#[test]
fn a_usable_shot_is_taken_even_if_a_mate_is_better_placed() {
    let graph = graph(&[[5.0, 15.0], [0.0, 5.0]], &[]);
    assert_eq!(Kick::best(&graph, 0, false), Some(Kick::Shot));
    assert_eq!(Kick::at_random(&graph, 0, true, 0.5), Some(Kick::Shot));
}

#[test]
fn the_pass_goes_to_whoever_has_the_greatest_flow() {
    let graph = graph(&[[0.0, 46.0], [-18.0, 50.0], [0.0, 27.0], [-3.0, 6.0], [3.0, 6.0]], &[]);
    assert!(graph.is_usable(0, 1) && graph.flow(2) > graph.flow(0) && graph.flow(2) > graph.flow(1));
    assert_eq!(Kick::best(&graph, 0, false), Some(Kick::Pass(2)));
}

#[test]
fn a_clear_chain_is_played_though_it_adds_no_flow() {
    let graph = graph(&[[0.0, 24.0], [3.0, 24.0], [0.0, 18.0]], &[]);
    assert!((graph.flow(2) - graph.flow(0)).abs() < 1e-12);
    assert_eq!(Kick::best(&graph, 0, false), Some(Kick::Pass(2)));
}

#[test]
fn with_nothing_to_gain_the_ball_is_kept_until_a_defender_presses() {
    let pair = graph(&[[0.0, 45.0], [8.0, 45.0]], &[]);
    assert_eq!([false, true].map(|is_pressed| Kick::best(&pair, 0, is_pressed)), [None, Some(Kick::Pass(1))]);
    assert_eq!(Kick::best(&graph(&[[0.0, 45.0]], &[]), 0, true), None);
}

#[test]
fn random_passes_reach_every_mate_and_never_the_carrier() {
    let three = graph(&[[0.0, 45.0], [8.0, 45.0], [30.0, 50.0]], &[]);
    let kicks = [0.0, 0.49, 0.5, 0.99].map(|share| Kick::at_random(&three, 1, true, share));
    assert_eq!(kicks, [0, 0, 2, 2].map(|mate| Some(Kick::Pass(mate))));
    assert_eq!(Kick::at_random(&three, 1, false, 0.5), None);
    assert_eq!(Kick::at_random(&graph(&[[0.0, 45.0]], &[]), 0, true, 0.5), None);
}

#[test]
fn a_defender_goes_for_the_ball_then_the_shortest_link_in_sight_then_the_nearest() {
    let graph = graph(&[[0.0, 30.0], [0.0, 45.0], [10.0, 45.0]], &[]);
    let aim = |at: [f64; 2]| defender_aim(&RULES, &graph, Point::new(0.0, 30.0), at.into());
    assert_eq!(aim([3.0, 25.0]), Point::new(0.0, 30.0));
    assert_eq!(aim([1.0, 40.0]), Point::new(1.0, 45.0));
    assert_eq!(aim([-20.0, 15.0]), Point::new(0.0, 15.0));
}

#[test]
fn the_keeper_stands_between_the_goal_and_the_ball() {
    assert!(keeper_aim(&pitch(), Point::new(30.0, 40.0)).distance(Point::new(0.9, 1.2)) < 1e-9);
}
