//! Learning of a change from people nearby.

use crowdsmith_geometry::{Point, Segment};
use rustc_hash::FxHashMap;

use super::{Belief, Beliefs};
use crate::people::People;
use crate::world::World;

/// Of those in one cell who believe the same, only so many speak at a time.
const MOST_SPEAKERS: usize = 6;

/// One round of talk. News travels at most `range` metres in it, and not through walls.
pub(super) fn spread(beliefs: &mut Beliefs, range: f64, people: &mut People, world: &World) {
    let cell = |floor: u16, point: Point| {
        (floor, (point.x / range).floor() as i32, (point.y / range).floor() as i32)
    };
    let mut speakers = FxHashMap::<_, Vec<(Belief, Vec<Point>)>>::default();
    for rank in 0..people.len() {
        let (belief, position) = (people.record(rank).belief, people.position(rank));
        if beliefs.has_news(belief, Belief::default()) {
            let groups = speakers.entry(cell(people.bodies.layer[rank], position)).or_default();
            match groups.iter_mut().find(|(held, _)| *held == belief) {
                Some((_, points)) => points.extend((points.len() < MOST_SPEAKERS).then_some(position)),
                None => groups.push((belief, vec![position])),
            }
        }
    }
    for rank in (0..people.len()).filter(|_| !speakers.is_empty()) {
        let ear = people.position(rank);
        let ((floor, column, row), guess) =
            (cell(people.bodies.layer[rank], ear), people.walkers[rank].triangle);
        let around = (-1..=1).flat_map(|right| {
            (-1..=1).map(move |up| (floor, column.saturating_add(right), row.saturating_add(up)))
        });
        for (told, points) in around.filter_map(|cell| speakers.get(&cell)).flatten() {
            let is_heard = |&point: &Point| {
                point.distance(ear) <= range && world.is_in_sight(floor, guess, Segment::new(ear, point))
            };
            let record = people.record_mut(rank);
            if beliefs.has_news(*told, record.belief) && points.iter().any(is_heard) {
                let news = beliefs.facts(*told).to_vec();
                (record.belief, record.settled) = (beliefs.with(record.belief, &news), 0);
            }
        }
    }
}
