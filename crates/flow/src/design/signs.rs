//! Where signs belong along the routes. The test for turns is Barnett's (2014).

use crowdsmith_geometry::{Gap, Point, Polyline, Segment, Spot};

use super::Walls;

/// The metres between the samples that look for turns.
const STRIDE: f64 = 1.5;
/// Two samples in a row mark a turn if their cosines, which are -1 on a straight, add up to more than this.
const TURN: f64 = -1.7;
/// In metres.
const WIDEST_DOOR: f64 = 2.2;
/// How far before and behind a door the walls must have drawn back, and by how much, in metres.
const THRESHOLD: f64 = 0.6;
const RECESS: f64 = 0.4;
/// One sign serves for others that point the same way within so many metres.
const SHARED_WITHIN: f64 = 2.5;
/// The metres between the places that are tried for a sign that keeps the way in sight.
const SIGHT_STEP: f64 = 0.5;

/// Why a sign belongs somewhere. Of two close together, the earlier kind stays.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum SignKind {
    /// A route ends here.
    Exit,
    /// A route passes a door, or goes onto stairs.
    Door,
    /// A route turns.
    Turn,
    /// The next sign would be hidden or too far off.
    SightLine,
}

/// A place for a sign.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SignPlace {
    /// Why.
    pub kind: SignKind,
    /// Where on the route.
    pub spot: Spot,
    /// The unit vector along which it sends people.
    pub towards: Point,
    /// Where those who come up to it are looking at a wall, if one is in sight.
    pub wall: Option<Point>,
}

/// The signs for these paths, for people who can see `sight` metres.
pub fn signs<'a>(walls: &Walls, paths: impl IntoIterator<Item = &'a [Spot]>, sight: f64) -> Vec<SignPlace> {
    let mut placed: Vec<SignPlace> = Vec::new();
    for path in paths.into_iter().filter(|path| path.len() > 1) {
        let way = Way::new(path);
        for (distance, kind) in way.keeping_in_sight(walls, way.decisions(walls), sight) {
            let sign = way.sign(walls, distance, kind, sight);
            let serves = |other: &SignPlace| {
                other.spot.layer == sign.spot.layer
                    && other.spot.point.distance(sign.spot.point) < SHARED_WITHIN.min(sight / 2.0)
                    && other.towards.dot(sign.towards) > 0.5
                    && walls.sees(other.spot, sign.spot)
            };
            if !placed.iter().any(|other| other.kind <= sign.kind && serves(other)) {
                placed.retain(|other| !serves(other));
                placed.push(sign);
            }
        }
    }
    placed
}

/// The cosine at each sample of a line between the ways to the samples before and after it.
fn bends(line: &Polyline) -> Vec<f64> {
    let cosine = |sample: usize| {
        let [before, here, after] = [-1.0, 0.0, 1.0].map(|step| line.at((sample as f64 + step) * STRIDE));
        let [back, on] = [before, after].map(|other| (other - here).try_normalize());
        back.zip(on).map_or(-1.0, |(back, on)| back.dot(on))
    };
    (0..=(line.length() / STRIDE) as usize).map(cosine).collect()
}

/// The distance along a line of the sharpest sample of each turn, leaving out those at its ends.
fn turns(line: &Polyline) -> Vec<f64> {
    let bends = bends(line);
    let flagged: Vec<_> = (2..bends.len().saturating_sub(3))
        .filter(|&sample| bends[sample] + bends[sample + 1] > TURN)
        .collect();
    let sharpest = |run: &[usize]| {
        let samples = run.iter().flat_map(|&sample| [sample, sample + 1]);
        samples.max_by(|&one, &other| bends[one].total_cmp(&bends[other]))
    };
    flagged
        .chunk_by(|one, next| one + 1 == *next)
        .filter_map(sharpest)
        .map(|sample| sample as f64 * STRIDE)
        .collect()
}

/// A path, measured along its length.
struct Way {
    line: Polyline,
    /// Each layer that it passes, after the distance at which it gets there.
    layers: Vec<(f64, u32)>,
}

impl Way {
    fn new(path: &[Spot]) -> Self {
        let (mut layers, mut walked) = (vec![(0.0, path[0].layer)], 0.0);
        for [from, to] in path.array_windows() {
            walked += from.point.distance(to.point);
            layers.extend((from.layer != to.layer).then_some((walked, to.layer)));
        }
        Self { line: Polyline::new(path.iter().map(|spot| spot.point)), layers }
    }

