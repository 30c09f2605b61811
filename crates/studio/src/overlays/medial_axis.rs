//! The medial axis of the floor in view and of its connections, with the obstacles that are nearest to it.

use crowdsmith_geometry::Bounds;

use super::rounded;
use crate::protocol::Drawing;
use crate::survey::{Outlook, Survey};

/// More spokes than this could not be told apart.
const MOST_SPOKES: usize = 20_000;

pub fn draw(survey: &Survey, outlook: &Outlook) -> Drawing {
    let is_shown = |layer| survey.floors_of(layer).contains(&outlook.floor);
    let lines = survey.axis_lines().iter().filter(|line| {
        is_shown(line.layer) && Bounds::around(line.points.iter().copied()).intersects(&outlook.bounds)
    });
    let annotations = survey.axis().edges.iter().flat_map(|edge| &edge.annotations);
    let mut spokes: Vec<_> = annotations
        .filter(|at| is_shown(at.layer) && outlook.bounds.contains(at.point))
        .flat_map(|at| [at.left, at.right].map(|obstacle| [rounded(at.point), rounded(obstacle)]))
        .take(MOST_SPOKES + 1)
        .collect();
    if spokes.len() > MOST_SPOKES {
        spokes.clear();
    }
    Drawing::Axis {
        lines: lines.map(|line| line.points.iter().copied().map(rounded).collect()).collect(),
        spokes,
    }
}
