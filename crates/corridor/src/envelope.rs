//! Works out one site's cell: the lower envelope of its rivals' curves, which are tried from near to far.

use crowdsmith_geometry::{Bounds, Point, Spot};

use crate::CorridorMap;
use crate::cell::Piece;
use crate::quadratic::Quadratic;
use crate::site::{Kind, NOWHERE, STEP_OFF, Site};
use crate::tree::{Explorer, box_at, gap_squared};

/// A disc of more than this radius, in metres, stands for a half plane.
const BOUNDLESS: f64 = 1e7;
/// Pieces shorter than this, in metres, come of rounding where more than three sites are equally near.
const SPECK: f64 = 1e-7;
/// Stretches of the parameter are not cut finer than this.
const FINEST: f64 = 1e-12;
/// How much the discs are grown, in metres, when asking what could be in them.
const MARGIN: f64 = 1e-6;

/// A stretch of the parameter, and the rival that gives the smallest discs there so far.
#[derive(Clone, Copy)]
struct Span {
    range: [f64; 2],
    rival: u32,
    curve: Quadratic,
}

/// What a span's discs cover lies within the first, the last, and the box of the points that those touch.
struct Cover {
    discs: [(Point, f64); 2],
    between: Bounds,
}

/// Scratch space, which one thread uses for many cells.
#[derive(Default)]
pub(crate) struct Workspace {
    spans: Vec<Span>,
    revised: Vec<Span>,
    covers: Vec<Cover>,
    /// The normals of the half planes that are not yet bounded.
    open: Vec<Point>,
    cuts: Vec<f64>,
    span_cuts: Vec<f64>,
    join_ends: Vec<Point>,
}

struct Envelope<'a> {
    map: &'a CorridorMap,
    site: &'a Site,
    bounds: Bounds,
    limit: f64,
    /// The layers whose joins are in `join_ends`.
    layers: Vec<u32>,
    work: &'a mut Workspace,
}

impl Workspace {
    pub fn cell(&mut self, map: &CorridorMap, id: u32) -> Box<[Piece]> {
        let site = &map.sites[id];
        if matches!(site.kind, Kind::Opening { .. }) {
            return Box::default();
        }
        self.spans.clear();
        self.spans.push(Span { range: site.range, rival: NOWHERE, curve: Quadratic::default() });
        self.join_ends.clear();
        let bounds = site.segment.bounds();
        let mut envelope =
            Envelope { map, site, bounds, limit: f64::INFINITY, layers: Vec::new(), work: self };
        envelope.note_joins(site.layer);
        envelope.measure();
        map.tree.explore(site.layer, &mut envelope);

        let bounded = self.spans.iter().filter(|span| span.rival != NOWHERE);
        let pieces = bounded.map(|span| Piece::new(map, site, span.rival, span.curve, span.range));
        let mut pieces: Vec<_> = pieces.filter(|piece| piece.length < BOUNDLESS).collect();
        if pieces.iter().any(|piece| piece.length > SPECK) {
            pieces.retain(|piece| piece.length > SPECK);
        } else {
            pieces.sort_by(|one, other| one.clearance.total_cmp(&other.clearance));
            pieces.truncate(1);
        }
        pieces.into()
    }
}

impl Explorer for Envelope<'_> {
    #[inline]
    fn rank(&self, bounds: Bounds) -> f64 {
        gap_squared(bounds, self.bounds)
    }

    #[inline]
    fn limit(&self) -> f64 {
        self.limit
    }

    #[inline]
    fn faces(&self, bounds: Bounds) -> bool {
        self.site.is_corner() || self.is_ahead(bounds, self.site.normal)
    }

    #[inline]
    fn wants(&self, bounds: Bounds) -> bool {
        let reaches = |cover: &Cover| {
            cover.discs.iter().any(|&(centre, squared)| gap_squared(bounds, box_at(centre)) <= squared)
                || cover.between.intersects(&bounds)
        };
        self.work.open.iter().any(|&normal| self.is_ahead(bounds, normal))
            || self.work.covers.iter().any(reaches)
    }

    fn visit(&mut self, id: u32) -> Option<u32> {
        let rival = &self.map.sites[id];
        if let Kind::Opening { beyond } = rival.kind {
            self.note_joins(beyond);
            return Some(beyond);
        }
        let curve = self.site.curve_to(rival)?;
        self.find_cuts(rival);
        if self.contest(id, curve) {
            std::mem::swap(&mut self.work.spans, &mut self.work.revised);
            self.measure();
        }
        None
    }
}

