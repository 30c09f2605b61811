use serde::{Deserialize, Serialize};
/// Something that the server can draw over the plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "snake_case")]
pub enum Overlay {
    Ground,
    Mesh,
    Routes,
    Density,
}
