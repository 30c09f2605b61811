//! Routes: a search along the axis chooses the corridor, and a string is pulled taut inside it.

mod funnel;
mod search;

use crowdsmith_geometry::{Point, Spot};

use self::funnel::{Gate, taut};
use self::search::{End, Stretch};
use crate::CorridorMap;
use crate::cell::Section;
use crate::locate::Location;

/// Even a point keeps this far from walls, in metres, so that it is plain which side of a corner it passes.
const LEAST_RADIUS: f64 = 2e-5;
/// A route rounds a corner in steps of at most 0.2 radians. This is the cosine of half of that.
const COARSEST_STEP: f64 = 0.995;
/// The same where there is no room to spare: a step then cuts into the radius by a millionth.
const FINEST_STEP: f64 = 1.0 - 1e-6;
/// A route that keeps to a side stays within this share of the corridor's usable width.
const LANE: f64 = 0.25;

/// A side of a corridor, as seen by someone who walks along it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// The left.
    Left,
    /// The right.
    Right,
}

/// What a route must and should keep to.
#[derive(Clone, Copy, Debug, Default)]
pub struct RouteOptions<'a> {
    /// The body's radius, in metres. Narrower gaps are not passed.
    pub radius: f64,
    /// How far to keep the body's centre from walls where there is room, in metres.
    pub clearance: f64,
    /// The side of the corridor to keep to.
    pub side: Option<Side>,
    /// By join: whether the way from its first layer to its second is shut, and whether the way back is.
    /// Joins past the end of the list are open.
    pub shut: &'a [[bool; 2]],
}

impl RouteOptions<'_> {
    fn is_shut(&self, portal: u32) -> bool {
        self.shut.get(portal as usize / 2).is_some_and(|ways| ways[portal as usize % 2])
    }

    /// How far from walls the route's corners are put, so that the lines between them keep the clearance.
    fn offset(&self) -> f64 {
        self.clearance / COARSEST_STEP
    }
}

impl CorridorMap {
    /// A short route through the corridor whose axis is shortest, of those wide enough for the body.
    ///
    /// It has a spot on each join that it crosses, with the layer that is entered. An end that is too near a wall
    /// for the body is left or reached straight from that wall's side.
    pub fn route(&self, from: Spot, to: Spot, options: &RouteOptions) -> Option<Vec<Spot>> {
        let radius = options.radius.max(LEAST_RADIUS);
        let options = RouteOptions { radius, clearance: options.clearance.max(radius), ..*options };
        let end = |spot| Some(End { spot, location: self.locate(spot)? });
        let ends = [end(self.local(from))?, end(self.local(to))?];
        let stretches = self.search(&ends, &options)?;
        // Room to spare can push a route through the mouth of a shut join, which the shortest one stays out of.
        let plain = RouteOptions { clearance: radius, side: None, ..options };
        let mut route = [options, plain].iter().find_map(|options| {
            let points = self.pull_taut(&ends, &stretches, options);
            self.on_layers(&ends, &points, options)
        })?;
        route.iter_mut().for_each(|spot| spot.point += self.origin);
        route[0] = from;
        route.pop();
        route.push(to);
        Some(route)
    }

    fn pull_taut(&self, ends: &[End; 2], stretches: &[Stretch], options: &RouteOptions) -> Vec<Point> {
        let sections = self.corridor(stretches, options);
        let [start, goal] = ends.map(|end| self.with_room(end, options.offset()));
        let gates: Vec<_> = sections.iter().map(|section| gate(section, [start, goal], options)).collect();
        // An end lies on a spoke, not on a gate, so it may be past the first few gates already.
        let is_beyond = |index: usize, point: Point, sign: f64| {
            let (section, gate): (&Section, &Gate) = (&sections[index], &gates[index]);
            point.distance(section.centre) <= (section.radius - options.offset()).max(0.0) + 1e-9
                && sign * (section.right - section.left).perp_dot(point - gate.left) >= -1e-9
        };
        let first = (0..gates.len()).take_while(|&index| is_beyond(index, start, 1.0)).count();
        let behind = (first..gates.len()).rev().take_while(|&index| is_beyond(index, goal, -1.0)).count();
        let mut points = vec![ends[0].spot.point];
        points.extend(taut(start, &gates[first..gates.len() - behind], goal));
        points.push(ends[1].spot.point);
        points.dedup_by(|one, other| one.distance_squared(*other) < 1e-18);
        for (end, moved) in ends.iter().zip([start, goal]) {
            if moved.distance(end.spot.point) > 1e-9 {
                self.drop_first_step(*end, &mut points);
            }
            points.reverse();
        }
        points
    }

