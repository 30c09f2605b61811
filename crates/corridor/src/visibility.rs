//! Visibility polygons. The view is split into quarters, in each of which a ray is known by its slope.

use crowdsmith_geometry::{Bounds, Point, Polygon, Segment, Spot};
use serde::Serialize;

use crate::CorridorMap;
use crate::portals::ON_LINE;
use crate::site::{Kind, NOWHERE, STEP_OFF, Site};
use crate::tree::{Explorer, box_at, gap_squared};

/// The step in slope between the points of an arc at the end of the range: at most 1.7°.
const ARC_STEP: f64 = 0.03;
/// Narrower stretches of slope than this are cracks that rounding left between walls.
const CRACK: f64 = 1e-11;

/// All that can be seen from a spot.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Visibility {
    /// First the polygon round the eye, then one for each view through a join. They do not overlap in plan.
    pub parts: Vec<VisiblePart>,
}

/// A stretch of one layer that can be seen.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct VisiblePart {
    /// The number of the layer.
    pub layer: u32,
    /// Anticlockwise, without holes.
    pub polygon: Polygon,
}

impl Visibility {
    /// In square metres.
    pub fn area(&self) -> f64 {
        self.parts.iter().map(|part| part.polygon.area()).sum()
    }

    /// Whether the spot can be seen.
    pub fn contains(&self, spot: Spot) -> bool {
        self.parts.iter().any(|part| part.layer == spot.layer && part.polygon.contains(spot.point))
    }
}

/// The rays between two slopes, in the quarter about the direction `ahead`.
#[derive(Clone, Copy)]
struct Window {
    ahead: Point,
    slopes: [f64; 2],
}

/// Neighbouring windows that look into a layer through the same opening, or from the eye itself.
struct View {
    layer: u32,
    opening: u32,
    windows: Vec<Window>,
}

/// The reciprocal of how far ahead a ray meets a line, which is linear in the ray's slope.
#[derive(Clone, Copy, Default)]
struct Nearness(f64, f64);

#[derive(Clone, Copy)]
struct Span {
    slopes: [f64; 2],
    site: u32,
    nearness: Nearness,
}

/// Finds the nearest wall or opening along each ray of a window.
struct Horizon<'a> {
    map: &'a CorridorMap,
    eye: Point,
    range: f64,
    window: Window,
    /// Only what lies past the opening counts.
    threshold: Option<Nearness>,
    spans: Vec<Span>,
    revised: Vec<Span>,
}

impl Window {
    fn local(&self, offset: Point) -> Point {
        Point::new(self.ahead.dot(offset), self.ahead.perp_dot(offset))
    }

    fn ray(&self, slope: f64) -> Point {
        self.ahead + self.ahead.perp() * slope
    }

    fn nearness(&self, eye: Point, edge: &Site) -> Nearness {
        let scaled = self.local(edge.normal) / -edge.local(eye).y;
        Nearness(scaled.x, scaled.y)
    }
}

impl Nearness {
    fn at(self, slope: f64) -> f64 {
        self.0 + self.1 * slope
    }
}

impl Explorer for Horizon<'_> {
    #[inline]
    fn rank(&self, bounds: Bounds) -> f64 {
        gap_squared(bounds, box_at(self.eye))
    }

    #[inline]
    fn limit(&self) -> f64 {
        self.range * self.range
    }

    #[inline]
    fn faces(&self, bounds: Bounds) -> bool {
        let Bounds { min, max } = self.local(bounds);
        max.x > 0.0 && min.y <= max.x && max.y >= -max.x
    }

    fn wants(&self, bounds: Bounds) -> bool {
        let Bounds { min, max } = self.local(bounds);
        let nearest = min.x.max(f64::MIN_POSITIVE);
        let first = min.y / if min.y > 0.0 { max.x } else { nearest };
        let last = max.y / if max.y < 0.0 { max.x } else { nearest };
        self.spans[self.overlapping(first, last)].iter().any(|span| {
            let ends = [span.slopes[0].max(first), span.slopes[1].min(last)];
            ends.into_iter().any(|slope| span.nearness.at(slope) * nearest <= 1.0)
        })
    }

    fn visit(&mut self, id: u32) -> Option<u32> {
        let edge = &self.map.sites[id];
        let [from, to] = [edge.segment.from, edge.segment.to].map(|end| self.window.local(end - self.eye));
        if edge.is_corner() || edge.local(self.eye).y <= 0.0 || from.x.max(to.x) <= 0.0 {
            return None;
        }
        let first = if from.x > 0.0 { from.y / from.x } else { f64::NEG_INFINITY };
        let last = if to.x > 0.0 { to.y / to.x } else { f64::INFINITY };
        let nearness = self.window.nearness(self.eye, edge);
        let overlapping = self.overlapping(first, last);
        self.revised.clear();
        for &span in &self.spans[overlapping.clone()] {
            let (start, end) = (span.slopes[0].max(first), span.slopes[1].min(last));
            // Walls never cross, so one ray settles which is in front.
            let middle = (start + end) / 2.0;
            let is_past = self.threshold.is_none_or(|threshold| nearness.at(middle) < threshold.at(middle));
            if !(start < end && is_past && nearness.at(middle) > span.nearness.at(middle)) {
                self.revised.push(span);
                continue;
            }
            let before = Span { slopes: [span.slopes[0], start], ..span };
            let after = Span { slopes: [end, span.slopes[1]], ..span };
            for part in [before, Span { slopes: [start, end], site: id, nearness }, after] {
                match self.revised.last_mut() {
                    _ if part.slopes[0] == part.slopes[1] => {}
                    Some(last) if last.site == part.site => last.slopes[1] = part.slopes[1],
                    _ => self.revised.push(part),
                }
            }
        }
        self.spans.splice(overlapping, self.revised.drain(..));
        None
    }
}

