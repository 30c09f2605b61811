use std::path::PathBuf;

use crowdsmith::{Bounds, ColourBy, PictureOptions, Rendered};

use crate::failure::Failure;
use crate::words::{counted, seconds};
use crate::{input, print, report, values};

const EXAMPLES: &str = "\
Examples:
  crowdsmith render out --out crowd.gif
  crowdsmith render out --time 30 --colour-by source --out moment.png
  crowdsmith render out --trails --view 0,0,40,25 --out trails.png
  crowdsmith render office.json --out plan.png";

/// Draw a run as a moment, trails or an animation, or a scene as a plan
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub struct Arguments {
    /// The folder of a run, or else a scene, a map, a plan or example:NAME
    #[arg(value_name = "DIR|SCENE")]
    source: PathBuf,
    /// The picture: a name ending in .png, or in .gif for an animation
    #[arg(short, long, value_name = "FILE")]
    out: PathBuf,
    /// The moment to show, in seconds [default: early, while most people are inside]
    #[arg(long, value_name = "S", value_parser = values::seconds)]
    time: Option<f64>,
    /// Show the ways that people took, in place of a moment
    #[arg(long)]
    trails: bool,
    /// When trails or an animation begin, in seconds
    #[arg(long, value_name = "S", value_parser = values::seconds)]
    from: Option<f64>,
    /// When trails or an animation end, in seconds
    #[arg(long, value_name = "S", value_parser = values::seconds)]
    until: Option<f64>,
    /// Simulated seconds in each second of an animation [default: so that it lasts at most 30 s]
    #[arg(long, value_name = "X")]
    playback_speed: Option<f64>,
    /// What people's colours show
    #[arg(long, alias = "color-by", value_name = "WHAT", default_value = "speed", ignore_case = true)]
    colour_by: Colours,
    /// The id of the floor to show [default: all, up to 16, side by side]
    #[arg(long, value_name = "ID")]
    floor: Option<String>,
    /// The part of the plan to show, in metres [default: all of the ground]
    #[arg(long, value_name = "X0,Y0,X1,Y1", allow_hyphen_values = true, value_parser = values::view)]
    view: Option<Bounds>,
    /// The picture's width, from 240 to 8000 [default: to suit the plan]
    #[arg(long, value_name = "PIXELS")]
    width: Option<u32>,
    /// The picture's height, from 240 to 8000 [default: to suit the plan]
    #[arg(long, value_name = "PIXELS")]
    height: Option<u32>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Colours {
    Speed,
    Source,
    Exit,
    Group,
    Model,
}

impl From<Colours> for ColourBy {
    fn from(colours: Colours) -> Self {
        match colours {
            Colours::Speed => Self::Speed,
            Colours::Source => Self::Source,
            Colours::Exit => Self::Exit,
            Colours::Group => Self::Group,
            Colours::Model => Self::Model,
        }
    }
}

impl Arguments {
    fn options(&self) -> PictureOptions {
        let mut options = PictureOptions::default();
        (options.width, options.height) = (self.width, self.height);
        (options.floor, options.view) = (self.floor.clone(), self.view);
        (options.time, options.from, options.until) = (self.time, self.from, self.until);
        (options.trails, options.playback_speed) = (self.trails, self.playback_speed);
        options.colour_by = self.colour_by.into();
        options
    }
}

pub fn run(arguments: Arguments) -> Result<(), Failure> {
    let (source, out, options) = (&arguments.source, &arguments.out, arguments.options());
    let (rendered, content) = if source.is_dir() {
        let rendered = crowdsmith::render_run(source, out, &options)?;
        let content = times(&rendered);
        (rendered, content)
    } else {
        let document = input::open(source, None)?;
        report::all(document.warnings());
        (crowdsmith::render_scene(document.scene(), out, &options)?, "the plan".into())
    };
    print::lines([format!(
        "Wrote {}: {content}, {} × {} pixels.",
        out.display(),
        rendered.width,
        rendered.height
    )])
}

fn times(&Rendered { span: [from, until], frames, .. }: &Rendered) -> String {
    match (from < until, frames) {
        (false, _) => format!("the moment at {}", seconds(from)),
        (true, 1) => format!("trails from {} to {}", seconds(from), seconds(until)),
        (true, _) => format!("{} from {} to {}", counted(frames, "frame"), seconds(from), seconds(until)),
    }
}
