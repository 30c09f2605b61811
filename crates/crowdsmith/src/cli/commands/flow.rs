use std::path::PathBuf;

use crowdsmith::{
    Flow, FlowLayer, FlowOptions, FlowReport, FlowRoute, Opening, PictureOptions, Point, Sign, SignKind,
    Time, Widening,
};
use serde_json::{Value, json};

use crate::failure::Failure;
use crate::input::Input;
use crate::words::{counted, people, shortened};
use crate::{print, report, values};

const EXAMPLES: &str = "\
Examples:
  crowdsmith flow hall.json --picture flow.png
  crowdsmith flow hall.json --specific-flow 1.3 --sight 5 --at 90
  crowdsmith flow town.json --plan parade --picture field.png --show field,flowlines,graph
  crowdsmith flow station.json --profile wheelchair --json";

/// The text has no longer lists than this.
const MOST_ROWS: usize = 20;

/// Find a scene's capacity, its bottleneck, the opening to widen first and where signs belong
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// The flow plan whose sources and exits count [default: all crowds and entrances, and their exits]
    #[arg(long, value_name = "ID")]
    plan: Option<String>,
    /// Whose body, speed, weights and means of changing floors count [default: the sources' own]
    #[arg(long, value_name = "ID")]
    profile: Option<String>,
    /// The moment whose barriers, regions and connections count: seconds, or a clock time [default: 0]
    #[arg(long, value_name = "TIME", value_parser = values::time)]
    at: Option<Time>,
    /// The persons a second that a metre of width passes [default: 1.9]
    #[arg(long, value_name = "Q")]
    specific_flow: Option<f64>,
    /// How many metres away a sign can be seen; less in smoke [default: 30]
    #[arg(long, value_name = "M")]
    sight: Option<f64>,
    /// Try widening so many of the narrowest openings; each takes up to two more plans
    #[arg(long, value_name = "N", default_value_t = 6)]
    widen: usize,
    /// Print an object with all the figures and lines
    #[arg(long)]
    json: bool,
    /// Also draw the flow on the map
    #[arg(long, value_name = "FILE.png")]
    picture: Option<PathBuf>,
    /// What the picture shows
    #[arg(long, value_name = "LAYERS", value_delimiter = ',', ignore_case = true, requires = "picture")]
    #[arg(default_value = "routes,cut,signs")]
    show: Vec<Layers>,
    /// The id of the floor that the picture shows [default: all, side by side]
    #[arg(long, value_name = "ID", requires = "picture")]
    floor: Option<String>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Layers {
    Field,
    Flowlines,
    Graph,
    Routes,
    Cut,
    Signs,
}

impl From<Layers> for FlowLayer {
    fn from(layer: Layers) -> Self {
        match layer {
            Layers::Field => Self::Field,
            Layers::Flowlines => Self::Flowlines,
            Layers::Graph => Self::Graph,
            Layers::Routes => Self::Routes,
            Layers::Cut => Self::Cut,
            Layers::Signs => Self::Signs,
        }
    }
}

pub fn run(arguments: Arguments) -> Result<(), Failure> {
    let document = arguments.input.open(|_| {})?;
    report::all(document.warnings());
    let mut options = FlowOptions::default();
    (options.plan, options.profile, options.at) = (arguments.plan, arguments.profile, arguments.at);
    (options.specific_flow, options.sight) = (arguments.specific_flow, arguments.sight);
    let flow = Flow::new(document.scene(), &options)?;
    if let Some(out) = &arguments.picture {
        let mut options = PictureOptions::default();
        options.floor = arguments.floor;
        flow.render(&Vec::from_iter(arguments.show.into_iter().map(FlowLayer::from)), out, &options)?;
    }
    let floors = flow.scene().floors.iter().map(|floor| floor.id.as_str()).collect();
    let findings = Findings { report: flow.report(), widenings: flow.widenings(arguments.widen), floors };
    print::lines(if arguments.json { vec![findings.json().to_string()] } else { findings.text() })
}

struct Findings<'a> {
    report: &'a FlowReport,
    widenings: Vec<Widening>,
    floors: Vec<&'a str>,
}

