use std::path::PathBuf;

use crate::failure::Failure;
use crate::input::Input;
use crate::words::{counted, people};
use crate::{print, report};

const EXAMPLES: &str = "\
Examples:
  crowdsmith import plan.wkt --agents 200 --out plan.json
  crowdsmith import town.osm.pbf --bbox 24.940,60.166,24.950,60.172 --out town.json";

/// Turn a map or a plan into a scene file that can be edited
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// The scene file to write
    #[arg(short, long, value_name = "SCENE")]
    out: PathBuf,
}

pub fn run(Arguments { input, out }: Arguments) -> Result<(), Failure> {
    let mut had_exits = false;
    let document = input.open(|scene| had_exits = !scene.exits.is_empty())?;
    document.save(&out)?;
    report::all(document.warnings());

    let scene = document.scene();
    let mut lines = document.notes().to_vec();
    match scene.exits.len() {
        0 => {
            lines.push("The file has no exits. Add some to the scene, or let --agents N propose them.".into())
        }
        exits if !had_exits => {
            lines.push(format!("The file has no exits. Check the {} proposed.", counted(exits, "exit")))
        }
        _ => (),
    }
    lines.push(format!(
        "Wrote {}: {}, {}, {} and {}.",
        out.display(),
        counted(scene.floors.iter().map(|floor| floor.obstacles.len()).sum(), "obstacle"),
        counted(scene.regions.len(), "region"),
        counted(scene.exits.len(), "exit"),
        people(scene.crowds.iter().map(|crowd| crowd.size() as u64).sum()),
    ));
    print::lines(lines)
}
