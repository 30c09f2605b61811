use std::fs;
use std::path::{Path, PathBuf};

use crowdsmith::{Document, Error, ExportOptions, Exported, STEPS_PER_SECOND, Scene, Simulation, Time};

use crate::failure::Failure;
use crate::progress::Progress;
use crate::words::{counted, people, seconds};
use crate::{input, print, report, snapshots, values};

const EXAMPLES: &str = "\
Examples:
  crowdsmith export office.json --out plan.svg
  crowdsmith export example:station --at 60 --floor concourse --out moment.ipe
  crowdsmith export out --at 08:30 --out moment.geojson
  crowdsmith export office.json --corridor-map --out axis.json";

/// Write a scene, or a moment with its people, as a drawing or as data
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub struct Arguments {
    /// A scene, a map, a plan, example:NAME, a snapshot or the folder of a run
    #[arg(value_name = "FILE|DIR")]
    source: PathBuf,
    /// A name ending in .svg, .ipe or .geojson, or in .json for the corridor map alone
    #[arg(short, long, value_name = "FILE")]
    out: PathBuf,
    /// The moment, in seconds or as a clock time such as 07:30; a scene or a snapshot is run up to it [default: a
    /// scene's plan, a snapshot's own time, or early in a run]
    #[arg(long, alias = "time", value_name = "TIME", value_parser = values::time)]
    at: Option<Time>,
    /// The id of the one floor to export [default: all]
    #[arg(long, value_name = "ID")]
    floor: Option<String>,
    /// Add the medial axis of the ground
    #[arg(long)]
    corridor_map: bool,
}

pub fn run(arguments: Arguments) -> Result<(), Failure> {
    let Arguments { source, out, at, floor, corridor_map } = arguments;
    let mut options = ExportOptions::default().with_corridor_map(corridor_map);
    options.floor = floor;
    options.check(&out).map_err(Error::from)?;
    if fs::canonicalize(&source).is_ok_and(|source| fs::canonicalize(&out).is_ok_and(|out| out == source)) {
        return Err(Failure::Usage(format!(
            "will not write {}: it is the file being exported",
            out.display()
        )));
    }
    let exported = if source.is_dir() {
        crowdsmith::export_run(&source, at, &out, &options)?
    } else if input::is_snapshot(&source) {
        of_snapshot(&source, at)?.export(&out, &options)?
    } else {
        let document = input::open(&source, None)?;
        report::all(document.warnings());
        match at {
            Some(at) => of_document(document, at, &source)?.export(&out, &options)?,
            None => crowdsmith::export_scene(document.scene(), &out, &options)?,
        }
    };
    print::lines([format!("Wrote {}: {}.", out.display(), content(&exported, &out))])
}

fn of_document(document: Document, at: Time, source: &Path) -> Result<Simulation, Failure> {
    let step = step_at(document.scene(), at)?;
    let mut simulation = document.start()?;
    walk(&mut simulation, step, source);
    Ok(simulation)
}

/// A snapshot holds its scene and its edits, so an earlier moment is reached by running them again.
fn of_snapshot(file: &Path, at: Option<Time>) -> Result<Simulation, Failure> {
    let mut simulation = snapshots::resume(file, None, &Progress::new(false), false)?;
    let Some(at) = at else { return Ok(simulation) };
    let step = step_at(simulation.scene(), at)?;
    if step < simulation.steps() {
        simulation = Simulation::new(simulation.recording())?;
    }
    walk(&mut simulation, step, file);
    Ok(simulation)
}

fn step_at(scene: &Scene, at: Time) -> Result<u64, Failure> {
    match scene.seconds(at) {
        ..0.0 => Err(Failure::Usage(format!("--at {at} is before the scene's start"))),
        time => Ok((time * f64::from(STEPS_PER_SECOND)).round() as u64),
    }
}

fn walk(simulation: &mut Simulation, last_step: u64, source: &Path) {
    let mut progress = Progress::new(true);
    while simulation.steps() < last_step && simulation.ended().is_none() {
        progress.show(simulation);
        simulation.step();
    }
    progress.suspend(|| {
        report::refusals(simulation, &source.to_string_lossy());
        if simulation.steps() < last_step {
            let message =
                format!("the run ends at {}, so that is the time exported", seconds(simulation.time()));
            report::warning(&message, "nothing happens after that");
        }
    });
}

fn content(exported: &Exported, out: &Path) -> String {
    let floors = counted(exported.floors, "floor");
    let is_graph = out.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("json"));
    match exported.time {
        _ if is_graph => format!("the corridor map of {floors}"),
        Some(time) => format!("{} on {floors} at {}", people(exported.people as u64), seconds(time)),
        None => format!("the plan of {floors}"),
    }
}
