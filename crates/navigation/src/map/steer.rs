//! Turns the way of a point into a heading for a body that keeps clear of corners.

use crowdsmith_geometry::{Edge, Point, Segment};

use super::fan::{corner_beyond, spoke};
use super::{Leg, NodeKind, RouteMap, Way};

/// Beyond the body's radius, what a lone walker keeps from a corner, in metres.
const COMFORT: f64 = 0.12;

/// No corner is rounded as if its passage were wider than this, in metres.
const WIDEST_PASSAGE: f64 = 12.0;

/// Bends that are not at a wall are cut over this many metres, since they only sample a change of cost.
const SMOOTHING: f64 = 2.5;

/// A new corner's clearance is at most this share of its distance, so nobody veers off by more than 30°.
const STEEPEST_VEER: f64 = 0.5;

/// Within this many metres of where they would start to veer, people keep the clearance that they chose.
const NEAR_CORNER: f64 = 1.0;

/// How many of the edges ahead are searched for corners in the way.
pub(super) const PORTALS_AHEAD: usize = 6;

/// How a person likes to pass corners.
#[derive(Clone, Copy, Debug)]
pub struct Berth {
    /// The body's radius in metres.
    pub radius: f64,
    /// Their place across a passage, from 0 at its left wall to 1 at its right.
    pub side: f64,
    /// How far they keep to that place in a bend, from 0, cutting the corner, to 1.
    pub spread: f64,
    /// The bearing followed so far. A corner that is half rounded keeps its clearance.
    pub previous: Bearing,
}

/// What to head for.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Bearing {
    /// A point to walk at or to pass.
    pub point: Point,
    /// How far to pass it, in metres: positive with the point on the left, negative with it on the right.
    pub clearance: f64,
}

/// The unit heading that passes a point at `offset` with a signed `clearance`, or goes round it from within.
#[inline]
pub fn tangent(offset: Point, clearance: f64) -> Point {
    let ahead = (offset.length_squared() - clearance * clearance).max(0.0).sqrt();
    (offset * ahead - offset.perp() * clearance).normalize_or_zero()
}

/// A wall's corner beside the way.
#[derive(Clone, Copy, Default)]
struct Post {
    bearing: Bearing,
    /// Whether the way passes it before it first bends, so that being on its wrong side matters too.
    is_before_bend: bool,
}

struct Posts<'a> {
    map: &'a RouteMap,
    berth: &'a Berth,
    list: [Post; PORTALS_AHEAD + 10],
    count: usize,
    /// The places in the list of the last on the right and on the left.
    lasts: [usize; 2],
}

