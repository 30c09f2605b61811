//! Internal to Crowdsmith: readers and writers.

mod disk;
mod error;
pub mod import;
mod record;
mod trajectory;

pub use disk::{make_folder, remove_if_present, write_atomically};
pub use error::FileError;
pub use record::{
    AGENTS_FILE, AgentLabels, Ended, ExitUse, GroupMetrics, Metrics, Outcome, RemainingPerson, RunRecord,
    SCENE_FILE, SUMMARY_FILE, Summary, Visitor, Whereabouts, read_agent_labels,
};
pub use trajectory::{FloorGround, Frame, Sample, TrajectoryFormat, TrajectoryReader, TrajectoryWriter};
