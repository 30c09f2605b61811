//! The largest stream that can cross the ground, and the ways that it takes.

use std::collections::BTreeSet;
use std::fmt;

use crowdsmith_geometry::Spot;
use crowdsmith_paths::Patch;

use crate::gaps::{self, Gap};
use crate::mesh::{self, Mesh, Role};
use crate::{CutPiece, Problem, Route, cut, strands, widths};

/// Why a plan carries less than was hoped for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Diagnostic {
    /// The problem has no start.
    NoStart,
    /// The problem has no goal.
    NoGoal,
    /// This start is off the ground, or wholly covered by later starts or by goals.
    StartOffGround(usize),
    /// This goal is off the ground, or wholly covered by later goals.
    GoalOffGround(usize),
    /// No way that is wide enough for a body leads from this start to a goal.
    StartCutOff(usize),
    /// No such way leads from any start.
    Sealed,
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::NoStart => write!(formatter, "there is nowhere to start from"),
            Self::NoGoal => write!(formatter, "there is nowhere to go"),
            Self::StartOffGround(index) => write!(formatter, "start {index} has no ground of its own"),
            Self::GoalOffGround(index) => write!(formatter, "goal {index} has no ground of its own"),
            Self::StartCutOff(index) => {
                write!(formatter, "no way wide enough leads from start {index} to a goal")
            }
            Self::Sealed => write!(formatter, "no way wide enough leads from any start to a goal"),
        }
    }
}

/// The maximum flow from the starts to the goals.
#[derive(Clone, Debug, Default)]
pub struct Plan {
    /// The flow as a width of plain ground, in metres.
    pub capacity: f64,
    /// The ways that it takes, shortest first.
    pub routes: Vec<Route>,
    /// The openings that limit it. A limit of a start or goal that binds is not among them.
    pub cut: Vec<CutPiece>,
    /// The gaps that were closed for being narrower than a body.
    pub closed: Vec<[Spot; 2]>,
    /// What went amiss.
    pub diagnostics: Vec<Diagnostic>,
}

impl Plan {
    /// Plans the stream. A problem without a way through gives no capacity, and diagnostics.
    pub fn new(problem: &Problem) -> Self {
        let patches = mesh::patches(problem);
        let (mesh, closed) = passable_mesh(problem, &patches);
        let diagnostics = diagnose(problem, &mesh);
        let (mesh, flow) = widths::flow_within(problem, &patches, mesh, &closed);

        let bundles = strands::bundles(&mesh, &flow);
        let routes = Route::all(&mesh, &flow, &bundles, diameter(problem) / 2.0);
        let mut routes: Vec<_> = routes.into_iter().zip(&bundles).collect();
        routes.sort_by(|one, other| one.0.length.total_cmp(&other.0.length));
        let (routes, bundles): (Vec<_>, Vec<_>) = routes.into_iter().unzip();
        let cut = cut::pieces(&mesh, &flow, &bundles);
        Self {
            capacity: flow.total,
            routes,
            cut,
            closed: closed.iter().map(Gap::spots).collect(),
            diagnostics,
        }
    }
}

fn diameter(problem: &Problem) -> f64 {
    if problem.diameter.is_finite() { problem.diameter.max(0.0) } else { 0.0 }
}

/// The mesh with the gaps that no body fits through closed, and those gaps.
pub(crate) fn passable_mesh(problem: &Problem, patches: &[Patch]) -> (Mesh, Vec<Gap>) {
    let mesh = Mesh::new(problem, patches, &[], &[]);
    let (mut narrow, mut seen) = (gaps::find(&mesh, &[], diameter(problem) - 1e-5), BTreeSet::new());
    narrow.retain(|gap| gap.starts_on_wall && seen.insert(gap.key()));
    (if narrow.is_empty() { mesh } else { Mesh::new(problem, patches, &[], &narrow) }, narrow)
}

fn diagnose(problem: &Problem, mesh: &Mesh) -> Vec<Diagnostic> {
    let (mut has_way, mut has_goal) = (vec![None; problem.starts.len()], vec![false; problem.goals.len()]);
    for (ground, leads_to_goal) in
        mesh.grounds.iter().zip(mesh.flood(Role::is_goal, |edge| !mesh.is_shut[edge]))
    {
        match ground.role {
            Role::Start(start) => has_way[start] = has_way[start].max(Some(leads_to_goal)),
            Role::Goal(goal) => has_goal[goal] = true,
            Role::Plain => {}
        }
    }
    let mut diagnostics = Vec::new();
    diagnostics.extend(has_way.is_empty().then_some(Diagnostic::NoStart));
    diagnostics.extend(has_goal.is_empty().then_some(Diagnostic::NoGoal));
    diagnostics.extend((0..has_goal.len()).filter(|&goal| !has_goal[goal]).map(Diagnostic::GoalOffGround));
    diagnostics
        .extend((0..has_way.len()).filter(|&start| has_way[start].is_none()).map(Diagnostic::StartOffGround));
    if has_goal.contains(&true) && has_way.contains(&Some(false)) {
        diagnostics.extend(
            (0..has_way.len()).filter(|&start| has_way[start] == Some(false)).map(Diagnostic::StartCutOff),
        );
        diagnostics.extend((!has_way.contains(&Some(true))).then_some(Diagnostic::Sealed));
    }
    diagnostics
}
