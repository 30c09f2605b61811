//! Capacities, cuts and routes with known answers.

use std::sync::Arc;

use crowdsmith_flow::{Diagnostic, Plan, Problem, Terminal, Terrain, Topology};
use crowdsmith_geometry::{Join, Layers, Point, Polygon, Segment, free_space};

use crate::layouts::*;

/// A corridor whose only ground is these rooms.
fn rooms(length: f64, width: f64, rooms: &[[f64; 4]]) -> Problem {
    let rooms: Vec<Polygon> = rooms.iter().copied().map(block).collect();
    Problem { layers: Layers::flat(free_space(&rooms, [])), ..corridor(length, width, &[]) }
}

#[test]
fn guide_paths_fill_an_empty_corridor_to_a_radius_from_its_walls() {
    let plan = planned(&corridor(20.0, 4.0, &[]));
    assert_eq!(widths(&plan), [4.0]);
    for (share, y) in [(0.0, 3.8), (0.25, 2.9), (0.5, 2.0), (1.0, 0.2)] {
        plan.routes[0].guide(share).iter().for_each(|spot| assert_near(spot.point.y, y, 1e-3));
    }
}

#[test]
fn parallel_gaps_add_up_and_are_the_cut() {
    let plan =
        planned(&corridor(40.0, 20.0, &[block([18.0, 2.0, 22.0, 7.0]), block([18.0, 10.0, 22.0, 15.0])]));
    assert_eq!((widths(&plan), plan.cut.len()), (vec![2.0, 3.0, 5.0], 3));
    for piece in &plan.cut {
        assert!(piece.points.iter().all(|spot| (18.0..=22.0).contains(&spot.point.x)));
        assert_eq!((&piece.starts[..], piece.routes.len()), (&[0][..], 1));
        assert_near(plan.routes[piece.routes[0]].width, piece.width, 1e-3);
        assert!(piece.walls.iter().all(|wall| wall.is_some_and(|wall| wall.span().y == 0.0)));
    }
}

#[test]
fn the_narrowest_of_barriers_in_series_is_the_cut() {
    let with_last_gap = |gap: f64| {
        let last = [block([40.0, 0.0, 44.0, 8.0]), block([40.0, 8.0 + gap, 44.0, 20.0])];
        planned(&corridor(60.0, 20.0, &[&[block([18.0, 3.0, 22.0, 17.0])], &last[..]].concat()))
    };
    for (gap, capacity, x) in [(4.0, 4.0, 42.0), (8.0, 6.0, 20.0), (0.4, 0.4, 42.0)] {
        let plan = with_last_gap(gap);
        assert_near(plan.capacity, capacity, 1e-3);
        plan.cut.iter().flat_map(|piece| &piece.points).for_each(|spot| assert_near(spot.point.x, x, 2.001));
    }
    for gap in [0.0, 0.36] {
        let plan = with_last_gap(gap);
        assert_eq!((plan.capacity, plan.closed.is_empty()), (0.0, gap == 0.0));
        assert_eq!(plan.diagnostics, [Diagnostic::StartCutOff(0), Diagnostic::Sealed]);
    }
}

#[test]
fn turning_a_corridor_keeps_its_width() {
    for degrees in [30.0_f64, 45.0] {
        let turn = Point::from_angle(degrees.to_radians());
        assert_near(
            planned(&moved(&corridor(20.0, 3.0, &[]), |point| turn.rotate(point))).capacity,
            3.0,
            1e-3,
        );
    }
}

#[test]
fn a_bridge_between_equal_potentials_still_limits_the_flow() {
    let lanes =
        [[-1.0, 0.0, 22.0, 6.0], [22.0, 0.0, 41.0, 1.0], [-1.0, 15.0, 18.0, 16.0], [18.0, 10.0, 41.0, 16.0]];
    let plan = planned(&rooms(40.0, 16.0, &[&lanes[..], &[[19.5, 6.0, 20.5, 10.0]]].concat()));
    assert_eq!(widths(&plan), [1.0, 1.0, 1.0]);
}

#[test]
fn streams_that_merge_and_split_keep_their_order() {
    let ground = [
        [-1.0, 9.0, 15.0, 12.0],
        [-1.0, 0.0, 15.0, 5.0],
        [15.0, 0.0, 30.0, 12.0],
        [30.0, 6.0, 46.0, 12.0],
        [30.0, 0.0, 46.0, 2.0],
    ];
    let plan = planned(&rooms(45.0, 12.0, &ground));
    let width = |from_left: bool, to_left: bool| {
        let ends = |points: &[crowdsmith_geometry::Spot]| {
            [points[0], points[points.len() - 1]].map(|spot| spot.point.y > 5.5)
        };
        plan.routes
            .iter()
            .filter(|route| ends(&route.points) == [from_left, to_left])
            .map(|route| route.width)
            .sum::<f64>()
    };
    assert_eq!(widths(&plan), [2.0, 3.0, 3.0]);
    for (from_left, to_left, expected) in [(true, true, 3.0), (false, true, 3.0), (false, false, 2.0)] {
        assert_near(width(from_left, to_left), expected, 1e-3);
    }
}

