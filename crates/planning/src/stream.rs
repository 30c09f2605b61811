//! What a scene asks of the flow planner at one moment.

use crowdsmith_flow::{Problem, Terminal, Terrain};
use crowdsmith_geometry::{Layers, Point, Polygon, union};
use crowdsmith_scene::{Connection, ConnectionKind, Exit, ResolvedProfile, Scene, Shape, Shares};

use crate::outlines::{hull, with_depth};
use crate::site::barriers;
use crate::throughput::Population;

/// The ground round people with stated positions that counts as theirs, in metres.
const ELBOW_ROOM: f64 = 0.4;

/// An entrance's routes are this much wider than its rate needs, so that a run of slow people holds nobody back.
const SLACK: f64 = 1.1;

/// A crowd or an entrance at which a stream starts.
#[derive(Clone, Debug, PartialEq)]
pub struct Start {
    /// Its id.
    pub id: String,
    /// Whether it is a crowd.
    pub is_crowd: bool,
    /// Whether it names its exits.
    pub has_exits: bool,
    /// How many people it brings, if it says so.
    pub people: Option<u64>,
    /// The flow of its people that forms no queue, in persons/s for each metre of width.
    pub specific_flow: f64,
    /// Their mean free speed, in m/s.
    pub speed: f64,
}

/// One stream of a scene, as a problem for the flow planner.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Stream {
    /// Its layers are the scene's floors and then its connections.
    pub problem: Problem,
    /// One for each of the problem's starts.
    pub starts: Vec<Start>,
    /// The id of the exit for each of the problem's goals.
    pub exits: Vec<String>,
    /// The flow of all its people that forms no queue, in persons/s for each metre of width.
    pub specific_flow: f64,
    /// Their mean free speed, in m/s.
    pub speed: f64,
}

/// What crowds and entrances have in common.
struct Source<'a> {
    id: &'a str,
    is_crowd: bool,
    floor: &'a Option<String>,
    plan: &'a Option<String>,
    to: &'a Option<Shares>,
    profile: &'a Option<Shares>,
    shape: &'a Option<Shape>,
    positions: Vec<Point>,
    people: Option<u64>,
    /// The greatest, in persons/s.
    rate: Option<f64>,
}

impl Stream {
    /// The stream of a flow plan, or with `None` that of all crowds and entrances, at so many seconds since time 0.
    ///
    /// The scene must be valid, and its timed edits are not made: pass [`Scene::at`]. Entrances count whether or
    /// not they are open, and their rates are limits only in a flow plan.
    pub fn new(scene: &Scene, seconds: f64, plan: Option<&str>) -> Self {
        Self::without(scene, seconds, plan, |_| false)
    }

    /// The same without the crowds and entrances whose ids are `left_out`.
    pub fn without(scene: &Scene, seconds: f64, plan: Option<&str>, left_out: impl Fn(&str) -> bool) -> Self {
        let belongs = |source: &Source| plan.is_none() || source.plan.as_deref() == plan;
        let sources = Vec::from_iter(sources(scene).filter(|source| belongs(source) && !left_out(source.id)));
        let (layers, mouths) = scene.layers().obstructed(&barriers(scene, seconds));
        let everyone = population(scene, &sources);
        let (starts, terminals) = starts(scene, &sources, plan.is_some()).unzip();
        let exits = exits(scene, seconds, &sources);
        let goal = |exit: &&Exit| {
            let floor = scene.floor_index(&exit.floor).unwrap_or(0);
            Terminal::new(floor as u32, with_depth(exit.shape.polygons(), &layers.polygons[floor]))
        };
        let problem = Problem {
            starts: terminals,
            goals: exits.iter().map(goal).collect(),
            terrain: terrain(scene, seconds, &layers, &everyone),
            shut: mouths.iter().map(|&mouth| shut(scene, seconds, mouth, &everyone)).collect(),
            diameter: everyone.0.iter().map(|(profile, _)| 2.0 * profile.radius).fold(0.0, f64::max),
            layers,
            ..Problem::default()
        };
        Self {
            problem,
            starts,
            exits: exits.iter().map(|exit| exit.id.clone()).collect(),
            specific_flow: everyone.flow(),
            speed: everyone.mean(|profile| profile.speed.mean()),
        }
    }
}

fn sources(scene: &Scene) -> impl Iterator<Item = Source<'_>> {
    let crowds = scene.crowds.iter().map(|crowd| Source {
        id: &crowd.id,
        is_crowd: true,
        floor: &crowd.floor,
        plan: &crowd.flow_plan,
        to: &crowd.to,
        profile: &crowd.profile,
        shape: &crowd.shape,
        positions: crowd.positions.clone(),
        people: Some(crowd.size() as u64),
        rate: None,
    });
    let entrances = scene.entrances.iter().map(|entrance| {
        let counted = entrance.counts.iter().map(|count| u64::from(count.count)).sum::<u64>();
        let listed = Some(counted + entrance.arrivals.len() as u64).filter(|&people| people > 0);
        Source {
            id: &entrance.id,
            is_crowd: false,
            floor: &entrance.floor,
            plan: &entrance.flow_plan,
            to: &entrance.to,
            profile: &entrance.profile,
            shape: &entrance.shape,
            positions: entrance.arrivals.iter().map(|arrival| arrival.position).collect(),
            people: entrance.count.map(u64::from).or(listed),
            rate: entrance.rate.as_ref().map(|rate| rate.peak()),
        }
    });
    crowds.chain(entrances).filter(|source| source.shape.is_some() || !source.positions.is_empty())
}

