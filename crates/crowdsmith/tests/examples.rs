//! Each of the examples that direct a crowd shows what it is there for.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use crowdsmith::{Activity, Person, PersonId, Scene, Shape, Simulation, Time};

fn example(name: &str) -> Scene {
    crowdsmith::load(format!("{}/../../examples/{name}.json", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn start(name: &str) -> Simulation {
    Simulation::new(example(name)).unwrap()
}

/// Steps on until so many seconds since time 0, looking after each step.
fn watch(simulation: &mut Simulation, until: f64, mut look: impl FnMut(&Simulation)) {
    while simulation.time() < until {
        simulation.step();
        look(simulation);
    }
}

/// Those of whom something is true at any step within these seconds.
fn whoever(
    simulation: &mut Simulation,
    seconds: Range<f64>,
    test: impl Fn(&Person) -> bool,
) -> BTreeSet<PersonId> {
    watch(simulation, seconds.start, |_| ());
    let mut found = BTreeSet::new();
    watch(simulation, seconds.end, |now| found.extend(now.people().filter(&test).map(|person| person.id())));
    found
}

fn is_within(person: &Person, x: Range<f64>, y: Range<f64>) -> bool {
    x.contains(&person.position().x) && y.contains(&person.position().y)
}

/// The areas in which each person stays or is served, for so many seconds from the start.
fn visits(simulation: &mut Simulation, seconds: f64) -> BTreeMap<String, BTreeSet<PersonId>> {
    let mut visits = BTreeMap::<String, BTreeSet<PersonId>>::new();
    watch(simulation, seconds, |now| {
        let is_there =
            |person: &Person| matches!(person.activity(), Activity::Dwelling | Activity::BeingServed);
        for person in now.people().filter(is_there) {
            visits.entry(person.goal().unwrap().into()).or_default().insert(person.id());
        }
    });
    visits
}

#[test]
fn everyone_walks_the_five_lanes_of_the_snake_in_order() {
    let (mut simulation, mut lanes) = (start("snake"), BTreeMap::<PersonId, Vec<u8>>::new());
    watch(&mut simulation, 200.0, |now| {
        for person in now.people().filter(|person| is_within(person, 10.0..18.0, 0.0..10.0)) {
            let walked = lanes.entry(person.id()).or_default();
            walked.push(((person.position().y - 1.0) / 1.5) as u8);
            walked.dedup();
        }
        now.departures().for_each(|departure| assert_eq!(lanes[&departure.id], [1, 2, 3, 4, 5]));
    });
    assert!(simulation.arrived() > 80 && simulation.people().len() > 80, "{simulation:?}");
}

#[test]
fn flow_lines_leave_two_lanes() {
    let share_on_their_side = |scene: Scene| {
        let mut simulation = Simulation::new(scene).unwrap();
        simulation.advance(100.0);
        let (mut right, mut all) = (0.0, 0.0);
        watch(&mut simulation, 130.0, |now| {
            for person in now.people().filter(|person| is_within(person, 12.0..32.0, 0.0..8.0)) {
                right += f64::from(u8::from((person.position().y < 4.0) == (person.source() == "eastbound")));
                all += 1.0;
            }
        });
        right / all
    };
    let mut without = example("lanes");
    without.flow_lines.clear();
    let [with, without] = [example("lanes"), without].map(share_on_their_side);
    assert!(with > 0.95 && without < with - 0.1, "{with} with flow lines, {without} without");
}

#[test]
fn half_stop_for_the_busker_and_then_nine_in_ten() {
    let (mut simulation, is_listening) =
        (start("busker"), |person: &Person| person.activity() == Activity::Dwelling);
    // At 1.5 a second, the first 180 are in by 120 s, and numbers from 227 come after the change.
    let early = whoever(&mut simulation, 0.0..149.0, is_listening).range(..=PersonId(180)).count();
    let late = whoever(&mut simulation, 150.0..340.0, is_listening).range(PersonId(251)..).count();
    assert!((72..=108).contains(&early), "{early} of 180");
    assert!((168..=192).contains(&late), "{late} of 200");
}

#[test]
fn a_third_follow_each_storyboard_through_the_park() {
    let visits = visits(&mut start("park"), 320.0);
    let mut by_exit = BTreeMap::<String, BTreeSet<PersonId>>::new();
    watch(&mut start("park"), 320.0, |now| {
        now.departures().for_each(|left| _ = by_exit.entry(left.exit.into()).or_default().insert(left.id));
    });
    assert_eq!(by_exit.len(), 3);
    assert!(by_exit.values().all(|people| people.len().abs_diff(80) <= 3), "{by_exit:?}");
    assert_eq!([&visits["café"], &visits["pond side"]], [&by_exit["north gate"], &by_exit["south gate"]]);
}

#[test]
fn the_centre_fills_in_the_morning_and_empties_in_the_evening() {
    let day = example("day");
    assert_eq!([day.entrances.len(), day.exits.len(), day.storyboards.len()], [10, 10, 70]);
    assert_eq!(day.time_limit(), 24.0 * 3600.0);
    let to_buildings_and_outskirts = |(hours, minutes)| {
        let mut scene = day.clone();
        scene.start = Some(Time::clock(hours, minutes, 0));
        let mut counts = [0, 0];
        watch(&mut Simulation::new(scene).unwrap(), 300.0, |now| {
            let is_outskirt = |id| day.exits[..5].iter().any(|exit| exit.id == id);
            now.departures().for_each(|left| counts[usize::from(is_outskirt(left.exit))] += 1);
        });
        counts
    };
    let [morning, noon, evening] = [(8, 15), (12, 0), (17, 30)].map(to_buildings_and_outskirts);
    assert!(morning[0] > 5 * morning[1].max(noon[0]), "{morning:?} and {noon:?}");
    assert!(evening[1] > 5 * evening[0].max(noon[1]), "{evening:?} and {noon:?}");
}

#[test]
fn barriers_keep_the_fans_out_of_the_market() {
    let is_fan_in_market =
        |person: &Person| person.source() == "station" && is_within(person, 70.0..118.0, 32.0..68.0);
    let mut marshalled = start("football");
    assert_eq!(whoever(&mut marshalled, 0.0..230.0, is_fan_in_market), BTreeSet::new());
    assert!(marshalled.scene().barriers.is_empty() && marshalled.arrived() > 100, "{marshalled:?}");
    let mut scene = example("football");
    scene.edits.clear();
    assert!(whoever(&mut Simulation::new(scene).unwrap(), 0.0..90.0, is_fan_in_market).len() > 100);
}

#[test]
fn who_walks_into_a_closed_alley_depends_on_how_people_learn() {
    let mut simulation = start("knowledge");
    // The middle alley closes 20 s into each act. These are the first 15 s after that, and the next 25 s.
    let misled = [0.0, 150.0, 300.0].map(|act| {
        [act + 22.0..act + 35.0, act + 37.0..act + 60.0].map(|seconds| {
            let is_entering =
                |person: &Person| is_within(person, 16.0..18.0, 18.0..22.0) && person.velocity().x > 0.5;
            whoever(&mut simulation, seconds, is_entering).len()
        })
    });
    let [at_once, by_sight, announced] = misled;
    assert_eq!((at_once, announced[1]), ([0, 0], 0), "{misled:?}");
    assert!(by_sight[0] > 5 && by_sight[1] > 10 && announced[0] > 5, "{misled:?}");
}

#[test]
fn the_queues_at_the_gates_stay_level_and_the_slow_gate_serves_fewest() {
    let mut simulation = start("gates");
    let served = Vec::from_iter(visits(&mut simulation, 125.0).values().map(BTreeSet::len));
    assert!(served[..3].iter().all(|&count| 2 * count > 3 * served[3]), "{served:?}");
    let gates = ["gate 1", "gate 2", "gate 3", "gate 4"];
    let loads = gates.map(|gate| simulation.people().filter(|person| person.goal() == Some(gate)).count());
    assert!(loads.iter().all(|&load| load > 5 && load.abs_diff(loads[0]) <= 3), "{loads:?}");
}

#[test]
fn people_cross_between_the_floats_untouched_and_spectators_wait_for_the_signal() {
    let (mut simulation, mut near_misses) = (start("parade"), BTreeSet::new());
    watch(&mut simulation, 89.0, |now| {
        for float in &now.scene().moving_obstacles {
            let Some(pose) = float.pose(now.scene(), now.time()) else { continue };
            for person in now.people() {
                let offset = (person.position() - pose.centre).abs();
                let gap = (offset.x - float.length / 2.0).max(offset.y - float.width / 2.0) - person.radius();
                assert!(gap > -0.02, "{person:?} is under {} at {} s", float.id, now.time());
                near_misses.extend((gap < 1.5).then_some(person.id()));
            }
        }
    });
    assert!(near_misses.len() > 20 && simulation.arrived() > 120, "{simulation:?}");
    let spectators =
        |now: &Simulation| now.people().filter(|person| person.activity() == Activity::Dwelling).count();
    assert_eq!(spectators(&simulation), 120);
    simulation.advance(3.0);
    assert_eq!(spectators(&simulation), 0);
}

/// For each source, the share of its people's steps that are in a region of each kind.
fn ground_trodden(name: &str) -> impl Fn(&str, &str) -> f64 {
    let (mut simulation, mut steps) = (start(name), BTreeMap::<(String, String), f64>::new());
    watch(&mut simulation, 200.0, |now| {
        for person in now.people() {
            let holds = |shape: &Shape| shape.polygons().iter().any(|part| part.contains(person.position()));
            let kind = now
                .scene()
                .regions
                .iter()
                .rfind(|region| holds(&region.shape))
                .map_or("", |region| &region.kind);
            *steps.entry((person.source().into(), kind.into())).or_default() += 1.0;
        }
    });
    move |source, kind| {
        let theirs = steps.iter().filter(|(key, _)| key.0.starts_with(source));
        theirs.clone().filter(|(key, _)| key.1 == kind).map(|entry| entry.1).sum::<f64>()
            / theirs.map(|entry| entry.1).sum::<f64>()
    }
}

#[test]
fn hikers_take_the_trail_children_the_puddles_and_the_forester_neither() {
    let share = ground_trodden("forest");
    assert!(share("hikers", "forest") + share("hikers", "puddle") < 0.05 && share("hikers", "log") > 0.05);
    assert!(share("children", "puddle") > 0.08 && share("forester", "forest") > 0.4);
}

#[test]
fn residents_keep_off_lawns_and_roads() {
    let share = ground_trodden("suburb");
    let [lawn, road, crossing] = ["lawn", "road", "crossing"].map(|kind| share("no.", kind));
    assert!(lawn + road < 0.05 && crossing > 0.08, "{lawn} {road} {crossing}");
    assert!(share("jogger", "lawn") > 0.7 && share("jogger", "water") == 0.0);
}

#[test]
fn only_the_point_passes_between_the_cars() {
    let between = whoever(&mut start("puddle"), 0.0..30.0, |person| is_within(person, 9.2..10.8, 9.0..11.0));
    assert_eq!(between, [PersonId(1)].into());
}

#[test]
fn wheelchairs_take_the_lift_and_others_every_stair_and_escalator() {
    let (mut simulation, mut climbed, mut lifted) = (start("station"), BTreeSet::new(), BTreeSet::new());
    watch(&mut simulation, 120.0, |now| {
        for person in now.people() {
            assert!(person.profile() != "wheelchair" || person.connection().is_none(), "{person:?}");
            climbed.extend(person.connection());
            lifted.extend((person.activity() == Activity::InLift).then(|| person.profile().to_owned()));
        }
    });
    assert!(climbed.len() == 5 && lifted.contains("wheelchair"), "{climbed:?} {lifted:?}");
}
