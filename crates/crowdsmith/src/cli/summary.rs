//! How a run went, in a few lines.

use std::cmp::Reverse;
use std::path::Path;

use crowdsmith::{Ended, ExitUse, Metrics, RemainingPerson, Score, Summary, TrajectoryFormat};

use crate::words::{counted, grouped, people, seconds, shortened};

/// A city has hundreds of exits; `summary.json` lists them all.
const MOST_EXITS: usize = 8;

/// Who left by which exit and when, who remains and why, and how fast it ran.
pub fn lines(summary: &Summary, wall_seconds: f64) -> Vec<String> {
    let mut lines = vec![headline(summary)];
    lines.extend(exits(summary));
    lines.extend(summary.games.iter().map(game));
    lines.extend(remaining(summary));
    lines.extend(metrics(&summary.metrics));
    if summary.not_entered > 0 {
        lines.push(format!("{} had not come in yet.", people(summary.not_entered)));
    }
    if summary.simulated_seconds > 0.0 {
        lines.push(pace(summary.simulated_seconds, wall_seconds));
    }
    lines
}

pub fn files(folder: &Path, trajectories: Option<TrajectoryFormat>) -> String {
    let trajectories = trajectories.map(|format| format!("{}, ", format.file_name())).unwrap_or_default();
    format!("Wrote {trajectories}agents.csv, summary.json and scene.json to {}", folder.display())
}

fn headline(summary: &Summary) -> String {
    let time = seconds(summary.simulated_seconds);
    let tally = format!("{} of {} got out", grouped(summary.arrived), people(summary.spawned));
    match summary.ended {
        Ended::EveryoneLeft if summary.spawned == 0 => "Nobody came in.".into(),
        Ended::EveryoneLeft => format!("Everyone got out: {} in {time}.", people(summary.arrived)),
        Ended::TimeLimit => format!("{tally} before the time limit of {time}."),
        Ended::NobodyElseCanLeave => format!("{tally} in {time}, and the rest cannot."),
        _ => format!("{tally} before the run was stopped at {time}."),
    }
}

/// A table, with the busiest first.
fn exits(summary: &Summary) -> Vec<String> {
    if summary.arrived == 0 {
        return Vec::new();
    }
    let mut exits: Vec<_> = summary.exits.iter().map(|(id, tally)| (shortened(id), *tally)).collect();
    exits.sort_by_key(|(_, tally)| Reverse(tally.count));
    if exits.len() > MOST_EXITS {
        let rest: Vec<_> = exits.drain(MOST_EXITS - 1..).map(|(_, tally)| tally).collect();
        let mut together = ExitUse::default();
        together.count = rest.iter().map(|tally| tally.count).sum();
        together.first_time = rest.iter().filter_map(|tally| tally.first_time).reduce(f64::min);
        together.last_time = rest.iter().filter_map(|tally| tally.last_time).reduce(f64::max);
        exits.push((format!("({})", counted(rest.len(), "other")), together));
    }
    let width = exits.iter().map(|(id, _)| id.chars().count()).fold("Exit".len(), usize::max);
    let row =
        |[id, count, first, last]: [&str; 4]| format!("  {id:<width$} {count:>10} {first:>11} {last:>11}");
    let time = |time: Option<f64>| time.map_or("-".into(), seconds);
    let rows = exits
        .iter()
        .map(|(id, tally)| row([id, &grouped(tally.count), &time(tally.first_time), &time(tally.last_time)]));
    [row(["Exit", "People", "First", "Last"])].into_iter().chain(rows).collect()
}

fn game((id, score): (&String, &Score)) -> String {
    let [goals, attacks] =
        [(score.goals, "goal"), (score.attacks, "attack")].map(|(count, noun)| counted(count as usize, noun));
    format!("Game \"{}\": {goals} in {attacks}.", shortened(id))
}

fn metrics(metrics: &Metrics) -> impl Iterator<Item = String> {
    let travel = metrics.travel_time.zip(metrics.distance).map(|(time, distance)| {
        let collisions = counted(metrics.collisions as usize, "collision");
        format!("The mean journey was {distance:.1} m in {}, with {collisions} in all.", seconds(time))
    });
    let groups = metrics.groups.map(|groups| {
        let [coherent, partially, totally] =
            [groups.coherence, groups.partial_sociality, groups.total_sociality].map(|share| 100.0 * share);
        format!(
            "{}: coherent {coherent:.0} % of the time, partially social {partially:.0} %, totally social {totally:.0} %.",
            counted(groups.count as usize, "group")
        )
    });
    let deadlock = metrics.deadlock.map(|time| {
        format!("A deadlock began at {}: for 30 s nobody left, and nobody got 2 m on.", seconds(time))
    });
    [travel, groups, deadlock].into_iter().flatten()
}

/// A line for each reason, with somebody to look for.
fn remaining(summary: &Summary) -> Vec<String> {
    let line = |(reason, &count): (&String, &u64)| {
        let tally = format!("  {} {}", grouped(count), in_words(reason));
        let first = summary.remaining_people.iter().find(|person| person.reason == *reason);
        match first.filter(|person| person.trapped || reason == "held_up") {
            Some(RemainingPerson { source, position: [x, y], explanation, .. }) => {
                format!("{tally}. At ({x:.1}, {y:.1}), from \"{}\": {explanation}", shortened(source))
            }
            None => tally,
        }
    };
    let heading = (summary.remaining > 0).then(|| "Still inside:".to_owned());
    heading.into_iter().chain(summary.remaining_by_reason.iter().map(line)).collect()
}

/// What follows a number of people with this reason.
fn in_words(reason: &str) -> String {
    match reason {
        "dwelling" => "staying in an area".into(),
        "barrier" => "cut off by a barrier".into(),
        "exit_shut" => "waiting for an exit to open".into(),
        _ => reason.replace('_', " "),
    }
}

fn pace(simulated_seconds: f64, wall_seconds: f64) -> String {
    let factor = match simulated_seconds / wall_seconds {
        factor if factor >= 10.0 => grouped(factor.round() as u64),
        factor => format!("{factor:.2}"),
    };
    format!("The run took {wall_seconds:.2} s: {factor} times as fast as real time.")
}
