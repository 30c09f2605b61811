//! People climb and descend stairs, alone and in crowds.

use crowdsmith_engine::STEPS_PER_SECOND;
use crowdsmith_scene::{Connection, ConnectionKind, Conveyance, Crowd, Exit, Floor, Profile, Scene};

use super::{Findings, Found, Group, PUBLISHED, SIMULATED, Test, successive};
use crate::page::{Mark, Plot};
use crate::verification::bench::{Bench, FIRST_SEED};
use crate::verification::check::{DENSITY, FLOW, PERCENT, RATIO, SECONDS, SPEED};
use crate::verification::layouts::{ADULT, IMO_MEN, area, block, plan, stretch};
use crate::verification::published::{STAIR_DOWN, STAIR_UP};
use crate::verification::trial::Trial;
use crate::verification::{Check, Demand, Samples};

/// Adds a stair 2 m wide along x, and beyond it a landing of 3 m with an exit at its far end.
fn with_stair(scene: Scene, from: f64, to: f64, rise: f64) -> Scene {
    let landing = Floor::new("landing").with_height(rise).with_walkable(stretch(to, to + 3.0, 2.0));
    scene
        .with_floor(landing)
        .with_connection(Connection::new(
            "stair",
            ConnectionKind::Stairs,
            "ground",
            "landing",
            [[from, 0.0], [to, 0.0]],
        ))
        .with_exit(Exit::new("end", stretch(to + 2.0, to + 3.0, 2.0)).with_floor("landing"))
}

const RIMEA_ALONE: &str = "One person with a set speed walks a stair 2 m wide and 10 m long, measured along the slope. \
    The time is the length over the speed.";
const IMO_ALONE: &str =
    "One person with a speed of 1 m/s walks a stair 10 m long, measured along the slope, in 10 s.";

pub(super) const RIMEA_2: Test = Test {
    id: "rimea-2",
    group: Group::Rimea,
    title: "Speed up a stair",
    asks: RIMEA_ALONE,
    setup: "A stair of 30°, and the default adult with 0.6 m/s going up and 1 m/s on the level.",
    run: |bench| alone(bench, Profile::new("walker").with_stairs_up(0.6), 5.0, 10.0 / 0.6),
};

pub(super) const RIMEA_3: Test = Test {
    id: "rimea-3",
    group: Group::Rimea,
    title: "Speed down a stair",
    asks: RIMEA_ALONE,
    setup: "A stair of 30°, and the default adult with 0.8 m/s going down and 1 m/s on the level.",
    run: |bench| alone(bench, Profile::new("walker").with_stairs_down(0.8), -5.0, 10.0 / 0.8),
};

pub(super) const IMO_2: Test = Test {
    id: "imo-2",
    group: Group::Imo,
    title: "Speed up a stair",
    asks: IMO_ALONE,
    setup: "A stair of 30° and 2 m wide, and a man of 30 to 50 with that speed.",
    run: |bench| alone(bench, Profile::new("walker").with_base(IMO_MEN).with_stairs_up(1.0), 5.0, 10.0),
};

pub(super) const IMO_3: Test = Test {
    id: "imo-3",
    group: Group::Imo,
    title: "Speed down a stair",
    asks: IMO_ALONE,
    setup: "A stair of 30° and 2 m wide, and a man of 30 to 50 with that speed.",
    run: |bench| alone(bench, Profile::new("walker").with_base(IMO_MEN).with_stairs_down(1.0), -5.0, 10.0),
};

fn alone(bench: &Bench, profile: Profile, rise: f64, expected: f64) -> Found {
    let run = (100.0 - rise * rise).sqrt();
    let scene = with_stair(plan([stretch(-3.0, 0.0, 2.0)]), 0.0, run, rise)
        .with_crowd(Crowd::at("one", [[-2.0, 0.0]]).with_profile(profile.id.as_str()))
        .with_profile(profile.with_speed(1.0));
    let [time] = bench.repeat(&scene, |trial| [trial.crossings(run).last() - trial.crossings(0.0).last()])?;
    let check =
        Check::new("Time on the stair", SECONDS, &time).always(Demand::near(expected, 0.03 * expected));
    Ok(Findings::new([check.by_own_limits()]).with_plan(bench.picture(scene, 7.0, "The stair")?))
}

