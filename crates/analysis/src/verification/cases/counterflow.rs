//! Streams that meet head on.

use std::ops::Range;

use crowdsmith_engine::STEPS_PER_SECOND;
use crowdsmith_geometry::Bounds;
use crowdsmith_scene::{Crowd, Entrance, Exit};

use super::{FLOW_TOLERANCE, Findings, Found, Group, SIMULATED, SPEED_TOLERANCE, Test, successive};
use crate::page::{Mark, Plot};
use crate::verification::bench::Bench;
use crate::verification::check::{FLOW, PERCENT, SECONDS, SPEED};
use crate::verification::layouts::{IMO_MEN, area, plan, stretch};
use crate::verification::published::{COUNTERFLOW, IN_LANE, Stream};
use crate::verification::trial::{Crossings, Track};
use crate::verification::{Check, Demand};

pub(super) const IMO_8: Test = Test {
    id: "imo-8",
    group: Group::Imo,
    title: "Counterflow",
    asks: "100 people cross from one room of 10 by 10 m to another by a corridor of 10 by 2 m, against 0, 10, 50 and \
           100 others. The last reaches the second room later as the counterflow grows.",
    setup: "Men of 30 to 50, starting at 3.3 P/m² at the far ends. For comparison, FDS+Evac reports 50, 75, 107 and \
            136 s.",
    run: two_rooms,
};

fn two_rooms(bench: &Bench) -> Found {
    let scene = |opposing: u32| {
        let crowd =
            |id: &str, shape, count| Crowd::new(id, shape, count).heading_to(id).with_profile(IMO_MEN);
        plan([stretch(0.0, 10.0, 10.0), stretch(10.0, 20.0, 2.0), stretch(20.0, 30.0, 10.0)])
            .with_exit(Exit::new("east", stretch(29.5, 30.0, 10.0)))
            .with_exit(Exit::new("west", stretch(0.0, 0.5, 10.0)))
            .with_crowd(crowd("east", stretch(0.0, 3.0, 10.0), 100))
            .with_crowd(crowd("west", stretch(27.0, 30.0, 10.0), opposing))
    };
    let counts = [0, 10, 50, 100];
    let times = bench.trials(&counts, scene, |_, trial| {
        let eastward = trial.tracks.iter().filter(|track| track.source == "east");
        [Crossings(eastward.map(|track| track.time_at(20.0)).collect()).last()]
    })?;
    let delays = successive(&counts).zip(successive(&times)).map(|((few, many), ([early], [late]))| {
        Check::new(format!("Extra time from {few} to {many} opposing"), SECONDS, &late.minus(early))
            .on_average(Demand::Above(0.0))
    });
    let checks = [Check::new("Time unopposed", SECONDS, &times[0][0])].into_iter().chain(delays);
    let readings = counts.iter().zip(&times).map(|(&count, [time])| time.at(f64::from(count)));
    let plot = Plot::new("Time against counterflow", "Opposing people", "Time, s");
    let picture =
        bench.picture(scene(100), 25.0, "100 against 100")?.with_gauges([area(20.0, -1.0, 20.0, 1.0)]);
    Ok(Findings::new(checks).with_plan(picture).with_plot(plot.with(
        Mark::JoinedDots,
        SIMULATED,
        "",
        readings,
    )))
}

pub(super) const LANES: Test = Test {
    id: "lanes",
    group: Group::Published,
    title: "Lanes in counterflow",
    asks: "Two streams pass 4.03 P/s together through a corridor 4 m wide at 1.02 m/s, and form lanes: 98 % of those \
           in line with each other go the same way, where chance would give half.",
    setup: "480 default adults enter at that rate, 11 m apart and anywhere across the width. Two people in the middle \
            4 m are in line if they are less than 0.3 m apart sideways. Lanes must be nearer to the measured order \
            than to chance.",
    run: lanes,
};

fn lanes(bench: &Bench) -> Found {
    let Stream { people, flow, speed } = COUNTERFLOW;
    let stream = |to: &str, shape| Entrance::new(to, shape, flow / 2.0).with_count(people / 2).heading_to(to);
    let scene = plan([stretch(-7.0, 7.0, 4.0)])
        .with_exit(Exit::new("east", stretch(6.2, 7.0, 4.0)))
        .with_exit(Exit::new("west", stretch(-7.0, -6.2, 4.0)))
        .with_entrance(stream("east", stretch(-6.0, -5.0, 4.0)))
        .with_entrance(stream("west", stretch(5.0, 6.0, 4.0)));
    let place = area(-2.0, -2.0, 2.0, 2.0);
    let [order, speeds, flows] = bench.repeat(&scene, |trial| {
        let crossings = trial.crossings(0.0);
        let steps = crossings.steady_steps();
        [in_lane(&trial.tracks, place, steps.clone()), trial.speed_in(place, steps), crossings.steady_flow()]
    })?;
    let checks = [
        Check::new("People in line who go the same way", PERCENT, &order)
            .on_average(Demand::AtLeast((IN_LANE + 50.0) / 2.0)),
        Check::new("Speed", SPEED, &speeds).on_average(Demand::near(speed, SPEED_TOLERANCE)),
        Check::new("Flow, both ways", FLOW, &flows).on_average(Demand::near(flow, FLOW_TOLERANCE * flow)),
    ];
    let picture =
        |time| bench.picture(scene.clone(), time, "The streams").map(|plan| plan.with_gauges([place]));
    Ok(Findings::new(checks.map(Check::by_own_limits)).with_plan(picture(40.0)?).with_plan(picture(80.0)?))
}

/// Of the pairs in a place who are in line with each other, the percentage who are from the same source.
fn in_lane(tracks: &[Track], place: Bounds, steps: Range<usize>) -> f64 {
    const IN_LINE: f64 = 0.3;
    let (mut pairs, mut alike) = (0_u32, 0);
    for step in steps.step_by(STEPS_PER_SECOND as usize) {
        let present = tracks.iter().filter_map(|track| Some((track.position(step)?, &track.source)));
        let present: Vec<_> = present.filter(|(point, _)| place.contains(*point)).collect();
        for (index, one) in present.iter().enumerate() {
            for other in present[..index].iter().filter(|other| (one.0.y - other.0.y).abs() < IN_LINE) {
                pairs += 1;
                alike += u32::from(one.1 == other.1);
            }
        }
    }
    100.0 * f64::from(alike) / f64::from(pairs)
}
