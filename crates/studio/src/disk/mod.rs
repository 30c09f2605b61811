//! The user's folder, and the studio's own place for autosaves.

mod autosave;
mod folder;
mod notes;
mod store;

pub use autosave::{Autosave, Draft};
pub use folder::{Folder, MOST_SCENE_BYTES, SceneFile};
pub use notes::{MOST_PICTURE_BYTES, Notes, Picture};
pub use store::{Link, Store, usual_state_folder};

/// FNV-1a, which unlike the standard library's hash stays the same from release to release.
fn fingerprint(bytes: &[u8]) -> u64 {
    bytes
        .iter()
        .fold(0xcbf2_9ce4_8422_2325, |hash, &byte| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3))
}
