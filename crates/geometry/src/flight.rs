//! A strip of ground that leads from one layer to another, such as a flight of stairs.

use serde::{Deserialize, Serialize};

use crate::{Point, Polygon, Segment, difference, intersection, stroke, union};

/// The depth of the ground that is laid before each end, so that an end drawn a little short still meets its floor.
const APRON: f64 = 0.1;

/// How far the boolean operations may move a corner.
const ROUNDING: f64 = 5e-5;

/// Overlaps of less than this many square metres are rounding.
const SLIVER: f64 = 1e-4;

/// A strip along a centre line. It slopes along its straight stretches and is level at its bends.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Flight {
    footprint: Vec<Polygon>,
    ends: [Segment; 2],
    stretches: Vec<Stretch>,
    width: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
struct Stretch {
    whole: Segment,
    /// The part between the landings.
    sloping: Segment,
}

impl Flight {
    /// The strip of `width` metres along a line. `None` if the line has no length, or if it bends so tightly or
    /// crosses itself so that the strip is not one piece with both its ends clear.
    pub fn new(line: &[Point], width: f64) -> Option<Self> {
        let mut line = line.to_vec();
        line.dedup_by(|point, kept| point.distance(*kept) < 1e-3);
        let (&[first, second, ..], &[.., before, last]) = (&line[..], &line[..]) else { return None };
        let end = |at: Point, towards: Point| {
            let half = (towards - at).normalize_or_zero().perp() * width / 2.0;
            Segment::new(in_micrometres(at - half), in_micrometres(at + half))
        };
        let ends = [end(first, second), end(last, before)];
        let mut footprint = stroke(&line, width);
        let is_whole = matches!(&footprint[..], [polygon] if polygon.rings.len() == 1)
            && ends.iter().all(|end| make_edge(&mut footprint, end.reversed()));
        is_whole.then(|| Self { footprint, ends, stretches: stretches(&line, width), width })
    }

    /// The ground that it covers, as clean polygons.
    pub fn footprint(&self) -> &[Polygon] {
        &self.footprint
    }

    /// The segments across its start and its end. The strip is on their right.
    pub fn ends(&self) -> [Segment; 2] {
        self.ends
    }

    /// Its width in metres.
    pub fn width(&self) -> f64 {
        self.width
    }

    /// The parts of its centre line that slope, from its start to its end.
    pub fn slopes(&self) -> impl Iterator<Item = Segment> + '_ {
        self.stretches.iter().map(|stretch| stretch.sloping)
    }

    /// The length of those parts in the plan.
    pub fn run(&self) -> f64 {
        self.slopes().map(|slope| slope.length()).sum()
    }

    /// The length of its centre line in the plan.
    pub fn length(&self) -> f64 {
        self.stretches.iter().map(|stretch| stretch.whole.length()).sum()
    }

    /// How much of the rise lies behind a point: 0 at the start and 1 at the end.
    pub fn share_at(&self, point: Point) -> f64 {
        let index = self.stretch_at(point);
        let here = self.stretches[index].sloping;
        let before: f64 = self.slopes().take(index).map(|slope| slope.length()).sum();
        ((before + here.nearest_share(point) * here.length()) / self.run().max(1e-9)).min(1.0)
    }

    /// The unit direction towards its end, at a point.
    pub fn direction_at(&self, point: Point) -> Point {
        self.stretches[self.stretch_at(point)].whole.span().normalize_or_zero()
    }

    /// Whether its end number `end` and that of another flight cannot both open on the same floor.
    pub fn clashes(&self, end: usize, other: &Self, other_end: usize) -> bool {
        let overlap = |some: &[Polygon], others: &[Polygon]| {
            intersection(some, others).iter().map(Polygon::area).sum::<f64>() > SLIVER
        };
        let (mouth, other_mouth) = (self.ends[end], other.ends[other_end]);
        let (near, other_near) = ([apron(mouth)], [apron(other_mouth)]);
        let is_alike = mouth.span().normalize_or_zero().dot(other_mouth.span().normalize_or_zero()) > 0.9;
        overlap(&near, &other.footprint)
            || overlap(&other_near, &self.footprint)
            || (is_alike && overlap(&near, &other_near))
    }

    fn stretch_at(&self, point: Point) -> usize {
        let distance = |index: &usize| self.stretches[*index].whole.distance(point);
        (0..self.stretches.len()).min_by(|one, other| distance(one).total_cmp(&distance(other))).unwrap_or(0)
    }
}

/// A floor's clean ground with the footprints of some flights cut out, and opening on them. Each flight comes with
/// the number of its end that is on this floor, which becomes exactly one edge of the result unless it clashes.
pub fn joined(ground: Vec<Polygon>, flights: &[(&Flight, usize)]) -> Vec<Polygon> {
    if flights.is_empty() {
        return ground;
    }
    let footprints: Vec<Polygon> = flights.iter().flat_map(|(flight, _)| flight.footprint.clone()).collect();
    let aprons: Vec<Polygon> = flights.iter().map(|&(flight, end)| apron(flight.ends[end])).collect();
    let mut ground = union(difference(&ground, &footprints).iter().chain(&aprons));
    for &(flight, end) in flights {
        make_edge(&mut ground, flight.ends[end]);
    }
    ground
}

fn apron(end: Segment) -> Polygon {
    let out = end.span().normalize_or_zero().perp() * APRON;
    Polygon::new(vec![end.from, end.to, end.to + out, end.from + out])
}

