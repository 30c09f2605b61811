//! The pieces of the axis, and the ways from one to another.

use crowdsmith_geometry::{Point, Segment, Spot};

use crate::CorridorMap;
use crate::quadratic::Quadratic;
use crate::site::{NOWHERE, STEP_OFF, Site};

/// The most times a piece is halved.
const MOST_HALVINGS: u32 = 24;

/// The stretch of the axis between a site, on its right, and one rival.
#[derive(Clone, Debug)]
pub(crate) struct Piece {
    pub rival: u32,
    /// The rival's shape.
    pub opposite: Segment,
    pub curve: Quadratic,
    pub range: [f64; 2],
    pub ends: [Point; 2],
    pub length: f64,
    /// The parameter at which the clearance is least, and that clearance.
    pub narrowest: f64,
    pub clearance: f64,
}

/// A piece by its site and its place in that site's cell. It also stands for the point where the piece starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct PieceId {
    pub site: u32,
    pub index: u32,
}

/// A largest empty disc, and the points that it touches.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Section {
    pub centre: Point,
    pub radius: f64,
    pub left: Point,
    pub right: Point,
}

impl Piece {
    pub fn new(map: &CorridorMap, site: &Site, rival: u32, curve: Quadratic, range: [f64; 2]) -> Self {
        let other = &map.sites[rival];
        let ends = range.map(|parameter| {
            let (foot, direction) = site.spoke(parameter);
            foot + direction * site.radius(&curve, parameter)
        });
        let length = length_between(site, other, ends);
        let narrowest = match (site.is_corner(), other.is_corner()) {
            (_, true) => site.parameter(other.segment.from),
            (true, false) => site.parameter(site.segment.from - other.normal),
            (false, false) => range[usize::from(curve.linear < 0.0)],
        };
        let narrowest = narrowest.max(range[0]).min(range[1]);
        let clearance = site.radius(&curve, narrowest);
        Self { rival, opposite: other.segment, curve, range, ends, length, narrowest, clearance }
    }

    pub fn clamped(&self, parameter: f64) -> f64 {
        parameter.max(self.range[0]).min(self.range[1])
    }
}

impl Section {
    pub fn reversed(self) -> Self {
        Self { left: self.right, right: self.left, ..self }
    }
}

/// The length of the axis of two sites between two of its points.
fn length_between(one: &Site, other: &Site, ends: [Point; 2]) -> f64 {
    let chord = ends[0].distance(ends[1]);
    let (directrix, focus) = match (one.is_corner(), other.is_corner()) {
        (false, true) => (one, other),
        (true, false) => (other, one),
        _ => return chord,
    };
    let focus = directrix.local(focus.segment.from);
    let from_vertex = |end: Point| {
        let slope = (directrix.local(end).x - focus.x) / focus.y;
        focus.y / 2.0 * (slope * (1.0 + slope * slope).sqrt() + libm::asinh(slope))
    };
    (from_vertex(ends[1]) - from_vertex(ends[0])).abs().max(chord)
}

impl CorridorMap {
    #[inline]
    pub(crate) fn cell(&self, site: u32) -> &[Piece] {
        self.cells.get(site as usize).map_or(&[], |cell| cell)
    }

    #[inline]
    pub(crate) fn piece(&self, id: PieceId) -> &Piece {
        &self.cells[id.site as usize][id.index as usize]
    }

    /// The piece at which the spoke with this parameter ends.
    pub(crate) fn piece_at(&self, site: u32, parameter: f64) -> Option<PieceId> {
        let (_, others) = self.cell(site).split_last()?;
        Some(PieceId { site, index: others.partition_point(|piece| piece.range[1] < parameter) as u32 })
    }

    pub(crate) fn section(&self, id: PieceId, parameter: f64) -> Section {
        let (site, piece) = (&self.sites[id.site], self.piece(id));
        let (right, direction) = site.spoke(parameter);
        let radius = site.radius(&piece.curve, parameter);
        let centre = right + direction * radius;
        Section { centre, radius, left: piece.opposite.nearest(centre), right }
    }

