//! A comparison for programs to read. Its only texts are the names of models, which need no quoting.

use serde_json::{Map, Value, json};

use super::columns::{FIGURES, GROUP_FIGURES, Spread, group_sizes, groups_of, outcomes};
use super::{ComparedRun, Comparison};

/// The key of each figure, those of groups last, with its spread over some runs.
fn spreads(runs: &[ComparedRun], sizes: &[Option<u32>]) -> Vec<(String, Option<Spread>)> {
    let mut spreads = Vec::from(FIGURES.map(|figure| (figure.key.to_owned(), figure.spread(runs))));
    for &size in sizes {
        let suffix = size.map(|size| format!("_of_{size}")).unwrap_or_default();
        let groups = || runs.iter().filter_map(|run| groups_of(run, size));
        spreads
            .extend(GROUP_FIGURES.map(|figure| (format!("{}{suffix}", figure.key), figure.spread(groups()))));
    }
    spreads
}

fn rounded(value: f64) -> f64 {
    (value * 1e6).round() / 1e6
}

fn cell(value: Option<f64>) -> String {
    value.map_or(",".into(), |value| format!(",{}", rounded(value)))
}

/// A row for each model.
pub(super) fn means_csv(comparison: &Comparison) -> String {
    let sizes = group_sizes(comparison);
    let keys: String = spreads(&[], &sizes).iter().map(|(key, _)| format!(",{key}_mean,{key}_sd")).collect();
    let row = |runs: &[ComparedRun]| {
        let both = |(_, spread): (_, Option<Spread>)| {
            cell(spread.map(|spread| spread.mean)) + &cell(spread.and_then(|spread| spread.deviation))
        };
        let figures: String = spreads(runs, &sizes).into_iter().map(both).collect();
        let [cleared, deadlocked] = outcomes(runs);
        format!("{},{},{cleared},{deadlocked}{figures}\n", runs[0].model, runs.len())
    };
    format!("model,runs,cleared,deadlocked{keys}\n{}", comparison.by_model().map(row).collect::<String>())
}

/// A row for each run.
pub(super) fn runs_csv(comparison: &Comparison) -> String {
    let sizes = group_sizes(comparison);
    let keys: String = spreads(&[], &sizes).iter().map(|(key, _)| format!(",{key}")).collect();
    let row = |run: &ComparedRun| {
        let figures = spreads(std::slice::from_ref(run), &sizes).into_iter();
        let figures: String = figures.map(|(_, spread)| cell(spread.map(|spread| spread.mean))).collect();
        format!("{},{},{}{}{figures}\n", run.model, run.seed, run.spawned, cell(run.metrics.deadlock))
    };
    format!("model,seed,spawned,deadlock{keys}\n{}", comparison.runs.iter().map(row).collect::<String>())
}

pub(super) fn json(comparison: &Comparison) -> Value {
    let sizes = group_sizes(comparison);
    let model = |runs: &[ComparedRun]| {
        let both =
            |spread: Spread| json!({ "mean": rounded(spread.mean), "sd": spread.deviation.map(rounded) });
        let figures: Map<_, _> =
            spreads(runs, &sizes).into_iter().map(|(key, spread)| (key, spread.map(both).into())).collect();
        let [cleared, deadlocked] = outcomes(runs);
        json!({
            "model": runs[0].model, "runs": runs.len(), "cleared": cleared, "deadlocked": deadlocked,
            "figures": figures,
        })
    };
    let models: Vec<_> = comparison.by_model().map(model).collect();
    json!({ "version": env!("CARGO_PKG_VERSION"), "models": models, "runs": comparison.runs })
}