/// Every source counts the same. Without any, the people are adults.
fn population(scene: &Scene, sources: &[Source]) -> Population {
    let mut asked = Vec::from_iter(sources.iter().map(|source| source.profile));
    asked.extend(sources.is_empty().then_some(&None));
    let members = Shares::from_iter(asked.iter().flat_map(|profile| scene.population(profile)));
    let resolved = |(id, share)| Some((scene.resolve_profile(id)?, share / asked.len() as f64));
    Population(members.iter().filter_map(resolved).collect())
}

fn starts(scene: &Scene, sources: &[Source], heeds_rates: bool) -> impl Iterator<Item = (Start, Terminal)> {
    // One that never stops weighs as much as the largest of those that do.
    let most = sources.iter().filter_map(|source| source.people).max().unwrap_or(1);
    sources.iter().map(move |source| {
        let own = population(scene, std::slice::from_ref(source));
        let polygons = match source.shape {
            Some(shape) => union(shape.polygons()),
            None => vec![hull(&source.positions, ELBOW_ROOM)],
        };
        let specific_flow = own.flow();
        let terminal = Terminal {
            limit: source.rate.filter(|_| heeds_rates).map(|rate| SLACK * rate / specific_flow),
            demand: source.people.unwrap_or(most).max(1) as f64,
            ..Terminal::new(scene.floor_index(source.floor).unwrap_or(0) as u32, polygons)
        };
        let start = Start {
            id: source.id.to_owned(),
            is_crowd: source.is_crowd,
            has_exits: source.to.is_some(),
            people: source.people,
            specific_flow,
            speed: own.mean(|profile| profile.speed.mean()),
        };
        (start, terminal)
    })
}

/// The open exits that some source heads for, or all open ones if none of those is.
fn exits<'a>(scene: &'a Scene, seconds: f64, sources: &[Source]) -> Vec<&'a Exit> {
    let open = scene.exits.iter().filter(|exit| scene.is_active(&exit.active, seconds));
    let is_wanted = |exit: &&Exit| {
        let names = |to: &Shares| to.iter().any(|(id, share)| id == exit.id && share > 0.0);
        sources.iter().any(|source| source.to.as_ref().is_none_or(names))
    };
    let wanted = Vec::from_iter(open.clone().filter(is_wanted));
    if wanted.is_empty() { open.collect() } else { wanted }
}

fn terrain(scene: &Scene, seconds: f64, layers: &Layers, people: &Population) -> Vec<Terrain> {
    // Rounding in a mean must not make plain ground look otherwise.
    let mean = |value: &dyn Fn(&ResolvedProfile) -> Option<f64>| {
        1.0 + people.mean(|profile| value(profile).unwrap_or(1.0) - 1.0)
    };
    let weight = |word: &str| mean(&|profile| profile.weights.get(word));
    let regions = scene.regions.iter().filter(|region| scene.is_active(&region.active, seconds));
    let regions = regions.map(|region| Terrain {
        layer: scene.floor_index(&region.floor).unwrap_or(0) as u32,
        polygons: union(region.shape.polygons()),
        weight: weight(&region.kind),
        speed: mean(&|profile| profile.speed_factors.get(&region.kind)).min(1.0),
    });
    let connections = scene.connections.iter().zip(scene.floors.len()..).map(|(connection, layer)| Terrain {
        layer: layer as u32,
        polygons: Vec::<Polygon>::from(&*layers.polygons[layer]),
        weight: connection.kind.conveyance().map_or(1.0, |means| weight(means.word())),
        speed: share_of_level_flow(scene, connection, people),
    });
    let mut terrain = Vec::from_iter(regions.chain(connections));
    // Plain ground matters only where it may cover ground that is not.
    let plain = terrain.iter().take_while(|ground| (ground.weight, ground.speed) == (1.0, 1.0)).count();
    terrain.split_off(plain)
}

/// Stairs are taken at the slower of the speeds up and down, since a plan may use them either way.
fn share_of_level_flow(scene: &Scene, connection: &Connection, people: &Population) -> f64 {
    let Some((flight, [from, to])) = connection.flight().zip(scene.floors_of(connection)) else { return 1.0 };
    let gradient = (scene.floor_height(to) - scene.floor_height(from)) / flight.run().max(1e-3);
    let in_plan = 1.0 / (1.0 + gradient * gradient).sqrt();
    let flow = people.flow_at(|profile, quantile| {
        let [level, up, down] =
            [profile.speed, profile.stairs_up, profile.stairs_down].map(|speed| speed.quantile(quantile));
        let walked = if connection.kind == ConnectionKind::Stairs { up.min(down) } else { level };
        in_plan * connection.belt_speed().unwrap_or(walked)
    });
    (flow / people.flow()).min(1.0)
}

/// Whether a connection may not be entered at this mouth, and whether it may not be left.
fn shut(scene: &Scene, seconds: f64, mouth: usize, people: &Population) -> [bool; 2] {
    let ways = people.0.iter().map(|(profile, _)| crate::traveller::shut(scene, seconds, mouth, profile));
    ways.fold([false; 2], |all, own| [all[0] || own[0], all[1] || own[1]])
}
