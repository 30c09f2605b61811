//! Fields, flowlines and Reeb graphs with known answers.

use crowdsmith_flow::{Problem, Terminal, Topology};
use crowdsmith_geometry::{Layers, Point, Polygon, free_space};

use crate::layouts::*;

fn annulus(islands: u32) -> Problem {
    let circle = |radius: f64| {
        (0..96)
            .map(|step| Point::from_angle(f64::from(step) * std::f64::consts::TAU / 96.0) * radius)
            .collect()
    };
    let turned = |quarter: u32| Point::from_angle(f64::from(quarter) * std::f64::consts::FRAC_PI_2);
    let islands: Vec<Polygon> = (0..islands)
        .map(|quarter| block([6.0, -0.5, 7.0, 0.5]).map(|point| turned(quarter).rotate(point)))
        .collect();
    Problem {
        layers: Layers::flat(free_space([&Polygon::new(circle(17.0))], &islands)),
        starts: vec![Terminal::new(0, vec![Polygon::new(circle(2.0))])],
        goals: vec![Terminal::new(0, vec![Polygon { rings: vec![circle(18.0), circle(16.0)] }])],
        ..Problem::default()
    }
}

#[test]
fn an_empty_corridor_has_a_linear_field_and_a_chain() {
    let problem = Problem { resolution: Some(5), ..corridor(20.0, 4.0, &[]) };
    let Topology { field, flowlines, graph } = Topology::new(&problem);
    for (spot, &value) in field.spots.iter().zip(&field.values) {
        assert_near(value, (spot.point.x / 20.0).clamp(0.0, 1.0), 1e-8);
    }
    assert_eq!((graph.nodes.len(), graph.edges.len(), graph.loops), (32, 31, 0));
    graph.edges.iter().for_each(|edge| assert_near(edge.width, 4.0, 1e-6));
    assert!(flowlines.len() >= 32);
    for line in flowlines {
        assert!((line[line.len() - 1].point - line[0].point).abs_diff_eq(Point::new(20.0, 0.0), 1e-6));
    }
    assert_eq!(Topology::new(&Problem { diameter: 1.0, ..problem }).field.values, field.values);
}

#[test]
fn an_annulus_has_a_logarithmic_field() {
    let Topology { field, graph, .. } = Topology::new(&annulus(0));
    for (spot, &value) in field.spots.iter().zip(&field.values) {
        assert_near(value, (spot.point.length() / 2.0).log(8.0).clamp(0.0, 1.0), 0.01);
    }
    let halfway: Vec<_> = graph.edges.iter().filter(|edge| graph.nodes[edge.nodes[1]].band == 32).collect();
    assert_eq!(halfway.len(), 1);
    assert_near(halfway[0].width, 35.54, 0.7);
}

#[test]
fn a_seam_gives_each_island_in_a_ring_its_loop() {
    for islands in [1, 4] {
        let graph = Topology::new(&annulus(islands)).graph;
        assert_eq!((graph.loops, graph.unresolved), (islands as usize, 0));
    }
}

#[test]
fn each_free_standing_obstacle_is_one_loop() {
    let loops = |obstacles: &[Polygon]| Topology::new(&corridor(60.0, 20.0, obstacles)).graph.loops;
    for count in [0, 1, 5, 30] {
        assert_eq!(loops(&scattered(3, count, [0.5, 3.0], 1.0)), count);
    }
    assert_eq!(
        loops(&[[20.0, 5.0, 30.0, 6.0], [29.0, 5.0, 30.0, 15.0], [20.0, 14.0, 30.0, 15.0]].map(block)),
        1
    );
    assert_eq!(loops(&[[20.0, 5.0, 25.0, 10.0], [23.0, 8.0, 28.0, 13.0]].map(block)), 1);
    assert_eq!(loops(&[block([20.0, 0.0, 25.0, 10.0])]), 0);
}

#[test]
fn a_low_resolution_reports_the_obstacle_that_it_misses() {
    let problem = corridor(60.0, 20.0, &[block([20.0, 9.0, 20.2, 9.2])]);
    let [fixed, automatic] =
        [Some(3), None].map(|resolution| Topology::new(&Problem { resolution, ..problem.clone() }).graph);
    assert_eq!((fixed.loops, fixed.unresolved, automatic.loops), (0, 1, 1));
    assert!(automatic.resolution > 6);
}

#[test]
fn sealed_ground_has_no_field() {
    let Topology { field, flowlines, graph } =
        Topology::new(&corridor(20.0, 4.0, &[block([9.0, 0.0, 10.0, 3.9])]));
    assert!(
        field.values.iter().all(|value| value.is_nan()) && flowlines.is_empty() && graph.nodes.is_empty()
    );
}
