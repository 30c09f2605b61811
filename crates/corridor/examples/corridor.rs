//! Times the corridor map on a synthetic city of 500 m square, on one thread, and prints the times as JSON.
//!
//! The one argument is how many routes and visibility polygons to time. There are a tenth as many insertions
//! and a hundredth as many builds.

use std::hint::black_box;
use std::time::Instant;

use crowdsmith_corridor::{CorridorMap, RouteOptions};
use crowdsmith_geometry::{Layers, Point, Polygon, Spot, free_space};

const SIDE: f64 = 500.0;
const PLOTS_ACROSS: u32 = 14;
const CLEARANCE: f64 = 0.5;

/// Knuth's linear congruential generator.
struct Random(u64);

impl Random {
    fn between(&mut self, least: f64, most: f64) -> f64 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        least + (most - least) * (self.0 >> 11) as f64 / (1_u64 << 53) as f64
    }

    fn spot(&mut self, map: &CorridorMap, clearance: f64) -> Spot {
        loop {
            let spot = Spot::new(0, Point::new(self.between(0.0, SIDE), self.between(0.0, SIDE)));
            if map.clearance(spot).is_some_and(|room| room > clearance) {
                return spot;
            }
        }
    }
}

/// A rectangle, turned a little, with most of its corners notched.
fn building(centre: Point, random: &mut Random) -> Polygon {
    let half = Point::new(random.between(10.0, 14.5), random.between(10.0, 14.5));
    let mut outline = Vec::new();
    for signs in [[1.0, -1.0], [1.0, 1.0], [-1.0, 1.0], [-1.0, -1.0]].map(Point::from) {
        let (corner, notch) =
            (half * signs, Point::new(random.between(2.0, 7.0), random.between(2.0, 7.0)) * signs);
        let mut steps = [corner - notch * Point::Y, corner - notch, corner - notch * Point::X];
        if signs.x != signs.y {
            steps.reverse();
        }
        outline.extend(if random.between(0.0, 1.0) < 0.92 { steps.to_vec() } else { vec![corner] });
    }
    let turn = Point::new(1.0, random.between(-0.2, 0.2)).normalize();
    Polygon::new(outline).map(|point| centre + turn.rotate(point))
}

/// One plot in sixteen is left as a square.
fn buildings(random: &mut Random) -> Vec<Polygon> {
    let plots = (0..PLOTS_ACROSS * PLOTS_ACROSS).filter(|plot| plot % 16 != 9);
    let places = plots.map(|plot| Point::new((plot % PLOTS_ACROSS).into(), (plot / PLOTS_ACROSS).into()));
    places.map(|place| building((place + 0.5) * SIDE / f64::from(PLOTS_ACROSS), random)).collect()
}

/// Milliseconds for each input, on average.
fn timed<Input: Copy, Output>(inputs: &[Input], mut work: impl FnMut(Input) -> Output) -> (f64, Vec<Output>) {
    let start = Instant::now();
    let outputs = black_box(inputs.iter().map(|&input| work(input)).collect());
    (start.elapsed().as_secs_f64() * 1e3 / inputs.len() as f64, outputs)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let samples = std::env::args().nth(1).map_or(Ok(1000), |count| count.parse::<usize>())?.max(100);
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global()?;
    let random = &mut Random(1);
    let buildings = buildings(random);
    let layers = Layers::flat(free_space([&Polygon::rectangle(Point::ZERO, Point::splat(SIDE))], &buildings));
    let corners: usize = layers.polygons[0].iter().map(|polygon| polygon.points().count()).sum();

    let (build, mut maps) = timed(&vec![&layers; samples / 100], CorridorMap::new);
    let mut map = maps.swap_remove(0);
    let axis = map.axis();
    let annotations: usize = axis.edges.iter().map(|edge| edge.annotations.len()).sum();

    let pairs: Vec<_> = (0..samples).map(|_| [(); 2].map(|()| random.spot(&map, CLEARANCE))).collect();
    let options = RouteOptions { radius: CLEARANCE, ..RouteOptions::default() };
    let (route, routes) = timed(&pairs, |[from, to]| map.route(from, to, &options));
    let (visibility, _) = timed(&pairs, |[eye, _]| map.visibility(eye, None));
    let (retraction, _) = timed(&pairs, |[spot, _]| map.retract(spot));
    let places: Vec<_> = (0..samples / 10).map(|_| random.spot(&map, 1.5).point).collect();
    let (insertion, ids) =
        timed(&places, |place| map.insert(0, &Polygon::rectangle(place - 1.0, place + 1.0)));
    let (removal, _) = timed(&ids, |id| id.map(|id| map.remove(id)));

    let counts = [
        ("obstacles", buildings.len()),
        ("corners", corners),
        ("vertices", axis.vertices.len()),
        ("edges", axis.edges.len()),
        ("annotations", annotations),
        ("unanswered", routes.iter().filter(|route| route.is_none()).count()),
    ];
    let times = [
        ("build", build),
        ("insertion", insertion),
        ("removal", removal),
        ("visibility", visibility),
        ("route", route),
        ("retraction", retraction),
    ];
    let figures = counts.map(|(name, count)| (name, count as f64)).into_iter().chain(times);
    let members: Vec<_> = figures.map(|(name, figure)| format!("\"{name}\": {figure}")).collect();
    println!("{{{}}}", members.join(", "));
    Ok(())
}
