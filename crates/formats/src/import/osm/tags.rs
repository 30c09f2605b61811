//! The tags of an element, and the values that people write in them.

/// The keys that the import looks at. Others are dropped on reading, which saves most of a map's memory.
#[rustfmt::skip]
const KEYS: &[&str] = &[
    "amenity", "area", "barrier", "bridge", "building", "building:levels", "building:min_level", "covered",
    "cycleway", "embedded", "entrance", "footway", "ford", "height", "highway", "indoor", "landuse", "lanes",
    "layer", "leisure", "level", "location", "man_made", "min_height", "name", "natural", "oneway", "path",
    "place", "railway", "ref", "tunnel", "type", "waterway", "width",
];

/// OpenStreetMap allows 255 characters in a value.
const LONGEST_VALUE: usize = 255 * 4;

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Tags(Vec<(&'static str, Box<str>)>);

impl Tags {
    pub(super) fn insert(&mut self, key: &str, value: &str) {
        if let Ok(index) = KEYS.binary_search(&key)
            && value.len() <= LONGEST_VALUE
            && let Err(place) = self.0.binary_search_by_key(&key, |(key, _)| key)
        {
            self.0.insert(place, (KEYS[index], value.trim().into()));
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether they give no more than a relation's type and name.
    pub(super) fn is_bare_relation(&self) -> bool {
        self.0.iter().all(|(key, _)| matches!(*key, "type" | "name"))
    }

    /// The value, which is empty if the key is absent.
    pub(super) fn get(&self, key: &str) -> &str {
        debug_assert!(KEYS.binary_search(&key).is_ok(), "{key} is not kept");
        self.0.iter().find(|(known, _)| *known == key).map_or("", |(_, value)| value)
    }

    /// Whether the key is there and says anything but "no".
    pub(super) fn has(&self, key: &str) -> bool {
        !matches!(self.get(key), "" | "no")
    }

    pub(super) fn number(&self, key: &str) -> Option<f64> {
        number(self.get(key))
    }

    /// The floors that `level` lists, such as "-1;0".
    pub(super) fn levels(&self) -> impl Iterator<Item = f64> {
        self.get("level").split([';', ',']).filter_map(number)
    }

    /// A length in metres, from such as "3.5", "3,5 m", "80 cm", "12 ft" or "6'6\"".
    pub(super) fn length(&self, key: &str) -> Option<f64> {
        const FOOT: f64 = 0.3048;
        let value = self.get(key).split(';').next()?;
        if let Some((feet, inches)) = value.split_once('\'') {
            return Some((number(feet)? + number(inches.trim_end_matches('"')).unwrap_or(0.0) / 12.0) * FOOT);
        }
        let (amount, unit) = value.split_at(value.find(char::is_alphabetic).unwrap_or(value.len()));
        let metres = match unit.to_ascii_lowercase().as_str() {
            "" | "m" | "metre" | "metres" | "meter" | "meters" => 1.0,
            "cm" => 0.01,
            "ft" | "feet" => FOOT,
            _ => return None,
        };
        Some(number(amount)? * metres)
    }
}

impl<'a> FromIterator<(&'a str, &'a str)> for Tags {
    fn from_iter<I: IntoIterator<Item = (&'a str, &'a str)>>(pairs: I) -> Self {
        let mut tags = Self::default();
        pairs.into_iter().for_each(|(key, value)| tags.insert(key, value));
        tags
    }
}

fn number(text: &str) -> Option<f64> {
    text.trim().replace(',', ".").parse().ok().filter(|number: &f64| number.is_finite())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_are_in_order_for_searching() {
        assert!(KEYS.is_sorted());
    }

    #[test]
    fn lengths_are_read_in_their_units() {
        let length =
            |value| Tags::from_iter([("width", value)]).length("width").map(|metres| (metres * 1e3).round());
        let values = ["3.5", "3,5 m", "80cm", "10 ft", "6'6\"", "2;3"];
        assert_eq!(values.map(length), [3500.0, 3500.0, 800.0, 3048.0, 1981.0, 2000.0].map(Some));
        assert_eq!(["", "narrow", "NaN", "3 lanes"].map(length), [None; 4]);
    }
}
