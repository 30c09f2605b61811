//! What waits to be sent to one page. Putting something in never waits for the network.

use std::collections::VecDeque;
use std::mem::discriminant;
use std::sync::{Mutex, MutexGuard, PoisonError};

use tokio::sync::Notify;

use crate::protocol::ServerMessage;

/// A page that leaves this many answers unread is dropped. It will connect again if it is alive.
const MOST_WAITING: usize = 1024;

pub enum Parcel {
    Message(Box<ServerMessage>),
    Frame(Vec<u8>),
}

impl Parcel {
    /// Whether it makes an earlier parcel pointless.
    fn replaces(&self, earlier: &Self) -> bool {
        use ServerMessage::{Done, Notice, Overlay, Refused, Saved};
        match (self, earlier) {
            (Self::Frame(_), Self::Frame(_)) => true,
            (Self::Message(new), Self::Message(old)) => match (&**new, &**old) {
                (Done(_) | Refused(_) | Saved(_) | Notice(_), _) => false,
                (Overlay(new), Overlay(old)) => new.overlay == old.overlay,
                (new, old) => discriminant(new) == discriminant(old),
            },
            _ => false,
        }
    }
}

#[derive(Default)]
struct Queue {
    parcels: VecDeque<Parcel>,
    is_closed: bool,
}

#[derive(Default)]
pub struct Outbox {
    queue: Mutex<Queue>,
    bell: Notify,
}

impl Outbox {
    pub fn send(&self, message: ServerMessage) {
        self.put(Parcel::Message(Box::new(message)));
    }

    pub fn put(&self, parcel: Parcel) {
        let mut queue = self.queue();
        // A state takes the place of the one that it replaces, so that it stays ahead of the answers that follow it.
        match queue.parcels.iter_mut().find(|earlier| parcel.replaces(earlier)) {
            Some(earlier) => *earlier = parcel,
            None => queue.parcels.push_back(parcel),
        }
        queue.is_closed |= queue.parcels.len() > MOST_WAITING;
        self.bell.notify_one();
    }

    /// `None` once it is closed.
    pub async fn take(&self) -> Option<Parcel> {
        while !self.is_closed() {
            let next = self.queue().parcels.pop_front();
            if next.is_some() {
                return next;
            }
            self.bell.notified().await;
        }
        None
    }

    pub fn close(&self) {
        self.queue().is_closed = true;
    }

    pub fn is_closed(&self) -> bool {
        self.queue().is_closed
    }

    fn queue(&self) -> MutexGuard<'_, Queue> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[test]
fn a_page_that_reads_nothing_costs_one_frame_and_is_dropped_in_the_end() {
    let outbox = Outbox::default();
    (0..=255).for_each(|number| outbox.put(Parcel::Frame(vec![number])));
    assert!(matches!(outbox.queue().parcels.make_contiguous(), [Parcel::Frame(last)] if last == &[255]));
    (0..MOST_WAITING as u32)
        .for_each(|ticket| outbox.send(ServerMessage::Done(crate::protocol::Done { ticket })));
    assert!(outbox.is_closed());
}