impl Horizon<'_> {
    #[inline]
    fn local(&self, bounds: Bounds) -> Bounds {
        let [one, other] = [bounds.min, bounds.max].map(|corner| self.window.local(corner - self.eye));
        Bounds { min: one.min(other), max: one.max(other) }
    }

    fn overlapping(&self, first: f64, last: f64) -> std::ops::Range<usize> {
        let start = self.spans.partition_point(|span| span.slopes[1] <= first);
        start..start + self.spans[start..].partition_point(|span| span.slopes[0] < last)
    }

    /// The slopes between which a span's wall is within range.
    fn within_range(&self, span: &Span) -> Option<[f64; 2]> {
        if span.site == NOWHERE {
            return None;
        }
        let line = Segment::new(
            self.point(span.nearness, span.slopes[0]),
            self.point(span.nearness, span.slopes[1]),
        );
        let is_inside = [line.from, line.to].map(|end| end.length() <= self.range);
        if is_inside == [true; 2] {
            return Some(span.slopes);
        }
        let along = self.map.sites[span.site].along();
        let foot = line.from - along * along.dot(line.from);
        let half_chord = (self.range * self.range - foot.length_squared()).sqrt();
        let places = [along.dot(line.from).max(-half_chord), along.dot(line.to).min(half_chord)];
        let slopes = [0, 1].map(|end| {
            let local = self.window.local(foot + along * places[end]);
            if is_inside[end] { span.slopes[end] } else { local.y / local.x }
        });
        (half_chord > 0.0 && places[0] < places[1] && slopes[0] < slopes[1]).then_some(slopes)
    }

    /// Where a ray meets a line, from the eye.
    fn point(&self, nearness: Nearness, slope: f64) -> Point {
        self.window.ray(slope) / nearness.at(slope)
    }

    fn add_arc(&self, [first, last]: [f64; 2], outline: &mut Vec<Point>) {
        if last - first > CRACK && self.range.is_finite() {
            let steps = ((last - first) / ARC_STEP).ceil();
            let slopes = (0..=steps as u32).map(|step| first + (last - first) * f64::from(step) / steps);
            outline.extend(slopes.map(|slope| self.window.ray(slope).normalize() * self.range));
        }
    }

    /// Adds the far side of the window to the outline, and notes the views through its openings.
    fn trace(&self, outline: &mut Vec<Point>, onward: &mut Vec<View>) {
        for span in self.spans.iter().filter(|span| span.slopes[1] - span.slopes[0] > CRACK) {
            let Some(slopes) = self.within_range(span) else {
                self.add_arc(span.slopes, outline);
                continue;
            };
            self.add_arc([span.slopes[0], slopes[0]], outline);
            outline.extend(slopes.map(|slope| self.point(span.nearness, slope)));
            self.add_arc([slopes[1], span.slopes[1]], outline);
            if let Kind::Opening { beyond } = self.map.sites[span.site].kind {
                let view = View {
                    layer: beyond,
                    opening: span.site,
                    windows: vec![Window { slopes, ..self.window }],
                };
                match onward.last_mut() {
                    Some(last) if last.runs_into(&view) => last.windows.extend(view.windows),
                    _ => onward.push(view),
                }
            }
        }
    }
}

