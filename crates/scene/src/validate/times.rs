//! Checks of times and windows.

use super::checker::Checker;
use crate::wording::Subject;
use crate::{Active, Fault, Place, Time, limits};

const DAY: u32 = 86_400;

fn is_in_range(time: Time) -> bool {
    time.reading().abs() <= *limits::TIME.end()
}

/// How to write a clock time that seems to be meant for the day after.
fn next_day(earlier: Time, later: Time) -> Option<String> {
    let (Time::Clock(before), Time::Clock(after)) = (earlier, later) else { return None };
    let is_overnight = (DAY / 2..DAY).contains(&before.saturating_sub(after));
    is_overnight.then(|| format!("write {later} of the next day as \"{}\"", Time::Clock(after + DAY)))
}

impl Checker<'_> {
    /// Says whether the time is in range.
    pub(super) fn time(&mut self, subject: &Subject, place: Place, time: Time) -> bool {
        if !is_in_range(time) {
            let days = limits::TIME.end() / f64::from(DAY);
            let message = format!("{} must be within {days} days, not {time}", subject.part(&place));
            self.error(place, message);
        }
        is_in_range(time)
    }

    /// Says whether the times are in range and never fall. Only the first that is at fault is reported.
    pub(super) fn in_order(
        &mut self,
        subject: &Subject,
        times: impl IntoIterator<Item = Time>,
        place: impl Fn(usize) -> Place,
    ) -> bool {
        let mut previous = None;
        for (index, time) in times.into_iter().enumerate() {
            if !is_in_range(time) {
                return self.time(subject, place(index), time);
            }
            let seconds = self.scene.seconds(time);
            if let Some(earlier) =
                previous.replace(time).filter(|&earlier| self.scene.seconds(earlier) > seconds)
            {
                let message = format!(
                    "{} is {time}, but must not be earlier than the {earlier} before it",
                    subject.part(&place(index))
                );
                self.faults
                    .push(Fault { help: next_day(earlier, time), ..Fault::error(place(index), message) });
                return false;
            }
        }
        true
    }

    pub(super) fn active(&mut self, subject: &Subject, active: &Option<Active>) {
        let Some(Active { windows }) = active else { return };
        let is_sound = windows.iter().enumerate().all(|(index, window)| {
            let ends = [window.from].into_iter().chain(window.until);
            self.in_order(subject, ends, |end| subject.key("active").index(index).index(end))
        });
        let is_outside =
            || self.scene.windows(active).first().is_none_or(|first| first.start > self.scene.time_limit());
        if is_sound && !windows.is_empty() && is_outside() {
            self.outside_run(
                subject.key("active"),
                format!("{} is never active during the run", subject.name),
            );
        }
    }

    /// Warns of times that the run does not reach, which mostly comes of a clock that was not set.
    pub(super) fn outside_run(&mut self, place: Place, message: String) {
        let start = Time::Clock(self.scene.start.map_or(0.0, Time::reading) as u32);
        let help = format!("it starts at {start} and lasts {}", Time::Seconds(self.scene.time_limit()));
        self.faults.push(Fault::warning(place, message).with_help(help));
    }
}