    fn at(&self, distance: f64) -> Spot {
        let place = self.layers.partition_point(|&(start, _)| start <= distance).saturating_sub(1);
        Spot::new(self.layers[place].1, self.line.at(distance))
    }

    fn heading(&self, from: f64, to: f64) -> Option<Point> {
        (self.line.at(to) - self.line.at(from)).try_normalize()
    }

    /// Its doors, its turns and its end, in order.
    fn decisions(&self, walls: &Walls) -> Vec<(f64, SignKind)> {
        let mut found: Vec<_> = turns(&self.line).into_iter().map(|at| (at, SignKind::Turn)).collect();
        // Floors are numbered before the connections between them.
        let mouths = self.layers.array_windows().filter(|[from, to]| from.1 < to.1);
        found.extend(mouths.map(|[_, to]| ((to.0 - 0.05).max(0.0), SignKind::Door)));
        found.extend(self.doors(walls).into_iter().map(|at| (at, SignKind::Door)));
        found.push((self.line.length(), SignKind::Exit));
        found.sort_by(|one, other| one.0.total_cmp(&other.0));
        found
    }

    fn doors(&self, walls: &Walls) -> Vec<f64> {
        let mut doors = Vec::new();
        let stretches =
            (0..=(self.line.length() / WIDEST_DOOR) as usize).map(|count| count as f64 * WIDEST_DOOR);
        for start in stretches {
            let (spot, end) = (self.at(start), self.line.at(start + WIDEST_DOOR));
            let chord = Segment::new(spot.point, end);
            for gap in walls.gaps_near(spot.layer, chord.bounds(), WIDEST_DOOR) {
                let crossing =
                    self.line.pieces([start, start + WIDEST_DOOR]).find_map(|([from, to], piece)| {
                        let [before, after] = [piece.from, piece.to].map(|end| gap.seam.side(end));
                        let share = before / (before - after);
                        ((0.0..=1.0).contains(&share) && gap.seam.distance(piece.at(share)) < 1e-6)
                            .then_some(from + share * (to - from))
                    });
                doors.extend(crossing.filter(|&at| is_door(walls, self.at(at).layer, &gap)));
            }
        }
        doors
    }

    /// Adds signs until each can be seen from the one before.
    fn keeping_in_sight(
        &self,
        walls: &Walls,
        decisions: Vec<(f64, SignKind)>,
        sight: f64,
    ) -> Vec<(f64, SignKind)> {
        let is_seen = |from: f64, to: f64| {
            let [eye, target] = [from, to].map(|distance| self.at(distance));
            eye.point.distance(target.point) <= sight && walls.sees(eye, target)
        };
        let (mut all, mut here) = (Vec::new(), 0.0);
        for (next, kind) in decisions {
            while next - here > 2.0 * SIGHT_STEP && !is_seen(here, next) {
                let ahead = (2..).map(|count| here + f64::from(count) * SIGHT_STEP);
                let furthest = ahead.take_while(|&at| at < next && is_seen(here, at)).last();
                here = furthest.unwrap_or(here + 2.0 * SIGHT_STEP);
                all.push((here, SignKind::SightLine));
            }
            all.push((next, kind));
            here = next;
        }
        all
    }

    fn sign(&self, walls: &Walls, distance: f64, kind: SignKind, sight: f64) -> SignPlace {
        let (spot, coming) = (self.at(distance), self.heading(distance - STRIDE, distance));
        let lead = if kind == SignKind::Door { THRESHOLD } else { 2.0 * STRIDE };
        let going = self.heading(distance, distance + lead).filter(|_| kind != SignKind::Exit);
        let towards = going.or(coming).unwrap_or(Point::X);
        let facing = coming.filter(|_| kind == SignKind::Turn);
        let wall = facing.and_then(|way| Some(spot.point + way * walls.reach(spot, way, sight)?));
        SignPlace { kind, spot, towards, wall }
    }
}

/// Whether the ground widens on both sides of a gap, unlike at the corner of a corridor.
fn is_door(walls: &Walls, layer: u32, gap: &Gap) -> bool {
    let (middle, across) = (gap.seam.at(0.5), gap.seam.span().normalize_or_zero());
    let needed = gap.width + RECESS;
    // At one distance alone, doors in the sides of a corridor would pass for wider ground.
    [1.0, -1.0, 2.0, -2.0].map(|steps| steps * THRESHOLD).into_iter().all(|offset| {
        let spot = Spot::new(layer, middle + across.perp() * offset);
        [across, -across].map(|way| walls.reach(spot, way, needed).unwrap_or(needed)).iter().sum::<f64>()
            >= needed
    })
}
