//! The search that fills a route map.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use crowdsmith_geometry::{Edge, Mesh, Point, Segment};

use super::approach::is_approachable;
use super::borders::MARKED;
use super::fan::{Blade, Fan};
use super::trim::Origin;
use super::{Corner, Goal, NONE, Node, NodeKind, RouteMap, Terms, Via, Window};
use crate::{Costs, Feature};

/// Costs closer than this are equal, so that rounding neither drops a best way nor finds one twice.
const TIE: f64 = 1e-7;

/// A ray that passes a vertex within this many metres meets it.
const GRAZE: f64 = 1e-8;

/// A window that has yet to cross its triangle.
#[derive(Clone, Copy, Debug)]
struct Beam {
    entry: Edge,
    /// Its ends on the entry edge, left and right as seen from its node.
    ends: [Point; 2],
    node: u32,
    toll: f64,
    parent: u32,
    origin: Edge,
}

#[derive(Clone, Copy, Debug)]
enum Event {
    Beam(Beam),
    Arrival(Node, Edge),
}

/// A route map under construction. The result does not depend on how the work is divided.
#[derive(Clone, Debug)]
pub struct MapBuilder {
    map: RouteMap,
    /// The bits of a cost, which sort as the cost does, and a place in `events`.
    queue: BinaryHeap<Reverse<(u64, u32)>>,
    events: Vec<Event>,
    spare_events: Vec<u32>,
    fan: Fan,
}

impl MapBuilder {
    /// Starts a search from the outlines of the goals.
    pub fn new(mesh: &Arc<Mesh<Feature>>, goals: &[Goal], costs: &Costs) -> Self {
        let triangles = mesh.triangles().len();
        let map = RouteMap {
            terms: Terms::new(mesh, goals, costs),
            nodes: Vec::new(),
            windows: Vec::new(),
            last_windows: vec![NONE; triangles],
            corners: vec![
                Corner {
                    cost: f64::INFINITY,
                    node: NONE,
                    is_wall: false,
                    is_by_dear_ground: false,
                    hand: 0
                };
                3 * triangles
            ],
        };
        let mut builder = Self {
            map,
            queue: BinaryHeap::new(),
            events: Vec::new(),
            spare_events: Vec::new(),
            fan: Fan::default(),
        };
        for triangle in 0..triangles as u32 {
            if let Some(goal) =
                builder.map.goal_at(triangle).and_then(|key| goals.iter().find(|goal| goal.key == key))
            {
                Edge::all(triangle).into_iter().for_each(|side| builder.seed(side, *goal, costs.radius));
            }
        }
        builder
    }

    /// Does up to `work` units, each a fraction of a microsecond, and returns how many it did.
    pub fn advance(&mut self, work: usize) -> usize {
        for done in 0..work {
            let Some(Reverse((_, place))) = self.queue.pop() else { return done };
            self.spare_events.push(place);
            match self.events[place as usize] {
                Event::Beam(beam) => self.cross(beam),
                Event::Arrival(node, corner) => self.settle(node, corner),
            }
        }
        work
    }

    /// Whether no work is left.
    pub fn is_done(&self) -> bool {
        self.queue.is_empty()
    }

    /// Does the rest of the work.
    pub fn finish(mut self) -> RouteMap {
        self.advance(usize::MAX);
        self.map.nodes.shrink_to_fit();
        self.map.windows.shrink_to_fit();
        self.map
    }

    fn seed(&mut self, side: Edge, goal: Goal, radius: f64) {
        let terms = &self.map.terms;
        let Some(entry) = terms.across(side).filter(|twin| terms.zone(twin.triangle()).is_some()) else {
            return;
        };
        if !is_approachable(terms, entry, radius) {
            return;
        }
        let line = terms.mesh.segment(entry);
        let along = line.span().normalize_or_zero();
        let node = |point, kind| Node {
            point,
            cost: goal.toll,
            length: 0.0,
            toll: goal.toll as f32,
            goal: goal.key,
            kind,
        };
        self.map.nodes.push(node(line.from, NodeKind::Side { normal: along.perp() }));
        self.send(Beam {
            entry,
            ends: [line.from, line.to],
            node: self.map.nodes.len() as u32 - 1,
            toll: 0.0,
            parent: NONE,
            origin: entry,
        });
        self.offer(node(line.from, NodeKind::Rim { inward: along }), entry);
        self.offer(node(line.to, NodeKind::Rim { inward: -along }), entry.next());
    }

    fn schedule(&mut self, cost: f64, event: Event) {
        let place = self.spare_events.pop().unwrap_or(self.events.len() as u32);
        match self.events.get_mut(place as usize) {
            Some(slot) => *slot = event,
            None => self.events.push(event),
        }
        self.queue.push(Reverse((cost.to_bits(), place)));
    }

    /// Proposes a way from a corner, which is kept if it is the best so far.
    fn offer(&mut self, node: Node, corner: Edge) {
        if node.cost >= self.map.corners[corner.index()].cost - TIE {
            return;
        }
        self.fan.gather(&self.map.terms, corner);
        for blade in &self.fan.blades {
            let cost = &mut self.map.corners[blade.corner.index()].cost;
            *cost = cost.min(node.cost + blade.toll);
        }
        self.schedule(node.cost, Event::Arrival(node, corner));
    }