fn in_micrometres(point: Point) -> Point {
    (point * 1e6).round() / 1e6
}

fn stretches(line: &[Point], width: f64) -> Vec<Stretch> {
    let wholes: Vec<Segment> = line.array_windows().map(|&[from, to]| Segment::new(from, to)).collect();
    // A landing reaches from the bend to where the inner sides of its two stretches meet.
    let landing = |one: Option<&Segment>, other: Option<&Segment>| {
        let (Some(one), Some(other)) = (one, other) else { return 0.0 };
        let cosine = one.span().normalize_or_zero().dot(other.span().normalize_or_zero());
        width / 2.0 * ((1.0 - cosine).max(0.0) / (1.0 + cosine).max(1e-9)).sqrt()
    };
    let stretch = |(index, whole): (usize, &Segment)| {
        let before = landing(wholes.get(index.wrapping_sub(1)), Some(whole)) / whole.length();
        let after = landing(Some(whole), wholes.get(index + 1)) / whole.length();
        let shrink = (before + after).max(1.0);
        Stretch {
            whole: *whole,
            sloping: Segment::new(whole.at(before / shrink), whole.at(1.0 - after / shrink)),
        }
    };
    wholes.iter().enumerate().map(stretch).collect()
}

/// Makes a segment that runs along an outline exactly one of its edges. Returns whether it does run along one.
pub(crate) fn make_edge(polygons: &mut [Polygon], edge: Segment) -> bool {
    polygons.iter_mut().flat_map(|polygon| &mut polygon.rings).any(|ring| {
        let count = ring.len();
        let side = |index: usize| Segment::new(ring[index % count], ring[(index + 1) % count]);
        let inset = edge.span().normalize_or_zero() * 4.0 * ROUNDING;
        let holding = |point: Point| {
            (0..count)
                .find(|&index| side(index).distance(point) < ROUNDING && side(index).span().dot(inset) > 0.0)
        };
        let (Some(first), Some(last)) = (holding(edge.from + inset), holding(edge.to - inset)) else {
            return false;
        };
        let between = (last + count - first) % count;
        if (1..=between).any(|step| edge.distance(ring[(first + step) % count]) > ROUNDING) {
            return false;
        }
        let mut rest: Vec<Point> = (1..=count - between).map(|step| ring[(last + step) % count]).collect();
        rest.pop_if(|corner| corner.distance(edge.from) < 4.0 * ROUNDING);
        let skipped =
            usize::from(rest.first().is_some_and(|corner| corner.distance(edge.to) < 4.0 * ROUNDING));
        *ring = [&[edge.from, edge.to], &rest[skipped..]].concat();
        true
    })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn flight(line: &[(f64, f64)], width: f64) -> Option<Flight> {
        Flight::new(&line.iter().map(|&point| point.into()).collect::<Vec<_>>(), width)
    }

    #[test]
    fn a_bend_is_a_level_landing() {
        let stairs = flight(&[(0.0, 0.0), (4.0, 0.0), (4.0, 7.0)], 2.0).unwrap();
        assert_eq!((stairs.run(), stairs.length()), (9.0, 11.0));
        let shares =
            [(1.5, 0.5), (3.2, -0.9), (4.9, 0.9), (4.0, 7.0)].map(|at| stairs.share_at(at.into()) * 9.0);
        assert_eq!(shares, [1.5, 3.0, 3.0, 9.0]);
    }

    #[test]
    fn a_line_that_crosses_itself_or_has_no_length_is_no_flight() {
        assert!(flight(&[(1.0, 1.0), (1.0, 1.0)], 1.0).is_none());
        assert!(flight(&[(0.0, 0.0), (9.0, 0.0), (9.0, 5.0), (4.0, 5.0), (4.0, -5.0)], 1.0).is_none());
    }

    #[test]
    fn flights_may_be_stacked_or_side_by_side_but_not_end_to_end() {
        let straight = |from: f64, to: f64, y: f64| flight(&[(from, y), (to, y)], 2.0).unwrap();
        let lower = straight(0.0, 6.0, 0.0);
        assert!(!lower.clashes(1, &straight(0.0, 6.0, 0.0), 0));
        assert!(!lower.clashes(1, &straight(6.0, 0.0, 2.0), 0));
        assert!(lower.clashes(1, &straight(6.0, 12.0, 0.0), 0));
        assert!(lower.clashes(1, &straight(6.0, 0.0, 0.0), 0));
    }

    proptest! {
        /// The start lies in the room, on its wall, or a little outside it.
        #[test]
        fn an_end_is_exactly_one_edge_of_its_floor(turn in 0.0..6.3_f64, x in prop::sample::select(vec![4.0, 10.0, 10.05])) {
            let turned = |point: Point| Point::from_angle(turn).rotate(point);
            let room = union([&Polygon::rectangle(Point::ZERO, Point::splat(10.0)).map(turned)]);
            let stairs = Flight::new(&[Point::new(x, 5.0), Point::new(x + 3.0, 5.0)].map(turned), 2.0).unwrap();
            let floor = joined(room, &[(&stairs, 0)]);
            let end = stairs.ends()[0];
            prop_assert_eq!(floor.len(), 1);
            prop_assert!(floor[0].edges().any(|edge| edge == end));
            prop_assert!(stairs.footprint()[0].edges().any(|edge| edge == end.reversed()));
        }
    }
}
