//! Checks that each connection makes a strip that can be walked, and that it leaves room for the others.

use crowdsmith_geometry::{Bounds, Flight, Polygon, Segment, intersection};
use rustc_hash::FxHashMap;

use super::checker::Checker;
use super::values::is_in_reach;
use crate::wording::{Subject, figure, quoted};
use crate::{Connection, ConnectionKind, ElementKind, Fault, Shape, limits};

/// The shortest line, and the least rise that counts as one, in metres.
const LEAST_LENGTH: f64 = 0.01;
/// How far before an end another connection can be in its way, in metres.
const REACH: f64 = 0.25;
/// Strips that overlap by less than this many square metres lie side by side.
const LEAST_OVERLAP: f64 = 0.05;

/// A sound connection.
struct Strip {
    index: usize,
    floors: [usize; 2],
    flight: Flight,
    bounds: Bounds,
}

impl Checker<'_> {
    pub(super) fn flights(&mut self) {
        let scene = self.scene;
        for (kind, most) in [
            (ElementKind::Floor, limits::FLOORS),
            (ElementKind::Connection, limits::CONNECTIONS),
            (ElementKind::Lift, limits::LIFTS),
        ] {
            let count = scene.count(kind);
            if count > most {
                return self.error(
                    kind.list(),
                    format!("the scene has {count} {kind}s, and may have at most {most}"),
                );
            }
        }
        let floors: FxHashMap<_, _> =
            scene.ids(ElementKind::Floor).into_iter().zip(0..scene.floors.len()).rev().collect();
        let mut strips = Vec::new();
        for (index, connection) in scene.connections.iter().enumerate() {
            let subject = Subject::listed(index, connection);
            let flight = self.flight(&subject, connection);
            let [from, to] = [&connection.from, &connection.to].map(|id| floors.get(id.as_str()).copied());
            let (Some(flight), Some(from), Some(to)) = (flight, from, to) else { continue };
            if from == to {
                continue;
            }
            let rise = (scene.floor_height(to) - scene.floor_height(from)).abs();
            self.faults.extend(slope_fault(&subject, connection, rise, flight.run()));
            let bounds = Bounds::around(flight.footprint().iter().flat_map(Polygon::points)).grown(REACH);
            let strip = Strip { index, floors: [from, to], flight, bounds };
            self.neighbours(&subject, &strip, &strips);
            strips.push(strip);
        }
        for (index, lift) in scene.lifts.iter().enumerate() {
            let stops: Vec<usize> =
                lift.floors.iter().filter_map(|id| floors.get(id.as_str()).copied()).collect();
            self.shaft(&Subject::listed(index, lift), &lift.shape, &stops, &strips);
        }
    }

    /// `None` if the connection makes no strip. Its width and its points have faults of their own.
    fn flight(&mut self, subject: &Subject, connection: &Connection) -> Option<Flight> {
        let (line, name, place) = (&connection.line, &subject.name, subject.key("line"));
        if !limits::WIDTH.contains(&connection.width) || !line.iter().copied().all(is_in_reach) {
            return None;
        }
        let fault = if line.len() > limits::CONNECTION_POINTS {
            let (count, most) = (line.len(), limits::CONNECTION_POINTS);
            Fault::error(place, format!("the line of {name} has {count} points, and may have at most {most}"))
        } else if line.iter().all(|point| point.distance(line[0]) < LEAST_LENGTH) {
            Fault::error(place, format!("the line of {name} has no length"))
                .with_help(r#"draw it on the plan, from where it leaves "from" to where it reaches "to""#)
        } else if let Some(flight) = connection.flight().filter(has_room) {
            return Some(flight);
        } else if crosses_itself(connection) {
            Fault::error(place, format!("the line of {name} crosses itself"))
                .with_help("split a winding stair into connections, with a floor for each landing")
        } else {
            let width = figure(connection.width);
            Fault::error(place, format!("the line of {name} bends too tightly for its width of {width} m"))
                .with_help("make it narrower, or lengthen the stretches beside the bend; the legs of a U must be more than a width apart")
        };
        self.faults.push(fault);
        None
    }

    fn shaft(&mut self, subject: &Subject, shape: &Shape, stops: &[usize], strips: &[Strip]) {
        if !shape.points().all(is_in_reach) {
            return;
        }
        let bounds = shape.bounds();
        let cut = strips.iter().filter(|strip| strip.bounds.intersects(&bounds)).find_map(|strip| {
            let floor = strip.floors.into_iter().find(|floor| stops.contains(floor))?;
            overlap(shape.polygons(), strip.flight.footprint()).then_some((strip.index, floor))
        });
        if let Some((connection, floor)) = cut {
            let [connection, floor] =
                [&self.scene.connections[connection].id, &self.scene.floors[floor].id].map(|id| quoted(id));
            self.warning(
                subject.key("shape"),
                format!("connection {connection} cuts into {} on floor {floor}", subject.name),
            );
        }
    }

    /// Reports the first of the earlier connections that is in its way.
    fn neighbours(&mut self, subject: &Subject, strip: &Strip, earlier: &[Strip]) {
        let scene = self.scene;
        let near = || earlier.iter().filter(|other| other.bounds.intersects(&strip.bounds));
        let both = |other: &Strip| {
            format!("{} and connection {}", subject.name, quoted(&scene.connections[other.index].id))
        };
        if let Some((other, floor)) = near().find_map(|other| Some((other, strip.clash(other)?))) {
            let floor = quoted(&scene.floors[floor].id);
            let message = format!("{} are in each other's way on floor {floor}", both(other));
            let help = "leave some floor before each end; two flights in a row need a landing between them";
            self.faults.push(Fault::error(subject.key("line"), message).with_help(help));
        } else if let Some(other) = near().find(|other| strip.overlaps(other)) {
            let message = format!("{} overlap between the same two floors", both(other));
            let help = "people on one never meet those on the other";
            self.faults.push(Fault::warning(subject.key("line"), message).with_help(help));
        }
    }
}

