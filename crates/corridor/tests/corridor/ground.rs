//! Synthetic ground, and slow ways to measure it.

use crowdsmith_corridor::CorridorMap;
use crowdsmith_geometry::{Flight, Join, Layers, Point, Polygon, Segment, Spot, free_space, joined};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

pub fn config() -> ProptestConfig {
    let cases = std::env::var("PROPTEST_CASES").ok().and_then(|cases| cases.parse().ok()).unwrap_or(48);
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(6),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

pub fn at(x: f64, y: f64) -> Spot {
    Spot::new(0, Point::new(x, y))
}

pub fn on(layer: u32, x: f64, y: f64) -> Spot {
    Spot::new(layer, Point::new(x, y))
}

pub fn rectangle(left: f64, bottom: f64, right: f64, top: f64) -> Polygon {
    Polygon::rectangle(Point::new(left, bottom), Point::new(right, top))
}

pub fn polygon(corners: &[[f64; 2]]) -> Polygon {
    Polygon::new(corners.iter().map(|&corner| corner.into()).collect())
}

pub fn room(outline: Polygon, obstacles: &[Polygon]) -> Layers {
    Layers::flat(free_space([&outline], obstacles))
}

/// A room of 20 m square.
pub fn hall(obstacles: &[Polygon]) -> Layers {
    room(rectangle(0.0, 0.0, 20.0, 20.0), obstacles)
}

/// A spike hangs from the ceiling, with its tip 2 m above the floor.
pub fn spiked_room() -> Layers {
    room(rectangle(-10.0, 0.0, 10.0, 12.0), &[polygon(&[[0.0, 2.0], [0.01, 12.0], [-0.01, 12.0]])])
}

/// Two floors, and a layer for each flight from the first to the second.
pub fn building(floors: [Vec<Polygon>; 2], flights: &[Flight]) -> Layers {
    let mut layers = Layers::default();
    for (end, floor) in floors.into_iter().enumerate() {
        let ends: Vec<_> = flights.iter().map(|flight| (flight, end)).collect();
        layers.polygons.push(joined(floor, &ends).into());
    }
    for (layer, flight) in (2..).zip(flights) {
        layers.polygons.push(flight.footprint().into());
        layers.joins.extend(
            (0..).zip(flight.ends()).map(|(floor, segment)| Join { layers: [floor, layer], segment }),
        );
    }
    layers
}

pub fn flight(line: &[[f64; 2]], width: f64) -> Flight {
    Flight::new(&line.iter().map(|&point| point.into()).collect::<Vec<_>>(), width).unwrap()
}

pub fn point() -> impl Strategy<Value = Point> {
    (0.013..20.0, 0.027..20.0).prop_map(|(x, y)| Point::new(x, y))
}

/// Shapes on whole metres touch and line up. The others are turned anyhow, hair-thin, round or not convex.
pub fn obstacle() -> impl Strategy<Value = Polygon> {
    let whole = || point().prop_map(Point::round);
    let offset = || (-4.0..4.0, -4.0..4.0).prop_map(|(x, y)| Point::new(x, y));
    let strip = |from: Point, span: Point, width: f64| {
        let aside = span.normalize_or_zero().perp() * width;
        Polygon::new(vec![from, from + span, from + span + aside, from + aside])
    };
    prop_oneof![
        4 => (whole(), 1..5_u32, 1..5_u32).prop_map(|(min, x, y)| Polygon::rectangle(min, min + Point::new(x.into(), y.into()))),
        2 => (whole(), offset(), offset())
            .prop_filter("flat", |(_, one, other)| one.round().perp_dot(other.round()) != 0.0)
            .prop_map(|(corner, one, other)| Polygon::new(vec![corner, corner + one.round(), corner + other.round()])),
        2 => (point(), offset(), 0.1..2.0).prop_map(move |(from, span, width)| strip(from, span, width)),
        1 => (point(), offset()).prop_map(move |(from, span)| strip(from, span * 2.0, 3e-4)),
        1 => (whole(), 0.3..3.0).prop_map(|(centre, radius): (Point, f64)| {
            let corner = |step| centre + Point::from_angle(f64::from(step) * std::f64::consts::TAU / 12.0) * radius;
            Polygon::new((0..12).map(corner).collect())
        }),
        1 => (point(), offset()).prop_map(|(tip, span)| {
            Polygon::new(vec![tip, tip + span + span.perp(), tip + span * 0.4, tip + span - span.perp()])
        }),
    ]
}

pub fn obstacles() -> impl Strategy<Value = Vec<Polygon>> {
    prop::collection::vec(obstacle(), 0..20)
}

/// Two cluttered halls, one over the other, joined by straight stairs that may be wide and short, and by bent ones.
pub fn cluttered_building() -> impl Strategy<Value = Layers> {
    let few = || prop::collection::vec(obstacle(), 0..6);
    (few(), few(), 1..7_u32, 1..8_u32, prop_oneof![Just(0.0), -0.5..0.5]).prop_map(
        |(lower, upper, length, width, skew)| {
            let straight = flight(&[[3.0, 6.0], [3.0 + f64::from(length), 6.0 + skew]], width.into());
            let bent = flight(&[[9.0, 16.0], [16.0, 16.0], [16.0, 11.0]], 2.0);
            building([lower, upper].map(|obstacles| hall(&obstacles).polygons[0].to_vec()), &[straight, bent])
        },
    )
}

/// One floor or several.
pub fn any_ground() -> impl Strategy<Value = Layers> {
    prop_oneof![obstacles().prop_map(|obstacles| hall(&obstacles)), cluttered_building()]
}

pub fn edges(layers: &Layers, layer: u32) -> impl Iterator<Item = Segment> + '_ {
    layers.polygons[layer as usize].iter().flat_map(Polygon::edges)
}

