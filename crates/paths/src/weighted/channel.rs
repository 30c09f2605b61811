//! A path as the edges that it crosses, and the changes to them that make it cheaper.

use crowdsmith_geometry::{Point, Segment, Spot};

use super::Trip;
use super::detour::{detour, straight_stretches};
use super::ground::{Ground, TOUCH, edges_of, face_of, next, previous};
use super::snell::{Slider, settle};
use super::trace::{LONGEST_GAP, Leg};

/// A crossing this near a vertex, in metres, is held back by it.
const CONTACT: f64 = 2.0 * TOUCH;
/// A change counts if it saves this share of the cost.
const WORTH_CHANGING: f64 = 1e-7;
/// Each round can pass one vertex at every bend. Only a path that began very far from an optimum needs more.
const MOST_ROUNDS: usize = 200;
/// In metres: how far from their places the crossings are taken to be, at first and after a change.
const FIRST_ROUNDING: f64 = 0.1;
const LATER_ROUNDING: f64 = 0.01;

/// Where a path leaves a face. It runs along a border by entering the cheaper face and leaving by the same edge.
#[derive(Clone, Copy, Debug)]
pub(super) struct Gate {
    /// The half-edge of the face that is left.
    pub edge: u32,
    /// The half-edge of the face that is entered.
    entry: u32,
    point: Point,
}

#[derive(Clone)]
pub(super) struct Channel<'a> {
    ground: &'a Ground,
    ends: Segment,
    first_face: u32,
    pub gates: Vec<Gate>,
}

impl<'a> Channel<'a> {
    /// `None` if there are no legs, or two in a row do not meet.
    pub fn new(ground: &'a Ground, legs: &[Leg], trip: &Trip) -> Option<Self> {
        let (first, last) = (legs.first()?, legs.last()?);
        let ends = Segment::new(first.segment.from, last.segment.to);
        let mut channel = Self { ground, ends, first_face: first.face, gates: Vec::new() };
        for leg in legs {
            channel.turn_to(leg.face, leg.segment.from, trip)?;
        }
        Some(channel)
    }

    fn last_face(&self) -> u32 {
        self.gates.last().map_or(self.first_face, |gate| face_of(gate.entry))
    }

    /// Goes on to a face by the fewest edges that pass through `point`.
    fn turn_to(&mut self, goal: u32, point: Point, trip: &Trip) -> Option<()> {
        let ground = self.ground;
        let mut reached: Vec<(u32, Option<(usize, Gate)>)> = vec![(self.last_face(), None)];
        let mut index = 0;
        while reached.get(index)?.0 != goal {
            for edge in edges_of(reached[index].0) {
                let nearest = ground.segment(edge).nearest(point);
                if let Some(entry) = ground.twin(edge)
                    && nearest.distance(point) <= 2.0 * LONGEST_GAP
                    && ground.may_cross(edge, trip)
                    && reached.iter().all(|(face, _)| *face != face_of(entry))
                {
                    reached.push((face_of(entry), Some((index, Gate { edge, entry, point: nearest }))));
                }
            }
            index += 1;
        }
        let known = self.gates.len();
        while let Some((before, gate)) = reached[index].1 {
            self.gates.push(gate);
            index = before;
        }
        self.gates[known..].reverse();
        Some(())
    }

    /// The leg that ends at a gate, or for one past the last gate at the path's end.
    fn leg(&self, index: usize) -> Leg {
        let before = index.checked_sub(1).map(|before| self.gates[before]);
        let to = self.gates.get(index).map_or(self.ends.to, |gate| gate.point);
        Leg {
            segment: Segment::new(before.map_or(self.ends.from, |gate| gate.point), to),
            face: before.map_or(self.first_face, |gate| face_of(gate.entry)),
        }
    }

    pub fn cost(&self) -> f64 {
        let legs = (0..=self.gates.len()).map(|index| self.leg(index));
        legs.map(|leg| leg.segment.length() * self.ground.weight(leg.face)).sum()
    }

    /// The locally cheapest path that this one can be bent into.
    pub fn refined(mut self, trip: &Trip) -> Self {
        let mut best = self.clone();
        let (mut least, mut must_gain) = (best.cost(), false);
        for round in 0..MOST_ROUNDS {
            self.drop_returns();
            self.slide(if round == 0 { FIRST_ROUNDING } else { LATER_ROUNDING });
            let cost = self.cost();
            let has_gained = cost < least * (1.0 - WORTH_CHANGING);
            if cost <= least * (1.0 + WORTH_CHANGING) {
                (best, least) = (self.clone(), cost);
            }
            if must_gain && !has_gained {
                break;
            }
            // Dropping a return may free the path from a vertex, so it slides again before passing any.
            must_gain = !self.drop_returns();
            if !must_gain {
                continue;
            }
            let has_passed = self.pass_vertices();
            if !self.take_borders(trip) && !has_passed {
                break;
            }
        }
        best
    }

    fn slide(&mut self, rounding: f64) {
        // Offsets from the start keep their precision on a map.
        let (ground, start) = (self.ground, self.ends.from);
        let mut sliders = vec![Slider::fixed(Point::ZERO, ground.weight(self.first_face))];
        sliders.extend(self.gates.iter().map(|gate| {
            let edge = ground.segment(gate.edge);
            let (length, weight) = (edge.length(), ground.weight(face_of(gate.entry)));
            let place = edge.from.distance(gate.point);
            Slider { origin: edge.from - start, direction: edge.span() / length, length, place, weight }
        }));
        sliders.push(Slider::fixed(self.ends.span(), ground.weight(self.last_face())));
        settle(&mut sliders, rounding);
        for (gate, slider) in self.gates.iter_mut().zip(&sliders[1..]) {
            let edge = ground.segment(gate.edge);
            gate.point = match slider.place {
                place if place <= TOUCH => edge.from,
                place if place >= slider.length - TOUCH => edge.to,
                place => edge.at(place / slider.length),
            };
        }
    }

