//! The planners, on one floor as some people know and weigh it.

use std::sync::{Arc, OnceLock};

use crowdsmith_corridor::{CorridorMap, RouteOptions};
use crowdsmith_geometry::{Layers, Point, Polygon, Spot, difference, simplify_line, union};
use crowdsmith_navigation::{Costs, Ground, Key, SQUEEZE_MARGIN};
use crowdsmith_paths::following::Irm;
use crowdsmith_paths::weighted::DEFAULT_EPSILON;
use crowdsmith_paths::{Method, Patch, Planners, Query, Scratch, Surface};
use crowdsmith_planning::method_of;
use crowdsmith_scene::{Follower, Planner};

use super::manner::Manner;

/// The shared maps divide the sides of regions. A corner within this many metres of straight is one of theirs.
const STRAIGHT: f64 = 1e-7;

/// A barrier or a region. Its key stands for its polygons.
type Shape = (Key, Arc<[Polygon]>);

/// Each planner is made when somebody first needs it. That is done between the passes on many threads, since a
/// thread that is making one may take up other work while it waits.
#[derive(Debug)]
pub(super) struct Chart {
    outline: Arc<[Polygon]>,
    /// Those taken to be shut, in rising order of key.
    barriers: Vec<Shape>,
    /// The last holds where they overlap.
    regions: Vec<Shape>,
    /// Of plain ground, and then of each region.
    weights: Vec<f64>,
    /// The body's, with the margin that a gap must leave.
    radius: f64,
    planners: OnceLock<Planners>,
    /// The corridor map without barriers, which all charts of one outline share.
    bare: Arc<OnceLock<CorridorMap>>,
    corridors: OnceLock<CorridorMap>,
}

impl Chart {
    /// The chart for a shared map's ground and costs. It is one of `others` if that is the same.
    pub fn shared<'a>(
        ground: &Ground,
        costs: &Costs,
        others: impl Iterator<Item = &'a Arc<Self>> + Clone,
    ) -> Arc<Self> {
        let shape = |key: Key| Some((key, Arc::clone(&ground.patches().get(&key)?.polygons)));
        let weighed =
            costs.terrain.in_order().into_iter().filter_map(|(key, weight)| Some((shape(key)?, weight)));
        let (regions, weights): (Vec<Shape>, Vec<f64>) = weighed.unzip();
        let mut alike = others.filter(|other| Arc::ptr_eq(&other.outline, ground.polygons()));
        let chart = Self {
            outline: Arc::clone(ground.polygons()),
            barriers: costs.closed.iter().copied().filter_map(shape).collect(),
            regions,
            weights: [&[1.0], &weights[..]].concat(),
            radius: costs.radius + SQUEEZE_MARGIN / 2.0 - 1e-4,
            planners: OnceLock::new(),
            bare: alike.clone().next().map(|other| Arc::clone(&other.bare)).unwrap_or_default(),
            corridors: OnceLock::new(),
        };
        alike.find(|other| other.is_same(&chart)).cloned().unwrap_or_else(|| Arc::new(chart))
    }

    fn is_same(&self, other: &Self) -> bool {
        let keys =
            |chart: &Self| Vec::from_iter(chart.barriers.iter().chain(&chart.regions).map(|shape| shape.0));
        (self.radius, &self.weights, keys(self)) == (other.radius, &other.weights, keys(other))
    }

    /// Makes what someone of this manner needs. One who follows a drawn route needs a planner to join it.
    pub fn prepare(&self, manner: &Manner, is_touring: bool) {
        let Manner { profile, follower, .. } = manner;
        if profile.planner == Planner::Corridor || *follower == Follower::Irm {
            self.prepare_corridors();
        }
        if profile.planner != Planner::Corridor && (is_touring || manner.has_planner()) {
            self.planners.get_or_init(|| Planners::new(Arc::new(self.surface())));
        }
    }

    pub fn irm(&self) -> Option<Irm<'_>> {
        Some(Irm { corridors: self.corridor_map()?, layer: 0 })
    }

    /// A line between two points on which the body fits, by the planner of a manner that has been prepared for.
    pub fn plan(&self, ends: [Point; 2], manner: &Manner, scratch: &mut Scratch) -> Option<Vec<Point>> {
        let ([from, to], radius) = (ends.map(|end| Spot::new(0, end)), self.radius);
        // The shared maps lead only to goals, so another planner stands in for them. It also helps plug-ins.
        let planner = match &manner.profile.planner {
            Planner::Shared | Planner::Plugin(_) if self.regions.is_empty() => &Planner::Shortest,
            Planner::Shared | Planner::Plugin(_) => &Planner::Weighted,
            own => own,
        };
        let cell = || self.planners.get().map_or(1.0, |planners| planners.weighted().default_cell());
        let spots = match method_of(planner, &manner.profile, cell, DEFAULT_EPSILON) {
            // This needs no surface, which is spared when a barrier changes.
            Method::Corridor { clearance, side } => {
                let options = RouteOptions { radius, clearance: radius + clearance, side, shut: &[] };
                self.corridor_map()?.route(from, to, &options)?
            }
            method => {
                let query = Query { radius, weights: &self.weights, ..Query::new(from, to) };
                self.planners.get()?.path(&query, method, scratch).ok()??.spots
            }
        };
        Some(spots.into_iter().map(|spot| spot.point).collect())
    }

    fn barrier_polygons(&self) -> impl Iterator<Item = &Polygon> {
        self.barriers.iter().flat_map(|barrier| barrier.1.iter())
    }

    fn surface(&self) -> Surface {
        let open = match self.barriers.is_empty() {
            true => Arc::clone(&self.outline),
            false => difference(&self.outline, &union(self.barrier_polygons())).into(),
        };
        let patch = |(kind, (_, polygons)): (u32, &Shape)| Patch {
            layer: 0,
            kind,
            polygons: polygons.iter().map(undivided).collect(),
        };
        Surface::new(&Layers::flat(open), &Vec::from_iter((1..).zip(&self.regions).map(patch)))
    }

    /// Barriers are inserted into a copy of the bare map, always in the same order. Updating the map of the moment
    /// before would give the same axis, but numbered by its history, and ties between routes would then differ
    /// after a snapshot.
    fn prepare_corridors(&self) {
        let bare = self.bare.get_or_init(|| CorridorMap::new(&Layers::flat(Arc::clone(&self.outline))));
        if !self.barriers.is_empty() {
            self.corridors.get_or_init(|| {
                let mut corridors = bare.clone();
                self.barrier_polygons().for_each(|polygon| _ = corridors.insert(0, polygon));
                corridors
            });
        }
    }

    fn corridor_map(&self) -> Option<&CorridorMap> {
        if self.barriers.is_empty() { self.bare.get() } else { self.corridors.get() }
    }
}

fn undivided(polygon: &Polygon) -> Polygon {
    let ring = |ring: &Vec<Point>| {
        let mut corners = simplify_line(&Vec::from_iter(ring.iter().chain(ring.first()).copied()), STRAIGHT);
        corners.pop();
        corners
    };
    Polygon { rings: polygon.rings.iter().map(ring).collect() }
}
