//! The true widths of passages: straight lines between walls that no small move of either end would shorten.
//!
//! A minimum cut is made of such lines. Each corner looks outwards through the mesh, a triangle at a time.

use crowdsmith_geometry::{Point, Polygon, Segment, Spot};

use crate::mesh::{Mesh, next, previous};

/// The sine of an angle that rounding could account for.
const SLACK: f64 = 1e-4;

/// How far a gap's line reaches into the wall that it ends on, in metres, to be sure of meeting it.
const OVERSHOOT: f64 = 1e-5;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Gap {
    /// From a corner to a wall.
    pub line: Segment,
    /// The layers of its two ends.
    end_layers: [u32; 2],
    ends_at_corner: bool,
    /// False if it starts at the corner of a start or goal, in the open.
    pub starts_on_wall: bool,
    /// The flow across it, as a share of what it can carry.
    pub load: f64,
}

impl Gap {
    pub fn layers(&self) -> impl Iterator<Item = u32> + use<> {
        let [first, second] = self.end_layers;
        [first, second].into_iter().take(1 + usize::from(first != second))
    }

    pub fn spots(&self) -> [Spot; 2] {
        [Spot::new(self.end_layers[0], self.line.from), Spot::new(self.end_layers[1], self.line.to)]
    }

    /// A polygon without area, which puts the line into a mesh and changes nothing else.
    pub fn figure(&self) -> Polygon {
        let beyond = if self.ends_at_corner { 0.0 } else { OVERSHOOT };
        Polygon::new(vec![self.line.from, self.line.to + self.line.span().normalize_or_zero() * beyond])
    }

    /// The same for the same gap, from whichever end it was found.
    pub fn key(&self) -> [(u32, [i64; 2]); 2] {
        // The offset keeps typed coordinates away from where rounding goes either way.
        let millimetres = |value: f64| (value * 1e3 + 0.371).floor() as i64;
        let [one, other] = self.spots().map(|spot| (spot.layer, spot.point.to_array().map(millimetres)));
        [one.min(other), one.max(other)]
    }
}

/// All gaps shorter than `reach` metres. `flux` is the flow that leaves by each edge, and may be empty.
pub(crate) fn find(mesh: &Mesh, flux: &[f64], reach: f64) -> Vec<Gap> {
    let mut search = Search {
        mesh,
        flux,
        reach,
        origin: Spot::default(),
        starts_on_wall: false,
        is_wrapping: false,
        open: Vec::new(),
        gaps: Vec::new(),
    };
    for vertex in 0..mesh.points.len() {
        if let Some(arms) = arms(mesh, vertex) {
            search.look_from(vertex, arms);
        }
    }
    search.gaps
}

/// A cut that wraps round a start or goal can leave its corners in any direction.
const NO_ARMS: [Point; 2] = [Point::ZERO; 2];

/// If gaps can start at the vertex, the directions of the walls there, which they must lead away from.
fn arms(mesh: &Mesh, vertex: usize) -> Option<[Point; 2]> {
    let mut thresholds = mesh.fan(vertex).filter(|&edge| mesh.is_threshold(edge));
    let direction = |line: Segment| line.span().normalize_or_zero();
    match (mesh.walls_at(vertex), thresholds.next()) {
        (Some(_), Some(_)) => Some(NO_ARMS),
        (Some([leaving, arriving]), None) => {
            let arms = [direction(leaving), -direction(arriving)];
            (arms[0].perp_dot(arms[1]) < -SLACK).then_some(arms)
        }
        (None, first) => {
            let arms = [first?, thresholds.next()?].map(|edge| direction(mesh.segment(edge)));
            (arms[0].perp_dot(arms[1]).abs() > 100.0 * SLACK).then_some(NO_ARMS)
        }
    }
}

/// An edge that is seen from the origin between two directions.
#[derive(Clone, Copy)]
struct View {
    edge: usize,
    right: Point,
    left: Point,
    /// The flow that passes between the origin and the edge's start.
    flow: f64,
    /// That of the slowest ground on the way.
    speed: f64,
}

impl View {
    fn holds(&self, direction: Point) -> bool {
        let direction = direction.normalize_or_zero();
        let [right, left] = [self.right, self.left].map(Point::normalize_or_zero);
        right.perp_dot(direction) >= -1e-9 && direction.perp_dot(left) >= -1e-9
    }

    /// Only the directions that lead away from `arm`.
    fn away_from(mut self, arm: Point) -> Option<Self> {
        let [right, left] = [self.right, self.left].map(|side| side.dot(arm) - SLACK * side.length());
        let border = || self.right.lerp(self.left, right / (right - left));
        match (right > 0.0, left > 0.0) {
            (true, true) => return None,
            (true, false) => self.right = border(),
            (false, true) => self.left = border(),
            (false, false) => {}
        }
        Some(self)
    }
}

