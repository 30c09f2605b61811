//! The HTTP server, on a thread of its own.

mod guard;
mod page;
mod socket;
mod transfers;

use std::io;
use std::net::{IpAddr, SocketAddr, TcpListener};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::thread::{self, JoinHandle};

use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use axum::routing::{get, post};
use axum::serve::ListenerExt;
use axum::{Router, middleware};
use tokio::sync::{Semaphore, oneshot};

use crate::StartError;
use crate::disk::Link;
use crate::protocol::{Cause, Refused};
use crate::session::Handle;

const MOST_PAGES: usize = 32;

struct Shared {
    host: IpAddr,
    token: String,
    session: Handle,
    page: Option<PathBuf>,
    pages: Arc<Semaphore>,
    joined: AtomicU64,
    /// One at a time, since each may take hundreds of megabytes.
    uploads: Semaphore,
}

/// Takes up an earlier link if it can, so that a page which is still open finds the server again.
pub fn listen(
    host: IpAddr,
    port: Option<u16>,
    earlier: Option<Link>,
) -> Result<(TcpListener, Link), StartError> {
    // The old token goes only with the old port: whoever has that port now is being sent the token.
    if let Some(link) = earlier.filter(|link| port.is_none_or(|port| port == link.port))
        && let Ok(listener) = TcpListener::bind((host, link.port))
    {
        return Ok((listener, link));
    }
    let address = SocketAddr::new(host, port.unwrap_or(0));
    let listener = TcpListener::bind(address)
        .map_err(|cause| StartError::Address(format!("cannot listen on {address}: {cause}")))?;
    let mut secret = [0; 16];
    getrandom::fill(&mut secret)
        .map_err(|cause| StartError::System(format!("no token can be drawn: {cause}")))?;
    let link =
        Link { port: listener.local_addr()?.port(), token: format!("{:032x}", u128::from_le_bytes(secret)) };
    Ok((listener, link))
}

pub struct Server {
    stop: oneshot::Sender<()>,
    thread: JoinHandle<()>,
}

impl Server {
    pub fn start(
        listener: TcpListener,
        token: String,
        session: Handle,
        page: Option<PathBuf>,
    ) -> io::Result<Self> {
        let (host, pages) = (listener.local_addr()?.ip(), Arc::new(Semaphore::new(MOST_PAGES)));
        let router = router(Shared {
            host,
            token,
            session,
            page,
            pages,
            joined: 0.into(),
            uploads: Semaphore::new(1),
        });
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
        listener.set_nonblocking(true)?;
        let listener = runtime.block_on(async { tokio::net::TcpListener::from_std(listener) })?;
        // An answer should not wait for the frame before it to be acknowledged.
        let listener = listener.tap_io(|stream| _ = stream.set_nodelay(true));
        let (stop, stopped) = oneshot::channel();
        let thread = thread::Builder::new().name("server".into()).spawn(move || {
            runtime.spawn(axum::serve(listener, router).into_future());
            runtime.block_on(stopped).ok();
            runtime.shutdown_background();
        })?;
        Ok(Self { stop, thread })
    }

    pub fn stop(self) {
        drop(self.stop);
        self.thread.join().ok();
    }
}

fn router(shared: Shared) -> Router {
    let shared = Arc::new(shared);
    Router::new()
        .route("/{token}/socket", get(socket::open))
        .route("/{token}/upload", post(transfers::upload))
        .route("/{token}/download", get(transfers::download))
        .route("/{token}/export", get(transfers::export))
        .route("/{token}/background", get(transfers::background).put(transfers::set_background))
        .fallback(get(page::serve))
        .layer(middleware::from_fn_with_state(Arc::clone(&shared), guard::guard))
        .with_state(shared)
}

impl IntoResponse for Refused {
    fn into_response(self) -> Response {
        let status = match self.cause {
            Cause::Invalid | Cause::NoFile => StatusCode::BAD_REQUEST,
            Cause::Unsaved | Cause::Conflict => StatusCode::CONFLICT,
            Cause::Forbidden => StatusCode::FORBIDDEN,
            Cause::Failed => StatusCode::INTERNAL_SERVER_ERROR,
        };
        let body = serde_json::to_string(&self).unwrap_or_default();
        (status, [(header::CONTENT_TYPE, "application/json")], body).into_response()
    }
}
