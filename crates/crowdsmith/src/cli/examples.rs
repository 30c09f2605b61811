//! The scenes of the repository's `examples/`, built into the command.

use crowdsmith::Document;

use crate::failure::Failure;

/// Marks the name of an example where a file is expected.
pub const PREFIX: &str = "example:";

pub struct Example {
    pub name: &'static str,
    pub text: &'static str,
}

macro_rules! examples {
    ($($name:literal),*) => {
        &[$(Example { name: $name, text: include_str!(concat!("../../../../examples/", $name, ".json")) }),*]
    };
}

pub const EXAMPLES: &[Example] = examples![
    "square",
    "room",
    "corridor",
    "crossing",
    "hall",
    "office",
    "town",
    "snake",
    "lanes",
    "busker",
    "park",
    "gates",
    "parade",
    "football",
    "team-play",
    "knowledge",
    "station",
    "forest",
    "suburb",
    "puddle",
    "models",
    "stream-narrow",
    "stream-hallway",
    "stream-crossing",
    "stream-merging",
    "companions",
    "funnel",
    "corners",
    "building",
    "parties",
    "village",
    "city",
    "tower",
    "castle",
    "escape",
    "multitude",
    "day"
];

pub fn find(name: &str) -> Result<&'static Example, Failure> {
    EXAMPLES.iter().find(|example| example.name.eq_ignore_ascii_case(name)).ok_or_else(|| {
        let names: Vec<_> = EXAMPLES.iter().map(|example| example.name).collect();
        Failure::Usage(format!("there is no example \"{name}\"; the examples are {}", names.join(", ")))
    })
}

impl Example {
    pub fn open(&self) -> Result<Document, Failure> {
        Ok(Document::from_bytes(&format!("{PREFIX}{}", self.name), self.text)?)
    }
}
