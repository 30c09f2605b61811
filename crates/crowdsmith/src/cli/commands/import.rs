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
    let document = input.open(|_| ())?;
    document.save(&out)?;
    report::all(document.warnings());

    let scene = document.scene();
    let mut lines = document.notes().to_vec();
    if scene.exits.is_empty() {
        lines.push("The file has no exits. Add some to the scene, or let --agents N propose them.".into());
    }
    lines.push(format!(
        "Wrote {}, with {} and {}.",
        out.display(),
        counted(scene.exits.len(), "exit"),
        people(scene.crowds.iter().map(|crowd| crowd.size() as u64).sum()),
    ));
    print::lines(lines)
}
