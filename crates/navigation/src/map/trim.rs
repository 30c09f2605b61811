//! Cuts off the parts of a new window that earlier ones on the same edge serve better.
//!
//! Without this, every corner of a long straight street sends a sliver of a window down all the rest of it.

use crowdsmith_geometry::{Edge, Point, Segment};

use super::{NodeKind, RouteMap, Window};

/// Spans are kept in single precision, so those that meet may miss each other by this share of the edge.
const SEAM: f64 = 5e-7;

/// A rival must be better by this many metres, so that rounding never lets two windows remove each other.
const CLEAR_LEAD: f64 = 1e-5;

/// A point with the cost of the way on from it.
#[derive(Clone, Copy)]
pub(super) struct Origin {
    pub point: Point,
    pub cost: f64,
}

impl RouteMap {
    /// What is left of `span` on an edge where a metre costs `weight`, or `None` if nothing is.
    pub(super) fn trimmed(
        &self,
        entry: Edge,
        own: Origin,
        [mut low, mut high]: [f64; 2],
        weight: f64,
    ) -> Option<[f64; 2]> {
        let line = self.mesh().segment(entry);
        let last = self.windows.get(self.last_windows[entry.triangle() as usize] as usize);
        let rivals = std::iter::successors(last, |window| self.windows.get(window.earlier as usize))
            .filter(|window| window.entry == entry);
        loop {
            let before = [low, high];
            for (rival, [from, to]) in
                rivals.clone().filter_map(|window| Some((self.origin(window)?, window.span.map(f64::from))))
            {
                let (holds_low, holds_high) =
                    ((from - SEAM..to).contains(&low), (from..=to + SEAM).contains(&high) && high > from);
                if (holds_low || holds_high) && beats(rival, own, line, [low.max(from), high.min(to)], weight)
                {
                    match (holds_low, holds_high) {
                        (true, true) => return None,
                        (true, false) => low = to,
                        _ => high = from,
                    }
                }
            }
            if before == [low, high] {
                return Some(before);
            }
        }
    }

    fn origin(&self, window: &Window) -> Option<Origin> {
        let node = &self.nodes[window.node as usize];
        let is_point = !matches!(node.kind, NodeKind::Side { .. });
        is_point.then(|| Origin { point: node.point, cost: node.cost + f64::from(window.toll) })
    }
}

/// Whether the rival is the cheaper all along a span. The difference between their distances has its only
/// extreme where the line through both meets the edge, so three places decide it.
fn beats(rival: Origin, own: Origin, line: Segment, [low, high]: [f64; 2], weight: f64) -> bool {
    let through_both = Segment::new(rival.point, own.point);
    let (start, end) = (through_both.side(line.from), through_both.side(line.to));
    let extreme = Some(start / (start - end)).filter(|share| (low..high).contains(share));
    [low, high].into_iter().chain(extreme).map(|share| line.at(share)).all(|point| {
        let cost = |origin: Origin| origin.cost + weight * origin.point.distance(point);
        cost(rival) + CLEAR_LEAD < cost(own)
    })
}
