//! The parts that messages about a scene are made of.

use crate::Place;
use crate::element::Listed;
use crate::fault::Step;

/// A user's text for a message: in quotes, of bounded length, and with control characters spelt out.
pub(crate) fn quoted(text: &str) -> String {
    let mut letters = text.chars();
    let mut shown = String::from('"');
    for letter in letters.by_ref().take(80) {
        if letter.is_control() { shown.extend(letter.escape_default()) } else { shown.push(letter) }
    }
    shown + if letters.next().is_some() { "…\"" } else { "\"" }
}

/// A number for a message, which is never hundreds of digits long.
pub(crate) fn figure(number: f64) -> String {
    if number == 0.0 || (1e-6..1e15).contains(&number.abs()) {
        format!("{number}")
    } else {
        format!("{number:e}")
    }
}

/// The known name that `name` is most likely a slip for.
pub(crate) fn nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LEAST_LIKENESS: f64 = 0.5;
    let simplified = |name: &str| name.chars().take(80).flat_map(char::to_lowercase).collect::<String>();
    let name = simplified(name);
    let likeness = |candidate: &str| {
        let candidate = simplified(candidate);
        let shorter = candidate.len().min(name.len());
        let is_part = shorter >= 3 && (candidate.contains(&name) || name.contains(&candidate));
        let spelling = strsim::normalized_damerau_levenshtein(&name, &candidate);
        if is_part { spelling.max(LEAST_LIKENESS) } else { spelling }
    };
    let likely = known.into_iter().map(|candidate| (likeness(candidate), candidate));
    let likely = likely.filter(|&(likeness, _)| likeness >= LEAST_LIKENESS);
    likely.reduce(|best, other| if other.0 > best.0 { other } else { best }).map(|(_, candidate)| candidate)
}

pub(crate) fn did_you_mean(name: &str) -> String {
    format!("did you mean {}?", quoted(name))
}

/// The first few names, in quotes.
pub(crate) fn listed<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    let mut names = names.into_iter();
    let shown: Vec<_> = names.by_ref().take(16).map(quoted).collect();
    shown.join(", ") + if names.next().is_some() { ", …" } else { "" }
}

/// The scene or one of its elements, as messages call it.
#[derive(Clone)]
pub(crate) struct Subject {
    pub place: Place,
    pub name: String,
}

impl Subject {
    pub fn scene() -> Self {
        Self { place: Place::root(), name: "the scene".to_owned() }
    }

    pub fn element(place: Place, noun: &str, id: Option<&str>) -> Self {
        let name = match id {
            Some(id) if !id.trim().is_empty() => format!("{noun} {}", quoted(id)),
            _ => format!("the {noun}"),
        };
        Self { place, name }
    }

    pub fn listed<E: Listed>(index: usize, element: &E) -> Self {
        Self::element(E::KIND.list().index(index), E::KIND.noun(), Some(element.id()))
    }

    pub fn key(&self, key: &str) -> Place {
        self.place.key(key)
    }

    /// What to call something within it, such as `` `speed.sd` of profile "brisk" ``.
    pub fn part(&self, place: &Place) -> String {
        let steps: Vec<Step> = place.steps.iter().skip(self.place.steps.len()).cloned().collect();
        let within = Place { steps, span: None };
        match (within.is_root(), self.place.is_root()) {
            (true, _) => self.name.clone(),
            (false, true) => format!("`{within}`"),
            (false, false) => format!("`{within}` of {}", self.name),
        }
    }
}
