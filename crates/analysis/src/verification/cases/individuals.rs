//! People walk at their own speeds, and start at their own times.

use crowdsmith_scene::{Crowd, Distribution, Exit, Fault, Profile, Scene};

use super::{Findings, Found, Group, NEUTRAL, PUBLISHED, SIMULATED, Test};
use crate::page::{Mark, Plot};
use crate::verification::bench::{Bench, FIRST_SEED};
use crate::verification::check::{PERCENT, RATIO, SECONDS, SPEED, Unit};
use crate::verification::layouts::{ADULT, IMO_MEN, area, block, plan, small_room, stretch};
use crate::verification::trial::{Track, Trial};
use crate::verification::{Check, Demand, Samples};

pub(super) const RIMEA_1: Test = Test {
    id: "rimea-1",
    group: Group::Rimea,
    title: "Speed in a corridor",
    asks: "One person with a speed of 1.33 m/s walks a corridor of 2 by 40 m in 26 to 34 s.",
    setup: "The default adult with that speed, starting 2 m before the timed stretch.",
    run: |bench| corridor_speed(bench, ADULT, 1.33, |time| time.always(Demand::Between(26.0, 34.0))),
};

pub(super) const IMO_1: Test = Test {
    id: "imo-1",
    group: Group::Imo,
    title: "Speed in a corridor",
    asks: "One person with a speed of 1 m/s walks a corridor of 2 by 40 m in 40 s.",
    setup: "A man of 30 to 50 with that speed, starting 2 m before the timed stretch.",
    run: |bench| {
        corridor_speed(bench, IMO_MEN, 1.0, |time| time.always(Demand::near(40.0, 0.4)).by_own_limits())
    },
};

fn corridor_speed(bench: &Bench, base: &str, speed: f64, judge: fn(Check) -> Check) -> Found {
    let scene = plan([stretch(-3.0, 42.0, 2.0)])
        .with_exit(Exit::new("end", stretch(41.0, 42.0, 2.0)))
        .with_profile(Profile::new("walker").with_base(base).with_speed(speed))
        .with_crowd(Crowd::at("one", [[-2.0, 0.0]]).with_profile("walker"));
    let [time] =
        bench.repeat(&scene, |trial| [trial.crossings(40.0).last() - trial.crossings(0.0).last()])?;
    let lines = [0.0, 40.0].map(|x| area(x, -1.0, x, 1.0));
    Ok(Findings::new([judge(Check::new("Time for 40 m", SECONDS, &time))])
        .with_plan(bench.picture(scene, 10.0, "The corridor")?.with_gauges(lines)))
}

const DELAYS_ASKED: &str = "Ten people in a room of 8 by 5 m with a 1 m exit have delays spread uniformly from 10 to \
    100 s. Each starts at their own time.";

pub(super) const RIMEA_5: Test = Test {
    id: "rimea-5",
    group: Group::Rimea,
    title: "Pre-movement time",
    asks: DELAYS_ASKED,
    setup: "Default adults. Someone has started when they first move faster than 0.1 m/s.",
    run: |bench| delays(bench, ADULT),
};

pub(super) const IMO_5: Test = Test {
    id: "imo-5",
    group: Group::Imo,
    title: "Response time",
    asks: DELAYS_ASKED,
    setup: "Men of 30 to 50. Someone has started when they first move faster than 0.1 m/s.",
    run: |bench| delays(bench, IMO_MEN),
};

fn delays(bench: &Bench, profile: &str) -> Found {
    // The delays are chosen here, so that the engine is not compared with itself. Steps of an irrational share
    // spread evenly.
    let delays = |seed: u64| -> [f64; 10] {
        std::array::from_fn(|person| {
            10.0 + 90.0 * ((10 * seed + person as u64) as f64 * 2_f64.sqrt()).fract()
        })
    };
    let scene = |seed: u64| {
        let person = |(number, delay): (usize, f64)| {
            Crowd::new(number.to_string(), stretch(0.0, 8.0, 5.0), 1).with_profile(profile).with_delay(delay)
        };
        delays(seed).into_iter().enumerate().map(person).fold(small_room(), Scene::with_crowd)
    };
    let starts = |seed: u64| -> Result<Vec<[f64; 2]>, Fault> {
        let tracks = bench.trial(scene(seed), seed)?.tracks;
        Ok(Vec::from_iter(
            delays(seed).into_iter().zip(tracks).map(|(delay, track)| [delay, track.sets_off(0.1)]),
        ))
    };
    let errors = bench.sweep(&[()], |(), seed| {
        let errors: Samples = starts(seed)?.iter().map(|[delay, start]| (start - delay).abs()).collect();
        Ok([errors.quantile(1.0)])
    })?;
    let check = Check::new("Largest difference of a start from its delay", Unit("s", 2), &errors[0][0]);
    let plot = Plot::new("Start against delay, with the first seed", "Delay, s", "Start, s")
        .with(Mark::Dashes, NEUTRAL, "On time", [[0.0, 0.0], [100.0, 100.0]])
        .with(Mark::Dots, SIMULATED, "A person", starts(FIRST_SEED)?);
    Ok(Findings::new([check.always(Demand::AtMost(0.3)).by_own_limits()])
        .with_plan(bench.picture(scene(FIRST_SEED), 0.0, "The room")?)
        .with_plot(plot))
}

