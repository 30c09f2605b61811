//! The people in view, at eight bytes each, or ten in a building. `docs/studio-protocol.md` has the layout.

use std::f32::consts::PI;

use crowdsmith_engine::Person;
use crowdsmith_geometry::Point;
use rayon::prelude::*;

use super::colouring::Colouring;
use super::ties::ties;
use super::{Sight, Stage};

const HEADER: usize = 40;
const RECORD: usize = 8;
const CHUNK: usize = 256;
const HEIGHTS_A_METRE: f64 = 32.0;
/// In the header's word for the floor.
const HAS_TIES: u16 = 1 << 15;
const TAG_BITS: u32 = 18;
/// Half-way between the radii that a frame can state: 0.12, 0.16, 0.2, 0.25, 0.3, 0.4, 0.6 and 1 m.
const RADIUS_STEPS: [f64; 7] = [0.14, 0.18, 0.225, 0.275, 0.35, 0.5, 0.8];

pub fn encode(stage: &Stage, sight: &Sight, colouring: &Colouring) -> Vec<u8> {
    let (simulation, origin) = (stage.simulation, sight.bounds.min);
    let unit = sight.bounds.size().max_element().max(1.0) / f64::from(u16::MAX);
    let people: Vec<Person> = sight.people().collect();
    let ties = ties(&people, simulation.scene());
    let floor = sight.floor as u16 & !HAS_TIES | if ties.is_empty() { 0 } else { HAS_TIES };
    let mut frame = Vec::with_capacity(HEADER + RECORD * people.len());
    frame.extend([simulation.time(), origin.x, origin.y, unit].into_iter().flat_map(f64::to_le_bytes));
    frame.extend((people.len() as u32).to_le_bytes());
    frame.extend([stage.epoch, floor].into_iter().flat_map(u16::to_le_bytes));
    frame.resize(HEADER + RECORD * people.len(), 0);
    // The engine waits for this, so it has all the threads.
    let chunks = people.par_chunks(CHUNK).zip(frame[HEADER..].par_chunks_mut(RECORD * CHUNK));
    chunks.with_min_len(8).for_each(|(people, records)| {
        // Ids lie scattered in memory. A loop that does nothing else fetches many of them at once.
        let mut tags = [0; CHUNK];
        tags.iter_mut().zip(people).for_each(|(tag, person)| *tag = person.id().0 & ((1 << TAG_BITS) - 1));
        for ((person, tag), record) in people.iter().zip(tags).zip(records.chunks_exact_mut(RECORD)) {
            let (place, radius) = ((person.position() - origin) * (1.0 / unit) + 0.5, person.radius());
            let position = u32::from(place.x as u16) | u32::from(place.y as u16) << 16;
            let size = RADIUS_STEPS.iter().filter(|&&step| radius > step).count() as u32;
            let looks = tag
                | turn(person.heading()) << TAG_BITS
                | u32::from(colouring.value(person)) << 24
                | size << 29;
            record.copy_from_slice(&(u64::from(position) | u64::from(looks) << 32).to_le_bytes());
        }
    });
    let scene = simulation.scene();
    let base = scene.floor_height(sight.floor.min(scene.floors.len() - 1));
    let height = |person: &Person| ((person.height() - base) * HEIGHTS_A_METRE).round() as i16;
    if !ties.is_empty() {
        // Each end repeats its person, so that the page can hand the ties to its shaders as they are.
        frame.extend((ties.len() as u32).to_le_bytes());
        for &place in ties.as_flattened() {
            frame.extend_from_within(HEADER + RECORD * place..HEADER + RECORD * (place + 1));
            frame.extend(i32::from(height(&people[place])).to_le_bytes());
        }
    }
    if scene.floors.len() > 1 {
        frame.extend(people.iter().map(height).flat_map(i16::to_le_bytes));
    }
    frame
}

/// A direction in 64ths of a turn. The arctangent would take longer than all the rest of a frame.
fn turn(direction: Point) -> u32 {
    let (x, y) = (direction.x as f32, direction.y as f32);
    let slope = x.abs().min(y.abs()) / x.abs().max(y.abs()).max(f32::MIN_POSITIVE);
    // Within a quarter of a degree.
    let in_octant = slope * (PI / 4.0 + 0.273 * (1.0 - slope)) * (32.0 / PI);
    let in_quadrant = if y.abs() > x.abs() { 16.0 - in_octant } else { in_octant };
    let in_half = if x < 0.0 { 32.0 - in_quadrant } else { in_quadrant };
    (64.5 + in_half.copysign(y)) as u32 % 64
}

#[test]
fn every_heading_keeps_its_number() {
    for number in 0..64 {
        for off in [-0.4, 0.0, 0.4] {
            let angle = (f64::from(number) + off) * std::f64::consts::TAU / 64.0;
            assert_eq!(turn(Point::new(angle.cos(), angle.sin())), number);
        }
    }
}