impl Posts<'_> {
    #[inline]
    fn add(&mut self, portal: Edge, is_before_bend: bool) {
        let line = self.map.mesh().segment(portal);
        let is_wall = [portal, portal.next()].map(|corner| self.map.corners[corner.index()].is_wall);
        let mut clearance = self.berth.radius + COMFORT;
        if is_wall == [true; 2] && line.span().length_squared() < 4.0 * clearance * clearance {
            clearance = (line.length() / 2.0).max(self.berth.radius);
        }
        for (point, clearance, is_wall) in
            [(line.from, -clearance, is_wall[0]), (line.to, clearance, is_wall[1])]
        {
            // Neighbouring portals share a corner, so only the last on each hand can come again.
            let (last, has_room) =
                (&mut self.lasts[usize::from(clearance > 0.0)], self.count < self.list.len());
            match self.list.get_mut(*last).map(|post| &mut post.bearing).filter(|known| known.point == point)
            {
                Some(known) if clearance.abs() < known.clearance.abs() => known.clearance = clearance,
                None if is_wall && has_room => {
                    self.list[self.count] = Post { bearing: Bearing { point, clearance }, is_before_bend };
                    (*last, self.count) = (self.count, self.count + 1);
                }
                _ => {}
            }
        }
    }

    /// The least clearance for a corner, which is less in a snug passage.
    fn least(&self, point: Point) -> f64 {
        let post = self.list[..self.count].iter().find(|post| post.bearing.point == point);
        post.map_or(self.berth.radius + COMFORT, |post| post.bearing.clearance.abs())
    }

    /// Replaces `aim` by the nearest corner that heading for it would pass too closely.
    fn nearest_in_the_way(&self, start: Point, mut aim: Bearing) -> Bearing {
        let previous = self.berth.previous;
        for _ in 0..3 {
            let heading = tangent(aim.point - start, aim.clearance);
            let mut nearest = (heading.dot(aim.point - start), aim);
            for post in &self.list[..self.count] {
                let Bearing { point, mut clearance } = post.bearing;
                let offset = point - start;
                if clearance * previous.clearance > 0.0 && is_same_corner(point, previous.point) {
                    clearance = previous
                        .clearance
                        .abs()
                        .min(offset.length())
                        .max(clearance.abs())
                        .copysign(clearance);
                }
                let (ahead, aside) = (heading.dot(offset), heading.perp_dot(offset) * clearance.signum());
                let is_close = aside < clearance.abs() && (post.is_before_bend || aside > -clearance.abs());
                if is_close && ahead > 0.0 && ahead < nearest.0 && point != aim.point {
                    nearest = (ahead, Bearing { point, clearance });
                }
            }
            if nearest.1 == aim {
                break;
            }
            aim = nearest.1;
        }
        aim
    }
}

/// Callers may store a bearing more coarsely than the mesh.
fn is_same_corner(one: Point, other: Point) -> bool {
    one.distance_squared(other) < 1e-8
}

impl Way<'_> {
    /// What a body at the way's start should head for next.
    pub fn bearing(&self, berth: &Berth) -> Bearing {
        let mut posts =
            Posts { map: self.map, berth, list: [Post::default(); _], count: 0, lasts: [usize::MAX; 2] };
        let mut aim = Bearing { point: self.start(), clearance: 0.0 };
        for (index, leg) in self.legs().enumerate() {
            leg.portals().take(PORTALS_AHEAD).for_each(|portal| posts.add(portal, index == 0));
            let is_last;
            (aim, is_last) = leg.aim(self.start(), &mut posts);
            if is_last || aim.point.distance_squared(self.start()) > SMOOTHING * SMOOTHING {
                break;
            }
        }
        let roomier = || {
            self.place_in_lane(berth)
                .or_else(|| self.place_off_the_border(aim, berth))
                .or_else(|| self.place_beside_border(aim, berth))
        };
        if let Some(point) = (!self.map.terms.is_uniform()).then(roomier).flatten() {
            aim = Bearing { point, clearance: 0.0 };
            posts.list.iter_mut().for_each(|post| post.is_before_bend = false);
        }
        posts.nearest_in_the_way(self.start(), aim)
    }
}

