//! Evacuation design: what a scene can pass, what limits it, and what would help.

mod clearance;
mod levels;
mod report;
mod trials;
mod views;

use std::collections::BTreeMap;
use std::sync::OnceLock;

use crowdsmith_flow::design::{self, Walls};
use crowdsmith_flow::{CutPiece, Plan, Route, Terminal, Topology};
use crowdsmith_geometry::{Bounds, Polygon, Polyline, Spot, difference};
use crowdsmith_scene::{Scene, Shares};

use self::levels::Levels;
pub use self::report::{FlowReport, FlowRoute, Opening, Sign, Widening};
pub use self::views::FlowViews;
use crate::Stream;

/// A route gets signs if it is this many metres wide, or carries this share of its start's people.
const SIGNED: (f64, f64) = (0.3, 0.05);

/// An opening within so many metres of an exit or a source is its edge.
const TOUCHING: f64 = 0.05;
/// A source divides if at least this share of its flow misses its main exit.
const DIVIDED: f64 = 0.05;

/// What a study takes as given.
#[derive(Clone, Debug, PartialEq)]
pub struct Assumptions {
    /// The id of a flow plan, or `None` for all crowds and entrances.
    pub plan: Option<String>,
    /// The id of a profile to take the place of the sources' own.
    pub profile: Option<String>,
    /// In persons/s for each metre of width.
    pub specific_flow: f64,
    /// How far a sign can be seen, in metres.
    pub sight: f64,
}

impl Default for Assumptions {
    /// The flow is what the default adults reach at doors with a queue before them.
    fn default() -> Self {
        Self { plan: None, profile: None, specific_flow: 1.9, sight: 30.0 }
    }
}

/// The greatest flow through a scene at one moment.
#[derive(Debug)]
pub struct Evacuation {
    scene: Scene,
    seconds: f64,
    assumptions: Assumptions,
    stream: Stream,
    plan: Plan,
    walls: Walls,
    report: FlowReport,
    views: OnceLock<FlowViews>,
}

impl Evacuation {
    /// Studies a valid scene at so many seconds since time 0, or says why there is nothing to study.
    pub fn new(scene: &Scene, seconds: f64, assumptions: Assumptions) -> Result<Self, String> {
        let scene = prepared(scene, seconds, &assumptions)?;
        let stream = unlimited(&scene, seconds, &assumptions);
        if stream.starts.is_empty() {
            return Err(match &assumptions.plan {
                Some(id) => format!("no crowd or entrance names the flow plan {id:?}"),
                None => "the scene has no crowd and no entrance for a flow to start from".into(),
            });
        } else if stream.exits.is_empty() {
            return Err("the scene has no open exit for a flow to end at".into());
        }
        let (plan, walls) = (Plan::new(&stream.problem), Walls::new(&stream.problem.layers));
        let report = report(&scene, &stream, &plan, &walls, &assumptions);
        Ok(Self { scene, seconds, assumptions, stream, plan, walls, report, views: OnceLock::new() })
    }

    /// The scene with its timed edits up to the moment made.
    pub fn scene(&self) -> &Scene {
        &self.scene
    }

    /// What was found.
    pub fn report(&self) -> &FlowReport {
        &self.report
    }

    /// The field, the flowlines and the Reeb graph, which are worked out when first needed.
    pub fn views(&self) -> &FlowViews {
        self.views
            .get_or_init(|| FlowViews::new(&Levels::new(&self.scene), Topology::new(&self.stream.problem)))
    }
}

fn prepared(scene: &Scene, seconds: f64, assumptions: &Assumptions) -> Result<Scene, String> {
    let mut scene = scene.at(seconds).into_owned();
    let plans: Vec<_> = scene.flow_plans.iter().map(|plan| plan.id.as_str()).collect();
    if let Some(id) = assumptions.plan.as_deref().filter(|id| !plans.contains(id)) {
        let others =
            if plans.is_empty() { "it has none".into() } else { format!("it has {}", plans.join(", ")) };
        return Err(format!("the scene has no flow plan {id:?}; {others}"));
    }
    if let Some(id) = &assumptions.profile {
        let profile = Shares::from(scene.typed_profile(id).map_err(|cause| cause.to_string())?.id.as_str());
        scene.crowds.iter_mut().for_each(|crowd| crowd.profile = Some(profile.clone()));
        scene.entrances.iter_mut().for_each(|entrance| entrance.profile = Some(profile.clone()));
    }
    Ok(scene)
}

/// The question is what the ground can pass, whatever the entrances' rates.
fn unlimited(scene: &Scene, seconds: f64, assumptions: &Assumptions) -> Stream {
    let mut stream = Stream::new(scene, seconds, assumptions.plan.as_deref());
    stream.problem.starts.iter_mut().for_each(|start| start.limit = None);
    (0..stream.starts.len()).rev().for_each(|start| join_if_covered(&mut stream, start));
    stream
}