pub fn is_on_ground(layers: &Layers, spot: Spot) -> bool {
    layers.polygons[spot.layer as usize].iter().any(|polygon| polygon.contains(spot.point))
}

/// The points on every layer where they are on the ground.
pub fn spots(layers: &Layers, points: &[Point]) -> Vec<Spot> {
    let count = layers.polygons.len() as u32;
    let all = points.iter().flat_map(|&point| (0..count).map(move |layer| Spot::new(layer, point)));
    all.filter(|&spot| is_on_ground(layers, spot)).collect()
}

/// Where a straight walk ends: at its goal, or at the first wall.
pub fn walk(layers: &Layers, mut here: Spot, to: Point) -> Spot {
    loop {
        let line = Segment::new(here.point, to);
        let is_exit = |edge: &Segment| edge.side(to) < 0.0;
        let exits = edges(layers, here.layer)
            .filter(is_exit)
            .filter_map(|edge| Some((line.crossing_share(&edge)?, edge)));
        let Some((share, edge)) = exits.min_by(|one, other| one.0.total_cmp(&other.0)) else {
            return Spot::new(here.layer, to);
        };
        here.point = line.at(share);
        let mut joins = layers.joins.iter().flat_map(|join| [*join, join.reversed()]);
        match joins.find(|join| join.layers[0] == here.layer && join.segment == edge) {
            Some(join) => here.layer = join.layers[1],
            None => return here,
        }
    }
}

/// Walks at the nearest point of every edge, on whichever layer, and sees which walk ends soonest at a wall.
pub fn clearance(layers: &Layers, spot: Spot) -> f64 {
    if layers.joins.is_empty() {
        return edges(layers, spot.layer).map(|edge| edge.distance(spot.point)).fold(f64::INFINITY, f64::min);
    }
    let all = (0..layers.polygons.len() as u32).flat_map(|layer| edges(layers, layer));
    let mut aims: Vec<_> =
        all.map(|edge| edge.at(edge.nearest_share(spot.point).clamp(1e-7, 1.0 - 1e-7))).collect();
    aims.sort_by(|one, other| one.distance(spot.point).total_cmp(&other.distance(spot.point)));
    let stop = |aim: Point| {
        let past = aim + (aim - spot.point).normalize_or_zero() * 1e-6;
        Some(walk(layers, spot, past).point).filter(|&end| end != past)
    };
    aims.into_iter().find_map(stop).map_or(0.0, |end| end.distance(spot.point))
}

pub fn axis_length(map: &CorridorMap) -> f64 {
    map.axis().edges.iter().map(|edge| edge.length).sum()
}

pub fn length(route: &[Spot]) -> f64 {
    route.windows(2).map(|pair| pair[0].point.distance(pair[1].point)).sum()
}

#[track_caller]
pub fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "found {found}, expected {expected}");
}
