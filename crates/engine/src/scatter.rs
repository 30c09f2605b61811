//! Finds places for a crowd: at random where there is room, and in a jittered honeycomb where it is packed.

use crowdsmith_geometry::{Bounds, Point};
use rustc_hash::FxHashMap;

use crate::random::Random;
use crate::site::Site;
use crate::step::HARD_CORE;
use crate::units::Spot;
use crate::world::World;

/// The most room that strangers are given from centre to centre, in metres.
const COMFORTABLE: f64 = 0.6;

/// Random places jam once discs cover 55 % of the ground, and get slow to find well before.
const RANDOM_COVER: f64 = 0.42;

const TRIES_FOR_EACH: usize = 60;

/// Up to this many persons/m², bodies that do not quite fit are placed overlapping and then eased apart.
const ALWAYS_FITS: f64 = 6.0;

/// The height of a row of a honeycomb, over its spacing.
const ROW_HEIGHT: f64 = 0.866_025_403_784_438_6;

/// Bodies that stand somewhere, for telling quickly whether another has room.
#[derive(Clone, Debug)]
pub(crate) struct Occupancy {
    cell: f64,
    /// The last body put in each cell.
    lasts: FxHashMap<(u16, i32, i32), u32>,
    /// Each with its radius and the body put in its cell before.
    bodies: Vec<(Point, f32, u32)>,
}

impl Occupancy {
    pub fn new(largest_radius: f64) -> Self {
        Self {
            cell: 2.0 * COMFORTABLE.max(2.0 * largest_radius),
            lasts: FxHashMap::default(),
            bodies: Vec::new(),
        }
    }

    pub fn insert(&mut self, floor: u16, point: Point, radius: f64) {
        let cell = (point / self.cell).floor();
        let earlier = self.lasts.insert((floor, cell.x as i32, cell.y as i32), self.bodies.len() as u32);
        self.bodies.push((point, radius as f32, earlier.unwrap_or(u32::MAX)));
    }

    /// Whether a body at `point` touches nobody and is `spacing` metres from every centre.
    pub fn has_room(&self, floor: u16, point: Point, radius: f64, spacing: f64) -> bool {
        let corner = (point / self.cell - 0.5).floor();
        [(0, 0), (1, 0), (0, 1), (1, 1)].into_iter().all(|(right, up)| {
            let last = self.lasts.get(&(floor, corner.x as i32 + right, corner.y as i32 + up));
            let mut bodies = std::iter::successors(last.map(|&last| &self.bodies[last as usize]), |body| {
                self.bodies.get(body.2 as usize)
            });
            bodies.all(|&(other, other_radius, _)| {
                other.distance(point) >= spacing.max(radius + f64::from(other_radius))
            })
        })
    }

    /// Takes back all but the first `count` bodies, which must all be on this floor.
    fn truncate(&mut self, floor: u16, count: usize) {
        for (point, _, earlier) in self.bodies.drain(count..).rev() {
            let cell = (point / self.cell).floor();
            match earlier {
                u32::MAX => self.lasts.remove(&(floor, cell.x as i32, cell.y as i32)),
                _ => self.lasts.insert((floor, cell.x as i32, cell.y as i32), earlier),
            };
        }
    }
}

/// A crowd that is to be placed.
pub(crate) struct Scatter<'a> {
    pub world: &'a World,
    pub site: &'a Site,
    pub count: usize,
    /// Of its largest people, in metres.
    pub radius: f64,
    pub random: Random,
}

