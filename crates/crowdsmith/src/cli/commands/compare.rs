use std::ops::ControlFlow;
use std::path::PathBuf;

use crowdsmith::{Bounds, CompareOptions, PictureOptions};

use super::render::Colours;
use crate::failure::Failure;
use crate::input::Input;
use crate::interrupt::Interrupt;
use crate::progress::Progress;
use crate::words::counted;
use crate::{print, report, values};

const EXAMPLES: &str = "\
Examples:
  crowdsmith compare example:hall
  crowdsmith compare corridor.json --models orca,moussaid --stream --seeds 20
  crowdsmith compare office.json --models scene,social_force+stream --time 30 --out office

Ctrl-C stops it, and writes the tables of the runs that have ended.";

/// More warnings than this would bury the table; `check` has them all.
const MOST_WARNINGS: usize = 5;

/// Run one scene under several walking models and seeds, for a table and pictures side by side
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// The folder for the results. An earlier comparison in it is replaced
    #[arg(short, long, value_name = "DIR", default_value = "comparison")]
    out: PathBuf,
    /// The models that everyone walks by in turn: default, social_force, moussaid, karamouzas, orca or reynolds,
    /// each with or without +stream, or scene for the scene's own [default: the six]
    #[arg(long, alias = "model", value_name = "NAME,…", value_delimiter = ',')]
    models: Vec<String>,
    /// Run each model both without and with Stream
    #[arg(long)]
    stream: bool,
    /// The number of runs of each model, with seeds that count up
    #[arg(long, value_name = "N", default_value = "5", value_parser = values::seeds)]
    seeds: u32,
    /// Start from this seed in place of the scene's
    #[arg(long, value_name = "N", value_parser = values::seed)]
    seed: Option<u64>,
    /// End each run after this many simulated seconds at the latest, in place of the scene's duration
    #[arg(long, value_name = "S", value_parser = values::seconds)]
    duration: Option<f64>,
    /// The number of threads, and of runs at once. It does not change the results [default: one for each core]
    #[arg(long, value_name = "N", value_parser = values::threads)]
    threads: Option<usize>,
    /// The moment to show, in seconds [default: a third of the way through the shortest run]
    #[arg(long, value_name = "S", value_parser = values::seconds)]
    time: Option<f64>,
    /// What people's colours show
    #[arg(long, alias = "color-by", value_name = "WHAT", default_value = "source", ignore_case = true)]
    colour_by: Colours,
    /// The id of the floor to show [default: all, up to 16]
    #[arg(long, value_name = "ID")]
    floor: Option<String>,
    /// The part of the plan to show, in metres [default: all of the ground]
    #[arg(long, value_name = "X0,Y0,X1,Y1", allow_hyphen_values = true, value_parser = values::view)]
    view: Option<Bounds>,
    /// The width of each picture, from 240 to 8000 [default: 1800]
    #[arg(long, value_name = "PIXELS")]
    width: Option<u32>,
    /// Draw nothing, and keep no trajectories
    #[arg(long, conflicts_with_all = ["time", "colour_by", "floor", "view", "width"])]
    no_pictures: bool,
    /// Print nothing but errors
    #[arg(short, long)]
    quiet: bool,
}

impl Arguments {
    fn options(&self) -> CompareOptions {
        let mut pictures = PictureOptions::default();
        (pictures.time, pictures.colour_by) = (self.time, self.colour_by.into());
        (pictures.floor, pictures.view, pictures.width) = (self.floor.clone(), self.view, self.width);
        let mut options = CompareOptions::default();
        if !self.models.is_empty() {
            options.models.clone_from(&self.models);
        }
        (options.also_with_stream, options.seeds) = (self.stream, self.seeds);
        options.pictures = (!self.no_pictures).then_some(pictures);
        options
    }
}

pub fn run(arguments: Arguments) -> Result<(), Failure> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(arguments.threads.unwrap_or(0)).build();
    pool.map_err(|cause| Failure::Other(format!("cannot start the threads: {cause}")))?
        .install(|| compare(&arguments))
}

fn compare(arguments: &Arguments) -> Result<(), Failure> {
    let document = arguments.input.open(|scene| {
        scene.seed = arguments.seed.unwrap_or(scene.seed);
        scene.duration = arguments.duration.or(scene.duration);
    })?;
    if !arguments.quiet {
        report::first(document.warnings(), MOST_WARNINGS);
    }
    let (progress, interrupt) = (Progress::new(!arguments.quiet), Interrupt::listen()?);
    let comparison = document.compare_watched(&arguments.out, &arguments.options(), |ended, all| {
        progress.show_runs(ended, all);
        if interrupt.has_come() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    })?;
    drop(progress);

    let runs = counted(comparison.runs.len(), "run");
    if comparison.runs.is_empty() {
        return Err(Failure::Other("interrupted before any run had ended".into()));
    } else if !arguments.quiet {
        print::text(&format!("{comparison}\n\n"))?;
        let spread =
            if arguments.seeds > 1 { ": means over the seeds ± one standard deviation" } else { "" };
        let page = arguments.out.join("comparison.html");
        print::lines([
            format!("{runs}{spread}."),
            format!("Wrote {} and the files beside it.", page.display()),
        ])?;
    }
    match interrupt.has_come() {
        true => Err(Failure::Other(format!("interrupted; the results of {runs} are written"))),
        false => Ok(()),
    }
}