impl Strip {
    /// The floor on which the two cannot both open.
    fn clash(&self, other: &Self) -> Option<usize> {
        let clashes = |&(end, other_end): &(usize, usize)| {
            self.floors[end] == other.floors[other_end]
                && (other.is_near(self.flight.ends()[end]) || self.is_near(other.flight.ends()[other_end]))
                && self.flight.clashes(end, &other.flight, other_end)
        };
        [(0, 0), (0, 1), (1, 0), (1, 1)].into_iter().find(clashes).map(|(end, _)| self.floors[end])
    }

    fn overlaps(&self, other: &Self) -> bool {
        let (one, another) = (self.flight.footprint(), other.flight.footprint());
        self.floors.iter().all(|floor| other.floors.contains(floor))
            && one.iter().flat_map(Polygon::edges).any(|edge| other.is_near(edge))
            && overlap(one, another)
    }

    /// Spares most pairs the boolean operations.
    fn is_near(&self, segment: Segment) -> bool {
        let is_near = |polygon: &Polygon| {
            polygon.contains(segment.from) || polygon.edges().any(|edge| edge.distance_to(&segment) < REACH)
        };
        self.bounds.intersects(&segment.bounds()) && self.flight.footprint().iter().any(is_near)
    }
}

fn overlap(some: &[Polygon], others: &[Polygon]) -> bool {
    intersection(some, others).iter().map(Polygon::area).sum::<f64>() > LEAST_OVERLAP
}

/// Whether some of it slopes, and no stretch turns back so close to another that no wall parts them.
fn has_room(flight: &Flight) -> bool {
    let slopes: Vec<_> = flight.slopes().collect();
    let touch = |one: &Segment, other: &Segment| {
        one.span().normalize_or_zero().dot(other.span().normalize_or_zero()) < -0.7
            && one.distance_to(other) < flight.width() + 1e-3
    };
    let touches_later =
        |(index, slope): (usize, &Segment)| slopes[index..].iter().any(|later| touch(slope, later));
    flight.run() >= LEAST_LENGTH / 2.0 && !slopes.iter().enumerate().any(touches_later)
}

fn crosses_itself(connection: &Connection) -> bool {
    let mut line = connection.line.clone();
    line.dedup();
    let legs: Vec<_> = line.array_windows().map(|&[from, to]| Segment::new(from, to)).collect();
    let meets_later = |(index, leg): (usize, &Segment)| {
        legs.iter().skip(index + 2).any(|later| leg.distance_to(later) < LEAST_LENGTH)
    };
    legs.iter().enumerate().any(meets_later)
}

fn slope_fault(subject: &Subject, connection: &Connection, rise: f64, run: f64) -> Option<Fault> {
    // Well beyond what building codes allow, so that only slips are caught.
    let (noun, steepest) = match connection.kind {
        ConnectionKind::Stairs => ("stairs", 55.0),
        ConnectionKind::Escalator => ("an escalator", 40.0),
        ConnectionKind::Ramp => ("a ramp", 20.0),
        ConnectionKind::Level => ("a level passage", 5.0),
    };
    let (name, degrees) = (&subject.name, libm::atan2(rise, run).to_degrees());
    // An escalator without a rise is a moving walkway.
    if connection.kind == ConnectionKind::Stairs && rise < LEAST_LENGTH {
        let message = format!("{name} is stairs, but its two floors are at the same height");
        let help = r#"give the floors their "height", or the connection "kind": "level""#;
        return Some(Fault::warning(subject.place.clone(), message).with_help(help));
    }
    (degrees > steepest).then(|| {
        let message =
            format!("{name} rises {rise:.2} m in {run:.2} m, and {degrees:.0}° is too steep for {noun}");
        Fault::warning(subject.key("line"), message).with_help(
            r#"lengthen its line, or check the "height" of its floors, which are 3 m apart by default"#,
        )
    })
}
