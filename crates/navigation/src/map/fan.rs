//! The triangles round a vertex, as far as one can walk round it.

use crowdsmith_geometry::{Edge, Point};

use super::terms::Terms;

/// One triangle of a fan.
#[derive(Clone, Copy, Debug)]
pub(super) struct Blade {
    pub corner: Edge,
    /// What it costs to walk from here round to the first blade.
    pub toll: f64,
    /// The hand on which that walk has the vertex: 1 left, -1 right, 0 for the first blade.
    pub hand: i8,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Fan {
    /// The first blade, then those anticlockwise from it, then those clockwise.
    pub blades: Vec<Blade>,
    pub is_wall: bool,
    /// Whether the cost of a metre differs between blades.
    pub is_mixed: bool,
    /// The sides of the goal that end the fan, each as an edge of the fan's triangle.
    pub goal_sides: Vec<Edge>,
}

impl Fan {
    pub fn gather(&mut self, terms: &Terms, first: Edge) {
        self.blades.clear();
        self.goal_sides.clear();
        self.blades.push(Blade { corner: first, toll: 0.0, hand: 0 });
        (self.is_wall, self.is_mixed) = (false, false);
        let is_ring = self.sweep(terms, first, -1);
        if !is_ring || terms.has_tolls() {
            self.sweep(terms, first, 1);
        }
    }

    /// A bit for each blade that is wholly in view of whatever lies in the direction `back` from the first: it has
    /// the same cost as all between, and is within half a turn. Bending at the vertex to get there gains nothing.
    pub fn in_view(&self, terms: &Terms, back: Point) -> u64 {
        /// Borders are straight only to the mesh's rounding.
        const STRAIGHT: f64 = 5e-6;
        let first = self.blades[0].corner;
        let (zone, vertex) = (terms.zone_number(first.triangle()), terms.mesh.start(first));
        let mut bits = 1;
        for hand in [-1, 1] {
            let onward = |&corner: &Edge| {
                let next = corner_beyond(terms.across(spoke(corner, -hand))?, -hand);
                let far = terms.mesh.start(if hand < 0 { next.previous() } else { next.next() }) - vertex;
                let is_within =
                    back.perp_dot(far) * f64::from(hand) <= STRAIGHT * (back.length() + far.length());
                (is_within && next != first && terms.zone_number(next.triangle()) == zone).then_some(next)
            };
            for corner in std::iter::successors(Some(first), onward).skip(1) {
                let place = self.blades.iter().take(64).position(|blade| blade.corner == corner);
                bits |= place.map_or(0, |place| 1 << place);
            }
        }
        bits
    }

    /// Returns whether it came full circle.
    fn sweep(&mut self, terms: &Terms, first: Edge, hand: i8) -> bool {
        let zone = terms.zone_number(first.triangle());
        let (mut corner, mut toll) = (first, 0.0);
        loop {
            let spoke = spoke(corner, -hand);
            let Some(twin) = terms.across(spoke) else {
                self.is_wall = true;
                return false;
            };
            let Some(next_zone) = terms.zone_number(twin.triangle()) else {
                self.goal_sides.push(spoke);
                return false;
            };
            corner = corner_beyond(twin, -hand);
            if corner == first {
                return true;
            }
            toll += terms.toll(twin);
            self.is_mixed |= Some(next_zone) != zone;
            self.blades.push(Blade { corner, toll, hand });
        }
    }
}

/// The edge that a walker crosses next when going round a corner with it on this hand.
#[inline]
pub(super) fn spoke(corner: Edge, hand: i8) -> Edge {
    if hand > 0 { corner.previous() } else { corner }
}

/// The same vertex as a corner of the triangle that this walker enters by `twin`.
#[inline]
pub(super) fn corner_beyond(twin: Edge, hand: i8) -> Edge {
    if hand > 0 { twin } else { twin.next() }
}
