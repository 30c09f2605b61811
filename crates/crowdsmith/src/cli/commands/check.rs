use crowdsmith::{Diagnostic, Simulation};

use crate::failure::Failure;
use crate::input::Input;
use crate::words::{counted, grouped, people};
use crate::{print, report};

const EXAMPLES: &str = "\
Examples:
  crowdsmith check office.json
  crowdsmith check plan.wkt --agents 500

The exit status is 2 if there are errors, and 0 if there are only warnings.";

/// Report every fault and doubt in a scene, a map or a plan, without running it
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
}

pub fn run(Arguments { input }: Arguments) -> Result<(), Failure> {
    let checked = input.open(|_| ()).and_then(|document| {
        let simulation = document.start()?;
        Ok(([document.warnings(), &document.doubts(&simulation)].concat(), simulation))
    });
    match checked {
        Ok((warnings, simulation)) => {
            report::all(&warnings);
            print::lines([format!("{}: {}.", input.name(), tally(&warnings)), contents(&simulation)])
        }
        Err(Failure::Library(error)) if error.is_bad_input() => {
            report::all(error.diagnostics());
            print::lines([format!("{}: {}.", input.name(), tally(error.diagnostics()))])?;
            Err(Failure::Reported)
        }
        Err(failure) => Err(failure),
    }
}

fn tally(diagnostics: &[Diagnostic]) -> String {
    let errors = diagnostics.iter().filter(|diagnostic| diagnostic.is_error()).count();
    format!("{}, {}", counted(errors, "error"), counted(diagnostics.len() - errors, "warning"))
}

fn contents(simulation: &Simulation) -> String {
    let scene = simulation.scene();
    format!(
        "It has {} m² of ground on {}, {}, {} and {} at the start.",
        grouped(simulation.walkable_area().round() as u64),
        counted(scene.floors.len(), "floor"),
        counted(scene.exits.len(), "exit"),
        counted(scene.entrances.len(), "entrance"),
        people(simulation.spawned()),
    )
}
