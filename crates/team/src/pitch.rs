//! Where a game is played.

use crowdsmith_geometry::{Bounds, Point, Segment};
use serde::{Deserialize, Serialize};

/// A rectangle with one goal.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Pitch {
    /// Where players may run.
    pub bounds: Bounds,
    /// From post to post, with the pitch on its left.
    pub goal: Segment,
}

impl Pitch {
    /// The pitch between two opposite corners. The goal faces its middle.
    pub fn new(corners: [Point; 2], posts: [Point; 2]) -> Self {
        let (bounds, goal) = (Bounds::around(corners), Segment::new(posts[0], posts[1]));
        Self { bounds, goal: if goal.side(bounds.centre()) < 0.0 { goal.reversed() } else { goal } }
    }

    /// The middle of the goal.
    pub fn target(&self) -> Point {
        self.goal.at(0.5)
    }

    /// The unit direction straight out from the goal.
    pub fn outwards(&self) -> Point {
        self.goal.span().perp().normalize_or_zero()
    }

    /// The point of the pitch that is nearest to this one.
    pub fn confine(&self, point: Point) -> Point {
        point.max(self.bounds.min).min(self.bounds.max)
    }
}
