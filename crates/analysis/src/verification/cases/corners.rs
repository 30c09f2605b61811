//! Crowds that go round a corner.

use crowdsmith_geometry::Point;
use crowdsmith_scene::{Crowd, Entrance, Exit, Scene};

use super::{FLOW_TOLERANCE, Findings, Found, Group, PUBLISHED, SIMULATED, SPEED_TOLERANCE, Test};
use crate::page::{Mark, Plot};
use crate::verification::bench::{Bench, FIRST_SEED};
use crate::verification::check::{COUNT, FLOW, METRES, PERCENT, SECONDS, SPEED};
use crate::verification::layouts::{ADULT, IMO_MEN, area, block, plan};
use crate::verification::published::{self, BEND_BERTHS};
use crate::verification::trial::{Track, Trial};
use crate::verification::{Check, Demand, Samples};

/// A corridor that comes along x and turns left round the origin. The legs are measured on its inside.
fn left_turn(width: f64, before: f64, after: f64) -> Scene {
    plan([block(-before, -width, width, 0.0), block(0.0, 0.0, width, after + 0.5)])
        .with_exit(Exit::new("end", block(0.0, after, width, after + 0.5)))
}

pub(super) const RIMEA_6: Test = Test {
    id: "rimea-6",
    group: Group::Rimea,
    title: "Round a corner",
    asks: "Twenty people in the first 6 m of a corridor 2 m wide all get round a left turn, and nobody crosses a wall.",
    setup: "Default adults, with legs of 10 m. Every step of every person is tried against every wall.",
    run: |bench| corner(bench, ADULT, 6.0),
};

pub(super) const IMO_6: Test = Test {
    id: "imo-6",
    group: Group::Imo,
    title: "Round a corner",
    asks: "Twenty people in the first 4 m of a corridor 2 m wide get round a left turn without crossing a wall.",
    setup: "Men of 30 to 50, with legs of 10 m. Every step of every person is tried against every wall.",
    run: |bench| corner(bench, IMO_MEN, 4.0),
};

fn corner(bench: &Bench, profile: &str, start_depth: f64) -> Found {
    let crowd = Crowd::new("walkers", block(-10.0, -2.0, start_depth - 10.0, 0.0), 20).with_profile(profile);
    let scene = left_turn(2.0, 10.0, 10.0).with_crowd(crowd);
    let [crossings, out] = bench.repeat(&scene, |trial| {
        [trial.wall_crossings() as f64, trial.percentage(|track| track.exit.is_some())]
    })?;
    let checks = [
        Check::new("Steps through a wall", COUNT, &crossings).always(Demand::AtMost(0.0)),
        Check::new("People who get round", PERCENT, &out).always(Demand::AtLeast(100.0)),
    ];
    let trial = bench.trial(scene.clone(), FIRST_SEED)?;
    Ok(Findings::new(checks)
        .with_plan(
            bench.picture(scene.clone(), 0.0, "The tracks, and the people")?.with_trails(trial.trails()),
        )
        .with_plan(bench.picture(scene, 8.0, "The corner")?))
}

pub(super) const RIMEA_15: Test = Test {
    id: "rimea-15",
    group: Group::Rimea,
    title: "A large crowd at a corner",
    asks: "500 people walk three routes 20 m wide. The one with a corner takes longer than a straight one of 44 m, \
           and less than a straight one of 75.4 m.",
    setup: "Default adults, starting in the first 6 m. The bent route is 34 m to the inner corner and 10 m beyond it, \
            so 44 m on its inside. These lengths rest on one reading of the guideline's figure.",
    run: large_corner,
};

