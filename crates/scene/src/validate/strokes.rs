//! What is checked of barriers, flow lines, routes and moving obstacles.

use super::checker::{Checked, Checker};
use super::values::is_in_reach;
use crate::wording::{Subject, figure};
use crate::{Barrier, Fault, FlowLine, MovingObstacle, Place, Point, Route, limits};

impl Checker<'_> {
    fn line(&mut self, subject: &Subject, place: &Place, line: &[Point]) {
        self.points(subject, line.iter().copied(), |index| place.index(index));
        if line.is_empty() {
            self.error(place.clone(), format!("{} has no points", subject.part(place)));
        }
    }

    /// A line that is of no use without a direction.
    pub(super) fn directed_line(&mut self, subject: &Subject, place: &Place, line: &[Point]) {
        self.line(subject, place, line);
        if line.first().is_some_and(|first| line.iter().all(|point| point == first)) {
            self.warning(place.clone(), format!("{} has no length", subject.part(place)));
        }
    }
}

impl Checked for Barrier {
    fn check(&self, checker: &mut Checker, subject: &Subject) {
        checker.floor(subject, &self.floor);
        checker.line(subject, &subject.key("line"), &self.line);
        checker.number(subject, subject.key("width"), self.width, &limits::BARRIER_WIDTH, " m");
        checker.active(subject, &self.active);
    }
}

impl Checked for FlowLine {
    fn check(&self, checker: &mut Checker, subject: &Subject) {
        checker.floor(subject, &self.floor);
        checker.directed_line(subject, &subject.key("line"), &self.line);
        checker.number(subject, subject.key("width"), self.width, &limits::WIDTH, " m");
        checker.number(subject, subject.key("strength"), self.strength, &limits::STRENGTH, "");
        checker.active(subject, &self.active);
    }
}

impl Checked for Route {
    fn check(&self, checker: &mut Checker, subject: &Subject) {
        checker.floor(subject, &self.floor);
        checker.directed_line(subject, &subject.key("line"), &self.line);
    }
}

impl Checked for MovingObstacle {
    fn check(&self, checker: &mut Checker, subject: &Subject) {
        checker.floor(subject, &self.floor);
        checker.number(subject, subject.key("length"), self.length, &limits::WIDTH, " m");
        checker.number(subject, subject.key("width"), self.width, &limits::WIDTH, " m");
        let path = subject.key("path");
        let mut positions = self.path.iter().map(|waypoint| waypoint.position);
        checker.points(subject, positions.clone(), |index| path.index(index));
        let times = self.path.iter().map(|waypoint| waypoint.time);
        if self.path.len() < 2 {
            checker.error(path.clone(), format!("{} needs at least two waypoints", subject.part(&path)));
        } else if checker.in_order(subject, times, |index| path.index(index).index(0))
            && positions.all(is_in_reach)
        {
            let too_fast = (1..self.path.len()).find_map(|index| leg_fault(self, index, checker, subject));
            checker.faults.extend(too_fast);
        }
        checker.active(subject, &self.active);
    }
}

/// What is wrong with the way to a waypoint from the one before.
fn leg_fault(obstacle: &MovingObstacle, index: usize, checker: &Checker, subject: &Subject) -> Option<Fault> {
    /// Lets a leg at exactly the limit pass, however it was rounded.
    const SLACK: f64 = 1.0 + 1e-9;
    let (from, to, name) = (obstacle.path[index - 1], obstacle.path[index], &subject.name);
    let seconds = checker.scene.seconds(to.time) - checker.scene.seconds(from.time);
    let (speed, most) = (from.position.distance(to.position) / seconds, limits::OBSTACLE_SPEED);
    let message = if seconds == 0.0 {
        format!("{name} has two waypoints at {}, but their times must rise", to.time)
    } else if speed > most * SLACK {
        let speed = figure((speed * 10.0).ceil() / 10.0);
        format!("{name} goes at {speed} m/s until {}, and may go at most {most} m/s", to.time)
    } else {
        return None;
    };
    Some(Fault::error(subject.key("path").index(index), message).with_help("a waypoint is [time, x, y]"))
}
