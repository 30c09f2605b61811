//! Which layer a straight line is on, as it passes through joins.

use crowdsmith_geometry::{Join, Point, Segment, Spot};

/// How far from a wall or a join a point may be and still lie on it, in metres. Corners are rounded to
/// micrometres.
pub(crate) const ON_LINE: f64 = 2e-6;
/// A line that ends no further than this past a join has not crossed it.
const OVERSHOOT: f64 = 1e-9;

/// A join in one direction.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Portal {
    /// Twice the number of the join, plus one for the way from its second layer to its first.
    pub number: u32,
    /// Has the layer that is left behind on its left.
    pub segment: Segment,
    pub beyond: u32,
    along: Point,
    length: f64,
}

/// The portals that lead out of each layer.
#[derive(Clone, Debug)]
pub(crate) struct Portals(Vec<Vec<Portal>>);

impl Portal {
    fn height(&self, point: Point) -> f64 {
        self.along.perp_dot(point - self.segment.from)
    }

    /// The share of the way at which a line leaves through it.
    fn exit(&self, from: Point, to: Point) -> Option<f64> {
        let (start, end) = (self.height(from), self.height(to));
        if start < -ON_LINE || end >= -OVERSHOOT || end >= start {
            return None;
        }
        let share = (start / (start - end)).max(0.0);
        let place = self.along.dot(from + (to - from) * share - self.segment.from);
        (-OVERSHOOT..=self.length + OVERSHOOT).contains(&place).then_some(share)
    }
}

impl Portals {
    /// Joins that lead nowhere are left out, and so stay walls.
    pub fn new(layer_count: usize, joins: impl IntoIterator<Item = Join>) -> Self {
        let mut portals = vec![Vec::new(); layer_count];
        for (index, join) in (0..).zip(joins) {
            let length = join.segment.length();
            if !length.is_normal() || join.layers.iter().any(|&layer| layer as usize >= layer_count) {
                continue;
            }
            for (number, Join { layers, segment }) in [(2 * index, join), (2 * index + 1, join.reversed())] {
                let along = segment.span() / length;
                portals[layers[0] as usize].push(Portal {
                    number,
                    segment,
                    beyond: layers[1],
                    along,
                    length,
                });
            }
        }
        Self(portals)
    }

    pub fn leaving(&self, layer: u32) -> &[Portal] {
        self.0.get(layer as usize).map_or(&[], Vec::as_slice)
    }

    /// The portals that a straight line passes, walls or not, each with the point where it does.
    pub fn crossings(&self, from: Spot, to: Point) -> impl Iterator<Item = (&Portal, Point)> {
        let mut here = from;
        let crossings = std::iter::from_fn(move || {
            let exits = self.leaving(here.layer).iter();
            let exits = exits.filter_map(|portal| Some((portal, portal.exit(here.point, to)?)));
            let (portal, share) = exits.min_by(|one, other| one.1.total_cmp(&other.1))?;
            here = Spot::new(portal.beyond, here.point + (to - here.point) * share);
            Some((portal, here.point))
        });
        // Only layers without width, joined in a ring, could lead a line round for ever.
        crossings.take(1 << 16)
    }

    /// The layer on which a straight line ends.
    pub fn layer_at(&self, from: Spot, to: Point) -> u32 {
        self.crossings(from, to).last().map_or(from.layer, |(portal, _)| portal.beyond)
    }

    /// Whether the spot is on the layer, as it is on both if it lies on a join.
    pub fn is_on(&self, layer: u32, spot: Spot) -> bool {
        let leads_there =
            |portal: &Portal| portal.beyond == spot.layer && portal.segment.distance(spot.point) <= ON_LINE;
        layer == spot.layer || self.leaving(layer).iter().any(leads_there)
    }
}
