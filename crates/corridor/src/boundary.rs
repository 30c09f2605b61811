//! Links each wall to the next, through joins, and puts corners between those that turn away from the ground.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use crowdsmith_geometry::{Point, Spot};

use crate::CorridorMap;
use crate::site::{Kind, NOWHERE, Site};

/// Walls that turn by less than this, in radians, need no corner: their cells overlap by more.
const STRAIGHT: f64 = 1e-10;
/// The most joins that are followed round one point.
const MOST_JOINS: usize = 8;

/// What follows a wall.
pub(crate) struct Sequel {
    pub corners: Vec<Site>,
    pub wall: u32,
    pub angle: f64,
}

/// The clockwise angle from one direction to another: more than nothing, and at most a full turn.
pub(crate) fn sweep(from: Point, to: Point) -> f64 {
    let angle = libm::atan2(to.perp_dot(from), to.dot(from));
    if angle > 1e-12 { angle } else { angle + TAU }
}

/// Turns about the end of a wall, through the ground and any joins, as far as the next wall.
///
/// `starting_at` gives the walls and openings that start at a spot. Where rings touch there are several.
pub(crate) fn sequel<Starts: IntoIterator<Item = u32>>(
    map: &CorridorMap,
    wall: &Site,
    starting_at: impl Fn(Spot) -> Starts,
) -> Sequel {
    let mut at = Spot::new(wall.layer, wall.segment.to);
    // The layer of each sector, and the angle and direction at which it ends.
    let mut sectors = Vec::new();
    let (mut angle, mut direction, mut next) = (0.0, -wall.along(), NOWHERE);
    while next == NOWHERE && sectors.len() <= MOST_JOINS {
        let turns = starting_at(at).into_iter().map(|id| (sweep(direction, map.sites[id].along()), id));
        let Some((turn, id)) = turns.min_by(|one, other| one.0.total_cmp(&other.0)) else { break };
        (angle, direction) = (angle + turn, map.sites[id].along());
        sectors.push((at.layer, angle, direction));
        match map.sites[id].kind {
            Kind::Opening { beyond } => at.layer = beyond,
            _ => next = id,
        }
    }
    let mut corners = Vec::new();
    let (mut start, finish) = ((FRAC_PI_2, wall.normal), (angle - FRAC_PI_2, direction.perp()));
    for (layer, angle, direction) in sectors {
        let end = if angle < finish.0 - STRAIGHT { (angle, direction) } else { finish };
        if end.0 - start.0 > STRAIGHT {
            let width = (end.0 - start.0).min(1.9 * PI);
            corners.push(Site::corner(Spot::new(layer, at.point), [start.1, end.1], width));
            start = end;
        }
    }
    Sequel { corners, wall: next, angle }
}

impl CorridorMap {
    /// Chains a wall to its sequel, and gives the numbers of the new corners. They are not yet in the tree.
    pub(crate) fn link(&mut self, wall: u32, sequel: Sequel) -> Vec<u32> {
        self.sites[wall].angle_at_end = sequel.angle;
        let corners: Vec<_> = sequel.corners.into_iter().map(|corner| self.sites.add(corner)).collect();
        let mut last = wall;
        for &id in corners.iter().chain([&sequel.wall]) {
            self.sites[last].next = id;
            if id != NOWHERE {
                self.sites[id].previous = last;
            }
            last = id;
        }
        corners
    }
}
