//! The stages of planning, for one set of weights and one radius.

use crowdsmith_geometry::{Bounds, Spot};

use super::cache::Cache;
use super::channel::{Channel, extend};
use super::graph::Graph;
use super::grid::Grid;
use super::ground::Ground;
use super::pruning::Kept;
use super::search::{in_graph, with_views};
use super::shrink::BULGE;
use super::trace::Leg;
use super::{Method, PlanError, Pruning, Scratch, Trip, borders, homotopy};
use crate::{Path, Shut};

/// How far from the free ground an end may be, in radii. The corner of a room is √2 from it.
const FURTHEST_END: f64 = 2.0;

/// The ground as it is to one kind of body. Graphs and grids are built when first needed, and kept.
#[derive(Debug)]
pub struct Terrain {
    whole: Ground,
    /// Where the centre may be, if the body has a size.
    shrunk: Option<Ground>,
    radius: f64,
    /// By ε, and by the cells' side.
    graphs: Cache<f64, Graph>,
    grids: Cache<f64, Grid>,
}

impl Terrain {
    pub(super) fn new(whole: Ground, shrunk: Option<Ground>, radius: f64) -> Self {
        Self { whole, shrunk, radius, graphs: Cache::new(1), grids: Cache::new(1) }
    }

    fn free(&self) -> &Ground {
        self.shrunk.as_ref().unwrap_or(&self.whole)
    }

    /// The exact cost of a path, whatever the radius, or `None` if it leaves the ground. A piece that lies on
    /// a border pays the smaller weight.
    pub fn cost(&self, path: &[Spot]) -> Option<f64> {
        Some(self.whole.cost_of(&self.whole.trace(path)?))
    }

    /// A path with its bends refined to a local optimum, or `None` if the method finds none.
    ///
    /// An end that is nearer to a wall than the radius is joined to the nearest place where the body fits.
    pub fn path(
        &self,
        from: Spot,
        to: Spot,
        shut: &Shut,
        method: Method,
        scratch: &mut Scratch,
    ) -> Result<Option<Path>, PlanError> {
        self.plan([from, to], shut, true, |trip| self.search(trip, method, scratch))
    }

    /// The path as the method's search leaves it, without refinement.
    pub fn rough_path(
        &self,
        from: Spot,
        to: Spot,
        method: Method,
        scratch: &mut Scratch,
    ) -> Result<Option<Path>, PlanError> {
        self.plan([from, to], &[], false, |trip| self.search(trip, method, scratch))
    }

    /// What the grid itself charges for its best path, with each cell at the highest weight in it.
    pub fn grid_cost(
        &self,
        from: Spot,
        to: Spot,
        cell: f64,
        scratch: &mut Scratch,
    ) -> Result<Option<f64>, PlanError> {
        Ok(self.grid_path(&Trip { from, to, shut: &[] }, cell, scratch)?.map(|(_, cost)| cost))
    }

    /// Pruned planning with any path in place of the grid's, such as another planner's or a drawn one.
    pub fn path_near(
        &self,
        guide: &[Spot],
        shut: &Shut,
        pruning: Pruning,
        epsilon: f64,
        scratch: &mut Scratch,
    ) -> Result<Option<Path>, PlanError> {
        let (Some(&from), Some(&to)) = (guide.first(), guide.last()) else { return Ok(None) };
        self.plan([from, to], shut, true, |trip| self.search_near(guide, trip, pruning, epsilon, scratch))
    }

    /// The route moved `distance` metres towards the cheaper side wherever it follows a border or turns round
    /// dearer ground, as far as there is room. A route that leaves the ground comes back as it is.
    pub fn off_borders(&self, route: &[Spot], distance: f64) -> Vec<Spot> {
        borders::off_borders(&self.whole, self.free(), route, distance).unwrap_or_else(|| route.to_vec())
    }

