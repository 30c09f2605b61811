//! Stairs, ramps, escalators and level passages. Each is a layer of its own, which meets a floor at each end.

use std::sync::Arc;

use crowdsmith_geometry::{Bounds, Flight, Point, Polygon, Segment, intersection};
use crowdsmith_navigation::{Key, Patch};
use crowdsmith_scene::{ConnectionKind, Scene};
use serde::{Deserialize, Serialize};

use super::closures::{Closure, Closures, Outline, Role};
use super::shapes::{Recipe, Revision, local};
use crate::names::{Name, Names};
use crate::timetable::Clock;

/// The depth of the area along a mouth at which routes end, and how far from the mouth they start again. In metres.
const SILL: f64 = 0.02;
pub(crate) const PAST_THE_SILL: f64 = 0.03;

/// The shares of the way across a mouth at which the way on is looked up.
const LANDINGS: [f64; 5] = [0.5, 0.3, 0.7, 0.12, 0.88];

/// A barrier this near to a mouth, in metres, is within a stride of those on the flight.
const AT_THE_MOUTH: f64 = 0.3;

/// The share of their speed that people keep up a ramp, by its gradient (Fruin 1971, and continued beyond 0.2).
const UPHILL: [(f64, f64); 4] = [(0.05, 1.0), (0.1, 0.885), (0.2, 0.75), (0.45, 0.4)];

/// Somebody's free speeds in m/s: on the level, and along the slope of stairs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Speeds {
    pub level: f32,
    pub up: f32,
    pub down: f32,
}

/// One end of a connection, from one side.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Mouth {
    pub layer: u16,
    /// The layer is on its left.
    pub segment: Segment,
    pub key: Key,
}

impl Mouth {
    pub fn landings(&self) -> Vec<Point> {
        let inward = self.segment.span().perp().normalize_or_zero() * PAST_THE_SILL;
        LANDINGS.iter().map(|&share| self.segment.at(share) + inward).collect()
    }

