//! Speed and flow against density.

use crowdsmith_scene::Fault;

use super::{Findings, Found, Group, PUBLISHED, SIMULATED, SPEED_TOLERANCE, Test, successive};
use crate::page::{Mark, Plot, Reading};
use crate::verification::bench::Bench;
use crate::verification::check::{SPECIFIC_FLOW, SPEED, Unit};
use crate::verification::corridor::{Corridor, Filling};
use crate::verification::layouts::{ADULT, IMO_MEN, area};
use crate::verification::published::{self, weidmann};
use crate::verification::{Check, Demand};

const DENSITY: &str = "Density, P/m²";
const LINE_DENSITY: &str = "Density, P/m";

/// The HERMES corridor is up to this much faster than Weidmann's curve, in m/s.
const WEIDMANN_TOLERANCE: f64 = 0.25;

const ONE_BEHIND_ANOTHER: Corridor = Corridor {
    width: 0.45,
    length: 250.0,
    is_single_file: true,
    profile: ADULT,
    places: &[area(120.0, 0.0, 140.0, 0.45)],
    period: [30.0, 70.0],
};

fn weidmann_curve() -> impl Iterator<Item = [f64; 2]> {
    (1..=54).map(|step| f64::from(step) / 10.0).map(|density| [density, weidmann(density)])
}

fn speed_plot(density_title: &str) -> Plot {
    Plot::new("Speed against density", density_title, "Speed, m/s")
}

fn with_speeds(plot: Plot, fillings: &[Filling]) -> Plot {
    plot.with(Mark::JoinedDots, SIMULATED, "Simulated", fillings.iter().map(Filling::speed_reading))
}

fn flow_plot(fillings: &[Filling]) -> Plot {
    let curve = weidmann_curve().map(|[density, speed]| [density, density * speed]);
    Plot::new("Flow against density", DENSITY, "Flow, P/(m s)")
        .with(Mark::Dashes, PUBLISHED, "Weidmann", curve)
        .with(Mark::JoinedDots, SIMULATED, "Simulated", fillings.iter().map(Filling::flow_reading))
}

fn band(points: impl Iterator<Item = [f64; 2]>, tolerance: f64) -> impl Iterator<Item = Reading> {
    points.map(move |[x, y]| Reading { x, y, range: [(y - tolerance).max(0.0), y + tolerance] })
}

pub(super) const RIMEA_4: Test = Test {
    id: "rimea-4",
    group: Group::Rimea,
    title: "Fundamental diagram",
    asks: "A corridor of 1000 by 10 m is filled to 0.5, 1, 2, 3, 4, 5 and 6 P/m². Speed, averaged over 60 s after \
           the first 10 s, falls as density rises. No tolerance is set.",
    setup: "Default adults. The corridor is cut to 180 m, with three measuring places of 2 by 2 m pooled at about \
            115 m, where its ends are not felt in that time.",
    run: fundamental_diagram,
};

fn fundamental_diagram(bench: &Bench) -> Found {
    let densities = [0.5, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0];
    let places = [area(110.0, 4.0, 112.0, 6.0), area(114.0, 4.0, 116.0, 6.0), area(118.0, 4.0, 120.0, 6.0)];
    let corridor = Corridor {
        width: 10.0,
        length: 180.0,
        is_single_file: false,
        profile: ADULT,
        places: &places,
        period: [10.0, 70.0],
    };
    let fillings = corridor.measure(bench, &densities)?;
    let checks = successive(&densities).zip(successive(&fillings)).map(|((low, high), (thin, dense))| {
        let fall = thin.speed.minus(&dense.speed);
        Check::new(format!("Fall in speed from {low} to {high} P/m²"), Unit("m/s", 3), &fall)
            .on_average(Demand::Above(0.0))
    });
    let plot = speed_plot(DENSITY).with(Mark::Dashes, PUBLISHED, "Weidmann", weidmann_curve());
    Ok(Findings::new(checks)
        .with_plan(corridor.picture(bench, 1.0)?)
        .with_plot(with_speeds(plot, &fillings))
        .with_plot(flow_plot(&fillings)))
}

pub(super) const IMO_12: Test = Test {
    id: "imo-12",
    group: Group::Imo,
    title: "Flow against density",
    asks: "In a corridor of 2 by 100 m, the flow is lower at a very high density than at a moderate one. No source \
           confirms this wording.",
    setup: "Men of 30 to 50, measured from 55 to 65 m and from 10 to 30 s. Moderate is taken as 1.5 P/m², and very \
            high as 5 P/m².",
    run: flow_against_density,
};

fn flow_against_density(bench: &Bench) -> Found {
    let corridor = Corridor {
        width: 2.0,
        length: 100.0,
        is_single_file: false,
        profile: IMO_MEN,
        places: &[area(55.0, 0.0, 65.0, 2.0)],
        period: [10.0, 30.0],
    };
    let fillings = corridor.measure(bench, &[0.5, 1.0, 1.5, 2.0, 3.0, 4.0, 5.0])?;
    let (moderate, very_high) = (fillings[2].flow(), fillings[6].flow());
    let checks = [
        Check::new("Flow at 1.5 P/m²", SPECIFIC_FLOW, &moderate),
        Check::new("Flow at 5 P/m²", SPECIFIC_FLOW, &very_high),
        Check::new("Fall in flow from 1.5 to 5 P/m²", SPECIFIC_FLOW, &moderate.minus(&very_high))
            .on_average(Demand::Above(0.0)),
    ];
    Ok(Findings::new(checks)
        .with_plan(corridor.picture(bench, 1.5)?)
        .with_plot(with_speeds(speed_plot(DENSITY), &fillings))
        .with_plot(flow_plot(&fillings)))
}

