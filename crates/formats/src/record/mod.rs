//! What a run leaves in its folder besides trajectories: the scene, a row for each person and a summary.

mod agents;
mod labels;
mod metrics;
mod summary;

use std::collections::{BTreeMap, BinaryHeap};
use std::fmt::Display;
use std::path::{Path, PathBuf};

use agents::AgentsFile;
use crowdsmith_geometry::Point;
use crowdsmith_scene::Scene;
use crowdsmith_team::Score;
pub use labels::{AgentLabels, read_agent_labels};
pub use metrics::{GroupMetrics, Metrics};
pub use summary::{Ended, ExitUse, RemainingPerson, Summary};

use crate::disk::{make_folder, remove_if_present};
use crate::trajectory::remove_trajectories;
use crate::{FileError, write_atomically};

/// The scene as run, in a run's folder.
pub const SCENE_FILE: &str = "scene.json";
/// The table with a row for each person, in a run's folder.
pub const AGENTS_FILE: &str = "agents.csv";
/// The summary, in a run's folder.
pub const SUMMARY_FILE: &str = "summary.json";

/// Who somebody is.
#[derive(Clone, Copy, Debug, Default)]
pub struct Visitor<'a> {
    /// Their id, as in the trajectories.
    pub id: u32,
    /// The crowd or entrance they came from.
    pub source: &'a str,
    /// Their profile's id.
    pub profile: &'a str,
    /// When they appeared, in seconds.
    pub start_time: f64,
    /// How far they have gone, in metres in plan.
    pub distance: f64,
    /// The number of their group, or `None` if they came alone.
    pub group: Option<u32>,
}

/// Where somebody is when the run ends, and why.
#[derive(Clone, Copy)]
pub struct Whereabouts<'a> {
    /// The floor's id.
    pub floor: &'a str,
    /// Their centre, in metres.
    pub position: Point,
    /// The exit they are bound for, or `None` if any will do.
    pub goal: Option<&'a str>,
    /// Why they have not left, as a short code such as `walled_in`.
    pub reason: &'a str,
    /// The same in words that follow "Person 7". It is only formatted for those whom the summary lists.
    pub explanation: &'a dyn Display,
    /// Whether they could not have left however long the run had lasted.
    pub trapped: bool,
}

/// What only the simulation knows of how a run went.
#[derive(Clone, Copy, Debug)]
pub struct Outcome {
    /// Why it stopped.
    pub ended: Ended,
    /// The time it reached, in seconds.
    pub simulated_seconds: f64,
    /// The ground of all floors, in square metres.
    pub walkable_area: f64,
    /// The digest of the final state.
    pub state_hash: u64,
    /// People who were still due at an entrance.
    pub not_entered: u64,
}

/// A place in the summary's list: whether somebody is free to leave, then their id.
type Rank = (bool, u32);

/// Writes `scene.json`, `agents.csv` and `summary.json`, in memory that does not grow with the head count.
///
/// Report each person once: with [`left`](Self::left) as they go, or [`remains`](Self::remains) at the end.
pub struct RunRecord {
    folder: PathBuf,
    agents: AgentsFile,
    summary: Summary,
    exits: BTreeMap<String, ExitUse>,
    /// The most pressing cases so far. The least pressing of them is on top.
    listed: BinaryHeap<(Rank, usize)>,
}

