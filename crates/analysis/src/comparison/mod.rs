//! The results of one scene under several models and seeds, as tables, pictures and a page.

mod columns;
mod data;
mod report;

use std::fmt;
use std::path::{Path, PathBuf};

use crowdsmith_formats::{Metrics, remove_if_present, write_atomically};
use serde::Serialize;

use crate::picture::side_by_side;
use crate::{PictureError, PictureOptions};

/// The files of a comparison, in its folder.
pub const COMPARISON_FILES: [&str; 6] = [TABLE, RUNS, JSON, PAGE, MOMENT, TRAILS];
const TABLE: &str = "comparison.csv";
const RUNS: &str = "runs.csv";
const JSON: &str = "comparison.json";
const PAGE: &str = "comparison.html";
const MOMENT: &str = "moment.png";
const TRAILS: &str = "trails.png";

/// One scene under several models and seeds. It prints as a table of means and standard deviations.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Comparison {
    /// The runs that came to an end, by model as they were listed, and then by seed.
    pub runs: Vec<ComparedRun>,
}

/// How one run of a comparison went.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ComparedRun {
    /// Such as `orca` or `orca+stream`.
    pub model: String,
    /// The seed of its random numbers.
    pub seed: u64,
    /// When the last person left, in seconds, or `None` if some did not.
    pub clearing_time: Option<f64>,
    /// People who were ever inside.
    pub spawned: u64,
    /// People who left by an exit.
    pub arrived: u64,
    /// A digest of the final state, as in a run's summary.
    pub state_hash: String,
    /// Collisions, travel, energy, deadlock and sociality.
    pub metrics: Metrics,
}

impl Comparison {
    /// The runs of each model. None of the lists is empty.
    fn by_model(&self) -> impl Iterator<Item = &[ComparedRun]> {
        self.runs.chunk_by(|one, other| one.model == other.model)
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let tables: Vec<_> = columns::tables(self).iter().map(columns::Table::to_text).collect();
        out.write_str(&tables.join("\n\n"))
    }
}

/// Writes [`COMPARISON_FILES`]. The pictures are of the runs in `pictured`, each a title and a folder.
pub fn save_comparison(
    comparison: &Comparison,
    title: &str,
    folder: &Path,
    (pictured, options): (&[(String, PathBuf)], &PictureOptions),
) -> Result<(), PictureError> {
    let save = |name: &str, bytes: &[u8]| write_atomically(folder.join(name), |file| file.write_all(bytes));
    // Those of an earlier comparison must not be taken for this one's.
    [PAGE, MOMENT, TRAILS].iter().try_for_each(|name| remove_if_present(&folder.join(name)))?;
    save(TABLE, data::means_csv(comparison).as_bytes())?;
    save(RUNS, data::runs_csv(comparison).as_bytes())?;
    save(JSON, format!("{:#}\n", data::json(comparison)).as_bytes())?;
    let mut pictures = Vec::new();
    if !pictured.is_empty() {
        for (name, caption, trails) in [(MOMENT, "One moment", false), (TRAILS, "Trails", true)] {
            let png = side_by_side(pictured, &PictureOptions { trails, ..options.clone() })?;
            save(name, &png)?;
            pictures.push((caption, png));
        }
    }
    Ok(save(PAGE, report::html(comparison, title, &pictures).as_bytes())?)
}
