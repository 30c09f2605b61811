//! One page's WebSocket.

use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Duration;

use axum::extract::State;
use axum::extract::ws::{Message, WebSocket, WebSocketUpgrade};
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use serde::Deserialize;
use tokio::time::{Instant, sleep_until, timeout};

use super::Shared;
use crate::protocol::{Refused, ServerMessage};
use crate::session::{Command, Handle};
use crate::viewer::{Outbox, Parcel, ViewerId};

const MOST_MESSAGE_BYTES: usize = 16 << 20;
const MOST_MESSAGES_A_SECOND: u32 = 500;
/// A page that takes nothing for this long gives up its place.
const PATIENCE: Duration = Duration::from_secs(60);

pub async fn open(State(shared): State<Arc<Shared>>, upgrade: WebSocketUpgrade) -> Response {
    let Ok(place) = Arc::clone(&shared.pages).try_acquire_owned() else {
        return (StatusCode::SERVICE_UNAVAILABLE, "Too many pages are open.").into_response();
    };
    upgrade.max_message_size(MOST_MESSAGE_BYTES).max_frame_size(MOST_MESSAGE_BYTES).on_upgrade(
        |socket| async move {
            let (id, outbox) = (shared.joined.fetch_add(1, Ordering::Relaxed), Arc::<Outbox>::default());
            shared.session.send(Command::Join(id, Arc::clone(&outbox))).await;
            converse(socket, id, &outbox, &shared.session).await;
            outbox.close();
            drop(place);
        },
    )
}

/// Ends when either side does.
async fn converse(mut socket: WebSocket, id: ViewerId, outbox: &Outbox, session: &Handle) -> Option<()> {
    let mut allowance = Allowance { left: 0, renewal: Instant::now() };
    loop {
        tokio::select! {
            parcel = outbox.take() => {
                let message = match parcel? {
                    Parcel::Frame(bytes) => Message::Binary(bytes.into()),
                    Parcel::Message(message) => Message::text(serde_json::to_string(&message).ok()?),
                };
                timeout(PATIENCE, socket.send(message)).await.ok()?.ok()?;
            }
            message = socket.recv() => {
                allowance.spend().await;
                if let Message::Text(text) = message?.ok()? {
                    match serde_json::from_str(&text) {
                        Ok(message) => session.send(Command::Ask(id, message)).await,
                        Err(cause) => outbox.send(misunderstood(&text, &cause)),
                    }
                }
            }
        }
    }
}

fn misunderstood(text: &str, cause: &serde_json::Error) -> ServerMessage {
    #[derive(Deserialize)]
    struct Ticketed {
        ticket: u32,
    }
    let ticket = serde_json::from_str(text).ok().map(|Ticketed { ticket }| ticket);
    // Serde quotes what it did not understand, however long that is.
    let cause: String = cause.to_string().chars().take(500).collect();
    ServerMessage::Refused(Refused {
        ticket,
        ..Refused::invalid(format!("the request was not understood: {cause}"))
    })
}

/// The messages that a page may still send in this second.
struct Allowance {
    left: u32,
    renewal: Instant,
}

impl Allowance {
    async fn spend(&mut self) {
        if self.left == 0 {
            sleep_until(self.renewal).await;
            *self = Self { left: MOST_MESSAGES_A_SECOND, renewal: Instant::now() + Duration::from_secs(1) };
        }
        self.left -= 1;
    }
}
