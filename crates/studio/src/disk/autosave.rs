//! Writes drafts on a thread of its own, so that a slow disk never holds up the run.

use std::io;
use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, JoinHandle};

use super::store::notes_folder;
use super::{Folder, Notes, SceneFile, Store};
use crate::session::Opening;
use crate::timeline::Plan;

/// The work in hand.
pub struct Draft {
    pub name: String,
    pub file: Option<SceneFile>,
    /// The whole path of that file.
    pub path: Option<PathBuf>,
    /// `None` if nothing is unsaved.
    pub plan: Option<Plan>,
    pub step: u64,
    pub is_playing: bool,
    pub notes: Notes,
}

pub struct Autosave {
    /// The folder of all studios, and this one's.
    folders: Option<(PathBuf, PathBuf)>,
    drafts: Sender<Draft>,
    complaints: Receiver<String>,
    writer: JoinHandle<Result<bool, String>>,
}

impl Autosave {
    pub fn start(mut store: Store) -> io::Result<Self> {
        let ((drafts, inbox), (complain, complaints)) = (mpsc::channel(), mpsc::channel());
        store.complaint.take().into_iter().for_each(|complaint| _ = complain.send(complaint));
        let folders = store.folders();
        let writer =
            thread::Builder::new().name("autosave".into()).spawn(move || write(store, &inbox, &complain))?;
        Ok(Self { folders, drafts, complaints, writer })
    }

    pub fn keep(&self, draft: Draft) {
        self.drafts.send(draft).ok();
    }

    /// Something that the user should know about the autosave, once.
    pub fn complaint(&self) -> Option<String> {
        self.complaints.try_recv().ok()
    }

    /// The notes that go with a scene.
    pub fn notes_for(&self, opening: &Opening, folder: &Folder) -> Notes {
        match (&self.folders, &opening.file) {
            (Some((root, _)), Some(file)) => {
                Notes::read(&notes_folder(root, &folder.path().join(&file.name)))
            }
            (Some((_, own)), None) if opening.is_recovered => Notes::read(own),
            _ => Notes::default(),
        }
    }

    /// Waits for the last draft to be written, and tells whether it holds unsaved work.
    pub fn finish(self) -> Result<bool, String> {
        drop(self.drafts);
        self.writer.join().unwrap_or_else(|_| Err("the autosave failed".into()))
    }
}

fn write(mut store: Store, drafts: &Receiver<Draft>, complaints: &Sender<String>) -> Result<bool, String> {
    let (mut is_unsaved, mut failure) = (false, None);
    for draft in drafts {
        let draft = drafts.try_iter().last().unwrap_or(draft);
        is_unsaved = draft.plan.is_some();
        let had_failed = failure.is_some();
        failure = store.keep(draft).err();
        if let Some(cause) = failure.as_ref().filter(|_| !had_failed) {
            complaints.send(format!("Autosave does not work, so save often: {cause}")).ok();
        }
    }
    match failure.filter(|_| is_unsaved) {
        Some(cause) => Err(format!("unsaved work could not be kept: {cause}")),
        None => Ok(store.release()),
    }
}
