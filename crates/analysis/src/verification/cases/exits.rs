//! Rooms that empty through doors of 1 m.

use crowdsmith_geometry::Point;
use crowdsmith_scene::{Crowd, Scene};

use super::{Findings, Found, Group, NEUTRAL, Test};
use crate::page::{Mark, Plot};
use crate::verification::bench::{Bench, FIRST_SEED};
use crate::verification::check::{FLOW, PERCENT, RATIO, SECONDS};
use crate::verification::layouts::{
    ADULT, DESIGN_ADULT, IMO_MEN, WALL, area, block, plan, small_room, stretch, with_door,
};
use crate::verification::{Check, Demand};

pub(super) const IMO_4: Test = Test {
    id: "imo-4",
    group: Group::Imo,
    title: "Flow through an exit",
    asks: "100 people leave a room of 8 by 5 m by a 1 m exit at no more than 1.33 P/s.",
    setup: "The flow is taken from the first person to the last, for each profile that is meant for design. \
            Laboratories measure 1.7 P/s and more, so the default adult, which follows them, is only reported.",
    run: exit_flow,
};

fn exit_flow(bench: &Bench) -> Found {
    const CEILING: f64 = 1.33;
    const DOOR: f64 = 8.0 + WALL / 2.0;
    let profiles = [
        (IMO_MEN, "men of 30 to 50"),
        (DESIGN_ADULT, "design adults"),
        ("imo_passengers", "the passenger mix"),
        (ADULT, "default adults"),
    ];
    let scene = |(profile, _): (&str, &str)| {
        small_room().with_crowd(Crowd::new("room", stretch(0.0, 8.0, 5.0), 100).with_profile(profile))
    };
    let flows = bench.trials(&profiles, scene, |_, trial| [trial.crossings(DOOR).whole_flow()])?;
    let checks = profiles.iter().zip(&flows).map(|(&(profile, name), [flow])| {
        let check = Check::new(format!("Flow of {name}"), FLOW, flow);
        if profile == ADULT { check } else { check.always(Demand::AtMost(CEILING)) }
    });
    let mut plot = Plot::new("People through the door, with the first seed", "Time, s", "People").with(
        Mark::Dashes,
        NEUTRAL,
        "1.33 P/s",
        [[0.0, 0.0], [100.0 / CEILING, 100.0]],
    );
    for (colour, profile) in profiles.into_iter().enumerate() {
        let counts = bench.trial(scene(profile), FIRST_SEED)?.crossings(DOOR).counts();
        plot = plot.with(Mark::Line, colour, profile.1, counts);
    }
    let picture = bench.picture(scene(profiles[0]), 15.0, "Men of 30 to 50")?;
    Ok(Findings::new(checks).with_plan(picture.with_gauges([area(DOOR, -0.5, DOOR, 0.5)])).with_plot(plot))
}

const LARGE_ROOM: &str = "1000 people leave a room of 30 by 20 m by four 1 m exits. Closing the two of one wall \
    roughly doubles the time.";

pub(super) const RIMEA_9: Test = Test {
    id: "rimea-9",
    group: Group::Rimea,
    title: "Leaving a large room",
    asks: LARGE_ROOM,
    setup: "Default adults, who choose their own exits. The doors are in the long walls, 4 m from the corners.",
    run: |bench| large_room(bench, ADULT),
};

pub(super) const IMO_9: Test = Test {
    id: "imo-9",
    group: Group::Imo,
    title: "Leaving a large room",
    asks: LARGE_ROOM,
    setup: "Men of 30 to 50, who choose their own exits. For comparison, FDS+Evac reports 221 s and 413 s.",
    run: |bench| large_room(bench, IMO_MEN),
};

fn hall() -> Scene {
    plan([block(0.0, 0.0, 30.0, 20.0)])
}

fn large_room(bench: &Bench, profile: &str) -> Found {
    let doors = [([4.5, 0.0], -1.0), ([25.5, 0.0], -1.0), ([4.5, 20.0], 1.0), ([25.5, 20.0], 1.0)];
    let scene = |open: usize| {
        let full =
            hall().with_crowd(Crowd::new("hall", block(0.0, 0.0, 30.0, 20.0), 1000).with_profile(profile));
        doors[..open].iter().zip(1..).fold(full, |scene, (&(middle, outward), number)| {
            with_door(scene, &format!("door {number}"), middle, Point::Y * outward)
        })
    };
    let times = bench.trials(&[4, 2], scene, |_, trial| [trial.clearing_time])?;
    let (four, two) = (&times[0][0], &times[1][0]);
    let checks = [
        Check::new("Time with four exits", SECONDS, four),
        Check::new("Time with two exits", SECONDS, two),
        Check::new("Ratio of the times", RATIO, &two.paired(four, |two, four| two / four))
            .on_average(Demand::near(2.0, 0.3))
            .by_own_limits(),
    ];
    Ok(Findings::new(checks)
        .with_plan(bench.picture(scene(4), 30.0, "Four exits")?)
        .with_plan(bench.picture(scene(2), 30.0, "Two exits")?))
}

pub(super) const RIMEA_11: Test = Test {
    id: "rimea-11",
    group: Group::Rimea,
    title: "Choice of exit",
    asks: "1000 people are packed into the left of a room of 30 by 20 m with two 1 m exits in one long wall. Most take \
           the nearer exit and queue there, and some take the farther.",
    setup: "Default adults at 4 P/m². The doors are 21 and 27 m from the left.",
    run: exit_choice,
};

fn exit_choice(bench: &Bench) -> Found {
    let scene =
        with_door(with_door(hall(), "nearer", [21.5, 20.0], Point::Y), "farther", [27.5, 20.0], Point::Y)
            .with_crowd(Crowd::new("hall", block(0.0, 0.0, 12.5, 20.0), 1000));
    let [nearer, farther, time] = bench.repeat(&scene, |trial| {
        let share = |exit: &str| trial.percentage(|track| track.exit.as_deref() == Some(exit));
        [share("nearer"), share("farther"), trial.clearing_time]
    })?;
    let checks = [
        Check::new("People who take the nearer exit", PERCENT, &nearer).on_average(Demand::Above(50.0)),
        Check::new("People who take the farther exit", PERCENT, &farther).always(Demand::Above(0.0)),
        Check::new("Total time", SECONDS, &time),
    ];
    Ok(Findings::new(checks)
        .with_plan(bench.picture(scene.clone(), 0.0, "The room")?)
        .with_plan(bench.picture(scene, 90.0, "The room")?))
}
