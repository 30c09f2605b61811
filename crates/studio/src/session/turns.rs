//! The engine's loop: commands, a step if one is due, and news for the pages.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use super::handle::BACKLOG;
use super::{Command, Session};
use crate::protocol::{ClientMessage, Level, Refused, ServerMessage};
use crate::requests::Turn;
use crate::viewer::ViewerId;

/// How often an idle engine looks whether news that it held back is due.
const IDLE: Duration = Duration::from_millis(50);
/// How long the end of an example stays on show before it plays again.
const CURTAIN: Duration = Duration::from_secs(3);
/// A seek that takes longer is shown as it goes, and pausing stops it.
const LONG_SEEK: Duration = Duration::from_millis(400);

impl Session {
    /// Works until it is stopped, and tells whether unsaved work was kept.
    pub fn run(mut self, commands: Receiver<Command>) -> Result<bool, String> {
        loop {
            let first = match commands.recv_timeout(self.time_to_spare()) {
                Err(RecvTimeoutError::Disconnected) => Some(Command::Stop),
                received => received.ok(),
            };
            for command in first.into_iter().chain(commands.try_iter().take(BACKLOG)) {
                if !self.obey(command) {
                    self.save_draft();
                    return self.autosave.finish();
                }
            }
            self.guarded(Self::publish);
            self.guarded(Self::pass_time);
            self.take_up_waiting();
            self.guarded(Self::publish);
        }
    }

    pub fn is_in_long_seek(&self) -> bool {
        self.work.timeline.target().is_some()
            && self.seeking_since.is_some_and(|since| since.elapsed() > LONG_SEEK)
    }

    fn time_to_spare(&self) -> Duration {
        if self.work.timeline.target().is_some() {
            Duration::ZERO
        } else if self.pace.is_playing && self.ended_since.is_none() {
            self.pace.due().saturating_duration_since(Instant::now()).min(IDLE)
        } else {
            IDLE
        }
    }

    /// False if the command is to stop.
    fn obey(&mut self, command: Command) -> bool {
        match command {
            Command::Join(id, outbox) => self.welcome(id, outbox),
            Command::Ask(id, message) => self.ask(id, message),
            Command::Call(work) => {
                self.guarded(work);
                self.has_changed = true;
            }
            Command::Stop => return false,
        }
        true
    }

    fn ask(&mut self, id: ViewerId, message: ClientMessage) {
        let turn = message.request.turn();
        if !(self.must_wait(turn) || (turn >= Turn::InOrder && !self.waiting.is_empty())) {
            self.carry_out(id, message);
        } else if self.waiting.len() < BACKLOG {
            self.waiting.push_back((id, message));
        } else {
            self.refuse(id, message.ticket, Refused::failed("the engine is still seeking; pause to stop it"));
        }
    }

    fn must_wait(&self, turn: Turn) -> bool {
        turn == Turn::AtThePresent && self.work.timeline.target().is_some()
    }

    fn take_up_waiting(&mut self) {
        while self.waiting.front().is_some_and(|(_, message)| !self.must_wait(message.request.turn())) {
            self.waiting.pop_front().into_iter().for_each(|(id, message)| self.carry_out(id, message));
        }
    }

    fn carry_out(&mut self, id: ViewerId, ClientMessage { ticket, request }: ClientMessage) {
        self.has_changed |= request.turn() != Turn::Private;
        let outcome = self.guarded(|session| request.handle(session, id));
        match outcome.unwrap_or_else(|| Err(Refused::failed("the engine failed at this"))) {
            Ok(()) => self.answers.extend(ticket.map(|ticket| (id, ticket))),
            Err(refused) => self.refuse(id, ticket, refused),
        }
    }

    fn refuse(&self, id: ViewerId, ticket: Option<u32>, refused: Refused) {
        if let Some(viewer) = self.viewers.get(&id) {
            viewer.outbox.send(ServerMessage::Refused(Refused { ticket, ..refused }));
        }
    }

    fn pass_time(&mut self) {
        if self.work.timeline.target().is_some() {
            self.seeking_since.get_or_insert_with(Instant::now);
            self.advance();
            self.pace.rest();
            self.has_changed |= self.work.timeline.target().is_none();
            return;
        }
        self.seeking_since = None;
        if !self.pace.is_playing {
            self.ended_since = None;
            self.pace.rest();
        } else if self.work.timeline.ended().is_some() {
            self.pace.rest();
            self.linger();
        } else if Instant::now() >= self.pace.due() {
            self.ended_since = None;
            self.advance();
            self.pace.note_step();
        }
    }

    /// At the end of a run, plays it again if it is only on show. A user's own run stays, to be looked at.
    fn linger(&mut self) {
        self.has_changed |= self.ended_since.is_none();
        let (work, since) = (&mut self.work, self.ended_since.get_or_insert_with(Instant::now));
        let is_untouched = work.file.is_none()
            && !work.is_recovered
            && work.history.undo.is_empty()
            && work.history.redo.is_empty();
        if is_untouched && !work.timeline.is_at_start() && since.elapsed() > CURTAIN {
            work.timeline.seek(0);
            (self.ended_since, self.has_changed) = (None, true);
        }
    }

    /// Survives a fault in the engine. The plan changes only once the engine has done its part, so it is still sound.
    fn guarded<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> Option<T> {
        let result = catch_unwind(AssertUnwindSafe(|| work(self))).ok();
        if result.is_none() {
            let timeline = &mut self.work.timeline;
            timeline.fall_back();
            if catch_unwind(AssertUnwindSafe(|| timeline.play_cues())).is_err() {
                timeline.fall_back();
            }
            let time = timeline.simulation().time();
            // Any of these may be the cause, and would be tried again at once.
            self.viewers.values_mut().for_each(|viewer| viewer.simplify());
            (self.pace.is_playing, self.has_changed) = (false, true);
            self.tell(Level::Error, format!("The engine failed, so the run is paused at {time} s. Your scene is intact: please save it and send it with a bug report."));
        }
        result
    }
}

#[test]
fn a_panic_pauses_the_run_and_keeps_what_was_drawn() {
    use crowdsmith_scene::{Barrier, Crowd, Edit, Exit, Shape};

    use crate::disk::{Folder, Store};

    let (folder, _) = Folder::of(None).unwrap();
    let store = Store::claim(None, folder.path());
    let mut session = Session::new(super::Opening::blank().unwrap(), folder, store, Vec::new()).unwrap();
    let draw = |session: &mut Session, edit| session.work.edit(&edit, false, "Draw".into(), None).unwrap();
    draw(&mut session, Edit::add(Exit::new("east", Shape::rectangle([39.0, 0.0], [40.0, 25.0]))));
    draw(&mut session, Edit::add(Crowd::at("one", [[1.0, 1.0]])));
    (0..25).for_each(|_| session.advance());
    draw(&mut session, Edit::add(Barrier::new("fence", [[9.0, 0.0], [9.0, 9.0]])));
    session.advance();
    let (recording, hash) =
        (session.work.timeline.recording(), session.work.timeline.simulation().state_hash());

    session.pace.is_playing = true;
    assert_eq!(session.guarded::<()>(|_| panic!("a fault in the engine")), None);
    assert!(!session.pace.is_playing);
    assert_eq!(session.notices.last().map(|notice| notice.level), Some(Level::Error));
    assert_eq!(session.work.timeline.recording(), recording);
    assert_eq!(session.work.timeline.simulation().steps(), 20);
    (20..26).for_each(|_| session.advance());
    assert_eq!(session.work.timeline.simulation().state_hash(), hash);
}
