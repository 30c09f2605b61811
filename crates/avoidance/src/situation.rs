//! What one person perceives.

use glam::Vec2;

/// The seconds between two choices.
pub const STEP: f32 = 0.1;

/// Nobody chooses more than this multiple of their preferred speed.
pub const HASTE: f32 = 1.3;

/// The most neighbours that a model is shown.
pub const MOST_NEIGHBOURS: usize = 64;

/// Which neighbours a model is shown.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Perception {
    /// From centre to centre, in metres.
    pub range: f32,
    /// Only so many of the nearest.
    pub most: usize,
    /// Whether only those count of whom some part is ahead.
    pub is_forward: bool,
}

/// Somebody else.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Neighbour {
    /// Where they are.
    pub offset: Vec2,
    /// In m/s.
    pub velocity: Vec2,
    /// In metres.
    pub radius: f32,
}

/// A straight wall, with the person on its left.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Wall {
    /// Where it starts.
    pub from: Vec2,
    /// A unit vector along it.
    pub direction: Vec2,
    /// In metres.
    pub length: f32,
}

impl Wall {
    /// Where it ends.
    #[inline]
    pub fn to(&self) -> Vec2 {
        self.from + self.direction * self.length
    }

    /// Its nearest point to another.
    #[inline]
    pub fn nearest(&self, point: Vec2) -> Vec2 {
        self.from + self.direction * (point - self.from).dot(self.direction).max(0.0).min(self.length)
    }

    /// Whether it lies between the person and a point.
    #[inline]
    pub fn hides(&self, point: Vec2) -> bool {
        self.direction.perp_dot(point - self.from) < 0.0
            && point.perp_dot(self.from) * point.perp_dot(self.to()) <= 0.0
    }
}

/// The points of the walls within `range` that are nearer than the wall on either side of them. A corner that two
/// walls share counts once, and a wall in pieces counts as the whole would.
pub fn nearest_points(walls: &[Wall], range: f32) -> impl Iterator<Item = Vec2> + '_ {
    const SAME_POINT: f32 = 1e-3;
    walls.iter().enumerate().filter_map(move |(index, wall)| {
        let point = wall.nearest(Vec2::ZERO);
        let supersedes = |(other_index, other): (usize, &Wall)| {
            other.nearest(point).distance_squared(point) < SAME_POINT * SAME_POINT
                && (other.nearest(Vec2::ZERO).length_squared(), other_index) < (point.length_squared(), index)
        };
        (point.length_squared() < range * range && !walls.iter().enumerate().any(supersedes)).then_some(point)
    })
}

/// All that a choice depends on.
#[derive(Clone, Copy, Debug, Default)]
pub struct Situation<'a> {
    /// In metres.
    pub radius: f32,
    /// In m/s.
    pub velocity: Vec2,
    /// What they would do if alone, in m/s.
    pub preferred: Vec2,
    /// How fast they walk when they walk, in m/s.
    pub free_speed: f32,
    /// The metres after which their route turns or ends, so that walls further on are not in their way.
    pub straight_run: f32,
    /// The nearest first.
    pub neighbours: &'a [Neighbour],
    /// Those in range.
    pub walls: &'a [Wall],
    /// Towards their group, in m/s².
    pub attraction: Vec2,
    /// Times the desired velocity, what they brake by to keep companions in view. In 1/s.
    pub braking: f32,
}

impl Situation<'_> {
    /// The walls that they could meet before their route turns.
    pub(crate) fn walls_in_the_way(&self) -> impl Iterator<Item = &Wall> + Clone {
        let reach = self.straight_run + self.radius;
        self.walls.iter().filter(move |wall| wall.nearest(Vec2::ZERO).length_squared() < reach * reach)
    }
}
