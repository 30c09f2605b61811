//! Collisions, travel, energy and deadlock, against known answers.

use crowdsmith_engine::{Simulation, span_group};
use crowdsmith_geometry::Point;
use crowdsmith_scene::Scene;

use crate::common::advance;

/// A corridor 30 m long with an exit at each end, in which everyone walks at 1 m/s.
fn corridor(width: f64, profile: &str, crowds: &str) -> Simulation {
    let strip = |from: u32, to: u32| format!("[[{from}, 0], [{to}, 0], [{to}, {width}], [{from}, {width}]]");
    let text = format!(
        r#"{{ "floors": [{{ "id": "ground", "walkable": [{}] }}],
        "profiles": [{{ "id": "adult", "speed": 1 {profile} }}],
        "exits": [{{ "id": "west", "shape": {} }}, {{ "id": "east", "shape": {} }}], "crowds": [{crowds}] }}"#,
        strip(0, 30),
        strip(0, 1),
        strip(29, 30)
    );
    Simulation::new(Scene::from_json(&text).unwrap()).unwrap()
}

fn facing_pair(y: f64) -> String {
    format!(
        r#"{{ "id": "a", "positions": [[12, {y}]], "to": "east" }}, {{ "id": "b", "positions": [[18, {y}]], "to": "west" }}"#
    )
}

#[test]
fn a_lone_walker_has_the_time_distance_and_energy_of_a_straight_walk() {
    let mut simulation = corridor(4.0, "", r#"{ "id": "a", "positions": [[9, 2]], "to": "east" }"#);
    assert_eq!((simulation.measures().travel_time, simulation.measures().energy), (None, None));
    advance(&mut simulation, 100);
    let walker = simulation.people().next().unwrap();
    assert!((walker.distance() - (walker.position().x - 9.0)).abs() < 0.02, "{}", walker.distance());
    while simulation.ending().is_none() {
        simulation.step();
    }
    let measures = simulation.measures();
    assert_eq!((measures.collisions, measures.deadlock), (0, None));
    assert_eq!([measures.travel_time, measures.longest_travel_time], [Some(simulation.time()); 2]);
    assert_eq!(measures.distance, simulation.departures().next().map(|departure| departure.distance));
    assert!((measures.distance.unwrap() - 20.0).abs() < 0.3, "{measures:?}");
    // Gathering 1 m/s takes half a joule a kilogram, and keeping it takes nothing.
    assert!((measures.energy.unwrap() * simulation.time() - 0.5).abs() < 0.05, "{measures:?}");
}

#[test]
fn passing_is_no_collision_and_waiting_no_deadlock() {
    let mut simulation = corridor(4.0, r#", "delay": 60"#, &facing_pair(2.0));
    advance(&mut simulation, 1000);
    let measures = simulation.measures();
    assert_eq!((simulation.arrived(), measures.collisions, measures.deadlock), (2, 0, None));
}

#[test]
fn two_who_cannot_pass_are_in_deadlock() {
    let mut simulation = corridor(0.4, r#", "model": "social_force""#, &facing_pair(0.2));
    advance(&mut simulation, 300);
    assert_eq!(simulation.measures().deadlock, None);
    advance(&mut simulation, 200);
    assert!(simulation.measures().deadlock.is_some_and(|time| time <= 10.0), "{:?}", simulation.measures());
}

#[test]
fn a_crush_measures_the_same_on_any_threads_and_across_a_snapshot() {
    let crowds = r#"{ "id": "a", "count": 600, "shape": [[1, 0], [15, 0], [15, 14], [1, 14]], "to": "east" },
        { "id": "b", "count": 600, "shape": [[15, 0], [29, 0], [29, 14], [15, 14]], "to": "west" }"#;
    let measured = |threads: usize, resumes: bool| {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
            let mut simulation = corridor(14.0, "", crowds);
            advance(&mut simulation, 101);
            if resumes {
                let mut file = Vec::new();
                simulation.write_snapshot(&mut file).unwrap();
                simulation = Simulation::read_snapshot(&mut &file[..]).unwrap().0;
            }
            advance(&mut simulation, 100);
            (simulation.measures(), simulation.people().map(|person| person.distance()).sum::<f64>())
        })
    };
    let straight = measured(1, false);
    assert!(straight.0.collisions > 0, "{straight:?}");
    assert_eq!(straight, measured(3, true));
}

#[test]
fn a_group_is_tied_from_neighbour_to_neighbour() {
    let mut ties = Vec::new();
    span_group(&[1, 7, 0, 3], |&x| Point::new(x.into(), 0.0), |&one, &other| ties.push([one, other]));
    assert_eq!(ties, [[1, 0], [1, 3], [3, 7]]);
}
