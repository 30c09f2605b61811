//! Crowds that pass from room to room through a narrow opening, which starts at x = 0.

use crowdsmith_scene::{Crowd, Exit, Scene};

use super::{Findings, Found, Group, NEUTRAL, PUBLISHED, SIMULATED, Test, successive};
use crate::page::{Mark, Plot, Reading};
use crate::verification::bench::{Bench, FIRST_SEED};
use crate::verification::check::{COUNT, FLOW, PERCENT, SECONDS, SPECIFIC_FLOW};
use crate::verification::layouts::{WALL, area, plan, stretch};
use crate::verification::published::{BOTTLENECKS, SPECIFIC_FLOWS};
use crate::verification::{Check, Demand};

/// Two rooms of 10 by 10 m with 150 people in the first. The goal is some metres behind the opening.
fn two_rooms(width: f64, length: f64, goal: f64) -> Scene {
    plan([stretch(-10.0, 0.0, 10.0), stretch(0.0, length, width), stretch(length, length + 10.5, 10.0)])
        .with_exit(Exit::new("goal", stretch(length + goal, length + goal + 0.5, 10.0)))
        .with_crowd(Crowd::new("crowd", stretch(-10.0, 0.0, 10.0), 150))
}

pub(super) const RIMEA_12A: Test = Test {
    id: "rimea-12a",
    group: Group::Rimea,
    title: "Bottleneck: where the goal is",
    asks: "150 people pass a bottleneck 1 m wide to a goal 0 to 10 m behind it. The time grows with the goal's \
           distance, then levels off.",
    setup: "Default adults, and a bottleneck 1 m long. A longer walk always takes longer, so levelling off is judged \
            on the time until the last person is in the middle of the bottleneck.",
    run: goal_position,
};

fn goal_position(bench: &Bench) -> Found {
    let (goals, scene) = ([0.0, 1.0, 2.0, 5.0, 10.0], |goal| two_rooms(1.0, 1.0, goal));
    let times = bench.trials(&goals, scene, |_, trial| [trial.clearing_time, trial.crossings(0.5).last()])?;
    let ([at_once, _], [_, halfway], [farthest, at_the_end]) = (&times[0], &times[3], &times[4]);
    let change = at_the_end.paired(halfway, |late, early| 100.0 * (late / early - 1.0));
    let checks = [
        Check::new("Growth in total time from 0 to 10 m", SECONDS, &farthest.minus(at_once))
            .on_average(Demand::Above(0.0)),
        Check::new("Change in passing time from 5 to 10 m", PERCENT, &change)
            .on_average(Demand::near(0.0, 5.0))
            .by_own_limits(),
    ];
    let readings = |index: usize| goals.iter().zip(&times).map(move |(&goal, times)| times[index].at(goal));
    let plot = Plot::new("Time against the goal's distance", "Distance behind the bottleneck, m", "Time, s")
        .with(Mark::JoinedDots, SIMULATED, "All at the goal", readings(0))
        .with(Mark::JoinedDots, 2, "All past the middle", readings(1));
    Ok(Findings::new(checks).with_plan(bench.picture(scene(5.0), 20.0, "The goal at 5 m")?).with_plot(plot))
}

pub(super) const RIMEA_12B: Test = Test {
    id: "rimea-12b",
    group: Group::Rimea,
    title: "Bottleneck: its length",
    asks: "150 people take longer through a long bottleneck than through a short one.",
    setup: "Default adults, and bottlenecks 1 m wide and 0.2 or 5 m long. The goal is 10 m behind each.",
    run: length,
};

fn length(bench: &Bench) -> Found {
    let scene = |length| two_rooms(1.0, length, 10.0);
    let runs = bench.trials(&[WALL, 5.0], scene, |length, trial| {
        [trial.clearing_time, trial.crossings(length).steady_flow()]
    })?;
    let ([short, short_flow], [long, long_flow]) = (&runs[0], &runs[1]);
    let checks = [
        Check::new("Extra time for the long one", SECONDS, &long.minus(short)).on_average(Demand::Above(0.0)),
        Check::new("Flow through the short one", FLOW, short_flow),
        Check::new("Flow through the long one", FLOW, long_flow),
    ];
    Ok(Findings::new(checks)
        .with_plan(bench.picture(scene(WALL), 20.0, "0.2 m long")?)
        .with_plan(bench.picture(scene(5.0), 20.0, "5 m long")?))
}

pub(super) const RIMEA_12C: Test = Test {
    id: "rimea-12c",
    group: Group::Rimea,
    title: "Bottleneck: two in a row",
    asks: "150 people pass two equal bottlenecks, and the counts and flows are reported. One source expects no jam at \
           the second; another says that no comparison is required.",
    setup: "Default adults in three rooms of 10 by 10 m, with bottlenecks 1 m wide and 1 m long.",
    run: two_in_a_row,
};

