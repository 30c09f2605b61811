//! Internal to Crowdsmith: the studio's server, which runs one scene for any number of pages.
//!
//! The session lives on the engine's thread and waits for nobody. The network's thread hands it commands through a
//! channel and takes its messages from an outbox for each page. A third thread writes the autosave, and
//! two more answer questions about the ground.

mod density;
mod disk;
mod games;
mod overlays;
mod protocol;
mod refusal;
mod requests;
mod server;
mod session;
mod survey;
mod timeline;
mod viewer;

use std::net::{IpAddr, Ipv4Addr, SocketAddr};
use std::path::PathBuf;
use std::thread::{self, JoinHandle};

use crowdsmith_scene::Scene;

use crate::disk::{Folder, Store};
pub use crate::protocol::Example;
use crate::server::Server;
use crate::session::{Handle, Opening, Session};

/// How a studio starts.
#[derive(Debug)]
pub struct Options {
    /// What the scene is called if it has no file.
    pub name: String,
    /// The scene that is shown first.
    pub scene: Scene,
    /// The scene file or plan that it was read from. Without one, scenes are saved in the working folder.
    pub file: Option<PathBuf>,
    /// Whether the scene differs from what was read.
    pub is_altered: bool,
    /// The scenes that a page may open by name.
    pub gallery: Vec<Example>,
    /// The address to listen on.
    pub host: IpAddr,
    /// The port to listen on. The default is the one of a session that is recovered, or else any.
    pub port: Option<u16>,
    /// A folder to serve the page from, in place of the one that is built in.
    pub page: Option<PathBuf>,
    /// Where autosaves go.
    pub state: Option<PathBuf>,
}

impl Options {
    /// A scene without a file, on loopback, with autosaves among the user's other programs' state.
    pub fn new(name: impl Into<String>, scene: Scene) -> Self {
        Self {
            name: name.into(),
            scene,
            file: None,
            is_altered: false,
            gallery: Vec::new(),
            host: Ipv4Addr::LOCALHOST.into(),
            port: None,
            page: None,
            state: disk::usual_state_folder(),
        }
    }
}

/// Why a studio did not start.
#[derive(Debug)]
pub enum StartError {
    /// The scene cannot be run.
    Scene(String),
    /// The address or the port cannot be listened on.
    Address(String),
    /// Anything else.
    System(String),
}

impl From<std::io::Error> for StartError {
    fn from(cause: std::io::Error) -> Self {
        Self::System(format!("the studio cannot start: {cause}"))
    }
}

/// A studio at work.
pub struct Studio {
    url: String,
    session: Handle,
    engine: JoinHandle<Result<bool, String>>,
    server: Server,
}

impl Studio {
    /// Starts the engine and the server. Unsaved work from an earlier start with the same scene takes its place.
    pub fn start(options: Options) -> Result<Self, StartError> {
        let (folder, file) = Folder::of(options.file.as_deref())?;
        let mut store =
            Store::claim(options.state, &folder.path().join(file.as_ref().unwrap_or(&options.name)));
        let (listener, link) = server::listen(options.host, options.port, store.link())?;
        store.keep_link(&link);

        let opening = match store.recover() {
            Some(recovered) => recovered,
            None => Opening::first(&options.name, options.scene, file, options.is_altered, &folder)
                .map_err(|refusal| StartError::Scene(refusal.to_string()))?,
        };
        let (session, commands) = Handle::new();
        let state = Session::new(opening, folder, store, options.gallery)?;
        // Stepping from inside the pool saves handing each parallel pass over to it.
        let pool = rayon::ThreadPoolBuilder::new().build().map_err(std::io::Error::other)?;
        let engine = thread::Builder::new()
            .name("engine".into())
            .spawn(move || pool.install(|| state.run(commands)))?;

        let host = if options.host.is_unspecified() { Ipv4Addr::LOCALHOST.into() } else { options.host };
        let url = format!("http://{}/{}/", SocketAddr::new(host, link.port), link.token);
        let server = Server::start(listener, link.token, session.clone(), options.page)?;
        Ok(Self { url, session, engine, server })
    }

    /// The page's address, with the token.
    pub fn url(&self) -> &str {
        &self.url
    }

    /// Whether the engine's thread is alive.
    pub fn is_running(&self) -> bool {
        !self.engine.is_finished()
    }

    /// Ends it, and tells whether unsaved work was kept for the next start.
    pub fn stop(self) -> Result<bool, String> {
        self.session.stop();
        let outcome = self.engine.join().unwrap_or_else(|_| Err("the studio's engine failed".into()));
        self.server.stop();
        outcome
    }
}