    /// Whether one path can be bent into the other within the regions that either touches. `None` unless both
    /// keep to the ground and have the same ends.
    pub fn are_homotopic(&self, one: &[Spot], other: &[Spot]) -> Option<bool> {
        homotopy::are_homotopic(&self.whole, one, other)
    }

    fn plan(
        &self,
        ends: [Spot; 2],
        shut: &Shut,
        is_refined: bool,
        search: impl FnOnce(&Trip) -> Result<Option<Vec<Leg>>, PlanError>,
    ) -> Result<Option<Path>, PlanError> {
        let [Some((from, lead_in)), Some((to, lead_out))] = ends.map(|end| self.foothold(end)) else {
            return Ok(None);
        };
        let trip = Trip { from, to, shut };
        let channel = search(&trip)?.and_then(|legs| Channel::new(self.free(), &legs, &trip));
        let Some(channel) = channel else { return Ok(None) };
        let channel = if is_refined { channel.refined(&trip) } else { channel };

        let mut spots = vec![ends[0]];
        let middle = channel.spots().into_iter().skip_while(|spot| *spot == ends[0]);
        middle.chain([ends[1]]).for_each(|spot| extend(&mut spots, spot));
        let length = spots.array_windows().map(|[one, other]| one.point.distance(other.point)).sum();
        Ok(Some(Path { spots, length, cost: lead_in + channel.cost() + lead_out }))
    }

    /// The nearest place in sight where the body fits, and the cost of getting there.
    fn foothold(&self, end: Spot) -> Option<(Spot, f64)> {
        let free = self.free();
        if !free.faces_at(end).is_empty() {
            return Some((end, 0.0));
        }
        let reach = FURTHEST_END * self.radius + BULGE;
        let faces = free.faces_within(end.layer, Bounds::around([end.point]).grown(reach));
        let mut points: Vec<_> = faces.into_iter().map(|face| free.nearest_in(face, end.point)).collect();
        points.retain(|point| point.distance(end.point) <= reach);
        points.sort_by(|one, other| one.distance(end.point).total_cmp(&other.distance(end.point)));
        points
            .into_iter()
            .map(|point| Spot { point, ..end })
            .find_map(|spot| Some((spot, self.cost(&[end, spot])?)))
    }

    fn search(
        &self,
        trip: &Trip,
        method: Method,
        scratch: &mut Scratch,
    ) -> Result<Option<Vec<Leg>>, PlanError> {
        let free = self.free();
        match method {
            Method::Weighted => Ok(with_views(free, trip, scratch)),
            Method::Grid { cell } => {
                Ok(self.grid_path(trip, cell, scratch)?.and_then(|(spots, _)| free.trace(&spots)))
            }
            Method::Steiner { epsilon } => {
                let graph = self.graphs.get(epsilon, || Graph::steiner(free, epsilon, |_| true))?;
                Ok(in_graph(free, &graph, trip, scratch))
            }
            Method::Pruned { pruning, cell, epsilon } => match self.grid_path(trip, cell, scratch)? {
                Some((guide, _)) => self.search_near(&guide, trip, pruning, epsilon, scratch),
                None => self.search(trip, Method::Steiner { epsilon }, scratch),
            },
        }
    }

    fn grid_path(
        &self,
        trip: &Trip,
        cell: f64,
        scratch: &mut Scratch,
    ) -> Result<Option<(Vec<Spot>, f64)>, PlanError> {
        let grid = self.grids.get(cell, || Grid::new(self.free(), cell))?;
        Ok(grid.search(self.free(), trip, &mut scratch.frontier))
    }

    fn search_near(
        &self,
        guide: &[Spot],
        trip: &Trip,
        pruning: Pruning,
        epsilon: f64,
        scratch: &mut Scratch,
    ) -> Result<Option<Vec<Leg>>, PlanError> {
        match Kept::near(self.free(), guide, pruning).search(epsilon, trip, scratch)? {
            None => self.search(trip, Method::Steiner { epsilon }, scratch),
            found => Ok(found),
        }
    }
}
