//! Point location, and what follows from it at once.

use crowdsmith_geometry::{Bounds, Point, Spot};

use crate::CorridorMap;
use crate::cell::PieceId;
use crate::map::is_place;
use crate::portals::ON_LINE;
use crate::site::{Kind, NOWHERE, STEP_OFF, Site};
use crate::tree::{Explorer, box_at, gap_squared};

/// A disc with no obstacle in it. It may reach through joins.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Disc {
    /// Its centre.
    pub centre: Spot,
    /// Its radius, in metres.
    pub radius: f64,
}

/// The spoke on which a point lies.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Location {
    pub piece: PieceId,
    pub parameter: f64,
    /// The nearest obstacle point.
    pub foot: Point,
    pub clearance: f64,
}

struct Locator<'a> {
    map: &'a CorridorMap,
    spot: Spot,
    /// The nearest site that faces the spot, and how far it is.
    nearest: (u32, f64),
    /// How far the site can be if the spot is on the ground.
    reach: f64,
}

impl Explorer for Locator<'_> {
    #[inline]
    fn rank(&self, bounds: Bounds) -> f64 {
        gap_squared(bounds, box_at(self.spot.point))
    }

    #[inline]
    fn limit(&self) -> f64 {
        self.reach * self.reach
    }

    fn visit(&mut self, id: u32) -> Option<u32> {
        let (site, point) = (&self.map.sites[id], self.spot.point);
        if let Kind::Opening { beyond } = site.kind {
            return Some(beyond);
        }
        let foot = site.segment.nearest(point);
        let distance = foot.distance(point);
        if distance >= self.nearest.1 {
            return None;
        }
        let is_on_spoke = distance <= ON_LINE
            || site.faces(point, distance) && (site.is_corner() || site.local(point).y > 0.0);
        if is_on_spoke && self.is_reached_from(id, foot) {
            self.nearest = (id, distance);
            self.reach = self.reach.min(distance);
        } else if self.is_in_the_way(site, foot) {
            self.reach = self.reach.min(distance + ON_LINE);
        }
        None
    }
}

impl Locator<'_> {
    /// Whether the line between them joins the site to the spot. Walls are not looked for, so either way alone
    /// could pass through a solid and out of the back of a join.
    fn is_reached_from(&self, id: u32, foot: Point) -> bool {
        let portals = &self.map.portals;
        let beside = Spot::new(self.map.sites[id].layer, foot.move_towards(self.spot.point, STEP_OFF));
        let leads = |from: Spot, to: Spot| portals.is_on(portals.layer_at(from, to.point), to);
        !self.map.cell(id).is_empty() && leads(beside, self.spot) && leads(self.spot, beside)
    }

    fn is_in_the_way(&self, site: &Site, foot: Point) -> bool {
        site.layer == self.spot.layer && self.map.portals.crossings(self.spot, foot).next().is_none()
    }
}

impl CorridorMap {
    /// The nearest point of any wall, which may be beyond a join.
    pub fn nearest_obstacle(&self, spot: Spot) -> Option<Spot> {
        let location = self.locate(self.local(spot))?;
        Some(Spot::new(self.sites[location.piece.site].layer, location.foot + self.origin))
    }

    /// How far the nearest wall is.
    pub fn clearance(&self, spot: Spot) -> Option<f64> {
        self.locate(self.local(spot)).map(|location| location.clearance)
    }

    /// The largest empty disc about the point where a move straight away from the nearest wall meets the axis.
    pub fn retract(&self, spot: Spot) -> Option<Disc> {
        let location = self.locate(self.local(spot))?;
        let section = self.section(location.piece, location.parameter);
        let layer = self.layer_on_spoke(location.piece.site, section.right, section.centre);
        Some(Disc { centre: Spot::new(layer, section.centre + self.origin), radius: section.radius })
    }

    pub(crate) fn locate(&self, spot: Spot) -> Option<Location> {
        if !is_place(spot.point) {
            return None;
        }
        let mut locator =
            Locator { map: self, spot, nearest: (NOWHERE, f64::INFINITY), reach: f64::INFINITY };
        self.tree.explore(spot.layer, &mut locator);
        let (id, clearance) = locator.nearest;
        if id == NOWHERE || clearance > locator.reach {
            return None;
        }
        let site = &self.sites[id];
        let parameter = site.parameter(spot.point);
        let piece = self.piece_at(id, parameter)?;
        let parameter = self.piece(piece).clamped(parameter);
        Some(Location { piece, parameter, foot: site.segment.nearest(spot.point), clearance })
    }
}