    /// The point on an end's spoke that is `offset` from the wall, or as near to that as there is room for.
    fn with_room(&self, End { spot, location }: End, offset: f64) -> Point {
        let Location { piece, parameter, clearance, .. } = location;
        let section = self.section(piece, parameter);
        if clearance >= offset { spot.point } else { section.right.move_towards(section.centre, offset) }
    }

    /// Leaves out the step away from the wall, if going on directly comes no nearer to any wall.
    fn drop_first_step(&self, end: End, points: &mut Vec<Point>) {
        let [_, step, next, ..] = points[..] else { return };
        let layer = self.portals.layer_at(Spot::new(self.portals.layer_at(end.spot, step), step), next);
        if self.is_clear(end.spot, Spot::new(layer, next), end.location.clearance.max(LEAST_RADIUS)) {
            points.remove(1);
        }
    }

    /// Sections across the corridor, so close together that straight lines between them keep clear.
    fn corridor(&self, stretches: &[Stretch], options: &RouteOptions) -> Vec<Section> {
        let is_fine = |[start, _, end]: [&Section; 3]| {
            let least = start.radius.min(end.radius);
            let half_step = (options.radius / least).clamp(COARSEST_STEP, FINEST_STEP);
            let turn = (start.right - start.centre).dot(end.right - end.centre);
            let other_turn = (start.left - start.centre).dot(end.left - end.centre);
            // A lane holds only at sections, so even a straight corridor needs many.
            let holds_lane = options.side.is_none() || start.centre.distance(end.centre) <= least.max(1.0);
            holds_lane
                && turn.min(other_turn) >= (2.0 * half_step * half_step - 1.0) * start.radius * end.radius
        };
        let mut sections = Vec::new();
        for stretch in stretches {
            let (piece, [from, to]) = (self.piece(stretch.piece), stretch.parameters);
            let level = self.sites[stretch.piece.site].level(options.offset());
            let [one, other] = piece.curve.meetings(&level);
            let inner = |cut: f64| if cut > from.min(to) && cut < from.max(to) { cut } else { to };
            let mut cuts = [from, inner(one), inner(piece.narrowest), inner(other), to];
            cuts.sort_by(|one, other| (one - from).abs().total_cmp(&(other - from).abs()));
            let first = sections.len();
            sections.push(self.section(stretch.piece, from));
            for pair in cuts.windows(2).filter(|pair| pair[0] != pair[1]) {
                self.sample(stretch.piece, [pair[0], pair[1]], &is_fine, &mut sections);
            }
            if to < from {
                sections[first..].iter_mut().for_each(|section| *section = section.reversed());
            }
        }
        sections
    }

    /// Adds the spots on joins. Gives nothing if one of them is shut.
    fn on_layers(&self, ends: &[End; 2], points: &[Point], options: &RouteOptions) -> Option<Vec<Spot>> {
        let mut here = ends[0].spot;
        let mut route = vec![here];
        for &point in &points[usize::from(points.len() > 1)..] {
            for (portal, crossing) in self.portals.crossings(here, point) {
                if options.is_shut(portal.number) {
                    return None;
                }
                if route.len() > 1 && crossing.distance(here.point) < 1e-9 {
                    route.pop();
                }
                here = Spot::new(portal.beyond, crossing);
                route.push(here);
            }
            here.point = point;
            route.push(here);
        }
        self.portals.is_on(here.layer, ends[1].spot).then_some(route)
    }
}

/// The stretch of a section that the route may pass through.
fn gate(section: &Section, ends: [Point; 2], options: &RouteOptions) -> Gate {
    if section.radius <= options.offset() {
        return Gate { left: section.centre, right: section.centre };
    }
    let share = options.offset() / section.radius;
    let [left, right] = [section.left, section.right].map(|foot| foot + (section.centre - foot) * share);
    // Near its ends the route needs the whole width, to get into its lane and out again.
    let is_near_end = ends.iter().any(|end| end.distance(section.centre) < 2.0 * section.radius);
    match options.side.filter(|_| !is_near_end) {
        Some(Side::Left) => Gate { left, right: left + (right - left) * LANE },
        Some(Side::Right) => Gate { left: right + (left - right) * LANE, right },
        None => Gate { left, right },
    }
}