    /// Drops visits to a face that end at the edge where they began, unless they follow a cheaper border.
    fn drop_returns(&mut self) -> bool {
        let mut kept: Vec<Gate> = Vec::with_capacity(self.gates.len());
        let weight = |edge: u32| self.ground.weight(face_of(edge));
        for &gate in &self.gates {
            let is_idle = |last: &mut Gate| {
                last.entry == gate.edge
                    && (weight(gate.edge) >= weight(gate.entry) || last.point.distance(gate.point) <= TOUCH)
            };
            if kept.pop_if(is_idle).is_none() {
                kept.push(gate);
            }
        }
        std::mem::replace(&mut self.gates, kept).len() != self.gates.len()
    }

    /// Takes the path round the other side of every vertex that it touches, where no wall is in the way.
    fn pass_vertices(&mut self) -> bool {
        let ground = self.ground;
        let touched = |gate: &Gate| {
            let ends = [gate.edge, next(gate.edge)].map(|end| ground.origin(end));
            ends.into_iter().find(|&end| ground.vertices()[end as usize].distance(gate.point) <= CONTACT)
        };
        let (mut gates, mut has_passed) = (Vec::with_capacity(self.gates.len()), false);
        for run in self.gates.chunk_by(|one, other| touched(one) == touched(other)) {
            let Some(vertex) = touched(&run[0]).filter(|&vertex| ground.is_inner(vertex)) else {
                gates.extend_from_slice(run);
                continue;
            };
            has_passed = true;
            // A path that winds right round the vertex need only be unwound.
            if let Some(back) = run.iter().rposition(|gate| face_of(gate.entry) == face_of(run[0].edge)) {
                gates.extend_from_slice(&run[back + 1..]);
                continue;
            }
            let (mut entry, goal) = (run[0].edge, face_of(run[run.len() - 1].entry));
            while face_of(entry) != goal {
                let edge = if ground.origin(entry) == vertex { previous(entry) } else { next(entry) };
                entry = ground.inner_twin(edge).unwrap_or(edge);
                gates.push(Gate { edge, entry, point: ground.vertices()[vertex as usize] });
            }
        }
        self.gates = gates;
        has_passed
    }

    /// Sends straight stretches by way of cheaper borders nearby, where that pays.
    fn take_borders(&mut self, trip: &Trip) -> bool {
        let ground = self.ground;
        let legs: Vec<Leg> = (0..=self.gates.len()).map(|index| self.leg(index)).collect();
        let carries_on = |one: &Leg, other: &Leg| {
            ground.weight(one.face) == ground.weight(other.face)
                && ground.layer(one.face) == ground.layer(other.face)
        };
        let (mut changed, mut has_changed) = (Vec::with_capacity(legs.len()), false);
        for stretch in legs.chunk_by(carries_on).flat_map(straight_stretches) {
            let detour = detour(ground, stretch);
            has_changed |= detour.is_some();
            changed.extend_from_slice(detour.as_deref().unwrap_or(stretch));
        }
        let channel = has_changed.then(|| Self::new(ground, &changed, trip)).flatten();
        channel.map(|channel| *self = channel).is_some()
    }

    /// The path's ends, its bends, and a spot on each join, which names the layer that is entered.
    pub fn spots(&self) -> Vec<Spot> {
        let ground = self.ground;
        let mut spots = vec![Spot::new(ground.layer(self.first_face), self.ends.from)];
        let spot = |gate: &Gate| Spot::new(ground.layer(face_of(gate.entry)), gate.point);
        let may_bend = |gate: &Gate| {
            let edge = ground.segment(gate.edge);
            ground.inner_twin(gate.edge).is_none()
                || ground.weight(face_of(gate.edge)) != ground.weight(face_of(gate.entry))
                || [edge.from, edge.to].contains(&gate.point)
        };
        let end = Spot::new(ground.layer(self.last_face()), self.ends.to);
        for run in self.gates.split_inclusive(may_bend) {
            let (passed, to) = match run {
                [passed @ .., last] if may_bend(last) => (passed, spot(last)),
                _ => (run, end),
            };
            let line = Segment::new(spots[spots.len() - 1].point, to.point);
            if passed.iter().any(|gate| ground.segment(gate.edge).distance_to(&line) > TOUCH / 10.0) {
                passed.iter().for_each(|gate| extend(&mut spots, spot(gate)));
            }
            extend(&mut spots, to);
        }
        extend(&mut spots, end);
        spots
    }
}

/// Adds a spot, in place of the last if that is neither a bend nor on a join.
pub(super) fn extend(spots: &mut Vec<Spot>, spot: Spot) {
    match spots[..] {
        [_, .., last] if last == spot => return,
        [.., before, last]
            if before.layer == last.layer
                && Segment::new(before.point, spot.point).distance(last.point) <= TOUCH / 10.0 =>
        {
            spots.pop();
        }
        _ => {}
    }
    spots.push(spot);
}
