//! How plans show connections and lifts, in the scene's metres.

use crowdsmith_geometry::{Flight, Point, Segment};
use crowdsmith_scene::{Connection, ConnectionKind, Scene, Shape};

/// The depth of a step, in metres.
const STAIR_TREAD: f64 = 0.29;
const ESCALATOR_TREAD: f64 = 0.4;
const MOST_TREADS: f64 = 1000.0;

/// A connection as it is seen from one of its floors.
pub(crate) struct Opening<'a> {
    pub connection: &'a Connection,
    pub flight: Flight,
    /// The number of the end that is on this floor.
    pub end: usize,
    /// From its start to its end, in metres.
    pub rise: f64,
    /// Whether its other end lies over or under the mouth of another, as in a stairwell.
    is_stacked: bool,
}

/// The connections that open on a floor. Those that lead down come first, since the others cover them.
pub(crate) fn openings<'a>(scene: &'a Scene, floor: usize) -> Vec<Opening<'a>> {
    let id = &scene.floors[floor].id;
    let opening = |connection: &'a Connection| {
        let end = [&connection.from, &connection.to].iter().position(|end| *end == id)?;
        let [from, to] = scene.floors_of(connection)?.map(|floor| scene.floor_height(floor));
        Some(Opening { connection, flight: connection.flight()?, end, rise: to - from, is_stacked: false })
    };
    let mut openings: Vec<_> = scene.connections.iter().filter_map(opening).collect();
    openings.sort_by_key(|opening| (opening.rise > 0.0) == (opening.end == 0));
    let mouths: Vec<_> = openings.iter().map(|opening| opening.mouth().at(0.5)).collect();
    for opening in &mut openings {
        let far_end = opening.flight.ends()[1 - opening.end];
        opening.is_stacked = mouths.iter().any(|&mouth| far_end.distance(mouth) < STAIR_TREAD);
    }
    openings
}

impl Opening<'_> {
    /// Where it meets this floor.
    pub fn mouth(&self) -> Segment {
        self.flight.ends()[self.end]
    }

    /// Its walls as seen from this floor, which close no mouth.
    pub fn sides(&self) -> impl Iterator<Item = Segment> + '_ {
        let open = [self.end, if self.is_stacked { 1 - self.end } else { self.end }]
            .map(|end| self.flight.ends()[end].reversed());
        self.flight
            .footprint()
            .iter()
            .flat_map(|polygon| polygon.edges())
            .filter(move |edge| !open.contains(edge))
    }

    /// The edges of its steps, at least so many metres apart, or else those of its slopes.
    pub fn treads(&self, least_gap: f64) -> Vec<Segment> {
        let depth = match self.connection.kind {
            ConnectionKind::Stairs => STAIR_TREAD,
            ConnectionKind::Escalator => ESCALATOR_TREAD,
            _ => f64::INFINITY,
        };
        let depth = depth.max(least_gap).max(self.flight.run() / MOST_TREADS);
        let treads = |slope: Segment| {
            let half = slope.span().normalize_or_zero().perp() * self.flight.width() / 2.0;
            let count = (slope.length() / depth).round().max(1.0);
            let middles = (0..=count as u32).map(move |step| slope.at(f64::from(step) / count));
            middles.map(move |middle| Segment::new(middle - half, middle + half))
        };
        self.flight.slopes().filter(|slope| slope.length() > 1e-3).flat_map(treads).collect()
    }

    /// Its middle line in the direction of travel if it is one way, and otherwise upwards, as architects draw it.
    pub fn arrow(&self) -> Option<Vec<Point>> {
        let (mut line, is_one_way) = (self.connection.line.clone(), self.connection.is_one_way());
        line.dedup();
        if !is_one_way && self.rise < 0.0 {
            line.reverse();
        }
        (is_one_way || self.rise != 0.0).then_some(line)
    }
}

/// The cross that marks a lift, within its shape however that is turned.
pub(crate) fn lift_cross(shape: &Shape) -> Vec<Segment> {
    let Some(mut corners) = shape.polygons().first().and_then(|polygon| polygon.rings.first()).cloned()
    else {
        return Vec::new();
    };
    let first = corners.first().copied();
    corners.pop_if(|last| Some(*last) == first);
    let diagonal = |eighths: usize| {
        let corner = |eighths: usize| corners.get(eighths * corners.len() / 8).copied();
        Some(Segment::new(corner(eighths)?, corner(eighths + 4)?))
    };
    [0, 2].into_iter().filter_map(diagonal).collect()
}

/// A notched triangle that is as long as `way`, and points along it.
pub(crate) fn arrowhead(centre: Point, way: Point) -> Vec<Point> {
    [(0.5, 0.0), (-0.5, 0.5), (-0.25, 0.0), (-0.5, -0.5)]
        .map(|(ahead, aside)| centre + way * ahead + way.perp() * aside)
        .to_vec()
}

#[test]
fn no_wall_is_drawn_across_a_mouth_in_a_stairwell() {
    let line = [[0.0, 0.0], [4.0, 0.0], [4.0, 2.2], [0.0, 2.2]];
    let mut scene = Scene::new();
    scene.floors = ["a", "b", "c"].map(crowdsmith_scene::Floor::new).into();
    scene.connections = [("a", "b"), ("b", "c")]
        .map(|(from, to)| Connection::new(to, ConnectionKind::Stairs, from, to, line))
        .into();
    let closed_ends = |floor| {
        let is_end = |wall: &Segment| wall.at(0.5).x.abs() < 1e-3;
        openings(&scene, floor).iter().flat_map(Opening::sides).filter(is_end).count()
    };
    assert_eq!([0, 1, 2].map(closed_ends), [1, 0, 1]);
}
