//! What is checked of crowds and entrances.

use super::checker::{Checked, Checker, Target};
use crate::groups::size_named;
use crate::wording::{Subject, quoted};
use crate::{Arrival, Count, Crowd, Entrance, Fault, GroupSizes, Rate, Scene, limits};

impl Checked for Crowd {
    fn check(&self, checker: &mut Checker, subject: &Subject) {
        checker.floor(subject, &self.floor);
        let scattered = [("shape", self.shape.is_some()), ("count", self.count.is_some())];
        check_form(checker, subject, ("positions", self.positions.len()), scattered);
        self.shape.iter().for_each(|shape| checker.area(subject, shape));
        checker
            .points(subject, self.positions.iter().copied(), |index| subject.key("positions").index(index));
        check_headcount(
            checker,
            subject,
            if self.count.is_some() { "count" } else { "positions" },
            self.size() as f64,
        );
        checker.shares(subject, "to", Target::Exit, &self.to);
        checker.shares(subject, "profile", Target::ProfileOrMix, &self.profile);
        self.groups.iter().for_each(|sizes| check_groups(sizes, checker, subject));
        checker.route(subject, &self.route);
        checker.flow_plan(subject, &self.flow_plan, &[("route", self.route.is_some())]);
        checker.seconds(subject, subject.key("delay"), self.delay);
    }
}

impl Checked for Entrance {
    fn check(&self, checker: &mut Checker, subject: &Subject) {
        if checker.knows(Target::Crowd, &self.id) {
            let fault = Fault::error(subject.key("id"), format!("{} has the id of a crowd", subject.name));
            checker.faults.push(fault.with_help("storyboards and results could not tell them apart"));
        }
        checker.floor(subject, &self.floor);
        check_entrance_form(self, checker, subject);
        self.shape.iter().for_each(|shape| checker.area(subject, shape));
        self.rate.iter().for_each(|rate| check_rate(rate, checker, subject));
        check_counts(&self.counts, checker, subject);
        check_arrivals(checker, subject, &self.arrivals);
        let given = [
            ("count", self.count.is_some()),
            ("rate", self.rate.is_some()),
            ("counts", !self.counts.is_empty()),
        ];
        let key = given.iter().find(|given| given.1).map_or("arrivals", |given| given.0);
        check_headcount(checker, subject, key, headcount(self, checker.scene));
        checker.shares(subject, "to", Target::Exit, &self.to);
        checker.shares(subject, "profile", Target::ProfileOrMix, &self.profile);
        self.groups.iter().for_each(|sizes| check_groups(sizes, checker, subject));
        checker.route(subject, &self.route);
        let rivals = [("route", self.route.is_some()), ("arrivals", !self.arrivals.is_empty())];
        checker.flow_plan(subject, &self.flow_plan, &rivals);
        checker.active(subject, &self.active);
    }
}

fn check_groups(GroupSizes(sizes): &GroupSizes, checker: &mut Checker, subject: &Subject) {
    let place = subject.key("groups");
    for (size, share) in sizes.iter() {
        let place = if sizes.single().is_some() { place.clone() } else { place.key(size) };
        if size_named(size).is_none() {
            let (name, size, most) = (&subject.name, quoted(size), limits::GROUP_SIZE);
            let message =
                format!("{name} has groups of {size}, but a size is a whole number from 1 to {most}");
            checker.error(place.clone(), message);
        }
        checker.number(subject, place, share, &limits::SHARE, "");
    }
    if sizes.iter().all(|(_, share)| share == 0.0) {
        let message = format!("{} needs at least one size with a share above 0", subject.part(&place));
        checker.error(place, message);
    }
}

fn check_entrance_form(entrance: &Entrance, checker: &mut Checker, subject: &Subject) {
    let is_counted = !entrance.counts.is_empty();
    let is_planned = entrance.flow_plan.is_some() && entrance.arrivals.is_empty();
    let timing = match (is_counted, is_planned) {
        (true, _) => ("counts", true),
        (false, true) => ("flow_plan", true),
        (false, false) => ("rate", entrance.rate.is_some()),
    };
    let streaming = [("shape", entrance.shape.is_some()), timing];
    check_form(checker, subject, ("arrivals", entrance.arrivals.len()), streaming);
    for (one, other, is_clash) in [
        ("arrivals", "count", !entrance.arrivals.is_empty() && entrance.count.is_some()),
        ("counts", "count", is_counted && entrance.count.is_some()),
        ("counts", "rate", is_counted && entrance.rate.is_some()),
    ] {
        checker.faults.extend(is_clash.then(|| clash(subject, one, other)));
    }
}

fn check_rate(rate: &Rate, checker: &mut Checker, subject: &Subject) {
    const UNIT: &str = " persons/s";
    let place = subject.key("rate");
    match rate {
        Rate::Steady(rate) => _ = checker.number(subject, place, *rate, &limits::RATE, UNIT),
        Rate::Curve(points) if points.is_empty() => {
            checker.error(place.clone(), format!("{} needs at least one [time, rate]", subject.part(&place)));
        }
        Rate::Curve(points) => {
            checker
                .in_order(subject, points.iter().map(|point| point.0), |index| place.index(index).index(0));
            let rates = 0.0..=*limits::RATE.end();
            if let Some(index) = points.iter().position(|point| !rates.contains(&point.1)) {
                checker.number(subject, place.index(index).index(1), points[index].1, &rates, UNIT);
            }
        }
    }
}

