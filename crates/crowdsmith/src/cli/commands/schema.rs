use crate::failure::Failure;
use crate::print;

const EXAMPLES: &str = "\
Examples:
  crowdsmith schema > scene.schema.json

With \"$schema\": \"scene.schema.json\" in a scene, an editor completes and checks its keys.";

/// Print the JSON Schema of the scene file
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {}

pub fn run(_: Arguments) -> Result<(), Failure> {
    print::text(&crowdsmith::json_schema())
}