pub(super) const RIMEA_13: Test = Test {
    id: "rimea-13",
    group: Group::Rimea,
    title: "Speed against density on a stair",
    asks: "100 people leave a room of 10 by 10 m by a stair 2 m wide and 5 m long in plan, once up and once down. \
           Speed against density on it lies in the guideline's band, as read off a chart, and down is faster than up.",
    setup: "Default adults, and a stair of 27°. Speed on the plan and density are averaged over each second. The band \
            runs from 0.6 to 1.5 P/m², and the seconds at those densities are judged by their mean place in it, \
            where 0 is its lower edge and 1 its upper.",
    run: diagram,
};

fn diagram(bench: &Bench) -> Found {
    const RISE: f64 = 2.55;
    let scene = |rise| {
        with_stair(plan([stretch(-12.0, -2.0, 10.0), stretch(-2.0, 0.0, 2.0)]), 0.0, 5.0, rise)
            .with_crowd(Crowd::new("room", stretch(-12.0, -2.0, 10.0), 100))
    };
    let (stair, band) =
        (area(0.0, -1.0, 5.0, 1.0), |rise: f64| if rise > 0.0 { STAIR_UP } else { STAIR_DOWN });
    let seconds = |trial: &Trial| -> Vec<[f64; 2]> {
        let steps =
            |second: usize| second * STEPS_PER_SECOND as usize..(second + 1) * STEPS_PER_SECOND as usize;
        let reading = |second| [trial.density_in(stair, steps(second)), trial.speed_in(stair, steps(second))];
        (0..trial.clearing_time as usize).map(reading).filter(|[_, speed]| speed.is_finite()).collect()
    };
    let results = bench.trials(&[RISE, -RISE], scene, |rise, trial| {
        let places: Samples =
            seconds(trial).into_iter().filter_map(|reading| place_in(&band(rise), reading)).collect();
        let crossings = trial.crossings(2.5);
        let steady = crossings.steady_steps();
        [
            places.mean(),
            trial.density_in(stair, steady.clone()),
            trial.speed_in(stair, steady),
            crossings.steady_flow(),
        ]
    })?;
    let mut findings = Findings::default().with_plan(bench.picture(scene(RISE), 20.0, "Going up")?);
    for ((way, rise), [place, density, speed, flow]) in
        [("up", RISE), ("down", -RISE)].into_iter().zip(&results)
    {
        findings.checks.extend([
            Check::new(format!("Place in the band, {way}"), RATIO, place)
                .on_average(Demand::Between(0.0, 1.0)),
            Check::new(format!("Steady density, {way}"), DENSITY, density),
            Check::new(format!("Steady speed, {way}"), SPEED, speed),
            Check::new(format!("Steady flow, {way}"), FLOW, flow),
        ]);
        let edge = |side: usize| band(rise).map(|(density, speeds)| [density, speeds[side]]);
        let plot = Plot::new(
            &format!("Going {way}, with the first seed"),
            "Density, P/m²",
            "Speed on the plan, m/s",
        )
        .with(Mark::Dashes, PUBLISHED, "The band", edge(0))
        .with(Mark::Dashes, PUBLISHED, "", edge(1))
        .with(Mark::Dots, SIMULATED, "A second", seconds(&bench.trial(scene(rise), FIRST_SEED)?));
        findings = findings.with_plot(plot);
    }
    let gain = Check::new("Steady speed down, less that up", SPEED, &results[1][2].minus(&results[0][2]));
    findings.checks.push(gain.on_average(Demand::Above(0.0)));
    Ok(findings)
}

/// 0 on the band's lower edge and 1 on its upper. `None` at a density that the band does not cover.
fn place_in(band: &[(f64, [f64; 2])], [density, speed]: [f64; 2]) -> Option<f64> {
    let (sparse, dense) = successive(band).find(|(sparse, dense)| (sparse.0..=dense.0).contains(&density))?;
    let share = (density - sparse.0) / (dense.0 - sparse.0);
    let [low, high] = [0, 1].map(|edge| sparse.1[edge] + share * (dense.1[edge] - sparse.1[edge]));
    Some((speed - low) / (high - low))
}

pub(super) const RIMEA_14: Test = Test {
    id: "rimea-14",
    group: Group::Rimea,
    title: "Choice of route over two storeys",
    asks: "A short route leads over two stairs and another storey, and a longer one stays on the level. It is \
           documented whether people take the short one, the long one or both, or whether that can be configured.",
    setup: "100 default adults. The short route is 26 m on the plan and the long one about 50 m. It can be \
            configured, so the test is repeated with a weight of 5 for stairs, and with stairs ruled out.",
    run: route_choice,
};