fn check_counts(counts: &[Count], checker: &mut Checker, subject: &Subject) {
    let (scene, place) = (checker.scene, subject.key("counts"));
    let ends = counts.iter().flat_map(|count| [count.from, count.until]);
    if !checker.in_order(subject, ends, |end| place.index(end / 2).index(end % 2)) {
        return;
    }
    let span = |count: &Count| scene.seconds(count.from)..scene.seconds(count.until);
    let is_outside = |count: &&Count| span(count).end <= 0.0 || span(count).start >= scene.time_limit();
    let missed: u64 = counts.iter().filter(is_outside).map(|count| u64::from(count.count)).sum();
    if let Some(index) = counts.iter().position(|count| span(count).start == span(count).end) {
        let place = place.index(index);
        checker.error(place.clone(), format!("{} must end later than it begins", subject.part(&place)));
    } else if missed > 0 {
        checker.outside_run(
            place,
            format!("{missed} of the people counted at {} come outside the run", subject.name),
        );
    }
}

/// How many people an entrance may bring. A rate or a duration that is at fault brings none.
pub(super) fn headcount(entrance: &Entrance, scene: &Scene) -> f64 {
    let end = scene.time_limit();
    match (entrance.count, &entrance.rate) {
        (Some(count), _) => count.into(),
        (None, Some(rate))
            if (0.0..=*limits::RATE.end()).contains(&rate.peak()) && limits::TIME.contains(&end) =>
        {
            let due_by = integral(rate.points(scene));
            let windows = scene.windows(&entrance.active);
            windows.iter().map(|window| due_by(window.end.min(end)) - due_by(window.start.min(end))).sum()
        }
        _ => {
            entrance.counts.iter().map(|count| f64::from(count.count)).sum::<f64>()
                + entrance.arrivals.len() as f64
        }
    }
}

/// The area under a rate's curve, from its first corner to any time.
fn integral(corners: Vec<(f64, f64)>) -> impl Fn(f64) -> f64 {
    let under = |from: (f64, f64), to: (f64, f64)| (to.0 - from.0) * (from.1 + to.1) / 2.0;
    let mut areas = vec![0.0];
    for (index, leg) in corners.windows(2).enumerate() {
        areas.push(areas[index] + under(leg[0], leg[1]));
    }
    move |seconds| {
        let last = corners.partition_point(|corner| corner.0 <= seconds).saturating_sub(1);
        let Some(&from) = corners.get(last) else { return 0.0 };
        let next = corners.get(last + 1).filter(|_| seconds > from.0);
        let rate = next.map_or(from.1, |to| from.1 + (to.1 - from.1) * (seconds - from.0) / (to.0 - from.0));
        areas[last] + under(from, (seconds, rate))
    }
}

fn check_headcount(checker: &mut Checker, subject: &Subject, key: &str, people: f64) {
    if people > f64::from(limits::PEOPLE) {
        let message = format!(
            "{} brings {people:.0} people, and a scene may have at most {}",
            subject.name,
            limits::PEOPLE
        );
        let mut fault = Fault::error(subject.key(key), message);
        fault.help =
            (key == "rate").then(|| r#"give it a "count", or the scene a shorter "duration""#.to_owned());
        checker.faults.push(fault);
    }
}

/// People are given either one by one in a list, or by a pair of keys.
fn check_form(
    checker: &mut Checker,
    subject: &Subject,
    (list, length): (&str, usize),
    pair: [(&str, bool); 2],
) {
    let (place, name) = (subject.place.clone(), &subject.name);
    match pair {
        _ if length > 0 => {
            checker.faults.extend(
                pair.iter().filter(|(_, is_given)| *is_given).map(|(key, _)| clash(subject, list, key)),
            );
        }
        [(_, true), (_, true)] => {}
        [(given, true), (missing, false)] | [(missing, false), (given, true)] => {
            checker.error(place, format!("{name} has a \"{given}\" but no \"{missing}\""));
        }
        [(first, false), (second, false)] => {
            let help = format!("give it \"{list}\", or a \"{first}\" and a \"{second}\"");
            checker.faults.push(Fault::warning(place, format!("{name} has nobody in it")).with_help(help));
        }
    }
}

pub(super) fn clash(subject: &Subject, list: &str, key: &str) -> Fault {
    Fault::error(subject.key(key), format!("{} has both \"{list}\" and \"{key}\"", subject.name))
        .with_help("leave one of them out")
}

fn check_arrivals(checker: &mut Checker, subject: &Subject, arrivals: &[Arrival]) {
    let place = |index| subject.key("arrivals").index(index);
    checker.points(subject, arrivals.iter().map(|arrival| arrival.position), place);
    let end = checker.scene.time_limit();
    let is_late = |arrival: &Arrival| arrival.time > end;
    if let Some(index) = arrivals.iter().position(|arrival| !limits::TIME.contains(&arrival.time)) {
        checker.number(subject, place(index).index(0), arrivals[index].time, &limits::TIME, " s");
    } else if let Some(index) = arrivals.iter().position(is_late).filter(|_| limits::TIME.contains(&end)) {
        let (late, all) = (arrivals.iter().filter(|arrival| is_late(arrival)).count(), arrivals.len());
        let message =
            format!("the run ends at {end} s, before {late} of the {all} arrivals of {}", subject.name);
        checker.warning(place(index), message);
    }
}