impl Findings<'_> {
    fn json(&self) -> Value {
        let (report, floors) = (self.report, &self.floors);
        let opening = |opening: &Opening| {
            json!({ "at": opening.middle(), "floor": floors[opening.floor], "width": opening.width,
                    "capacity": opening.capacity, "element": opening.element })
        };
        let route = |route: &FlowRoute| {
            let mut object = json!({ "from": route.from, "to": route.to, "width": route.width,
                                     "length": route.length, "points": route.points });
            if floors.len() > 1 {
                object["floors"] = route.floors.iter().map(|&floor| floors[floor]).collect();
            }
            object
        };
        let sign = |sign: &Sign| {
            json!({ "kind": word(sign.kind).replace(' ', "_"), "at": sign.at, "floor": floors[sign.floor],
                    "towards": sign.towards, "wall": sign.wall })
        };
        let widening = |trial: &Widening| {
            json!({ "opening": trial.opening, "by": trial.by, "gain": trial.gain, "moves_cut": trial.moves_cut,
                    "clearance_time": trial.clearance_time })
        };
        json!({
            "capacity": report.capacity,
            "specific_flow": report.specific_flow,
            "rate": report.rate,
            "people": report.people,
            "clearance_time": report.clearance_time,
            "min_cut": Value::from_iter(report.min_cut.iter().map(|opening| json!(opening.points))),
            "openings": Value::from_iter(report.min_cut.iter().map(opening)),
            "routes": Value::from_iter(report.routes.iter().map(route)),
            "signs": Value::from_iter(report.signs.iter().map(sign)),
            "widenings": Value::from_iter(self.widenings.iter().map(widening)),
            "warnings": report.warnings,
        })
    }

    fn text(&self) -> Vec<String> {
        let report = self.report;
        let mut lines = vec![format!(
            "Capacity: {:.2} m, or {:.1} persons a second at {} persons/(m s).",
            report.capacity, report.rate, report.specific_flow
        )];
        let crowds = people(report.people as u64);
        lines.extend(
            report.clearance_time.map(|time| format!("Clearance time: about {time:.0} s for {crowds}.")),
        );
        lines.extend(self.advice());
        lines.extend(listed(report.warnings.iter().map(|warning| format!("Warning: {warning}"))));
        if !report.routes.is_empty() {
            lines.extend([self.cut(), self.routes(), self.signs()].concat());
        }
        lines
    }

    fn advice(&self) -> Option<String> {
        let best = self.widenings.first()?;
        if best.gain == 0.0 {
            return Some("Widening one opening gains nothing: the way is as narrow elsewhere.".into());
        }
        let time =
            best.clearance_time.map(|time| format!(", and clears in about {time:.0} s")).unwrap_or_default();
        Some(format!(
            "Widen first: opening {}, at {}. Another {:.2} m gains {:.1} persons a second{time}.{}",
            best.opening + 1,
            self.whereabouts(&self.report.min_cut[best.opening]),
            best.by,
            best.gain * self.report.specific_flow,
            if best.moves_cut { " Beyond that the bottleneck is elsewhere." } else { "" }
        ))
    }

    fn cut(&self) -> Vec<String> {
        let row = |(index, opening): (usize, &Opening)| {
            let trial = self.widenings.iter().find(|trial| trial.opening == index);
            let gain = trial.map_or("-".into(), |trial| {
                format!("{:.2}{}", trial.gain, if trial.moves_cut { "" } else { "+" })
            });
            let (rate, place) = (opening.capacity * self.report.specific_flow, self.whereabouts(opening));
            format!("{:>5}{:>10.2}{rate:>11.1}{gain:>13}  {place}", index + 1, opening.width)
        };
        let title = format!("Minimum cut: {}", counted(self.report.min_cut.len(), "opening"));
        let head = format!("{:>15}{:>11}{:>13}  at", "width, m", "persons/s", "can gain, m");
        table(title, head, self.report.min_cut.iter().enumerate().map(row))
    }

    fn routes(&self) -> Vec<String> {
        let FlowReport { routes, capacity, specific_flow, .. } = self.report;
        let row = |(route, number): (&FlowRoute, usize)| {
            let ([from, to], rate) =
                ([&route.from, &route.to].map(|id| shortened(id)), route.width * specific_flow);
            format!("{number:>5}{:>10.2}{rate:>11.1}{:>13.1}  {from} → {to}", route.width, route.length)
        };
        let shortest = routes.iter().map(|route| route.length).fold(f64::INFINITY, f64::min);
        let mean = routes.iter().map(|route| route.length * route.width).sum::<f64>() / capacity;
        let title =
            format!("Routes: {}, the shortest {shortest:.1} m long and the mean {mean:.1} m", routes.len());
        let head = format!("{:>15}{:>11}{:>13}", "width, m", "persons/s", "length, m");
        table(title, head, routes.iter().zip(1..).map(row))
    }

    fn signs(&self) -> Vec<String> {
        let row = |(sign, number): (&Sign, usize)| {
            format!(
                "{number:>5}  {:<12}{:<12}{}",
                word(sign.kind),
                compass(sign.towards),
                self.place(sign.at, sign.floor)
            )
        };
        let (signs, head) = (&self.report.signs, format!("{:7}{:<12}{:<12}at", "", "for", "pointing"));
        table(format!("Signs: {}", signs.len()), head, signs.iter().zip(1..).map(row))
    }

    fn whereabouts(&self, opening: &Opening) -> String {
        let element = opening.element.as_ref().map(|id| format!(" ({})", shortened(id)));
        self.place(opening.middle(), opening.floor) + &element.unwrap_or_default()
    }

    fn place(&self, at: Point, floor: usize) -> String {
        let floor = (self.floors.len() > 1).then(|| format!(" on {}", shortened(self.floors[floor])));
        format!("{:.1}, {:.1}{}", at.x, at.y, floor.unwrap_or_default())
    }
}

fn table(title: String, head: String, rows: impl Iterator<Item = String>) -> Vec<String> {
    [vec![String::new(), title, head], listed(rows)].concat()
}

fn listed(mut rows: impl Iterator<Item = String>) -> Vec<String> {
    let mut lines: Vec<_> = rows.by_ref().take(MOST_ROWS).collect();
    let more = rows.count();
    lines.extend((more > 0).then(|| format!("  and {more} more, which --json lists")));
    lines
}

fn word(kind: SignKind) -> &'static str {
    match kind {
        SignKind::Exit => "exit",
        SignKind::Door => "door",
        SignKind::Turn => "turn",
        _ => "sight line",
    }
}

/// North is up the plan.
fn compass(way: Point) -> &'static str {
    let names = ["east", "north-east", "north", "north-west", "west", "south-west", "south", "south-east"];
    names[(way.to_angle() / std::f64::consts::FRAC_PI_4).round().rem_euclid(8.0) as usize % 8]
}
