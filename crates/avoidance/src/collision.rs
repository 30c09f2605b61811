//! When a moving disc first meets a person or a wall, for a bundle of velocities at once.
//!
//! The loops have a fixed length and no branches, so they compile to vector instructions.

use glam::Vec2;

use crate::{Neighbour, Wall};

pub(crate) const LANES: usize = 8;

/// A disc may come this many metres into a wall, since routes graze corners and the engine rests bodies on walls.
const GRAZE: f32 = 0.02;

/// Velocities, each with the seconds until its first collision so far.
pub(crate) struct Bundle {
    pub x: [f32; LANES],
    pub y: [f32; LANES],
    pub time: [f32; LANES],
}

impl Bundle {
    #[inline]
    pub fn new(velocities: [Vec2; LANES]) -> Self {
        Self { x: velocities.map(|one| one.x), y: velocities.map(|one| one.y), time: [f32::INFINITY; LANES] }
    }

    #[inline]
    pub fn velocity(&self, lane: usize) -> Vec2 {
        Vec2::new(self.x[lane], self.y[lane])
    }

    /// Meets someone who keeps their velocity. Of one who is touching, only moving towards them is a collision.
    #[inline]
    pub fn meet_person(&mut self, other: &Neighbour, radius: f32) {
        let touching = radius + other.radius;
        let is_touching = other.offset.length_squared() <= touching * touching;
        let velocity = if is_touching { Vec2::ZERO } else { other.velocity };
        self.meet_disc(other.offset, velocity, touching, f32::INFINITY);
    }

    /// Meets a wall, unless that takes more than `horizon` seconds.
    #[inline]
    pub fn meet_wall(&mut self, wall: &Wall, radius: f32, horizon: f32) {
        let (radius, Vec2 { x: along_x, y: along_y }) = (radius - GRAZE, wall.direction);
        let (start, gap) = (-wall.from.dot(wall.direction), wall.from.perp_dot(wall.direction) - radius);
        for lane in 0..LANES {
            let closing = self.x[lane] * along_y - self.y[lane] * along_x;
            let time = gap.max(0.0) / closing;
            let place = start + (self.x[lane] * along_x + self.y[lane] * along_y) * time;
            let is_met = (closing > 0.0) & (place >= 0.0) & (place <= wall.length) & (time < horizon);
            self.time[lane] = if is_met & (time < self.time[lane]) { time } else { self.time[lane] };
        }
        self.meet_disc(wall.from, Vec2::ZERO, radius, horizon);
        self.meet_disc(wall.to(), Vec2::ZERO, radius, horizon);
    }

    #[inline]
    fn meet_disc(&mut self, centre: Vec2, velocity: Vec2, radius: f32, horizon: f32) {
        let excess = (centre.length_squared() - radius * radius).max(0.0);
        for lane in 0..LANES {
            let (x, y) = (self.x[lane] - velocity.x, self.y[lane] - velocity.y);
            let closing = x * centre.x + y * centre.y;
            let discriminant = closing * closing - (x * x + y * y) * excess;
            let time = excess / (closing + discriminant.abs().sqrt());
            let is_met = (closing > 0.0) & (discriminant > 0.0) & (time < horizon);
            self.time[lane] = if is_met & (time < self.time[lane]) { time } else { self.time[lane] };
        }
    }
}

/// The unit vector at an angle, the same on every processor.
#[inline]
pub(crate) fn unit(angle: f32) -> Vec2 {
    let (sine, cosine) = libm::sincosf(angle);
    Vec2::new(cosine, sine)
}

/// Turns of 0, then of each multiple of `spacing` to the right and to the left. The right thus wins a tie.
pub(crate) fn fan(spacing: f32, widest: f32) -> impl Iterator<Item = Vec2> {
    let step = unit(spacing);
    let turns = std::iter::successors(Some(step), move |turn| Some(turn.rotate(step)));
    let pairs = turns.take((widest / spacing + 1e-3) as usize).flat_map(|turn| [turn.with_y(-turn.y), turn]);
    std::iter::once(Vec2::X).chain(pairs)
}

/// The next bundle's worth of an iterator. The last is filled up with copies.
#[inline]
pub(crate) fn next_lanes(turns: &mut impl Iterator<Item = Vec2>) -> Option<[Vec2; LANES]> {
    let mut lanes = [turns.next()?; LANES];
    lanes[1..].iter_mut().zip(turns).for_each(|(lane, turn)| *lane = turn);
    Some(lanes)
}
