//! Holds a flow to the true widths of passages.
//!
//! A mesh's edges can only overstate a width. So the flow is measured across every true gap, and found again with
//! those that it overloads as edges. Divided by its worst load a flow fits every gap, which bounds the error.

use std::collections::BTreeSet;

use crowdsmith_geometry::Segment;
use crowdsmith_paths::Patch;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{RTree, RTreeObject};

use crate::Problem;
use crate::gaps::{self, Gap};
use crate::mesh::Mesh;
use crate::passages::Flow;

/// A gap that carries more than this share of its width is overloaded.
const OVERLOADED: f64 = 1.002;

/// The worst load that is let stand once a round has left the capacity as it was.
const TOLERABLE: f64 = 1.02;

/// A gap that carries this share is likely to be overloaded next.
const BUSY: f64 = 0.3;

/// The cut is settled in the first few rounds. Later ones only ease passages that do not limit the flow.
const MOST_ROUNDS: usize = 8;

pub(crate) fn flow_within(
    problem: &Problem,
    patches: &[Patch],
    mut mesh: Mesh,
    closed: &[Gap],
) -> (Mesh, Flow) {
    let slowest =
        mesh.grounds.iter().map(|ground| ground.speed).filter(|&speed| speed > 0.0).fold(1.0, f64::min);
    let (mut flow, mut chosen, mut is_steady) = (Flow::new(problem, &mesh), Chosen::default(), false);
    for _ in 1..MOST_ROUNDS {
        let mut busy = gaps::find(&mesh, &flow.flux, flow.total / slowest);
        busy.retain(|gap| gap.load > BUSY && !chosen.keys.contains(&gap.key()));
        if busy.iter().all(|gap| gap.load <= if is_steady { TOLERABLE } else { OVERLOADED }) {
            break;
        }
        chosen.extend(busy);
        mesh = Mesh::new(problem, patches, &chosen.gaps, closed);
        let before = std::mem::replace(&mut flow, Flow::new(problem, &mesh)).total;
        is_steady = (before - flow.total).abs() < 1e-4 * before;
    }
    (mesh, flow)
}

/// The gaps that are edges of the mesh.
#[derive(Default)]
struct Chosen {
    gaps: Vec<Gap>,
    keys: BTreeSet<[(u32, [i64; 2]); 2]>,
    tree: RTree<GeomWithData<Rectangle<[f64; 2]>, usize>>,
}

impl Chosen {
    /// Each crossing of two gaps adds triangles, and among posts nearly all gaps cross. So only an overloaded gap
    /// may cross others, and only those of earlier rounds. The worst go first, and then the shortest.
    fn extend(&mut self, mut busy: Vec<Gap>) {
        let rank = |gap: &Gap| if gap.load > OVERLOADED { -gap.load } else { gap.line.length() };
        busy.sort_by(|one, other| rank(one).total_cmp(&rank(other)));
        let earlier = self.gaps.len();
        for gap in busy {
            let bounds = gap.line.bounds();
            let rectangle = Rectangle::from_corners(bounds.min.into(), bounds.max.into());
            let first = if gap.load > OVERLOADED { earlier } else { 0 };
            let is_crossed = (self.tree.locate_in_envelope_intersecting(rectangle.envelope()))
                .any(|entry| entry.data >= first && cross(&gap, &self.gaps[entry.data]));
            if !is_crossed && self.keys.insert(gap.key()) {
                self.tree.insert(GeomWithData::new(rectangle, self.gaps.len()));
                self.gaps.push(gap);
            }
        }
    }
}

/// Sharing an end is not crossing.
fn cross(one: &Gap, other: &Gap) -> bool {
    let inside = Segment::new(one.line.at(1e-3), one.line.at(1.0 - 1e-3));
    one.layers().any(|layer| other.layers().any(|same| same == layer))
        && inside.crossing_share(&other.line).is_some()
}