impl Envelope<'_> {
    #[inline]
    fn is_ahead(&self, bounds: Bounds, normal: Point) -> bool {
        normal.dot(bounds.centre() - self.site.segment.from) + normal.abs().dot(bounds.size()) / 2.0 > 0.0
    }

    fn note_joins(&mut self, layer: u32) {
        let portals = self.map.portals.leaving(layer);
        if !portals.is_empty() && !self.layers.contains(&layer) {
            self.layers.push(layer);
            self.work
                .join_ends
                .extend(portals.iter().flat_map(|portal| [portal.segment.from, portal.segment.to]));
        }
    }

    /// Notes where the rival may start or stop counting: at its ends, and where the way to it changes layers.
    fn find_cuts(&mut self, rival: &Site) {
        let Workspace { cuts, join_ends, .. } = &mut *self.work;
        cuts.clear();
        cuts.push(self.site.parameter_facing(rival.segment.from, rival.limits[0]));
        cuts.push(self.site.parameter_facing(rival.segment.to, rival.limits[1]));
        let between = self.bounds.union(rival.segment.bounds());
        let passed = join_ends.iter().filter(|&&end| between.contains(end));
        cuts.extend(passed.map(|&end| self.site.parameter_past(rival, end)));
    }

    /// Writes the spans anew with the rival wherever it wins, and says whether it won anywhere.
    fn contest(&mut self, id: u32, curve: Quadratic) -> bool {
        let Workspace { spans, revised, cuts, span_cuts, .. } = &mut *self.work;
        let mut has_won = false;
        revised.clear();
        for span in spans.iter() {
            let [mut start, finish] = span.range;
            let meetings = curve.meetings(&span.curve);
            span_cuts.clear();
            span_cuts
                .extend(cuts.iter().chain(&meetings).filter(|&&cut| cut > start && cut < finish - FINEST));
            span_cuts.sort_unstable_by(f64::total_cmp);
            for &end in span_cuts.iter().chain([&finish]) {
                if end - start < FINEST && end != finish {
                    continue;
                }
                // Off the middle, where a symmetric plan would put a tie.
                let sample = start + 0.47 * (end - start);
                let wins = (span.rival == NOWHERE || curve.at(sample) < span.curve.at(sample))
                    && touches(self.map, self.site, &self.map.sites[id], &curve, sample);
                let (rival, curve) = if wins { (id, curve) } else { (span.rival, span.curve) };
                match revised.last_mut() {
                    Some(last) if last.rival == rival => last.range[1] = end,
                    _ => revised.push(Span { range: [start, end], rival, curve }),
                }
                has_won |= wins;
                start = end;
            }
        }
        has_won
    }

    /// Notes what the discs cover now.
    fn measure(&mut self) {
        let Workspace { spans, covers, open, .. } = &mut *self.work;
        covers.clear();
        open.clear();
        let mut largest = 0.0_f64;
        for span in spans.iter() {
            let mut cover = Cover { discs: [(Point::ZERO, -1.0); 2], between: Bounds::EMPTY };
            let rival = (span.rival != NOWHERE).then(|| &self.map.sites[span.rival]);
            for (disc, parameter) in cover.discs.iter_mut().zip(span.range) {
                let (foot, direction) = self.site.spoke(parameter);
                let radius = rival.map_or(f64::INFINITY, |_| self.site.radius(&span.curve, parameter));
                largest = largest.max(radius);
                if let Some(rival) = rival.filter(|_| radius < BOUNDLESS) {
                    let centre = foot + direction * radius;
                    *disc = (centre, (radius + MARGIN) * (radius + MARGIN));
                    let touched =
                        if rival.is_corner() { rival.segment.from } else { centre - rival.normal * radius };
                    cover.between = cover.between.union(box_at(foot)).union(box_at(touched));
                } else {
                    open.push(direction);
                    cover.between =
                        rival.map_or(cover.between, |rival| self.bounds.union(rival.segment.bounds()));
                }
            }
            if rival.is_none() {
                // The ends alone leave a gap in a wedge of more than half a turn.
                open.push(self.site.spoke((span.range[0] + span.range[1]) / 2.0).1);
            } else {
                covers.push(cover);
            }
        }
        open.dedup();
        self.limit = 4.0 * (largest + MARGIN) * (largest + MARGIN);
    }
}

/// Whether the disc at a parameter touches the rival itself: not its line alone, and not from another layer.
///
/// Walls between the two need no test, since such a wall gives a smaller disc.
#[inline]
fn touches(map: &CorridorMap, site: &Site, rival: &Site, curve: &Quadratic, parameter: f64) -> bool {
    let radius = site.radius(curve, parameter);
    let (foot, direction) = site.spoke(parameter);
    let centre = foot + direction * radius;
    if !(radius > 0.0 && radius.is_finite() && rival.faces(centre, radius)) {
        return false;
    }
    if map.portals.leaving(site.layer).is_empty() {
        return site.layer == rival.layer;
    }
    let step = STEP_OFF.min(radius);
    let touched = rival.segment.nearest(centre);
    let from = Spot::new(site.layer, foot + direction * step);
    let to = Spot::new(rival.layer, touched + (centre - touched) * (step / radius));
    map.portals.is_on(map.portals.layer_at(from, to.point), to)
}