    pub(crate) fn length_between(&self, id: PieceId, ends: [Point; 2]) -> f64 {
        length_between(&self.sites[id.site], &self.sites[self.piece(id).rival], ends)
    }

    /// The layer of a point on the spoke that leaves a site at `foot`.
    pub(crate) fn layer_on_spoke(&self, site: u32, foot: Point, point: Point) -> u32 {
        let layer = self.sites[site].layer;
        if self.portals.leaving(layer).is_empty() {
            return layer;
        }
        self.portals.layer_at(Spot::new(layer, foot.move_towards(point, STEP_OFF)), point)
    }

    /// The piece that starts where this one ends, with the same boundary on its right.
    #[inline]
    pub(crate) fn following(&self, id: PieceId) -> Option<PieceId> {
        if id.index as usize + 1 < self.cell(id.site).len() {
            return Some(PieceId { index: id.index + 1, ..id });
        }
        self.neighbour(id.site, |site| site.next).map(|site| PieceId { site, index: 0 })
    }

    #[inline]
    pub(crate) fn preceding(&self, id: PieceId) -> Option<PieceId> {
        if id.index > 0 {
            return Some(PieceId { index: id.index - 1, ..id });
        }
        let site = self.neighbour(id.site, |site| site.previous)?;
        Some(PieceId { site, index: self.cell(site).len() as u32 - 1 })
    }

    /// The nearest site along the boundary that has a cell. Only those of a micrometre or so may have none.
    #[inline]
    fn neighbour(&self, site: u32, step: impl Fn(&Site) -> u32) -> Option<u32> {
        let chain =
            std::iter::successors(Some(site), |&id| Some(step(&self.sites[id])).filter(|&id| id != NOWHERE));
        chain.skip(1).take(8).find(|&id| !self.cell(id).is_empty())
    }

    /// The piece that starts at the same point as this one, with this one's rival on its right or just behind.
    ///
    /// Taken again and again, it goes round all the pieces that start at the point.
    pub(crate) fn across(&self, id: PieceId) -> Option<PieceId> {
        let piece = self.piece(id);
        let (point, cell) = (piece.ends[0], self.cell(piece.rival));
        let middle = match cell.len() {
            0..=4 => 0,
            _ => self.piece_at(piece.rival, self.sites[piece.rival].parameter(point))?.index as usize,
        };
        // Any point this near is well inside the same empty disc.
        let mut nearest = (1e-3 * piece.clearance + 1e-6).powi(2);
        let mut found = None;
        for (index, other) in cell.iter().enumerate().take(middle + 4).skip(middle.saturating_sub(3)) {
            for (end, other_point) in other.ends.iter().enumerate() {
                if other_point.distance_squared(point) < nearest {
                    nearest = other_point.distance_squared(point);
                    found = Some((PieceId { site: piece.rival, index: index as u32 }, end));
                }
            }
        }
        found.and_then(|(other, end)| if end == 0 { Some(other) } else { self.following(other) })
    }

    /// Adds sections after the first parameter, up to and with the second, halving until `is_fine` holds for
    /// the start, the middle and the end of each step.
    pub(crate) fn sample(
        &self,
        id: PieceId,
        [from, to]: [f64; 2],
        is_fine: &impl Fn([&Section; 3]) -> bool,
        sections: &mut Vec<Section>,
    ) {
        self.halve(id, [from, to].map(|end| (end, self.section(id, end))), MOST_HALVINGS, is_fine, sections);
    }

    fn halve(
        &self,
        id: PieceId,
        [start, end]: [(f64, Section); 2],
        halvings: u32,
        is_fine: &impl Fn([&Section; 3]) -> bool,
        sections: &mut Vec<Section>,
    ) {
        let parameter = (start.0 + end.0) / 2.0;
        let middle = (parameter, self.section(id, parameter));
        let is_short = start.1.centre.distance_squared(end.1.centre) < 1e-12;
        if halvings == 0 || is_short || is_fine([&start.1, &middle.1, &end.1]) {
            sections.push(end.1);
        } else {
            self.halve(id, [start, middle], halvings - 1, is_fine, sections);
            self.halve(id, [middle, end], halvings - 1, is_fine, sections);
        }
    }
}
