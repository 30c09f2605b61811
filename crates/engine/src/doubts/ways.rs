//! People whose way out is missing, much longer than it looks, or no way at all.

use crowdsmith_geometry::Point;
use crowdsmith_navigation::{Costs, RouteMap, SQUEEZE_MARGIN};
use crowdsmith_scene::Fault;

use super::coordinates;
use super::starts::{Census, Origin, Party};
use crate::islands::narrows;
use crate::reasons::Reason;
use crate::routes::Errand;
use crate::simulation::Simulation;
use crate::world::Target;

/// A gap narrower than this, in metres, is taken for a crack between two shapes and not for a door.
const NARROWEST_DOOR: f64 = 0.15;

/// A way is a detour if it is this many times as long as another, and longer by this many metres.
const DETOUR: (f64, f64) = (1.5, 5.0);

/// A door is doubted if at least this share of a party makes a detour because of it.
const DETOURING_SHARE: f64 = 0.1;

/// Looking for detours takes a route map for each errand, so it stops after this many triangles.
const MOST_TRIANGLES: usize = 100_000;

/// The parties, gathered by errand.
fn by_errand(census: &Census) -> Vec<(Errand, Vec<(Origin, &Party)>)> {
    let parties: Vec<_> = census.parties.iter().collect();
    let runs = parties.chunk_by(|one, other| one.0.0 == other.0.0);
    runs.map(|run| (run[0].0.0, run.iter().map(|&(key, party)| (key.1, party)).collect())).collect()
}

pub(super) fn dead_ends(simulation: &Simulation, census: &Census) -> Vec<Fault> {
    let mut faults = Vec::new();
    // Validation has said so already if there is no exit at all.
    for (errand, parties) in by_errand(census).into_iter().filter(|_| !simulation.scene.exits.is_empty()) {
        let mut reasons = simulation.reasons();
        for (origin, party) in parties {
            let sample = party.stranded.sample.iter();
            let found: Vec<(Point, Reason)> = sample
                .map(|&point| (point, reasons.for_being_stranded(errand, None, (party.floor, point))))
                .collect();
            let frequency = |reason: &Reason| found.iter().filter(|(_, other)| other == reason).count();
            let Some((point, reason)) = found.iter().rev().max_by_key(|(_, reason)| frequency(reason)) else {
                continue;
            };
            let will_change = simulation.world.next_change.is_some() || !simulation.scene.edits.is_empty();
            if will_change && matches!(reason, Reason::Barrier(_) | Reason::ExitShut | Reason::Passage(_)) {
                continue;
            }
            let message = format!(
                "{} cannot reach {}: someone at {} {reason}",
                some_of(simulation, origin, party.stranded.count, party),
                goal(simulation, errand),
                coordinates(simulation, *point),
            );
            let help = match reason {
                Reason::TooNarrow { .. } => widening(simulation, errand),
                Reason::Barrier(_) | Reason::ExitShut => {
                    "check its \"active\" windows, or open another way".to_owned()
                }
                Reason::OtherFloor => {
                    "join their floor by a connection or a lift, or give them an exit on it".to_owned()
                }
                Reason::Passage(_) => {
                    r#"check its width and its "active" windows, and their "never_uses""#.to_owned()
                }
                _ => "open a way through the walls, or put an exit on their side".to_owned(),
            };
            faults.push(Fault::warning(origin.place(), message).with_help(help));
        }
    }
    faults
}

pub(super) fn already_out(simulation: &Simulation, census: &Census) -> Vec<Fault> {
    let world = &simulation.world;
    let doubt = |(&(_, origin), party): (&(Errand, Origin), &Party)| {
        let (tally, exit) = &party.in_exit;
        let message = format!(
            "{} will start inside exit {:?} and leave at once, as at {}",
            some_of(simulation, origin, tally.count, party),
            world.names.text(world.closures.get(&(*exit)?)?.name),
            coordinates(simulation, *tally.sample.first()?),
        );
        let help = r#"move them off the exit, or send them to another with "to""#;
        Some(Fault::warning(origin.place(), message).with_help(help))
    };
    census.parties.iter().filter_map(doubt).collect()
}

