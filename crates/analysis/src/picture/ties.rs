//! The lines between companions.

use crowdsmith_engine::span_group;
use crowdsmith_formats::{Frame, Sample};
use crowdsmith_geometry::Segment;

use super::canvas::{Canvas, segments_path};
use super::colouring::Colouring;
use super::colours::INK;
use super::panel::Panel;

/// In metres.
const WIDTH: f64 = 0.07;

/// Below so many pixels a metre, companions are one dot.
const LEAST_SCALE: f64 = 3.0;

/// Joins the members of each group who are on the panel's floor.
pub(super) fn draw(canvas: &mut Canvas, panel: &Panel, frame: &Frame, colouring: &Colouring) {
    let layout = &panel.layout;
    if layout.scale < LEAST_SCALE || !colouring.has_groups {
        return;
    }
    let here = frame.samples.iter().filter(|sample| usize::from(sample.floor) == panel.floor);
    let member = |sample: &Sample| Some((colouring.group_of(sample.id)?, layout.pixel(sample.position)));
    let mut members: Vec<_> = here.filter_map(member).collect();
    members.sort_by_key(|&(group, _)| group);
    let mut ties = Vec::new();
    for group in members.chunk_by(|one, other| one.0 == other.0) {
        span_group(group, |member| member.1, |one, other| ties.push(Segment::new(one.1, other.1)));
    }
    let width = (WIDTH * layout.scale).clamp(1.0, 4.0 * layout.unit);
    canvas.stroke(&segments_path(ties.into_iter(), layout.map.grown(-width)), INK, width);
}
