//! Planners and followers of a program's own, and what they are shown.

use std::cell::RefCell;
use std::fmt;

use crowdsmith_geometry::{Point, Polygon};
use crowdsmith_paths::following::{Field, Look, Vicinity};

/// Plans one person's route across one floor: to their goal, or to the stairs or the lift that leads on to it.
///
/// It is called on many threads and in no fixed order. A run repeats exactly if the answer depends only on the
/// [`Trip`].
pub trait CustomPlanner: Send + Sync {
    /// The corners of a route from the trip's start to its end, which may themselves be left out.
    ///
    /// With `None`, with a point beyond the bounds of the floor, or while the route cannot be followed, the person goes the
    /// usual way, and the planner is asked again later.
    fn plan(&self, trip: &Trip<'_>) -> Option<Vec<Point>>;
}

/// A walk that is to be planned.
pub struct Trip<'a> {
    pub(crate) ends: [Point; 2],
    pub(crate) radius: f64,
    pub(crate) floor: usize,
    pub(crate) walkable: &'a [Polygon],
    pub(crate) path: &'a dyn Fn([Point; 2]) -> Option<Vec<Point>>,
}

impl Trip<'_> {
    /// Where it starts.
    pub fn start(&self) -> Point {
        self.ends[0]
    }

    /// Where it ends.
    pub fn end(&self) -> Point {
        self.ends[1]
    }

    /// Of the person's body, in metres.
    pub fn radius(&self) -> f64 {
        self.radius
    }

    /// The floor's place in the scene's list.
    pub fn floor(&self) -> usize {
        self.floor
    }

    /// The floor's repaired ground. Barriers are not cut out of it.
    pub fn walkable(&self) -> &[Polygon] {
        self.walkable
    }

    /// The cheapest path between any two points of the floor for this person, round the barriers that they know of.
    pub fn path(&self, from: impl Into<Point>, to: impl Into<Point>) -> Option<Vec<Point>> {
        let ends = [from.into(), to.into()];
        ends.iter().all(|end| end.is_finite()).then(|| (self.path)(ends))?
    }
}

impl fmt::Debug for Trip<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Trip").field("ends", &self.ends).field("floor", &self.floor).finish_non_exhaustive()
    }
}

/// Picks the point of a person's route that they head for, about twice a second.
///
/// It is called on many threads and in no fixed order. A run repeats exactly if the answer depends only on the
/// [`RouteProgress`].
pub trait CustomFollower: Send + Sync {
    /// How many metres from the route's start that point is. It is held to the part that is left.
    ///
    /// `None` says that the route is lost, and it is then planned again.
    fn attraction(&self, progress: &RouteProgress<'_>) -> Option<f64>;
}

/// Someone on their route. Places on it are metres from its start, since it may cross itself.
pub struct RouteProgress<'a> {
    pub(crate) look: Look<'a>,
    pub(crate) origin: Point,
    pub(crate) vicinity: RefCell<&'a mut Vicinity>,
}

impl RouteProgress<'_> {
    /// Where they stand.
    pub fn position(&self) -> Point {
        self.look.position + self.origin
    }

    /// Of their body, in metres.
    pub fn radius(&self) -> f64 {
        self.look.radius
    }

    /// The place on the route that they have come to.
    pub fn reached(&self) -> f64 {
        self.look.reference
    }

    /// Of the whole route, in metres.
    pub fn length(&self) -> f64 {
        self.look.route.length()
    }

    /// The point at a place on the route, or its nearer end.
    pub fn point_at(&self, place: f64) -> Point {
        self.look.route.at(place.max(0.0).min(self.length())) + self.origin
    }

    /// Whether they can walk straight to a point, past the walls and the barriers that they know of.
    pub fn can_walk_to(&self, point: Point) -> bool {
        /// A route grazes corners, so a body may be this share of its width.
        const SQUEEZE: f64 = 0.9;
        let Look { position, radius, terrain, .. } = self.look;
        let (point, mut vicinity) = (point - self.origin, self.vicinity.borrow_mut());
        point.is_finite()
            && terrain.survey(&Field::new(position, point, [], radius), &mut vicinity)
            && vicinity.sees(point, vicinity.clearance(radius) * SQUEEZE)
    }
}

impl fmt::Debug for RouteProgress<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = out.debug_struct("RouteProgress");
        fields.field("reached", &self.reached()).field("length", &self.length()).finish_non_exhaustive()
    }
}
