//! The `crowdsmith` command.

mod commands;
mod examples;
mod failure;
#[path = "../harmless.rs"]
mod harmless;
mod input;
mod interrupt;
mod print;
mod progress;
mod report;
mod snapshots;
mod summary;
mod values;
mod words;

use std::process::ExitCode;

use clap::Parser;

const EXAMPLES: &str = "\
Examples:
  crowdsmith studio                                 Draw on a walking crowd in the browser
  crowdsmith run example:hall                       Run a built-in scene into out/
  crowdsmith render out --out hall.gif              Animate it
  crowdsmith examples hall > hall.json              Start a scene of your own from it
  crowdsmith run town.osm.pbf --agents 20000 --fps 1

The exit status is 0 on success, 2 for bad input or usage, and 1 for any other failure.";

/// A crowd simulator. Units are metres and seconds.
#[derive(Parser)]
#[command(name = "crowdsmith", version, after_help = EXAMPLES, max_term_width = 110)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

fn main() -> ExitCode {
    match Cli::parse().command.run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.report(),
    }
}

#[test]
fn the_arguments_are_consistent() {
    <Cli as clap::CommandFactory>::command().debug_assert();
}