/// A source that lies within a later one has no ground of its own, so its people leave with the other's.
fn join_if_covered(stream: &mut Stream, start: usize) {
    let (terminals, own) = (&stream.problem.starts, &stream.problem.starts[start]);
    let bounds = |terminal: &Terminal| Bounds::around(terminal.polygons.iter().flat_map(Polygon::points));
    let covers = |other: &Terminal| {
        other.layer == own.layer
            && bounds(other).intersects(&bounds(own))
            && difference(&own.polygons, &other.polygons).is_empty()
    };
    let Some(host) = (start + 1..terminals.len()).find(|&other| covers(&terminals[other])) else { return };
    let demand = stream.problem.starts.remove(start).demand;
    stream.problem.starts[host - 1].demand += demand;
    let (guest, host) = (stream.starts.remove(start), &mut stream.starts[host - 1]);
    match (guest.is_crowd, host.is_crowd) {
        (true, true) => host.people = guest.people.zip(host.people).map(|(some, others)| some + others),
        (true, false) => *host = guest,
        (false, _) => {}
    }
}

fn report(
    scene: &Scene,
    stream: &Stream,
    plan: &Plan,
    walls: &Walls,
    assumptions: &Assumptions,
) -> FlowReport {
    let (levels, specific_flow) = (Levels::new(scene), assumptions.specific_flow);
    let opening = |piece: &CutPiece| Opening {
        points: piece.points.iter().map(|spot| spot.point).collect(),
        floor: levels.floor(middle(piece)),
        width: piece.width,
        capacity: piece.capacity,
        element: element_at(scene, stream, middle(piece)).map(str::to_owned),
    };
    let route = |route: &Route| FlowRoute {
        from: stream.starts[route.start].id.clone(),
        to: stream.exits[route.goal].clone(),
        width: route.width,
        length: route.length,
        points: route.points.iter().map(|spot| spot.point).collect(),
        floors: route.points.iter().map(|&spot| levels.floor(spot)).collect(),
    };
    let sign = |design::SignPlace { kind, spot, towards, wall }| Sign {
        kind,
        at: spot.point,
        floor: levels.floor(spot),
        towards,
        wall,
    };
    let sent = |start: usize| {
        plan.routes.iter().filter(|route| route.start == start).map(|route| route.width).sum::<f64>()
    };
    let signed = plan
        .routes
        .iter()
        .filter(|route| route.width >= SIGNED.0 || route.width >= SIGNED.1 * sent(route.start));
    let signs = design::signs(walls, signed.map(|route| &route.points[..]), assumptions.sight);
    let crowds = stream.starts.iter().filter(|start| start.is_crowd);
    FlowReport {
        capacity: plan.capacity,
        specific_flow,
        rate: plan.capacity * specific_flow,
        people: crowds.filter_map(|start| start.people).sum::<u64>() as usize,
        clearance_time: clearance::time(scene, stream, plan, specific_flow),
        min_cut: plan.cut.iter().map(opening).collect(),
        routes: plan.routes.iter().map(route).collect(),
        signs: signs.into_iter().map(sign).collect(),
        warnings: (0..stream.starts.len()).filter_map(|start| warning(stream, plan, start)).collect(),
    }
}

fn middle(piece: &CutPiece) -> Spot {
    let line = Polyline::new(piece.points.iter().map(|spot| spot.point));
    Spot::new(piece.points.first().map_or(0, |spot| spot.layer), line.at(line.length() / 2.0))
}

fn touches(terminal: &Terminal, spot: Spot) -> bool {
    let mut edges = terminal.polygons.iter().flat_map(Polygon::edges);
    terminal.layer == spot.layer && edges.any(|edge| edge.distance(spot.point) < TOUCHING)
}

fn element_at<'a>(scene: &'a Scene, stream: &'a Stream, spot: Spot) -> Option<&'a str> {
    if let Some(index) = (spot.layer as usize).checked_sub(scene.floors.len()) {
        return Some(&scene.connections.get(index)?.id);
    }
    let ids = stream.exits.iter().chain(stream.starts.iter().map(|start| &start.id));
    let terminals = stream.problem.goals.iter().chain(&stream.problem.starts);
    ids.zip(terminals).find(|(_, terminal)| touches(terminal, spot)).map(|(id, _)| id.as_str())
}

/// People follow one another, so a layout that needs one source to divide between exits will not reach its capacity.
fn warning(stream: &Stream, plan: &Plan, start: usize) -> Option<String> {
    let (id, mut widths) = (&stream.starts[start].id, BTreeMap::<usize, f64>::new());
    for route in plan.routes.iter().filter(|route| route.start == start) {
        *widths.entry(route.goal).or_default() += route.width;
    }
    let total: f64 = widths.values().sum();
    let Some(main) = widths.values().copied().reduce(f64::max) else {
        let body = stream.problem.diameter;
        return Some(format!("No way from {id:?} to an exit is open to a body {body:.2} m wide."));
    };
    let share =
        |(&goal, width): (&usize, &f64)| format!("{:.0}% to {:?}", 100.0 * width / total, stream.exits[goal]);
    (main < (1.0 - DIVIDED) * total).then(|| {
        format!(
            "The people of {id:?} must divide to reach this flow: {}.",
            Vec::from_iter(widths.iter().map(share)).join(", ")
        )
    })
}
