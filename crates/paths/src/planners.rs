//! One way in to all the planners.

use std::sync::{Arc, OnceLock};

use crowdsmith_corridor::{CorridorMap, RouteOptions, Side};
use crowdsmith_geometry::Segment;

use crate::shortest::{self, Shortest};
use crate::weighted::{self, PlanError, Weighted};
use crate::{Path, Query, Surface};

/// How a path is planned.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Method {
    /// The shortest path, whatever the weights.
    #[default]
    Shortest,
    /// A route through the corridor map, whatever the weights.
    Corridor {
        /// The metres kept between the body and walls where there is room.
        clearance: f64,
        /// The side of the corridor to keep to.
        side: Option<Side>,
    },
    /// A cheap path over weighted ground.
    Weighted(weighted::Method),
}

/// The memory that searches reuse. One value serves any planner and surface, and never changes an answer.
#[derive(Debug, Default)]
pub struct Scratch {
    shortest: shortest::Scratch,
    weighted: weighted::Scratch,
}

/// All planners on one surface. Each prepares itself when it is first used.
#[derive(Debug)]
pub struct Planners {
    surface: Arc<Surface>,
    shortest: OnceLock<Shortest>,
    with_landmarks: OnceLock<Shortest>,
    corridor_map: OnceLock<CorridorMap>,
    weighted: Weighted,
}

impl Planners {
    /// Prepares nothing yet.
    pub fn new(surface: Arc<Surface>) -> Self {
        Self {
            weighted: Weighted::new(Arc::clone(&surface)),
            shortest: OnceLock::new(),
            with_landmarks: OnceLock::new(),
            corridor_map: OnceLock::new(),
            surface,
        }
    }

    /// Uses a corridor map of the same ground that is already at hand.
    #[must_use]
    pub fn with_corridor_map(self, map: CorridorMap) -> Self {
        Self { corridor_map: map.into(), ..self }
    }

    /// The surface that they plan on.
    pub fn surface(&self) -> &Arc<Surface> {
        &self.surface
    }

    /// The corridor map of the surface's layers.
    pub fn corridor_map(&self) -> &CorridorMap {
        prepared(&self.corridor_map, || CorridorMap::new(self.surface.layers()))
    }

    /// The weighted planners.
    pub fn weighted(&self) -> &Weighted {
        &self.weighted
    }

    /// Makes later shortest paths quicker to find. Of two that are equally short, the other may then be found.
    pub fn place_landmarks(&self) {
        prepared(&self.with_landmarks, || Shortest::new(Arc::clone(&self.surface)).with_landmarks());
    }

    /// A path, or `None` if the method finds none. Its cost is by the query's weights, whatever the method.
    pub fn path(
        &self,
        query: &Query,
        method: Method,
        scratch: &mut Scratch,
    ) -> Result<Option<Path>, PlanError> {
        match method {
            Method::Shortest => Ok(self.shortest().path(query, &mut scratch.shortest)),
            Method::Corridor { clearance, side } => Ok(self.route(query, clearance, side)),
            Method::Weighted(method) => self.weighted.path(query, method, &mut scratch.weighted),
        }
    }

    fn shortest(&self) -> &Shortest {
        let plain = || prepared(&self.shortest, || Shortest::new(Arc::clone(&self.surface)));
        self.with_landmarks.get().unwrap_or_else(plain)
    }

    fn route(&self, query: &Query, clearance: f64, side: Option<Side>) -> Option<Path> {
        let options = RouteOptions {
            radius: query.radius,
            clearance: query.radius + clearance,
            side,
            shut: query.shut,
        };
        let mut path =
            Path { spots: self.corridor_map().route(query.from, query.to, &options)?, ..Path::default() };
        for &[from, to] in path.spots.array_windows() {
            let leg = Segment::new(from.point, to.point);
            let priced = |triangle| self.surface.line_cost(triangle, leg, query.weights, &[]);
            path.length += leg.length();
            path.cost +=
                self.surface.locate_all(from).find_map(priced).map_or(leg.length(), |(cost, _)| cost);
        }
        Some(path)
    }
}

/// Unlike `get_or_init` this holds no lock during `make`, which may run tasks of the thread pool that come back here.
fn prepared<T>(cell: &OnceLock<T>, make: impl FnOnce() -> T) -> &T {
    cell.get().unwrap_or_else(|| {
        let made = make();
        cell.get_or_init(|| made)
    })
}
