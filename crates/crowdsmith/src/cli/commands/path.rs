use std::path::PathBuf;

use crowdsmith::{
    BoundingBox, PathEnd, PathOptions, Paths, PictureOptions, PlannedPath, Planner, Point, Side, Time,
};
use crowdsmith_scene::limits;
use serde_json::{Value, json};

use crate::failure::Failure;
use crate::words::{grouped, shortened};
use crate::{input, print, report, values};

const EXAMPLES: &str = "\
Examples:
  crowdsmith path office.json --from 2,3 --to 40,12,upper --picture way.png
  crowdsmith path park.json --from 5,5 --to 90,60 --profile child --at 07:30
  crowdsmith path hall.json --from 2,3 --to 40,12 --planner corridor --clearance 1 --side right
  crowdsmith path town.osm --queries trips.csv --radius 0.4 --json";

/// Plan one person's path between two places, or many paths from a table
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub struct Arguments {
    /// A scene (.json), a plan (.wkt), a map (.osm, .osm.pbf) or example:NAME
    file: PathBuf,
    /// The start, in metres, and the id of its floor unless that is the first
    #[arg(long, value_name = "X,Y[,FLOOR]", allow_hyphen_values = true, value_parser = end)]
    #[arg(requires = "to", required_unless_present = "queries")]
    from: Option<PathEnd>,
    /// The goal, likewise
    #[arg(long, value_name = "X,Y[,FLOOR]", allow_hyphen_values = true, value_parser = end, requires = "from")]
    to: Option<PathEnd>,
    /// A table with the columns from_x, from_y, to_x and to_y, and perhaps from_floor and to_floor
    #[arg(long, value_name = "Q.csv", conflicts_with_all = ["from", "to"])]
    queries: Option<PathBuf>,
    /// Whose radius, weights, planner and means of changing floors count [default: adult]
    #[arg(long, value_name = "ID")]
    profile: Option<String>,
    /// The radius of the body in metres, or 0 for a point [default: the profile's]
    #[arg(long, value_name = "R")]
    radius: Option<f64>,
    /// [default: the profile's, or else weighted where its weights matter and shortest where not]
    #[arg(long, value_name = "NAME", ignore_case = true)]
    planner: Option<Planners>,
    /// The metres that the corridor planner keeps between the body and walls where there is room
    #[arg(long, value_name = "M")]
    clearance: Option<f64>,
    /// The side that the corridor planner keeps to
    #[arg(long, ignore_case = true)]
    side: Option<Sides>,
    /// From 0.01 to 0.5; the smaller, the more Steiner points [default: 0.5]
    #[arg(long, value_name = "E")]
    epsilon: Option<f64>,
    /// The side of a grid's cells, in metres [default: to suit the ground]
    #[arg(long, value_name = "M")]
    cell: Option<f64>,
    /// The moment whose barriers, regions, connections and lifts count: seconds, or a clock time [default: 0]
    #[arg(long, value_name = "TIME", value_parser = values::time)]
    at: Option<Time>,
    /// Take only this part of a map, in degrees
    #[arg(long, value_name = "WEST,SOUTH,EAST,NORTH", allow_hyphen_values = true)]
    bbox: Option<BoundingBox>,
    /// Print an array with an object for each query, or null where there is no path
    #[arg(long)]
    json: bool,
    /// Also draw the paths on the map
    #[arg(long, value_name = "FILE.png")]
    picture: Option<PathBuf>,
    /// The id of the floor that the picture shows [default: all, side by side]
    #[arg(long, value_name = "ID", requires = "picture")]
    floor: Option<String>,
}

