//! Splits a path at the borders it meets, which gives its exact cost.

use crowdsmith_geometry::{Point, Segment, Spot};
use rustc_hash::FxHashSet;

use super::ground::{Ground, TOUCH, edges_of, face_of};

/// How much of a segment, in metres, may belong to no face, as where it grazes a rounded corner.
pub(super) const LONGEST_GAP: f64 = 1e-3;

/// A straight piece of a path that lies in one face, or on its outline.
#[derive(Clone, Copy, Debug)]
pub(super) struct Leg {
    pub segment: Segment,
    pub face: u32,
}

/// The shares of a segment between which it is in a face.
#[derive(Clone, Copy)]
struct Stay {
    first: f64,
    last: f64,
    face: u32,
}

impl Ground {
    /// The sum of length times weight.
    pub fn cost_of(&self, legs: &[Leg]) -> f64 {
        legs.iter().map(|leg| leg.segment.length() * self.weight(leg.face)).sum()
    }

    /// The legs of a path, each in the cheapest face that holds it. `None` if the path leaves the ground.
    pub fn trace(&self, path: &[Spot]) -> Option<Vec<Leg>> {
        let mut legs = Vec::new();
        if let [only] = path {
            self.trace_segment(only.layer, Segment::new(only.point, only.point), &mut legs)?;
        }
        for [from, to] in path.array_windows() {
            let segment = Segment::new(from.point, to.point);
            // A spot on a join may name either of its layers.
            self.trace_segment(from.layer, segment, &mut legs)
                .or_else(|| self.trace_segment(to.layer, segment, &mut legs))?;
        }
        Some(legs)
    }

    /// The faces that a segment touches, without passing through a wall or between two that touch.
    pub fn faces_along(&self, layer: u32, segment: Segment) -> Vec<u32> {
        let mut faces = self.faces_at(Spot::new(layer, segment.from));
        let mut seen: FxHashSet<u32> = faces.iter().copied().collect();
        let mut next = 0;
        while let Some(&face) = faces.get(next) {
            next += 1;
            for twin in edges_of(face).filter_map(|edge| self.inner_twin(edge)) {
                if !seen.contains(&face_of(twin)) && self.segment(twin).distance_to(&segment) <= TOUCH {
                    seen.insert(face_of(twin));
                    faces.push(face_of(twin));
                }
            }
        }
        faces
    }

    /// Adds nothing unless the whole segment is on the layer.
    fn trace_segment(&self, layer: u32, segment: Segment, legs: &mut Vec<Leg>) -> Option<()> {
        if !segment.to.is_finite() {
            return None;
        }
        let faces = self.faces_along(layer, segment);
        faces.iter().find(|&&face| self.nearest_in(face, segment.to).distance(segment.to) <= TOUCH)?;
        let mut stays: Vec<Stay> = faces.iter().filter_map(|&face| self.stay(face, segment)).collect();
        stays.sort_by(|one, other| one.first.total_cmp(&other.first));

        let (known, gap) = (legs.len(), LONGEST_GAP / segment.length());
        let (mut reached, mut waiting, mut current) = (0.0, stays.into_iter().peekable(), Vec::new());
        let mut from = segment.from;
        while reached < 1.0 {
            current.extend(std::iter::from_fn(|| waiting.next_if(|stay| stay.first <= reached)));
            current.retain(|stay: &Stay| stay.last > reached);
            let next = waiting.peek().map_or(1.0, |stay| stay.first);
            let cheapest = current.iter().min_by(|a, b| self.weight(a.face).total_cmp(&self.weight(b.face)));
            if let Some(stay) = cheapest {
                reached = stay.last.min(next);
                let to = if reached == 1.0 { segment.to } else { segment.at(reached) };
                legs.push(Leg {
                    segment: Segment::new(std::mem::replace(&mut from, to), to),
                    face: stay.face,
                });
            } else if next - reached <= gap {
                reached = next;
            } else {
                legs.truncate(known);
                return None;
            }
        }
        match legs[known..].last_mut() {
            Some(last) => last.segment.to = segment.to,
            None => legs.push(Leg { segment, face: faces[0] }),
        }
        Some(())
    }

    fn stay(&self, face: u32, segment: Segment) -> Option<Stay> {
        let length = segment.length();
        if length == 0.0 {
            return None;
        }
        let shares = self.corners(face).map(|corner| segment.nearest_share(corner));
        let mut first = shares.into_iter().fold(1.0, f64::min);
        let mut last = shares.into_iter().fold(0.0, f64::max);
        for (side, edge) in edges_of(face).map(|edge| self.segment(edge)).enumerate() {
            let inside = |point: Point| edge.side(point) / edge.length();
            let beside = [shares[side], shares[(side + 1) % 3]];
            let runs_along = (beside[0] - beside[1]).abs() * length > 10.0 * TOUCH
                && beside.iter().all(|&share| inside(segment.at(share)).abs() <= TOUCH);
            let (start, end) = (inside(segment.from), inside(segment.to));
            match (start < 0.0, end < 0.0) {
                _ if runs_along => {}
                (true, true) => return None,
                (true, false) => first = first.max(start / (start - end)),
                (false, true) => last = last.min(start / (start - end)),
                (false, false) => {}
            }
        }
        (first < last).then_some(Stay { first, last, face })
    }
}
