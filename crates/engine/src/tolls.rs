//! The waits at bottlenecks, as costs for a route map.

use std::collections::BTreeMap;

use crowdsmith_geometry::{Edge, Segment};
use crowdsmith_navigation::{Key, Passage, Sheet};
use serde::{Deserialize, Serialize};

use crate::units::Spot;

/// A place at which a toll is paid. Gates are kept by position, so that they outlast a change of mesh.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum Gate {
    Edge { floor: u16, ends: [[i32; 2]; 2] },
    Goal(Key),
}

impl Gate {
    pub fn edge(floor: u16, line: Segment) -> Self {
        Self::Edge { floor, ends: [line.from, line.to].map(Spot::nearest).map(|end| [end.x, end.y]) }
    }
}

/// In metres that one could have walked in the time.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Tolls(BTreeMap<Gate, f64>);

impl Tolls {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Raises the toll at a gate to at least this.
    pub fn raise(&mut self, gate: Gate, toll: f64) {
        let known = self.0.entry(gate).or_default();
        *known = known.max(toll);
    }

    /// Scales every toll, and drops those that fall below `least`.
    pub fn fade(&mut self, factor: f64, least: f64) {
        self.0.retain(|_, toll| {
            *toll *= factor;
            *toll >= least
        });
    }

    /// Adds the tolls to the terms of an atlas.
    pub fn charge(&self, sheets: &mut [Sheet], passages: &mut [Passage]) {
        let portals = passages.iter_mut().flat_map(Passage::portals_mut).map(|portal| &mut portal.goal);
        for goal in sheets.iter_mut().flat_map(|sheet| &mut sheet.goals).chain(portals) {
            goal.toll = self.0.get(&Gate::Goal(goal.key)).copied().unwrap_or(0.0);
        }
        for (&gate, &toll) in &self.0 {
            let Gate::Edge { floor, ends } = gate else { continue };
            let Some(Sheet { mesh, costs, .. }) = sheets.get_mut(usize::from(floor)) else { continue };
            let [from, to] = ends.map(|[x, y]| Spot { x, y }.point());
            let just_before = from.midpoint(to) + (to - from).perp().normalize_or_zero() * 2e-4;
            let sides = mesh.locate(just_before).into_iter().flat_map(Edge::all);
            costs.tolls.extend(
                sides.filter(|&side| Gate::edge(floor, mesh.segment(side)) == gate).map(|side| (side, toll)),
            );
        }
    }
}