pub(super) const RIMEA_16: Test = Test {
    id: "rimea-16",
    group: Group::Rimea,
    title: "Single file",
    asks: "Where nobody can overtake, speed lies between the measured 10th and 90th percentiles over a range of \
           densities.",
    setup: "Default adults in a corridor of 0.45 by 250 m, measured from 120 to 140 m and from 30 to 70 s.",
    run: single_file_percentiles,
};

fn single_file_percentiles(bench: &Bench) -> Found {
    let percentiles = published::SINGLE_FILE_PERCENTILES;
    let fillings = ONE_BEHIND_ANOTHER.measure(bench, &percentiles.map(|(density, _)| density))?;
    let checks = percentiles.iter().zip(&fillings).map(|(&(density, [low, _, high]), filling)| {
        Check::new(format!("Speed at {density} P/m"), SPEED, &filling.speed)
            .on_average(Demand::Between(low, high))
    });
    let reference = percentiles.map(|(x, [low, y, high])| Reading { x, y, range: [low, high] });
    let plot = speed_plot(LINE_DENSITY)
        .with(Mark::Band, PUBLISHED, "10th to 90th percentile", reference)
        .with(Mark::Dashes, PUBLISHED, "Median", reference);
    Ok(Findings::new(checks)
        .with_plan(ONE_BEHIND_ANOTHER.picture(bench, 1.3)?)
        .with_plot(with_speeds(plot, &fillings)))
}

pub(super) const WEIDMANN: Test = Test {
    id: "weidmann",
    group: Group::Published,
    title: "Weidmann's curve",
    asks: "Speed follows Weidmann's summary of field studies. Laboratory corridors are up to 0.25 m/s faster than it, \
           which is taken as the tolerance.",
    setup: "Default adults in a corridor of 5 by 160 m, measured from 85 to 100 m and from 15 to 45 s.",
    run: |bench| {
        let corridor = Corridor {
            width: 5.0,
            length: 160.0,
            is_single_file: false,
            profile: ADULT,
            places: &[area(85.0, 0.0, 100.0, 5.0)],
            period: [15.0, 45.0],
        };
        let points = [0.5, 1.0, 1.5, 2.0, 3.0, 4.0, 5.0].map(|density| [density, weidmann(density)]);
        let plot = speed_plot(DENSITY)
            .with(Mark::Band, PUBLISHED, "Tolerance", band(weidmann_curve(), WEIDMANN_TOLERANCE))
            .with(Mark::Dashes, PUBLISHED, "Weidmann", weidmann_curve());
        let (findings, fillings) = compared(bench, &corridor, &points, WEIDMANN_TOLERANCE)?;
        Ok(findings.with_plot(with_speeds(plot, &fillings)).with_plot(flow_plot(&fillings)))
    },
};

pub(super) const CORRIDOR: Test = Test {
    id: "corridor",
    group: Group::Published,
    title: "Speed in a laboratory corridor",
    asks: "Speed against density matches five runs in a corridor 1.8 m wide, from free walking to a jam.",
    setup: "Default adults in a corridor of 1.8 by 160 m that is filled to each run's density, measured from 80 to \
            100 m and from 15 to 45 s.",
    run: |bench| {
        let corridor = Corridor {
            width: 1.8,
            length: 160.0,
            is_single_file: false,
            profile: ADULT,
            places: &[area(80.0, 0.0, 100.0, 1.8)],
            period: [15.0, 45.0],
        };
        against_laboratory(bench, &corridor, &published::CORRIDOR, "HERMES")
    },
};

pub(super) const SINGLE_FILE: Test = Test {
    id: "single-file",
    group: Group::Published,
    title: "Speed in single file",
    asks: "Speed against density matches three runs in single file round an oval of 15 m.",
    setup: "Default adults in a straight corridor of 0.45 by 250 m, measured from 120 to 140 m and from 30 to 70 s.",
    run: |bench| against_laboratory(bench, &ONE_BEHIND_ANOTHER, &published::SINGLE_FILE, "CroMa"),
};

fn against_laboratory(bench: &Bench, corridor: &Corridor, points: &[[f64; 2]], name: &str) -> Found {
    let plot = speed_plot(if corridor.is_single_file { LINE_DENSITY } else { DENSITY })
        .with(Mark::Band, PUBLISHED, "Tolerance", band(points.iter().copied(), SPEED_TOLERANCE))
        .with(Mark::Rings, PUBLISHED, name, points.iter().copied());
    let (findings, fillings) = compared(bench, corridor, points, SPEED_TOLERANCE)?;
    Ok(findings.with_plot(with_speeds(plot, &fillings)))
}

/// Fills the corridor to the density of each point, and demands its speed.
fn compared(
    bench: &Bench,
    corridor: &Corridor,
    points: &[[f64; 2]],
    tolerance: f64,
) -> Result<(Findings, Vec<Filling>), Fault> {
    let densities: Vec<f64> = points.iter().map(|[density, _]| *density).collect();
    let fillings = corridor.measure(bench, &densities)?;
    let unit = if corridor.is_single_file { "P/m" } else { "P/m²" };
    let checks = points.iter().zip(&fillings).map(|(&[density, speed], filling)| {
        let demand = Demand::Between((speed - tolerance).max(0.0), speed + tolerance);
        Check::new(format!("Speed at {density} {unit}"), SPEED, &filling.speed)
            .on_average(demand)
            .by_own_limits()
    });
    let picture = corridor.picture(bench, densities[densities.len() / 2])?;
    Ok((Findings::new(checks).with_plan(picture), fillings))
}