impl Scatter<'_> {
    /// A place for everyone, clear of the walls and of `occupancy`, or else the number that would fit.
    pub fn place(mut self, occupancy: &mut Occupancy) -> Result<Vec<Point>, usize> {
        let before = occupancy.bodies.len();
        if let Some(points) = self.at_random(occupancy) {
            return Ok(points);
        }
        occupancy.truncate(self.site.floor, before);
        let points = self.in_a_honeycomb(occupancy)?;
        points.iter().for_each(|&point| occupancy.insert(self.site.floor, point, self.radius));
        Ok(points)
    }

    fn is_clear_of_walls(&self, point: Point, radius: f64) -> bool {
        f64::from(self.world.walls[usize::from(self.site.floor)].clearance(Spot::nearest(point))) >= radius
    }

    fn at_random(&mut self, occupancy: &mut Occupancy) -> Option<Vec<Point>> {
        let mut spacing =
            (4.0 * RANDOM_COVER * self.site.area() / (std::f64::consts::PI * self.count as f64)).sqrt();
        if spacing < 2.0 * self.radius && self.count > 1 {
            return None;
        }
        spacing = spacing.min(COMFORTABLE);
        let (mut points, mut misses) = (Vec::with_capacity(self.count), 0);
        while points.len() < self.count {
            let point = self.site.sample(&mut self.random)?;
            if self.is_clear_of_walls(point, self.radius)
                && occupancy.has_room(self.site.floor, point, self.radius, spacing)
            {
                occupancy.insert(self.site.floor, point, self.radius);
                points.push(point);
                misses = 0;
            } else {
                misses += 1;
                spacing *= if misses % TRIES_FOR_EACH == 0 { 0.95 } else { 1.0 };
                if misses > 30 * TRIES_FOR_EACH {
                    return None;
                }
            }
        }
        Some(points)
    }

    /// Takes the widest honeycomb that has a place for everyone.
    fn in_a_honeycomb(&mut self, occupancy: &Occupancy) -> Result<Vec<Point>, usize> {
        let (area, touching) = (self.site.area(), 2.0 * self.radius);
        let tightest = if self.count as f64 <= ALWAYS_FITS * area + 0.5 {
            touching * (HARD_CORE as f64 + 0.02)
        } else {
            touching
        };
        let mut spacing = (area / (ROW_HEIGHT * self.count as f64)).sqrt().clamp(tightest, 2.0 * touching);
        loop {
            // Looking for the exact number of a hopeless crowd would take as long as placing it.
            let most = area / (ROW_HEIGHT * tightest * tightest);
            if self.count as f64 > 4.0 * most + 16.0 {
                return Err(most as usize);
            }
            let (radius, play) = (self.radius.min(spacing / 2.0), (spacing - touching).max(0.0) / 2.0);
            let mut points = self.honeycomb(spacing);
            points.retain(|&point| {
                self.is_clear_of_walls(point, radius + play)
                    && occupancy.has_room(self.site.floor, point, radius + play, 0.0)
            });
            if points.len() >= self.count {
                for index in 0..self.count {
                    let other = index + (self.random.share() * (points.len() - index) as f64) as usize;
                    points.swap(index, other);
                    points[index] += (Point::new(self.random.share(), self.random.share()) - 0.5)
                        * (play * std::f64::consts::SQRT_2);
                }
                points.truncate(self.count);
                return Ok(points);
            }
            if spacing == tightest {
                return Err(points.len());
            }
            spacing = (spacing * 0.98).max(tightest);
        }
    }

    fn honeycomb(&self, spacing: f64) -> Vec<Point> {
        let pitch = Point::new(spacing, spacing * ROW_HEIGHT);
        let corner = Bounds::around(self.site.triangles().flatten().copied()).min + 0.501 * spacing;
        let mut points = Vec::new();
        for corners in self.site.triangles() {
            let corners = corners.map(|point| (point - corner) / pitch);
            let bounds = Bounds::around(corners);
            for row in bounds.min.y.ceil() as i64..bounds.max.y.ceil() as i64 {
                let (y, shift) = (row as f64, (row & 1) as f64 / 2.0);
                let sides = (0..3)
                    .map(|side| (corners[side], corners[(side + 1) % 3]))
                    .filter(|(from, to)| (from.y <= y) != (to.y <= y));
                let span =
                    Bounds::around(sides.map(|(from, to)| from.lerp(to, (y - from.y) / (to.y - from.y))));
                let columns = (span.min.x - shift).ceil() as i64..(span.max.x - shift).ceil() as i64;
                points.extend(columns.map(|column| corner + Point::new(column as f64 + shift, y) * pitch));
            }
        }
        points
    }
}
