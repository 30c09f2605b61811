//! What someone perceives further off than the default model looks: the nearest people in sight, and the walls.

use crowdsmith_avoidance::{Neighbour, Perception, Wall};
use fearless_simd::Simd;
use glam::Vec2;

use super::Stage;
use super::vectors::with_vectors;
use crate::found::Found;
use crate::units::Spot;
use crate::walls::Face;

/// The search begins within this many metres, and widens until it has found enough.
const FIRST_RANGE: f32 = 2.0;

#[derive(Debug, Default)]
pub(super) struct Senses {
    found: Found,
    /// The nearest first.
    pub neighbours: Vec<Neighbour>,
    pub walls: Vec<Wall>,
}

/// A face as seen from a spot, if that is on its open side and within `range` metres.
pub(super) fn wall_seen(face: &Face, spot: Spot, range: f32) -> Option<Wall> {
    let separation = face.separation(face.from.to(spot));
    (separation.y > 0.0 && separation.length_squared() < range * range).then(|| Wall {
        from: spot.to(face.from),
        direction: face.direction,
        length: face.length,
    })
}

impl Senses {
    /// Looks round for the person of this rank, who faces `heading`.
    pub fn look(&mut self, stage: &Stage, rank: usize, heading: Vec2, perception: Perception) {
        with_vectors!(stage.level, simd => self.look_with(simd, stage, rank, heading, perception));
    }

    #[inline(always)]
    fn look_with<S: Simd>(
        &mut self,
        simd: S,
        stage: &Stage,
        rank: usize,
        heading: Vec2,
        perception: Perception,
    ) {
        let (bodies, spot, most) = (stage.bodies, stage.bodies.spot(rank), perception.most);
        let faces = stage.conducts.walls[usize::from(bodies.layer[rank])].in_sight(spot);
        self.walls.clear();
        self.walls.extend(faces.iter().filter_map(|face| wall_seen(face, spot, perception.range)));

        let mut range = perception.range.min(FIRST_RANGE);
        loop {
            self.search(simd, stage, rank, range);
            if perception.is_forward || !self.walls.is_empty() {
                let walls = &self.walls;
                self.found.retain_from(0, |other| {
                    let offset = spot.to(bodies.spot(other));
                    (!perception.is_forward || offset.dot(heading) > -bodies.radius(other))
                        && !walls.iter().any(|wall| wall.hides(offset))
                });
            }
            if self.found.len() >= most || range >= perception.range {
                break;
            }
            let growth = (1.5 * most as f32 / (self.found.len() + 1) as f32).sqrt().max(1.3);
            range = (range * growth).min(perception.range);
        }
        self.found.keep_nearest(simd, most, bodies);
        self.neighbours.clear();
        self.neighbours.extend(self.found.ranks().map(|other| Neighbour {
            offset: spot.to(bodies.spot(other)),
            velocity: bodies.velocity(other),
            radius: bodies.radius(other),
        }));
    }

    /// The ranks of the neighbours.
    pub fn ranks(&self) -> impl Iterator<Item = usize> + '_ {
        self.found.ranks()
    }

    /// Finds those of the same layer, and those who are seen through its openings.
    #[inline(always)]
    fn search<S: Simd>(&mut self, simd: S, stage: &Stage, rank: usize, range: f32) {
        let (bodies, spot) = (stage.bodies, stage.bodies.spot(rank));
        self.found.clear();
        stage.cells.find(simd, bodies, (bodies.layer[rank], rank), range, &mut self.found);
        let openings = stage.conducts.walls[usize::from(bodies.layer[rank])].openings(spot);
        for opening in openings.iter().filter(|opening| opening.distance(spot) < range) {
            let first = self.found.len();
            stage.cells.find(simd, bodies, (opening.beyond, rank), range, &mut self.found);
            self.found.retain_from(first, |other| opening.lies_between(spot, bodies.spot(other)));
        }
    }
}
