//! What is checked of flow plans, and of the crowds and entrances that name one.

use super::checker::{Checked, Checker, Target};
use super::sources::clash;
use crate::wording::Subject;
use crate::{Control, FlowPlan, limits};

impl Checked for FlowPlan {
    fn check(&self, checker: &mut Checker, subject: &Subject) {
        for (key, control, range) in [
            ("congestion", &self.congestion, &limits::CONGESTION),
            ("cooperation", &self.cooperation, &limits::COOPERATION),
        ] {
            let place = subject.key(key);
            match control {
                Control::Steady(value) => _ = checker.number(subject, place, *value, range, ""),
                Control::Curve(points) if points.is_empty() => {
                    let message = format!("{} needs at least one [time, value]", subject.part(&place));
                    checker.error(place, message);
                }
                Control::Curve(points) => {
                    let times = points.iter().map(|point| point.0);
                    checker.in_order(subject, times, |index| place.index(index).index(0));
                    if let Some(index) = points.iter().position(|point| !range.contains(&point.1)) {
                        checker.number(subject, place.index(index).index(1), points[index].1, range, "");
                    }
                }
            }
        }
    }
}

impl Checker<'_> {
    /// `rivals` are the keys that cannot go with a plan, each with whether it is given.
    pub(super) fn flow_plan(&mut self, subject: &Subject, plan: &Option<String>, rivals: &[(&str, bool)]) {
        let Some(id) = plan else { return };
        self.reference(subject, subject.key("flow_plan"), Target::FlowPlan, id);
        let given = rivals.iter().filter(|(_, is_given)| *is_given);
        self.faults.extend(given.map(|(key, _)| clash(subject, "flow_plan", key)));
    }
}
