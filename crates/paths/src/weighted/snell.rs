//! Slides the points at which a path crosses given edges until it obeys Snell's law at each.
//!
//! The cost is convex in the points' places and couples only neighbours, so a Newton step is one tridiagonal
//! solve. It has kinks where points meet at a vertex. They are rounded off, a barrier keeps each point on its
//! edge, and both fade as the steps converge. Estimates of the legs' directions and the barrier's forces are
//! carried along (the primal-dual scheme of Chan, Golub and Mulet, 1999), without which the steps overshoot.

use crowdsmith_geometry::Point;

/// The rounding, in metres, at which the steps stop.
const FINEST_ROUNDING: f64 = 1e-7;
const FADING: f64 = 0.1;
/// The barrier's strength, as a share of the rounding times the weight.
const BARRIER: f64 = 0.1;
/// A step leaves a point at least this share of its distance from an end of its edge.
const KEPT_ROOM: f64 = 0.02;
const MOST_STEPS: usize = 120;

/// A point of a path, which may move along an edge. The path's ends have no direction.
#[derive(Clone, Copy, Debug)]
pub(super) struct Slider {
    pub origin: Point,
    pub direction: Point,
    pub length: f64,
    /// Metres from the origin.
    pub place: f64,
    /// Of the leg that follows.
    pub weight: f64,
}

impl Slider {
    pub fn fixed(origin: Point, weight: f64) -> Self {
        Self { origin, direction: Point::ZERO, length: 2.0, place: 1.0, weight }
    }

    #[inline]
    fn point(&self, place: f64) -> Point {
        self.origin + self.direction * place
    }

    #[inline]
    fn moved(&self, step: f64) -> f64 {
        self.place
            + step.max((KEPT_ROOM - 1.0) * self.place).min((1.0 - KEPT_ROOM) * (self.length - self.place))
    }
}

/// What the method keeps for a slider and the leg after it.
#[derive(Clone, Copy, Default)]
struct Row {
    barrier: f64,
    forces: [f64; 2],
    heading: Point,
    /// The leg over its rounded length, and one over that length.
    unit: Point,
    shortness: f64,
    slope: f64,
    diagonal: f64,
    coupling: f64,
    step: f64,
}

/// Starts with kinks rounded over `rounding` metres: the further from the optimum, the more.
pub(super) fn settle(sliders: &mut [Slider], mut rounding: f64) {
    let mut rows = vec![Row::default(); sliders.len()];
    let mut weight_before = f64::INFINITY;
    for (slider, row) in sliders.iter_mut().zip(&mut rows) {
        let margin = rounding.min(slider.length / 4.0);
        slider.place = slider.place.clamp(margin, slider.length - margin);
        row.barrier = BARRIER * slider.weight.min(std::mem::replace(&mut weight_before, slider.weight));
        row.forces = [slider.place, slider.length - slider.place].map(|room| row.barrier * rounding / room);
    }
    let barriers: f64 = rows.iter().map(|row| row.barrier).sum();
    for _ in 0..MOST_STEPS {
        linearise(sliders, &mut rows, rounding);
        let gain = solve(&mut rows);
        if !gain.is_finite() {
            return;
        }
        let is_close = gain <= rounding * barriers;
        let share = if is_close { 1.0 } else { safe_share(sliders, &rows, rounding) };
        advance(sliders, &mut rows, rounding, share);
        if is_close || share == 0.0 {
            if rounding <= FINEST_ROUNDING {
                return;
            }
            rounding *= FADING;
        }
    }
}

fn linearise(sliders: &[Slider], rows: &mut [Row], rounding: f64) {
    let (mut slope, mut diagonal) = (0.0, 0.0);
    for (index, (slider, row)) in sliders.iter().zip(rows).enumerate() {
        let after = sliders.get(index + 1).unwrap_or(slider);
        let leg = after.point(after.place) - slider.point(slider.place);
        row.shortness = 1.0 / (leg.length_squared() + rounding * rounding).sqrt();
        row.unit = leg * row.shortness;
        let parts = |direction: Point| (direction.dot(row.unit), direction.dot(row.heading));
        let (one, other) = (parts(slider.direction), parts(after.direction));
        let stiffness = slider.weight * row.shortness;
        let (near, far) = (1.0 / slider.place, 1.0 / (slider.length - slider.place));

        row.slope = slope - slider.weight * one.0 + row.barrier * rounding * (far - near);
        row.diagonal =
            diagonal + stiffness * (1.0 - one.0 * one.1) + row.forces[0] * near + row.forces[1] * far;
        row.coupling =
            stiffness * ((one.0 * other.1 + one.1 * other.0) / 2.0 - slider.direction.dot(after.direction));
        (slope, diagonal) = (slider.weight * other.0, stiffness * (1.0 - other.0 * other.1));
    }
}

/// Finds the steps by Thomas's algorithm, and returns twice what they promise to save.
fn solve(rows: &mut [Row]) -> f64 {
    let (mut ratio, mut coupling, mut step) = (0.0, 0.0, 0.0);
    for row in rows.iter_mut() {
        let inverse = 1.0 / (row.diagonal - coupling * ratio).max(row.diagonal * 1e-14);
        step = (-row.slope - coupling * step) * inverse;
        (ratio, coupling) = (row.coupling * inverse, row.coupling);
        (row.step, row.coupling) = (step, ratio);
    }
    let (mut step, mut gain) = (0.0, 0.0);
    for row in rows.iter_mut().rev() {
        step = row.step - row.coupling * step;
        row.step = step;
        gain -= row.slope * step;
    }
    gain
}

/// The largest share of the steps, among halves and quarters, that lowers the rounded cost.
fn safe_share(sliders: &[Slider], rows: &[Row], rounding: f64) -> f64 {
    let change = |share: f64| {
        let (mut change, mut before) = (0.0, None);
        for (slider, row) in sliders.iter().zip(rows) {
            let place = slider.moved(share * row.step);
            let point = slider.point(place);
            if let Some((from, weight, shortness)) = before.replace((point, slider.weight, row.shortness)) {
                change +=
                    weight * ((point.distance_squared(from) + rounding * rounding).sqrt() - 1.0 / shortness);
            }
            let room = place * (slider.length - place) / (slider.place * (slider.length - slider.place));
            change -= row.barrier * rounding * libm::log(room);
        }
        change
    };
    std::iter::successors(Some(1.0), |share| Some(share / 2.0))
        .take(16)
        .find(|&share| change(share) < 0.0)
        .unwrap_or(0.0)
}

fn advance(sliders: &mut [Slider], rows: &mut [Row], rounding: f64, share: f64) {
    let mut shift_after = Point::ZERO;
    for (slider, row) in sliders.iter_mut().zip(rows).rev() {
        let shift = slider.direction * row.step;
        let stretch = std::mem::replace(&mut shift_after, shift) - shift;
        let heading = row.unit + (stretch - row.heading * row.unit.dot(stretch)) * row.shortness;
        row.heading = heading.clamp_length_max(1.0);
        let sides = [(slider.place, row.step), (slider.length - slider.place, -row.step)];
        for (force, (room, step)) in row.forces.iter_mut().zip(sides) {
            *force = ((row.barrier * rounding - *force * step * share) / room).max(*force * KEPT_ROOM);
        }
        slider.place = slider.moved(share * row.step);
    }
}
