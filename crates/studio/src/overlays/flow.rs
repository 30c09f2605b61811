//! The flow from the sources to the exits, from its field to its signs.

use crowdsmith_geometry::{Point, simplify_line};
use crowdsmith_planning::{Evacuation, FlowReport};

use super::rounded;
use crate::protocol::{Band, CutOpening, Drawing, SignMark, Xy};
use crate::survey::{Outlook, Study};

/// The cells along the longer side of the field's grid.
const CELLS: f64 = 400.0;
/// How far a drawn line may stray, in metres.
const TOLERANCE: f64 = 0.02;
const MOST_REMARKS: usize = 3;

pub fn field(study: &Study, &Outlook { floor, bounds, .. }: &Outlook) -> Drawing {
    let cell = (bounds.size().max_element() / CELLS).max(0.01);
    let [columns, rows] = (bounds.size() / cell).ceil().to_array().map(|count| count as usize);
    let samples = study.iter().flat_map(|flow| {
        flow.views().sample_field(floor, |point| (point - bounds.min) / cell, [columns, rows])
    });
    let values = samples.map(|value| if value.is_nan() { 0 } else { (1.5 + 254.0 * value) as u8 }).collect();
    Drawing::Grid { origin: bounds.min.into(), cell, columns, rows, values, max: 1.0, unit: String::new() }
}

pub fn flowlines(study: &Study, outlook: &Outlook) -> Drawing {
    let lines = study.iter().flat_map(|flow| flow.views().flowlines_on(outlook.floor));
    Drawing::Lines { lines: lines.map(|line| simplified(&line)).collect() }
}

pub fn graph(study: &Study, outlook: &Outlook) -> Drawing {
    let views = || study.iter().map(Evacuation::views);
    let edges = views().flat_map(|views| views.edges_on(outlook.floor));
    Drawing::Graph {
        nodes: views().flat_map(|views| views.nodes_on(outlook.floor)).map(rounded).collect(),
        edges: edges.map(|edge| [edge.from, edge.to].map(rounded)).collect(),
    }
}

pub fn routes(study: &Study, outlook: &Outlook) -> Drawing {
    let bands =
        report(study).flat_map(|report| report.routes.iter().enumerate()).flat_map(|(index, route)| {
            let band =
                move |line: Vec<Point>| Band { route: index, width: route.width, points: simplified(&line) };
            route.lines_on(outlook.floor).into_iter().map(band)
        });
    Drawing::Bands { bands: bands.collect() }
}

pub fn cut(study: &Study, outlook: &Outlook) -> Drawing {
    let report = match study {
        Ok(flow) => flow.report(),
        Err(cause) => {
            let remarks = vec![format!("There is no flow: {cause}.")];
            return Drawing::Cut { capacity: 0.0, rate: 0.0, openings: Vec::new(), remarks };
        }
    };
    let openings =
        report.min_cut.iter().filter(|opening| opening.floor == outlook.floor).map(|opening| CutOpening {
            points: simplified(&opening.points),
            middle: rounded(opening.middle()),
            width: opening.width,
        });
    let time = report.clearance_time.map(|time| format!("The crowds clear in about {time:.0} s."));
    let remarks = time.into_iter().chain(report.warnings.iter().cloned()).take(MOST_REMARKS).collect();
    Drawing::Cut { capacity: report.capacity, rate: report.rate, openings: openings.collect(), remarks }
}

pub fn signs(study: &Study, outlook: &Outlook) -> Drawing {
    let signs = report(study).flat_map(|report| &report.signs).filter(|sign| sign.floor == outlook.floor);
    Drawing::Signs {
        signs: signs.map(|sign| SignMark { at: rounded(sign.at), towards: rounded(sign.towards) }).collect(),
    }
}

fn report(study: &Study) -> impl Iterator<Item = &FlowReport> {
    study.iter().map(Evacuation::report)
}

fn simplified(line: &[Point]) -> Vec<Xy> {
    simplify_line(line, TOLERANCE).into_iter().map(rounded).collect()
}
