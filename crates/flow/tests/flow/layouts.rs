//! Ground to plan on, and what must hold of any plan.

use crowdsmith_flow::{Plan, Problem, Terminal};
use crowdsmith_geometry::{Layers, Point, Polygon, Segment, Spot, free_space};

pub fn block([left, bottom, right, top]: [f64; 4]) -> Polygon {
    Polygon::rectangle(Point::new(left, bottom), Point::new(right, top))
}

pub fn area(bounds: [f64; 4]) -> Terminal {
    Terminal::new(0, vec![block(bounds)])
}

/// From x = 0 to `length`, with a metre more at each end for the start and the goal.
pub fn corridor(length: f64, width: f64, obstacles: &[Polygon]) -> Problem {
    Problem {
        layers: Layers::flat(free_space([&block([-1.0, 0.0, length + 1.0, width])], obstacles)),
        starts: vec![area([-1.0, 0.0, 0.0, width])],
        goals: vec![area([length, 0.0, length + 1.0, width])],
        diameter: 0.4,
        ..Problem::default()
    }
}

pub fn moved(problem: &Problem, change: impl Fn(Point) -> Point + Copy) -> Problem {
    let all = |polygons: &[Polygon]| polygons.iter().map(|polygon| polygon.map(change)).collect::<Vec<_>>();
    let areas = |areas: &[Terminal]| {
        areas.iter().map(|area| Terminal { polygons: all(&area.polygons), ..area.clone() }).collect()
    };
    Problem {
        layers: Layers::flat(free_space(&all(&problem.layers.polygons[0]), [])),
        starts: areas(&problem.starts),
        goals: areas(&problem.goals),
        ..problem.clone()
    }
}

/// Knuth's linear congruential generator.
pub struct Random(pub u64);

impl Random {
    pub fn between(&mut self, least: f64, most: f64) -> f64 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        least + (most - least) * (self.0 >> 11) as f64 / (1_u64 << 53) as f64
    }
}

pub fn distance(one: &Polygon, other: &Polygon) -> f64 {
    let is_within = one.contains(other.rings[0][0]) || other.contains(one.rings[0][0]);
    let distances = one.edges().flat_map(|edge| other.edges().map(move |far| edge.distance_to(&far)));
    distances.fold(if is_within { 0.0 } else { f64::INFINITY }, f64::min)
}

/// The side walls of a corridor of 60 m by 20 m, and then turned blocks that stand more than `apart` from all others.
pub fn scattered(seed: u64, count: usize, sizes: [f64; 2], apart: f64) -> Vec<Polygon> {
    let mut random = Random(seed);
    let mut solids = vec![block([0.0, -1.0, 60.0, 0.0]), block([0.0, 20.0, 60.0, 21.0])];
    for _ in 0..1000 {
        let centre = Point::new(random.between(9.0, 51.0), random.between(1.0, 19.0));
        let half = Point::from([(); 2].map(|()| random.between(sizes[0], sizes[1]) / 2.0));
        let turn = Point::from_angle(random.between(0.0, 1.6));
        let new = Polygon::rectangle(-half, half).map(|point| centre + turn.rotate(point));
        if solids.len() < count + 2 && solids.iter().all(|old| distance(old, &new) > apart) {
            solids.push(new);
        }
    }
    solids
}

pub fn stretches(path: &[Spot]) -> impl Iterator<Item = Segment> + '_ {
    path.array_windows().map(|[from, to]| Segment::new(from.point, to.point))
}

pub fn cross(one: &[Spot], other: &[Spot]) -> bool {
    stretches(one).any(|near| stretches(other).any(|far| near.crossing_share(&far).is_some()))
}

pub fn clearance(problem: &Problem, path: &[Spot]) -> f64 {
    let walls = || problem.layers.polygons[0].iter().flat_map(Polygon::edges);
    stretches(path)
        .flat_map(|line| walls().map(move |wall| wall.distance_to(&line)))
        .fold(f64::INFINITY, f64::min)
}

#[track_caller]
pub fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not {expected}");
}

/// The plan, once it is known to be sound and to have the capacity of its mirror image.
#[track_caller]
pub fn planned(problem: &Problem) -> Plan {
    let plan = Plan::new(problem);
    let mirrored = Plan::new(&moved(problem, |point| point * Point::new(1.0, -1.0)));
    assert_near(mirrored.capacity, plan.capacity, 0.02 * plan.capacity);
    assert_near(plan.routes.iter().map(|route| route.width).sum(), plan.capacity, 1e-3);
    if problem.starts.iter().chain(&problem.goals).all(|area| area.limit.is_none()) {
        assert_near(plan.cut.iter().map(|piece| piece.width).sum(), plan.capacity, 1e-3);
    }
    for (index, route) in plan.routes.iter().enumerate() {
        assert!(clearance(problem, &route.points) > 0.0, "route {index} meets a wall");
        assert!(
            !plan.routes[..index].iter().any(|other| cross(&route.points, &other.points)),
            "route {index} crosses another"
        );
        for share in [0.0, 0.4, 1.0] {
            let room = clearance(problem, &route.guide(share));
            assert!(room > 0.45 * problem.diameter, "guide {share} of route {index} is {room} m from a wall");
        }
    }
    plan
}

/// The widths of the routes, to a millimetre and in order of size.
pub fn widths(plan: &Plan) -> Vec<f64> {
    let mut widths: Vec<f64> = plan.routes.iter().map(|route| (route.width * 1e3).round() / 1e3).collect();
    widths.sort_by(f64::total_cmp);
    widths
}
