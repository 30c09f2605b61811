//! Tells whether a step has brought someone to their goal.

use crowdsmith_geometry::Segment;
use crowdsmith_navigation::{Key, RouteMap};

use crate::units::Spot;
use crate::walls::Walls;

/// How near, in metres, a body must come to a goal that a wall keeps its centre out of.
const TOUCH: f64 = 0.05;

/// The goal that a body's centre entered or passed through between two spots.
pub(crate) fn reached(
    map: &RouteMap,
    walls: &Walls,
    guess: u32,
    [from, to]: [Spot; 2],
    radius: f32,
) -> Option<Key> {
    let (mesh, stride) = (map.mesh(), Segment::new(from.point(), to.point()));
    let mut triangle = mesh.locate_from(guess, stride.from)?;
    let mut goal = map.goal_at(triangle);
    for twin in mesh.crossings(triangle, stride).filter_map(|edge| mesh.twin(edge)) {
        triangle = twin.triangle();
        goal = goal.or(map.goal_at(triangle));
    }
    goal.or_else(|| {
        // People draw exits as thin strips along a wall. Touching such a strip counts as entering it.
        let way = map.way(triangle, stride.to).filter(|way| way.length() <= f64::from(radius) + TOUCH)?;
        let end = way.legs().last()?.line.to;
        let clearance = walls.clearance(Spot::nearest(end));
        let is_out_of_reach =
            clearance < radius && walls.clearance(to) - clearance > 0.7 * way.length() as f32;
        is_out_of_reach.then(|| way.goal())
    })
}
