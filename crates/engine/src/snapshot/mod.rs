//! Saving a simulation at any step, and resuming it bit for bit.
//!
//! The state is whatever derives `Serialize` from [`Simulation`] down. Meshes, walls and route maps are pure
//! functions of much smaller recipes, so they are left out and made again.

mod envelope;
pub(crate) mod ground;
pub(crate) mod json;
#[cfg(test)]
mod layout;
pub(crate) mod scene;
pub(crate) mod shared;

use std::fmt;
use std::io::{self, Read, Write};
use std::sync::Arc;

use crowdsmith_geometry::Edge;
use crowdsmith_navigation::{Costs, Key, Lane, Ranked};
use crowdsmith_scene::{Fault, Scene};
use serde::{Deserialize, Serialize};

use crate::journeys::Stories;
use crate::plugins::Plugins;
use crate::simulation::Simulation;
use crate::step::{Model, Stepper};
use envelope::Envelope;

/// The version of the state's layout: a fingerprint of the declarations of its types, which a test keeps true.
const LAYOUT: u64 = 0x80fdb384319dd45c;

/// Why a snapshot could not be opened.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SnapshotError {
    /// It does not start as a snapshot does.
    #[error("it is not a Crowdsmith snapshot")]
    Foreign,
    /// It has a format that this release does not know.
    #[error("it has snapshot format {0}, so it is from a later release of Crowdsmith or is damaged")]
    Format(u32),
    /// It is shorter than its header says.
    #[error("the snapshot is cut short: it ends after {0} bytes")]
    Truncated(u64),
    /// Its checksum is wrong, or something follows it.
    #[error("the snapshot is damaged: its content does not match its checksum")]
    Damaged,
    /// It has to be replayed, and its recording does not run.
    #[error(
        "the snapshot is from another release of Crowdsmith, and its scene does not run in this one: {0}"
    )]
    Unplayable(String),
    /// Its scene names a plug-in that was not supplied.
    #[error("{0}")]
    Plugin(String),
    /// Reading failed.
    #[error(transparent)]
    Read(#[from] io::Error),
}

/// Says that a snapshot's state came from another release, so that its run was replayed from time 0 instead.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Replayed {
    /// Whether the replay came to the state hash that was saved.
    pub is_same: bool,
}

impl fmt::Display for Replayed {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("the snapshot is from another release, so its run was replayed from the start; ")?;
        out.write_str(match self.is_same {
            true => "the state hash came out the same",
            false => "the state hash came out different, so people are not exactly where they were",
        })
    }
}

impl Simulation {
    /// Writes all that is needed to carry on from this step.
    pub fn write_snapshot(&self, out: &mut dyn Write) -> io::Result<()> {
        let state = shared::scope(|| postcard::to_extend(self, Vec::new())).map_err(io::Error::other)?;
        let recording = serde_json::to_vec(&self.recording())?;
        Envelope { layout: LAYOUT, step: self.step, state_hash: self.state_hash(), recording, state }
            .write(out)
    }

    /// Resumes from a snapshot, and says if that took a replay.
    pub fn read_snapshot(file: &mut dyn Read) -> Result<(Self, Option<Replayed>), SnapshotError> {
        Self::read_snapshot_with(file, &Plugins::new())
    }

    /// The same for a run that had plug-ins, which a snapshot only names.
    pub fn read_snapshot_with(
        file: &mut dyn Read,
        plugins: &Plugins,
    ) -> Result<(Self, Option<Replayed>), SnapshotError> {
        let envelope = Envelope::read(file)?;
        if let Some(mut simulation) = restore(&envelope) {
            plugins
                .check(&simulation.scene)
                .map_err(|faults| SnapshotError::Plugin(faults[0].message.clone()))?;
            simulation.plugins = plugins.clone();
            return Ok((simulation, None));
        }
        let simulation = replay(&envelope, plugins).map_err(|faults| {
            SnapshotError::Unplayable(faults.first().map(Fault::to_string).unwrap_or_default())
        })?;
        let is_same = simulation.state_hash() == envelope.state_hash;
        Ok((simulation, Some(Replayed { is_same })))
    }
}

/// `None` if the state is not as this release writes it.
fn restore(envelope: &Envelope) -> Option<Simulation> {
    let state = (envelope.layout == LAYOUT).then_some(&envelope.state)?;
    let (mut simulation, rest): (Simulation, _) = shared::scope(|| postcard::take_from_bytes(state)).ok()?;
    if !rest.is_empty() || (simulation.step, simulation.state_hash()) != (envelope.step, envelope.state_hash)
    {
        return None;
    }
    simulation.world.update_walls();
    simulation.routes.rebuild();
    simulation.knowledge.iter_mut().for_each(|knowledge| knowledge.rebuild(&simulation.world));
    simulation.stories = Stories::new(&simulation.scene, &mut simulation.world.names);
    simulation.filling.rebuild(&simulation.scene, &simulation.world);
    simulation.stepper = Stepper::new(&simulation.world.model);
    Some(simulation)
}

fn replay(envelope: &Envelope, plugins: &Plugins) -> Result<Simulation, Vec<Fault>> {
    let text = String::from_utf8_lossy(&envelope.recording);
    let mut simulation =
        Simulation::with_plugins(Scene::from_json(&text).map_err(|invalid| invalid.faults)?, plugins)?;
    (0..envelope.step).for_each(|_| simulation.step());
    Ok(simulation)
}

/// Stands in until the model has been read.
pub(crate) fn idle_stepper() -> Stepper {
    Stepper::new(&Model::default())
}

/// Many maps have the same weights and lanes.
#[derive(Serialize, Deserialize)]
#[serde(remote = "Costs")]
pub(crate) struct StoredCosts {
    radius: f64,
    closed: Vec<Key>,
    #[serde(with = "shared")]
    terrain: Arc<Ranked<f64>>,
    #[serde(with = "shared")]
    lanes: Arc<Ranked<Lane>>,
    /// They are charged only as a map is started.
    #[serde(skip)]
    tolls: Vec<(Edge, f64)>,
}
