//! The shape of the ground as the stream meets it: a harmonic field, its flowlines and its Reeb graph.

mod field;
mod flowlines;
mod reeb;
mod refine;
mod seams;
mod solver;

use crowdsmith_geometry::Spot;

pub use self::field::Field;
pub use self::reeb::{ReebEdge, ReebGraph, ReebNode};
use crate::{Problem, mesh, plan};

/// The views that explain a plan. They cost more than the plan, which does not need them.
#[derive(Clone, Debug, Default)]
pub struct Topology {
    /// The potential, from 0 at the starts to 1 at the goals.
    pub field: Field,
    /// Lines along its gradient, each from a start to a goal.
    pub flowlines: Vec<Vec<Spot>>,
    /// How its contours split and merge.
    pub graph: ReebGraph,
}

impl Topology {
    /// Solves the field and traces it. One-way joins count as open.
    pub fn new(problem: &Problem) -> Self {
        let (mut mesh, _) = plan::passable_mesh(problem, &mesh::patches(problem));
        refine::refine(&mut mesh);
        let values = field::solve(&mesh);
        let field = Field::new(&mesh, values.clone());
        let (obstacles, is_on_border) = seams::walls(&mesh, &values);
        let flowlines = flowlines::trace_all(&mesh, &values, obstacles);
        seams::cut(&mut mesh, &values, &is_on_border);
        let graph = ReebGraph::new(&mesh, &values, obstacles, problem.resolution);
        Self { field, flowlines, graph }
    }
}