fn route_choice(bench: &Bench) -> Found {
    let scene = |variant: usize| {
        let walker = Profile::new("walker").with_base(ADULT);
        let profiles = [
            walker.clone(),
            walker.clone().with_weight("stairs", 5.0),
            walker.with_never_uses([Conveyance::Stairs]),
        ];
        let stairs = |id, from: f64, to: f64| {
            Connection::new(id, ConnectionKind::Stairs, "ground", "cellar", [[from, 0.0], [to, 0.0]])
        };
        let level = [
            stretch(-10.0, 0.0, 8.0),
            block(-3.0, 4.0, 0.0, 17.0),
            block(0.0, 14.0, 20.0, 17.0),
            block(20.0, -4.0, 23.0, 17.0),
        ];
        plan(level.into_iter().chain([stretch(23.0, 27.0, 8.0)]))
            .with_floor(Floor::new("cellar").with_height(-3.0).with_walkable(stretch(6.0, 14.0, 2.0)))
            .with_connection(stairs("west", 0.0, 6.0))
            .with_connection(stairs("east", 20.0, 14.0))
            .with_exit(Exit::new("goal", stretch(26.0, 27.0, 8.0)))
            .with_profile(profiles[variant].clone())
            .with_crowd(Crowd::new("start", stretch(-10.0, 0.0, 8.0), 100).with_profile("walker"))
    };
    let cellar = area(9.0, -1.0, 11.0, 1.0);
    let results = bench.trials(&[0, 1, 2], scene, |_, trial| {
        [
            trial.percentage(|track| track.points.iter().any(|&point| cellar.contains(point))),
            trial.clearing_time,
        ]
    })?;
    let checks = ["by default", "with a weight of 5", "with stairs ruled out"]
        .into_iter()
        .zip(&results)
        .flat_map(|(how, [share, time])| {
            [
                Check::new(format!("Short route, {how}"), PERCENT, share),
                Check::new(format!("Time, {how}"), SECONDS, time),
            ]
        });
    Ok(Findings::new(checks).with_plan(bench.picture(scene(0), 25.0, "By default")?))
}

pub(super) const IMO_11: Test = Test {
    id: "imo-11",
    group: Group::Imo,
    title: "Congestion before a stair",
    asks: "150 people leave a room by a corridor of 12 by 2 m that ends in a stair going up. A jam forms at the room's \
           exit, the corridor flows steadily, and a second jam forms at the foot of the stair.",
    setup: "Men of 30 to 50 in a room of 6 by 8 m, and a stair of 30° that is 3 m long on the plan. A jam is a place where \
            people are slower and denser than in the first half of the corridor, while the flow into it is steady.",
    run: congestion,
};

fn congestion(bench: &Bench) -> Found {
    let scene =
        with_stair(plan([stretch(-6.0, 0.0, 8.0), stretch(0.0, 12.0, 2.0)]), 12.0, 15.0, 3_f64.sqrt())
            .with_crowd(Crowd::new("room", stretch(-6.0, 0.0, 8.0), 150).with_profile(IMO_MEN));
    let places = [area(-2.0, -1.0, 0.0, 1.0), area(2.0, -1.0, 6.0, 1.0), area(10.0, -1.0, 12.0, 1.0)];
    let [at_exit, flowing, at_foot, exit_speed, speed, foot_speed] = bench.repeat(&scene, |trial| {
        let steps = trial.crossings(0.0).steady_steps();
        let [exit, corridor, foot] = places
            .map(|place| [trial.density_in(place, steps.clone()), trial.speed_in(place, steps.clone())]);
        [exit[0], corridor[0], foot[0], exit[1], corridor[1], foot[1]]
    })?;
    let mut checks = vec![
        Check::new("Density in the corridor", DENSITY, &flowing),
        Check::new("Speed in the corridor", SPEED, &speed),
    ];
    for (place, density, slower) in
        [("room's exit", at_exit, exit_speed), ("foot of the stair", at_foot, foot_speed)]
    {
        checks.push(
            Check::new(format!("Extra density at the {place}"), DENSITY, &density.minus(&flowing))
                .on_average(Demand::Above(0.0)),
        );
        checks.push(
            Check::new(format!("Speed lost at the {place}"), SPEED, &speed.minus(&slower))
                .on_average(Demand::Above(0.0)),
        );
    }
    Ok(Findings::new(checks).with_plan(bench.picture(scene, 45.0, "The two jams")?.with_gauges(places)))
}

#[test]
fn a_place_in_the_band_is_measured_between_its_edges() {
    let place = place_in(&STAIR_DOWN, [0.7, 0.63 + 0.43 / 4.0]);
    assert!((place.unwrap() - 0.25).abs() < 1e-9 && place_in(&STAIR_DOWN, [1.6, 0.5]).is_none());
}
