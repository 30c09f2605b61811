//! The RiMEA and IMO tests, and comparisons with published measurements.

mod bench;
mod cases;
mod check;
mod corridor;
mod layouts;
mod published;
mod report;
mod samples;
mod trial;

use std::ops::RangeInclusive;

use crowdsmith_engine::Model;
use crowdsmith_scene::Profile;
use rayon::prelude::*;
use serde::Serialize;

use bench::Bench;
pub use cases::{Group, Test};
pub use check::{Check, Demand, Verdict};
pub use samples::Samples;

/// How many seeds a verification may take.
pub const SEEDS: RangeInclusive<u32> = 1..=1000;

/// What to verify, and how often.
#[derive(Clone, Debug, PartialEq)]
pub struct VerifyOptions {
    /// Every scene is run with the seeds from 1 to this.
    pub seeds: u32,
    /// Ids of tests, or their beginnings such as "imo" or "rimea-12". None means all.
    pub only: Vec<String>,
    /// The constants of the walking model.
    pub model: Model,
    /// Profiles that override the built-in ones of the same ids in every scene.
    pub profiles: Vec<Profile>,
}

impl Default for VerifyOptions {
    fn default() -> Self {
        Self { seeds: 3, only: Vec::new(), model: Model::default(), profiles: Vec::new() }
    }
}

/// Why a verification cannot start.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum VerifyError {
    /// The number of seeds is outside [`SEEDS`].
    #[error("the number of seeds must be from {} to {}, not {}", SEEDS.start(), SEEDS.end(), .0)]
    Seeds(u32),
    /// No test has this id.
    #[error("there is no test {:?}; the tests are {}", .0, Vec::from_iter(Test::all().map(|test| test.id)).join(", "))]
    Unknown(String),
}

impl VerifyOptions {
    /// The tests that are asked for, in the order of the report.
    ///
    /// # Errors
    /// If the options name no test, or too many or too few seeds.
    pub fn tests(&self) -> Result<Vec<&'static Test>, VerifyError> {
        if !SEEDS.contains(&self.seeds) {
            return Err(VerifyError::Seeds(self.seeds));
        }
        if let Some(name) = self.only.iter().find(|name| !Test::all().any(|test| is_named(test.id, name))) {
            return Err(VerifyError::Unknown(name.clone()));
        }
        let is_wanted =
            |test: &&Test| self.only.is_empty() || self.only.iter().any(|name| is_named(test.id, name));
        Ok(Test::all().filter(is_wanted).collect())
    }
}

/// Whether `name` is the id or its beginning, however it is spaced or capitalised. Numbers must be whole.
fn is_named(id: &str, name: &str) -> bool {
    let plain = |text: &str| text.to_lowercase().replace([' ', '-', '_'], "");
    let (id, name) = (plain(id), plain(name));
    let is_digit = |letter: char| letter.is_ascii_digit();
    let splits_a_number = |rest: &str| name.ends_with(is_digit) && rest.starts_with(is_digit);
    !name.is_empty() && id.strip_prefix(&name).is_some_and(|rest| !splits_a_number(rest))
}

/// What came of one test.
#[derive(Clone, Debug, Serialize)]
pub struct Outcome {
    /// The test.
    #[serde(flatten)]
    pub test: &'static Test,
    /// It fails if any check does, and is only reported if none demands anything.
    pub verdict: Verdict,
    /// What was measured.
    pub checks: Vec<Check>,
    /// Why its scenes could not be run, if so.
    pub error: Option<String>,
    #[serde(skip)]
    figures: String,
}

/// What came of all the tests that were asked for.
#[derive(Clone, Debug, Serialize)]
pub struct Verification {
    /// The release that was tested.
    pub version: &'static str,
    /// How many seeds each scene was run with.
    pub seeds: u32,
    /// Whether the model or a profile differed from the release's own.
    pub is_altered: bool,
    /// Whether no test failed.
    pub passed: bool,
    /// In the order of the report.
    pub tests: Vec<Outcome>,
}

impl Verification {
    /// Everything but the figures. A value that could not be measured is `null`.
    pub fn to_json(&self) -> String {
        format!("{:#}\n", serde_json::json!(self))
    }

    /// How many tests came to this verdict.
    pub fn count(&self, verdict: Verdict) -> usize {
        self.tests.iter().filter(|outcome| outcome.verdict == verdict).count()
    }
}

/// Runs the tests on all threads, calling `progress` as each one ends. Equal options give equal results.
///
/// # Errors
/// Those of [`VerifyOptions::tests`]. A test that fails is a result, not an error.
pub fn verify(
    options: &VerifyOptions,
    progress: impl Fn(&Outcome) + Sync,
) -> Result<Verification, VerifyError> {
    let bench = Bench { options };
    let run = |test: &'static Test| {
        let (findings, error) = match (test.run)(&bench) {
            Ok(findings) => (findings, None),
            Err(fault) => (cases::Findings::default(), Some(fault.message)),
        };
        let verdicts = findings.checks.iter().map(|check| check.verdict);
        let verdict = verdicts.max().unwrap_or(Verdict::Fail);
        Outcome { test, verdict, checks: findings.checks, error, figures: findings.figures }
    };
    let tests: Vec<Outcome> =
        options.tests()?.into_par_iter().map(run).inspect(|outcome| progress(outcome)).collect();
    Ok(Verification {
        version: env!("CARGO_PKG_VERSION"),
        seeds: options.seeds,
        is_altered: options.model != Model::default() || !options.profiles.is_empty(),
        passed: tests.iter().all(|outcome| outcome.verdict != Verdict::Fail),
        tests,
    })
}