pub(super) const RIMEA_7: Test = Test {
    id: "rimea-7",
    group: Group::Rimea,
    title: "Distribution of speeds",
    asks: "The speeds at which 50 adults walk follow the guideline's distribution. At the age of 30 it has a mean of \
           about 1.52 m/s and a standard deviation of about 0.32 m/s, as read off a chart.",
    setup: "Adults with that normal distribution walk 3 m apart, and are timed over 20 m. The limits are those of a \
            sample of 50: the 5 % level of Kolmogorov's test, and three standard errors of the mean.",
    run: |bench| {
        let (mean, deviation) = (1.52, 0.32);
        let profile = Profile::new("walker").with_speed(Distribution::normal(mean, deviation));
        let share_below = |speed: f64| libm::erfc((mean - speed) / deviation / 2_f64.sqrt()) / 2.0;
        speeds(bench, profile, &Spread { mean, deviation, ends: None, share_below: &share_below })
    },
};

pub(super) const IMO_7: Test = Test {
    id: "imo-7",
    group: Group::Imo,
    title: "Distribution of speeds",
    asks: "The speeds of 50 men of 30 to 50 are uniform from 0.97 to 1.62 m/s, with a mean of 1.295 m/s and a \
           variance of 0.035 m²/s².",
    setup: "The built-in profile walks 3 m apart, and is timed over 20 m. The limits are those of a sample of 50: \
            the 5 % level of Kolmogorov's test, and three standard errors of the mean.",
    run: |bench| {
        let share_below = |speed: f64| ((speed - 0.97) / (1.62 - 0.97)).clamp(0.0, 1.0);
        let spread = Spread {
            mean: 1.295,
            deviation: 0.035_f64.sqrt(),
            ends: Some([0.97, 1.62]),
            share_below: &share_below,
        };
        speeds(bench, Profile::new("walker").with_base(IMO_MEN), &spread)
    },
};

/// A guideline's distribution of speeds, in m/s.
struct Spread<'a> {
    mean: f64,
    deviation: f64,
    ends: Option<[f64; 2]>,
    share_below: &'a (dyn Fn(f64) -> f64 + Sync),
}

impl Spread<'_> {
    /// Kolmogorov's statistic: the widest gap between its cumulative curve and that of the speeds.
    fn distance(&self, speeds: &Samples) -> f64 {
        let count = speeds.values().len() as f64;
        let gap = |(rank, speed): (usize, f64)| {
            ((self.share_below)(speed) - (rank as f64 + 0.5) / count).abs() + 0.5 / count
        };
        speeds.sorted().into_iter().enumerate().map(gap).collect::<Samples>().quantile(1.0)
    }
}

fn speeds(bench: &Bench, profile: Profile, spread: &Spread) -> Found {
    const PEOPLE: u32 = 50;
    let starts = (0..PEOPLE).map(|lane| [3.0 * f64::from(lane) + 1.5, -4.0]);
    let scene = plan([block(0.0, -5.0, 150.0, 23.0)])
        .with_exit(Exit::new("end", block(0.0, 22.0, 150.0, 23.0)))
        .with_crowd(Crowd::at("walkers", starts).with_profile(profile.id.as_str()))
        .with_profile(profile);
    let time_at =
        |track: &Track, y: f64| track.passage(|point| point.y - y).map_or(f64::NAN, |(time, _)| time);
    let speed = |track: &Track| 20.0 / (time_at(track, 20.0) - time_at(track, 0.0));
    let walked = |trial: &Trial| trial.tracks.iter().map(speed).collect::<Samples>();
    let [distance, mean, deviation, least, greatest, error] = bench.repeat(&scene, |trial| {
        let errors: Samples =
            trial.tracks.iter().map(|track| (speed(track) / track.free_speed - 1.0).abs()).collect();
        let (speeds, error) = (walked(trial), 100.0 * errors.quantile(1.0));
        [
            spread.distance(&speeds),
            speeds.mean(),
            speeds.deviation(),
            speeds.quantile(0.0),
            speeds.quantile(1.0),
            error,
        ]
    })?;

    let root = f64::from(PEOPLE).sqrt();
    let mut checks = vec![
        Check::new("Mean speed", SPEED, &mean)
            .by_own_limits()
            .on_average(Demand::near(spread.mean, 3.0 * spread.deviation / root)),
        Check::new("Standard deviation", SPEED, &deviation),
        Check::new("Kolmogorov's distance", RATIO, &distance)
            .by_own_limits()
            .on_average(Demand::AtMost(1.36 / root)),
        Check::new("Largest departure from a person's own speed", PERCENT, &error)
            .by_own_limits()
            .always(Demand::AtMost(1.0)),
    ];
    if let Some([slowest, fastest]) = spread.ends {
        // The guideline gives its ends to a centimetre a second.
        let rounded = |speeds: &Samples| speeds.map(|speed| (speed * 100.0).round() / 100.0);
        checks.push(Check::new("Least speed", SPEED, &rounded(&least)).always(Demand::AtLeast(slowest)));
        checks.push(Check::new("Greatest speed", SPEED, &rounded(&greatest)).always(Demand::AtMost(fastest)));
    }
    let sorted = walked(&bench.trial(scene.clone(), FIRST_SEED)?).sorted();
    let steps = sorted.into_iter().zip(0..).flat_map(|(speed, rank)| {
        [rank, rank + 1].map(|rank| [speed, 100.0 * f64::from(rank) / f64::from(PEOPLE)])
    });
    let curve = (0..=125)
        .map(|step| f64::from(step) / 50.0)
        .map(|speed| [speed, 100.0 * (spread.share_below)(speed)]);
    let plot = Plot::new("Walked speeds, with the first seed", "Speed, m/s", "People who are slower, %")
        .with(Mark::Dashes, PUBLISHED, "Asked", curve)
        .with(Mark::Line, SIMULATED, "Simulated", steps);
    let lines = [0.0, 20.0].map(|y| area(0.0, y, 150.0, y));
    let picture =
        bench.picture(scene, 10.0, "A third of the walkers")?.between(50.0, 100.0).with_gauges(lines);
    Ok(Findings::new(checks).with_plan(picture).with_plot(plot))
}
