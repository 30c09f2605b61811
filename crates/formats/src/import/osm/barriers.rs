//! Walls, fences and hedges, with openings at their gates and where streets cross them.

use crowdsmith_geometry::{Point, Polygon, Segment, simplify_line, stroke};

use super::border::segments;
use super::index::Index;
use super::lines::{Line, lengthened};

/// How far a barrier is drawn past its ends, in metres, to seal it against what it ends on.
const SEAL: f64 = 0.15;

/// What is left between two openings is dropped if shorter than this, in metres.
const SHORTEST: f64 = 0.3;

/// The segments of all streets, each with its width.
pub(super) struct Crossings(Index<(Segment, f64)>);

impl Crossings {
    pub(super) fn of(lines: &[Line]) -> Self {
        let streets = lines.iter().filter(|line| line.is_street());
        let parts = streets.flat_map(|line| segments(&line.points).map(|segment| (segment, line.width)));
        Self(Index::new(parts, |(segment, _)| segment.bounds()))
    }

    /// The ground that a barrier covers.
    pub(super) fn wall(&self, barrier: &Line) -> Vec<Polygon> {
        let length: f64 = segments(&barrier.points).map(|segment| segment.length()).sum();
        let mut openings = self.openings(barrier);
        if barrier.points.first() == barrier.points.last() {
            // An opening near the start of a ring reaches round to its finish.
            let shifted = |shift: f64| openings.iter().map(move |&(from, to)| (from + shift, to + shift));
            openings = shifted(-length).chain(shifted(0.0)).chain(shifted(length)).collect();
        }
        openings.push((length, f64::INFINITY));
        openings.sort_by(|one, other| one.0.total_cmp(&other.0));

        let (mut pieces, mut start) = (Vec::new(), 0.0_f64);
        for (from, to) in openings {
            if from - start >= SHORTEST {
                let line = simplify_line(&between(&barrier.points, start, from), 0.1);
                let seals = [start == 0.0, from == length].map(|is_end| if is_end { SEAL } else { 0.0 });
                pieces.extend(stroke(&lengthened(line, seals), barrier.width));
            }
            start = start.max(to);
        }
        pieces
    }

    /// From where to where along the barrier, in metres, it is open.
    fn openings(&self, barrier: &Line) -> Vec<(f64, f64)> {
        let (mut openings, mut travelled) = (Vec::new(), 0.0);
        for segment in segments(&barrier.points) {
            let (direction, length) = segment.span().normalize_and_length();
            let mut open = |share: f64, width: f64| {
                let middle = travelled + share * length;
                openings.push((middle - width / 2.0, middle + width / 2.0));
            };
            for &(gate, width) in barrier.gates.iter().filter(|&&(gate, _)| segment.distance(gate) < 1e-3) {
                open(segment.nearest_share(gate), width);
            }
            for &(street, width) in self.0.near(segment.bounds().grown(1e-3)) {
                if let Some(share) = meeting(segment, street) {
                    let sine = direction.perp_dot(street.span().normalize_or_zero()).abs();
                    open(share, width.max(1.5) / sine.max(0.5));
                }
            }
            travelled += length;
        }
        openings
    }
}

/// The share of the way along the barrier at which a street crosses it, or ends on it.
fn meeting(barrier: Segment, street: Segment) -> Option<f64> {
    let touching = [street.from, street.to].into_iter().find(|&end| barrier.distance(end) < 1e-3);
    touching.map(|end| barrier.nearest_share(end)).or_else(|| barrier.crossing_share(&street))
}

/// The part of a line from one distance along it to another.
fn between(line: &[Point], from: f64, to: f64) -> Vec<Point> {
    let (mut part, mut travelled) = (Vec::new(), 0.0);
    for segment in segments(line) {
        let (start, end) = (travelled, travelled + segment.length());
        if end > from && start < to && end > start {
            let at = |distance: f64| {
                if distance >= end { segment.to } else { segment.at((distance - start) / (end - start)) }
            };
            if part.is_empty() {
                part.push(at(from));
            }
            part.push(at(to));
        }
        travelled = end;
    }
    part
}
