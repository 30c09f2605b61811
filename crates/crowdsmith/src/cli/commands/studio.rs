use std::net::IpAddr;
use std::path::PathBuf;
use std::thread;
use std::time::Duration;

use crowdsmith::{BoundingBox, Document};
use crowdsmith_studio::{Example, Options, StartError, Studio};

use crate::failure::Failure;
use crate::interrupt::Interrupt;
use crate::{examples, input, print, report, values};

const EXAMPLES: &str = "\
Examples:
  crowdsmith studio
  crowdsmith studio office.json
  crowdsmith studio town.osm.pbf --agents 20000

Ctrl-C ends it. Unsaved work is kept, and comes back when the same command is given in the same folder.";

/// Draw on a walking crowd in the browser
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A scene (.json), a plan (.wkt), a map (.osm, .osm.pbf) or example:NAME
    #[arg(default_value = "example:square")]
    file: PathBuf,
    /// Replace the crowds and entrances with N scattered people [default for a plan or a map: to suit its size]
    #[arg(long, value_name = "N", value_parser = values::people)]
    agents: Option<u32>,
    /// Take only this part of a map, in degrees
    #[arg(long, value_name = "WEST,SOUTH,EAST,NORTH", allow_hyphen_values = true)]
    bbox: Option<BoundingBox>,
    /// Listen on this address of this machine. Others on its network who have the link can then join in
    #[arg(long, value_name = "ADDRESS", default_value = "127.0.0.1")]
    host: IpAddr,
    /// Listen on this port [default: any that is free]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    /// Print the link without opening a browser
    #[arg(long)]
    no_open: bool,
    /// Serve the page from this folder, for working on it
    #[arg(long, value_name = "DIR", hide = true)]
    page: Option<PathBuf>,
}

pub fn run(arguments: Arguments) -> Result<(), Failure> {
    let mut document = input::open(&arguments.file, arguments.bbox)?;
    if let Some(count) = arguments.agents {
        document.populate(count)?;
    }
    let studio = start(&arguments, document)?;
    let interrupt = Interrupt::listen()?;
    print::lines([format!("The studio is at {}", studio.url()), "Ctrl-C ends it.".into()])?;
    if !arguments.host.is_loopback() {
        let help =
            "whoever has the link can read and write scenes in this folder; use a network that you trust";
        report::warning("the studio is open to the network, without encryption", help);
    }
    if !arguments.no_open && open::that_detached(studio.url()).is_err() {
        report::warning("no browser could be started", "open the link yourself");
    }
    while !interrupt.has_come() && studio.is_running() {
        thread::sleep(Duration::from_millis(50));
    }
    if studio.stop().map_err(Failure::Other)? {
        print::lines(["Unsaved work is kept. The same command brings it back.".into()])?;
    }
    Ok(())
}

fn start(arguments: &Arguments, document: Document) -> Result<Studio, Failure> {
    let example = |example: &examples::Example| {
        Ok(Example { name: example.name.into(), scene: example.open()?.into_scene().into() })
    };
    let name = arguments.file.to_string_lossy();
    let is_example = name.starts_with(examples::PREFIX);
    let options = Options {
        file: (!is_example).then(|| arguments.file.clone()),
        is_altered: arguments.agents.is_some(),
        gallery: examples::EXAMPLES.iter().map(example).collect::<Result<_, Failure>>()?,
        host: arguments.host,
        port: arguments.port,
        page: arguments.page.clone(),
        ..Options::new(name.trim_start_matches(examples::PREFIX), document.scene().clone())
    };
    Studio::start(options).map_err(|error| match error {
        // The document can show the faults in their lines.
        StartError::Scene(message) => document.start().err().map_or(Failure::Usage(message), Failure::from),
        StartError::Address(message) => Failure::Usage(message),
        StartError::System(message) => Failure::Other(message),
    })
}
