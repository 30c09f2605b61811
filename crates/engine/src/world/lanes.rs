//! Flow lines as strips of the mesh, one for each straight stretch.

use crowdsmith_geometry::{Point, Segment, simplify_line, stroke};
use crowdsmith_navigation::{Key, Lane, Patch, Ranked};
use crowdsmith_scene::{FlowLine, Scene};

use super::shapes::{Recipe, Revision};
use crate::timetable::Clock;

/// A freehand line loses the points that are within this share of its width from its course.
const SMOOTHING: f64 = 0.12;

/// The lanes that are active. The others are in the mesh too, so that the timeline need not change it.
pub(super) fn lanes(scene: &Scene, shapes: &mut Revision, clock: &mut Clock) -> Ranked<Lane> {
    let mut lanes = Vec::new();
    for flow_line in &scene.flow_lines {
        let strips = strips(flow_line, shapes);
        if clock.is_active(&flow_line.active) {
            lanes.extend(strips);
        }
    }
    lanes.into_iter().collect()
}

fn strips(flow_line: &FlowLine, shapes: &mut Revision) -> Vec<(Key, Lane)> {
    let FlowLine { id, width, strength, two_way, .. } = flow_line;
    let points = simplify_line(
        &Vec::from_iter(flow_line.line.iter().map(|&point| point - shapes.origin())),
        SMOOTHING * width,
    );
    let stretches: Vec<Segment> = points
        .windows(2)
        .map(|pair| Segment::new(pair[0], pair[1]))
        .filter(|line| line.length() > 0.0)
        .collect();
    let direction = |index: usize| stretches.get(index).map(|line| line.span().normalize());
    // Each strip runs on into a bend just far enough to fill its outside.
    let overrun = |one: Option<Point>, other: Option<Point>| {
        one.zip(other)
            .map_or(0.0, |(one, other)| width / 2.0 * (one.distance(other) / (one + other).length()).min(1.0))
    };
    let strip = |(index, line): (usize, &Segment)| {
        let along = line.span().normalize();
        let ends = [
            line.from - along * overrun(direction(index.wrapping_sub(1)), Some(along)),
            line.to + along * overrun(Some(along), direction(index + 1)),
        ];
        let recipe = Recipe::new("flow line", id).with_points(&ends).with_numbers([*width]);
        let key = shapes.add(shapes.floor(&flow_line.floor), recipe, |_| {
            Patch::costed(&stroke(&ends, *width), (width / 2.0).max(0.5))
        });
        let against = if *two_way { 1.0 / strength } else { *strength };
        (key, Lane { start: line.from, direction: along, width: *width, along: 1.0 / strength, against })
    };
    stretches.iter().enumerate().map(strip).collect()
}