    /// Proposes the straight way from a corner to a node that it sees.
    fn offer_sight(&mut self, corner: Edge, seen: &Node, toll: f64, onward: Via) {
        let Some(zone) = self.map.terms.zone(corner.triangle()) else { return };
        let point = self.map.mesh().start(corner);
        let step = seen.nearest(point) - point;
        let cost = seen.cost + toll + zone.cost(step);
        if cost < self.map.corners[corner.index()].cost - TIE {
            let length = seen.length + step.length() as f32;
            self.offer(
                Node {
                    point,
                    cost,
                    length,
                    toll: seen.toll + toll as f32,
                    goal: seen.goal,
                    kind: NodeKind::Bend { corner, onward },
                },
                corner,
            );
        }
    }

    /// Fixes the way from a vertex, and spreads from it to what its predecessor does not see.
    fn settle(&mut self, mut node: Node, corner: Edge) {
        if self.map.corners[corner.index()].cost < node.cost {
            return;
        }
        let mut fan = std::mem::take(&mut self.fan);
        fan.gather(&self.map.terms, corner);
        let mesh = Arc::clone(self.map.mesh());
        // Directions from the vertex along the goal's outline. Rays nearer to them belong to the goal's sides.
        let rim: Vec<Point> = (fan.goal_sides.iter().map(|&side| mesh.segment(side)))
            .map(|side| (side.from - node.point + (side.to - node.point)).normalize_or_zero())
            .collect();
        let back = match &mut node.kind {
            NodeKind::Bend { onward, .. } => Some(self.map.node_of(*onward).nearest(node.point) - node.point),
            NodeKind::Rim { inward } if !rim.is_empty() => {
                *inward = rim.iter().sum::<Point>() / rim.len() as f64;
                None
            }
            _ => None,
        };
        let number = self.map.nodes.len() as u32;
        self.map.nodes.push(node);
        let mut in_shadow = [false; 2];
        let weight = |map: &RouteMap, blade: &Blade| map.weight(blade.corner.triangle()).unwrap_or(1.0);
        let dearest =
            fan.is_mixed.then(|| fan.blades.iter().map(|blade| weight(&self.map, blade)).fold(0.0, f64::max));
        // Without this, every corner along a border would send windows down the whole street.
        let in_view = back.filter(|_| fan.is_mixed).map_or(0, |back| fan.in_view(&self.map.terms, back));
        for (place, blade) in fan.blades.iter().enumerate() {
            let opposite = mesh.segment(blade.corner.next());
            let lit = match back {
                _ if place < 64 && in_view >> place & 1 == 1 => None,
                _ if fan.is_mixed => Some(opposite),
                Some(back) if fan.is_wall => shadow(node.point, back, opposite, blade, &mut in_shadow),
                Some(_) => None,
                None if fan.is_wall => Some(opposite),
                None => rim.iter().try_fold(opposite, |part, &along| behind(part, node.point, along)),
            };
            let is_by_dear_ground =
                dearest.is_some_and(|dearest| dearest > MARKED * weight(&self.map, blade));
            let entry = &mut self.map.corners[blade.corner.index()];
            if entry.cost < node.cost + blade.toll {
                continue;
            }
            *entry = Corner {
                cost: entry.cost,
                node: number,
                is_wall: fan.is_wall,
                is_by_dear_ground,
                hand: blade.hand,
            };
            // Walking along edges reaches every vertex even where windows have no width.
            for other in [blade.corner.next(), blade.corner.previous()] {
                self.offer_sight(other, &node, blade.toll, Via::Corner(blade.corner));
            }
            if let Some(part) = lit {
                let beam = Beam {
                    entry: blade.corner.next(),
                    ends: [part.to, part.from],
                    node: number,
                    toll: blade.toll,
                    parent: NONE,
                    origin: blade.corner,
                };
                self.pass(beam);
            }
        }
        self.fan = fan;
    }