impl View {
    fn runs_into(&self, other: &Self) -> bool {
        let (last, first) = (self.windows[self.windows.len() - 1], other.windows[0]);
        self.opening == other.opening
            && last.ray(last.slopes[1]).distance(first.ray(first.slopes[0])) <= CRACK
    }
}

impl CorridorMap {
    /// What can be seen from a spot, through joins too, up to `range` metres if that is given.
    pub fn visibility(&self, eye: Spot, range: Option<f64>) -> Visibility {
        let range = range.unwrap_or(f64::INFINITY);
        let Some(eye) = self.viewpoint(self.local(eye)).filter(|_| range > 0.0) else {
            return Visibility::default();
        };
        let quarters = [Point::X, Point::Y, Point::NEG_X, Point::NEG_Y];
        let windows = quarters.map(|ahead| Window { ahead, slopes: [-1.0, 1.0] }).to_vec();
        let mut views = vec![View { layer: eye.layer, opening: NOWHERE, windows }];
        let mut parts = Vec::new();
        while let Some(view) = views.pop() {
            let outline = self.look(eye.point, range, &view, &mut views);
            let outline: Vec<_> =
                outline.into_iter().map(|offset| offset + eye.point + self.origin).collect();
            if outline.len() >= 3 {
                parts.push(VisiblePart { layer: view.layer, polygon: Polygon::new(outline) });
            }
        }
        Visibility { parts }
    }

    /// The spot, moved a hair off any wall or join that it is on, which would otherwise be seen edge on.
    fn viewpoint(&self, mut eye: Spot) -> Option<Spot> {
        let location = self.locate(eye)?;
        if location.clearance <= ON_LINE {
            let [first, last] = self.sites[location.piece.site].range;
            let inset = STEP_OFF.min((last - first) / 2.0);
            let parameter = location.parameter.max(first + inset).min(last - inset);
            let section = self.section(location.piece, parameter);
            let point = section.right.move_towards(section.centre, STEP_OFF.min(section.radius / 2.0));
            eye = Spot::new(self.sites[location.piece.site].layer, point);
        }
        let mut portals = self.portals.leaving(eye.layer).iter();
        if let Some(portal) = portals.find(|portal| portal.segment.distance(eye.point) <= ON_LINE) {
            eye.point =
                portal.segment.nearest(eye.point) + portal.segment.span().normalize().perp() * ON_LINE;
        }
        Some(eye)
    }

    /// The outline of one view, from the eye.
    fn look(&self, eye: Point, range: f64, view: &View, views: &mut Vec<View>) -> Vec<Point> {
        let (mut outline, mut onward) = (Vec::new(), Vec::new());
        let opening = (view.opening != NOWHERE).then(|| &self.sites[view.opening]);
        for (index, &window) in view.windows.iter().enumerate() {
            let threshold = opening.map(|opening| window.nearness(eye, opening));
            let spans = vec![Span { slopes: window.slopes, site: NOWHERE, nearness: Nearness::default() }];
            let mut horizon =
                Horizon { map: self, eye, range, window, threshold, spans, revised: Vec::new() };
            self.tree.explore(view.layer, &mut horizon);
            let on_opening = |end: usize| threshold.map(|line| horizon.point(line, window.slopes[end]));
            outline.extend(on_opening(0).filter(|_| index == 0));
            horizon.trace(&mut outline, &mut onward);
            outline.extend(on_opening(1).filter(|_| index + 1 == view.windows.len()));
        }
        if matches!(&onward[..], [first, .., last] if last.runs_into(first)) {
            let last = onward.remove(onward.len() - 1);
            onward[0].windows.splice(0..0, last.windows);
        }
        views.extend(onward);
        without_flat_corners(outline)
    }
}

/// Drops repeated points, and those that only mark where a wall passes from one quarter into the next.
fn without_flat_corners(mut outline: Vec<Point>) -> Vec<Point> {
    const FLAT: f64 = 1e-9;
    outline.dedup_by(|one, other| one.distance(*other) < FLAT);
    if matches!(outline[..], [first, .., last] if first.distance(last) < FLAT) {
        outline.pop();
    }
    let count = outline.len();
    let is_corner = |&index: &usize| {
        Segment::new(outline[(index + count - 1) % count], outline[(index + 1) % count])
            .distance(outline[index])
            > FLAT
    };
    (0..count).filter(is_corner).map(|index| outline[index]).collect()
}
