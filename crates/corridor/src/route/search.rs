//! A* along the medial axis.

use std::collections::BinaryHeap;
use std::collections::hash_map::Entry;

use crowdsmith_geometry::{Point, Spot};
use rustc_hash::FxHashMap;

use super::RouteOptions;
use crate::CorridorMap;
use crate::cell::PieceId;
use crate::locate::Location;
use crate::tree::Ranked;

/// A gap may be narrower than the body by this much, in metres, so that one of just its width is passed.
const SQUEEZE: f64 = 1e-9;
const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(super) struct End {
    pub spot: Spot,
    pub location: Location,
}

/// A piece, or a part of one, in either direction.
#[derive(Clone, Copy)]
pub(super) struct Stretch {
    pub piece: PieceId,
    pub parameters: [f64; 2],
}

/// Where the axis has led so far. Layers are followed only if some join is shut.
#[derive(Clone, Copy)]
struct Progress {
    spot: Spot,
    /// The portal just passed, if its join is shut either way. The axis bulges into the mouth of a wide join
    /// that a route only passes by, so a crossing does not count if the next one undoes it.
    pending: u32,
}

struct Visit {
    /// The piece at whose start it is, or none at the goal.
    node: Option<PieceId>,
    progress: Progress,
    cost: f64,
    parent: u32,
    stretch: Option<Stretch>,
    is_settled: bool,
}

struct Search<'a> {
    map: &'a CorridorMap,
    options: &'a RouteOptions<'a>,
    has_shut_joins: bool,
    goal: Spot,
    /// Where the goal meets the axis, and that place on the piece of either side.
    target: Point,
    arrivals: Vec<(PieceId, f64)>,
    visits: Vec<Visit>,
    known: FxHashMap<(Option<PieceId>, u32), u32>,
    queue: BinaryHeap<Ranked<u32>>,
    fan: Vec<PieceId>,
}

impl CorridorMap {
    /// The stretches of the axis from where the start meets it to where the goal does.
    pub(super) fn search(&self, [start, goal]: &[End; 2], options: &RouteOptions) -> Option<Vec<Stretch>> {
        let Location { piece, parameter, .. } = goal.location;
        let target = self.section(piece, parameter).centre;
        let mut search = Search {
            map: self,
            options,
            has_shut_joins: options.shut.as_flattened().contains(&true),
            goal: goal.spot,
            target,
            arrivals: [(piece, parameter)].into_iter().chain(self.twin_place(piece, target)).collect(),
            visits: Vec::with_capacity(1024),
            known: FxHashMap::with_capacity_and_hasher(1024, Default::default()),
            queue: BinaryHeap::new(),
            fan: Vec::new(),
        };
        search.leave(start)?;
        search.run()
    }

    /// The same point of the axis in the cell on its other side.
    fn twin_place(&self, piece: PieceId, point: Point) -> Option<(PieceId, f64)> {
        let rival = self.piece(piece).rival;
        let parameter = self.sites[rival].parameter(point);
        let twin = self.piece_at(rival, parameter)?;
        let parameter = self.piece(twin).clamped(parameter);
        let section = self.section(twin, parameter);
        (section.centre.distance(point) <= 1e-3 * section.radius).then_some((twin, parameter))
    }
}