struct Search<'a> {
    mesh: &'a Mesh,
    flux: &'a [f64],
    reach: f64,
    origin: Spot,
    starts_on_wall: bool,
    /// Whether the origin is a corner of a start or goal, and a flow is being measured.
    is_wrapping: bool,
    open: Vec<View>,
    gaps: Vec<Gap>,
}

impl Search<'_> {
    fn flux(&self, edge: usize) -> f64 {
        self.flux.get(edge).copied().unwrap_or(0.0)
    }

    /// Flow begins and ends in starts and goals, so a line through one measures nothing. Only a start's
    /// passers-by are still held to the gaps between walls.
    fn is_hidden(&self, edge: usize) -> bool {
        let role = self.mesh.role(edge);
        (role.is_goal() && !self.flux.is_empty()) || (role.is_start() && self.is_wrapping)
    }

    fn look_from(&mut self, vertex: usize, arms: [Point; 2]) {
        let mesh = self.mesh;
        self.starts_on_wall = mesh.is_on_wall(vertex);
        self.is_wrapping = arms == NO_ARMS && !self.flux.is_empty();
        for spoke in mesh.fan(vertex) {
            if self.is_hidden(spoke) {
                continue;
            }
            self.origin = mesh.spot(spoke, mesh.points[vertex]);
            let [right, left] =
                [next(spoke), previous(spoke)].map(|edge| mesh.start(edge) - self.origin.point);
            let whole = View {
                edge: next(spoke),
                right,
                left,
                flow: self.flux(spoke),
                speed: mesh.ground(spoke).speed,
            };
            let Some(view) = arms.into_iter().try_fold(whole, View::away_from) else { continue };
            self.try_corner(&view, view.edge, view.flow);
            self.try_corner(&view, next(view.edge), view.flow + self.flux(view.edge));
            self.open.push(view);
            while let Some(view) = self.open.pop() {
                self.look_through(view);
            }
        }
    }

    fn look_through(&mut self, view: View) {
        let (mesh, eye) = (self.mesh, self.origin.point);
        let line = mesh.segment(view.edge);
        if view.right.perp_dot(view.left) <= 0.0 || line.side(eye) <= 0.0 || line.distance(eye) >= self.reach
        {
            return;
        }
        let Some(twin) = mesh.twins[view.edge] else {
            let foot = line.nearest(eye);
            if foot.distance(line.from).min(foot.distance(line.to)) > OVERSHOOT && view.holds(foot - eye) {
                self.record(&view, mesh.spot(view.edge, foot), false, view.flow);
            }
            return;
        };
        if self.is_hidden(twin) {
            return;
        }
        let view = View { speed: view.speed.min(mesh.ground(twin).speed), ..view };
        let (apex, flow) = (mesh.start(previous(twin)) - eye, view.flow + self.flux(next(twin)));
        self.try_corner(&view, previous(twin), flow);
        let left = if apex.perp_dot(view.left) > 0.0 { apex } else { view.left };
        let right = if view.right.perp_dot(apex) > 0.0 { apex } else { view.right };
        self.open.push(View { edge: next(twin), left, ..view });
        self.open.push(View { edge: previous(twin), right, flow, ..view });
    }

    /// Records the gap to the start of an edge, if both walls there lead away from the origin.
    fn try_corner(&mut self, view: &View, edge: usize, flow: f64) {
        let offset = self.mesh.start(edge) - self.origin.point;
        if !view.holds(offset) {
            return;
        }
        if self.is_wrapping && arms(self.mesh, self.mesh.vertices[edge]) == Some(NO_ARMS) {
            return self.record(view, self.mesh.spot(edge, self.mesh.start(edge)), true, flow);
        }
        let Some([leaving, arriving]) = self.mesh.walls_at(self.mesh.vertices[edge]) else { return };
        let leads_away = |arm: Point| {
            arm.dot(offset) >= -SLACK * arm.length() * offset.length() - OVERSHOOT * arm.length()
        };
        if leads_away(leaving.span()) && leads_away(-arriving.span()) {
            self.record(view, self.mesh.spot(edge, leaving.from), true, flow);
        }
    }

    fn record(&mut self, view: &View, end: Spot, ends_at_corner: bool, flow: f64) {
        let line = Segment::new(self.origin.point, end.point);
        if line.length() < self.reach && line.length() > 0.0 {
            self.gaps.push(Gap {
                line,
                end_layers: [self.origin.layer, end.layer],
                ends_at_corner,
                starts_on_wall: self.starts_on_wall,
                load: flow.abs() / (line.length() * view.speed),
            });
        }
    }
}
