//! The layers that direct people: areas, queues, flow lines, routes, barriers and moving obstacles.

use crowdsmith_geometry::{Bounds, Point, Polygon, stroke};
use crowdsmith_scene::{Active, MovingObstacle, Pose, Scene};

use super::{Map, path, window};
use crate::picture::canvas::{Canvas, rings_path};
use crate::picture::colours::{AREA, BARRIER, Colour, FLOW, PAPER, ROUTE, VEHICLE};
use crate::picture::layout::Layout;
use crate::picture::legend::Swatch;
use crate::symbols::arrowhead;

/// The least width of a barrier and of a flow line, in units, so that they show on a city.
const THINNEST_BARRIER: f64 = 2.5;
const THINNEST_LANE: f64 = 5.0;
/// The opacity, in a plan, of a line that is not there at the start.
const LATER: f32 = 0.4;

impl Map<'_> {
    /// So many units of the picture, in metres.
    pub(super) fn metres(&self, units: f64) -> f64 {
        units * self.layout.unit / self.layout.scale
    }

    fn opacity(&self, active: &Option<Active>) -> f32 {
        if self.seconds.is_none() && !self.scene.is_active(active, 0.0) { LATER } else { 1.0 }
    }

    fn shows_line(&self, line: &[Point], width: f64) -> bool {
        self.is_in_view(Bounds::around(line.iter().copied()).grown(width / 2.0))
    }

    pub(super) fn flow_lines(&mut self) {
        for lane in &self.scene.flow_lines {
            if self.shows(&lane.floor, &lane.active) && self.shows_line(&lane.line, lane.width) {
                let (width, opacity) =
                    (lane.width.max(self.metres(THINNEST_LANE)), self.opacity(&lane.active));
                self.canvas.fill(&path(self.layout, &stroke(&lane.line, width)), FLOW, 0.18 * opacity);
                let size =
                    (0.4 * width * self.layout.scale).clamp(5.0 * self.layout.unit, 13.0 * self.layout.unit);
                let offsets: &[f64] = if lane.two_way { &[0.7, -0.7] } else { &[0.0] };
                let heads = along(self.layout, &lane.line, 5.0 * size).flat_map(|(centre, way)| {
                    offsets.iter().map(move |offset| {
                        arrowhead(centre + way * (offset * size), way * size.copysign(*offset))
                    })
                });
                self.canvas.fill(&rings_path(heads, window(self.layout)), FLOW, opacity);
                self.explain("flow line", Swatch::Patch, PAPER.mixed(FLOW, 0.45));
            }
        }
    }

    pub(super) fn routes(&mut self) {
        for route in &self.scene.routes {
            if self.is_here(&route.floor) && self.shows_line(&route.line, 0.0) {
                self.track(&route.line, ROUTE);
                self.explain("route", Swatch::Patch, ROUTE);
            }
        }
    }

    pub(super) fn areas(&mut self) {
        for area in &self.scene.areas {
            if !self.shows(&area.floor, &area.active) {
                continue;
            }
            if self.is_in_view(area.shape.bounds()) {
                self.tint(&area.shape, AREA, 0.14);
                self.mark(&area.id, area.shape.bounds(), Swatch::Disc, AREA);
                self.explain("area", Swatch::Patch, PAPER.mixed(AREA, 0.45));
            }
            area.queue.iter().for_each(|queue| self.track(&queue.line, AREA));
        }
    }

    pub(super) fn pitches(&mut self) {
        for game in &self.scene.games {
            let attackers = self.scene.crowds.iter().find(|crowd| crowd.id == game.attackers);
            if attackers.is_some_and(|crowd| self.is_here(&crowd.floor)) {
                let [one, other] = game.pitch;
                let lines = [one, one.with_x(other.x), other, other.with_x(one.x), one];
                for (line, width) in [(&lines[..], 1.2), (&game.goal[..], 5.0)] {
                    self.canvas.fill(&path(self.layout, &stroke(line, self.metres(width))), VEHICLE, 1.0);
                }
            }
        }
    }

    pub(super) fn barriers(&mut self) {
        for barrier in &self.scene.barriers {
            if self.shows(&barrier.floor, &barrier.active) && self.shows_line(&barrier.line, barrier.width) {
                let band = stroke(&barrier.line, barrier.width.max(self.metres(THINNEST_BARRIER)));
                self.canvas.fill(&path(self.layout, &band), BARRIER, self.opacity(&barrier.active));
                self.explain("barrier", Swatch::Patch, BARRIER);
            }
        }
    }

    /// A plan shows each path, with the box at its start. In a run the boxes are drawn with the people.
    pub(super) fn moving_obstacles(&mut self) {
        for obstacle in &self.scene.moving_obstacles {
            let line: Vec<_> = obstacle.path.iter().map(|waypoint| waypoint.position).collect();
            if !self.is_here(&obstacle.floor)
                || !self.shows_line(&line, obstacle.length.hypot(obstacle.width))
            {
                continue;
            }
            self.explain("moving obstacle", Swatch::Patch, VEHICLE);
            if self.seconds.is_none() {
                self.track(&line, VEHICLE);
                let mut always = obstacle.clone();
                always.active = None;
                let first = obstacle.path.first().map_or(0.0, |first| self.scene.seconds(first.time));
                let start = always.pose(self.scene, first);
                start.into_iter().for_each(|pose| draw_box(self.canvas, self.layout, obstacle, pose));
            }
        }
    }

    /// A thin line with small arrows.
    pub(super) fn track(&mut self, line: &[Point], colour: Colour) {
        let size = 6.0 * self.layout.unit;
        self.canvas.fill(&path(self.layout, &stroke(line, self.metres(1.2))), colour, 1.0);
        let heads = along(self.layout, line, 5.0 * size).map(|(centre, way)| arrowhead(centre, way * size));
        self.canvas.fill(&rings_path(heads, window(self.layout)), colour, 1.0);
    }
}

