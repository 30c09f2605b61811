//! The one run that all pages share, and the work around it.

mod editing;
mod figures;
mod handle;
mod history;
mod opening;
mod pace;
mod publish;
mod turns;

use std::collections::{BTreeMap, VecDeque};
use std::io;
use std::time::Instant;

pub use self::editing::Direction;
use self::figures::Tally;
pub use self::handle::{Command, Handle};
use self::history::History;
pub use self::opening::Opening;
use self::pace::Pace;
pub use self::pace::Throttle;
use self::publish::Published;
use crate::disk::{Autosave, Folder, Notes, Picture, SceneFile, Store};
use crate::protocol::{Cause, ClientMessage, Example, Level, Notice, Refused};
use crate::refusal::Outcome;
use crate::survey::Surveyors;
use crate::timeline::{Plan, Timeline};
use crate::viewer::{Viewer, ViewerId};

/// Everything that is replaced when another scene is opened.
pub struct Work {
    pub timeline: Timeline,
    pub name: String,
    pub file: Option<SceneFile>,
    pub picture: Option<Picture>,
    saved: Option<Plan>,
    is_recovered: bool,
    history: History,
    tally: Tally,
}

impl Work {
    fn new(opening: Opening, notes: Notes) -> Self {
        let Opening { name, timeline, file, saved, is_recovered, .. } = opening;
        let mut tally = Tally::default();
        tally.set_gauges(notes.gauges);
        Self {
            timeline,
            name,
            file,
            picture: notes.picture,
            saved,
            is_recovered,
            history: History::default(),
            tally,
        }
    }

    /// A picture counts too, since it is kept only by the name of a file.
    pub fn is_unsaved(&self) -> bool {
        self.saved.as_ref() != Some(self.timeline.plan()) || (self.file.is_none() && self.picture.is_some())
    }

    pub fn note_saving(&mut self, file: SceneFile) {
        (self.file, self.saved, self.is_recovered) = (Some(file), Some(self.timeline.plan().clone()), false);
    }

    pub fn file_name(&self) -> String {
        self.file.as_ref().map_or_else(|| format!("{}.json", self.name), |file| file.name.clone())
    }
}

pub struct Session {
    pub work: Work,
    pub pace: Pace,
    pub folder: Folder,
    pub gallery: Vec<Example>,
    pub viewers: BTreeMap<ViewerId, Viewer>,
    autosave: Autosave,
    surveyors: Surveyors,
    /// How many scenes were opened before this one.
    openings: u32,
    /// Rises whenever the people may have changed.
    version: u64,
    /// Whether a request has been carried out since the pages were last told.
    has_changed: bool,
    /// Requests that wait for the end of a seek.
    waiting: VecDeque<(ViewerId, ClientMessage)>,
    /// The tickets of requests that were carried out, until the pages have been told what they changed.
    answers: Vec<(ViewerId, u32)>,
    /// Kept until there is a page to show them.
    notices: Vec<Notice>,
    seeking_since: Option<Instant>,
    ended_since: Option<Instant>,
    published: Published,
}

impl Session {
    pub fn new(
        mut opening: Opening,
        folder: Folder,
        store: Store,
        gallery: Vec<Example>,
    ) -> io::Result<Self> {
        let (autosave, mut pace) = (Autosave::start(store)?, Pace::new());
        pace.is_playing = opening.is_playing;
        let (notices, notes) = (std::mem::take(&mut opening.notices), autosave.notes_for(&opening, &folder));
        Ok(Self {
            work: Work::new(opening, notes),
            pace,
            folder,
            gallery,
            viewers: BTreeMap::new(),
            autosave,
            surveyors: Surveyors::start()?,
            openings: 0,
            version: 0,
            has_changed: true,
            waiting: VecDeque::new(),
            answers: Vec::new(),
            notices,
            seeking_since: None,
            ended_since: None,
            published: Published::new(),
        })
    }

    /// Refuses if opening another scene would lose work against the user's will.
    pub fn may_replace(&self, discard: bool) -> Outcome {
        match self.work.is_unsaved() && !discard {
            true => Err(Refused::new(Cause::Unsaved, "the scene has changes that are not saved")),
            false => Ok(()),
        }
    }

    pub fn open(&mut self, mut opening: Opening) {
        self.pace = Pace::new();
        self.pace.is_playing = opening.is_playing;
        self.notices.append(&mut opening.notices);
        let (notes, jumps) = (self.autosave.notes_for(&opening, &self.folder), self.work.timeline.jumps);
        self.work = Work::new(opening, notes);
        self.work.timeline.jumps = jumps.wrapping_add(1);
        self.viewers.values_mut().for_each(|viewer| viewer.pick(None));
        self.openings += 1;
        self.published = Published::new();
    }

    /// Takes a step, unless the run is over.
    pub fn advance(&mut self) {
        if self.work.timeline.ended().is_none() {
            if self.work.timeline.is_at_start() {
                self.work.tally.record(self.work.timeline.simulation());
            }
            self.work.timeline.advance();
            self.work.tally.record(self.work.timeline.simulation());
            self.version += 1;
        }
    }

    pub fn tell(&mut self, level: Level, message: String) {
        const MOST_KEPT: usize = 8;
        if self.notices.len() < MOST_KEPT {
            self.notices.push(Notice { level, message });
        }
    }
}
