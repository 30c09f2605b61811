use std::ops::ControlFlow;
use std::path::PathBuf;
use std::time::Instant;

use crowdsmith::{Ended, RunOptions, Simulation, TrajectoryFormat};

use crate::failure::Failure;
use crate::input::Input;
use crate::interrupt::Interrupt;
use crate::progress::Progress;
use crate::snapshots::{self, Snapshots};
use crate::{print, report, summary, values};

const EXAMPLES: &str = "\
Examples:
  crowdsmith run example:hall
  crowdsmith run office.json --seed 7 --trajectories parquet --out runs/7
  crowdsmith run town.osm.pbf --agents 20000 --fps 1
  crowdsmith run example:hall --snapshot-at 20
  crowdsmith run out/at-20.0s.snapshot --out rest

Ctrl-C ends the run with all its files written, and a snapshot to resume from. A second one kills it.";

/// More warnings than this would bury the summary; `check` has them all.
const MOST_WARNINGS: usize = 5;

/// Looking for doubts costs as much as several steps, which shows in a short run of a larger crowd. The summary
/// still says who is trapped.
const MOST_DOUBTED_PEOPLE: u64 = 50_000;

/// Simulate a scene, a map or a plan, or resume a snapshot, and write the results to a folder
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// The folder for the results. An earlier run in it is replaced
    #[arg(short, long, value_name = "DIR", default_value = "out")]
    out: PathBuf,
    /// Use this seed in place of the scene's
    #[arg(long, value_name = "N", value_parser = values::seed)]
    seed: Option<u64>,
    /// The number of threads, which does not change the results [default: one for each core]
    #[arg(long, value_name = "N", value_parser = values::threads)]
    threads: Option<usize>,
    /// End after this many simulated seconds at the latest, in place of the scene's duration
    #[arg(long, value_name = "S", value_parser = values::seconds)]
    duration: Option<f64>,
    /// Frames a second in the trajectories. Frames between the 0.1 s steps are interpolated
    #[arg(long, value_name = "F", default_value = "10", value_parser = values::fps)]
    fps: f64,
    /// The format of the trajectories
    #[arg(long, value_name = "FORMAT", default_value = "sqlite", ignore_case = true)]
    trajectories: Trajectories,
    /// Save a snapshot in the output folder at this simulated second. May be given several times
    #[arg(long, value_name = "S", value_parser = values::seconds)]
    snapshot_at: Vec<f64>,
    /// Print nothing but errors
    #[arg(short, long)]
    quiet: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Trajectories {
    Sqlite,
    Csv,
    Parquet,
    None,
}

impl Trajectories {
    fn format(self) -> Option<TrajectoryFormat> {
        match self {
            Self::Sqlite => Some(TrajectoryFormat::Sqlite),
            Self::Csv => Some(TrajectoryFormat::Csv),
            Self::Parquet => Some(TrajectoryFormat::Parquet),
            Self::None => None,
        }
    }
}

pub fn run(arguments: Arguments) -> Result<(), Failure> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(arguments.threads.unwrap_or(0)).build();
    // Stepping from inside the pool saves handing each parallel pass over to it.
    pool.map_err(|cause| Failure::Other(format!("cannot start the threads: {cause}")))?
        .install(|| simulate(&arguments))
}

fn simulate(arguments: &Arguments) -> Result<(), Failure> {
    let began = Instant::now();
    let mut progress = Progress::new(!arguments.quiet);
    let mut simulation = start(arguments, &progress)?;

    let interrupt = Interrupt::listen()?;
    let options =
        RunOptions::default().with_fps(arguments.fps).with_trajectories(arguments.trajectories.format());
    let mut snapshots = Snapshots::new(&arguments.out, &arguments.snapshot_at, arguments.input.snapshot());
    let summary = simulation.run_watched(&arguments.out, &options, |simulation| {
        progress.show(simulation);
        if interrupt.has_come() { ControlFlow::Break(()) } else { snapshots.take_if_due(simulation) }
    })?;
    drop(progress);
    snapshots.finish(&simulation, summary.ended)?;

    if !arguments.quiet {
        report::refusals(&simulation, &arguments.input.name().to_string());
        let mut lines = summary::lines(&summary, began.elapsed().as_secs_f64());
        lines.push(summary::files(&arguments.out, options.trajectories));
        lines.extend(snapshots.line());
        print::lines(lines)?;
        snapshots.warn_of_the_missed();
    }
    match summary.ended {
        Ended::Interrupted => Err(Failure::Other(format!(
            "interrupted at {} s; the results so far are written, and running {} resumes it",
            summary.simulated_seconds,
            snapshots.path(&simulation).display()
        ))),
        _ => Ok(()),
    }
}

/// The document, and with it the file's text, is gone by the first step.
fn start(arguments: &Arguments, progress: &Progress) -> Result<Simulation, Failure> {
    if let Some(file) = arguments.input.snapshot() {
        if arguments.seed.is_some() || arguments.input.is_adjusted() {
            let message =
                "--seed, --agents and --bbox change how a run starts, so they cannot be used with a snapshot";
            return Err(Failure::Usage(message.into()));
        }
        return snapshots::resume(file, arguments.duration, progress, arguments.quiet);
    }
    let document = arguments.input.open(|scene| {
        scene.seed = arguments.seed.unwrap_or(scene.seed);
        scene.duration = arguments.duration.or(scene.duration);
    })?;
    let simulation = document.start()?;
    if !arguments.quiet {
        let mut warnings = document.warnings().to_vec();
        if simulation.spawned() <= MOST_DOUBTED_PEOPLE && !arguments.input.scatters_people() {
            warnings.extend(document.doubts(&simulation));
        }
        progress.suspend(|| {
            report::first(&warnings, MOST_WARNINGS);
            if document.scene().crowds.is_empty() && document.scene().entrances.is_empty() {
                report::warning("there are no people to simulate", "add some with --agents N");
            }
        });
    }
    Ok(simulation)
}