fn large_corner(bench: &Bench) -> Found {
    let scene = |straight: Option<f64>| {
        let route = straight.map_or(left_turn(20.0, 34.0, 10.0), |length| {
            let end = length - 34.0;
            plan([block(-34.0, -20.0, end + 0.5, 0.0)])
                .with_exit(Exit::new("end", block(end, -20.0, end + 0.5, 0.0)))
        });
        route.with_crowd(Crowd::new("crowd", block(-34.0, -20.0, -28.0, 0.0), 500))
    };
    let times = bench.trials(&[Some(44.0), None, Some(75.4)], scene, |_, trial| [trial.clearing_time])?;
    let [short, bent, long] = [0, 1, 2].map(|route| &times[route][0]);
    let checks = [
        Check::new("Time for 44 m", SECONDS, short),
        Check::new("Time round the corner", SECONDS, bent)
            .on_average(Demand::Between(short.mean(), long.mean())),
        Check::new("Time for 75.4 m", SECONDS, long),
    ];
    Ok(Findings::new(checks)
        .with_plan(bench.picture(scene(None), 30.0, "The bent route")?)
        .with_plan(bench.picture(scene(Some(75.4)), 30.0, "The long route")?))
}

pub(super) const BEND: Test = Test {
    id: "bend",
    group: Group::Published,
    title: "The width of a bend",
    asks: "A stream of 3.28 P/s keeps 1.13 m/s before a right-angled bend 3 m wide, and uses its width: half pass \
           more than 0.97 m from the inner corner, and the middle 80 % spread over 1.69 m.",
    setup: "137 default adults enter at that rate 4 m before the corner. Speed is measured from 3 to 1 m before it, \
            and distances on the diagonal. Either distance may be out by a third.",
    run: bend,
};

fn bend(bench: &Bench) -> Found {
    let published::Stream { people, flow, speed } = published::BEND;
    let entrance = Entrance::new("stream", block(-4.4, -3.0, -3.6, 0.0), flow).with_count(people);
    let (scene, place) = (left_turn(3.0, 5.0, 4.2).with_entrance(entrance), area(-3.0, -3.0, -1.0, 0.0));
    let berth =
        |track: &Track| track.passage(Point::element_sum).map_or(f64::NAN, |(_, point)| point.length());
    let berths = |trial: &Trial| trial.tracks.iter().map(berth).collect::<Samples>();
    let [median, spread, speeds, flows] = bench.repeat(&scene, |trial| {
        let (berths, crossings) = (berths(trial), trial.crossings(-2.0));
        let spread = berths.quantile(0.9) - berths.quantile(0.1);
        [
            berths.quantile(0.5),
            spread,
            trial.speed_in(place, crossings.steady_steps()),
            crossings.steady_flow(),
        ]
    })?;
    let within_a_third = |metres: f64| Demand::near(metres, metres / 3.0);
    let checks = [
        Check::new("Median distance from the corner", METRES, &median)
            .on_average(within_a_third(BEND_BERTHS[2][0])),
        Check::new("Width used by the middle 80 %", METRES, &spread)
            .on_average(within_a_third(BEND_BERTHS[4][0] - BEND_BERTHS[0][0])),
        Check::new("Speed before the bend", SPEED, &speeds).on_average(Demand::near(speed, SPEED_TOLERANCE)),
        Check::new("Flow", FLOW, &flows).on_average(Demand::near(flow, FLOW_TOLERANCE * flow)),
    ];
    let trial = bench.trial(scene.clone(), FIRST_SEED)?;
    let curve = berths(&trial).sorted().into_iter().zip(1..);
    let curve = curve.map(|(berth, rank)| [berth, 100.0 * f64::from(rank) / f64::from(people)]);
    let plot = Plot::new(
        "Where people pass, with the first seed",
        "Distance from the inner corner, m",
        "People who are nearer, %",
    )
    .with(Mark::Line, SIMULATED, "Simulated", curve)
    .with(Mark::Rings, PUBLISHED, "Laboratory", BEND_BERTHS);
    let picture = bench.picture(scene, 25.0, "The tracks, and the people")?;
    Ok(Findings::new(checks.map(Check::by_own_limits))
        .with_plan(picture.with_trails(trial.trails()).with_gauges([place]))
        .with_plot(plot))
}