    /// Its ends are pointed, so that no way comes at it from the side.
    fn add(layer: u16, segment: Segment, id: &str, shapes: &mut Revision) -> Self {
        let (along, Segment { from, to }) = (segment.span().normalize_or_zero() * SILL, segment);
        let sill =
            Polygon::new(vec![from, to, to + along.perp() - 2.0 * along, from + along.perp() + 2.0 * along]);
        let key =
            shapes.add(layer, Recipe::new("mouth", id).with_points(&[from, to]), |_| Patch::open(vec![sill]));
        Self { layer, segment, key }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Connector {
    pub name: Name,
    #[serde(with = "crate::snapshot::json")]
    pub kind: ConnectionKind,
    /// In the scene's coordinates.
    pub flight: Arc<Flight>,
    /// Its start and its end, on their floors and on its own layer.
    pub outer: [Mouth; 2],
    pub inner: [Mouth; 2],
    pub heights: [f64; 2],
    pub is_one_way: bool,
    /// In m/s along the slope.
    pub belt: Option<f64>,
}

impl Connector {
    pub fn layer(&self) -> u16 {
        self.inner[0].layer
    }

    /// The free speed in the plan of someone who goes away from the end with this number.
    pub fn speed(&self, speeds: Speeds, entry: usize) -> f32 {
        let gradient = (self.heights[1 - entry] - self.heights[entry]) / self.flight.run().max(1e-3);
        let in_plan = (1.0 / (1.0 + gradient * gradient).sqrt()) as f32;
        match (self.kind, self.belt) {
            (_, Some(belt)) => belt as f32 * in_plan,
            (ConnectionKind::Stairs, _) => in_plan * if gradient > 0.0 { speeds.up } else { speeds.down },
            (ConnectionKind::Ramp, _) => in_plan * speeds.level * uphill_pace(gradient) as f32,
            _ => speeds.level,
        }
    }

    /// The height at a point of the scene.
    pub fn height_at(&self, point: Point) -> f64 {
        self.heights[0] + (self.heights[1] - self.heights[0]) * self.flight.share_at(point)
    }

    /// The floor of the end that is nearer to a point of the scene.
    pub fn floor_at(&self, point: Point) -> u16 {
        self.outer[usize::from(self.flight.share_at(point) > 0.5)].layer
    }

    /// Whether a barrier on a floor lies on it or at its mouth, and if so whether in the half nearer that floor.
    fn meeting(&self, floor: u16, barrier: &Outline, origin: Point) -> Option<bool> {
        let mouth = self.outer.iter().find(|mouth| mouth.layer == floor)?;
        if barrier.is_near(mouth.segment, AT_THE_MOUTH) {
            return Some(true);
        }
        let footprint = local(self.flight.footprint(), origin);
        let bounds = |polygons: &[Polygon]| Bounds::around(polygons.iter().flat_map(Polygon::points));
        let overlap = bounds(&footprint)
            .intersects(&barrier.bounds)
            .then(|| intersection(&footprint, &barrier.polygons));
        let overlap = overlap.filter(|overlap| !overlap.is_empty())?;
        Some(self.floor_at(bounds(&overlap).centre() + origin) == floor)
    }
}

fn uphill_pace(gradient: f64) -> f64 {
    let gradient = gradient.clamp(UPHILL[0].0, UPHILL[3].0);
    let piece = UPHILL.array_windows().find(|[_, high]| gradient <= high.0);
    piece.map_or(1.0, |[low, high]| low.1 + (high.1 - low.1) * (gradient - low.0) / (high.0 - low.0))
}

/// The flight of each of a valid scene's connections, with its two floors.
pub(super) fn flights(scene: &Scene) -> Vec<(Arc<Flight>, [usize; 2])> {
    let flights = scene.connections.iter();
    flights
        .filter_map(|connection| Some((Arc::new(connection.flight()?), scene.floors_of(connection)?)))
        .collect()
}

/// Also adds their mouths to the closures, since people must learn that one is shut.
pub(super) fn connectors(
    scene: &Scene,
    flights: Vec<(Arc<Flight>, [usize; 2])>,
    (closures, names): (&mut Closures, &mut Names),
    shapes: &mut Revision,
    clock: &mut Clock,
) -> Vec<Connector> {
    let mut connectors = Vec::new();
    for (connection, (flight, floors)) in scene.connections.iter().zip(flights) {
        let (name, layer) = (names.intern(&connection.id), (scene.floors.len() + connectors.len()) as u16);
        let ends =
            flight.ends().map(|end| Segment::new(end.from - shapes.origin(), end.to - shapes.origin()));
        let outer = [0, 1].map(|end| Mouth::add(floors[end] as u16, ends[end], &connection.id, shapes));
        let inner = ends.map(|end| Mouth::add(layer, end.reversed(), &connection.id, shapes));
        let is_shut = !clock.is_active(&connection.active);
        for Mouth { layer, segment, key } in outer {
            let outline = Outline::new(shapes.patch(layer, key), vec![segment], 0.0);
            closures.insert(key, Closure { name, layer, is_shut, outline, role: Role::Mouth });
        }
        connectors.push(Connector {
            name,
            kind: connection.kind,
            flight,
            outer,
            inner,
            heights: floors.map(|floor| scene.floor_height(floor)),
            is_one_way: connection.is_one_way(),
            belt: connection.belt_speed(),
        });
    }
    connectors
}

/// The layers of the connections that a barrier on a floor also stands on. Where flights lie over each other, it is
/// on those that are near its floor there.
pub(super) fn under_barrier(
    connectors: &[Connector],
    floor: u16,
    barrier: &Outline,
    origin: Point,
) -> Vec<u16> {
    let meeting =
        |connector: &Connector| Some((connector.layer(), connector.meeting(floor, barrier, origin)?));
    let met: Vec<(u16, bool)> = connectors.iter().filter_map(meeting).collect();
    let is_any_near = met.iter().any(|&(_, is_near)| is_near);
    met.into_iter().filter(|&(_, is_near)| is_near == is_any_near).map(|(layer, _)| layer).collect()
}