fn two_in_a_row(bench: &Bench) -> Found {
    let rooms = [-10.0, 1.0, 12.0].map(|left| stretch(left, left + 10.0, 10.0));
    let scene = plan(rooms.clone().into_iter().chain([stretch(0.0, 1.0, 1.0), stretch(11.0, 12.0, 1.0)]))
        .with_exit(Exit::new("goal", stretch(21.5, 22.0, 10.0)))
        .with_crowd(Crowd::new("crowd", rooms[0].clone(), 150));
    let [first, second, between] = bench.repeat(&scene, |trial| {
        let (first, second) = (trial.crossings(0.5), trial.crossings(11.5));
        let left = second.0.sorted();
        let between =
            first.counts().map(|[time, count]| count - left.partition_point(|&end| end <= time) as f64);
        [first.steady_flow(), second.steady_flow(), between.fold(0.0, f64::max)]
    })?;
    let checks = [
        Check::new("Most people in the middle room", COUNT, &between),
        Check::new("Flow through the first", FLOW, &first),
        Check::new("Flow through the second", FLOW, &second),
    ];
    let trial = bench.trial(scene.clone(), FIRST_SEED)?;
    let plot = Plot::new("People through each, with the first seed", "Time, s", "People")
        .with(Mark::Line, SIMULATED, "First bottleneck", trial.crossings(0.5).counts())
        .with(Mark::Line, 2, "Second bottleneck", trial.crossings(11.5).counts());
    Ok(Findings::new(checks).with_plan(bench.picture(scene, 40.0, "The three rooms")?).with_plot(plot))
}

pub(super) const RIMEA_12D: Test = Test {
    id: "rimea-12d",
    group: Group::Rimea,
    title: "Bottleneck: its width",
    asks: "The flow of 150 people grows with the width of the bottleneck: 0.8, 1.0 and 1.2 m.",
    setup: "Default adults, and a bottleneck 1 m long. The flow is that of the middle 60 % of the people.",
    run: width,
};

fn width(bench: &Bench) -> Found {
    let (widths, scene) = ([0.8, 1.0, 1.2], |width| two_rooms(width, 1.0, 10.0));
    let flows = bench.trials(&widths, scene, |_, trial| [trial.crossings(0.5).steady_flow()])?;
    let checks = successive(&widths).zip(successive(&flows)).map(|((narrow, wide), ([less], [more]))| {
        Check::new(format!("Growth in flow from {narrow:.1} to {wide:.1} m"), FLOW, &more.minus(less))
            .on_average(Demand::Above(0.0))
    });
    let readings = widths.iter().zip(&flows).map(|(&width, [flow])| flow.at(width));
    Ok(Findings::new(checks)
        .with_plan(bench.picture(scene(0.8), 20.0, "0.8 m wide")?)
        .with_plot(flow_plot().with(Mark::JoinedDots, SIMULATED, "", readings)))
}

fn flow_plot() -> Plot {
    Plot::new("Flow against width", "Width, m", "Flow, P/s")
}

pub(super) const BOTTLENECK: Test = Test {
    id: "bottleneck",
    group: Group::Published,
    title: "Flow through bottlenecks",
    asks: "Flow grows in proportion to width. Five series of experiments have mean specific flows from 1.85 to \
           2.36 P/(m s); the limits are 0.1 beyond those.",
    setup: "180 default adults, or 80 for each metre of width if that is more, start at 3 P/m² before a bottleneck \
            1 m long. The flow is that of the middle 60 % of the people.",
    run: published_flows,
};

fn published_flows(bench: &Bench) -> Found {
    let scene = |width: f64| {
        let people = (80.0 * width).max(180.0);
        plan([stretch(-14.0, 0.0, 10.0), stretch(0.0, 1.0, width), stretch(1.0, 6.0, 10.0)])
            .with_exit(Exit::new("goal", stretch(5.5, 6.0, 10.0)))
            .with_crowd(Crowd::new("crowd", stretch(-0.5 - people / 30.0, -0.5, 10.0), people as u32))
    };
    let widths = [0.6, 0.8, 1.0, 1.2, 2.0, 3.0, 4.0, 5.0];
    let flows = bench.trials(&widths, scene, |_, trial| [trial.crossings(0.5).steady_flow()])?;
    let limits = [SPECIFIC_FLOWS[0] - 0.1, SPECIFIC_FLOWS[1] + 0.1];
    let checks = widths.iter().zip(&flows).map(|(&width, [flow])| {
        Check::new(format!("Specific flow at {width:.1} m"), SPECIFIC_FLOW, &flow.map(|flow| flow / width))
            .on_average(Demand::Between(limits[0], limits[1]))
            .by_own_limits()
    });
    let band = [0.0, 5.0].map(|x| Reading { x, y: limits[0] * x, range: limits.map(|limit| limit * x) });
    let mut plot = flow_plot().with(Mark::Band, NEUTRAL, "Limits", band);
    for (colour, (name, points)) in (PUBLISHED..).zip(BOTTLENECKS) {
        plot = plot.with(Mark::Rings, colour, name, points);
    }
    let readings = widths.iter().zip(&flows).map(|(&width, [flow])| flow.at(width));
    let picture = bench.picture(scene(2.0), 15.0, "2 m wide")?.with_gauges([area(0.5, -1.0, 0.5, 1.0)]);
    Ok(Findings::new(checks).with_plan(picture).with_plot(plot.with(
        Mark::JoinedDots,
        SIMULATED,
        "Simulated",
        readings,
    )))
}
