//! Saving a simulation to a file, and resuming it.

use std::fs::{self, File};
use std::path::Path;

use crowdsmith_engine::{Simulation as Engine, SnapshotError};
use crowdsmith_formats::write_atomically;

use crate::plugins::Plugins;
use crate::{Error, ErrorKind, Replayed, Simulation};

impl Simulation {
    /// Saves the present state, from which [`load_snapshot`](Self::load_snapshot) carries on bit for bit.
    ///
    /// ```
    /// use crowdsmith::{Crowd, Exit, Floor, Scene, Shape, Simulation};
    ///
    /// let scene = Scene::new()
    ///     .with_floor(Floor::new("ground").with_walkable(Shape::rectangle([0.0, 0.0], [20.0, 10.0])))
    ///     .with_exit(Exit::new("door", Shape::rectangle([19.5, 4.0], [20.0, 6.0])))
    ///     .with_crowd(Crowd::new("guests", Shape::rectangle([0.0, 0.0], [8.0, 10.0]), 100));
    /// # let folder = tempfile::tempdir().unwrap();
    /// # let path = folder.path().join("hall.snapshot");
    /// let mut simulation = Simulation::new(scene)?;
    /// simulation.advance(5.0);
    /// simulation.save_snapshot(&path)?;
    ///
    /// let mut resumed = Simulation::load_snapshot(&path)?;
    /// simulation.advance(10.0);
    /// resumed.advance(10.0);
    /// assert_eq!((resumed.time(), resumed.state_hash()), (15.0, simulation.state_hash()));
    /// # Ok::<(), crowdsmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the file cannot be written. An earlier file of that name then stays as it was.
    pub fn save_snapshot(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        Ok(write_atomically(path, |file| self.engine.write_snapshot(file))?)
    }

    /// Resumes from a file that [`save_snapshot`](Self::save_snapshot) wrote, in this release or an earlier one.
    ///
    /// If that release kept its state differently, the run is [replayed](Self::replayed) from time 0.
    ///
    /// # Errors
    /// If the file is missing, cut short, damaged or no snapshot.
    pub fn load_snapshot(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::load_snapshot_with(path, &Plugins::new())
    }

    /// The same for a run that had [plug-ins](crate::plugins). A snapshot holds their names, and nothing else of them.
    ///
    /// # Errors
    /// Also if `plugins` lacks one that the scene names.
    pub fn load_snapshot_with(path: impl AsRef<Path>, plugins: &Plugins) -> Result<Self, Error> {
        let path = path.as_ref();
        let (engine, replayed) = File::open(path)
            .map_err(SnapshotError::from)
            .and_then(|mut file| Engine::read_snapshot_with(&mut file, plugins))
            .map_err(|cause| {
                Error::new(ErrorKind::Input, format!("cannot read {}: {cause}", path.display()))
            })?;
        Ok(Self { engine, source: fs::canonicalize(path).ok(), replayed })
    }

    /// Present if this came from a snapshot that had to be replayed. It prints as a sentence for the user.
    pub fn replayed(&self) -> Option<Replayed> {
        self.replayed
    }

    /// Makes the run end this many seconds after time 0 at the latest, as if that were its scene's duration.
    ///
    /// # Errors
    /// If the scene would not be valid with that duration.
    pub fn set_duration(&mut self, seconds: f64) -> Result<(), Error> {
        self.engine.set_duration(seconds).map_err(Error::of_faults)
    }
}
