//! What is checked of floors, regions, exits and profiles.

use super::checker::{Checked, Checker, Target};
use super::values::has_area;
use crate::profiles::{BrokenLineage, IMO_PASSENGERS, lineage, walkable_speeds};
use crate::wording::{Subject, quoted};
use crate::{
    Company, Conveyance, Exit, Fault, Floor, Follower, Place, Planner, Profile, Region, WalkingModel, limits,
};

impl Checked for Floor {
    fn check(&self, checker: &mut Checker, subject: &Subject) {
        checker.optional_number(subject, "height", self.height, &limits::HEIGHT, " m");
        for (key, shapes) in [("walkable", &self.walkable), ("obstacles", &self.obstacles)] {
            for (index, shape) in shapes.iter().enumerate() {
                checker.points(subject, shape.points(), |_| subject.key(key).index(index));
            }
        }
        check_walkable(self, checker, subject);
    }
}

pub(super) fn check_walkable(floor: &Floor, checker: &mut Checker, subject: &Subject) {
    if !floor.walkable.iter().any(has_area) {
        checker.error(subject.key("walkable"), format!("{} has no walkable area", subject.name));
    }
}

impl Checked for Region {
    fn check(&self, checker: &mut Checker, subject: &Subject) {
        checker.floor(subject, &self.floor);
        checker.area(subject, &self.shape);
        if self.kind.trim().is_empty() {
            checker.error(subject.key("kind"), format!("{} has an empty kind", subject.name));
        }
        checker.active(subject, &self.active);
    }
}

impl Checked for Exit {
    fn check(&self, checker: &mut Checker, subject: &Subject) {
        checker.floor(subject, &self.floor);
        checker.area(subject, &self.shape);
        checker.active(subject, &self.active);
    }
}

impl Checked for Profile {
    fn check(&self, checker: &mut Checker, subject: &Subject) {
        check_base(self, checker, subject);
        checker.optional_number(subject, "radius", self.radius, &limits::RADIUS, " m");
        for (key, speed) in
            [("speed", self.speed), ("stairs_up", self.stairs_up), ("stairs_down", self.stairs_down)]
        {
            if let Some(speed) = speed
                && checker.distribution(subject, subject.key(key), speed, &limits::SPEED, " m/s")
            {
                checker.early_end(subject, subject.key(key), speed, walkable_speeds(speed), " m/s");
            }
        }
        checker.optional_number(subject, "time_gap", self.time_gap, &limits::TIME_GAP, " s");
        checker.seconds(subject, subject.key("delay"), self.delay);
        checker.optional_number(subject, "clearance", self.clearance, &limits::CLEARANCE, " m");
        checker.optional_number(subject, "look_ahead", self.look_ahead, &limits::LOOK_AHEAD, " m");
        checker.optional_number(subject, "sampling", self.sampling, &limits::SAMPLING, " m");
        checker.optional_number(subject, "shortcut_limit", self.shortcut_limit, &limits::WEIGHT, "");
        check_ground(self, checker, subject);
        check_methods(self, checker, subject);
        self.company.iter().for_each(|company| check_company(company, checker, subject));
    }
}

/// Which plug-ins there are, and which parameters a model takes, only the engine knows.
fn check_methods(profile: &Profile, checker: &mut Checker, subject: &Subject) {
    let is_blank = |name: &str| name.trim().is_empty();
    for (key, is_nameless) in [
        ("model", matches!(&profile.model, Some(WalkingModel::Plugin(name)) if is_blank(name))),
        ("planner", matches!(&profile.planner, Some(Planner::Plugin(name)) if is_blank(name))),
        ("follower", matches!(&profile.follower, Some(Follower::Plugin(name)) if is_blank(name))),
    ] {
        if is_nameless {
            checker.error(
                subject.key(key),
                format!("the {key} of {} is a plug-in without a name", subject.name),
            );
        }
    }
    for (name, _) in profile.model_parameters.iter().filter(|(_, value)| !value.is_finite()) {
        let place = subject.key("model_parameters").key(name);
        checker.error(place.clone(), format!("{} must be a finite number", subject.part(&place)));
    }
    if let Some(motivation) = profile.motivation {
        checker.distribution(subject, subject.key("motivation"), motivation, &limits::MOTIVATION, "");
    }
}

fn check_company(company: &Company, checker: &mut Checker, subject: &Subject) {
    for (key, number, range, unit) in [
        ("spacing", company.spacing, &limits::GROUP_SPACING, " m"),
        ("patience", company.patience, &limits::TIME, " s"),
        ("gaze", company.gaze, &limits::GROUP_FORCE, " kg/s"),
        ("attraction", company.attraction, &limits::GROUP_FORCE, " N"),
    ] {
        if let Some(number) = number {
            checker.number(subject, subject.key("company").key(key), number, range, unit);
        }
    }
}

fn check_ground(profile: &Profile, checker: &mut Checker, subject: &Subject) {
    for (kind, weight) in profile.weights.iter() {
        let place = subject.key("weights").key(kind);
        checker.number(subject, place.clone(), weight, &limits::WEIGHT, "");
        if Conveyance::ALL.iter().all(|conveyance| conveyance.word() != kind) {
            check_kind(kind, "weight", place, checker, subject);
        }
    }
    for (kind, factor) in profile.speed_factors.iter() {
        let place = subject.key("speed_factors").key(kind);
        checker.number(subject, place.clone(), factor, &limits::SPEED_FACTOR, "");
        check_kind(kind, "speed factor", place, checker, subject);
    }
}

fn check_kind(kind: &str, noun: &str, place: Place, checker: &mut Checker, subject: &Subject) {
    if !checker.knows(Target::RegionKind, kind) {
        let message =
            format!("{} has a {noun} for {}, but no region is of that kind", subject.name, quoted(kind));
        let help = checker.alternatives(Target::RegionKind, kind);
        checker.faults.push(Fault::warning(place, message).with_help(help));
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
