//! How long the crowds take to leave, by a hydraulic estimate.

use crowdsmith_flow::{Plan, Route};
use crowdsmith_geometry::{Point, Polygon};
use crowdsmith_scene::{Crowd, Scene};

use crate::Stream;

/// The share of the mean speed at which the last of a crowd walks.
const STRAGGLER: f64 = 0.8;

/// The seconds that the slowest crowd takes, if there are crowds and each has a route.
pub(super) fn time(scene: &Scene, stream: &Stream, plan: &Plan, specific_flow: f64) -> Option<f64> {
    let mut longest = None;
    for (index, start) in
        stream.starts.iter().enumerate().filter(|(_, start)| start.is_crowd && start.people > Some(0))
    {
        let routes: Vec<_> = plan.routes.iter().filter(|route| route.start == index).collect();
        let width = routes.iter().map(|route| route.width).reduce(|sum, width| sum + width)?;
        let length = routes.iter().map(|route| route.length * route.width).sum::<f64>() / width;
        let queueing = length / start.speed + start.people? as f64 / (specific_flow * width);
        let walking =
            (length + depth(&stream.problem.starts[index].polygons, &routes)) / (STRAGGLER * start.speed);
        let crowd = scene.crowds.iter().find(|crowd| crowd.id == start.id)?;
        longest = Some((delay(scene, crowd) + queueing.max(walking)).max(longest.unwrap_or(0.0)));
    }
    longest.filter(|time: &f64| time.is_finite())
}

/// How far the furthest corner of an area is from the start of a route, in metres.
fn depth(area: &[Polygon], routes: &[&Route]) -> f64 {
    let starts = || routes.iter().filter_map(|route| route.points.first());
    let nearest =
        |corner: Point| starts().map(|start| start.point.distance(corner)).fold(f64::INFINITY, f64::min);
    area.iter().flat_map(Polygon::points).map(nearest).fold(0.0, f64::max)
}

/// The mean, in seconds.
fn delay(scene: &Scene, crowd: &Crowd) -> f64 {
    let own = |(id, share): (String, f64)| Some(share * scene.resolve_profile(&id)?.delay.mean());
    crowd.delay.map_or_else(
        || scene.population(&crowd.profile).into_iter().filter_map(own).sum(),
        |delay| delay.mean(),
    )
}
