//! Turns the first Ctrl-C or SIGTERM into a request to stop, and lets the second kill.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;
use std::{io, thread};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

use crate::failure::Failure;

/// `timeout` sends its signal twice, to the process and to its group. Two this close together count as one.
const ECHO: Duration = Duration::from_millis(100);

pub struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    pub fn listen() -> Result<Self, Failure> {
        register().map(Self).map_err(|cause| Failure::Other(format!("cannot listen for Ctrl-C: {cause}")))
    }

    pub fn has_come(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

fn register() -> io::Result<Arc<AtomicBool>> {
    let (has_come, next_kills) = (Arc::<AtomicBool>::default(), Arc::<AtomicBool>::default());
    for signal in [SIGINT, SIGTERM] {
        flag::register_conditional_default(signal, Arc::clone(&next_kills))?;
        flag::register(signal, Arc::clone(&has_come))?;
    }
    // A limit on the size of files then fails the write, as a full disk does, and does not kill.
    #[cfg(unix)]
    flag::register(signal_hook::consts::SIGXFSZ, Arc::default())?;

    // On a thread of its own, so that the second signal works however long a step or a write takes.
    let watched = Arc::clone(&has_come);
    thread::Builder::new().name("interrupt".into()).spawn(move || {
        while !watched.load(Ordering::Relaxed) {
            thread::sleep(ECHO);
        }
        thread::sleep(ECHO);
        next_kills.store(true, Ordering::SeqCst);
    })?;
    Ok(has_come)
}