#[test]
fn nobody_takes_a_detour_that_is_not_needed() {
    let ground = [
        [-1.0, 0.0, 5.0, 2.0],
        [5.0, 0.0, 22.0, 3.0],
        [5.0, 0.0, 8.0, 13.0],
        [5.0, 10.0, 18.0, 13.0],
        [15.0, 0.0, 18.0, 13.0],
    ];
    let plan = planned(&rooms(21.0, 13.0, &ground));
    assert_eq!(widths(&plan), [2.0]);
    assert!(plan.routes[0].length < 21.5);
}

#[test]
fn slow_ground_carries_less_and_dear_ground_is_avoided() {
    let mut problem = corridor(20.0, 4.0, &[]);
    problem.terrain =
        vec![Terrain { layer: 0, polygons: vec![block([8.0, -1.0, 12.0, 5.0])], weight: 1.0, speed: 0.5 }];
    let plan = Plan::new(&problem);
    assert_eq!((plan.capacity, plan.cut[0].width, plan.cut[0].capacity), (2.0, 4.0, 2.0));
    problem.terrain[0].weight = f64::INFINITY;
    assert!(Plan::new(&problem).diagnostics.contains(&Diagnostic::Sealed));

    let mut problem = corridor(20.0, 10.0, &[block([5.0, 3.0, 15.0, 7.0])]);
    problem.starts[0].limit = Some(2.0);
    for (dear, is_above) in [([5.0, 0.0, 15.0, 3.0], true), ([5.0, 7.0, 15.0, 10.0], false)] {
        problem.terrain = vec![Terrain { layer: 0, polygons: vec![block(dear)], weight: 5.0, speed: 1.0 }];
        let plan = Plan::new(&problem);
        assert_eq!(widths(&plan), [2.0]);
        assert_eq!(plan.routes[0].points.iter().any(|spot| spot.point.y > 7.0), is_above);
    }
}

#[test]
fn starts_share_a_door_by_demand_even_when_one_is_in_the_way() {
    let mut problem = corridor(30.0, 6.0, &[block([20.0, 2.0, 21.0, 6.0])]);
    problem.starts.push(Terminal { demand: 3.0, ..area([8.0, 0.0, 12.0, 6.0]) });
    let plan = planned(&problem);
    let from =
        |start: usize| plan.routes.iter().filter(|route| route.start == start).map(|route| route.width).sum();
    assert_near(from(0), 0.5, 0.05);
    assert_near(from(1), 1.5, 0.05);
    assert_eq!(plan.cut[0].starts, [0, 1]);
}

#[test]
fn a_full_goal_sends_the_rest_to_another() {
    let mut problem = corridor(30.0, 6.0, &[]);
    problem.starts[0].limit = Some(3.0);
    problem.goals.push(Terminal { limit: Some(1.0), ..area([5.0, 0.0, 8.0, 1.0]) });
    assert_eq!(widths(&planned(&problem)), [1.0, 2.0]);
}

#[test]
fn a_stair_limits_two_floors_and_may_be_one_way() {
    let ring =
        |points: &[[f64; 2]]| Arc::from([Polygon::new(points.iter().copied().map(Point::from).collect())]);
    let join =
        |layers, x: f64| Join { layers, segment: Segment::new(Point::new(x, 2.0), Point::new(x, 3.5)) };
    let layers = Layers {
        polygons: vec![
            ring(&[[0.0, 0.0], [10.0, 0.0], [10.0, 2.0], [10.0, 3.5], [10.0, 6.0], [0.0, 6.0]]),
            ring(&[
                [14.0, 0.0],
                [20.0, 0.0],
                [20.0, 12.0],
                [0.0, 12.0],
                [0.0, 5.0],
                [14.0, 5.0],
                [14.0, 3.5],
                [14.0, 2.0],
            ]),
            Arc::from([block([10.0, 2.0, 14.0, 3.5])]),
        ],
        joins: vec![join([0, 2], 10.0), join([2, 1], 14.0)],
    };
    let goals = vec![Terminal { layer: 1, ..area([0.0, 5.0, 1.0, 12.0]) }];
    let mut problem = Problem { layers, goals, shut: vec![[false, true]], ..corridor(0.0, 0.0, &[]) };
    problem.starts = vec![area([0.0, 0.0, 1.0, 6.0])];
    let plan = Plan::new(&problem);
    assert_eq!(widths(&plan), [1.5]);
    for path in Topology::new(&problem).flowlines.iter().chain([&plan.routes[0].guide(0.3)]) {
        let layers: Vec<u32> =
            path.chunk_by(|one, other| one.layer == other.layer).map(|spots| spots[0].layer).collect();
        assert_eq!(layers, [0, 2, 1]);
    }
    problem.shut = vec![[true, false]];
    assert!(Plan::new(&problem).diagnostics.contains(&Diagnostic::Sealed));
}

#[test]
fn what_is_missing_is_named() {
    assert_eq!(Plan::new(&Problem::default()).diagnostics, [Diagnostic::NoStart, Diagnostic::NoGoal]);
    assert!(Topology::new(&Problem::default()).graph.nodes.is_empty());
    let mut problem = corridor(20.0, 4.0, &[]);
    problem.starts.push(area([0.0, 9.0, 1.0, 10.0]));
    problem.goals.push(Terminal { layer: 7, ..area([0.0, 0.0, 1.0, 1.0]) });
    let plan = Plan::new(&problem);
    assert_eq!(
        (plan.capacity, plan.diagnostics),
        (4.0, vec![Diagnostic::GoalOffGround(1), Diagnostic::StartOffGround(1)])
    );
}
