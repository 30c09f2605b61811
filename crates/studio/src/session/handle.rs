//! How other threads reach the session.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, SyncSender, TrySendError};
use std::time::Duration;

use tokio::sync::oneshot;

use super::Session;
use crate::protocol::{ClientMessage, Refused};
use crate::refusal::Outcome;
use crate::viewer::{Outbox, ViewerId};

/// The commands that may wait for the engine. When it is busy for longer, sockets are read more slowly.
pub const BACKLOG: usize = 64;

pub enum Command {
    Join(ViewerId, Arc<Outbox>),
    Ask(ViewerId, ClientMessage),
    Call(Box<dyn FnOnce(&mut Session) + Send>),
    Stop,
}

#[derive(Clone)]
pub struct Handle(SyncSender<Command>);

impl Handle {
    pub fn new() -> (Self, Receiver<Command>) {
        let (sender, receiver) = mpsc::sync_channel(BACKLOG);
        (Self(sender), receiver)
    }

    /// The command is dropped if the session has ended.
    pub async fn send(&self, mut command: Command) {
        while let Err(TrySendError::Full(returned)) = self.0.try_send(command) {
            command = returned;
            tokio::time::sleep(Duration::from_millis(5)).await;
        }
    }

    /// Does something on the engine's thread, between two steps.
    pub async fn call<T: Send + 'static>(
        &self,
        work: impl FnOnce(&mut Session) -> Outcome<T> + Send + 'static,
    ) -> Outcome<T> {
        let (sender, answer) = oneshot::channel();
        self.send(Command::Call(Box::new(|session| _ = sender.send(work(session))))).await;
        answer.await.unwrap_or_else(|_| Err(Refused::failed("the engine did not answer")))
    }

    pub fn stop(&self) {
        self.0.send(Command::Stop).ok();
    }
}
