//! What is checked of each kind of element.

use super::checker::{Checker, Element, Target};
use super::values::has_area;
use crate::profiles::{BrokenLineage, IMO_PASSENGERS, lineage, walkable_speeds};
use crate::wording::{Subject, quoted};
use crate::{Arrival, Crowd, Entrance, Exit, Fault, Floor, Profile, Region, Scene, limits};

impl Element for Floor {
    const LIST: &'static str = "floors";
    const NOUN: &'static str = "floor";

    fn id(&self) -> &str {
        &self.id
    }

    fn check(&self, checker: &mut Checker, subject: &Subject) {
        for (key, shapes) in [("walkable", &self.walkable), ("obstacles", &self.obstacles)] {
            for (index, shape) in shapes.iter().enumerate() {
                checker.points(subject, shape.points(), |_| subject.key(key).index(index));
            }
        }
        if !self.walkable.iter().any(has_area) {
            checker.error(subject.key("walkable"), format!("{} has no walkable area", subject.name));
        }
    }
}

impl Element for Region {
    const LIST: &'static str = "regions";
    const NOUN: &'static str = "region";

    fn id(&self) -> &str {
        &self.id
    }

    fn check(&self, checker: &mut Checker, subject: &Subject) {
        checker.floor(subject, &self.floor);
        checker.area(subject, &self.shape);
        if self.kind.trim().is_empty() {
            checker.error(subject.key("kind"), format!("{} has an empty kind", subject.name));
        }
    }
}

impl Element for Exit {
    const LIST: &'static str = "exits";
    const NOUN: &'static str = "exit";

    fn id(&self) -> &str {
        &self.id
    }

    fn check(&self, checker: &mut Checker, subject: &Subject) {
        checker.floor(subject, &self.floor);
        checker.area(subject, &self.shape);
    }
}

impl Element for Profile {
    const LIST: &'static str = "profiles";
    const NOUN: &'static str = "profile";

    fn id(&self) -> &str {
        &self.id
    }

    fn check(&self, checker: &mut Checker, subject: &Subject) {
        check_base(self, checker, subject);
        checker.optional_number(subject, "radius", self.radius, &limits::RADIUS, " m");
        if let Some(speed) = self.speed
            && checker.distribution(subject, "speed", speed, &limits::SPEED, " m/s")
        {
            checker.early_end(subject, "speed", speed, walkable_speeds(speed), " m/s");
        }
        checker.optional_number(subject, "time_gap", self.time_gap, &limits::TIME_GAP, " s");
        checker.delay(subject, self.delay);
        for (kind, weight) in self.weights.iter() {
            let place = subject.key("weights").key(kind);
            checker.number(subject, place.clone(), weight, &limits::WEIGHT, "");
            if !checker.knows(Target::RegionKind, kind) {
                let message = format!(
                    "{} has a weight for {}, but no region is of that kind",
                    subject.name,
                    quoted(kind)
                );
                let help = checker.alternatives(Target::RegionKind, kind);
                checker.faults.push(Fault::warning(place, message).with_help(help));
            }
        }
    }
}

fn check_base(profile: &Profile, checker: &mut Checker, subject: &Subject) {
    let (place, name) = (subject.key("base"), &subject.name);
    match profile.base.as_deref() {
        Some(mix @ IMO_PASSENGERS) if !checker.knows(Target::Profile, mix) => {
            checker.error(
                place.clone(),
                format!("{name} cannot inherit from {}, which is a mix of profiles", quoted(mix)),
            );
        }
        Some(base) => checker.reference(subject, place.clone(), Target::Profile, base),
        None => {}
    }
    match lineage(&profile.id, |id| checker.profiles.get(id).copied()) {
        Err(BrokenLineage::Circular(line))
            if line.last().is_some_and(|last| std::ptr::eq(*last, profile)) =>
        {
            let ids: Vec<_> = line.iter().map(|profile| quoted(&profile.id)).collect();
            checker.error(place, format!("{name} inherits from itself: {}", ids.join(" → ")));
        }
        Err(BrokenLineage::TooLong) => {
            checker
                .error(place, format!("{name} inherits through more than {} profiles", limits::INHERITANCE));
        }
        // Any other break is reported at the profile that has it.
        _ => {}
    }
}

impl Element for Crowd {
    const LIST: &'static str = "crowds";
    const NOUN: &'static str = "crowd";

    fn id(&self) -> &str {
        &self.id
    }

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
        checker.delay(subject, self.delay);
    }
}

impl Element for Entrance {
    const LIST: &'static str = "entrances";
    const NOUN: &'static str = "entrance";

    fn id(&self) -> &str {
        &self.id
    }

    fn check(&self, checker: &mut Checker, subject: &Subject) {
        if checker.knows(Target::Crowd, &self.id) {
            let message =
                format!("{} has the id of a crowd, so results will not tell them apart", subject.name);
            checker.warning(subject.key("id"), message);
        }
        checker.floor(subject, &self.floor);
        let streaming = [("shape", self.shape.is_some()), ("rate", self.rate.is_some())];
        check_form(checker, subject, ("arrivals", self.arrivals.len()), streaming);
        if self.count.is_some() && !self.arrivals.is_empty() {
            checker.faults.push(clash(subject, "arrivals", "count"));
        }
        self.shape.iter().for_each(|shape| checker.area(subject, shape));
        checker.optional_number(
            subject,
            "rate",
            self.rate.as_ref().map(crate::Rate::peak),
            &limits::RATE,
            " persons/s",
        );
        check_arrivals(checker, subject, &self.arrivals);
        let key = if self.count.is_some() {
            "count"
        } else if self.rate.is_some() {
            "rate"
        } else {
            "arrivals"
        };
        check_headcount(checker, subject, key, headcount(self, checker.scene));
        checker.shares(subject, "to", Target::Exit, &self.to);
        checker.shares(subject, "profile", Target::ProfileOrMix, &self.profile);
    }
}

/// How many people an entrance may bring. A rate or a duration that is at fault brings none.
pub(super) fn headcount(entrance: &Entrance, scene: &Scene) -> f64 {
    let seconds = scene.time_limit();
    match (entrance.count, entrance.rate.as_ref().map(crate::Rate::peak)) {
        (Some(count), _) => count.into(),
        (None, Some(rate)) if limits::RATE.contains(&rate) && limits::TIME.contains(&seconds) => {
            rate * seconds
        }
        _ => entrance.arrivals.len() as f64,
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

fn clash(subject: &Subject, list: &str, key: &str) -> Fault {
    Fault::error(subject.key(key), format!("{} has both \"{list}\" and a \"{key}\"", subject.name))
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
