//! What is checked of connections and lifts.

use super::checker::{Checked, Checker, Target};
use crate::wording::{Subject, quoted};
use crate::{Connection, ConnectionKind, Fault, Lift, limits};

impl Checked for Connection {
    fn check(&self, checker: &mut Checker, subject: &Subject) {
        checker.reference(subject, subject.key("from"), Target::Floor, &self.from);
        checker.reference(subject, subject.key("to"), Target::Floor, &self.to);
        if self.from == self.to {
            let message = format!("{} leads from floor {} to itself", subject.name, quoted(&self.to));
            let help = "a connection joins two floors; a platform or a landing is a floor of its own";
            checker.faults.push(Fault::error(subject.key("to"), message).with_help(help));
        }
        checker.points(subject, self.line.iter().copied(), |index| subject.key("line").index(index));
        checker.number(subject, subject.key("width"), self.width, &limits::WIDTH, " m");
        checker.optional_number(subject, "speed", self.speed, &limits::BELT_SPEED, " m/s");
        if self.speed.is_some() && self.kind != ConnectionKind::Escalator {
            let message = format!("{} is no escalator, so its speed has no effect", subject.name);
            let help = r#"people's speeds on stairs are "stairs_up" and "stairs_down" of their profile"#;
            checker.faults.push(Fault::warning(subject.key("speed"), message).with_help(help));
        }
        checker.active(subject, &self.active);
    }
}

impl Checked for Lift {
    fn check(&self, checker: &mut Checker, subject: &Subject) {
        checker.area(subject, &self.shape);
        check_stops(&self.floors, checker, subject);
        let capacities = 1.0..=f64::from(limits::LIFT_CAPACITY);
        checker.number(subject, subject.key("capacity"), self.capacity.into(), &capacities, "");
        checker.number(subject, subject.key("speed"), self.speed, &limits::LIFT_SPEED, " m/s");
        checker.number(subject, subject.key("door_time"), self.door_time, &limits::DOOR_TIME, " s");
        checker.active(subject, &self.active);
    }
}

fn check_stops(floors: &[String], checker: &mut Checker, subject: &Subject) {
    let (place, mut seen) = (subject.key("floors"), rustc_hash::FxHashSet::default());
    if floors.len() < 2 {
        checker.error(place.clone(), format!("{} needs at least two floors to stop at", subject.name));
    }
    for (index, floor) in floors.iter().enumerate() {
        if seen.insert(floor) {
            checker.reference(subject, place.index(index), Target::Floor, floor);
        } else {
            checker
                .error(place.index(index), format!("{} names floor {} twice", subject.name, quoted(floor)));
        }
    }
}
