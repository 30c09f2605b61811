//! Whether a point or a disc can move along a straight line.

use std::f64::consts::TAU;

use crowdsmith_geometry::{Bounds, Point, Segment, Spot};

use crate::CorridorMap;
use crate::boundary::sweep;
use crate::map::is_place;
use crate::portals::ON_LINE;
use crate::site::{Kind, STEP_OFF, Site};

/// A disc may overlap a wall by this much, in metres, and still only touch it.
const TOUCH: f64 = 1e-9;

impl CorridorMap {
    /// Whether a disc can move straight from one spot to the other, through joins. It may touch walls.
    ///
    /// With no radius, this is whether the one can be seen from the other.
    pub fn sees(&self, from: Spot, to: Spot, radius: f64) -> bool {
        self.is_clear(self.local(from), self.local(to), radius)
    }

    pub(crate) fn is_clear(&self, from: Spot, to: Spot, radius: f64) -> bool {
        if !is_place(from.point) || !is_place(to.point) || radius.is_nan() {
            return false;
        }
        let whole = Segment::new(from.point, to.point);
        let turns =
            self.portals.crossings(from, to.point).map(|(portal, point)| Spot::new(portal.beyond, point));
        let (mut here, mut longest) = (from, (-1.0, from));
        for next in turns.map(Some).chain([None]) {
            let leg = Segment::new(here.point, next.map_or(to.point, |spot| spot.point));
            let is_blocked = if radius > ON_LINE {
                self.crowds(here.layer, leg, radius - TOUCH)
            } else {
                self.cuts(here.layer, leg, whole)
            };
            if is_blocked {
                return false;
            }
            if leg.length() > longest.0 {
                longest = (leg.length(), Spot::new(here.layer, leg.at(0.5)));
            }
            here = next.unwrap_or(here);
        }
        // A line that crosses no wall is on the ground everywhere or nowhere.
        self.portals.is_on(here.layer, to) && self.locate(longest.1).is_some()
    }

    /// Whether a leg of a line passes from the ground into a solid, or back.
    fn cuts(&self, layer: u32, leg: Segment, whole: Segment) -> bool {
        let direction = whole.span().normalize_or_zero();
        let length = whole.length();
        let is_inner =
            |point: Point| (ON_LINE..length - ON_LINE).contains(&direction.dot(point - whole.from));
        let are_apart = |one: f64, other: f64| one.min(other) < -ON_LINE && one.max(other) > ON_LINE;
        self.tree.any(layer, &near(leg, ON_LINE), &mut |id| {
            let wall = &self.sites[id];
            if wall.kind != Kind::Wall {
                return false;
            }
            let Segment { from, to } = wall.segment;
            if leg.distance(to) <= ON_LINE {
                return is_inner(to) && is_open_at_end(wall, direction) != is_open_at_end(wall, -direction);
            }
            are_apart(direction.perp_dot(from - leg.from), direction.perp_dot(to - leg.from))
                && are_apart(wall.local(whole.from).y, wall.local(whole.to).y)
                && leg.distance_to(&wall.segment) <= ON_LINE
        })
    }

    /// Whether a wall is nearer to a leg than `radius`, on its own layer or beyond a join.
    fn crowds(&self, layer: u32, leg: Segment, radius: f64) -> bool {
        let (mut others, mut searched) = (Vec::new(), 0);
        let mut current = layer;
        loop {
            let is_crowded = self.tree.any(current, &near(leg, radius), &mut |id| {
                let site = &self.sites[id];
                if site.is_corner() || leg.distance_to(&site.segment) >= radius {
                    return false;
                }
                let Kind::Opening { beyond } = site.kind else { return self.is_exposed(layer, leg, site) };
                if beyond != layer && !others.contains(&beyond) {
                    others.push(beyond);
                }
                false
            });
            match others.get(searched) {
                Some(&next) if !is_crowded => (current, searched) = (next, searched + 1),
                _ => return is_crowded,
            }
        }
    }

    /// Whether the shortest way from a leg to a wall ends on the wall's layer, not above or below it.
    fn is_exposed(&self, layer: u32, leg: Segment, wall: &Site) -> bool {
        if self.portals.leaving(layer).is_empty() {
            return true;
        }
        let shares = [0.0, 1.0, leg.nearest_share(wall.segment.from), leg.nearest_share(wall.segment.to)];
        let points = shares.into_iter().chain(leg.crossing_share(&wall.segment)).map(|share| leg.at(share));
        let by_distance = |one: &Point, other: &Point| {
            wall.segment.distance(*one).total_cmp(&wall.segment.distance(*other))
        };
        let from = points.min_by(by_distance).unwrap_or(leg.from);
        let place = wall.parameter(from).max(STEP_OFF).min(wall.range[1] - STEP_OFF);
        let to = wall.spoke(place).0 + wall.normal * ON_LINE;
        self.portals.layer_at(Spot::new(layer, from), to) == wall.layer
    }
}

/// Whether a direction from the end of a wall leads over the ground, or along a wall.
fn is_open_at_end(wall: &Site, direction: Point) -> bool {
    const ALONG: f64 = 1e-6;
    let angle = sweep(-wall.along(), direction);
    angle <= wall.angle_at_end + ALONG || angle >= TAU - ALONG
}

/// A test for the boxes that may come within `margin` of a segment.
fn near(segment: Segment, margin: f64) -> impl Fn(Bounds) -> bool {
    let (around, normal) = (segment.bounds().grown(margin), segment.span().normalize_or_zero().perp());
    move |bounds| {
        let reach = normal.abs().dot(bounds.size()) / 2.0 + margin;
        around.intersects(&bounds) && normal.dot(bounds.centre() - segment.from).abs() <= reach
    }
}
