use crowdsmith::{ElementKind, Explanation, Mistake, Person, PersonId, Point, Simulation, Time};
use serde_json::json;

use crate::failure::Failure;
use crate::input::Input;
use crate::progress::Progress;
use crate::words::{people, seconds};
use crate::{print, report, values};

const EXAMPLES: &str = "\
Examples:
  crowdsmith explain example:gates --person 60 --time 90
  crowdsmith explain out/scene.json --person 17 --time 08:30 --json

People have the numbers of agents.csv and the trajectories. A run's scene.json repeats that run.";

/// A way through a town has dozens of bends; `--json` gives them all.
const MOST_BENDS: usize = 6;

/// Run a scene up to a time, and say what one person is doing and why
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// The person's number
    #[arg(long, value_name = "N", value_parser = values::person)]
    person: u32,
    /// The moment, in seconds or as a clock time such as 07:30
    #[arg(long, value_name = "S", value_parser = values::time)]
    time: Time,
    /// Use this seed in place of the scene's
    #[arg(long, value_name = "N", value_parser = values::seed)]
    seed: Option<u64>,
    /// Print JSON in place of sentences
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: Arguments) -> Result<(), Failure> {
    let id = PersonId(arguments.person);
    let document = arguments.input.open(|scene| scene.seed = arguments.seed.unwrap_or(scene.seed))?;
    let time = document.scene().seconds(arguments.time);
    if time < 0.0 {
        return Err(Failure::Usage(format!("--time {} is before the scene's start", arguments.time)));
    }
    let mut simulation = document.start()?;
    walk(&mut simulation, id, time)?;
    report::refusals(&simulation, &arguments.input.name().to_string());
    let person = simulation.person(id).ok_or_else(|| absence(&simulation, id))?;
    match arguments.json {
        true => print::text(&format!("{}\n", as_json(&simulation, &person, &person.explain()))),
        false => print::lines(sentences(&simulation, &person, &person.explain())),
    }
}

/// Steps to the time, unless the person leaves or the run ends before it.
fn walk(simulation: &mut Simulation, id: PersonId, time: f64) -> Result<(), Failure> {
    let mut progress = Progress::new(true);
    let last_step = (time * f64::from(crowdsmith::STEPS_PER_SECOND)).round() as u64;
    while simulation.steps() < last_step && simulation.ended().is_none() {
        progress.show(simulation);
        simulation.step();
        if let Some(departure) = simulation.departures().find(|departure| departure.id == id) {
            let (exit, when) = (departure.exit, seconds(departure.end_time));
            return Err(Failure::Usage(format!(
                "person {id} left by {exit:?} at {when}; ask about an earlier time"
            )));
        }
    }
    if simulation.steps() < last_step {
        let message =
            format!("the run ends at {}, so that is the time explained", seconds(simulation.time()));
        progress.suspend(|| report::warning(&message, "nothing happens after that"));
    }
    Ok(())
}

fn absence(simulation: &Simulation, id: PersonId) -> Failure {
    let (time, spawned) = (seconds(simulation.time()), simulation.spawned());
    Failure::Usage(match u64::from(id.0) > spawned {
        true => format!("there is no person {id} at {time}: only {} had come in", people(spawned)),
        false => format!("person {id} was taken out by an edit before {time}"),
    })
}

fn sentences(simulation: &Simulation, person: &Person, why: &Explanation) -> Vec<String> {
    let floor = &simulation.scene().floors[person.floor()].id;
    let mut lines =
        vec![format!("At {}, person {} {}.", seconds(simulation.time()), person.id(), why.reason)];
    let mut row = |label: &str, text: String| lines.push(format!("  {label:<9} {text}"));
    let (speed, free_speed) = (person.velocity().length(), person.free_speed());
    row("Place", format!("{} on {floor:?}", coordinates(person.position())));
    row("Speed", format!("{speed:.2} m/s, of {free_speed:.2} when free"));
    row(
        "From",
        format!("{:?} at {}, as {:?}", person.source(), seconds(person.start_time()), person.profile()),
    );
    let exit = person.exit().map_or("the quickest exit".into(), |exit| format!("{exit:?}"));
    row("Goal", why.goal.as_ref().map_or(exit.clone(), |goal| format!("{goal:?}")));
    if person.goal() != person.exit() {
        let stops = why.later_stops.iter().map(|stop| format!("{stop:?}"));
        row("Then", Vec::from_iter(stops.chain([exit])).join(", "));
    }
    if !why.route.is_empty() {
        row("Route", route(&why.route) + if why.is_avoiding_a_jam { ", to avoid a jam" } else { "" });
    }
    if let Some(other) = why.behind {
        row("Behind", format!("person {other}"));
    }
    why.mistakes.iter().for_each(|mistake| row("Believes", belief(mistake)));
    lines
}

fn coordinates(point: Point) -> String {
    format!("({:.1}, {:.1})", point.x, point.y)
}

fn route(points: &[Point]) -> String {
    let length: f64 = points.windows(2).map(|leg| leg[0].distance(leg[1])).sum();
    let mut bends: Vec<String> = points.iter().skip(1).copied().map(coordinates).collect();
    let end = bends.pop().map(|end| format!(" to {end}")).unwrap_or_default();
    if bends.len() > MOST_BENDS {
        bends.truncate(MOST_BENDS);
        bends.push("…".into());
    }
    let by = if bends.is_empty() { String::new() } else { format!(", by {}", bends.join(", ")) };
    format!("{:.1} m{end}{by}", length.abs())
}

fn belief(Mistake { id, kind, believed_shut, .. }: &Mistake) -> String {
    match (*kind != ElementKind::Barrier, believed_shut) {
        (true, true) => format!("that {kind} {id:?} is shut, but it has opened"),
        (true, false) => format!("that {kind} {id:?} is open, but it has shut"),
        (false, true) => format!("that barrier {id:?} stands, but it has gone"),
        (false, false) => format!("that there is no barrier {id:?}, but it stands"),
    }
}

fn as_json(simulation: &Simulation, person: &Person, why: &Explanation) -> serde_json::Value {
    let mistake = |mistake: &Mistake| json!({ "kind": mistake.kind, "id": mistake.id, "believed_shut": mistake.believed_shut });
    json!({
        "time": simulation.time(),
        "id": person.id().0,
        "source": person.source(),
        "profile": person.profile(),
        "start_time": person.start_time(),
        "floor": simulation.scene().floors[person.floor()].id,
        "position": person.position().to_array(),
        "velocity": person.velocity().to_array(),
        "free_speed": person.free_speed(),
        "reason": why.reason.code(),
        "trapped": why.reason.is_trapped(),
        "explanation": why.reason.to_string(),
        "goal": why.goal,
        "later_stops": why.later_stops,
        "exit": person.exit(),
        "route": Vec::from_iter(why.route.iter().map(Point::to_array)),
        "avoiding_a_jam": why.is_avoiding_a_jam,
        "behind": why.behind.map(|other| other.0),
        "mistakes": Vec::from_iter(why.mistakes.iter().map(mistake)),
    })
}
