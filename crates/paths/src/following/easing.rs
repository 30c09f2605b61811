//! Makes a line fit for a body to follow.
//!
//! The cheapest line for a point touches corners and runs along the borders of costly ground. A disc would see
//! nothing of it beyond such a corner, and would pay the higher weight all along such a border.

use std::ops::Range;

use crowdsmith_geometry::{Point, Polyline, Segment};

use super::{Field, Terrain, Vicinity};

/// The metres that a route leaves between a body and a wall where there is room, and a body and costly ground.
const WALL_MARGIN: f64 = 0.2;
const BORDER_MARGIN: f64 = 0.1;

/// A point within this many metres of a line is on it.
const TOUCH: f64 = 1e-4;

/// No bend is added within this many metres of another.
const SHORTEST_PIECE: f64 = 0.1;

/// The most bends that are added to one straight stretch.
const MOST_BENDS: usize = 64;

/// A drawn line is tried against the ground every so many metres, but in no more than so many places a piece.
const PROBE: f64 = 0.5;
const MOST_PROBES: f64 = 4096.0;

/// Fits lines to one body on one terrain.
pub struct Easing<'a> {
    /// The ground.
    pub terrain: &'a dyn Terrain,
    /// The body's radius in metres.
    pub radius: f64,
    /// Working memory.
    pub vicinity: &'a mut Vicinity,
}

impl Easing<'_> {
    /// A planned line with its bends moved off costly ground and walls. Its start stays.
    pub fn planned(&mut self, line: &[Point]) -> Vec<Point> {
        let mut eased = Vec::from_iter(line.first().copied());
        for &bend in line.iter().skip(1) {
            let bend = self.off_borders(bend);
            let bend = self.off_walls(bend).unwrap_or(bend);
            self.extend(&mut eased, bend);
        }
        eased
    }

    /// The stretches of a drawn line that the body can walk, moved off the walls, each with the metres along the
    /// line that it stands for. Between them something cuts the line.
    pub fn drawn(&mut self, line: &Polyline) -> Vec<(Range<f64>, Vec<Point>)> {
        let (mut stretches, mut is_cut) = (Vec::<(Range<f64>, Vec<Point>)>::new(), true);
        for ([start, end], piece) in line.pieces([0.0, line.length()]) {
            let probes = ((end - start) / PROBE).ceil().clamp(1.0, MOST_PROBES);
            for share in (1..=probes as u32).map(|probe| f64::from(probe) / probes) {
                let place = start + share * (end - start);
                let point = self.off_walls(piece.at(share)).filter(|&point| self.can_walk(point, point));
                match (point, stretches.last_mut().filter(|_| !is_cut)) {
                    (None, _) => {}
                    (Some(point), Some((places, points)))
                        if self.can_walk(points[points.len() - 1], point) =>
                    {
                        places.end = place;
                        points.push(point);
                    }
                    (Some(point), _) => stretches.push((place..place, vec![point])),
                }
                is_cut = point.is_none();
            }
        }
        stretches
    }

    fn can_walk(&mut self, from: Point, to: Point) -> bool {
        self.survey(from, to, self.radius) && self.vicinity.sees(to, self.radius)
    }

    fn survey(&mut self, from: Point, to: Point, margin: f64) -> bool {
        self.terrain.survey(&Field::new(from, to, [], margin), self.vicinity)
    }

    /// The point moved clear of the walls as far as there is room, or `None` if it is not on open ground.
    pub fn off_walls(&mut self, point: Point) -> Option<Point> {
        let wanted = self.radius + WALL_MARGIN;
        self.survey(point, point, 3.0 * wanted)
            .then(|| moved_off(point, self.vicinity.walls.iter().copied(), wanted))
    }

    fn off_borders(&mut self, point: Point) -> Point {
        let wanted = self.radius + BORDER_MARGIN;
        if !self.survey(point, point, 3.0 * wanted) {
            return point;
        }
        let Vicinity { borders, walls, .. } = &*self.vicinity;
        let facing = borders
            .iter()
            .map(|border| border.segment)
            .filter(|line| line.side(point) >= -TOUCH * line.length());
        moved_off(point, facing.chain(walls.iter().copied()), wanted)
    }

    /// Carries a line on to a point, bending it round the corners that it would graze.
    fn extend(&mut self, line: &mut Vec<Point>, end: Point) {
        let (mut pending, mut spare) = (vec![end], MOST_BENDS);
        while let (Some(&from), Some(&to)) = (line.last(), pending.last()) {
            match (spare > 0).then(|| self.bend(Segment::new(from, to))).flatten() {
                Some(bend) => {
                    pending.push(bend);
                    spare -= 1;
                }
                None => line.extend(pending.pop()),
            }
        }
    }

    /// A point clear of the corner that a piece passes too closely, if there is one.
    fn bend(&mut self, piece: Segment) -> Option<Point> {
        let least = self.radius + WALL_MARGIN / 4.0;
        self.survey(piece.from, piece.to, least).then_some(())?;
        let is_new = |point: Point| point.distance(piece.from).min(point.distance(piece.to)) > SHORTEST_PIECE;
        let corners = self.vicinity.walls.iter().flat_map(|wall| [wall.from, wall.to]);
        let corner = corners
            .filter(|&corner| piece.distance(corner) < least && is_new(piece.nearest(corner)))
            .min_by(|&one, &other| piece.distance(one).total_cmp(&piece.distance(other)))?;
        // Where the piece cuts through the corner, its nearest point is on the wrong side.
        let start = if self.vicinity.sees(piece.to, 0.0) { piece.nearest(corner) } else { corner };
        self.off_walls(start).filter(|&bend| is_new(bend) && piece.distance(bend) > TOUCH)
    }
}

/// Moves a point to the left of some lines until it is `wanted` metres from them, or as far as there is room.
fn moved_off(mut point: Point, lines: impl Iterator<Item = Segment> + Clone, wanted: f64) -> Point {
    let room = |point: Point| lines.clone().map(|line| line.distance(point)).fold(wanted, f64::min);
    for _ in 0..3 {
        let now = room(point);
        if now > wanted - TOUCH {
            break;
        }
        let nearest = lines.clone().filter(|line| line.distance(point) < now + TOUCH);
        let away =
            nearest.map(|line| if now < TOUCH { line.span().perp() } else { point - line.nearest(point) });
        let away = away.map(Point::normalize_or_zero).sum::<Point>().normalize_or_zero();
        // It stops as soon as it gains no more room, so it never gets to the far side of a passage.
        let (stride, mut best) = (away * (wanted - now) / 8.0, now);
        for _ in 0..8 {
            let next = room(point + stride);
            if next <= best {
                break;
            }
            (point, best) = (point + stride, next);
        }
    }
    point
}
