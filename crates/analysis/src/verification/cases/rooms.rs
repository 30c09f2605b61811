//! Twelve rooms along a corridor.

use crowdsmith_geometry::Point;
use crowdsmith_scene::{Connection, ConnectionKind, Crowd, Distribution, Exit, Floor, Profile, Scene};

use super::{Findings, Found, Group, SIMULATED, Test};
use crate::page::{Mark, Plot};
use crate::verification::bench::{Bench, FIRST_SEED};
use crate::verification::check::{PERCENT, SECONDS};
use crate::verification::layouts::{
    ADULT, IMO_MEN, WALL, block, plan, room_and_door, room_corners, with_door,
};
use crate::verification::{Check, Demand};

pub(super) const RIMEA_8: Test = Test {
    id: "rimea-8",
    group: Group::Rimea,
    title: "Parameter study",
    asks: "One parameter is varied at a time, and its effect on the total time is documented. No value fails.",
    setup: "Three storeys each hold 96 adults in twelve rooms, on a corridor 2 m wide. A stairwell is at one end, and on \
            the ground a 1 m door at the other. First everybody's speed is varied, then its spread round 1 m/s.",
    run: parameter_study,
};

fn three_storeys() -> Scene {
    let rooms = || room_corners(2.0).map(|corner| room_and_door(corner.x, corner.x + 3.0, corner.y));
    let insides: Vec<_> = rooms().flat_map(|[room, _]| room.polygons().to_vec()).collect();
    let mut scene = plan(rooms().flatten().chain([block(0.0, 0.0, 18.0, 2.0), block(-2.0, -1.1, 0.0, 3.1)]));
    let flights = [[-2.0, -0.1], [-6.0, -0.1], [-6.0, 2.1], [-2.0, 2.1]];
    for (below, id) in [("ground", "first"), ("first", "second")] {
        let mut storey = scene.floors[0].clone();
        storey.id = id.into();
        scene = scene.with_floor(storey).with_connection(Connection::new(
            id,
            ConnectionKind::Stairs,
            below,
            id,
            flights,
        ));
    }
    let occupants = |floor: &Floor| {
        Crowd::new(&floor.id, insides.clone(), 96).with_floor(&floor.id).with_profile("walker")
    };
    scene.crowds = scene.floors.iter().map(occupants).collect();
    with_door(scene, "door", [18.0, 1.0], Point::X)
}

fn parameter_study(bench: &Bench) -> Found {
    let scene = |speed: Distribution| three_storeys().with_profile(Profile::new("walker").with_speed(speed));
    let (speeds, spreads) = ([0.5, 0.75, 1.0, 1.25, 1.5], [0.25, 0.5, 0.75]);
    let by_speed = bench.trials(&speeds, |speed| scene(speed.into()), |_, trial| [trial.clearing_time])?;
    let spread_scene = |spread: f64| scene(Distribution::uniform(1.0 - spread, 1.0 + spread));
    let by_spread = bench.trials(&spreads, spread_scene, |_, trial| [trial.clearing_time])?;
    let names = speeds.map(|speed| format!("Time at {speed} m/s"));
    let names = names.into_iter().chain(spreads.map(|spread| format!("Time at 1 ± {spread} m/s, uniform")));
    let checks =
        names.zip(by_speed.iter().chain(&by_spread)).map(|(name, [time])| Check::new(name, SECONDS, time));
    let readings = speeds.iter().zip(&by_speed).map(|(&speed, [time])| time.at(speed));
    let plot = Plot::new("Total time against speed", "Speed, m/s", "Time, s");
    Ok(Findings::new(checks)
        .with_plan(bench.picture(scene(1.0.into()), 6.0, "The ground floor at 1 m/s")?)
        .with_plot(plot.with(Mark::JoinedDots, SIMULATED, "", readings)))
}

const ASSIGNED_EXITS: &str = "23 people are in twelve rooms on a corridor. Those of rooms 1 to 4 and 7 to 10 are given \
    the main exit, and the others the secondary one. Everybody leaves by the exit that they were given.";

pub(super) const RIMEA_10: Test = Test {
    id: "rimea-10",
    group: Group::Rimea,
    title: "Assigned exits",
    asks: ASSIGNED_EXITS,
    setup: "Default adults in the IMO's cabins: the corridor and the doors are 0.9 m wide, and the main passage 1.2 m.",
    run: |bench| assigned_exits(bench, ADULT),
};

pub(super) const IMO_10: Test = Test {
    id: "imo-10",
    group: Group::Imo,
    title: "Assigned exits",
    asks: ASSIGNED_EXITS,
    setup: "Men of 30 to 50. The corridor and the doors are 0.9 m wide, and the main passage 1.2 m.",
    run: |bench| assigned_exits(bench, IMO_MEN),
};

fn assigned_exits(bench: &Bench, profile: &str) -> Found {
    let scene = cabins(profile);
    let [obedient, time] = bench.repeat(&scene, |trial| {
        [trial.percentage(|track| track.exit.as_ref() == Some(&track.source)), trial.clearing_time]
    })?;
    let checks = [
        Check::new("People who take their own exit", PERCENT, &obedient).always(Demand::AtLeast(100.0)),
        Check::new("Total time", SECONDS, &time),
    ];
    let trial = bench.trial(scene.clone(), FIRST_SEED)?;
    let picture = bench.picture(scene, 0.0, "The tracks, and the people by their exit")?;
    Ok(Findings::new(checks).with_plan(picture.with_trails(trial.trails())))
}

/// Each crowd has the id of its exit.
fn cabins(profile: &str) -> Scene {
    let passage = [6.0 + WALL / 2.0, 7.2 + WALL / 2.0];
    let mut walkable = vec![block(0.0, 0.0, 19.0, 0.9), block(passage[0], 0.9, passage[1], 7.1)];
    let (mut to_main, mut to_secondary) = (Vec::new(), Vec::new());
    for (corner, cabin) in room_corners(0.9).zip(1..) {
        let (left, people) = if cabin == 3 { (passage[1] + WALL / 2.0, 1) } else { (corner.x, 2) };
        walkable.extend(room_and_door(left, corner.x + 3.0, corner.y));
        let spot = |person: u8| [(left + corner.x + 3.0) / 2.0, corner.y + 1.75 + 1.5 * f64::from(person)];
        let crowd = if [5, 6, 11, 12].contains(&cabin) { &mut to_secondary } else { &mut to_main };
        crowd.extend((0..people).map(spot));
    }
    plan(walkable)
        .with_exit(Exit::new("main", block(passage[0], 6.6, passage[1], 7.1)))
        .with_exit(Exit::new("secondary", block(18.5, 0.0, 19.0, 0.9)))
        .with_crowd(Crowd::at("main", to_main).heading_to("main").with_profile(profile))
        .with_crowd(Crowd::at("secondary", to_secondary).heading_to("secondary").with_profile(profile))
}

#[test]
fn the_cabins_hold_the_stated_people() {
    assert_eq!(Vec::from_iter(cabins(ADULT).crowds.iter().map(Crowd::size)), [15, 8]);
}
