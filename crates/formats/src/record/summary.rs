use std::collections::BTreeMap;
use std::path::Path;

use crowdsmith_team::Score;
use serde::{Deserialize, Serialize};

use super::{Metrics, SUMMARY_FILE, Visitor, Whereabouts, rounded};
use crate::FileError;

/// How a run went: the content of `summary.json`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Summary {
    /// The version of Crowdsmith that ran it.
    pub version: String,
    /// The seed of its random numbers.
    pub seed: u64,
    /// Why it stopped.
    pub ended: Ended,
    /// The time it reached, in seconds.
    pub simulated_seconds: f64,
    /// People who were ever inside.
    pub spawned: u64,
    /// People who left by an exit.
    pub arrived: u64,
    /// People inside at the end.
    pub remaining: u64,
    /// People who were still due at an entrance.
    pub not_entered: u64,
    /// The ground of all floors, in square metres.
    pub walkable_area: f64,
    /// A digest of the final state, as 16 hexadecimal digits. Identical runs have the same.
    pub state_hash: String,
    /// Collisions, travel, energy, deadlock and the sociality of groups.
    pub metrics: Metrics,
    /// Every exit, by id.
    pub exits: BTreeMap<String, ExitUse>,
    /// The score of every game, by id.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub games: BTreeMap<String, Score>,
    /// How many of those inside are there for each reason.
    pub remaining_by_reason: BTreeMap<String, u64>,
    /// Up to [`MOST_LISTED`](Self::MOST_LISTED) of those inside, the trapped first. `agents.csv` has all.
    pub remaining_people: Vec<RemainingPerson>,
}

impl Summary {
    /// The most people that `remaining_people` lists.
    pub const MOST_LISTED: usize = 1000;

    /// Reads the summary in a run's folder.
    pub fn load(folder: impl AsRef<Path>) -> Result<Self, FileError> {
        let path = folder.as_ref().join(SUMMARY_FILE);
        let bytes = std::fs::read(&path).map_err(|cause| FileError::read(&path, cause))?;
        serde_json::from_slice(&bytes).map_err(|cause| FileError::read(&path, cause))
    }
}

/// Why a run stopped.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Ended {
    /// Nobody is inside and nobody is due.
    EveryoneLeft,
    /// The scene's duration was reached.
    TimeLimit,
    /// Those still inside have no way out.
    NobodyElseCanLeave,
    /// It was stopped early, by the user or by a failure.
    #[default]
    Interrupted,
}

/// Who used an exit, and when.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ExitUse {
    /// People who left by it.
    pub count: u64,
    /// When the first did, in seconds.
    pub first_time: Option<f64>,
    /// When the last did, in seconds.
    pub last_time: Option<f64>,
}

impl ExitUse {
    pub(super) fn add(&mut self, time: f64) {
        let time = rounded(time);
        self.count += 1;
        self.first_time = Some(self.first_time.map_or(time, |first| first.min(time)));
        self.last_time = Some(self.last_time.map_or(time, |last| last.max(time)));
    }
}

/// Somebody inside at the end.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RemainingPerson {
    /// Their id, as in `agents.csv` and the trajectories.
    pub id: u32,
    /// The crowd or entrance they came from.
    pub source: String,
    /// The floor they are on.
    pub floor: String,
    /// Their centre, in metres.
    pub position: [f64; 2],
    /// The exit they are bound for, or `None` if any will do.
    pub goal: Option<String>,
    /// Why they have not left, as a short code.
    pub reason: String,
    /// Whether they could not have left however long the run had lasted.
    pub trapped: bool,
    /// The reason as a sentence.
    pub explanation: String,
}

impl RemainingPerson {
    pub(super) fn new(visitor: Visitor, place: Whereabouts) -> Self {
        Self {
            id: visitor.id,
            source: visitor.source.into(),
            floor: place.floor.into(),
            position: place.position.to_array().map(rounded),
            goal: place.goal.map(String::from),
            reason: place.reason.into(),
            trapped: place.trapped,
            explanation: format!("Person {} {}.", visitor.id, place.explanation),
        }
    }
}