impl Search<'_> {
    fn leave(&mut self, start: &End) -> Option<()> {
        let Location { piece, parameter, .. } = start.location;
        let centre = self.map.section(piece, parameter).centre;
        let progress = self.moved(Progress { spot: start.spot, pending: NONE }, centre)?;
        self.visits.push(Visit {
            node: None,
            progress,
            cost: 0.0,
            parent: NONE,
            stretch: None,
            is_settled: true,
        });
        let [first, last] = self.map.piece(piece).range;
        self.try_part(0, Stretch { piece, parameters: [parameter, first] }, Some(piece));
        if let Some(next) = self.map.following(piece) {
            self.try_part(0, Stretch { piece, parameters: [parameter, last] }, Some(next));
        }
        self.try_arriving(0, piece, parameter);
        Some(())
    }

    fn run(&mut self) -> Option<Vec<Stretch>> {
        while let Some(Ranked(_, index)) = self.queue.pop() {
            let visit = &mut self.visits[index as usize];
            if std::mem::replace(&mut visit.is_settled, true) {
                continue;
            }
            let Some(node) = visit.node else { return Some(self.trail(index)) };
            self.expand(index, node);
        }
        None
    }

    /// Leaves a point of the axis along every piece that starts there.
    fn expand(&mut self, index: u32, node: PieceId) {
        let (map, pending) = (self.map, self.visits[index as usize].progress.pending);
        let mut fan = std::mem::take(&mut self.fan);
        fan.push(node);
        let mut next = map.across(node);
        while let Some(other) = next.filter(|&other| other != node && self.settle(other, pending, index)) {
            fan.push(other);
            next = map.across(other);
        }
        // A piece that ends here has a twin that starts here, unless rounding has hidden it.
        let lacks_twin = next != Some(node) || self.arrivals.len() < 2;
        for piece in fan.drain(..) {
            self.follow(index, piece, 0);
            if lacks_twin && let Some(previous) = map.preceding(piece) {
                self.follow(index, previous, 1);
            }
        }
        self.fan = fan;
    }

    /// Lets a visit stand for another piece that starts at its point, and says whether none did yet.
    fn settle(&mut self, node: PieceId, pending: u32, index: u32) -> bool {
        let earlier = self.known.insert((Some(node), pending), index);
        earlier.is_none_or(|earlier| !std::mem::replace(&mut self.visits[earlier as usize].is_settled, true))
    }

    /// Goes along a piece from its start (0) or its end (1).
    #[inline]
    fn follow(&mut self, index: u32, id: PieceId, start: usize) {
        let piece = self.map.piece(id);
        self.try_arriving(index, id, piece.range[start]);
        if self.fits(piece.clearance)
            && let Some(node) = if start == 0 { self.map.following(id) } else { Some(id) }
        {
            let stretch = Stretch { piece: id, parameters: [piece.range[start], piece.range[1 - start]] };
            self.offer(index, stretch, Some(node), piece.ends[1 - start], piece.length);
        }
    }

    fn fits(&self, clearance: f64) -> bool {
        clearance + SQUEEZE >= self.options.radius
    }

    #[inline]
    fn try_arriving(&mut self, index: u32, piece: PieceId, from: f64) {
        if let Some(&(_, to)) = self.arrivals.iter().find(|arrival| arrival.0 == piece) {
            self.try_part(index, Stretch { piece, parameters: [from, to] }, None);
        }
    }

    fn try_part(&mut self, index: u32, stretch: Stretch, node: Option<PieceId>) {
        let (piece, [from, to]) = (stretch.piece, stretch.parameters);
        let narrowest = self.map.piece(piece).narrowest.max(from.min(to)).min(from.max(to));
        if self.fits(self.map.section(piece, narrowest).radius) {
            let [start, end] = [from, to].map(|parameter| self.map.section(piece, parameter).centre);
            self.offer(index, stretch, node, end, self.map.length_between(piece, [start, end]));
        }
    }

    fn offer(&mut self, parent: u32, stretch: Stretch, node: Option<PieceId>, point: Point, length: f64) {
        let from = &self.visits[parent as usize];
        let Some(progress) = self.moved(from.progress, point) else { return };
        if node.is_none()
            && self.moved(progress, self.goal.point).is_none_or(|end| self.options.is_shut(end.pending))
        {
            return;
        }
        let cost = from.cost + length;
        let visit = Visit { node, progress, cost, parent, stretch: Some(stretch), is_settled: false };
        let index = match self.known.entry((node, progress.pending)) {
            Entry::Occupied(entry) => {
                let earlier = &mut self.visits[*entry.get() as usize];
                if earlier.is_settled || earlier.cost <= cost {
                    return;
                }
                *earlier = visit;
                *entry.get()
            }
            Entry::Vacant(entry) => {
                self.visits.push(visit);
                *entry.insert(self.visits.len() as u32 - 1)
            }
        };
        self.queue.push(Ranked(cost + point.distance(self.target), index));
    }

    /// The progress after a straight move, unless that carries on past a shut join.
    #[inline]
    fn moved(&self, Progress { spot, mut pending }: Progress, to: Point) -> Option<Progress> {
        let mut layer = spot.layer;
        if self.has_shut_joins {
            for (portal, _) in self.map.portals.crossings(spot, to) {
                let (onward, back) = (portal.number, portal.number ^ 1);
                if pending != back && self.options.is_shut(pending) {
                    return None;
                }
                let counts = pending != back && (self.options.is_shut(onward) || self.options.is_shut(back));
                (layer, pending) = (portal.beyond, if counts { onward } else { NONE });
            }
        }
        Some(Progress { spot: Spot::new(layer, to), pending })
    }

    fn trail(&self, last: u32) -> Vec<Stretch> {
        let visit = |index: u32| self.visits.get(index as usize);
        let visits = std::iter::successors(visit(last), |later| visit(later.parent));
        let mut stretches: Vec<_> = visits.filter_map(|visit| visit.stretch).collect();
        stretches.reverse();
        // One without length has no direction, and so no left and right.
        stretches.retain(|stretch| stretch.parameters[0] != stretch.parameters[1]);
        stretches
    }
}
