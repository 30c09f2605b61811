use crate::examples::{self, EXAMPLES};
use crate::failure::Failure;
use crate::print;

const USES: &str = "\
Examples:
  crowdsmith examples
  crowdsmith examples office > office.json
  crowdsmith run example:office";

/// List the built-in scenes, or print one
#[derive(clap::Args)]
#[command(after_help = USES)]
pub struct Arguments {
    /// The scene to print
    name: Option<String>,
}

pub fn run(Arguments { name }: Arguments) -> Result<(), Failure> {
    if let Some(name) = name {
        return print::text(examples::find(name.strip_prefix(examples::PREFIX).unwrap_or(&name))?.text);
    }
    let mut lines = Vec::new();
    for example in EXAMPLES {
        let description = example.open()?.into_scene().description.unwrap_or_default();
        lines.push(format!("{:<12} {description}", example.name));
    }
    lines.push(String::new());
    lines.push(
        "Run one with `crowdsmith run example:NAME`, or copy it with `crowdsmith examples NAME > my.json`."
            .into(),
    );
    print::lines(lines)
}
