//! The cheapest paths over ground whose kinds cost different amounts a metre.
//!
//! Every planner plans for a point: on the ground itself or, for a body, on the ground shrunk by its radius.
//! A search chooses the way, and refinement then moves its bends to a local optimum.

mod borders;
mod cache;
mod channel;
mod detour;
mod frontier;
mod graph;
mod grid;
mod ground;
mod homotopy;
mod nodes;
mod pruning;
mod search;
mod shrink;
mod snell;
mod terrain;
mod trace;

use std::sync::Arc;

use crowdsmith_geometry::Spot;
use thiserror::Error;

use self::cache::Cache;
use self::graph::{FINEST_EPSILON, MOST_NODES};
use self::grid::{FINEST_CELL, MOST_CELLS};
use self::ground::{Base, Ground};
pub use self::pruning::Pruning;
pub use self::terrain::Terrain;
use crate::{Path, Query, Shut, Surface};

/// The ε to use where none is asked for. Refinement makes up for its coarseness.
pub const DEFAULT_EPSILON: f64 = 0.5;

/// How many radii, and how many pairs of weights and radius, stay prepared.
const KEPT_RADII: usize = 16;
const KEPT_TERRAINS: usize = 32;

/// How the way is chosen.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Method {
    /// A* over a few points on each edge, which looks straight through ground of one weight.
    #[default]
    Weighted,
    /// A* over square cells and their eight neighbours.
    Grid {
        /// Their side, in metres.
        cell: f64,
    },
    /// The Steiner-point method.
    Steiner {
        /// From 0.01 to 0.5. The smaller, the more points.
        epsilon: f64,
    },
    /// The Steiner-point method on the edges near the grid's path.
    Pruned {
        /// Which edges count as near.
        pruning: Pruning,
        /// The side of the grid's cells, in metres.
        cell: f64,
        /// From 0.01 to 0.5.
        epsilon: f64,
    },
}

/// Why a query could not be tried.
#[derive(Clone, Copy, Debug, Error, PartialEq)]
pub enum PlanError {
    /// A weight is out of range.
    #[error("a weight must be more than 0, not {0}")]
    Weight(f64),
    /// The radius is out of range.
    #[error("the radius must be 0 m or more, not {0}")]
    Radius(f64),
    /// The side of the cells is out of range.
    #[error("a grid's cells must be at least {FINEST_CELL} m wide, not {0}")]
    Cell(f64),
    /// ε is out of range.
    #[error("epsilon must be from {FINEST_EPSILON} to 0.5, not {0}")]
    Epsilon(f64),
    /// The grid would be too large.
    #[error(
        "a grid of {cell} m cells would have {count:.0} of them, and the limit is {MOST_CELLS}; use larger cells"
    )]
    TooManyCells {
        /// Their side, in metres.
        cell: f64,
        /// How many there would be.
        count: f64,
    },
    /// The graph would be too large.
    #[error(
        "the graph would have more than {MOST_NODES} points; use a larger epsilon or the planner `weighted`"
    )]
    TooManyNodes,
}

/// Memory that searches use again. Any planner and surface may share one.
#[derive(Debug, Default)]
pub struct Scratch {
    frontier: frontier::Frontier,
    views: Vec<search::View>,
    placed: nodes::Placed,
}

/// The weighted planners of one surface. What they prepare for a set of weights and a radius is kept.
#[derive(Debug)]
pub struct Weighted {
    whole: Arc<Base>,
    shrunk: Cache<f64, Base>,
    terrains: Cache<(Vec<f64>, f64), Terrain>,
}

impl Weighted {
    /// Prepares nothing yet.
    pub fn new(surface: Arc<Surface>) -> Self {
        let join_numbers = (0..surface.layers().joins.len() as u32).collect();
        let whole = Arc::new(Base { surface, join_numbers });
        Self { whole, shrunk: Cache::new(KEPT_RADII), terrains: Cache::new(KEPT_TERRAINS) }
    }

    /// A refined path, or `None` if the method finds none. See [`Terrain::path`].
    ///
    /// Each new radius means meshing the ground again, so a crowd's radii are best rounded to a few values.
    pub fn path(
        &self,
        query: &Query,
        method: Method,
        scratch: &mut Scratch,
    ) -> Result<Option<Path>, PlanError> {
        self.terrain(query.weights, query.radius)?.path(query.from, query.to, query.shut, method, scratch)
    }

    /// The ground as it is to a body of `radius` metres with these weights by kind.
    pub fn terrain(&self, weights: &[f64], radius: f64) -> Result<Arc<Terrain>, PlanError> {
        if let Some(&weight) = weights.iter().find(|weight| weight.is_nan() || **weight <= 0.0) {
            return Err(PlanError::Weight(weight));
        }
        if !(radius.is_finite() && radius >= 0.0) {
            return Err(PlanError::Radius(radius));
        }
        self.terrains.get((weights.to_vec(), radius), || {
            let shrunk = (radius > 0.0).then(|| self.shrunk.get(radius, || Ok(self.shrunk_by(radius))));
            let free = shrunk.transpose()?.map(|base| Ground::new(base, weights));
            Ok(Terrain::new(Ground::new(Arc::clone(&self.whole), weights), free, radius))
        })
    }

    /// A side for a grid's cells, in metres: the least power of two from 1/16 that gives at most a million.
    pub fn default_cell(&self) -> f64 {
        let sizes =
            || self.whole.layer_bounds().filter(|bounds| !bounds.is_empty()).map(|bounds| bounds.size());
        let count = |cell: f64| sizes().map(|size| (size / cell).ceil().element_product()).sum::<f64>();
        let mut cells = (0..40).map(|doublings| (1_u64 << doublings) as f64 / 16.0);
        cells.find(|&cell| count(cell) <= 1e6).unwrap_or(1.0)
    }

    fn shrunk_by(&self, radius: f64) -> Base {
        let surface = &self.whole.surface;
        // Nothing is left long before this, and larger margins would leave the range of coordinates.
        let radius = radius.min(surface.bounds().size().length());
        let (layers, join_numbers) = shrink::shrunk(surface.layers(), radius);
        Base { surface: Arc::new(Surface::new(&layers, surface.patches())), join_numbers }
    }
}

/// The ends of a search, which lie on the ground that is searched.
#[derive(Clone, Copy)]
struct Trip<'a> {
    from: Spot,
    to: Spot,
    shut: &'a Shut,
}