/// Draws a floor's moving obstacles where they are at so many seconds.
pub(in crate::picture) fn draw_moving(
    canvas: &mut Canvas,
    layout: &Layout,
    scene: &Scene,
    floor: usize,
    seconds: f64,
) {
    for obstacle in scene.moving_obstacles.iter().filter(|one| scene.floor_index(&one.floor) == Some(floor)) {
        obstacle.pose(scene, seconds).into_iter().for_each(|pose| draw_box(canvas, layout, obstacle, pose));
    }
}

fn draw_box(canvas: &mut Canvas, layout: &Layout, obstacle: &MovingObstacle, pose: Pose) {
    let outline = Polygon::new(obstacle.corners(pose).to_vec()).map(|corner| layout.pixel(corner));
    canvas.fill(&rings_path(outline.rings, layout.map), VEHICLE, 1.0);
    let size = 0.45 * obstacle.length.min(obstacle.width);
    let head = arrowhead(pose.centre + pose.heading * (obstacle.length / 2.0 - size), pose.heading * size);
    canvas.fill(
        &rings_path([head.into_iter().map(|corner| layout.pixel(corner)).collect()], layout.map),
        PAPER,
        0.9,
    );
}

/// Evenly spaced pixels of a line, about `spacing` apart, with its direction there. Those far out of view are
/// left out, since a line may be millions of pixels long.
fn along(layout: &Layout, line: &[Point], spacing: f64) -> impl Iterator<Item = (Point, Point)> {
    let (centre, reach) = (layout.map.centre(), layout.map.size().length() / 2.0 + spacing);
    let legs = line.windows(2).map(|ends| (layout.pixel(ends[0]), layout.pixel(ends[1])));
    let whole: f64 = legs.clone().map(|(from, to)| from.distance(to)).sum();
    let spacing = whole / (whole / spacing).round().max(1.0);
    let mut passed = -spacing / 2.0;
    legs.filter(|(from, to)| from != to).flat_map(move |(from, to)| {
        let (way, length, start) = ((to - from).normalize(), from.distance(to), passed);
        passed += length;
        let nearest = (centre - from).dot(way);
        let [first, end] = [nearest - reach, nearest + reach]
            .map(|at| ((start + at.clamp(0.0, length)) / spacing).ceil() as u64);
        (first..end).map(move |step| (from + way * (step as f64 * spacing - start), way))
    })
}
