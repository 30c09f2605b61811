//! Routes that are drawn in the scene, and how one person gets to and along them.

use std::collections::BTreeMap;
use std::sync::Arc;

use crowdsmith_geometry::{Point, Polyline, simplify_line};
use crowdsmith_paths::following::Easing;
use crowdsmith_scene::{Route, Scene};
use serde::{Deserialize, Serialize};

use crate::names::Name;
use crate::random::mix;
use crate::world::World;

/// A line loses the points that are this near its course, in metres.
const SMOOTHING: f64 = 0.02;

/// A route of the scene, in the engine's coordinates.
#[derive(Debug)]
pub(super) struct Drawn {
    pub floor: u16,
    pub line: Polyline,
    /// Of its points.
    pub fingerprint: u64,
}

/// The route of each crowd and entrance that has one.
pub(super) fn by_source(scene: &Scene, world: &World) -> BTreeMap<Name, Arc<Drawn>> {
    let drawn = |route: &Route| {
        let points = Vec::from_iter(route.line.iter().map(|&point| point - world.origin));
        let numbers = points.iter().flat_map(Point::to_array);
        Arc::new(Drawn {
            floor: scene.floor_index(&route.floor).unwrap_or(0) as u16,
            line: Polyline::new(simplify_line(&points, SMOOTHING)),
            fingerprint: numbers.fold(1, |hash, number| mix(hash ^ number.to_bits())),
        })
    };
    let routes = BTreeMap::from_iter(scene.routes.iter().map(|route| (&route.id, drawn(route))));
    let crowds = scene.crowds.iter().map(|crowd| (&crowd.id, &crowd.route));
    let sources = crowds.chain(scene.entrances.iter().map(|entrance| (&entrance.id, &entrance.route)));
    sources
        .filter_map(|(id, route)| Some((world.names.find(id)?, Arc::clone(routes.get(route.as_ref()?)?))))
        .collect()
}

/// Ties a stretch of someone's own route to the drawn one. Both are in metres along their lines.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Tie {
    own: [f64; 2],
    drawn: [f64; 2],
}

impl Tie {
    /// How far along the drawn route someone is, who is so far along their own. Between two stretches it is the
    /// start of the next.
    pub fn drawn_place(ties: &[Self], own: f64) -> Option<f64> {
        ties.iter().find(|tie| own <= tie.own[1]).map(|tie| rescaled(own, tie.own, tie.drawn))
    }
}

fn rescaled(value: f64, from: [f64; 2], to: [f64; 2]) -> f64 {
    let share =
        if from[1] > from[0] { ((value - from[0]) / (from[1] - from[0])).clamp(0.0, 1.0) } else { 0.0 };
    to[0] + share * (to[1] - to[0])
}

/// The stretches of a drawn route that one kind of body can walk, each with the metres of it that it stands for.
#[derive(Debug)]
pub(super) struct Course(Vec<([f64; 2], Polyline)>);

impl Course {
    pub fn new(drawn: &Drawn, easing: &mut Easing) -> Self {
        let stretches = easing.drawn(&drawn.line).into_iter();
        Self(
            stretches
                .map(|(on, points)| ([on.start, on.end], Polyline::new(simplify_line(&points, SMOOTHING))))
                .collect(),
        )
    }

    /// A line from `start` along all that lies beyond `along` metres. `bridge` finds the way to each stretch, and
    /// one that it cannot reach is left out.
    pub fn joined(
        &self,
        start: Point,
        along: f64,
        mut bridge: impl FnMut(Point, Point) -> Option<Vec<Point>>,
    ) -> Option<(Vec<Point>, Vec<Tie>)> {
        let (mut points, mut ties, mut walked) = (vec![start], Vec::new(), 0.0);
        for (drawn, line) in self.0.iter().filter(|(drawn, _)| drawn[1] >= along) {
            let rest = [rescaled(along, *drawn, [0.0, line.length()]), line.length()];
            let Some(link) = bridge(points[points.len() - 1], line.at(rest[0])) else { continue };
            for point in link.into_iter().chain([line.at(rest[0])]) {
                walked += point.distance(points[points.len() - 1]);
                points.push(point);
            }
            points.extend(line.pieces(rest).map(|(_, piece)| piece.to));
            ties.push(Tie {
                own: [walked, walked + rest[1] - rest[0]],
                drawn: [drawn[0].max(along), drawn[1]],
            });
            walked += rest[1] - rest[0];
        }
        (!ties.is_empty()).then_some((points, ties))
    }
}
