//! What a profile asks of the planners.

use crowdsmith_geometry::Spot;
use crowdsmith_paths::weighted::{self, DEFAULT_EPSILON, Pruning};
use crowdsmith_paths::{Method, Query};
use crowdsmith_scene::{Conveyance, Planner, ResolvedProfile, Scene, Side};

use crate::Site;

/// The fineness of the grid and of the Steiner points. What is left out is chosen to suit the ground.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Tuning {
    /// The side of a grid's cells, in metres.
    pub cell: Option<f64>,
    /// The smaller, the more Steiner points.
    pub epsilon: Option<f64>,
}

/// A profile as it applies to one site.
#[derive(Clone, Debug, PartialEq)]
pub struct Traveller {
    /// The radius of the body, in metres.
    pub radius: f64,
    /// The cost of a metre on each kind of the site's ground.
    pub weights: Vec<f64>,
    /// Which ways the site's joins are shut to them.
    pub shut: Vec<[bool; 2]>,
    /// The planner, which is never the shared one.
    pub planner: Planner,
    /// The same with its settings.
    pub method: Method,
    /// The cost of a second in a lift, unless they never use one.
    pub lift_rate: Option<f64>,
}

impl Traveller {
    /// Their query for a walk.
    pub fn query(&self, from: Spot, to: Spot) -> Query<'_> {
        Query { from, to, radius: self.radius, weights: &self.weights, shut: &self.shut }
    }
}

impl Site {
    /// The shared planner stands for the weighted one if any weight applies here, and otherwise for the shortest.
    pub fn traveller(&self, profile: &ResolvedProfile, tuning: Tuning) -> Traveller {
        let weight = |word: &str| profile.weights.get(word).unwrap_or(1.0);
        let weights: Vec<f64> = [1.0].into_iter().chain(self.kinds.iter().map(|word| weight(word))).collect();
        let planner = match profile.planner.clone() {
            Planner::Shared if weights.iter().any(|&weight| weight != 1.0) => Planner::Weighted,
            Planner::Shared => Planner::Shortest,
            chosen => chosen,
        };
        let cell = || tuning.cell.unwrap_or_else(|| self.planners().weighted().default_cell());
        let method = method_of(&planner, profile, cell, tuning.epsilon.unwrap_or(DEFAULT_EPSILON));
        let mut shut: Vec<_> =
            self.mouths.iter().map(|&mouth| shut(&self.scene, self.seconds, mouth, profile)).collect();
        shut.truncate(shut.iter().rposition(|ways| ways.contains(&true)).map_or(0, |last| last + 1));
        // A ride costs as much as the walk that would take as long.
        let lift_rate = (!profile.never_uses.contains(&Conveyance::Lift))
            .then(|| weight(Conveyance::Lift.word()) * profile.speed.mean());
        Traveller { radius: profile.radius, weights, shut, planner, method, lift_rate }
    }
}

/// Whether a connection may not be entered at this mouth, and whether it may not be left.
pub(crate) fn shut(scene: &Scene, seconds: f64, mouth: usize, profile: &ResolvedProfile) -> [bool; 2] {
    let (connection, is_far_end) = (&scene.connections[mouth / 2], mouth % 2 == 1);
    let is_barred = !scene.is_active(&connection.active, seconds)
        || connection.kind.conveyance().is_some_and(|means| profile.never_uses.contains(&means));
    [is_barred || connection.is_one_way() && is_far_end, connection.is_one_way() && !is_far_end]
}

/// A planner with the profile's clearance and side, and a grid's `cell` in metres. The shared one is weighted.
pub fn method_of(
    planner: &Planner,
    profile: &ResolvedProfile,
    cell: impl Fn() -> f64,
    epsilon: f64,
) -> Method {
    let pruned = |pruning| weighted::Method::Pruned { pruning, cell: cell(), epsilon };
    let side = profile.side.map(|side| match side {
        Side::Left => crowdsmith_corridor::Side::Left,
        Side::Right => crowdsmith_corridor::Side::Right,
    });
    Method::Weighted(match planner {
        Planner::Shortest => return Method::Shortest,
        Planner::Corridor => return Method::Corridor { clearance: profile.clearance, side },
        Planner::Grid => weighted::Method::Grid { cell: cell() },
        Planner::Steiner => weighted::Method::Steiner { epsilon },
        Planner::TrianglePruning => pruned(Pruning::Triangle),
        Planner::EdgePruning => pruned(Pruning::Edge),
        Planner::VertexPruning => pruned(Pruning::Vertex),
        _ => weighted::Method::Weighted,
    })
}
