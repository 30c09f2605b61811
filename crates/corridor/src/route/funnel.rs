//! The shortest line through a row of gates, by the funnel method of Lee and Preparata.

use std::collections::VecDeque;

use crowdsmith_geometry::Point;

/// Points nearer than this, in metres, are the same. Neighbouring cells each work out the point they share.
const SAME: f64 = 1e-7;
/// The furthest that rounding moves a gate, in metres.
const HAIR: f64 = 1e-2;

#[derive(Clone, Copy, Debug)]
pub(super) struct Gate {
    pub left: Point,
    pub right: Point,
}

struct Funnel {
    /// The line so far. Its last point is the funnel's apex.
    line: Vec<Point>,
    apex: Point,
    /// The left side and the right, each from the apex outwards.
    sides: [VecDeque<Point>; 2],
    /// From the left end of the last gate to its right end.
    across: Point,
}

pub(super) fn taut(start: Point, gates: &[Gate], goal: Point) -> Vec<Point> {
    let mut funnel =
        Funnel { line: vec![start], apex: start, sides: Default::default(), across: Point::ZERO };
    for gate in gates {
        if gate.left.distance_squared(gate.right) < SAME * SAME {
            funnel.pass_through(gate.left);
        } else {
            funnel.extend(0, gate.left);
            funnel.extend(1, gate.right);
            funnel.across = gate.right - gate.left;
        }
    }
    funnel.pass_through(goal);
    funnel.line
}

impl Funnel {
    fn extend(&mut self, side: usize, point: Point) {
        // Positive if `point` is outside the funnel's side that runs from `from` to `to`.
        let sign = [1.0, -1.0][side];
        let outwards = |from: Point, to: Point| sign * (to - from).perp_dot(point - from);
        // Rounding can put a gate a hair behind the last, and a side that doubled back would never unwind.
        let step = point - self.sides[side].back().copied().unwrap_or(self.apex);
        if step.length_squared() < SAME * SAME
            || step.length_squared() < HAIR * HAIR && self.across.perp_dot(step) < 0.0
        {
            return;
        }
        while let Some(&last) = self.sides[side].back() {
            let before = self.sides[side].iter().rev().nth(1).copied().unwrap_or(self.apex);
            if outwards(before, last) > 0.0 {
                break;
            }
            self.sides[side].pop_back();
        }
        while self.sides[side].is_empty()
            && let Some(&corner) = self.sides[1 - side].front()
            && outwards(self.apex, corner) < 0.0
        {
            self.sides[1 - side].pop_front();
            self.advance(corner);
        }
        self.sides[side].push_back(point);
    }

    fn pass_through(&mut self, point: Point) {
        self.across = Point::ZERO;
        self.extend(0, point);
        self.sides[1].clear();
        while let Some(corner) = self.sides[0].pop_front() {
            self.advance(corner);
        }
    }

    fn advance(&mut self, corner: Point) {
        self.apex = corner;
        self.line.push(corner);
    }
}
