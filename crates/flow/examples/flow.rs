//! Times flow planning on a synthetic city, on one thread, and prints the figures as JSON.
//!
//! The first argument is the number of buildings. A second one names an SVG file to draw the views in.

use std::fmt::Write;
use std::time::Instant;

use crowdsmith_flow::{Plan, Problem, Terminal, Topology};
use crowdsmith_geometry::{Bounds, Layers, Point, Polygon, Spot, free_space};

/// The side of a building's plot, in metres.
const PLOT: f64 = 16.0;
const ROUNDS: usize = 3;

/// Knuth's linear congruential generator.
struct Random(u64);

impl Random {
    fn point(&mut self, least: f64, most: f64) -> Point {
        Point::from([(); 2].map(|()| {
            self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
            least + (most - least) * (self.0 >> 11) as f64 / (1_u64 << 53) as f64
        }))
    }
}

/// Turned buildings on a square of plots, crossed from its west side to its east.
fn city(count: u32) -> Problem {
    let (rows, mut random) = (count.isqrt().max(1), Random(1));
    let building = |plot: u32| {
        let centre =
            (Point::new((plot / rows).into(), (plot % rows).into()) + 0.5) * PLOT + random.point(-1.5, 1.5);
        let (half, turn) = (random.point(2.5, 5.5), random.point(0.1, 1.0).normalize());
        Polygon::rectangle(-half, half).map(|point| centre + turn.rotate(point))
    };
    let buildings: Vec<Polygon> = (0..count).map(building).collect();
    let size = Point::new(count.div_ceil(rows).into(), rows.into()) * PLOT;
    let band = |from: f64, to: f64| Polygon::rectangle(Point::new(from, 0.0), Point::new(to, size.y));
    Problem {
        layers: Layers::flat(free_space([&band(-10.0, size.x + 10.0)], &buildings)),
        starts: vec![Terminal::new(0, vec![band(-10.0, -8.0)])],
        goals: vec![Terminal::new(0, vec![band(size.x + 8.0, size.x + 10.0)])],
        diameter: 0.4,
        ..Problem::default()
    }
}

/// The least time of a few rounds, in milliseconds.
fn timed<Output: Default>(work: impl Fn() -> Output) -> (f64, Output) {
    (0..ROUNDS).fold((f64::INFINITY, Output::default()), |(least, _), _| {
        let start = Instant::now();
        let output = work();
        (least.min(start.elapsed().as_secs_f64() * 1e3), output)
    })
}

fn line(spots: &[Spot], fill: &str, stroke: &str, width: f64) -> String {
    let points: Vec<_> =
        spots.iter().map(|spot| format!("{:.2},{:.2}", spot.point.x, spot.point.y)).collect();
    format!(
        r#"<polyline points="{}" fill="{fill}" stroke="{stroke}" stroke-width="{width}"/>"#,
        points.join(" ")
    )
}

/// Flowlines, the Reeb graph, routes with the cut, and guide paths, each over the field.
fn picture(plan: &Plan, Topology { field, flowlines, graph }: &Topology) -> Result<String, std::fmt::Error> {
    let shade = |corners: &[u32; 3]| {
        let value = corners.iter().map(|&corner| field.values[corner as usize]).sum::<f64>() / 3.0;
        let colour = format!("rgb({:.0},220,{:.0})", 150.0 + 105.0 * value, 255.0 - 105.0 * value);
        line(&corners.map(|corner| field.spots[corner as usize]), &colour, &colour, 0.1)
    };
    let thin = |spots: &[Spot]| line(spots, "none", "black", 0.12);
    let routes = plan.routes.iter().map(|route| line(&route.points, "none", "navy", 0.1 + route.width / 4.0));
    let guides = plan.routes.iter().flat_map(|route| {
        let count = route.width.ceil();
        (0..count as u32).map(move |lane| route.guide((f64::from(lane) + 0.5) / count))
    });
    let views: [String; 4] = [
        flowlines.iter().map(|spots| thin(spots)).collect(),
        graph.edges.iter().map(|edge| thin(&edge.nodes.map(|node| graph.nodes[node].spot))).collect(),
        routes.chain(plan.cut.iter().map(|piece| line(&piece.points, "none", "red", 0.7))).collect(),
        guides.map(|spots| thin(&spots)).collect(),
    ];
    let ground: String = field.triangles.iter().map(shade).collect();
    let bounds = Bounds::around(field.spots.iter().map(|spot| spot.point)).grown(2.0);
    let [width, height] = (2.0 * bounds.size()).to_array();
    let mut svg = format!(r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}">"#);
    for (view, place) in views.iter().zip([Point::ZERO, Point::X, Point::Y, Point::ONE]) {
        let [x, y] = (place * bounds.size() - bounds.min).to_array();
        write!(svg, r#"<g transform="translate({x} {y})">{ground}{view}</g>"#)?;
    }
    Ok(svg + "</svg>")
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let problem = city(std::env::args().nth(1).map_or(Ok(26), |count| count.parse())?);
    let (planning, plan) = timed(|| Plan::new(&problem));
    let (views, topology) = timed(|| Topology::new(&problem));
    if let Some(path) = std::env::args().nth(2) {
        std::fs::write(path, picture(&plan, &topology)?)?;
    }
    let figures = [
        ("plan", planning),
        ("topology", views),
        ("capacity", plan.capacity),
        ("routes", plan.routes.len() as f64),
        ("vertices", topology.field.spots.len() as f64),
        ("resolution", topology.graph.resolution.into()),
        ("unresolved", topology.graph.unresolved as f64),
    ];
    println!("{{{}}}", figures.map(|(name, figure)| format!("\"{name}\": {figure}")).join(", "));
    Ok(())
}
