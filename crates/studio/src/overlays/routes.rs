//! The ways that a sample of the people in view mean to take.

use super::rounded;
use crate::protocol::Drawing;
use crate::viewer::Sight;

const MOST: usize = 200;

pub fn draw(sight: &Sight) -> Drawing {
    let mut people: Vec<_> = sight.people().filter(|person| person.floor() == sight.floor).collect();
    if people.len() > MOST {
        // By scrambled ids, so that the sample covers all sources and stays the same from one moment to the next.
        people.select_nth_unstable_by_key(MOST, |person| person.id().0.wrapping_mul(0x9e37_79b9));
        people.truncate(MOST);
    }
    let routes = people
        .iter()
        .filter_map(|person| sight.stage.for_routes().person(person.id()))
        .map(|person| person.route())
        .filter(|route| route.len() > 1);
    Drawing::Lines { lines: routes.map(|route| route.into_iter().map(rounded).collect()).collect() }
}
