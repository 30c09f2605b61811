//! Usage: `crowdsmith-peers dodgy_2d|landmass JOB.json`. Prints what was simulated, and in what time, as JSON.

mod dodgy;
mod job;
mod navigation;

use std::error::Error;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::time::Instant;

use glam::Vec2;
use job::Job;

/// In seconds, as Crowdsmith's.
const STEP: f32 = 0.1;

trait Peer {
    /// Moves everyone, and takes out those who reach their exit.
    fn step(&mut self);
    /// The number and position of everyone inside.
    fn people(&self) -> impl ExactSizeIterator<Item = (usize, Vec2)>;
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().collect();
    let [_, name, path] = &arguments[..] else {
        return Err("usage: crowdsmith-peers dodgy_2d|landmass JOB.json".into());
    };
    let job: Job = serde_json::from_slice(&fs::read(path)?)?;
    rayon::ThreadPoolBuilder::new().num_threads(job.threads).use_current_thread().build_global()?;
    match name.as_str() {
        "dodgy_2d" => Ok(time(dodgy::Dodgy::new(&job), &job)?),
        "landmass" => Ok(time(navigation::Landmass::new(&job)?, &job)?),
        _ => Err(format!("there is no peer called {name}").into()),
    }
}

/// The first step plans the routes, so it is not timed.
fn time(mut peer: impl Peer, job: &Job) -> io::Result<()> {
    let mut track = job.track.as_ref().map(File::create).transpose()?.map(BufWriter::new);
    record(&mut track, 0, &peer)?;
    peer.step();
    record(&mut track, 1, &peer)?;

    let (mut steps, mut person_steps, mut seconds) = (1, 0, 0.0);
    while steps < (job.duration / STEP).round() as u32 && seconds < job.budget {
        person_steps += peer.people().len();
        let began = Instant::now();
        peer.step();
        seconds += began.elapsed().as_secs_f64();
        steps += 1;
        record(&mut track, steps, &peer)?;
    }
    let person_seconds = person_steps as f64 * f64::from(STEP);
    println!(
        "{}",
        serde_json::json!({ "person_seconds": person_seconds, "seconds": seconds, "steps": steps - 1 })
    );
    track.map_or(Ok(()), |mut track| track.flush())
}

fn record(track: &mut Option<impl Write>, frame: u32, peer: &impl Peer) -> io::Result<()> {
    let Some(track) = track else { return Ok(()) };
    if frame == 0 {
        writeln!(track, "frame,id,x,y")?;
    }
    peer.people().try_for_each(|(id, Vec2 { x, y })| writeln!(track, "{frame},{id},{x},{y}"))
}