/// Spelt as in a scene file.
#[derive(Clone, Copy, clap::ValueEnum)]
#[value(rename_all = "snake_case")]
enum Planners {
    Shortest,
    Corridor,
    Weighted,
    Grid,
    Steiner,
    #[value(alias = "triangle-pruning")]
    TrianglePruning,
    #[value(alias = "edge-pruning")]
    EdgePruning,
    #[value(alias = "vertex-pruning")]
    VertexPruning,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Sides {
    Left,
    Right,
}

impl Arguments {
    fn options(&self) -> PathOptions {
        let mut options = PathOptions::default();
        (options.profile, options.radius, options.at) = (self.profile.clone(), self.radius, self.at);
        (options.clearance, options.epsilon, options.cell) = (self.clearance, self.epsilon, self.cell);
        options.side = self.side.map(|side| match side {
            Sides::Left => Side::Left,
            Sides::Right => Side::Right,
        });
        options.planner = self.planner.map(|planner| match planner {
            Planners::Shortest => Planner::Shortest,
            Planners::Corridor => Planner::Corridor,
            Planners::Weighted => Planner::Weighted,
            Planners::Grid => Planner::Grid,
            Planners::Steiner => Planner::Steiner,
            Planners::TrianglePruning => Planner::TrianglePruning,
            Planners::EdgePruning => Planner::EdgePruning,
            Planners::VertexPruning => Planner::VertexPruning,
        });
        options
    }
}

pub fn run(arguments: Arguments) -> Result<(), Failure> {
    let document = input::open(&arguments.file, arguments.bbox)?;
    report::all(document.warnings());
    let paths = Paths::new(document.scene(), &arguments.options())?;
    let queries = match &arguments.queries {
        Some(file) => paths.read_queries(file)?,
        None => Vec::from_iter(arguments.from.zip(arguments.to).map(<[PathEnd; 2]>::from)),
    };
    let answers = paths.find_all(&queries)?;
    if let Some(out) = &arguments.picture {
        let mut options = PictureOptions::default();
        options.floor = arguments.floor;
        paths.render(answers.iter().flatten(), out, &options)?;
    }
    match (&queries[..], &answers[..]) {
        _ if arguments.json => print_json(&paths, &answers),
        ([ends], [answer]) if arguments.queries.is_none() => print::lines(in_full(&paths, ends, answer)),
        _ => print::lines(table(&paths, &queries, &answers)),
    }
}

fn end(text: &str) -> Result<PathEnd, String> {
    let mut parts = text.splitn(3, ',').map(str::trim);
    let mut coordinate =
        || parts.next()?.parse().ok().filter(|number: &f64| number.abs() <= limits::COORDINATE);
    let (x, y) =
        coordinate().zip(coordinate()).ok_or("expected a point in metres, such as 2.5,10 or 2.5,10,upper")?;
    let point = Point::new(x, y);
    Ok(parts.next().map_or(point.into(), |floor| PathEnd::on(floor, point)))
}

/// A line for each query.
fn print_json(paths: &Paths, answers: &[Option<PlannedPath>]) -> Result<(), Failure> {
    let floors = &paths.scene().floors;
    let object = |path: &PlannedPath| {
        let mut object = json!({ "cost": path.cost, "length": path.length, "points": path.points });
        if floors.len() > 1 {
            object["floors"] = path.floors.iter().map(|&floor| floors[floor].id.as_str()).collect();
            (object["heights"], object["via"]) = (json!(path.heights), json!(path.via));
        }
        object
    };
    print::text("[")?;
    for (index, answer) in answers.iter().enumerate() {
        let value = answer.as_ref().map_or(Value::Null, object);
        print::text(&format!("{}\n{value}", if index == 0 { "" } else { "," }))?;
    }
    print::text("\n]\n")
}

fn in_full(paths: &Paths, ends: &[PathEnd; 2], answer: &Option<PlannedPath>) -> Vec<String> {
    let Some(path) = answer else { return vec![format!("No path: {}.", obstacle(paths, ends))] };
    let floors = &paths.scene().floors;
    let on_floors = |text: String| if floors.len() > 1 { text } else { String::new() };
    let by = if path.via.is_empty() { String::new() } else { format!(", by {}", via(path)) };
    let mut lines = vec![
        format!("{:.2} m at a cost of {:.2}{by}. {}", path.length, path.cost, method(paths)),
        String::new(),
        format!("{:>12}{:>12}{}", "x", "y", on_floors(format!("{:>9}  floor", "height"))),
    ];
    for ((point, height), &floor) in path.points.iter().zip(&path.heights).zip(&path.floors) {
        let level = on_floors(format!("{height:>9.2}  {}", shortened(&floors[floor].id)));
        lines.push(format!("{:>12.3}{:>12.3}{level}", point.x, point.y));
    }
    lines
}

fn table(paths: &Paths, queries: &[[PathEnd; 2]], answers: &[Option<PlannedPath>]) -> Vec<String> {
    let mut lines = vec![format!("{:>7}{:>12}{:>12}{:>8}", "query", "length", "cost", "points")];
    for ((ends, answer), number) in queries.iter().zip(answers).zip(1..) {
        let row = match answer {
            Some(path) => {
                format!("{:>12.2}{:>12.2}{:>8}  {}", path.length, path.cost, path.points.len(), via(path))
            }
            None => format!("  no path: {}", obstacle(paths, ends)),
        };
        lines.push(format!("{number:>7}{}", row.trim_end()));
    }
    let [found, asked] = [answers.iter().flatten().count(), answers.len()].map(|count| grouped(count as u64));
    lines.extend([String::new(), format!("Paths found: {found} of {asked}. {}", method(paths))]);
    lines
}

fn via(path: &PlannedPath) -> String {
    path.via.iter().map(|id| shortened(id)).collect::<Vec<_>>().join(", ")
}

fn method(paths: &Paths) -> String {
    format!("Planner {}, radius {} m.", json!(paths.planner()), paths.radius())
}

fn obstacle(paths: &Paths, [from, to]: &[PathEnd; 2]) -> String {
    match (paths.is_walkable(from), paths.is_walkable(to)) {
        (false, _) => "the start is not on walkable ground".into(),
        (_, false) => "the goal is not on walkable ground".into(),
        _ if paths.planner() == Planner::Grid => {
            "no way is open on the grid; smaller cells may find one".into()
        }
        _ if paths.radius() > 0.0 => format!("no way is open to a body {} m wide", 2.0 * paths.radius()),
        _ => "no way is open".into(),
    }
}