impl Leg<'_> {
    /// The bearing for this leg's end, and whether a walker must keep to it.
    fn aim(&self, start: Point, posts: &mut Posts) -> (Bearing, bool) {
        let at = |point: Point| Bearing { point, clearance: 0.0 };
        let (end, kind) = (self.line.to, self.map.node_of(self.via).kind);
        let corner = self.end_corner().filter(|corner| self.map.corners[corner.index()].is_wall);
        let (corner, hand, onward) = match (kind, corner) {
            // Aiming a little inside the goal makes a walker cross its outline and not graze it.
            (NodeKind::Side { normal }, _) => return (at(end - normal * 0.5), true),
            (NodeKind::Rim { inward }, None) => return (at(end + inward * 0.3), true),
            (NodeKind::Bend { .. }, None) => {
                return self.heed_border(posts.berth).map_or((at(end), false), |bearing| (bearing, true));
            }
            (NodeKind::Rim { inward }, Some(corner)) => {
                let hand = -self.line.span().perp_dot(inward).signum();
                // A goal that lies behind the wall is reached round the other side of the corner.
                let is_behind =
                    !self.map.has_goal_round(corner, hand) && self.map.has_goal_round(corner, -hand);
                let hand = if is_behind { -hand } else { hand };
                (corner, hand, inward.perp() * hand)
            }
            (NodeKind::Bend { onward, .. }, Some(corner)) => {
                self.turning_portals().for_each(|portal| posts.add(portal, false));
                let hand = self.map.corners[corner.index()].hand;
                if hand == 0 {
                    return (at(end), false);
                }
                (corner, f64::from(hand), self.map.node_of(onward).nearest(end) - end)
            }
        };
        let (least, berth) = (posts.least(end), posts.berth);
        let mut clearance = least;
        let (distance, kept) = (end.distance(start), berth.previous.clearance * hand);
        if kept > 0.0
            && distance < kept / STEEPEST_VEER + NEAR_CORNER
            && is_same_corner(berth.previous.point, end)
        {
            clearance = kept.min(distance).max(least);
        } else if berth.spread > 0.0 {
            let outward = -hand * (self.line.span().normalize_or_zero() + onward.normalize_or_zero()).perp();
            let room = self.map.room(corner, outward.normalize_or_zero(), least);
            let share = berth.spread * if hand > 0.0 { berth.side } else { 1.0 - berth.side };
            let is_rounding = berth.previous.point.distance_squared(end) < kept * kept;
            let most = (STEEPEST_VEER * distance).max(if is_rounding { kept.min(distance) } else { 0.0 });
            clearance = (least + share * (room - 2.0 * least)).min(most).max(least);
        }
        (Bearing { point: end, clearance: clearance * hand }, true)
    }
}

impl RouteMap {
    /// How far across a passage a point in `triangle` is, from 0 at the wall on the left of `heading` to 1 at
    /// that on the right. `None` where the ground is wider than `widest` metres.
    pub fn side_of_passage(&self, triangle: u32, point: Point, heading: Point, widest: f64) -> Option<f64> {
        let to_wall = |direction: Point| {
            let ray = Segment::new(point, point + direction * widest);
            let wall =
                self.mesh().crossings(triangle, ray).find(|&edge| self.terms.across(edge).is_none())?;
            ray.crossing_share(&self.mesh().segment(wall))
        };
        let (left, right) = (to_wall(heading.perp())?, to_wall(-heading.perp())?);
        (left + right < 1.0 && left + right > 0.0).then(|| left / (left + right))
    }

    /// Whether going round a corner with it on this hand leads to a goal before a wall.
    fn has_goal_round(&self, first: Edge, hand: f64) -> bool {
        let hand = hand as i8;
        let onward = |&corner: &Edge| {
            Some(corner_beyond(self.terms.across(spoke(corner, hand))?, hand)).filter(|&next| next != first)
        };
        std::iter::successors(Some(first), onward).any(|corner| self.goal_at(corner.triangle()).is_some())
    }

    /// The width of the passage at a corner, looking roughly in the direction `outward`.
    fn room(&self, first: Edge, outward: Point, least: f64) -> f64 {
        let vertex = self.mesh().start(first);
        let mut room = WIDEST_PASSAGE;
        let mut limit_by = |point: Point| {
            let distance = point.distance(vertex);
            if outward.dot(point - vertex) > 0.3 * distance {
                room = room.min(distance);
            }
        };
        for (hand, skipped) in [(-1, 0), (1, 1)] {
            let onward = |&corner: &Edge| {
                Some(corner_beyond(self.terms.across(spoke(corner, hand))?, hand))
                    .filter(|&next| next != first)
            };
            for corner in std::iter::successors(Some(first), onward).skip(skipped) {
                let opposite = corner.next();
                if self.terms.across(opposite).is_none() {
                    limit_by(self.mesh().segment(opposite).nearest(vertex));
                }
                let walls =
                    [opposite, opposite.next()].into_iter().filter(|end| self.corners[end.index()].is_wall);
                walls.for_each(|end| limit_by(self.mesh().start(end)));
            }
        }
        room.max(2.0 * least)
    }
}