    /// Records a window and carries it to the two far edges of its triangle.
    fn cross(&mut self, mut beam: Beam) {
        if self.is_beaten(&beam) {
            return;
        }
        let node = self.map.nodes[beam.node as usize];
        let line = self.map.mesh().segment(beam.entry);
        let mut span = beam.ends.map(|end| line.nearest_share(end));
        let zone = self.map.terms.zone(beam.entry.triangle()).filter(|zone| zone.lane.is_none());
        if let Some(weight) =
            zone.map(|zone| zone.cheapest()).filter(|_| !matches!(node.kind, NodeKind::Side { .. }))
        {
            let own = Origin { point: node.point, cost: node.cost + beam.toll };
            let Some(left) = self.map.trimmed(beam.entry, own, span, weight) else { return };
            beam.ends =
                [0, 1].map(|end| if left[end] == span[end] { beam.ends[end] } else { line.at(left[end]) });
            span = left;
        }
        let span = span.map(|share| share as f32);
        let number = self.map.windows.len() as u32;
        let earlier = std::mem::replace(&mut self.map.last_windows[beam.entry.triangle() as usize], number);
        self.map.windows.push(Window {
            entry: beam.entry,
            span,
            node: beam.node,
            toll: beam.toll as f32,
            parent: beam.parent,
            origin: beam.origin,
            earlier,
        });

        let apex = self.map.mesh().start(beam.entry.previous());
        let [left, right] = beam.ends.map(|end| Segment::new(end, end + node.ray(end)));
        let (beyond_left, beyond_right) = (left.side(apex), -right.side(apex));
        let grazes = |beyond: f64, ray: Segment| {
            beyond <= 0.0 || beyond * beyond <= GRAZE * GRAZE * ray.span().length_squared()
        };
        if grazes(beyond_left, left) && grazes(beyond_right, right) {
            self.offer_sight(beam.entry.previous(), &node, beam.toll, Via::Window(number));
        }
        let (left_side, right_side) = (Segment::new(line.from, apex), Segment::new(apex, line.to));
        let onward = |entry, ends| Beam { entry, ends, parent: number, ..beam };
        if beyond_left < 0.0 {
            let far = if beyond_right > 0.0 { hit(left_side, right) } else { apex };
            self.pass(onward(beam.entry.previous(), [hit(left_side, left), far]));
        }
        if beyond_right < 0.0 {
            let near = if beyond_left > 0.0 { hit(right_side, left) } else { apex };
            self.pass(onward(beam.entry.next(), [near, hit(right_side, right)]));
        }
    }

    /// Takes a beam over the edge by which it leaves its triangle. Where costs change, corners take over.
    fn pass(&mut self, beam: Beam) {
        let terms = &self.map.terms;
        let Some(entry) = terms.across(beam.entry) else { return };
        let has_width = beam.ends[0].distance_squared(beam.ends[1]) > GRAZE * GRAZE;
        if has_width && terms.zone_number(entry.triangle()) == terms.zone_number(beam.entry.triangle()) {
            self.send(Beam { entry, toll: beam.toll + terms.toll(entry), ..beam });
        }
    }

    fn send(&mut self, beam: Beam) {
        let Some(zone) = self.map.terms.zone(beam.entry.triangle()).filter(|_| !self.is_beaten(&beam)) else {
            return;
        };
        let node = &self.map.nodes[beam.node as usize];
        let [left, right] = beam.ends;
        let distance = match node.kind {
            NodeKind::Side { normal } => {
                normal.dot(left - node.point).min(normal.dot(right - node.point)).max(0.0)
            }
            _ => Segment::new(left, right).distance(node.point),
        };
        self.schedule(node.cost + beam.toll + zone.cheapest() * distance, Event::Beam(beam));
    }

    /// Whether an end of the edge offers a better way from all of the window (Xin and Wang 2009).
    fn is_beaten(&self, beam: &Beam) -> bool {
        let Some(zone) = self.map.terms.zone(beam.entry.triangle()) else { return true };
        let node = &self.map.nodes[beam.node as usize];
        [(beam.entry, beam.ends[1]), (beam.entry.next(), beam.ends[0])].into_iter().any(|(corner, far)| {
            let by_corner =
                self.map.corners[corner.index()].cost + zone.cost(self.map.mesh().start(corner) - far);
            by_corner + TIE < node.cost + beam.toll + zone.cost(node.nearest(far) - far)
        })
    }
}

/// Where the line of `ray` meets `side`, kept within it.
fn hit(side: Segment, ray: Segment) -> Point {
    let (start, end) = (ray.side(side.from), ray.side(side.to));
    match start / (start - end) {
        share if share >= 1.0 => side.to,
        share if share > 0.0 => side.at(share),
        _ => side.from,
    }
}

/// The part of a blade's far edge that is more than half a turn from the direction `back`.
fn shadow(
    vertex: Point,
    back: Point,
    opposite: Segment,
    blade: &Blade,
    in_shadow: &mut [bool; 2],
) -> Option<Segment> {
    let in_shadow = &mut in_shadow[usize::from(blade.hand > 0)];
    if *in_shadow {
        return Some(opposite);
    }
    let ray = Segment::new(vertex, vertex + back);
    let part = match blade.hand {
        -1 if ray.side(opposite.to) < 0.0 => Segment::new(hit(opposite, ray), opposite.to),
        1 if ray.side(opposite.from) > 0.0 => Segment::new(opposite.from, hit(opposite, ray)),
        _ => return None,
    };
    *in_shadow = true;
    Some(part)
}

/// The part of a segment that is not ahead of `vertex` in the direction `along`.
fn behind(segment: Segment, vertex: Point, along: Point) -> Option<Segment> {
    let border = || hit(segment, Segment::new(vertex, vertex + along.perp()));
    match [segment.from, segment.to].map(|end| along.dot(end - vertex) > 0.0) {
        [true, true] => None,
        [true, false] => Some(Segment::new(border(), segment.to)),
        [false, true] => Some(Segment::new(segment.from, border())),
        [false, false] => Some(segment),
    }
}
