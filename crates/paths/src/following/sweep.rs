//! What a straight move from the origin of a vicinity costs.

use crowdsmith_geometry::{Point, Segment};

use super::Vicinity;
use super::vicinity::{Border, GRAZE};

/// A point that moves along a border is priced this many metres to either side of it.
const ASIDE: f64 = 1e-5;

/// The price of a move.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Fare {
    /// The metres, each times its weight.
    pub cost: f64,
    /// The highest weight that is paid.
    pub worst: f64,
}

/// The part of a move in which a disc touches a border, in metres from its start.
#[derive(Clone, Copy, Debug)]
pub(super) struct Contact {
    first: f64,
    last: f64,
    /// That of the border's costly side.
    weight: f64,
    /// What the weight under the disc's centre rises by, if it crosses.
    rise: f64,
}

impl Border {
    /// How far along a line it is crossed, from 0 to 1, and what the weight rises by there. A corner on the line
    /// counts as lying to its right, so the rises at a corner add up correctly in any order.
    #[inline]
    fn crossing(&self, line: &Segment) -> Option<(f64, f64)> {
        let [starts_left, ends_left] = [self.segment.from, self.segment.to].map(|end| line.side(end) > 0.0);
        let [before, after] = [line.from, line.to].map(|end| self.segment.side(end));
        (starts_left != ends_left && (before > 0.0) != (after > 0.0))
            .then(|| (before / (before - after), (self.costly - self.cheap).copysign(before - after)))
    }
}

impl Vicinity {
    /// The price for a point, which on a border pays the lower weight.
    pub(super) fn point_fare(&self, target: Point) -> Fare {
        let line = Segment::new(self.origin, target);
        let is_on_line =
            |point: Point| line.side(point).powi(2) < ASIDE * ASIDE * line.span().length_squared();
        if !self.borders.iter().any(|border| is_on_line(border.segment.from) && is_on_line(border.segment.to))
        {
            return self.line_fare(line, self.weight);
        }
        let ahead = line.span().normalize_or_zero() * 2.0 * ASIDE;
        let [left, right] = [ahead.perp(), -ahead.perp()].map(|aside| {
            let sidestep = Segment::new(self.origin, self.origin + ahead + aside);
            let rises = self.borders.iter().filter_map(|border| border.crossing(&sidestep));
            let weight = rises.fold(self.weight, |weight, (_, rise)| weight + rise);
            self.line_fare(Segment::new(sidestep.to, target - ahead + aside), weight)
        });
        let fare = if left.cost <= right.cost { left } else { right };
        Fare { cost: fare.cost + 4.0 * ASIDE * fare.worst, ..fare }
    }

    fn line_fare(&self, line: Segment, start: f64) -> Fare {
        let (mut mean, mut worst) = (start, start);
        for border in &self.borders {
            if let Some((share, rise)) = border.crossing(&line) {
                (mean, worst) = (mean + rise * (1.0 - share), worst.max(border.costly));
            }
        }
        Fare { cost: mean * line.length(), worst }
    }

    /// The price for a disc, which everywhere pays the highest weight that it touches.
    pub(super) fn disc_fare(&mut self, target: Point, radius: f64) -> Fare {
        let line = Segment::new(self.origin, target);
        let length = line.length();
        let axis = line.span() / length;
        let local = |point: Point| Point::new(axis.dot(point - line.from), axis.perp_dot(point - line.from));
        self.contacts.clear();
        for border in self.borders.iter().take_while(|_| length > 0.0) {
            let [first, last] = touching([border.segment.from, border.segment.to].map(local), radius - GRAZE);
            if first < length && last > 0.0 {
                let rise = border.crossing(&line).map_or(0.0, |(_, rise)| rise);
                self.contacts.push(Contact { first, last: last.min(length), weight: border.costly, rise });
            }
        }
        self.contacts.sort_unstable_by(|one, other| one.first.total_cmp(&other.first));
        sweep(&mut self.contacts, self.weight, length)
    }
}

/// The first and the last x at which a disc on the x axis touches a segment. If it never does, the first is infinite.
#[inline]
fn touching([from, to]: [Point; 2], radius: f64) -> [f64; 2] {
    let (mut first, mut last) = (f64::INFINITY, f64::NEG_INFINITY);
    if from.y.min(to.y) >= radius || from.y.max(to.y) <= -radius {
        return [first, last];
    }
    let mut include = |x: f64, reach: f64| (first, last) = (first.min(x - reach), last.max(x + reach));
    for end in [from, to].into_iter().filter(|end| end.y.abs() < radius) {
        include(end.x, (radius * radius - end.y * end.y).sqrt());
    }
    let (span, beside) = (to - from, (to - from).normalize_or_zero().perp() * radius);
    for start in [from + beside, from - beside] {
        let share = -start.y / span.y;
        if (0.0..=1.0).contains(&share) {
            include(start.x + share * span.x, 0.0);
        }
    }
    [first, last]
}

/// Goes through contacts that are sorted by their starts. Between them the disc lies in one region.
fn sweep(contacts: &mut [Contact], mut underfoot: f64, length: f64) -> Fare {
    let (mut fare, mut walked) = (Fare { cost: 0.0, worst: underfoot }, 0.0);
    // The contacts before the first index are over, and those from the second on are yet to begin.
    let (mut over, mut begun) = (0, 0);
    while walked < length {
        begun += contacts[begun..].iter().take_while(|contact| contact.first <= walked).count();
        let (mut until, mut highest) = (contacts.get(begun).map_or(length, |contact| contact.first), 0.0_f64);
        let first = over;
        for index in first..begun {
            let Contact { last, weight, rise, .. } = contacts[index];
            if last <= walked {
                contacts.swap(over, index);
                (over, underfoot) = (over + 1, underfoot + rise);
            } else {
                (until, highest) = (until.min(last), highest.max(weight));
            }
        }
        let weight = if over == begun { underfoot } else { highest };
        fare = Fare { cost: fare.cost + weight * (until - walked), worst: fare.worst.max(weight) };
        walked = until;
    }
    fare
}
