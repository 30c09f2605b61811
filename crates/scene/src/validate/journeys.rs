//! What is checked of areas, signals and storyboards.

use std::ops::RangeInclusive;

use super::checker::{Checked, Checker, Target};
use super::sources::clash;
use crate::wording::{Subject, listed, quoted};
use crate::{Area, Branch, ElementKind, Fault, Place, Queue, Signal, Stop, Storyboard, Time, limits};

const PERCENT: RangeInclusive<f64> = 0.0..=100.0;
/// Equal shares that were rounded up, like 33.34 three times, still count as everyone.
const EVERYONE: f64 = 100.1 + 1e-6;

impl Checked for Area {
    fn check(&self, checker: &mut Checker, subject: &Subject) {
        checker.floor(subject, &self.floor);
        checker.area(subject, &self.shape);
        checker.optional_number(subject, "share", self.share, &PERCENT, " percent");
        checker.seconds(subject, subject.key("dwell"), self.dwell);
        if let Some(until) = self.until {
            checker.time(subject, subject.key("until"), until);
        }
        if let Some(signal) = &self.signal {
            checker.reference(subject, subject.key("signal"), Target::Signal, signal);
        }
        if let Some(queue) = &self.queue {
            check_queue(queue, checker, subject);
            let stays = [
                ("dwell", self.dwell.is_some()),
                ("until", self.until.is_some()),
                ("signal", self.signal.is_some()),
            ];
            checker
                .faults
                .extend(stays.iter().filter(|stay| stay.1).map(|(key, _)| clash(subject, "queue", key)));
        }
        checker.active(subject, &self.active);
    }
}

fn check_queue(queue: &Queue, checker: &mut Checker, subject: &Subject) {
    let place = subject.key("queue");
    checker.directed_line(subject, &place.key("line"), &queue.line);
    checker.number(subject, place.key("servers"), queue.servers.into(), &(1.0..=limits::SERVERS.into()), "");
    checker.seconds(subject, place.key("service"), Some(queue.service));
}

impl Checked for Signal {
    fn check(&self, checker: &mut Checker, subject: &Subject) {
        checker.active(subject, &self.active);
    }
}

impl Checked for Storyboard {
    fn check(&self, checker: &mut Checker, subject: &Subject) {
        checker.reference(subject, subject.key("from"), Target::Source, &self.from);
        checker.stops(subject, &subject.key("via"), &self.via, 0);
        checker.shares(subject, "to", Target::Exit, &self.to);
        checker.number(subject, subject.key("share"), self.share, &PERCENT, " percent");
        checker.active(subject, &self.active);
    }
}

/// A storyboard's beginning or ceasing to take people on.
struct Turn<'a> {
    source: &'a str,
    seconds: f64,
    begins: bool,
    storyboard: usize,
}

impl Checker<'_> {
    fn stops(&mut self, subject: &Subject, list: &Place, stops: &[Stop], depth: usize) {
        for (index, stop) in stops.iter().enumerate() {
            let place = list.index(index);
            match stop {
                Stop::Area(id) => self.reference(subject, place, Target::Area, id),
                Stop::Branch(_) if depth == limits::NESTING => {
                    self.error(
                        place,
                        format!("{} has more than {depth} branches inside each other", subject.name),
                    );
                }
                Stop::Branch(branches) => self.branches(subject, place.key("branch"), branches, depth),
                Stop::ShortestQueue(ids) => self.queues(subject, place.key("shortest_queue"), ids),
            }
        }
    }

    fn branches(&mut self, subject: &Subject, place: Place, branches: &[Branch], depth: usize) {
        for (index, branch) in branches.iter().enumerate() {
            self.number(subject, place.index(index).key("share"), branch.share, &limits::SHARE, "");
            self.stops(subject, &place.index(index).key("via"), &branch.via, depth + 1);
        }
        if branches.iter().all(|branch| branch.share == 0.0) {
            let message = format!("{} needs at least one way with a share above 0", subject.part(&place));
            self.error(place, message);
        }
    }

    fn queues(&mut self, subject: &Subject, place: Place, ids: &[String]) {
        for (index, id) in ids.iter().enumerate() {
            self.reference(subject, place.index(index), Target::Area, id);
            if self.knows(Target::Area, id) && !self.knows(Target::Queue, id) {
                let message = format!(
                    "{} looks for the shortest queue, but area {} has none",
                    subject.name,
                    quoted(id)
                );
                self.error(place.index(index), message);
            }
        }
        if ids.is_empty() {
            let message = format!("{} needs at least one area", subject.part(&place));
            self.error(place, message);
        }
    }

    /// At no time may the storyboards of one source take more than everyone.
    pub(super) fn storyboard_shares(&mut self) {
        let scene = self.scene;
        let mut turns = Vec::new();
        for (index, storyboard) in
            scene.storyboards.iter().enumerate().filter(|(_, one)| PERCENT.contains(&one.share))
        {
            let turn =
                |seconds, begins| Turn { source: &storyboard.from, seconds, begins, storyboard: index };
            for window in scene.windows(&storyboard.active) {
                turns.extend([turn(window.start, true), turn(window.end, false)]);
            }
        }
        turns.sort_by(|one, other| {
            one.source
                .cmp(other.source)
                .then(one.seconds.total_cmp(&other.seconds))
                .then(one.begins.cmp(&other.begins))
        });
        for turns in turns.chunk_by(|one, other| one.source == other.source) {
            let mut taken = 0.0;
            let excess = turns.iter().find(|turn| {
                let share = scene.storyboards[turn.storyboard].share;
                taken += if turn.begins { share } else { -share };
                taken > EVERYONE
            });
            if let Some(turn) = excess {
                self.excess(turn, turns);
            }
        }
    }

    fn excess(&mut self, turn: &Turn, turns: &[Turn]) {
        let mut indices: Vec<_> = turns.iter().map(|turn| turn.storyboard).collect();
        indices.sort_unstable();
        indices.dedup();
        let rivals = indices.iter().map(|&index| &self.scene.storyboards[index]);
        let rivals: Vec<_> =
            rivals.filter(|rival| self.scene.is_active(&rival.active, turn.seconds)).collect();
        let taken = (rivals.iter().map(|rival| rival.share).sum::<f64>() * 100.0).round() / 100.0;
        let when =
            if turn.seconds > 0.0 { format!(" at {}", Time::Seconds(turn.seconds)) } else { String::new() };
        let message = format!(
            "the storyboards from {} take {taken} percent of its people{when}, and may take at most 100",
            quoted(turn.source)
        );
        let help = format!(
            "they are {}; one without a \"share\" takes 100",
            listed(rivals.iter().map(|rival| rival.id.as_str()))
        );
        let place = ElementKind::Storyboard.list().index(turn.storyboard).key("share");
        self.faults.push(Fault::error(place, message).with_help(help));
    }
}
