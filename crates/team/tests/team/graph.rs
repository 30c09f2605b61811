//! What passes, shots and positions are worth.

use crowdsmith_geometry::{Point, Segment};
use crowdsmith_team::{PassGraph, Rules};

use crate::{RULES, dice, graph, pitch, points};

const IN_BARNETTS_UNITS: Rules = Rules { interference: 30.0, ..RULES };

#[track_caller]
fn assert_close(value: f64, expected: f64) {
    assert!((value - expected).abs() < 1e-9, "{value} is not {expected}");
}

#[test]
fn the_values_are_those_of_the_published_equations() {
    let line = Segment::new(Point::ZERO, Point::X * 100.0);
    assert_close(IN_BARNETTS_UNITS.pass_value(line, &[]), 10.0);
    assert_close(IN_BARNETTS_UNITS.pass_value(line, &points(&[[50.0, 30.0]])), 0.3125);
    let undefended = |attackers| PassGraph::new(&pitch(), &IN_BARNETTS_UNITS, &points(attackers), &[]);
    let at_sixty_degrees = [[50.0 * 3.0_f64.sqrt(), 50.0]];
    assert_close(undefended(&at_sixty_degrees).value(0, 1), 5.0);
    assert_close(undefended(&[[0.0, 200.0], [0.0, 100.0]]).flow(0), 15.0);
}

#[test]
fn a_defender_in_line_with_a_pass_but_beyond_its_end_does_not_spoil_it() {
    let ends = [[0.0, 30.0], [10.0, 30.0]];
    assert_close(graph(&ends, &[[25.0, 30.0]]).value(0, 1), graph(&ends, &[]).value(0, 1));
}

#[test]
fn values_are_finite_and_never_negative() {
    let huddle = graph(&[[0.0, 0.0], [0.0, 0.0], [0.0, 1.0], [5.0, -1.0]], &[]);
    assert_close(huddle.value(0, 1), huddle.value(0, 2));
    assert_eq!(huddle.value(3, huddle.goal()), 0.0);
    assert!(huddle.flow(0).is_finite());
}

#[test]
fn a_clear_pass_is_usable_up_to_the_range() {
    let graph = graph(&[[0.0, 40.0], [19.9, 40.0], [-20.1, 40.0]], &[]);
    assert!(graph.is_usable(0, 1) && !graph.is_usable(0, 2));
    assert_eq!(graph.links().count(), 3 + 3);
}

#[test]
fn the_flow_equals_the_least_of_all_cuts() {
    let mut dice = dice(1);
    for _ in 0..200 {
        let mut side = || [(); 6].map(|()| [60.0 * dice() - 30.0, 50.0 * dice()]);
        let graph = graph(&side(), &side());
        let cut = |with_ball: u32| {
            let is_cut = |[one, other]: [usize; 2]| (with_ball >> one & 1) != (with_ball >> other & 1);
            graph.links().filter(|link| is_cut(link.ends)).map(|link| link.value).sum::<f64>()
        };
        assert_close(graph.flow(0), (1..64).step_by(2).map(cut).fold(f64::INFINITY, f64::min));
        let shots = graph.links().zip(graph.link_flows(0)).filter(|(link, _)| link.ends[1] == graph.goal());
        assert_close(shots.map(|(_, flow)| flow).sum(), graph.flow(0));
    }
}
