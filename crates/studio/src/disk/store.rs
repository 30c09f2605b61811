//! A private folder for each scene that the studio is started with, away from the user's own files.

use std::fs::{self, DirBuilder, File, TryLockError};
use std::path::{Path, PathBuf};
use std::{env, io};

use crowdsmith_formats::write_atomically;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::{Draft, Notes, SceneFile, fingerprint};
use crate::session::Opening;
use crate::timeline::Plan;

const LOCK: &str = "lock";
const LINK: &str = "link.json";
const WORK: &str = "work.json";
const PROGRESS: &str = "progress.json";
/// Studios that are started with the same scene at once.
const MOST_AT_ONCE: usize = 100;

/// Where programs keep their state on this system.
pub fn usual_state_folder() -> Option<PathBuf> {
    let named = |variable| env::var_os(variable).map(PathBuf::from).filter(|path| path.is_absolute());
    let base = named("XDG_STATE_HOME").or_else(|| named("LOCALAPPDATA"));
    Some(base.or_else(|| Some(env::home_dir()?.join(".local/state")))?.join("crowdsmith/studio"))
}

/// How an open page reaches the server. It outlives a crash, so that the page can reconnect.
#[derive(Serialize, Deserialize)]
pub struct Link {
    pub port: u16,
    pub token: String,
}

#[derive(PartialEq, Serialize, Deserialize)]
struct UnsavedWork {
    name: String,
    file: Option<SceneFile>,
    plan: Plan,
}

/// Apart from the work, since it changes all the time and a scene may be large.
#[derive(Default, Serialize, Deserialize)]
struct Progress {
    step: u64,
    is_playing: bool,
}

/// This studio's folder.
struct Slot {
    root: PathBuf,
    path: PathBuf,
    /// The system lets go of it however the process ends.
    _lock: File,
}

pub struct Store {
    /// Or else why there is none.
    slot: Result<Slot, String>,
    written: Option<UnsavedWork>,
    /// Why earlier work could not be recovered.
    pub(super) complaint: Option<String>,
}

impl Store {
    /// Takes the first folder for this subject that no other studio is using.
    pub fn claim(root: Option<PathBuf>, subject: &Path) -> Self {
        let slot = match root {
            Some(root) => Slot::claim(&root, subject).map_err(|cause| format!("{}: {cause}", root.display())),
            None => Err("there is no home folder".into()),
        };
        Self { slot, written: None, complaint: None }
    }

    pub fn link(&self) -> Option<Link> {
        read_json(&self.slot.as_ref().ok()?.path.join(LINK)).ok()
    }

    pub fn keep_link(&self, link: &Link) {
        // Without it a page needs the new link after a crash, and no more. The autosave reports a bad disk.
        self.slot.iter().for_each(|slot| _ = write_json(&slot.path.join(LINK), link));
    }

    /// The work that was unsaved when the studio last ended, on its way to the time that it had reached.
    pub fn recover(&mut self) -> Option<Opening> {
        let folder = &self.slot.as_ref().ok()?.path;
        let path = Some(folder.join(WORK)).filter(|path| path.exists())?;
        let open = |work: UnsavedWork| {
            let opening = Opening::new(&work.name, work.plan)
                .map_err(|refused| io::Error::other(refused.to_string()))?;
            Ok(Opening { file: work.file, saved: None, is_recovered: true, ..opening })
        };
        match read_json(&path).and_then(open) {
            Ok(mut opening) => {
                let Progress { step, is_playing } = read_json(&folder.join(PROGRESS)).unwrap_or_default();
                opening.timeline.seek(step);
                Some(Opening { is_playing, ..opening })
            }
            Err(cause) => {
                let kept = folder.join(format!("unreadable-{}.json", std::process::id()));
                let kept = fs::rename(&path, &kept).map_or(path, |()| kept);
                self.complaint = Some(format!(
                    "Earlier work could not be recovered ({cause}). It is in {}",
                    kept.display()
                ));
                None
            }
        }
    }

    /// The folder of all studios, and this one's.
    pub(super) fn folders(&self) -> Option<(PathBuf, PathBuf)> {
        self.slot.as_ref().ok().map(|slot| (slot.root.clone(), slot.path.clone()))
    }

    pub(super) fn keep(&mut self, draft: Draft) -> io::Result<()> {
        let Slot { root, path, .. } = self.slot.as_ref().map_err(|cause| io::Error::other(cause.clone()))?;
        match draft.plan.map(|plan| UnsavedWork { name: draft.name, file: draft.file, plan }) {
            Some(work) => {
                write_json(
                    &path.join(PROGRESS),
                    &Progress { step: draft.step, is_playing: draft.is_playing },
                )?;
                if self.written.as_ref() != Some(&work) {
                    write_json(&path.join(WORK), &work)?;
                    self.written = Some(work);
                }
            }
            None => {
                self.written = None;
                [WORK, PROGRESS].into_iter().try_for_each(|name| remove(&path.join(name)))?;
            }
        }
        draft.notes.write(&draft.path.map_or_else(|| path.clone(), |file| notes_folder(root, &file)))
    }

    /// Leaves nothing behind unless there is unsaved work, and tells whether there is.
    pub(super) fn release(self) -> bool {
        if let (Ok(slot), None) = (self.slot, &self.written) {
            Notes::default().write(&slot.path).ok();
            [LINK, LOCK].into_iter().for_each(|name| _ = remove(&slot.path.join(name)));
            fs::remove_dir(&slot.path).ok();
        }
        self.written.is_some()
    }
}

impl Slot {
    fn claim(root: &Path, subject: &Path) -> io::Result<Self> {
        for number in 0..MOST_AT_ONCE {
            let path = root.join(format!("{}-{number}", key(subject)));
            make_private_folder(&path)?;
            let lock = File::create(path.join(LOCK))?;
            // A file system that has no locks is no reason to go without autosaves.
            if !matches!(lock.try_lock(), Err(TryLockError::WouldBlock)) {
                return Ok(Self { root: root.into(), path, _lock: lock });
            }
        }
        Err(io::Error::other("too many studios have this scene open"))
    }
}

fn key(path: &Path) -> String {
    format!("{:016x}", fingerprint(path.as_os_str().as_encoded_bytes()))
}

/// The notes of a scene file are found again however it is opened.
pub(super) fn notes_folder(root: &Path, file: &Path) -> PathBuf {
    root.join(format!("{}-notes", key(file)))
}

pub(super) fn make_private_folder(path: &Path) -> io::Result<()> {
    let mut builder = DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(path)
}

pub(super) fn read_json<T: DeserializeOwned>(path: &Path) -> io::Result<T> {
    Ok(serde_json::from_slice(&fs::read(path)?)?)
}

pub(super) fn write_json(path: &Path, value: &impl Serialize) -> io::Result<()> {
    write(path, &serde_json::to_vec(value)?)
}

pub(super) fn write(path: &Path, bytes: &[u8]) -> io::Result<()> {
    write_atomically(path, |file| file.write_all(bytes)).map_err(io::Error::other)
}

pub(super) fn remove(path: &Path) -> io::Result<()> {
    fs::remove_file(path)
        .or_else(|error| if error.kind() == io::ErrorKind::NotFound { Ok(()) } else { Err(error) })
}
