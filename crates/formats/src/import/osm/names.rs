//! Ids that are easy to type and never repeat.

use rustc_hash::FxHashMap;

/// The most letters taken from a name.
const LONGEST: usize = 48;

/// Each id that was given out, with the last number that was added to it.
#[derive(Default)]
pub(super) struct UniqueIds(FxHashMap<String, usize>);

impl UniqueIds {
    /// The name's words in lower case, joined by hyphens and numbered from 2 if that is taken.
    pub(super) fn claim(&mut self, name: &str) -> String {
        // Marks and letters of any script stay; only spaces and punctuation part words.
        let parts_words = |letter: char| {
            letter.is_whitespace()
                || letter.is_control()
                || letter.is_ascii_punctuation()
                || ('\u{2000}'..='\u{206f}').contains(&letter)
        };
        let name = name.chars().take(LONGEST).collect::<String>().to_lowercase();
        let stem = name.split(parts_words).filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-");
        let stem = if stem.is_empty() { "street".to_owned() } else { stem };
        let mut id = stem.clone();
        while self.0.contains_key(&id) {
            let number = self.0.entry(stem.clone()).or_default();
            *number += 1;
            id = format!("{stem}-{number}");
        }
        self.0.insert(id.clone(), 1);
        id
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ids_are_readable_and_unique() {
        let mut ids = UniqueIds::default();
        let names = ["Rue de l’Église", "Quay", "Quay 2", "Quay", "<b>Quay</b>", "!"];
        assert_eq!(
            names.map(|name| ids.claim(name)),
            ["rue-de-l-église", "quay", "quay-2", "quay-3", "b-quay-b", "street"]
        );
    }
}