pub(super) fn detours(simulation: &Simulation, census: &Census) -> Vec<Fault> {
    let Simulation { world, routes, .. } = simulation;
    let (mut faults, mut triangles_left) = (Vec::new(), MOST_TRIANGLES);
    let by_errand = by_errand(census);
    let by_floor = by_errand.iter().flat_map(|(errand, parties)| {
        parties
            .chunk_by(|one, other| one.1.floor == other.1.floor)
            .map(|parties| (*errand, parties[0].1.floor, parties))
    });
    for (errand, floor, parties) in by_floor {
        let plan = routes.plans().find(|(_, plan)| plan.errand == errand && plan.tolls.is_none());
        let Some(map) = plan.and_then(|(id, _)| routes.map(id, floor)) else { continue };
        let (mesh, costs) = (map.mesh(), world.costs(floor, errand.mover, &world.shut()));
        let radius = costs.radius;
        let is_door = |features: &[_]| narrows(features, radius).is_some_and(|width| width >= NARROWEST_DOOR);
        if mesh.triangles().len() > triangles_left || !mesh.label_sets().iter().any(|set| is_door(set)) {
            continue;
        }
        triangles_left -= mesh.triangles().len();
        let slim_costs = Costs { radius: (NARROWEST_DOOR - SQUEEZE_MARGIN) / 2.0, ..costs };
        let slim_map = RouteMap::new(mesh, &world.goals(floor, errand.target, &world.shut()), &slim_costs);
        for &(origin, party) in parties {
            let sample = &party.routed.sample;
            let found: Vec<Detour> =
                sample.iter().filter_map(|&start| Detour::find(map, &slim_map, radius, start)).collect();
            let worst = found.iter().max_by(|one, other| one.loss().total_cmp(&other.loss()));
            let is_common = found.len() as f64 >= DETOURING_SHARE * sample.len() as f64;
            faults.extend(worst.filter(|_| is_common).map(|detour| detour.doubt(simulation, origin, errand)));
        }
    }
    faults
}

/// A long way round a door that is too narrow.
struct Detour {
    start: Point,
    door: Point,
    width: f64,
    /// The lengths of the way through the door and of the way round it.
    through: f64,
    round: f64,
}

impl Detour {
    fn find(map: &RouteMap, slim_map: &RouteMap, radius: f64, start: Point) -> Option<Self> {
        let (round, slim_way) = (map.way_from(start)?.length(), slim_map.way_from(start)?);
        let (mesh, through) = (map.mesh(), slim_way.length());
        if round < DETOUR.0 * through || round < through + DETOUR.1 {
            return None;
        }
        slim_way.portals().find_map(|portal| {
            let width = narrows(mesh.seams(portal), radius)?;
            Some(Self { start, door: mesh.segment(portal).at(0.5), width, through, round })
        })
    }

    fn loss(&self) -> f64 {
        self.round - self.through
    }

    fn doubt(&self, simulation: &Simulation, origin: Origin, errand: Errand) -> Fault {
        let message = format!(
            "the {:.2} m gap at {} is too narrow for {}: from {} the way to {} is {:.0} m instead of {:.0} m",
            self.width,
            coordinates(simulation, self.door),
            origin.name(&simulation.scene),
            coordinates(simulation, self.start),
            goal(simulation, errand),
            self.round,
            self.through,
        );
        Fault::warning(origin.place(), message).with_help(widening(simulation, errand))
    }
}

/// Such as `12 of the 40 people of crowd "hall"`.
fn some_of(simulation: &Simulation, origin: Origin, count: usize, party: &Party) -> String {
    let name = origin.name(&simulation.scene);
    match origin {
        Origin::Crowd(index) => match simulation.scene.crowds[index].size() {
            1 => format!("the only person of {name}"),
            size if size == count => format!("all {size} people of {name}"),
            size => format!("{count} of the {size} people of {name}"),
        },
        Origin::Entrance(_) if count == party.size() => format!("the people of {name}"),
        Origin::Entrance(_) => {
            format!("about {} % of the people of {name}", (100 * count).div_ceil(party.size()))
        }
    }
}

fn goal(simulation: &Simulation, errand: Errand) -> String {
    match errand.target {
        Target::AnyExit => "an exit".to_owned(),
        Target::Exit(name) => format!("exit {:?}", simulation.world.names.text(name)),
        Target::Area(name) => format!("area {:?}", simulation.world.names.text(name)),
    }
}

fn widening(simulation: &Simulation, errand: Errand) -> String {
    let radius = simulation.world.kind(errand.mover).profile.radius;
    format!("a body of radius {radius} m needs a gap of at least {:.2} m", 2.0 * radius + SQUEEZE_MARGIN)
}
