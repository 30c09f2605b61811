//! The figures that are compared, their means over seeds, and the tables that people read.

use std::collections::BTreeSet;

use crowdsmith_formats::GroupMetrics;

use super::{ComparedRun, Comparison};

/// One figure of a run.
pub(super) struct Column<Of = ComparedRun> {
    /// In CSV and JSON.
    pub key: &'static str,
    heading: &'static str,
    unit: &'static str,
    decimals: usize,
    pub value: fn(&Of) -> Option<f64>,
}

const fn column<Of>(
    key: &'static str,
    heading: &'static str,
    (unit, decimals): (&'static str, usize),
    value: fn(&Of) -> Option<f64>,
) -> Column<Of> {
    Column { key, heading, unit, decimals, value }
}

pub(super) const FIGURES: [Column; 6] = [
    column("arrived", "Arrived", ("people", 1), |run| Some(run.arrived as f64)),
    column("clearing_time", "Cleared in", ("s", 1), |run| run.clearing_time),
    column("travel_time", "Travel time", ("s", 1), |run| run.metrics.travel_time),
    column("distance", "Distance", ("m", 1), |run| run.metrics.distance),
    column("collisions", "Collisions", ("", 1), |run| Some(run.metrics.collisions as f64)),
    column("energy", "Energy", ("W/kg", 3), |run| run.metrics.energy),
];

pub(super) const GROUP_FIGURES: [Column<GroupMetrics>; 3] = [
    column("coherence", "Coherence", ("%", 1), |groups| Some(groups.coherence)),
    column("partial_sociality", "Partial sociality", ("%", 1), |groups| Some(groups.partial_sociality)),
    column("total_sociality", "Total sociality", ("%", 1), |groups| Some(groups.total_sociality)),
];

/// A figure over the runs that have it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Spread {
    pub mean: f64,
    /// The sample standard deviation, which takes two runs.
    pub deviation: Option<f64>,
}

impl<Of> Column<Of> {
    pub fn spread<'a>(&self, runs: impl IntoIterator<Item = &'a Of>) -> Option<Spread>
    where
        Of: 'a,
    {
        let values: Vec<f64> = runs.into_iter().filter_map(self.value).collect();
        let count = values.len() as f64;
        let mean = values.iter().sum::<f64>() / count;
        let squares: f64 = values.iter().map(|value| (value - mean).powi(2)).sum();
        (count > 0.0)
            .then(|| Spread { mean, deviation: (count > 1.0).then(|| (squares / (count - 1.0)).sqrt()) })
    }

    fn cell(&self, spread: Option<Spread>) -> String {
        let scale = if self.unit == "%" { 100.0 } else { 1.0 };
        let number = |value: f64| format!("{:.*}", self.decimals, scale * value);
        match spread {
            Some(Spread { mean, deviation: Some(deviation) }) => {
                format!("{} ± {}", number(mean), number(deviation))
            }
            Some(Spread { mean, .. }) => number(mean),
            None => "-".into(),
        }
    }
}

/// The runs that everyone left, and those with a deadlock.
pub(super) fn outcomes(runs: &[ComparedRun]) -> [usize; 2] {
    let count = |has: fn(&&ComparedRun) -> bool| runs.iter().filter(has).count();
    [count(|run| run.clearing_time.is_some()), count(|run| run.metrics.deadlock.is_some())]
}

/// `None` for all groups together, and then each size if there are several. Empty without groups.
pub(super) fn group_sizes(comparison: &Comparison) -> Vec<Option<u32>> {
    let sizes: BTreeSet<_> =
        comparison.runs.iter().flat_map(|run| run.metrics.groups_by_size.keys()).collect();
    let each = sizes.iter().filter(|_| sizes.len() > 1).map(|&&size| Some(size));
    (!sizes.is_empty()).then_some(None).into_iter().chain(each).collect()
}

pub(super) fn groups_of(run: &ComparedRun, size: Option<u32>) -> Option<&GroupMetrics> {
    size.map_or(run.metrics.groups.as_ref(), |size| run.metrics.groups_by_size.get(&size))
}

pub(super) struct Table {
    pub title: &'static str,
    /// Each with its unit.
    pub headings: Vec<[&'static str; 2]>,
    pub rows: Vec<Vec<String>>,
}

/// That of the runs, and that of the groups if there are any.
pub(super) fn tables(comparison: &Comparison) -> Vec<Table> {
    [walking(comparison), groups(comparison)].into_iter().filter(|table| !table.rows.is_empty()).collect()
}

fn walking(comparison: &Comparison) -> Table {
    // Where everyone always gets out, their number says nothing of a model.
    let all_cleared = comparison.runs.iter().all(|run| run.clearing_time.is_some());
    let figures = &FIGURES[usize::from(all_cleared)..];
    let row = |runs: &[ComparedRun]| {
        let counts = outcomes(runs).map(|count| format!("{count} of {}", runs.len()));
        let means = figures.iter().map(|figure| figure.cell(figure.spread(runs)));
        [runs[0].model.clone()].into_iter().chain(counts).chain(means).collect()
    };
    let leading = [["Model", ""], ["Cleared", "runs"], ["Deadlock", "runs"]];
    Table {
        title: "Walking",
        headings: leading
            .into_iter()
            .chain(figures.iter().map(|figure| [figure.heading, figure.unit]))
            .collect(),
        rows: comparison.by_model().map(row).collect(),
    }
}

fn groups(comparison: &Comparison) -> Table {
    let row = |size: Option<u32>, runs: &[ComparedRun]| {
        let groups = || runs.iter().filter_map(|run| groups_of(run, size));
        let means = GROUP_FIGURES.iter().map(|figure| figure.cell(figure.spread(groups())));
        [runs[0].model.clone(), size.map_or("all".into(), |size| size.to_string())]
            .into_iter()
            .chain(means)
            .collect()
    };
    let figures = GROUP_FIGURES.iter().map(|figure| [figure.heading, figure.unit]);
    let sizes = group_sizes(comparison).into_iter();
    Table {
        title: "Groups",
        headings: [["Model", ""], ["Group size", ""]].into_iter().chain(figures).collect(),
        rows: sizes.flat_map(|size| comparison.by_model().map(move |runs| row(size, runs))).collect(),
    }
}

impl Table {
    pub fn to_text(&self) -> String {
        let header =
            [0, 1].map(|line| self.headings.iter().map(|heading| heading[line].to_owned()).collect());
        let rows: Vec<&Vec<String>> = header.iter().chain(&self.rows).collect();
        let width = |place: usize| rows.iter().map(|row| row[place].chars().count()).max().unwrap_or(0);
        let widths: Vec<usize> = (0..self.headings.len()).map(width).collect();
        let line = |row: &&Vec<String>| {
            let figures = row.iter().zip(&widths).skip(1).map(|(cell, &width)| format!("  {cell:>width$}"));
            format!("{:<1$}{2}", row[0], widths[0], figures.collect::<String>()).trim_end().to_owned()
        };
        rows.iter().map(line).collect::<Vec<_>>().join("\n")
    }
}
