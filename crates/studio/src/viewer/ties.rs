//! Which of the people in a frame are joined by a line, as companions.

use crowdsmith_engine::{Person, span_group};
use crowdsmith_scene::Scene;

/// With more people in view, a tie is shorter than a pixel or two.
const MOST_PEOPLE: usize = 50_000;

/// Pairs of places in `people`.
pub fn ties(people: &[Person], scene: &Scene) -> Vec<[usize; 2]> {
    let has_groups = scene.crowds.iter().any(|crowd| crowd.groups.is_some())
        || scene.entrances.iter().any(|entrance| entrance.groups.is_some());
    let mut ties = Vec::new();
    if has_groups && people.len() <= MOST_PEOPLE {
        let member = |(place, person): (usize, &Person)| Some((person.group()?, place, person.position()));
        let mut members: Vec<_> = people.iter().enumerate().filter_map(member).collect();
        members.sort_unstable_by_key(|member| member.0);
        for group in members.chunk_by(|one, other| one.0 == other.0) {
            span_group(group, |member| member.2, |one, other| ties.push([one.1, other.1]));
        }
    }
    ties
}