impl RunRecord {
    /// Clears an earlier run out of `folder`, which is made if need be, and saves the scene there.
    ///
    /// Call it before creating the [`TrajectoryWriter`](crate::TrajectoryWriter). It refuses to replace a
    /// `scene.json` that no run wrote.
    pub fn create(folder: impl AsRef<Path>, scene: &Scene) -> Result<Self, FileError> {
        let folder = folder.as_ref();
        make_folder(folder)?;
        let (scene_path, scene_text) = (folder.join(SCENE_FILE), scene.to_json());
        let holds_a_run = [AGENTS_FILE, SUMMARY_FILE].iter().any(|name| folder.join(name).exists());
        if !holds_a_run && std::fs::read(&scene_path).is_ok_and(|earlier| earlier != scene_text.as_bytes()) {
            let cause =
                "it is not from an earlier run, and would be lost; choose another folder for the output";
            return Err(FileError::refused(&scene_path, cause));
        }
        remove_trajectories(folder)?;
        let agents = AgentsFile::create(folder.join(AGENTS_FILE))?;
        remove_if_present(&folder.join(SUMMARY_FILE))?;
        write_atomically(&scene_path, |file| file.write_all(scene_text.as_bytes()))?;

        let summary =
            Summary { version: env!("CARGO_PKG_VERSION").into(), seed: scene.seed, ..Summary::default() };
        let exits = scene.exits.iter().map(|exit| (exit.id.clone(), ExitUse::default())).collect();
        Ok(Self { folder: folder.to_owned(), agents, summary, exits, listed: BinaryHeap::new() })
    }

    /// Counts those who left by `exit` before this record began, between two times in seconds. They get no rows.
    pub fn left_earlier(&mut self, exit: &str, count: u64, times: [f64; 2]) {
        self.summary.arrived += count;
        let [first_time, last_time] = times.map(rounded).map(Some);
        self.exits.insert(exit.into(), ExitUse { count, first_time, last_time });
    }

    /// Records that somebody left by `exit` at `end_time` seconds.
    pub fn left(&mut self, visitor: Visitor<'_>, end_time: f64, exit: &str) -> Result<(), FileError> {
        self.summary.arrived += 1;
        match self.exits.get_mut(exit) {
            Some(tally) => tally.add(end_time),
            None => self.exits.entry(exit.into()).or_default().add(end_time),
        }
        self.agents.left(visitor, end_time, exit)
    }

    /// Records that somebody is still inside at the end.
    pub fn remains(&mut self, visitor: Visitor<'_>, place: Whereabouts<'_>) -> Result<(), FileError> {
        self.summary.remaining += 1;
        match self.summary.remaining_by_reason.get_mut(place.reason) {
            Some(count) => *count += 1,
            None => self.summary.remaining_by_reason.extend([(place.reason.into(), 1)]),
        }
        let (people, rank) = (&mut self.summary.remaining_people, (!place.trapped, visitor.id));
        if people.len() < Summary::MOST_LISTED {
            self.listed.push((rank, people.len()));
            people.push(RemainingPerson::new(visitor, place));
        } else if let Some(mut least) = self.listed.peek_mut()
            && rank < least.0
        {
            people[least.1] = RemainingPerson::new(visitor, place);
            least.0 = rank;
        }
        self.agents.remains(visitor, place)
    }

    /// Notes the score of a game.
    pub fn played(&mut self, game: &str, score: Score) {
        self.summary.games.insert(game.to_owned(), score);
    }

    /// Sets the summary's metrics.
    pub fn measured(&mut self, metrics: Metrics) {
        self.summary.metrics = metrics.rounded();
    }

    /// Completes `agents.csv` and writes the summary, which it returns. Both are always tried.
    pub fn finish(mut self, outcome: Outcome) -> Result<Summary, FileError> {
        let agents = self.agents.flush();
        let mut summary = Summary {
            ended: outcome.ended,
            simulated_seconds: rounded(outcome.simulated_seconds),
            walkable_area: rounded(outcome.walkable_area),
            state_hash: format!("{:016x}", outcome.state_hash),
            not_entered: outcome.not_entered,
            spawned: self.summary.arrived + self.summary.remaining,
            exits: self.exits,
            ..self.summary
        };
        summary.remaining_people.sort_by_key(|person| (!person.trapped, person.id));
        let saved = write_atomically(self.folder.join(SUMMARY_FILE), |file| {
            serde_json::to_writer_pretty(&mut *file, &summary)?;
            file.write_all(b"\n")
        });
        agents.and(saved).map(|()| summary)
    }
}

/// To a millionth, so that 301 steps of 0.1 s print as 30.1.
fn rounded(value: f64) -> f64 {
    // Adding zero turns -0 into 0.
    (value * 1e6).round() / 1e6 + 0.0
}
